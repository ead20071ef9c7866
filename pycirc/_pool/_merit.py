"""The logarithm of each mixture's posterior probability, up to a constant."""

import numpy as np

from .._math import Floats
from ._laplace import LOCATION, LOG_KAPPA, Batch, orders_of
from ._shapes import SHAPED, SHAPES

# The prior over mixtures, as charges in units of log-likelihood.
_SHAPE_COST = np.array([shape.cost for shape in SHAPES])
_PART_COST = 0.5
# For nearly equal weights, and for nearly equal concentrations.
_TIE_COST = np.array([0.5, 1.7])


def merit(batch: Batch) -> Floats:
    cost = _SHAPE_COST[batch["shapes"]].sum(axis=1) + _PART_COST * orders_of(batch)
    cost += batch["tied"] @ _TIE_COST
    return batch["loglik"] - batch["penalty"] - batch["occam"] + _log_labellings(batch) - cost


def _log_labellings(batch: Batch) -> Floats:
    """Parts can be numbered in M! ways, each a peak of the posterior, unless they coincide."""
    width = orders_of(batch).max()
    location, log_kappa = (batch["parameters"][:, row, :width] for row in (LOCATION, LOG_KAPPA))
    variance = batch["location_variance"][:, :width]
    shaped = SHAPED[batch["shapes"][:, :width]]
    apart = 2 * np.sin((location[:, :, None] - location[:, None]) / 2) ** 2
    apart /= abs(variance[:, :, None] + variance[:, None]) + 1e-30
    apart += (log_kappa[:, :, None] - log_kappa[:, None]) ** 2 / 2
    alike = (np.exp(-np.minimum(apart, 50)) * shaped[:, None] * np.tri(width)).sum(axis=2)
    return np.log(np.where(shaped, shaped.cumsum(axis=1) / np.maximum(alike, 1), 1)).sum(axis=1)
