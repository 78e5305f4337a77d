"""All that depends on a grid's depths and coasts, worked out once for its tiles."""

import statistics
from functools import cache

import numpy as np

from cyclowave.core.arrays import Booleans, Floats
from cyclowave.core.constants import EARTH_RADIUS_M, GRAVITY
from cyclowave.ocean.depth import DEEP_M
from cyclowave.ocean.grid import Grid
from cyclowave.seastate.dispersion import group_speed, wavenumber
from cyclowave.waves.spectral.bins import HIGHEST_HZ, LOWEST_HZ
from cyclowave.waves.spectral.lanes import WIDTH, Packed, packed
from cyclowave.waves.spectral.media import fill_media
from cyclowave.waves.spectral.pinned import Pinned
from cyclowave.waves.spectral.tiles import Tiles
from cyclowave.waves.spectral.tiling import Tiling

_SHALLOWEST_M = 0.01
_DEPTHS_M = np.geomspace(_SHALLOWEST_M, DEEP_M, 4000)  # enough to interpolate to single precision
_LOG_DEPTH_STEP = np.log(_DEPTHS_M[1] / _DEPTHS_M[0])
_SLOW_TURN_MS = 0.2  # bins a second times the cell size: about 0.01 bins in a usual step
# In water this shallow, a bed that changes by more than this factor between cells is a step.
_STEP_ABOVE_M, _STEP_RATIO = 60.0, 1.25
_NEARSHORE_CELL_M = 2000.0
# Beams of swell merge to within 1% in height once their deviation is this share of their distance.
_BEAM_WIDTH = 0.45
_SWELL_RANGE_M, _RANGE_OVER_GRID = 1.5e6, 0.8


def _aligned(values: np.ndarray) -> Packed:
    copy = packed(*values.shape[:-1])
    copy[...] = values
    return copy


def _entries(grid: Grid) -> Floats:
    east, north = (np.ones(grid.shape) if a is None else a for a in (grid.open_x, grid.open_y))
    return np.array([np.roll(east, 1, axis=1), east, np.roll(north, 1, axis=0), north]) * grid.wet


def _even(grid: Grid) -> list[Booleans]:
    """Where the sea is smooth across a cell: along x, along y, and about its north-east corner.

    Land, the boundary, a reef or a step in the bed ends that. A parabola through such a jump would
    pile waves up before it.
    """
    depth = np.full((len(grid.y) + 1, len(grid.x) + 1), np.nan)
    depth[:-1, :-1] = np.minimum(grid.depth_m, _STEP_ABOVE_M)
    own, faces = depth[:-1, :-1], []
    for other, passing in ((depth[:-1, 1:], grid.open_x), (depth[1:, :-1], grid.open_y)):
        level = np.maximum(own, other) <= _STEP_RATIO * np.minimum(own, other)
        faces.append(level if passing is None else level & (passing > 0.9))
    east, north = faces  # each is False at its far boundary, which the rolls bring round
    corner = east & north & np.roll(east, -1, axis=0) & np.roll(north, -1, axis=1)
    corner[[0, -2]] = corner[:, [0, -2]] = False  # boundary cells are drained, and would draw more
    if grid.spacing_m < _NEARSHORE_CELL_M:
        # Here refraction mixes the beams of swell, and spreading would blunt a shoal's focus.
        corner &= own >= _STEP_ABOVE_M
    return [
        east & np.roll(east, 1, axis=1),
        north & np.roll(north, 1, axis=0),
        corner,
    ]


def _spreading_m(grid: Grid, directions: int) -> float:
    """What merges the beams of swell that has crossed an ocean, or most of a smaller grid."""
    extent = max(len(grid.x) * statistics.median(grid.dx_m.tolist()), len(grid.y) * grid.dy_m)
    travelled = min(_SWELL_RANGE_M, _RANGE_OVER_GRID * extent)
    return (_BEAM_WIDTH * 2 * np.pi / directions) ** 2 * travelled / 2


def make_tiles(grid: Grid, frequencies: int, directions: int) -> tuple[Tiling, Tiles, Pinned]:
    """Worked out once for each grid, since a study runs thousands of storms on it."""
    key = Tiles, frequencies, directions
    if key not in grid.derived:
        grid.derived[key] = _make_tiles(grid, frequencies, directions)
    return grid.derived[key]


@cache
def _media(frequencies: int) -> Floats:
    """The rows of `Tiles.medium` and then the group speed, shaped (`_DEPTHS_M`, band, 5)."""
    frequency = np.geomspace(LOWEST_HZ, HIGHEST_HZ, frequencies)[:, None]
    k, cg = wavenumber(frequency, _DEPTHS_M), group_speed(frequency, _DEPTHS_M)
    sigma = 2 * np.pi * frequency
    bed = (sigma / GRAVITY / np.sinh(np.minimum(k * _DEPTHS_M, 15))) ** 2
    rows = np.array([k, k / sigma, k**3 * cg / (2 * np.pi), bed, cg], dtype=np.float32)
    return rows.T.copy()


def _make_tiles(grid: Grid, frequencies: int, directions: int) -> tuple[Tiling, Tiles, Pinned]:
    tiling = Tiling(grid)
    depth = tiling.pack(np.where(grid.wet, grid.depth_m, DEEP_M))
    shallow = (depth < DEEP_M).any(axis=-1)
    kind = np.cumsum(shallow) * shallow
    depths = np.vstack([np.full(WIDTH, DEEP_M), np.minimum(depth[shallow], DEEP_M)])
    dx, dy = grid.dx_m, grid.dy_m
    widths, shortest = dx / dx.max(), float(min(dx.min(), dy))
    cell = [
        depth,
        tiling.pack(grid.wet) * tiling.inside,
        tiling.pack_rows(1 / dx),
        tiling.pack_rows(1 / (dy * widths)),
        tiling.pack_rows(widths),
        *tiling.pack(np.array(_even(grid))) * tiling.inside,
    ]
    cells = packed(tiling.count + 1, len(cell))
    cells[:-1] = np.stack(cell, axis=1)
    tiles = Tiles(
        neighbour=tiling.neighbours().astype(np.uint32),
        column=tiling.column,
        kind=np.append(kind, 0).astype(np.uint32),
        medium=packed(len(depths), frequencies, 4),
        speed=packed(frequencies, len(depths)),
        turning=packed(frequencies, tiling.count, 2),
        fastest_turn=np.zeros((frequencies, tiling.count)),
        sloped=np.zeros((frequencies, tiling.count), dtype=bool),
        cell=cells,
        entry=_aligned((tiling.pack(_entries(grid)) * tiling.inside).swapaxes(0, 1)),
        courant=np.zeros(frequencies),
        spacing_m=shortest,
        spreading_m=_spreading_m(grid, directions),
    )
    place = np.log(np.maximum(depths, _SHALLOWEST_M) / _SHALLOWEST_M, dtype=float) / _LOG_DEPTH_STEP
    curvature = np.tan(np.radians(grid.y * grid.spherical)) / EARTH_RADIUS_M
    bend = _aligned(tiling.pack_rows(curvature))
    fill_media(pinned := Pinned(tiles), _media(frequencies), place, bend, directions / (2 * np.pi))
    tiles.sloped[:] = tiles.fastest_turn * grid.spacing_m > _SLOW_TURN_MS
    tiles.courant[:] = tiles.speed.max(axis=(1, 2)) / shortest
    return tiling, tiles, pinned
