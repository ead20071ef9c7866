"""The samples that a command works on, and what there is to say about each."""

import warnings
from argparse import Namespace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..angles import Angles, Sample
from ..noise import noise_of
from ..sun import common_anchors
from ._arguments import given
from ._groups import for_each

if TYPE_CHECKING:
    from ..io import Expected, Records


class Sighted(NamedTuple):
    """A sample on the clock, and its latitude and longitude: one for all, or one a record."""

    angles: Angles
    place: list[Any]


class Samples(NamedTuple):
    # Without groups the only key is None. With ``--sun`` they are in sun time.
    groups: dict[Any, Angles]
    on_clock: dict[Any, Sighted]
    # What holds for the whole file.
    facts: dict[str, Any]
    by: str | None


def read(file: str, args: Namespace, expected: "Expected" = None) -> Samples:
    from ..io import ReadOptions, read_records

    names = ("by", "column", "units", "missing", "counts", *ReadOptions.__annotations__)
    options = given(args, *names)
    for column, value in args.where or ():
        options.setdefault("where", {}).setdefault(column, []).append(value)
    if args.independent:
        options["time"] = False
    if args.sun and isinstance(args.sun[0], str):
        options["sun"] = args.sun
    by_species = expected == "times" and not args.pooled
    expected = "times" if args.sun else expected
    records = read_records(file, expected=expected, by_species=by_species, **options)

    on_clock: dict[Any, Sighted]
    if records.by is None:
        on_clock = {None: _sighted(records, records.angles(), slice(None), args)}
    else:
        found = records.groups().items()
        on_clock = {name: _sighted(records, a, records.rows[name], args) for name, a in found}
    groups = {name: each.angles for name, each in on_clock.items()}
    if args.sun:
        groups = _in_sun_time(on_clock, args)
    facts = {name: records.names.get(name) for name in ("column", "time", "cluster", "speed")}
    facts["timezone"] = _zone(records)
    if records.common["units"] == "hours" and not (args.floored or (records.numbers % 1 > 0).any()):
        facts["whole_hours"] = "taken as the nearest; if 21 means 21:00 to 22:00, add --floored"
    return Samples(groups, on_clock, facts, args.by or records.names.get("by"))


def _sighted(records: "Records", angles: Angles, rows: Any, args: Namespace) -> Sighted:
    place = [np.delete(column[rows], angles._missing_rows) for column in records.place]
    if args.thin is not None:
        rule = args.thin, args.since or "kept"
        place = [column[angles._first_of_visits(*rule)] for column in place]
        angles = angles.thin(*rule)
    return Sighted(angles, place or args.sun)


def _in_sun_time(on_clock: dict[Any, Sighted], args: Namespace) -> dict[Any, Angles]:
    def convert(anchor: Any) -> dict[Any, Angles]:
        return for_each(lambda each: each.angles.sun_time(*each.place, anchor=anchor), on_clock)

    if args.anchor not in (None, "average") or len(on_clock) == 1:
        return convert(args.anchor or "average")
    # Groups can be compared only if the sun rises at the same hour for all.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        own = list(convert("average").values())
    return convert(common_anchors(own))


def _zone(records: "Records") -> str | None:
    """The clock that the angles are on, if they are times and the file or the user says."""
    instants = records.each.get("time")
    if instants is None or instants.utc_offset is None:
        return None
    if records.names["column"] not in records.names["time"]:
        return None
    return instants.zone or "as written"


def sample_facts(angles: Angles, estimate: Any = None) -> dict[str, Any]:
    """An `estimate` of these angles has measured their dependence already."""
    size = getattr(estimate, "effective_n", None) or noise_of(Sample(angles)).reported_n
    names = ["dropped", "thinned", "calms", "units", "axial"]
    names += [] if angles.sunrise is None else ["sunless", "sunrise", "sunset"]
    return {"n": angles.n, "effective_n": size} | {name: getattr(angles, name) for name in names}
