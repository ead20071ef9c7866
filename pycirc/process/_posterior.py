"""`Posterior`: what a fit of `activity` or `conditional` stores, and all that is read from it.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .._math import TAU, Floats
from ..noise import student
from ..sun import Days, Window
from ._densities import magnified
from ._fit import CELLS, GRID, NODE_WEIGHTS, NODES
from ._likelihoods import HEIGHTS

# Every limit comes from so many curves, unless the user asks for another number.
DRAWS = 1000
# The edges of the cells of the clock.
EDGES = np.r_[GRID, TAU] - np.pi / CELLS


class Setting(NamedTuple):
    """Which curve is asked for: the covariate's regressors, and the visits on each kind of day."""

    regressors: Floats
    dates: Floats


class Family(NamedTuple):
    """Members of the model that have the same terms. Each is a normal law of the coefficients."""

    # The name of the link from the curve f to a height.
    link: str
    # f = base + shared·β₀ + Σ_q regressor_q·effect·β_q, with a row for each cell (A16).
    base: Floats
    shared: Floats
    effect: Floats
    # The edges of those cells on each kind of day (A6), or None for the clock's own.
    edges: Floats | None
    # The rest have a row for each member, the likeliest first. An offset is in cells of the clock.
    chances: Floats
    offsets: NDArray[np.intp]
    coefficients: Floats
    covariances: Floats

    @classmethod
    def plain(
        cls, link: str, shared: Floats, effect: Floats, chances: Floats, *law: Floats
    ) -> "Family":
        """In the cells of the clock, about 0. `law` is the coefficients and their covariances."""
        offsets = np.zeros(chances.size, dtype=np.intp)
        return cls(link, np.zeros(CELLS), shared, effect, None, chances, offsets, *law)

    def design(self, regressors: Floats) -> Floats:
        return np.hstack([self.shared, *(each * self.effect for each in regressors)])

    def modes(self, regressors: Floats) -> Floats:
        return self.base + self.coefficients @ self.design(regressors).T

    def cell_edges(self, setting: Setting) -> Floats:
        """Where its cells lie on each kind of day, before any offset."""
        return np.tile(EDGES, (setting.dates.size, 1)) if self.edges is None else self.edges

    def mean(self, setting: Setting) -> Floats:
        """Its part of the posterior mean (G2)."""
        deviations = deviation_of(self.design(setting.regressors), self.covariances)
        curves = self.modes(setting.regressors) + NODES[..., None] * deviations
        heights = np.tensordot(NODE_WEIGHTS, HEIGHTS[self.link](curves), 1)
        return self.chances @ self.on_clock(heights, self.offsets, setting)

    def on_clock(self, heights: Floats, offsets: NDArray[np.intp], setting: Setting) -> Floats:
        """Rows of heights in its own cells, as shares in those of the clock (A11)."""
        if self.edges is None:
            return shares_of(heights)
        # A height stands at the middle of its cell, and a straight line joins it to the next.
        whole, rest = np.divmod(self._clock_among_cells(setting), 1)
        cells = (whole.astype(np.intp) + np.arange(2)[:, None, None]) % CELLS
        weights = np.array([1 - rest, rest]) * self._day_weights(setting)[:, None]
        table = np.bincount((cells * CELLS + np.arange(CELLS)).ravel(), weights.ravel(), CELLS**2)
        shares = shares_of(heights @ table.reshape(CELLS, CELLS))
        # Each row is turned by its offset, as a window on two turns of it.
        turns = sliding_window_view(np.hstack([shares, shares]), CELLS, axis=1)
        return turns[np.arange(offsets.size), -offsets % CELLS]

    def in_light(
        self, heights: Floats, offsets: NDArray[np.intp], setting: Setting, days: Days
    ) -> Floats:
        """The same as shares by day, in twilight and at night, each on its own date (A13)."""
        amounts, weights = np.empty((offsets.size, 3)), self._day_weights(setting)
        for offset in set(offsets.tolist()):
            times = weights @ days.light(self.cell_edges(setting) + offset * (TAU / CELLS))
            amounts[offsets == offset] = heights[offsets == offset] @ times.T
        return shares_of(amounts)

    def on_each_day(self, setting: Setting) -> Floats:
        """The likeliest member's shares in the cells of the clock: a row for each kind of day."""
        positions, heights = self._clock_among_cells(setting), self._likeliest(setting)
        on_clock = np.interp(positions, np.arange(CELLS), heights, period=CELLS)
        return shares_of(np.roll(on_clock, self.offsets[0], axis=1))

    def _likeliest(self, setting: Setting) -> Floats:
        return HEIGHTS[self.link](self.modes(setting.regressors)[0])

    def _clock_among_cells(self, setting: Setting) -> Floats:
        kinds = np.arange(setting.dates.size)[:, None]
        return place_among(self.cell_edges(setting), kinds, GRID) - 0.5

    def _day_weights(self, setting: Setting) -> Floats:
        """Each kind of day keeps its share of the visits, however long the animal's hours are."""
        return setting.dates / (np.diff(self.cell_edges(setting)) @ self._likeliest(setting))


