"""What a piece of SQL names and writes, however it is spelled."""

import re
from functools import cache
from typing import NamedTuple

STORE = "seqpat_store."

NAME = re.compile(r"\bseqpat(?:_store)?\.\w+")
"""A name of ours, as `tidied` spells it."""

_QUOTED = r"""\bE'(?:[^'\\]|\\.|'')*'|'[^']*'|"[^"]*"|\$(?P<tag>(?:[a-z_]\w*)?)\$.*?\$(?P=tag)\$"""
_PIECES = re.compile(rf"(?P<comment>--[^\n]*|/\*.*?\*/)|{_QUOTED}", re.IGNORECASE | re.DOTALL)
_ANY_SPELLING = re.compile(r'("?)\b(seqpat(?:_store)?)\1\s*\.\s*("?)(\w+)\3', re.IGNORECASE)
_USE = re.compile(
    rf"(?P<into>\b(?:into|copy)\s+)?(?P<name>{NAME.pattern})(?P<call>\s*\()?", re.IGNORECASE
)
_WRITE = re.compile(
    rf"\b(?:(?:insert|merge)\s+into|update|delete\s+from)\s+(?:only\b[\s(]*)?({NAME.pattern})",
    re.IGNORECASE,
)


class Usage(NamedTuple):
    calls: tuple[str, ...]
    """The routines that it calls, once for each call."""
    names: frozenset[str]
    """The tables, views and types that it names."""
    writes: frozenset[str]
    words: frozenset[str]
    """Its keywords and identifiers, in lower case."""


def tidied(text: str) -> str:
    """The same SQL with no comments, and with each name of ours in its plainest spelling."""
    text = _PIECES.sub(lambda piece: " " if piece["comment"] else piece[0], text)
    return _ANY_SPELLING.sub(lambda name: f"{name[2]}.{name[4]}".lower(), text)


def is_call(text: str, name: re.Match[str]) -> bool:
    """Whether a match of `NAME` is a routine's. The bracket after `INSERT INTO t` makes no call."""
    return name.start() in _calls_by_place(text)


@cache
def usage(text: str) -> Usage:
    """`text` must be `tidied`. Private names count in strings too, since those may be executed."""
    code = _PIECES.sub(lambda piece: piece[0] if piece[0].startswith('"') else " ", text)
    names = [
        *(name[0] for name in NAME.finditer(code) if not is_call(code, name)),
        *(x[0] for x in NAME.finditer(text) if x[0].startswith(STORE) and not is_call(text, x)),
    ]
    return Usage(
        tuple(_calls_by_place(text).values()),
        frozenset(names),
        frozenset(_WRITE.findall(text)),
        frozenset(re.findall(r"\w+", code.lower())),
    )


@cache
def _calls_by_place(text: str) -> dict[int, str]:
    uses = _USE.finditer(text)
    return {use.start("name"): use["name"] for use in uses if use["call"] and not use["into"]}


def with_qualifier(text: str, table: str, qualifier: str) -> str:
    """SQL in which a table is about to be renamed, so that `table.column` must be too."""
    bare = rf'"?\b{table}\b"?'
    text = re.sub(rf"({STORE}{table})\s+(?:as\s+)?{bare}", r"\1", text, flags=re.IGNORECASE)
    return re.sub(rf'(?<![."]){bare}(?=\s*\.)', qualifier, text, flags=re.IGNORECASE)
