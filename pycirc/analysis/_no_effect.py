"""Tests that the angles have nothing to do with a label or a number.

Each asks how much smooth curves of the angle explain, at several degrees of smoothness, and takes
the one that stands out most from what noise gives.
"""

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats, blocks
from ..noise import Scores

_WAVES = 20
# The flexibility of each curve that is tried, in degrees of freedom.
# Curves in the ranks see into a tight cluster, whatever strays lie round it.
_IN_ANGLES, _IN_RANKS = (2, 4, 8), (8,)

_RESAMPLES = 1999


def trial_curves(places: Floats, pooled: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """The scores of each class at these `places`, and the columns at which a new curve's begin."""
    ranks = TAU * (np.cumsum(pooled) - pooled / 2)
    curves = _smooth_scores(places, pooled, _IN_ANGLES) + _smooth_scores(ranks, pooled, _IN_RANKS)
    return np.hstack(curves), np.cumsum([each.shape[1] for each in curves])[:-1]


def against_records(scores: Scores, cuts: NDArray[np.intp], rng: np.random.Generator) -> float:
    """The p-value of a sum that is noise if there is no effect."""
    sums = np.vstack([scores.total(), scores.draw(_RESAMPLES, rng)])
    return _pvalue(np.add.reduceat(sums**2, np.r_[0, cuts], axis=1))


def against_sites(
    counts: Floats,
    regressors: Floats,
    scales: Floats,
    curves: Floats,
    cuts: NDArray[np.intp],
    rng: np.random.Generator,
) -> float:
    """The p-value from dealing the sites' `regressors` out again, which is exact for any sites.

    `counts` has a row of cells for each. The more they differ, the more alike their weights are.
    `scales` are the prior sizes of the regressors' effects.
    """
    sizes = counts.sum(axis=1)
    means, first = counts @ curves / sizes[:, None], slice(cuts[0])
    # By the method of moments, the variance between sites over that between records.
    within = counts.sum(axis=0) @ (curves[:, first] ** 2).sum(axis=1) / sizes.sum()
    excess = sizes @ (means[:, first] ** 2).sum(axis=1) / within - (sizes.size - 1)
    ratio = max(excess, 0) / (sizes.sum() - sizes @ sizes / sizes.sum())
    roots = np.sqrt(sizes / (1 + ratio * sizes))[:, None]
    design = np.c_[np.ones(sizes.size), regressors]
    squares: list[Floats] = []
    for part in blocks(_RESAMPLES + 1, design.size + regressors.shape[1] * curves.shape[1]):
        orders = rng.permuted(
            np.tile(np.arange(sizes.size), (len(range(_RESAMPLES + 1)[part]), 1)), axis=1
        )
        if not squares:
            orders[0] = np.arange(sizes.size)
        axes = np.linalg.qr(roots * design[orders]).Q[..., 1:]
        explained = (axes.transpose(0, 2, 1) @ (roots * means)) ** 2
        squares.append(np.add.reduceat(scales**2 @ explained, np.r_[0, cuts], axis=1))
    return _pvalue(np.vstack(squares))


def _pvalue(squares: Floats) -> float:
    """From what each curve explains: in the data, and then in a row for each resample."""
    roots = np.cbrt(squares)  # which are nearly normal
    statistic = ((roots - roots.mean(axis=0)) / (roots.std(axis=0) + 1e-12)).max(axis=1)
    return float(np.mean(statistic >= statistic[0] - 1e-7))


def _smooth_scores(places: Floats, pooled: Floats, degrees: tuple[int, ...]) -> list[Floats]:
    """For each flexibility, the shrunken principal components of a spline: a row for each class.

    The sum of their squared differences is what such a curve explains of a label or a number.
    """
    p = np.arange(1, _WAVES + 1)
    waves = (np.exp(1j * np.outer(places, p)) / p**2).view(float)
    waves -= pooled @ waves
    root = np.linalg.qr(waves * np.sqrt(pooled)[:, None], mode="r")
    _, sizes, axes = np.linalg.svd(root, full_matrices=False)
    real = sizes > 1e-11
    variances, components = sizes[real] ** 2, waves @ axes[real].T / sizes[real]
    ridges = np.geomspace(10 * variances[0], variances[-1] / 10, 200)
    flexibility = (variances / (variances + ridges[:, None])).sum(axis=1)
    shrinkage = [
        variances / (variances + ridge) for ridge in np.interp(degrees, flexibility, ridges)
    ]
    return [(components * np.sqrt(each))[:, each > 1e-3] for each in shrinkage]
