"""The confidence band of a kernel estimate or an ensemble."""

import numpy as np

from .._math import Floats, bessel, harmonics
from ..angles import Sample, dependence_of, instrument_of
from ..distributions import BandRequest, grid_size, resampled_shares, smoothed
from ..selectors import Bandwidth

# A band needs less bias than an estimate does, and so a sharper kernel. One that must hold at
# every angle at once is only as good as its worst peak, and needs less bias still.
_SHARPENING, _SHARPENING_AT_ONCE = 1.6, 3.5


def kernel_band(
    sample: Sample, bandwidth: Bandwidth, request: BandRequest, *, about_curve: bool
) -> tuple[Floats, Floats]:
    """The densities per radian that an estimate with little bias does not contradict.

    Smoothing flattens peaks, so a band about a kernel estimate itself would miss them. Unless it
    is to lie `about_curve`, the smoothed residual is added back (the kernel 2K − K∗K). The
    variance is taken at the density being tested, as in Wilson's interval, so the band stays open
    where there are no data. The bootstrap supplies the critical value.
    """
    dependence = dependence_of(sample)
    dependence.check_size("a band")
    nu = _band_concentration(sample, bandwidth, request.simultaneous)
    plain = bessel.ratios(nu, grid_size(2 * nu) // 2)
    twiced = plain * (2 - plain)
    roughness = (0.5 + twiced @ twiced) / np.pi
    seen, size = sample.moments(plain.size), dependence.size_for(twiced**2)
    # A fraction of one observation's variance, so that an empty stretch divides by no zero.
    least = 0.1 * (roughness / size) ** 2

    truth = np.maximum(harmonics.on_grid(plain * seen, 2 * plain.size), 0)
    variance = truth * np.maximum(roughness - truth, 0) / size + least
    z_squared = dependence.widened(_critical_value(truth, variance, twiced, size, request)) ** 2

    if about_curve:
        centre = request.curve.pdf(request.angle) / sample.scale.stretch
    else:
        centre = np.maximum(harmonics.on_grid(twiced * seen, request.angle.size), 0)
    # The roots f of (centre − f)² = z²·(f·(roughness − f)/n + least).
    rate = z_squared / size
    middle = (centre + rate * roughness / 2) / (1 + rate)
    half = np.sqrt(np.maximum(middle**2 - (centre**2 - z_squared * least) / (1 + rate), 0))
    return middle - half, middle + half


def _band_concentration(sample: Sample, bandwidth: Bandwidth, simultaneous: bool) -> float:
    # An estimate that is flat by choice must still admit the shapes that this many data can hide.
    nu = max(bandwidth.concentration, dependence_of(sample).effective_n ** 0.4, 8)
    nu *= _SHARPENING_AT_ONCE if simultaneous else _SHARPENING
    # The corrected kernel is narrower, and must not resolve the instrument's classes either.
    return min(nu, 0.85 * instrument_of(sample, bandwidth.resolution).sharpest(sample))


def _critical_value(
    truth: Floats, variance: Floats, kernel: Floats, size: float, request: BandRequest
) -> float:
    """How many standard errors the estimates from independent resamples stray."""
    chances = truth / truth.sum()
    expected, errors = smoothed(chances, kernel), []
    for shares in resampled_shares(truth, size, request.resamples, request.rng):
        scaled = abs(smoothed(shares, kernel) - expected) / np.sqrt(variance)
        if request.simultaneous:
            errors.append(scaled.max(axis=1))
        else:
            # Pooled over angles where the data are: one angle alone has too few resamples.
            errors.append(scaled[:, request.rng.choice(truth.size, 64, p=chances)].ravel())
    return float(np.quantile(np.concatenate(errors), request.level))
