"""Tables made from other tables: with fewer rows, with more columns, or read only once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..io import Rows, Table, as_texts, distinct_texts, matches, typed_table
from ._columns import MISSING, Columns

# The columns that a survey adds have a mark that no user's name is taken for.
ADDED = "survey:"
_SAMPLE_ROWS = 500


def places_of(table: Table, names: Sequence[Any]) -> list[int]:
    """Those of the names, or numbers from 1, that are columns of this table."""
    numbers = [str(at + 1) for at in range(len(table.names))]
    found = (matches(table.names, str(name)) or matches(numbers, str(name)) for name in names)
    return [at for own in found for at in own]


def remembering(table: Table) -> Table:
    """It goes back to the file only for a column that it has not yet read."""
    kept: dict[tuple[int, bool], Any] = {}
    places = []

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        wanted = [*((at, True) for at in measures), *((at, False) for at in labels)]
        if new := [key for key in dict.fromkeys(wanted) if key not in kept]:
            rows = table.read(*([at for at, own in new if own is kind] for kind in (True, False)))
            kept.update(zip(new, rows.columns, strict=True))
            places.append(rows.place)
        return Rows([kept[key] for key in wanted], lambda row: places[0](row))

    return replace(table, read=read)


def with_rows(table: Table, is_kept: NDArray[np.bool_]) -> Table:
    if is_kept.all():
        return table
    rows = np.flatnonzero(is_kept)

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        columns, place = table.read(measures, labels)
        return Rows([each[rows] for each in columns], lambda row: place(rows[row]))

    return replace(table, read=read)


def as_text(table: Table, without: Sequence[int] = (), rows: Any = slice(None)) -> Table:
    """A small table, read whole, with only these `rows` and `without` those columns."""
    kept = [at for at in range(len(table.names)) if at not in (*without, *table.problems)]
    columns = [as_texts(each)[rows] for each in table.read([], kept).columns]
    return typed_table([table.names[at] for at in kept], lambda at, size: columns[at][:size])


def with_columns(table: Table, added: Mapping[str, Any]) -> Table:
    width, arrays = len(table.names), list(added.values())

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        columns, place = table.read(
            *([at for at in own if at < width] for own in (measures, labels))
        )
        own = iter(columns)
        found = [next(own) if at < width else arrays[at - width] for at in measures]
        found += [next(own) if at < width else _labels(arrays[at - width]) for at in labels]
        return Rows(found, place)

    samples = [as_texts(each[:_SAMPLE_ROWS]).tolist() for each in arrays]
    return replace(table, names=[*table.names, *added], samples=table.samples + samples, read=read)


def _labels(cells: Any) -> Any:
    """The numbers of rows are for the survey's own use, and so need not be text."""
    return (
        cells if isinstance(cells, pd.Categorical) or cells.dtype.kind == "i" else as_texts(cells)
    )


def categorical(texts: Any, codes: NDArray[np.intp]) -> pd.Categorical:
    """``texts[codes]``, in the form that is quickest to group."""
    own, distinct = pd.factorize(np.asarray(texts, dtype=object))
    return pd.Categorical.from_codes(own[codes], pd.Index(distinct, dtype=object))


def texts_of(table: Table, at: int) -> NDArray[np.object_]:
    """A whole column, with "" for every word that marks an empty cell."""
    codes, texts = _coded(table.read([], [at]).columns[0])
    return texts[codes]


def distinct_rows(table: Table, columns: Columns, rows: int) -> tuple[NDArray[np.intp], Any]:
    """Which set of texts each row has in these columns, and a DataFrame of those sets.

    A million photographs have a few thousand, so all that follows from them is worked out on those.
    """
    coded = list(map(_coded, table.read([], list(columns.values())).columns))
    sets = np.zeros(rows, dtype=np.intp)
    for codes, texts in coded:
        sets = pd.factorize(sets * len(texts) + codes)[0]
    examples = np.zeros(sets.max(initial=-1) + 1, dtype=np.intp)
    examples[sets] = np.arange(rows)
    found = {part: own[codes[examples]] for part, (codes, own) in zip(columns, coded, strict=True)}
    return sets, pd.DataFrame(found, range(examples.size), dtype=object)


def _coded(cells: Any) -> tuple[NDArray[np.intp], NDArray[np.object_]]:
    codes, texts = distinct_texts(cells)
    return codes, np.array(["" if each.lower() in MISSING else each for each in texts], object)
