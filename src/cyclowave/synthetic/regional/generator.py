"""Synthetic years of storms with the statistics of a track record."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cyclowave.core.arrays import Floats, Integers
from cyclowave.core.errors import InputError, require_between, warn
from cyclowave.core.places import Region
from cyclowave.core.printing import brief_repr
from cyclowave.synthetic.regional import chain
from cyclowave.synthetic.regional.arrays import StormArrays
from cyclowave.synthetic.regional.fitting import (
    WIND_LIMIT_MS,
    draw_chances,
    first_fixes,
    fit_chain,
    simulate,
)
from cyclowave.synthetic.regional.record import PressureCurve, six_hourly_states, storms_reaching
from cyclowave.synthetic.regional.sizes import SizeModel
from cyclowave.tracks.track import Track, TrackSet

LEAST_STORMS = 8
_FEW_STORMS = 30
_MARGIN_KM = 500.0  # storms are followed this far outside, so that the edge has neighbours too
_LOWEST_PRESSURE_HPA = 865.0
_DEFICIT_HEADROOM = 1.20


@dataclass(frozen=True, eq=False, kw_only=True)
class TrackGenerator:
    """A stochastic model of the cyclone tracks in one region, as `fit_generator` returns it.

    Attributes:
        region: The region that its storms reach.
        record_years: Length of the best-track record that it was fitted to, in years.
        record_source: Name of that record.
        rate_factor: Climate scenario: factor on the annual number of storms.
        intensity_factor: Climate scenario: factor on their maximum winds.
    """

    region: Region
    record_years: int
    record_source: str
    rate_factor: float
    intensity_factor: float
    _chain: chain.Chain
    _origins: Integers
    _pressure: PressureCurve
    _deficit_limit_hpa: float
    _sizes: SizeModel

    __repr__ = brief_repr

    def year(self, seed: int, year: int) -> list[Track]:
        """Generate one synthetic year. It depends on `seed` and `year` alone.

        Args:
            seed: Random seed, 0 or more.
            year: Number of the synthetic year, 0 or more.

        Returns:
            The complete tracks of the storms that reach the region, in order of their start.
        """
        return self.draw(seed, [year]).of_year(year)

    def draw(self, seed: int, years: Sequence[int]) -> StormArrays:
        """The storms that `year` gives for each of these years, as flat arrays.

        It is cheapest for some hundreds of years at a time, and needs about 5 kB a storm.
        """
        if seed < 0 or min(years, default=-1) < 0:
            raise InputError(
                f"The seed and the year must be 0 or more, not {seed} and "
                f"{min(years, default='none')}."
            )
        streams = [np.random.default_rng([seed, year]) for year in years]
        rate = self.rate_factor * len(self._origins) / self.record_years
        picks = [rng.integers(len(self._origins), size=rng.poisson(rate)) for rng in streams]
        chances = [draw_chances(len(own), rng) for own, rng in zip(picks, streams, strict=True)]
        scatter, draws = map(np.concatenate, zip(*chances, strict=True))
        origins = self._origins[np.concatenate(picks)]
        states, first = simulate(self._chain, origins, scatter, draws, np.empty(0))

        start, end = self._reach(states, first)
        stream = np.repeat(np.arange(len(streams)), [len(own) for own in picks])
        kept = np.flatnonzero(end - start > 1)
        kept = kept[np.lexsort((states[start[kept], chain.HOURS], stream[kept]))]
        storms = self._storms(states, start[kept], end[kept], np.asarray(years), stream[kept])

        edges = np.searchsorted(stream[kept], np.arange(len(streams) + 1))
        counts = zip(streams, np.diff(edges), np.diff(storms.first[edges]), strict=True)
        chances = [self._sizes.draw_chances(*own) for own in counts]
        lenders, noise = map(np.concatenate, zip(*chances, strict=True))
        return replace(storms, **self._sizes.sizes(storms, storms.first, lenders, noise))

    def _reach(self, states: Floats, first: Integers) -> tuple[Integers, Integers]:
        """Each storm's rows from just before it enters the region until just after it has left."""
        inside = np.flatnonzero(self.region.contains(states[:, chain.LAT], states[:, chain.LON]))
        before = np.searchsorted(inside, first)
        inside = np.append(inside, 0)
        start = np.maximum(inside[before[:-1]] - 1, first[:-1])
        end = np.minimum(inside[before[1:] - 1] + 2, first[1:])
        return start, np.where(np.diff(before) > 0, end, start)

    def _storms(
        self, states: Floats, start: Integers, end: Integers, years: Integers, stream: Integers
    ) -> StormArrays:
        """These spans of the states, as storms that still lack their sizes."""
        first = np.append(0, np.cumsum(end - start))
        rows = np.arange(first[-1]) + np.repeat(start - first[:-1], end - start)
        column = states[rows].T.copy()
        wind, outer = column[chain.WIND], column[chain.OUTER]
        deficit = self._pressure.deficit_hpa(wind, column[chain.DEPTH])
        # In cyclostrophic balance the deficit goes as the square of the wind.
        deficit = np.minimum(deficit, self._deficit_limit_hpa) * self.intensity_factor**2
        unknown = np.full(len(rows), np.nan)
        return StormArrays(
            year=years[stream],
            number=np.arange(len(stream)) - np.searchsorted(stream, stream) + 1,
            first=first,
            hours=column[chain.HOURS],
            lat=column[chain.LAT],
            lon=column[chain.LON],
            wind_ms=np.minimum(wind * self.intensity_factor, WIND_LIMIT_MS),
            pressure_hpa=np.maximum(outer - deficit, _LOWEST_PRESSURE_HPA),
            outer_pressure_hpa=outer,
            extratropical=column[chain.EXTRATROPICAL] > 0.5,
            gale_radius_km=unknown,
            rmw_km=unknown,
            axis_ratio=unknown,
            axis_bearing_deg=unknown,
        )


