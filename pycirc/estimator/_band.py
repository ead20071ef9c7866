"""The confidence band of a kernel estimate."""

import numpy as np

from .._math import Floats, bessel, harmonics
from ..angles import Sample, sharpest_on_grid
from ..distributions import BandRequest, grid_size, resampled_shares, smoothed
from ..selectors import Bandwidth

# A band needs less bias than an estimate does, and so a sharper kernel. One that must hold at
# every angle at once is only as good as its worst peak, and needs less bias still.
_SHARPENING, _SHARPENING_AT_ONCE = 1.6, 3.5


def kernel_band(
    sample: Sample, bandwidth: Bandwidth, request: BandRequest
) -> tuple[Floats, Floats]:
    """The densities per radian that a bias-corrected estimate does not contradict.

    Smoothing flattens peaks, so a band about the estimate itself would miss them. Adding back
    the smoothed residual (the kernel 2K − K∗K) removes most of that bias. The variance is taken
    at the density being tested, as in Wilson's interval, so the band stays open where there
    are no data. The bootstrap supplies the critical value.
    """
    nu = _band_concentration(sample, bandwidth, request.simultaneous)
    plain = bessel.ratios(nu, grid_size(2 * nu) // 2)
    twiced = plain * (2 - plain)
    roughness = (0.5 + twiced @ twiced) / np.pi
    # A fraction of one observation's variance, so that an empty stretch divides by no zero.
    least = 0.1 * (roughness / sample.size) ** 2
    seen = sample.moments(plain.size)

    truth = np.maximum(harmonics.on_grid(plain * seen, 2 * plain.size), 0)
    spread = np.sqrt(truth * np.maximum(roughness - truth, 0) / sample.size + least)
    expected = smoothed(truth / truth.sum(), twiced)
    errors = []
    for shares in resampled_shares(truth, sample.size, request.resamples, request.rng):
        scaled = abs(smoothed(shares, twiced) - expected) / spread
        if request.simultaneous:
            errors.append(scaled.max(axis=1))
        else:
            # Pooled over angles where the data are: one angle alone has too few resamples.
            errors.append(
                scaled[:, request.rng.choice(truth.size, 64, p=truth / truth.sum())].ravel()
            )
    z_squared = np.quantile(np.concatenate(errors), request.level) ** 2

    centre = np.maximum(harmonics.on_grid(twiced * seen, request.angle.size), 0)
    # The roots f of (centre − f)² = z²·(f·(roughness − f)/n + least).
    rate = z_squared / sample.size
    middle = (centre + rate * roughness / 2) / (1 + rate)
    half = np.sqrt(np.maximum(middle**2 - (centre**2 - z_squared * least) / (1 + rate), 0))
    return middle - half, middle + half


def _band_concentration(sample: Sample, bandwidth: Bandwidth, simultaneous: bool) -> float:
    # An estimate that is flat by choice must still admit the shapes that this many data can hide.
    nu = max(bandwidth.concentration, sample.size**0.4, 8)
    nu *= _SHARPENING_AT_ONCE if simultaneous else _SHARPENING
    # The corrected kernel is narrower, and must not resolve the classes of rounded data either.
    step = (bandwidth.resolution or 0.0) * sample.scale.stretch
    return min(nu, 0.85 * sharpest_on_grid(step))
