"""`Sightings`: the rows that show a species, each with its station and its deployment."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._warnings import PycircWarning, warn
from ..angles import Instants
from ..io import Table, as_texts, listed
from ._columns import PLACE, Columns
from ._deployments import Deployments
from ._join import deployment_rows
from ._species import SPECIES_PARTS, identified
from ._stations import STATION_PARTS, one_spelling, places_in, stations_of, warn_of_places
from ._tables import categorical, distinct_rows, with_rows

# The parts that are read for every row. "cluster" is a column that the user named as the station.
READ_PARTS = (*SPECIES_PARTS, *STATION_PARTS, *PLACE, "project", "cluster")


@dataclass(frozen=True)
class Sightings:
    table: Table
    columns: Columns
    # For each row, its row of `keys`, which has each distinct set of the parts' texts once.
    sets: NDArray[np.intp]
    keys: pd.DataFrame
    # For each of those sets, or None. The stations were read from these parts.
    species: Any
    stations: Any
    station_parts: list[str]
    # The rows that are no records of a species, by their reason.
    left_out: dict[str, int]
    deployments: Deployments | None = None
    # For each row, that of its deployment or −1.
    rows: Any = None

    @classmethod
    def of(cls, table: Table, columns: Columns, size: int) -> "Sightings":
        """The table has `size` rows."""
        read = {part: at for part, at in columns.items() if part in READ_PARTS}
        sets, keys = distinct_rows(table, read, size)
        species, reasons = identified(keys)
        stations, parts = stations_of(keys, size, "cluster" not in keys)
        warn_of_places(keys)
        if "cluster" in keys:
            stations, parts = keys["cluster"].to_numpy(), ["cluster"]
        whole = cls(table, columns, sets, keys, species, stations, parts, {})
        return whole._without({reason: own[sets] for reason, own in reasons.items()})

    def _without(self, reasons: dict[str, NDArray[np.bool_]]) -> "Sightings":
        left_out = self.left_out | {reason: int(own.sum()) for reason, own in reasons.items()}
        is_kept = ~np.any(list(reasons.values()), axis=0)
        if not is_kept.any():
            counts = ", ".join(f"{count} {name}" for name, count in left_out.items() if count)
            raise ValueError(f"no row shows a species ({counts}); pass records that are identified")
        table, rows = (
            with_rows(self.table, is_kept),
            None if self.rows is None else self.rows[is_kept],
        )
        return replace(self, table=table, sets=self.sets[is_kept], rows=rows, left_out=left_out)

    def joined(self, deployments: Deployments, time: Callable[[], Instants | None]) -> "Sightings":
        """With each row's deployment, less the rows of those that are marked as wrongly timed."""
        rows = deployment_rows(self.sets, self.keys, self.stations, deployments, time)
        if (rows < 0).all():
            return self
        joined, is_marked = replace(self, deployments=deployments, rows=rows), deployments.mistimed
        is_mistimed = np.append(is_marked, False)[rows]
        if not is_mistimed.any():
            return joined
        marked = f"the deployments {listed(deployments.frame['deployment'][is_marked].unique(), 5)}"
        marked += " are marked as having wrong times"
        if is_mistimed.all():
            warn(f"{marked}, but were kept, as there are no others", PycircWarning)
            parts = deployments.parts.drop(columns="wrong times")
            return replace(joined, deployments=replace(deployments, parts=parts))
        warn(
            f"{marked}, so their records and days were left out; to keep them, pass "
            "ignore='timestampIssues'",
            PycircWarning,
        )
        return joined._without({"mistimed": is_mistimed})

    @property
    def names(self) -> list[str]:
        """Those of the columns that `column` gives."""
        has = {"species": self.species is not None, "station": self.stations is not None}
        has |= dict.fromkeys(PLACE, set(PLACE) <= set(self.keys))
        joined = [] if self.deployments is None else self.deployments.frame
        return list(dict.fromkeys([*filter(has.__getitem__, has), *joined]))

    def title(self, name: str) -> str:
        """What a summary calls one of those."""
        parts = {"species": ["genus", "species"], "station": self.station_parts}.get(name)
        if parts is None or (name == "station" and self._has_listed_stations):
            return name
        return " ".join(self.table.names[self.columns[p]] for p in parts if p in self.columns)

    def column(self, name: str) -> Any:
        """The species, the station or a column of the deployments, for each row."""
        if name == "species":
            return categorical(self.species, self.sets)
        if name == "station" and not self._has_listed_stations:
            return categorical(one_spelling(self.stations, places_in(self.keys)), self.sets)
        assert self.deployments is not None
        # Rows with no deployment keep their own station.
        others = self.stations if name == "station" else np.full(len(self.keys), "", object)
        texts = as_texts(self.deployments.frame[name])
        return categorical(
            np.r_[texts, others], np.where(self.rows < 0, texts.size + self.sets, self.rows)
        )

    def place(self) -> dict[str, Any]:
        """The latitude and longitude of each row: its own, or else its deployment's."""
        own = {part: each[self.sets] for part, each in places_in(self.keys).items()}
        if self.deployments is None or not set(PLACE) <= set(self.deployments.frame):
            return own
        theirs = {
            part: np.append(self.deployments.frame[part], np.nan)[self.rows] for part in PLACE
        }
        return theirs | {p: np.where(np.isnan(each), theirs[p], each) for p, each in own.items()}

    @property
    def _has_listed_stations(self) -> bool:
        return self.deployments is not None and "cluster" not in self.keys
