"""Questions asked of samples and estimates: bands, peaks, overlap, tests, the level and wind.

It also offers the fitted models of `fits`, whose public names these are.
"""

from ..fits import (
    Activity,
    ActivityLevel,
    Conditional,
    ConditionalDensity,
    Regression,
    activity,
    conditional,
    regress,
)
from ._bands import band
from ._daylight import daylight_shares
from ._describe import Description, describe, mean_and_resultant
from ._level import activity_level
from ._overlap import OVERLAP_ESTIMATORS, Overlap, overlap
from ._significance import peaks_in_draws, significant_modes
from ._sizer import SiZer, sizer
from ._two_sample import TwoSampleTest, holm, two_sample_test
from ._wind import WindRose, wind_rose

__all__ = [
    "Activity",
    "ActivityLevel",
    "Conditional",
    "ConditionalDensity",
    "Description",
    "Overlap",
    "Regression",
    "SiZer",
    "TwoSampleTest",
    "WindRose",
    "activity",
    "activity_level",
    "conditional",
    "daylight_shares",
    "describe",
    "overlap",
    "regress",
    "sizer",
    "two_sample_test",
    "wind_rose",
]
