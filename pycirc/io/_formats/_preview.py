"""What the first lines of a text file say of its separator, its comments and its names."""

import dataclasses
import re
from itertools import islice
from typing import NamedTuple

from .._names import stands_alone
from .._table import Request
from ._dialect import ONE_COLUMN, WHITESPACE, find_separator, lines_from, records, split
from ._head import HEAD_ROWS, Record
from ._layout import Layout, find_layout

_HEAD_BYTES = 2 << 20


class Preview(NamedTuple):
    layout: Layout
    separator: str
    # Whether # starts a comment.
    comments: bool
    # The byte at which the rows start.
    start: int


def preview(data: bytes, request: Request) -> Preview:
    lines, stream = lines_from(data, 0)
    head = []
    for line in islice(lines, HEAD_ROWS):
        head.append(line)
        if stream.tell() > _HEAD_BYTES:
            break
    # Excel's own way to name the separator.
    told = re.fullmatch(r'(?i)"?sep=([^\w"\r\n])"?\W*', head[0]) if head else None
    if told:
        head[0] = "\n"
    filled = [line for line in head if line.strip()]
    # Samples may be called #1, #2 and so on.
    numbered = [line for line in filled if re.match(r"#\w{0,3}\d", line)]
    comments = 2 * len(numbered) < len(filled)
    sample = head if comments else [line.lstrip("#") for line in head]
    sample = sample[(request.first_line or 1) - 1 :]
    separator = request.separator or (told[1] if told else find_separator(sample, request))
    rows = list(records(iter(head), 1, separator, comments, strict=False))
    rows = _mended(rows, head, separator)
    layout = _with_row_names(find_layout(rows, request), head, separator)
    if recut := _with_names_recut(rows, head, separator, layout):
        layout = find_layout(recut, request)
    start = sum(len(line.encode()) for line in head[: layout.first_line - 1])
    if told and layout.first_line > 1:
        start += data.index(b"\n")
    return Preview(layout, separator, comments, start)


def _mended(rows: list[Record], head: list[str], separator: str) -> list[Record]:
    """Undo what cutting does to names: "#" is one, and so is "Direction (°)"."""
    mended = []
    for record in rows:
        line = head[record.line - 1]
        if record.comment and line.startswith("#" + separator) and line[1] != WHITESPACE:
            record = Record(record.line, split(line, separator))
        elif separator == WHITESPACE and re.search(r"[^\W\d] [(\[]", line):
            joined = re.sub(r" [(\[][^)\]]*", lambda unit: unit[0].replace(" ", "\xa0"), line)
            cells = split(joined.lstrip("# ") if record.comment else joined, WHITESPACE)
            record = record._replace(cells=cells)
        mended.append(record)
    return mended


def _with_names_recut(
    rows: list[Record], head: list[str], separator: str, layout: Layout
) -> list[Record] | None:
    """A header that was typed by hand may part its names otherwise than the rows do."""
    fits = layout.heading and len(layout.names) == layout.usual_width
    if separator == ONE_COLUMN or (fits and layout.names[0][-1:] not in (",", ";")):
        return None
    for place, record in reversed(list(enumerate(rows))):
        line = head[record.line - 1].strip().lstrip("# ")
        if record.line >= layout.first_line or not line:
            continue
        names = re.split(r" *[,;|\t]\s*| {2,}", line)
        if len(names) < layout.usual_width:
            # A lone space is as often inside a name.
            words = [name.split() for name in names]
            names = [
                part
                for name, own in zip(names, words, strict=True)
                for part in (own if all(map(stands_alone, own)) else [name])
            ]
        if len(names) == layout.usual_width and all(names) and '"' not in line:
            return [*rows[:place], record._replace(cells=names), *rows[place + 1 :]]
        break
    return None


def _with_row_names(layout: Layout, head: list[str], separator: str) -> Layout:
    """R's write.table starts each row with a name, for which the header has no cell."""
    if not layout.heading or layout.usual_width != len(layout.names) + 1:
        return layout
    labels = layout.samples[0]
    quoted = head[layout.first_line - 1].startswith('"')
    # Under commas, 1,12,5 is more likely an id and a decimal comma.
    counted = separator != "," and all(label.isdecimal() for label in labels)
    counted = counted and sorted(labels, key=lambda label: (len(label), label)) == labels
    if any(layout.samples[-1]) and len(set(labels)) == len(labels) and (quoted or counted):
        return dataclasses.replace(layout, names=["", *layout.names])
    return layout
