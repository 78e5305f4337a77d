"""The sea at a site in storms that were run only on the coarse grid, from like ones run on both."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from cyclowave.extremes.storm_table import RATIOS

_LEAST_M = 0.3
_OPEN_TURN_DEG = 30.0  # a sea that turns more on its way in is steered by the coast
# Where most seas turn less than this, one storm's turn is chance, and a median is better.
_STRAIGHT_DEG, _MEDIAN_OF = 10.0, 9


def with_estimates(peaks: pd.DataFrame) -> pd.DataFrame:
    """One site's `PEAK_COLUMNS`, with a sea for each storm that is marked as `estimated`."""
    estimated = peaks.hs_m.isna() & peaks.estimate_m.notna()
    peaks = peaks.assign(hs_m=peaks.hs_m.fillna(peaks.estimate_m), estimated=estimated)
    return _filled(peaks, estimated)


def with_analogues(peaks: pd.DataFrame) -> pd.DataFrame:
    """A table from `with_estimates`, with Hs, Tp and direction filled in wherever they can be.

    Each such storm changes from the coarse grid to the site as did those nearest to it in height
    and direction, and stays below its year's highest.
    """
    return _filled(peaks, peaks.hs_m.isna())


def _filled(peaks: pd.DataFrame, lacking: pd.Series) -> pd.DataFrame:
    usable = (peaks.coarse_m > _LEAST_M) & peaks.coarse_dir_deg.notna()
    known, wanted = peaks[usable & (peaks.hs_m > 0) & ~peaks.estimated], peaks[usable & lacking]
    if known.empty or wanted.empty:
        return peaks

    def traits(rows: pd.DataFrame) -> np.ndarray:
        angle = np.radians(rows.coarse_dir_deg)
        return np.column_stack([0.5 * np.log(rows.coarse_m), np.cos(angle), np.sin(angle)])

    turns = ((known.dir_deg - known.coarse_dir_deg + 180) % 360 - 180).to_numpy()
    count = min(_MEDIAN_OF, len(known)) if np.median(np.abs(turns)) < _STRAIGHT_DEG else 1
    near = KDTree(traits(known)).query(traits(wanted), range(1, count + 1))[1]
    like, turn = known.iloc[near[:, 0]].set_axis(wanted.index), np.median(turns[near], axis=1)
    gain = np.median((known.hs_m / known.coarse_m).to_numpy()[near], axis=1)
    highest = wanted.year.map(peaks.groupby("year").hs_m.max()).fillna(0)
    found = {
        "hs_m": np.minimum(wanted.coarse_m * gain, highest),
        "tp_s": wanted.coarse_tp_s * like.tp_s / like.coarse_tp_s,
        "dir_deg": like.dir_deg.mask(np.abs(turn) < _OPEN_TURN_DEG, wanted.coarse_dir_deg + turn)
        % 360,
    }
    # The coarse grid's peaks last too long, and so hold too many high waves.
    filled = peaks.fillna(pd.DataFrame(found))
    filled.update(like[list(RATIOS)])
    return filled
