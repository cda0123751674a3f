"""Applies regular expressions in bounded time.

A match cannot be interrupted off the main thread, and another engine would give some stored rules
another meaning. So a match that could take long runs in a process that ends itself if it does.
"""

import marshal
import math
import re
import subprocess
import sys
import weakref
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._limits import MAX_RENAME_SECONDS

_STEPS_IN_PROCESS = 10**8
_CHARACTERS_SHOWN = 100
_ESCAPE_OR_SET = re.compile(r"\\[^1-9]|\[\^?+\]?+(?:\\.|[^\]\\])*+\]", re.DOTALL)
# A repeated group; or a comment or verbose spacing, which may hide that a group is repeated.
_UNBOUNDED = re.compile(r"\)[*+{]|\(\?(?:#|[a-zA-Z]*x)")
_REPEAT = re.compile(r"[*+{]|\\[1-9]|\(\?P=")
_CHOICE = re.compile(r"(?<![(*+}])\?")
_PROGRAM = """
import faulthandler, marshal, re, sys
while True:
    seconds, *arguments = marshal.load(sys.stdin.buffer)
    faulthandler.dump_traceback_later(seconds, exit=True)
    item = re.sub(*arguments)
    faulthandler.cancel_dump_traceback_later()
    marshal.dump(item, sys.stdout.buffer)
    sys.stdout.buffer.flush()
"""


class RenameError(LimitExceededError):
    """The fault is the expression's, so it is no reason to skip the item and go on."""


class Renamer:
    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._rules = [(re.compile(old), new, longest_quick_item(old)) for old, new in pairs]
        self._process: subprocess.Popen[bytes] | None = None

    def renamed(self, item: str) -> str:
        """The item after each rule in turn, or '' once one leaves nothing."""
        for pattern, replacement, longest in self._rules:
            if len(item) <= longest or not _has_interpreter():
                item = pattern.sub(replacement, item)
            else:
                item = self._apart(pattern.pattern, replacement, item)
            if not item:
                break
        return item

    def _apart(self, pattern: str, replacement: str, item: str) -> str:
        process = self._process = self._process or self._started()
        assert process.stdin
        assert process.stdout
        try:
            order = MAX_RENAME_SECONDS, str(pattern), str(replacement), str(item)
            marshal.dump(order, process.stdin)
            process.stdin.flush()
            return str(marshal.load(process.stdout))
        except (EOFError, OSError):
            self._process = None
            shown = item[:_CHARACTERS_SHOWN] + "..." * (len(item) > _CHARACTERS_SHOWN)
            raise RenameError(
                f"rename could not match the regular expression {pattern!r} against the item "
                f"{shown!r} within the limit of {MAX_RENAME_SECONDS} seconds. Use an expression "
                "with fewer repeats, and none inside another, as (a+)+ has."
            ) from None

    def _started(self) -> "subprocess.Popen[bytes]":
        try:
            process = subprocess.Popen(
                [sys.executable, "-I", "-S", "-c", _PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Ctrl-C is the application's to handle.
            )
        except OSError as error:
            raise RenameError(f"rename cannot start a process to match in: {error}") from None
        weakref.finalize(self, _end, process)
        return process


def longest_quick_item(pattern: str) -> int:
    """The length up to which no item can make a search slow. It errs towards less.

    With no repeated group, a search at worst tries each way to place its start and the end of each
    repeat, under each set of choices.
    """
    bare = _ESCAPE_OR_SET.sub("a", pattern)
    if _UNBOUNDED.search(bare):
        return -1
    ends = 1 + len(_REPEAT.findall(bare))
    branches = (part.count("|") + 1 for part in bare.split("("))
    choices = math.prod(branches) << len(_CHOICE.findall(bare))
    return int((_STEPS_IN_PROCESS // choices) ** (1 / ends) * max(1, ends / math.e)) - ends


def _has_interpreter() -> bool:
    return Path(sys.executable or "").name.startswith("python") and not hasattr(sys, "frozen")


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:
        pass
