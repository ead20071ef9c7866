"""The Gaussian process behind every smooth curve, and the average of fits by their evidence."""

from ._average import Member, average
from ._daily import Daily, visit_sizes
from ._densities import Densities, consensus, moments_of
from ._fit import CELLS, GRID, NODE_WEIGHTS, Terms, fit_process
from ._likelihoods import exponential, poisson, saturating, softplus

__all__: list[str] = []
