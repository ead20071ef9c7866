"""The order of a mixture, which is its number of parts, and the criteria that choose it."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._math import whole_number
from ..angles import Sample
from ._run import Fit

if TYPE_CHECKING:
    import pandas as pd

MOST_COMPONENTS = 50


class Candidate(NamedTuple):
    """One mixture that was tried. `reason` says why it was set aside, if it was."""

    components: int
    loglik: float
    aic: float
    bic: float
    converged: bool
    chosen: bool = False
    reason: str = ""

    @classmethod
    def table(cls, rows: Sequence["Candidate"]) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(list(rows), columns=list(cls._fields))


def checked_orders(components: Any) -> list[int]:
    """`components` as a sorted list of orders."""
    several = isinstance(components, Iterable) and not isinstance(components, str)
    given = components if several else [components]
    orders = sorted({whole_number(order, "components", most=MOST_COMPONENTS) for order in given})
    if not orders:
        raise ValueError("components is empty; pass a number or a range such as range(1, 6)")
    return orders


def score(fit: Fit, sample: Sample, reason: str = "") -> Candidate:
    """AIC and BIC, with the likelihood per unit of the data and 3M − 1 parameters."""
    loglik = float(fit.loglik + sample.size * np.log(sample.scale.stretch))
    parameters = 3 * fit.weights.size - 1
    aic, bic = (float(cost * parameters - 2 * loglik) for cost in (2, np.log(sample.size)))
    return Candidate(fit.weights.size, loglik, aic, bic, fit.converged, reason=reason)


def choose(rows: Sequence[Candidate], criterion: str) -> tuple[int | None, tuple[Candidate, ...]]:
    """The index of the best usable candidate, if any, and the rows with that one marked."""
    usable = [index for index, row in enumerate(rows) if not row.reason]
    best = min(usable, key=lambda index: getattr(rows[index], criterion), default=None)
    return best, tuple(row._replace(chosen=index == best) for index, row in enumerate(rows))
