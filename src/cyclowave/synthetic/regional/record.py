"""The part of a track record that a generator learns from: whole storms at six-hour steps."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import numpy as np

from cyclowave.core.arrays import Floats
from cyclowave.core.errors import warn
from cyclowave.core.places import Region
from cyclowave.synthetic.regional import chain
from cyclowave.synthetic.regional.sizes import LEAST_MEASURED_STORMS, SizeModel
from cyclowave.tracks.filling import complete
from cyclowave.tracks.laws import StormLaws
from cyclowave.tracks.size import GALE_MS
from cyclowave.tracks.track import Track, TrackSet

# Added to the deficit before its log is taken, so that the weakest fixes do not dominate.
_DEFICIT_OFFSET_HPA = 10.0


def completed_storms(storms: Iterable[Track]) -> list[Track]:
    """The storms with 1-minute wind and pressure at every fix, less any that have neither."""
    return [
        track if track.wind_period_s == 60 and known.all() else complete(track)
        for track in storms
        if (known := np.isfinite([track.wind_ms, track.pressure_hpa])).any()
    ]


def _implied_ms(track: Track) -> Floats:
    return StormLaws.at(track.lat, track.lon, track.extratropical).wind_ms(track.pressure_hpa)


@dataclass(frozen=True)
class _WindScale:
    """The best-track winds over those that the general formula gives for the same pressure.

    Agencies differ by a fifth in the wind that they give a deep storm. Without this, the years
    with only pressures would make a climate of their own.
    """

    implied_ms: Floats
    ratios: Floats

    @classmethod
    def fit(cls, storms: list[Track]) -> "_WindScale | None":
        """None if the storms, which are completed, seldom have both wind and pressure."""
        pairs = []
        for track in storms:
            implied = _implied_ms(track)
            unfit = track.estimated["wind_ms"] | track.estimated["pressure_hpa"]
            fixes = ~unfit & ~track.extratropical & (implied > GALE_MS)
            if fixes.any():
                pairs.append(np.array([implied[fixes], track.wind_ms[fixes] / implied[fixes]]))
        if len(pairs) < LEAST_MEASURED_STORMS:
            return None
        implied, ratio = np.concatenate(pairs, axis=1)
        terms = np.linalg.lstsq(np.vander(implied, 3), ratio)[0]
        winds = np.linspace(implied.min(), np.quantile(implied, 0.99), 12)
        return cls(np.append(GALE_MS / 2, winds), np.append(1.0, np.polyval(terms, winds)))

    def apply(self, track: Track) -> Track:
        """A completed storm, rescaled if none of its winds is the agency's."""
        if not track.estimated["wind_ms"].all():
            return track
        ratio = np.interp(_implied_ms(track), self.implied_ms, self.ratios)
        radii: dict[str, Any] = {
            name: np.where(track.estimated[name], np.nan, getattr(track, name))
            for name in ("gale_radius_km", "rmw_km")
        }
        return complete(replace(track, wind_ms=track.wind_ms * ratio, **radii))


def storms_reaching(record: TrackSet, region: Region) -> list[Track]:
    """The storms with a fix in the region, completed. Those with no intensity are left out.

    A storm without sizes draws them as synthetic storms do, so that the two can be compared. One
    without winds gets the usual ones for its pressures, if enough storms have both.
    """
    near = [t for t in record if len(t) > 1 and region.contains(t.lat, t.lon).any()]
    rated = [t for t in near if np.isfinite([t.wind_ms, t.pressure_hpa]).any()]
    if len(rated) < 0.9 * len(near):
        warn(
            f"{len(near) - len(rated)} of the {len(near)} storms near the region have neither "
            "wind nor pressure and are left out, so the storm rate is too low. Choose years that "
            "have them with --track-years."
        )
    storms = [complete(track) for track in rated]
    scale, sizes = _WindScale.fit(storms), SizeModel.fit(storms, region)
    return [
        track if given.estimated else sizes.localise(scale.apply(track) if scale else track)
        for given, track in zip(rated, storms, strict=True)
    ]


@dataclass(frozen=True)
class PressureCurve:
    """The usual pressure deficit for a wind. A storm's depth is its departure from it."""

    winds_ms: Floats
    levels: Floats

    @classmethod
    def fit(cls, storms: list[Track]) -> "PressureCurve":
        """A parabola through the log of the deficit, held level outside the observed winds."""
        wind = np.concatenate([track.wind_ms for track in storms])
        level = np.concatenate([_level(track) for track in storms])
        terms = np.linalg.lstsq(np.vander(wind, 3), level)[0]
        winds = np.linspace(wind.min(), wind.max(), 40)
        return cls(winds, np.maximum.accumulate(np.polyval(terms, winds)))

    def depth(self, track: Track) -> Floats:
        """How much deeper than usual each fix is, as a log ratio."""
        return _level(track) - np.interp(track.wind_ms, self.winds_ms, self.levels)

    def deficit_hpa(self, wind_ms: Floats, depth: Floats) -> Floats:
        """The deficit of a storm with this wind and depth."""
        level = np.interp(wind_ms, self.winds_ms, self.levels) + depth
        return np.maximum(np.exp(level) - _DEFICIT_OFFSET_HPA, 1.0)


def _level(track: Track) -> Floats:
    deficit = np.maximum(track.outer_pressure_hpa - track.pressure_hpa, 0)
    return np.log(deficit + _DEFICIT_OFFSET_HPA)


def step_hours(track: Track) -> Floats:
    """The synoptic hours within a track, or steps from its start if it has under two of them."""
    first = np.ceil(track.hours[0] / chain.STEP_H - 1e-6) * chain.STEP_H
    if first + chain.STEP_H > track.hours[-1] + 1e-6:
        first = track.hours[0]
    return np.arange(first, track.hours[-1] + 1e-6, chain.STEP_H)


def six_hourly_states(track: Track, domain: Region, curve: PressureCurve) -> Floats:
    """A storm's states from its first fix in the domain to its last; none if it has under two."""
    hours = step_hours(track)
    state = np.zeros((len(hours), chain.STATE_SIZE))
    if len(hours) < 2:
        return state[:0]
    state[:, chain.HOURS] = hours
    for column, values in (
        (chain.LAT, track.lat),
        (chain.LON, track.lon),
        (chain.WIND, track.wind_ms),
        (chain.DEPTH, curve.depth(track)),
        (chain.OUTER, track.outer_pressure_hpa),
        (chain.EXTRATROPICAL, track.extratropical.astype(float)),
    ):
        state[:, column] = np.interp(hours, track.hours, values)
    state[:, chain.EXTRATROPICAL] = state[:, chain.EXTRATROPICAL].round()
    lat, lon, wind = state[:, chain.LAT], state[:, chain.LON], state[:, chain.WIND]
    state[1:, chain.EAST] = np.diff(lon) * np.cos(np.radians(lat[:-1])) / chain.DEGREES_A_STEP
    state[1:, chain.NORTH] = np.diff(lat) / chain.DEGREES_A_STEP
    state[0, [chain.EAST, chain.NORTH]] = state[1, [chain.EAST, chain.NORTH]]
    fading = accumulate(np.diff(wind), lambda past, change: chain.TREND_MEMORY * past + change)
    state[1:, chain.TREND] = list(fading)

    inside = np.flatnonzero(domain.contains(lat, lon))
    if len(inside) < 2:
        return state[:0]
    lon += domain.unwrap(lon[inside[0]]) - lon[inside[0]]
    return state[inside[0] : inside[-1] + 1]
