"""The dot plot: stacked dots, and the mean as an arrow with its interval."""

from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection
from matplotlib.patches import FancyArrowPatch

from .._math import TAU, Floats
from ..analysis import describe, mean_and_resultant
from ..angles import Sample, Scale
from ._faces import Face, Polar
from ._rose import histogram
from ._series import Series

_BINS = 72
# In radii of the circle: the widest dot, the narrowest, and the tallest stack.
_WIDEST, _NARROWEST, _TALLEST = 0.075, 0.025, 0.6


def draw_dots(
    face: Face, series: list[Series], styles: list[dict[str, Any]], bins: int | None, level: Any
) -> None:
    """Dots stand outside a circle of radius 1, or on a line. An arrow's length is R."""
    if any(each.density is not None or each.sample is None for each in series):
        raise ValueError("dots are drawn of Angles; pass a fit's .data, or leave dots= out")
    scale, polar = series[0].scale, isinstance(face, Polar)
    samples = [each.sample for each in series if each.sample is not None]
    places, counts = _stacks(
        samples, scale, bins or _BINS // (2 if scale.axial or not polar else 1)
    )
    # With more records than fit in a stack, a dot stands for a round number of them.
    needed = counts.sum(axis=0).max() * _NARROWEST / _TALLEST
    each_dot = min(n for k in range(16) for n in (10**k, 2 * 10**k, 5 * 10**k) if n >= needed)
    dots = np.ceil(counts / each_dot - 1e-9).astype(int)
    tallest = dots.sum(axis=0).max()
    width = min(_WIDEST, 0.9 * scale.period / places.size * TAU / scale.turn, _TALLEST / tallest)
    top = 1 + width * (tallest + 0.6) if polar else max(1.3 * tallest, 0.55 * places.size)
    for row, (sample, style) in enumerate(zip(samples, styles, strict=True)):
        stack = np.repeat(np.arange(places.size), dots[row])
        rank = dots[:row].sum(axis=0)[stack] + np.arange(stack.size) - np.searchsorted(stack, stack)
        angle, height = places[stack], 1 + width * (rank + 0.6) if polar else rank + 0.5
        if polar and scale.axial:
            angle, height = np.r_[angle, angle + scale.period], np.tile(height, 2)
        size = 0.46 * width / top if polar else min(0.9 / places.size, 0.5 / top)
        _add_dots(face, angle, height, size, style)
        _add_mean(face, sample, scale, level, top, row, style["color"])
    face.dress_plain(top)
    one = "a record" if each_dot == 1 else f"up to {each_dot:,} records"
    one = "the weight of " + one if any(s.angles.weights is not None for s in samples) else one
    interval = "" if level is None else f", with its {100 * level:g}% interval"
    note = f"; the arrow is the mean{interval}"
    face.words = face.words._replace(height=f"A dot is {one}", on_area=note)


def _stacks(samples: list[Sample], scale: Scale, bins: int) -> tuple[Floats, Floats]:
    """The place of each stack, and a row for each sample with its records there."""
    edges = histogram(samples[0], bins, None)[0]
    values = [
        (scale.convert(s.angles.values, s.scale) - edges[0] + 1e-9) % scale.period for s in samples
    ]
    stacks = [np.searchsorted(edges[1:-1] - edges[0], each, "right") for each in values]
    counts = []
    for sample, stack in zip(samples, stacks, strict=True):
        weights = sample.angles._row_weights()
        counts.append(np.bincount(stack, weights, edges.size - 1) * sample.n / weights.sum())
    # A stack of equal values stands on that value, and any other in the middle of its bin.
    least, most = np.full(edges.size - 1, np.inf), np.full(edges.size - 1, -np.inf)
    np.minimum.at(least, np.concatenate(stacks), np.concatenate(values))
    np.maximum.at(most, np.concatenate(stacks), np.concatenate(values))
    middles = (edges[1:] + edges[:-1]) / 2
    alone = (least == most) & np.isinf(np.roll(least, 1)) & np.isinf(np.roll(least, -1))
    return np.where(alone, edges[0] + least - 1e-9, middles), np.array(counts)


def _add_dots(
    face: Face, angle: Floats, height: Floats, size: float, style: dict[str, Any]
) -> None:
    """`size` is a share of the axes' width, so that dots still touch when the figure is resized."""
    offsets = np.c_[face.within(angle), height]
    where = {"offsets": offsets, "offset_transform": face.ax.transData, "clip_on": False}
    look = {"facecolors": style["color"], "linewidths": 0, "gid": style["gid"], "zorder": 3}
    face.ax.add_collection(EllipseCollection(size, size, 0, units="width", **where, **look), False)
    # A legend has no mark for ellipses.
    face.ax.plot([], [], "o", markersize=4, color=style["color"], label=style["label"])


def _add_mean(
    face: Face, sample: Sample, scale: Scale, level: Any, top: float, row: int, colour: Any
) -> None:
    (centre, resultant), polar = mean_and_resultant(sample), isinstance(face, Polar)
    if np.isnan(centre):
        return
    lower, upper = describe(sample.angles, level=level).interval if level else (np.nan, np.nan)
    length = (upper - lower) % sample.scale.period or upper - lower
    own = np.r_[centre, lower + np.linspace(0, length, 181)]
    # The arrows of several samples end on rings, or at heights, of their own.
    ring = 0.94 - 0.05 * row if polar else top * (0.97 - 0.04 * row)
    tail, tip = (0, resultant) if polar else (ring, ring - 0.14 * top)
    for shift in (0, scale.period) if polar and scale.axial else (0,):
        mean, *arc = face.within(scale.convert(own, sample.scale) + shift)
        look: dict[str, Any] = {"color": colour, "linewidth": 1.3, "zorder": 4}
        head: dict[str, Any] = {
            "arrowstyle": "-|>",
            "mutation_scale": 9,
            "shrinkA": 0,
            "shrinkB": 0,
        }
        face.ax.add_patch(FancyArrowPatch((mean, tail), (mean, tip), **head, **look))
        if np.isfinite(length):
            # Along a line, an interval across the edge is drawn in two pieces.
            cuts: Any = [] if polar else np.flatnonzero(abs(np.diff(arc)) > scale.period / 2) + 1
            along = np.insert(arc, cuts, np.nan)
            face.ax.plot(along, np.full(along.size, ring), solid_capstyle="butt", **look)
