"""The edits that a dataset and a batch both take."""

from abc import ABC, abstractmethod
from typing import Generic, Literal, TypeVar

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Events, Key
from seqpat_sql._records import UpdateStats
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._store.folding import Operation

Result = TypeVar("Result")
Addition = Literal["insert", "append", "prepend", "replace"]


def addition(
    kind: Addition, key: str | None, events: Events, place: str = "", sound: set[str] | None = None
) -> Operation:
    place = place or f"sequence {key!r}"
    checked = EventList.checked(events, place, sound)
    if kind == "insert" and not checked:
        raise InvalidInputError(f"{place} has no events, and a sequence needs at least one")
    return Operation(kind, key, checked)


class Editable(ABC, Generic[Result]):
    @abstractmethod
    def _submit(self, operation: Operation) -> Result: ...

    def insert(self, key: Key, events: Events) -> Result:
        """Add a whole sequence of `events`, each an item or an `Event`. `key` must be unused."""
        return self._submit(addition("insert", arguments.key(key), events))

    def delete(self, key: Key) -> Result:
        """Remove the whole sequence `key`, which must exist."""
        return self._submit(Operation("delete", arguments.key(key)))

    def append(self, key: Key, events: Events) -> Result:
        """Add `events` at the end of sequence `key`, creating it if need be."""
        return self._submit(addition("append", arguments.key(key), events))

    def prepend(self, key: Key, events: Events) -> Result:
        """Add `events`, in their order, at the start of sequence `key`, creating it if need be."""
        return self._submit(addition("prepend", arguments.key(key), events))

    def trim(self, key: Key, first: int = 0, last: int = 0) -> Result:
        """Remove `first` events from the start of sequence `key`, and `last` from its end."""
        first, last = arguments.count(first, "first"), arguments.count(last, "last")
        if first < 0 or last < 0:
            raise InvalidInputError(f"cannot trim a negative number of events ({min(first, last)})")
        return self._submit(Operation("trim", arguments.key(key), first=first, last=last))

    def replace(self, key: Key, events: Events) -> Result:
        """Make sequence `key` exactly these `events`, by the fewest edits at its ends."""
        return self._submit(addition("replace", arguments.key(key), events))


class Batch(Editable[None]):
    """Edits that wait for the end of the `with` block, and then apply as one update."""

    def __init__(self) -> None:
        self.stats: UpdateStats | None = None
        """What the update did, once the block has ended."""
        self._operations: list[Operation] = []
        self._open = True

    def _submit(self, operation: Operation) -> None:
        if not self._open:
            raise InvalidInputError("this batch has ended; start another with Dataset.batch()")
        self._operations.append(operation)
