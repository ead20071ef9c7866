"""Laplace's approximation for many Poisson curves at once, all with one part of the prior.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from ._likelihoods import softplus, softplus_inverse

# A fit stops when Newton's decrement, twice the gain that it expects, is under this.
_TOLERANCE = 0.1
# A fit that cannot come within this of the best log evidence is given up.
_HOPELESS = 6
_MOST_STEPS = 60


class Fits(NamedTuple):
    """A row for each fit. The coefficients are independent and standard normal in the prior."""

    coefficients: Floats
    precision: Floats
    # With the prior odds. It is −∞ for a fit that was given up.
    log_evidence: Floats


class Curves:
    """Counts and their exposure by fit, class and cell, and the curves that they are fitted with.

    In a fit, the curve of class a is base + factors·Σ_q mixing_aq·β_q.
    """

    def __init__(
        self, counts: Floats, exposure: Floats, mixing: Floats, base: Floats, factors: Floats
    ) -> None:
        self._counts, self._exposure, self._mixing = counts, exposure, mixing
        self._base, self._factors, self._rank = base, factors, factors.shape[1]
        self._products = (factors[:, :, None] * factors[:, None]).reshape(len(factors), -1)

    def fit(self, log_odds: Floats, best: float | None = None) -> Fits:
        """Newton's method on (A9). Given the `best` log evidence so far, hopeless fits stop."""
        active, coefficients = np.arange(log_odds.size), self._start()
        value, gradient, precision = self._assess(active, coefficients)
        evidence, lengths = np.zeros(active.size), np.ones(active.size)
        for _ in range(_MOST_STEPS):
            step = np.linalg.solve(precision[active], gradient[active, :, None])[..., 0]
            decrement = np.vecdot(step, gradient[active])
            roots = np.linalg.cholesky(precision[active]).diagonal(axis1=1, axis2=2)
            evidence[active] = log_odds[active] + value[active] - np.log(roots).sum(axis=1)  # (A10)
            least = -np.inf if best is None else max(evidence.max(), best) - _HOPELESS
            is_hopeless = evidence[active] + decrement < least
            has_converged = decrement < _TOLERANCE
            coefficients[active[has_converged]] += step[has_converged]
            evidence[active] += np.where(is_hopeless, -np.inf, has_converged * decrement / 2)
            goes_on = ~has_converged & ~is_hopeless
            if not (active := active[goes_on]).size:
                break
            trial = coefficients[active] + lengths[active, None] * step[goes_on]
            found = trial, *self._assess(active, trial)
            # A step that goes downhill is tried again at half its length.
            rose = found[1] > value[active]
            lengths[active] = np.where(rose, 1, lengths[active] / 2)
            for kept, new in zip((coefficients, value, gradient, precision), found, strict=True):
                kept[active[rose]] = new[rose]
        return Fits(coefficients, precision, evidence)

    def _start(self) -> Floats:
        """Least squares through the smoothed counts, as a generalised linear model begins."""
        counts, exposure = (
            sum(np.roll(each, shift, axis=-1) for shift in range(-2, 3)) + 0.5
            for each in (self._counts, self._exposure)
        )
        heights = np.asarray(counts / exposure)
        weights = self._exposure * np.expm1(-heights) ** 2 / heights
        slopes = weights * (softplus_inverse(heights) - self._base)
        gradient, precision = self._summed(self._mixing, slopes, weights)
        return np.linalg.solve(precision, gradient[..., None])[..., 0]

    def _assess(self, fits: NDArray[np.intp], trial: Floats) -> tuple[Floats, Floats, Floats]:
        """The log posterior of these fits, its gradient, and their precision."""
        mixing, counts = self._mixing[fits], self._counts[fits]
        own = (mixing @ trial.reshape(fits.size, mixing.shape[2], -1)).reshape(-1, self._rank)
        log_height, slope, curvature = softplus(
            self._base + (own @ self._factors.T).reshape(counts.shape)
        )
        expected = self._exposure[fits] * np.exp(log_height)
        excess = counts - expected
        value = (counts * log_height - expected).sum(axis=(1, 2)) - np.vecdot(trial, trial) / 2
        weights = np.maximum(expected * slope**2 - excess * curvature, 0)
        gradient, precision = self._summed(mixing, excess * slope, weights)
        return value, gradient - trial, precision

    def _summed(self, mixing: Floats, slopes: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Xᵀ·slopes and Xᵀ·diag(weights)·X + I for each fit, whose design X is mixing ⊗ factors."""
        (fits, classes, terms), rank = mixing.shape, self._rank
        sums, blocks = (
            (each.reshape(fits * classes, -1) @ columns).reshape(fits, classes, -1)
            for each, columns in ((slopes, self._factors), (weights, self._products))
        )
        pairs = (mixing[..., None] * mixing[:, :, None]).reshape(fits, classes, -1)
        blocks = (pairs.swapaxes(1, 2) @ blocks).reshape(fits, terms, terms, rank, rank)
        precision = blocks.swapaxes(2, 3).reshape(fits, terms * rank, -1) + np.eye(terms * rank)
        return (mixing.swapaxes(1, 2) @ sums).reshape(fits, -1), precision
