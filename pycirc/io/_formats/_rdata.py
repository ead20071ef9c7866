"""Read a table from R's .rds and .rda files.

rdata's own conversion drops the attributes that give numbers their meaning, so this walks the
parsed objects.
"""

import datetime
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._table import Declared, Request, Table, pick, pick_table
from ._rparser import Texts, decoded, parsed
from ._source import blamed_on
from ._typed import typed_table

# Classes that leave the meaning of the numbers alone.
_PLAIN = set("numeric integer character AsIs circular labelled matrix array ts".split())  # noqa: SIM905
_SECONDS_IN = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_LATIN1_FLAG = 1 << 2
_POSIX_ZONE = re.compile(r"(?:[A-Za-z]{3,}|<[-+\w]+>)([-+]?)(\d\d?)(?::(\d\d))?")


class _Column(NamedTuple):
    name: str
    values: Any
    declared: Declared = Declared()
    problem: str | None = None
    is_utc: bool = False


def r_table(data: bytes, request: Request, wanted: str | int | None) -> Table:
    is_rda = data.startswith(b"RD")
    remedy = (
        "models and functions are not read, so in R save the table alone, with "
        "saveRDS(table, 'table.rds')"
    )
    with blamed_on("R file", remedy), warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        root = parsed(data)
        objects = dict(_pairs(root)) if is_rda else {"x": root}
        found = {
            title: columns
            for name, item in objects.items()
            if name != ".Random.seed"
            for title, columns in _tables(name, item, request.timezone)
        }
    if not found:
        raise ValueError("the R file holds no vector or data frame; save the angles as one")
    tables = {title: _table(columns) for title, columns in found.items()}
    if wanted is None:
        return pick_table(tables, request, "object")
    return list(tables.values())[pick(list(tables), wanted, "object", "sheet")]


def _table(columns: list[_Column]) -> Table:
    return typed_table(
        [column.name for column in columns],
        lambda place, rows: columns[place].values[:rows],
        declared={i: column.declared for i, column in enumerate(columns) if column.declared.units},
        problems={i: column.problem for i, column in enumerate(columns) if column.problem},
        labelled_utc=frozenset(i for i, column in enumerate(columns) if column.is_utc),
    )


def _type(item: Any) -> str:
    return item.info.type.name


def _resolved(item: Any) -> Any:
    return item.referenced_object or item


def _pairs(item: Any) -> Iterator[tuple[str, Any]]:
    while item is not None and _type(item) == "LIST":
        head, rest = item.value
        yield _string(_resolved(item.tag).value) or "", _resolved(head)
        item = rest


def _string(item: Any) -> str | None:
    return decoded(item.value, item.info.gp & _LATIN1_FLAG)


def _strings(item: Any) -> list[Any]:
    if not item or _type(item) != "STR":
        return []
    return list(item.value[:] if isinstance(item.value, Texts) else map(_string, item.value))


def _attributes(item: Any) -> dict[str, Any]:
    return dict(_pairs(item.attributes))


def _members(item: Any) -> list[tuple[str, Any]]:
    names = _strings(_attributes(item).get("names")) or [""] * len(item.value)
    parts = enumerate(zip(names, item.value, strict=True), start=1)
    return [(name or str(number), _resolved(part)) for number, (name, part) in parts]


def _tables(name: str, item: Any, timezone: str | None) -> Iterator[tuple[str, list[_Column]]]:
    """A data frame or a list of equally long vectors is one table; other lists hold several."""
    if columns := _columns(name.rpartition("$")[2], item, timezone):
        yield name, columns
    elif _type(item) == "VEC":
        members = _members(item)
        parts = [_columns(key, part, timezone) for key, part in members]
        columns = [column for part in parts for column in part]
        is_frame = "data.frame" in _strings(_attributes(item).get("class"))
        if len({len(column.values) for column in columns}) == 1 and (is_frame or all(parts)):
            yield name, columns
        else:
            for key, part in members:
                yield from _tables(key if name == "x" else f"{name}${key}", part, timezone)


