"""`View`: a survey's table as the reader should see it, with the columns that it lacks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._warnings import PycircWarning, warn
from ..io import Rows, Table, as_texts, column_of, listed, matches, pick
from ._deployments import degrees_in
from ._species import set_apart, whole_names

_PARTS = ("species", "genus", "deployment", "station", "kind", "setup", "level", "blank")
PLACE = ("latitude", "longitude")
# The columns that it adds have a mark that no user's name is taken for.
ADDED = "survey:"


class View:
    """Its `table` has only the records of species, and adds columns from their deployments.

    Those are named ``ADDED`` and then "species", "station", "latitude", "longitude",
    "row" for the number of the deployment, or the name of one of the deployments' columns.
    """

    def __init__(
        self, records: Table, deployments: pd.DataFrame | None, species: Any, ignored: list[int]
    ) -> None:
        self.records, self.deployments = records, deployments
        found = {part: column_of(records, part) for part in (*_PARTS, *PLACE)}
        if species is not None:
            found["species"] = pick(records.names, species, "column", "species")
        self.at: dict[str, Any] = {
            part: place for part, place in found.items() if place not in (None, *ignored)
        }
        # The rows that the last reading left out, by their reason.
        self.left_out: dict[str, int] = {}
        has_camera = bool(self.at.keys() & {"deployment", "station"})
        if deployments is not None and not has_camera:
            raise ValueError(
                "the records have no column for the deployment or the station, to join the "
                "deployments by; call one 'deployment' or 'station'"
            )
        joined = [] if deployments is None else [*deployments, "row"]
        has = {
            "species": "species" in self.at,
            "station": has_camera,
        } | dict.fromkeys(PLACE, self.at.keys() >= set(PLACE))
        self.added = list(dict.fromkeys([*filter(has.__getitem__, has), *joined]))
        names = [*records.names, *(ADDED + name for name in self.added)]
        samples = [*records.samples, *([[""]] * len(self.added))]
        self.table = replace(records, names=names, samples=samples, read=self._read)

    def name_of(self, asked: Any) -> Any:
        """The column for a name that the user gave: the records' own comes before an added one."""
        if not isinstance(asked, str):
            return asked
        own = matches(self.records.names, asked)
        if "species" in self.added and own == [self.at["species"]]:
            return ADDED + "species"
        found = [] if own else matches(self.added, asked)
        return ADDED + self.added[found[0]] if found else asked

    def title(self, name: Any) -> Any:
        """What to call a column in a summary."""
        part = name.removeprefix(ADDED) if isinstance(name, str) else name
        sources: dict[str, tuple[str, ...]] = {"species": ("genus", "species")}
        if self.deployments is None:
            sources["station"] = ("station",) if "station" in self.at else ("deployment",)
        if part == name or part not in sources:
            return part
        return " ".join(
            self.records.names[self.at[each]] for each in sources[part] if each in self.at
        )

    def _read(self, measures: Sequence[int], labels: Sequence[int]) -> Rows:
        width = len(self.records.names)
        own = [[place for place in places if place < width] for places in (measures, labels)]
        columns, place = self.records.read(own[0], [*own[1], *self.at.values()])
        texts = map(as_texts, columns[len(own[0]) + len(own[1]) :])
        parts = dict(zip(self.at, texts, strict=True))
        if "species" in parts:
            parts["name"] = whole_names(parts["species"], parts.get("genus"))
        reasons = set_apart(parts, len(columns[0]))
        self.left_out = {name: int(rows.sum()) for name, rows in reasons.items()}
        rows = np.flatnonzero(~np.any(list(reasons.values()), axis=0))
        # A slice copies nothing.
        kept = rows if any(self.left_out.values()) else slice(None)
        if not rows.size:
            counts = ", ".join(f"{count} {name}" for name, count in self.left_out.items() if count)
            raise ValueError(f"no row shows a species ({counts}); pass records that are identified")
        parts = {name: column[kept] for name, column in parts.items()}
        row, read = self._deployment_rows(parts), iter(columns)
        result = [
            next(read)[kept] if at < width else self._column(self.added[at - width], parts, row)
            for at in (*measures, *labels)
        ]
        result[len(measures) :] = [
            own if at < width else as_texts(own)
            for at, own in zip(labels, result[len(measures) :], strict=True)
        ]
        return Rows(result, lambda row: place(rows[row]))

    def _deployment_rows(self, parts: dict[str, Any]) -> Any:
        """For each record, the row of its deployment, or −1."""
        if self.deployments is None:
            return None
        rows = []
        for part in parts.keys() & {"deployment", "station"}:
            for key in ("deployment", "station"):
                first = self.deployments[key].drop_duplicates()
                places = pd.Index(first).get_indexer(parts[part])
                rows.append((part != "deployment", np.r_[first.index, -1][places], parts[part]))
        _, row, names = min(rows, key=lambda each: ((each[1] < 0).sum(), each[0]))
        if (row < 0).any():
            lost = listed(pd.unique(names[row < 0]), 5)
            warn(
                f"the deployments lack {lost}, whose records have no place or effort", PycircWarning
            )
        return row

    def _column(self, name: str, parts: dict[str, Any], row: Any) -> Any:
        if name == "species":
            return parts["name"]
        if name == "row":
            return row
        if name in PLACE and name in parts:
            return degrees_in(parts[name], name)
        own = parts.get("station", parts.get("deployment")) if name == "station" else None
        if self.deployments is None:
            return own
        joined = self.deployments[name].reindex(row).to_numpy()
        return joined if own is None else np.where(row < 0, own, joined)
