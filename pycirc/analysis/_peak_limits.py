"""Confidence limits for the height of a density's peak, as a multiple of the uniform density."""

import numpy as np
from scipy.special import ndtri

from .._math import TAU, Floats, bessel, harmonics
from ..angles import Sample, dependence_of, effective_sample
from ..distributions import (
    grid_size,
    resampled_shares,
    sharpest_to_test,
    smoothed,
    smoothed_variance,
)

# The sharpest kernel's ν over that of a rule of thumb. It leaves little bias at a real peak.
_SHARPENING = 8
_SHARPEST, _SMOOTHINGS = 1e5, 6
# A critical value that only picks the density to resample from.
_FIRST_GUESS = 3.0


def peak_limits(
    sample: Sample, height: float, tail: float, resamples: int, rng: np.random.Generator
) -> tuple[float, float]:
    """The least and the greatest peak that the data allow, each wrong with the chance `tail`.

    Smoothing never raises a peak, so a kernel estimate that is significantly high at any
    smoothing bounds it from below, with no assumption. No data can rule out a narrow spike, so the
    bound from above assumes that a sharp kernel, chosen by the estimated `height`, resolves it.
    """
    dependence = dependence_of(sample)
    # A von Mises density with this peak has about this κ.
    kappa = max(height**2 / TAU, 0.5)
    top = min(
        _SHARPENING * kappa * dependence.effective_n**0.4, sharpest_to_test(sample), _SHARPEST
    )
    cells = grid_size(2 * top)
    kernels = bessel.ratios(np.geomspace(min(kappa, top / 8), top, _SMOOTHINGS), cells // 2)
    moments = effective_sample(sample, None).sample.moments(cells // 2)
    curves = np.maximum(TAU * harmonics.on_grid(kernels * moments, cells), 1e-12)

    # Each curve's variance over its height: for independent records, or more where it is more.
    sizes = np.array([dependence.size_for(kernel**2) for kernel in kernels])
    plain = 2 * (kernels**2).sum(axis=1) / sizes
    local = TAU**2 * np.array([smoothed_variance(sample, kernel + 0j, cells) for kernel in kernels])
    rates = np.maximum(plain[:, None], local / np.maximum(curves, 1))

    def least(critical: float) -> float:
        return max(float(_wilson(curves, rates, -dependence.widened(critical)).max()), 1.0)

    flattest = _cut_off(curves[_SMOOTHINGS // 2], least(_FIRST_GUESS))
    excesses = []
    for shares in resampled_shares(flattest, sizes[-1], resamples, rng):
        peaks = np.array([TAU * smoothed(shares, kernel).max(axis=1) for kernel in kernels]).T
        errors = np.sqrt(flattest.max() * plain * sizes / sizes[-1])
        excesses.append(((peaks - flattest.max()) / errors).max(axis=1))
    lower = least(max(np.quantile(np.concatenate(excesses), 1 - tail), 0))

    place = curves[-1].argmax()
    upper = _wilson(curves[-1, place], rates[-1, place], dependence.widened(-ndtri(tail)))
    # On a coarse grid no kernel is sharp enough, so the limit rises by what this one has lost.
    lost = max(height / curves[-1, place], 1)
    return lower, max(float(upper * lost), lower)


def _wilson(seen: Floats, rate: Floats, critical: float) -> Floats:
    """The height h that lies `critical` standard errors from `seen`, if the variance is rate·h."""
    half = critical * np.sqrt(rate) / 2
    return (half + np.sqrt(half**2 + seen)) ** 2


def _cut_off(curve: Floats, peak: float) -> Floats:
    """The curve with a flat top at `peak`, raised until its mean is 1 again."""
    # With the k tallest cells at the peak, this factor makes the others up to the mean.
    ordered = np.sort(curve)[::-1]
    factors = (curve.size - peak * np.arange(curve.size)) / np.cumsum(ordered[::-1])[::-1]
    return np.minimum(factors.max() * curve, peak)
