"""The built-in land mask: NOAA GLOBE at 30 arc-seconds. Lakes count as land."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cyclowave.core.arrays import Booleans, Floats, Integers
from cyclowave.core.places import Region

LAND_FILE = Path(__file__).parent / "data" / "land.npz"
CELLS_PER_DEGREE = 120
TILE_CELLS = 10 * CELLS_PER_DEGREE
_TILE_COLUMNS = 36
_TILES = 18 * _TILE_COLUMNS


@cache
def _mask() -> tuple[NDArray[np.uint8], Booleans]:
    """The bits of every tile, and which have been read. Those that have not take no memory."""
    return np.zeros((_TILES, TILE_CELLS, TILE_CELLS // 8), np.uint8), np.zeros(_TILES, bool)


def _bits(numbers: Integers) -> NDArray[np.uint8]:
    bits, read = _mask()
    if not (found := read[numbers]).all():
        with np.load(LAND_FILE) as tiles:
            for number in np.unique(np.extract(~found, numbers)):
                if (name := "{}_{}".format(*divmod(number, _TILE_COLUMNS))) in tiles:
                    bits[number] = tiles[name]
                read[number] = True
    return bits


def is_land(lat: ArrayLike, lon: ArrayLike) -> Booleans:
    """Whether each point is on land. Arguments broadcast."""
    row = np.clip(np.add(lat, 90) * CELLS_PER_DEGREE, 0, 180 * CELLS_PER_DEGREE - 1)
    column = np.floor(np.add(lon, 180) * CELLS_PER_DEGREE) % (360 * CELLS_PER_DEGREE)
    tile_row, row = np.divmod(row.astype(np.intp), TILE_CELLS)
    tile_column, column = np.divmod(column.astype(np.intp), TILE_CELLS)
    number = tile_row * _TILE_COLUMNS + tile_column
    return np.asarray(_bits(number)[number, row, column >> 3] >> (7 - (column & 7)) & 1, bool)


def land_fraction(region: Region, spacing_deg: float) -> tuple[Floats, Floats, Floats]:
    """Latitudes and longitudes of cells that cover a region, and the share of land in each."""
    lat = np.arange(region.south, region.north + spacing_deg, spacing_deg)
    lon = np.arange(region.west, region.east + spacing_deg, spacing_deg)
    samples = int(np.clip(spacing_deg * CELLS_PER_DEGREE, 1, 3))
    offsets = ((np.arange(samples) + 0.5) / samples - 0.5) * spacing_deg
    land = [is_land(lat[:, None] + north, lon + east) for north in offsets for east in offsets]
    return lat, lon, np.mean(land, axis=0)
