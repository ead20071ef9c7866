"""The two ways to lay out a density: round a circle, and unrolled along a line."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from .._math import TAU, Floats
from ..angles import Scale
from . import _labels
from ._rings import labelled_rings

_GRID = {"color": "0.5", "alpha": 0.3, "linewidth": 0.5}


def font_size(ax: Any) -> float:
    """The size that all text follows, so that the user's own axes keep their style."""
    return float(ax.xaxis.get_major_ticks(1)[0].label1.get_fontsize())


class Face(ABC):
    """Axes that take angles and densities in the units of the data, from `start` to `end`."""

    def __init__(self, ax: Any, scale: Scale, start: float, length: float) -> None:
        self.ax, self.scale = ax, _labels.facing(scale)
        self.start, self.end = start, start + length

    @abstractmethod
    def _place(self, angle: Floats) -> Floats: ...

    @abstractmethod
    def _height(self, density: Floats) -> Floats: ...

    @abstractmethod
    def _shown(self, left: Floats, right: Floats) -> Any:
        """Which of these bins to draw."""

    @abstractmethod
    def dress(self) -> None:
        """Set the limits, ticks and labels, once everything is drawn."""

    def line(self, angle: Floats, density: Floats, **style: Any) -> Any:
        return self.ax.plot(self._place(angle), self._height(density), **style)[0]

    def fill(self, angle: Floats, lower: Floats, upper: Floats, **style: Any) -> None:
        heights = self._height(lower), self._height(upper)
        self.ax.fill_between(self._place(angle), *heights, linewidth=0, **style)

    def bars(self, edges: Floats, density: Floats, **style: Any) -> Any:
        periods = np.arange(-1, 3)[:, None] * self.scale.period
        left, right = (edges[:-1] + periods).ravel(), (edges[1:] + periods).ravel()
        density = np.tile(density, periods.size)
        shown = self._shown(left, right) & (density > 0)
        left, right = self._place(left[shown]), self._place(right[shown])
        heights = self._height(density[shown])
        return self.ax.bar(left, heights, right - left, align="edge", **style)

    def _room(self) -> tuple[float, float]:
        """The width and height of the axes, in heights of a letter."""
        size = self.ax.get_position().size * self.ax.figure.bbox.size * 72 / self.ax.figure.dpi
        return size[0] / font_size(self.ax), size[1] / font_size(self.ax)


class Unrolled(Face):
    """One period along a line."""

    def __init__(self, ax: Any, scale: Scale, start: float) -> None:
        super().__init__(ax, scale, start, scale.period)

    def _place(self, angle: Floats) -> Floats:
        return angle

    def _height(self, density: Floats) -> Floats:
        return density

    def _shown(self, left: Floats, right: Floats) -> Any:
        return (right > self.start) & (left < self.end)

    def dress(self) -> None:
        ax, scale, period = self.ax, self.scale, self.scale.period
        values = _labels.ticks(scale, period, int(np.clip(self._room()[0] / 4.2, 4, 8)))
        places = (values + np.arange(-1, 3)[:, None] * period).ravel()
        shown = abs(places - (self.start + self.end) / 2) <= period * (0.5 + 1e-9)
        names = np.where(np.isclose(places, self.end) & (self.start == 0), period, places % period)
        labels = [_labels.tick_label(name, scale, compass=False) for name in names[shown]]
        ax.set_xticks(places[shown], labels)
        ax.set(xlim=(self.start, self.end), ylim=(0, 1.06 * ax.dataLim.ymax))
        ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        ax.set_xlabel(ax.get_xlabel() or _labels.angle_label(scale), size=font_size(ax))
        ax.set_ylabel(ax.get_ylabel() or _labels.density_label(scale), size=font_size(ax))
        ax.spines[["top", "right"]].set_visible(False)


class Polar(Face):
    """One turn, so axial data appear at both ends. The radius is the root of the density."""

    def __init__(self, ax: Any, scale: Scale) -> None:
        super().__init__(ax, scale, 0.0, scale.turn)

    def _place(self, angle: Floats) -> Floats:
        return angle * (TAU / self.scale.turn)

    def _height(self, density: Floats) -> Floats:
        return np.sqrt(np.maximum(density, 0))

    def _shown(self, left: Floats, right: Floats) -> Any:
        middle = (left + right) / 2 + 1e-9 * self.end
        return (middle >= 0) & (middle < self.end)

    def dress(self) -> None:
        ax, scale = self.ax, self.scale
        ax.set_theta_offset(scale.zero)
        ax.set_theta_direction(scale._sense)
        values = _labels.ticks(scale, scale.turn, 8 if min(self._room()) > 12 else 4)
        labels = [_labels.tick_label(value, scale, compass=True) for value in values]
        ax.set_xticks(self._place(values), labels)
        ax.set(xlim=(0, TAU), ylim=(0, 1.05 * ax.dataLim.ymax))
        # Labels are centred on their places, so long ones stand farther out at the sides.
        sideways = abs(np.cos(ax.get_theta_offset() + scale._sense * self._place(values)))
        for tick, label, share in zip(ax.xaxis.get_major_ticks(), labels, sideways, strict=True):
            tick.set_pad(font_size(ax) * (0.9 + 0.3 * (len(label) - 1) * share) - 7)
        self._rings()
        ax.grid(True, **_GRID)
        ax.spines["polar"].set(color="0.6", linewidth=0.6)
        caption = f"{_labels.density_label(scale)}; area shows probability"
        if not ax.get_xlabel() and self._room()[0] > 0.5 * len(caption):
            ax.set_xlabel(caption, size=0.875 * font_size(ax), color="0.35")

    def _rings(self) -> None:
        radii, direction = labelled_rings(self.ax, gap=self.ax.get_rmax() * 6 / min(self._room()))
        self.ax.set_yticks(radii, [f"{radius**2:g}".replace("e-0", "e-") for radius in radii])
        self.ax.set_rlabel_position(direction)
        size = 0.8 * font_size(self.ax)
        for label in self.ax.get_yticklabels():
            label.set(size=size, color="0.35", ha="center", va="center")
            label.set_bbox({"boxstyle": "round,pad=0.1", "fc": "white", "lw": 0, "alpha": 0.75})
