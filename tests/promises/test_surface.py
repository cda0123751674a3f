"""A program written against a release keeps working: its names, parameters, fields and flags."""

import json
from pathlib import Path

import pytest

import seqpat_sql
from promises import surface
from seqpat_sql._cli import build_parser

RELEASES = sorted(Path(__file__).parent.glob("*/surface.json"))


@pytest.fixture(params=RELEASES, ids=lambda file: file.parent.name)
def released(request):
    return json.loads(request.param.read_text())


def test_names_fields_and_errors_stay(released):
    assert set(released["names"]) <= set(seqpat_sql.__all__)
    for name, fields in released["fields"].items():
        assert list(getattr(seqpat_sql, name)._fields) == fields
    for name, bases in released["errors"].items():
        assert set(bases) <= {base.__name__ for base in getattr(seqpat_sql, name).__mro__}


def broken_calls(old, new):
    """How a call that suited the old parameters could fail, or mean something else, today."""
    defaults = dict(each.partition("=")[::2] for each in new)
    positions = list(defaults)[: new.index("*")]
    for position, each in enumerate(old):
        name, _, default = each.partition("=")
        if name not in defaults:
            yield f"{name} is gone"
        elif default and defaults.pop(name) != default:
            yield f"{name} has another default"
        elif position < old.index("*") and positions[position : position + 1] != [name]:
            yield f"{name} has moved"
        defaults.pop(name, None)
    yield from (f"{name} is new and required" for name in defaults if not defaults[name])


def test_parameters_stay(released):
    today = surface.callables()
    assert released["parameters"].keys() <= today.keys()
    broken = {
        name: problems
        for name, old in released["parameters"].items()
        if (problems := list(broken_calls(old, surface.parameters(today[name]))))
    }
    assert broken == {}


@pytest.mark.parametrize(
    ("new", "problems"),
    [
        ("a=0 b=1 c=2 d=3 * e=4", []),
        ("a * b=1 c=2", ["b has moved"]),
        ("a b=1 * c=3", ["c has another default"]),
        ("a b=1 * d", ["c is gone", "d is new and required"]),
    ],
)
def test_a_broken_call_is_noticed(new, problems):
    assert list(broken_calls(["a", "b=1", "*", "c=2"], new.split())) == problems


def test_command_lines_stay(released):
    parser, today = build_parser(), dict(surface.commands())
    for command, lines in released["command lines"].items():
        for line in lines:
            try:
                parser.parse_args(f"{command} {line}".split())
            except SystemExit:
                pytest.fail(f"seqpat {command} {line} is no longer understood")
        defaults = surface.flag_defaults(today[command])
        assert released["flag defaults"][command].items() <= defaults.items(), command
