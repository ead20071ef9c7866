import ast
import subprocess
import sys
from pathlib import Path

import pytest

import pycirc

ROOT = Path(pycirc.__file__).parent
LAYERS = {
    "fitting": {"mixture"},
    "choice": {"selectors"},
    "tasks": {"estimator", "simulation", "_band", "_ensemble", "_fitted", "_overlap"},
    "edges": {"cli", "io", "plotting", "r", "compat", "datasets", "__init__", "__main__"},
}


def height(name):
    """Whatever is not listed is in the base."""
    return next((i for i, names in enumerate(LAYERS.values(), 1) if name in names), 0)


@pytest.mark.parametrize("path", sorted(ROOT.rglob("*.py")), ids=lambda p: str(p.relative_to(ROOT)))
def test_imports_point_down_the_layers(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.ImportFrom) and node.level == len(parts):
            names = [node.module] if node.module else [alias.name for alias in node.names]
            assert all(height(name.split(".")[0]) <= height(parts[0]) for name in names)


def test_the_core_loads_no_heavy_library():
    code = "import sys, pycirc; pycirc.kde([1, 2, 4]).pdf(1); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    heavy = {b"pandas", b"matplotlib", b"scipy.optimize", b"scipy.stats", b"joblib", b"rpy2"}
    assert not heavy & set(loaded.split())


@pytest.mark.parametrize("name", pycirc.__all__)
def test_the_reference_lists_every_public_name(name):
    page = Path(__file__).parents[1] / "docs" / "reference.md"
    assert f"`{name}" in page.read_text(encoding="utf-8")
