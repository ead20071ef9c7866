"""`read_angles` and `read_groups`: from a file to `Angles`."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._math import Floats, whole_number
from .._warnings import MissingValuesWarning, warn
from ..angles import Angles, Units, checked_units, folded, shown
from ._choice import angle_column
from ._encoding import as_utf8
from ._labels import labelled, rows_where, wanted_values
from ._measures import Cells, amounts_in, angles_in, check_range
from ._rdata import r_table
from ._source import Source, load
from ._table import Declared, Request, Table, listed, pick
from ._text import text_table
from ._xlsx import xlsx_table


def read_angles(
    path: Source,
    column: str | int | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: str | int | None = None,
    where: Mapping[Any, Any] | None = None,
    *,
    weights: str | int | None = None,
    axial: bool = False,
    zero: str | float | None = None,
    rotation: str | None = None,
    sheet: str | int | None = None,
    header: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    timezone: str | None = None,
) -> Angles:
    """Read one column of angles or times from a file.

    The format, encoding and layout are found from the content. Where they are ambiguous, the
    error names the option that settles them.

    Parameters
    ----------
    path : str, path or file
        Delimited text, ``.xlsx``, ``.rds`` or ``.rda``, packed or not. ``"-"`` is standard input.
    column : str or int, optional
        A name, or a number counting from 1. Needed if several columns could hold angles.
    units : {"radians", "degrees", "hours"} or float, optional
        Needed for bare numbers that are not radians, unless the file names their units.
    missing : sequence, optional
        Codes that stand for a missing value, such as 999.
    counts, weights : str or int, optional
        The column that says how often each angle occurred, or gives its relative weight.
    where : dict, optional
        Keep the rows in which each of these columns has this value, or one of a list of values.
    axial, zero, rotation : optional
        As for `Angles`. R's ``circular`` objects bring their own zero and rotation.
    sheet : str or int, optional
        The sheet of a workbook, the object in an R file, or the file in a zip archive.
    header : int, optional
        The line that holds the names, counting from 1; 0 if there is none.
    separator : str, optional
        One character. ``" "`` stands for any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of text that has no byte-order mark.
    timezone : str, optional
        The clock for R's ``POSIXct`` times that name none, such as ``"Europe/Madrid"``.

    Returns
    -------
    Angles

    Raises
    ------
    ValueError
        If the file is ambiguous, damaged or too large, or a value is no angle.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO("species,time\\nfox,9:30 pm\\nhare,05:00\\nfox,04:15\\n")
    >>> read_angles(file, where={"species": "fox"}).values
    array([21.5 ,  4.25])
    """
    return _sample(by=None, **locals()).angles()


def read_groups(
    path: Source,
    by: str | int,
    column: str | int | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: str | int | None = None,
    where: Mapping[Any, Any] | None = None,
    *,
    weights: str | int | None = None,
    axial: bool = False,
    zero: str | float | None = None,
    rotation: str | None = None,
    sheet: str | int | None = None,
    header: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    timezone: str | None = None,
) -> dict[str, Angles]:
    """Read one sample of angles for each value of a column.

    Parameters
    ----------
    path : str, path or file
        The file, which is read once.
    by : str or int
        The column that names the groups. The other options are those of `read_angles`.

    Returns
    -------
    dict of str to Angles
        The groups in the order of their first rows, all in the same units. Rows with no group
        and groups with no angle are left out, with a warning that counts or names them.

    Examples
    --------
    >>> from io import StringIO
    >>> read_groups(StringIO("site,wind\\nA,NNE\\nB,S\\nA,E\\n"), by="site")
    {'A': Angles(n=2, degrees), 'B': Angles(n=1, degrees)}
    """
    return _sample(**locals()).groups(by)


@dataclass(frozen=True)
class _Sample:
    cells: Cells
    numbers: Floats
    units: Units | None
    amounts: dict[str, Any]
    scale: dict[str, Any]
    labels: NDArray[np.object_]

    def angles(self, rows: NDArray[np.intp] | slice = slice(None)) -> Angles:
        amounts = {name: column[rows] for name, column in self.amounts.items()}
        try:
            return Angles(self.numbers[rows], self.units, **amounts, **self.scale)
        except ValueError:
            check_range(self.cells, self.numbers, self.units)
            raise

    def groups(self, by: str | int) -> dict[str, Angles]:
        labels, names = labelled(self.labels)
        members = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
        rows = dict(zip(names, members, strict=True))
        unnamed = rows.pop("", np.arange(0))
        usable = ~np.isnan(self.numbers)
        for column in self.amounts.values():
            usable &= column > 0
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MissingValuesWarning)
            groups = {name: self.angles(own) for name, own in rows.items() if usable[own].any()}
        if not groups:
            raise ValueError(f"no row has both an angle and a group in {shown(by)}; check by=")
        losses = []
        if dropped := sum(group.dropped for group in groups.values()):
            losses.append(f"{dropped} missing value{'s' * (dropped > 1)}")
        if len(unnamed):
            losses.append(
                f"{len(unnamed)} row{'s' * (len(unnamed) > 1)} with nothing in {shown(by)} "
                f"(first at {self.cells.place(unnamed[0])})"
            )
        if empty := [name for name in rows if name not in groups]:
            losses.append(f"{listed(empty)}, with no angles")
        if losses:
            warn(f"dropped {' and '.join(losses)}", MissingValuesWarning)
        return groups


def _sample(
    path: Source,
    column: str | int | None,
    units: Units | None,
    missing: Any,
    where: Mapping[Any, Any] | None,
    by: str | int | None,
    **options: Any,
) -> _Sample:
    units = None if units is None else checked_units(units)
    missing = list(missing) if np.iterable(missing) and not isinstance(missing, str) else [missing]
    if where is not None and not isinstance(where, Mapping):
        raise ValueError(f"where must map columns to values, as {{'site': 'A'}}, not {where!r}")
    filters = [(name, wanted_values(values)) for name, values in (where or {}).items()]
    amounts = {name: options[name] for name in ("counts", "weights") if options[name] is not None}
    asked = [column, by, *amounts.values(), *(name for name, _ in filters)]
    request = _request([name for name in asked if isinstance(name, str)], missing, options)
    expected = [*request.names, *(value for _, values in filters for value in values)]
    table = _open(path, request, options["sheet"], options["encoding"], expected)

    measures = [pick(table.names, name, "column", option) for option, name in amounts.items()]
    labels = [pick(table.names, name, "column", "where") for name, _ in filters]
    labels += [] if by is None else [pick(table.names, by, "column", "by")]
    if column is None:
        angle = angle_column(table, measures + labels, units, request)
    else:
        angle = pick(table.names, column, "column", "column")
    measures.insert(0, angle)
    columns, place = table.read(measures, labels)
    if filters:
        tests = zip(columns[len(measures) :], filters, strict=False)
        kept = np.flatnonzero(np.all([rows_where(cells, *test) for cells, test in tests], axis=0))
        if not kept.size:
            raise ValueError("no row meets all the conditions together; loosen where=")
        columns, unfiltered = [cells[kept] for cells in columns], place

        def place(row: int) -> str:
            return unfiltered(kept[row])

    cells = [Cells(table, i, values, place) for i, values in zip(measures, columns, strict=False)]
    numbers, units, compass = angles_in(cells[0], units, missing, request.decimal)
    read_amounts = {
        name: amounts_in(own, name.removesuffix("s"), numbers, request.decimal)
        for name, own in zip(amounts, cells[1:], strict=True)
    }
    scale = _scale(table.declared.get(angle, Declared()), compass, options)
    return _Sample(cells[0], numbers, units, read_amounts, scale, columns[-1])


def _request(names: list[str], missing: list[Any], options: dict[str, Any]) -> Request:
    header, separator, decimal = options["header"], options["separator"], options["decimal"]
    separator = "\t" if separator in ("\\t", "tab") else separator
    if separator not in (None, *"\t ,;|:~^/!$%&*=@\\"):
        raise ValueError(f"separator must be one mark, such as ';' or ' ', not {separator!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    header = None if header is None else whole_number(header, "header", least=0)
    # A code that is a number already passes for a value.
    words = frozenset(folded(code) for code in missing if isinstance(code, str))
    return Request(tuple(names), words, header, separator, decimal, options["timezone"])


def _open(
    path: Source, request: Request, sheet: Any, encoding: str | None, expected: list[str]
) -> Table:
    data, kind = load(path, sheet)
    if request.timezone is not None and kind != "r":
        raise ValueError(
            "times in this file keep the clock that they show; leave out timezone=, which is for "
            "R's files, and convert them first if you need another clock"
        )
    if kind == "xlsx":
        return xlsx_table(data, request, sheet)
    if kind == "r":
        return r_table(data, request, sheet)
    return text_table(as_utf8(data, "utf-8" if kind == "decoded" else encoding, expected), request)


def _scale(declared: Declared, compass: bool, options: dict[str, Any]) -> dict[str, Any]:
    """What the user says of zero and rotation overrides what the file says."""
    scale: dict[str, Any] = {"zero": declared.zero, "rotation": declared.rotation}
    if compass:
        scale = {"zero": "north", "rotation": "clock"}
    given = ("zero", "rotation", "axial")
    return scale | {name: options[name] for name in given if options[name] is not None}
