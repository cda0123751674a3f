"""Tell the user about one file: choices, guesses, skipped rows and errors."""

import os
from collections.abc import Callable, Iterable

from seqpat_sql._errors import InvalidInputError, LimitExceededError, SeqpatError, warn_caller
from seqpat_sql._limits import MAX_KEY_BYTES, check_text, longest_sequence_read
from seqpat_sql._shaping.frames import frame_library

_PLACES_SHOWN = 5
_CHARACTERS_SHOWN = 60
_NAMES_SHOWN = 60


class Notes:
    """Words every message so that it starts with the file's name and, where known, the line."""

    def __init__(self, source: object, on_note: Callable[[str], None] | None) -> None:
        self.file_name = name_of(source)
        self.parts: list[tuple[int, str]] = []  # A folder's files, each with the rows before it.
        self.unit = "line"  # Workbooks and Parquet files have rows.
        self._on_note = on_note
        self._longest = longest_sequence_read()
        self._tallies: dict[str, tuple[int, list[int]]] = {}

    def tell(self, message: str) -> None:
        """Report a choice that is safe to miss."""
        if self._on_note:
            self._on_note(f"{self.file_name}: {message}")

    def warn(self, message: str) -> None:
        """Report a doubt or a loss, even to a caller who takes no notes."""
        warn(f"{self.file_name}: {message}", self._on_note)

    def tally(self, message: str, line: int) -> None:
        """Count a case to warn of later. In `message`, {count} is the number and {s} a plural."""
        count, lines = self._tallies.get(message, (0, []))
        if len(lines) < _PLACES_SHOWN:
            lines.append(line)
        self._tallies[message] = (count + 1, lines)

    def report_tallies(self) -> None:
        """Warn once of each kind of case counted so far."""
        for message, (count, lines) in self._tallies.items():
            places = ", ".join(map(str, dict.fromkeys(lines)))
            unit = self.unit + ("s" if len(set(lines)) > 1 else "")
            more = ", ..." if count > len(lines) else ""
            counted = message.format(count=f"{count:,}", s="s" if count > 1 else "")
            self.warn(f"{counted} ({unit} {places}{more})")
        self._tallies.clear()

    def error(
        self, cause: object, line: int | None = None, kind: type[SeqpatError] = InvalidInputError
    ) -> SeqpatError:
        """The error to raise for a fault in the file."""
        return kind(f"{self.file_name if line is None else self._place(line)}: {cause}")

    def check_key(self, key: str, line: int) -> str:
        """Return a key that can be stored, or raise an error that says where it is."""
        return check_text(key, f"{self._place(line)}: the key", MAX_KEY_BYTES)

    def check_length(self, count: int, what: str, line: int | None) -> None:
        """Refuse something of so many items or values that memory might not hold it."""
        if count > self._longest:
            raise self.error(
                f"{what} has more than the limit of {self._longest:,} items. Cut it into shorter "
                "ones, or raise SEQPAT_MEMORY_MB, of which each 1,000 allow 5 million",
                line,
                LimitExceededError,
            )

    def _place(self, line: int) -> str:
        for rows_before, part in reversed(self.parts):
            if line > rows_before:
                return f"{os.path.join(self.file_name, part)}, {self.unit} {line - rows_before}"
        return f"{self.file_name}, {self.unit} {line}"


def warn(message: str, on_note: Callable[[str], None] | None) -> None:
    """Give a warning to `on_note`, or else issue it as a UserWarning."""
    if on_note:
        on_note(f"warning: {message}")
    else:
        warn_caller(message)


def quoted(value: object) -> str:
    """A value from a file, made short and printable."""
    text = str(value)
    return repr(text if len(text) <= _CHARACTERS_SHOWN else text[:_CHARACTERS_SHOWN] + "...")


def listed(names: Iterable[str]) -> str:
    """The names of columns or sheets, for a message."""
    shown = [quoted(name) for name in names if name]
    if len(shown) > _NAMES_SHOWN:
        return f"{', '.join(shown[:_NAMES_SHOWN])} and {len(shown) - _NAMES_SHOWN:,} more"
    return ", ".join(shown)


def name_of(source: object) -> str:
    """What messages call a source."""
    if frame_library(source):
        return "the frame"
    if isinstance(source, str) and source == "-":
        return "standard input"
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else "the input"
