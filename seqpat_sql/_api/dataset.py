"""A dataset's edits and defaults. Its questions are those of a slice."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, Unpack, cast

from seqpat_sql._api.edits import Batch
from seqpat_sql._api.slices import Slice
from seqpat_sql._errors import InvalidInputError
from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Duration, Events, Key, Share
from seqpat_sql._readers import Frame, Readable, ReadingOptions
from seqpat_sql._records import By, IfExists, ShapingStats, SyncResult, UpdateStats
from seqpat_sql._session.session import Session
from seqpat_sql._shaping.event_list import checked_time
from seqpat_sql._shaping.frames import frame_library
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning

if TYPE_CHECKING:
    from seqpat_sql._store.forest.sources import SourceWriter


class Dataset(Slice):
    """A named collection of sequences, kept in suffix trees. Get one from a `Database`.

    It holds only the name, so it is never stale. Each edit returns what it did.
    """

    def __init__(self, session: Session, name: str, floor: Callable[[int, int], int] | None = None):
        super().__init__(session, name, name)
        self._floor = floor  # Only `Mining` gives one, as `PruningWriter` takes it.

    def __repr__(self) -> str:
        return f"<Dataset {self.name!r}>"

    def _edit(
        self, work: Callable[["SourceWriter"], None], *, repeatable: bool = True
    ) -> UpdateStats:
        # A process that only asks questions starts sooner without the tree's algorithms.
        from seqpat_sql._store.forest.pruning import PruningWriter
        from seqpat_sql._store.forest.sources import SourceWriter
        from seqpat_sql._store.forest.writer import Writer

        def locked_work() -> UpdateStats:
            where, floor = (self._session, self.name), self._floor
            # Only a load that can be repeated is in one portion, as pruning needs.
            writer = PruningWriter(*where, floor) if floor and repeatable else Writer(*where)
            writer.refuse_if_attached()
            work(SourceWriter(writer))
            return writer.finish()

        return self._session.update(locked_work, repeatable=repeatable)

    def _at_once(self, edit: Callable[..., None], *given: object) -> UpdateStats:
        batch = Batch()
        edit(batch, *given)
        return self._edit(lambda writer: writer.apply(batch._operations))

    def insert(self, key: Key, events: Events) -> UpdateStats:
        """Add a whole sequence of `events`, each an item or an `Event`. `key` must be unused."""
        return self._at_once(Batch.insert, key, events)

    def delete(self, key: Key) -> UpdateStats:
        """Remove the whole sequence `key`, which must exist."""
        return self._at_once(Batch.delete, key)

    def append(self, key: Key, events: Events) -> UpdateStats:
        """Add `events` at the end of sequence `key`, creating it if need be."""
        return self._at_once(Batch.append, key, events)

    def prepend(self, key: Key, events: Events) -> UpdateStats:
        """Add `events`, in their order, at the start of sequence `key`, creating it if need be."""
        return self._at_once(Batch.prepend, key, events)

    def trim(self, key: Key, first: int = 0, last: int = 0) -> UpdateStats:
        """Remove `first` events from the start of sequence `key`, and `last` from its end."""
        return self._at_once(Batch.trim, key, first, last)

    def replace(self, key: Key, events: Events) -> UpdateStats:
        """Make sequence `key` exactly these `events`, by the fewest edits at its ends."""
        return self._at_once(Batch.replace, key, events)

    def insert_many(
        self,
        sequences: Mapping[Any, Events] | Iterable[tuple[Key | None, Events]] | Frame,
        *,
        if_exists: IfExists = "error",
        late: Literal["error", "skip"] = "error",
        on_progress: Callable[[int, int], None] | None = None,
        on_shaped: Callable[[ShapingStats], object] | None = None,
    ) -> UpdateStats:
        """Add whole `sequences`, all or none, from a mapping or a stream of (key, events) pairs.

        A data frame is read as `load` reads it. A key of None takes the next unused number.
        `if_exists` says what a key in use means. `on_progress` is called with the numbers of events
        stored and read so far, and `on_shaped` with what any shaping did.

        With a session gap, `late="skip"` leaves out, with a warning, the events that are older than
        their key's last stored one.
        """
        from seqpat_sql._api.loading import Load

        arguments.optional_function(on_shaped, "on_shaped")
        if frame_library(sequences):
            return self.load(
                cast(Frame, sequences),
                if_exists=if_exists,
                late=late,
                on_progress=on_progress,
                on_shaped=on_shaped,
            )
        with self._session.long_work():
            load = Load(sequences, if_exists, on_progress, in_views=not self._floor, late=late)
            stats = self._edit(load.store, repeatable=load.fits_in_memory)
        if on_shaped and load.shaped:
            on_shaped(load.shaped)
        return stats

    def load(
        self,
        *sources: Readable,
        if_exists: IfExists = "error",
        late: Literal["error", "skip"] = "error",
        on_note: Callable[[str], None] | None = None,
        on_read: Callable[[int, int | None], None] | None = None,
        on_progress: Callable[[int, int], None] | None = None,
        on_shaped: Callable[[ShapingStats], object] | None = None,
        **reading: Unpack[ReadingOptions],
    ) -> UpdateStats:
        """Add the sequences of files or data frames, all or none, as `seqpat load` does.

        The `sources`, `on_note` and the `reading` options are those of `read_sequences`, and
        `on_read` is its `on_progress`. `if_exists`, `late`, `on_progress` and `on_shaped` are as
        for `insert_many`. A key in two sources is an error unless `if_exists` is "append". Then its
        parts are joined in the order given, with a warning if time runs backwards there.
        """
        from seqpat_sql._api.joining import Joins

        segment = self.partitioning().segment
        if reading.get("segment") not in (None, segment):
            raise InvalidInputError(
                f"dataset {self.name!r} has the segment {segment or 'none'}, which is fixed. "
                "Leave segment out."
            )
        options = {**reading, "segment": segment, "on_progress": on_read}
        sequences = Joins(self, if_exists, on_note).sequences(sources, options)
        return self.insert_many(
            sequences, if_exists=if_exists, late=late, on_progress=on_progress, on_shaped=on_shaped
        )

    def batch(self) -> AbstractContextManager[Batch]:
        """Collect edits of any sequences, and apply them in order, as one update, at the end."""
        return self._batch()

    @contextmanager
    def _batch(self) -> Iterator[Batch]:
        batch = Batch()
        try:
            yield batch
        finally:
            batch._open = False
        batch.stats = self._edit(lambda writer: writer.apply(batch._operations))

    def expire(self, before: datetime) -> UpdateStats:
        """From the start of every sequence, remove the events that are older than `before`.

        Each sequence is kept from its first event that is not older, or that has no time.
        """
        time = checked_time(before, "before")
        with self._session.long_work():
            return self._edit(lambda writer: writer.expire(time))

    def sync(
        self, *, reload: bool = False, lock_timeout: float | Duration | None = None
    ) -> SyncResult:
        """Make an attached dataset equal to its table. It writes nothing if that is so already.

        `reload` reads the whole table again. `lock_timeout` is how long to wait for any one lock,
        such as another sync's, before failing. A bare number is seconds.
        """
        from seqpat_sql._follow.syncing import sync

        milliseconds = None
        if lock_timeout is not None:
            milliseconds = math.ceil(arguments.seconds(lock_timeout, "lock_timeout") * 1000)
        with self._session.long_work():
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

        with self._session.long_work():
            detach(self._session, self.name)

    def partitioning(self) -> Partitioning:
        """How the dataset is split: its segment column, its period and their time zone."""
        return self._partitioning()

    def shaping(self) -> Shaping:
        """What the dataset does to the raw events that it is given."""
        return self._shaping()

    def tune(
        self,
        *,
        by: By | None = None,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_confidence: Share | None = None,
    ) -> None:
        """Change the defaults of questions and views. Nothing is recomputed.

        `by`, `min_support`, `min_support_ratio` and `min_confidence` are as for `rules`. What is
        left out stays as it is.
        """
        given = arguments.checked(locals(), **arguments.THRESHOLDS)
        self._session.update(lambda: self._session.run("tune", {"dataset": self.name, **given}))

    def upkeep(self) -> None:
        """Bring the index of a split or large dataset up to date now. Edits do so by themselves.

        It changes no answer. Afterwards the index has nothing left of events that were removed.
        """
        from seqpat_sql._store.forest.maintenance import upkeep

        upkeep(self._session, self.name)

    def verify(self) -> list[str]:
        """What is wrong with the stored trees, and where. Empty when they are sound.

        An attached dataset is also compared with its table, allowing for what is queued. It warns
        if that cannot be done, as when this role may not read the table.
        """
        from seqpat_sql._follow.comparing import differences

        with self._session.long_work():
            return super().verify() + differences(self._session, self.name)
