"""Selectors that reuse the sample: cross-validation, and the bootstrap in closed form."""

from collections.abc import Callable

import numpy as np

from .._math import (
    TAU,
    Complexes,
    Criterion,
    Floats,
    bessel,
    deepest_dip,
    harmonics,
    minimise,
    refine,
    scan_points,
)
from .._warnings import FallbackWarning, warn
from ..angles import Points, Sample
from ..distributions import SERIES_FLOOR, log_kernel_sum
from ..noise import grid_step, sharpest_on_grid, step_in_units
from ._optimum import Bounds, checked_bounds, step_of_ties, warn_if_finer, within
from ._result import Bandwidth
from ._thumb import rot

_TIES = "tied values drive cross-validation to a spike on each; 'auto' allows for them"
# In log-likelihood, how far a peak may rise unseen within one long stride of the scan.
_HIDDEN_GAIN = 2.0


def lcv(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """Likelihood cross-validation: the global optimum of the textbook criterion.

    References
    ----------
    Hall, Watson and Cabrera (1987). Kernel density estimation with spherical data. Biometrika 74,
    751-762.
    """
    lower, upper = limits = checked_bounds(bounds, _default_upper(sample))
    turn = _lcv_upper_bound(sample)
    last = min(upper, turn)
    if last <= lower:
        return _as_bandwidth(lower, limits, sample, "lcv")
    criterion, nu = lcv_criterion(sample), scan_points(lower, last)
    # The sharp end costs most and is seldom the best, so it is first scanned in longer strides.
    seen = (nu < sample.size / 4) | (np.arange(nu.size)[::-1] % 2 == 1) | (nu == lower)
    values = np.full(nu.size, np.inf)
    values[seen] = criterion(nu[seen])
    close = values < values.min() + _HIDDEN_GAIN / sample.size
    wanted = np.r_[False, close[:-1]] | np.r_[close[1:], False]
    wanted[-1] = values[-2] - _lcv_gain_bound(nu[-2], turn) < values.min()
    if (wanted := wanted & ~seen).any():
        values[wanted] = criterion(nu[wanted])
    best = deepest_dip(criterion, nu[seen | wanted], values[seen | wanted])
    return _as_bandwidth(best, limits, sample, "lcv")


def lscv(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """Least-squares cross-validation: the global optimum of the textbook criterion.

    References
    ----------
    Hall, Watson and Cabrera (1987). Kernel density estimation with spherical data. Biometrika 74,
    751-762.
    """
    limits = checked_bounds(bounds, _default_upper(sample))
    return _as_bandwidth(minimise(lscv_criterion(sample), *limits), limits, sample, "lscv")


def boot(sample: Sample, *, bounds: Bounds | None = None) -> Bandwidth:
    """The bootstrap MISE, at its interior minimum.

    References
    ----------
    Di Marzio, Panzera and Taylor (2011). Kernel density estimation on the torus. Journal of
    Statistical Planning and Inference 141, 2156-2173.
    """
    limits = checked_bounds(bounds, _default_upper(sample))
    criterion = boot_criterion(sample)
    nu = scan_points(*limits, ratio=1.3)
    values = np.r_[criterion(nu), np.inf]
    # The criterion is 0 at ν = 0, which says nothing about the data, so that end never counts.
    dips = 1 + np.flatnonzero((values[1:-1] < values[:-2]) & (values[1:-1] <= values[2:]))
    if dips.size:
        brackets = [(nu[dip - 1], nu[min(dip + 1, nu.size - 1)]) for dip in dips.tolist()]
        # Ties make a second dip at a spike on each value. The smooth one is the estimate.
        smooth = [b for b in brackets if b[0] <= sharpest_on_grid(grid_step(sample))]
        best = min(refine(criterion, *bracket) for bracket in smooth or brackets)[1]
        return _as_bandwidth(best, limits, sample, "boot")
    fallback = "the lower bound, as the criterion has no interior minimum"
    warn(f"'boot' fell back on {fallback}; the data are few or near uniform", FallbackWarning)
    return Bandwidth(limits[0], "boot", at_bound=True, fallback=fallback)


def _default_upper(sample: Sample) -> float:
    """Far past any smooth optimum. A scan's cost grows as the root of its upper end."""
    # Up to 9e5, a kernel's series fits the transforms of 8,192 terms.
    return min(max(9e5, 100 * rot(sample).concentration), bessel.MAX_CONCENTRATION)


def _as_bandwidth(best: float, limits: Bounds, sample: Sample, method: str) -> Bandwidth:
    step = step_of_ties(sample)
    spiky = (
        best > sharpest_on_grid(step) if step else sample.probe.repeats.max() > 1 and best >= 1e5
    )
    nu, at_bound = within(best, limits, method, _TIES if spiky else "")
    if not at_bound:
        warn_if_finer(nu, step, sample, method, _TIES)
    return Bandwidth(nu, method, at_bound=at_bound, resolution=step_in_units(step, sample))


def _by_series_length(
    sample: Sample, criterion: Callable[[Floats, Floats, Complexes], Floats]
) -> Criterion:
    """Pass a criterion each ν with its A_p and the ĉ_p, in groups that need about as many terms."""
    seen = np.empty(0, dtype=complex)

    def grouped(nu: Floats) -> Floats:
        nonlocal seen
        if seen.size < bessel.order(nu):
            seen = sample.moments(bessel.order(nu))
        group = np.log((nu.max() + 50) / (nu + 50)) // 2.3
        values = np.empty(nu.size)
        for label in set(group.tolist()):
            own = nu[group == label]
            count = bessel.order(own)
            values[group == label] = criterion(own, bessel.ratios(own, count), seen[:count])
        return values

    return grouped


def _check_can_leave_out(sample: Sample) -> None:
    if sample.size < 1 + 1e-6:
        raise ValueError("one row has nearly all the weight, so none can be left out; use 'auto'")


def lscv_criterion(sample: Sample) -> Criterion:
    """∫f̂² − 2·mean f̂₋ᵢ(θᵢ)."""
    _check_can_leave_out(sample)

    def criterion(nu: Floats, kernel: Floats, seen: Complexes) -> Floats:
        spectrum = harmonics.power(seen)
        between_rows = (sample.size * spectrum - 1) / (sample.size - 1)
        return (kernel**2 @ spectrum - 2 * kernel @ between_rows) / np.pi - 1 / TAU

    return _by_series_length(sample, criterion)


def boot_criterion(sample: Sample) -> Criterion:
    """The exact MISE, were the estimate itself the true density."""

    def criterion(nu: Floats, kernel: Floats, seen: Complexes) -> Floats:
        return harmonics.exact_mise(kernel, kernel**2 * harmonics.power(seen), sample.size)

    return _by_series_length(sample, criterion)


def lcv_criterion(sample: Sample) -> Criterion:
    """−mean log f̂₋ᵢ(θᵢ)."""
    _check_can_leave_out(sample)
    theta, weights, _, own = sample.tally
    shares = weights / sample.size
    constant = shares @ np.log(sample.size - own)
    with np.errstate(divide="ignore"):
        log_ties = np.log(np.where(weights > own * (1 + 1e-12), weights - own, 0.0))

    def criterion(nu: Floats, kernel: Floats, seen: Complexes) -> Floats:
        log_peak = bessel.log_peak(nu)
        # In units of one kernel's peak, so that leaving out a row takes away its weight.
        sums = harmonics.density_at(kernel * seen, theta)
        sums *= (sample.size * np.exp(-log_peak))[:, None]
        floor = SERIES_FLOOR * sums.max(axis=1, keepdims=True)
        sums -= own
        isolated = sums < floor
        logs = np.log(np.maximum(sums, floor, out=sums), out=sums)
        if isolated.any():
            row, point = np.nonzero(isolated)
            others = log_kernel_sum(Points(theta, weights), theta[point], nu[row], skip=point)
            logs[row, point] = np.logaddexp(others, log_ties[point])
        return constant - log_peak - logs @ shares

    return _by_series_length(sample, criterion)


def _lcv_upper_bound(sample: Sample) -> float:
    """A concentration past which the likelihood only falls.

    Each left-out density falls at least as fast as the kernel of its nearest neighbour.
    """
    theta, weights, _, own = sample.tally
    gaps = np.diff(theta, append=theta[0] + TAU)
    nearest = np.where(weights > own * (1 + 1e-12), 0.0, np.minimum(gaps, np.roll(gaps, 1)))
    return (
        1.1 * float(bessel.inverse_a1(np.maximum(weights @ np.cos(nearest) / sample.size, 0))) + 1
    )


def _lcv_gain_bound(nu: float, turn: float) -> float:
    """By the same argument, the most that the mean log-likelihood can gain past `nu`."""
    ratio = turn / max(nu, 1e-9)
    return float(np.log(ratio) - 1 + 1 / ratio) / 2 + 1 / max(nu, 1e-9)
