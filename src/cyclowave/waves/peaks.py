"""What is kept of one storm at each site: the sea at its peak, its largest waves, its wind."""

import numpy as np

from cyclowave.core.arrays import Floats
from cyclowave.core.geodesy import distance_km
from cyclowave.extremes.design import DURATION_FRACTION
from cyclowave.extremes.storm_table import RATIOS
from cyclowave.seastate.storm_maxima import largest_ratios
from cyclowave.tracks.track import month_of
from cyclowave.waves.nearshore.model import ShoreResult
from cyclowave.waves.protocol import WaveResult
from cyclowave.wind.eyewall import point_wind_ms
from cyclowave.wind.protocol import WindField

# Stored by position, so new ones go last. Those of a run that was not made are NaN.
PEAK_COLUMNS = (
    *("hs_m", "tp_s", "dir_deg", "month", "duration_h", "coarse_m", "coarse_tp_s"),
    *("coarse_dir_deg", "associated_wind_ms", *RATIOS, "wind_ms", "formula_m", "formula_wind_ms"),
    *("tm10_s", "spread_deg", "estimate_m"),
)
_WIND_REACH_KM, _WIND_NEAR_KM = 900.0, 350.0
_WIND_EVERY_H = 1 / 6

Peaks = dict[str, Floats]


def sea_peaks(result: WaveResult, wind: WindField, sites: Floats, depths_m: Floats) -> Peaks:
    """Each site at its highest sea."""
    waves, hours = result.sites, result.hours
    top, step_h = (waves.hs_m.argmax(axis=0), np.arange(len(sites))), hours[1] - hours[0]
    high = (waves.hs_m >= 0.5 * waves.hs_m[top]).any(axis=1)
    ratios = largest_ratios(waves.hs_m[high], waves.tp_s[high], step_h, depths_m)
    shape = (
        {"tm10_s": result.tm10_s[top], "spread_deg": result.spread_deg[top]}
        if isinstance(result, ShoreResult)
        else {}
    )
    return shape | {
        "hs_m": waves.hs_m[top],
        "tp_s": waves.tp_s[top],
        "dir_deg": waves.dir_deg[top],
        "month": month_of(hours[top[0]]).astype(float),
        "duration_h": (waves.hs_m >= DURATION_FRACTION * waves.hs_m[top]).sum(axis=0) * step_h,
        "associated_wind_ms": point_wind_ms(wind, hours[top[0]], *sites.T),
        **dict(zip(RATIOS, ratios, strict=True)),
    }


def highest_wind_ms(wind: WindField, sites: Floats) -> Floats:
    """The storm's highest wind at each site; 0 if it stays far from all."""
    assert wind.track is not None
    hours, lat, lon = wind.track.every(1.0, "lat", "lon")
    away = distance_km(sites[:, :1], sites[:, 1:], lat, lon)
    near = away <= np.minimum(away.min(axis=1, keepdims=True) + _WIND_NEAR_KM, _WIND_REACH_KM)
    if not near.any():
        return np.zeros(len(sites))
    first, last = hours[near.any(axis=0)][[0, -1]]
    times = np.arange(first - 1, last + 1, _WIND_EVERY_H)[:, None]
    return point_wind_ms(wind, times, *sites.T).max(axis=0)


def as_rows(peaks: Peaks, sites: int) -> Floats:
    """Shaped (site, `PEAK_COLUMNS`)."""
    blank = np.full(sites, np.nan)
    return np.array([peaks.get(name, blank) for name in PEAK_COLUMNS]).T
