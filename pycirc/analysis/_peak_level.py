"""The activity level itself: an average over accounts of the density's top, by their evidence."""

import numpy as np
from scipy.special import expit, log_expit, softmax

from .._math import TAU, Complexes, Floats, harmonics
from .._pool import find_pool, fit_process, softplus
from ..angles import Points, wrap
from ..noise import EffectiveSample

# The prior weights of the accounts, and the standard deviation of those that are processes.
_PRIOR = {"rough": 1, "gentle": 0.22, "plateau": 0.08, "mixtures": 0.05, "uniform": 0.02}
_SPREAD = {"rough": 3.4, "gentle": 1.5, "plateau": 6.0}
# Evidence judges the whole curve and not its top. At full strength it leaps between accounts from
# sample to sample, which adds more error than it takes away.
_TEMPERING = 0.5
# The plateau's ceiling, over the mean height at which the records lie.
_HEADROOM = 1.15
# Beyond this many observations, single precision no longer ranks the mixtures.
_LARGEST = 1e7
# No process can see a grid as fine as this.
_FINE_STEP = TAU / 512


def average_level(effective: EffectiveSample) -> float:
    """The mean of each account's 1/(2π × peak).

    The peak of one estimate is too low on a sharp top, and too high on a flat one, where it is the
    highest of many wobbles. The evidence tells which kind of top this is.
    """
    sample, step, sharpest = effective.sample, effective.step, effective.sharpest
    theta, weights = sample.points()
    points = Points(theta, weights * min(_LARGEST / sample.size, 1))
    pool = find_pool(points, step, sharpest, rounds=3, beam=1, steps=2)
    mixtures = pool.mean(digits=4)
    points, gain = _unrounded(points, step, mixtures)
    rough, gentle = (
        fit_process(points, pool.origin, sharpest, softplus, _SPREAD[name])
        for name in ("rough", "gentle")
    )
    ceiling = _HEADROOM * (1 + 2 * harmonics.power(rough.moments).sum())

    def saturating(f: Floats) -> tuple[Floats, Floats, Floats]:
        idle = expit(-f)
        return np.log(ceiling) + log_expit(f), idle, -idle * (1 - idle)

    plateau = fit_process(points, pool.origin, sharpest, saturating, _SPREAD["plateau"])
    accounts = {
        "rough": (_heights(rough.moments).max(), rough.log_evidence - gain),
        "gentle": (_heights(gentle.moments).max(), gentle.log_evidence - gain),
        # A steep edge makes a curve overshoot, so a plateau is measured where most records lie.
        "plateau": (_median_by_mass(_heights(plateau.moments)), plateau.log_evidence - gain),
        "mixtures": (_heights(mixtures).max(), pool.log_evidence()),
        "uniform": (1.0, -points.weights.sum() * np.log(TAU)),
    }
    peaks, evidence = np.transpose([accounts[name] for name in _PRIOR])
    shares = softmax(_TEMPERING * evidence + np.log(list(_PRIOR.values())))
    return float(shares @ (1 / np.maximum(peaks, 1)))


def _unrounded(points: Points, step: float, guide: Complexes) -> tuple[Points, float]:
    """Each class spread out as the `guide` density is, and the log likelihood that this adds.

    A process would take the grid of rounded values for part of the density.
    """
    count = int(step / _FINE_STEP) + 1
    if count == 1:
        return points, 0.0
    theta = wrap(points.theta[:, None] + step * ((np.arange(count) + 0.5) / count - 0.5))
    curve = np.maximum(_heights(guide), 1e-6)
    within = np.interp(theta, np.arange(curve.size) * (TAU / curve.size), curve, period=TAU)
    within /= within.sum(axis=1, keepdims=True)
    weights, order = points.weights[:, None] * within, np.argsort(theta, axis=None)
    gain = float((weights * np.log(count * within)).sum())
    return Points(theta.ravel()[order], weights.ravel()[order]), gain


def _heights(moments: Complexes) -> Floats:
    """The curve as a multiple of the uniform density, at equal steps from 0."""
    return TAU * harmonics.on_grid(moments, harmonics.power_of_two(max(1024, 4 * moments.size)))


def _median_by_mass(heights: Floats) -> float:
    ordered = np.sort(np.maximum(heights, 0))
    mass = np.cumsum(ordered)
    return float(ordered[np.searchsorted(mass, mass[-1] / 2)])
