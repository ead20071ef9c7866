"""Bandwidth selectors. Each is a function from a sample to a `Bandwidth`, listed in `_table`.

`_plugin` is the paper's rule. The door also lends the pieces from which `compat` rebuilds R's
functions.
"""

from ._auto import corrected, nearest_kernel
from ._optimum import Bounds, checked_bounds, least_mise
from ._plugin import amise, curvature_of, reference_mixture, rule_of_thumb
from ._resampling import boot_criterion, lcv_criterion, lscv_criterion
from ._result import Bandwidth
from ._staged import direct_rule, rule_given_itself, von_mises_spectrum
from ._table import METHODS, SelectorOptions, select

__all__ = ["METHODS", "Bandwidth"]
