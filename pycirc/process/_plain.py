"""The members that know nothing of animals, and favour no angle.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from collections.abc import Sequence

import numpy as np

from .._math import TAU, Floats
from ..sun import Window
from ._densities import waves_for
from ._fit import CELLS, GRID, ProcessFit, Terms, fit_process, waves_on_grid
from ._likelihoods import HEIGHTS, exponential, poisson, saturating, softplus
from ._posterior import Family

# The standard deviation of the curve (G1), and those that are tried for a covariate's effect (A18).
_DEVIATION, _EFFECTS = 2.0, (0.1, 0.3, 0.9, 2.7)
# The odds of that curve, of one with two waves for a lone peak, of a flat block, and of no shape.
_ODDS = 0.6, 0.3, 0.1, 0.1
# The standard deviation of each coefficient of the block, which is large so that it can be steep.
_STEEP = 50.0
# The terms of the effect have about this many waves between them, at most.
_ALL_WAVES = 60


def plain_families(
    counts: Floats, regressors: Floats, sharpest: float, window: Window
) -> list[Family]:
    """In place of its chance, each member has the logarithm of its odds times its evidence."""
    waves = waves_for(counts.sum(), sharpest)
    if regressors.size:
        return [_with_effects(counts, regressors, waves, sharpest)]
    exposure = window.share_of_cells(GRID, TAU / CELLS) * (np.pi / window.reach)
    free = fit_process(poisson(counts[0], softplus, exposure), waves, _DEVIATION)
    peak = fit_process(poisson(counts[0], exponential, exposure), 2, _DEVIATION)
    # A flat top is as high as the mean height at which the records lie.
    heights = HEIGHTS["softplus"](free.curves[1])
    ceiling = float(np.mean(exposure * heights**2) / np.mean(exposure * heights) ** 2)
    terms = Terms(waves_on_grid(1), np.zeros(3), np.full(3, _STEEP**2))
    block = fit_process(
        poisson(counts[0], saturating(ceiling), exposure), 0, 0, terms, adapts=False
    )
    flat = fit_process(poisson(counts[0], exponential, exposure), 0, 0, adapts=False)
    fits = (("softplus", free), ("exponential", peak), ("saturating", block), ("exponential", flat))
    return [
        _family(link, fit.design, fit.design[:, :0], [fit], odds)
        for (link, fit), odds in zip(fits, _ODDS, strict=True)
    ]


def _with_effects(counts: Floats, regressors: Floats, waves: int, sharpest: float) -> Family:
    """The rows of the fit go round the cells once for each class (A18)."""
    totals, terms = counts.sum(axis=1), regressors.shape[1]
    own = min(waves_for(totals.mean(), sharpest), max(_ALL_WAVES // terms, 4))
    spectrum = np.tile(1 / np.arange(1, own + 1) ** 2, 2)
    # Each term's constant only keeps the densities at an area of 1.
    variances = np.tile(np.r_[1, spectrum / spectrum.sum()], terms)
    likelihood = poisson(counts.ravel(), softplus, np.repeat(totals / totals.mean(), CELLS))
    columns = np.kron(regressors, waves_on_grid(own))
    effects = (Terms(columns, 0 * variances, variances * size**2) for size in _EFFECTS)
    fits = [fit_process(likelihood, waves, _DEVIATION, each) for each in effects]
    return _family("softplus", waves_on_grid(waves), waves_on_grid(own), fits, 1 / len(fits))


def _family(
    link: str, shared: Floats, effect: Floats, fits: Sequence[ProcessFit], odds: float
) -> Family:
    chances = np.array([fit.log_evidence for fit in fits]) + np.log(odds)
    coefficients = np.array([fit.coefficients for fit in fits])
    covariances = np.linalg.inv([fit.precision for fit in fits])
    return Family.plain(link, shared, effect, chances, coefficients, covariances)
