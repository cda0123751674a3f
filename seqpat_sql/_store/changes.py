"""Folds any mix of operations into one change at the ends of each sequence."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, NotFoundError
from seqpat_sql._store.event_list import EventList, Stored, comparable
from seqpat_sql._tree.overlap import longest_common_run


def _no_events() -> EventList:
    return EventList([])


class Operation(NamedTuple):
    """One call of the user's. An insert with no key takes the next unused number."""

    kind: Literal["insert", "delete", "append", "prepend", "trim", "replace"]
    key: str | None
    events: EventList = _no_events()
    first: int = 0
    last: int = 0


@dataclass(slots=True)
class Change:
    """A sequence at `start:end` becomes `prefix`, its events `keep_start:keep_end`, `suffix`."""

    key: str
    id: int = 0
    start: int = 1
    end: int = 1
    keep_start: int = 1
    keep_end: int = 1
    prefix: EventList = field(default_factory=_no_events)
    suffix: EventList = field(default_factory=_no_events)
    replaces: bool = False
    """Whether `suffix` is a whole new content, part of which may be there already."""

    @property
    def kept(self) -> int:
        return self.keep_end - self.keep_start

    @property
    def added(self) -> int:
        return len(self.prefix.items) + len(self.suffix.items)

    @property
    def removed(self) -> int:
        return self.end - self.start - self.kept

    @property
    def new_start(self) -> int:
        return self.keep_start - len(self.prefix.items)

    @property
    def new_end(self) -> int:
        return self.keep_end + len(self.suffix.items)

    def fold(self, operation: Operation, dataset: str) -> None:
        """Take in one more operation. Its events are left as they are, for a retry."""
        kind, length = operation.kind, self.new_end - self.new_start
        if kind == "insert" and length:
            if not self.id:
                raise AlreadyExistsError(f"sequence {self.key!r} comes twice in this update")
            raise AlreadyExistsError(f"dataset {dataset!r} already has a sequence {self.key!r}")
        if kind in ("delete", "trim") and not length:
            raise NotFoundError(f"dataset {dataset!r} has no sequence {self.key!r}")
        if kind == "trim":
            if operation.first + operation.last > length:
                raise InvalidInputError(
                    f"cannot trim {operation.first + operation.last:,} events from sequence "
                    f"{self.key!r}, which has {length:,}"
                )
            self._trim(operation.first, operation.last)
        elif kind == "prepend":
            self.prefix, behind = operation.events[:], self.prefix
            self.prefix.extend(behind)
        else:
            if kind in ("delete", "replace"):
                self._trim(length, 0)
                self.replaces = kind == "replace"
            self.suffix.extend(operation.events)

    def _trim(self, first: int, last: int) -> None:
        before, kept, after = len(self.prefix), self.kept, len(self.suffix)
        stop = before + kept + after - last
        self.prefix = self.prefix[first:stop]
        self.suffix = self.suffix[max(first - before - kept, 0) : max(stop - before - kept, 0)]
        self.keep_end = self.keep_start + min(max(stop - before, 0), kept)
        self.keep_start += min(max(first - before, 0), kept)

    def keep_what_is_shared(self, old: Iterable[Stored]) -> None:
        """Turn a replacement into the fewest edits at the ends."""
        content = self._content()
        codes: dict[Stored, int] = {}
        old_codes, new_codes = (
            [codes.setdefault(comparable(event), len(codes) + 1) for event in events]
            for events in (old, content.rows())
        )
        in_old, in_new, length = longest_common_run(old_codes, new_codes)
        self.keep_start = self.start + in_old
        self.keep_end = self.keep_start + length
        self.prefix, self.suffix = content[:in_new], content[in_new + length :]

    def _content(self) -> EventList:
        if self.prefix:
            self.prefix.extend(self.suffix)
            self.prefix, self.suffix = _no_events(), self.prefix
        return self.suffix

    def settled(self) -> list["Change"]:
        """What is left to do. A sequence that keeps no event is removed, and a new one made."""
        if self.kept:
            return [self] if self.added or self.removed else []
        created = [Change(self.key, suffix=self._content())] if self.added else []
        if not self.id:
            return created
        return [Change(self.key, self.id, self.start, self.end, self.end, self.end), *created]

    def split(self, events: int) -> tuple["Change", "Change"]:
        """A first step that touches up to `events` events, and what remains after it."""
        step = Change(self.key, self.id, self.start, self.end, self.start, self.end)
        rest = replace(self)
        if self.keep_start > self.start:
            step.keep_start = rest.start = min(self.start + events, self.keep_start)
        elif self.keep_end < self.end:
            step.keep_end = rest.end = max(self.end - events, self.keep_end)
        elif self.suffix:
            step.suffix, rest.suffix = self.suffix[:events], self.suffix[events:]
            rest.keep_end = rest.end = step.new_end
        else:
            step.prefix, rest.prefix = self.prefix[-events:], self.prefix[:-events]
            rest.keep_start = rest.start = step.new_start
        return step, rest
