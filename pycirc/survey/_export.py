"""Find the tables of records and of deployments in a file, folder, archive or workbook."""

import io
import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from .._warnings import PycircWarning, warn
from ..io import Table, column_of, contents, listed, names_of, open_table, typed_table

_OF_THE_FILE = ("missing", "header", "separator", "decimal", "encoding", "timezone")


def tables_of(
    source: Any, deployments: Any, by: Sequence[Any], options: Mapping[str, Any]
) -> tuple[Table, Table | None]:
    """`by` and the `options` are as for `open_table`."""
    given = None if deployments is None else _table(deployments, [], {})
    if isinstance(source, pd.DataFrame) or options.get("sheet") is not None:
        return _table(source, by, options), given
    path = Path(source).expanduser() if isinstance(source, str | os.PathLike) else Path("-")
    path = path.parent if path.name == "datapackage.json" else path
    if path.is_dir():
        members = _in_folder(path)
    else:
        members, source = contents(source)
    chosen = _named(members, "records")
    if not chosen and path.is_dir():
        names = listed(names_of("records"))
        raise ValueError(f"the folder has no table of records, named as in {names}; name the file")
    if chosen:
        source, sheet = _joined([members[name]() for name in chosen])
        records = _table(
            source, [], {name: options.get(name) for name in _OF_THE_FILE} | {"sheet": sheet}
        )
    else:
        records = _table(source, by, options)
        # A table that was saved alone may have left its deployments beside it.
        if _named([path.name], "records") and path.is_file():
            chosen, members = [path.name], _in_folder(path.parent)
    if given is not None or not chosen or column_of(records, "deployment") is None:
        return records, given
    # Those of sequences_north.csv are in deployments_north.csv.
    ending = re.sub(r"^[a-z]+", "", _stem(chosen[0]))
    found = _named(members, "deployments", ending)
    beside, sheet = _joined([members[name]() for name in found]) if found else (None, None)
    return records, None if beside is None else _table(beside, [], {"sheet": sheet})


def tables_beside(source: str) -> list[str]:
    """The files that may be read with this one, or from this folder."""
    path = Path(source).expanduser()
    folder = path if path.is_dir() else path.parent
    names = tuple(name.lower() for part in ("records", "deployments") for name in names_of(part))
    is_export = path.is_dir() or _stem(path.name).startswith((*names, "datapackage"))
    return [
        str(each) for each in folder.glob("*") if is_export and _stem(each.name).startswith(names)
    ]


def _table(source: Any, by: Sequence[Any], options: Mapping[str, Any]) -> Table:
    if not isinstance(source, pd.DataFrame):
        return open_table(source, by, options)[0]
    if source.empty:
        raise ValueError("the DataFrame is empty; pass one with a row for each record")
    frame = source.reset_index(drop=not any(source.index.names))

    def column(place: int, rows: int | None) -> Any:
        series = frame.iloc[:rows, place]
        # NumPy has no type for times with a zone.
        return series.array if series.dtype.kind == "M" else series.to_numpy()

    return typed_table([str(name) for name in frame.columns], column)


def _in_folder(folder: Path) -> dict[str, Callable[[], tuple[bytes, Any]]]:
    def reader(file: Path) -> Callable[[], tuple[bytes, Any]]:
        return lambda: (file.read_bytes(), None)

    return {file.name: reader(file) for file in sorted(folder.iterdir()) if file.is_file()}


def _stem(name: str) -> str:
    return name.rpartition("/")[2].partition(".")[0].lower()


def _named(members: Any, part: str, ending: str = "") -> list[str]:
    """The members that hold this table: one, or the numbered pieces of a long one."""
    tables = [each for each in members if not re.search(r"(?i)\.(pdf|json|jpe?g|md)$", each)]
    for name in map(str.lower, names_of(part)):
        for pattern in (re.escape(name + ending), name, rf"{name}[-_ ][-_\d]+", rf"{name}[-_ ].*"):
            found = [each for each in tables if re.fullmatch(pattern, _stem(each))]
            others = [each for each in tables if _stem(each).startswith(name) and each not in found]
            if found and others and part == "records":
                warn(f"read {listed(found)}, and not {listed(others)}", PycircWarning)
            if found:
                return found
    return []


def _joined(pieces: list[tuple[bytes, Any]]) -> tuple[io.BytesIO, Any]:
    """One file from pieces that each begin with the same heading, and its sheet."""
    (first, sheet), heading = pieces[0], pieces[0][0].partition(b"\n")[0]
    if not all(content.startswith(heading + b"\n") for content, _ in pieces[1:]):
        raise ValueError("the export's tables have different columns; pass one of them")
    rest = (content.partition(b"\n")[2] for content, _ in pieces[1:])
    return io.BytesIO(b"\n".join([first, *rest]) if pieces[1:] else first), sheet
