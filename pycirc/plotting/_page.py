"""The figure round the axes: its size, and a legend that covers nothing."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox, offset_copy

from ._faces import font_size, lines_below

# One column of a journal, in inches.
_WIDTH = 3.4
_MARGIN = 0.05
_OURS = "pycirc"
# Up to this many panels stand two abreast in one column, and more go across the page.
_IN_ONE_COLUMN = 8


def new_axes(polar: bool, make_figure: Callable[..., Any]) -> Any:
    size = (_WIDTH, 3.45 if polar else 2.3)
    figure = make_figure(figsize=size, dpi=200, layout="compressed", gid=_OURS)
    # The layout misjudges round axes by a point or two, so leave it some slack.
    figure.get_layout_engine().set(w_pad=0.07, h_pad=0.07)
    ax = figure.add_subplot(projection="polar" if polar else None)
    ax.tick_params(labelsize=8)
    return ax


def is_blank_page(ax: Any) -> bool:
    """Whether these are the only axes of a figure from `new_axes`, with nothing on them yet."""
    return ax.figure.get_gid() == _OURS and ax.figure.axes == [ax] and not ax.has_data()


def divide_page(ax: Any, count: int, large: bool) -> list[Any]:
    """Make the axes of a blank page the first of `count` panels."""
    figure, polar = ax.figure, ax.name == "polar"
    if large:
        columns, side = (2 if count in (2, 4) else 3), 2 * _WIDTH / 3
    else:
        columns, side = (2 if count <= _IN_ONE_COLUMN else 4), _WIDTH / 2
    rows = -(-count // columns)
    figure.set_size_inches(columns * side, rows * side * (1.09 if polar else 0.76))
    cells = figure.add_gridspec(rows, columns)
    ax.set_subplotspec(cells[0])
    for cell in range(1, count):
        figure.add_subplot(cells[cell], projection="polar" if polar else None)
    for panel in figure.axes:
        panel.tick_params(labelsize=7)
    return list(figure.axes)


def add_title(ax: Any, title: str) -> None:
    text = ax.set_title(title, size=1.125 * font_size(ax))
    _grow(ax, text.get_window_extent().height)


def add_page_title(ax: Any, title: str) -> None:
    text = ax.figure.suptitle(title, size=font_size(ax) + 2)
    _grow(ax, text.get_window_extent().height + 2 * _MARGIN * ax.figure.dpi)


def add_legend(ax: Any, title: str | None = None) -> None:
    """List everything on the axes that has a label, below them, in as many columns as fit."""
    handles, labels = ax.get_legend_handles_labels()
    if not handles:
        return
    figure, earlier = ax.figure, ax.get_legend()
    taken = 0 if earlier is None else earlier.get_window_extent().height
    # In points, the depth of the tick labels and of the label below them.
    lines = lines_below(ax)
    depth = font_size(ax) * (2.5 + 1.1 * lines if lines else 2) + 3
    anchor = offset_copy(ax.transAxes, figure, y=-depth, units="points")
    room = 0.82 * figure.bbox.width if figure.get_gid() == _OURS else ax.bbox.width
    where = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": anchor}
    legend = _fitting_legend(ax, handles, labels, room, font_size(ax), title=title, **where)
    _grow(ax, legend.get_window_extent().height - taken)


def add_footer(panels: list[Any], label: str, legend: bool, heading: str | None) -> None:
    """Below the panels, a label for them all, and one legend of what is in any of them."""
    figure, size = panels[0].figure, font_size(panels[0])
    entries = {
        name: handle
        for ax in panels
        for handle, name in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    below = _MARGIN * figure.dpi
    if legend and entries:
        foot = offset_copy(figure.transFigure, figure, y=_MARGIN, units="inches")
        where = {"loc": "lower center", "bbox_to_anchor": (0.5, 0), "bbox_transform": foot}
        handles, room = list(entries.values()), 0.95 * figure.bbox.width
        key = _fitting_legend(figure, handles, list(entries), room, size, title=heading, **where)
        below += key.get_window_extent().height + _MARGIN * figure.dpi / 2
    text = figure.supxlabel(label, y=0, size=size + (panels[0].name != "polar"))
    depth = below + text.get_window_extent().height
    _grow(panels[0], depth)
    # The layout leaves room for a label or a legend at the foot, but not for both.
    text.set_y(below / figure.bbox.height)
    share = depth / figure.bbox.height
    figure.get_layout_engine().set(rect=(0, share, 1, 1 - share))


def _fitting_legend(
    owner: Any, handles: list[Any], labels: list[str], room: float, size: float, **options: Any
) -> Any:
    """In the fewest rows that fit."""
    for rows in range(1, len(handles) + 1):
        legend = owner.legend(
            handles,
            labels,
            ncols=-(-len(handles) // rows),
            fontsize=size,
            title_fontsize=size,
            frameon=False,
            borderaxespad=0,
            handlelength=1.7,
            columnspacing=1.0,
            handletextpad=0.5,
            **options,
        )
        if legend.get_window_extent().width <= room or rows == len(handles):
            break
        legend.remove()
    return legend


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
