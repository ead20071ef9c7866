"""The pool behind `ensemble` and "auto": small mixtures and Gaussian processes, by evidence."""

from ._consensus import consensus, corrected, misfit
from ._process import fit_process, softplus
from ._search import find_pool

__all__ = ["consensus", "corrected", "find_pool", "fit_process", "misfit", "softplus"]
