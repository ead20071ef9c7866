"""What a sample can tell about its density, once rounding and repeated records are allowed for."""

from typing import NamedTuple

import numpy as np

from .._math import TAU, Complexes, Floats, harmonics
from .._warnings import FallbackWarning, warn
from ._angles import Angles
from ._rounding import grid_step, sharpest_on_grid, step_in_units
from ._sample import Points, Sample

# With fewer distinct values than this, ties cannot be told from the shape of the density.
_FEW_VALUES = 10
# What is assumed of data that show nothing but ties.
_ASSUMED_STEP = TAU / 36
# In tied data, shorter waves are more often a taste for round numbers than the density.
_WAVES_IF_TIED = 20


class EffectiveSample(NamedTuple):
    # Without its piles, and with a size that counts independent observations.
    sample: Sample
    # The step of the grid in radians, or 0, and why it had to be assumed, if it was.
    step: float
    assumption: str | None = None
    # Rows piled on single values, such as calms entered as 0°, as shares of the whole sample.
    piles: Points = Points(np.empty(0), np.empty(0))
    tied: bool = True

    @property
    def sharpest(self) -> float:
        """The largest concentration that shows no ripple of the instrument."""
        return sharpest_on_grid(self.step)

    def warn_if_assumed(self, method: str) -> str | None:
        """Warn if the step had to be assumed, and return the record of that."""
        if self.assumption is None:
            return None
        record = (
            f"a resolution of {step_in_units(self.step, self.sample):.4g}, as {self.assumption}"
        )
        advice = "pass resolution= with the step that they were rounded to"
        warn(f"{method} assumed {record}; {advice}", FallbackWarning)
        return record

    def residual(self, moments: Complexes, count: int) -> Complexes:
        """The sample's moments less a density's: at most `count`, as far as they show a misfit."""
        if self.tied:
            count = min(count, _WAVES_IF_TIED)
        if self.step:
            count = min(count, max(int(TAU / self.step / 4), 1))
        # Rounding itself damps the moments.
        damping = np.sinc(np.arange(1, count + 1) * self.step / TAU)
        return self.sample.rough_moments(count) - harmonics.resized(moments, count) * damping


def effective_sample(sample: Sample, resolution: float | None) -> EffectiveSample:
    step = grid_step(sample, resolution)
    theta, weights, rows, _ = sample.tally
    if not sample.has_spread or (theta.size < _FEW_VALUES and rows.sum() >= 2 * theta.size):
        if step or (resolution is not None and sample.has_spread):
            return EffectiveSample(sample, step)
        step = min(np.diff(theta, append=theta[0] + TAU).min(), _ASSUMED_STEP)
        step = step if sample.has_spread else _ASSUMED_STEP
        plural = "s" if theta.size > 1 else ""
        return EffectiveSample(
            sample, step, f"the data have only {theta.size} distinct value{plural}"
        )
    if rows.max() == 1 or theta.size < _FEW_VALUES:
        return EffectiveSample(sample, step, tied=bool(rows.max() > 1))

    usual = _without_piles(rows, step)
    kept, piled, copies = weights * usual / rows, usual < rows, _copies(theta, usual, step)
    if copies == 1 and not piled.any():
        return EffectiveSample(sample, step)
    piles = Points(theta[piled], (weights - kept)[piled] / sample.size)
    rest = Sample(Angles(theta, "radians", weights=kept), size=max(kept.sum() / copies, 1.0))
    return EffectiveSample(rest, step, None, piles)


def _without_piles(rows: Floats, step: float) -> Floats:
    """The repeats, with any that tower over all their neighbours cut down to those."""
    # On a coarse grid, one full class among empty ones is just a tight cluster.
    if step > TAU / 100:
        return rows
    level = np.max([np.roll(rows, shift) for shift in (-2, -1, 1, 2)], axis=0)
    usual = np.where(rows > 2.5 * level + 2 * rows.min(), level, rows)
    return usual if rows.size >= 3 * _FEW_VALUES or not step else rows


def _copies(theta: Floats, rows: Floats, step: float) -> float:
    """How many times a typical record was entered: the factor by which ties inflate variances."""
    if not step:
        return float(rows @ rows / rows.sum())
    # A table entered whole several times over shows in every count. On a coarse grid, a large
    # divisor is likelier to mean that the counts themselves were rounded.
    fine = step < TAU / 100 and rows.size >= 3 * _FEW_VALUES
    divisor = float(np.gcd.reduce(rows.astype(np.int64)))
    if not ((fine or divisor <= 4) and rows.min() < rows.max()):
        divisor = 1.0
    rows = rows / divisor
    # On a grid, independent rows tie about as often as they fall on neighbouring points.
    # A sharp peak breaks that rule, so its few full classes are capped.
    capped = np.minimum(rows, 2 * np.quantile(rows, 0.9))
    adjacent = abs(np.diff(theta, append=theta[0] + TAU) / step - 1) < 0.25
    chance = (capped * np.roll(capped, -1)) @ adjacent
    excess = capped @ (capped - 1) - chance
    if fine and chance < 10 * capped.sum() and excess > 0.1 * chance + 5 * np.sqrt(chance + 1):
        return divisor * float(1 + excess / capped.sum())
    return divisor
