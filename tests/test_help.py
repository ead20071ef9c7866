"""Every public function and method has its parameters, its result, an example and neighbours."""

import inspect
import re

import pytest

import pycirc
from tests.stored.surface import public_objects


def documented():
    """Each function, class and method once, under the first of its names."""
    found = {}
    for path, value in public_objects():
        if inspect.isclass(value) and not issubclass(value, BaseException):
            found.setdefault(value, path)
            for name, member in inspect.getmembers(value, inspect.isroutine):
                is_ours = str(getattr(member, "__module__", "")).startswith("pycirc")
                if is_ours and not name.startswith("_"):
                    found.setdefault(getattr(member, "__func__", member), f"{path}.{name}")
        elif inspect.isfunction(value):
            found.setdefault(value, path)
    return found


def section(text, title):
    match = re.search(rf"^{title}\n-+\n(.*?)(?=^\w[\w ]*\n---|\Z)", text, re.MULTILINE | re.DOTALL)
    return match[1] if match else ""


@pytest.mark.parametrize(("value", "path"), documented().items(), ids=documented().values())
def test_its_help_is_whole(value, path):
    text = inspect.getdoc(value)
    assert section(text, "See Also").strip()
    if inspect.isclass(value):
        return
    entries = re.findall(r"^(\S.*?)(?: :.*)?$", section(text, "Parameters"), re.MULTILINE)
    described = {name.strip(" *") for entry in entries for name in entry.split(",")}
    names = set(inspect.signature(value).parameters) - {"self", "cls"}
    assert described == {name for name in names if not name.startswith("_")}
    assert section(text, "Returns").strip()
    assert ">>>" in section(text, "Examples")


def test_the_options_of_the_data_are_explained_in_place():
    assert "Rows whose speed is 0 are calms" in pycirc.kde.__doc__
