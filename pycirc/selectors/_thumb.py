"""Rules of thumb: the bandwidth that would be best if the data came from one simple density."""

import numpy as np
from scipy.special import i0e, ive

from .._math import MAX_CONCENTRATION, inverse_a1, minimise
from ..angles import Sample, condense
from ._optimum import Bounds, checked_bounds, within
from ._plugin import amise, rule_of_thumb
from ._result import Bandwidth


def taylor(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """Taylor's von Mises rule as printed, which drops one term of the curvature.

    References
    ----------
    Taylor (2008). Automatic bandwidth selection for circular density estimation. Computational
    Statistics and Data Analysis 52, 3493-3500.
    """
    rule = rule_of_thumb(float(inverse_a1(sample.resultant)), sample.size)
    nu, at_bound = within(rule, checked_bounds(bounds), "taylor")
    return Bandwidth(nu, "taylor", at_bound=at_bound)


def rot(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """The von Mises rule with the full curvature.

    References
    ----------
    García-Portugués (2013). Exact risk improvement of bandwidth selectors for kernel density
    estimation with directional data. Electronic Journal of Statistics 7, 1655-1685.
    """
    kappa = inverse_a1(sample.resultant)
    terms = 2 * kappa * ive(1, 2 * kappa) + 3 * kappa**2 * ive(2, 2 * kappa)
    curvature = terms / (8 * np.pi * i0e(kappa) ** 2)
    rule = (2 * np.sqrt(np.pi) * sample.size * curvature) ** 0.4
    nu, at_bound = within(float(rule), checked_bounds(bounds), "rot")
    return Bandwidth(nu, "rot", at_bound=at_bound)


def cauchy(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """The least AMISE under the wrapped Cauchy density of greatest likelihood.

    References
    ----------
    Oliveira, Crujeiras and Rodríguez-Casal (2012). A plug-in rule for bandwidth selection in
    circular density estimation. Computational Statistics and Data Analysis 56, 3898-3908. "Final
    comments".
    """
    limits = checked_bounds(bounds)
    q = _cauchy_rho(sample) ** 2
    # Σ p⁴ q^p, in closed form.
    curvature = q * (1 + 11 * q + 11 * q**2 + q**3) / (1 - q) ** 5 / np.pi
    best = minimise(lambda nu: amise(nu, curvature, sample.size), *limits)
    nu, at_bound = within(best, limits, "cauchy")
    return Bandwidth(nu, "cauchy", at_bound=at_bound)


def _cauchy_rho(sample: Sample) -> float:
    """ρ of greatest likelihood.

    The density is the Poisson kernel of a point φ in the unit disc. At the maximum, the data
    have mean zero after the Möbius map that takes φ to the centre, so keep moving φ by that mean.
    """
    theta, weights = condense(sample.points(), 384, sample.mean)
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
