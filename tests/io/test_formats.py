import bz2
import gzip
import io
import lzma
import sys
import zipfile

import pytest

from pycirc.io import read_angles, read_groups
from pycirc.io._formats import _source

pytestmark = pytest.mark.usefixtures("both_paths")

TEXT = "site,Dirección\nRío,10°\nPeña,20º\n"
UNICODE = ["utf-8", "utf-8-sig"] + [f"utf-{n}{end}" for n in (16, 32) for end in ("", "-le", "-be")]


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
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


def test_a_file_joined_from_two_encodings_keeps_its_groups_whole():
    assert group_names(TEXT.encode() + "Río,30\n".encode("cp1252"), "site") == ["Río", "Peña"]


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
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "workbook cannot be read"),
        (b'[{"dir": 1}]', "JSON"),
        (b"PAR1\x15\0\0", "Parquet file cannot be read"),
        (b"<!DOCTYPE html>", "HTML"),
        (b"x\n1\n2\x003\n4\n5\n6\n", "line 3 holds a NUL"),
        (b"x\n1\n" + b"2" * 1_000_001, "line 3 is longer than the limit"),
        (b"\xef\xbb\xbfx\n1\xb0\n", "line 2 is not utf-8"),
        (zipped(**{"xl/workbook.xml": "<"}), "workbook cannot be read"),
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
