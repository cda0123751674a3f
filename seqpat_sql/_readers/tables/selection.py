"""Give rows the members of their JSON columns, and keep those that meet the conditions."""

from seqpat_sql._readers.columns.roles import Columns
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import Options
from seqpat_sql._readers.tables.cells import NOT_BLANK, Rows, cell_text
from seqpat_sql._shaping.conditions import column_tests
from seqpat_sql._shaping.members import member


def chosen_rows(rows: Rows, columns: Columns, options: Options, notes: Notes) -> Rows:
    """The rows that --where keeps, with a cell for each member."""
    if columns.members:
        rows = _with_members(rows, columns, notes)
    return _meeting_conditions(rows, columns, options, notes) if options.where else rows


def _with_members(rows: Rows, columns: Columns, notes: Notes) -> Rows:
    width, unseen = min(columns.members), set(columns.members)
    for line, cells in rows:
        if not any(map(cell_text, cells)):
            continue
        values = {p: member(cells[column], path) for p, (column, path) in columns.members.items()}
        unseen = {place for place in unseen if values[place] is None}
        yield line, [*cells[:width], *[None] * (width - len(cells)), *values.values(), NOT_BLANK]
    if unseen:
        column, path = columns.members[min(unseen)]
        raise notes.error(f"no row has a member {quoted(path)} in {quoted(columns.names[column])}")


def _meeting_conditions(rows: Rows, columns: Columns, options: Options, notes: Notes) -> Rows:
    # Two spellings of a name are one column.
    conditions = [c._replace(column=columns.names[columns.where[c.column]]) for c in options.where]
    places = {columns.names[place]: place for place in columns.where.values()}
    tests = column_tests(conditions)
    unseen = {(condition.column, condition.value) for condition in conditions}
    kept = total = 0
    for line, cells in rows:
        if any(map(cell_text, cells)):
            total += 1
            texts = {name: cell_text(cells[place]) for name, place in places.items()}
            unseen.difference_update(texts.items())
            if all(tests[name].passes(text) for name, text in texts.items()):
                kept += 1
                yield line, cells
    for name, value in sorted(unseen):
        notes.warn(f"--where names {quoted(value)}, but no row has that in {quoted(name)}")
    if total and not kept:
        raise notes.error(f"holds no events, since --where leaves out all {total:,} rows")
    notes.tell(f"--where left out {total - kept:,} of {total:,} rows")
