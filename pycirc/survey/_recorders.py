"""The tables of bat and bird recorders, which keep times and stations in the names of files.

The facts are from the exports of Kaleidoscope, SonoBat, BirdNET and the BTO's Acoustic Pipeline.
"""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._math import Floats
from .._warnings import ColumnWarning, PycircWarning, warn
from ..angles import Instants, folded, time_zone
from ..io import Request, Table, profiles_of, records_in
from ._columns import PLACE, Columns, filled, plain_name
from ._stations import STATION_PARTS
from ._tables import categorical, texts_of, with_columns

# A night has the date of its evening, and Kaleidoscope repeats each time twelve hours earlier.
# Its N counts the pulses of one call.
_IDLE = re.compile(r"(date|time|hour)12|surveydate|monitoringnight|night|n")
_FILE = re.compile(r"(in|original|recording)?file(name|path)?|(begin)?path")
_FOLDER = re.compile(r"folder|parentdir|indir")
_SOUND = re.compile(r"(?i)\.(wav|w4v|flac|mp3|ogg|wac|zc|\d\d#|birdnet\..*)$")
# The seconds from the start of a recording, the best first. Raven's own run on from file to file.
_OFFSETS = ("file offset (s)", "start (s)", "begin time (s)", "start", "start_time", "offset")
_STAMP = re.compile(
    r"(?<!\d)((?:19|20)\d\d)-?(\d\d)-?(\d\d)[-_T$ ]?(\d\d)[-_:]?(\d\d)[-_:]?(\d\d)(?!\d)"
)
_SURE = 0.5
_TIME, _STATION = "time of the call", "recorder"


class Recorded(NamedTuple):
    table: Table
    columns: Columns
    # The columns that play no part, and that of the times if it had to be made.
    idle: list[int]
    time: str | None = None
    is_recorder: bool = False


def as_recorded(table: Table, columns: Columns, file: str, options: dict[str, Any]) -> Recorded:
    """The table with the columns that a recorder's export lacks. `file` is its own name."""
    names = list(map(plain_name, table.names))
    files = [
        at for at, name in enumerate(names) if _FILE.fullmatch(name) and _has_sounds(table, at)
    ]
    offsets = _offsets_in(table)
    if "species" not in columns or not (files or (offsets and "confidence" in columns)):
        return Recorded(table, columns, [])
    idle = [at for at, name in enumerate(names) if _IDLE.fullmatch(name)]
    size = len(texts_of(table, columns["species"]))
    # Of several columns, that with the folders says most.
    at = max(files, key=lambda at: len(filled(table, at)[0]), default=None)
    codes, paths = pd.factorize(np.full(size, file, object) if at is None else texts_of(table, at))
    added: dict[str, Any] = {}
    if options.get("column") is None and options.get("time") is None:
        seconds = _numbers(texts_of(table, offsets[0])) if offsets else None
        if (time := _times(table, idle, paths, codes, seconds, options)) is not None:
            added[_TIME] = time
            idle += [
                each.place
                for each in profiles_of(table, Request())
                if each.form in ("stamp", "clock")
            ]
    if not columns.keys() & set(STATION_PARTS):
        folders = [at for at, name in enumerate(names) if _FOLDER.fullmatch(name)]
        stations = _places(table, columns)
        added[_STATION] = _recorders(table, folders, paths, codes) if stations is None else stations
        columns = columns | {"station": len(names) + len(added) - 1}
    _warn_of_confidence(table, columns)
    return Recorded(
        with_columns(table, added), columns, idle, _TIME if _TIME in added else None, True
    )


def _has_sounds(table: Table, at: int) -> bool:
    cells = filled(table, at)
    return bool(cells) and all(map(_SOUND.search, cells[:20]))


def _numbers(texts: Any) -> Floats:
    return np.asarray(pd.to_numeric(pd.Series(texts).str.replace(",", "."), "coerce"), float)


def _offsets_in(table: Table) -> list[int]:
    # R writes "Start (s)" as "Start..s.".
    names = [re.sub(r"[\W_]", "", folded(name)) for name in table.names]
    found = [
        at for each in _OFFSETS for at, n in enumerate(names) if n == re.sub(r"[\W_]", "", each)
    ]
    return [
        at for at in found if (cells := filled(table, at)) and np.isfinite(_numbers(cells)).all()
    ]


