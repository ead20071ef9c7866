"""Real files give what pandas and R read from them, with no option but the column and units."""

import io
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pycirc import read_angles

FIELD = Path(os.environ.get("PYCIRC_DATA", ""), "field")

pytestmark = [
    pytest.mark.skipif(not FIELD.is_dir(), reason="PYCIRC_DATA has no folder 'field'"),
    pytest.mark.filterwarnings("ignore::pycirc.PycircWarning"),
]


def assert_same(angles, values, time=None):
    kept = ~np.isnan(values)
    assert (angles.n, angles.dropped) == (kept.sum(), (~kept).sum())
    np.testing.assert_allclose(angles.values, values[kept], rtol=1e-12)
    if time is not None:
        np.testing.assert_array_equal(angles.time, np.asarray(time)[kept])


def test_photographs():
    stamps = pd.read_csv(FIELD / "images.csv", usecols=["timestamp"], parse_dates=[0])["timestamp"]
    hours = (stamps - stamps.dt.normalize()) / pd.Timedelta("1h")
    assert_same(read_angles(FIELD / "images.csv", "timestamp"), hours, stamps)


@pytest.mark.parametrize("column", ["WDIR", "MWD"])
def test_a_buoy(column):
    table = pd.read_csv(FIELD / "44013.txt", sep=r"\s+", skiprows=[1], na_values="MM")
    time = table.iloc[:, :5].set_axis(["year", "month", "day", "hour", "minute"], axis=1)
    assert_same(read_angles(FIELD / "44013.txt", column), table[column], pd.to_datetime(time))


def test_a_typical_year():
    table = pd.read_csv(FIELD / "723170TYA.CSV", skiprows=1)
    time = pd.to_datetime(table.iloc[:, 0]) + pd.to_timedelta(table.iloc[:, 1] + ":00")
    assert_same(read_angles(FIELD / "723170TYA.CSV", "Wdir"), table["Wdir (degrees)"], time)


def test_wind_off_galicia():
    file = FIELD / "speed.wind.txt.gz"
    table = pd.read_csv(file, sep=r"\s+")
    time = pd.to_datetime(table[["Year", "Month", "Day", "Hour"]])
    assert_same(read_angles(file, "Direction", "degrees"), table["Direction"], time)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize(
    ("name", "column", "units", "time"),
    [
        ("BCItime", "time", "days", "as.POSIXct(date, 'UTC')"),
        ("kerinci", "Time", "days", None),
        ("mydata", "wd", "degrees", "date"),
        ("weather", "wind_dir", "degrees", "time_hour"),
        ("sandhoppers", "angle", None, "strptime(paste(date, hour), '%d/%m/%Y %H:%M', 'UTC')"),
    ],
)
def test_r_data(name, column, units, time):
    file = FIELD / f"{name}.rda"
    script = (
        f"load(commandArgs(TRUE)); writeLines(with({name}, "
        f"sprintf('%.17g,%s', as.numeric({column}), format({time or 'NA'}))))"
    )
    printed = subprocess.run(["Rscript", "-e", script, file], capture_output=True, check=True)
    table = pd.read_csv(io.BytesIO(printed.stdout), header=None)
    assert_same(read_angles(file, column, units), table[0], time and pd.to_datetime(table[1]))
