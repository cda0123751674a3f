"""Replaces a dataset's content with the whole table, in portions that fit the memory budget."""

import json
from collections.abc import Callable

from seqpat_sql._collector import collector_paused
from seqpat_sql._follow.blocks import Block, add_blocks, packed_blocks
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.rows import ITEM, OpenRows
from seqpat_sql._follow.sequencing import Sequencer, runs
from seqpat_sql._limits import MAX_PARTITIONS
from seqpat_sql._records import ShapingStats, SyncResult
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.forest.writer import Writer
from seqpat_sql._store.partitions import Partition
from seqpat_sql._store.tree.tree_writer import tree_capacity

OnLoad = Callable[[ShapingStats, list[str]], None]
"""Hears what shaping did, and what looks wrong with the options."""

_TEXT_AN_EVENT = 100  # So many bytes of text take about the memory of one plain event.


def load(writer: Writer, *, provisional: bool, on_load: OnLoad | None = None) -> SyncResult:
    """With `provisional`, changes may be missing from the queue, so the next sync loads again."""
    session, named = writer.session, {"dataset": writer.name, "id": writer.id}
    session.run("hold_table", named)
    layout = Layout.read(session, writer.name)
    session.run("capture_columns", {**named, "columns": layout.captured})
    ((signature, members),) = session.run("open_table", named | layout.parameters())

    writer.clear()
    session.run("clear_raw_rows", named)
    rows = OpenRows(session, layout)
    sequencer = Sequencer(rows.shaper, layout.partitioning)
    portions = _Portions(rows, sequencer, layout.has_members)
    while not portions.ended:
        with collector_paused():
            portions.store_next(writer)

    ((claimed,),) = session.run("remove_claimed")
    skipped = rows.skipped + sequencer.skipped
    found = {
        "signature": None if provisional else signature,
        "members": members,
        "skipped": skipped,
        "skipped_by_member": json.dumps(rows.skipped_by_member),
    }
    session.run("record_load", named | found)
    stats = writer.finish()
    if on_load:
        shaped = ShapingStats(
            events=portions.raw - sequencer.skipped + rows.dropped,
            dropped=rows.dropped,
            collapsed=portions.raw - sequencer.skipped - stats.events_added,
            sessions=portions.sequences if layout.shaping.session_gap else 0,
            rows_left_out=rows.left_out,
        )
        on_load(shaped, _doubts(writer, rows, shaped))
    return SyncResult(claimed, stats.events_added, stats.events_removed, skipped, reloaded=True)


class _Portions:
    """Stores the open rows, and counts them and the sequences that they begin."""

    def __init__(self, rows: OpenRows, sequencer: Sequencer, has_members: bool):
        self._runs = runs((fetched.keys, fetched.columns) for fetched in rows)
        self._sequencer, self._has_members = sequencer, has_members
        self._partitions: set[Partition] = set()
        self.raw = self.sequences = 0
        self.ended = False

    def store_next(self, writer: Writer) -> None:
        with collector_paused(only_reads=True):
            operations, blocks = self._read_next()
        writer.apply(operations)
        add_blocks(writer, blocks)

    def _read_next(self) -> tuple[list[Operation], list[Block]]:
        operations: list[Operation] = []
        blocks: list[Block] = []
        room = tree_capacity()
        for source, position, run in self._runs:
            self.raw += len(run[ITEM])
            for block in packed_blocks(source, position, run, self._has_members):
                blocks.append(block)
                room -= block.text_bytes // _TEXT_AN_EVENT
            for piece in self._sequencer.next_pieces(source, run):
                operations.append(Operation("append", piece.key, piece.events))
                room -= piece.events.weight()
                if not piece.continues:
                    self.sequences += 1
                    self._partitions.add(self._sequencer.partition(piece))
            # The writer refuses too many partitions, and need not wait for the rest of the table.
            if room <= 0 or len(self._partitions) > MAX_PARTITIONS:
                break
        else:
            self.ended = True
        return operations, blocks


def _doubts(writer: Writer, rows: OpenRows, shaped: ShapingStats) -> list[str]:
    doubts = [writer.partitioning.doubt(writer.segments)]
    if shaped.events or rows.left_out or rows.skipped:
        doubts += (
            f"--where names {value!r}, but no row has that in {column!r}"
            for column, value, _ in rows.unmatched
        )
    if shaped.events:
        doubts += rows.shaper.doubts()
    elif rows.skipped:
        doubts.append(
            "no row of the table gives an event. Each lacks a key, an item or a time that it "
            "needs, or has a value that cannot be stored. Check the names of columns and members."
        )
    return list(filter(None, doubts))
