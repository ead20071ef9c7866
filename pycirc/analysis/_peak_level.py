"""The activity level itself: an average over accounts of the density's top, by their evidence."""

import numpy as np
from scipy.special import expit, log_expit, softmax

from .._math import TAU, Complexes, Floats, harmonics
from .._pool import find_pool, fit_process, softplus
from ..angles import EffectiveSample, Points

# The prior weights of a Gaussian process, one with a plateau, mixtures, and the uniform density.
_PRIOR = np.array([1, 0.03, 0.2, 0.005])
# The standard deviation of each process. Both are looser than suits a whole curve, since what is
# gained there by shrinking is lost at the peak.
_SPREAD, _PLATEAU_SPREAD = 2.0, 4.0
# The plateau's ceiling, over the mean height at which the records lie.
_HEADROOM = 1.15
# Beyond this many observations, single precision no longer ranks the mixtures.
_LARGEST = 1e7


def average_level(effective: EffectiveSample) -> float:
    """The mean of each account's 1/(2π × peak).

    The peak of one estimate is too low on a sharp top, and too high on a flat one, where it is the
    highest of many wobbles. The evidence tells which kind of top this is.
    """
    sample = effective.sample
    theta, weights = sample.points()
    points = Points(theta, weights * min(_LARGEST / sample.size, 1))
    pool = find_pool(points, effective.step, effective.sharpest, rounds=3, beam=1, steps=2)
    free = fit_process(points, pool.origin, effective.sharpest, softplus, _SPREAD)
    ceiling = _HEADROOM * (1 + 2 * harmonics.power(free.moments).sum())

    def saturating(f: Floats) -> tuple[Floats, Floats, Floats]:
        idle = expit(-f)
        return np.log(ceiling) + log_expit(f), idle, -idle * (1 - idle)

    plateau = fit_process(points, pool.origin, effective.sharpest, saturating, _PLATEAU_SPREAD)
    levels = [*map(_level, (free.moments, plateau.moments, pool.mean(digits=4))), 1.0]
    uniform = -points.weights.sum() * np.log(TAU)
    evidence = [free.log_evidence, plateau.log_evidence, pool.log_evidence(), uniform]
    return float(softmax(evidence + np.log(_PRIOR)) @ levels)


def _level(moments: Complexes) -> float:
    points = harmonics.power_of_two(max(1024, 4 * moments.size))
    return min(1 / (TAU * float(harmonics.on_grid(moments, points).max())), 1.0)
