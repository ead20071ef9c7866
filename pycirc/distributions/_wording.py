"""The sentence that an estimate gives for the methods section of a paper."""

from ..angles import Sample
from ..noise import noise_of

_DEPENDENCE = {
    "time": "resembled their neighbours in time",
    "cluster": "resembled others of their cluster",
    "clumps": "came in clumps",
    "copies": "were each entered several times",
}


def methods_sentence(what: str, release: str, *findings: str) -> str:
    """What was done with which release of pycirc, and then what was found."""
    return "; ".join([f"Using pycirc {release}, {what}", *findings]) + "."


def records_in_words(sample: Sample, resolution: float | None, *, allowed_for: bool) -> str:
    """What the data were. `allowed_for` says whether the method heeded any dependence."""
    angles, scale, noise = sample.angles, sample.scale, noise_of(sample)
    table = noise.is_table or angles.size is not None
    noun = "classes" if table else "axial records" if scale.axial else "records"
    if angles.weights is not None and not table:
        noun = f"weighted {noun}"
    notes = []
    if angles.sunrise is not None:
        notes.append("in sun time (Nouvellet et al. 2012; Vazquez et al. 2019)")
    if resolution:
        units = f" {scale.units}" if scale.units in ("degrees", "radians", "hours") else ""
        notes.append(f"in steps of {resolution:.4g}{units}")
    if angles.thinned:
        notes.append(f"left after {angles.thinned:,} were thinned out")
    if angles.calms:
        notes.append(f"without {angles.calms:,} calms")
    subject = ", ".join([f"the {sample.n:,} {noun}", *notes]) + "," * bool(notes)

    if table:
        known = f"{angles.size:,.0f}" if angles.size else "an unknown number of"
        return f"{subject} held the shares of {known} observations"
    if noise.source is None:
        checked = angles.time is not None or angles.cluster is not None
        return f"{subject} {'showed no dependence' if checked else 'were taken as independent'}"
    found = f"{subject} {_DEPENDENCE[noise.source]} and"
    worth = f"about {noise.effective_n:,.0f} independent ones"
    if allowed_for:
        return f"{found} were counted as {worth}"
    return f"{found} were worth {worth}, which the curve's smoothness does not allow for"
