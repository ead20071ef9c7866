"""The activity level itself: an average over accounts of the density's top, by their evidence."""

import numpy as np
from scipy.special import expit, log_expit, softmax

from .._math import TAU, Complexes, Floats, harmonics
from .._pool import find_pool, fit_process, softplus
from ..angles import EffectiveSample, Points

# The prior weights of the accounts, and the standard deviation of those that are processes.
_PRIOR = {"rough": 1, "gentle": 0.22, "plateau": 0.08, "mixtures": 0.05, "uniform": 0.02}
_SPREAD = {"rough": 2.0, "gentle": 0.7, "plateau": 4.0}
# Evidence judges the whole curve and not its top. At full strength it leaps between accounts from
# sample to sample, which adds more error than it takes away.
_TEMPERING = 0.5
# The plateau's ceiling, over the mean height at which the records lie.
_HEADROOM = 1.15
# Beyond this many observations, single precision no longer ranks the mixtures.
_LARGEST = 1e7


def average_level(effective: EffectiveSample) -> float:
    """The mean of each account's 1/(2π × peak).

    The peak of one estimate is too low on a sharp top, and too high on a flat one, where it is the
    highest of many wobbles. The evidence tells which kind of top this is.
    """
    sample, step, sharpest = effective.sample, effective.step, effective.sharpest
    theta, weights = sample.points()
    points = Points(theta, weights * min(_LARGEST / sample.size, 1))
    pool = find_pool(points, step, sharpest, rounds=3, beam=1, steps=2)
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
        "rough": (_heights(rough.moments, step).max(), rough.log_evidence),
        "gentle": (_heights(gentle.moments, step).max(), gentle.log_evidence),
        # A steep edge makes a curve overshoot, so a plateau is measured where most records lie.
        "plateau": (_median_by_mass(_heights(plateau.moments, step)), plateau.log_evidence),
        # The mixtures' likelihood has already allowed for rounding.
        "mixtures": (_heights(pool.mean(digits=4), 0).max(), pool.log_evidence()),
        "uniform": (1.0, -points.weights.sum() * np.log(TAU)),
    }
    peaks, evidence = np.transpose([accounts[name] for name in _PRIOR])
    shares = softmax(_TEMPERING * evidence + np.log(list(_PRIOR.values())))
    return float(shares @ (1 / np.maximum(peaks, 1)))


def _heights(moments: Complexes, step: float) -> Floats:
    """The curve over the uniform density, without the blur of rounding to `step`."""
    # Waves shorter than two classes are restored no more than those of two.
    damping = np.sinc(np.minimum(np.arange(1, moments.size + 1) * step / TAU, 0.5))
    points = harmonics.power_of_two(max(1024, 4 * moments.size))
    return TAU * harmonics.on_grid(moments / damping, points)


def _median_by_mass(heights: Floats) -> float:
    ordered = np.sort(np.maximum(heights, 0))
    mass = np.cumsum(ordered)
    return float(ordered[np.searchsorted(mass, mass[-1] / 2)])
