"""At the width of a journal's column, no text is clipped and none collides."""

import io
from itertools import combinations

import matplotlib
import pytest
from matplotlib import pyplot

import pycirc
from pycirc.plotting import plot


def fitted(units, turn, model=8, **options):
    x = pycirc.models.paper(model).sample(100, rng=1) * turn / 6.2832
    return pycirc.kde(x, 20, units=units, **options)


FIGURES = {
    "clock": (fitted("hours", 24), {"label": "fox", "title": "Activity"}),
    "compass": (fitted("degrees", 360, 5), {"title": "A title that is too long for one line " * 2}),
    "axial": (fitted("degrees", 180, axial=True), {}),
    "year": (fitted(365.25, 365.25), {"start": 100}),
    "seconds": (fitted(86400, 86400), {}),
    "model": (pycirc.models.paper(20), {}),
    "groups": (
        {f"Species {i} " * (i % 3 * 2 + 1): fitted("hours", 24, i) for i in range(1, 9)},
        {},
    ),
}


def assert_legible(ax):
    ax.figure.draw_without_rendering()
    shown = [label for label in ax.get_yticklabels() if label.get_position()[1] <= ax.get_ylim()[1]]
    texts = [*ax.get_xticklabels(), *shown, ax.xaxis.label, ax.yaxis.label, ax.title]
    texts += ax.get_legend().get_texts() if ax.get_legend() else []
    boxes = [(text.get_text(), text.get_window_extent()) for text in texts if text.get_text()]
    page = ax.figure.bbox
    assert [t for t, box in boxes if (box.min < page.min).any() or (box.max > page.max).any()] == []
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []


@pytest.mark.parametrize("polar", [True, False])
@pytest.mark.parametrize("name", FIGURES)
def test_new_figures_are_legible(name, polar):
    what, options = FIGURES[name]
    ax = plot(what, polar=polar, **options)
    assert ax.figure.get_figwidth() == 3.4
    assert_legible(ax)


@pytest.mark.parametrize("polar", [True, False])
def test_a_users_own_axes_are_legible(polar):
    _, ax = pyplot.subplots(figsize=(3.4, 3.4), subplot_kw={"polar": polar})
    assert_legible(plot({"fox": fitted("hours", 24), "hare": fitted("hours", 24, 7)}, ax))


@pytest.mark.parametrize("model", [2, 8, 13, 19])
def test_no_curve_runs_through_a_rings_label(model):
    ax = fitted("degrees", 360, model).plot()
    ax.figure.draw_without_rendering()
    curve = ax.transData.transform(ax.lines[0].get_xydata())
    boxes = [label.get_window_extent() for label in ax.get_yticklabels()]
    assert len(boxes) >= 2
    assert not any(box.count_contains(curve) for box in boxes)


def test_a_users_text_is_shown_as_typed():
    names = [r"$\oops$", "$5 to $10", "_first", r"a\$b$"]
    ax = plot({name: pycirc.kde([1], 2) for name in names}, title="$x^$")
    page = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(page, format="svg")
    for text in [*names, "$x^$"]:
        assert f"{text}</text>" in page.getvalue()
