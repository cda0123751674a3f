"""Find the header of a CSV file or a sheet, below any title."""

import re
from collections.abc import Sequence
from itertools import pairwise

from seqpat_sql._readers.columns.names import (
    holder_of,
    is_distinctive,
    matches,
    range_ends,
    role_of,
)
from seqpat_sql._readers.notes import Notes, listed
from seqpat_sql._readers.options import Options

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

    def is_like_those_below(self) -> bool:
        """Whether nothing sets it apart from the rows below, and something is the same."""
        if any(map(is_distinctive, self.cells)) or any(
            cell and not _is_value(cell) and self._heads_values(place)
            for place, cell in enumerate(self.cells)
        ):
            return False
        return self.has_values_like_those_below() or any(
            _shape(cell) in map(_shape, self._column(p)) for p, cell in enumerate(self.cells)
        )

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


def _shape(cell: str) -> str:
    """What u1 and u27 have in common."""
    return re.sub(r"\d+", "0", cell)


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.match(cell) or _DATE_OR_TIME.match(cell))


def find_header(top: Sequence[Sequence[str]], options: Options) -> tuple[int, int]:
    """The header's place among some rows that are not blank, and how well it is recognised.

    That is one for each role among its names, and two for each column that an option asks for.
    """
    if options.no_header:
        return next((place for place, cells in enumerate(top) if len(cells) > 1), 0), 0
    for place, cells in enumerate(top):
        if options.wide and range_ends(options.wide, cells):
            return place, 4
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


def check_header(
    top: Sequence[Sequence[str]], lines: Sequence[int], place: int, options: Options, notes: Notes
) -> str:
    """Warn if another row may be the header. Returns the doubt, if there may be none at all."""
    taken = _Candidate(top, place, options)
    advice = "give --no-header, and name the columns by number, as in --sequence 1 --item 2"
    finding = f"there seems to be no header, since {listed(top[place])} looks like an event"
    if taken.score and not taken.is_distinctive and taken.has_values_like_those_below():
        raise notes.error(f"{finding}; {advice}. If it is a header, give --item", lines[place])
    if place:
        notes.warn(f"took {notes.unit} {lines[place]} for the header, and skipped what is above it")
    if taken.is_like_those_below():
        return (
            f"{finding}; if so, {advice}. Add --split if a cell holds several items. "
            "If each line is only items, give --input-format lines and its --delimiter"
        )
    for later in range(place + 1, min(place + 1 + _TITLE_ROWS, len(top))):
        rival = _Candidate(top, later, options)
        if rival.score > taken.score and not (rival.is_data() or rival.is_caption()):
            notes.warn(
                f"took {notes.unit} {lines[place]} for the header; if it is {notes.unit} "
                f"{lines[later]}, name its columns with --sequence and --item"
            )
            break
    return ""
