"""The spellings of clock times, timestamps and dates, and the time of day that each gives."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._math import Floats
from ._shape import Kind, Reading, Shape

_HALF = r"(?: *(?P<half>[ap])(?:\.? ?m\.?)?)"
_SECOND = r"(?P<second>00(?:[.,]0+)?)"
_COLONS = rf"(?P<hour>00?):(?P<minute>00)(?::{_SECOND})?{_HALF}?"
_LETTERS = rf"(?P<hour>00?) ?h ?(?P<minute>00)(?: ?(?:m|min)(?: ?{_SECOND} ?s)?)?"
_HOUR_AND_HALF = r"(?P<hour>00?)(?:\.(?P<minute>00)(?:\.(?P<second>00))?)? *(?P<half>[ap])\.? ?m\.?"
# These two are times only beside a date or a zone; alone they are numbers or dates.
_COMPACT = rf"(?P<hour>00)(?P<minute>00){_SECOND}?"
_DOTS = rf"(?P<hour>00?)[-.](?P<minute>00)(?:[-.]{_SECOND})?"

_OFFSET = r"[-+]00?(?::?00)?"
_ZONE_NAME = r"(?:z|utc|[a-z]{1,3}t|msk|mes?z|wib|uhr|h|hrs?)"
_PLACE = r"\[?[a-z]+(?:/[a-z_-]+)+\]?"
_ZONE = (
    rf"(?P<zone>(?: *\(?{_ZONE_NAME}\)?)?(?: *{_OFFSET})?(?: \(?{_ZONE_NAME}\)?)?(?: *{_PLACE})?)"
)

_NAME = r"[^\W\d_]{3,10}\.?"
_DAY = r"00?(?:st|nd|rd|th)?"
_YEAR = r"(?:00|0000)"
_WEEKDAY = r"(?:[^\W\d_]{2,10}\.?,? +)?"
_DATE = (
    rf"{_WEEKDAY}(?P<date>0000[-/.:] ?00?[-/.:] ?00?|00?[-/.] ?00?[-/.] ?{_YEAR}\.?"
    rf"|{_DAY}[-/. ]*{_NAME}[-/, ]*{_YEAR}|{_NAME}[-/ ]*{_DAY}[-/, ]+{_YEAR}"
    rf"|0000[-/ ]{_NAME}[-/ ]00?|0000年00?月00?日)"
)
_JOIN = r"(?:t|_|:|,? +(?:at +|- +)?)"


def _each(template: str, *clocks: str) -> list[re.Pattern[str]]:
    return [re.compile(template.replace("CLOCK", f"(?P<time>{clock})")) for clock in clocks]


_CLOCKS = [
    # Without seconds, 08:00-09:00 is a span of time and no offset.
    *_each(rf"(?!00?:00 *-)(?:t|0 days? )?CLOCK{_ZONE}", _COLONS),
    *_each("CLOCK", _LETTERS, _HOUR_AND_HALF),
    *_each(rf"CLOCK *{_ZONE_NAME}", r"(?P<hour>00)(?P<minute>00)"),
]
TIMESTAMPS = [
    *_each(rf"{_DATE}{_JOIN}CLOCK{_ZONE}", _COLONS, _LETTERS, _HOUR_AND_HALF, _COMPACT, _DOTS),
    *_each(rf"00000000[t_ :]CLOCK{_ZONE}", _COLONS, _COMPACT),
    # Only beside a clock are three numbers between spaces a date.
    *_each(rf"(?P<date>00? 00? 0000|0000 00? 00?) CLOCK{_ZONE}", _COLONS),
    *_each(rf"CLOCK{_ZONE},? +{_DATE}", _COLONS),
    *_each(rf"{_WEEKDAY}{_NAME} +00? CLOCK{_ZONE} 0000", _COLONS),
]
DATE_ALONE = re.compile(_DATE)
DAY_AND_MONTH = re.compile(rf"{_DAY}[-/. ]*{_NAME}|{_NAME}[-/ ]*{_DAY}")
_NUMERIC_DATE = re.compile(r"(0+)\W+(0+)\W+(0+)\.?")
_NAMED_TIMES = {"noon": 12.0, "midday": 12.0, "midnight": 0.0}


def read_time(shape: Shape) -> Reading | None:
    if shape.pattern in _NAMED_TIMES:
        return _NAMED_TIMES[shape.pattern], Kind.CLOCK
    if "0" not in shape.pattern:
        return None
    for kind, patterns in ((Kind.CLOCK, _CLOCKS), (Kind.TIMESTAMP, TIMESTAMPS)):
        for pattern in patterns:
            if match := pattern.fullmatch(shape.pattern):
                hours = seconds_of_day(shape, match) % 86400 / 3600
                return np.where(_possible_date(shape, match), hours, np.nan), kind
    return None


def read_date(shape: Shape) -> Reading | None:
    return (0.0, Kind.DATE) if DATE_ALONE.fullmatch(shape.pattern) else None


def seconds_of_day(shape: Shape, match: re.Match[str]) -> Floats:
    """From 0 to 86,400, which is 24:00. NaN for a time that does not exist."""
    parts = match.groupdict()
    hour, minute = shape.whole(match, "hour"), shape.whole(match, "minute")
    second = shape.number(match, "second") if "second" in parts else 0.0
    possible = (minute < 60) & (second < 60 + (minute == 59))  # a leap second
    if parts.get("half") == "a":
        possible &= hour <= 12
        hour = hour % 12
    elif parts.get("half") == "p":
        hour = np.where(hour < 12, hour + 12, hour)
    seconds = 3600 * hour + 60 * minute + second
    possible &= (hour < 24) | (seconds == 86400)
    return np.where(possible, seconds, np.nan)


def _possible_date(shape: Shape, match: re.Match[str]) -> NDArray[np.bool_] | bool:
    """A camera whose clock was never set writes 0000:00:00 00:00:00, which is not midnight."""
    if "date" not in match.re.groupindex:
        return True
    date = _NUMERIC_DATE.fullmatch(shape.pattern, *match.span("date"))
    if not date:
        return True
    first, middle, last = (shape.whole(date, group) for group in (1, 2, 3))

    def possible(month: Floats, day: Floats) -> NDArray[np.bool_]:
        return (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)

    return possible(middle, last) | possible(middle, first) | possible(first, middle)
