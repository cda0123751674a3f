"""Find the header of a CSV file or a sheet, below any title, and read the rows under it."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from seqpat_sql._readers.cells import Rows, cell_text
from seqpat_sql._readers.columns import choose_columns, recognised
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.table import read_table

TOP_ROWS = 50


def find_header(top: Sequence[Sequence[str]], options: Options) -> tuple[int, int]:
    """The header's place among some rows that are not blank, and how well it is recognised."""
    filled = [sum(map(bool, row)) for row in top]
    widest = max(filled)
    first_wide = next(p for p, count in enumerate(filled) if count > 1 or count == widest)
    best, best_score = first_wide, recognised(top[first_wide], options)
    for place in range(first_wide + 1, len(top)):
        # One usual name proves little further down: "page" or "action" may be an item.
        score = recognised(top[place], options)
        if score > max(best_score, 1) and (not best_score or filled[place] > filled[best]):
            best, best_score = place, score
    if best_score == 0:
        best = next(place for place, count in enumerate(filled) if count * 2 > widest)
    return best, best_score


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
    line, header = top[place]
    columns = choose_columns(texts[place], texts[place + 1 :], options, notes, line)
    if place:
        notes.warn(f"took {notes.unit} {line} for the header, and skipped what is above it")
    body = _body(chain(top[place + 1 :], rows), header, notes, delimiter)
    yield from read_table(body, columns, options, notes, decimal_commas=delimiter == ";")


def _body(rows: Rows, header: Sequence[object], notes: Notes, delimiter: str | None) -> Rows:
    width = len(header)
    for line, cells in rows:
        if len(cells) < width:
            cells = [*cells, *[None] * (width - len(cells))]
        elif len(cells) > width and delimiter and any(map(cell_text, cells[width:])):
            raise notes.error(
                f"the row has {len(cells)} cells but the header has {width}; "
                f"put quotes around a value that holds {delimiter!r}, or give --delimiter",
                line,
            )
        elif width > 1 and cells == header:
            notes.tally("skipped {count} repeat{s} of the header", line)
            continue
        yield line, cells
