"""The command line: ``pycirc density | bandwidth | mixture | overlap | simulate``."""

from ._main import main

__all__ = ["main"]
