"""Delimited text with a header and one event a row."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat

from seqpat_sql._errors import LimitExceededError, SeqpatError
from seqpat_sql._readers.batches import BATCH_ROWS
from seqpat_sql._readers.formats.delimiters import (
    EXCEL_HINT,
    SELDOM_QUOTED,
    choose_delimiter,
    header_shape,
)
from seqpat_sql._readers.formats.grid import Block, EvenRows, Row, read_under_header
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import line_blocks, preview
from seqpat_sql._readers.sources.source import Source

MAX_CELL_CHARACTERS = 16_000_000


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The table's sequences."""
    # The limit is the whole process's, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_CHARACTERS))
    text = preview(source, options.encoding)
    delimiter = choose_delimiter(text, options)
    if options.delimiter is None and delimiter != ",":
        source.notes.tell(f"cells are separated by {delimiter!r}")
    width, quoted = header_shape(text, delimiter, options)
    parser = _Parser(
        line_blocks(source, options.encoding, delimiter), delimiter, width, source.notes
    )
    blocks = parser.blocks(may_be_unquoted=delimiter in SELDOM_QUOTED and not quoted)
    return read_under_header(blocks, options, source.notes, delimiter=delimiter, is_quoted=quoted)


class _Parser:
    """Parses strictly, since a lenient parser lets one stray quote swallow the rows after it."""

    def __init__(
        self, lines: Iterator[list[str]], delimiter: str, width: int, notes: Notes
    ) -> None:
        self._lines = lines
        self._number = 0  # Of the last line that was parsed.
        self._delimiter = delimiter
        self._width = width
        self._notes = notes
        self._padding = _padding_pattern(delimiter)
        self._unread: deque[str] = deque()
        self._taken: list[str] = []  # The lines of the row being parsed.
        self._reader = self._new_reader(self._prepared())

    def blocks(self, *, may_be_unquoted: bool) -> Iterator[Block]:
        for lines in self._lines:
            if self._number == 0 and EXCEL_HINT.match(lines[0]):
                self._number, lines = 1, lines[1:]
            if (rows := self._plain_rows(lines)) is not None:
                yield Block(range(self._number + 1, self._number + len(rows) + 1), rows)
                self._number += len(rows)
                continue
            self._unread.extend(lines)
            one_by_one = self._rows(may_be_unquoted)
            while some := list(islice(one_by_one, BATCH_ROWS)):
                yield Block.of(some)

    def _plain_rows(self, lines: list[str]) -> Sequence[Sequence[object]] | None:
        """The cells of each line, if each is a whole row whose quotes leave no doubt."""
        delimiter = self._delimiter
        text = delimiter.join(lines)
        if len(text) > MAX_CELL_CHARACTERS:
            return None
        if '"' not in text and delimiter != " ":
            if len(counts := set(map(str.count, lines, repeat(delimiter)))) == 1:
                return EvenRows(text.split(delimiter), counts.pop() + 1)
            return list(map(str.split, lines, repeat(delimiter)))
        if (quoted := self._all_quoted(lines)) is not None:
            return quoted
        try:
            rows = list(self._new_reader(lines))
        except csv.Error:
            return None
        widths = set(map(len, rows))
        if len(rows) != len(lines) or min(widths - {0}, default=0) < max(self._width, 1):
            return None
        return EvenRows(list(chain.from_iterable(rows)), widths.pop()) if len(widths) == 1 else rows

    def _all_quoted(self, lines: list[str]) -> EvenRows | None:
        """The rows, if every cell is in quotes and holds none."""
        if set(map(str.count, lines, repeat('"'))) != {2 * self._width}:
            return None
        between = f'"{self._delimiter}"'
        text = "\n".join(lines).replace('"\n"', between)
        if "\n" in text or text[:1] + text[-1:] != '""':
            return None
        cells = text[1:-1].split(between)
        return EvenRows(cells, self._width) if len(cells) == self._width * len(lines) else None

    def _rows(self, may_be_unquoted: bool) -> Iterator[Row]:
        """Parse the unread lines, and any more that the last row runs on to."""
        delimiter, unread, taken = self._delimiter, self._unread, self._taken
        while unread:
            line = unread.popleft()
            number = self._number = self._number + 1
            if '"' not in line and delimiter != " " and len(line) <= MAX_CELL_CHARACTERS:
                yield number, line.split(delimiter)
                continue
            unread.appendleft(line)
            taken.clear()
            try:
                cells = next(self._reader)
                is_stray = self._swallowed(cells)
            except csv.Error as error:
                if not may_be_unquoted or len(line) > MAX_CELL_CHARACTERS:
                    raise self._error(error, number) from None
                self._reader, is_stray = self._new_reader(self._prepared()), True
            if is_stray and may_be_unquoted:
                self._notes.tally("read the quotes of {count} row{s} as plain text", number)
                unread.extendleft(reversed(taken[1:]))
                yield number, line.split(delimiter)
                continue
            if is_stray and len(taken) > 1:
                self._notes.tally(
                    "in {count} row{s}, a quoted cell takes in lines that look like rows; "
                    "check for a stray quote",
                    number,
                )
            yield number, cells
            self._number += len(taken) - 1

    def _new_reader(self, lines: Iterable[str]) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=True)

    def _prepared(self) -> Iterator[str]:
        unread = self._unread
        while True:
            if not unread:
                unread.extend(next(self._lines, ()))
            if not unread:
                return
            line = unread.popleft()
            self._taken.append(line)
            if '" ' in line or '"\t' in line or '"\xa0' in line:
                line = self._padding.sub(r"\1", line)
            yield line + "\n"

    def _swallowed(self, cells: list[str]) -> bool:
        """Whether the lines just parsed fit the header better if their quotes are plain text."""
        delimiters = self._width - 1
        if len(self._taken) == 1:
            return len(cells) < self._width and self._taken[0].count(self._delimiter) == delimiters
        # The lines of a true cell share one row's delimiters, unless they are indented with them.
        unindented = [line for line in self._taken if not line.startswith(self._delimiter)]
        return delimiters > 0 and (
            sum(line.count(self._delimiter) == delimiters for line in unindented) > 1
        )

    def _error(self, error: csv.Error, line: int) -> SeqpatError:
        if "field limit" in str(error):
            return self._notes.error(
                f"a cell is longer than the limit of {csv.field_size_limit():,} characters, "
                "or its quote is never closed",
                line,
                LimitExceededError,
            )
        return self._notes.error(
            "a quoted cell is never closed, or goes on after its closing quote; "
            'inside quotes, write a quote as ""',
            line,
        )


def _padding_pattern(delimiter: str) -> re.Pattern[str]:
    """Matches a whole quoted cell, as group 1, and any padding after it."""
    mark = re.escape(delimiter)
    return re.compile(rf'(?:^|(?<={mark}))( *+"(?:[^"]|"")*+")[^\S{mark}]*(?={mark}|$)')
