"""When records were made: their own time, zones, dates as text, and thinning."""

import datetime as dt
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import pycirc
from pycirc import Angles, MissingValuesWarning
from pycirc.angles import as_angles, as_instants, time_zone

WHEN = pd.to_datetime(["2024-03-30 21:10", "2024-03-30 21:11", "2024-04-13 04:00"])


@pytest.mark.parametrize(
    "values",
    [
        WHEN,
        WHEN.to_numpy(),
        list(WHEN.strftime("%d/%m/%Y %I:%M %p")),
        np.array(WHEN.astype(str), dtype="S"),
        pd.Series(WHEN, index=WHEN + pd.Timedelta("1D")),
        pd.Series([1.0, 2, 3], index=WHEN),
        pd.Series(["N", "E", "S"], index=WHEN),
        pd.Series([1.0, 2, 3], index=WHEN.to_period("min")),
        pd.DataFrame({"direction": [1.0, 2, 3]}, index=WHEN),
        xr.DataArray([1.0, 2, 3], coords={"time": WHEN}),
    ],
)
def test_own_time(values):
    assert_array_equal(Angles(values).time, WHEN)


@pytest.mark.parametrize("values", [[1, 2], ["8:45", "9:00"], pd.Series([1, 2], index=[5, 3])])
def test_no_time(values):
    assert Angles(values).time is None


def test_time_false_declares_bursts_independent_and_can_still_be_thinned():
    rng = np.random.default_rng(1)
    visits = np.datetime64("2024-01-01") + rng.integers(0, 200 * 86400, 60).astype("m8[s]")
    stamps = (visits[:, None] + np.arange(20).astype("m8[s]")).ravel()
    assert 30 < pycirc.kde(stamps).effective_n < 120
    for free in (Angles(stamps, time=False), as_angles(Angles(stamps), time=False)):
        assert pycirc.kde(free).effective_n == 1200
        assert pycirc.kde(free, weights=np.ones(1200)).effective_n == 1200
        assert free.thin("1min").n == 60


def test_a_time_from_the_whole_table_lines_up_with_the_rows_kept():
    with pytest.warns(MissingValuesWarning):
        angles = Angles([1, None, 3])
    timed = as_angles(angles, time=WHEN.tz_localize("Europe/Madrid"), cluster=["a", "b", "c"])
    assert_array_equal(timed.time, WHEN[::2])
    assert timed.cluster.tolist() == ["a", "c"]
    stored = pickle.loads(pickle.dumps(timed))._instants
    assert (stored.utc_offset.tolist(), stored.zone) == ([3600, 7200], "Europe/Madrid")


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.%f",
        "%Y:%m:%d %H:%M:%S",
        "%Y%m%d_%H%M%S",
        "%Y%m%d:%H%M%S",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%y %I:%M:%S %p",
        "%d.%m.%y %H.%M.%S",
        "%d-%b-%y %H:%M:%S",
        "%A, %B %d, %Y at %H:%M:%S",
        "%a %b %d %H:%M:%S %Y",
        "%H:%M:%S %d/%m/%Y",
        "%Y年%m月%d日 %H:%M:%S",
    ],
)
def test_every_spelling_gives_its_date(spelling):
    stamps = pd.date_range("1999-11-02 00:00:07", periods=500, freq="100003s")
    instants = as_instants(list(stamps.strftime(spelling)))
    assert_array_equal(instants.clock, stamps)
    instants.check_dates()


@pytest.mark.parametrize(
    ("text", "clock", "offset"),
    [
        ("2021-12-31 24:00", "2022-01-01", None),
        ("3. März 2021 08:00", "2021-03-03T08", None),
        ("mar. 3 août 2021 8h05", "2021-08-03T08:05", None),
        ("2021-04-12", "2021-04-12", None),
        ("2021-04-12T08:00Z", "2021-04-12T08", 0),
        ("2021-04-12 08:00 GMT", "2021-04-12T08", 0),
        ("2021-04-12 08:00:00-0330", "2021-04-12T08", -3.5),
        ("2021-04-12 08:00 UTC+2", "2021-04-12T08", 2),
        ("2021-04-12T08:00+02:00[Europe/Madrid]", "2021-04-12T08", 2),
        ("2021-04-12 08:00 CST", "2021-04-12T08", None),
    ],
)
def test_clocks_and_offsets_in_text(text, clock, offset):
    instants = as_instants([text, "NA"])
    assert_array_equal(instants.clock, np.array([clock, "NaT"], "M8[us]"))
    assert offset == (None if instants.utc_offset is None else instants.utc_offset[0] / 3600)


