"""When each record was made, and on which clock."""

import numpy as np
import pytest

from pycirc import PycircWarning

pytestmark = pytest.mark.usefixtures("both_paths")

WHEN = np.array(["2021-03-27T04:30", "2021-03-28T00:00", "2021-04-02T21:15"], "M8[us]")
SPELLINGS = {
    "seen": ["2021-03-27 04:30:00", "2021-03-28 00:00:00", "2021-04-02 21:15:00"],
    "day first": ["27/03/2021 04:30", "28/03/2021 00:00", "02/04/2021 21:15"],
    "month first": ["3/27/21 4:30 AM", "3/28/21 12:00 AM", "4/2/21 9:15 PM"],
    "MESS_DATUM": ["202103270430", "202103280000", "202104022115"],
    "DateTime": ["44282.1875", "44283", "44288.88541667"],
    "Date,Time": ["44282,04:30", "44283,00:00", "44288,21:15"],
    "date,time": ["27.03.2021,04:30", "27.03.2021,24:00", "02.04.2021,21:15"],
    "time,date": ["04:30,20210327", "00:00,20210328", "21:15,20210402"],
    "YY,MM,DD,hh,mm": ["2021,03,27,04,30", "2021,03,28,00,00", "2021,04,02,21,15"],
    "date,hour,minute": ["2021-03-27,4,30", "2021-03-27,24,0", "2021-04-02,21,15"],
}


def table(names, rows):
    return f"{names},dir\n" + "".join(f"{row},{10 * i}\n" for i, row in enumerate(rows, 1))


@pytest.mark.parametrize("names", SPELLINGS)
def test_the_time_is_found_unasked(read, names):
    np.testing.assert_array_equal(read(table(names, SPELLINGS[names]), "dir", "degrees").time, WHEN)


def test_times_of_day_find_their_dates(read):
    np.testing.assert_array_equal(
        read(table("date,time", SPELLINGS["date,time"]), "time").time, WHEN
    )
    text = "date,x\n2021-03-27,4.5\n2021-03-28,0\n2021-04-02,21.25\n"
    np.testing.assert_array_equal(read(text, "x", "hours").time, WHEN)


def test_of_several_times_the_fuller_is_taken_unless_one_is_named(read):
    text = table("sent,seen", [f"2022-01-01 12:00,{each}" for each in SPELLINGS["seen"]])
    np.testing.assert_array_equal(read(text, "dir", "degrees").time, WHEN)
    assert read(text, "dir", "degrees", time="sent").time[0] == np.datetime64("2022-01-01T12")
    np.testing.assert_array_equal(read(text, "seen").time, WHEN)


def test_dates_that_recur_and_plain_numbers_count_only_when_they_are_named(read):
    text = table("day,step", ["2021-03-27,1", "2021-03-28,2.5", "2021-03-28,3"])
    assert read(text, "dir", "degrees").time is None
    assert read(text, "dir", "degrees", time="day").time[1] == WHEN[1]
    assert read(text, "dir", "degrees", time="step").time.tolist() == [1, 2.5, 3]
    assert read(text.replace("28,3", "29,3"), "dir", "degrees").time[1] == WHEN[1]


def test_a_bad_time_is_refused_only_if_it_was_asked_for(read):
    text = table("seen", [*SPELLINGS["seen"], "lost"])
    assert np.isnat(read(text, "dir", "degrees").time).tolist() == [False, False, False, True]
    with pytest.raises(ValueError, match="line 5, column 'seen': 'lost'"):
        read(text, "dir", "degrees", time="seen")
    with pytest.raises(ValueError, match="makes no date and time"):
        read(table("time,x", ["04:30,1"]), "dir", "degrees", time=["time", "x"])


@pytest.mark.parametrize(
    ("names", "rows"),
    [
        ("seen", ["2023-01-10T19:05:00Z", "2023-07-08T23:15:00Z"]),
        ("seen", ["2023-01-10T14:05:00-05:00", "2023-07-08T19:15:00-04:00"]),
        ("seen (UTC)", ["2023-01-10 19:05", "2023-07-08 23:15"]),
        ("seen GMT-05:00", ["2023-01-10 14:05", "2023-07-08 18:15"]),
        ("seen,date", ["19:05Z,2023-01-10", "23:15Z,2023-07-08"]),
        ("seen", ["2023-01-10 20:05", "2023-07-09 01:15"]),
    ],
)
def test_times_are_put_on_the_clock_asked_for(read, names, rows):
    angles = read(table(names, rows), 1, timezone="Europe/Madrid")
    assert angles.values == pytest.approx([20 + 5 / 60, 1.25])
    assert angles.time[1] == np.datetime64("2023-07-09T01:15")
    wind = read(table(names, rows), "dir", "degrees", timezone="Europe/Madrid")
    assert (wind.values.tolist(), wind.time[1]) == ([10, 20], angles.time[1])


def test_a_zone_that_cannot_apply_is_pointed_out(read):
    with pytest.warns(PycircWarning, match="no dates, so timezone= changes nothing"):
        assert read("time\n04:30\n", timezone="Asia/Tokyo").values.tolist() == [4.5]
    with pytest.raises(ValueError, match="no time zone"):
        read("time\n04:30\n", timezone="Mars/Olympus")


@pytest.mark.parametrize("days", [(44991, 44992), ("2023-03-06 00:00:00", "2023-03-07 00:00:00")])
def test_dates_written_as_midnights_are_not_the_angles(read, days):
    angles = read("date,time\n{},04:30\n{},21:15\n".format(*days))
    assert angles.values.tolist() == [4.5, 21.25]
    assert angles.time[1] == np.datetime64("2023-03-07T21:15")
