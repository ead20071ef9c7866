"""Finding the grid that data were rounded to, and records that were entered twice."""

from numbers import Real

import numpy as np

from ._base import TAU, Floats
from ._bessel import MAX_CONCENTRATION
from ._sample import Sample, Tally

# How far from a grid point, in steps, a value printed to a few places may lie.
_SLACK = 0.12
_COARSEST = TAU / 4
_FINEST = 2 / np.sqrt(MAX_CONCENTRATION)


def grid_step(sample: Sample, resolution: float | None = None) -> float:
    """The step of the data's grid in radians, or 0: the user's `resolution`, else as found."""
    if resolution is None:
        return _find_step(sample.probe)
    if not isinstance(resolution, Real) or not 0 <= resolution <= sample.scale.period / 2:
        raise ValueError(
            "resolution must be the step of the data's grid in their own units, at most half "
            f"the period, or 0 for exact values, not {resolution!r}"
        )
    return float(resolution) * sample.scale.stretch


def in_units(step: float, sample: Sample) -> float | None:
    """A step as results record it."""
    return float(f"{step / sample.scale.stretch:.12g}") if step else None


def sharpest(step: float) -> float:
    """The largest concentration that leaves a grid of this step with a ripple near 1%."""
    return min(4 / step**2, MAX_CONCENTRATION) if step else MAX_CONCENTRATION


def _find_step(tally: Tally) -> float:
    """The coarsest grid that holds most of the rows, wherever its zero lies."""
    theta, rows = tally.theta, tally.repeats
    # Among many values, any grid that matters would have made ties.
    if theta.size < 2 or (theta.size > 400 and rows.max() == 1):
        return 0.0
    for guess in _likely_steps(theta, rows):
        # Most grids divide the circle. Radians cut to one or two places do not.
        dividing = TAU / np.rint(TAU / guess)
        for step in (guess,) if abs(guess / dividing - 1) < 1e-9 else (dividing, guess):
            if _FINEST < step < _COARSEST * 1.001 and _holds(theta, rows, step):
                return float(step)
    return 0.0


def _likely_steps(theta: Floats, rows: Floats) -> list[float]:
    """Common gaps between neighbours, among all the values and among the most repeated."""
    ranked = np.sort(rows)[::-1]
    share = np.cumsum(ranked) / ranked.sum()
    floors = {1.0, 2.0, *ranked[np.searchsorted(share, [0.4, 0.6, 0.8])].tolist()}
    steps = set()
    for floor in floors:
        chosen = theta[rows >= floor]
        if chosen.size < 2:
            continue
        gaps = np.sort(np.diff(chosen, append=chosen[0] + TAU))
        for gap in {gaps[0], gaps[(gaps.size - 1) // 4], gaps[(gaps.size - 1) // 2]}:
            if _FINEST < gap < _COARSEST * 1.1:
                # Gaps between printed values scatter about the step, so average those that fit.
                multiples = np.rint(gaps / gap)
                fit = (abs(gaps / gap - multiples) < 2 * _SLACK) & (0 < multiples) & (multiples < 3)
                steps |= {gap, gaps[fit].sum() / multiples[fit].sum()}
    return sorted({float(f"{step:.11g}") for step in steps}, reverse=True)


def _holds(theta: Floats, rows: Floats, step: float) -> bool:
    """Whether a grid of this step, through one of the most repeated values, explains the rows."""
    anchors = np.argsort(-rows, kind="stable")[:3]
    offsets = theta - theta[anchors, None]
    if abs(TAU / step - np.rint(TAU / step)) > 1e-6:
        # Such a grid has a seam: at 0 for values from 0 to 2π, at π for those from −π to π.
        signed = np.where(theta > np.pi, theta - TAU, theta)
        offsets = np.r_[offsets, signed - signed[anchors, None]]
    positions = offsets / step
    agreement = np.cos(TAU * positions)
    best = int(np.argmax(agreement @ rows))
    position, agreement, anchor = positions[best], agreement[best], anchors[best % anchors.size]
    # The anchor is on the grid by construction, so only the other rows are evidence.
    others = rows.sum() - rows[anchor]
    if agreement @ rows - rows[anchor] < max(
        0.45 * others, min(2.5 * np.sqrt(others), others - 0.1)
    ):
        return False
    if others < 7:
        return False

    # One value stands for each grid point. Neighbours that crowd it make a cluster, not a class.
    point = np.rint(position)
    near = np.flatnonzero(abs(position - point) <= _SLACK)
    near = near[np.lexsort((-rows[near], point[near]))]
    off_grid = np.ones(theta.size, dtype=bool)
    off_grid[near[np.diff(point[near], prepend=np.inf) != 0]] = False
    strays = rows[off_grid].sum()
    crowding = agreement[off_grid] @ rows[off_grid]
    # Three or four exact directions at right angles are compass points; two are just two values.
    enough = (~off_grid).sum() >= (3 if step > TAU / 7 else 2)
    return bool(enough and strays <= others / 2 and crowding <= 0.3 * strays + 2 * np.sqrt(strays))
