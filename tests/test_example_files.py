"""The example scripts, and the example files as other programs would have saved them."""

import gzip
import io
import json
import re
import runpy
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from matplotlib import pyplot

from pycirc.cli import main

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture
def script(tmp_path, monkeypatch, capsys):
    """Run a script in an empty folder, and return the numbers on each line that it prints."""
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")

    def script(name, *arguments):
        monkeypatch.setattr("sys.argv", [name, *arguments])
        runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
        lines = capsys.readouterr().out.splitlines()
        return [[float(number) for number in re.findall(r"\d+\.?\d*", line)] for line in lines]

    yield script
    pyplot.close("all")


def test_the_overview_is_small(script):
    script("make_overview", "overview.png")
    assert 10_000 < Path("overview.png").stat().st_size < 100_000


def test_the_script_makes_files_like_those_shipped(script):
    script("make_data", ".")
    for shipped in (EXAMPLES / "data").rglob("*.csv"):
        made = shipped.relative_to(EXAMPLES / "data")
        assert pd.read_csv(made).shape == pd.read_csv(shipped).shape


QUESTIONS = {
    "camera_trap": "--where station=Rivière --by species",
    "wind": "--column direction --units degrees --speed speed",
    "strikes": "--axial",
}


def text(encoding="utf-8", above="", **options):
    return lambda table, path: path.write_bytes(
        (above + table.to_csv(**{"index": False} | options)).encode(encoding)
    )


SAVINGS = {
    "byte-order mark": text("utf-8-sig", lineterminator="\r\n"),
    "utf-16 with tabs": text("utf-16", sep="\t"),
    "utf-16 unmarked": text("utf-16-be"),
    "utf-32": text("utf-32"),
    "windows with decimal commas": text("cp1252", sep=";", decimal=","),
    "old mac": text("mac_roman", lineterminator="\r"),
    "dos with bars": text("cp850", sep="|"),
    "spaces": text(sep=" "),
    "all quoted, with row numbers": text(quoting=1, index=True),
    "title and empty rows": text(above="Field season\n\n", lineterminator="\n\n"),
    "gzip": lambda table, path: path.write_bytes(gzip.compress(table.to_csv(index=False).encode())),
    "workbook": lambda table, path: table.to_excel(path, index=False, engine="openpyxl"),
}


def stamps(layout):
    return "camera_trap", "timestamp", lambda cells: pd.to_datetime(cells).dt.strftime(layout)


def replaced(name, column, pattern, replacement):
    return name, column, lambda cells: cells.replace(pattern, replacement, regex=True)


SPELLINGS = [
    stamps("%d/%m/%Y %H:%M:%S"),
    stamps("%m/%d/%y %I:%M:%S %p"),
    stamps("%Y-%m-%dT%H:%M:%S+05:30"),
    stamps("%Y:%m:%d %H:%M:%S"),
    stamps("%d %b %Y %H:%M:%S"),
    replaced("wind", "direction", r"(\d)$", r"\1°"),
    replaced("wind", "direction", r"(\d)$", r"\1,0"),
    replaced("wind", "direction", r"^(\d\d)$", r"0\1"),
    replaced("wind", "direction", "^360$", "N"),
    replaced("wind", "direction", "^0$", "calm"),
    replaced("wind", "direction", "^0$", ""),
    replaced("strikes", "strike", r"N(\d+)(.)", r"n \1° \2"),
    replaced("strikes", "strike", r"N(\d+)E", r"S\1W"),
]


@cache
def answer(name, path=None):
    """What the command finds in a file; by default, in the one that is shipped."""
    file = str(path or EXAMPLES / "data" / f"{name}.csv")
    with redirect_stdout(io.StringIO()) as out:
        assert main(["density", file, *QUESTIONS[name].split(), "--bw=rot", "--json"]) == 0
    return json.loads(
        out.getvalue(),
        parse_float=lambda text: round(float(text), 7),
        object_hook=without_spellings,
    )


def without_spellings(facts):
    """Some facts echo how the file was written."""
    names = {key: facts[key].lower() for key in ("column", "speed", "by") if facts.get(key)}
    return {key: facts[key] for key in facts.keys() - {"time", "timezone"}} | names


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", QUESTIONS)
def test_saving_another_way_changes_no_result(name, saving, tmp_path):
    path = tmp_path / "resaved.xlsx"  # the name is no guide to the reader
    SAVINGS[saving](pd.read_csv(EXAMPLES / "data" / f"{name}.csv"), path)
    assert answer(name, path) == answer(name)


@pytest.mark.parametrize(("name", "column", "respell"), SPELLINGS)
def test_spelling_another_way_changes_no_result(name, column, respell, tmp_path):
    table = pd.read_csv(EXAMPLES / "data" / f"{name}.csv", dtype=str)
    respelled = table.assign(**{column: respell(table[column])})
    assert not respelled.equals(table)
    respelled.rename(columns=str.upper).to_csv(tmp_path / "respelled.csv", index=False)
    assert answer(name, tmp_path / "respelled.csv") == answer(name)
