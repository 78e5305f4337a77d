"""Many synthetic storms as flat arrays, which are far cheaper to make and to sift than tracks."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cyclowave.core.arrays import Booleans, Floats, Integers
from cyclowave.tracks.track import FIX_FIELDS, Track


@dataclass(frozen=True, eq=False, kw_only=True)
class StormArrays:
    """The six-hourly fixes of storm after storm, under the names that `Track` gives them.

    Attributes:
        year: Of each storm.
        number: Of each storm within its year, from 1.
        first: Storm i has the fixes `first[i]:first[i + 1]`.
    """

    year: Integers
    number: Integers
    first: Integers
    hours: Floats
    lat: Floats
    lon: Floats
    wind_ms: Floats
    pressure_hpa: Floats
    outer_pressure_hpa: Floats
    extratropical: Booleans
    gale_radius_km: Floats
    rmw_km: Floats
    axis_ratio: Floats
    axis_bearing_deg: Floats

    def __len__(self) -> int:
        return len(self.year)

    def track(self, storm: int) -> Track:
        """One storm, which keeps no hold on the others' memory."""
        fixes, year = slice(self.first[storm], self.first[storm + 1]), int(self.year[storm])
        own: dict[str, Any] = {
            n: np.array(getattr(self, n)[fixes]) for n in FIX_FIELDS if hasattr(self, n)
        }
        return Track(
            storm_id=f"{year:06d}-{self.number[storm]:02d}", year=year, synthetic=True, **own
        )

    def of_year(self, year: int) -> list[Track]:
        return [self.track(storm) for storm in np.flatnonzero(self.year == year).tolist()]
