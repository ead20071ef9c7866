import datetime as dt
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pycirc import Angles
from pycirc.angles._spelling import parse_angles

STAMPS = pd.to_datetime(["1960-03-27 04:30", None, "2021-07-01 21:15"])
TEXTS = ["4:30", None, "21:15"]


@pytest.mark.parametrize(
    "values",
    [
        TEXTS,
        np.array(["4:30", "", "21:15"]),
        np.array([b"4:30", b"", b"21:15"]),
        np.ma.array(["4:30", "x", "21:15"], mask=[0, 1, 0]),
        pd.Series(TEXTS, index=[7, 8, 9]),
        pd.Series(TEXTS, dtype="string"),
        pd.Categorical(TEXTS, categories=["unused", "21:15", "4:30"]),
        pd.Index(TEXTS),
        pd.DataFrame({"time": TEXTS}),
        STAMPS,
        STAMPS.to_numpy(),
        list(STAMPS),
        list(STAMPS.to_numpy()),
        pd.Series(STAMPS.tz_localize("Asia/Tokyo")),
        pd.DataFrame({"time": STAMPS.tz_localize("America/Lima")}),
        pd.Series(STAMPS).astype("category"),
        pd.to_timedelta([4.5, None, 21.25], unit="h"),
        [dt.time(4, 30), pd.NA, dt.timedelta(hours=21.25)],
        [dt.datetime(2021, 1, 1, 4, 30), np.nan, "9:15 pm"],
    ],
)
def test_containers_of_times(values):
    numbers, units, compass = parse_angles(values, None, [])
    assert numbers.shape == np.shape(values)
    assert numbers.flags.writeable
    assert_allclose(numbers.ravel(), [4.5, np.nan, 21.25])
    assert (units, compass) == ("hours", False)


@pytest.mark.parametrize(
    "values",
    [
        [1, None, 999.9],
        [Decimal(1), pd.NA, "999.90"],
        pd.array([1, None, 999.9], dtype="Float32"),
        pd.Series([1, None, None], dtype="Int64"),
        pd.Series([1, None, 999.9], dtype="category"),
        np.array([1, np.nan, 999.9], dtype=np.float32),
    ],
)
def test_containers_of_numbers(values):
    numbers, units, _ = parse_angles(values, None, ["999.9"])
    assert_allclose(numbers, [1, np.nan, np.nan])
    assert units is None


def test_equal_instants_keep_their_own_clocks():
    noon = dt.datetime(2021, 1, 1, 12, tzinfo=dt.UTC)
    later = noon.astimezone(dt.timezone(dt.timedelta(hours=2)))
    assert Angles([noon, later]).values.tolist() == [12, 14]


@pytest.mark.parametrize(
    ("values", "units", "missing", "expected"),
    [
        (["E", "45"], None, [], [90, 45]),
        (["E", "180°"], "radians", [], [np.pi / 2, np.pi]),
        (["6:00"], "radians", [], [np.pi / 2]),
        (["6:00"], 1440, [], [360]),
        (["6:30", "9"], None, [], [6.5, 9]),
        (["6:30", "9.25"], "hours", [], [6.5, 9.25]),
        (["0030", "2400", "9999"], "hours", [9999], [0.5, 0, np.nan]),
        (["0030"], "degrees", [], [30]),
        (["1,234", "2,500"], None, [], [1.234, 2.5]),
        (["1,234", "2,5", "3"], None, [], [1.234, 2.5, 3]),
        (["N", "0", "999°", " Lost", "-9,999"], None, [0, 999, "lost", -9999], [0] + 4 * [np.nan]),
    ],
)
def test_cells_that_agree(values, units, missing, expected):
    assert_allclose(parse_angles(values, units, missing)[0], expected)


@pytest.mark.parametrize(
    ("values", "units", "message"),
    [
        (["N", "S", "8:45"], None, "'8:45' at position 2 is in hours"),
        (["12:30:15"], "degrees", "contradicts units='degrees'"),
        (["N"], "hours", "contradicts"),
        (["10°", "20"], "radians", "contradicts"),
        (["10°", "999°"], "radians", r"missing=\['999°'\]"),
        (STAMPS, 365.25, "contradicts"),
        (["8:45", "8.45"], None, "bare number among times"),
        (["0830", "0875"], "hours", "'0875' at position 1 is no time"),
        (["270", "9,999"], "degrees", "thousands"),
        (["2021-03-27"], None, "date with no time"),
        (["2021-03-27 04:00", "2021-03-28"], None, "add 00:00"),
        ([dt.date(2021, 3, 27)], None, "date with no time"),
        (np.array(["2021-03-27"], dtype="datetime64[D]"), None, "date with no time"),
        (pd.date_range("2021-03-27", periods=3), None, "only dates"),
        ([1, True], None, "'True' at position 1"),
        (["12", "12\0x"], None, "position 1"),
        ({"N", "S"}, None, "a set is no sample"),
    ],
)
def test_cells_that_do_not(values, units, message):
    with pytest.raises(ValueError, match=message) as error:
        parse_angles(values, units, [])
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)


def test_compass_points_declare_a_compass():
    angles = Angles(pd.Series(["N", "S80E"]))
    assert (angles.units, angles.zero, angles.rotation) == ("degrees", np.pi / 2, "clock")


def test_many_distinct_timestamps():
    stamps = pd.date_range("2021-01-01", periods=40_000, freq="61s")
    assert_allclose(Angles(stamps.astype(str)).values, Angles(stamps).values)
