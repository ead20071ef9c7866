"""Mixtures of von Mises densities: starts, EM, and the choice of order."""

from ._result import Mixture

__all__ = ["Mixture"]
