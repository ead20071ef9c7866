"""What the instrument or the observer added to the angles: combs of favoured values, and piles.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Complexes, Floats, harmonics
from ..angles import Points, Sample, Tally, merged, wrap
from ._heaps import without_coarse_heaps
from ._rounding import grid_step, sharpest_on_grid
from ._spreading import spread

_FEWEST_TEETH, _MOST_TEETH = 4, 360
# n|ĉ_p|² is about exponential, so noise seldom takes two of them to this many times their mean.
_TALL = 16
# How far from a tooth, in classes, rounding to a finer grid may have moved its rows.
_SLACK = 0.2
# How far from a tooth a time-lapse camera may fire: 24 seconds of a day.
_JITTER = TAU / 3600
_MOST_PILES = 4
# The most cells that a comb is spread over.
_FINEST = 1 << 14
# An exact reading is given this width, so that one on an edge counts half on each side.
_HAIR = 1e-7


class Instrument(NamedTuple):
    """What `instrument_of` found."""

    # The step of the grid in radians, or 0.
    step: float
    # The data with each comb spread over its classes, and without the piles.
    smooth: Tally
    # The number of teeth of each comb, and the share of the rows that it held.
    combs: tuple[tuple[int, float], ...] = ()
    # Rows piled on single values, such as calms entered as 0°, as shares of the whole sample.
    piles: Points = Points(np.empty(0), np.empty(0))

    def sharpest(self, sample: Sample) -> float:
        """The largest ν whose ripple has less curvature than the density itself (I2).

        A comb of m teeth leaves a ripple of 2·share·exp(−m²/2ν), and m² times that in f″/f.
        """
        limit = sharpest_on_grid(self.step)
        grid = [(round(TAU / self.step), 1.0)] if self.step else []
        for teeth, share in (*self.combs, *grid):
            p = np.arange(1.0, min(teeth / 2, 64))
            spectrum = harmonics.power(sample.moments(p.size)) - _TALL / 4 / sample.size
            spectrum = np.maximum(spectrum, 0) * np.exp(-((np.pi * p / teeth) ** 2))
            curvature = max(np.sqrt(2 * p**4 @ spectrum / (1 + 2 * spectrum.sum())), 0.5)
            damping = np.log(max(2 * share * teeth**2 / curvature, 1.001))
            limit = min(limit, max(teeth**2 / (2 * damping), 0.4 * sharpest_on_grid(TAU / teeth)))
        return float(limit)

    def spread(
        self, theta: Floats, weights: Floats, edges: Floats, labels: NDArray[np.intp] | None
    ) -> Floats:
        """`spread`, with each row in its class of the comb or the grid that it lies on."""
        table: Floats | float = 0.0
        # A vane can have coarser steps than the numbers that it is logged in, for all rows or some.
        for teeth, _ in sorted(self.combs, key=lambda comb: -comb[1]):
            wave = weights @ np.exp(1j * teeth * theta)
            miss = np.angle(np.exp(1j * teeth * theta) * wave.conjugate()) / teeth
            rounded = abs(miss) <= (0.51 * self.step or 0.1 * TAU / teeth)
            held = weights * (rounded | _within_jitter(miss, weights, teeth))
            if held.any():
                moved = held * np.clip(abs(wave) / (held @ np.cos(teeth * miss)), 0, 1)
                table += spread(theta - miss, moved, TAU / teeth, edges, labels)
                weights = weights - moved
        return table + spread(theta, weights, self.step or _HAIR, edges, labels)


def instrument_of(sample: Sample, resolution: float | None = None) -> Instrument:
    """Any lone tall harmonic of tied data is the instrument's, and so is any lone tall value."""
    if resolution is not None:
        return _examine(sample, grid_step(sample, resolution), combs_too=resolution != 0)
    if "instrument" not in sample.findings:
        combs_too = sample.resolution != 0
        sample.findings["instrument"] = _examine(sample, grid_step(sample), combs_too=combs_too)
    return sample.findings["instrument"]


def _examine(sample: Sample, step: float, *, combs_too: bool) -> Instrument:
    tally = sample.tally
    if tally.repeats.max() == 1 or tally.theta.size < 10:
        return Instrument(step, tally)
    classes = round(TAU / step) if step else 4 * _MOST_TEETH
    tally, combs = without_coarse_heaps(tally, step) if combs_too else (tally, [])
    # The coarsest goes first, since its overtones would pass for finer combs.
    while combs_too and (comb := _coarsest_comb(tally, combs[-1][0] if combs else 0, classes)):
        teeth, moved = comb
        combs.append((teeth, float(moved @ tally.weights / sample.size)))
        tally = _levelled(tally, moved, TAU / teeth, step)
    tally, piles = _without_piles(tally, step)
    return Instrument(step, tally, tuple(combs), Points(piles.theta, piles.weights / sample.size))


