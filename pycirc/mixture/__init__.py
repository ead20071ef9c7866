"""Mixtures of von Mises densities: starts, EM, and the choice of order."""

from ._em import RELATIVE_TOLERANCE, Fit, em_points, expected_statistics, run_em, statistics
from ._flaws import flaw
from ._result import Candidate, Mixture, assess, candidate_table, choose
from ._search import MOST_COMPONENTS, OUTLINE_BINS, checked_orders, heaviest_first, search
from ._starts import around_centres, farthest_centres, random_starts, s_starts

__all__ = ["Mixture"]
