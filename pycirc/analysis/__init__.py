"""Questions asked of samples and estimates: bands, peaks, overlap, tests, activity and wind."""

from ._activity import ActivityLevel, activity_level
from ._bands import band
from ._daylight import daylight_shares
from ._describe import Description, describe
from ._overlap import OVERLAP_ESTIMATORS, Overlap, overlap
from ._significance import significant_modes
from ._sizer import SiZer, sizer
from ._two_sample import TwoSampleTest, holm, two_sample_test
from ._wind import WindRose, wind_rose

__all__ = [
    "ActivityLevel",
    "Description",
    "Overlap",
    "SiZer",
    "TwoSampleTest",
    "WindRose",
    "activity_level",
    "daylight_shares",
    "describe",
    "overlap",
    "sizer",
    "two_sample_test",
    "wind_rose",
]
