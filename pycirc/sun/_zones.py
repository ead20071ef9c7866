"""The time zone that a place is likely to keep."""

import re
from importlib.resources import files

import numpy as np

# Farther from any city than this, in degrees, the longitude says more of the zone.
_FARTHEST = 20


def likely_zone(latitude: float, longitude: float) -> str:
    """That of the nearest city in the time zone database, which is seldom over an hour wrong."""
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    rows = re.findall(r"\t([-+]\d\d)(\d\d)\d*([-+]\d{3})(\d\d)\d*\t(\S+)", table)
    north, east = np.array([[float(f"{row[at]}.{row[at + 1]}") for row in rows] for at in (0, 2)])
    across = ((east - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
    # Zones run north and south, so a city in that direction counts as nearer.
    distances = np.hypot((north - latitude) / 2, across)
    if distances.min() > _FARTHEST:
        return f"UTC{round(((longitude + 180) % 360 - 180) / 15):+d}"
    return str(rows[distances.argmin()][4])
