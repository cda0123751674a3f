"""Applies the queue's net changes, without reading the application's table."""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import chain, islice

from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.placement import Placement, ReloadNeededError
from seqpat_sql._follow.rows import OpenRows, Row
from seqpat_sql._follow.splices import Span, Splice, apply_splices, spans_of
from seqpat_sql._limits import memory_budget
from seqpat_sql._records import SyncResult
from seqpat_sql._store.event_rows import read_events
from seqpat_sql._store.statements import records
from seqpat_sql._store.writer import Writer

_BATCH_BYTES = 50_000_000
_STATEMENT_BYTES = 800_000_000  # Its sort keys go in one message, which cannot pass 1 GB.
_LONG_QUEUE = 100_000

_Merged = tuple[Placement, Splice, list[int], list[int]]


def drain(writer: Writer) -> SyncResult:
    """Apply all that is queued now, in batches of whole sequences."""
    session = writer.session
    # Read first, so that the signature's check vouches for it too.
    layout = Layout.read(session, writer.name)
    ((queued,),) = session.run("open_changes", (writer.name,))
    # Building a tree afresh is far quicker, for each event, than updating one.
    if queued is None or (queued > _LONG_QUEUE and queued > writer.size()):
        raise ReloadNeededError
    rows = OpenRows(session, layout)
    for batch in _batches(rows):
        spans = spans_of(writer, [placement.key for placement in batch])
        for placement in batch:
            placement.tree, placement.span = spans.get(placement.key, (0, placement.span))
        waiting = deque(batch)
        batch.clear()
        while waiting:
            merged, unplaced = _place(writer, layout, _next_group(waiting))
            apply_splices(writer, _with_rows(writer, merged))
            waiting += unplaced
    session.run("remove_claimed")
    ((skipped,),) = session.run("count_skipped", (rows.skipped, writer.id))
    return SyncResult(queued, *writer.finish()[:2], skipped)


def _limits() -> tuple[int, int]:
    """The bytes that a batch aims for, and the most that one sequence's changes may take."""
    most = min(memory_budget() // 2, _STATEMENT_BYTES)
    return min(_BATCH_BYTES, most), most


def _batches(rows: OpenRows) -> Iterator[list[Placement]]:
    aim, most = _limits()
    batch: list[Placement] = []
    size = 0
    for key, row, copies in rows:
        if not batch or batch[-1].key != key:
            size += batch[-1].row_bytes if batch else 0
            if size > aim:
                yield batch
                batch, size = [], 0
            batch.append(Placement(key))
        batch[-1].take(row, copies)
        if batch[-1].row_bytes > most:
            raise ReloadNeededError
    if batch:
        yield batch


def _next_group(waiting: deque[Placement]) -> list[Placement]:
    room, most = _limits()
    group = []
    while waiting and room > 0:
        group.append(waiting.popleft())
        if (size := group[-1].size()) > most:
            raise ReloadNeededError
        room -= size
    return group


def _place(
    writer: Writer, layout: Layout, group: list[Placement]
) -> tuple[list[_Merged], list[Placement]]:
    """The sequences whose changes all lie within reach, and the rest with a longer reach."""
    stored = [placement for placement in group if placement.length()]
    ends = records(end for placement in stored for end in placement.ends())
    keys = [placement.key for placement in stored for _ in placement.ends()]
    found = writer.session.run("read_sort_keys", (writer.id, keys, ends))
    for placement, (head,), (tail,) in zip(stored, found[::2], found[1::2], strict=True):
        placement.seen = head + tail

    lists = [placement.sort_keys() for placement in group]
    owners = [(owner, number) for owner, each in enumerate(lists) for number in range(len(each))]
    orders: list[list[int]] = [[] for _ in group]
    for index in layout.sorted_indexes(writer.session, list(chain.from_iterable(lists))):
        owner, number = owners[index]
        orders[owner].append(number)

    merged, unplaced = [], []
    for placement, order in zip(group, orders, strict=True):
        if outcome := placement.merged(order):
            merged.append((placement, *outcome))
        else:
            placement.widen()
            unplaced.append(placement)
    return merged, unplaced


def _with_rows(writer: Writer, merged: list[_Merged]) -> list[Splice]:
    """Fill the splices. Events between a change and an end are cut, and so are read to put back."""
    moving = {
        placement.key: splice.cuts()
        for placement, splice, prefix, suffix in merged
        if any(number < len(placement.seen) for number in prefix + suffix)
    }
    cuts: dict[int, list[Span]] = defaultdict(list)
    for placement, *_ in merged:
        cuts[placement.tree] += moving.get(placement.key, ())
    by_tree = {tree: read_events(writer.session, tree, spans) for tree, spans in cuts.items()}
    for placement, splice, prefix, suffix in merged:
        seen = len(placement.seen)
        rows = dict(enumerate(placement.added, seen))
        if placement.key in moving:
            numbers = [*range(splice.first), *range(seen - splice.last, seen)]
            for number, event in zip(
                numbers, islice(by_tree[placement.tree], len(numbers)), strict=True
            ):
                rows[number] = Row(placement.seen[number], *event)
        splice.prefix = [rows[number] for number in prefix]
        splice.suffix = [rows[number] for number in suffix]
    return [splice for _, splice, _, _ in merged]
