"""Simulation studies: how close each method comes to densities that are known."""

from ._run import run
from ._summary import summary

__all__ = ["run", "summary"]
