"""The one family of warnings that pycirc gives."""

import os
import sys
import warnings
from types import FrameType


class PycircWarning(UserWarning):
    """Something about a result that its user should act on. Every warning of pycirc is one.

    See Also
    --------
    warnings.filterwarnings : Silence a kind of warning, or make it an error.
    """


class MissingValuesWarning(PycircWarning):
    """Missing values were dropped.

    See Also
    --------
    pycirc.Angles : Counts them in `dropped`.
    """


class UnitsWarning(PycircWarning):
    """The numbers look as if they were in other units than they were taken in.

    See Also
    --------
    pycirc.Angles : Lists the units.
    """


class ColumnWarning(PycircWarning):
    """A file has a column that could change the answer, or one did so unasked.

    See Also
    --------
    pycirc.read_angles : Takes the columns by name.
    """


class BoundaryWarning(PycircWarning):
    """A search ended on its bound, or ties drove it past the data's resolution.

    See Also
    --------
    pycirc.bandwidth : Takes ``bounds=``, and its ``"auto"`` allows for rounding.
    """


class FallbackWarning(PycircWarning):
    """A simpler rule stood in, or a resolution or a table's size had to be assumed.

    See Also
    --------
    pycirc.Bandwidth : Its `fallback` says what stood in.
    """


class DependenceWarning(PycircWarning):
    """The records depend on each other in a way that the method cannot allow for, or only roughly.

    See Also
    --------
    pycirc.Angles : Takes ``time=`` and ``cluster=``, by which dependence is allowed for.
    """


class ConvergenceWarning(PycircWarning):
    """A fit stopped at its limit of steps.

    See Also
    --------
    pycirc.fit_mixture : Takes the limit as ``max_steps=``.
    """


def warn(message: str, category: type[PycircWarning]) -> None:
    """Warn from the first line of the user's own code, however deep the call."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    depth = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)
