"""Heights, periods and directions of wave spectra, and the JONSWAP shape."""

import numpy as np
from numpy.typing import ArrayLike

from cyclowave.core.arrays import Floats

STORM_SPREAD_DEG = 28.0


def band_widths(frequency_hz: Floats) -> Floats:
    """The width of each band, with edges at the geometric means of neighbours."""
    return frequency_hz * np.sinh(np.gradient(np.log(frequency_hz)))


def variance_weights(frequency_hz: Floats) -> Floats:
    """Band widths, the last one widened to hold an f^-5 tail."""
    weights = band_widths(frequency_hz)
    last = frequency_hz[-1]
    weights[-1] += last**5 / (4 * (last + weights[-1] / 2) ** 4)
    return weights


def peak_period(frequency_hz: Floats, density: Floats) -> Floats:
    """The period at the top of a parabola through the highest band and its neighbours."""
    top = density.argmax(axis=-1)
    middle = np.minimum(np.maximum(top, 1), len(frequency_hz) - 2)
    flat = middle + np.arange(0, density.size, len(frequency_hz)).reshape(top.shape)
    f, e = (
        [of.take(at + n) for n in (-1, 0, 1)]
        for of, at in ((frequency_hz, middle), (density, flat))
    )
    rise, fall = (e[1] - e[0]) / (f[1] - f[0]), (e[2] - e[1]) / (f[2] - f[1])
    vertex = (f[0] + f[1] + (f[2] - f[0]) * rise / np.maximum(rise - fall, 1e-30)) / 2
    return 1 / np.where(top == middle, vertex, frequency_hz[top])


def summarise(
    frequency_hz: Floats, direction_deg: Floats, density: Floats
) -> tuple[Floats, Floats, Floats]:
    """Hs, Tp and mean direction of densities per Hz and degree, shaped (..., f, direction)."""
    weights, width = variance_weights(frequency_hz), 360 / len(direction_deg)
    by_direction, angle = weights @ density * width, np.radians(direction_deg)
    direction = np.arctan2(by_direction @ np.sin(angle), by_direction @ np.cos(angle))
    return (
        4 * np.sqrt(by_direction.sum(axis=-1)),
        peak_period(frequency_hz, density.sum(axis=-1)),
        np.degrees(direction) % 360,
    )


def jonswap(frequency_hz: Floats, hs_m: ArrayLike, tp_s: ArrayLike, gamma: ArrayLike) -> Floats:
    """A JONSWAP spectrum in m2/Hz with exactly this Hs, shaped (..., frequency)."""
    ratio = np.multiply.outer(tp_s, frequency_hz)
    bump = np.exp(-np.minimum(0.5 * np.maximum((1 - ratio) / 0.07, (ratio - 1) / 0.09) ** 2, 40))
    log_shape = np.log(gamma)[..., None] * bump - 1.25 / (ratio**2) ** 2 - 5 * np.log(ratio)
    shape = np.exp(np.maximum(log_shape, -60))
    return shape * (np.square(hs_m) / 16 / (shape @ variance_weights(frequency_hz)))[..., None]


def spreading(direction_deg: Floats, mean_deg: ArrayLike, spread_deg: ArrayLike) -> Floats:
    """A cos^2s(angle / 2) law per degree on even bins, shaped (..., direction).

    `spread_deg` is Kuik's one-sided spread, which SWAN calls DSPR.
    """
    power = 2 / np.radians(spread_deg) ** 2 - 1
    along = (1 + np.cos(np.radians(np.subtract.outer(mean_deg, direction_deg)))) / 2
    shape = (along / along.max(axis=-1, keepdims=True)) ** np.asarray(power)[..., None]
    return shape * (len(direction_deg) / 360 / shape.sum(axis=-1, keepdims=True))


def directional_jonswap(
    frequency_hz: Floats,
    direction_deg: Floats,
    hs_m: ArrayLike,
    tp_s: ArrayLike,
    dir_deg: ArrayLike,
    spread_deg: ArrayLike = STORM_SPREAD_DEG,
    gamma: ArrayLike = 3.3,
) -> Floats:
    """Densities in m2/Hz/degree, shaped (..., frequency, direction)."""
    by_direction = spreading(direction_deg, dir_deg, spread_deg)
    return jonswap(frequency_hz, hs_m, tp_s, gamma)[..., None] * by_direction[..., None, :]
