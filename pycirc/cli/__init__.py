"""The commands: ``pycirc density | bandwidth | mixture | overlap | activity | wind | simulate``."""

from ._main import main

__all__ = ["main"]
