"""The spectral wave model, as workflows and users call it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cyclowave.core.arrays import Floats
from cyclowave.core.errors import InputError, require_between
from cyclowave.ocean.grid import Grid
from cyclowave.waves.protocol import WaveRequest, WaveResult
from cyclowave.waves.spectral.compiling import compile_kernels
from cyclowave.waves.spectral.focus import focus_on_sites
from cyclowave.waves.spectral.guard import UnphysicalSeaError, ceiling_m
from cyclowave.waves.spectral.nest import Nest
from cyclowave.waves.spectral.patch import Patch, plan
from cyclowave.waves.spectral.physics import Physics
from cyclowave.waves.spectral.recorder import Recorder
from cyclowave.waves.spectral.solver import Solver
from cyclowave.waves.spectral.spin_up import SPIN_UP_STEP_S, spin_up
from cyclowave.waves.spectral.threads import helper_threads
from cyclowave.waves.spectral.weather import spells
from cyclowave.wind.protocol import WindField

LONGEST_STEP_S = 1800.0
_CROSSING_SPEED_MS = 15.0  # faster waves, longer than 19 s, are moved in parts of a step
_CELLS_A_THREAD = 400  # with fewer, passing spectra between cores costs more than it saves


def _steps(start_h: float, end_h: float, longest_s: float) -> Floats:
    count = math.ceil((end_h - start_h) * 3600 / longest_s - 1e-6)
    return np.linspace(start_h, end_h, max(count, 1) + 1)


def _threads(grid: Grid, most: int) -> int:
    return max(min(int(grid.wet.sum()) // _CELLS_A_THREAD, most), 1)


@dataclass(frozen=True, kw_only=True)
class SpectralModel:
    """Third-generation spectral wave model, the default.

    It integrates the energy balance of the directional spectrum F, which travels at the group
    velocity cg and turns at the rate c_theta, under the source terms S of `Physics`:

        dF/dt + div(cg F) + d(c_theta F)/dtheta = S

    There are no currents, triads, diffraction or reflection.

    Attributes:
        frequencies: Number of frequencies from 0.04 to 0.5 Hz, 15 to 60.
        directions: Number of directions, even, 12 to 72.
        step_s: Time step, in s. By default, waves of 15 m/s cross at most one cell in a step.
        boundary_inflow: Whether the parametric sea of Ross (1976) enters at the open boundaries.
        physics: The coefficients of the source terms.
    """

    frequencies: int = 21
    directions: int = 24
    step_s: float | None = None
    boundary_inflow: bool = True
    physics: Physics = Physics()

    def __post_init__(self) -> None:
        require_between("The number of frequencies", self.frequencies, 15, 60)
        require_between("The number of directions", self.directions, 12, 72)
        if self.directions % 2:
            raise InputError(f"The number of directions must be even, not {self.directions}.")
        if self.step_s is not None:
            require_between("The time step", self.step_s, 1, 7200, "s")

    def _step_s(self, grid: Grid) -> float:
        if self.step_s is not None:
            return self.step_s
        parts = math.ceil(3600 / min(grid.spacing_m / _CROSSING_SPEED_MS, LONGEST_STEP_S) - 1e-6)
        return 3600 / parts

    def run(self, wind: WindField, grid: Grid, request: WaveRequest) -> WaveResult:
        """Simulate the waves from a calm start.

        Args:
            wind: The wind field.
            grid: The model grid and its bathymetry.
            request: The period to simulate, and the output to keep.

        Returns:
            The peak waves at every cell, and the time series and fields that were requested.
        """
        first_h = request.spin_up[1] if request.spin_up else request.start_h
        hours = _steps(first_h, request.end_h, self._step_s(grid))
        compile_kernels()
        most = max(_threads(each, request.threads) for each in (grid, *grid.nests))
        with helper_threads(most) as pool:

            def start(grid: Grid) -> Solver:
                bins = self.frequencies, self.directions
                solver = Solver(grid, *bins, self.physics, pool, _threads(grid, most))
                if request.sites_only:
                    solver.keep_no_maps()
                return solver

            return self._march(wind, grid, request, hours, start)

    def _march(
        self,
        wind: WindField,
        grid: Grid,
        request: WaveRequest,
        hours: Floats,
        start: Callable[[Grid], Solver],
    ) -> WaveResult:
        solver, step_h = start(grid), float(hours[1] - hours[0])
        if request.spin_up:
            early = _steps(request.start_h, hours[0], SPIN_UP_STEP_S)
            spin_up(solver, start(request.spin_up[0]), wind, early, self.boundary_inflow)
        if request.sites_only and request.sites:
            focus_on_sites(solver, wind, request, hours)
        nests = [Nest(start(fine), solver, wind) for fine in grid.nests]
        patch = Patch(solver, wind, hours, plan(wind, grid, request, hours), start)
        samplers_at = [patch.sampler_at, *(nest.solver.sampler_at for nest in nests)]
        recorder = Recorder(solver, samplers_at, request, hours)
        recorder.record(0)
        step_s, strongest_ms = step_h * 3600, 0.0
        weather = spells(solver, wind, hours, self.boundary_inflow)
        for first, middles, winds, speed_ms, inflows in weather:
            for nest in nests:
                nest.prepare(middles, step_h)
            strongest_ms = max(strongest_ms, speed_ms)
            solver.ceiling_m = ceiling_m(strongest_ms, self.physics)
            for step, (packed_wind, inflow) in enumerate(zip(winds, inflows, strict=True), first):
                describe = recorder.wants_field(step + 1)
                try:
                    for nest in nests if patch.move(step) else ():
                        nest.read_from(patch.readings(*nest.edge))
                    solver.propagate(step_s)
                    if inflow:
                        solver.lift(*inflow)
                    solver.integrate(packed_wind, step_s, describe)
                    patch.catch_up(step, step_s, recorder.glance, describe)
                    for nest in nests:
                        nest.catch_up(step - first, step_s, recorder.glance)
                except UnphysicalSeaError as error:
                    raise error.during(wind, float(hours[step + 1])) from None
                recorder.record(step + 1)
            if request.progress:
                request.progress((first + len(winds)) / (len(hours) - 1))
        return recorder.result()
