"""The named statements in `sql/statements`, and the array literals that they take."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path


def bundled(folder: str) -> Path:
    """`sql` or `migrations`: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


@cache
def planner_settings() -> str:
    """What `{planner}` stands for in a routine's definition."""
    return (bundled("sql") / "routines" / "planner.txt").read_text("utf-8").strip()


@cache
def _statements() -> dict[str, str]:
    named = {}
    for file in (bundled("sql") / "statements").glob("*.sql"):
        parts = re.split(r"^-- name: (\w+)\n", file.read_text("utf-8"), flags=re.MULTILINE)
        for name, text in zip(parts[1::2], parts[2::2], strict=True):
            named[name] = re.sub(r"^\s*--.*\n", "", text, flags=re.MULTILINE).strip()
    # A statement takes in another, as `:name` on a line of its own, rather than repeat it.
    return {
        name: re.sub(r"(?m)^ *:(\w+)$", lambda part: named[part[1]], text)
        for name, text in named.items()
    }


def statement(name: str) -> str:
    return _statements()[name]


# Formatting an array here is ten times quicker than having psycopg adapt a list.


def integers(values: Iterable[int]) -> str:
    """An array of integers."""
    return "{" + ",".join(map(str, values)) + "}"


def records(rows: Iterable[tuple[int, ...]]) -> str:
    """An array of a row type whose fields are all integers."""
    text = '","'.join(map(tuple.__repr__, rows))
    return '{"' + text + '"}' if text else "{}"


def texts(values: Iterable[object]) -> str:
    """An array of the values' texts. None is null, which needs `array_nulls`, as updates set it."""
    quoted = (
        "NULL"
        if value is None
        else '"' + str(value).replace("\\", "\\\\").replace('"', '\\"') + '"'
        for value in values
    )
    return "{" + ",".join(quoted) + "}"
