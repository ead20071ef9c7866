import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from pycirc import PycircWarning, read_angles
from pycirc.cli import main

# NumPy and netCDF4's wheel may disagree, harmlessly, on the size of a struct.
pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")
TIME = pd.date_range("2021-03-01", periods=30, freq="h")
U, V = np.random.default_rng(1).normal(0, 4, (2, 30, 3, 2))
DIMS = ("valid_time", "latitude", "longitude")


@pytest.fixture(params=["NETCDF4", "NETCDF3_CLASSIC"])
def grid(request, tmp_path):
    coords = dict(zip(DIMS, [TIME, [52.5, 52.25, 52], [359.5, 359.75]], strict=True))
    data = xr.Dataset(
        {"bounds": (("latitude", "ends"), np.zeros((3, 2))), "u10": (DIMS, U), "v10": (DIMS, V)},
        coords,
    )
    data.to_netcdf(tmp_path / "grid.nc", format=request.param)
    return tmp_path / "grid.nc"


def test_the_nearest_cell_is_read(grid):
    with pytest.warns(PycircWarning, match="nearest latitude, 52.25"):
        wind = read_angles(grid, where={"latitude": 52.3, "longitude": -0.25})
    assert wind.values == pytest.approx((270 - np.degrees(np.arctan2(V, U)))[:, 1, 1] % 360)
    assert wind.speed == pytest.approx(np.hypot(U, V)[:, 1, 1])
    np.testing.assert_array_equal(wind.time, TIME)
    with pytest.raises(ValueError, match=r"latitude runs from 52 to 52\.5"):
        read_angles(grid, where={"latitude": 40, "longitude": 0})


def test_a_grid_is_refused_with_a_cell_that_works(grid, capsys):
    assert main(["wind", str(grid)]) == 2
    remedy = shlex.split(re.search("--where.*", capsys.readouterr().err)[0])
    assert main(["wind", str(grid), *remedy, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["n"] == 30
    assert main(["wind", str(grid), "--by", "latitude", "--by", "longitude", "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["groups"]) == 6


def test_standard_names_and_units_tell_the_parts(tmp_path):
    direction = {"standard_name": "wind_from_direction", "units": "degree"}
    data = {"a": ("time", abs(U[:, 0, 0]), {"standard_name": "wind_speed"})}
    xr.Dataset(data | {"b": ("time", abs(V[:, 0, 0]), direction)}, {"time": TIME}).to_netcdf(
        tmp_path / "mast.nc"
    )
    with pytest.warns(PycircWarning, match="runs only from"):
        wind = read_angles(tmp_path / "mast.nc")
    assert (wind.units, wind.speed.tolist()) == ("degrees", abs(U[:, 0, 0]).tolist())
