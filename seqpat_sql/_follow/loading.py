"""Replaces a dataset's content with the whole table, in portions that fit the memory budget."""

from collections.abc import Callable

from seqpat_sql._follow.blocks import Block, add_blocks, packed_blocks
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.rows import OpenRows
from seqpat_sql._follow.sequencing import Sequencer, runs
from seqpat_sql._limits import MAX_PARTITIONS
from seqpat_sql._records import ShapingStats, SyncResult
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.partitions import Partition
from seqpat_sql._store.tree_writer import tree_capacity
from seqpat_sql._store.writer import Writer

OnLoad = Callable[[ShapingStats, list[str]], None]
"""Hears what shaping did, and what looks wrong with the options."""

_TEXT_AN_EVENT = 100  # So many bytes of text take about the memory of one plain event.


def load(writer: Writer, *, provisional: bool, on_load: OnLoad | None = None) -> SyncResult:
    """With `provisional`, changes may be missing from the queue, so the next sync loads again."""
    session, named = writer.session, {"dataset": writer.name, "id": writer.id}
    session.run("hold_table", named)
    layout = Layout.read(session, writer.name)
    session.run("capture_columns", {**named, "columns": layout.captured})
    ((signature,),) = session.run("open_table", named | layout.parameters())

    writer.clear()
    session.run("clear_raw_rows", named)
    rows = OpenRows(session, layout)
    sequencer = Sequencer(rows.shaper, layout.partitioning)
    raw, begun = _store(writer, rows, sequencer)

    ((claimed,),) = session.run("remove_claimed")
    skipped = rows.skipped + sequencer.skipped
    signature = None if provisional else signature
    session.run("record_load", {**named, "skipped": skipped, "signature": signature})
    stats = writer.finish()
    if on_load:
        shaped = ShapingStats(
            events=raw - sequencer.skipped + rows.dropped,
            dropped=rows.dropped,
            collapsed=raw - sequencer.skipped - stats.events_added,
            sessions=begun if layout.shaping.session_gap else 0,
            rows_left_out=rows.left_out,
        )
        on_load(shaped, _doubts(writer, rows, shaped))
    return SyncResult(claimed, stats.events_added, stats.events_removed, skipped, reloaded=True)


def _store(writer: Writer, rows: OpenRows, sequencer: Sequencer) -> tuple[int, int]:
    """Returns how many raw rows there were, and how many sequences they began."""
    operations: list[Operation] = []
    blocks: list[Block] = []
    partitions: set[Partition] = set()
    room = capacity = tree_capacity()
    raw = begun = position = 0
    last_source = None
    for source, run in runs((fetched.keys, fetched.rows) for fetched in rows):
        position = position if source == last_source else 0
        for block in packed_blocks(source, position, run):
            blocks.append(block)
            room -= block.text_bytes // _TEXT_AN_EVENT
        last_source, position, raw = source, position + len(run), raw + len(run)
        for piece in sequencer.next_pieces(source, run):
            operations.append(Operation("append", piece.key, piece.events))
            room -= piece.events.weight()
            if not piece.continues:
                begun += 1
                partitions.add(sequencer.partition(piece))
        # The writer refuses too many partitions, and need not wait for the rest of the table.
        if room <= 0 or len(partitions) > MAX_PARTITIONS:
            writer.apply(operations)
            add_blocks(writer, blocks)
            operations, blocks, room = [], [], capacity
    writer.apply(operations)
    add_blocks(writer, blocks)
    return raw, begun


def _doubts(writer: Writer, rows: OpenRows, shaped: ShapingStats) -> list[str]:
    doubts = [writer.partitioning.doubt(writer.segments)]
    if shaped.events or rows.left_out or rows.skipped:
        doubts += (
            f"--where names {value!r}, but no row has that in {column!r}"
            for column, value, _ in rows.unmatched
        )
    if shaped.events:
        doubts += rows.shaper.doubts()
    return list(filter(None, doubts))
