"""The average of the mixtures and the processes, each by its evidence."""

import numpy as np
from scipy.special import softmax

from .._math import TAU, Complexes, harmonics
from ..angles import Points
from ..noise import EffectiveSample
from ._process import Member, exponential, fit_process, softplus
from ._search import find_pool

# Beyond this many observations, single precision no longer ranks the mixtures.
_LARGEST = 1e7
# Each process's link and standard deviation.
_PROCESSES = (softplus, 1.5), (exponential, 0.7)
# Of the mixtures, and of each process.
_PRIOR_ODDS = 4, 2, 1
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
    members = [Member(pool.mean(digits=16 if thorough else 4), pool.log_evidence())]
    members += [fit_process(points, pool.origin, effective.sharpest, *each) for each in _PROCESSES]
    chances = softmax([each.log_evidence for each in members] + np.log(_PRIOR_ODDS))
    count = max(each.moments.size for each in members)
    return chances @ [harmonics.resized(each.moments, count) for each in members]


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
