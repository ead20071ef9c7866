"""Read a table from text: regular blocks of a large file quickly, all else line by line."""

import os
import re
from bisect import bisect_right
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, chain, compress
from typing import Any, TypeAlias

import numpy as np

from ...angles import Kind, read_cells, shown
from .._table import Request, Rows, Table
from ._blocks import Plan, has_label_ending, joined, read_block, regular_lines
from ._dialect import WHITESPACE, lines_from, records
from ._head import Record, is_value
from ._preview import preview
from ._rows import (
    SUBTOTAL_ENDINGS,
    TAIL_ROWS,
    fitted,
    footer_line,
    is_filler,
    may_be_subtotal,
    warn_of_subtotals,
)

BLOCK_BYTES = 4 << 20
# A block that is not regular is halved down to this size, so one odd line costs little.
CAREFUL_BYTES = 64 << 10
_MOST_THREADS = 4
_SCRATCH_BYTES = 31 << 20
_PLAINLY_DECIMAL = re.compile(r"^0\.|\.(?!\d{3}$)")

# Where a block starts and stops, and its columns if it is regular.
_Block: TypeAlias = tuple[int, int, list[Any] | None]


def text_table(data: bytes, request: Request) -> Table:
    text = _Text(data, request)
    layout = text.layout
    cells = [cell for sample in layout.samples for cell in sample[:50]]
    commas = text.separator == ";" or Kind.DECIMAL_COMMA in read_cells(cells)[1]
    samples = layout.samples[: len(layout.names)]
    return Table(layout.names, samples, text.read, layout.unit_row, decimal_comma=commas)


def _are_numbers(cells: list[str]) -> bool:
    return bool(np.isin(read_cells(cells)[1], [Kind.NUMBER, Kind.FOUR_DIGITS]).all())


