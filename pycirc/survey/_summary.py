"""What is said of one species, in `Survey.summary` and by the command alike."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..analysis import Activity, activity_level
from ..angles import Scale

# Fewer visits than this get no figures, which would say little more than the prior does.
FEWEST_VISITS = 5


def figures_of(fit: Activity, core: float = 0.5, **interval: Any) -> dict[str, Any]:
    """`interval` has the options of `activity_level`, and `core` is the share in the core hours."""
    level = activity_level(fit, **interval) if interval else fit.level
    figures = {"activity": level.estimate, "interval": level.interval, "level": level.level}
    return figures | {"core": fit.regions(core).to_dict("records"), "diel": fit.diel}


def peaks_in_words(modes: Sequence[Mapping[str, Any]], scale: Scale) -> str:
    return ", ".join(scale.format(mode["angle"]) for mode in modes if mode["significant"]) or "none"


def spans(arcs: Sequence[Mapping[str, float]], scale: Scale) -> str:
    ends = sorted((arc["start"], arc["end"]) for arc in arcs)
    return ", ".join("-".join(map(scale.format, pair)) for pair in ends)
