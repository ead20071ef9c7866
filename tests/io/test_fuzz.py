import csv
import io
import re
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycirc import PycircWarning
from pycirc.io._formats import _blocks, _dialect, _preview, _text

quick = settings(derandomize=True, max_examples=60, deadline=None, database=None)
EXAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parent / "files").glob("*_*.*"))]
PIECES = [*',;\t "#\n\n\r.-:°', "\r\n", "1", "20", "N", "x", "dir", "NA", "4:30", "sep=", "Mean"]


def outcome(read, content, **options):
    """The result, or the message, which is the only other thing that may come of a file."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PycircWarning)
        try:
            angles = read(content, **options)
        except ValueError as error:
            assert type(error) is ValueError  # noqa: PT017
            assert re.fullmatch(r"[^\n]+; [^\n]+", str(error))  # noqa: PT017
            return str(error)
    assert np.isfinite(angles.values).all()
    return angles.values.tolist(), angles.units, angles.dropped


def small_blocks():
    return mock.patch.multiple(_text, BLOCK_BYTES=24, CAREFUL_BYTES=6, TAIL_ROWS=4)


@quick
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.binary(max_size=30))
def test_noise_gives_angles_or_one_line(read, content):
    assert outcome(read, content, units="degrees")


@quick
@given(st.sampled_from(EXAMPLES), st.integers(0, 200), st.integers(0, 3), st.binary(max_size=2))
def test_damage_gives_angles_or_one_line(read, data, place, lost, added):
    place %= len(data)
    assert outcome(read, data[:place] + added + data[place + lost :], units="degrees")


@quick
@given(
    st.lists(
        st.tuples(st.none() | st.integers(0, 3599), st.text(' ab,;\t"\n|', max_size=5)), min_size=1
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_what_the_csv_module_writes_is_read_back(read, rows, separator, quoting, mark, encoding):
    rows = [(5, ""), *rows]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, quoting=quoting)
    writer.writerow(["site", "dir", "note"])
    for tenths, note in rows:
        writer.writerow(
            ["Río", "" if tenths is None else str(tenths / 10).replace(".", mark), note]
        )
    angles = read(file.getvalue().encode(encoding), "dir", "degrees")
    assert angles.values.tolist() == [tenths / 10 for tenths, _ in rows if tenths is not None]
    assert angles.n + angles.dropped == len(rows)


CELLS = ["1", "20.5", '"7"', '"2,5"', "", " ", "NA", "calm", "999", "NE", "TRUE", "inf", '"', "#"]
LINES = st.sampled_from(["A|10", "B|20.5", "", "|", "site|dir", "# note", '"a\nb"|3']) | st.lists(
    st.sampled_from(CELLS), min_size=1, max_size=3
).map("|".join)


@quick
@given(
    st.lists(st.tuples(LINES, st.integers(1, 6)), max_size=4),
    st.sampled_from(",;\t "),
    st.sampled_from(["\n", "\r\n"]),
    st.booleans(),
)
def test_the_fast_path_agrees_with_the_careful_one(read, lines, separator, end, one_column):
    rows = ["site|dir", *["A|1"] * 8, *(line for line, n in lines for _ in range(n)), *["A|2"] * 5]
    rows = [row.rpartition("|")[2] for row in rows] if one_column else rows
    text = end.join(rows).replace("|", separator)
    options = {"column": "dir", "units": "degrees", "separator": separator}
    # A short head lets the oddities come as a surprise, as they do deep in a large file.
    with mock.patch.object(_preview, "HEAD_ROWS", 8):
        careful = outcome(read, text, **options)
        with small_blocks():
            fast = outcome(read, text, **options)
    # Of several faults, either path may meet another one first.
    assert fast == careful or (isinstance(fast, str) and isinstance(careful, str))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("dir", "{}.5"),
        ("dir", "{},5"),
        ("site;dir;", "A;{},5;"),
        ('"dir" "note"', '"r{1}" {0}.5 "a b"'),
        ("site,dir,note", '"A, B",{}.5°,trap #3'),
    ],
)
def test_large_files_take_the_fast_path_and_still_name_lines(read, header, row):
    lines = [header, *(row.format(number % 360, number) for number in range(3000))]
    lines.insert(1500, "# moved")
    cut_by_hand = mock.patch.object(_dialect, "Record", wraps=_dialect.Record)
    with mock.patch.object(_text, "CAREFUL_BYTES", 200), cut_by_hand as careful:
        values = read("\n".join(lines), "dir", "degrees").values
        assert values.tolist() == [number % 360 + 0.5 for number in range(3000)]
        assert careful.call_count < 800
        lines[2000] = row.format(999, "x")
        with pytest.raises(ValueError, match=r"line 2001, column 'dir': 999\.5"):
            read("\n".join(lines), "dir", "degrees")


TIMES = [
    "",
    " ",
    "NA",
    " 8:45",
    '"9:15"',
    '"9:""15"',
    '""',
    "9:15 pm",
    "０９:15",
    "25:00",
    "9" * 90,
]


@pytest.mark.parametrize("odd", [*TIMES, "time", "never"])
@pytest.mark.parametrize("layout", ["{}\n", "{}\r\n", "{},{}\n", "{1};{0}\r\n", "{1},{0},{1}\n"])
def test_times_cut_from_the_bytes_agree_with_the_careful_path(read, layout, odd):
    times = [f"{hour}:{minute}" for hour in range(7, 13) for minute in range(10, 14)]
    rows = [("time", "site"), *((time, "A") for time in times)]
    rows[12:12] = [(odd, "site" if odd == "time" else odd and "B")] * 2
    text = "".join(layout.format(*row) for row in rows)
    options = {"column": "time", "missing": ["never"]}
    cutting = mock.patch.object(_blocks, "cut_cells", wraps=_blocks.cut_cells)
    with mock.patch.object(_preview, "HEAD_ROWS", 8):
        careful = outcome(read, text, **options)
        with small_blocks(), cutting as cut:
            assert outcome(read, text, **options) == careful
    assert cut.called
    if odd == "9:15 pm":
        assert careful[0][10:13] == pytest.approx([9.2, 21.25, 21.25])
