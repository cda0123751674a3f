"""Read records that name their own fields, as JSON objects and XES events do, as a table."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from seqpat_sql._readers.batches import SAMPLE_ROWS, Batch, table_of
from seqpat_sql._readers.columns.names import holder_of, matches
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.table import read_table
from seqpat_sql._shaping.members import member

Records = Iterator[tuple[int, dict[str, Any]]]  # Each with its line.


def read_records(
    records: Records, options: Options, notes: Notes, *, in_order: bool = False
) -> Iterator[KeyedSequence]:
    """The records' sequences. Columns are detected among the fields of the first records."""
    top = list(islice(records, SAMPLE_ROWS))
    if not top:
        return
    fields = list(dict.fromkeys(name for _, record in top for name in record))
    names = [name.strip() for name in fields]
    late: list[str] = []
    if len(top) == SAMPLE_ROWS:  # A rare field may first appear further down.
        unknown = (name for name in options.named_columns() if not matches(name, names))
        late = [name for name in unknown if not holder_of(name, names)]

    def batch_of(rows: list[tuple[int, dict[str, Any]]]) -> Batch:
        def fetch(place: int) -> list[object]:
            if place < len(fields):
                return [record.get(fields[place]) for _, record in rows]
            return [member(record, late[place - len(fields)]) for _, record in rows]

        return Batch([line for line, _ in rows], fetch)

    def batches() -> Iterator[Batch]:
        unseen = list(enumerate(late, len(fields)))
        for rows in chain([top], iter(lambda: list(islice(records, SAMPLE_ROWS)), [])):
            unseen = [
                (place, name)
                for place, name in unseen
                if not any(name in record or member(record, name) is not None for _, record in rows)
            ]
            yield batch_of(rows)
        if unseen:
            raise notes.error(
                f"no column is called {quoted(unseen[0][1])}; there are {listed(names)}"
            )

    table = table_of(names + late, batches())._replace(in_order=in_order)
    yield from read_table(table, options, notes)
