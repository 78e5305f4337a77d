"""A patch of finer cells that follows the eye, where the grid does not resolve the eyewall."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cyclowave.core.arrays import Booleans, Floats
from cyclowave.core.geodesy import distance_km
from cyclowave.ocean.grid import Grid
from cyclowave.tracks.size import GALE_MS
from cyclowave.waves.protocol import WaveRequest
from cyclowave.waves.spectral.nest import Nest
from cyclowave.waves.spectral.solver import Sampler, Solver
from cyclowave.waves.spectral.transfer import Reading
from cyclowave.wind.protocol import WindField

# Measured against 4 km cells: with these, a passing storm's peak is within 3% on either side.
RESOLVED_RMW_CELLS = 2.2  # a radius of maximum wind of fewer cells needs the patch
PATCH_RMW_CELLS, MOST_RATIO = 1.95, 4  # it then spans this many, if so few divisions allow
LEAST_RMW_M = 20e3  # a smaller eye is given the cells of one this size
REACH_RMW, LEAST_REACH_CELLS = 4.0, 3.0  # from the eye to the patch's edge
_MOVE_CELLS, _LONGEST_STAY_H = 2.0, 6.0  # it is laid anew when the eye has gone this far


class Window(NamedTuple):
    """Cells of the main grid, and how many times finer they are to be."""

    rows: range
    columns: range
    ratio: int


def plan(
    wind: WindField, grid: Grid, request: WaveRequest, hours: Floats
) -> dict[int, Window | None]:
    """The steps at which the patch moves, and where to. None is for no patch."""
    track = wind.track
    if track is None or not (request.refine and grid.spherical):
        return {}
    lat, lon, rmw_km, speed = (
        np.interp(hours, track.hours, values, np.nan, np.nan)
        for values in (track.lat, track.lon, track.rmw_km, track.wind_ms)
    )
    place = np.array(grid.index(lat, lon))
    rmw_cells = np.maximum(rmw_km * 1000, LEAST_RMW_M) / grid.spacing_m
    needed = (speed >= GALE_MS) & (rmw_cells < RESOLVED_RMW_CELLS)
    if request.sites and request.refine_km < np.inf:
        y, x = np.transpose(request.sites)[..., None]
        away_km = distance_km(y, x, lat, lon)
        leaving = np.gradient(away_km, axis=1) > 0
        needed &= (away_km <= np.where(leaving, 0.5, 1) * request.refine_km).any(axis=0)
    moves: dict[int, Window | None] = {}
    step, last = 0, len(hours) - 1
    while step < last:
        end, moves[step] = step + 1, None
        if needed[step]:
            while end < last and needed[end] and hours[end] - hours[step] < _LONGEST_STAY_H:
                if np.abs(place[:, end] - place[:, step]).max() >= _MOVE_CELLS:
                    break
                end += 1
            stay = [at for at in range(step, end + 1) if needed[at]]
            moves[step] = _window(grid, place[:, stay], rmw_cells[stay])
        step = end
    return moves


def _window(grid: Grid, place: Floats, rmw_cells: Floats) -> Window | None:
    reach = np.maximum(REACH_RMW * rmw_cells, LEAST_REACH_CELLS)
    rows, columns = (
        range(max(round((at - reach).min()), 0), min(round((at + reach).max()) + 1, length))
        for at, length in zip(place, grid.shape, strict=True)
    )
    if min(len(rows), len(columns)) < 3 or not grid.wet[np.ix_(rows[1:-1], columns[1:-1])].any():
        return None
    ratio = math.ceil(PATCH_RMW_CELLS / rmw_cells.min())
    return Window(rows, columns, min(max(ratio, 2), MOST_RATIO))


class _Laid:
    """The patch in one place. It feeds the main grid's cells that lie inside its edge."""

    def __init__(self, solver: Solver, main: Solver, window: Window, wind: WindField) -> None:
        self.solver, self._main = solver, main
        (rows, columns, ratio), coarse = window, main.tiling.grid
        row, column = np.nonzero(coarse.wet[np.ix_(rows[1:-1], columns[1:-1])])
        self._coarse = main.tiling.locate(row + rows[1], column + columns[1])
        self._fine = solver.tiling.locate((row + 1) * ratio, (column + 1) * ratio)
        self._inset = ratio
        self.nest = Nest(solver, main, wind, finish=True)
        main.state.watched[self._coarse[0]] = True
        (tile, lane), (own_tile, own_lane) = self._coarse, self._fine
        solver.state.peak[own_tile, :, own_lane] = main.state.peak[tile, :, lane]
        own = Reading(solver.state, own_tile[:, None], own_lane[:, None], np.ones((len(tile), 1)))
        self._back = main.transfer(own, tile, lane)

    def covers(self, y: Floats, x: Floats) -> Booleans:
        """Whether points lie at sea and well inside."""
        grid = self.solver.tiling.grid
        covered = grid.inset(y, x) >= self._inset - 1e-3
        if covered.any() and not grid.wet.all():
            covered &= grid.stencil(y, x).weight.any(axis=1)
        return covered

    def feed_back(self, describe: bool) -> None:
        fine, main = self.solver.state, self._main.state
        self._back.to(main)
        (tile, lane), (own_tile, own_lane) = self._coarse, self._fine
        main.peak[tile, :, lane] = fine.peak[own_tile, :, own_lane]
        if describe:
            main.now[tile, :, lane] = fine.now[own_tile, :, own_lane]


