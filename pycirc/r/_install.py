"""What the bridge needs, and the command that mends each thing that is missing."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence

_GET_R = {"darwin": "brew install r", "win32": "winget install RProject.R"}


class RUnavailableError(ImportError):
    """R, an R package or a fitting rpy2 is missing. The message has the command that mends it."""


def r_version() -> tuple[int, int]:
    """The version of the R that rpy2 would start.

    It is asked in a process of its own, since a broken R ends the process that embeds it.
    """
    home = os.environ.get("R_HOME")
    program = shutil.which("R", path=os.path.join(home, "bin") if home else None)
    if program is None and home:
        raise RUnavailableError(
            f"R_HOME is {home!r}, which holds no R; unset it, or set it to what `R RHOME` prints"
        )
    if program is None:
        command = _GET_R.get(sys.platform, "sudo apt-get install r-base r-cran-circular")
        raise RUnavailableError(
            f"R is not on the PATH; install it with `{command}`, or set R_HOME to its folder"
        )
    try:
        ran = subprocess.run([program, "--version"], capture_output=True, errors="replace")
        said = ran.stdout + ran.stderr
    except OSError as error:
        said = str(error)
    found = re.search(r"R version (\d+)\.(\d+)", said)
    if found:
        return int(found[1]), int(found[2])
    if "R Under development" in said:
        return 99, 0
    raise RUnavailableError(f"`{program} --version` gave {said.strip()[:200]!r}; reinstall R")


def rpy2_requirement(version: tuple[int, int]) -> str:
    """rpy2 3.6 installs beside an R older than 4.5, and then fails on import."""
    return "rpy2>=3.6,<3.7" if version >= (4, 5) else "rpy2>=3.5.17,<3.6"


def rpy2_error(error: BaseException, version: tuple[int, int]) -> RUnavailableError:
    command = f'{sys.executable} -m pip install "{rpy2_requirement(version)}"'
    if isinstance(error, ModuleNotFoundError) and error.name == "rpy2":
        return RUnavailableError(f"the bridge to R needs rpy2; install it with `{command}`")
    cause = str(error).strip().partition("\n")[0] or type(error).__name__
    return RUnavailableError(
        f"this rpy2 does not fit R {version[0]}.{version[1]} ({cause}); "
        f"run `{command} --force-reinstall --no-cache-dir` and restart Python"
    )


def package_error(names: Sequence[str]) -> RUnavailableError:
    listed = ", ".join(f'"{name}"' for name in names)
    return RUnavailableError(
        f"R cannot load {' or '.join(names)}; install with "
        f"`Rscript -e 'chooseCRANmirror(ind = 1); install.packages(c({listed}))'`"
    )
