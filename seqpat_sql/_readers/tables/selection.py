"""Keep the rows that meet the conditions of --where."""

from collections.abc import Iterator

from seqpat_sql._readers.batches import Batch, Table
from seqpat_sql._readers.columns.roles import find_column
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import Options
from seqpat_sql._shaping.conditions import column_tests


def chosen_rows(table: Table, options: Options, notes: Notes) -> Table:
    """The table without the other rows, which then have no say in how it is read."""
    if not options.where:
        return table
    found = [find_column(condition.column, table, notes) for condition in options.where]
    # Two spellings of a name are one column.
    conditions = [
        condition._replace(column=table.names[place])
        for condition, place in zip(options.where, found, strict=True)
    ]
    places = {table.names[place]: place for place in found}

    def chosen(batch: Batch) -> Batch:
        rows = list(range(len(batch)))
        for name, test in column_tests(conditions).items():
            texts = batch.texts(places[name])
            passing = set(filter(test.passes, set(texts)))
            rows = [row for row in rows if texts[row] in passing]
        return batch.take(rows)

    def batches(used: list[int]) -> Iterator[Batch]:
        unseen, kept, total = conditions, 0, 0
        for batch in table.batches(sorted({*used, *found})):
            unseen = [c for c in unseen if c.value not in batch.texts(places[c.column])]
            rows = chosen(batch)
            kept, total = kept + len(rows), total + len(batch)
            yield rows
        for name, value, _ in unseen:
            notes.warn(f"--where names {quoted(value)}, but no row has that in {quoted(name)}")
        if total and not kept:
            raise notes.error(f"holds no events, since --where leaves out all {total:,} rows")
        notes.tell(f"--where left out {total - kept:,} of {total:,} rows")

    return table._replace(sample=chosen(table.sample) or table.sample, batches=batches)
