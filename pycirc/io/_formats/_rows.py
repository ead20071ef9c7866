"""Decide, row by row, what is an observation, what is a note, and what is broken."""

import re
from collections.abc import Sequence
from itertools import pairwise, starmap

from ..._warnings import PycircWarning, warn
from ...angles import Kind, folded, shown
from .._table import Request
from ._head import Record, is_empty, kinds_of, trimmed
from ._layout import Layout

TAIL_ROWS = 50

_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|(vector |circular )?mean|average|avg|median|sd|std ?dev"
    r"|summe|gesamt|mittelwert|moyenne):?"
)
# These could name an animal or a site, so they count only beside one of the above.
_MAYBE_SUMMARY = re.compile(r"(min|max|minimum|maximum|count|n):?")
# Between the rows, only words that name no site count. Excel writes "North Total".
_SUBTOTAL = re.compile(r"(.+ )?((sub)?total|average):?|(vector |circular )?mean:?|median:?")
# The last four letters of those, by which a large file is searched.
SUBTOTAL_ENDINGS = (b"otal", b"rage", b"mean", b"dian")
_NOTE = re.compile(
    r"\W*(source|notes?|end|eof|total|exported|generated|created|printed|downloaded|copyright"
    r"|\d+ (rows?|records?))\b|©|```|[-=*]{4}|[^\W\d][\w ]+: "
)


def footer_line(tail: Sequence[Record], layout: Layout, request: Request, noun: str) -> int | None:
    """The line on which the notes and totals under the table start, if there are any."""
    rows = [r for r in tail if not r.comment and r.line >= layout.first_line and trimmed(r.cells)]
    kinds = kinds_of([record.cells for record in rows], request)
    width = len(layout.names)
    spaced = len(rows) > 2 and all(starmap(_are_apart, pairwise(rows)))
    start = None
    summaries: list[Record] = []
    for above, record in reversed(list(pairwise(rows))):
        filled = [cell.strip() for cell in record.cells if cell.strip()]
        label = folded(filled[0])
        apart = _are_apart(above, record) and not spaced
        if width > 1 and _SUMMARY.fullmatch(label) and not _is_label(filled[0], layout):
            start, summaries = record.line, [record, *summaries]
        elif width > 1 and _MAYBE_SUMMARY.fullmatch(label) and len(filled) > 1:
            start = record.line if start == record.line + 1 and summaries else start
        elif any(kinds[cell] != Kind.TEXT for cell in record.cells if cell.strip()):
            break
        elif _is_note(record, filled, width, apart):
            start = record.line
    if summaries:
        cells = ", ".join(trimmed(summaries[0].cells))
        warn(f"left out the summary from {noun} {start} on: {shown(cells)}", PycircWarning)
    return start


def may_be_subtotal(label: str) -> bool:
    return bool(_SUBTOTAL.fullmatch(folded(label)))


def warn_of_subtotals(rows: Sequence[Record], layout: Layout, noun: str) -> None:
    """Amid the table, such a row could also be an observation, so it is kept and pointed out."""
    if len(layout.names) == 1:
        return
    suspects = set(filter(may_be_subtotal, {record.cells[0] for record in rows}))
    if not suspects:
        return
    # A label on two rows running names a group.
    suspects -= {
        above.cells[0]
        for above, below in pairwise(rows)
        if above.cells[0] == below.cells[0] and not _are_apart(above, below)
    }
    if found := [record for record in rows if record.cells[0] in suspects]:
        more = f", and {len(found) - 1} more like it" if len(found) > 1 else ""
        warn(
            f"{noun} {found[0].line} may be a summary, but was read as data{more}: "
            f"{shown(', '.join(trimmed(found[0].cells)))}; start such rows with '# ' to skip them",
            PycircWarning,
        )


def _are_apart(above: Record, below: Record) -> bool:
    return below.line > above.line + 1 + "".join(above.cells).count("\n")


def _is_label(text: str, layout: Layout) -> bool:
    return any(sample.count(text) > 1 for sample in layout.samples)


def _is_note(record: Record, filled: list[str], width: int, apart: bool) -> bool:
    """Words alone may be a bad last row, so a note must also stand out in some way."""
    text = " ".join(filled)
    words = len(text.split())
    announced = bool(_NOTE.match(folded(text)))
    if len(filled) >= width > 1:
        # Whitespace cuts a sentence into cells. Otherwise a full row is a row.
        return words > 2 and (apart or (announced and len(filled) > width))
    if len(record.cells) < width:
        return apart or announced or words > 2
    return len(filled) == 1 and (announced or (apart and words > 1))


def is_filler(cells: list[str], layout: Layout) -> bool:
    """Whether a row is empty or repeats the header."""
    return is_empty(cells) or (any(cells) and trimmed(cells) in layout.heading)


def fitted(record: Record, layout: Layout, loose: bool) -> list[str]:
    """Return one cell for each column, unless the cells may have slipped sideways.

    With `loose`, whitespace separates the cells, so an empty one leaves no trace.
    """
    cells, width = record.cells, len(layout.names)
    if len(cells) < width:
        # People leave out the last separators when there is no note to add.
        if not loose and not layout.measured.intersection(range(len(cells), width)):
            return cells + [""] * (width - len(cells))
    elif len(trimmed(cells)) <= width and (
        # An empty note after a stray separator looks just like a separator at the end.
        len(cells) <= max(width, layout.usual_width) or width - 1 in layout.measured - layout.worded
    ):
        return cells
    raise ValueError(
        f"line {record.line} has {len(cells)} cell{'s' * (len(cells) != 1)} where the table has "
        f"{width}: {shown(' | '.join(cells))}; mend it, start it with '# ' to skip it or, if the "
        "layout is misjudged, pass separator= or header="
    )
