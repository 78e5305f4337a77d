"""The spectra on one grid, stepped through time."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cache, lru_cache, partial
from typing import TypeAlias

import numpy as np

from cyclowave.core.arrays import Booleans, Floats, Integers
from cyclowave.ocean.grid import Grid
from cyclowave.waves.protocol import Waves
from cyclowave.waves.spectral import cells, kernels
from cyclowave.waves.spectral.bins import make_bins, nautical_deg
from cyclowave.waves.spectral.entry import Entry
from cyclowave.waves.spectral.guard import HIGHEST_M, UnphysicalSeaError
from cyclowave.waves.spectral.lanes import SIDE, Packed
from cyclowave.waves.spectral.physics import Physics
from cyclowave.waves.spectral.pinned import Pinned
from cyclowave.waves.spectral.state import VARIANCE, make_scratch, make_state
from cyclowave.waves.spectral.tables import make_tiles
from cyclowave.waves.spectral.transfer import Reading, Transfer

Sampler: TypeAlias = Callable[[Floats], None]

CALM_HS_M = 0.01  # below this a sea has no period or direction
_SURF_DEPTH_M = 12.0


def describe_waves(hs_m: Floats, tp_s: Floats, dir_deg: Floats) -> Waves:
    """Waves, with the period and direction of a calm left out."""
    return Waves(hs_m, *(np.where(hs_m > CALM_HS_M, part, np.nan) for part in (tp_s, dir_deg)))


@cache
def _pinned_bins(frequencies: int, directions: int) -> Pinned:
    return Pinned(make_bins(frequencies, directions))


@lru_cache(maxsize=8)
def _pinned_physics(physics: Physics) -> Pinned:
    return Pinned(physics.constants())


class Solver:
    """A sea that starts calm. With a pool, `threads` share each step."""

    def __init__(
        self,
        grid: Grid,
        frequencies: int,
        directions: int,
        physics: Physics,
        pool: Executor | None = None,
        threads: int = 1,
    ) -> None:
        self.bins = make_bins(frequencies, directions)
        self.tiling, self.tiles, pinned_tiles = make_tiles(grid, frequencies, directions)
        self.state = make_state(self.bins, self.tiling.count)
        size = self.tiling.count, len(grid.x) // SIDE + 1
        self._scratch = [Pinned(make_scratch(self.bins, *size)) for _ in range(threads)]
        self.pinned_bins = _pinned_bins(frequencies, directions)
        self._shared = Pinned(self.state), pinned_tiles, self.pinned_bins
        self._physics, self.helpers = _pinned_physics(physics), pool if threads > 1 else None
        self._moves = self._steps = 0
        self.ceiling_m = HIGHEST_M  # a higher sea stops the run
        # Surf can begin at any moment, and may not be put off.
        self.state.watched[:] = self.tiling.pack(grid.depth_m < _SURF_DEPTH_M).any(axis=-1)

    def _run(self, kernel: Entry, *arguments: object) -> bool:
        """Call a kernel on every thread, and tell whether any returned True."""
        self.state.turn[0] = 0
        if self.helpers is None:
            return kernel(self._scratch[0], *self._shared, *arguments)
        own, *spare = self._scratch
        others = [self.helpers.submit(kernel, work, *self._shared, *arguments) for work in spare]
        found = [kernel(own, *self._shared, *arguments)]
        return any(found + [other.result() for other in others if not other.cancel()])

    def propagate(self, dt_s: float) -> None:
        """Let the waves travel, shoal and turn."""
        self._moves += 1
        self._run(kernels.propagate, float(dt_s), self._moves)

    def integrate(
        self, wind: Packed, dt_s: float, describe: bool = False, finish: bool = False
    ) -> None:
        """Apply the source terms under `wind`, shaped (2, tile, lane).

        With `finish` no tile waits. `describe` does that too, and feeds `now`.
        """
        self._steps += 1
        wind = np.ascontiguousarray(wind, dtype=np.float32)
        step = float(self.ceiling_m), float(dt_s)
        if self._run(kernels.integrate, self._physics, wind, *step, self._steps, describe, finish):
            lane = self.state.unsound[0].argmax()
            cell = self.tiling.cell(int(self.state.unsound[0, lane]) - 1, int(lane))
            raise UnphysicalSeaError.at(self.tiling.grid, *cell)

    def keep_no_maps(self) -> None:
        """Stop looking for each cell's peak."""
        self.state.peak[:, VARIANCE] = np.inf

    def reading(self, y: Floats, x: Floats, chosen: Booleans | None = None) -> Reading:
        """Points between the cells, whose tiles then never wait. Only the `chosen` have weight."""
        row, column, weight = self.tiling.grid.stencil(y, x)
        weight = weight if chosen is None else weight * chosen[:, None]
        tile, lane = self.tiling.locate(row, column)
        self.state.watched[tile[weight > 0]] = True
        return Reading(self.state, tile, lane, weight)

    def transfer(self, reading: Reading, tile: Integers, lane: Integers) -> Transfer:
        return Transfer(self.pinned_bins, reading, tile, lane)

    def fill(self, readings_at: Callable[[Floats, Floats], Sequence[Reading]]) -> None:
        """Set every sea cell to what other solvers have at its place."""
        grid = self.tiling.grid
        row, column = np.nonzero(grid.wet)
        for reading in readings_at(grid.y[row], grid.x[column]):
            self.transfer(reading, *self.tiling.sea_lanes).to(self.state)

    def sampler_at(self, y: Floats, x: Floats, chosen: Booleans | None = None) -> Sampler:
        """A function that adds the spectra at points, in m2/Hz/rad, to (point, band, direction)."""
        _, tile, lane, weight = self.reading(y, x, chosen)
        points = map(np.ascontiguousarray, (tile, lane, weight.astype(np.float32)))
        return partial(cells.sample, self._shared[0], self.pinned_bins, *points)

    def lift(self, tile: Integers, lane: Integers, shape: Floats, spread: Floats) -> None:
        """Raise cells to at least `shape` (point, band) times `spread` (point, direction)."""
        cells.lift(self._shared[0], self.pinned_bins, tile, lane, shape, spread)

    def blank_spectra(self, points: int) -> Floats:
        """Zeros for a sampler to add to."""
        return np.zeros((points, *self.state.density.shape[::2]), dtype=np.float32)

    def _waves(self, summary: Packed) -> Waves:
        variance, period, east, north = map(self.tiling.unpack, summary.swapaxes(0, 1))
        return describe_waves(4 * np.sqrt(variance), period, nautical_deg(east, north))

    def now(self) -> Callable[[], Waves]:
        """A function for the sea after the last step asked to describe it. Helpers work it out."""
        if self.helpers:
            return self.helpers.submit(self._waves, self.state.now.copy()).result
        waves = self._waves(self.state.now)
        return lambda: waves

    def peak(self) -> Waves:
        """Each cell at its highest so far."""
        return self._waves(self.state.peak)
