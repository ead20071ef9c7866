"""What the name of a column tells about its content."""

import re

from ..angles import folded, units_spelled

_DIRECTION_WORDS = re.compile(
    r"angles?|angle\w+|bearings?|headings?|azimuths?|az|azi|\w*direction|directions|\w{0,4}dir"
    r"|m?wd|wnd|dd|drct|strike|trend|aspect|orientation|course|theta|θ|phi|φ|phase|\w*richtung"
    r"|winkel|degrees?|radians?"
)
_TIME_WORDS = re.compile(r"time|times|\w*datetime\w*|timestamp|hours?|clock|onset|arrival")
# Angles too, though seldom the ones that are meant.
_TILT_WORDS = re.compile(r"slope|dip|plunge|rake|inclination|declination|tilt|pitch|roll|yaw")
_SPEED_WORDS = re.compile(r"\w*speed|w?spd|ws|ff|sknt|sped|\w*geschwindigkeit")
# These make a name that of a note on the quantity, as in "Wdir source".
_NOTE_WORDS = re.compile(r"source|uncert\w*|flags?|qc|quality|sd|std|stdev|error|max|min|gust")
_ID_WORDS = re.compile(r"id|ids|[fo]id|objectid|index|idx|no|nr|row|rownames|obs|record|unnamed")
_OTHER_WORDS = re.compile(
    r"n|num|number|counts?|freq|frequency|weights?|site|station|stn|plot|sample|outcrop|camera"
    r"|gust|temp|temperature|pressure|humidity|elevation|depth|distance|length"
    r"|lat|latitude|lon|long|longitude|year|yr|date|yyyymmdd|size|is|has|zone"
)
_CALENDAR_WORDS = re.compile(r"day|week|month")
_OTHER_UNITS = re.compile(
    r"[(\[].*[)\]]|-*|%|°.*|deg.*|(hh?|yyyy|dd|mm)([-:/. ]\w{1,4})+|utc|units?:?"
    # A ratio, unlike #DIV/0!, N/NE, or n/d for no data.
    r"|(?![ns]/d$)\w{1,4}/(s|sec|min|hr?|d|day|yr|k?g|m?l|mol|[ck]?m)(?![a-z])\S{0,4}"
    r"|m|mm|cm|km|ft|kts?|knots|mph|hpa|mbar|s|sec|min|ts|rn|smp|avg|wvc|tot|yr|mo|dy|mn"
)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))


def _has(name: str, words: re.Pattern[str]) -> bool:
    return any(map(words.fullmatch, _words(name)))


def names_an_angle(name: str) -> bool:
    return names_a_direction(name) or _has(name, _TIME_WORDS) or units_in_name(name) is not None


def names_a_direction(name: str) -> bool:
    return _has(name, _DIRECTION_WORDS)


def names_a_tilt(name: str) -> bool:
    return _has(name, _TILT_WORDS)


def names_a_speed(name: str) -> bool:
    return _has(name, _SPEED_WORDS) and not names_a_direction(name)


def names_a_note(name: str) -> bool:
    return _has(name, _NOTE_WORDS)


def is_known(name: str) -> bool:
    return names_an_angle(name) or names_an_id(name) or names_something_else(name, seasons=False)


def names_an_id(name: str) -> bool:
    return not names_an_angle(name) and (name in ("", "#") or _has(name, _ID_WORDS))


def names_something_else(name: str, seasons: bool) -> bool:
    """With `seasons`, the user gave a period of their own, which days and months may be in."""
    other, calendar = _has(name, _OTHER_WORDS) or names_a_speed(name), _has(name, _CALENDAR_WORDS)
    return not names_an_angle(name) and (not seasons if calendar else other)


def is_unit(text: str) -> bool:
    return bool(_OTHER_UNITS.fullmatch(folded(text))) or units_in_cell(text) is not None


def units_in_cell(text: str) -> str | None:
    """The units that a cell names. In a file, days are a length of time and no angle."""
    units = units_spelled(folded(text))
    return None if units == "days" else units


def units_in_name(name: str) -> str | None:
    """The units at the end of a name: "Direction (°)", "dir_deg", "angle in radians"."""
    if bracket := re.search(r"[(\[]([^(\[]*)[)\]]\W*$", name):
        return units_in_cell(bracket[1])
    parts = re.findall(r"°|[\w']+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name)))
    for length in (5, 4, 3, 2, 1):
        ending = " ".join(parts[-length:])
        # A lone h is as often a height.
        if ending != "h" and (units := units_in_cell(ending)):
            return units
    return None
