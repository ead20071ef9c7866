"""Read a table from an Excel workbook."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

import numpy as np

from ._head import HEAD_ROWS, Record
from ._layout import find_layout
from ._rows import TAIL_ROWS, footer_line, is_filler, warn_of_subtotals
from ._table import Request, Rows, Table, listed, pick, pick_table

_MOST_ROWS = 1 << 20  # Excel's own limit


def xlsx_table(data: bytes, request: Request, sheet: str | int | None) -> Table:
    import openpyxl

    with _parsing():
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
    sheets = book.worksheets
    if sheet is not None:
        return _table(sheets[pick([s.title for s in sheets], sheet, "sheet", "sheet")], request)
    tables, errors = {}, []
    for candidate in [s for s in sheets if s.sheet_state == "visible"]:
        try:
            tables[candidate.title] = _table(candidate, request)
        except _Damaged:
            raise
        except ValueError as error:
            errors.append(error)
    if not tables:
        titles = listed([s.title for s in sheets])
        raise errors[0] if errors else ValueError(f"{titles} are hidden; choose one with sheet=")
    return pick_table(tables, request, "sheet")


class _Damaged(ValueError):
    pass


@contextmanager
def _parsing() -> Iterator[None]:
    with warnings.catch_warnings():
        # They are about styles and extensions, which hold no data.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:  # openpyxl lets through whatever its parsers raise
            cause = " ".join(str(error).split())[:100]
            raise _Damaged(f"the workbook is damaged ({cause}); save it again") from None


def _table(sheet: Any, request: Request) -> Table:
    # Some programs declare a size that leaves rows out.
    sheet.reset_dimensions()
    head = _records(sheet, HEAD_ROWS)
    width = max((len(record.cells) for record in head), default=0)
    layout = find_layout([_padded(record, width) for record in head], request)

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        body = [r for r in _records(sheet, _MOST_ROWS + 1) if r.line >= layout.first_line]
        footer = footer_line(body[-TAIL_ROWS:], layout, request, "row") or _MOST_ROWS + 1
        rows = [
            _padded(record, width)
            for record in body
            if record.line < footer and not record.comment and not is_filler(record.cells, layout)
        ]
        warn_of_subtotals(rows, layout, "row")
        columns = [np.array([r.cells[i] for r in rows], dtype=object) for i in (*measures, *labels)]
        return Rows(columns, lambda row: f"row {rows[row].line} of sheet {sheet.title!r}")

    return Table(layout.names, layout.samples[: len(layout.names)], read, layout.unit_row)


def _records(sheet: Any, most: int) -> list[Record]:
    """The rows that are not empty, among the first `most`."""
    found = []
    with _parsing():
        for number, row in enumerate(islice(sheet.iter_rows(), most), start=1):
            if number > _MOST_ROWS:
                raise ValueError(f"a sheet has more than {_MOST_ROWS:,} rows")
            cells = [_text(cell) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                found.append(Record(number, cells, comment=cells[0].startswith("# ")))
    return found


def _padded(record: Record, width: int) -> Record:
    return record._replace(cells=record.cells + [""] * (width - len(record.cells)))


def _text(cell: Any) -> str:
    """A cell as a text file would hold it, so that one set of rules reads both."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 3600!r} h"
    if isinstance(value, datetime.datetime):
        shows_time = re.search("[hH]", cell.number_format)
        return str(value if shows_time or value.time() != datetime.time() else value.date())
    if isinstance(value, int | float) and not isinstance(value, bool):
        if "°" in cell.number_format and not re.search('° ?"?[CF]', cell.number_format):
            return f"{value}°"
        if cell.number_format == "0000" and isinstance(value, int):
            return f"{value:04}"
    return str(value).strip()