class Patch:
    """A two-way nest that is laid anew as the eye moves.

    Args:
        moves: From `plan`.
        start: Makes a calm solver on a grid.
    """

    def __init__(
        self,
        main: Solver,
        wind: WindField,
        hours: Floats,
        moves: dict[int, Window | None],
        start: Callable[[Grid], Solver],
    ) -> None:
        self._main, self._wind, self._hours = main, wind, hours
        self._moves, self._start = moves, start
        self._laid: _Laid | None = None
        self._since = 0
        self._watched = main.state.watched.copy()

    def _shares(self, y: Floats, x: Floats) -> list[tuple[Solver, Booleans | None]]:
        """The patch for the points that it now covers, and the main grid for the others."""
        if self._laid is None or not (covered := self._laid.covers(y, x)).any():
            return [(self._main, None)]
        return [(self._main, ~covered), (self._laid.solver, covered)]

    def readings(self, y: Floats, x: Floats) -> list[Reading]:
        """Points as they are to be read until the patch next moves."""
        return [solver.reading(y, x, chosen) for solver, chosen in self._shares(y, x)]

    def sampler_at(self, y: Floats, x: Floats) -> Sampler:
        """As the main solver's, but from the patch while it covers a point."""
        laid, current = self._laid, [self._main.sampler_at(y, x)]
        self._watched |= self._main.state.watched

        def sample(spectra: Floats) -> None:
            nonlocal laid, current
            if laid is not self._laid:
                laid = self._laid
                current = [solver.sampler_at(y, x, own) for solver, own in self._shares(y, x)]
            for part in current:
                part(spectra)

        return sample

    def move(self, step: int) -> bool:
        """Take up the place for a step that the main grid is about to make. True if it is new."""
        if step not in self._moves or not (self._moves[step] or self._laid):
            return False
        main, window = self._main, self._moves[step]
        main.state.watched[:] = self._watched
        if window is None:
            self._laid = None
            return True
        solver = self._start(grid := main.tiling.grid.refined(*window))
        grid.derived.clear()  # its tables point back to it, and would wait long to be collected
        solver.fill(self.readings)
        self._laid, self._since = _Laid(solver, main, window, self._wind), step
        end = min((later for later in self._moves if later > step), default=len(self._hours) - 1)
        step_h = float(self._hours[1] - self._hours[0])
        self._laid.nest.prepare(self._hours[step:end] + step_h / 2, step_h)
        return True

    def catch_up(
        self, step: int, step_s: float, glance: Callable[[], None], describe: bool
    ) -> None:
        """Run through the step that the main grid has just made, and correct it."""
        if self._laid is not None:
            self._laid.nest.catch_up(step - self._since, step_s, glance, describe)
            self._laid.feed_back(describe)
