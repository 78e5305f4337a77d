"""Storms that were run only on the coarse grid take their change from like ones."""

import numpy as np
import pandas as pd
import pytest

from cyclowave.waves.analogues import with_analogues, with_estimates
from cyclowave.waves.peaks import PEAK_COLUMNS


def filled(turns, gains):
    """The last storm lacks a full run, and is most like the first."""
    coarse_m, coarse_deg = np.append(5 + 0.1 * np.arange(len(turns)), 4.9), 280.0
    peaks = pd.DataFrame(np.nan, range(len(coarse_m)), PEAK_COLUMNS).assign(
        year=1,
        coarse_m=coarse_m,
        coarse_dir_deg=coarse_deg,
        hs_m=coarse_m * [*gains, np.nan],
        dir_deg=np.add(coarse_deg, [*turns, np.nan]),
    )
    return with_analogues(with_estimates(peaks)).iloc[-1]


def test_in_the_open_one_odd_storm_does_not_turn_its_neighbours_into_another_sector():
    storm = filled([27, *[2] * 11], [1.3, *[1.05] * 11])
    assert (storm.dir_deg, storm.hs_m) == pytest.approx((282, 4.9 * 1.05))


def test_in_shelter_a_storm_is_steered_and_lowered_as_the_nearest_was():
    storm = filled([-60, *[-35] * 11], [0.4, *[0.7] * 11])
    assert (storm.dir_deg, storm.hs_m) == pytest.approx((220, 4.9 * 0.4))
