"""The two halves of a step. Threads that call one together share its work."""

from cyclowave.waves.spectral.bins import Bins
from cyclowave.waves.spectral.entry import Entry
from cyclowave.waves.spectral.integration import integrate_tile, total_variance
from cyclowave.waves.spectral.lanes import (
    Lanes,
    Packed,
    anywhere,
    at_least,
    kernel,
    load,
    load_pair,
    splat,
    store,
    sum_of,
    take_turn,
    two_of,
    where,
)
from cyclowave.waves.spectral.physics import Constants
from cyclowave.waves.spectral.propagation import propagate_band
from cyclowave.waves.spectral.sectors import pairs
from cyclowave.waves.spectral.state import ENERGY, VARIANCE, Scratch, State
from cyclowave.waves.spectral.tiles import Tiles
from cyclowave.waves.spectral.waiting import steps_due

# Threads on neighbouring tiles write to the same cache lines of `held`, so turns are long.
_TURNS, _LEAST_TILES_A_TURN = 40, 8


@kernel
def _peak_period(work: Scratch, bins: Bins) -> Lanes:
    """As `seastate.spectra.peak_period`."""
    f, last = bins.frequency, len(bins.frequency) - 1
    top, peak = load(work.band, (0, ENERGY)), splat(f[0])
    for band in range(1, last):
        own = load(work.band, (band, ENERGY))
        if anywhere(own > top):
            rise = (own - load(work.band, (band - 1, ENERGY))) / (f[band] - f[band - 1])
            fall = (load(work.band, (band + 1, ENERGY)) - own) / (f[band + 1] - f[band])
            reach = (f[band + 1] - f[band - 1]) * rise / at_least(rise - fall, 1e-12)
            peak = where(own > top, 0.5 * (f[band - 1] + f[band] + reach), peak)
            top = at_least(own, top)
    return 1.0 / where(load(work.band, (last, ENERGY)) > top, f[last], peak)


@kernel
def _record(state: State, work: Scratch, bins: Bins, tile: int, wanted: bool) -> None:
    """Keep each cell's highest sea so far, and the present one if it is wanted."""
    variance = total_variance(work, bins)
    higher = variance > load(state.peak, (tile, VARIANCE))
    if not (wanted or anywhere(higher)):
        return
    east, north = splat(0.0), splat(0.0)
    for band in range(len(bins.frequency)):
        for d in pairs(state.held[band, tile]):
            part = load_pair(state.density, (band, tile, d)) * bins.weight[band]
            east += sum_of(part * two_of(bins.cos, d))
            north += sum_of(part * two_of(bins.sin, d))
    for row, value in enumerate((variance, _peak_period(work, bins), east, north)):
        store(state.now, (tile, row), value)
        store(state.peak, (tile, row), where(higher, value, load(state.peak, (tile, row))))


@Entry
def propagate(work: Scratch, state: State, tiles: Tiles, bins: Bins, dt: float, step: int) -> None:
    band = take_turn(state.turn)
    while band < len(bins.frequency):
        propagate_band(state, work, tiles, bins, band, dt, step)
        band = take_turn(state.turn)


@Entry
def integrate(
    work: Scratch,
    state: State,
    tiles: Tiles,
    bins: Bins,
    physics: Constants,
    wind: Packed,
    ceiling_m: float,
    dt: float,
    step: int,
    wanted: bool,
    finish: bool,
) -> bool:
    count = len(tiles.neighbour)
    length = max(count // _TURNS, _LEAST_TILES_A_TURN)
    first = take_turn(state.turn) * length
    while first < count:
        end = min(first + length, count)
        for tile in range(first, end):
            state.due[tile] = steps_due(state, tiles, wind, tile, dt, step, wanted or finish)
        for tile in range(first, end):
            steps = state.due[tile]
            if steps > 0:
                work.coming[0] = tile + 1
                while work.coming[0] < end and not state.due[work.coming[0]]:
                    work.coming[0] += 1
                east = load(state.impulse, (tile, 0)) / steps
                north = load(state.impulse, (tile, 1)) / steps
                store(state.impulse, (tile, 0), 0.0)
                store(state.impulse, (tile, 1), 0.0)
                span = steps * dt
                if integrate_tile(
                    state, work, tiles, bins, physics, east, north, tile, span, ceiling_m
                ):
                    _record(state, work, bins, tile, wanted)
                else:
                    store(state.now, (tile, VARIANCE), 0.0)
        first = take_turn(state.turn) * length
    return anywhere(load(state.unsound, 0) > 0.0)
