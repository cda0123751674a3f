"""A batch of edits, each checked as it is collected."""

from typing import Literal

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Events, Key
from seqpat_sql._records import UpdateStats
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._store.folding import Operation

Addition = Literal["insert", "append", "prepend", "replace"]


def addition(
    kind: Addition, key: str | None, events: Events, place: str = "", sound: set[str] | None = None
) -> Operation:
    place = place or f"sequence {key!r}"
    checked = EventList.checked(events, place, sound)
    if kind == "insert" and not checked:
        raise InvalidInputError(f"{place} has no events, and a sequence needs at least one")
    return Operation(kind, key, checked)


class Batch:
    """Edits that wait for the end of the `with` block, and then apply as one update."""

    def __init__(self) -> None:
        self.stats: UpdateStats | None = None
        """What the update did, once the block has ended."""
        self._operations: list[Operation] = []
        self._open = True

    def insert(self, key: Key, events: Events) -> None:
        """Add the whole sequence `key`, of these `events`."""
        self._submit(addition("insert", arguments.key(key), events))

    def delete(self, key: Key) -> None:
        """Remove sequence `key`."""
        self._submit(Operation("delete", arguments.key(key)))

    def append(self, key: Key, events: Events) -> None:
        """Add `events` at the end of sequence `key`."""
        self._submit(addition("append", arguments.key(key), events))

    def prepend(self, key: Key, events: Events) -> None:
        """Add `events` at the start of sequence `key`."""
        self._submit(addition("prepend", arguments.key(key), events))

    def trim(self, key: Key, first: int = 0, last: int = 0) -> None:
        """Remove the `first` and the `last` so many events of sequence `key`."""
        first, last = arguments.count(first, "first"), arguments.count(last, "last")
        if first < 0 or last < 0:
            raise InvalidInputError(f"cannot trim a negative number of events ({min(first, last)})")
        self._submit(Operation("trim", arguments.key(key), first=first, last=last))

    def replace(self, key: Key, events: Events) -> None:
        """Make sequence `key` exactly these `events`."""
        self._submit(addition("replace", arguments.key(key), events))

    def _submit(self, operation: Operation) -> None:
        if not self._open:
            raise InvalidInputError("this batch has ended; start another with Dataset.batch()")
        self._operations.append(operation)
