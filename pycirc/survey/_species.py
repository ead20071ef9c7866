"""The whole name of each record's species, and the records that show none."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..angles import folded
from ..io import distinct_texts

_BLANK = re.compile(r"blank|empty|nothing|no animal|misfired?|false trigger|ghost")
_SETUP = re.compile(r"set.?up.*|pick.?up|calibration|start|end")
_UNNAMED = re.compile(
    r"|na|n/a|nan|null|none|-|\?|spp?\.?|no cv result|un(known|identifi\w+|classified).*"
)


def _is(pattern: re.Pattern[str], texts: Any) -> NDArray[np.bool_]:
    labels, distinct = distinct_texts(texts)
    return np.array([bool(pattern.fullmatch(folded(text))) for text in distinct], bool)[labels]


def whole_names(species: Any, genus: Any = None) -> NDArray[np.object_]:
    """With the genus before each epithet: an owl and a quail are both virginianus. Else ""."""
    words = re.compile("|".join(each.pattern for each in (_BLANK, _SETUP, _UNNAMED)))
    species = np.where(_is(words, species), "", species)
    labels, distinct = distinct_texts(species)
    names = np.array(distinct, dtype=object)
    if genus is None or 2 * sum(" " in name for name in names) > len(names):
        return species
    codes, genera = pd.factorize(np.where(_is(words, genus), "", genus))
    labels, pairs = pd.factorize(codes * len(names) + labels)
    parts = zip(genera[pairs // len(names)], names[pairs % len(names)], strict=True)
    whole = [
        own if own.startswith(f"{first} ") else f"{first} {own}".strip() for first, own in parts
    ]
    return np.array(whole, dtype=object)[labels]


def set_apart(parts: dict[str, Any], rows: int) -> dict[str, NDArray[np.bool_]]:
    """The rows that are no records of a species, each under its first reason."""
    reasons = {name: np.zeros(rows, dtype=bool) for name in ("media", "setup", "blank", "unnamed")}
    if "level" in parts and (parts["level"] == "event").any():
        # Camtrap DP may list one animal twice: as an event, and in each of its pictures.
        cameras = parts.get("deployment", np.zeros(rows))
        has_events = pd.Series(parts["level"] == "event").groupby(cameras).transform("any")
        reasons["media"] = (parts["level"] == "media") & has_events.to_numpy()
    for part in parts.keys() & {"species", "genus", "kind", "setup"}:
        reasons["setup"] |= _is(_SETUP, parts[part])
        reasons["blank"] |= _is(_BLANK, parts[part])
    if "name" in parts:
        reasons["unnamed"] = parts["name"] == ""
        if "blank" in parts:
            reasons["blank"] |= _is(re.compile("1|true|yes"), parts["blank"])
        reasons["blank"] &= reasons["unnamed"]
    taken = np.zeros(rows, dtype=bool)
    for name, own in reasons.items():
        reasons[name], taken = own & ~taken, own | taken
    return reasons