def fit_generator(
    record: TrackSet, region: Region, *, rate_factor: float = 1.0, intensity_factor: float = 1.0
) -> TrackGenerator:
    """Fit a generator of synthetic tracks to best tracks, after Yamaguchi et al. (2006).

    Args:
        record: The best tracks. At least 8 of their storms must reach the region.
        region: The region that the synthetic storms are to reach.
        rate_factor: Climate scenario: factor on the annual number of storms, 0.1 to 10.
        intensity_factor: Climate scenario: factor on their maximum winds, 0.5 to 1.5. Pressure
            deficits are multiplied by its square.

    Returns:
        The fitted generator.
    """
    require_between("The rate factor", rate_factor, 0.1, 10)
    require_between("The intensity factor", intensity_factor, 0.5, 1.5)
    domain = region.widened(_MARGIN_KM)
    storms = storms_reaching(record, domain)
    _require_enough(sum(bool(region.contains(t.lat, t.lon).any()) for t in storms), record, region)
    pressure = PressureCurve.fit(storms)
    paths = [path for t in storms if len(path := six_hourly_states(t, domain, pressure))]
    count = sum(bool(region.contains(p[:, chain.LAT], p[:, chain.LON]).any()) for p in paths)
    _require_enough(count, record, region)
    if count < _FEW_STORMS:
        warn(
            f"Only {count} recorded storms reach the region {region}, so the synthetic storms rest "
            "on little evidence. A longer record would help."
        )
    fixes = np.concatenate(paths)
    deepest = pressure.deficit_hpa(fixes[:, chain.WIND], fixes[:, chain.DEPTH]).max()
    fitted = fit_chain(paths, domain)
    return TrackGenerator(
        region=region,
        record_years=record.years,
        record_source=record.source or "a track record",
        rate_factor=rate_factor,
        intensity_factor=intensity_factor,
        _chain=fitted,
        _origins=first_fixes(fitted.last),
        _pressure=pressure,
        _deficit_limit_hpa=float(_DEFICIT_HEADROOM * deepest),
        _sizes=SizeModel.fit(storms, domain),
    )


def _require_enough(count: int, record: TrackSet, region: Region) -> None:
    span = f"the region {region} in the {record.years} years of {record.source or 'the record'}"
    if count == 0:
        raise InputError(
            f"No tropical cyclone reaches {span}. Check the position (latitude comes first; south "
            "and west are negative), or give tracks that cover this sea."
        )
    if count < LEAST_STORMS:
        raise InputError(
            f"Too few tropical cyclones reach {span}: {count}, where synthetic storms need "
            f"{LEAST_STORMS}. Give a longer record or a wider region, or hindcast these storms."
        )
