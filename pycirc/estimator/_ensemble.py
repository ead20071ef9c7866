"""`ensemble`: the average of a pool of mixtures, blended with a kernel estimate."""

from typing import Any, Unpack

import numpy as np

from .._math import TAU, Complexes, Floats, bessel, harmonics
from .._pool import Pool, find_pool
from ..angles import (
    DataOptions,
    EffectiveSample,
    Sample,
    as_angles,
    effective_sample,
    lists_options,
)
from ..selectors import Bandwidth, checked_bounds, from_pool
from ._fitted import Fitted

# The kernel estimate's share is this over √n, and its ν this much of the best for it alone.
_KERNEL_SHARE, _SOFTENING = 2.1, 0.45
# Enough of the uniform density to keep the sum of a series positive, and its logarithm accurate.
_BACKGROUND = 1e-7


class Ensemble(Fitted):
    """The density that `ensemble` returns.

    Attributes
    ----------
    kernel_share : float
        The weight of kernel estimates in the blend. The rest goes to the mixtures.
    concentration : float
        The ν that would suit a kernel estimate alone. Its record is `bandwidth`.
    resolution : float or None
        The step of the data's grid in their own units, if one was given or found.
    data : Angles
        The observations, of which there are `n`.
    """

    kernel_share: float
    concentration: float
    _terms: Complexes

    def __init__(
        self, sample: Sample, bandwidth: Bandwidth, kernel_share: float, terms: Complexes
    ) -> None:
        self._set(_sample=sample, _scale=sample.scale, _terms=terms, kernel_share=kernel_share)
        self._set(bandwidth=bandwidth, concentration=bandwidth.concentration)

    @property
    def _order(self) -> int:
        return self._terms.size

    def _moments(self, count: int) -> Complexes:
        return harmonics.resized(self._terms, count)

    def _logpdf(self, theta: Floats) -> Floats:
        return np.log(np.maximum(harmonics.density_at(self._terms, theta), _BACKGROUND / TAU))

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        # The distribution function, exact at the edges of cells much finer than any feature.
        cells = harmonics.power_of_two(max(1 << 14, 16 * self._order))
        integrated = 1j * self._terms / np.arange(1, self._order + 1)
        swell = harmonics.on_grid(integrated, cells)
        edges = np.linspace(0, TAU, cells + 1)
        below = edges / TAU + np.r_[swell, swell[0]] - swell[0]
        return np.interp(rng.random(n), np.maximum.accumulate(below), edges)

    def __repr__(self) -> str:
        grid = f", resolution={self.resolution:g}" if self.resolution else ""
        return f"Ensemble(n={self.n}, {self._scale}, kernel_share={self.kernel_share:.2f}{grid})"


@lists_options
def ensemble(
    data: Any,
    *,
    resolution: float | None = None,
    **options: Unpack[DataOptions],
) -> Ensemble:
    """Estimate a density on the circle as accurately as pycirc can.

    It averages small mixtures of symmetric, skewed and heavy-tailed parts, each by its evidence,
    and blends in a kernel estimate. No single concentration describes it; for one, use `kde`.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    resolution : float, optional
        The step that the data were rounded to, or 0 for none. By default it is found from them.
    **options
        As for `Angles`.

    Examples
    --------
    >>> from pycirc import models
    >>> len(ensemble(models.paper(11).sample(300, rng=1)).modes())
    3
    """
    sample = Sample(as_angles(data, **options))
    effective = effective_sample(sample, resolution)
    pool = _pool_for(effective)
    bandwidth = from_pool(pool, effective, sample, checked_bounds(None), "ensemble")
    return Ensemble(sample, bandwidth, *_blend(pool, sample, effective, bandwidth.concentration))


def _pool_for(effective: EffectiveSample) -> Pool:
    return find_pool(effective.sample.points(), effective.step, rounds=5, beam=2, steps=3)


def _blend(
    pool: Pool, sample: Sample, effective: EffectiveSample, nu: float
) -> tuple[float, Complexes]:
    """The share of the kernel estimates, and the moments of the blend."""
    mixtures = pool.mean()
    count = max(bessel.order(nu), np.flatnonzero(np.r_[1, abs(mixtures)] > 1e-15)[-1])
    kernel, softer = bessel.ratios([nu, _SOFTENING * nu], count)
    seen, size = harmonics.resized(sample.moments(bessel.order(nu)), count), effective.sample.size
    usual = min(_KERNEL_SHARE / np.sqrt(size), 0.6)
    extra = _extra_share(mixtures, pool.order(), kernel[: bessel.order(nu)], effective)
    # The mixtures were not fitted to the piles, which get a kernel each.
    blend = harmonics.resized(mixtures, count) * (1 - effective.piles.weights.sum())
    blend += kernel * harmonics.sum_waves(*effective.piles, count)
    blend += usual * (softer * seen - blend)
    blend += extra * (kernel * seen - blend)
    return float(usual + extra * (1 - usual)), (1 - _BACKGROUND) * blend


def _extra_share(
    mixtures: Complexes, parts: float, kernel: Floats, effective: EffectiveSample
) -> float:
    """How far toward the kernel estimate to move, by Stein's estimate of the risk."""
    residual = effective.residual(mixtures, kernel.size)
    count, size = residual.size, effective.sample.size
    mixtures, kept = harmonics.resized(mixtures, kernel.size), kernel[:count]
    toward = kernel * effective.sample.moments(kernel.size) - mixtures
    # Closeness to the data is worth nothing where noise explains it. That is the kernel's degrees
    # of freedom less the mixtures', and one standard deviation for safety.
    freedom = kept @ (1 - harmonics.power(mixtures[:count]))
    own = 1.5 * parts * (0.5 + harmonics.power(mixtures).sum())
    noise = max(freedom - own, freedom / 2) + np.linalg.norm(kept)
    gain = np.vdot(toward[:count], residual).real - noise / size
    share = max(float(gain / (harmonics.power(toward).sum() + 1e-300)), 0.0)
    # Once a misfit is plain, that caution is no longer needed.
    return min(share * (1 + share), 1.0)
