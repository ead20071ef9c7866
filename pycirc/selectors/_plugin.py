"""Plug-in rules whose reference density is one fitted mixture of von Mises densities."""

from collections.abc import Iterable, Sequence

import numpy as np

from .._math import Floats, bessel, harmonics
from .._warnings import FallbackWarning, warn
from ..angles import Points, Sample
from ..mixture import (
    OUTLINE_BINS,
    Candidate,
    Fit,
    Mixture,
    assess,
    checked_orders,
    choose,
    em_points,
    expected_statistics,
    flaw,
    heaviest_first,
    random_starts,
    run_em,
    s_starts,
)
from ._optimum import Bounds, checked_bounds, minimise, within
from ._reference import least_amise, taylor_rule
from ._result import Bandwidth

# Past this, the κ·exp(κ) in f″ overflows, and R sets the fit aside.
_OVERFLOWS_IN_R = 703.23
# DirStats sets aside the fits with a sharper part.
_SHARPEST_IN_EMI = 250.0
_FEWER_BINS = 128


def paper_mixture(
    sample: Sample, orders: list[int], starts: Sequence[Floats] = ()
) -> tuple[Fit | None, Sequence[Candidate]]:
    """Steps 1 and 2 as the authors run them: 100 steps of EM from one start, then the least AIC."""
    points = em_points(sample)
    starts = starts or s_starts(sample, points, orders)
    middling = points.theta.size > 3 * _FEWER_BINS and sample.n <= 8 * _FEWER_BINS
    fits = _on_fewer_points(sample, points, starts) if middling else run_em(points, starts)
    rows = [assess(fit, sample, flaw(fit, sample, sharpest=_OVERFLOWS_IN_R)) for fit in fits]
    best, candidates = choose(rows, "aic")
    return None if best is None else fits[best], candidates


def _on_fewer_points(sample: Sample, points: Points, starts: Sequence[Floats]) -> list[Fit]:
    """The same fits from half the points, but from all of them wherever that could matter."""
    rough = run_em(em_points(sample, _FEWER_BINS), starts)
    sums, logliks = zip(*(expected_statistics(points, fit) for fit in rough), strict=True)
    fits = [fit._replace(loglik=loglik) for fit, loglik in zip(rough, logliks, strict=True)]
    # A fit that the limit of steps stops in mid-climb magnifies the smallest difference.
    doubtful = [
        index
        for index, onward in enumerate(run_em(points, sums, max_steps=1))
        if onward.loglik - logliks[index] > 0.1
        or abs(rough[index].loglik - logliks[index]) > 1e-4
        or onward.concentrations.max() > 250
    ]
    exact = run_em(points, [starts[index] for index in doubtful]) if doubtful else []
    for index, fit in zip(doubtful, exact, strict=True):
        fits[index] = fit
    return fits


def plugin(
    sample: Sample,
    *,
    components: int | Iterable[int] = range(2, 6),
    bounds: Bounds | None = None,
) -> Bandwidth:
    """The rule of Oliveira, Crujeiras and Rodríguez-Casal (2012), as NPCirc's bw.pi runs it."""
    limits, orders = checked_bounds(bounds), checked_orders(components)
    fit, candidates = paper_mixture(sample, orders)
    fallback = None
    if fit is None and orders != [1]:
        fallback = f"Taylor's rule, as no mixture was usable ({candidates[0].reason})"
        warn(f"'plugin' fell back on {fallback}; 'auto' handles such data", FallbackWarning)
    if fit is None or orders == [1]:
        points = em_points(sample)
        (fit,) = run_em(points, s_starts(sample, points, [1]))
        mixture = Mixture._fitted(fit, sample, candidates)
        best = taylor_rule(fit.concentrations[0], sample.size)
    else:
        mixture = Mixture._fitted(fit, sample, candidates)
        curvature = harmonics.curvature(mixture._moments(mixture._order))
        best = least_amise(curvature, sample.size, limits)
    nu, at_bound = within(best, limits, "plugin")
    return Bandwidth(
        nu, "plugin", mixture=mixture, at_bound=at_bound, fallback=fallback, _candidates=candidates
    )


def emi(
    sample: Sample,
    *,
    components: int | Iterable[int] | None = None,
    bounds: Bounds | None = None,
) -> Bandwidth:
    """The least exact MISE under the mixture that BIC picks (García-Portugués 2013).

    Orders are tried from 1 to log n, and on until the three after the best are no better.
    """
    limits = checked_bounds(bounds)
    usual = range(1, max(int(np.ceil(np.log(sample.size))), 4) + 1)
    orders = checked_orders(usual if components is None else components)
    fits: list[Fit] = []
    rows: list[Candidate] = []
    while orders:
        # A part of any sharpness may stand where there is no other order to turn to.
        sharpest = np.inf if len(orders) + len(fits) == 1 else _SHARPEST_IN_EMI
        fits += _likeliest(sample, orders, sharpest)
        rows = [assess(fit, sample, _unusable(fit, sample, sharpest)) for fit in fits]
        best, candidates = choose(rows, "bic")
        orders = list(range(len(fits) + 1, (best or 0) + 5)) if components is None else []
    if best is None:
        raise ValueError(f"no mixture is usable: {rows[0].reason}; pass fewer components=")
    mixture = Mixture._fitted(fits[best], sample, candidates)
    spectrum = harmonics.power(mixture._moments(mixture._order))
    nu, at_bound = within(least_mise(spectrum, sample.size, limits), limits, "emi")
    return Bandwidth(nu, "emi", mixture=mixture, at_bound=at_bound, _candidates=candidates)


def _unusable(fit: Fit, sample: Sample, sharpest: float) -> str:
    return flaw(fit, sample, sharpest=sharpest if fit.weights.size > 1 else np.inf)


def _likeliest(sample: Sample, orders: list[int], sharpest: float) -> list[Fit]:
    """For each order, the best of the "S" start and a few random ones."""
    points, outline = em_points(sample), em_points(sample, OUTLINE_BINS)
    starts = s_starts(sample, outline, orders)
    starts += random_starts(outline, sample.mean, orders * 3, np.random.default_rng(0))
    trials = run_em(outline, starts, max_steps=31, slack=0.01, leap=True)
    trials.sort(key=lambda fit: (bool(_unusable(fit, sample, sharpest)), -fit.loglik))
    leaders = [next(fit for fit in trials if fit.weights.size == order) for order in orders]
    starts = [expected_statistics(points, fit)[0] for fit in leaders]
    return [
        heaviest_first(fit) for fit in run_em(points, starts, max_steps=46, slack=1e-4, leap=True)
    ]


def least_mise(spectrum: Floats, size: float, bounds: Bounds) -> float:
    """The concentration of least exact MISE, for a density with these |c_p|²."""

    def mise(nu: Floats) -> Floats:
        count = max(spectrum.size, bessel.order(nu))
        padded = harmonics.resized(spectrum, count)
        return harmonics.exact_mise(bessel.ratios(nu, count), padded, size)

    beyond = beyond_the_best(spectrum, size)
    lower, upper = bounds
    return lower if beyond <= lower else minimise(mise, lower, min(upper, beyond))


def beyond_the_best(spectrum: Floats, size: float) -> float:
    """Where a scan may stop, since the exact optimum lies below the asymptotic one."""
    curvature = np.arange(1.0, spectrum.size + 1) ** 4 @ spectrum / np.pi
    return float(4 * (2 * np.sqrt(np.pi) * size * curvature) ** 0.4 + 10)
