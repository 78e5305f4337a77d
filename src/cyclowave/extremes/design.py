"""Design conditions by direction sector and by month, from the storm peaks at one site."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cyclowave.core.arrays import Floats
from cyclowave.core.errors import InputError, require_between
from cyclowave.core.geodesy import COMPASS
from cyclowave.core.suggestions import require_one_of
from cyclowave.extremes.analysis import enclosing, fitted_levels, interval_limits
from cyclowave.extremes.estimator import choose_estimator
from cyclowave.extremes.least_squares import FEWEST_VALUES
from cyclowave.extremes.periods import RETURN_PERIODS_YR, annual_probability, checked_periods
from cyclowave.extremes.sample import Sample

DURATION_FRACTION = 0.8
_PEAK_OVER_ZERO_CROSSING = 1.286  # Tp/Tz of a JONSWAP spectrum with gamma 3.3
_STORMS_WANTED = 15
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_COLUMNS = ("year", "month", "hs_m", "tp_s", "dir_deg", "duration_h")


def most_probable_maximum(
    hs_m: float, tp_s: float, duration_h: float, duration_fraction: float = DURATION_FRACTION
) -> float:
    """The height exceeded once, on average, by the Rayleigh waves of a whole storm.

    Hs follows a parabola in time that stays above `duration_fraction` of its peak for
    `duration_h`. For a steady sea of N waves (a fraction of 1) this is Hs sqrt(ln N / 2).
    """
    waves = duration_h * 3600 * _PEAK_OVER_ZERO_CROSSING / tp_s
    if not waves > 1:
        return np.nan
    # Half the storm, in units of half the duration, out to where Hs has halved.
    reach = 1 if duration_fraction == 1 else np.sqrt(0.5 / (1 - duration_fraction))
    time = (np.arange(100) + 0.5) / 100 * reach
    relative_hs = 1 - (1 - duration_fraction) * time**2
    heights = np.linspace(3.5, 0, 141)
    exceeding = waves * reach * np.exp(-2 * (heights[:, None] / relative_hs) ** 2).mean(axis=1)
    return hs_m * float(np.interp(0, np.log(exceeding), heights))


def _typical(storms: pd.DataFrame, values: pd.Series, hs_m: float) -> float:
    """The median of `values` over the storms nearest in height: a fifth of them, from 5 to 30."""
    known = values.notna().to_numpy()
    if not known.any() or np.isnan(hs_m):
        return np.nan
    nearest = np.argsort(np.abs(storms.hs_m.to_numpy()[known] - hs_m), kind="stable")
    return float(np.median(values.to_numpy()[known][nearest[: np.clip(known.sum() // 5, 5, 30)]]))


def _period(storms: pd.DataFrame, everything: pd.DataFrame, hs_m: float) -> float:
    """Tp at the steepness of the storms nearest in height.

    A trace of far swell is no guide to a real sea, so the result is held to the site's longest
    period, stretched only for a height beyond its highest.
    """
    guides = storms[storms.hs_m >= min(hs_m, storms.hs_m.max()) / 2]
    period = _typical(guides, guides.tp_s / np.sqrt(guides.hs_m), hs_m) * np.sqrt(hs_m)
    longest = everything.tp_s.max() * np.sqrt(np.maximum(hs_m / everything.hs_m.max(), 1))
    return float(np.minimum(period, longest))


def sector_of(dir_deg: ArrayLike, sectors: int) -> Floats:
    """The number of each direction's sector, clockwise from the one about north."""
    return np.floor(np.divide(dir_deg, 360 / sectors) + 0.5) % sectors


