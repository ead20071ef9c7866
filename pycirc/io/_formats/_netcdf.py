"""Read a table from a NetCDF file, with xarray: the series at one cell of its grid."""

from typing import Any

import numpy as np

from ..._warnings import PycircWarning, warn
from ...angles import read_cells
from .._names import meanings_of, northward_name
from .._table import Request, Table, matches
from ._source import blamed_on
from ._typed import typed_table


def netcdf_table(data: bytes, request: Request, where: dict[Any, list[str]]) -> Table:
    try:
        import netCDF4  # noqa: F401
        import xarray
    except ImportError:
        raise ValueError("NetCDF files are read with xarray; pip install xarray netCDF4") from None

    with blamed_on("NetCDF file"):
        file: Any = xarray.open_dataset(data, engine="netcdf4", decode_timedelta=False)

    def words(name: Any) -> str:
        return file[name].attrs.get("standard_name") or file[name].attrs.get("long_name", "")

    def claim(name: Any) -> tuple[bool, ...]:
        is_flow = "direction" in meanings_of(f"{name} {words(name)}") or northward_name(name)
        return any(name in asked.split(",") for asked in request.names), bool(is_flow)

    if not file.data_vars:
        raise ValueError("the NetCDF file has no variables at its top level; save them there")
    # The table has the dimensions of the likeliest variable, and all variables that fit them.
    file = file.drop_dims(set(file.dims) - set(file[max(file.data_vars, key=claim)].dims))
    for name in list(file.dims):
        if len(wanted := next((v for key, v in where.items() if matches([name], key)), [])) == 1:
            file = _nearest(file, name, wanted[0])
    grid = [name for name in file.dims if file.sizes[name] > 1 and not matches(request.names, name)]
    if grid := sorted(grid, key=lambda n: (file[n].dtype.kind in "MO", file.sizes[n]))[:-1]:
        middle = {name: _plain(file[name].values[file.sizes[name] // 2]) for name in grid}
        raise ValueError(f"the file is a grid; pick a cell, or one near it, as with where={middle}")
    names = list(dict.fromkeys([*file.dims, *file.variables]))

    def column(place: int, rows: int | None) -> Any:
        with blamed_on("NetCDF file"):
            return file[names[place]].variable.set_dims(file.sizes).values.ravel()[:rows]

    units = [str(file[name].attrs.get("units", "")) for name in names]
    return typed_table(names, column, unit_row=units, described=dict(enumerate(map(words, names))))


def _plain(value: Any) -> Any:
    return float(str(value)) if isinstance(value, np.floating) else str(value)


def _nearest(file: Any, name: str, wanted: str) -> Any:
    """The grid at the nearest value of a coordinate, which then bears the one asked for."""
    values = file[name].values
    if values.dtype.kind not in "iuf" or np.isnan(number := float(read_cells([wanted])[0][0])):
        return file
    gaps = abs((values - number + 180) % 360 - 180 if name.startswith("lon") else values - number)
    if gaps.min() > abs(np.diff(values)).max(initial=1):
        raise ValueError(
            f"{name} runs from {values.min():g} to {values.max():g}; stay in that range"
        )
    if gaps.min() > 1e-4:
        warn(f"took the nearest {name}, {values[gaps.argmin()]:g}", PycircWarning)
    return file.isel({name: [gaps.argmin()]}).assign_coords({name: [number]})
