import subprocess
import sys
from pathlib import Path

import pytest

import pycirc


def test_the_core_loads_no_heavy_library():
    code = "import sys, pycirc; pycirc.kde([1, 2, 4]).pdf(1); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    heavy = {b"pandas", b"matplotlib", b"scipy.optimize", b"scipy.stats", b"joblib", b"rpy2"}
    assert not heavy & set(loaded.split())


@pytest.mark.parametrize("name", pycirc.__all__)
def test_the_reference_lists_every_public_name(name):
    page = Path(__file__).parents[1] / "docs" / "reference.md"
    assert f"`{name}" in page.read_text(encoding="utf-8")


def test_the_citation_has_the_version():
    citation = (Path(__file__).parents[1] / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nversion: {pycirc.__version__}\n" in citation


def test_the_architecture_page_lists_every_folder():
    page = (Path(__file__).parents[1] / "ARCHITECTURE.md").read_text(encoding="utf-8")
    folders = [path.parent.name for path in Path(pycirc.__file__).parent.glob("*/__init__.py")]
    assert [name for name in folders if f"`{name}/`" not in page] == []