def _columns(name: str, item: Any, timezone: str | None) -> list[_Column]:
    """The one column of a vector or the several of a matrix; none for anything else."""
    attributes = _attributes(item)
    classes = set(_strings(attributes.get("class")))
    if "POSIXlt" in classes:
        parts = dict(_members(item))
        seconds = sum(_numbers(parts[p]) * s for p, s in (("hour", 3600), ("min", 60), ("sec", 1)))
        year, month, day = (_numbers(parts[p]) for p in ("year", "mon", "mday"))
        dates = pd.DataFrame({"year": 1900 + year, "month": 1 + month, "day": day})
        clock, days = pd.to_timedelta(seconds, unit="s"), pd.to_datetime(dates, errors="coerce")
        # strptime gives a bare time today's date, which says nothing of the records.
        return [_Column(name, clock if days.nunique() < 2 else (days + clock).array)]
    if _type(item) not in ("STR", "LGL", "INT", "REAL"):
        return []
    values, problem = _values(item, classes, timezone)
    declared = Declared()
    if "circularp" in attributes:
        circular = dict(_members(attributes["circularp"]))
        units, rotation = (_strings(circular[key])[0] for key in ("units", "rotation"))
        declared = Declared(units, float(circular["zero"].value[0]), rotation)
    shape = attributes["dim"].value if "dim" in attributes else []
    if len(shape) < 2:
        is_utc = _strings(attributes.get("tzone"))[:1] in (["UTC"], ["GMT"])
        return [_Column(name, values, declared, problem, is_utc)]
    rows = int(shape[0])
    names = _strings(attributes["dimnames"].value[1]) if "dimnames" in attributes else []
    if len(shape) > 2 or not rows:
        return []
    return [
        _Column(names[i] if names else str(i + 1), values[start : start + rows], declared, problem)
        for i, start in enumerate(range(0, len(values), rows))
    ]


def _numbers(item: Any) -> NDArray[np.float64]:
    numbers = np.ma.filled(np.ma.asarray(item.value).astype(np.float64), np.nan)
    # R's NA is a signalling NaN, on which arithmetic would warn.
    return np.where(np.isnan(numbers), np.nan, numbers)


def _zone(name: str) -> str | datetime.timezone:
    """R follows POSIX, in which "UTC+03:00" is three hours behind UTC. To pandas it is ahead."""
    if not (match := _POSIX_ZONE.fullmatch(name)):
        return name
    behind = datetime.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return datetime.timezone(behind if match[1] == "-" else -behind)


def _values(item: Any, classes: set[str], timezone: str | None) -> tuple[Any, str | None]:
    if _type(item) == "STR":
        is_long = isinstance(item.value, Texts)
        return item.value if is_long else np.array(_strings(item), dtype=object), None
    attributes, numbers = _attributes(item), _numbers(item)
    if _type(item) == "LGL" or "factor" in classes:
        levels = (
            [None, *_strings(attributes["levels"])] if "factor" in classes else ["FALSE", "TRUE"]
        )
        codes = np.nan_to_num(numbers, nan=-1).astype(np.intp)
        return np.array([*levels, None], dtype=object)[codes], None
    if "POSIXct" in classes:
        instants = pd.to_datetime(numbers, unit="s", utc=True, errors="coerce")
        if timezone is not None:
            return instants, None  # they are put on that clock later, like any others
        zone = next(iter(_strings(attributes.get("tzone"))), None)
        try:
            return instants.tz_convert(_zone(zone or "?")), None
        except (KeyError, ValueError):
            cause = f"the unknown time zone {zone!r}" if zone else "no time zone, so no clock"
            return instants, f"has {cause}; pass timezone= with a name such as 'Europe/Madrid'"
    if "Date" in classes:
        dates = pd.to_datetime(numbers, unit="D", errors="coerce")
        codes, distinct = pd.factorize(dates, use_na_sentinel=False)
        return distinct.strftime("%Y-%m-%d").to_numpy(dtype=object)[codes], None
    if "difftime" in classes:
        seconds = numbers * _SECONDS_IN[_strings(attributes["units"])[0]]
        return pd.to_timedelta(seconds, unit="s"), None
    if classes in ({"ITime"}, {"times"}):
        return pd.to_timedelta(numbers, unit="s" if "ITime" in classes else "D"), None
    if unknown := sorted(classes - _PLAIN):
        return numbers, f"has R's class {unknown[0]!r}, which is not read; save plain numbers"
    return numbers, None
