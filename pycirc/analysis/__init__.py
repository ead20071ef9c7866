"""Questions asked of samples and estimates, such as how much two overlap."""

from ._overlap import OVERLAP_ESTIMATORS, Overlap, overlap

__all__ = ["Overlap", "overlap"]
