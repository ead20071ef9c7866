"""`Density`: what every density on the circle can do, in the units of its data."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._immutable import Immutable
from .._math import TAU, Complexes, Floats, Seed, as_rng, blocks, whole_number
from .._warnings import PycircWarning, UnitsWarning, warn
from ..angles import Scale, Units, places_on, wrap
from ._curve import highest_arcs, mass_up_to, peaks, quantiles

if TYPE_CHECKING:
    import pandas as pd

MAX_POINTS = 10_000_000
# A sum of moments is right to about 1e-15, so smaller probabilities are integrated instead.
_SMALL_PROBABILITY = 1e-7
_INTEGRATED_AT_ONCE = 1000
# A resultant or an angle this small is rounding in the last digits.
_NOTHING = 1e-10


class _Least(int):
    """The default start of an arc: 0, unless the data are signed."""


_LEAST = _Least()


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
        first, last = np.broadcast_arrays(*self._ends(start, end))
        starts, ends = first.reshape(-1), last.reshape(-1)
        moments = self._moments(self._order)
        result = np.full(starts.size, np.nan)
        for part in blocks(starts.size):
            span = ends[part] - starts[part]
            known = ~np.isnan(span)
            begin = self._scale.to_radians(starts[part][known])
            length = self._scale.to_radians(span[known])
            length = np.where(span[known] >= self.period * (1 - 1e-14), TAU, length)
            result[part][known] = self._arcs(moments, begin, length)
        return result.reshape(first.shape)[()]

    def cdf(self, x: Any, start: Any = _LEAST) -> Any:
        """The probability of the arc from `start` to `x`.

        For signed data, arcs start by default at minus half a period.
        """
        return self.probability(self._scale.least if start is _LEAST else start, x)

    def quantile(self, q: Any, start: Any = _LEAST) -> Any:
        """The inverse of `cdf`: where the arc from `start` with probability `q` ends.

        The result lies in [0, period), or about 0 for signed data, except that for q = 1 it is
        one period after `start`.
        """
        start = self._scale.least if start is _LEAST else start
        shares, first = np.broadcast_arrays(np.asarray(q, dtype=float), *self._ends(start))
        if ((shares < 0) | (shares > 1)).any():
            raise ValueError("q must lie from 0 to 1, such as 0.5 for the median")
        known = ~np.isnan(shares + first)
        begin = self._scale.to_radians(first[known])
        result = np.full(shares.shape, np.nan)
        result[known] = self._angles(quantiles(self._moments(self._order), shares[known], begin))
        ends = self._scale.wrapped(first) + shares * self.period
        return np.where(shares % 1 == 0, ends, result)[()]

    def mean(self) -> float:
        """The mean direction. If the density balances exactly there is none: NaN, and a warning.

        `pycirc.describe` says how sure the mean of a sample is.
        """
        first = self._moments(1)
        if abs(first[0]) < _NOTHING:
            warn("the density balances, so its mean is undefined; see modes()", PycircWarning)
            return np.nan
        return float(self._angles(np.angle(first))[0])

    def regions(self, probability: float = 0.5) -> "pd.DataFrame":
        """The shortest set of arcs with this probability, such as an animal's core hours.

        Returns
        -------
        DataFrame
            With the columns `start`, `end` and `probability`, the likeliest arc first. An arc
            runs the way that values grow, and may cross zero.

        References
        ----------
        Hyndman, R. J. (1996). Computing and graphing highest density regions. The American
        Statistician 50, 120-126.
        """
        import pandas as pd

        if not 0 < probability <= 1:
            raise ValueError(f"probability must lie between 0 and 1, not {probability!r}")
        first, last = highest_arcs(self._moments(self._order), min(probability, 1 - _NOTHING))
        start, end = self._angles(first), self._angles(last)
        if probability == 1 or (last - first >= TAU).any():
            start, end = self._scale.least + np.array([[0], [self.period]])
        mass = self.probability(start, end)
        table = pd.DataFrame({"start": start, "end": end, "probability": mass})
        return table.sort_values("probability", ascending=False, kind="stable", ignore_index=True)

    def sample(self, n: int, rng: Seed = None) -> Floats:
        """Draw `n` angles, in [0, period)."""
        draws = self._draw(whole_number(n, "n", least=0), as_rng(rng))
        return self._scale.from_radians(draws)

    def moments(self, count: int) -> Complexes:
        """E exp(ipθ) for p = 1 to `count`, where θ runs through 2π in one period."""
        return np.array(self._moments(whole_number(count, "count", most=MAX_POINTS)))

    def to_frame(self, points: int = 512) -> "pd.DataFrame":
        """The columns `angle` and `density`, at `points` equal steps through 0."""
        import pandas as pd

        angle = np.sort(self._scale.wrapped(self._grid(points)))
        return pd.DataFrame({"angle": angle, "density": self.pdf(angle)})

    def modes(self, level: float | None = None) -> "pd.DataFrame":
        """Every local maximum, tallest first, in the columns `angle` and `height`.

        With `level`, the column `significant` marks those that the data vouch for. The chance of
        marking more modes than the true density has is about 1 − `level` at most.
        """
        import pandas as pd

        angle = self._angles(peaks(self._moments(self._order)))
        table = pd.DataFrame({"angle": angle, "height": self.pdf(angle)})
        table = table.sort_values("height", ascending=False, kind="stable", ignore_index=True)
        if level is not None:
            theta = self._scale.to_radians(table["angle"].to_numpy())
            table["significant"] = self._significant(theta, level)
        return table

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the density and return the axes. `pycirc.plotting.plot` lists the options."""
        from ..plotting import plot  # a shortcut for users; nothing below depends on it

        return plot(self, ax=ax, **options)

    def _significant(self, theta: Floats, level: float) -> Any:
        from ..analysis import significant_modes  # a shortcut for users, as in `plot`

        return significant_modes(getattr(self, "_sample", None), theta, level)

    def _grid(self, points: int) -> Floats:
        count = whole_number(points, "points", most=MAX_POINTS)
        return np.arange(count) * self.period / count

    def _numbers(self, x: Any) -> Floats:
        """What a user passed as places on the circle, as numbers on this density's scale."""
        return places_on(self._scale, x)

    def _ends(self, *places: Any) -> list[Floats]:
        """`_numbers` for the ends of arcs, where the wrong units would give a likely answer."""
        ends, turn = [self._numbers(place) for place in places], self._scale.turn
        far = np.concatenate([end[abs(end) > 2 * turn] for end in ends])
        if far.size:
            warn(
                f"{far[0]:g} is more than two turns, as this density's units are {self._scale}; "
                "convert it, or give the data the units= that you mean",
                UnitsWarning,
            )
        return ends

    def _angles(self, theta: Floats) -> Floats:
        """In the data's units. An angle at zero is not reported a hair below the full period."""
        return self._scale.from_radians(np.where(TAU - wrap(theta) < _NOTHING, 0.0, theta))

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

    def _arcs(self, moments: Complexes, begin: Floats, length: Floats) -> Floats:
        ends = mass_up_to(moments, np.r_[begin, begin + length])
        mass = ends[begin.size :] - ends[: begin.size]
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
