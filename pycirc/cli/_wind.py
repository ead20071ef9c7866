"""The command wind."""

import re
from argparse import Namespace
from typing import TYPE_CHECKING, Any

import numpy as np

import pycirc

from ..analysis import mean_and_resultant
from ..angles import Angles, Sample, Scale
from ._arguments import given
from ._fits import mode_table, stacked, with_options
from ._groups import for_each
from ._progress import Progress
from ._report import Report, described_groups, grouped
from ._samples import read, sample_facts

if TYPE_CHECKING:
    import pandas as pd

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905
_COMPASS = Scale.checked("degrees", "north", "clock", False)


def wind(args: Namespace, progress: Progress) -> Report:
    progress.begin("reading", more=1)
    samples = read(args.files[0], args, "winds")
    common = samples.facts
    options = given(args, "sectors", "speeds", "bw", "resolution")

    def measure(angles: Angles) -> tuple[dict[str, Any], Any]:
        rose = with_options(pycirc.wind_rose, options, angles)
        mean, resultant = mean_and_resultant(Sample(angles))
        facts = sample_facts(angles, rose.density) | common
        facts |= {"calm": rose.calm, "resolution": rose.resolution}
        facts |= {"mean": mean, "resultant": resultant}
        facts["modes"] = mode_table(rose.density).to_dict("records")
        facts["sectors"] = rose.to_frame().reset_index().to_dict("records")
        return facts, rose

    if not common["speed"]:
        if args.speeds:
            raise ValueError("--speeds sets the classes; name the column of speeds with --speed")
        options["speeds"] = ()
    elif args.speeds is None and len(samples.groups) > 1:
        # Groups can be compared only in the same classes.
        options["speeds"] = _common_limits(list(samples.groups.values()))
    found = for_each(measure, samples.groups, args.jobs, progress)
    roses = {name: rose for name, (_, rose) in found.items()}
    facts = {name: own for name, (own, _) in found.items()}
    said = {name: _said(own, roses[name]) for name, own in facts.items()}
    unit = re.search(r"[(\[].*[)\]]$", common["speed"] or "")
    return Report(
        grouped(facts, samples),
        described_groups(said, samples),
        lambda: _all_shares(roses, common.get("all_calm", {})),
        roses.get(None, roses),
        {"label": f"Speed {unit[0]}"} if unit else {},
    )


def _said(facts: dict[str, Any], rose: Any) -> dict[str, Any]:
    calms = facts["calms"] and f"{facts['calms']} ({rose.calm:.1%})"
    table = {"percent of all records": _percentages(rose, rose.data.flow or "from")}
    return facts | {"calms": calms, "calm": None, "sectors": None} | table


def _common_limits(groups: list[Angles]) -> tuple[float, ...]:
    speed = np.concatenate([each.speed for each in groups])
    return pycirc.wind_rose(np.zeros(speed.size), speed=speed, resolution=0).speeds


def _all_shares(roses: dict[Any, Any], all_calm: dict[str, int]) -> "pd.DataFrame":
    table = stacked({name: _shares(rose) for name, rose in roses.items()})
    for name in all_calm:
        table.loc[len(table)] = [name, float("nan"), "calm", 1.0]
    return table


def _shares(rose: Any) -> "pd.DataFrame":
    """A row for each sector and class of speed, and one for the calms, so that they add up to 1."""
    table = rose.to_frame().stack().rename("share").reset_index()
    if rose.calm:
        table.loc[len(table)] = [float("nan"), "calm", rose.calm]
    return table


def _percentages(rose: Any, heading: str) -> list[dict[str, Any]]:
    shares, angles = 100 * rose.to_frame(), rose.data
    shares["all"] = shares.sum(axis=1)
    scale = angles._scale
    if angles.period == 360 and angles.rotation != "counter" and 16 % rose.sectors == 0:
        points = _COMPASS.convert(shares.index.to_numpy() % 360, scale) / 22.5
        if np.allclose(points, points.round()):
            shares.index = [_POINTS[round(point) % 16] for point in points]
    shares.index = [name if isinstance(name, str) else scale.format(name) for name in shares.index]
    shares.loc["all"] = shares.sum()
    return [
        {heading: name} | {speed: f"{share:5.1f}" for speed, share in row.items()}
        for name, row in shares.iterrows()
    ]
