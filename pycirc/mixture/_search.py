"""The search for the best mixture of each order, and the choice among orders."""

from collections.abc import Iterable, Iterator
from itertools import count, islice
from typing import Any

import numpy as np

from .. import _rounding
from .._base import TAU, Floats, whole_number
from .._bessel import MAX_CONCENTRATION, inverse_a1
from .._sample import Points, Sample
from .._warnings import ConvergenceWarning, warn
from ._em import Fit, em_points, expected_statistics, run_em
from ._result import Mixture, assess, choose
from ._starts import around_centres, farthest_centres, random_centres

MOST_COMPONENTS = 50
_RANDOM_STARTS = 12
_TRIAL_STEPS = 25
_FINALISTS = 3
# EM has settled when a step gains less than this, for each observation.
_SLACK = 1e-9


def checked_orders(components: Any) -> list[int]:
    """`components` as a sorted list of orders."""
    several = isinstance(components, Iterable) and not isinstance(components, str)
    given = components if several else [components]
    orders = sorted({whole_number(order, "components", most=MOST_COMPONENTS) for order in given})
    if not orders:
        raise ValueError("components is empty; pass a number or a range such as range(1, 6)")
    return orders


def s_starts(sample: Sample, points: Points, orders: list[int]) -> list[Floats]:
    """movMF's "S" start for each order."""
    centres = farthest_centres(sample.points().theta, sample.mean, max(orders))
    return [around_centres(points, centres[:order]) for order in orders]


def search(
    sample: Sample,
    orders: list[int],
    criterion: str,
    rng: np.random.Generator,
    *,
    start: str | Mixture | None = None,
    step: float = 0.0,
    max_steps: int = 20_000,
) -> Mixture:
    """Fit each order, from `start` or from many starts, and return the best by `criterion`."""
    if not sample.has_spread and not step:
        raise ValueError(
            "all the values are identical, so a concentration would be infinite; "
            "pass resolution= if they were rounded"
        )
    points = em_points(sample)
    sharpest = _rounding.sharpest(step)
    options: dict[str, Any] = {"sharpest": sharpest, "max_steps": max_steps}
    if isinstance(start, Mixture):
        starts = [expected_statistics(points, start._as_fit(sample.scale))[0]]
        fits = run_em(points, starts, **options)
    elif start == "S":
        fits = run_em(points, s_starts(sample, points, orders), **options)
    else:
        every = list(islice(best_of_each_order(sample, rng, **options), max(orders)))
        fits = [every[order - 1] for order in orders]

    reasons = [_flaw(fit, sample, strict=len(fits) > 1) for fit in fits]
    rows = [assess(fit, sample, reason) for fit, reason in zip(fits, reasons, strict=True)]
    best, candidates = choose(rows, criterion)
    if best is None:
        raise ValueError(
            f"no mixture of {' or '.join(map(str, orders))} parts fits these data: {reasons[0]}; "
            "pass fewer components=, or resolution= if the values were rounded"
        )
    if not fits[best].converged:
        warn(f"EM had not settled after {max_steps} steps; raise max_steps=", ConvergenceWarning)
    return Mixture._fitted(fits[best], sample, candidates, _rounding.in_units(step, sample))


def best_of_each_order(
    sample: Sample, rng: np.random.Generator, *, max_steps: int, sharpest: float = MAX_CONCENTRATION
) -> Iterator[Fit]:
    """The best fit found with 1, 2, ... parts, heaviest part first.

    Many starts run briefly, and then the most promising and the "S" start run to the end.
    """
    points = em_points(sample)

    def run(starts: list[Floats], steps: int) -> list[Fit]:
        slack = _SLACK * sample.size
        fits = run_em(points, starts, max_steps=steps, tolerance=0, slack=slack, sharpest=sharpest)
        return _ranked(fits, sample)

    # Counting from the mean direction makes the random starts turn with the data.
    turned = np.argsort((points.theta - sample.mean) % TAU)
    drawn_from = Points(points.theta[turned], points.weights[turned])
    (best,) = run(s_starts(sample, points, [1]), 2)
    for order in count(2):
        heaviest = np.argsort(-best.weights, kind="stable")
        weights, means, kappa = (column[heaviest] for column in best[:3])
        yield best._replace(weights=weights, means=means, concentrations=kappa)
        centres = [random_centres(drawn_from, order, rng) for _ in range(_RANDOM_STARTS)]
        starts = [around_centres(points, each) for each in centres]
        starts += [expected_statistics(points, split)[0] for split in _splits(best)]
        trials = _distinct(run(starts, min(_TRIAL_STEPS, max_steps)))
        finalists = [expected_statistics(points, fit)[0] for fit in trials]
        best = run(s_starts(sample, points, [order]) + finalists, max_steps)[0]


def _splits(fit: Fit) -> list[Fit]:
    """Mixtures of one more part: each part cut side by side, and into a peak on a base."""
    result = []
    for index, (weight, mean, kappa) in enumerate(zip(*fit[:3], strict=True)):
        others = [np.delete(column, index) for column in fit[:3]]
        shift, sharper = 0.6 / np.sqrt(kappa + 0.5), min(3 * kappa + 1, MAX_CONCENTRATION)
        for pair in (
            ([weight / 2] * 2, [mean - shift, mean + shift], [(kappa + sharper) / 2] * 2),
            ([weight / 2] * 2, [mean] * 2, [kappa / 2, sharper]),
        ):
            weights, means, kappas = (np.r_[a, b] for a, b in zip(others, pair, strict=True))
            result.append(Fit(weights, means, kappas))
    return result


def _ranked(fits: list[Fit], sample: Sample) -> list[Fit]:
    """Sound fits first, and the likeliest first among equals."""
    return sorted(
        fits,
        key=lambda fit: (
            bool(_flaw(fit, sample, strict=False)),
            bool(_flaw(fit, sample, strict=True)),
            -fit.loglik,
        ),
    )


def _distinct(ranked: list[Fit]) -> list[Fit]:
    """The leading fits, passing over those that are climbing the same hill as a better one."""
    kept: list[Fit] = []
    for fit in ranked:
        if len(kept) < _FINALISTS and all(abs(fit.loglik - k.loglik) > 0.05 for k in kept):
            kept.append(fit)
    return kept


def _flaw(fit: Fit, sample: Sample, strict: bool) -> str:
    """Why a fit is no estimate, if it is not.

    The likelihood has no upper bound: a part can shrink onto one value. Short of that, a
    needle on a few close values gains likelihood by chance alone, which `strict` rejects.
    """
    if fit.weights.size > sample.tally.theta.size:
        return "it has more parts than there are distinct values"
    if fit.weights.size == 1:
        return ""
    if fit.concentrations.max() >= MAX_CONCENTRATION:
        return "a part collapsed onto a single value"
    ranked = np.argsort(fit.concentrations)
    typical = fit.concentrations[ranked][np.searchsorted(np.cumsum(fit.weights[ranked]), 0.5)]
    typical = max(typical, float(inverse_a1(sample.resultant)), 1.0)
    needles = (fit.weights * sample.size < 8) & (fit.concentrations > 100 * typical)
    return "a part is a needle on a few values" if strict and needles.any() else ""
