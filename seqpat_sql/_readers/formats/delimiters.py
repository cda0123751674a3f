"""Tell from the start of a text whether it is a table, and what separates its cells."""

import csv
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from seqpat_sql._readers.columns.names import matches, role_of
from seqpat_sql._readers.formats.header import TOP_ROWS, find_header
from seqpat_sql._readers.options import Options

EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
SELDOM_QUOTED = "\t|"  # Many programs write these with no quoting, so a quote is plain text.

_DELIMITERS = ",;\t|"
_QUOTED_NAMES = re.compile(r'"[^"]*"( "[^"]*")+')


def choose_delimiter(text: str, options: Options) -> str:
    """The delimiter that gives the best-known header, and then the most even rows."""
    if options.delimiter:
        return options.delimiter
    if (hint := EXCEL_HINT.match(text)) and hint[1] not in '"\0':
        return hint[1]
    if is_spaced_table(text, options):
        return " "

    def merit(delimiter: str) -> tuple[bool, int, int, int]:
        rows = _top(text, delimiter)
        if not rows:
            return False, 0, 0, 0
        place, score = find_header(rows, options)
        width = len(rows[place])
        return width > 1, score, sum(len(row) == width for row in rows[place:]), width

    return max(_DELIMITERS, key=merit)


def is_spaced_table(text: str, options: Options) -> bool:
    """Whether spaces separate a table's cells: as R writes it, or as the options' columns show."""
    first_line = text.lstrip().partition("\n")[0].strip()
    is_quoted = bool(_QUOTED_NAMES.fullmatch(first_line))
    if options.delimiter or (not is_quoted and any(mark in first_line for mark in _DELIMITERS)):
        return False
    header, *body = _top(text, " ") or [[]]
    if len(header) < 2:
        return False
    named = options.named_columns()
    if options.no_header:
        return not any(mark in text for mark in _DELIMITERS) and (
            named != ["1"] or bool(options.wide)
        )
    if named and all(matches(name, header) for name in named):
        return is_quoted or not any(mark in text for mark in _DELIMITERS)
    widths = set(map(len, body))
    return is_quoted and (
        widths == {len(header) + 1} or (widths == {len(header)} and any(map(role_of, header)))
    )


def header_shape(text: str, delimiter: str, options: Options) -> tuple[int, bool]:
    """How many cells the header has, and whether they are in quotes."""
    rows = _top(text, delimiter)
    if not rows:
        return 0, False
    header = rows[find_header(rows, options)[0]]
    return len(header), all(f'"{name}"' in text for name in header if name)


def looks_like_table(text: str, options: Options) -> bool:
    """Whether a file with no telling name is a table rather than a sequence on each line."""
    delimiter = choose_delimiter(text, options)
    rows = _top(text, delimiter)
    if not rows:
        return False
    place, score = find_header(rows, options)
    header, body = rows[place], rows[place + 1 :]
    if len(header) < 2:
        return False
    even = Counter(map(len, body))[len(header)] >= 0.9 * len(body)
    has_row_names = set(map(len, body)) == {len(header) + 1}
    if (even or has_row_names) and body and score > 1:
        return True
    if options.delimiter or delimiter == "\t":
        # These may well separate items. Unlike items, the names in a header do not come again.
        names_recur = set(header) & {cell for row in body for cell in row if cell}
        return even and not names_recur and len(body) >= (1 if score else 3)
    # Splitting "a,b,c" at spaces would be a silent mistake, whereas a table asks for its columns.
    unspaced = sum(len(row) > 1 and not any(" " in cell for cell in row) for row in rows)
    return (even and bool(body)) or score > 1 or unspaced * 2 > len(rows)


def _top(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    lines = text.split("\n")
    if delimiter in SELDOM_QUOTED:
        # Where each line is a whole row, a stray quote must not hide the lines after it.
        split = [line.split(delimiter) for line in islice(filter(str.strip, lines), TOP_ROWS)]
        if len(set(map(len, split))) == 1 and len(split[0]) > 1:
            cleaned = ([cell.strip().strip('"') for cell in row] for row in split)
            return list(filter(any, cleaned))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    stripped = ([cell.strip() for cell in row] for row in reader)
    with suppress(csv.Error):  # The reader proper reports it, with the line.
        rows.extend(islice(filter(any, stripped), TOP_ROWS))
    return rows
