"""The default selector: the kernel estimate that lies nearest the pool's average density."""

from .._math import Complexes, Floats, bessel, harmonics, minimise
from .._pool import consensus, corrected
from ..angles import EffectiveSample, Sample, effective_sample, step_in_units
from ._optimum import Bounds, checked_bounds, scan_limit, within
from ._result import Bandwidth


def auto(
    sample: Sample, *, resolution: float | None = None, bounds: Bounds | None = None
) -> Bandwidth:
    """The ν that minimises Σ |A_p ĉ_p − m_p|², where m_p are the moments of the pool's average.

    If m_p is the posterior mean of c_p, no ν has a smaller expected ISE given this very sample.
    """
    limits = checked_bounds(bounds)
    effective = effective_sample(sample, resolution)
    reference = corrected(consensus(effective, thorough=False), effective)
    return nearest_kernel(reference, effective, sample, limits, "auto")


def nearest_kernel(
    reference: Complexes, effective: EffectiveSample, sample: Sample, limits: Bounds, method: str
) -> Bandwidth:
    upper = min(scan_limit(harmonics.power(reference), effective.sample.size), effective.sharpest)
    seen = effective.sample.rough_moments(bessel.order(upper))
    power = harmonics.power(seen)
    agreement = (seen * harmonics.resized(reference, seen.size).conj()).real

    def distance(nu: Floats) -> Floats:
        kernel = bessel.ratios(nu, seen.size)
        return kernel**2 @ power - 2 * kernel @ agreement

    nu, at_bound = within(minimise(distance, 0.0, upper), limits, method)
    resolution = step_in_units(effective.step, sample)
    fallback = effective.warn_if_assumed(repr(method))
    return Bandwidth(nu, method, resolution=resolution, at_bound=at_bound, fallback=fallback)
