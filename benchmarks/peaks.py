"""How often `modes(level=0.95)` and `sizer` find peaks that are there, and peaks that are not."""

import numpy as np

import pycirc
from pycirc import Angles, models

from . import records
from .scores import show
from .trials import Gather, main

TAU = 2 * np.pi
ONE_PEAK_AT_MOST = range(1, 7)
PEAKS = {7: 2, 11: 3}
DESIGNS = {
    "n = 50": lambda f, rng: Angles(f.sample(50, rng), "radians"),
    "n = 250": lambda f, rng: Angles(f.sample(250, rng), "radians"),
    "n = 2,000": lambda f, rng: Angles(f.sample(2000, rng), "radians"),
    "250 whole hours": lambda f, rng: Angles(np.rint(f.sample(250, rng) * 24 / TAU) % 24, "hours"),
    "250 visits in bursts": lambda f, rng: records.bursts(f, 250, rng).angles(),
    "250 visits at 20 sites": lambda f, rng: records.sites(f, 250, rng).angles(),
    "4,000 hours of wind": lambda f, rng: records.wind(f, 4000, rng).angles(),
}


def _data(design: str, model: int, index: int) -> Angles:
    rng = np.random.default_rng([list(DESIGNS).index(design), model, index])
    return DESIGNS[design](models.paper(model), rng)


def one_count(case: tuple[str, int], index: int) -> dict:
    design, model = case
    found = pycirc.kde(_data(design, model, index)).modes(level=0.95).significant.sum()
    hit = found == PEAKS[model] if model in PEAKS else found > 1
    return {"records": design, "model": f"M{model}", "hit": hit, "any": found > 0}


def one_map(design: str, index: int) -> dict:
    data = _data(design, 1, index)
    at_each, at_once = (
        np.isin(pycirc.sizer(data, [2, 8], simultaneous=whole).verdict, ["rising", "falling"])
        for whole in (False, True)
    )
    return {"records": design, "cells": at_each.mean(), "rings": at_once.any(axis=1).mean()}


def modes(gather: Gather) -> None:
    for title, numbers in (("A second peak", ONE_PEAK_AT_MOST), ("All the peaks", PEAKS)):
        results = gather(one_count, [(design, m) for design in DESIGNS for m in numbers], 200)
        show(title, results.pivot_table("hit", "records", "model", sort=False))
        if 1 in numbers:
            show("Any peak", results.pivot_table("any", "records", "model", sort=False))


def sizer(gather: Gather) -> None:
    table = gather(one_map, DESIGNS, 400).groupby("records", sort=False).mean()
    show("Marked in uniform data: cells, and with simultaneous=True, rings", table)


if __name__ == "__main__":
    main(__doc__, {"modes": modes, "sizer": sizer})
