"""The CircSiZer map: a ring for each smoothing, coloured by the sign of the slope."""

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.ticker import LogLocator

from .._math import Floats
from ..analysis import SiZer
from ._faces import Face, Polar, font_size
from ._labels import literal
from ._page import add_legend, add_title, keep_on_page
from ._plot import face_for

# Blue and red as is usual, in shades that stay apart in grey print and for colour-blind readers.
_COLOURS = {"rising": "#08519C", "falling": "#F07F4F", "flat": "0.84", "sparse": "white"}
_NAMES = {"flat": "no significant slope", "sparse": "too few data"}
# The radius of the empty middle, as a share of the whole.
_HOLE = 0.22


def draw_sizer(
    sizer: SiZer,
    ax: Any,
    *,
    polar: bool | None,
    start: float,
    title: str | None,
    legend: bool,
) -> Any:
    verdict, scale = sizer.verdict, sizer._scale
    face = face_for(ax, polar, scale, start)
    ax, is_polar = face.ax, isinstance(face, Polar)
    step = scale.period / verdict.shape[1]
    columns = np.arange(np.floor(face.start / step), np.ceil(face.end / step) + 1).astype(int)
    edges = np.clip((np.r_[columns, columns[-1] + 1] - 0.5) * step, face.start, face.end)
    codes = np.select([verdict == name for name in _COLOURS], range(len(_COLOURS)))
    codes = codes[:, columns % verdict.shape[1]]
    # A cell's sides are straight, so wide cells are cut into slivers that follow the circle.
    slivers = -(-360 // columns.size)
    edges = np.interp(np.arange(columns.size * slivers + 1) / slivers, range(edges.size), edges)
    rows = _row_edges(np.log10(sizer.concentrations))
    ax.pcolormesh(
        face._place(edges),
        rows - rows[0],
        codes.repeat(slivers, axis=1),
        cmap=ListedColormap(list(_COLOURS.values())),
        vmin=-0.5,
        vmax=len(_COLOURS) - 0.5,
        rasterized=True,
    )
    name = "Rings: the kernel's concentration" if is_polar else "Kernel's concentration"
    face.words = face.words._replace(height=name, on_area="")
    face.dress()
    face.caption()
    _mark_concentrations(face, rows)

    way = {"clock": " clockwise", "counter": " counterclockwise"}[str(face.scale.rotation)]
    for name, colour in _COLOURS.items():
        if (verdict == name).any():
            label = _NAMES.get(name, name + way * is_polar)
            ax.fill([], [], facecolor=colour, edgecolor="0.5", linewidth=0.4, label=label)
    if title:
        add_title(ax, literal(title, 40))
    if legend:
        add_legend(ax)
    keep_on_page(ax)
    return ax


def _row_edges(centres: Floats) -> Floats:
    if centres.size == 1:
        return centres + np.array([-0.1, 0.1])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.r_[2 * centres[0] - middles[0], middles, 2 * centres[-1] - middles[-1]]


def _mark_concentrations(face: Face, rows: Floats) -> None:
    """Ticks at round concentrations, on an axis that counts decades from the first of `rows`."""
    ax, depth = face.ax, rows[-1] - rows[0]
    ticks = LogLocator(subs=(1,) if depth > 2.2 else (1, 3)).tick_values(*10 ** rows[[0, -1]])
    ticks = ticks[abs(np.log10(ticks) - rows.mean()) < 0.495 * depth]
    if not ticks.size:
        ticks = 10 ** rows.mean(keepdims=True)
    ax.set_yticks(
        np.log10(ticks) - rows[0],
        [f"{tick:.3g}" if tick < 1000 else f"{tick:,.0f}" for tick in ticks],
    )
    ax.set_ylim(0, depth)
    if isinstance(face, Polar):
        ax.set_rorigin(-depth * _HOLE / (1 - _HOLE))
        ax.spines["inner"].set(color="0.6", linewidth=0.6)
        ax.set_axisbelow(False)
        for label in ax.get_yticklabels():
            label.set(size=0.8 * font_size(ax), color="0.15", ha="center", va="center")
            label.set_bbox({"boxstyle": "round,pad=0.15", "fc": "white", "lw": 0, "alpha": 0.85})
