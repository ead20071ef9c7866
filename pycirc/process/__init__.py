"""The Gaussian process behind every smooth curve, and the average of fits by their evidence."""

from ._average import Member, average
from ._daily import Daily, visit_sizes
from ._densities import Densities, consensus, magnified, moments_of
from ._fit import CELLS, GRID, NODE_WEIGHTS, NODES, Terms, cell_of, fit_process, waves_at
from ._given import LINK, Classes, design_at
from ._likelihoods import exponential, poisson, saturating, softplus
from ._mean import Measurements

__all__: list[str] = []
