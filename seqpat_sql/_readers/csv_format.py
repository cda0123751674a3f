"""Delimited text with a header and one event a row."""

import csv
import re
from collections.abc import Iterator

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._readers.cells import Rows
from seqpat_sql._readers.decoding import preview, text_lines
from seqpat_sql._readers.delimiters import EXCEL_HINT, choose_delimiter
from seqpat_sql._readers.header import read_under_header
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.source import Source

MAX_CELL_CHARACTERS = 16_000_000


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The table's sequences."""
    # The limit is the whole process's, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_CHARACTERS))
    delimiter = choose_delimiter(preview(source, options.encoding), options)
    if options.delimiter is None and delimiter != ",":
        source.notes.tell(f"cells are separated by {delimiter!r}")
    rows = _rows(text_lines(source, options.encoding), delimiter, source.notes)
    return read_under_header(rows, options, source.notes, delimiter=delimiter)


def _rows(lines: Iterator[str], delimiter: str, notes: Notes) -> Rows:
    """Parse strictly, since a lenient parser lets one stray quote swallow the rows after it."""
    lines_read = 0
    closing_quote_and_padding = _padding_pattern(delimiter)

    def prepared() -> Iterator[str]:
        nonlocal lines_read
        for line in lines:
            lines_read += 1
            if lines_read == 1 and EXCEL_HINT.match(line):
                line = ""
            elif '" ' in line or '"\t' in line or '"\xa0' in line:
                line = closing_quote_and_padding.sub(r"\1", line)
            yield line + "\n"

    start = 1
    try:
        for cells in csv.reader(
            prepared(), delimiter=delimiter, skipinitialspace=True, strict=True
        ):
            yield start, cells
            start = lines_read + 1
    except csv.Error as error:
        if "field limit" in str(error):
            raise notes.error(
                f"a cell is longer than the limit of {csv.field_size_limit():,} characters, "
                "or its quote is never closed",
                start,
                LimitExceededError,
            ) from None
        raise notes.error(
            "a quoted cell is never closed, or goes on after its closing quote; "
            'inside quotes, write a quote as ""',
            start,
        ) from None


def _padding_pattern(delimiter: str) -> re.Pattern[str]:
    """Matches a whole quoted cell, as group 1, and any padding after it."""
    mark = re.escape(delimiter)
    return re.compile(rf'(?:^|(?<={mark}))( *+"(?:[^"]|"")*+")[^\S{mark}]*(?={mark}|$)')
