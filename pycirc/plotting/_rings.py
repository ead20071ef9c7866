"""The rings of polar axes, placed so that their labels hide no data."""

from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from .._math import Floats

# Midway between the spokes, in degrees.
_DIRECTIONS = 22.5 + 45 * np.arange(8)
_MOST_MARKS = 4000


def labelled_rings(ax: Any, gap: float, digits: list[float], most: float) -> tuple[Floats, float]:
    """Radii at heights with these `digits`, `gap` apart and up to `most`; their labels' way."""
    outer = ax.get_rmax()
    decade = 10 ** np.floor(np.log10(outer**2))
    heights = np.outer([1, 0.1, 0.01], digits).ravel() * decade
    radii = np.sqrt(heights[heights <= most])
    radii = radii[(max(0.75 * gap, outer / 5) <= radii) & (radii <= outer - gap / 3)]
    curves = [np.asarray(line.get_xydata()) for line in ax.lines]
    petals = [_midrib(patch) for patch in ax.patches if isinstance(patch, Rectangle)]
    labels = np.outer(np.exp(1j * np.radians(_DIRECTIONS)), radii)
    off_curves = _clearance(labels, curves, gap) > 0.45 * gap
    room = np.sqrt(_clearance(labels, curves + petals, gap) / gap)

    def choice(way: int) -> tuple[float, Floats, float]:
        # Among many curves no label is clear, and a scale is needed all the same.
        usable = off_curves[way] if off_curves.any() else np.ones(radii.size, dtype=bool)
        kept = _spaced(radii, usable, max(gap, outer / 6))
        # Two rings give the scale. More are worth having only where they cover no petal.
        kept = kept[:2] + [ring for ring in kept[2:] if room[way, ring] > 0.7]
        return (0.5 + room[way, kept][:2]).sum(), radii[kept], float(_DIRECTIONS[way])

    return max(map(choice, range(_DIRECTIONS.size)), key=lambda each: each[0])[1:]


def _midrib(petal: Rectangle) -> Floats:
    middle = petal.get_x() + petal.get_width() / 2
    return np.linspace([middle, 0], [middle, petal.get_y() + petal.get_height()], 8)


def _clearance(labels: Any, drawn: list[Floats], enough: float) -> Floats:
    """How far each label is from the nearest of the (angle, radius) points, up to `enough`."""
    theta, radius = np.concatenate([np.empty((0, 2)), *drawn]).T
    marks = (radius * np.exp(1j * theta))[:: 1 + theta.size // _MOST_MARKS]
    return np.fmin.reduce(abs(labels[..., None] - marks), axis=2, initial=enough)


def _spaced(radii: Floats, usable: Any, gap: float) -> list[int]:
    """From the outside in, each usable ring that is far enough from the last."""
    kept: list[int] = []
    for ring in np.flatnonzero(usable).tolist():
        if not kept or radii[ring] <= radii[kept[-1]] - gap:
            kept.append(ring)
    return kept
