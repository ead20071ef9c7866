"""Shares by sector and speed, against counts by hand and the arcs of known densities."""

import pickle

import numpy as np
import pandas as pd
import pytest

import pycirc
from pycirc import Angles, MissingValuesWarning, Mixture, wind_rose

TRUTH = Mixture([6, 3, 1], [230, 20, 0], [4, 5, 0], units="degrees")
EXACT = TRUTH.quantile((np.arange(20_000) + 0.5) / 20_000)


def test_a_small_table_is_as_counted_by_hand():
    direction, speed = [0, 355, 20, 100, 181, 265, 280], [0, 1, 2, 7, np.nan, 4, 3.9]
    rose = wind_rose(direction, 4, [2, 4], units="degrees", speed=speed)
    expected = pd.DataFrame(
        [[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 1, 1, 0]],
        pd.Index([0.0, 90, 180, 270], name="direction"),
        pd.Index(["<2", "2–4", "≥4", "unknown"], name="speed"),
    )
    pd.testing.assert_frame_equal(rose.to_frame(), expected / 7)
    assert rose.calm == 1 / 7


@pytest.mark.parametrize(("step", "sectors"), [(10, 16), (10, 12), (10, 8), (1, 16), (22.5, 12)])
def test_a_step_that_does_not_divide_the_sectors_leaves_no_bias(step, sectors):
    centres, half = np.arange(sectors) * 360 / sectors, 180 / sectors
    # What is left is the density's bend within a step. Counted whole, sectors are 30% off.
    rose = wind_rose(np.rint(EXACT / step) * step, sectors, units="degrees")
    assert rose.resolution == step
    truth = TRUTH.probability(centres - half, centres + half)
    np.testing.assert_allclose(rose.to_frame()["all"], truth, rtol=0.002 * step)


@pytest.mark.parametrize(("teeth", "every"), [(128, 1), (36, 1), (36, 2)])
def test_nor_does_a_coarse_vane_that_is_logged_in_whole_degrees(teeth, every):
    logged, step = np.random.default_rng(1).uniform(0, 360, 200_000), 360 / teeth
    exact = wind_rose(logged, units="degrees").to_frame()
    logged[:-999:every] = np.rint(logged[:-999:every] / step) * step
    found = wind_rose(np.rint(logged), units="degrees").to_frame()
    np.testing.assert_allclose(found, exact, rtol=0.015)


def test_a_reading_on_an_edge_counts_half_on_each_side():
    table = wind_rose([45, 315], 4, units="degrees", resolution=0).to_frame()
    np.testing.assert_allclose(table["all"], [0.5, 0.25, 0, 0.25], atol=1e-7)


def test_counts_weights_and_units_are_interchangeable():
    rng = np.random.default_rng(2)
    direction, speed = 10.0 * rng.integers(36, size=300), rng.integers(9, size=300)
    counts = rng.integers(1, 5, 300)
    rows = wind_rose(direction.repeat(counts), units="degrees", speed=speed.repeat(counts))
    assert rows.calm == counts[speed == 0].sum() / counts.sum()
    assert rows.to_frame().to_numpy().sum() + rows.calm == pytest.approx(1)
    for same in (
        Angles(direction, "degrees", speed=speed, counts=counts),
        Angles(direction, "degrees", speed=speed, weights=counts / 7),
        Angles(np.radians(direction), speed=speed, counts=counts),
        Angles(direction / 2, "degrees", axial=True, speed=speed, counts=counts),
    ):
        rose = pickle.loads(pickle.dumps(wind_rose(same)))
        np.testing.assert_allclose(rose.to_frame(), rows.to_frame(), atol=1e-12)
        assert rose.calm == pytest.approx(rows.calm)
        assert rose.to_frame().index[8] == pytest.approx(same.period / 2)


def test_a_missing_direction_is_neither_calm_nor_wind():
    with pytest.warns(MissingValuesWarning):
        rose = wind_rose([np.nan, np.nan, 90, 100], units="degrees", speed=[0, 5, 5, 5])
    assert (rose.calm, rose.data.dropped) == (1 / 3, 1)


@pytest.mark.parametrize(
    ("top", "limits"), [(11, (2, 4, 6, 8, 10)), (0.4, (0.1, 0.2, 0.3)), (45, (10, 20, 30, 40))]
)
def test_the_default_classes_are_round_in_any_unit(top, limits):
    assert wind_rose(EXACT, units="degrees", speed=np.linspace(0, top, EXACT.size)).speeds == limits


def test_the_ends_of_the_classes_may_be_spelled_out():
    rose = wind_rose([10, 99], speeds=[0, 1.3, np.inf], units="degrees", speed=np.float32([1, 1.3]))
    assert rose.to_frame().sum().to_dict() == {"<1.3": 0.5, "≥1.3": 0.5}


def test_the_density_is_the_kernel_estimate():
    rose = wind_rose(EXACT[::100], units="degrees", bw="rot")
    assert rose.density.concentration == pycirc.kde(rose.data, "rot").concentration


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"speeds": [2, 4]}, "speed="),
        ({"speeds": [4, 2], "speed": [1, 2]}, "rising limits"),
        ({"speeds": "fast", "speed": [1, 2]}, "rising limits"),
        ({"sectors": 22.5}, "whole number"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        wind_rose([10, 20], units="degrees", **options)


def test_a_pickled_rose_keeps_its_curve_when_the_method_changes(monkeypatch):
    directions = EXACT[::100]
    stored = pickle.dumps(wind_rose(directions, units="degrees"))
    expected = pycirc.kde(directions, units="degrees").concentration
    monkeypatch.setattr("pycirc.selectors._auto._CAUTION", 4)
    assert pickle.loads(stored).density.concentration == expected
