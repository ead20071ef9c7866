"""The command activity."""

from argparse import Namespace
from typing import Any

import pycirc

from ..angles import Angles
from ._arguments import given
from ._fits import curves, with_curve, with_options
from ._groups import for_each
from ._progress import Progress
from ._report import Report, described, grouped, spans, tabulated
from ._samples import Sighted, read, sample_facts

_CORE = 0.5
_LIGHTS = ("day", "twilight", "night")


def activity(args: Namespace, progress: Progress) -> Report:
    progress.begin("reading", more=1)
    samples = read(args.files[0], args, "times")
    common = samples.facts

    def measure(pair: tuple[Angles, Sighted]) -> Any:
        angles, seen = pair
        fit = with_options(pycirc.kde, given(args, "bw", "resolution"), angles)
        level = pycirc.activity_level(angles, rng=args.seed, **given(args, "level", "resamples"))
        facts = sample_facts(angles, fit) | common
        facts |= {"activity": level.estimate, "interval": level.interval, "level": level.level}
        facts["core"] = fit.regions(args.core or _CORE).to_dict("records")
        if args.sun:
            facts |= pycirc.daylight_shares(seen.angles, *seen.place)
        return with_curve(facts | {"concentration": fit.concentration}, fit, args)

    pairs = {name: (angles, samples.on_clock[name]) for name, angles in samples.groups.items()}
    fits = for_each(measure, pairs, args.jobs, progress)
    facts = grouped({name: fit.facts for name, fit in fits.items()}, samples)
    angles = samples.groups[next(iter(fits))]
    rows = [_row(entry, angles) for entry in facts.get("groups", [facts])]
    first = next(iter(fits.values())).facts
    heading = common | {name: first.get(name) for name in ("units", "sunrise", "sunset")}
    key = (
        f"activity: the share of the day spent active, with a {100 * first['level']:g}% interval\n"
        f"core: the shortest hours that hold {100 * (args.core or _CORE):g}% of the activity\n"
        "peaks: those that are significant, the highest first"
    )
    text = "\n\n".join([described(heading, angles), "\n".join(tabulated(rows, angles)), key])
    densities = {name: fit.density for name, fit in fits.items()}
    bands = {name: fit.band for name, fit in fits.items() if fit.band is not None}
    drawn = densities.get(None, densities)
    return Report(facts, text, lambda: curves(densities, args, bands), drawn, {"band": bands})


def _row(facts: dict[str, Any], angles: Angles) -> dict[str, Any]:
    peaks = [angles._scale.format(mode["angle"]) for mode in facts["modes"] if mode["significant"]]
    lower, upper = facts["interval"]
    return {
        "group": facts.get("group"),
        "n": facts["n"],
        "worth": round(facts["effective_n"]),
        "thinned": facts["thinned"] or None,
        "activity": f"{facts['activity']:.2f} ({lower:.2f} to {upper:.2f})",
        **{name: f"{facts[name]:4.0%}" for name in _LIGHTS if name in facts},
        "peaks": ", ".join(peaks) or "none",
        "core": spans(facts["core"], angles),
    }
