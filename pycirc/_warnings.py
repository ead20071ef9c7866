"""The one family of warnings that pycirc gives."""

import os
import sys
import warnings
from types import FrameType


class PycircWarning(UserWarning):
    """Something about a result that its user should act on."""


class MissingValuesWarning(PycircWarning):
    """Missing values were dropped."""


class UnitsWarning(PycircWarning):
    """The numbers look as if they were in other units than they were taken in."""


class ColumnWarning(PycircWarning):
    """A file has a column that could change the answer, or one did so unasked."""


class BoundaryWarning(PycircWarning):
    """A search ended on its bound, so the answer is the bound and no optimum."""


class FallbackWarning(PycircWarning):
    """The method asked for gave no answer, and a simpler one stood in."""


class DependenceWarning(PycircWarning):
    """The records come in clumps, or a method that assumes independent ones was given others."""


class ConvergenceWarning(PycircWarning):
    """A fit stopped at its limit of steps."""


def warn(message: str, category: type[PycircWarning]) -> None:
    """Warn from the first line of the user's own code, however deep the call."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    depth = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)
