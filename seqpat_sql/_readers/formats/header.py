"""Find the header of a CSV file or a sheet, below any title, and read the rows under it."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

from seqpat_sql._readers.columns.names import holder_of, is_distinctive, matches, role_of
from seqpat_sql._readers.columns.roles import choose_columns
from seqpat_sql._readers.notes import Notes, listed
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.cells import Rows, cell_text
from seqpat_sql._readers.tables.table import read_table

TOP_ROWS = 50

_TITLE_ROWS = 5
_NUMBER = re.compile(r"[+-]?\d[\d.,]*$")
_DATE_OR_TIME = re.compile(r"\d{1,4}[-/. ](\d\d?|[A-Za-z]{3,9})[-/. ]\d\d?|\d\d?:\d\d")


class _Candidate:
    """What speaks for and against one of the top rows as the header."""

    def __init__(self, top: Sequence[Sequence[str]], place: int, options: Options) -> None:
        self.place = place
        self.cells = top[place]
        self.filled = sum(map(bool, self.cells))
        self._below = [row for row in top[place + 1 :] if row != self.cells]
        asked_for = sum(
            bool(matches(name, self.cells) or holder_of(name, self.cells))
            for name in options.named_columns()
        )
        self.score = len(set(map(role_of, self.cells)) - {""}) + 2 * asked_for
        self.is_distinctive = self.score > 0 and (
            asked_for > 0 or any(map(is_distinctive, self.cells))
        )

    def is_caption(self) -> bool:
        """Whether it states something, as `Date:,2024-01-01` does, rather than naming columns."""
        return any(map(_DATE_OR_TIME.match, self.cells)) or any(
            label.endswith(":") and value and not value.endswith(":")
            for label, value in pairwise(self.cells)
        )

    def has_values_like_those_below(self) -> bool:
        return any(_is_value(cell) and self._heads_values(p) for p, cell in enumerate(self.cells))

    def is_data(self) -> bool:
        """Whether its usual names are only words such as "page", in a row like the others."""
        return not self.is_distinctive and (
            not self._below
            or self.has_values_like_those_below()
            or any(role_of(cell) and cell in self._column(p) for p, cell in enumerate(self.cells))
        )

    def displaces(self, above: "_Candidate") -> bool:
        """Whether this row is the header, and `above` only a title."""
        if self.cells == above.cells or self.is_caption() or self.is_data():
            return False
        if above.is_caption():
            return self.score > 0 or self._heads_any_values()
        is_wider = self.filled > above.filled
        if self.score > max(above.score, 1):
            return is_wider or self.is_distinctive or self._heads_any_values()
        # With no better names, only the table's shape can show that the row above is a title.
        if self.score < above.score and above.score > 1:
            return False
        if any(map(_is_value, self.cells)) or not (self.score or above.score):
            return False
        return is_wider and above._leaves_columns_unnamed(self._below)

    def _leaves_columns_unnamed(self, rows: Sequence[Sequence[str]]) -> bool:
        end = max(place for place, cell in enumerate(self.cells) if cell) + 1
        return sum(any(row[end:]) for row in rows) * 2 > len(rows)

    def _heads_any_values(self) -> bool:
        return not any(map(_is_value, self.cells)) and any(
            cell and self._heads_values(place) for place, cell in enumerate(self.cells)
        )

    def _heads_values(self, place: int) -> bool:
        column = self._column(place)
        return sum(map(_is_value, column)) * 2 > len(column)

    def _column(self, place: int) -> list[str]:
        return [row[place] for row in self._below if place < len(row) and row[place]]


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.match(cell) or _DATE_OR_TIME.match(cell))


def find_header(top: Sequence[Sequence[str]], options: Options) -> tuple[int, int]:
    """The header's place among some rows that are not blank, and how well it is recognised.

    That is one for each role among its names, and two for each column that an option asks for.
    """
    rows = [_Candidate(top, place, options) for place in range(len(top))]
    widest = max(row.filled for row in rows)
    best = next(row for row in rows if row.filled > 1 or row.filled == widest)
    for row in rows[best.place + 1 :]:
        # A row with no usual name is judged by its shape, which only a near one can show.
        is_near = best.score > 0 and row.place <= best.place + _TITLE_ROWS
        if (row.score or is_near) and row.displaces(best):
            best = row
    if best.score == 0 and best.filled * 2 <= widest:
        best = next(row for row in rows if row.filled * 2 > widest)
    return best.place, best.score


def top_rows(rows: Rows) -> list[tuple[int, Sequence[object]]]:
    """Take the first rows that are not blank."""
    return list(islice((row for row in rows if any(map(cell_text, row[1]))), TOP_ROWS))


def read_under_header(
    rows: Rows, options: Options, notes: Notes, *, delimiter: str | None = None
) -> Iterator[KeyedSequence]:
    """The sequences of a table that names its columns in a row. A sheet has no `delimiter`."""
    top = top_rows(rows)
    if not top:
        return
    texts = [[cell_text(cell) for cell in cells] for _, cells in top]
    place, _ = find_header(texts, options)
    line = top[place][0]
    taken = _Candidate(texts, place, options)
    if taken.score and not taken.is_distinctive and taken.has_values_like_those_below():
        raise notes.error(
            f"{listed(texts[place])} looks like an event, but a header is needed; "
            "add a row that names the columns, or if this is one, give --item",
            line,
        )
    columns = choose_columns(texts[place], texts[place + 1 :], options, notes, line)
    if place:
        notes.warn(f"took {notes.unit} {line} for the header, and skipped what is above it")
    for later in range(place + 1, min(place + 1 + _TITLE_ROWS, len(top))):
        rival = _Candidate(texts, later, options)
        if rival.score > taken.score and not (rival.is_data() or rival.is_caption()):
            notes.warn(
                f"took {notes.unit} {line} for the header; if it is {notes.unit} {top[later][0]}, "
                "name its columns with --sequence and --item"
            )
            break
    body = _body(chain(top[place + 1 :], rows), texts[place], notes, delimiter)
    yield from read_table(body, columns, options, notes, decimal_commas=delimiter == ";")


def _body(rows: Rows, header: list[str], notes: Notes, delimiter: str | None) -> Rows:
    width = len(header)
    first = next(place for place, name in enumerate(header) if name)
    for line, cells in rows:
        if len(cells) < width:
            cells = [*cells, *[None] * (width - len(cells))]
        elif len(cells) > width and delimiter and any(map(cell_text, cells[width:])):
            raise notes.error(
                f"the row has {len(cells)} cells but the header has {width}; "
                f"put quotes around a value that holds {delimiter!r}, or give --delimiter",
                line,
            )
        if (
            cell_text(cells[first]) == header[first]
            and width > 1
            and list(map(cell_text, cells[:width])) == header
        ):
            notes.tally("skipped {count} repeat{s} of the header", line)
            continue
        yield line, cells
