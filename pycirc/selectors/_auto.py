"""The default selector: the kernel estimate that lies nearest the pool's average density."""

import numpy as np

from .._math import Complexes, Floats, bessel, harmonics, minimise
from .._pool import consensus, corrected
from ..angles import Sample
from ..noise import EffectiveSample, effective_sample, step_in_units
from ._optimum import Bounds, checked_bounds, scan_limit, within
from ._result import Bandwidth

# In a smaller sample many mixtures are about as likely, and a short search finds too few of them.
_AMPLE = 200


def auto(
    sample: Sample, *, resolution: float | None = None, bounds: Bounds | None = None
) -> Bandwidth:
    """A little under the ν that minimises Σ |A_p ĉ_p − m_p|², for the pool's average moments m_p.

    If m_p is the posterior mean of c_p, no ν has a smaller expected ISE given this very sample.
    """
    limits = checked_bounds(bounds)
    effective = effective_sample(sample, resolution)
    average = consensus(effective, thorough=effective.sample.size < _AMPLE)
    return nearest_kernel(corrected(average, effective), effective, sample, limits, "auto")


def nearest_kernel(
    reference: Complexes, effective: EffectiveSample, sample: Sample, limits: Bounds, method: str
) -> Bandwidth:
    size = effective.sample.size
    upper = min(scan_limit(harmonics.power(reference), size), effective.sharpest)
    seen = effective.sample.rough_moments(bessel.order(_sharpened(upper, size)))
    power = harmonics.power(seen)
    agreement = (seen * harmonics.resized(reference, seen.size).conj()).real

    def distance(nu: Floats) -> Floats:
        kernel = bessel.ratios(_sharpened(nu, size), seen.size)
        return kernel**2 @ power - 2 * kernel @ agreement

    nu, at_bound = within(minimise(distance, 0.0, upper), limits, method)
    resolution = step_in_units(effective.step, sample)
    fallback = effective.warn_if_assumed(repr(method))
    return Bandwidth(nu, method, resolution=resolution, at_bound=at_bound, fallback=fallback)


def _sharpened(nu: Floats | float, size: float) -> Floats | float:
    """The concentration at which `nu` is judged.

    The average shares some of the sample's noise, which draws the nearest kernel too sharp.
    """
    return nu + (nu + 3) / np.sqrt(size + 25)
