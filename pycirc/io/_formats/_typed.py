"""A table whose columns have types already, as in R's files and in Parquet."""

from collections.abc import Callable, Sequence
from typing import Any

from .._table import Rows, Table, as_texts
from ._head import HEAD_ROWS


def typed_table(names: list[str], column: Callable[[int, int | None], Any], **known: Any) -> Table:
    """`column` gives the values at a place: so many of them, or all for None."""

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        arrays = [column(place, None) for place in measures]
        arrays += [as_texts(column(place, None)) for place in labels]
        return Rows(arrays, lambda row: f"row {row + 1}")

    samples = [as_texts(column(place, HEAD_ROWS)).tolist() for place in range(len(names))]
    return Table(names, samples, read, **known)
