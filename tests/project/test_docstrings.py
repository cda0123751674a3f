"""`help()` tells what every public name is for, and what each of its parameters means."""

import inspect
import re

import seqpat_sql
from promises import surface


def unexplained(function):
    """The parameters that its docstring does not name in backticks."""
    text = inspect.getdoc(function) or ""
    named = set(re.findall(r"\w+", " ".join(re.findall("`([^`]+)`", text))))
    return [name for name in inspect.signature(function).parameters if name not in {"self", *named}]


def test_every_public_name_has_a_docstring_of_its_own():
    values = {name: getattr(seqpat_sql, name) for name in seqpat_sql.__all__} | surface.callables()
    # A named tuple that has none is given its signature for one.
    assert [
        name
        for name, value in values.items()
        if "._" not in name and (not value.__doc__ or value.__doc__.startswith(f"{name}("))
    ] == []


def test_every_parameter_is_explained():
    functions = {
        name: value
        for name, value in surface.callables().items()
        if inspect.isfunction(value) and "._" not in name and not name.startswith("Async")
    }
    made_by_users = {"Event": seqpat_sql.Event, "Results": seqpat_sql.Results}
    missing = {name: unexplained(value) for name, value in (functions | made_by_users).items()}
    assert {name: parameters for name, parameters in missing.items() if parameters} == {}


def test_a_parameter_must_be_named_as_one():
    def find(items, limit, top):
        """The places of `items`, up to a limit. See `stop`."""

    assert unexplained(find) == ["limit", "top"]
