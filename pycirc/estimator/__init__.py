"""The estimates that users ask for, `kde`, `ensemble` and `fit_mixture`."""

from ._ensemble import Ensemble, ensemble
from ._fit_mixture import fit_mixture
from ._fitted import Fitted
from ._kde import KernelDensity, bandwidth, kde, kernel_estimate

__all__ = ["Ensemble", "KernelDensity", "bandwidth", "ensemble", "fit_mixture", "kde"]
