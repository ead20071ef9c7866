"""At the width of a journal's column, no text is clipped and none collides."""

import io
from itertools import combinations

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import pycirc
from pycirc.plotting import plot


def fitted(units, turn, model=8, **options):
    x = pycirc.models.paper(model).sample(100, rng=1) * turn / 6.2832
    return pycirc.kde(x, 20, units=units, **options)


def wind(seed):
    rng = np.random.default_rng(seed)
    direction, speed = rng.vonmises(4, 1, 300) * 180 / np.pi, rng.integers(12, size=300)
    return pycirc.wind_rose(direction, speeds=[2, 4, 6, 8], units="degrees", speed=speed, bw=10)


BY_THE_SUN = pycirc.Angles(pd.date_range("2024-05", periods=90, freq="31h")).sun_time(50, 5, 1)
FIGURES = {
    "clock": (fitted("hours", 24), {"label": "fox", "title": "Activity"}),
    "compass": (fitted("degrees", 360, 5), {"title": "A title that is too long for one line " * 2}),
    "axial": (fitted("degrees", 180, axial=True), {}),
    "year": (fitted(365.25, 365.25), {"start": 100}),
    "months": (fitted("year", 365), {"start": 200}),
    "wind": (wind(1), {"label": "Speed (m/s)", "title": "Wind"}),
    "night": (pycirc.kde(BY_THE_SUN, 20), {"label": "fox"}),
    "seconds": (fitted(86400, 86400), {}),
    "model": (pycirc.models.paper(20), {}),
    "groups": (
        {f"Species {i} " * (i % 3 * 2 + 1): fitted("hours", 24, i) for i in range(1, 9)},
        {"panels": False},
    ),
}


def texts_of(figure):
    texts = list(figure.texts)
    for ax in figure.axes:
        top = ax.get_ylim()[1]
        texts += [label for label in ax.get_yticklabels() if label.get_position()[1] <= top]
        texts += [*ax.get_xticklabels(), *ax.texts, ax.xaxis.label, ax.yaxis.label, ax.title]
    for legend in filter(None, [*figure.legends, *(ax.get_legend() for ax in figure.axes)]):
        texts += [*legend.get_texts(), legend.get_title()]
    return texts


def assert_legible(ax):
    ax.figure.draw_without_rendering()
    texts = texts_of(ax.figure)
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


@pytest.mark.parametrize("label", ["", "(a)"])
@pytest.mark.parametrize("inches", [2.2, 5])
def test_the_note_on_area_is_on_a_users_axes_once(inches, label):
    _, ax = pyplot.subplots(figsize=(inches, inches), subplot_kw={"polar": True}, layout="tight")
    ax.tick_params(labelsize=8)
    ax.set_xlabel(label)
    for model in (7, 8):
        plot(fitted("hours", 24, model), ax, rose=False, label=model)
    assert_legible(ax)
    words = [text.get_text() for text in texts_of(ax.figure)]
    assert sum("area shows probability" in text for text in words) == 1
    assert not label or label in words


@pytest.mark.parametrize("polar", [True, False])
@pytest.mark.parametrize("count", [5, 9])
def test_many_groups_get_legible_panels(count, polar):
    groups = {f"Species {i} " * (i % 2 * 2 + 1): FIGURES["night"][0] for i in range(count)}
    ax = plot(groups, polar=polar, title="A survey", rose=False)
    assert ax is ax.figure.axes[0]
    assert [len(panel.lines) for panel in ax.figure.axes] == [1] * count
    assert ax.figure.axes[2].get_title() == "Species 2\nn = 90"
    assert_legible(ax)


def test_wind_roses_share_a_legend_and_a_scale():
    ax = plot({"summer": wind(1), "winter": wind(2)}, label="Speed (kn)")
    assert len({panel.get_ylim() for panel in ax.figure.axes}) == len(ax.figure.legends) == 1
    assert ax.get_title() == f"summer\ncalm {wind(1).calm:.1%}"
    assert_legible(ax)
    with pytest.raises(ValueError, match="same speeds="):
        plot({"summer": wind(1), "winter": pycirc.wind_rose(wind(2).data, speeds=[3], bw=9)})


def test_one_spike_does_not_shrink_the_other_panels():
    groups = {nu: pycirc.kde([1], nu) for nu in (1, 2, 500)}
    wide, narrow, spike = (
        ax.get_rmax() for ax in plot(groups, rose=False, panels=True).figure.axes
    )
    assert wide == narrow < spike / 3


def test_a_users_axes_are_never_divided():
    groups, (figure, ax) = FIGURES["groups"][0], pyplot.subplots()
    assert (len(plot(groups, ax).lines), figure.axes) == (8, [ax])
    with pytest.raises(ValueError, match="new figure"):
        plot(groups, ax, panels=True)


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
