import bz2
import datetime as dt
import gzip
import io
import lzma
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from pycirc.io import _source, read_angles, read_groups

FILES = Path(__file__).parent / "files"
TEXT = "site,Dirección\nRío,10°\nPeña,20º\n"
UNICODE = ["utf-8", "utf-8-sig"] + [f"utf-{n}{end}" for n in (16, 32) for end in ("", "-le", "-be")]


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def group_names(data, by):
    return list(read_groups(io.BytesIO(data), by))


@pytest.mark.parametrize(
    "encoding",
    [*UNICODE, "cp1252", "mac_roman", "cp850"],
)
def test_encodings(read, encoding):
    assert read(TEXT.encode(encoding), "dirección").values.tolist() == [10, 20]
    assert read("x\n10°\n".encode(encoding)).units == "degrees"
    assert group_names(TEXT.encode(encoding), "site") == ["Río", "Peña"]


def test_other_scripts(read):
    text = "вид,время\nлисица обыкновенная,4:30\nзаяц беляк,5:00\nбурый медведь,6:00\n"
    assert group_names(text.encode("cp1251"), 1)[0] == "лисица обыкновенная"
    assert read("種,時刻\n狐,4:30\n".encode("cp932"), "時刻").values.tolist() == [4.5]
    assert read(text.encode("koi8-r"), "время", encoding="koi8-r").n == 3


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: zipped(**{"a.csv": data, "__MACOSX/._a.csv": "x"}),
        lambda data: zipped(inner=gzip.compress(data)),
    ],
)
def test_packed_files(read, pack):
    data = pack(TEXT.encode())
    assert read(data).values.tolist() == [10, 20]
    with pytest.raises(ValueError, match="cannot be unpacked"):
        read(data[:-9])


def test_archive_of_several_files(read):
    data = zipped(first="x\n1\n", second="x\n2\n")
    assert read(data, sheet="second").values.tolist() == [2]
    with pytest.raises(ValueError, match=r"'first', 'second'.*sheet="):
        read(data)


def test_paths_standard_input_and_open_files(tmp_path, monkeypatch):
    path = tmp_path / "misnamed.xlsx"
    path.write_bytes(TEXT.encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode()))))
    with path.open(encoding="utf-8") as file:
        assert [read_angles(source).n for source in (path, str(path), "-", file)] == [2] * 4
    with pytest.raises(FileNotFoundError):
        read_angles(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match="path must"):
        read_angles(0)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (b'[{"dir": 1}]', "JSON"),
        (b"<!DOCTYPE html>", "HTML"),
        (b"x\n1\n2\x003\n4\n5\n6\n", "line 3 holds a NUL"),
        (b"x\n1\n" + b"2" * 1_000_001, "line 3 is longer than the limit"),
        (b"\xef\xbb\xbfx\n1\xb0\n", "line 2 is not utf-8"),
        (zipped(**{"xl/workbook.xml": "<"}), "workbook is damaged"),
        (b"X\n\0\0\0\3\0", "R file cannot be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read(read, data, message):
    with pytest.raises(ValueError, match=message):
        read(data)


def test_size_limits(read, monkeypatch, tmp_path):
    data = b"1\n" * 500_000
    monkeypatch.setattr(_source, "ALWAYS_UNPACKED", 1000)
    for packed in (gzip.compress(data), zipped(a=data), zipped(**{"xl/workbook.xml": data})):
        with pytest.raises(ValueError, match="unpacks to more than the limit"):
            read(packed)
    monkeypatch.setattr(_source, "LARGEST_FILE", 1000)
    (tmp_path / "large").write_bytes(data)
    for source in (tmp_path / "large", io.BytesIO(data)):
        with pytest.raises(ValueError, match="holds more than the limit"):
            read_angles(source)


def test_workbook_cells(read):
    data = workbook(
        visits=[
            ["Camera survey"],
            [],
            ["day", "time", "stamp", "dir"],
            [dt.date(2021, 3, 27), dt.time(4, 30), dt.datetime(2021, 3, 27, 4, 30), 12.5],
            [],
            [dt.date(2021, 3, 28), dt.timedelta(hours=21.25), dt.datetime(2021, 3, 28), "NE"],
            [dt.date(2021, 3, 29), "1:30 pm"],
            [],
            ["Checked by the warden"],
        ]
    )
    assert read(data, "time").values.tolist() == [4.5, 21.25, 13.5]
    assert read(data, "stamp").values.tolist() == [4.5, 0]
    bearings = read(data, units="degrees")
    assert (bearings.values.tolist(), bearings.dropped) == ([12.5, 45], 1)
    with pytest.raises(ValueError, match=r"row 4 of sheet 'visits'.*date with no time"):
        read(data, "day")


def test_workbook_sheets(read):
    data = workbook(north=[["x"], [1]], south=[["x", "y"], [2, 3]])
    assert read(data, "x", sheet="South").values.tolist() == [2]
    assert read(data, "y").values.tolist() == [3]
    with pytest.raises(ValueError, match=r"'north', 'south'.*sheet="):
        read(data, "x")


@pytest.mark.parametrize("name", ["visits.rds", "visits_ascii.rds", "objects.rda"])
def test_r_data_frames(read, name):
    data = (FILES / name).read_bytes()
    assert read(data, "seen").values.tolist() == [4.5, 5.5, 7.5]
    assert read(data, "zoneless", timezone="Asia/Tokyo").values.tolist() == [10, 11, 12, 13]
    assert read(data, "since").values.tolist() == [1.5, 2, 0.5]
    assert read(data, "wind", where={"species": "fox", "plot": "1"}).values.tolist() == [180, 90]
    assert read(data, "wind", where={"night": True, "place": "Peña"}).values.tolist() == [180]
    assert read(data, "whole", "degrees").dropped == 1
    for column, message in [("zoneless", "timezone="), ("day", "row 1.*date"), ("odd", "Period")]:
        with pytest.raises(ValueError, match=message):
            read(data, column)


def test_r_objects(read):
    data = (FILES / "objects.rda").read_bytes()
    angles = read(data, "bearings")
    assert (angles.units, angles.zero, angles.rotation) == ("degrees", np.pi, "clock")
    assert read(data, "b").values.tolist() == [3, 4]
    assert read(data, sheet="local").values.tolist() == [4.5, 21.25]
    assert read(data, "second").values.tolist() == [0.5, 1.5]
    with pytest.raises(ValueError, match=r"'visits', 'bearings'.*sheet="):
        read(data)
    with pytest.raises(ValueError, match="contradicts"):
        read(data, "bearings", "radians")


def test_libraries_for_other_formats_load_only_on_use():
    code = (
        "import io, sys; sys.modules.update(rdata=None, openpyxl=None, charset_normalizer=None);"
        "import pycirc.io; pycirc.io.read_angles(io.StringIO('1'))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
