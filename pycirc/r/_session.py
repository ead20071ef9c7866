"""The one embedded R: starting it, taking turns at it, and hearing its warnings and errors.

The bridge uses rpy2's low level, `rinterface`. No converter applies there, so none that a user
has activated can strip the units from a ``circular`` object, and a thread needs no context.
"""

import os
import threading
import warnings
from functools import cache
from importlib import import_module, metadata
from typing import Any

from .._warnings import PycircWarning, warn
from ._install import package_error, r_version, rpy2_error

# R is single-threaded. Every public function holds this from start to end.
LOCK = threading.RLock()

_PACKAGES = (
    "circular",
    "movMF",
    "skmeans",
    "NPCirc",
    "DirStats",
    "overlap",
    "activity",
    "circularKDE",
)
_EVALUATE = """
function(code, variables) {
  warnings <- character()
  hear <- function(w) {
    warnings <<- c(warnings, conditionMessage(w))
    tryInvokeRestart("muffleWarning")
  }
  scope <- list2env(variables, parent = globalenv())
  outcome <- tryCatch(
    list("value", withCallingHandlers(eval(parse(text = code), scope), warning = hear)),
    packageNotFoundError = function(e) list("package", e$package),
    error = function(e) list("error", conditionMessage(e)))
  c(outcome, list(unique(warnings)))
}"""


class RError(RuntimeError):
    """R stopped with an error."""


class RWarning(PycircWarning):
    """R gave a warning."""


@cache
def interface() -> Any:
    """`rpy2.rinterface`, with R started."""
    version, libraries = r_version(), os.environ.get("LD_LIBRARY_PATH")
    try:
        with warnings.catch_warnings():
            # It only says that R will not take over Ctrl-C.
            warnings.filterwarnings("ignore", "R is not initialized by the main thread")
            import_module("rpy2.robjects")
            # After a change of version, what is left of robjects may import as an empty folder.
            return import_module("rpy2.rinterface")
    except Exception as error:  # a misfit shows as cffi's own error, which is no ImportError
        raise rpy2_error(error, version) from None
    finally:
        # rpy2 puts the system's libraries first, which is too late to help this process. Python
        # processes started later, such as a study's workers, would load the wrong libpython.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if libraries is not None:
            os.environ["LD_LIBRARY_PATH"] = libraries


@cache
def _evaluator() -> Any:
    return interface().evalr(_EVALUATE, envir=interface().baseenv)


def r_list(items: dict[str, Any]) -> Any:
    """A named list of R objects."""
    result = interface().ListSexpVector(list(items.values()))
    if items:
        result.do_slot_assign("names", interface().StrSexpVector(list(items)))
    return result


def evaluate(code: str, /, **variables: Any) -> Any:
    """Run R code in a scope of its own that holds these R objects, and return its value."""
    with LOCK:
        kind, value, heard = _evaluator()(code, r_list(variables))
        if kind[0] == "package":
            raise package_error(list(value))
        if kind[0] == "error":
            raise RError(f"R stopped: {value[0].strip()}")
        for message in heard:
            warn(f"R warned: {message.strip()}", RWarning)
        return value


def require(*packages: str) -> None:
    """Load these packages quietly, or say how to install those that are missing."""
    with LOCK:
        load = "suppressWarnings(suppressMessages(requireNamespace('{}', quietly = TRUE)))"
        missing = [name for name in packages if not evaluate(load.format(name))[0]]
    if missing:
        raise package_error(missing)


def for_user(value: Any) -> Any:
    """An R object as rpy2's high level shows it, whatever converter the user has active."""
    robjects = import_module("rpy2.robjects")
    with robjects.conversion.localconverter(robjects.default_converter):
        return robjects.default_converter.rpy2py(value)


def versions() -> dict[str, str]:
    """The versions of R, of rpy2, and of each installed R package that pycirc is compared with.

    Returns
    -------
    dict of str to str
        The keys are "R", "rpy2" and the names of the packages.

    See Also
    --------
    pycirc.r.compare : How closely those packages agree with pycirc on your data.

    Examples
    --------
    >>> import pycirc
    >>> list(pycirc.r.versions())[:3]  # doctest: +SKIP
    ['R', 'rpy2', 'circular']
    """
    with LOCK:
        found = {"R": evaluate("as.character(getRversion())")[0], "rpy2": metadata.version("rpy2")}
        for name in _PACKAGES:
            if evaluate(f"nzchar(system.file(package = '{name}'))")[0]:
                found[name] = evaluate(f"utils::packageDescription('{name}')$Version")[0]
    return found
