"""Questions asked of samples and estimates: summaries, overlap, tests and activity."""

from ._activity import ActivityLevel, activity_level
from ._describe import Description, describe
from ._overlap import OVERLAP_ESTIMATORS, Overlap, overlap
from ._sizer import SiZer, sizer
from ._two_sample import TwoSampleTest, two_sample_test

__all__ = [
    "ActivityLevel",
    "Description",
    "Overlap",
    "SiZer",
    "TwoSampleTest",
    "activity_level",
    "describe",
    "overlap",
    "sizer",
    "two_sample_test",
]
