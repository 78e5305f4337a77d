"""Which tiles take their source terms in a step, and which save them up."""

import math

from cyclowave.waves.spectral.lanes import (
    Lanes,
    Packed,
    absolute,
    at_least,
    kernel,
    largest,
    load,
    store,
)
from cyclowave.waves.spectral.state import State
from cyclowave.waves.spectral.tiles import WET, Tiles

LONGEST_STRIDE = 8
LONGEST_WAIT_S = 7200.0
_LIGHT_WIND_MS = 8.5
WAITING_WIND_RUN_M = 110_000.0
# The source terms that a tile puts off may move Hs by the larger of these.
WAITING_SHARE, WAITING_M = 0.008, 0.04
RIPPLES_M, _RIPPLES_WAIT_S = 0.5, 3600.0  # so small a wind sea overshoots in a longer step
# Slack at most doubles the limits that the wind sets. With more than this, even surf may wait.
FAR_SLACK = 2.0
_SLACK_BELOW_MS, _NO_SLACK_MS = 12.0, 20.0


@kernel
def slack_under(state: State, tile: int, east: Lanes, north: Lanes) -> float:
    """A tile's slack. A gale leaves it none, since its waves will matter wherever they are."""
    if state.slack[tile] == 1:
        return 1.0
    speed = math.sqrt(largest(east * east + north * north))
    share = (_NO_SLACK_MS - speed) / (_NO_SLACK_MS - _SLACK_BELOW_MS)
    return state.slack[tile] ** min(max(share, 0.0), 1.0)


@kernel
def patience_s(
    before_m: Lanes,
    after_m: Lanes,
    dt: float,
    longest_step_s: float,
    ripples: bool,
    surf: bool,
    slack: float,
) -> float:
    """How long a tile can wait, from what its last source step did to Hs.

    It may wait half of the longest step that its growth allows.
    """
    if surf and slack <= FAR_SLACK:
        return 0.0
    moved = absolute(after_m - before_m) / at_least(after_m * WAITING_SHARE, WAITING_M)
    patience = min(slack * dt / (largest(moved) + 1e-9), min(slack, FAR_SLACK) * longest_step_s / 2)
    return min(patience, slack * _RIPPLES_WAIT_S) if ripples else patience


@kernel
def steps_due(
    state: State, tiles: Tiles, wind: Packed, tile: int, dt: float, step: int, finish: bool
) -> int:
    """How many steps of source terms a tile takes now, as one. Quiet tiles save theirs up.

    They wait 2, 4 or 8 steps by the common count, so that neighbours act together. Their waves
    travel meanwhile. `finish` ends every wait.
    """
    if step > state.last_step[tile]:
        for band in range(len(state.held) if step > state.last_move[tile] else 0):
            state.held[band, tile] = 0
        return 0
    wet = load(tiles.cell, (tile, WET))
    east, north = load(wind, (0, tile)) * wet, load(wind, (1, tile)) * wet
    store(state.impulse, (tile, 0), load(state.impulse, (tile, 0)) + east)
    store(state.impulse, (tile, 1), load(state.impulse, (tile, 1)) + north)
    speed = math.sqrt(largest(east * east + north * north))
    longest = LONGEST_WAIT_S
    if speed > _LIGHT_WIND_MS:
        slack = min(slack_under(state, tile, east, north), FAR_SLACK)
        longest = slack * min(longest / 2, WAITING_WIND_RUN_M / speed)
    longest = min(longest, state.patience_s[tile])
    stride = 1
    while stride < LONGEST_STRIDE and 2 * stride * dt <= longest and not state.watched[tile]:
        stride *= 2
    steps = state.waited[tile] + 1
    due = finish or step & (stride - 1) == 0
    state.waited[tile] = 0 if due else steps
    return steps if due else 0
