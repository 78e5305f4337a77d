"""The work that is shared out: the storms of a few years, through the wind and wave models."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np
from numpy.typing import ArrayLike

from cyclowave.core.arrays import Floats
from cyclowave.core.errors import InputError
from cyclowave.core.places import Region
from cyclowave.synthetic.regional.generator import TrackGenerator
from cyclowave.tracks.agencies import us_wind_ms
from cyclowave.tracks.filling import own_stream, with_likely_size
from cyclowave.tracks.track import Track
from cyclowave.waves.importance import Sieve
from cyclowave.waves.peaks import PEAK_COLUMNS, as_rows
from cyclowave.waves.protocol import WaveModel
from cyclowave.waves.screening import ROUGH_FIELDS, Screen, regional_hours, rough_peaks
from cyclowave.waves.shortcut import LEAST_HS_M, Shortcut
from cyclowave.waves.spectral.compiling import compile_kernels
from cyclowave.waves.spectral.model import SpectralModel
from cyclowave.waves.triage import Triage
from cyclowave.workflows.hazard.blocks import Block
from cyclowave.workflows.hazard.storm_run import TOLERANCE, Setup, StormRun

_LESSER_M, _LEAST_CHANCE = 5.0, 0.1  # lesser storms are sampled, for levels by sector and month
_WINDY_MS = 8.0
_WIND_EXCESS = 2.3  # how far the wind may pass the formula


def warm_up(model: WaveModel) -> None:
    """For a new worker: it imports this module to make the call, and then compiles the solver."""
    if isinstance(model, SpectralModel):
        compile_kernels()
    gc.freeze()  # or each collection would look through all that was imported


def _centimetres(heights_m: ArrayLike) -> np.ndarray:
    return np.rint(np.multiply(heights_m, 100)).astype(np.uint16)


@dataclass(frozen=True, eq=False, kw_only=True)
class StormRunner(Setup):
    """All that a worker needs.

    Attributes:
        everywhere: Keep maps, rather than skip the storms that cannot matter at the sites.
        shortcut: If given, lesser years are estimated from the coarse grid.
        triage: If given, it spares lesser storms the coarse grid too.
    """

    region: Region
    least_wind_ms: float
    everywhere: bool
    shortcut: Shortcut | None = None
    triage: Triage | None = None
    package_version: str = version("cyclowave")

    def _storms(self, tracks: Iterable[Track]) -> Iterator[StormRun]:
        """Those that are strong enough. The winds as given may already rule one out."""
        for track in tracks:
            wind = us_wind_ms(track.wind_ms, track.wind_period_s, track.agency, track.year)
            if not ((wind > 0) & (wind < self.least_wind_ms)).all():
                whole = with_likely_size(track)
                if whole.wind_ms.max() >= self.least_wind_ms:
                    yield StormRun(whole, self)

    def _own_screen(self, storm: StormRun) -> Screen:
        """An estimate narrows the bounds on a storm."""
        assert self.screen is not None
        if self.shortcut is None or storm.estimate_m is None:
            return self.screen
        return self.screen.below(storm.coarse_m, self.shortcut.bound_m(storm.estimate_m))

    def _judge(self, storms: list[StormRun]) -> None:
        if self.triage and storms:
            verdicts = self.triage.judge([storm.track for storm in storms])
            for storm, verdict in zip(storms, verdicts, strict=True):
                storm.verdict = verdict

    def _for_sites(self, storms: list[StormRun]) -> None:
        """Look harder at the most threatening storm, until none can beat the highest so far."""
        highest, shortcut = np.full(len(self.sites), LEAST_HS_M), self.shortcut
        bounds = {storm: self._own_screen(storm).bound_m(storm.coarse_m) for storm in storms}
        while bounds:
            storm = max(bounds, key=lambda each: (bounds[each] / highest).max())
            if not (at_stake := bounds.pop(storm) > TOLERANCE * highest).any():
                break
            if storm.coarse is None:
                storm.run_coarse()
                if shortcut:
                    storm.estimate(shortcut)
                bounds[storm] = self._own_screen(storm).bound_m(storm.coarse_m)
                continue
            likely = highest if storm.estimate_m is None else np.maximum(highest, storm.estimate_m)
            if shortcut and not (at_stake & (likely > shortcut.floor_m)).any():
                storm.keep_estimate(likely > highest)
                highest = likely
            else:
                storm.run_above(self._own_screen(storm), highest, at_stake)
                highest = np.fmax(highest, storm.peaks["hs_m"])

    def _sample_lesser(self, storms: list[StormRun]) -> None:
        for storm in storms:
            rough_m = storm.rough.hs_m.max()
            chance = min(max((rough_m / _LESSER_M) ** 2, _LEAST_CHANCE), 1)
            chance = storm.verdict.chance if storm.verdict else chance
            lesser = storm.coarse is None and rough_m > 1
            if lesser and own_stream(storm.track).spawn(1)[0].random() < chance:
                storm.run_coarse(1 / chance)

    def _for_region(self, storms: list[StormRun], highest: Floats) -> None:
        spans = {s: regional_hours(s.track, self.region, self.least_wind_ms) for s in storms}
        over, shortcut = {storm: hours for storm, hours in spans.items() if hours}, self.shortcut
        for storm, hours in over.items() if self.screen else ():
            storm.run_coarse(hours=hours)
        estimates = {storm: storm.estimate(shortcut) for storm in over} if shortcut else {}
        likely = np.max([*estimates.values()], axis=0, initial=0)
        for storm, hours in over.items():
            if shortcut and not shortcut.needs_full_run(estimates[storm], likely):
                storm.keep_estimate()
                np.maximum(highest, estimates[storm][len(self.sites) :], out=highest)
            else:
                np.maximum(highest, storm.run_everywhere(hours), out=highest)

    def _find_winds(self, storms: list[StormRun]) -> None:
        """Those that could be the year's highest."""
        highest = np.zeros(len(self.sites))
        for storm in sorted(storms, key=lambda each: -each.rough.wind_ms.max()):
            if storm.weight or storm.rough.wind_ms.max() > _WINDY_MS:
                storm.note_formula()
                if (_WIND_EXCESS * storm.rough.wind_ms > highest).any():
                    storm.measure_wind()
                    highest = np.maximum(highest, storm.peaks["wind_ms"])

    def _block(
        self, years: range, counts: ArrayLike, storms: list[tuple[int, StormRun]], heights: Floats
    ) -> Block:
        kept = [(year, s) for year, s in storms if s.peaks or s.field_m is not None]
        peaks = np.array([as_rows(storm.peaks, len(self.sites)) for _, storm in kept], np.float32)
        mapped = {n: s for n, (_, s) in enumerate(kept) if self.cells and s.field_m is not None}
        estimated = [year - years.start for year, storm in storms if storm.estimated]
        return Block(
            storms=np.array(counts),
            year=np.array([year for year, _ in kept], dtype=int),
            storm_id=np.array([storm.track.storm_id for _, storm in kept], dtype=str),
            peaks=peaks.reshape(len(kept), len(self.sites), len(PEAK_COLUMNS)),
            field_cm=_centimetres(heights),
            weights=np.reshape([(storm.weight, storm.wind_weight) for _, storm in kept], (-1, 2)),
            estimated=np.bincount(estimated, minlength=len(years)),
            paired=np.array(list(mapped), dtype=int),
            paired_cm=_centimetres(np.array([storm.field_m for storm in mapped.values()])),
            paired_coarse=np.array([storm.coarse_field for storm in mapped.values()]),
        )

    def _require_same_version(self) -> None:
        if self.package_version != version("cyclowave"):
            raise InputError(
                f"A worker has cyclowave {version('cyclowave')}, and this run has "
                f"{self.package_version}. Install the same on all."
            )

    def simulate(self, years: range, tracks: Iterable[Sequence[Track]]) -> Block:
        """Run these years, given the storms of each."""
        self._require_same_version()
        heights, done = np.zeros((len(years), self.grid.wet.sum() * self.everywhere)), []
        counts = []
        for year, own, highest in zip(years, tracks, heights, strict=True):
            counts.append(len(own))
            storms = list(self._storms(own))
            if self.everywhere:
                self._for_region(storms, highest)
            else:
                self._judge(storms)
                self._for_sites(storms)
                self._sample_lesser(storms)
            if len(self.sites):
                self._find_winds(storms)
            done += [(year, storm) for storm in storms]
        return self._block(years, counts, done, heights)

    def sift(self, years: range, generator: TrackGenerator, seed: int, sieve: Sieve) -> Block:
        """Draw these years, and run a weighted sample of their highest storms."""
        self._require_same_version()
        drawn, everyone, done = generator.draw(seed, years), np.ones(len(self.sites), bool), []
        fixes = np.array([getattr(drawn, name) for name in ROUGH_FIELDS])
        coarse, windy = sieve.rough_chances(*rough_peaks(fixes, drawn.first, self.sites))
        luck, more_luck = np.random.default_rng([seed, years.start, 1]).random((2, len(drawn)))
        for n in np.flatnonzero(luck < windy).tolist():
            for storm in self._storms([drawn.track(n)]):
                storm.note_formula()
                storm.measure_wind()
                storm.wind_weight = 1 / windy[n]
                if luck[n] < coarse[n]:
                    storm.run_coarse(weight=0)
                    full = min(sieve.full_chance(storm.coarse_m), coarse[n])
                    if more_luck[n] < full / coarse[n]:
                        floor_m = np.zeros(len(self.sites))
                        storm.run_above(self._own_screen(storm), floor_m, everyone)
                        storm.weight = 1 / full
                done.append((int(drawn.year[n]), storm))
        counts = np.bincount(drawn.year - years.start, minlength=len(years))
        return self._block(years, counts, done, np.empty((len(years), 0)))
