"""The peak sea at a site on the coarse grid, estimated from a storm's track alone.

Each position of a storm would raise some height at the site, which is log-linear in the storm's
strength, size, motion, distance and bearing. The peak is a soft maximum of those heights. It is
fitted anew in each study, and only chooses the storms to run: no estimate is ever reported.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cyclowave.core.arrays import Floats, Integers
from cyclowave.core.constants import DEGREE_KM
from cyclowave.core.geodesy import wrap_longitude
from cyclowave.tracks.track import Track
from cyclowave.waves.screening import ROUGH_FIELDS, making_hours, rough_sea_m

_EVERY_H = 3.0
_LEAST_SHARE = 0.4  # of a storm's highest rough sea; positions with less are left out
_SHARPNESS = 8  # the power of the soft maximum
_CHOP_M = 0.5  # is added to heights, so that the logarithms of low seas do not rule the fit
_FULL_WEIGHT_M = 5.0
_RIDGE, _DIRECTION_RIDGE = 0.03, 0.1
_ITERATIONS, _DAMPING = 12, 0.8


@dataclass(frozen=True, eq=False)
class Positions:
    """Those of some storms that matter at one site, storm after storm.

    Attributes:
        first, storm: Where each storm's begin, and whose each is.
        away_km: From the site.
        terms: Shaped (position, term). Each is of order 1.
        rough: The logarithm of the rough sea.
        courses: Complex, shaped (position, term): the way to the site, times what turns the waves.
    """

    first: Integers
    storm: Integers
    hours: Floats
    away_km: Floats
    terms: Floats
    rough: Floats
    courses: np.ndarray

    @classmethod
    def of(cls, tracks: Sequence[Track], site: Floats) -> "Positions":
        each = [np.array(track.every(_EVERY_H, *ROUGH_FIELDS)) for track in tracks]
        counts = [own.shape[1] for own in each]
        first, storm = np.cumsum([0, *counts[:-1]]), np.repeat(np.arange(len(each)), counts)
        hours, lat, lon, wind, gale, rmw = np.hstack(each)
        east = (site[1] - wrap_longitude(lon, site[1])) * np.cos(np.radians(site[0]))
        to_site = (east + 1j * (site[0] - lat)) * DEGREE_KM
        rough_m = np.maximum(rough_sea_m(abs(to_site), wind, gale), 1e-3)
        at = np.flatnonzero(rough_m >= _LEAST_SHARE * np.maximum.reduceat(rough_m, first)[storm])

        storm, start = storm[at], first[storm[at]]
        before, after = (
            np.maximum(at - 1, start),
            np.minimum(at + 1, start + np.take(counts, storm) - 1),
        )
        span_h = np.maximum(hours[after] - hours[before], 1e-6)
        motion_ms = (to_site[before] - to_site[after]) / span_h / 3.6
        young = np.exp((hours[start] - hours[at]) / 12)
        terms, courses = _terms(to_site[at], motion_ms, wind[at], gale[at], rmw[at], young)
        first = np.searchsorted(storm, np.arange(len(each)))
        return cls(first, storm, hours[at], abs(to_site[at]), terms, np.log(rough_m[at]), courses)

    def peaks(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """Each storm's ln (Hs + chop), and each position's share in it."""
        power = np.exp(_SHARPNESS * (self.rough + self.terms @ coefficients).clip(-8, 8))
        total = np.add.reduceat(power, self.first)
        return np.log(total) / _SHARPNESS, power / total[self.storm]

    def mean(self, values: np.ndarray, shares: Floats) -> np.ndarray:
        """Over each storm's positions, which lie on the first axis."""
        return np.add.reduceat((values.T * shares).T, self.first)

    def course_terms(self, shares: Floats) -> np.ndarray:
        return np.hstack([self.mean(self.courses, shares), self.mean(self.terms, shares)])


