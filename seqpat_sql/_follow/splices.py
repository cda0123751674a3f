"""Edits the ends of sequences, and keeps each event's sort key beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from seqpat_sql._follow.rows import Row
from seqpat_sql._store.event_list import EventList
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.statements import records, statement
from seqpat_sql._store.writer import Writer

Span = tuple[int, int, int]
"""A sequence's id, a stored position and the position to stop before."""


@dataclass(slots=True)
class Splice:
    """A sequence at `span` loses its `first` and `last` events, then gains rows at its ends."""

    key: str
    span: Span = (0, 1, 1)
    first: int = 0
    last: int = 0
    prefix: list[Row] = field(default_factory=list)
    suffix: list[Row] = field(default_factory=list)

    def cuts(self) -> list[Span]:
        id, start, stop = self.span
        both = (id, start, start + self.first), (id, stop - self.last, stop)
        return [cut for cut in both if cut[1] < cut[2]]


def spans_of(writer: Writer, keys: list[str]) -> dict[str, tuple[int, Span]]:
    """The tree and the span of each sequence with one of these keys."""
    found = writer.session.run("read_sequences", {"dataset": writer.id, "keys": keys})
    return {key: (tree, (id, start, stop)) for key, tree, id, start, stop in found}


def apply_splices(writer: Writer, splices: Sequence[Splice]) -> None:
    """Apply them as one update. No two may have the same key."""
    operations = []
    for splice in splices:
        if splice.first or splice.last:
            operations.append(Operation("trim", splice.key, first=splice.first, last=splice.last))
        if splice.prefix:
            operations.append(Operation("prepend", splice.key, _events(splice.prefix)))
        if splice.suffix:
            operations.append(Operation("append", splice.key, _events(splice.suffix)))
    if not operations:
        return
    writer.apply(operations)
    if cuts := [(splice.key, cut) for splice in splices for cut in splice.cuts()]:
        keys, spans = zip(*cuts, strict=True)
        writer.session.run("remove_sort_keys", (writer.id, list(keys), records(spans)))
    if grown := [splice for splice in splices if splice.prefix or splice.suffix]:
        _add_sort_keys(writer, grown)


def _events(rows: list[Row]) -> EventList:
    _, items, times, data = map(list, zip(*rows, strict=True))
    return EventList(items, times if any(times) else None, data if any(data) else None)


def _add_sort_keys(writer: Writer, splices: Sequence[Splice]) -> None:
    spans = spans_of(writer, [splice.key for splice in splices])
    with writer.session.cursor() as cursor, cursor.copy(statement("copy_sort_keys")) as copy:
        copy.set_types(["int4", "text", "int8", "text"])
        for splice in splices:
            _, (_, start, stop) = spans[splice.key]
            for rows, at in (splice.prefix, start), (splice.suffix, stop - len(splice.suffix)):
                for position, row in enumerate(rows, at):
                    copy.write_row((writer.id, splice.key, position, row.sort_key))
