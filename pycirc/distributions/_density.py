"""`Density`: what every density on the circle can do, in the units of its data."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._math import TAU, Complexes, Floats, Immutable, Seed, blocks, harmonics, whole_number
from ..angles import Angles, Scale, Units, as_numbers, wrap

if TYPE_CHECKING:
    import pandas as pd

MAX_POINTS = 10_000_000
# A sum of moments is right to about 1e-15, so smaller probabilities are integrated instead.
_SMALL_PROBABILITY = 1e-7
_INTEGRATED_AT_ONCE = 1000


class Density(Immutable, ABC):
    """A density on the circle: an estimate, a fitted mixture or a model.

    Angles go in and come out in the units of the data, and the density is per unit, so it
    integrates to 1 over `period`.
    """

    # A subclass gives four things, all on the working circle of 2π radians.
    _scale: Scale = Scale()

    @property
    @abstractmethod
    def _order(self) -> int:
        """The number of moments after which the rest are lost in rounding."""

    @abstractmethod
    def _moments(self, count: int) -> Complexes: ...

    @abstractmethod
    def _logpdf(self, theta: Floats) -> Floats: ...

    @abstractmethod
    def _draw(self, n: int, rng: np.random.Generator) -> Floats: ...

    def _pdf(self, theta: Floats) -> Floats:
        return np.exp(self._logpdf(theta))

    @property
    def units(self) -> Units:
        return self._scale.units

    @property
    def period(self) -> float:
        """The length after which the density repeats: a turn, or half of one for axial data."""
        return self._scale.period

    def pdf(self, x: Any) -> Any:
        """The density at `x`: numbers in the data's units, `Angles`, times or text.

        The result has the shape of `x`, with NaN where `x` is missing.
        """
        return self._evaluate(self._pdf, x) * self._scale.stretch

    def logpdf(self, x: Any) -> Any:
        """The logarithm of `pdf`, accurate even where the density underflows."""
        return self._evaluate(self._logpdf, x) + np.log(self._scale.stretch)

    def probability(self, start: Any, end: Any) -> Any:
        """The probability of the arc from `start` to `end`, in the direction that values grow.

        The arc may cross zero, as from 350° to 20°. One of a full period or more has
        probability 1. Arrays broadcast.
        """
        first, last = np.broadcast_arrays(self._numbers(start), self._numbers(end))
        starts, ends = first.reshape(-1), last.reshape(-1)
        integrated = 1j * self._moments(self._order) / np.arange(1, self._order + 1)
        result = np.full(starts.size, np.nan)
        for part in blocks(starts.size):
            span = ends[part] - starts[part]
            known = ~np.isnan(span)
            begin = self._scale.to_radians(starts[part][known])
            length = self._scale.to_radians(span[known])
            length = np.where(span[known] >= self.period * (1 - 1e-14), TAU, length)
            result[part][known] = self._arcs(integrated, begin, length)
        return result.reshape(first.shape)[()]

    def sample(self, n: int, rng: Seed = None) -> Floats:
        """Draw `n` angles, in [0, period)."""
        draws = self._draw(whole_number(n, "n", least=0), np.random.default_rng(rng))
        return self._scale.from_radians(draws)

    def moments(self, count: int) -> Complexes:
        """E exp(ipθ) for p = 1 to `count`, where θ runs through 2π in one period."""
        return np.array(self._moments(whole_number(count, "count", most=MAX_POINTS)))

    def to_frame(self, points: int = 512) -> "pd.DataFrame":
        """The columns `angle` and `density`, at `points` equal steps from 0."""
        import pandas as pd

        angle = self._grid(points)
        return pd.DataFrame({"angle": angle, "density": self.pdf(angle)})

    def modes(self) -> "pd.DataFrame":
        """Every local maximum, tallest first, in the columns `angle` and `height`."""
        import pandas as pd

        angle = self._scale.from_radians(_peaks(self._moments(self._order)))
        table = pd.DataFrame({"angle": angle, "height": self.pdf(angle)})
        return table.sort_values("height", ascending=False, kind="stable", ignore_index=True)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the density and return the axes. `pycirc.plotting.plot` lists the options."""
        from ..plotting import plot  # a shortcut for users; nothing below depends on it

        return plot(self, ax=ax, **options)

    def _grid(self, points: int) -> Floats:
        count = whole_number(points, "points", most=MAX_POINTS)
        return np.arange(count) * self.period / count

    def _numbers(self, x: Any) -> Floats:
        """What a user passed as places on the circle, as numbers on this density's scale."""
        if isinstance(x, Angles):
            return self._scale.convert(x.values, x._scale)
        numbers, units, compass = as_numbers(x, self.units, ())
        if np.isinf(numbers).any():
            raise ValueError("infinity is no angle; remove it or make it NaN")
        if compass:
            return self._scale.convert(numbers, Scale(units, TAU / 4, "clock"))
        return numbers if units == self.units else self._scale.convert(numbers, Scale(units))

    def _evaluate(self, function: Any, x: ArrayLike) -> Any:
        numbers = self._numbers(x)
        known = ~np.isnan(numbers)
        if known.all():
            values = function(self._scale.to_radians(numbers.reshape(-1)))
            return values.reshape(numbers.shape + values.shape[1:])[()]
        values = function(self._scale.to_radians(numbers[known]))
        result = np.full(numbers.shape + values.shape[1:], np.nan)
        result[known] = values
        return result[()]

    def _arcs(self, integrated: Complexes, begin: Floats, length: Floats) -> Floats:
        ends = harmonics.real_series(integrated, np.r_[begin, wrap(begin + length)])
        mass = length / TAU + (ends[begin.size :] - ends[: begin.size]) / np.pi
        mass[length == 0], mass[length == TAU] = 0.0, 1.0
        tiny = np.flatnonzero((mass < _SMALL_PROBABILITY) & (length > 0))
        for part in blocks(tiny.size, chunk=_INTEGRATED_AT_ONCE):
            small = tiny[part]
            places, weights = _graded_rule()
            theta = wrap(begin[small, None] + length[small, None] * places)
            heights = self._pdf(theta.reshape(-1)).reshape(theta.shape)
            mass[small] = heights @ weights * length[small]
        return np.minimum(mass, 1.0)


def _graded_rule() -> tuple[Floats, Floats]:
    """Quadrature on [0, 1] that crowds both ends, where a nearly empty arc has its mass."""
    nodes, weights = np.polynomial.legendre.leggauss(10)
    edges = np.r_[0, 0.5 ** np.arange(22, 0, -1)]
    half = np.diff(edges)[:, None] / 2
    places, shares = (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
    return np.r_[places, 1 - places], np.r_[shares, shares]


def _peaks(moments: Complexes) -> Floats:
    """Where the slope turns from rising to falling, ignoring the ripples of rounding."""
    slope_terms = -1j * np.arange(1, moments.size + 1) * moments
    points = harmonics.power_of_two(max(4096, 8 * moments.size))
    slope = harmonics.on_grid(slope_terms, points) - 1 / TAU
    clear = np.flatnonzero(abs(slope) > 1e-12 * (1 + abs(slope_terms).sum()))
    turns = (slope[clear] > 0) & (np.roll(slope[clear], -1) < 0)
    low = clear[turns] * (TAU / points)
    width = (np.roll(clear, -1) - clear)[turns] % points * (TAU / points)
    for _ in range(32):
        width = width / 2
        low = low + width * (harmonics.real_series(slope_terms, wrap(low + width)) > 0)
    # A mode at zero should not be reported a hair below the full period.
    return np.where(abs(low - TAU) < 1e-10, 0.0, low)
