"""The same records give the same `Angles`, however they were saved."""

import gzip
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import rdata
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st


def saved(method, **options):
    def save(table):
        getattr(table, method)(file := io.BytesIO(), index=False, **options)
        return file.getvalue()

    return save


def as_xls(table):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, stamp = book.add_sheet("one"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm:ss")
    for column, name in enumerate(table):
        for row, value in enumerate([name, *table[name]]):
            if not pd.isna(value):
                sheet.write(row, column, value, *[stamp] * (name == "seen"))
    book.save(file)
    return file.getvalue()


def as_rds(table):
    from rdata.unparser import unparse_data

    # rdata cannot write POSIXct, which test_r_files.py has from R itself.
    plain = table.astype({"seen": str}).astype({"seen": object, "site": object})
    return unparse_data(rdata.conversion.convert_python_to_r_data(plain))


SAVINGS = {
    "csv": saved("to_csv"),
    "csv2": saved("to_csv", sep=";", decimal=",", encoding="utf-16"),
    "gzip": lambda table: gzip.compress(saved("to_csv", sep="\t")(table)),
    "xlsx": saved("to_excel", engine="openpyxl"),
    "ods": saved("to_excel", engine="odf"),
    "xls": as_xls,
    "parquet": saved("to_parquet"),
    "rds": as_rds,
}
RECORDS = st.tuples(
    st.sampled_from(["Río", "007", "north ridge", "12"]),
    st.integers(0, 10**8) | st.sampled_from([0, 86_400]),
    st.none() | st.integers(1, 3599).map(lambda tenths: tenths / 10),
    st.sampled_from([0, 0.5, 3, 12.25]),
    st.integers(1, 4),
)


@pytest.mark.parametrize(
    ("saving", "both_paths"),
    [*((name, "by lines") for name in SAVINGS), ("csv", "by blocks"), ("csv2", "by blocks")],
    indirect=["both_paths"],
)
# The fixture only chooses a path, so the examples may share it.
@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(RECORDS, max_size=8))
def test_the_same_records_give_the_same_angles(read, both_paths, saving, records):
    table = pd.DataFrame(
        [("Río", 16_201, 12.5, 2.5, 1), *records], columns=["site", "seen", "dir", "speed", "n"]
    )
    seconds = table["seen"]
    table["seen"] = pd.Timestamp("2021-01-01") + pd.to_timedelta(seconds, unit="s")
    data = SAVINGS[saving](table)

    wind = read(data, "dir", "degrees", counts="n", speed="speed", cluster="site")
    calm = table["speed"] == 0
    kept = table[~calm & table["dir"].notna()]
    found = {"dir": wind.values, "n": wind.counts, "speed": wind.speed, "site": wind.cluster}
    for name, column in (found | {"seen": wind.time}).items():
        np.testing.assert_array_equal(column, kept[name].to_numpy(), err_msg=name)
    assert (wind.calms, wind.n + wind.calms + wind.dropped) == (
        table["n"][calm].sum(),
        table["n"].sum(),
    )
    assert read(data, "seen").values == pytest.approx(seconds % 86_400 / 3600, abs=1e-9)


def test_parquet_keeps_zones_indexes_and_long_numbers(read):
    seen = pd.DatetimeIndex(["2021-07-01 04:30", "2021-12-01 22:00", None], tz="Asia/Tokyo")
    columns = {
        "dir": np.float32([10, -99.9, 30]),
        "tag": pd.array([2**53 + 1, 2**53, None], dtype="Int64"),
        "kind": pd.Categorical(["fox", None, "fox"]),
        "track": [[1], [2, 3], []],
    }
    data = pd.DataFrame(columns, seen.rename("seen")).to_parquet()
    assert read(data, "seen").values.tolist() == [4.5, 22]
    assert read(data, "seen", timezone="UTC").values.tolist() == [19.5, 13]
    assert read(data, units="degrees", missing=[-99.9]).values.tolist() == [10, 30]
    assert read(data, "seen", where={"tag": 2**53}).values.tolist() == [22]
    assert read(data, "dir", "degrees", where={"kind": "fox"}).n == 2
    with pytest.raises(ValueError, match="holds lists"):
        read(data, "track")


def test_parquet_without_arrow_says_what_to_install(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ValueError, match="pip install pyarrow"):
        read(b"PAR1\x15")


def test_libraries_for_other_formats_load_only_on_use():
    code = (
        "import io, sys; "
        "sys.modules.update(rdata=None, python_calamine=None, charset_normalizer=None);"
        "import pycirc.io; pycirc.io.read_angles(io.StringIO('1'))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
