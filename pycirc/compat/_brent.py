"""Brent's (1973) searches, stopping where R's optimize and uniroot stop.

R's default tolerances are loose, so its digits are those of a particular step of the search.
"""

from collections.abc import Callable
from math import copysign
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from .._math import MAX_CONCENTRATION, Criterion
from .._warnings import BoundaryWarning, warn
from ..selectors import checked_bounds
from ._arguments import positive

_EPSILON = 2.0**-52


def checked_range(lower: Any, upper: Any) -> tuple[float, float]:
    try:
        return checked_bounds((lower, upper))
    except ValueError:
        raise ValueError(
            f"lower={lower!r} and upper={upper!r} must be numbers with "
            f"0 <= lower < upper and lower < {MAX_CONCENTRATION:g}"
        ) from None


def optimize(
    criterion: Criterion, lower: Any, upper: Any, tol: Any, *, flat_is_an_answer: bool = True
) -> float:
    """Whichever minimum the search reaches, with a warning if that is an end of the range."""
    (lower, upper), tol = checked_range(lower, upper), positive(tol, "tol")
    found = minimize_scalar(
        lambda nu: criterion(np.array([nu]))[0],
        bounds=(lower, upper),
        method="bounded",
        options={"xatol": tol},
    )
    nu, near = float(found.x), tol + 1e-7 * found.x
    if upper - nu < near:
        warn(f"the search ended at upper={upper:g}, on no optimum; raise upper=", BoundaryWarning)
    elif nu - lower < near and (lower > 0 or not flat_is_an_answer):
        warn(f"the search ended at lower={lower:g}, on no optimum; change lower=", BoundaryWarning)
    return nu


def uniroot(f: Callable[[float], float], lower: float, upper: float, tol: float) -> float | None:
    """A root by Brent's procedure `zero`, or None if f has the same sign at both ends.

    scipy's brentq accepts other steps, and at R's tolerance ends up to 0.5% away.
    """
    last, best, f_last, f_best = lower, upper, f(lower), f(upper)
    if f_last * f_best > 0:
        return None
    # The root always lies between `best` and `across`.
    across, f_across = last, f_last
    while True:
        previous_step = best - last
        if abs(f_across) < abs(f_best):
            last, best, across = best, across, best
            f_last, f_best, f_across = f_best, f_across, f_best
        least, half = 2 * _EPSILON * abs(best) + tol / 2, (across - best) / 2
        if abs(half) <= least or f_best == 0:
            return best
        step = half
        if abs(previous_step) >= least and abs(f_last) > abs(f_best):
            trial = _interpolated_step(last - best, across - best, f_last, f_best, f_across)
            if 0 <= trial / half < 1.5 - least / abs(2 * half) and (
                abs(trial) < abs(previous_step) / 2
            ):
                step = trial
        last, f_last = best, f_best
        best += step if abs(step) >= least else copysign(least, half)
        f_best = f(best)
        if f_best * f_across > 0:
            across, f_across = last, f_last


def _interpolated_step(a: float, c: float, fa: float, fb: float, fc: float) -> float:
    """Where x, as a line or a parabola in f through (a, fa), (0, fb) and (c, fc), has f = 0."""
    if a == c or fa == fc:
        return a * fb / (fb - fa)
    return a * fb * fc / ((fa - fb) * (fa - fc)) + c * fa * fb / ((fc - fa) * (fc - fb))