def _without_piles(tally: Tally, step: float) -> tuple[Tally, Points]:
    """Cut down to their neighbours the few values that tower over those. Many are no piles."""
    theta, weights, rows, each = tally
    level = np.max([np.roll(rows, shift) for shift in (-2, -1, 1, 2)], axis=0)
    excess = rows - level
    piled = (excess > 1.5 * level + 2 * rows.min()) & (excess > 3 * np.sort(excess)[~_MOST_PILES])
    # On a coarse grid, one full class among empty ones is just a tight cluster.
    piled &= not step or (step <= TAU / 100 and rows.size >= 30)
    if not piled.any():
        return tally, Points(np.empty(0), np.empty(0))
    kept = np.where(piled, level / rows, 1)
    piles = Points(theta[piled], (weights * (1 - kept))[piled])
    return Tally(theta, weights * kept, rows * kept, each), piles


def _coarsest_comb(tally: Tally, least: int, classes: int) -> tuple[int, Floats] | None:
    """A number of teeth above `least`, and the fraction of each value's rows that it drew there."""
    size = tally.weights.sum()
    moments = harmonics.sum_waves(tally.theta, tally.weights / size, 2 * _MOST_TEETH)
    height = np.r_[1, abs(moments)]
    for teeth in _lone_harmonics(moments, size):
        # A grid mirrors the density's own harmonics about half its number of classes.
        mirrored = teeth < classes < 2 * teeth and height[teeth] < 1.2 * height[classes - teeth]
        if mirrored or not least < teeth < classes:
            continue
        position = (teeth * tally.theta - np.angle(moments[teeth - 1])) / TAU
        tooth = np.rint(position)
        near = np.flatnonzero((abs(position - tooth) < _SLACK) & (tally.repeats > 1))
        near = near[np.lexsort((-tally.repeats[near], tooth[near] % teeth))]
        favoured = near[np.diff(tooth[near] % teeth, prepend=-1) != 0]
        # A comb is made by one value at each tooth, but for jitter. Evenly spaced peaks take many.
        jittered = _within_jitter((position - tooth) * (TAU / teeth), tally.weights, teeth)
        favoured = np.union1d(favoured, np.flatnonzero(jittered))
        held = tally.weights[favoured] @ np.cos(TAU * position[favoured]) / size
        if favoured.size >= 3 and height[teeth] < 1.2 * held:
            moved = np.zeros(tally.theta.size)
            moved[favoured] = min(height[teeth] / held, 1)
            return teeth, moved
    return None


def _within_jitter(miss: Floats, weights: Floats, teeth: int) -> NDArray[np.bool_]:
    """Which rows lie at the teeth, given how far each is from where the phase of ĉ_m puts those.

    The other rows move that phase by more than the jitter, but not the median of the near ones.
    """
    near = weights * (abs(miss) < _SLACK * TAU / teeth) + 1e-300
    return abs(miss - np.quantile(miss, 0.5, weights=near, method="inverted_cdf")) <= _JITTER


def _lone_harmonics(moments: Complexes, size: float) -> list[int]:
    """The p at which |ĉ_p| stands above its neighbours and the noise, with an overtone in phase."""
    p = np.arange(_FEWEST_TEETH, _MOST_TEETH + 1)
    height = abs(moments)
    overtone = (moments[2 * p - 1] * np.exp(-2j * np.angle(moments[p - 1]))).real
    noise = max(np.median(height**2) / np.log(2), 1 / size)
    first = height[p - 1]
    tall = (first**2 + np.minimum(overtone, first) ** 2 > _TALL * noise) & (overtone > 0.3 * first)
    return [m for m in p[tall].tolist() if height[m - 1] >= height[m - 3 : m + 2].max()]


def _levelled(tally: Tally, moved: Floats, width: float, step: float) -> Tally:
    """Spread these fractions of the rows over classes of this width, onto the data's finer grid."""
    theta, weights, rows, each = tally
    cell, stays, goes = TAU / min(round(TAU / (step or _HAIR)), _FINEST), moved < 1, moved > 0
    centres = theta[(moved * rows).argmax()] + cell * np.arange(round(TAU / cell))
    edges = centres - cell / 2
    columns = [
        np.r_[(own * (1 - moved))[stays], *spread(theta[goes], (own * moved)[goes], width, edges)]
        for own in (weights, rows, weights * each)
    ]
    theta, (weights, rows, squares) = merged(wrap(np.r_[theta[stays], centres]), columns)
    held = (weights > 1e-9) & (rows > 1e-9)
    return Tally(theta[held], weights[held], rows[held], squares[held] / weights[held])
