"""Rules of thumb: the bandwidth that would be best if the data came from one simple density."""

import numpy as np
from scipy.special import i0e, ive

from .._math import MAX_CONCENTRATION, TAU, Floats, inverse_a1
from ..angles import Sample
from ..mixture import em_points
from ._optimum import Bounds, checked_bounds, minimise, within
from ._result import Bandwidth


def amise(nu: Floats, curvature: float, size: float) -> Floats:
    """The paper's equation 2, for a density with ∫f″² = `curvature`."""
    bias = (1 - ive(2, nu) / i0e(nu)) ** 2 * curvature / 16
    return bias + i0e(2 * nu) / (TAU * size * i0e(nu) ** 2)


def least_amise(curvature: float, size: float, bounds: Bounds) -> float:
    return minimise(lambda nu: amise(nu, curvature, size), *bounds)


def taylor_rule(kappa: float, size: float) -> float:
    """The paper's equation 3."""
    ratio = ive(2, 2 * kappa) / i0e(kappa) ** 2
    return float((3 * size * kappa**2 * ratio / (4 * np.sqrt(np.pi))) ** 0.4)


def taylor(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """Taylor's (2008) von Mises rule as printed, which drops one term of the curvature."""
    rule = taylor_rule(float(inverse_a1(sample.resultant)), sample.size)
    nu, at_bound = within(rule, checked_bounds(bounds), "taylor")
    return Bandwidth(nu, "taylor", at_bound=at_bound)


def rot(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """The von Mises rule with the full curvature (García-Portugués 2013)."""
    kappa = inverse_a1(sample.resultant)
    terms = 2 * kappa * ive(1, 2 * kappa) + 3 * kappa**2 * ive(2, 2 * kappa)
    curvature = terms / (8 * np.pi * i0e(kappa) ** 2)
    rule = (2 * np.sqrt(np.pi) * sample.size * curvature) ** 0.4
    nu, at_bound = within(float(rule), checked_bounds(bounds), "rot")
    return Bandwidth(nu, "rot", at_bound=at_bound)


def cauchy(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """The least AMISE under the wrapped Cauchy density of greatest likelihood."""
    limits = checked_bounds(bounds)
    q = _cauchy_rho(sample) ** 2
    # Σ p⁴ q^p, in closed form.
    curvature = q * (1 + 11 * q + 11 * q**2 + q**3) / (1 - q) ** 5 / np.pi
    nu, at_bound = within(least_amise(curvature, sample.size, limits), limits, "cauchy")
    return Bandwidth(nu, "cauchy", at_bound=at_bound)


def _cauchy_rho(sample: Sample) -> float:
    """ρ of greatest likelihood.

    The density is the Poisson kernel of a point φ in the unit disc. At the maximum, the data
    have mean zero after the Möbius map that takes φ to the centre, so keep moving φ by that mean.
    """
    theta, weights = em_points(sample)
    z, shares = np.exp(1j * theta), weights / sample.size
    largest = 1 - 1 / np.sqrt(MAX_CONCENTRATION)
    phi = 0j
    for _ in range(2000):
        mean = shares @ ((z - phi) / (1 - phi.conjugate() * z))
        phi = (mean + phi) / (1 + phi.conjugate() * mean)
        # With half the data on one value, the likelihood has no maximum.
        if abs(mean) < 1e-10 or abs(phi) > largest:
            break
    return min(abs(phi), largest)
