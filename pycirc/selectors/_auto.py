"""The default selector: the least exact MISE, averaged over a pool of mixtures."""

import numpy as np

from .. import _moments, _rounding
from .._base import Floats
from .._evidence import Evidence, weigh
from .._sample import Sample
from .._warnings import FallbackWarning, warn
from ..mixture._pool import Pool, find_pool
from ._optimum import Bounds, checked_bounds, within
from ._plugin import least_mise
from ._result import Bandwidth

# Undersmoothing costs less than oversmoothing, so the richer mixtures get more say.
_TEMPERATURE, _REWARD = 1.5, 0.8
# n|ĉ_p − c_p|² is about exponential with mean 1, so chance seldom takes it this far.
_UNEXPLAINED = 12
# In tied data, shorter waves are more often a taste for round numbers than the density.
_WAVES_IF_TIED = 20


def auto(
    sample: Sample, *, resolution: float | None = None, bounds: Bounds | None = None
) -> Bandwidth:
    """The concentration with the least MISE to be expected, given the data."""
    limits = checked_bounds(bounds)
    evidence = weigh(sample, resolution)
    pool = find_pool(evidence.points, evidence.step, rounds=2, beam=1)
    return from_pool(pool, evidence, sample, limits, "auto")


def from_pool(
    pool: Pool, evidence: Evidence, sample: Sample, limits: Bounds, method: str
) -> Bandwidth:
    finest = (0.0, _rounding.sharpest(evidence.step))
    best = least_mise(_spectrum(pool, evidence, sample), evidence.size, finest)
    nu, at_bound = within(best, limits, method)
    resolution, fallback = _rounding.in_units(evidence.step, sample), None
    if evidence.assumption:
        fallback = f"a resolution of {resolution:.4g}, as {evidence.assumption}"
        advice = "pass resolution= with the step that they were rounded to"
        warn(f"{method!r} assumed {fallback}; {advice}", FallbackWarning)
    return Bandwidth(nu, method, resolution=resolution, at_bound=at_bound, fallback=fallback)


def _spectrum(pool: Pool, evidence: Evidence, sample: Sample) -> Floats:
    """The pool's |c_p|², and the sample's own wherever the pool plainly misses it."""
    mean, spectrum = pool.spectrum(_TEMPERATURE, _REWARD)
    if evidence.piles.theta.size:
        return spectrum
    count = _WAVES_IF_TIED if sample.probe.repeats.max() > 1 else max(mean.size, 256)
    if evidence.step:
        count = min(count, int(np.pi / evidence.step))
    seen, spectrum = sample.moments(count), _moments.resized(spectrum, max(count, spectrum.size))
    # Rounding itself damps the moments.
    damping = np.sinc(np.arange(1, count + 1) * evidence.step / (2 * np.pi))
    expected = _moments.resized(mean, count) * damping
    missed = np.flatnonzero(evidence.size * _moments.power(seen - expected) > _UNEXPLAINED)
    spectrum[missed] = np.maximum(_moments.power(seen[missed]) - 1 / evidence.size, 0)
    return spectrum
