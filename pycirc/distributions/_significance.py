"""Which modes of an estimate the data vouch for.

A von Mises kernel adds no mode to a density. So a peak that stands clear of the noise, on both
sides and at any smoothing, is a peak of the true density, however the estimate was made.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, stdtr

from .._math import TAU, Floats, bessel, confidence_level, harmonics
from ..angles import Sample, dependence_of, effective_sample

_SMOOTHEST, _SHARPEST = 1.0, 1e5
# Noise that crosses a level N times has about this many chances, times N³, to make a peak at
# one of the smoothings. It is set so that uniform data show a peak as often as `level` allows.
_CHANCES = 3.0


def significant_modes(sample: Sample | None, theta: Floats, level: float) -> NDArray[np.bool_]:
    """Whether each of these modes, given tallest first, is real."""
    if sample is None:
        raise ValueError("level= needs data, and a model has none; all its modes are real")
    error = 1 - confidence_level(level)
    dependence_of(sample).check_size("the significance of a mode")
    real = np.zeros(theta.size, dtype=bool)
    for nu in _concentrations(sample, theta):
        for start, length in _clear_peaks(sample, nu, error):
            inside = np.flatnonzero((theta - start) % TAU <= length)
            # One peak vouches for one mode, though it shows at many smoothings.
            if inside.size and not real[inside].any():
                real[inside[0]] = True
    return real


def _concentrations(sample: Sample, theta: Floats) -> Floats:
    """Doubling steps, from one that parts the nearest two modes down to a smooth one."""
    if not theta.size:
        return np.empty(0)
    nearest = np.diff(np.sort(theta), append=theta.min() + TAU).min()
    nu = _SMOOTHEST * 2 ** np.arange(np.log2(np.clip(64 / nearest**2, 256, _SHARPEST)) // 1, -1, -1)
    # In a large sample, even a ripple that no eye would see is significant.
    return np.unique(np.minimum(nu, effective_sample(sample, None).sharpest / 2))[::-1]


def _clear_peaks(sample: Sample, nu: float, error: float) -> list[tuple[float, float]]:
    """The start and length of the arc that each significant peak has to itself."""
    cells = harmonics.power_of_two(2 * bessel.order(2 * nu) + 2)
    kernel = bessel.ratios(nu, cells // 2 - 1)
    moments = sample.moments(kernel.size)
    curve = harmonics.on_grid(kernel * moments, cells)
    tops = np.flatnonzero((curve > np.roll(curve, 1)) & (curve >= np.roll(curve, -1)))
    tops = tops[curve[tops] > 1e-9]
    if not tops.size:
        return []
    saddles = np.array([_saddles(curve, top) for top in tops.tolist()])
    scores = [_scores(sample, kernel, curve, tops, side) for side in saddles.T]

    # Where there are no data, there is no noise to make peaks.
    occupied = 1 / (1 + 2 * harmonics.power(kernel * moments).sum())
    crossings = max(occupied * np.sqrt(np.average(_squares(kernel.size), weights=kernel**2)), 1)
    clear = np.minimum(*scores) > np.sqrt(2 * np.log(_CHANCES * crossings**3 / error))

    peaks, arcs = tops[clear], []
    for index in np.flatnonzero(clear):
        # The arc ends at the level of the higher saddle, or else in the valley before a neighbour.
        reach = []
        for way in (-1, 1):
            ahead = curve[(tops[index] + way * np.arange(cells)) % cells]
            neighbour = ((way * (peaks - tops[index]) - 1) % cells).min() + 1
            low = ahead[:neighbour] <= max(curve[saddles[index]].max(), ahead[:neighbour].min())
            reach.append(low.argmax() * TAU / cells)
        arcs.append((tops[index] * TAU / cells - reach[0], sum(reach)))
    return arcs


def _squares(count: int) -> Floats:
    return np.arange(1.0, count + 1) ** 2


def _saddles(curve: Floats, top: int) -> list[int]:
    """The lowest cell on the way to higher ground, on either side."""
    found = []
    for way in (-1, 1):
        path = (top + way * np.arange(1, curve.size)) % curve.size
        higher = curve[path] > curve[top]
        path = path[: higher.argmax()] if higher.any() else path
        found.append(int(path[curve[path].argmin()]))
    return found


def _scores(
    sample: Sample, kernel: Floats, curve: Floats, tops: NDArray[np.intp], lows: NDArray[np.intp]
) -> Floats:
    """How far each top stands above its low point, as a standard normal score."""
    dependence, cells = dependence_of(sample), curve.size
    bump = harmonics.on_grid(kernel.astype(complex), cells)
    # These masses give the sample's own mean of any function as smooth as two bumps' product.
    mass = harmonics.on_grid(sample.moments(kernel.size), cells) * (TAU / cells)
    squares = [
        (np.roll(bump, top) - np.roll(bump, low)) ** 2 @ mass
        for top, low in zip(tops, lows, strict=True)
    ]
    rise = curve[tops] - curve[lows]
    # Taken about zero, this variance lets no lone record make a peak.
    variance = np.maximum(squares, 1e-12)
    if dependence.groups is None:
        return rise / np.sqrt(variance / dependence.effective_n)
    wobbles = harmonics.on_grid(dependence.groups.residuals(kernel.size) * kernel, cells)
    between = ((wobbles[:, tops] - wobbles[:, lows]) ** 2).sum(axis=0)
    grouped = -ndtri(stdtr(dependence.degrees, -rise / np.sqrt(between + 1e-300)))
    return np.minimum(grouped, rise / np.sqrt(variance / sample.size))
