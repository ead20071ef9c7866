"""The command overlap."""

from argparse import Namespace

import pycirc

from ..angles import Angles
from ._arguments import given
from ._fits import curves, with_options
from ._messages import about
from ._progress import Progress
from ._report import Report, described
from ._samples import read, sample_facts


def overlap(args: Namespace, progress: Progress) -> Report:
    progress.begin("reading", more=1)
    pair = _pair(args)
    progress.begin("resampling")
    a, b = pair.values()
    options = given(args, "estimator", "bw", "resolution", "level", "resamples") | {
        "rng": args.seed
    }
    result = with_options(pycirc.overlap, options, a, b)
    facts = {name: getattr(result, name) for name in ("estimate", "interval", "level", "estimator")}
    densities = dict(zip(pair, result.densities, strict=True))
    facts["groups"] = [
        {"group": name}
        | sample_facts(angles, densities[name])
        | {"concentration": densities[name].concentration}
        for name, angles in pair.items()
    ]
    text = described(facts, a)
    return Report(facts, text, lambda: curves(densities, args), result, {"label": tuple(pair)})


def _pair(args: Namespace) -> dict[str, Angles]:
    if len(args.files) != (2 if args.by is None else 1):
        raise ValueError("overlap compares two samples; give two files, or one file and --by")
    if args.by is None:
        first, second = args.files
        pair = {}
        for name, file in (
            (first, first),
            (f"{second} (2)" if first == second else second, second),
        ):
            with about(file):
                pair[name] = read(file, args).groups[None]
        return pair

    groups = read(args.files[0], args).groups
    if len(groups) != 2:
        names = ", ".join(map(repr, list(groups)[:10])) + (" and more" if len(groups) > 10 else "")
        raise ValueError(
            f"overlap compares two groups, but --by gives {names}; "
            f"name two with --where {args.by}=NAME,NAME"
        )
    # The order in which the user named them, if they did.
    values = [value for _, value in args.where or ()]
    asked = [name.strip().casefold() for value in values for name in (value, *value.split(","))]
    if all(name.casefold() in asked for name in groups):
        return dict(sorted(groups.items(), key=lambda group: asked.index(group[0].casefold())))
    return groups
