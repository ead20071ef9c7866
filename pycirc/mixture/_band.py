"""The confidence band of a fitted mixture, from refits to resamples."""

import numpy as np

from .. import _bessel
from .._base import TAU, Floats, blocks
from .._bootstrap import BandRequest, resampled_shares
from .._sample import Points
from ._em import Fit, expected_statistics, run_em


def refitted_band(
    fit: Fit, points: Points, sharpest: float, request: BandRequest
) -> tuple[Floats, Floats]:
    """Limits per radian. Each refit starts from `fit`, so that it follows the same parts."""
    size = points.weights.sum()
    start, _ = expected_statistics(points, fit)
    # A resample can leave a small part with one value. That needle says nothing of the density.
    sharpest = min(sharpest, 10 * fit.concentrations.max() + 10)
    refits: list[Fit] = []
    for shares in resampled_shares(points.weights, size, request.resamples, request.rng):
        starts, weights = [start] * len(shares), shares * size
        refits += run_em(
            points, starts, slack=1e-3, sharpest=sharpest, own_weights=weights, leap=True
        )
    weights, means, kappa = (
        np.array(column)[..., None] for column in list(zip(*refits, strict=True))[:3]
    )

    def roots(theta: Floats) -> Floats:
        """The square roots of the refitted densities, whose spread is about even and symmetric."""
        fall = 2 * kappa * np.sin((theta - means) / 2) ** 2
        return np.sqrt((weights * np.exp(_bessel.log_peak(kappa) - fall)).sum(axis=1))

    theta = np.arange(request.angle.size) * (TAU / request.angle.size)
    spans = blocks(theta.size, weights.size)
    if not request.simultaneous:
        tails = [(1 - request.level) / 2, (1 + request.level) / 2]
        lower, upper = np.hstack([np.quantile(roots(theta[span]), tails, axis=0) for span in spans])
        return lower**2, upper**2
    centre, spread, worst = np.sqrt(request.curve._pdf(theta)), np.empty(theta.size), 0.0
    for span in spans:
        errors = abs(roots(theta[span]) - centre[span])
        # The floor keeps the far tails, where one refit can dwarf the rest, from deciding.
        spread[span] = np.sqrt((errors**2).mean(axis=0) + 0.01 / size)
        worst = np.maximum(worst, (errors / spread[span]).max(axis=1))
    reach = np.quantile(worst, request.level) * spread
    return np.maximum(centre - reach, 0) ** 2, (centre + reach) ** 2
