"""The paper's figures: the twenty models, and three bandwidths on each dataset."""

import warnings

import numpy as np
from matplotlib.figure import Figure

import pycirc
from pycirc.plotting import plot

from .tables import MODELS

# The paper's own line styles.
_RULES = {
    "plugin": ("plug-in", "-"),
    "lcv": ("likelihood cross-validation", "--"),
    "taylor": ("rule of thumb", ":"),
}
# The cross-beds are tied, so cross-validation rises for ever. At this bound the others still show.
_BOUNDS = (0, 100)


def models() -> Figure:
    """Figure 1, unrolled so that heights can be read."""
    figure = Figure(figsize=(7, 7), layout="constrained")
    axes = figure.subplots(len(MODELS) // 4, 4, sharex=True)
    for number, ax in zip(MODELS, axes.flat, strict=True):
        ax.tick_params(labelsize=7)
        plot(pycirc.models.paper(number), ax, title=f"M{number}", linewidth=1.1)
        ax.set(xlabel="", ylabel="")
    figure.supxlabel("Angle", size=8)
    figure.supylabel("Density per radian", size=8)
    return figure


def dataset(angles: pycirc.Angles, title: str) -> Figure:
    """Figures 2 and 3: the three estimates along a line, and the plug-in one over the rose."""
    figure = Figure(figsize=(7, 3.3), layout="constrained")
    line, rose = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2, projection="polar")
    for ax in (line, rose):
        ax.tick_params(labelsize=8)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pycirc.BoundaryWarning)
        fits = {method: pycirc.kde(angles, method, bounds=_BOUNDS) for method in _RULES}
    # A mode at zero would be cut in two.
    start = np.pi if fits["plugin"].pdf(0) > fits["plugin"].pdf(np.pi) + 1 / (2 * np.pi) else 0
    for method, (name, dashes) in _RULES.items():
        fit = fits[method]
        plot(fit, line, rose=False, legend=False, start=start, linestyle=dashes, linewidth=1.1)
        bound = ", the bound" if fit.bandwidth.at_bound else ""
        line.lines[-1].set_label(f"{name} (ν = {fit.concentration:.4g}{bound})")
    plot(fits["plugin"], rose)
    figure.suptitle(title, size=9)
    figure.legend(loc="outside lower center", ncols=3, fontsize=8, frameon=False)
    return figure