def storm_groups(peaks: pd.DataFrame, by: str, sectors: int) -> Iterator[tuple[str, pd.DataFrame]]:
    """The name and the storms of each "direction" sector, or of each "month"."""
    if by == "month":
        yield from ((name, peaks[peaks.month == month]) for month, name in enumerate(_MONTHS, 1))
        return
    width, sector = 360 / sectors, sector_of(peaks.dir_deg, sectors)
    for index in range(sectors):
        name = COMPASS[index * 16 // sectors] if 16 % sectors == 0 else f"{index * width:g}"
        yield name, peaks[sector == index]


def _groups(peaks: pd.DataFrame, sectors: int) -> Iterator[tuple[str, str, pd.DataFrame]]:
    yield "all", "all", peaks
    for by, column in ("direction", "dir_deg"), ("month", "month"):
        if peaks[column].notna().any():
            yield from ((by, *group) for group in storm_groups(peaks, by, sectors))


def _group_threshold(heights: Floats, threshold: float) -> float:
    """The threshold, lowered if need be to leave a sparse group enough storms."""
    ranked = -np.sort(-heights)
    if ranked.size <= _STORMS_WANTED:
        return min(threshold, np.nextafter(ranked.min(initial=np.inf), 0))
    return min(threshold, ranked[_STORMS_WANTED])


def _heights(
    sample: Sample, chance: Floats, largest: int | None, confidence: float, seed: int
) -> tuple[Floats, list[str]]:
    """Estimate, low and high, shaped (3, periods), and a note for each period."""
    frequency = sample.frequency(chance)
    rare = frequency >= sample.rate
    heights = np.full((3, chance.size), np.nan)
    if sample.ranked.size < FEWEST_VALUES or np.ptp(sample.ranked[:largest]) == 0:
        note = "too few storms" if sample.ranked.size < FEWEST_VALUES else "all storms equal"
        return heights, [note if sample.ranked.size else "no storms"] * chance.size
    estimator = choose_estimator(sample, largest=largest)
    fit = estimator.fit(sample.ranked)
    heights[0] = fitted_levels(sample, fit, frequency)
    limits = interval_limits(
        sample, fit, estimator, frequency, interval="fiducial", confidence=confidence, seed=seed
    )
    heights[1:] = enclosing(heights[0], limits)
    rare |= heights[0] <= sample.floor
    heights[:, rare] = np.nan
    return heights, ["storms rarer than this" if flag else "" for flag in rare]


def _checked_peaks(peaks: pd.DataFrame, years: float, kind: str) -> pd.DataFrame:
    for name in ("hs_m", "year") if kind == "annual" else ("hs_m",):
        if name not in peaks or peaks[name].isna().any():
            raise InputError(f"Every storm peak needs a value in the column {name!r}.")
    table = peaks.reindex(columns=_COLUMNS).astype(float)
    if not (np.isfinite(table.hs_m) & (table.hs_m >= 0)).all():
        raise InputError("Storm peaks (hs_m) must be finite and not negative.")
    if not table.month.dropna().isin(range(1, 13)).all():
        raise InputError("The month of a storm peak must be a whole number from 1 to 12.")
    if not 0 < years < np.inf or (kind == "annual" and table.year.nunique() > years):
        raise InputError(f"These storm peaks cannot come from a record of {years:g} years.")
    positive = ["tp_s", "duration_h"]
    table[positive] = table[positive].where(table[positive] > 0)
    return table[table.hs_m > 0]


def design_table(
    peaks: pd.DataFrame,
    years: float,
    *,
    kind: str = "annual",
    threshold: float | None = None,
    largest: int | None = None,
    return_periods_yr: ArrayLike = RETURN_PERIODS_YR,
    recurrence: bool = False,
    sectors: int = 8,
    duration_fraction: float = DURATION_FRACTION,
    confidence: float = 0.9,
    seed: int = 0,
) -> pd.DataFrame:
    """Design wave conditions from storm peaks: omnidirectional, by direction sector and by month.

    Each group is fitted by least squares, as in `fit_extremes`. None exceeds the all-storm level.

    Args:
        peaks: A row for each storm, with `year`, `hs_m`, and optionally `month`, `tp_s`, `dir_deg`
            (coming from) and `duration_h`.
        years: Record length in years, with any that had no storm.
        kind: "annual" fits the annual maxima of each group; "peaks" fits all its peaks, which suits
            a short record.
        threshold: Fit only storms above this height, in m. A group with under 15 reaches lower.
        largest: Fit only this number of the largest values, at their ranks among all.
        return_periods_yr: Return periods, in years.
        recurrence: Define the return period as the mean recurrence interval, not as 1 / annual
            exceedance probability.
        sectors: Number of direction sectors, 2 to 36.
        duration_fraction: `duration_h` is the time above this fraction of the storm's peak.
        confidence: Confidence level of the interval, 0.5 to 0.99.
        seed: Random seed. The same seed gives the same results.

    Returns:
        A table with a row for each group and `return_period_yr`.

        - `by` ("all", "direction" or "month"), `group` (such as "NE" or "Aug") and `storms`.
        - `hs_m`, `hs_low_m`, `hs_high_m`: significant wave height and its confidence interval.
        - `tp_s`, `duration_h`: from the storms nearest in height, the period at their steepness.
        - `hmax_m`: most probable maximum wave height (Rayleigh; not limited by depth).
        - `note`: why `hs_m` is NaN or was capped.
    """
    require_one_of("kind of sample", kind, ("annual", "peaks"))
    require_between("sectors", sectors, 2, 36)
    require_between("duration_fraction", duration_fraction, 0.1, 1)
    periods = checked_periods(return_periods_yr, recurrence=recurrence)
    chance = annual_probability(periods, recurrence=recurrence)
    table = _checked_peaks(peaks, years, kind)
    rows = []
    ceiling = np.full((3, periods.size), np.nan)
    for by, group, storms in _groups(table, sectors):
        floor = threshold
        if threshold and by != "all":
            floor = _group_threshold(storms.hs_m.to_numpy(), threshold)
        storms = storms[storms.hs_m > (floor or 0)]
        values = storms.groupby("year").hs_m.max() if kind == "annual" else storms.hs_m
        sample = Sample(-np.sort(-values.to_numpy()), years, kind == "annual", floor)
        heights, notes = _heights(sample, chance, largest, confidence, seed)
        if by == "all":
            ceiling = heights
        capped = heights > ceiling
        heights = np.where(capped, ceiling, heights)
        for index, (hs, low, high) in enumerate(heights.T):
            tp = _period(storms, table, hs)
            duration = _typical(storms, storms.duration_h, hs)
            rows.append(
                {
                    "by": by,
                    "group": group,
                    "storms": len(storms),
                    "return_period_yr": periods[index],
                    "hs_m": hs,
                    "hs_low_m": low,
                    "hs_high_m": high,
                    "tp_s": tp,
                    "hmax_m": most_probable_maximum(hs, tp, duration, duration_fraction),
                    "duration_h": duration,
                    "note": "capped at the level of all storms"
                    if capped[0, index]
                    else notes[index],
                }
            )
    return pd.DataFrame(rows)
