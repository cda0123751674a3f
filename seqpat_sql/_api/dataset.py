"""A dataset: its edits and its questions."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal

from seqpat_sql._api import arguments
from seqpat_sql._api.arguments import Events, Items, Key, Share
from seqpat_sql._api.edits import Batch, Edits
from seqpat_sql._errors import InvalidInputError, NotFoundError
from seqpat_sql._records import (
    DatasetInfo,
    Event,
    Occurrence,
    OccurrenceInContext,
    Pattern,
    Prediction,
    Rule,
    SyncResult,
    UpdateStats,
)
from seqpat_sql._store.changes import Operation
from seqpat_sql._store.event_list import checked_time
from seqpat_sql._store.session import Session

if TYPE_CHECKING:
    from seqpat_sql._store.writer import Writer


class Dataset(Edits[UpdateStats]):
    """A named collection of sequences with one suffix tree. Get one from a `Database`.

    It holds only the name, so it is never stale. Each edit returns what it did.
    """

    def __init__(self, session: Session, name: str):
        self._session = session
        self.name = name

    def __repr__(self) -> str:
        return f"<Dataset {self.name!r}>"

    def _edit(self, work: Callable[["Writer"], None], *, repeatable: bool = True) -> UpdateStats:
        # A process that only asks questions starts sooner without the tree's algorithms.
        from seqpat_sql._store.writer import Writer

        def locked_work() -> UpdateStats:
            writer = Writer(self._session, self.name)
            writer.refuse_if_attached()
            work(writer)
            return writer.stats

        return self._session.update(locked_work, repeatable=repeatable)

    def _submit(self, operation: Operation) -> UpdateStats:
        return self._edit(lambda writer: writer.apply([operation]))

    def insert_many(
        self,
        sequences: Mapping[Any, Events] | Iterable[tuple[Key | None, Events]],
        *,
        if_exists: Literal["error", "append", "replace"] = "error",
        on_progress: Callable[[int, int], None] | None = None,
    ) -> UpdateStats:
        """Add whole sequences, all or none, from a mapping or a stream of (key, events) pairs.

        A key of None takes the next unused number. `if_exists` says what a key in use means.
        `on_progress` hears how many events were stored, and how many were read, so far.
        """
        from seqpat_sql._api.loading import Load

        load = Load(sequences, if_exists, on_progress)
        return self._edit(load.store, repeatable=load.fits_in_memory)

    @contextmanager
    def batch(self) -> Iterator[Batch]:
        """Collect edits of any sequences, and apply them in order, as one update, at the end."""
        batch = Batch()
        try:
            yield batch
        finally:
            batch._open = False
        batch.stats = self._edit(lambda writer: writer.apply(batch._operations))

    def expire(self, before: datetime) -> UpdateStats:
        """From the start of every sequence, remove the events that are older than a time.

        Each sequence is kept from its first event that is not older, or that has no time.
        """
        time = checked_time(before, "before")
        return self._edit(lambda writer: writer.expire(time))

    def sync(self, *, reload: bool = False, lock_timeout: float | None = None) -> SyncResult:
        """Make an attached dataset equal to its table. It writes nothing if that is so already.

        `reload` reads the whole table again. `lock_timeout` is how many seconds to wait for any
        one lock, such as another sync's, before failing.
        """
        from seqpat_sql._follow.syncing import sync

        milliseconds = None
        if lock_timeout is not None:
            if not isinstance(lock_timeout, int | float) or not 0 < lock_timeout <= 86_400:
                raise InvalidInputError("lock_timeout must be seconds, above 0 and up to a day")
            milliseconds = math.ceil(lock_timeout * 1000)
        return sync(self._session, self.name, reload=bool(reload), lock_timeout_ms=milliseconds)

    def reattach(
        self, *, table: str | None = None, columns: Mapping[str, str] | None = None
    ) -> None:
        """Go on following after a rename. The next `sync` reloads the dataset.

        `table` is the table's new name, and `columns` maps columns' old names to their new ones.
        """
        from seqpat_sql._follow.attaching import reattach

        if not isinstance(columns, Mapping | None):
            raise InvalidInputError("columns must map old names to new ones")
        if table is None and not columns:
            raise InvalidInputError("reattach needs the new name of the table or of a column")
        renamed = {
            arguments.word(old, "a column's old name"): arguments.word(new, "a column's new name")
            for old, new in (columns or {}).items()
        }
        reattach(self._session, self.name, arguments.optional_word(table, "table"), renamed)

    def detach(self) -> None:
        """Stop following the table. The dataset stays as the last sync left it, open to edits."""
        from seqpat_sql._follow.attaching import detach

        detach(self._session, self.name)

    def tune(
        self,
        *,
        by: str | None = None,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_confidence: Share | None = None,
    ) -> None:
        """Change the defaults of questions and views. Nothing is recomputed."""
        given = arguments.question(
            by=by,
            min_support=min_support,
            min_support_ratio=min_support_ratio,
            min_confidence=min_confidence,
        )
        self._session.update(lambda: self._session.run("tune", (self.name, *given.values())))

    def patterns(
        self,
        min_support: int | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: str | None = None,
        kind: str = "all",
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> list[Pattern]:
        """The patterns that reach a support: most frequent first, then shortest, then by items."""
        rows = self._ask("patterns", locals())
        return [Pattern(tuple(items), *supports) for items, *supports in rows]

    def rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: str | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> list[Rule]:
        """The rules that reach a support and a confidence: surest first, then most frequent."""
        rows = self._ask("rules", locals())
        return [Rule(tuple(before), tuple(after), *measures) for before, after, *measures in rows]

    def _ask(self, question: str, given: Mapping[str, Any]) -> list[tuple[Any, ...]]:
        checked = arguments.question(**{name: given[name] for name in given if name != "self"})
        return self._session.ask(question, {"dataset": self.name, **checked})

    def support(self, items: Items, by: str | None = None) -> int:
        """One pattern's support, or 0 if it does not occur."""
        given = self.name, arguments.items(items, "the pattern"), arguments.optional_word(by, "by")
        return int(self._session.ask("support", given)[0][0])

    def find(self, items: Items, limit: int | None = None) -> list[Occurrence]:
        """The places where a pattern starts, sorted. With `limit`, any that many of them."""
        pattern = arguments.items(items, "the pattern")
        given = self.name, pattern, arguments.limit(limit)
        return [Occurrence(*row) for row in self._session.ask("find", given)]

    def find_in_context(
        self, items: Items, context: int = 3, limit: int | None = None
    ) -> list[OccurrenceInContext]:
        """Like `find`, with up to `context` items from each side of the pattern."""
        pattern, width = arguments.items(items, "the pattern"), arguments.count(context, "context")
        given = self.name, pattern, width, arguments.limit(limit)
        return [
            OccurrenceInContext(key, position, tuple(before), tuple(after))
            for key, position, before, after in self._session.ask("find_in_context", given)
        ]

    def predict(
        self, context: Items, top: int | None = 5, min_support: int = 1
    ) -> list[Prediction]:
        """The likeliest next items after the longest end of `context` that has a follower.

        A follower counts if it came there at least `min_support` times.
        """
        counts = arguments.question(top=top, min_support=min_support).values()
        given = self.name, arguments.items(context, "the context"), *counts
        return [Prediction(*row) for row in self._session.ask("predict", given)]

    def events(self, key: Key, start: int = 1, count: int | None = None) -> list[Event]:
        """A sequence's events from position `start` on: all of them, or up to `count`."""
        given = (
            self.name,
            arguments.key(key),
            *arguments.question(start=start, count=count).values(),
        )
        return [
            Event(item, time, data and json.loads(data))
            for item, time, data in self._session.ask("events", given)
        ]

    def sequences(self) -> dict[str, int]:
        """Each sequence's length, by key, in code-point order."""
        lengths = dict(self._session.ask("sequences", (self.name,)))
        if not lengths:
            self.info()  # An unknown dataset is an error, not an empty one.
        return lengths

    def info(self) -> DatasetInfo:
        """The dataset's size and defaults, as they stand now."""
        rows = self._session.ask("datasets", {"dataset": self.name})
        if not rows:
            raise NotFoundError(f"dataset {self.name!r} does not exist")
        return DatasetInfo(*rows[0])

    def verify(self) -> list[str]:
        """What is wrong with the stored tree, and where. Empty when it is sound.

        An attached dataset is also compared with its table, allowing for what is queued. It warns
        if that cannot be done, as when this role may not read the table.
        """
        from seqpat_sql._follow.comparing import differences
        from seqpat_sql._store.maintenance import verify

        return verify(self._session, self.name) + differences(self._session, self.name)

    def rebuild(self) -> UpdateStats:
        """Build the tree afresh from the stored events, in one transaction."""
        from seqpat_sql._store.maintenance import rebuild
        from seqpat_sql._store.writer import Writer

        return self._session.update(lambda: rebuild(Writer(self._session, self.name)))
