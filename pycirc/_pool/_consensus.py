"""The average of the mixtures and the processes, each by its evidence."""

import numpy as np
from scipy.special import expit, softmax

from .._math import TAU, Complexes, harmonics
from ..angles import EffectiveSample, Points
from ._process import exponential, fit_process, softplus
from ._search import find_pool

# Beyond this many observations, single precision no longer ranks the mixtures.
_LARGEST = 1e7
_PROCESSES = (exponential, 0.5), (softplus, 0.75), (softplus, 2.0)
# n|ĉ_p − c_p|² is about exponential with mean 1, so chance seldom takes it this far.
_UNEXPLAINED = 12


def consensus(effective: EffectiveSample, *, thorough: bool) -> Complexes:
    """The moments of the average density. Unless `thorough`, the search is short."""
    sample = effective.sample
    theta, weights = sample.points()
    points = Points(theta, weights * min(_LARGEST / sample.size, 1))
    rounds, beam, steps = (5, 2, 3) if thorough else (3, 1, 2)
    pool = find_pool(
        points, effective.step, effective.sharpest, rounds=rounds, beam=beam, steps=steps
    )
    mixtures = pool.mean(digits=16 if thorough else 4)
    members = [fit_process(points, pool.origin, effective.sharpest, *each) for each in _PROCESSES]
    evidence = np.array([each.log_evidence for each in members])
    lead = pool.log_evidence() - np.logaddexp.reduce(evidence) + np.log(evidence.size)
    share = expit(lead / 2 - 0.3 + 0.5 * np.log(sample.size / 200))
    processes = softmax(evidence) @ [each.moments for each in members]
    count = max(mixtures.size, processes.size)
    processes = harmonics.resized(processes, count)
    best = max(pool.log_evidence(), evidence.max())
    shaped = expit(best + points.weights.sum() * np.log(TAU) - 1.5 * np.log(sample.size / 100))
    return shaped * (share * harmonics.resized(mixtures, count) + (1 - share) * processes)


def misfit(moments: Complexes, effective: EffectiveSample, count: int) -> Complexes:
    """The sample's moments less these: at most `count`, as far as the instrument resolves them."""
    count = int(min(count, 0.8 * np.sqrt(effective.sharpest) + 1))
    # Rounding itself damps the moments.
    damping = np.sinc(np.arange(1, count + 1) * effective.step / TAU)
    return effective.sample.rough_moments(count) - harmonics.resized(moments, count) * damping


def corrected(moments: Complexes, effective: EffectiveSample) -> Complexes:
    """These moments, with the sample's own in place of any that they plainly miss."""
    residual = misfit(moments, effective, max(moments.size, 256))
    missed = effective.sample.size * harmonics.power(residual) > _UNEXPLAINED
    count = max(moments.size, residual.size)
    return harmonics.resized(moments, count) + harmonics.resized(residual * missed, count)
