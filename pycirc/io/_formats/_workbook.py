"""Read a table from a workbook, with calamine: .xlsx, .xlsb, .xls or .ods."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._table import Request, Rows, Table, listed, pick, pick_table
from ._head import HEAD_ROWS, Record
from ._layout import Layout, find_layout
from ._markup import check_extent, merged_in_ods, respell_xlsx
from ._rows import TAIL_ROWS, footer_line, is_filler, may_be_subtotal, warn_of_subtotals
from ._source import blamed_on


def workbook_table(data: bytes, kind: str, request: Request, sheet: str | int | None) -> Table:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with blamed_on("workbook"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    titles = [each.name for each in sheets]
    if sheet is None:
        chosen = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    else:
        chosen = [titles[pick(titles, sheet, "sheet", "sheet")]]
    tables, errors = {}, []
    for title in chosen:
        if kind == "xlsx":
            check_extent(data, title)
        with blamed_on("workbook"):
            grid = _grid(book.get_sheet_by_name(title, load_merged_cells=kind != "ods"), data, kind)
        try:
            tables[title] = _table(grid, title, request)
        except ValueError as error:
            errors.append(error)
    if not chosen:
        raise ValueError(f"{listed(titles)} are hidden; choose one with sheet=")
    if not tables:
        raise errors[0]
    return pick_table(tables, request, "sheet")


def sheets_of(data: bytes) -> list[str]:
    from python_calamine import CalamineWorkbook

    with blamed_on("workbook"):
        return list(CalamineWorkbook.from_filelike(io.BytesIO(data)).sheet_names)


def _grid(sheet: Any, data: bytes, kind: str) -> NDArray[np.object_]:
    """The cells from A1 on, with "" in the empty ones."""
    grid = np.array(sheet.to_python(skip_empty_area=False) or [[""]], dtype=object)
    if kind == "xlsx":
        respell_xlsx(grid, data, sheet.name)
    merged = merged_in_ods(data, sheet.name) if kind == "ods" else sheet.merged_cell_ranges
    if merged:
        # Where all of a row is merged with the one above, the two are one tall record.
        has_own = (grid != "").any(axis=1)
        for (top, left), (bottom, _) in merged:
            if top < len(grid) and left < grid.shape[1]:
                grid[top : bottom + 1, left][has_own[top : bottom + 1]] = grid[top, left]
    return grid


def _table(grid: NDArray[np.object_], title: str, request: Request) -> Table:
    filled = grid != ""
    used = np.flatnonzero(filled.any(axis=1))
    head = used[:HEAD_ROWS]
    grid = grid[:, : np.flatnonzero(filled[head].any(axis=0)).max(initial=0) + 1]
    layout = find_layout(_records(grid, head), request)

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        rows = _observations(grid, used[used + 1 >= layout.first_line], layout, request)
        columns = [_texts(grid[rows, column]) for column in (*measures, *labels)]
        return Rows(columns, lambda row: f"row {rows[row] + 1} of sheet {title!r}")

    return Table(layout.names, layout.samples[: len(layout.names)], read, layout.unit_row)


def _observations(
    grid: NDArray[np.object_], rows: NDArray[np.intp], layout: Layout, request: Request
) -> NDArray[np.intp]:
    if footer := footer_line(_records(grid, rows[-TAIL_ROWS:]), layout, request, "row"):
        rows = rows[rows + 1 < footer]
    # Only a row that starts with certain text, or with nothing, needs a closer look.
    start = next((column for column, cells in enumerate(layout.samples) if any(cells)), 0)
    names = {"", *(row[start] for row in layout.heading if len(row) > start)}
    firsts = grid[rows, start].tolist()
    odd = {
        cell
        for cell in set(firsts)
        if isinstance(cell, str)
        and (cell.strip() in names or cell.startswith("# ") or may_be_subtotal(cell))
    }
    doubtful = _records(grid, rows[[cell in odd for cell in firsts]])
    skipped = {each.line for each in doubtful if each.comment or is_filler(each.cells, layout)}
    kept = [Record(line, cells[start:]) for line, cells, _ in doubtful if line not in skipped]
    warn_of_subtotals(kept, layout, "row")
    return rows[~np.isin(rows + 1, list(skipped))]


def _records(grid: NDArray[np.object_], rows: NDArray[np.intp]) -> list[Record]:
    lines = zip(rows.tolist(), *map(_texts, grid[rows].T), strict=True)
    return [Record(row + 1, cells, comment=cells[0].startswith("# ")) for row, *cells in lines]


def _texts(column: NDArray[np.object_]) -> NDArray[np.object_]:
    """The cells as a text file would hold them, so that one set of rules reads both."""
    cells = column.tolist()
    kinds = set(map(type, cells))
    spellings = dict.fromkeys(kinds, str) | {
        str: str.strip,
        float: lambda number: repr(number).removesuffix(".0"),
        datetime.timedelta: lambda length: f"{length.total_seconds() / 3600!r} h",
    }
    if kinds & {datetime.datetime, datetime.time}:
        # calamine gives midnight as a bare date.
        spellings[datetime.date] = "{} 00:00:00".format
    return np.array([spellings[type(cell)](cell) for cell in cells], dtype=object)
