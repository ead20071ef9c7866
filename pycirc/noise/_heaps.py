"""Heaps on a few round numbers, such as the eight winds among whole degrees.

So coarse a comb hides among the density's own harmonics, and is found from its values instead.
"""

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats
from ..angles import Tally

# Finer combs are tried only so that they are not taken for coarse ones.
_TEETH, _MOST_COARSE_TEETH = range(4, 73), 24
# In log-likelihood, what the heaps besides the tallest must show.
_CONFIRMED = 6.0
# A class with few rows outside its heap would make heaps of those.
_MOST_GROWTH = 4.0


def without_coarse_heaps(tally: Tally, step: float) -> tuple[Tally, list[tuple[int, float]]]:
    """The data with each heap shared among the rows round it; and the teeth and share, if any."""
    theta, weights, rows, each = tally
    # The rows between the heaps must be fine enough to show the density by themselves.
    if theta.size < 30 or np.median(np.diff(theta)) > TAU / 100:
        return tally, []
    beside = np.array([np.roll(rows, shift) for shift in (-2, -1, 1, 2)])
    level = np.median(beside, axis=0)
    excess = _excess_loglik(rows, level)
    tallest = int(excess.argmax())
    if rows[tallest] < 2 * beside[:, tallest].max():
        return tally, []
    turned = theta - theta[tallest]

    def on_comb(teeth: int) -> NDArray[np.bool_]:
        return abs(np.sin(teeth * turned / 2)) < teeth / 2 * max(0.51 * step, 1e-4)

    def evidence(on: NDArray[np.bool_]) -> float:
        return float(_excess_loglik(rows[on].sum(), level[on].sum() + 1e-9))

    teeth = max(_TEETH, key=lambda teeth: evidence(on_comb(teeth)))
    on = on_comb(teeth)
    others = on & (turned != 0)
    # Visits make heaps too, but not at nearly every tooth, and as many between the teeth.
    alike = level[others & (rows > 1.5 * level)].sum() > 0.7 * level[others].sum()
    between = excess[~on & (excess > _CONFIRMED)].sum()
    if teeth > _MOST_COARSE_TEETH or not alike or evidence(others) < _CONFIRMED + between:
        return tally, []
    kept = np.where(on, np.minimum(level / rows, 1), 1)
    tooth = np.rint(turned * teeth / TAU).astype(np.intp) % teeth
    before, after = (np.bincount(tooth, mass)[tooth] for mass in (weights, weights * kept))
    growth = np.minimum(before / after, _MOST_GROWTH)
    levelled = Tally(theta, weights * kept * growth, rows * kept, each * growth)
    return levelled, [(teeth, float(1 - weights @ kept / weights.sum()))]


def _excess_loglik(count: Floats, expected: Floats) -> Floats:
    """The Poisson log-likelihood ratio for a count that exceeds what was expected, or 0."""
    count = np.maximum(count, expected)
    return count * np.log(count / expected) - count + expected
