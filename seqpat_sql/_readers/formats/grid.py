"""Read rows of cells, as a CSV file or a sheet has them, as a table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

from seqpat_sql._readers.batches import SAMPLE_ROWS, Batch, table_of
from seqpat_sql._readers.cells import cell_text, cell_texts
from seqpat_sql._readers.columns.names import is_distinctive
from seqpat_sql._readers.formats.header import TOP_ROWS, check_header, find_header
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.table import read_table

Row = tuple[int, Sequence[object]]  # A line's or row's number, and its cells.


class EvenRows(Sequence[Sequence[object]]):
    """Rows of one width, end to end. A column is then a slice, and no row needs a list."""

    def __init__(self, cells: list[str], width: int) -> None:
        self.width = width
        self._cells = cells

    def __len__(self) -> int:
        return len(self._cells) // self.width

    def __getitem__(self, row: Any) -> Any:
        start = range(0, len(self._cells), self.width)[row]
        return self._cells[start : start + self.width]

    def column(self, place: int) -> list[str]:
        return self._cells[place :: self.width]


class Block(NamedTuple):
    """Rows of any widths, and the number of each one's line."""

    lines: Sequence[int]
    rows: Sequence[Sequence[object]]

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Block":
        return cls([line for line, _ in rows], [cells for _, cells in rows])


def filled_rows(blocks: Iterable[Block]) -> Iterator[Row]:
    """The rows that are not blank."""
    rows = chain.from_iterable(zip(block.lines, block.rows, strict=True) for block in blocks)
    return (row for row in rows if any(map(cell_text, row[1])))


def read_under_header(
    blocks: Iterator[Block],
    options: Options,
    notes: Notes,
    *,
    delimiter: str | None = None,
    is_quoted: bool = False,
    fill: Callable[[Block, list[str]], Block] | None = None,
) -> Iterator[KeyedSequence]:
    """The sequences of a table that names its columns in a row, unless --no-header says not.

    A sheet has no `delimiter`, but may `fill` in cells, given the rows under the header and its
    names. `is_quoted` says whether the header's names are in quotes.
    """
    first: list[Row] = []
    while len(first) < TOP_ROWS + SAMPLE_ROWS and (block := next(blocks, None)):
        first += filled_rows([block])
    if not first:
        return
    top = [cell_texts(cells) for _, cells in first[:TOP_ROWS]]
    header_line, doubt = None, ""
    if options.no_header:
        names = [str(n) for n in range(1, max(len(cells) for _, cells in first) + 1)]
        if any(map(is_distinctive, top[0])):
            notes.warn(f"{notes.unit} {first[0][0]} looks like a header, in spite of --no-header")
    else:
        place, _ = find_header(top, options)
        header_line, names = first[place][0], top[place]
        if delimiter and _has_row_names(names, top[place + 1 :], is_quoted, delimiter):
            notes.tell("each row starts with a name of its own, as R writes it")
            names = top[place] = ["", *names]
        doubt = check_header(top, [line for line, _ in first[:TOP_ROWS]], place, options, notes)
        del first[: place + 1]
    body: Iterable[Block] = chain([Block.of(first)], blocks)
    if fill:
        body = (fill(block, names) for block in body)
    shape = _Shape(names, options.no_header, delimiter, notes)
    table = table_of(names, map(shape.batch, body))._replace(
        header_line=header_line, header_doubt=doubt, decimal_commas=delimiter == ";"
    )
    yield from read_table(table, options, notes)


def _has_row_names(
    header: list[str], rows: list[list[str]], is_quoted: bool, delimiter: str
) -> bool:
    """Whether the header lacks a name for a first column that names the rows."""
    if {len(row) for row in rows} != {len(header) + 1} or not any(row[-1] for row in rows):
        return False
    row_names = [row[0] for row in rows]
    if is_quoted or delimiter in " \t":
        return len(set(row_names)) == len(rows)
    # An unquoted decimal comma also gives each row a cell too many.
    has_comma = all(any(map(_is_split_number, row[1:], row[2:])) for row in rows)
    is_numbered = row_names == [str(n) for n in range(1, len(rows) + 1)]
    return is_numbered and len(rows) > 1 and not has_comma


def _is_split_number(whole: str, fraction: str) -> bool:
    return whole.lstrip("-").isdecimal() and fraction.isdecimal()


class _Shape:
    """Fits rows to the header, and leaves out those that are blank or repeat it."""

    def __init__(
        self, names: list[str], no_header: bool, delimiter: str | None, notes: Notes
    ) -> None:
        self._names = names
        self._no_header = no_header
        self._delimiter = delimiter
        self._notes = notes
        self._first = next(place for place, name in enumerate(names) if name)

    def batch(self, block: Block) -> Batch:
        lines, rows = block
        if isinstance(rows, EvenRows) and rows.width == len(self._names):
            batch = Batch(lines, rows.column, is_text=True)
        else:
            rows = list(map(self._fitted, lines, rows))
            batch = Batch(lines, lambda place: list(map(itemgetter(place), rows)))
        suspect = {"", self._names[self._first]}
        firsts = batch.texts(self._first)
        if suspect.isdisjoint(firsts):
            return batch
        return batch.take(
            [
                row
                for row, text in enumerate(firsts)
                if text not in suspect or self._is_event(lines[row], rows[row])
            ]
        )

    def _fitted(self, line: int, cells: Sequence[object]) -> Sequence[object]:
        width = len(self._names)
        if len(cells) <= width:
            return [*cells, *[""] * (width - len(cells))]
        if (self._delimiter or self._no_header) and any(map(cell_text, cells[width:])):
            above = "the first rows have at most" if self._no_header else "the header has"
            remedy = (
                f"; put quotes around a value that holds {self._delimiter!r}, or give --delimiter"
            )
            raise self._notes.error(
                f"the row has {len(cells)} cells but {above} {width}"
                + (remedy if self._delimiter else ""),
                line,
            )
        return cells[:width]

    def _is_event(self, line: int, cells: Sequence[object]) -> bool:
        if not cell_text(cells[self._first]):
            return any(map(cell_text, cells))
        if self._no_header or len(cells) == 1 or cell_texts(cells) != self._names:
            return True
        self._notes.tally("skipped {count} repeat{s} of the header", line)
        return False
