"""Shapes raw rows into sequences, and an edit of the rows into operations on those. It is pure."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import compress, count, groupby, pairwise, takewhile
from operator import add, ne

from seqpat_sql._follow.blocks import BLOCK_ROWS, RowEdit
from seqpat_sql._follow.rows import ITEM, TIME, Columns, Row, by_column
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._shaping.shaper import End, Piece, Shaper, end_after
from seqpat_sql._shaping.times import WrittenTimes
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.partitions import Partition, Partitioning


class Sequencer:
    def __init__(self, shaper: Shaper, partitioning: Partitioning):
        self.shaper, self._partitioning = shaper, partitioning
        self.skipped = 0
        """Under a period, rows with no time cannot begin a sequence. They stay raw rows."""
        self._source: str | None = None
        self._end: End | None = None

    def next_pieces(self, source: str, run: Columns) -> list[Piece]:
        """What the next run of a stream adds. Each source's runs come together, and in order."""
        end = self._end if source == self._source else None
        if not end and (timeless := self._timeless(zip(*run, strict=True))):
            self.skipped += timeless
            run = [column[timeless:] for column in run]
        events = _events(run, as_written=True)
        pieces = self.shaper.pieces(source, events, end)
        self._source, self._end = source, end_after(events, pieces) if pieces else end
        return pieces

    def partition(self, piece: Piece) -> Partition:
        return self._partitioning.of(piece.events, piece.key)

    def operations(
        self, edit: RowEdit, known: list[Row], end: End | None
    ) -> list[Operation] | None:
        """What makes a source's sequences those of its edited rows. None if more must be `known`.

        `known` are the first of the kept rows, and `end` is where the last of them leaves the
        source. Only the ends are shaped, before and after the edit, and compared. From a joint
        among the kept rows up to `end`, the events are the same both times.
        """
        stored, kept, source = edit.stored, edit.kept, edit.stored.key
        old_head, new_head = stored.between(stored.start, kept.start), edit.prefix
        old_tail, new_tail = stored.between(kept.stop, stored.stop), edit.suffix
        joint = self._joint(source, old_head, new_head, known)
        if joint is None and len(known) < len(kept):
            return None

        operations: list[Operation] = []
        if joint is None:
            old_head, new_head = old_head + known + old_tail, new_head + known + new_tail
            old, new = self._pieces(source, old_head), self._pieces(source, new_head)
        else:
            old, new = [], []
            if old_head or new_head:
                old_head, new_head = old_head + known[: joint + 1], new_head + known[: joint + 1]
                old, new = self._pieces(source, old_head), self._pieces(source, new_head)
                operations += _at_the_start(old.pop(), new.pop())
            before, after = (
                self.shaper.pieces(source, _events(by_column(rows)), end)
                for rows in (old_tail, new_tail)
            )
            operations += _at_the_end(end, _continuation(before), _continuation(after))
            old += (piece for piece in before if not piece.continues)
            new += (piece for piece in after if not piece.continues)
        self.skipped += self._timeless(new_head) - self._timeless(old_head)
        return [*operations, *self._of_whole_sequences(old, new)]

    def _joint(self, source: str, old: list[Row], new: list[Row], known: list[Row]) -> int | None:
        """The first known row whose sequence has one key and one partition after either head."""
        if (joint := self._timeless(known)) == len(known):
            return None
        if not (old or new) or not (self.shaper.shaping.session_gap or self._partitioning.splits):
            return joint
        was, is_now = (self._pieces(source, head + known[: joint + 1])[-1] for head in (old, new))
        if (was.key, self.partition(was)) == (is_now.key, self.partition(is_now)):
            return joint
        times = pairwise(map(time_of, known))
        return next((at for at, pair in enumerate(times, 1) if self.shaper.parts(*pair)), None)

    def _pieces(self, source: str, rows: list[Row]) -> list[Piece]:
        return self.shaper.pieces(source, _events(by_column(rows[self._timeless(rows) :])))

    def _timeless(self, rows: Iterable[Row]) -> int:
        """How many of a source's first rows cannot begin a sequence."""
        if not self._partitioning.period:
            return 0
        return sum(1 for _ in takewhile(lambda row: not row[TIME], rows))

    def _of_whole_sequences(self, old: list[Piece], new: list[Piece]) -> Iterator[Operation]:
        before = {piece.key: piece for piece in old}
        for piece in new:
            was = before.pop(piece.key, None)
            if was and self.partition(was) == self.partition(piece):
                if list(was.events.rows()) != list(piece.events.rows()):
                    yield Operation("replace", piece.key, piece.events)
                continue
            if was:
                yield Operation("delete", piece.key)
            yield Operation("insert", piece.key, piece.events)
        for key in before:
            yield Operation("delete", key)


def runs(fetches: Iterable[tuple[Sequence[str], Columns]]) -> Iterator[tuple[str, int, Columns]]:
    """Each source key, a position and the rows from there. A long one comes in whole blocks."""
    source, position = "", 0
    waiting: Columns = [()]
    for keys, columns in fetches:
        start = 0
        for key, same in groupby(keys):
            stop = start + len(list(same))
            part = [column[start:stop] for column in columns]
            if key == source:
                waiting = list(map(add, waiting, part))
            else:
                if waiting[ITEM]:
                    yield source, position, waiting
                source, position, waiting = key, 0, part
            start = stop
        if whole := len(waiting[ITEM]) // BLOCK_ROWS * BLOCK_ROWS:
            yield source, position, [column[:whole] for column in waiting]
            position, waiting = position + whole, [column[whole:] for column in waiting]
    if waiting[ITEM]:
        yield source, position, waiting


def time_of(row: Row) -> datetime | None:
    return datetime.fromisoformat(row[TIME]) if row[TIME] else None


def end_at(sequence: str, row: Row) -> End:
    return End(sequence, row[ITEM], time_of(row))


def _events(columns: Columns, *, as_written: bool = False) -> EventList:
    """`as_written` is for rows fresh from the server. Stored ones may spell times another way."""
    if not columns or not columns[ITEM]:
        return EventList([])
    items, texts, data, segments, *_ = columns
    times: Sequence[datetime | None] | None = None
    if all(texts):
        times = WrittenTimes(list(texts)) if as_written else [*map(datetime.fromisoformat, texts)]
    elif any(texts):
        times = [datetime.fromisoformat(text) if text else None for text in texts]
    return EventList(
        list(items),
        times,
        list(data) if any(data) else None,
        None if segments[0] is None else list(segments),
    )


def _continuation(pieces: list[Piece]) -> EventList:
    return pieces[0].events if pieces and pieces[0].continues else EventList([])


def _at_the_start(old: Piece, new: Piece) -> Iterator[Operation]:
    same = _shared(old.events[::-1], new.events[::-1])
    if same < len(old.events):
        yield Operation("trim", old.key, first=len(old.events) - same)
    if same < len(new.events):
        yield Operation("prepend", old.key, new.events[: len(new.events) - same])


def _at_the_end(end: End | None, old: EventList, new: EventList) -> Iterator[Operation]:
    same = _shared(old, new)
    if end and same < len(old):
        yield Operation("trim", end.sequence, last=len(old) - same)
    if end and same < len(new):
        yield Operation("append", end.sequence, new[same:])


def _shared(one: EventList, other: EventList) -> int:
    """How many events two lists begin with alike."""
    differing = compress(count(), map(ne, one.rows(), other.rows()))
    return next(differing, min(len(one), len(other)))
