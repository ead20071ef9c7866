"""What the name of a column tells about its content."""

import re

from ..angles import folded

# Environment Canada gives wind in tens of degrees.
TENS_OF_DEGREES = "tens of degrees"

_UNITS = {
    TENS_OF_DEGREES: r"(10'?s|tens)( of)? deg(ree)?s?",
    "degrees": r"(decimal |arc )?(°|deg(ree)?s?)\.?( ?(t|true|n|north|from north|mag|magnetic))?",
    "radians": r"rad(ian)?s?",
    "hours": r"(decimal )?(h|hrs?|hours?)",
}
_ANGLE_WORDS = re.compile(
    r"angles?|angle\w+|bearings?|headings?|azimuths?|az|azi|\w*direction|directions|\w{0,4}dir|wd"
    r"|dd|drct|strike|trend|aspect|orientation|course|theta|θ|phi|φ|phase|\w*richtung|winkel"
    r"|time|times|\w*datetime\w*|timestamp|hours?|clock|onset|arrival|degrees?|radians?"
)
_ID_WORDS = re.compile(r"id|ids|[fo]id|objectid|index|idx|no|nr|row|rownames|obs|record|unnamed")
_OTHER_WORDS = re.compile(
    r"n|num|number|counts?|freq|frequency|weights?|site|station|stn|plot|sample|outcrop|camera"
    r"|\w*speed|wspd|ws|gust|temp|temperature|pressure|humidity|elevation|depth|distance|length"
    r"|lat|latitude|lon|long|longitude|year|yr|date|yyyymmdd"
)
_CALENDAR_WORDS = re.compile(r"day|week|month")
_OTHER_UNITS = re.compile(
    r"[(\[].*[)\]]|-*|%|°.*|deg.*|\S{1,4}/\S{1,5}|(hh?|yyyy|dd|mm)([-:/. ]\w{1,4})+|utc|units?:?"
    r"|m|mm|cm|km|ft|kts?|knots|mph|hpa|mbar|s|sec|min|ts|rn|smp|avg|wvc|tot|yr|mo|dy|mn"
)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))


def names_an_angle(name: str) -> bool:
    return any(map(_ANGLE_WORDS.fullmatch, _words(name))) or units_in_name(name) is not None


def names_an_id(name: str) -> bool:
    return not names_an_angle(name) and (
        name in ("", "#") or any(map(_ID_WORDS.fullmatch, _words(name)))
    )


def names_something_else(name: str, seasons: bool) -> bool:
    """With `seasons`, the user gave a period of their own, which days and months may be in."""
    words = _words(name)
    other = any(map(_OTHER_WORDS.fullmatch, words))
    calendar = any(map(_CALENDAR_WORDS.fullmatch, words))
    return not names_an_angle(name) and (not seasons if calendar else other)


def is_unit(text: str) -> bool:
    return bool(_OTHER_UNITS.fullmatch(folded(text))) or units_spelled(text) is not None


def units_spelled(text: str) -> str | None:
    """The units that a cell such as "deg" or "[°]" names."""
    text = folded(text.replace("_", " ")).strip("()[] ")
    return next((units for units, pattern in _UNITS.items() if re.fullmatch(pattern, text)), None)


def units_in_name(name: str) -> str | None:
    """The units at the end of a name: "Direction (°)", "dir_deg", "angle in radians"."""
    if bracket := re.search(r"[(\[]([^(\[]*)[)\]]\W*$", name):
        return units_spelled(bracket[1])
    parts = re.findall(r"°|[\w']+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name)))
    for length in (3, 2, 1):
        ending = " ".join(parts[-length:])
        # A lone h is as often a height.
        if ending != "h" and (units := units_spelled(ending)):
            return units
    return None
