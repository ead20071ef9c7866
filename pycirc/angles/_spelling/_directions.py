"""Numbers with or without units, degrees and minutes, compass points and quadrant bearings."""

import re

import numpy as np

from ..._math import Floats
from ._shape import Kind, Reading, Shape

_UNSIGNED = r"(?:0+(?:[.,]0+|\.)?|\.0+)"
_DEGREE = r"(?:°|deg(?:ree)?s?\.?|d)"
_NUMBER = re.compile(
    rf"(?P<number>[-+]?{_UNSIGNED}(?:e[-+]?0+)?) *"
    rf"(?:(?P<degrees>{_DEGREE}(?<!d)(?: *t(?:rue)?)?)"
    r"|(?P<radians>rad(?:ian)?s?\.?)|(?P<hours>h|hrs?\.?|hours?))?"
)
_THOUSANDS = re.compile(r"[-+]?0{1,3},000")
_MINUTES = (
    rf"(?P<minutes>{_UNSIGNED}) *(?:'|m|min\.?)"
    rf"""(?: *(?P<seconds>{_UNSIGNED}) *(?:"|''|s|sec\.?)?)?"""
)
_SEXAGESIMAL = re.compile(rf"(?P<sign>[-+]?)(?P<degrees>0+) *{_DEGREE} *{_MINUTES}")
_QUADRANT = re.compile(
    rf"(?P<pole>n|s|north|south)\.?[ -]*(?P<degrees>{_UNSIGNED}) *(?:{_DEGREE} *(?:{_MINUTES})?)?"
    r"[ -]*(?P<side>e|w|east|west)\.?"
)

_POINTS = (
    "n nbe nne nebn ne nebe ene ebn e ebs ese sebe se sebs sse sbe "
    "s sbw ssw swbs sw swbw wsw wbs w wbn wnw nwbw nw nwbn nnw nbw"
)
_BEARINGS = {name: 11.25 * place for place, name in enumerate(_POINTS.split())}
_COMPASS_WORD = re.compile(
    r"(north|south|east|west|by)(?:erly)?|(север|юг|восток|запад)[оа]?|[北南東东西]"
)
_FOREIGN = dict(zip("сювз北南東东西", "nsewnseew", strict=True))
# The weather archive rp5 writes sentences, in English or Russian.
_FROM = re.compile(r"^(?:(?:wind )?(?:blowing )?from (?:the )?|ветер, дующий с )")


def read_number(shape: Shape) -> Reading | None:
    match = _NUMBER.fullmatch(shape.pattern)
    if not match:
        return None
    values = shape.number(match, "number")
    if match["degrees"]:
        return values, Kind.DEGREES
    if match["radians"]:
        return values, Kind.RADIANS
    if match["hours"]:
        return values, Kind.HOURS
    if _THOUSANDS.fullmatch(shape.pattern):
        return values, Kind.DOUBTFUL_COMMA
    if "," in shape.pattern:
        return values, Kind.DECIMAL_COMMA
    return values, Kind.FOUR_DIGITS if shape.pattern == "0000" else Kind.NUMBER


def read_sexagesimal(shape: Shape) -> Reading | None:
    match = _SEXAGESIMAL.fullmatch(shape.pattern)
    if not match:
        return None
    return _degrees(shape, match) * (-1 if match["sign"] == "-" else 1), Kind.DEGREES


def read_quadrant(shape: Shape) -> Reading | None:
    match = _QUADRANT.fullmatch(shape.pattern)
    if not match:
        return None
    angle = _degrees(shape, match)
    angle[angle > 90] = np.nan
    from_north = angle if match["pole"][0] == "n" else 180 - angle
    return from_north if match["side"][0] == "e" else (360 - from_north) % 360, Kind.COMPASS


def read_compass_point(shape: Shape) -> Reading | None:
    text = _FROM.sub("", shape.pattern)
    letters = _COMPASS_WORD.sub(lambda word: _FOREIGN.get(word[0][0], word[0][0]), text)
    bearing = _BEARINGS.get(re.sub(r"(?<=[a-z])[-._ ]+", "", letters).replace("x", "b"))
    return None if bearing is None else (bearing, Kind.COMPASS)


def _degrees(shape: Shape, match: re.Match[str]) -> Floats:
    degrees, minutes, seconds = (
        shape.number(match, part) for part in ("degrees", "minutes", "seconds")
    )
    possible = (minutes < 60) & (seconds < 60)
    return np.where(possible, degrees + minutes / 60 + seconds / 3600, np.nan)
