"""Where a study's storms come from: a generator, a catalogue, or the tracks as they are."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from cyclowave.core.errors import InputError, warn
from cyclowave.core.geodesy import distance_km
from cyclowave.core.places import Region, Site
from cyclowave.io.sources import as_paths
from cyclowave.ocean.domain import STORM_MARGIN_KM
from cyclowave.synthetic.regional.arrays import StormArrays
from cyclowave.synthetic.regional.catalogue import Catalogue, is_catalogue, open_catalogue
from cyclowave.synthetic.regional.generator import TrackGenerator, fit_generator
from cyclowave.synthetic.regional.record import storms_reaching
from cyclowave.tracks.filling import with_likely_size
from cyclowave.tracks.reading import read_tracks
from cyclowave.tracks.track import Track, TrackSet
from cyclowave.workflows.hazard.blocks import BLOCK_YEARS
from cyclowave.workflows.hazard.settings import HazardSettings

DEFAULT_YEARS = 1000
CHECKED_YEARS = 1000  # so many are set against the record
STORM_RECORD_YEARS = 38  # the STORM data set was fitted to 1980-2017
_REACH_KM = 800.0


@dataclass(frozen=True, eq=False)
class StormYears:
    """Numbered years of storms.

    Attributes:
        record_years: How many real years of evidence lie behind them.
    """

    numbers: range
    source: TrackGenerator | Catalogue | TrackSet
    record_years: int
    seed: int = 0

    @classmethod
    def of(cls, tracks: TrackSet) -> "StormYears":
        synthetic = any(track.synthetic for track in tracks)
        numbers = range(tracks.first_year, tracks.first_year + tracks.years)
        unstated = STORM_RECORD_YEARS if synthetic else tracks.years
        return cls(numbers, tracks, tracks.record_years or unstated)

    @cached_property
    def _listed(self) -> dict[int, list[Track]]:
        by_year = defaultdict(list)
        for track in self.source if isinstance(self.source, TrackSet) else ():
            by_year[track.year].append(track)
        return by_year

    @cached_property
    def _drawn(self) -> dict[range, StormArrays]:
        return {}

    def _draw(self, year: int) -> StormArrays:
        """A year's whole block. The first are kept, since they are learned from and checked."""
        assert isinstance(self.source, TrackGenerator)
        first = year - (year - self.numbers.start) % BLOCK_YEARS
        if (block := range(first, first + BLOCK_YEARS)) not in self._drawn:
            if len(self._drawn) > CHECKED_YEARS // BLOCK_YEARS:
                self._drawn.popitem()
            self._drawn[block] = self.source.draw(self.seed, block)
        return self._drawn[block]

    def storms(self, year: int) -> list[Track]:
        if isinstance(self.source, TrackGenerator):
            return self._draw(year).of_year(year)
        if isinstance(self.source, TrackSet):
            return self._listed[year]
        return self.source.year(self.seed, year)

    def each(self, years: range) -> Iterable[list[Track]]:
        """The storms of some years of one block, for a worker. Drawn ones travel as arrays."""
        if isinstance(self.source, TrackGenerator):
            return map(self._draw(years.start).of_year, years)
        return [*map(self.storms, years)]

    def as_run(self, years: ArrayLike, storm_ids: ArrayLike) -> list[Track]:
        """These storms, with the sizes that they were run with. Best in order of their years."""
        found = lru_cache(1)(lambda year: {track.storm_id: track for track in self.storms(year)})
        keys = zip(np.ravel(years), np.ravel(storm_ids), strict=True)
        return [with_likely_size(found(int(year))[storm_id]) for year, storm_id in keys]


@dataclass(frozen=True)
class StudyStorms:
    """`simulated` is None in a historical study, and `historical` where no record was given.

    Attributes:
        archive: The whole record, with the storms that do not reach the region.
    """

    simulated: StormYears | None
    historical: StormYears | None
    name: str
    archive: TrackSet | None = None

    @property
    def scenario(self) -> dict[str, float]:
        """The factors with which the storms were made, in this run or in an earlier one."""
        source = self.stages[self.main].source
        return {name: float(getattr(source, name)) for name in ("rate_factor", "intensity_factor")}

    @property
    def is_scenario(self) -> bool:
        return set(self.scenario.values()) != {1}

    @property
    def stages(self) -> dict[str, StormYears]:
        both = {"historical": self.historical, "simulated": self.simulated}
        return {name: years for name, years in both.items() if years is not None}

    @property
    def main(self) -> str:
        """The stage that gives the return levels."""
        return "simulated" if self.simulated else "historical"


