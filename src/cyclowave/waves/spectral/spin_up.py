"""The first hours of a run on a coarser grid, since little of their sea is left at the peak."""

from cyclowave.core.arrays import Floats
from cyclowave.waves.spectral.solver import Solver
from cyclowave.waves.spectral.weather import spells
from cyclowave.wind.protocol import WindField

SPIN_UP_STEP_S = 7200.0


def spin_up(solver: Solver, coarse: Solver, wind: WindField, hours: Floats, inflow: bool) -> None:
    """Run `coarse` through the hours, and give its sea to `solver`."""
    step_s = float(hours[1] - hours[0]) * 3600
    coarse.keep_no_maps()
    for spell in spells(coarse, wind, hours, inflow):
        for step, (packed_wind, sea) in enumerate(zip(spell.winds, spell.inflows, strict=True)):
            coarse.propagate(step_s)
            if sea:
                coarse.lift(*sea)
            coarse.integrate(packed_wind, step_s, finish=spell.first + step + 2 == len(hours))
    solver.fill(lambda y, x: [coarse.reading(y, x)])
