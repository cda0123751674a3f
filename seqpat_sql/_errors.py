"""The errors that the library raises, and its warnings."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class SeqpatError(Exception):
    """The base of every error that seqpat-sql raises. The call that raised it changed nothing."""


class NotFoundError(SeqpatError):
    """A dataset, sequence, file, table or role does not exist."""


class AlreadyExistsError(SeqpatError):
    """A dataset's name or a sequence's key is in use."""


class InvalidInputError(SeqpatError):
    """An argument or a file cannot be used as given."""


class LimitExceededError(SeqpatError):
    """An input or an answer is past a documented limit."""


class SchemaVersionError(SeqpatError):
    """The database's schema is missing, or is older or newer than this code."""


def warn_caller(message: str) -> None:
    """Issue a UserWarning at the caller's own line. The command line prints it as `warning:`."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("seqpat_sql."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def did_you_mean(given: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest name, with a space in front, if any is near."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(given.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
