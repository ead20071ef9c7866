"""The density of visits through the day, from processes that know the sun and ones that do not.

With the sun, the curve lives in sun time, so that each visit counts on its own date. Terms for
daylight, dawn and dusk then let a few visits pick among the habits that most animals have. The
evidence decides whether the sun helps, which it does not if the clock is wrong.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from .._math import TAU, Floats
from ..noise import EffectiveSample
from ..sun import Days
from ._average import chances_of
from ._densities import binned, waves_for
from ._fit import CELLS, GRID, NODE_WEIGHTS, Posterior, Terms, cell_of, fit_process
from ._likelihoods import Link, exponential, normal, poisson, softplus

# Without the sun: the link, the standard deviation and the prior odds of each process.
_PLAIN = (softplus, 1.5, 1), (softplus, 3.0, 1), (exponential, 0.7, 1), (exponential, 0.1, 0.1)
# With it: daylight's prior mean by night, at any time and by day, each with these odds.
_HABITS, _ODDS_OF_A_HABIT = (-7, 0, 7), 2
# The prior variances of daylight, dawn and dusk, and the standard deviation of the rest.
_VARIANCES, _SPREAD = np.array([4.0, 2.0, 2.0]), 0.75
# So many of the visits' days stand for them all.
_MOST_DAYS = 48
# The standard deviation, through the day, of the logarithm of a visit's size.
_SIZE_SPREAD = 0.15
_SAME = np.eye(CELLS)


class _Fit(NamedTuple):
    posterior: Posterior
    link: Link
    # From heights in the fit's own cells to those in the clock's, on each day.
    to_clock: Floats


class Daily:
    """The posterior of the density, as its shares in the `CELLS` of the clock."""

    def __init__(
        self, effective: EffectiveSample, theta: Floats, weights: Floats, days: Days | None
    ) -> None:
        size = effective.sample.size
        weights, waves = weights * (size / weights.sum()), waves_for(size, effective.sharpest)
        counts = binned(theta, weights)
        self.days = days and days.take(np.argsort(days.half)[_evenly(theta.size)])
        self._fits = [
            _Fit(fit_process(poisson(counts, link), waves, spread), link, _SAME)
            for link, spread, _ in _PLAIN
        ]
        odds = [odds for *_, odds in _PLAIN]
        if days is not None and self.days is not None:
            self._fits += _with_the_sun(binned(days.sun_angle(theta), weights), self.days, waves)
            odds += [_ODDS_OF_A_HABIT] * len(_HABITS)
        self.chances = chances_of([fit.posterior.log_evidence for fit in self._fits], odds)

    def mean(self) -> Floats:
        means = [NODE_WEIGHTS @ _heights(fit, fit.posterior.curves) for fit in self._fits]
        logs = np.fft.rfft(np.log(self.chances @ _shares(np.array(means))))
        # An edge as sharp as a cell would ring between the cells, so the shortest waves fade.
        return np.exp(np.fft.irfft(logs * (1 - np.sin(GRID[: logs.size] / 2) ** 4)))

    def draw(self, count: int, widening: float, rng: np.random.Generator) -> Floats:
        """Curves from the posterior, a row each, with its spread multiplied by `widening`."""
        counts = np.diff(np.rint(np.cumsum(self.chances) * count), prepend=0).astype(int)
        drawn = [
            _heights(fit, fit.posterior.draw(own, widening, rng))
            for fit, own in zip(self._fits, counts, strict=True)
        ]
        return rng.permutation(_shares(np.vstack(drawn)))


def visit_sizes(theta: Floats, sizes: Floats) -> Posterior:
    """The logarithm of a visit's size through the day, but for a constant."""
    logs, cells = np.log(sizes), cell_of(theta)
    counts, sums = (np.bincount(cells, each, CELLS) * 1.0 for each in (None, logs - logs.mean()))
    return fit_process(normal(sums, counts, max(logs.var(), 1e-3)), 6, _SIZE_SPREAD)


def _with_the_sun(counts: Floats, days: Days, waves: int) -> list[_Fit]:
    each_day = days.take((slice(None), None))
    whole, rest = np.divmod(each_day.sun_angle(GRID) * (CELLS / TAU), 1)
    to_clock = np.zeros((CELLS, CELLS))
    for step, share in enumerate([1 - rest, rest]):
        np.add.at(to_clock, ((whole.astype(int) + step) % CELLS, np.arange(CELLS)), share)
    # A cell of sun time lasts longer in a long day than in a short one.
    hours = np.gradient(each_day.clock_angle(GRID), GRID, axis=1).mean(axis=0)
    height = each_day.elevation(each_day.clock_angle(GRID))
    daylight = expit((height + 4) / 2).mean(axis=0) - 0.5
    twilight = np.exp(-(((height + 1) / 16) ** 2)).mean(axis=0)
    morning = expit(6 * np.sin(GRID))
    columns = np.c_[daylight, twilight * morning, twilight * (1 - morning)]
    likelihood = poisson(counts, softplus, hours)
    habits = (Terms(columns, np.array([mean, 0, 0]), _VARIANCES) for mean in _HABITS)
    return [
        _Fit(fit_process(likelihood, waves, _SPREAD, own), softplus, to_clock) for own in habits
    ]


def _evenly(count: int) -> NDArray[np.intp]:
    return np.linspace(0, count - 1, min(count, _MOST_DAYS)).round().astype(int)


def _heights(fit: _Fit, curves: Floats) -> Floats:
    return np.exp(np.clip(fit.link(curves)[0], -100, 100)) @ fit.to_clock


def _shares(heights: Floats) -> Floats:
    return heights / heights.sum(axis=-1, keepdims=True)
