"""The figure round the axes: its size, and a legend that covers nothing."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox, offset_copy

from ._faces import font_size

# One column of a journal, in inches.
_WIDTH = 3.4
_OURS = "pycirc"


def new_axes(polar: bool, make_figure: Callable[..., Any]) -> Any:
    size = (_WIDTH, 3.45 if polar else 2.3)
    figure = make_figure(figsize=size, dpi=200, layout="compressed", gid=_OURS)
    # The layout misjudges round axes by a point or two, so leave it some slack.
    figure.get_layout_engine().set(w_pad=0.07, h_pad=0.07)
    ax = figure.add_subplot(projection="polar" if polar else None)
    ax.tick_params(labelsize=8)
    return ax


def add_title(ax: Any, title: str) -> None:
    text = ax.set_title(title, size=1.125 * font_size(ax))
    _grow(ax, text.get_window_extent().height)


def add_legend(ax: Any) -> None:
    """List everything on the axes that has a label, below them, in as many columns as fit."""
    handles, labels = ax.get_legend_handles_labels()
    if not handles:
        return
    figure, earlier = ax.figure, ax.get_legend()
    taken = 0 if earlier is None else earlier.get_window_extent().height
    # In points, the depth of the tick labels and of the label below them.
    depth = font_size(ax) * (3.6 if ax.get_xlabel() else 2) + 3
    anchor = offset_copy(ax.transAxes, figure, y=-depth, units="points")
    room = 0.82 * figure.bbox.width if figure.get_gid() == _OURS else ax.bbox.width
    for columns in range(min(len(handles), 4), 0, -1):
        legend = ax.legend(
            handles,
            labels,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=anchor,
            ncols=columns,
            fontsize=font_size(ax),
            frameon=False,
            borderaxespad=0,
            columnspacing=1.2,
            handletextpad=0.5,
        )
        if legend.get_window_extent().width <= room:
            break
    _grow(ax, legend.get_window_extent().height - taken)


def keep_on_page(ax: Any) -> None:
    """Shrink axes whose labels run off a figure that has no layout engine to prevent it."""
    figure = ax.figure.figure
    if figure.get_layout_engine() is None:
        whole = ax.get_tightbbox().padded(2).transformed(figure.transFigure.inverted())
        box = ax.get_position()
        low, high = np.maximum(-whole.min, 0), np.maximum(whole.max - 1, 0)
        if (low + high).any() and (low + high < 0.6 * box.size).all():
            ax.set_position(Bbox([box.min + low, box.max - high]))


def _grow(ax: Any, pixels: float) -> None:
    """Make our own figure taller, so that the axes keep their size."""
    if ax.figure.get_gid() == _OURS:
        ax.figure.set_figheight(ax.figure.get_figheight() + pixels / ax.figure.dpi)
