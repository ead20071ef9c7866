from validation.conftest import pytest_configure, pytest_runtest_makereport, skip_without_r

__all__ = ["pytest_configure", "pytest_runtest_makereport", "skip_without_r"]
