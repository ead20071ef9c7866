"""Curves drawn from a posterior, and the bands that they give."""

from typing import TYPE_CHECKING

import numpy as np

from .._math import TAU, Floats, Seed, confidence_level, repeatable_rng
from ..noise import student
from ..process import GRID

if TYPE_CHECKING:
    import pandas as pd

DRAWS = 1000


def deviation_of(design: Floats, covariance: Floats) -> Floats:
    """The standard deviation of the curve with this design, in each of its rows."""
    return np.sqrt(np.maximum(np.vecdot(design @ covariance, design), 0))


def errors_of(
    design: Floats, covariance: Floats, degrees: float, count: int = DRAWS, rng: Seed = None
) -> Floats:
    """Errors of the curve with this design, a row each, whose size was itself only estimated."""
    generator, (variances, axes) = repeatable_rng(rng), np.linalg.eigh(covariance)
    root = design @ (axes * np.sqrt(np.maximum(variances, 0)))
    errors = generator.standard_normal((count, len(axes))) @ root.T
    return errors * student(degrees, count, generator)


def band_of_draws(
    table: "pd.DataFrame",
    theta: Floats,
    drawn: Floats,
    level: float,
    simultaneous: bool,
    slack: float,
    stretch: Floats | float = 1.0,
) -> "pd.DataFrame":
    """Add limits to a density's table, whose rows lie at `theta` among the cells of the draws.

    No curve of a posterior reaches 0, but no data rule that out where a record is not due. So the
    lower limit gives way by `slack`, which is the density of one record.
    """
    tail = (1 - confidence_level(level)) / 2
    if simultaneous:
        # Widen the pointwise band until this share of the curves lies wholly inside it.
        ranks = drawn.argsort(axis=0).argsort(axis=0) / (len(drawn) - 1)
        tail = np.quantile(np.minimum(ranks, 1 - ranks).min(axis=1), 2 * tail)
    lower, upper = (
        np.interp(theta, GRID, side, period=TAU) * stretch
        for side in np.quantile(drawn, [tail, 1 - tail], axis=0)
    )
    density = table["density"]
    return table.assign(lower=np.clip(lower - slack, 0, density), upper=np.maximum(upper, density))
