"""Read records that name their own fields, as JSON objects and XES events do, as a table."""

from collections.abc import Iterator, Mapping
from itertools import chain, islice

from seqpat_sql._readers.columns.names import holder_of, matches
from seqpat_sql._readers.columns.roles import choose_columns
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.cells import NOT_BLANK, Rows, cell_text
from seqpat_sql._readers.tables.table import read_table

DETECTION_RECORDS = 1000
_SAMPLE_RECORDS = 50

Records = Iterator[tuple[int, Mapping[str, object]]]  # Each with its line.


def read_records(
    records: Records, options: Options, notes: Notes, *, in_order: bool = False
) -> Iterator[KeyedSequence]:
    """The records' sequences. Columns are detected among the fields of the first records."""
    top = list(islice(records, DETECTION_RECORDS))
    if not top:
        return
    names = list(dict.fromkeys(name for _, record in top for name in record))
    late: list[str] = []
    if len(top) == DETECTION_RECORDS:  # A rare field may first appear further down.
        late = [
            name
            for name in options.named_columns()
            if not (matches(name, names) or holder_of(name, names))
        ]
    sample = [
        [cell_text(record.get(name)) for name in names] for _, record in top[:_SAMPLE_RECORDS]
    ]
    columns = choose_columns(names + late, sample, options, notes, None)
    used = [(place, columns.names[place]) for place in columns.used()]

    def rows() -> Rows:
        unseen = set(late)
        for line, record in chain(top, records):
            cells: list[object] = [*[None] * len(columns.names), NOT_BLANK]
            for place, name in used:
                cells[place] = record.get(name)
            if unseen:
                unseen -= record.keys()
            yield line, cells
        if unseen:
            raise notes.error(
                f"no column is called {quoted(min(unseen))}; there are {listed(names)}"
            )

    yield from read_table(rows(), columns, options, notes, in_order=in_order)
