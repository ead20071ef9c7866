"""Components, speeds, signed answers, and the spellings of places and months."""

import pickle

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import pytest

import pycirc
from pycirc import Angles, UnitsWarning

REGISTRY = pint.UnitRegistry()
QUANTITIES = [REGISTRY.Quantity, u.Quantity]


def test_components_give_compass_degrees_and_speeds():
    time = pd.date_range("2021-03-01", periods=5, freq="h")
    east, north = pd.Series([0, -2, 3, 0, 0.1], time), pd.Series([-1, 0, 3, 0, 0], time)
    wind = Angles.from_components(east, north, calm=0.5)
    assert (wind.values.tolist(), wind.calms) == ([0, 90, 225], 2)
    assert wind.speed == pytest.approx([1, 2, 18**0.5])
    assert (wind.zero, wind.rotation, wind.time[2]) == (np.pi / 2, "clock", time[2])
    assert Angles.from_components(east, north, toward=True).values.tolist() == [180, 270, 45, 90]


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_the_units_of_speeds_are_used(quantity):
    wind = Angles.from_components(quantity([3, 0, 0], "m/s"), quantity([14.4, 3.6, 36], "km/h"))
    assert wind.speed == pytest.approx([5, 1, 10])
    rose = pycirc.wind_rose(wind, 4, quantity([18], "km/h"), calm=quantity(7.2, "km/h"))
    assert (rose.speeds, rose.calm) == ((5,), pytest.approx(1 / 3))
    with pytest.warns(UnitsWarning, match="have no unit"):
        pycirc.wind_rose([1, 2], 4, quantity([18], "km/h"), speed=[1, 2])


def test_a_threshold_needs_speeds():
    with pytest.raises(ValueError, match="speed="):
        Angles([1, 2], calm=1)


@pytest.mark.parametrize(
    "latitude",
    ["33.9 S", "S 33°54'", *(each(np.radians(-33.9), "rad") for each in QUANTITIES)],
)
def test_places_keep_their_units_and_hemispheres(latitude):
    seen = Angles(["2024-06-21 07:51", "2024-06-21 20:00"])
    expected = seen.sun_time(-33.9, 18.4, "UTC+2").values
    assert seen.sun_time(latitude, "18.4 E", "UTC+2").values == pytest.approx(expected)


def test_a_month_stands_for_its_middle():
    assert Angles(["Nov", "Dec", "february"], "year").values.tolist() == [320, 350, 46]
    with pytest.raises(ValueError, match="'marten'"):
        Angles(["Nov", "marten"], "year")


def test_memory_takes_the_spellings_of_files():
    import xarray as xr

    assert Angles([1], time=["2023040106"]).time[0] == np.datetime64("2023-04-01T06")
    assert Angles(xr.DataArray([8.5], attrs={"units": "decimal hours"})).units == "hours"


@pytest.mark.parametrize(
    ("options", "zero", "rotation"),
    [
        ({"zero": "north"}, np.pi / 2, "clock"),
        ({"rotation": "clock"}, np.pi / 2, "clock"),
        ({"zero": "east"}, 0, "counter"),
        ({"rotation": "counter"}, 0, "counter"),
        ({"zero": np.pi / 2}, np.pi / 2, "counter"),
    ],
)
def test_what_is_left_unsaid_is_as_on_a_compass(options, zero, rotation):
    angles = Angles([270], "degrees", **options)
    assert (angles.zero, angles.rotation) == (zero, rotation)


def test_signed_answers_are_the_others_less_a_turn():
    turns = np.random.default_rng(1).vonmises(-0.1, 8, 200)
    fit, plain = pycirc.kde(turns, 20, signed=True), pycirc.kde(turns, 20)
    mean = np.angle(np.exp(1j * turns).sum())
    assert pycirc.describe(fit.data).mean == pytest.approx(mean) == fit.mean()
    assert pickle.loads(pickle.dumps(fit)).mean() < 0
    ends = plain.quantile([0.025, 0.975], start=np.pi) - [2 * np.pi, 0]
    assert fit.quantile([0.025, 0.975]) == pytest.approx(ends)
    assert fit.cdf(ends) == pytest.approx([0.025, 0.975])
    band, other = fit.band(points=16), plain.band(points=16)
    assert band["angle"].tolist() == pytest.approx(np.arange(-8, 8) * np.pi / 8)
    assert band["upper"].tolist() == pytest.approx(np.roll(other["upper"], 8))
    ax = fit.plot(polar=False)
    assert ax.get_xlim() == pytest.approx((-np.pi, np.pi))
    assert ax.get_xticklabels()[0].get_text() == "−π"
