"""Limits on what can be stored. The limits on answers are in `sql/`."""

import os

from seqpat_sql._errors import InvalidInputError, LimitExceededError

MAX_NAME_BYTES = 200
MAX_KEY_BYTES = 2_000  # A B-tree entry holds about 2,700.
MAX_SEGMENT_BYTES = 2_000
MAX_ITEM_BYTES = 65_536
MAX_DATA_BYTES = 1_048_576
MAX_PARTITIONS = 10_000  # SQL has it too.
MAX_RENAME_SECONDS = 2  # For one expression on one item.

DEFAULT_MEMORY_MB = 4_000
_BYTES_AN_EVENT_READ = 200


def check_text(text: str, what: str, max_bytes: int) -> str:
    """Return `text` if PostgreSQL can store it as a name, key or item. `what` names its place."""
    if not text:
        raise InvalidInputError(f"{what} is empty")
    if "\0" in text:
        raise InvalidInputError(f"{what} holds a NUL character, which PostgreSQL cannot store")
    try:
        size = len(text.encode())
    except UnicodeEncodeError:
        raise InvalidInputError(f"{what} is not valid Unicode text") from None
    if size > max_bytes:
        raise LimitExceededError(f"{what} has {size:,} bytes; the limit is {max_bytes:,}")
    return text


def memory_budget() -> int:
    """The bytes that one update may hold in memory before it goes on in further steps."""
    setting = os.environ.get("SEQPAT_MEMORY_MB") or str(DEFAULT_MEMORY_MB)
    if not setting.isdecimal() or int(setting) < 1:
        raise InvalidInputError(f"SEQPAT_MEMORY_MB must be a whole number above 0, not {setting!r}")
    return int(setting) * 1_000_000


def longest_sequence_read() -> int:
    """How many events a file may give one sequence, which is held in memory whole."""
    return max(memory_budget(), DEFAULT_MEMORY_MB * 1_000_000) // _BYTES_AN_EVENT_READ
