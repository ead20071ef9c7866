"""Confidence bands: of a kernel estimate or an ensemble, and of a fitted mixture."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtri

from .._math import (
    TAU,
    Floats,
    Seed,
    bessel,
    blocks,
    checked_resamples,
    confidence_level,
    harmonics,
    repeatable_rng,
)
from ..estimator import Ensemble, Fitted
from ..mixture import Mixture, refitted
from ..noise import Noise, instrument_of, noise_of

if TYPE_CHECKING:
    import pandas as pd

# A band needs less bias than an estimate does, and so a larger ν. One that must hold at every
# angle at once is only as good as its worst peak, and needs less bias still.
_UNDERSMOOTHING, _UNDERSMOOTHING_AT_ONCE = 1.6, 3.5


def band(
    fit: Fitted | Mixture, level: float, rng: Seed, points: int, resamples: int, simultaneous: bool
) -> "pd.DataFrame":
    """The limits as a table in the data's units, widened to hold the curve itself."""
    if fit._sample is None:
        raise ValueError("a band needs data; use a mixture that fit_mixture returned")
    table, noise, stretch = fit.to_frame(points), noise_of(fit._sample), fit._scale.stretch
    request = confidence_level(level), simultaneous, checked_resamples(resamples)
    noise.check_size("a band")
    # The limits are worked out from 0 on, which is the middle row of signed data.
    zero = int(table["angle"].abs().argmin())
    density = np.roll(table["density"].to_numpy(), -zero)
    if isinstance(fit, Mixture):
        lower, upper = _mixture_band(fit, noise, density / stretch, *request, repeatable_rng(rng))
    else:
        lower, upper = _kernel_band(fit, noise, density / stretch, *request, repeatable_rng(rng))
    lower, upper = np.clip(lower * stretch, 0, density), np.maximum(upper * stretch, density)
    return table.assign(lower=np.roll(lower, zero), upper=np.roll(upper, zero))


def _kernel_band(
    fit: Fitted,
    noise: Noise,
    curve: Floats,
    level: float,
    simultaneous: bool,
    resamples: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """The densities per radian that an estimate with little bias does not contradict.

    Smoothing flattens peaks, so a band about a kernel estimate itself would miss them. The smoothed
    residual is added back (the kernel 2K − K∗K), which an ensemble does not need. The variance is
    taken at the density being tested, as in Wilson's interval, so the band stays open where there
    are no data. The bootstrap supplies the critical value.
    """
    sample = noise.sample
    # An estimate that is flat by choice must still admit the shapes that this many data can hide.
    nu = max(fit.bandwidth.concentration, noise.effective_n**0.4, 12)
    nu *= _UNDERSMOOTHING_AT_ONCE if simultaneous else _UNDERSMOOTHING
    # The corrected kernel is narrower, and must not resolve the instrument's classes either.
    nu = min(nu, 0.85 * instrument_of(sample, fit.resolution).sharpest(sample))
    cells = harmonics.cells_for(2 * nu)
    plain, seen = bessel.ratios(nu, cells // 2), sample.moments(cells // 2)
    twiced = plain * (2 - plain)
    roughness, size = (0.5 + twiced @ twiced) / np.pi, noise.worth(twiced**2)
    # A fraction of one observation's variance, so that an empty stretch divides by no zero.
    least = 0.1 * (roughness / size) ** 2

    pilot = np.maximum(harmonics.on_grid(plain * seen, cells), 0)
    deviation = np.sqrt(pilot * np.maximum(roughness - pilot, 0) / size + least)
    strays = []
    for errors in noise.resample(pilot, resamples, rng):
        scaled = abs(harmonics.smoothed(errors, twiced)) / deviation
        # Pooled over angles where the data are, since one angle alone has too few resamples.
        where = rng.choice(cells, 64, p=pilot / pilot.sum())
        strays.append(scaled.max(axis=1) if simultaneous else scaled[:, where].ravel())
    z_squared = np.quantile(np.concatenate(strays), level) ** 2

    if not isinstance(fit, Ensemble):
        curve = np.maximum(harmonics.on_grid(twiced * seen, curve.size), 0)
    # The roots f of (curve − f)² = z²·(f·(roughness − f)/n + least).
    rate = z_squared / size
    middle = (curve + rate * roughness / 2) / (1 + rate)
    half = np.sqrt(np.maximum(middle**2 - (curve**2 - z_squared * least) / (1 + rate), 0))
    return middle - half, middle + half


def _mixture_band(
    fit: Mixture,
    noise: Noise,
    curve: Floats,
    level: float,
    simultaneous: bool,
    resamples: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """From refits to resamples. The spread of their square roots is about even and symmetric."""
    refits = refitted(fit._as_fit(fit._scale), noise.sample, fit.resolution, resamples, rng)
    weights, means, kappa = np.array([each[:3] for each in refits]).transpose(1, 0, 2)[..., None]
    theta, size = np.arange(curve.size) * (TAU / curve.size), noise.effective_n
    centre, spread, worst = np.sqrt(curve), np.empty(theta.size), 0.0
    for span in blocks(theta.size, weights.size):
        fall = 2 * kappa * np.sin((theta[span] - means) / 2) ** 2
        roots = np.sqrt((weights * np.exp(bessel.log_peak(kappa) - fall)).sum(axis=1))
        errors = abs(roots - centre[span])
        # The floor keeps the far tails, where one refit can dwarf the rest, from deciding.
        spread[span] = np.sqrt((errors**2).mean(axis=0) + 0.02 / size)
        worst = np.maximum(worst, (errors / spread[span]).max(axis=1))
    critical = np.quantile(worst, level) if simultaneous else ndtri((1 + level) / 2)
    # With few data for each parameter, the fit and its refits all come out too peaked.
    allowance = (1.2 if simultaneous else 0.5) * (3 * fit.components - 1) / size**2
    reach = noise.widened(critical) * np.sqrt(spread**2 + allowance)
    return np.maximum(centre - reach, 0) ** 2, (centre + reach) ** 2
