"""Confidence limits for the height of a density's peak, as a multiple of the uniform density."""

import numpy as np
from scipy.special import ndtri

from .._math import TAU, Floats, bessel, harmonics
from ..angles import Sample
from ..noise import effective_sample, noise_of, sharpest_to_test

# The sharpest kernel's ν over that of a rule of thumb. It leaves little bias at a real peak.
_UNDERSMOOTHING = 8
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
    # A von Mises density with this peak has about this κ.
    kappa = max(height**2 / TAU, 0.5)
    wanted = min(_UNDERSMOOTHING * kappa * noise_of(sample).effective_n ** 0.4, _SHARPEST)
    top = min(wanted, sharpest_to_test(sample))
    smoothings = np.geomspace(min(kappa, top / 8), top, _SMOOTHINGS)
    lower = _from_below(sample, smoothings, tail, resamples, rng)
    # A grid's ripple only raises the upper limit, which can therefore take a sharper kernel.
    return lower, max(_from_above(sample, min(wanted, 3 * top), height, tail), lower)


def _from_above(sample: Sample, nu: float, height: float, tail: float) -> float:
    _, (curve,), _, (rate,) = _estimates(sample, np.array([nu]))
    place = curve.argmax()
    limit = _wilson(curve[place], rate[place], noise_of(sample).widened(-ndtri(tail)))
    # Where even this kernel has lost some of the peak, the limit rises by as much.
    return float(limit * max(height / curve[place], 1))


def _from_below(
    sample: Sample, smoothings: Floats, tail: float, resamples: int, rng: np.random.Generator
) -> float:
    """The critical value is that of the flattest top that the data allow, where noise adds most."""
    kernels, curves, sizes, rates = _estimates(sample, smoothings)

    def least(critical: float) -> float:
        return max(float(_wilson(curves, rates, -critical).max()), 1.0)

    flattest = _cut_off(curves[_SMOOTHINGS // 2], least(_FIRST_GUESS))
    errors = np.sqrt(flattest.max() * 2 * (kernels**2).sum(axis=1) / sizes)
    excesses = []
    for drawn in noise_of(sample).resample(flattest, resamples, rng):
        shares = TAU * (flattest / flattest.sum() + drawn)
        peaks = np.array([harmonics.smoothed(shares, kernel).max(axis=1) for kernel in kernels]).T
        excesses.append(((peaks - flattest.max()) / errors).max(axis=1))
    return least(max(np.quantile(np.concatenate(excesses), 1 - tail), 0))


def _estimates(sample: Sample, smoothings: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """A row for each ν: its kernel, its curve, the records' worth, and variance over height."""
    cells = harmonics.cells_for(2 * smoothings.max())
    kernels = bessel.ratios(smoothings, cells // 2)
    moments = effective_sample(sample, None).sample.moments(cells // 2)
    curves = np.maximum(TAU * harmonics.on_grid(kernels * moments, cells), 1e-12)
    sizes = np.array([noise_of(sample).worth(kernel**2) for kernel in kernels])
    # The variance is that of independent records, or more where it is seen to be more.
    plain = 2 * (kernels**2).sum(axis=1) / sizes
    local = TAU**2 * np.array([noise_of(sample).variance(kernel + 0j, cells) for kernel in kernels])
    return kernels, curves, sizes, np.maximum(plain[:, None], local / np.maximum(curves, 1))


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
