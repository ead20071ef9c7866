"""The Gaussian process behind every smooth curve, and the average of fits by their evidence."""

from ._average import Member, average
from ._densities import Densities, consensus
from ._fit import CELLS, Terms, fit_process
from ._likelihoods import exponential, poisson, saturating, softplus

__all__: list[str] = []
