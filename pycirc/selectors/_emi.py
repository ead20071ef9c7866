"""The plug-in rule that minimises the exact MISE of a mixture, in place of the asymptotic one."""

from collections.abc import Iterable

import numpy as np

from .._math import harmonics
from ..angles import Sample
from ..mixture import checked_orders, least_bic
from ._optimum import Bounds, checked_bounds, least_mise, within
from ._result import Bandwidth


def emi(
    sample: Sample,
    *,
    components: int | Iterable[int] | None = None,
    bounds: Bounds | None = None,
) -> Bandwidth:
    """The least exact MISE under the mixture that BIC picks.

    Orders are tried from 1 to log n, and on until the three after the best are no better.

    References
    ----------
    García-Portugués (2013). Exact risk improvement of bandwidth selectors for kernel density
    estimation with directional data. Electronic Journal of Statistics 7, 1655-1685.
    """
    limits = checked_bounds(bounds)
    usual = range(1, max(int(np.ceil(np.log(sample.size))), 4) + 1)
    orders = checked_orders(usual if components is None else components)
    g = least_bic(sample, orders, extend=components is None)
    spectrum = harmonics.power(g._moments(g._order))
    nu, at_bound = within(least_mise(spectrum, sample.size, limits), limits, "emi")
    return Bandwidth(nu, "emi", mixture=g, at_bound=at_bound, _candidates=g._candidates)
