"""A check that cannot run is skipped by name, or with PYCIRC_STRICT set is a failure."""

import os

import pytest

from pycirc import r
from pycirc.r._session import require


def pytest_configure(config):
    config.addinivalue_line("markers", "needs_r(*packages): skip without R and these packages")


@pytest.fixture(autouse=True)
def skip_without_r(request):
    for marker in request.node.iter_markers("needs_r"):
        try:
            require("circular", *marker.args)
        except r.RUnavailableError as error:
            pytest.skip(f"{request.node.name} was not run: {error}")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("PYCIRC_STRICT") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"PYCIRC_STRICT is set, and this cannot run: {report.longrepr[2]}"
    return report
