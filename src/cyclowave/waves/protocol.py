"""What a workflow asks of a wave model, and what comes back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cyclowave.core.arrays import Floats
from cyclowave.core.errors import InputError
from cyclowave.core.printing import brief_repr
from cyclowave.ocean.grid import Grid
from cyclowave.wind.protocol import WindField

SITE_REFINE_KM = 250.0


@dataclass(frozen=True, kw_only=True)
class WaveRequest:
    """The period that a wave model is to simulate, from a calm sea, and the output to keep.

    Attributes:
        start_h: Start, in hours since the beginning of the storm's year, as `Track.hours`.
        end_h: End, in hours on the same clock.
        sites: Points for time series, each as (y, x) in the coordinates of the grid.
        field_every_h: Keep whole fields at this interval in hours, first and last time included.
        spectra: Keep directional spectra at the sites, if the model has them.
        threads: Number of threads that the model may use.
        progress: Called from time to time with the fraction done, 0 to 1.
        refine: Whether the model may refine the grid around an eye that it does not resolve.
            Without that a run is faster, and the peak of a compact storm is too low.
        refine_km: Internal, and may change. Refine only while the eye is within this many km of a
            site, or half as many once it is leaving. 250 is enough if only the peaks at the sites
            matter.
        site_grids: Internal, and may change. For each site, the grid that it is read from: 0 for
            the main one, or 1 + the index of a nest. Default: the finest that holds it.
        maps: Internal, and may change. Whether `WaveResult.peak` is wanted. If not, it may be NaN,
            and the model may save work far from the sites. Asking for fields overrides this.
        spin_up: Internal, and may change. A coarser grid, and the hour until which the model may
            run on that instead. The series may then begin at that hour.
    """

    start_h: float
    end_h: float
    sites: tuple[tuple[float, float], ...] = ()
    field_every_h: float | None = None
    spectra: bool = False
    threads: int = 1
    progress: Callable[[float], None] | None = None
    refine: bool = True
    refine_km: float = np.inf
    site_grids: tuple[int, ...] | None = None
    maps: bool = True
    spin_up: tuple[Grid, float] | None = None

    @property
    def sites_only(self) -> bool:
        """Whether nothing but the sea at the sites is wanted."""
        return not self.maps and self.field_every_h is None

    def __post_init__(self) -> None:
        if not self.end_h > self.start_h:
            raise InputError("A wave run must end after it starts.")


@dataclass(frozen=True, eq=False)
class Waves:
    """Integrated wave parameters, as arrays of one shape.

    Attributes:
        hs_m: Significant wave height, in m.
        tp_s: Peak period, in s.
        dir_deg: Mean direction from which the waves come, in degrees clockwise from north.
    """

    hs_m: Floats
    tp_s: Floats
    dir_deg: Floats

    __repr__ = brief_repr


def no_map(grid: Grid) -> Waves:
    """What stands for the peak when a request wants only its sites."""
    return Waves(*np.full((3, *grid.shape), np.nan, dtype=np.float32))


@dataclass(frozen=True, eq=False)
class Spectra:
    """Directional wave spectra at the sites.

    Attributes:
        frequency_hz: Frequencies, in Hz.
        direction_deg: Directions from which the waves come, in degrees clockwise from north.
        density: Variance density in m2/Hz/degree, shaped (time, site, frequency, direction).
    """

    frequency_hz: Floats
    direction_deg: Floats
    density: Floats

    __repr__ = brief_repr


@dataclass(frozen=True, eq=False, kw_only=True)
class WaveResult:
    """The waves of one storm, as a wave model returns them. Land is NaN.

    Attributes:
        peak: The waves at each cell when its significant wave height is greatest, shaped (y, x).
        hours: Times of the series at the sites, in hours on the clock of the request.
        sites: The waves at the sites, shaped (time, site).
        field_hours: Times of the fields, in hours on the same clock, if any were requested.
        fields: The waves at every cell, shaped (time, y, x).
        spectra: Spectra at the sites, if they were requested and the model has them.
    """

    peak: Waves
    hours: Floats
    sites: Waves
    field_hours: Floats | None = None
    fields: Waves | None = None
    spectra: Spectra | None = None

    __repr__ = brief_repr

    def __post_init__(self) -> None:
        series = [("sites", "hours", 2)] + [("fields", "field_hours", 3)] * (
            self.fields is not None
        )
        for name, clock, axes in series:
            shape, times = np.shape(getattr(self, name).hs_m), np.shape(getattr(self, clock))
            if len(shape) != axes or shape[:1] != times:
                raise InputError(
                    f"A wave model's {name} need {axes} axes, the first as long as its {clock}. "
                    f"They are shaped {shape}, and the {clock} {times}."
                )


class WaveModel(Protocol):
    """Protocol of a wave model. Any class with this `run` method can be a `wave_model`."""

    def run(self, wind: WindField, grid: Grid, request: WaveRequest) -> WaveResult:
        """Simulate the waves that a wind generates on a grid.

        Args:
            wind: The wind field.
            grid: The model grid and its bathymetry.
            request: The period to simulate, and the output to keep.

        Returns:
            The peak waves at every cell, and the time series and fields that were requested.
        """
