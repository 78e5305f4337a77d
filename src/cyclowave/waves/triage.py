"""Which storms need even the coarse grid: those that their tracks put high in some group.

The groups are a storm's year, its month and its sector. A storm that is low in all three is run
with a chance p and counts as 1 / p storms, so a wrong guess adds noise to a rate, but no bias.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cyclowave.core.arrays import Booleans, Floats
from cyclowave.extremes.design import sector_of
from cyclowave.extremes.design_basis import SECTORS
from cyclowave.tracks.track import Track, month_of
from cyclowave.waves.screening import Hours
from cyclowave.waves.shortcut import LEAST_HS_M
from cyclowave.waves.track_regression import Positions, TrackRegression

MOST_SITES = 12  # with more, nearly every storm is high at one of them
_LEAST_STORMS = 300
# All are run that could reach a height which is passed so seldom, in storms a year.
_SURE_RATE, _SURE_GROUP_RATE = 1.0, 0.15
_LEAST_CHANCE = 0.1  # or one storm could pass for a whole season's
_LOW_SEA_M = 3.0  # lower seas are sampled, however rare in their group
_MARGIN = 2.0  # in standard errors
_TURN_DEG = 20.0  # nine in ten directions are nearer than this


class CoarseRuns(NamedTuple):
    """The storms of some years that were run on the coarse grid. Seas are shaped (storm, site)."""

    tracks: Sequence[Track]
    rate: Floats  # how many a year each stands for
    hs_m: Floats
    dir_deg: Floats
    month: Floats


class Verdict(NamedTuple):
    """On one storm.

    Attributes:
        most_m: What its coarse Hs will seldom pass, at each site.
        chance: Of a coarse run, if it cannot be its year's highest.
        hours: Those that hold the making of its seas.
    """

    most_m: Floats
    chance: float
    hours: Hours


@dataclass(frozen=True, eq=False)
class _Site:
    """Its storms so far are kept from the highest down."""

    place: Floats
    offshore: bool
    regression: TrackRegression
    hs_m: Floats
    rate: Floats
    sector: Floats
    month: Floats

    @classmethod
    def fit(cls, runs: CoarseRuns, site: int, place: Floats, offshore: bool) -> "_Site":
        hs_m, dir_deg, month = runs.hs_m[:, site], runs.dir_deg[:, site], runs.month[:, site]
        regression = TrackRegression.fit(Positions.of(runs.tracks, place), hs_m, dir_deg)
        order = np.argsort(-hs_m, kind="stable")
        columns = hs_m, runs.rate, sector_of(dir_deg, SECTORS), month
        return cls(place, offshore, regression, *(column[order] for column in columns))

    def judge(self, tracks: Sequence[Track]) -> Floats:
        """A column for each storm: its bound, its chance, and its first and last hour."""
        sea = self.regression.sea(Positions.of(tracks, self.place), self.offshore)
        high_m = self.regression.raised_m(sea.hs_m, _MARGIN)
        passing = (self.hs_m > high_m[:, None]) * self.rate
        sides = (sector_of(sea.dir_deg + turn, SECTORS) for turn in (-_TURN_DEG, _TURN_DEG))
        groups = [(self.month, month_of(sea.hours)), *((self.sector, side) for side in sides)]
        rarest = np.min([(passing * (seen == own[:, None])).sum(axis=1) for seen, own in groups], 0)
        chance = np.minimum(_SURE_GROUP_RATE / (rarest + 1e-9), 1)
        chance = np.maximum(chance * np.minimum(high_m / _LOW_SEA_M, 1) ** 2, _LEAST_CHANCE)
        chance = np.where(passing.sum(axis=1) < _SURE_RATE, 1, chance) * (high_m > LEAST_HS_M)
        return np.array([high_m, chance, *sea.making])


@dataclass(frozen=True, eq=False)
class Triage:
    """What the first years of a study tell of the later storms, from their tracks alone."""

    sites: tuple[_Site, ...]

    @classmethod
    def fit(cls, runs: CoarseRuns, places: Floats, offshore: Booleans) -> "Triage | None":
        """None if the storms are too few to learn from."""
        if len(runs.tracks) < _LEAST_STORMS:
            return None
        sites = (_Site.fit(runs, n, place, offshore[n]) for n, place in enumerate(places))
        return cls(tuple(sites))

    def judge(self, tracks: Sequence[Track]) -> list[Verdict]:
        found = np.transpose([site.judge(tracks) for site in self.sites])
        return [
            Verdict(most_m, chance.max(), (max(start.min(), track.hours[0]), end.max()))
            for track, (most_m, chance, start, end) in zip(tracks, found, strict=True)
        ]
