"""JSON laid out in any way: an array of events or of sequences, or objects one after another.

An array is read an element at a time, so it need not fit in memory.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._readers.formats.jsonl import Values, check_depth, invalid_json, read_values
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import MAX_LINE_CHARACTERS, text_chunks
from seqpat_sql._readers.sources.source import Source

_SPACE = re.compile(r"\s*")
_ARRAY_OF_CONTAINERS = re.compile(r"\[\s*[\[{]")
_MARGIN = 4096  # Within this of the end of what has been read, a value may be only cut short.


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The document's sequences."""
    document = _Document(text_chunks(source, options.encoding), source.notes)
    return read_values(document.values(), options, source.notes)


class _Document:
    def __init__(self, chunks: Iterator[str], notes: Notes) -> None:
        self._chunks = chunks
        self._notes = notes
        self._decode = json.JSONDecoder().raw_decode
        self._text = ""
        self._at = 0
        self._line = 1

    def values(self) -> Values:
        """The elements of each outermost array of arrays or objects, and any other value whole."""
        arrays = 0
        while self._peek():
            if not _ARRAY_OF_CONTAINERS.match(self._text, self._at):
                yield self._line, self._value()
                continue
            if (arrays := arrays + 1) > 1:
                self._notes.tally("joined {count} more array{s} to the first", self._line)
            separator = "["
            while separator != "]":
                self._advance(self._at + 1)
                self._peek()
                yield self._line, self._value()
                if (separator := self._peek()) not in (",", "]"):
                    cause = "expected a comma or ]" if separator else "the array is cut short"
                    raise self._notes.error(f"not valid JSON: {cause}", self._line)
            self._advance(self._at + 1)

    def _peek(self) -> str:
        """Skip white space, and give the next character, or "" at the end."""
        while True:
            self._advance(_SPACE.match(self._text, self._at).end())  # type: ignore[union-attr]
            if len(self._text) - self._at >= _MARGIN or not self._read_more():
                return self._text[self._at : self._at + 1]

    def _value(self) -> Any:
        while True:
            try:
                value, end = self._decode(self._text, self._at)
            except json.JSONDecodeError as error:
                is_cut = error.pos > len(self._text) - _MARGIN or "Unterminated" in error.msg
                if is_cut and self._read_more():
                    continue
                line = self._line + self._text.count("\n", self._at, error.pos)
                raise self._notes.error(
                    f"not valid JSON: {error.msg.removesuffix(' at')}", line
                ) from None
            except (RecursionError, ValueError) as error:
                raise self._notes.error(invalid_json(error), self._line) from None
            check_depth(value, self._text[self._at : end], self._line, self._notes)
            self._advance(end)
            return value

    def _advance(self, to: int) -> None:
        self._line += self._text.count("\n", self._at, to)
        self._at = to

    def _read_more(self) -> bool:
        """Double what is unread, so that a long value is parsed only a few times."""
        unread = self._text[self._at :]
        if len(unread) > MAX_LINE_CHARACTERS:
            raise self._notes.error(
                f"a JSON value is longer than the limit of {MAX_LINE_CHARACTERS:,} characters",
                self._line,
                LimitExceededError,
            )
        self._notes.check_length(unread.count(","), "a JSON value", self._line)
        parts, added = [unread], 0
        for chunk in self._chunks:
            parts.append(chunk)
            if (added := added + len(chunk)) > len(unread):
                break
        if added:
            self._text, self._at = "".join(parts), 0
        return added > 0
