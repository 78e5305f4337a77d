"""What drives the main grid, worked out a run of steps at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cyclowave.core.arrays import Floats
from cyclowave.waves.spectral.forcing import Forcing
from cyclowave.waves.spectral.inflow import RossInflow
from cyclowave.waves.spectral.lanes import WIDTH, Packed
from cyclowave.waves.spectral.solver import Solver
from cyclowave.wind.protocol import WindField

_WINDS_AT_ONCE = 60_000  # as many as stay in the processor's cache
_LEAST_STEPS = 4  # share the work of finding the points


class Spell(NamedTuple):
    """Some steps, from the one numbered `first`."""

    first: int
    middle_h: Floats
    winds: Packed
    strongest_ms: float
    inflows: Sequence[Sequence[np.ndarray]]


def spells(solver: Solver, wind: WindField, hours: Floats, inflow: bool) -> Iterator[Spell]:
    """The steps between `hours`. The solver's helpers work out each spell during the one before."""
    forcing, step_h, ross = Forcing(wind, solver.tiling), float(hours[1] - hours[0]), None
    if inflow and solver.tiling.grid.spherical and wind.track is not None:
        ross = RossInflow(solver, wind.track)
    size = max(_WINDS_AT_ONCE // (WIDTH * solver.tiling.count), _LEAST_STEPS)

    def spell(first: int) -> Spell:
        middle_h = hours[:-1][first : first + size] + step_h / 2
        winds = forcing.during(middle_h, step_h)
        strongest_ms = float(np.square(winds).sum(axis=1).max()) ** 0.5
        inflows = ross.seas(middle_h, winds) if ross else [()] * len(winds)
        return Spell(first, middle_h, winds, strongest_ms, inflows)

    ready = spell(0)
    for first in range(size, len(hours) - 1, size):
        coming = solver.helpers and solver.helpers.submit(spell, first)
        yield ready
        ready = coming.result() if coming else spell(first)
    yield ready