class Posterior(NamedTuple):
    """Its curves are shares in `CELLS` equal cells, of the magnified circle."""

    # That of the likeliest member comes first.
    families: tuple[Family, ...]
    # The centre and the factor of the Möbius map that magnifies a tight cluster.
    magnification: tuple[float, float] = (0.0, 1.0)
    # The degrees of freedom with which the covariances were estimated.
    degrees: float = np.inf
    # The kinds of day, if the place is known.
    days: Days | None = None
    # Whether the prior expected an animal.
    is_daily: bool = False
    # The hours of the clock that were watched.
    window: Window = Window()

    def mean(self, setting: Setting) -> Floats:
        return np.sum([family.mean(setting) for family in self.families], axis=0)

    def draw(self, settings: Sequence[Setting], count: int, rng: np.random.Generator) -> Floats:
        """For each setting, curves that the data allow, a row each. Rows belong together."""
        parts, drawn = self._drawn_heights(settings, count, rng), []
        for at, setting in enumerate(settings):
            shares = np.vstack([f.on_clock(own[at], offsets, setting) for f, own, offsets in parts])
            if self.families[0].edges is not None:
                # The visits might have fallen on other dates of the same survey (A12).
                each_day = self.families[0].on_each_day(setting)
                dates = rng.standard_gamma(setting.dates, (count, setting.dates.size)) + 1e-300
                shares = shares_of(shares * (dates @ each_day) / (setting.dates @ each_day))
            drawn.append(shares)
        return (drawn / (drawn @ self.watched)[..., None])[:, rng.permutation(count)]

    @property
    def watched(self) -> Floats:
        """The share of each cell that was watched."""
        return self.window.share_of_cells(GRID, TAU / CELLS)

    @property
    def cells(self) -> tuple[Floats, Floats]:
        """The angle at the middle of each cell, and its width beside that of an even one."""
        theta, widths = magnified(GRID, 1 / self.magnification[1])
        return theta + self.magnification[0], widths

    def heights(self, shares: Floats) -> Floats:
        """Rows of shares as multiples of the uniform density, and 0 where nothing was watched."""
        return shares * (CELLS / self.cells[1] * (self.watched > 0.5))

    def draw_light(self, setting: Setting, count: int, rng: np.random.Generator) -> Floats:
        """The shares by day, in twilight and at night of such curves."""
        assert self.days is not None
        parts = self._drawn_heights([setting], count, rng)
        return np.vstack([f.in_light(own, at, setting, self.days) for f, (own,), at in parts])

    def available(self, setting: Setting) -> Floats:
        """Each light's share of the watched time, on the dates of the visits."""
        assert self.days is not None
        return shares_of(self.days.light(EDGES).sum(axis=2).round(12) @ setting.dates)

    def _drawn_heights(
        self, settings: Sequence[Setting], count: int, rng: np.random.Generator
    ) -> list[tuple[Family, Floats, NDArray[np.intp]]]:
        """Each family's share of the draws: the heights at each setting, and their offsets."""
        chances = np.concatenate([family.chances for family in self.families])
        counts = np.diff(np.rint(np.cumsum(chances) * count), prepend=0).astype(np.intp)
        found = []
        for family in self.families:
            own, counts = np.split(counts, [family.chances.size])
            members = zip(roots_of(family.covariances), own, strict=True)
            errors = np.vstack(
                [rng.standard_normal((n, len(root))) @ root.T for root, n in members]
            )
            errors *= student(self.degrees, len(errors), rng)
            drawn = family.coefficients.repeat(own, axis=0) + errors
            curves = family.base + np.array(
                [drawn @ family.design(s.regressors).T for s in settings]
            )
            found.append((family, HEIGHTS[family.link](curves), family.offsets.repeat(own)))
        return found


def place_among(edges: Floats, kinds: NDArray[np.intp], theta: Floats) -> Floats:
    """How many cells lie before each θ, on days of these kinds."""
    # The kinds are laid end to end, a turn each.
    starts = edges[:, 0] - TAU * np.arange(len(edges))
    axis = np.append(edges[:, :-1] - starts[:, None], TAU * len(edges))
    along = (theta - edges[kinds, 0]) % TAU + TAU * kinds
    return np.interp(along, axis, np.arange(axis.size)) - CELLS * kinds


def cell_among(edges: Floats, kinds: NDArray[np.intp], theta: Floats) -> NDArray[np.intp]:
    return place_among(edges, kinds, theta).astype(np.intp) % CELLS


def shares_of(amounts: Floats) -> Floats:
    return amounts / amounts.sum(axis=-1, keepdims=True)


def deviation_of(design: Floats, covariance: Floats) -> Floats:
    """The standard deviation of the curve with this design, in each of its rows."""
    return np.sqrt(np.maximum(np.vecdot(design @ covariance, design), 0))


def roots_of(covariances: Floats) -> Floats:
    """For each, a matrix whose product with its own transpose is that covariance."""
    try:
        return np.linalg.cholesky(covariances)
    except np.linalg.LinAlgError:
        # A sandwich need not be positive in every direction.
        variances, axes = np.linalg.eigh(covariances)
        return axes * np.sqrt(np.maximum(variances, 0))[..., None, :]


def errors_of(
    design: Floats, covariance: Floats, degrees: float, count: int, rng: np.random.Generator
) -> Floats:
    """Errors of the curve with this design, a row each, whose size was itself only estimated."""
    normal = rng.standard_normal((count, len(covariance)))
    return normal * student(degrees, count, rng) @ (design @ roots_of(covariance)).T


def limits_of(drawn: Floats, level: float, simultaneous: bool) -> Floats:
    """The lower and the upper side of a band that holds this share of the drawn curves (B1)."""
    tail = (1 - level) / 2
    if simultaneous:
        # Widen the pointwise band until this share of the curves lies wholly inside it.
        ranks = drawn.argsort(axis=0).argsort(axis=0) / (len(drawn) - 1)
        tail = np.quantile(np.minimum(ranks, 1 - ranks).min(axis=1), 2 * tail)
    return np.quantile(drawn, [tail, 1 - tail], axis=0)
