"""`plot`: the one function that draws."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from .._math import Floats, whole_number
from ..angles import Scale
from ..mixture import Mixture
from ._faces import Face, Polar, Unrolled
from ._labels import literal
from ._page import add_legend, add_title, keep_on_page, new_axes
from ._series import Series

# Okabe and Ito's colours stay apart for colour-blind readers, and the dashes do so in grey print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", (0, (4, 1.3)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)))
_GREY = "0.5"
_MARK = "pycirc-series"
_LABEL_WIDTH = 32


def plot(
    what: Any,
    ax: Any = None,
    *,
    polar: bool | None = None,
    rose: bool | None = None,
    bins: int | None = None,
    band: Any = False,
    parts: bool | None = None,
    start: float = 0.0,
    label: Any = None,
    title: str | None = None,
    legend: bool = True,
    **style: Any,
) -> Any:
    """Draw a density over its data, several groups, or the overlap of two.

    On polar axes the radius is the square root of the density, for curves and petals alike, so
    that area is probability. The data's `zero` and `rotation` are honoured. Without them, radians
    run counterclockwise from east, and all other units clockwise from the top.

    Parameters
    ----------
    what : Density, Angles, dict or Overlap
        `Angles` are drawn as a rose alone. A dict holds densities or `Angles` by their labels.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure as wide as a journal's column.
    polar : bool, optional
        False unrolls the circle. The default is polar, unless `ax` is not.
    rose : bool, optional
        Draw the data as a rose or histogram. By default, when all that is drawn has one sample.
    bins : int, optional
        The number of bins in a period. Bins never split the classes of rounded data.
    band : bool, float or DataFrame
        Shade a confidence band: at 95%, at this level, or the one that ``band()`` returned.
        For a dict, this may be a dict too.
    parts : bool, optional
        Draw the parts of a mixture. By default, for a `Mixture` that is drawn alone.
    start : float
        The angle at the left edge when unrolled; 12 puts midnight in the middle.
    label : str, optional
        The name in the legend; for an `Overlap`, a pair of names.
    title : str, optional
        Like labels, it is shown as typed: ``$`` starts no mathematics.
    legend : bool
        List what has a label, below the axes.
    **style
        For the curves, as matplotlib's ``plot`` takes them, such as ``color="black"``.

    Returns
    -------
    matplotlib.axes.Axes
        ``ax.figure.savefig("figure.pdf")`` saves it.
    """
    series = _series(what, label)
    bins = None if bins is None else whole_number(bins, "bins", least=2, most=3600)
    face = face_for(ax, polar, series[0].scale, start)
    scale = series[0].scale
    sharpest = max(each.density._order if each.density else 0 for each in series)
    angle = np.linspace(face.start, face.end, 1 + int(np.clip(8 * sharpest, 720, 100_000)))
    shared = len({id(each.sample and each.sample.angles) for each in series}) == 1
    if rose is None:
        rose = shared and series[0].sample is not None
    if parts is None:
        parts = isinstance(what, Mixture) and what.components > 1

    for each in series:
        own = _style(face, each) | normalize_kwargs(style, Line2D)
        if each.density is None:
            petals = each.draw_rose(face, scale, bins, own["color"])
            petals.set_label(own["label"])
            petals[0].set_gid(own["gid"])
            continue
        if rose and (each is series[0] or not shared):
            each.draw_rose(face, scale, bins, _GREY if shared else own["color"])
        own_band = band.get(each.label) if isinstance(band, Mapping) else band
        if own_band is not False and own_band is not None:
            each.draw_band(face, angle, scale, own_band, own["color"])
        if parts:
            each.draw_parts(face, angle, scale, own["color"])
        face.line(angle, each.heights(angle, scale), **own)
    if _is_overlap(what):
        _shade(face, angle, series, what)

    face.dress()
    if title:
        add_title(face.ax, literal(title, 40))
    if legend:
        add_legend(face.ax)
    keep_on_page(face.ax)
    return face.ax


def _is_overlap(what: Any) -> bool:
    return hasattr(what, "densities")


def _series(what: Any, label: Any) -> list[Series]:
    if _is_overlap(what):
        names = ("a", "b") if label is None else label
        if isinstance(names, str) or len(names) != 2:
            raise ValueError(f"an overlap needs a pair of names as label=, not {label!r}")
        return [Series.of(*pair) for pair in zip(what.densities, names, strict=True)]
    if not isinstance(what, Mapping):
        return [Series.of(what, label)]
    if label is not None:
        raise ValueError("the keys of a dict are its labels; leave label= out")
    series = [Series.of(item, name) for name, item in what.items()]
    if not series:
        raise ValueError("the dict is empty; give it at least one group")
    for each in series:
        if (each.scale.turn, each.scale.axial) != (series[0].scale.turn, series[0].scale.axial):
            raise ValueError(
                f"{series[0].label!r} is in {series[0].scale}, but {each.label!r} is in "
                f"{each.scale}; convert one, or draw them on separate axes"
            )
    return series


def face_for(ax: Any, polar: bool | None, scale: Scale, start: float) -> Face:
    if not np.isfinite(start):
        raise ValueError(f"start= must be an angle, not {start!r}")
    if ax is None:
        from matplotlib import pyplot  # only a new figure needs a backend

        ax = new_axes(polar is None or polar, pyplot.figure)
    elif polar is not None and polar != (ax.name == "polar"):
        raise ValueError(
            f"polar={polar} contradicts these axes; leave it out, or make them "
            f"{'with' if polar else 'without'} subplot_kw={{'projection': 'polar'}}"
        )
    if ax.name == "polar":
        return Polar(ax, scale)
    return Unrolled(ax, scale, start % scale.period)


def _style(face: Face, series: Series) -> dict[str, Any]:
    """The next colour and dash, counting what earlier calls drew on these axes."""
    marks = (artist.get_gid() or "" for artist in face.ax.get_children())
    index = sum(mark.startswith(_MARK) for mark in marks)
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": _DASHES[index % len(_DASHES)],
        "linewidth": 1.4,
        "label": None if series.label is None else literal(series.label, _LABEL_WIDTH),
        "gid": f"{_MARK}-{index}",
    }


def _shade(face: Face, angle: Floats, pair: list[Series], overlap: Any) -> None:
    common = np.minimum(*(each.heights(angle, pair[0].scale) for each in pair))
    label = f"overlap {overlap.estimate:.2f}"
    face.fill(angle, 0 * common, common, color=_GREY, alpha=0.35, label=label)