class _Text:
    def __init__(self, data: bytes, request: Request) -> None:
        self.data, self.request = data, request
        self.layout, self.separator, self.comments, self.start = preview(data, request)

    def read(self, measures: Sequence[int], labels: Sequence[int]) -> Rows:
        columns = [*measures, *labels]
        plan = self._plan(columns, labels)
        pieces: list[list[Any]] = []
        numbers: list[Any] = []  # of the lines of each piece
        subtotals: list[Record] = []
        position, line = self.start, self.layout.first_line
        for start, stop, piece in self._blocks(plan):
            if stop <= position:
                continue
            # A quoted cell of several lines may have reached into this block.
            if piece and start == position:
                numbers.append(range(line, line + len(piece[0])))
                position, line = stop, line + len(piece[0])
            else:
                rows, end = self._carefully(position, stop, line)
                odd = set(filter(may_be_subtotal, {row.cells[0] for row in rows}))
                subtotals += [row for row in rows if row.cells[0] in odd]
                piece = [np.array([row.cells[i] for row in rows], dtype=object) for i in columns]
                numbers.append(np.array([row.line for row in rows]))
                position, line = end, line + self.data.count(b"\n", position, end)
            pieces.append(piece)
        warn_of_subtotals(subtotals, self.layout, "line")
        starts = [0, *accumulate(map(len, numbers))]

        def place(row: int) -> str:
            piece = bisect_right(starts, row) - 1
            return f"line {numbers[piece][row - starts[piece]]}"

        each = zip(columns, zip(*pieces, strict=True), strict=True)
        return Rows([joined(list(own), plan.decimal, i in plan.whole) for i, own in each], place)

    def _plan(self, columns: list[int], labels: Sequence[int]) -> Plan:
        marks = {column: self._decimal_mark(column) for column in columns if column not in labels}
        decimal = marks.get(columns[0]) or "."
        numbers = frozenset(column for column, mark in marks.items() if mark == decimal)
        samples = self.layout.samples
        # A count of 1.000 may be a thousand, unless the column has other decimal points.
        whole = frozenset(
            column
            for column in numbers - {columns[0]}
            if self.request.decimal == "," or not any(map(_PLAINLY_DECIMAL.search, samples[column]))
        )
        repetitive = {i for i in columns if 4 * len(set(samples[i])) < len(samples[i])}
        cells = list({cell for column in numbers for cell in samples[column]})
        blanks = frozenset(compress(cells, read_cells(cells)[1] == Kind.MISSING))
        cut = marks.keys() - numbers - repetitive if self.separator != WHITESPACE else ()
        categories = frozenset(i for i in repetitive - numbers if not _are_numbers(samples[i]))
        return Plan(columns, numbers, categories, decimal, blanks, frozenset(cut), whole)

    def _decimal_mark(self, column: int) -> str | None:
        """The mark with which pandas may read a column as numbers; None if it has to be text."""
        kinds = set(read_cells(self.layout.samples[column], self.request.missing)[1].tolist())
        if kinds <= {Kind.MISSING, Kind.FOUR_DIGITS}:
            return None
        kinds -= {Kind.MISSING, Kind.FOUR_DIGITS, Kind.NUMBER}
        if not kinds:
            return "."
        commas = Kind.DECIMAL_COMMA in kinds and kinds <= {Kind.DECIMAL_COMMA, Kind.DOUBTFUL_COMMA}
        return "," if commas and self.separator != "," and self.request.decimal != "." else None

    def _blocks(self, plan: Plan) -> list[_Block]:
        """Cut the rows into blocks, and read the regular ones. The last has room for a footer."""
        data, tail = self.data, len(self.data)
        for _ in range(TAIL_ROWS):
            tail = max(data.rfind(b"\n", 0, tail), 0)
        edges = [self.start]
        while tail - edges[-1] > CAREFUL_BYTES:
            edges.append(data.find(b"\n", min(edges[-1] + BLOCK_BYTES, tail)) + 1)

        def attempt(start: int, stop: int) -> list[_Block]:
            piece = self._quickly(data[start:stop], plan)
            middle = data.find(b"\n", (start + stop) // 2) + 1
            if piece or stop - start <= CAREFUL_BYTES or middle == stop:
                return [(start, stop, piece)]
            return attempt(start, middle) + attempt(middle, stop)

        if len(edges) > 2:
            # Once it has freed so large a piece, glibc reuses the parser's memory from block to
            # block, instead of asking the system for fresh pages. That saves a fifth of the time.
            np.empty(_SCRATCH_BYTES, dtype=np.uint8)
        # pandas' parser and NumPy release the GIL.
        with ThreadPoolExecutor(min(_MOST_THREADS, os.cpu_count() or 1)) as pool:
            found = list(chain.from_iterable(pool.map(attempt, edges, edges[1:])))
        return [*found, (edges[-1], len(data), None)]

    def _quickly(self, block: bytes, plan: Plan) -> list[Any] | None:
        layout, separator = self.layout, self.separator
        width = len(layout.names)
        if layout.usual_width > width:
            # Only a separator at the end of each line may add a cell.
            ending = separator.encode() * (layout.usual_width - width)
            ended = block.count(ending + b"\n") + block.count(ending + b"\r\n")
            if separator == WHITESPACE or ended != block.count(b"\n"):
                return None
        lines = regular_lines(block, separator, max(width, layout.usual_width), self.comments)
        if lines and width > 1 and has_label_ending(block, lines, separator, SUBTOTAL_ENDINGS):
            return None
        piece = read_block(block, lines, separator, plan) if lines and lines.rows else None
        if piece and piece[0].dtype.kind in "OS":
            names = [max(row, key=len).encode() for row in layout.heading]
            if any(name in block for name in names):
                return None
        return piece

    def _carefully(self, start: int, stop: int, line: int) -> tuple[list[Record], int]:
        """Return the observations up to `stop` or the end of the row there, and that position."""
        lines, stream = lines_from(self.data, start)
        found = []
        for record in records(lines, line, self.separator, self.comments, strict=True):
            found.append(record)
            if stream.tell() >= stop:
                break
        if stream.tell() == len(self.data):
            footer = footer_line(found[-TAIL_ROWS:], self.layout, self.request, "line")
            found = [record for record in found if footer is None or record.line < footer]
        rows, width = [], len(self.layout.names)
        first_names = {row[0] for row in self.layout.heading}
        for record in found:
            cells = record.cells
            if record.comment:
                self._check_comment(record)
            elif len(cells) == width and (first := cells[0].strip()) and first not in first_names:
                rows.append(record)
            elif not is_filler(cells, self.layout):
                cells = fitted(record, self.layout, loose=self.separator == WHITESPACE)
                rows.append(Record(record.line, cells))
        return rows, stream.tell()

    def _check_comment(self, record: Record) -> None:
        cells = record.cells
        if len(cells) != len(self.layout.names) or len(cells) == 1 or not cells[0][:1].isdigit():
            return
        if self.separator != WHITESPACE and any(map(is_value, read_cells(cells[1:])[1])):
            raise ValueError(
                f"line {record.line} starts with {shown('#' + cells[0])} and may be a row or a "
                "comment; quote that cell to keep it, or write '# ' to skip it"
            )
