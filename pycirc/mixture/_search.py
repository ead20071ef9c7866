"""The search for the best mixture of each order, and the choice among orders."""

from collections.abc import Iterator
from functools import partial
from itertools import count, islice
from typing import Any

import numpy as np

from .._math import MAX_CONCENTRATION, Floats
from .._warnings import ConvergenceWarning, warn
from ..angles import Points, Sample, effective_sample, sharpest_on_grid, step_in_units
from ._condensed import COARSE_BINS, em_points
from ._flaws import flaw, has_needle
from ._orders import Candidate, choose, score
from ._result import Mixture
from ._run import Control, Fit, expected_statistics, run_em
from ._starts import random_starts, s_starts

_RANDOM_STARTS = 12
_TRIAL_STEPS = 31
_FINALISTS = 3
# EM has settled when a step gains less than this, for each observation.
_SLACK = 1e-9


def search(
    sample: Sample,
    orders: list[int],
    criterion: str,
    rng: np.random.Generator,
    *,
    start: str | Mixture | None = None,
    resolution: float | None = None,
    max_steps: int = 20_000,
) -> Mixture:
    """Fit each order, from `start` or from many starts, and return the best by `criterion`."""
    effective = effective_sample(sample, resolution)
    if not sample.has_spread and effective.assumption:
        raise ValueError(
            "all the values are identical, so a concentration would be infinite; "
            "pass resolution= if they were rounded"
        )
    effective.warn_if_assumed("fit_mixture")
    points, step = em_points(sample), effective.step
    # A pile of equal values among exact ones may have a part, as narrow as their usual gap.
    gap = float(np.median(np.diff(points.theta))) if effective.piles.theta.size else 0.0
    options: dict[str, Any] = {"sharpest": sharpest_on_grid(step or gap), "max_steps": max_steps}
    # Records that were entered twice are evidence only once.
    copies = sample.size * (1 - effective.piles.weights.sum()) / effective.sample.size
    if isinstance(start, Mixture):
        starts = [expected_statistics(points, start._as_fit(sample.scale))[0]]
        fits = run_em(points, starts, Control(**options))
    elif start == "S":
        fits = run_em(points, s_starts(sample, points, orders), Control(**options))
    else:
        every = list(islice(_best_of_each_order(sample, rng, copies, **options), max(orders)))
        fits = [every[order - 1] for order in orders]

    needle = "a part is a needle on a few values" if len(fits) > 1 else ""
    rows = [
        score(fit, sample, flaw(fit, sample) or needle * has_needle(fit, points, copies))
        for fit in fits
    ]
    best, candidates = choose(_discounted(rows, criterion, copies, sample.size), criterion)
    if best is None:
        raise ValueError(
            f"no mixture of {' or '.join(map(str, orders))} parts fits these data: "
            f"{rows[0].reason}; pass fewer components=, or resolution= if the values were rounded"
        )
    if not fits[best].converged:
        warn(f"EM had not settled after {max_steps} steps; raise max_steps=", ConvergenceWarning)
    return Mixture._fitted(fits[best], sample, candidates, step_in_units(step, sample))


def _discounted(
    rows: list[Candidate], criterion: str, copies: float, size: float
) -> list[Candidate]:
    """Set aside the orders that would not win were each record counted once."""
    usable = [row for row in rows if not row.reason]
    if not usable or copies < 1.05:
        return rows
    cost = 2 if criterion == "aic" else np.log(size / copies)
    fair = min(usable, key=lambda row: 3 * cost * row.components - 2 * row.loglik / copies)
    reason = "it leads only because records are duplicated"
    ahead = [row for row in usable if getattr(row, criterion) < getattr(fair, criterion)]
    return [row._replace(reason=reason) if row in ahead else row for row in rows]


def _best_of_each_order(
    sample: Sample,
    rng: np.random.Generator,
    copies: float,
    *,
    max_steps: int,
    sharpest: float,
) -> Iterator[Fit]:
    """The best fit found with 1, 2, ... parts, heaviest part first.

    Many starts run briefly, and then the most promising and the "S" start run to the end.
    """
    points, coarse = em_points(sample), em_points(sample, COARSE_BINS)

    def run(points: Points, starts: list[Floats], steps: int) -> list[Fit]:
        return run_em(points, starts, Control(steps, 0, _SLACK * sample.size, True, sharpest))

    def rank(points: Points, fit: Fit) -> tuple[bool, bool, float]:
        """Sound fits come first, and the likeliest first among equals."""
        return bool(flaw(fit, sample)), has_needle(fit, points, copies), -fit.loglik

    (best,) = run_em(points, s_starts(sample, points, [1]), Control(sharpest=sharpest))
    for order in count(2):
        yield best.heaviest_first()
        starts = random_starts(coarse, sample.mean, [order] * _RANDOM_STARTS, rng)
        starts += [expected_statistics(coarse, split)[0] for split in _splits(best)]
        trials = run(coarse, starts, min(_TRIAL_STEPS, max_steps))
        leaders = _distinct(sorted(trials, key=partial(rank, coarse)))
        starts = [expected_statistics(points, fit)[0] for fit in leaders]
        fits = run(points, s_starts(sample, points, [order]) + starts, max_steps)
        # Shunning needles must not leave the search behind movMF's one start.
        floor = -np.inf if flaw(fits[0], sample) else fits[0].loglik
        best = min((fit for fit in fits if fit.loglik >= floor), key=partial(rank, points))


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


def _distinct(ranked: list[Fit]) -> list[Fit]:
    """The leading fits, passing over those that are climbing the same hill as a better one."""
    kept: list[Fit] = []
    for fit in ranked:
        if len(kept) < _FINALISTS and all(abs(fit.loglik - k.loglik) > 0.05 for k in kept):
            kept.append(fit)
    return kept