def _times(
    table: Table, idle: list[int], paths: Any, codes: Any, seconds: Any, options: dict[str, Any]
) -> Any:
    """When each call was made, or None if the table's own columns say so."""
    forms = {c.place: c.form for c in profiles_of(table, Request()) if c.place not in idle}
    stamps = [at for at, form in forms.items() if form == "stamp"]
    if not stamps and "date" in forms.values():
        stamps = [at for at, form in forms.items() if form == "clock"]
    if stamps and (seconds is None or not seconds.any()):
        return None
    offset = np.rint(1e6 * (np.zeros(codes.size) if seconds is None else seconds)).astype("m8[us]")
    if stamps:
        # A timestamp is that of the call or of its recording, and recordings are fewer.
        own = [_instants(table, at, forms, options) for at in stamps]
        starts = [(each.clock - less, each) for each in own for less in (offset, 0 * offset)]
        start, time = min(starts, key=lambda each: pd.unique(each[0]).size)
        if time.zone is None or time.utc_offset is None:
            return start + offset
        utc = start + offset - np.nan_to_num(time.utc_offset).astype("m8[s]")
        return pd.DatetimeIndex(utc, tz="UTC").tz_convert(time_zone(time.zone)).array
    found = [_STAMP.findall(_name(path)) for path in paths]
    texts = ["{}-{}-{} {}:{}:{}".format(*each[-1]) if each else None for each in found]
    starts = pd.to_datetime(texts, errors="coerce").to_numpy("M8[us]")
    if np.isnat(starts).all():
        raise ValueError(
            f"the table has no times of day, and the name {_name(paths[0])!r} has none either; "
            "name the recordings as in 20240501_213000.wav, or add a column of timestamps"
        )
    if options.get("timezone") is None and all(
        re.match(r"\d{8}_\d{6}T?\.WAV", _name(p)) for p in paths
    ):
        warn(
            "the recordings are named as by an AudioMoth, which keeps UTC unless it is told "
            "otherwise; if these did, pass timezone='UTC'",
            PycircWarning,
        )
    return starts[codes] + offset


def _instants(table: Table, at: int, forms: dict[int, str], options: dict[str, Any]) -> Instants:
    """Those in a column of timestamps, or in one of times of day with the dates beside it."""
    used = [at, *(other for other in forms if forms[other] == "date" and forms[at] == "clock")]
    ignored = [other + 1 for other in range(len(table.names)) if other not in used]
    own: dict[str, Any] = {"column": at + 1, "ignore": ignored}
    own["date_order"] = options.get("date_order")
    time: Instants = records_in(table, [], expected="times", **own).each["time"]
    return time


def _name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def _places(table: Table, columns: Columns) -> Any:
    """Each row's coordinates as one label, if those tell the recorders apart."""
    if not columns.keys() >= set(PLACE):
        return None
    places = texts_of(table, columns["latitude"]) + " " + texts_of(table, columns["longitude"])
    # A detector that is carried has a new place for every call.
    return places if 1 < len(set(places)) <= max(places.size / 2, 2) else None


def _recorders(table: Table, folders: list[int], paths: Any, codes: Any) -> pd.Categorical:
    """What stands before the time in a file's name is its recorder. Else its folder is."""
    prefixes = [re.sub(r"[-_ ]*(_[01+]+_+)?$", "", _STAMP.split(_name(p))[0]) for p in paths]
    if len(set(prefixes)) > 1 and all(_STAMP.search(_name(path)) for path in paths):
        return categorical(prefixes, codes)
    for at in folders:
        if len(set(texts := texts_of(table, at))) > 1:
            return categorical(texts, np.arange(texts.size))
    own = [path.removesuffix(_name(path)).rstrip("/\\") for path in paths]
    is_named = len(set(own)) == 1 and len(set(prefixes)) == 1
    return categorical([each or "recorder" for each in (prefixes if is_named else own)], codes)


def _warn_of_confidence(table: Table, columns: Columns) -> None:
    if "confidence" not in columns:
        return
    scores = _numbers(texts_of(table, columns["confidence"]))
    if unsure := np.sum((scores > 0) & (scores < _SURE)):
        warn(
            f"not used: {table.names[columns['confidence']]!r}, which is under {_SURE} in "
            f"{unsure:,} of {scores.size:,} rows; every row counts, so remove those that you doubt",
            ColumnWarning,
        )
