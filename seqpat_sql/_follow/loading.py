"""Replaces a dataset's content with the whole table, in portions that fit the memory budget."""

from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.rows import OpenRows
from seqpat_sql._follow.splices import Splice, apply_splices
from seqpat_sql._limits import memory_budget
from seqpat_sql._records import SyncResult
from seqpat_sql._store.writer import Writer


def load(writer: Writer, *, provisional: bool) -> SyncResult:
    """With `provisional`, changes may be missing from the queue, so the next sync loads again."""
    session, name = writer.session, writer.name
    session.run("hold_table", (name,))
    layout = Layout.read(session, name)
    session.run("capture_columns", (writer.id, layout.captured))
    names = [column.name for column in layout.sorting]
    types = [column.sort_type for column in layout.sorting]
    ((signature,),) = session.run("open_table", (name, names, types))

    writer.clear()
    session.run("clear_sort_keys", (writer.id,))
    rows = OpenRows(session, layout)
    portion: list[Splice] = []
    room = budget = memory_budget()
    for key, row, _ in rows:
        if room <= 0:
            apply_splices(writer, portion)
            portion, room = [], budget
        if not portion or portion[-1].key != key:
            portion.append(Splice(key))
            room -= 2 * row.size()
        portion[-1].suffix.append(row)
        room -= row.size()
    apply_splices(writer, portion)

    ((claimed,),) = session.run("remove_claimed")
    session.run("record_load", (rows.skipped, None if provisional else signature, writer.id))
    return SyncResult(claimed, *writer.finish()[:2], rows.skipped, reloaded=True)
