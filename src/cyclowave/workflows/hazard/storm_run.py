"""One storm of a study, on its way from a formula, through the coarse grid, to the full one."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from cyclowave.core.arrays import Booleans, Floats
from cyclowave.ocean.grid import Grid
from cyclowave.tracks.track import Track
from cyclowave.waves.coarse_cells import CoarseCells
from cyclowave.waves.correction import predictors
from cyclowave.waves.peaks import Peaks, highest_wind_ms, sea_peaks
from cyclowave.waves.protocol import SITE_REFINE_KM, WaveModel, WaveResult, Waves
from cyclowave.waves.screening import FORMULA_EXCESS, Hours, RoughPeak, Screen, run_storm
from cyclowave.waves.shortcut import Shortcut
from cyclowave.waves.triage import Verdict
from cyclowave.wind.protocol import WindField, WindModel

TOLERANCE = 1.015  # a storm that cannot pass the year's highest by this factor is not run
COARSE_SEA = {"coarse_m": "hs_m", "coarse_tp_s": "tp_s", "coarse_dir_deg": "dir_deg"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Setup:
    """The places and models of a study, with no file behind them.

    Attributes:
        sites: Latitudes and longitudes, shaped (site, 2).
        screen: None if no storm is run on the coarse grid.
        cells: Given if a map's heights may be estimated.
    """

    grid: Grid
    sites: Floats
    depths_m: Floats
    wind_model: WindModel
    wave_model: WaveModel
    screen: Screen | None
    cells: CoarseCells | None = None

    def coarse_terms(self, track: Track, at_sites: Floats, field: Floats) -> tuple[Floats, Floats]:
        """A storm's predictors and coarse Hs, at the sites and then at any cells.

        Args:
            at_sites, field: Its coarse Hs, Tp and direction, on the first axis.
        """
        assert self.screen is not None
        places, sea = self.sites, at_sites
        if self.cells is not None:
            places = np.vstack([places, self.cells.places])
            sea = np.hstack([sea, list(vars(self.cells.read(field)).values())])
        return predictors(track, places, Waves(*sea), self.screen.grid.spacing_m / 1000), sea[0]


@dataclass(eq=False)
class StormRun:
    """One storm, and all that has been found of it so far.

    Attributes:
        weight, wind_weight: How many storms its waves, and its wind, stand for.
        verdict: From its track, once the study has a `Triage`.
        coarse_field, field_m: At the sea cells of the coarse grid and of the full one, for maps.
        estimate_m: At the sites and then at any cells, if there is a shortcut.
        estimated: Whether that estimate stands in place of a full run.
    """

    track: Track
    setup: Setup
    peaks: Peaks = field(default_factory=dict)
    coarse: WaveResult | None = None
    weight: float = 0.0
    wind_weight: float = 1.0
    verdict: Verdict | None = None
    coarse_field: Floats = field(default_factory=lambda: np.empty((3, 0)))
    field_m: Floats | None = None
    estimate_m: Floats | None = None
    estimated: bool = False

    @cached_property
    def rough(self) -> RoughPeak:
        assert self.setup.screen is not None
        return RoughPeak.of(self.track, self.setup.sites, self.setup.screen.offshore)

    @cached_property
    def wind(self) -> WindField:
        return self.setup.wind_model.field(self.track)

    @property
    def coarse_m(self) -> Floats:
        """As run, or else the most that it could be."""
        if self.coarse is not None:
            return self.peaks["coarse_m"]
        return np.minimum(
            FORMULA_EXCESS * self.rough.hs_m, self.verdict.most_m if self.verdict else np.inf
        )

    def _sea(self, result: WaveResult) -> Peaks:
        sites = self.setup.sites
        return sea_peaks(result, self.wind, sites, self.setup.depths_m) if len(sites) else {}

    def note_formula(self) -> None:
        self.peaks |= {"formula_m": self.rough.hs_m, "formula_wind_ms": self.rough.wind_ms}

    def measure_wind(self) -> None:
        self.peaks["wind_ms"] = highest_wind_ms(self.wind, self.setup.sites)

    def run_coarse(self, weight: float = 1.0, hours: Hours | None = None) -> None:
        """By default, through the hours that matter at the sites."""
        screen, maps = self.setup.screen, self.setup.cells is not None
        assert screen is not None
        self.weight = weight
        if hours is None:
            self.coarse = screen.run_past_peak(self.wind, (self.verdict or self.rough).hours)
        else:
            self.coarse = screen.run(self.wind, hours, maps)
        if sea := self._sea(self.coarse):
            self.peaks |= {name: sea.pop(other) for name, other in COARSE_SEA.items()} | sea
        if maps:
            peaks = np.array(list(vars(self.coarse.peak).values()), np.float32)
            self.coarse_field = peaks[:, screen.grid.wet]

    def estimate(self, shortcut: Shortcut) -> Floats:
        at_sites = np.array([self.peaks.get(name, ()) for name in COARSE_SEA])
        terms = self.setup.coarse_terms(self.track, at_sites, self.coarse_field)
        self.estimate_m = shortcut.estimate_m(*terms)
        return self.estimate_m

    def keep_estimate(self, sites: Booleans | bool = True) -> None:
        assert self.estimate_m is not None
        self.estimated = True
        if count := len(self.setup.sites):
            self.peaks["estimate_m"] = np.where(sites, self.estimate_m[:count], np.nan)

    def _run(self, hours: Hours, sites: Booleans | bool, **how: Any) -> WaveResult:
        setup, self.weight = self.setup, 1.0
        result = run_storm(setup.wave_model, self.wind, setup.grid, setup.sites, hours, **how)
        for name, values in self._sea(result).items():
            self.peaks[name] = np.where(sites, values, self.peaks.get(name, np.nan))
        return result

    def run_everywhere(self, hours: Hours) -> Floats:
        """Run in full, and give the peak Hs at each sea cell."""
        self.field_m = self._run(hours, True).peak.hs_m[self.setup.grid.wet]
        return self.field_m

    def run_above(self, screen: Screen, floor_m: Floats, sites: Booleans) -> None:
        """Run the hours in which the sea could be the storm's highest, and above a floor."""
        coarse = self.coarse
        assert coarse is not None
        hours = screen.hours(coarse, np.maximum(floor_m, screen.likely_m(self.coarse_m)), sites)
        peak_h = coarse.hours[coarse.sites.hs_m.argmax(axis=0)]
        first_h = min(coarse.hours[0], self.rough.hours[0])
        seen = sites | ((peak_h > max(hours[0] + 30, first_h + 24)) & (peak_h < hours[1] - 3))

        def run(hours: Hours) -> None:
            hours, spin_up = screen.spin_up(hours, first_h)
            self._run(hours, seen, refine_km=SITE_REFINE_KM, maps=False, spin_up=spin_up)

        run(hours)
        # A sea lower than was likely leaves room for a higher one at some other time.
        wider = screen.hours(coarse, TOLERANCE * np.fmax(floor_m, self.peaks["hs_m"]), sites)
        if max(wider[0], first_h) < hours[0] - 6 or wider[1] > hours[1] + 2:
            run((min(hours[0], wider[0]), max(hours[1], wider[1])))