def _terms(
    to_site_km: np.ndarray,
    motion_ms: np.ndarray,
    wind_ms: Floats,
    gale_km: Floats,
    rmw_km: Floats,
    young: Floats,
) -> tuple[Floats, np.ndarray]:
    """Vectors are complex numbers, east + i north."""
    away_km = abs(to_site_km) + 1
    way, one = to_site_km / away_km, np.ones(len(away_km))
    relative = motion_ms * way.conj() / 8
    toward, across = np.tanh(relative.real), np.tanh(relative.imag)
    wind, gale, rmw = np.log([wind_ms / 40, gale_km / 250, rmw_km / 40])
    # Four measures of distance, each of which saturates in its own way.
    far, outside = np.log1p((away_km / gale_km) ** 2) / 2, away_km / (away_km + 100)
    remote, eye = np.minimum(away_km / 500, 4), np.exp(-((away_km / (rmw_km + 40)) ** 2))
    pace = np.log((abs(motion_ms) + 2) / 7)
    compass = [part(way**turns) for turns in (1, 2, 3) for part in (np.real, np.imag)]
    terms = [
        *(one, wind, wind**2, gale, rmw, pace, pace**2, young),
        *(far, outside, remote, remote**2, eye, motion_ms.real / 8, motion_ms.imag / 8),
        *(far * each for each in (wind, gale, rmw, toward, across)),
        *(outside * each for each in (toward, across, toward * across, toward**2, *compass)),
        *(remote * each for each in (wind, toward, across, *compass)),
    ]
    return np.transpose(terms), (np.array([one, toward, across, far, outside]) * way).T


def _ridge_fit(
    terms: np.ndarray, values: np.ndarray, weight: Floats, ridge: float
) -> tuple[np.ndarray, Floats]:
    """The coefficients, and the leverage of each row."""
    weighted = terms.conj().T * weight
    solver = np.linalg.solve(weighted @ terms + ridge * np.eye(terms.shape[1]), weighted)
    return solver @ values, np.einsum("st,ts->s", terms, solver).real


class LikelySea(NamedTuple):
    """Of each storm at its peak.

    Attributes:
        making: As `RoughPeak.hours`, shaped (2, storm).
    """

    hs_m: Floats
    dir_deg: Floats
    hours: Floats
    making: Floats


@dataclass(frozen=True, eq=False)
class TrackRegression:
    """For one site.

    Attributes:
        error: The standard error of the square root of Hs + chop, which is alike at all heights.
    """

    coefficients: Floats
    direction_coefficients: np.ndarray
    error: float

    @classmethod
    def fit(cls, storms: Positions, hs_m: Floats, dir_deg: Floats) -> "TrackRegression":
        """By Gauss-Newton steps from the rough formula."""
        seen, coefficients = np.log(hs_m + _CHOP_M), np.zeros(storms.terms.shape[1])
        for _ in range(_ITERATIONS):
            found, shares = storms.peaks(coefficients)
            weight = np.minimum(np.exp(np.maximum(seen, found)) / _FULL_WEIGHT_M, 1) ** 2
            slopes = storms.mean(storms.terms, shares)
            better, leverage = _ridge_fit(
                slopes, seen - found + slopes @ coefficients, weight, _RIDGE
            )
            coefficients = coefficients + _DAMPING * (better - coefficients)
        found, shares = storms.peaks(coefficients)
        left_out = (np.exp(seen / 2) - np.exp(found / 2)) / np.maximum(1 - leverage, 0.05)
        course = np.exp(-1j * np.radians(np.nan_to_num(dir_deg)))
        known = weight * np.isfinite(dir_deg)
        turning, _ = _ridge_fit(storms.course_terms(shares), course, known, _DIRECTION_RIDGE)
        return cls(coefficients, turning, float(np.sqrt(np.mean(left_out**2))))

    def sea(self, storms: Positions, offshore: bool) -> LikelySea:
        found, shares = storms.peaks(self.coefficients)
        course = storms.course_terms(shares) @ self.direction_coefficients
        hs_m = np.maximum(np.exp(found) - _CHOP_M, 0)
        height = shares ** (1 / _SHARPNESS)
        height /= np.maximum.reduceat(height, storms.first)[storms.storm]
        early, late = making_hours(storms.hours, storms.away_km, height, offshore)
        making = np.minimum.reduceat(early, storms.first), np.maximum.reduceat(late, storms.first)
        dir_deg = -np.degrees(np.angle(course)) % 360
        return LikelySea(hs_m, dir_deg, storms.mean(storms.hours, shares), np.array(making))

    def raised_m(self, hs_m: Floats, errors: float) -> Floats:
        """An estimate, with so many standard errors added."""
        return (np.sqrt(hs_m + _CHOP_M) + errors * self.error) ** 2 - _CHOP_M