def _require_reach(tracks: TrackSet, sites: Sequence[Site], region: Region) -> None:
    fixes = [np.array([t.lat, t.lon])[:, ~t.extratropical] for t in tracks]
    lat, lon = np.hstack([np.empty((2, 0)), *fixes])
    unreached = [
        f"site {s.name}"
        for s in sites
        if not (distance_km(s.lat, s.lon, lat, lon) < _REACH_KM).any()
    ]
    if unreached or not len(lat):
        place = (
            f"comes within {_REACH_KM:.0f} km of {unreached[0]}"
            if unreached
            else f"reaches the region {region}"
        )
        raise InputError(
            f"No tropical cyclone {place} in the {tracks.years:,} years of {tracks.source}. Check "
            "the position (latitude comes first; south and west are negative), or give --tracks "
            "that cover this sea."
        )


def _first(years: StormYears, count: int | None, name: str) -> StormYears:
    if count is not None and count > len(years.numbers):
        raise InputError(
            f"{name} holds {len(years.numbers):,} years, not {count:,}. Ask for fewer."
        )
    return replace(years, numbers=years.numbers[:count])


def _from_catalogue(catalogue: Catalogue, region: Region, years: int | None) -> StudyStorms:
    corners = [region.south, region.north], [region.west, region.east]
    if not catalogue.region.contains(*corners).all():
        raise InputError(
            f"{catalogue.path.name} holds the storms of {catalogue.region}, and this study needs "
            f"{region}. Synthesize a catalogue for these sites, or give a --region inside it."
        )
    whole = StormYears(range(1, catalogue.years + 1), catalogue, catalogue.record_years)
    return StudyStorms(_first(whole, years, catalogue.path.name), None, catalogue.path.name)


def choose_storms(settings: HazardSettings, region: Region) -> StudyStorms:
    """The years to simulate, and the historical ones, from whatever was given as tracks."""
    tracks, sites, years = settings.tracks, settings.sites, settings.years
    historical = settings.historical

    def require_no_scenario() -> None:
        if set(settings.scenario.values()) != {1}:
            raise InputError(
                "Scenario factors change storms as they are generated. Give a real track record "
                "without --historical, or give the factors to `cyclowave synthesize`."
            )

    files = [] if tracks is None or isinstance(tracks, TrackSet) else as_paths(tracks)
    if len(files) == 1 and not historical and is_catalogue(files[0]):
        require_no_scenario()
        return _from_catalogue(open_catalogue(files[0]), region, years)
    whole, domain = read_tracks(tracks, options=settings.options), region.widened(STORM_MARGIN_KM)
    if any(track.synthetic for track in whole):
        if historical:
            raise InputError(f"{whole.source} holds synthetic storms. Leave out --historical.")
        require_no_scenario()
        near = tuple(
            track
            for track in whole
            if len(track) > 1 and domain.contains(track.lat, track.lon).any()
        )
        _require_reach(listed := replace(whole, tracks=near), sites, region)
        return StudyStorms(_first(StormYears.of(listed), years, whole.source), None, whole.source)
    record = replace(whole, tracks=tuple(storms_reaching(whole, domain)), uncounted=())
    _require_reach(record, sites, region)
    if historical:
        require_no_scenario()
        if years is not None:
            warn(f"--historical runs the {record.years} historical years; --years is not used.")
        return StudyStorms(None, StormYears.of(record), whole.source, whole)
    generator = fit_generator(whole, domain, **settings.scenario)
    numbers = range(1, (years or DEFAULT_YEARS) + 1)
    simulated = StormYears(numbers, generator, record.years, settings.seed)
    return StudyStorms(simulated, StormYears.of(record), whole.source, whole)
