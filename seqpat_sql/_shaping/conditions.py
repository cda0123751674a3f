"""The conditions that choose rows: COL=VALUE and COL!=VALUE. They compare text."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from seqpat_sql._errors import InvalidInputError


class Condition(NamedTuple):
    """A column's text is, or is not, a value. An empty or null cell has the text ''."""

    column: str
    value: str
    is_equal: bool

    def __str__(self) -> str:
        return f"{self.column}{'=' if self.is_equal else '!='}{self.value}"


class ColumnTest(NamedTuple):
    """All the conditions on one column."""

    any_of: frozenset[str]  # Empty if any value will do.
    none_of: frozenset[str]

    def passes(self, text: str) -> bool:
        return (not self.any_of or text in self.any_of) and text not in self.none_of


def parse_conditions(where: str | Iterable[str] | None) -> tuple[Condition, ...]:
    """One condition or several, each split at its first `=`. Spaces around it do not count."""
    if where is None:
        return ()
    if isinstance(where, Mapping):
        raise InvalidInputError("--where takes a list such as ['env=prod'], not a mapping")
    if isinstance(where, str) or not isinstance(where, Iterable):
        return (_parse(where),)
    return tuple(map(_parse, where))


def column_tests(conditions: Iterable[Condition]) -> dict[str, ColumnTest]:
    """The test of each column. A row is kept if it passes them all."""
    tests: dict[str, ColumnTest] = {}
    for column, value, is_equal in conditions:
        any_of, none_of = tests.get(column, (frozenset[str](), frozenset[str]()))
        tests[column] = (
            ColumnTest(any_of | {value}, none_of)
            if is_equal
            else ColumnTest(any_of, none_of | {value})
        )
    return tests


def _parse(text: object) -> Condition:
    left, sign, value = text.partition("=") if isinstance(text, str) else ("", "", "")
    column = left.removesuffix("!").strip()
    # Names are matched without punctuation, so price>=5 would otherwise pass for price=5.
    if not sign or not column or column[-1] in "<>~!" or value.startswith("="):
        raise InvalidInputError(f"--where must be COL=VALUE or COL!=VALUE, not {text!r}")
    return Condition(column, value.strip(), is_equal=not left.endswith("!"))
