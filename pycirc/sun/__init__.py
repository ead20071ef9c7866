"""Where the sun stood when each record was made: sunrise, sunset and sun time."""

from ._position import sunrise_and_sunset
from ._sun_time import (
    EQUINOCTIAL,
    common_anchors,
    in_sun_time,
    light_shares,
    on_common_anchors,
    rescaled,
)

__all__: list[str] = []