@pytest.mark.parametrize("spelling", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%y-%m-%d %H:%M"])
def test_an_open_order_of_day_and_month_serves_for_thinning_but_not_for_the_calendar(spelling):
    stamps = pd.date_range("2021-03-02 23:50", periods=9, freq="25h")
    instants = as_instants(list(stamps.strftime(spelling)))
    assert_array_equal(instants.clock, stamps)
    with pytest.raises(ValueError, match="write them year first"):
        instants.check_dates()


@pytest.mark.parametrize(
    ("time", "message"),
    [
        (True, "time must be False, or"),
        ("date", "time must be False, or"),
        ([1, 2, 3], "one for each"),
        ([1, np.inf], "infinity"),
        (["08:00", "09:00"], "'08:00' at position 0 is no date"),
        (["2021-02-28", "2021-02-30"], "'2021-02-30' at position 1"),
        (["13/01/2021", "01/13/2021"], "order of the others"),
    ],
)
def test_a_bad_time_names_its_cause(time, message):
    with pytest.raises(ValueError, match=message):
        Angles([1, 2], time=time)


def test_a_zone_converts_clocks_that_have_one_and_is_given_to_the_others():
    texts = ["2023-01-10T19:05Z", "2023-07-03T19:30Z", "2023-07-03 19:30", ""]
    # Hours that Madrid skipped and had twice.
    texts += ["2023-03-26 02:30", "2023-10-29 02:30"]
    moved = as_instants(texts).in_zone("Europe/Madrid")
    assert moved.hours() == pytest.approx([20 + 5 / 60, 21.5, 19.5, np.nan, 2.5, 2.5], nan_ok=True)
    assert_array_equal(moved.utc_offset / 3600, [1, 2, 2, np.nan, 1, 2])


def test_the_names_of_zones():
    zones = ["utc", "UTC-7", "+05:30", -3.5, "Asia/Tokyo"]
    offsets = [time_zone(zone).utcoffset(dt.datetime(2020, 1, 1)) for zone in zones]
    assert [offset / dt.timedelta(hours=1) for offset in offsets] == [0, -7, 5.5, -3.5, 9]
    for zone in ("Madrid", "", 99, None):
        with pytest.raises(ValueError, match="is no time zone"):
            time_zone(zone)


def plainly_thinned(minutes, cameras, interval, since):
    kept, last = [row for row, minute in enumerate(minutes) if minute is None], {}
    for minute, row in sorted((m, row) for row, m in enumerate(minutes) if m is not None):
        is_new = minute - last.get(cameras[row], -np.inf) >= interval
        kept += [row] * is_new
        if is_new or since == "any":
            last[cameras[row]] = minute
    return sorted(kept)


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.integers(0, 60) | st.none(), st.sampled_from("ab")), min_size=1),
    st.integers(1, 20),
    st.sampled_from(["kept", "any"]),
)
def test_thinning_is_that_of_a_plain_loop(records, interval, since):
    minutes, cameras = zip(*records, strict=True)
    rows, numbers = np.arange(len(minutes)), np.array(minutes, dtype=float)
    lengths = pd.to_timedelta(numbers, unit="min")
    for time, length in [
        (pd.Timestamp("2024-05-02 23:30:00.1") + lengths, f"{interval}min"),
        (lengths, dt.timedelta(minutes=interval)),
        (45_000 + numbers / 1440, interval / 1440),
    ]:
        for cluster in (cameras, None):
            thinned = Angles(rows, "degrees", time=time, cluster=cluster).thin(length, since)
            expected = plainly_thinned(minutes, cluster or rows * 0, interval, since)
            assert thinned.values.tolist() == expected
            assert thinned.dropped == thinned.thinned == len(minutes) - len(expected)


def test_thinning_counts_true_time_across_a_change_of_the_clocks():
    stamps = pd.to_datetime(["2024-03-31 00:55Z", "2024-03-31 01:05Z"]).tz_convert("Europe/Madrid")
    assert Angles(stamps).thin("30min").n == 1


def test_thinning_keeps_one_of_a_count_and_what_was_declared():
    time = [0, 1, 50, 51, 90]
    options = {"counts": [3, 1, 0, 2, 4], "speed": [1, 2, 3, 4, 0], "zero": "north", "axial": True}
    thinned = Angles([10, 20, 30, 40, 0], "degrees", time=time, **options).thin(30)
    assert (thinned.values.tolist(), thinned.speed.tolist()) == ([10, 40], [1, 4])
    assert (thinned.n, thinned.thinned, thinned.calms, thinned.axial) == (2, 4, 4, True)
    assert thinned._calm_weight / thinned.n == pytest.approx(4 / 6)


@pytest.mark.parametrize(
    ("angles", "arguments", "message"),
    [
        (Angles([1, 2]), ["30min"], "pass time="),
        (Angles(WHEN), [30], "such as '30min'"),
        (Angles(WHEN), ["30"], "such as '30min'"),
        (Angles(WHEN), ["-1h"], "such as '30min'"),
        (Angles(WHEN), ["1h", "last"], "'kept' or 'any'"),
        (Angles([1, 2], time=[1, 2]), ["30min"], "the times are numbers"),
        (Angles(WHEN, weights=[1, 2, 3], size=9), ["1h"], "table of shares"),
    ],
)
def test_bad_thinning_names_its_cause(angles, arguments, message):
    with pytest.raises(ValueError, match=message):
        angles.thin(*arguments)


@pytest.mark.parametrize("digits", ["2023040106", "202304010600", "20230401060000"])
def test_times_in_digits_alone_are_read_as_in_a_file(digits):
    assert Angles([1.0], "radians", time=[digits]).time[0] == np.datetime64("2023-04-01T06")


@pytest.mark.parametrize("weights", [[2, 7], [7, 2]])
def test_of_one_moment_thinning_keeps_the_heaviest_row(weights):
    thinned = Angles(["2024-04-03 22:10"] * 2, weights=weights).thin("30min")
    assert thinned.weights.tolist() == [7]
