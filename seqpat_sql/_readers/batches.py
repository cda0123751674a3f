"""A table of any format as batches of rows, which are worked on a column at a time, for speed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from seqpat_sql._readers.cells import cell_texts

BATCH_ROWS = 4096
SAMPLE_ROWS = 1000


class Batch:
    """Some rows. `fetch` gives a column's cells by its place, and is asked only when needed."""

    def __init__(
        self,
        lines: Sequence[int],
        fetch: Callable[[int], Sequence[object]],
        *,
        is_text: bool = False,
    ) -> None:
        self._is_text = is_text
        self.lines = lines  # The number of each row's line.
        self._fetch = fetch
        self._cells: dict[int, Sequence[object]] = {}
        self._texts: dict[int, list[str]] = {}

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, place: int) -> Sequence[object]:
        if place not in self._cells:
            self._cells[place] = self._fetch(place)
        return self._cells[place]

    def kinds(self, place: int) -> set[type]:
        """The types of a column's cells."""
        return {str} if self._is_text else set(map(type, self.cells(place)))

    def texts(self, place: int) -> list[str]:
        if place not in self._texts:
            self._texts[place] = cell_texts(self.cells(place))
        return self._texts[place]

    def take(self, rows: Sequence[int]) -> "Batch":
        """The rows at these places, which may repeat."""
        return Batch(
            [self.lines[row] for row in rows],
            lambda place: list(map(self.cells(place).__getitem__, rows)),
        )

    def first(self, count: int) -> "Batch":
        return self if len(self) <= count else self.take(range(count))


class Table(NamedTuple):
    """What a format makes of a file."""

    names: list[str]
    sample: Batch  # The first rows, which are the evidence for every choice.
    batches: Callable[[list[int]], Iterator[Batch]]  # All rows, once, given the places in use.
    header_line: int | None = None
    header_doubt: str = ""  # Why the names may be no names, as advice to add to an error.
    decimal_commas: bool = False
    in_order: bool = False  # Whether the file's order stands where a time is missing.
    origin: int | None = None  # If rows came of lists, the column that numbers those lists.
    text_members: frozenset[int] = frozenset()  # Places of the members found in JSON text.


def table_of(names: list[str], batches: Iterator[Batch]) -> Table:
    """A table whose batches can give any column. The first batch is its sample."""
    first = next(batches, Batch([], lambda place: []))
    return Table(names, first.first(SAMPLE_ROWS), lambda places: chain([first], batches))
