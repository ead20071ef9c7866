"""What is drawn, measured on the page."""

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import pycirc
from pycirc import Angles, kde
from pycirc.plotting import plot

HOURS = pycirc.models.paper(8).sample(150, rng=1) * 12 / np.pi


def on_page(ax, theta, radius):
    """Points of polar axes as complex numbers: from the centre, with east along the real axis."""
    ax.apply_aspect()
    points = ax.transData.transform(np.c_[theta, radius]) - ax.transData.transform([0, 0])
    return points @ [1, 1j]


def petal_areas(ax):
    reach = abs(on_page(ax, np.zeros(len(ax.patches)), [p.get_height() for p in ax.patches]))
    return reach**2 * [petal.get_width() for petal in ax.patches] / 2


def peak(line):
    return line.get_xydata()[np.argmax(line.get_ydata())]


def bearing_of_peak(ax, line=-1):
    return np.degrees(np.pi / 2 - np.angle(on_page(ax, *peak(ax.lines[line]))[0])) % 360


def test_petals_have_areas_in_proportion_to_their_weights():
    ax = plot(Angles([10, 100, 200], "degrees", counts=[1, 2, 3], weights=[1, 2, 1]), bins=8)
    np.testing.assert_allclose(petal_areas(ax) / petal_areas(ax).sum(), np.array([1, 4, 3]) / 8)


@pytest.mark.parametrize("axial", [False, True])
def test_the_curve_and_the_rose_enclose_the_same_area(axial):
    ax = kde(HOURS, 20, units="hours", axial=axial).plot()
    curve = on_page(ax, *ax.lines[0].get_data())
    enclosed = abs((curve[:-1].conj() * curve[1:]).imag.sum()) / 2
    assert enclosed == pytest.approx(petal_areas(ax).sum(), rel=1e-3)


def test_rings_are_labelled_with_the_density_that_reaches_them():
    fit = kde(HOURS, 20, units="hours")
    ax = fit.plot()
    tallest = fit.modes()["height"][0]
    assert len(ax.get_yticks()) >= 2
    for radius, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True):
        share = (radius / peak(ax.lines[0])[1]) ** 2
        assert float(label.get_text()) == pytest.approx(share * tallest, rel=1e-3)


@pytest.mark.parametrize(
    ("value", "scale", "bearing"),
    [
        (60, {"units": "degrees"}, 60),
        (4, {"units": "hours"}, 60),
        (np.pi / 3, {}, 30),
        (2, {"units": 12}, 60),
        (60, {"units": "degrees", "zero": "east", "rotation": "counter"}, 30),
        (60, {"units": "degrees", "zero": "south", "rotation": "clock"}, 240),
        (np.pi / 3, {"zero": "north", "rotation": "clock"}, 60),
    ],
)
def test_a_value_points_the_right_way(value, scale, bearing):
    ax = kde(Angles([value], **scale), 30).plot()
    assert bearing_of_peak(ax) == pytest.approx(bearing, abs=0.5)


@pytest.mark.parametrize(
    ("scale", "labels"),
    [
        ({"units": "degrees"}, "N NE E SE S SW W NW"),
        ({"units": "degrees", "zero": "east"}, "0° 45° 90° 135° 180° 225° 270° 315°"),
        ({"units": "hours"}, "00:00 03:00 06:00 09:00 12:00 15:00 18:00 21:00"),
        ({}, "0 π/4 π/2 3π/4 π 5π/4 3π/2 7π/4"),
        ({"units": 7}, "0 1 2 3 4 5 6"),
    ],
)
def test_faces_are_labelled_in_the_units_of_the_data(scale, labels):
    ax = plot(Angles([1, 2], **scale))
    assert [label.get_text() for label in ax.get_xticklabels()] == labels.split()


def test_groups_that_face_different_ways_meet_on_the_page():
    compass = kde(Angles([65], "degrees", zero="north", rotation="clock"), 30)
    textbook = kde(Angles([25], "degrees", zero="east", rotation="counter"), 30)
    ax = plot({"compass": compass, "textbook": textbook}, rose=True, bins=36)
    assert [bearing_of_peak(ax, line) for line in (0, 1)] == pytest.approx([65, 65], abs=0.5)
    assert [petal.get_x() for petal in ax.patches] == pytest.approx(np.radians([60, 60]))


