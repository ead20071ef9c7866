"""Fits that are no estimates, since the likelihood of a mixture has no upper bound."""

import numpy as np

from .._math import MAX_CONCENTRATION, inverse_a1
from ..angles import Points, Sample
from ._run import Fit, expected_statistics


def flaw(fit: Fit, sample: Sample, sharpest: float = np.inf) -> str:
    """Why a fit cannot be used, or nothing."""
    kappa = fit.concentrations
    if kappa.size > sample.tally.theta.size:
        return "it has more parts than there are distinct values"
    if kappa.size > 1 and kappa.max() >= MAX_CONCENTRATION:
        return "a part collapsed onto a single value"
    return f"a part has a concentration above {sharpest:g}" if kappa.max() > sharpest else ""


def has_needle(fit: Fit, points: Points, copies: float) -> bool:
    """Whether a part far sharper than the rest gains no more than some chance clump would.

    Each record was entered `copies` times.
    """
    weights, means, kappa = fit[:3]
    size, ranked = points.weights.sum(), np.argsort(kappa)
    overall = inverse_a1(abs(points.weights @ np.exp(1j * points.theta)) / size)
    typical = max(kappa[ranked][np.searchsorted(np.cumsum(weights[ranked]), 0.5)], overall, 1.0)
    for part in np.flatnonzero(kappa > 20 * typical):
        rest = np.arange(kappa.size) != part
        without = Fit(weights[rest] / weights[rest].sum(), means[rest], kappa[rest])
        gain = (fit.loglik - expected_statistics(points, without)[1]) / copies
        # Clumps can form in about n places, and the best of n chances gains about log n.
        if weights[part] * size < 3 * copies or gain < np.log(size / copies) + 5:
            return True
    return False
