"""Check a plain install, and then that install with each optional library alone.

The test environment has them all, so one library can hide a fault in the handling of another.
Run it with ``make plain``. It installs from the package index, so pytest does not collect it.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
FRAME = "pandas.DataFrame({'dir': ['N', 'E']})"
# What to install, and lines that leave two angles of 0° and 90° in x.
CASES = {
    "": "x = pycirc.Angles(['N', 'E']); pycirc.kde(x, 5).plot().figure.savefig('f.png')",
    "pint": "import pint; x = pycirc.Angles(pint.Quantity([0, 90], 'deg'))",
    "astropy": "import astropy.units as u; x = pycirc.Angles([0, 90] * u.deg)",
    "polars": "import polars; x = pycirc.Angles(polars.Series(['N', 'E']))",
    "pyarrow": f"{FRAME}.to_parquet('f'); x = pycirc.read_angles('f')",
    "dask[array]": "import dask.array as a; x = pycirc.Angles(a.array([0, 90]), 'degrees')",
    "xarray": "import xarray; x = pycirc.Angles(xarray.DataArray([0, 90], attrs={'units': 'deg'}))",
    "xarray netCDF4": "pandas.DataFrame({'wd': [0, 90]}).to_xarray().to_netcdf('f'); "
    "x = pycirc.read_angles('f')",
}
CHECK = "import pandas, pycirc; {}; assert (x.units, x.values.tolist()) == ('degrees', [0, 90])"


def main():
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = str(Path(folder, "Scripts" if sys.platform == "win32" else "bin", "python"))

        def run(*words):
            settings = os.environ | {"PYTHONPATH": "", "MPLBACKEND": "agg"}
            done = subprocess.run(
                [python, *words],
                cwd=folder,
                env=settings,
                check=True,
                stdout=subprocess.PIPE,
                text=True,
            )
            return set(done.stdout.splitlines())

        install = "-m", "pip", "install", "--quiet", "--no-compile"
        run(*install, str(ROOT))
        run("-m", "pycirc", "wind", str(ROOT / "examples/data/wind.csv"))
        plain = run("-m", "pip", "freeze")
        for libraries, lines in CASES.items():
            if libraries:
                run(*install, *libraries.split())
            run("-c", CHECK.format(lines))
            print("works with", libraries or "nothing else")
            if added := run("-m", "pip", "freeze") - plain:
                run("-m", "pip", "uninstall", "--quiet", "--yes", *added)


if __name__ == "__main__":
    main()
