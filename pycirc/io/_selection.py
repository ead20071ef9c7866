"""The columns that the options name, and the rows that `where=` keeps."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..angles import Units, shown
from ._choice import Expected, angle_column, speed_column
from ._labels import rows_where
from ._measures import Cells
from ._options import Column
from ._table import Declared, Request, Table, pick


def option_columns(
    table: Table,
    named: dict[str, Column],
    taken: list[int],
    units: Units | None,
    expected: Expected,
    request: Request,
) -> dict[str, int]:
    """The place of each option's column, with those that are found unasked."""
    at = {option: named_column(table, name, option) for option, name in named.items()}
    if "column" not in at:
        found = angle_column(table, [*at.values(), *taken], units, request, expected)
        at["column"] = _usable(table, found)
    if "speed" not in at:
        if name := table.declared.get(at["column"], Declared()).speed:
            at["speed"] = table.names.index(name)
        elif expected == "winds" and (speed := speed_column(table)) is not None:
            at["speed"] = _usable(table, speed)
    return at


def named_column(table: Table, name: Column, option: str) -> int:
    return _usable(table, pick(table.names, name, "column", option))


def _usable(table: Table, column: int) -> int:
    if column in table.problems:
        raise ValueError(f"{shown(table.names[column])} {table.problems[column]}")
    return column


def chosen_cells(
    table: Table,
    measures: list[int],
    labels: list[int],
    tested: list[int],
    filters: Sequence[tuple[str, list[str]]],
) -> tuple[dict[int, Cells], dict[int, Cells]]:
    """The measures and the labels, by column, in the rows that pass the filters."""
    measures = list(dict.fromkeys(measures))
    columns, place = table.read(measures, [*labels, *tested])
    if filters:
        tests = zip(columns[-len(tested) :], filters, strict=True)
        kept = np.flatnonzero(np.all([rows_where(cells, *test) for cells, test in tests], axis=0))
        if not kept.size:
            raise ValueError("no row meets all the conditions together; loosen where=")
        columns, unfiltered = [cells[kept] for cells in columns], place

        def place(row: int) -> str:
            return unfiltered(kept[row])

    def by_column(places: list[int], arrays: list[Any]) -> dict[int, Cells]:
        return {
            i: Cells(table, i, values, place) for i, values in zip(places, arrays, strict=False)
        }

    return by_column(measures, columns), by_column(labels, columns[len(measures) :])
