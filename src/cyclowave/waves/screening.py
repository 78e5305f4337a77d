"""Which storms, and which of their hours, can matter: by a formula, then on a coarse grid."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from cyclowave.core.arrays import Booleans, Floats, Integers
from cyclowave.core.geodesy import distance_km
from cyclowave.core.places import Region
from cyclowave.ocean.grid import Grid
from cyclowave.ocean.seabed import Seabed
from cyclowave.tracks.size import GALE_MS
from cyclowave.tracks.track import Track
from cyclowave.waves.protocol import WaveModel, WaveRequest, WaveResult, Waves
from cyclowave.waves.spectral.model import SpectralModel
from cyclowave.wind.protocol import WindField

Hours = tuple[float, float]

ROUGH_FIELDS = "lat", "lon", "wind_ms", "gale_radius_km", "rmw_km"
FORMULA_EXCESS = 1.8  # how far the coarse run may pass the formula
_COARSENING, _COARSEST_KM, _COARSE_STEP_S = 3, 120.0, 7200.0
_PROBE_CELLS = 1.6
_UNTRIED = (0.3, 1.45)  # the least and most that the full run may be of the coarse one
_LEAST_TRIAL_M = 1.0
_MARGIN, _MARGIN_M = 1.03, 0.1
_SWELL_KM_H = 36.0
_OFFSHORE_SHARE, _COASTAL_SHARE = 0.7, 0.55  # of the highest rough sea; lower hours make no peak
# The formula errs highest for a large storm far away, and least for a small, intense one. So it is
# weighed in two ways to find the hours of a peak: by distance and strength, and by distance alone.
_FAR_FADE_KM, _NEAR_FADE_KM = 1000.0, 400.0
_SPIN_UP_H = (3.0, 6.0), (50.0, 32.0)  # at these heights; the seas of light winds grow slowly
_EARLY_SPIN_UP_H, _INSHORE_H, _LATE_H = 24.0, 3.0, 24.0
_COARSE_LEAD_H = 16.0
_LEAD_H, _LAG_H = 4.0, 6.0


def run_storm(
    model: WaveModel,
    wind: WindField,
    grid: Grid,
    sites: Floats,
    hours: Hours,
    *,
    refine: bool = True,
    refine_km: float = np.inf,
    maps: bool = True,
    spin_up: tuple[Grid, float] | None = None,
) -> WaveResult:
    """The waves over whole hours. A height that is no number stops the study."""
    start, end = float(np.floor(hours[0])), float(np.ceil(hours[1]))
    request = WaveRequest(
        start_h=start,
        end_h=end,
        sites=tuple(map(tuple, sites)),
        refine=refine,
        refine_km=refine_km,
        maps=maps,
        spin_up=spin_up,
    )
    result = model.run(wind, grid, request)
    if not np.isfinite(result.peak.hs_m[grid.wet] if maps else result.sites.hs_m).all():
        raise ArithmeticError(
            f"The wave model gave no height for storm {wind.track and wind.track.storm_id}."
        )
    return result


def rough_sea_m(away_km: Floats, wind_ms: Floats, gale_km: Floats) -> Floats:
    """A formula that errs high, for the sea at a distance from a storm."""
    return 0.215 * wind_ms * (gale_km / 250) ** 0.35 / (1 + (away_km / gale_km) ** 2) ** 0.42


def _rough(away_km: Floats, wind_ms: Floats, gale_km: Floats, rmw_km: Floats) -> list[Floats]:
    blowing = wind_ms / np.sqrt(np.maximum((away_km - 20) / rmw_km, 1))
    return [rough_sea_m(away_km, wind_ms, gale_km), blowing]


def rough_peaks(fixes: Floats, first: Integers, sites: Floats) -> Floats:
    """The sea and the wind of `RoughPeak` for many storms at once, shaped (2, storm, site).

    `fixes` has a row for each of `ROUGH_FIELDS`, and each storm begins at a column in `first`.
    """
    step = np.diff(fixes, axis=1, append=fixes[:, -1:])
    step[:, first[1:] - 1] = 0
    found = np.zeros((2, len(first) - 1, len(sites)))
    for share in (0, 1 / 3, 2 / 3) if len(first) > 1 else ():
        lat, lon, *storm = fixes + share * step
        for site, place in enumerate(sites):
            values = _rough(distance_km(place[0], place[1], lat, lon), *storm)
            peaks = np.maximum.reduceat(values, first[:-1], axis=1)
            found[..., site] = np.maximum(found[..., site], peaks)
    return found


def making_hours(
    hours: Floats, away_km: Floats, height: Floats, offshore: Booleans | bool
) -> tuple[Floats, Floats]:
    """When the sea of each position of a storm begins to grow, and when it has passed the site.

    `height` is a share of the storm's highest. Positions too low to make the peak have no hours. A
    site that is not `offshore` may be sheltered when the storm is nearest.
    """
    strong = height >= np.where(offshore, _OFFSHORE_SHARE, _COASTAL_SHARE)
    return (
        np.where(strong, hours - _EARLY_SPIN_UP_H, np.inf),
        np.where(strong, hours + away_km / _SWELL_KM_H + 2, -np.inf),
    )


@dataclass(frozen=True)
class RoughPeak:
    """A storm's highest sea and wind at each site, from formulas. They are never reported.

    Attributes:
        hours: Those that hold the making of the seas at all the sites.
    """

    hs_m: Floats
    wind_ms: Floats
    hours: Hours

    @classmethod
    def of(cls, track: Track, sites: Floats, offshore: Booleans | bool = False) -> "RoughPeak":
        hours, lat, lon, *storm = track.every(2.0, *ROUGH_FIELDS)
        away = distance_km(sites[:, :1], sites[:, 1:], lat, lon)
        sea, blowing = _rough(away, *storm)
        weights = storm[0] ** 2 * np.exp(-away / _FAR_FADE_KM), np.exp(-away / _NEAR_FADE_KM)
        weighed = (sea + 1e-9) * np.array(weights)
        height = (weighed / weighed.max(axis=-1, keepdims=True)).max(axis=0)
        early, late = making_hours(hours, away, height, np.reshape(offshore, (-1, 1)))
        return cls(sea.max(axis=1), blowing.max(axis=1), (max(early.min(), hours[0]), late.max()))


def _probes(grid: Grid, sites: Floats) -> tuple[Floats, Integers, Booleans]:
    """The points that stand for each site, where each site's begin, and whether it is offshore.

    A coarse grid shelters a coastal site wrongly, so all the sea cells about it stand for it.
    """
    lat, lon = (axis.ravel() for axis in np.meshgrid(grid.y, grid.x, indexing="ij"))
    wet, points, offshore = grid.wet.ravel(), [], []
    for site in sites:
        away_km = distance_km(site[0], site[1], lat, lon)
        near = away_km <= max(_PROBE_CELLS * grid.spacing_m / 1000, away_km[wet].min())
        offshore.append(wet[near].all())
        points.append([site] if offshore[-1] else np.column_stack([lat, lon])[near & wet])
    first = np.cumsum([0, *map(len, points)])
    return np.concatenate([np.empty((0, 2)), *points]), first, np.array(offshore, dtype=bool)


@dataclass(frozen=True, eq=False)
class Screen:
    """The wave model on a coarse grid, and what its Hs says of each site's own.

    Attributes:
        power, least, most: The full run's Hs is taken to lie between `least` and `most` times the
            coarse one to this power.
    """

    grid: Grid
    wave_model: WaveModel
    probes: Floats
    first_probe: Integers
    offshore: Booleans
    power: Floats
    least: Floats
    most: Floats

    @classmethod
    def untried(
        cls, seabed: Seabed, region: Region, spacing_km: float, sites: Floats, model: WaveModel
    ) -> "Screen":
        grid = seabed.grid(region, min(_COARSENING * spacing_km, _COARSEST_KM))
        if isinstance(model, SpectralModel):
            model = replace(
                model,
                step_s=_COARSE_STEP_S,
                frequencies=min(model.frequencies, 21),
                directions=min(model.directions, 18),
            )
        bounds = (np.full(len(sites), value) for value in (1.0, *_UNTRIED))
        return cls(grid, model, *_probes(grid, sites), *bounds)

    def tried(self, hs_m: Floats, coarse_m: Floats, least_storms: int) -> "Screen":
        """The bounds that hold for all the storms run on both grids, each shaped (storm, site).

        Shelter lowers them and breaking flattens them, so storms are skipped there too. A site
        with fewer than `least_storms` keeps its bounds.
        """
        power, least, most = self.power.copy(), self.least.copy(), self.most.copy()
        for site, (full, coarse) in enumerate(zip(hs_m.T, coarse_m.T, strict=True)):
            known = (full > 0) & (coarse >= _LEAST_TRIAL_M)
            if known.sum() >= least_storms and np.ptp(coarse[known]) > 0:
                full, coarse = full[known], coarse[known]
                power[site] = np.clip(np.polyfit(np.log(coarse), np.log(full), 1)[0], 0.1, 1)
                least[site], most[site] = np.quantile(full / coarse ** power[site], [0.1, 1])
        return replace(self, power=power, least=least, most=most)

    def below(self, coarse_m: Floats, bound_m: Floats) -> "Screen":
        """For one storm, whose full run is known not to pass a bound."""
        most = (bound_m - _MARGIN_M) / (_MARGIN * np.maximum(coarse_m, _MARGIN_M) ** self.power)
        most = np.clip(most, 0, self.most)
        return replace(self, most=most, least=np.minimum(self.least, most))

    def bound_m(self, coarse_m: Floats) -> Floats:
        """What the full run cannot pass."""
        return _MARGIN * self.most * coarse_m**self.power + _MARGIN_M

    def likely_m(self, coarse_m: Floats) -> Floats:
        """What the full run will nearly always reach."""
        return self.least * coarse_m**self.power

    def run(self, wind: WindField, hours: Hours, maps: bool = False) -> WaveResult:
        """The coarse run, with the highest of each site's probes as its series."""
        result = run_storm(
            self.wave_model, wind, self.grid, self.probes, hours, refine=False, maps=maps
        )
        if not len(self.probes):
            return result
        hs_m, ends = result.sites.hs_m, self.first_probe
        best = [first + hs_m[:, first:last].argmax(axis=1) for first, last in pairwise(ends)]
        parts = vars(result.sites).values()
        sites = (np.take_along_axis(part, np.transpose(best), axis=1) for part in parts)
        return replace(result, sites=Waves(*sites))

    def run_past_peak(self, wind: WindField, hours: Hours) -> WaveResult:
        """For sites alone. It is run for longer if a sea is still rising at the end."""
        hs_m = (result := self.run(wind, hours)).sites.hs_m
        if ((hs_m[-1] > _LEAST_TRIAL_M) & (hs_m[-1] >= hs_m.max(axis=0))).any():
            return self.run(wind, (hours[0], hours[1] + _LATE_H))
        return result

    def hours(self, coarse: WaveResult, floor_m: Floats, sites: Booleans) -> Hours:
        """The hours to run in full, to find any sea above a floor at these sites."""
        hours, hs_m = coarse.hours, coarse.sites.hs_m
        peak = (hs_m >= 0.9 * hs_m.max(axis=0))[:, sites].any(axis=1)
        open_ = peak | (self.bound_m(hs_m) > floor_m)[:, sites].any(axis=1)
        spin_up_h = np.interp(hs_m.max(axis=0)[sites].min(), *_SPIN_UP_H)
        start = min(hours[peak][0] - spin_up_h, hours[open_][0] - _EARLY_SPIN_UP_H)
        return start, hours[open_][-1] + _INSHORE_H

    def spin_up(self, hours: Hours, first_h: float) -> tuple[Hours, tuple[Grid, float] | None]:
        """`hours`, but none before `first_h`; and until when this grid may run them."""
        start, until = max(hours[0], first_h), float(np.floor(hours[0] + _COARSE_LEAD_H))
        return (start, hours[1]), (self.grid, until) if until > start + 2 else None


def regional_hours(track: Track, region: Region, least_wind_ms: float) -> Hours | None:
    """When a storm's gales are over a region; None if it is never strong enough there."""
    hours, lat, lon, wind, gale = track.every(2.0, "lat", "lon", "wind_ms", "gale_radius_km")
    nearest = (
        np.clip(lat, region.south, region.north),
        np.clip(region.unwrap(lon), region.west, region.east),
    )
    over = (distance_km(lat, lon, *nearest) <= gale) & (wind >= min(GALE_MS, least_wind_ms))
    if not (wind[over] >= least_wind_ms).any():
        return None
    return max(hours[over][0] - _LEAD_H, hours[0]), hours[over][-1] + _LAG_H
