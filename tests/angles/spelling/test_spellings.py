import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycirc.angles._spelling import Kind, parse_angles, read_cells

quick = settings(derandomize=True, max_examples=60, deadline=None, database=None)
EARLY = 4 + 57 / 60 + 37 / 3600

DEGREES = {
    "12.5°": 12.5, "12,5 º": 12.5, "12˚": 12, "12 deg": 12, "12\xa0Degrees": 12, "−10°": -10,
    "045°T": 45, "12°30'": 12.5, "12° 30′ 36″": 12.51, "-0°30'": -0.5, "12d30m36s": 12.51,
    "12°30'36''": 12.51, "１２．５°": 12.5, " 1e1° ": 10,
}  # fmt: skip
BEARINGS = {
    "n": 0, "NNE": 22.5, "N.N.W.": 337.5, "North-East": 45, "south southwest": 202.5,
    "NbE": 11.25, "NW by W": 303.75, "SxE": 168.75, "Westerly": 270, "N30E": 30, "S 10 W": 190,
    "N45°W": 315, "s80e": 100, "N0W": 0, "N 45°30' E": 45.5, "North 10.5 West": 349.5,
}  # fmt: skip
TIMES = {
    "8:45": 8.75, "24:00": 0, "12:30 AM": 0.5, "12:30 p.m.": 12.5, "1:30\u202fPM": 13.5, "1pm": 13,
    "8.45 pm": 20.75, "8h45": 8.75, "0845Z": 8.75, "0845 hrs": 8.75, "noon": 12, "13.5 h": 13.5,
    "0 days 08:45:00": 8.75, "00:00:01,8": 0.0005, "04:57:37-05:00": EARLY,
    "2021-03-27T04:57:37+01:00": EARLY, "2021-03-27T04:57:37.000Z": EARLY,
    "2021:03:27 04:57:37": EARLY, "27/03/2021 04:57:37": EARLY, "3/27/21 4:57:37 AM": EARLY,
    "27.03.2021, 04:57:37": EARLY, "27-Mar-2021 04:57:37": EARLY, "27MAR2021:04:57:37": EARLY,
    "March 27th, 2021 at 4:57:37 pm": EARLY + 12, "27. März 2021 04:57:37": EARLY,
    "Sat, 27 Mar 2021 04:57:37 -0800": EARLY, "Sat Mar 27 04:57:37 CET 2021": EARLY,
    "20210327T045737Z": EARLY, "20210327_045737": EARLY, "2021-03-27 04.57.37": EARLY,
    "04:57:37 27/03/2021": EARLY, "2021-03-27 04:57:37 UTC+2": EARLY,
    "2021-03-27T04:57:37+01:00[Europe/Paris]": EARLY,
}  # fmt: skip
NO_ANGLES = [
    "35O", "1_0", "1.2.3", "12°C", "45°N", "12°60'", "N95E", "NSE", "NO", "E45N", "-N", "045/30",
    "25:00", "24:01", "8:60", "12:30:60", "13:00 am", "8:45 pn", "8:45 night", "08:00-09:00",
    "45:30.0", "0000:00:00 00:00:00", "2021-13-45 04:00", "inf", "TRUE", "12\0", "1" * 200, "1½",
]  # fmt: skip


@pytest.mark.parametrize(
    ("spellings", "units", "compass"),
    [(DEGREES, "degrees", False), (BEARINGS, "degrees", True), (TIMES, "hours", False)],
)
def test_spellings(spellings, units, compass):
    values, *meaning = parse_angles(list(spellings), None, [])
    assert dict(zip(spellings, values, strict=True)) == pytest.approx(spellings)
    assert meaning == [units, compass]


@pytest.mark.parametrize("text", NO_ANGLES)
def test_text_that_is_no_angle_is_named_with_its_position(text):
    with pytest.raises(ValueError, match="at position 2 is no angle") as error:
        parse_angles(["10", "10", text], None, [])
    assert repr(text[:50])[:-1] in str(error.value)


def test_words_for_no_value():
    words = ["", " ", "NA", "n/a", "NaN", "#N/A", "null", "-", "///", "M", "Calm", "VRB"]
    assert np.isnan(parse_angles(words, None, [])[0]).all()


@quick
@given(st.lists(st.text("0123456789 .,:-+/°'\"NSEWTZaphmd\0−é") | st.text(), max_size=6))
def test_a_cell_reads_the_same_in_any_company(texts):
    values, kinds = read_cells(texts)
    assert (np.isnan(values) == np.isin(kinds, [Kind.MISSING, Kind.TEXT])).all()
    for text, value, kind in zip(texts, values, kinds, strict=True):
        np.testing.assert_equal(read_cells([text]), ([value], [kind]))


@quick
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=6))
def test_numbers_are_read_exactly(numbers):
    assert parse_angles([repr(number) for number in numbers], None, [])[0].tolist() == numbers


@quick
@given(
    st.datetimes().filter(lambda moment: moment.year > 999),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%Y:%m:%d", "%d %b %Y", "%A, %B %d, %Y"]),
    st.sampled_from(["%H:%M:%S", "%I:%M:%S %p", "%H:%M:%S+05:30", "%H:%M:%SZ"]),
)
def test_timestamps_keep_their_clock(moment, date, clock):
    hours = moment.hour + moment.minute / 60 + moment.second / 3600
    assert parse_angles(moment.strftime(f"{date} {clock}"), None, [])[0] == pytest.approx(hours)
