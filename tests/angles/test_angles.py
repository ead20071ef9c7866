import pickle

import numpy as np
import pandas as pd
import pytest

import pycirc
from pycirc import Angles


@pytest.mark.parametrize("make", [list, tuple, np.array, pd.Series, iter])
def test_takes_any_sequence(make):
    angles = Angles(make([10.0, 350.0]), units="degrees")
    assert (angles.values.tolist(), angles.units, angles.n) == ([10, 350], "degrees", 2)


@pytest.mark.parametrize(
    "values",
    [
        [1.0, np.nan, 2.0, None],
        pd.Series([1, pd.NA, 2, pd.NA], dtype="Int64"),
        np.ma.masked_array([1, 99, 2, 99], [False, True, False, True]),
    ],
)
def test_missing_values_are_dropped_with_one_warning_that_counts_them(values):
    with pytest.warns(pycirc.MissingValuesWarning, match="dropped 2") as caught:
        fit = pycirc.kde(values, bw=5)
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert (fit.n, fit.data.dropped) == (2, 2)


def test_missing_codes_drop_their_counts_and_weights_too():
    with pytest.warns(pycirc.MissingValuesWarning, match="dropped 5"):
        angles = Angles([10, 999, 20], "degrees", counts=[1, 5, 2], weights=[3, 4, 5], missing=999)
    assert (angles.n, angles.dropped, angles.weights.tolist()) == (3, 5, [3, 5])


def test_a_missing_code_matches_in_single_precision():
    with pytest.warns(pycirc.MissingValuesWarning):
        assert Angles(np.float32([10, 999.9]), "degrees", missing=[999.9]).n == 1


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([], {}, "empty"),
        ([np.nan], {}, "missing"),
        ([1, np.inf], {"units": "radians"}, "infinity"),
        ([1, -np.inf], {}, "infinity"),
        ([10, 20], {}, "units="),
        ([10, 999], {"units": "degrees"}, r"missing=\[999\]"),
        ([10, -99999], {"units": "degrees"}, r"missing=\[-99999\]"),
        ([10, 99], {"units": "hours"}, "missing="),
        (["north", "badger"], {}, "badger"),
        ([True, False], {}, "no angles"),
        (np.zeros((3, 2)), {}, "one column"),
        ([1], {"units": "grads"}, "'radians', 'degrees', 'hours'"),
        ([1], {"units": -5}, "units must be"),
        ([1], {"zero": 90}, "radians"),
        ([1], {"rotation": "left"}, "'clock' or 'counter'"),
        ([1, 2], {"counts": [1]}, "one for each"),
        ([1, 2], {"counts": [1, 0.5]}, "weights="),
        ([1, 2], {"counts": [1, -1]}, "negative"),
        ([1, 2], {"counts": [0, 0]}, "empty"),
        ([1, 2], {"weights": [1, np.inf]}, "finite"),
        ([1, 2], {"speed": [0, 0]}, "every row is calm"),
        ([1, 2], {"speed": [1, -999]}, "speed must be finite and not negative"),
        ([1, 2], {"cluster": "site"}, "one for each"),
        ([1, 2], {"size": 100}, "pass those as weights="),
        ([1, 2], {"weights": [1, 2], "size": 2.5}, "size must be a whole number"),
        ([1, 2], {"weights": [0, 0]}, "all weights are zero"),
    ],
)
def test_bad_input_names_its_cause(values, options, message):
    with pytest.raises(ValueError, match=message):
        Angles(values, **options)


def test_declared_radians_wrap_at_any_size():
    far = pycirc.kde([1 + 2000 * np.pi], bw=10, units="radians")
    assert far.pdf(1.3) == pytest.approx(pycirc.kde([1], bw=10).pdf(1.3), rel=1e-9)


def test_is_immutable_and_owns_its_values():
    values = np.array([1.0, 2.0])
    angles = Angles(values)
    values[0] = 5
    for each in (angles, pickle.loads(pickle.dumps(angles))):
        assert each.values.tolist() == [1, 2]
        with pytest.raises(AttributeError, match="immutable"):
            each.n = 3
        with pytest.raises(ValueError, match="read-only"):
            each.values[0] = 3


def test_units_that_contradict_the_data_are_refused():
    with pytest.raises(ValueError, match="contradicts"):
        pycirc.kde(Angles([1, 2], "hours"), units="degrees")


def test_weights_from_the_whole_table_line_up_with_the_rows_kept():
    with pytest.warns(pycirc.MissingValuesWarning):
        angles = Angles([10, np.nan, 30], "degrees")
    assert pycirc.kde(angles, bw=5, weights=[1, 2, 3]).data.weights.tolist() == [1, 3]


def test_declared_orientations_are_converted():
    compass = Angles([90, 100, 120], "degrees", zero="north", rotation="clock")
    same = Angles(np.radians([0, -10, -30]), zero=0, rotation="counter")
    fit = pycirc.kde(compass, bw=20)
    assert fit.pdf(same) == pytest.approx(fit.pdf([90, 100, 120]))


def test_undeclared_orientations_only_change_units():
    fit = pycirc.kde([6, 7], bw=20, units="hours")
    assert fit.pdf(Angles([90], "degrees"))[0] == pytest.approx(fit.pdf(6))
    assert fit.pdf("06:30") == pytest.approx(fit.pdf(6.5))


def test_a_missing_weight_or_count_drops_its_row():
    with pytest.warns(pycirc.MissingValuesWarning, match="dropped 5 missing values; 2 remain"):
        angles = Angles([1, 2, 3], counts=[2, np.nan, 4], weights=[1, 1, np.nan])
    assert angles.values.tolist() == [1]


def test_calms_are_counted_apart_from_missing_values():
    values, speed = [0, np.nan, 999, 20, 30, 40], [0, 0, 2, 999, np.nan, 5]
    with pytest.warns(pycirc.MissingValuesWarning, match="dropped 1 "):
        angles = Angles(values, "degrees", speed=speed, missing=[999], counts=[2, 1, 1, 1, 1, 1])
    assert (angles.n, angles.dropped, angles.calms) == (3, 1, 3)
    np.testing.assert_array_equal(angles.speed, [np.nan, np.nan, 5])


def test_shares_with_their_size_are_worth_the_counts():
    classes, counts = np.arange(8) * 45, np.array([5, 10, 400, 300, 200, 50, 25, 10])
    table = pycirc.kde(classes, "taylor", units="degrees", weights=counts / 10, size=1000)
    assert table.n == 1000
    rows = pycirc.kde(classes, "taylor", units="degrees", counts=counts)
    assert table.concentration == pytest.approx(rows.concentration)


@pytest.mark.parametrize("mean", [np.mean, np.nanmean, np.average])
def test_numpy_s_mean_is_the_circular_one(mean):
    assert mean(Angles([350, 10], "degrees")) == 0
    assert mean(Angles([170, 20], "degrees", axial=True)) == pytest.approx(5)
    assert mean(Angles([0, 6], "hours", counts=[1, 3])) == pytest.approx(np.arctan(3) * 12 / np.pi)
    with pytest.warns(pycirc.PycircWarning, match="undefined"):
        assert np.isnan(mean(Angles([0, 180], "degrees")))


def test_numpy_s_other_functions_see_the_values():
    angles = Angles([350, 10], "degrees")
    assert np.concatenate([angles, np.sort(angles)]).tolist() == [350, 10, 10, 350]
    assert np.histogram([5, 20], bins=1, weights=angles)[0] == 360
    with pytest.warns(pycirc.PycircWarning, match=r"np\.std takes the angles for numbers"):
        assert np.std(angles) == 170
