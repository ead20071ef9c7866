"""Print the rpy2 requirement that fits the installed R, for pip to install."""

import sys

from ._install import RUnavailableError, r_version, rpy2_requirement

if __name__ == "__main__":
    try:
        print(rpy2_requirement(r_version()))
    except RUnavailableError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
