"""The storms that a study names: those behind its 100-year levels, and the historical."""

import numpy as np
import pandas as pd
import xarray as xr

from cyclowave.core.geodesy import distance_km
from cyclowave.io.cf import described, variable
from cyclowave.tracks.filling import with_likely_size
from cyclowave.tracks.track import Track, TrackSet
from cyclowave.workflows.hazard.storms import StormYears
from cyclowave.workflows.hazard.study import Study

_TRAITS = {
    "closest": ("closest_km", "km", "closest approach of the centre"),
    "wind": ("wind_ms", "m s-1", "1-minute maximum wind then"),
    "pressure": ("pressure_hpa", "hPa", "central pressure then"),
    "rmw": ("rmw_km", "km", "radius of maximum wind then"),
    "gale_radius": ("gale_radius_km", "km", "mean reach of 34 kt winds then"),
    "speed": ("speed_ms", "m s-1", "forward speed then"),
}


def design_tracks(result: xr.Dataset, years: StormYears) -> TrackSet:
    """The storms behind the 100-year levels, as they were run."""
    wanted = dict(zip(result.storm_id.values.flat, result.storm_year.values.flat, strict=True))
    wanted.pop("", None)
    tracks = tuple(years.as_run([*wanted.values()], [*wanted]))
    source = "storms near the 100-year level"
    return TrackSet((), years.numbers.start, len(years.numbers), source, tracks)


def _at_closest(track: Track, site: np.ndarray) -> list[float]:
    names = "wind_ms", "pressure_hpa", "rmw_km", "gale_radius_km"
    _, lat, lon, *values = track.every(0.1, "lat", "lon", *names)
    away = distance_km(site[0], site[1], lat, lon)
    steps_km = distance_km(lat[1:], lon[1:], lat[:-1], lon[:-1])
    speed = np.pad(steps_km, (0, 1), "edge" if len(steps_km) else "constant") / 0.36
    return [float(each[away.argmin()]) for each in (away, *values, speed)]


def design_storm_traits(result: xr.Dataset, study: Study) -> xr.Dataset:
    """Each design storm at its closest to its site."""
    tracks = {track.storm_id: track for track in design_tracks(result, study.years).all_storms}
    found = np.full((len(_TRAITS), *result.storm_id.shape), np.nan)
    for (rank, site), storm_id in np.ndenumerate(result.storm_id.values):
        if storm_id:
            found[:, rank, site] = _at_closest(tracks[storm_id], study.runner.sites[site])
    traits = zip(_TRAITS.items(), found, strict=True)
    dims = result.storm_id.dims
    return xr.Dataset(
        {f"storm_{name}": described(dims, values, *about[1:]) for (name, about), values in traits}
    )


def record_storms(study: Study) -> xr.Dataset:
    """The id, name, date and strength of each real storm."""
    if (record := study.storms.historical) is None:
        return xr.Dataset()
    tracks = [with_likely_size(track) for year in record.numbers for track in record.storms(year)]
    texts = {
        "id": [track.storm_id for track in tracks],
        "name": [track.name for track in tracks],
        "date": [str(track.time()[track.wind_ms.argmax()])[:10] for track in tracks],
    }
    winds = [track.wind_ms.max() for track in tracks]
    return xr.Dataset(
        {
            f"record_storm_{key}": ("record_storm", values, {"long_name": f"{key} of a real storm"})
            for key, values in texts.items()
        }
        | {
            "record_storm_wind": variable(
                "wind", "record_storm", winds, "its highest 1-minute wind"
            )
        }
    )


def storm_labels(result: xr.Dataset) -> dict[str, str]:
    """What to call each historical storm: its name and year, or its date and strength."""
    if "record_storm_id" not in result:
        return {}
    table = result[[name for name in result if "record_storm" in result[name].dims]].to_dataframe()
    labels = {}
    for storm in table.rename(columns=lambda name: name.rpartition("_")[2]).to_dict("records"):
        date = storm.get("date", "")  # format 1 has none
        if storm["name"]:
            labels[storm["id"]] = f"{storm['name'].title()} {date[:4]}".strip()
        elif date:
            labels[storm["id"]] = f"{pd.Timestamp(date):%d %b %Y}, {storm['wind']:.0f} m/s".lstrip(
                "0"
            )
    return labels


def design_storm_table(result: xr.Dataset) -> pd.DataFrame:
    """A row for each site and design storm."""
    names = {"storm_id": "storm_id", "storm_hs": "hs_m", "storm_tp": "tp_s", "storm_dir": "dir_deg"}
    names |= {
        f"storm_{name}": about[0] for name, about in _TRAITS.items() if f"storm_{name}" in result
    }
    names["site_depth"] = "depth_m"
    table = result[list(names)].reset_coords(drop=True).to_dataframe(["site", "design_storm"])
    table = table.rename(columns=names).dropna(subset="hs_m").round(2).reset_index("site")
    labels = storm_labels(result)
    table.insert(2, "storm", [labels.get(storm_id, "") for storm_id in table["storm_id"]])
    return table.reset_index(drop=True)
