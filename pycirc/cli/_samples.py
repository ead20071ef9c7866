"""The samples that a command works on, and what there is to say about each."""

from argparse import Namespace
from typing import Any, NamedTuple

from ..angles import Angles, Sample, dependence_of
from ._arguments import given


class Samples(NamedTuple):
    # Without ``--by`` the only group is None.
    groups: dict[Any, Angles]
    # What holds for the whole file.
    facts: dict[str, Any]


def read(file: str, args: Namespace) -> Samples:
    from ..io import ReadOptions, read_records

    names = ("by", "column", "units", "missing", "counts", *ReadOptions.__annotations__)
    options = given(args, *names)
    for column, value in args.where or ():
        options.setdefault("where", {}).setdefault(column, []).append(value)
    if args.independent:
        options["time"] = False
    records = read_records(file, **options)
    groups = {None: records.angles()} if args.by is None else records.groups()
    if args.thin is not None:
        groups = {name: a.thin(args.thin, **given(args, "since")) for name, a in groups.items()}
    facts = {"time": records.time_names, "timezone": records.timezone, "cluster": args.cluster}
    return Samples(groups, facts)


def sample_facts(angles: Angles, estimate: Any = None) -> dict[str, Any]:
    """An `estimate` of these angles has measured their dependence already."""
    size = getattr(estimate, "effective_n", None) or dependence_of(Sample(angles)).effective_n
    names = ("dropped", "thinned", "calms", "units", "axial")
    return {"n": angles.n, "effective_n": size} | {name: getattr(angles, name) for name in names}
