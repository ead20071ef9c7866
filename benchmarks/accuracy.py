"""The accuracy of every method: on real shapes, the paper's models and other densities."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ive

import pycirc
from pycirc.distributions import VonMises

from .densities import KINDS, REPORTING, random_density
from .real import OURS, R_RULES, errors
from .scores import BUILD, lead_over, parser, ratios, scores, show, study
from .shapes import HELD_OUT, TUNING, shapes_of

RIVALS = [method for method in pycirc.selectors.METHODS if method != "auto"]
PAPER_SIZES = [100, 250, 500]
# The models with no part sharper than a von Mises density with κ = 10.
BROAD_MODELS = [2, 3, 4, 7, 8, 9, 11, 12]
STEP = np.radians(10)


def every_method(name, models, sizes, replicates, jobs) -> pd.DataFrame:
    """Three studies on the same samples, so that a change to one method repeats only its own."""
    groups = {"auto": ["auto", "oracle"], "rivals": RIVALS, "ensemble": ["ensemble"]}
    return pd.concat(
        study(f"{name}-{group}", models, sizes, methods, replicates, jobs)
        for group, methods in groups.items()
    )


def real(jobs: int) -> None:
    for name, part in {"held-out": HELD_OUT, "tuning": TUNING}.items():
        shapes = shapes_of(part)
        results = errors(shapes, OURS | R_RULES, 30, jobs)
        BUILD.mkdir(exist_ok=True)
        results.to_csv(BUILD / f"accuracy-{name}.csv", index=False)
        means = results.pivot_table("ise", ["n", "kind", "model"], "method", sort=False)
        logs = np.log(means.div(means.pop("oracle"), axis=0))
        show(f"Score on the {name} real shapes", np.exp(logs.groupby("n").mean()).T)
        show("Number of shapes", logs.groupby("n").size())
        show("Lead of auto, in paired standard errors", lead_over(results, "auto"), 1)
        closest = logs[[*OURS, "getBandWidth", "bw.AA"]]
        show("Score by kind", np.exp(closest.groupby(["kind", "n"]).mean()), 2)


def paper(jobs: int) -> None:
    results = every_method("accuracy-paper", range(1, 21), PAPER_SIZES, 200, jobs)
    uniform = results["model"] == "M1"
    others = results[~uniform]
    show("Score on M2 to M20", scores(others))
    show("Lead of auto, in paired standard errors", lead_over(others, "auto"), 1)
    cells = ratios(others)
    show("Worst cell", cells.groupby("n").max().T, 2)
    show("Each cell", cells[["auto", "ensemble"]].unstack("n", sort=False), 2)
    flat = results[uniform].pivot_table("ise", "method", "n", sort=False)
    show("ISE × 100 on the uniform M1", 100 * flat.drop("oracle"), 4)
    draw(cells).savefig(BUILD / "accuracy.png", dpi=130)


def fresh(jobs: int) -> None:
    densities = {
        f"{KINDS[index % len(KINDS)]} {index}": random_density(REPORTING, index)
        for index in range(48)
    }
    small = every_method("accuracy-small", densities, [25, 50], 20, jobs)
    large = every_method("accuracy-large", densities, [1000, 10_000], 8, jobs)
    results = pd.concat([small, large])
    show("Score on fresh densities", scores(results))
    show("Lead of auto, in paired standard errors", lead_over(results, "auto"), 1)
    logs = np.log(ratios(results)[["auto", "ste", "ensemble"]])
    kinds = logs.index.get_level_values("model").str.split().str[0]
    show("Score by kind", np.exp(logs.groupby([kinds, "n"]).mean()).unstack(), 2)


def on_rounded(estimator, x):
    return estimator(np.round(x / STEP) * STEP, units="radians")


def least_cost_of_rounding(number: int, n: int) -> float:
    """The exact MISE at the best ν for rounded data, over that at the best ν for exact data."""
    model, centres = pycirc.models.paper(number), np.arange(0, 2 * np.pi, STEP)
    waves, nu = np.arange(1, 129), np.geomspace(1, 130, 400)[:, None]
    kernels, exact = ive(waves, nu) / ive(0, nu), model.moments(waves.size)
    classes = model.probability(centres - STEP / 2, centres + STEP / 2)

    def least(seen: np.ndarray) -> float:
        errors = abs(kernels * seen - exact) ** 2 + kernels**2 * (1 - abs(seen) ** 2) / n
        return errors.sum(axis=1).min()

    return least(np.exp(1j * np.outer(waves, centres)) @ classes) / least(exact)


def rounding(jobs: int) -> None:
    methods = {
        "auto": "auto",
        "auto, rounded": partial(on_rounded, pycirc.kde),
        "ensemble": "ensemble",
        "ensemble, rounded": partial(on_rounded, pycirc.ensemble),
    }
    results = study("accuracy-rounding", BROAD_MODELS, PAPER_SIZES, methods, 100, jobs)
    means = results.pivot_table("ise", ["n", "model"], "method", sort=False)
    cost = pd.DataFrame({m: means[f"{m}, rounded"] / means[m] for m in ("auto", "ensemble")})
    cost["best fixed ν"] = [least_cost_of_rounding(int(model[1:]), n) for n, model in cost.index]
    show("ISE after rounding to 10°, over before", np.exp(np.log(cost).groupby("n").mean()).T)
    show("The same for each model", np.exp(np.log(cost).groupby("model", sort=False).mean()).T)


def clusters(jobs: int) -> None:
    models = {f"κ = {kappa}": VonMises(1.0, kappa) for kappa in (200, 2000, 20_000)}
    results = study(
        "accuracy-clusters", models, [25, 200], ["auto", "ensemble", "oracle"], 50, jobs
    )
    show("Single tight clusters", ratios(results), 2)


def draw(cells: pd.DataFrame):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 5.2), layout="constrained")
    marks = {"plugin": "x", "ste": "+", "auto": "o", "ensemble": "s"}
    colours = ("0.55", "#009E73", "#0072B2", "#D55E00")
    for ax, n in zip(figure.subplots(3, sharex=True, sharey=True), PAPER_SIZES, strict=True):
        own = cells.loc[n]
        for (method, mark), colour in zip(marks.items(), colours, strict=True):
            ax.plot(own.index, own[method], mark, color=colour, markersize=4.5, label=method)
        ax.axhline(1, color="0.3", linewidth=0.7)
        ax.set_yscale("log")
        ticks = [0.25, 0.5, 1, 2, 4]
        ax.set_yticks(ticks, map(str, ticks))
        ax.minorticks_off()
        ax.tick_params(labelsize=8)
        ax.set_title(f"n = {n}", fontsize=9, loc="left")
    figure.supylabel("mean ISE over that of the best fixed ν", fontsize=9)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=4, fontsize=8)
    return figure


if __name__ == "__main__":
    parts = {part.__name__: part for part in (real, paper, fresh, rounding, clusters)}
    arguments = parser(__doc__, list(parts)).parse_args()
    for name in arguments.only:
        parts[name](arguments.jobs)
