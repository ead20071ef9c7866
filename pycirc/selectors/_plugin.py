"""The plug-in rule of Oliveira, Crujeiras and Rodríguez-Casal, in their order and notation.

The estimate (1) is a sum of von Mises kernels of concentration ν. Its error (2) depends on the
unknown density f only through the curvature ∫f″². The rule of thumb (3) takes that from one von
Mises density, and the plug-in rule from a mixture (4) of M of them.

References
----------
Oliveira, Crujeiras and Rodríguez-Casal (2012). A plug-in rule for bandwidth selection in circular
density estimation. Computational Statistics and Data Analysis 56, 3898-3908. Section 2.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import i0e, ive

from .._math import TAU, Floats, harmonics, minimise
from .._warnings import FallbackWarning, warn
from ..angles import Sample
from ..mixture import Candidate, Mixture, checked_orders, fit_as_movmf, least_aic
from ._optimum import Bounds, checked_bounds, within
from ._result import Bandwidth

# Past this κ the authors' integral of g″² overflows, and they set the fit aside ("Final comments").
_LARGEST_KAPPA = 703.23


def amise(nu: Floats, curvature: float, n: float) -> Floats:
    """Equation 2: AMISE(ν) = [1 − I_2(ν)/I_0(ν)]² ∫f″²/16 + I_0(2ν)/(2nπ I_0(ν)²)."""
    # `ive` and `i0e` are I_r(x)·exp(−x), which does not overflow. The factors cancel.
    squared_bias = (1 - ive(2, nu) / i0e(nu)) ** 2 * curvature / 16
    variance = i0e(2 * nu) / (TAU * n * i0e(nu) ** 2)
    return squared_bias + variance


def rule_of_thumb(kappa: float, n: float) -> float:
    """Equation 3, from Taylor (2008): ν_RT = [3nκ² I_2(2κ)/(4√π I_0(κ)²)]^(2/5)."""
    ratio = ive(2, 2 * kappa) / i0e(kappa) ** 2
    return float((3 * n * kappa**2 * ratio / (4 * np.sqrt(np.pi))) ** 0.4)


def reference_mixture(
    sample: Sample, orders: list[int], centres: Floats | None = None
) -> tuple[Mixture | None, tuple[Candidate, ...]]:
    """Equation 4: g = Σ α_i vM(μ_i, κ_i), fitted by EM for each M, and the M of least AIC."""
    return least_aic(fit_as_movmf(sample, orders, centres), sample, _LARGEST_KAPPA)


def curvature_of(g: Mixture) -> float:
    """∫g″². The paper uses quadrature, and a sum over the trigonometric moments is exact."""
    return harmonics.curvature(g._moments(g._order))


def plugin(
    sample: Sample,
    *,
    components: int | Iterable[int] = range(2, 6),
    bounds: Bounds | None = None,
) -> Bandwidth:
    """ν_PI, as NPCirc's bw.pi finds it."""
    limits, orders, n = checked_bounds(bounds), checked_orders(components), sample.size
    fallback = None

    # Step 1. Select the number of components M of the reference distribution.
    g, candidates = reference_mixture(sample, orders)
    if g is not None and orders != [1]:
        # Step 2. Plug the curvature of the fitted mixture into equation 2.
        curvature = curvature_of(g)
        # Step 3. Minimise the estimated AMISE.
        nu = minimise(lambda nu: amise(nu, curvature, n), *limits)
    else:
        # M = 1 is the rule of thumb, which also stands in when no M gives a valid fit.
        if orders != [1]:
            fallback = f"Taylor's rule, as no mixture was usable ({candidates[0].reason})"
            warn(f"'plugin' fell back on {fallback}; 'auto' handles such data", FallbackWarning)
        (fit,) = fit_as_movmf(sample, [1])
        g, nu = Mixture._fitted(fit, sample, candidates), rule_of_thumb(fit.concentrations[0], n)

    nu, at_bound = within(nu, limits, "plugin")
    return Bandwidth(
        nu, "plugin", mixture=g, at_bound=at_bound, fallback=fallback, _candidates=candidates
    )
