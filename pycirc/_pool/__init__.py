"""A pool of small mixtures that explain the data, each weighed by its evidence."""

from ._average import Pool
from ._search import find_pool

__all__ = ["Pool", "find_pool"]
