"""The default selector: the least error, averaged over a pool of mixtures."""

import numpy as np

from .._math import Complexes, Floats, bessel, harmonics
from .._pool import Pool, find_pool
from ..angles import EffectiveSample, Sample, effective_sample, sharpest_on_grid, step_in_units
from ._optimum import Bounds, checked_bounds, minimise, within
from ._plugin import beyond_the_best
from ._result import Bandwidth
from ._staged import rule_given_itself, von_mises_spectrum

# The weight of this sample's own expected ISE in the criterion. The rest goes to the MISE.
_OWN_ERROR = 0.6
# How far, in log ν, to follow the solve-the-equation rule where that finds more detail. In
# samples of under 500 that detail is more often noise, so the pull is less.
_PULL = 0.8
# Mixtures are fitted to the noise too, so the criterion leans to sharp kernels, by this share
# of ν in samples of up to 200 and by less in larger ones.
_CAUTION = 0.18
# n|ĉ_p − c_p|² is about exponential with mean 1, so chance seldom takes it this far.
_UNEXPLAINED = 12
# Noise in uniform data seldom asks for a ν above this.
_NOISE_ALONE = 4.0


def auto(
    sample: Sample, *, resolution: float | None = None, bounds: Bounds | None = None
) -> Bandwidth:
    """The concentration with the least error to be expected, given the data."""
    limits = checked_bounds(bounds)
    effective = effective_sample(sample, resolution)
    pool = find_pool(effective.sample.points(), effective.step, rounds=3, beam=1, steps=2)
    return from_pool(pool, effective, sample, limits, "auto")


def from_pool(
    pool: Pool, effective: EffectiveSample, sample: Sample, limits: Bounds, method: str
) -> Bandwidth:
    sharpest = sharpest_on_grid(effective.step)
    best = _least_error(effective.sample, *_reference(pool, effective), sharpest)
    if best < sharpest:
        caution = _CAUTION * min(200 / effective.sample.size, 1) ** 0.3
        best = max(
            (1 - caution) * (_with_second_opinion(best, effective.sample) + 0.25) - 0.25, 0.0
        )
    best = _flattened(min(best, sharpest), pool.chance_of_uniform(), effective.sample.size)
    nu, at_bound = within(best, limits, method)
    resolution, fallback = (
        step_in_units(effective.step, sample),
        effective.warn_if_assumed(repr(method)),
    )
    return Bandwidth(nu, method, resolution=resolution, at_bound=at_bound, fallback=fallback)


def _reference(pool: Pool, effective: EffectiveSample) -> tuple[Complexes, Floats]:
    """The pool's mean c_p and |c_p|², and the sample's own wherever the pool plainly misses."""
    sample, (mean, spectrum) = effective.sample, pool.spectrum()
    residual = effective.residual(mean, max(mean.size, 256))
    seen = sample.rough_moments(residual.size)
    missed = np.flatnonzero(sample.size * harmonics.power(residual) > _UNEXPLAINED)
    length = max(mean.size, missed.max(initial=0) + 1)
    mean, spectrum = harmonics.resized(mean, length), harmonics.resized(spectrum, length)
    spectrum[missed] = np.maximum(harmonics.power(seen[missed]) - 1 / sample.size, 0)
    mean[missed] = seen[missed] * spectrum[missed] / harmonics.power(seen[missed])
    return mean, spectrum


def _least_error(sample: Sample, mean: Complexes, spectrum: Floats, sharpest: float) -> float:
    """Both errors are Σ (a·A_p² − 2b·A_p) and a constant, so a blend of them is too."""
    upper = min(beyond_the_best(spectrum, sample.size), sharpest)
    count = bessel.order(upper)
    seen = sample.rough_moments(count)
    mean, spectrum = harmonics.resized(mean, count), harmonics.resized(spectrum, count)
    a = _OWN_ERROR * harmonics.power(seen)
    a += (1 - _OWN_ERROR) * (spectrum + (1 - spectrum) / sample.size)
    b = _OWN_ERROR * (seen * mean.conj()).real + (1 - _OWN_ERROR) * spectrum

    def error(nu: Floats) -> Floats:
        kernel = bessel.ratios(nu, count)
        return kernel**2 @ a - 2 * kernel @ b

    return minimise(error, 0.0, upper)


def _with_second_opinion(nu: float, sample: Sample) -> float:
    """Low ripples escape the mixtures, but not a rule that assumes no shape."""
    if not sample.has_spread:
        return nu
    rule = rule_given_itself(sample, von_mises_spectrum(sample))
    other = max(nu, 1.0)
    for _ in range(4):
        other = rule(other)
        if other <= nu:
            return nu
    pull = _PULL * min(sample.size / 500, 1) ** 0.25
    return (nu + 0.25) ** (1 - pull) * (other + 0.25) ** pull - 0.25


def _flattened(nu: float, chance_of_uniform: float, size: float) -> float:
    """Give up what noise alone could explain. A small sample that looks uniform proves little."""
    doubt = min(chance_of_uniform, 1) / (1 + (nu / _NOISE_ALONE) ** 4)
    return nu * (1 - doubt) ** min(size / 300, 1.5)
