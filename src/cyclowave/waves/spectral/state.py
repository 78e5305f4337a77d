"""The arrays that change as the solver runs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclowave.core.arrays import Floats, Integers
from cyclowave.waves.spectral.bins import Bins
from cyclowave.waves.spectral.lanes import Packed, packed

# Densities in m2/Hz/rad. The floor keeps cubes clear of denormals, which are slow.
FLOOR = 1e-7

VARIANCE, PERIOD, EASTWARD, NORTHWARD = range(4)
ENERGY, CREST, ROOT_SATURATION, STRESS, SHARE, CHARGED, EXPOSURE, SURVIVAL = range(8)
UPPER, LOWER, FIRST, SECOND = range(4)


class State(NamedTuple):
    """The sea, shared by all threads."""

    density: Packed  # (band, tile, direction)
    held: NDArray[np.int64]  # (band, tile): the set of directions with energy worth the work
    peak: Packed  # (tile, [variance, Tp, east, north]) when the variance was highest
    now: Packed  # the same after the tile's last source step, on request
    impulse: Packed  # (tile, [east, north]): wind summed over the steps that a tile has waited
    waited: Integers  # (tile)
    due: Integers  # (tile): how many steps of source terms it takes in this one
    free: Packed  # (tile): 1, or 0 in cells that keep a given sea while their waves travel on
    recent_wind: Packed  # (tile): the wind that waves feel, or have felt in the last hours
    patience_s: Floats  # (tile): how long its sea can go without a source step
    slack: Floats  # (tile): how many times the usual change in Hs its waiting may put off
    last_step: Floats  # (tile): after which it needs no source terms
    last_move: Floats  # (tile): after which its waves are of no use at all
    watched: NDArray[np.bool_]  # (tile): whether it must have every step
    turn: NDArray[np.int64]  # how many pieces of a step the threads have taken
    unsound: Packed  # in the lanes of a sea that is not physical, 1 + its tile


class Scratch(NamedTuple):
    """One thread's workspace."""

    band: Packed  # (band, [ENERGY to SURVIVAL]): measures of each band of the tile in hand
    alignment: Packed  # (direction): cosine of the angle to the wind
    seed: Packed  # (direction): linear growth
    last_count: Integers  # the length of the arc that `arc` last held
    coming: Integers  # the tile that is next, to be fetched from memory meanwhile
    centres: NDArray[np.int64]  # (centre): the set of directions whose quadruplets are worked out
    paid: NDArray[np.int64]  # (band): the set of directions with a pending transfer
    pending: Packed  # (ring row, direction): four-wave transfer
    stiffness: Packed  # (ring row, direction): how fast it reacts to the bin's own density
    arc: Packed  # (4, direction with margins): rows of the quadruplets about one band
    carried: Packed  # (column of tiles + 2, 2, direction): what a tile hands on; the last is empty
    held: NDArray[np.int64]  # (tile): the directions that it held when a sweep began
    passed: NDArray[np.int64]  # (tile): those in which it has handed something on


def make_state(bins: Bins, tiles: int) -> State:
    bands, free = len(bins.frequency), packed(tiles)
    free[:] = 1
    return State(
        density=packed(bands, tiles + 1, len(bins.cos)),
        held=np.zeros((bands, tiles + 1), dtype=np.int64),
        peak=packed(tiles, 4),
        now=packed(tiles, 4),
        impulse=packed(tiles, 2),
        waited=np.zeros(tiles, dtype=np.intp),
        due=np.zeros(tiles, dtype=np.intp),
        free=free,
        recent_wind=packed(tiles + 1),
        patience_s=np.zeros(tiles),
        slack=np.ones(tiles),
        last_step=np.full(tiles, np.inf),
        last_move=np.full(tiles, np.inf),
        watched=np.zeros(tiles, dtype=bool),
        turn=np.zeros(1, dtype=np.int64),
        unsound=packed(1),
    )


def make_scratch(bins: Bins, tiles: int, columns: int) -> Scratch:
    bands, directions = len(bins.frequency), len(bins.cos)
    return Scratch(
        band=packed(bands, 8),
        alignment=packed(directions),
        seed=packed(directions),
        last_count=np.zeros(1, dtype=np.intp),
        coming=np.zeros(1, dtype=np.intp),
        centres=np.zeros(len(bins.coupling), dtype=np.int64),
        paid=np.zeros(bands, dtype=np.int64),
        pending=packed(bins.ring_size, directions),
        stiffness=packed(bins.ring_size, directions),
        arc=packed(4, directions + 4 * bins.margin + 2),
        carried=packed(columns + 2, 2, directions),
        held=np.zeros(tiles + 1, dtype=np.int64),
        passed=np.zeros(tiles + 1, dtype=np.int64),
    )
