"""The commands that fit each group of one file: density, bandwidth and mixture."""

import math
from argparse import Namespace
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import pycirc

from ..angles import Angles
from ..distributions import Density
from ..selectors import Bandwidth
from ._arguments import given
from ._groups import for_each
from ._progress import Progress
from ._report import Report, described_groups, grouped
from ._samples import read, sample_facts

if TYPE_CHECKING:
    import pandas as pd


class Fit(NamedTuple):
    facts: dict[str, Any]
    density: Density | None = None
    band: "pd.DataFrame | None" = None


def density(args: Namespace, progress: Progress) -> Report:
    options = given(args, "bw", "components", "bounds", "resolution")
    if args.ensemble and (unwanted := options.keys() - {"resolution"}):
        raise ValueError(f"--ensemble takes no --{min(unwanted)}; leave one out")

    def fit(angles: Angles) -> Fit:
        estimator: Any = pycirc.ensemble if args.ensemble else pycirc.kde
        estimate = with_options(estimator, options, angles)
        return with_curve(_bandwidth_facts(estimate.bandwidth), estimate, args)

    return _report(fit, args, progress)


def bandwidth(args: Namespace, progress: Progress) -> Report:
    options = given(args, "method", "components", "bounds", "resolution")

    def fit(angles: Angles) -> Fit:
        chosen = with_options(pycirc.bandwidth, options, angles)
        return Fit(_bandwidth_facts(chosen) | {"candidates": chosen.candidates.to_dict("records")})

    return _report(fit, args, progress)


def mixture(args: Namespace, progress: Progress) -> Report:
    options = given(args, "components", "criterion", "resolution", "max_steps")

    def fit(angles: Angles) -> Fit:
        mix = pycirc.fit_mixture(angles, rng=args.seed, **options)
        names = ("components", "loglik", "aic", "bic", "converged", "resolution")
        facts = {name: getattr(mix, name) for name in names}
        facts["parts"] = [
            {"weight": weight, "mean": mean, "concentration": kappa}
            for weight, mean, kappa in zip(mix.weights, mix.means, mix.concentrations, strict=True)
        ]
        facts["candidates"] = mix.candidates.to_dict("records")
        return with_curve(facts, mix, args)

    return _report(fit, args, progress)


def with_options(function: Callable[..., Any], options: dict[str, Any], *samples: Angles) -> Any:
    try:
        return function(*samples, **options)
    except TypeError as error:
        # An option that the method does not have is bad input. Any other TypeError is a bug.
        if any(f"{name}=" in str(error) for name in options):
            raise ValueError(str(error)) from error
        raise


def _bandwidth_facts(chosen: Bandwidth) -> dict[str, Any]:
    names = ("method", "concentration", "components", "resolution", "at_bound", "fallback")
    return {name: getattr(chosen, name) for name in names}


def mode_table(estimate: Any, level: float | None = None) -> "pd.DataFrame":
    """The modes, marked as significant or not if the size of the sample is known."""
    if math.isnan(estimate.effective_n):
        return estimate.modes()
    return estimate.modes(level=level or 0.95)


def with_curve(facts: dict[str, Any], estimate: Any, args: Namespace) -> Fit:
    modes, band = mode_table(estimate, args.level), None
    if args.band:
        options = given(args, "level", "resamples", "simultaneous") | {"rng": args.seed}
        band = estimate.band(points=_points(estimate), **options)
        for side in ("lower", "upper"):
            # The distance from the curve changes more slowly than either does at a peak.
            reach = band[side] - band["density"]
            reach = np.interp(modes["angle"], band["angle"], reach, period=estimate.period)
            modes[side] = np.maximum(modes["height"] + reach, 0)
        if args.points is not None:
            band = estimate.band(points=args.points, **options)
    return Fit(facts | {"modes": modes.to_dict("records")}, estimate, band)


def _points(estimate: Density, asked: int | None = None) -> int:
    """Enough angles that no peak falls between two of them."""
    return max(512, 2 * estimate._order) if asked is None else asked


def curves(densities: Mapping[Any, Any], args: Namespace, bands: Any = None) -> "pd.DataFrame":
    return stacked(
        bands or {name: d.to_frame(_points(d, args.points)) for name, d in densities.items()}
    )


def stacked(frames: Mapping[Any, "pd.DataFrame"]) -> "pd.DataFrame":
    """One table below another, with the column `group` unless there are no groups."""
    import pandas as pd

    if None in frames:
        return frames[None]
    return pd.concat(frames, names=["group"]).reset_index("group").reset_index(drop=True)


def _report(fit: Callable[[Angles], Fit], args: Namespace, progress: Progress) -> Report:
    progress.begin("reading", more=1)
    samples = read(args.files[0], args)
    common = samples.facts

    def described_fit(angles: Angles) -> Fit:
        found = fit(angles)
        return found._replace(facts=sample_facts(angles, found.density) | common | found.facts)

    fits = for_each(described_fit, samples.groups, args.jobs, progress)
    each_one = {name: each.facts for name, each in fits.items()}
    facts, text = grouped(each_one, samples), described_groups(each_one, samples)
    densities = {name: each.density for name, each in fits.items()}
    bands = {name: each.band for name, each in fits.items() if each.band is not None}
    drawn = densities.get(None, densities)
    return Report(facts, text, lambda: curves(densities, args, bands), drawn, {"band": bands})
