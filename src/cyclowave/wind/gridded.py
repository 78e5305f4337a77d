"""Wind given on a grid, alone or as the background to a cyclone."""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from cyclowave.core.arrays import Floats
from cyclowave.core.geodesy import wrap_longitude
from cyclowave.tracks.track import Track
from cyclowave.wind.points import by_time
from cyclowave.wind.protocol import WindField
from cyclowave.wind.vortex import StormFrame


def _position(axis: Floats, values: Floats) -> Floats:
    """Fractional indices along an axis. The ends are held."""
    return np.interp(values, axis, np.arange(len(axis)))


@njit(cache=True, nogil=True)
def _interpolate(
    east: Floats, north: Floats, times: Floats, rows: Floats, columns: Floats, wind: Floats
) -> None:
    """Fill `wind` (2, time, point) from fields (time, y, x), at fractional indices."""
    last_time, last_row, last_column = east.shape[0] - 2, east.shape[1] - 2, east.shape[2] - 2
    corner, offset = np.empty((2, rows.shape[1]), np.uint32), np.empty((2, rows.shape[1]))
    for number in range(len(times)):
        for point in range(rows.shape[1] if number < len(rows) else 0):  # or the points stay put
            row = corner[0, point] = max(min(int(rows[number, point]), last_row), 0)
            column = corner[1, point] = max(min(int(columns[number, point]), last_column), 0)
            offset[0, point] = rows[number, point] - row
            offset[1, point] = columns[number, point] - column
        t = max(min(int(times[number]), last_time), 0)
        later = times[number] - t
        for part in range(2):
            before, after = (north[t], north[t + 1]) if part else (east[t], east[t + 1])
            for point in range(rows.shape[1]):
                y, x = corner[0, point], corner[1, point]
                up, along = offset[0, point], offset[1, point]
                if up == 0 and along == 0:  # on a node, as when the wave grid is the wind's
                    wind[part, number, point] = (1 - later) * before[y, x] + later * after[y, x]
                    continue
                total = 0.0
                for j, share in ((0, 1 - up), (1, up)):
                    for i, weight in ((0, share * (1 - along)), (1, share * along)):
                        if weight != 0:
                            at = y + j, x + i
                            total += weight * ((1 - later) * before[at] + later * after[at])
                wind[part, number, point] = total


@dataclass(frozen=True, eq=False)
class GriddedWind:
    """Wind at 10 m, interpolated linearly in time and space.

    Attributes:
        year: `hours` count from the start of this year.
        y, x: Ascending degrees, or metres if not `spherical`.
        east, north: In m/s, shaped (time, y, x).
    """

    year: int
    hours: Floats
    y: Floats
    x: Floats
    east: Floats
    north: Floats
    spherical: bool = True
    track: None = None

    def velocity(self, hours: ArrayLike, y: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
        x = wrap_longitude(x, self.x.mean()) if self.spherical else x
        shape, hours, (y, x) = by_time(hours, y, x)
        places = _position(self.hours, hours), _position(self.y, y), _position(self.x, x)
        wind = np.empty((2, len(hours), y.shape[1]), dtype=np.float32)
        _interpolate(self.east, self.north, *places, wind)
        east, north = wind.reshape(2, *shape)
        return east, north


@dataclass(frozen=True, eq=False)
class BlendedWind:
    """A cyclone's own wind out to its gale radius, giving way to a background by twice that.

    Reanalyses resolve the outer storm and the weather about it, but not the eyewall.
    """

    vortex: WindField
    background: GriddedWind

    @property
    def track(self) -> Track:
        assert self.vortex.track is not None
        return self.vortex.track

    def velocity(self, hours: ArrayLike, y: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
        frame = StormFrame.of(self.track, hours, y, x)
        reach = np.clip(frame.radius_km / frame.at(self.track.gale_radius_km) - 1, 0, 1)
        outer = 1 - (1 - reach * reach * (3 - 2 * reach)) * frame.presence
        storm, around = self.vortex.velocity(hours, y, x), self.background.velocity(hours, y, x)
        east, north = (a + outer * (b - a) for a, b in zip(storm, around, strict=True))
        return east, north
