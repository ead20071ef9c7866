"""`conditional` and `regress` on real records, judged on the days left out; their power."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import pycirc

from . import cameras
from .effects import MODELS, mean_curve
from .records import TAU
from .seasons import by_season, winds
from .trials import Gather, main

_WAVES = np.arange(1, 13)
_RESPONSES = {
    "London": ["ws", "nox", "no2", "o3", "pm10", "so2"],
    "JFK": ["ws", "temp", "humid"],
    "EWR": ["ws"],
}


def _in_r(package: str, lines: str, tables: list[pd.DataFrame]) -> list[np.ndarray]:
    """The numbers that these lines give for each table, which they know as `d`."""
    with tempfile.TemporaryDirectory() as folder:
        pd.concat(tables, keys=range(len(tables)), names=["trial"]).to_csv(Path(folder, "d.csv"))
        script = f"""suppressMessages(library({package})); all <- read.csv(commandArgs(TRUE))
            for (d in split(all, all$trial))
                cat("\\nRESULT", suppressWarnings({{{lines}}}), "\\n")"""
        Path(folder, "run.R").write_text(script)
        command: list[Any] = ["Rscript", Path(folder, "run.R"), Path(folder, "d.csv")]
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    found = [
        line.replace("NA", "nan").split()[1:] for line in printed.splitlines() if "RESULT" in line
    ]
    return [np.array(each, dtype=float) for each in found]


def levels_trial(case: tuple[Any, int], index: int) -> dict[str, Any]:
    """Whole days are drawn until each season has so many visits, or days of wind."""
    (name, size), rng = case, np.random.default_rng([4, index])
    table, parts = by_season(name), []
    is_wind = name in winds()
    for _, own in table.groupby("level"):
        visits = own.groupby("day")["visit"].sum().clip(upper=1 if is_wind else None)
        visits = visits.iloc[rng.permutation(visits.size)]
        if visits.sum() < 2 * size:
            continue
        parts.append(
            own.assign(seen=own["day"].isin(visits.index[visits.cumsum() - visits < size]))
        )
    if len(parts) < 2:
        return {}
    table = pd.concat(parts).sort_values("time")
    seen, errors = table[table["seen"]], {"conditional": 0.0, "separate": 0.0}

    def angles(rows: pd.DataFrame) -> pycirc.Angles:
        if is_wind:
            return pycirc.Angles(rows["wd"], "degrees", time=rows["time"])
        return pycirc.Angles(rows["time"], cluster=rows["station"])

    model = pycirc.conditional(angles(seen), seen["level"])
    for level, own in table.groupby("level"):
        alone, visit = angles(own[own["seen"]]), None if own["visit"].all() else "30min"
        apart = pycirc.ensemble(alone) if is_wind else pycirc.activity(alone, visit=visit)
        judge = own[~own["seen"] & own["visit"]]
        waves = np.exp(1j * np.outer(judge["theta"], _WAVES))
        # The noise in the other days' moments, which their daily sums give, is taken off.
        daily = pd.DataFrame(waves - waves.mean(axis=0)).groupby(judge["day"].to_numpy()).sum()
        noise = (abs(daily.to_numpy()) ** 2).sum() / len(judge) ** 2
        for method, fit in (("conditional", model.at(level)), ("separate", apart)):
            errors[method] += (abs(fit.moments(12) - waves.mean(axis=0)) ** 2).sum() - noise
    return {"records": "wind" if is_wind else "cameras", "size": size, "name": name} | errors


def levels(gather: Gather) -> None:
    """The error over that of `activity` or `ensemble` on each season alone."""
    names = [
        *winds(),
        *(name for name, own in cameras.species().items() if own["visit"].sum() > 150),
    ]
    table = gather(
        levels_trial, [(name, size) for name in names for size in (10, 30, 100)], 6
    ).dropna()
    sums = table.groupby(["records", "size"])
    print(
        sums.agg(samples=("name", "nunique"))
        .assign(ratio=sums["conditional"].sum() / sums["separate"].sum())
        .round(2)
    )


def means(gather: Gather) -> None:
    """The error over that of mgcv's cyclic spline, less that of a fit to all the other days."""
    rows, tables, grid = [], [], np.arange(37) * (TAU / 36)
    for index, (place, response, days) in enumerate(
        (place, response, days)
        for place, responses in _RESPONSES.items()
        for response in responses
        for days in (10, 30, 120)
        for _ in range(6)
    ):
        table = winds()[place].dropna(subset=response)
        day, y = table["time"].dt.floor("D"), table[response].astype(float)
        is_seen = day.isin(
            np.random.default_rng([5, index]).choice(day.unique(), days, replace=False)
        )
        seen, y = table[is_seen], (y - y.mean()) / y.std()
        curve = pycirc.regress(seen["wd"], y[is_seen], units="degrees", time=seen["time"])
        judge = y[~is_seen].groupby(table["wd"][~is_seen].astype(int) // 10).agg(["mean", "size"])
        rows.append((days, judge, curve.predict(np.degrees(grid))))
        tables.append(pd.DataFrame({"x": seen["theta"], "y": y[is_seen]}))
    lines = """fit <- gam(y ~ s(x, bs = "cc"), data = d, method = "REML",
            knots = list(x = c(0, 2 * pi)))
        predict(fit, data.frame(x = 0:36 * pi / 18))"""
    errors = [
        [
            days,
            *(
                np.average((own[judge.index] - judge["mean"]) ** 2, weights=judge["size"])
                for own in (ours, theirs)
            ),
        ]
        for (days, judge, ours), theirs in zip(rows, _in_r("mgcv", lines, tables), strict=True)
    ]
    sums = pd.DataFrame(errors, columns=["days", "regress", "mgcv"]).groupby("days").sum()
    print((sums["regress"] / sums["mgcv"]).round(2).to_string())


def power(gather: Gather) -> None:
    """On independent records, the percentage of samples in which each test finds the effect."""
    rng, measured, labelled = np.random.default_rng(6), [], []
    for index in range(240):
        truth = pycirc.models.paper(MODELS[index % len(MODELS)])
        x = truth.sample(100, rng)
        measured.append(
            pd.DataFrame({"x": x, "y": 0.4 * mean_curve(x, index) + rng.normal(size=100)})
        )
        # The second habitat's animals are later, or some of them keep other hours.
        other = truth.sample(80, rng)
        other = (
            other + 0.35
            if index // 8 % 2
            else np.where(rng.random(80) < 0.25, rng.vonmises(index, 4, 80), other)
        )
        labelled.append(
            pd.DataFrame(
                {"x": np.r_[truth.sample(80, rng), other % TAU], "y": ["a"] * 80 + ["b"] * 80}
            )
        )
    no_effect = "capture.output(test <- noeffect.circ.lin(circular(d$x), d$y)); test$p.value"
    trigonometric = """n <- as.data.frame(table(hour = factor(floor(d$x * 12 / pi), 0:23), y = d$y))
        n$t <- (as.numeric(n$hour) - 0.5) * pi / 12
        waves <- "(cos(t) + sin(t) + cos(2 * t) + sin(2 * t))"
        fit <- function(sign) glmmTMB(as.formula(paste("Freq ~ y", sign, waves)), n, poisson)
        anova(fit("+"), fit("*"))[2, "Pr(>Chisq)"]"""
    for ours, tables, package, lines in (
        (pycirc.regress, measured, "NPCirc", no_effect),
        (pycirc.conditional, labelled, "glmmTMB", trigonometric),
    ):
        own = [ours(table["x"], table["y"], units="radians").pvalue for table in tables]
        found = 100 * (np.c_[own, _in_r(package, lines, tables)] <= 0.05).mean(axis=0)
        print(f"{ours.__name__} {found[0]:.0f}, {package} {found[1]:.0f}", flush=True)


if __name__ == "__main__":
    main(__doc__, {"levels": levels, "means": means, "power": power})
