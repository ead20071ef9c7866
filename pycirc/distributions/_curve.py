"""Read off a density's moments, in radians: its peaks, its quantiles and where it is highest."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._math import TAU, Complexes, Floats, harmonics
from ..angles import wrap

# Far above the rounding of a series, and far below any difference that matters.
_TILT = 1e-9


def peaks(moments: Complexes) -> Floats:
    """Where the slope turns from rising to falling, ignoring the ripples of rounding."""
    slope_terms = -1j * np.arange(1, moments.size + 1) * moments
    points = _grid_size(moments)
    slope = harmonics.on_grid(slope_terms, points) - 1 / TAU
    clear = np.flatnonzero(abs(slope) > 1e-12 * (1 + abs(slope_terms).sum()))
    turns = (slope[clear] > 0) & (np.roll(slope[clear], -1) < 0)
    width = (np.roll(clear, -1) - clear)[turns] % points * (TAU / points)
    return _bisect(
        lambda theta: harmonics.real_series(slope_terms, wrap(theta)) > 0,
        clear[turns] * (TAU / points),
        width,
    )


def mass_up_to(moments: Complexes, theta: Floats) -> Floats:
    """The integral of the density, but for a constant. It grows by 1 with each turn."""
    integrated = 1j * moments / np.arange(1, moments.size + 1)
    return theta / TAU + harmonics.real_series(integrated, wrap(theta)) / np.pi


def quantiles(moments: Complexes, shares: Floats, begin: Floats) -> Floats:
    """Where the arcs from `begin` that hold these shares end."""
    wanted = mass_up_to(moments, begin) + shares
    return _bisect(lambda theta: mass_up_to(moments, theta) < wanted, begin, TAU, halvings=50)


def highest_arcs(moments: Complexes, mass: float) -> tuple[Floats, Floats]:
    """The beginnings and ends of the arcs on which the density is highest, with this mass."""
    tops = peaks(moments)
    tallest = tops[harmonics.density_at(moments, tops).argmax()] if tops.size else 0.0
    # On a plateau every choice is as short. A tilt picks the one nearest the tallest peak.
    tilted = moments + harmonics.resized(np.array([_TILT * np.exp(1j * tallest)]), moments.size)
    grid = np.arange(_grid_size(moments)) * (TAU / _grid_size(moments))
    # With the turning points among the knots, no arc or gap can hide between two of them.
    knots = np.unique(np.r_[grid, tops, peaks(-moments)])
    heights, widths = harmonics.density_at(tilted, knots), np.diff(knots, append=TAU)

    def arcs_above(level: float) -> tuple[Floats, Floats]:
        above = heights > level
        crossed = np.flatnonzero(above != np.roll(above, -1))
        edges = _bisect(
            lambda theta: (harmonics.density_at(tilted, theta) > level) == above[crossed],
            knots[crossed],
            widths[crossed],
            halvings=24,
        )
        if above[0]:
            edges = np.r_[edges[1:], edges[:1] + TAU] if edges.size else np.array([0, TAU])
        return edges[::2], edges[1::2]

    def excess(level: float) -> float:
        begin, end = arcs_above(level)
        return float(mass_up_to(moments, end).sum() - mass_up_to(moments, begin).sum() - mass)

    from scipy.optimize import brentq  # it would double the time that importing pycirc takes

    level = brentq(excess, heights.min() - _TILT, heights.max(), xtol=1e-17, rtol=1e-15, disp=False)
    return arcs_above(level)


def _grid_size(moments: Complexes) -> int:
    return harmonics.power_of_two(max(4096, 8 * moments.size))


def _bisect(holds: Callable[[Floats], Any], low: Floats, width: Any, halvings: int = 32) -> Floats:
    """In each interval, the last place where something `holds` that does so at its low end."""
    for _ in range(halvings):
        width = width / 2
        low = low + width * holds(low + width)
    return low
