"""The confidence band of a fitted mixture, from refits to resamples."""

import numpy as np
from scipy.special import ndtri

from .._math import TAU, Floats, bessel, blocks
from ..angles import Points, Sample, dependence_of
from ..distributions import BandRequest, resampled_shares
from ._run import Control, Fit, expected_statistics, run_em
from ._strays import RELUCTANCE
from ._target import Target


def refitted_band(
    fit: Fit, sample: Sample, resolution: float | None, request: BandRequest
) -> tuple[Floats, Floats]:
    """Limits per radian. Each refit starts from `fit`, so that it follows the same parts."""
    dependence = dependence_of(sample)
    dependence.check_size("a band")
    target = Target(sample, resolution)
    points, size = target.points, dependence.effective_n
    start, _ = expected_statistics(points, fit)
    # A resample can leave a small part with one value. That needle says nothing of the density.
    sharpest = min(target.sharpest, 10 * fit.concentrations.max() + 10)
    control = Control(absolute_tolerance=1e-3, squarem=True, sharpest=sharpest)
    control = control._replace(background=RELUCTANCE * fit.background)
    refits: list[Fit] = []
    for shares in resampled_shares(points.weights, size, request.resamples, request.rng):
        resampled = Points(points.theta, shares * size)
        refits += run_em(resampled, [start] * len(shares), control)
    weights, means, kappa = (
        np.array(column)[..., None] for column in list(zip(*refits, strict=True))[:3]
    )

    def roots(theta: Floats) -> Floats:
        """The square roots of the refitted densities, whose spread is about even and symmetric."""
        fall = 2 * kappa * np.sin((theta - means) / 2) ** 2
        return np.sqrt((weights * np.exp(bessel.log_peak(kappa) - fall)).sum(axis=1))

    theta = np.arange(request.angle.size) * (TAU / request.angle.size)
    centre, spread, worst = np.sqrt(request.curve._pdf(theta)), np.empty(theta.size), 0.0
    for span in blocks(theta.size, weights.size):
        errors = abs(roots(theta[span]) - centre[span])
        # The floor keeps the far tails, where one refit can dwarf the rest, from deciding.
        spread[span] = np.sqrt((errors**2).mean(axis=0) + 0.02 / size)
        worst = np.maximum(worst, (errors / spread[span]).max(axis=1))
    level = request.level
    critical = np.quantile(worst, level) if request.simultaneous else ndtri((1 + level) / 2)
    # With few data for each parameter, the fit and its refits all come out too sharp.
    allowance = (1.2 if request.simultaneous else 0.5) * (3 * fit.weights.size - 1) / size**2
    reach = dependence.widened(critical) * np.sqrt(spread**2 + allowance)
    return np.maximum(centre - reach, 0) ** 2, (centre + reach) ** 2
