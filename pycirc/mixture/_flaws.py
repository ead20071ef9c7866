"""Fits that are no estimates, since the likelihood of a mixture has no upper bound."""

import numpy as np
from numpy.typing import NDArray

from .._math import MAX_CONCENTRATION, Floats, inverse_a1
from ..angles import Points, Sample
from ._run import Fit, log_likelihood, log_terms


def flaw(fit: Fit, sample: Sample, sharpest: float = np.inf) -> str:
    """Why a fit cannot be used, or nothing."""
    kappa = fit.concentrations
    if kappa.size > sample.tally.theta.size:
        return "it has more parts than there are distinct values"
    if kappa.size > 1 and kappa.max() >= MAX_CONCENTRATION:
        return "a part collapsed onto a single value"
    return f"a part has a concentration above {sharpest:g}" if kappa.max() > sharpest else ""


def chance_gain(n: float) -> float:
    """What a part on a chance clump may add to the log-likelihood of n records.

    Clumps can form in about n places, and the best of n chances gains about log n.
    """
    return float(np.log(n) + 5)


def needles(fit: Fit, points: Points) -> NDArray[np.bool_]:
    """The parts far sharper than the rest that hold under three records, or a chance clump."""
    weights, kappa = fit.weights, fit.concentrations
    n, ranked = points.weights.sum(), np.argsort(kappa)
    overall = inverse_a1(abs(points.weights @ np.exp(1j * points.theta)) / n)
    typical = max(kappa[ranked][np.searchsorted(np.cumsum(weights[ranked]), 0.5)], overall, 1.0)
    found = kappa > 20 * typical
    for part in np.flatnonzero(found & (weights * n >= 3)):
        without = fit.only(np.arange(kappa.size) != part)
        found[part] = fit.loglik - log_likelihood(points, without) < chance_gain(n)
    return found


def unreplicated(fit: Fit, theta: Floats, groups: Floats) -> NDArray[np.bool_]:
    """The parts that one small group makes, such as a long visit.

    `groups` has a row for each group, with its share of the sample at each of `theta`.
    """
    terms = log_terms(fit, theta)
    held = np.exp(terms - np.logaddexp.reduce(terms)) @ groups.T
    most = np.maximum(0.25, 4 * groups.sum(axis=1))
    return (held > most * held.sum(axis=1, keepdims=True)).any(axis=1)
