"""Find the header and the first row of data among the first rows of a file or a sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from .._spelling import Kind, folded, read_cells
from ._names import is_unit, names_an_angle
from ._table import Request, matches

HEAD_ROWS = 500

# A mistyped angle, which must not pass for a name: 35O, 12..5, N95E, l2.5.
_MISTYPED = re.compile(r"[-+~<>≈]?\.?\d(?!.*[^\W\d_]{3}).*|[NS] ?\d+.{0,3}[EW]|[lIO]\d+[.,:]\d+")
_RULE = re.compile(r"[-=+_|: ]*[-=]{3}[-=+_|: ]*")


class Record(NamedTuple):
    line: int
    cells: list[str]
    comment: bool = False  # if so, the cells are what follows the #


@dataclass(frozen=True)
class Layout:
    names: list[str]
    # The header and the rows of units. They return in files that were joined end to end.
    heading: list[list[str]]
    unit_row: list[str]
    first_line: int
    # The columns that hold numbers, angles or dates rather than words.
    measured: frozenset[int]
    # The columns in which words occur at all.
    worded: frozenset[int]
    # The usual number of cells in a row, with any empty ones at its end.
    usual_width: int
    samples: list[list[str]]


def trimmed(cells: Sequence[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def is_empty(cells: list[str]) -> bool:
    # pandas writes a missing value in a single column as "", which is no empty line.
    return not any(cell.strip() for cell in cells) and cells != [""]


def kinds_of(rows: Sequence[Sequence[str]], request: Request) -> dict[str, int]:
    texts = list(set(chain.from_iterable(rows)))
    return dict(zip(texts, read_cells(texts, request.missing)[1].tolist(), strict=True))


def is_value(kind: int) -> bool:
    return kind not in (Kind.MISSING, Kind.TEXT)


class _Head:
    """The first rows, and which columns hold values."""

    def __init__(self, records: Sequence[Record], request: Request) -> None:
        self.records = [
            record._replace(cells=[cell.strip() for cell in record.cells])
            for record in records
            if not is_empty(record.cells)
        ]
        self.kinds = kinds_of([record.cells for record in self.records], request)
        rows = [r.cells for r in self.records if not r.comment and self.has_value(r.cells)]
        # The later rows are past any preamble.
        rows = rows[len(rows) // 3 :]
        self.width = Counter(map(len, rows[::-1])).most_common(1)[0][0] if rows else 0
        cells = [(column, cell) for row in rows for column, cell in enumerate(row)]
        values = Counter(column for column, cell in cells if is_value(self.kinds[cell]))
        words = Counter(column for column, cell in cells if self.is_word(cell))
        self.measured = frozenset(column for column in values if values[column] >= words[column])
        self.least_filled = min((len(trimmed(cells)) for cells in rows), default=0)

    def has_value(self, cells: Sequence[str]) -> bool:
        return any(is_value(self.kinds[cell]) for cell in cells)

    def is_word(self, cell: str) -> bool:
        return self.kinds[cell] == Kind.TEXT and not _MISTYPED.fullmatch(cell)

    def in_measured(self, record: Record) -> list[str]:
        return [cell for column, cell in enumerate(record.cells) if column in self.measured]

    def is_data(self, record: Record) -> bool:
        cells = self.in_measured(record)
        return (
            not record.comment
            and len(trimmed(record.cells)) >= self.least_filled
            and self.has_value(cells)
            and not any(map(self.is_word, cells))
            and not _is_pandas_header(record.cells)
        )

    def could_be_names(self, record: Record) -> bool:
        cells = self.in_measured(record)
        # N, E, S and W are names as often as they are compass points.
        values = [cell for cell in cells if is_value(self.kinds[cell]) and not cell.isalpha()]
        words = [cell for cell in cells if self.is_word(cell)]
        if _is_pandas_header(record.cells):
            return True
        if not values:
            return any(map(self.is_word, record.cells)) and (bool(words) or not any(cells))
        return any(map(names_an_angle, words))


def _is_pandas_header(cells: list[str]) -> bool:
    """pandas numbers columns that have no names, and leaves the corner empty."""
    return len(cells) > 1 and cells == ["", *map(str, range(len(cells) - 1))]


def find_layout(records: Sequence[Record], request: Request) -> Layout:
    head = _Head(records, request)
    records = head.records
    if all(record.comment for record in records):
        raise ValueError("the file has no rows; pass one with angles")
    header = (
        _header_given(records, request) if request.header is not None else _header(head, request)
    )

    heading = [] if header is None else [records[header]]
    start = 0 if header is None else header + 1
    while heading and start < len(records) and _belongs_to_heading(head, records[start]):
        heading.append(records[start])
        start += 1
    body = [record for record in records[start:] if not record.comment]
    if not heading and request.header is None and head.width > 1:
        # Over a table without names, a title shows by filling one cell.
        while len(body) > 1 and len(trimmed(body[0].cells)) == 1 and head.is_word(body[0].cells[0]):
            del body[0]
    if not body:
        raise ValueError("the file has a header but no rows; pass one with angles")

    filled = Counter(len(trimmed(record.cells)) for record in body)
    names = trimmed(heading[0].cells) if heading else []
    width = head.width or len(body[-1].cells)
    if not heading:
        names = [str(number) for number in range(1, min(max(filled), width) + 1)]
    elif len(heading[0].cells) >= width:
        # A column may lack a name and still have its place in the header.
        names = heading[0].cells[: max(len(names), min(max(filled), width))]
    rows = [record.cells for record in body]
    samples = [[row[i] for row in rows if i < len(row)] for i in range(max(len(names), width))]
    return Layout(
        names=[" ".join(name.split()) for name in names],
        heading=[trimmed(record.cells) for record in heading],
        unit_row=heading[1].cells if len(heading) > 1 else [],
        first_line=body[0].line,
        measured=head.measured,
        worded=frozenset(i for i, cells in enumerate(samples) if any(map(head.is_word, cells))),
        usual_width=width,
        samples=samples,
    )


def _header_given(records: Sequence[Record], request: Request) -> int | None:
    lines = [record.line for record in records]
    if request.header and request.header not in lines:
        raise ValueError(
            f"header={request.header} is no line with text among the first {HEAD_ROWS}; "
            "count from 1, or pass header=0 if there are no names"
        )
    return lines.index(request.header) if request.header else None


def _header(head: _Head, request: Request) -> int | None:
    records = head.records
    wanted = [name for name in request.names if not name.isdecimal() or int(name) > head.width]
    named = [
        place
        for place, record in enumerate(records if wanted else [])
        if len(trimmed(record.cells)) >= head.least_filled - 1
        and (not record.comment or len(record.cells) == head.width)
        and all(matches(record.cells, name) for name in wanted)
    ]
    # A title or a note may use the name too, but data follow only the header.
    for place in named:
        below = (r for r in records[place + 1 :] if not _belongs_to_heading(head, r))
        following = next((record for record in below if not record.comment), None)
        if not records[place].comment and following and not head.could_be_names(following):
            return _first_of(named, place, head)
    first = next((place for place, record in enumerate(records) if head.is_data(record)), None)
    if named and (first is None or named[0] < first):
        return max(place for place in named if first is None or place < first)
    if first is None:
        plain = next(place for place, record in enumerate(records) if not record.comment)
        return plain if any(map(head.is_word, records[plain].cells)) else None
    above = [place for place in range(first) if head.could_be_names(records[place])]
    plain_rows = [place for place in above if not records[place].comment]
    return _likeliest(head, plain_rows or _commented_names(head, above), first)


def _first_of(named: list[int], place: int, head: _Head) -> int:
    """If a bad first row hid the header, its repetition further down must not replace it."""
    same = head.records[place].cells
    return next(i for i in named if head.records[i].cells == same and not head.records[i].comment)


def _commented_names(head: _Head, above: list[int]) -> list[int]:
    """NumPy and many weather services write the header as a comment."""
    return [
        place
        for place in above
        if head.least_filled <= len(trimmed(head.records[place].cells)) <= head.width
    ]


def _likeliest(head: _Head, places: list[int], first: int) -> int | None:
    """Choose the header among rows of words: titles lie above it, units and bad rows below."""
    records = head.records
    wide = [i for i in places if len(trimmed(records[i].cells)) > 1 or head.least_filled <= 2]
    if not wide:
        return None
    run = wide[-1:]
    while run[0] - 1 in wide and records[run[0] - 1].line == records[run[0]].line - 1:
        run.insert(0, run[0] - 1)
    run = [place for place in run if not _is_unit_row(records[place].cells)] or run[:1]

    def merit(place: int) -> tuple[int, bool, int]:
        cells = records[place].cells
        filled = min(sum(map(bool, cells)) + (not cells[0]), head.width)
        if any(map(names_an_angle, head.in_measured(records[place]))):
            return filled, True, place
        prose = any(len(cell.split()) > 2 or ":" in cell or _is_titled(cell) for cell in cells)
        return filled, False, place - len(records) * 2 if prose else -place

    best = max(run, key=merit)
    cells = records[best].cells
    if len(trimmed(cells)) == 1 < head.least_filled and len(cells[0].split()) > 1:
        return None
    # A name does not return as a label further down, but the label of a bad first row does.
    labels = [column for column, cell in enumerate(cells) if cell and column not in head.measured]
    repeated = any(
        record.cells[column : column + 1] == [cells[column]] and head.is_data(record)
        for record in records[first:]
        for column in labels
    )
    return None if repeated else best


def _is_titled(cell: str) -> bool:
    return " " in cell and any(map(str.isdigit, cell))


def _is_unit_row(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(map(is_unit, filled)) >= len(filled)


def _belongs_to_heading(head: _Head, record: Record) -> bool:
    filled = [cell for cell in record.cells if cell]
    if all(_RULE.fullmatch(cell) for cell in filled) and head.width > 1:
        return True
    if head.has_value([cell for cell in filled if not cell.isalpha()]):
        return False
    words = [folded(cell) for cell in head.in_measured(record) if head.is_word(cell)]
    return _is_unit_row(words) and bool(words)
