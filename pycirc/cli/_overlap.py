"""The command overlap."""

import math
from argparse import Namespace
from itertools import combinations
from typing import Any

import numpy as np

import pycirc

from ..analysis import holm
from ..angles import Angles
from ._arguments import given
from ._fits import curves, with_options
from ._groups import for_each
from ._messages import about
from ._progress import Progress
from ._report import Report, described
from ._samples import read, sample_facts

# The pairs of this many groups number 4,950.
_MOST_GROUPS = 100


def overlap(args: Namespace, progress: Progress) -> Report:
    progress.begin("reading", more=1)
    groups, common = _samples(args)
    if len(groups) > 2:
        return _all_pairs(groups, common, args, progress)
    progress.begin("resampling")
    a, b = groups.values()
    facts, result = _compare(a, b, args)
    densities = dict(zip(groups, result.densities, strict=True))
    facts |= common | {"groups": _group_facts(groups, densities)}
    text = described(facts, a)
    return Report(facts, text, lambda: curves(densities, args), result, {"label": tuple(groups)})


def _compare(a: Angles, b: Angles, args: Namespace) -> tuple[dict[str, Any], Any]:
    options = given(args, "estimator", "bw", "resolution", "level", "resamples")
    result = with_options(pycirc.overlap, options | {"rng": args.seed}, a, b)
    facts = {name: getattr(result, name) for name in ("estimate", "interval", "level", "estimator")}
    # Nothing can be tested in shares whose size is unknown.
    if any(math.isnan(each.effective_n) for each in result.densities):
        return facts | {"statistic": math.nan, "pvalue": math.nan}, result
    test = pycirc.two_sample_test(a, b, rng=args.seed, **given(args, "resamples"))
    return facts | {"statistic": test.statistic, "pvalue": test.pvalue}, result


def _all_pairs(
    groups: dict[str, Angles], common: dict[str, Any], args: Namespace, progress: Progress
) -> Report:
    import pandas as pd

    if isinstance(args.bw, list):
        raise ValueError("--bw takes a pair only for two samples; give one value for all")
    options = given(args, "bw", "resolution")
    # Each group is fitted once, and its pairs reuse the bandwidth.
    fits = for_each(lambda a: with_options(pycirc.kde, options, a), groups, args.jobs, progress)
    if len(fits) < 2:
        raise ValueError("only one group can be fitted; pass another --bw")

    def compare(pair: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
        (first, f), (second, g) = pair
        own = Namespace(**vars(args) | {"bw": (f.bandwidth, g.bandwidth), "resolution": None})
        return {"first": first, "second": second} | _compare(f.data, g.data, own)[0]

    named = {f"{a[0]} and {b[0]}": (a, b) for a, b in combinations(fits.items(), 2)}
    pairs = list(for_each(compare, named, args.jobs, progress).values())
    facts = {name: pairs[0][name] for name in ("level", "estimator")} | common
    for pair, adjusted in zip(pairs, holm([pair["pvalue"] for pair in pairs]), strict=True):
        del pair["level"], pair["estimator"]
        pair["holm"] = adjusted
    facts |= {"groups": _group_facts(groups, fits), "pairs": pairs}
    facts["skipped"] = [name for name in groups if name not in fits]

    def table() -> pd.DataFrame:
        frame = pd.DataFrame(pairs)
        lower, upper = np.transpose(frame.pop("interval").tolist())
        frame.insert(3, "lower", lower)
        frame.insert(4, "upper", upper)
        return frame

    return Report(facts, described(facts | {"skipped": None}, fits[min(fits)].data), table, fits)


def _group_facts(groups: dict[str, Angles], fits: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {"group": name} | sample_facts(groups[name], fit) | {"concentration": fit.concentration}
        for name, fit in fits.items()
    ]


def _samples(args: Namespace) -> tuple[dict[str, Angles], dict[str, Any]]:
    if (len(args.files) == 1) == (args.by is None):
        raise ValueError("overlap compares samples; give two files, or one file and --by")
    if args.by is None:
        groups: dict[str, Angles] = {}
        for number, file in enumerate(args.files, start=1):
            with about(file):
                groups[f"{file} ({number})" if file in groups else file] = read(file, args).groups[
                    None
                ]
        return groups, {}

    samples = read(args.files[0], args)
    groups = samples.groups
    if not 2 <= len(groups) <= _MOST_GROUPS:
        names = ", ".join(map(repr, list(groups)[:10])) + (" and more" if len(groups) > 10 else "")
        raise ValueError(
            f"overlap compares 2 to {_MOST_GROUPS} groups, but --by gives {names}; "
            f"name them with --where {args.by}=NAME,NAME"
        )
    # The order in which the user named them, if they did.
    values = [value for _, value in args.where or ()]
    asked = [name.strip().casefold() for value in values for name in (value, *value.split(","))]
    if all(name.casefold() in asked for name in groups):
        groups = dict(sorted(groups.items(), key=lambda group: asked.index(group[0].casefold())))
    return groups, samples.facts
