"""Less work far from the sites, in a run that is asked for nothing else."""

import numpy as np

from cyclowave.core.arrays import Floats
from cyclowave.core.geodesy import distance_km
from cyclowave.waves.protocol import WaveRequest
from cyclowave.waves.spectral.solver import Solver
from cyclowave.waves.spectral.tiling import Tiling
from cyclowave.waves.spectral.waiting import FAR_SLACK
from cyclowave.wind.protocol import WindField

_NEAR_CELLS, _NEAR_KM = 1.5, 50.0  # within the larger, tiles are treated as usual
_SLACK_KM, _MOST_SLACK = 30.0, 10.0  # beyond, the slack rises by 1 in this distance
_STORMY_MS = 14.0  # a site that has this wind owes little of its peak to light winds far away
# The group speeds of 14 s waves, which carry what the wind adds to a storm sea, and of 21 s waves.
_GROWING_KM_H, _FASTEST_KM_H = 40.0, 60.0


def _away_km(tiling: Tiling, sites: Floats) -> Floats:
    """From each tile's nearest cell to the nearest site."""
    grid, nearest_km = tiling.grid, np.full(tiling.grid.shape, np.inf)
    for y, x in sites:
        if grid.spherical:
            away_km = distance_km(y, x, grid.y[:, None], grid.x)
        else:
            away_km = np.hypot(grid.y[:, None] - y, grid.x - x) / 1000
        np.minimum(nearest_km, away_km, out=nearest_km)
    return tiling.pack(nearest_km).min(axis=1)


def focus_on_sites(solver: Solver, wind: WindField, request: WaveRequest, hours: Floats) -> None:
    """Stop the tiles whose waves would come too late, and in a storm let far ones wait longer."""
    grid, state, sites = solver.tiling.grid, solver.state, np.array(request.sites, dtype=float)
    key = "tiles from sites", sites.tobytes()
    if key not in grid.derived:
        grid.derived[key] = _away_km(solver.tiling, sites)
    near_km = max(_NEAR_CELLS * max(grid.dx_m.max(), grid.dy_m) / 1000, _NEAR_KM)
    beyond_km = np.maximum(grid.derived[key] - near_km, 0)
    for last, km_h in (state.last_step, _GROWING_KM_H), (state.last_move, _FASTEST_KM_H):
        last[:] = len(hours) - beyond_km / km_h / (hours[1] - hours[0])
    if np.hypot(*wind.velocity(hours[:, None], *sites.T)).max(axis=0).min() >= _STORMY_MS:
        state.slack[:] = np.minimum(1 + beyond_km / _SLACK_KM, _MOST_SLACK)
        state.watched[state.slack > FAR_SLACK] = False