def test_axes_are_drawn_at_both_ends():
    ax = kde([35], 30, units="degrees", axial=True).plot(bins=18)
    radius = ax.lines[0].get_ydata()[:-1]
    np.testing.assert_allclose(radius, np.roll(radius, radius.size // 2), atol=1e-6)
    assert [petal.get_x() for petal in ax.patches] == pytest.approx(np.radians([30, 210]))


@pytest.mark.parametrize("bins", [None, 7, 24, 100])
@pytest.mark.parametrize(("step", "first"), [(10, 0), (20, 10), (22.5, 0), (1, 0), (360 / 67, 2)])
def test_evenly_filled_classes_make_a_round_rose(step, first, bins):
    values = first + step * np.arange(round(360 / step))
    ax = plot(Angles(np.repeat(values, 3), "degrees"), bins=bins)
    assert sum(petal.get_width() for petal in ax.patches) == pytest.approx(2 * np.pi)
    np.testing.assert_allclose([petal.get_height() ** 2 for petal in ax.patches], 1 / 360)


def test_petals_are_centred_on_compass_points():
    ax = plot(Angles(["N", "NE", "E", "SE", "S", "SW", "W", "NW"] * 5))
    centres = [petal.get_x() + petal.get_width() / 2 for petal in ax.patches]
    np.testing.assert_allclose(np.degrees(centres), np.arange(0, 360, 45), atol=1e-9)


@pytest.mark.parametrize("start", [0, 12, -6.5])
def test_unrolled_the_curve_is_the_density_and_the_bars_hold_all_the_data(start):
    fit = kde(np.rint(HOURS), 20, units="hours")
    ax = fit.plot(polar=False, start=start)
    x, y = ax.lines[0].get_data()
    np.testing.assert_allclose(y, fit.pdf(x))
    assert ax.get_xlim() == (start % 24, start % 24 + 24) == (x[0], x[-1])
    ends = np.clip([[p.get_x(), p.get_x() + p.get_width()] for p in ax.patches], x[0], x[-1])
    assert np.diff(ends).ravel() @ [p.get_height() for p in ax.patches] == pytest.approx(1)


def test_a_sharp_peak_is_drawn_to_its_full_height():
    fit = kde([1.2345], 1e6)
    assert peak(fit.plot(polar=False).lines[0])[1] == pytest.approx(fit.pdf(1.2345), rel=0.01)


def test_the_parts_of_a_mixture_add_up_to_it():
    ax = pycirc.Mixture([1, 2], [6, 20], [3, 9], units="hours").plot(polar=False)
    first, second, whole = (line.get_ydata() for line in ax.lines)
    np.testing.assert_allclose(first + second, whole)
    assert not ax.patches


def test_later_calls_add_to_the_axes():
    _, ax = pyplot.subplots(subplot_kw={"projection": "polar"})
    assert kde([1], 2).plot(ax, label="low", rose=False) is ax
    kde([2], 200).plot(ax, label="high", rose=False, lw=3)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["low", "high"]
    assert len({line.get_color() for line in ax.lines}) == 2
    assert ax.lines[1].get_linewidth() == 3
    assert ax.get_rmax() > peak(ax.lines[1])[1]


def test_no_global_setting_changes():
    before = dict(matplotlib.rcParams)
    plot({"a": kde([1, 2], 5), "b": kde([3], 5)}, title="title")
    assert dict(matplotlib.rcParams) == before


@pytest.mark.parametrize(
    ("what", "options", "message"),
    [
        (pycirc.models.paper(2), {"rose": True}, "a rose needs data"),
        (pycirc.models.paper(2), {"band": True}, "fitted to data"),
        (kde([1], 2), {"parts": True}, "only a mixture"),
        (kde([1], 2), {"bins": 0}, "bins must be"),
        ({}, {}, "empty"),
        ({"a": kde([1], 2), "b": kde([1], 2, units="hours")}, {}, "'b' is in hours"),
        ([1, 2], {}, "cannot plot a list"),
    ],
)
def test_what_cannot_be_drawn_is_refused(what, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        plot(what, **options)


def test_axes_of_the_wrong_kind_are_refused():
    with pytest.raises(ValueError, match="contradicts these axes"):
        kde([1], 2).plot(pyplot.subplots()[1], polar=True)


def shaded_area(ax):
    x, y = ax.collections[0].get_paths()[0].vertices.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def test_the_shaded_area_is_the_overlap():
    result = pycirc.overlap(HOURS, HOURS + 3, bw=10, units="hours", resamples=20)
    ax = result.plot(polar=False, label=("fox", "hare"))
    assert shaded_area(ax) == pytest.approx(result.estimate, abs=1e-3)
    assert [text.get_text() for text in ax.get_legend().get_texts()][:2] == ["fox", "hare"]


def test_the_band_that_is_drawn_is_the_one_at_that_level():
    fit = kde(HOURS, 10, units="hours")
    band = fit.band(0.8)
    expected = 24 * (band["upper"] - band["lower"]).mean()
    for given in (0.8, band):
        assert shaded_area(fit.plot(polar=False, band=given)) == pytest.approx(expected, rel=1e-3)


def test_a_series_of_fits_is_drawn_as_groups():
    table = pd.DataFrame({"hour": HOURS, "site": ["a", "b", "c"] * 50, "year": 2024})
    fits = table.groupby(["site", "year"])["hour"].apply(kde, bw=9, units="hours")
    ax = plot(fits, polar=False)
    assert [line.get_label() for line in ax.lines] == ["a, 2024", "b, 2024", "c, 2024"]
    np.testing.assert_allclose(ax.lines[1].get_ydata(), fits.iloc[1].pdf(ax.lines[1].get_xdata()))


def test_each_speeds_area_is_its_share_and_the_curve_encloses_them_all():
    speed = np.arange(150) % 10
    rose = pycirc.wind_rose(HOURS * 15, 8, [2, 7], units="degrees", speed=speed, bw=9)
    ax = rose.plot()
    areas = [
        sum(((p.get_y() + p.get_height()) ** 2 - p.get_y() ** 2) * p.get_width() / 2 for p in bars)
        for bars in ax.containers
    ]
    # A petal that reaches the ring of 100% has the area π/8.
    np.testing.assert_allclose(np.divide(areas, 100 * np.pi / 8), [0.1, 0.5, 0.3])
    theta, radius = ax.lines[0].get_data()
    assert np.trapezoid(radius**2 / 2, theta) == pytest.approx(sum(areas))
    assert ax.get_legend().get_title().get_text() == "Speed; calm 10.0%"


@pytest.mark.parametrize("options", [{}, {"polar": False}, {"polar": False, "start": 12}])
def test_the_night_is_shaded_from_sunset_to_sunrise(options):
    clock = Angles(HOURS, "hours", time=pd.date_range("2024-05-01", periods=150))
    fit = kde(clock.sun_time(52, 0, "UTC", anchor=(4, 21)), 20)
    ax = fit.plot(rose=False, **options)
    ax.figure.draw_without_rendering()
    hours = np.arange(24) + 0.5 + options.get("start", 0)
    places = hours * np.pi / 12 if ax.name == "polar" else hours
    points = ax.transData.transform(np.c_[places, np.full(24, 0.9 * ax.get_ylim()[1])])
    outlines = [patch.get_transform().transform_path(patch.get_path()) for patch in ax.patches]
    dark = np.any([outline.contains_points(points) for outline in outlines], axis=0)
    np.testing.assert_array_equal(dark, (hours % 24 < 4) | (hours % 24 > 21))
    assert not kde(clock, 20).plot(rose=False, **options).patches


@pytest.mark.parametrize("options", [{}, {"polar": False}, {"polar": False, "start": 182}])
def test_a_date_is_drawn_at_its_month(options):
    ax = kde(["2023-07-16"], 50, units="year").plot(**options)
    names = [label.get_text() for label in ax.get_xticklabels()]
    assert peak(ax.lines[0])[0] == pytest.approx(ax.get_xticks()[names.index("Jul")], rel=0.01)
    assert "Jan" in names


def test_fractions_of_a_day_are_shown_as_a_clock():
    ax = kde(HOURS / 24, 20, units="days").plot(polar=False)
    assert [label.get_text() for label in ax.get_xticklabels()][1::3] == ["06:00", "24:00"]
    assert ax.get_xlabel() == "Time of day"
