"""The public surface: each import path, with how it is called, and each flag of each command."""

import contextlib
import inspect
import io
import pkgutil
import re
from importlib import import_module

import pycirc
from pycirc.cli import main


def public_objects():
    inner = (each.name for each in pkgutil.iter_modules(pycirc.__path__, "pycirc."))
    for module in map(import_module, ["pycirc", *(name for name in inner if "._" not in name)]):
        for name in module.__all__:
            yield f"{module.__name__}.{name}", getattr(module, name)


def surface():
    found = {}
    for path, value in public_objects():
        found[path] = _call(value)
        if inspect.isclass(value) and not issubclass(value, BaseException):
            members = (name for name in dir(value) if not name.startswith("_"))
            found |= {f"{path}.{name}": _call(getattr(value, name)) for name in members}
    found |= {f"method {name}": "" for name in pycirc.selectors.METHODS}
    for command in re.findall(r"^    ([a-z]+)", _help(), re.MULTILINE):
        flags = re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", _help(command), re.MULTILINE)
        found |= {f"pycirc {command} {flag}": "" for flag in flags}
    return found


def _call(value):
    """The parameters that have a place, in order; then "*" and the others. Defaults follow "="."""
    if not callable(value) or (inspect.isclass(value) and issubclass(value, BaseException)):
        return ""
    placed, named = [], []
    for name, each in inspect.signature(value).parameters.items():
        default = "" if each.default is each.empty else f"={each.default!r}"
        if each.kind is each.VAR_KEYWORD:
            named.append("**")
        elif not name.startswith("_"):
            (named if each.kind is each.KEYWORD_ONLY else placed).append(name + default)
    return "; ".join([*placed, "*", *named])


def _help(*command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return text.getvalue()
