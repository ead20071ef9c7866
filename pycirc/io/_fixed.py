"""Text formats whose layout is fixed, and so is not guessed."""

import dataclasses
import re
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ._table import Declared, Request, Table
from ._text import text_table


class _Format(NamedTuple):
    # How the file starts.
    mark: bytes
    # The line of the names, or 0 if they are `names`; and the first line of data.
    header: int
    first_line: int
    names: Sequence[str] = ()
    declared: Mapping[str, Declared] = MappingProxyType({})
    unpack: Callable[[bytes], bytes] = bytes


def _unpack_wind(data: bytes) -> bytes:
    """WND holds direction, quality, type, speed in tenths, and quality. The speed moves last."""

    def unpacked(line: re.Match[bytes]) -> bytes:
        tenths = b"0" if line["type"] == b"C" else line["speed"]
        speed = b"" if tenths == b"9999" else b"%g" % (int(tenths) / 10)
        return line["direction"] + line["rest"] + b"," + speed

    field = rb'"(?P<direction>\d{3}),\w,(?P<type>\w),(?P<speed>\d{4}),\w"(?P<rest>[^\r\n]*)'
    data = re.sub(rb"(?m)^.*\bWND\b[^\r\n]*", rb"\g<0>,WND speed (m/s)", data)
    return re.sub(field, unpacked, data)


_EPW = (
    "Year,Month,Day,Hour,Minute,Source Flags,Dry Bulb Temperature,Dew Point Temperature,"
    "Relative Humidity,Station Pressure,Extraterrestrial Horizontal Radiation,"
    "Extraterrestrial Direct Normal Radiation,Horizontal Infrared Radiation,"
    "Global Horizontal Radiation,Direct Normal Radiation,Diffuse Horizontal Radiation,"
    "Global Horizontal Illuminance,Direct Normal Illuminance,Diffuse Horizontal Illuminance,"
    "Zenith Luminance,Wind Direction,Wind Speed"
)
_FORMATS = {
    "EnergyPlus weather": _Format(
        rb"(?i)LOCATION,(.*\n){7}DATA PERIODS,",
        header=0,
        first_line=9,
        names=_EPW.split(","),
        declared={"Wind Direction": Declared("degrees", missing=(999,))},
    ),
    "Campbell Scientific's TOA5": _Format(rb'"?TOA5"?[,;\t]', header=2, first_line=5),
    "NOAA's Integrated Surface Database": _Format(
        rb'.*,"?WND\b.*\n.*,"\d{3},\w,\w,\d{4},\w"',
        header=1,
        first_line=2,
        declared={"WND": Declared("degrees", missing=(999,), speed="WND speed (m/s)")},
        unpack=_unpack_wind,
    ),
}


def fixed_table(data: bytes, request: Request) -> Table | None:
    """The table, if the file is in one of the formats and the user names no other header."""
    known = next((each for each in _FORMATS.values() if re.match(each.mark, data)), None)
    if known is None or request.header not in (None, known.header):
        return None
    request = dataclasses.replace(request, header=known.header, first_line=known.first_line)
    table = text_table(known.unpack(data), request)
    names = [*known.names, *table.names[len(known.names) :]][: len(table.names)]
    declared = {i: known.declared[name] for i, name in enumerate(names) if name in known.declared}
    return dataclasses.replace(table, names=names, declared=declared)
