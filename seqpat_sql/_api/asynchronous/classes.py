"""The asyncio classes. `make generate` writes this file from the ordinary ones."""

from __future__ import annotations

import os
import threading
from collections.abc import AsyncIterable, Callable, Iterable, Mapping
from contextlib import AbstractAsyncContextManager
from datetime import date, datetime
from typing import Any, Literal, Self, Unpack

from seqpat_sql._api.asynchronous.faces import Face
from seqpat_sql._api.database import Database
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.edits import Batch
from seqpat_sql._api.mining import Mining
from seqpat_sql._api.slices import Slice
from seqpat_sql._questions.arguments import Duration, Events, Items, Key, Share
from seqpat_sql._readers import Frame, Readable, ReadingOptions
from seqpat_sql._records import (
    Attachment,
    By,
    ConciseRule,
    Conversion,
    DatasetInfo,
    Difference,
    Driver,
    Event,
    FunnelSequence,
    FunnelStep,
    GappedPattern,
    IfExists,
    ItemCount,
    Kind,
    Move,
    Occurrence,
    OccurrenceInContext,
    PartitionInfo,
    Path,
    Pattern,
    Per,
    Period,
    Prediction,
    Rule,
    ShapingStats,
    StepTime,
    SyncResult,
    TimedOccurrence,
    TrendPoint,
    Unusual,
    UpdateStats,
    Variant,
)
from seqpat_sql._report.report import REPORT_BOUNDS, Report
from seqpat_sql._results import Results
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning


class AsyncSlice(Face):
    """A `Slice` whose methods are awaited. Get one from an `AsyncDataset`."""

    _behind: Slice

    async def patterns(
        self,
        min_support: int | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        kind: Kind = "all",
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[Pattern]:
        """The patterns that reach a support: most frequent first, then shortest, then by items.

        - `min_support` is a count. `min_support_ratio` gives it as a share instead. `by` is what
          they count: "occurrences" or "sequences". Each is the dataset's default if left out.
        - `kind` is "all", "closed" or "maximal".
        - `min_length` and `max_length` bound the number of items.
        - `starts_with`, `ends_with` and `containing` each give a run of items that must be there.
        - `top` is the number of rows to keep, and is quicker than cutting the list.
        """
        return await self._call(
            self._behind.patterns,
            min_support,
            min_support_ratio=min_support_ratio,
            by=by,
            kind=kind,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )

    async def rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[Rule]:
        """The rules that reach a support and a confidence: surest first, then most frequent.

        `min_confidence` is from 0 to 1, and is the dataset's default if left out. `min_support`,
        `min_support_ratio`, `by` and `top` are as for `patterns`. So are `min_length`,
        `max_length`, `starts_with`, `ends_with` and `containing`, which apply to both sides joined.
        """
        return await self._call(
            self._behind.rules,
            min_support,
            min_confidence,
            min_support_ratio=min_support_ratio,
            by=by,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )

    async def concise_rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        min_improvement: Share = 0.05,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[ConciseRule]:
        """The rules with one item after them that no shorter rule explains, most frequent first.

        A rule's confidence must be `min_improvement` above that of each rule made by dropping items
        from its front. `min_support`, `min_confidence`, `min_support_ratio`, `by`, `min_length`,
        `max_length`, `starts_with`, `ends_with`, `containing` and `top` are as for `rules`.
        """
        return await self._call(
            self._behind.concise_rules,
            min_support,
            min_confidence,
            min_improvement,
            min_support_ratio=min_support_ratio,
            by=by,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )

    @property
    def name(self) -> str:
        """The dataset's name."""
        return self._behind.name

    async def support(self, items: Items, by: By | None = None) -> int:
        """The support of the pattern `items`, or 0 if it does not occur.

        `by` is "occurrences" or "sequences", and is the dataset's default if left out.
        """
        return await self._call(self._behind.support, items, by)

    async def find(self, items: Items, limit: int | None = None) -> Results[Occurrence]:
        """Where the pattern `items` starts, sorted. It stops after finding `limit` places.

        Those need not be the first in that order.
        """
        return await self._call(self._behind.find, items, limit)

    async def find_in_context(
        self, items: Items, context: int = 3, limit: int | None = None
    ) -> Results[OccurrenceInContext]:
        """Like `find` for `items` and `limit`, with up to `context` items from each side."""
        return await self._call(self._behind.find_in_context, items, context, limit)

    async def find_events(self, items: Items, limit: int | None = None) -> Results[TimedOccurrence]:
        """Like `find` for `items` and `limit`, with the time and data of each place's event."""
        return await self._call(self._behind.find_events, items, limit)

    async def predict(
        self, context: Items, top: int | None = 5, min_support: int = 1
    ) -> Results[Prediction]:
        """The likeliest next items after `context`, which is the items so far.

        An item must have followed it at least `min_support` times. If none has, the context's
        oldest items are dropped until one has. `top` is the most rows, or None for all.
        """
        return await self._call(self._behind.predict, context, top, min_support)

    async def events(self, key: Key, start: int = 1, count: int | None = None) -> Results[Event]:
        """The events of sequence `key` from position `start` on: all of them, or up to `count`."""
        return await self._call(self._behind.events, key, start, count)

    async def sequences(self) -> dict[str, int]:
        """Each sequence's length, by key, in code-point order."""
        return await self._call(self._behind.sequences)

    async def info(self) -> DatasetInfo:
        """The size of this slice, and the dataset's defaults, as they stand now."""
        return await self._call(self._behind.info)

    async def paths(
        self,
        after: Items | None = None,
        before: Items | None = None,
        steps: int = 5,
        min_support: int | None = None,
    ) -> Results[Path]:
        """What comes in up to `steps` steps, and how often it stops there. Most frequent first.

        The steps come `after` a run of items, or `before` one, or else from each sequence's start.
        The row with no items is that anchor itself. `min_support` counts occurrences, and is 1% of
        the anchor's if left out.
        """
        return await self._call(self._behind.paths, after, before, steps, min_support)

    async def variants(self, top: int | None = None) -> Results[Variant]:
        """The distinct whole sequences, commonest first. Keeping the `top` few is far quicker."""
        return await self._call(self._behind.variants, top)

    async def funnel(
        self, steps: Items, within: Duration | None = None, without: Items = ()
    ) -> Results[FunnelStep]:
        """How many sequences reach each of the `steps`, in order, and how soon after the first.

        Any events may lie between the steps, except the items in `without`. With `within`, a step
        must come at most that long after step 1. Each sequence counts by its best start.

        `within` is a timedelta, or text such as "30m" or "7d". In SQL it is an interval, in which a
        month is 30 days.
        """
        return await self._call(self._behind.funnel, steps, within, without)

    async def funnel_sequences(
        self, steps: Items, within: Duration | None = None, without: Items = ()
    ) -> Results[FunnelSequence]:
        """Each sequence that has the first of the `steps`, by key, with the last that it reaches.

        `within` and `without` are as for `funnel`.
        """
        return await self._call(self._behind.funnel_sequences, steps, within, without)

    async def conversion(
        self, steps: Items, per: Per = "period", within: Duration | None = None, without: Items = ()
    ) -> Results[Conversion]:
        """How many sequences enter a funnel and finish it, `per` period, segment or partition.

        `steps`, `within` and `without` are as for `funnel`. With `within`, a row also counts the
        sequences that are still open, so its share may yet rise.
        """
        return await self._call(self._behind.conversion, steps, per, within, without)

    async def drivers(
        self,
        steps: Items,
        within: Duration | None = None,
        min_support: int | None = None,
        top: int | None = None,
    ) -> Results[Driver]:
        """The items that go with finishing a funnel, or with not finishing it. Clearest first.

        `steps` and `within` are as for `funnel`. Each entrant is read from its start up to the last
        step, or else to the end of the window. An item must be there in `min_support` entrants,
        which is 1% of them and at least 2 if left out. `top` is the number of rows to keep.
        """
        return await self._call(self._behind.drivers, steps, within, min_support, top)

    async def gapped_patterns(
        self,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_length: int = 1,
        max_length: int = 3,
        max_gap: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        top: int | None = None,
    ) -> Results[GappedPattern]:
        """The items that come in order, with other events allowed between. Most frequent first.

        It reads all the events, and always counts sequences: at least `min_support`, or the share
        `min_support_ratio`, or else 5%. `max_gap` is the most events between two neighbours of a
        pattern. `min_length`, `max_length`, `starts_with`, `ends_with` and `top` are as for
        `patterns`. A search that would take too long is refused.
        """
        return await self._call(
            self._behind.gapped_patterns,
            min_support,
            min_support_ratio,
            min_length,
            max_length,
            max_gap,
            starts_with,
            ends_with,
            top,
        )

    async def process_map(self) -> Results[Move]:
        """Each pair of neighbours, with the starts and the ends, and its times. Commonest first."""
        return await self._call(self._behind.process_map)

    async def item_counts(self) -> Results[ItemCount]:
        """Each item, with the sequences that start or end with it or repeat it. Commonest first."""
        return await self._call(self._behind.item_counts)

    async def has_whole_days(self) -> bool:
        """Whether the times are whole days, so that steps within one day seem to take no time."""
        return await self._call(self._behind.has_whole_days)

    async def durations(self, items: Items) -> Results[StepTime]:
        """The time from each item of the pattern `items` to the next, over all its occurrences."""
        return await self._call(self._behind.durations, items)

    async def partitions(self) -> Results[PartitionInfo]:
        """Each partition's segment, period and size, by segment and then by period."""
        return await self._call(self._behind.partitions)

    async def compare(
        self,
        other: AsyncSlice | Slice | str | None = None,
        min_support: int | None = None,
        max_length: int | None = None,
        top: int | None = None,
        *,
        min_support_ratio: Share | None = None,
    ) -> Results[Difference]:
        """The patterns whose share of sequences differs most from that in `other`, largest first.

        `other` is a slice, a dataset or a dataset's name, and by default the rest of this dataset.
        `min_support`, or `min_support_ratio`, applies to both sides together. `max_length` is the
        most items in a pattern, and `top` the most rows.
        """
        return await self._call(
            self._behind.compare,
            other,
            min_support,
            max_length,
            top,
            min_support_ratio=min_support_ratio,
        )

    async def trend(self, items: Items) -> Results[TrendPoint]:
        """How many sequences hold the pattern `items`, in each period from first to last."""
        return await self._call(self._behind.trend, items)

    async def unusual(
        self, reference: AsyncSlice | Slice | str, length: int = 4, top: int | None = None
    ) -> Results[Unusual]:
        """The sequences with runs that the `reference` slice or dataset lacks, most unseen first.

        A run is a window of `length` steps that slides along the sequence, whose start and end each
        count as a step. `top` is the most rows.
        """
        return await self._call(self._behind.unusual, reference, length, top)

    async def slice(
        self,
        segments: Iterable[str | int] | None = None,
        since: date | str | None = None,
        until: date | str | None = None,
    ) -> AsyncSlice:
        """The partitions in any of `segments`, in the periods from `since` and before `until`.

        What is left out is not restricted. A date must be the first day of a period.
        """
        return AsyncSlice(
            await self._call(self._behind.slice, segments, since, until), self._threads
        )

    async def distinct_differences(
        self,
        other: AsyncSlice | Slice | str | None = None,
        min_support: int | None = None,
        max_length: int | None = None,
        top: int | None = None,
        *,
        min_support_ratio: Share | None = None,
    ) -> Results[Difference]:
        """The rows of `compare`, less those that only say an earlier one again.

        A row does so if it leans the same way, and the two share a pair of neighbours or one is a
        single item of the other. `other`, `min_support`, `min_support_ratio`, `max_length` and
        `top` are as for `compare`.
        """
        return await self._call(
            self._behind.distinct_differences,
            other,
            min_support,
            max_length,
            top,
            min_support_ratio=min_support_ratio,
        )

    async def open_periods(self) -> list[date]:
        """The periods in which at least 5% of the sequences are likely still unfinished.

        It judges by how long a sample of the oldest sequences took. Later steps look rarer in such
        periods than they will turn out to be.
        """
        return await self._call(self._behind.open_periods)

    async def report(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_confidence: Share | None = None,
        by: By | None = None,
        top: int = REPORT_BOUNDS["top"].default,
        max_length: int = REPORT_BOUNDS["max_length"].default,
        funnel: Items | None = None,
        within: Duration | None = None,
    ) -> Report:
        """The HTML report, which Jupyter shows in place. With a `path`, it is also written there.

        `min_support`, `min_support_ratio`, `min_confidence` and `by` are as for `rules`, and are
        the lowest that the page's sliders reach. It holds the `top` most frequent items, and as
        many longer patterns of up to `max_length` items.

        With the steps of a `funnel`, it also draws that funnel, its conversion and its drivers.
        `within` is the time allowed after step 1.
        """
        return await self._call(
            self._behind.report,
            path,
            min_support=min_support,
            min_support_ratio=min_support_ratio,
            min_confidence=min_confidence,
            by=by,
            top=top,
            max_length=max_length,
            funnel=funnel,
            within=within,
        )

    async def verify(self) -> list[str]:
        """What is wrong with the stored trees, and where. Empty when they are sound."""
        return await self._call(self._behind.verify)

    async def rebuild(self) -> UpdateStats:
        """Build the trees afresh from the stored events, one at a time, in one transaction."""
        return await self._call(self._behind.rebuild)


class AsyncDataset(AsyncSlice):
    """A `Dataset` whose methods are awaited. Get one from an `AsyncDatabase`."""

    _behind: Dataset

    async def verify(self) -> list[str]:
        """What is wrong with the stored trees, and where. Empty when they are sound.

        An attached dataset is also compared with its table, allowing for what is queued. It warns
        if that cannot be done, as when this role may not read the table.
        """
        return await self._call(self._behind.verify)

    async def insert(
        self, key: Key, events: AsyncIterable[str | int | Event] | Events
    ) -> UpdateStats:
        """Add a whole sequence of `events`, each an item or an `Event`. `key` must be unused."""
        return await self._call(self._behind.insert, key, events)

    async def delete(self, key: Key) -> UpdateStats:
        """Remove the whole sequence `key`, which must exist."""
        return await self._call(self._behind.delete, key)

    async def append(
        self, key: Key, events: AsyncIterable[str | int | Event] | Events
    ) -> UpdateStats:
        """Add `events` at the end of sequence `key`, creating it if need be."""
        return await self._call(self._behind.append, key, events)

    async def prepend(
        self, key: Key, events: AsyncIterable[str | int | Event] | Events
    ) -> UpdateStats:
        """Add `events`, in their order, at the start of sequence `key`, creating it if need be."""
        return await self._call(self._behind.prepend, key, events)

    async def trim(self, key: Key, first: int = 0, last: int = 0) -> UpdateStats:
        """Remove `first` events from the start of sequence `key`, and `last` from its end."""
        return await self._call(self._behind.trim, key, first, last)

    async def replace(
        self, key: Key, events: AsyncIterable[str | int | Event] | Events
    ) -> UpdateStats:
        """Make sequence `key` exactly these `events`, by the fewest edits at its ends."""
        return await self._call(self._behind.replace, key, events)

    async def insert_many(
        self,
        sequences: AsyncIterable[tuple[Key | None, Events]]
        | Mapping[Any, Events]
        | Iterable[tuple[Key | None, Events]]
        | Frame,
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
        return await self._call(
            self._behind.insert_many,
            sequences,
            if_exists=if_exists,
            late=late,
            on_progress=on_progress,
            on_shaped=on_shaped,
        )

    async def load(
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
        return await self._call(
            self._behind.load,
            *sources,
            if_exists=if_exists,
            late=late,
            on_note=on_note,
            on_read=on_read,
            on_progress=on_progress,
            on_shaped=on_shaped,
            **reading,
        )

    def batch(self) -> AbstractAsyncContextManager[Batch]:
        """Collect edits of any sequences, and apply them in order, as one update, at the end."""
        return self._threads.batch(self._behind.batch)

    async def expire(self, before: datetime) -> UpdateStats:
        """From the start of every sequence, remove the events that are older than `before`.

        Each sequence is kept from its first event that is not older, or that has no time.
        """
        return await self._call(self._behind.expire, before)

    async def sync(
        self, *, reload: bool = False, lock_timeout: float | Duration | None = None
    ) -> SyncResult:
        """Make an attached dataset equal to its table. It writes nothing if that is so already.

        `reload` reads the whole table again. `lock_timeout` is how long to wait for any one lock,
        such as another sync's, before failing. A bare number is seconds.
        """
        return await self._call(self._behind.sync, reload=reload, lock_timeout=lock_timeout)

    async def reattach(
        self, *, table: str | None = None, columns: Mapping[str, str] | None = None
    ) -> None:
        """Go on following after a rename. The next `sync` reloads the dataset.

        `table` is the table's new name, and `columns` maps columns' old names to their new ones.
        """
        return await self._call(self._behind.reattach, table=table, columns=columns)

    async def detach(self) -> None:
        """Stop following the table. The dataset stays as the last sync left it, open to edits."""
        return await self._call(self._behind.detach)

    async def partitioning(self) -> Partitioning:
        """How the dataset is split: its segment column, its period and their time zone."""
        return await self._call(self._behind.partitioning)

    async def shaping(self) -> Shaping:
        """What the dataset does to the raw events that it is given."""
        return await self._call(self._behind.shaping)

    async def tune(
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
        return await self._call(
            self._behind.tune,
            by=by,
            min_support=min_support,
            min_support_ratio=min_support_ratio,
            min_confidence=min_confidence,
        )

    async def upkeep(self) -> None:
        """Bring the index of a split or large dataset up to date now. Edits do so by themselves.

        It changes no answer. Afterwards the index has nothing left of events that were removed.
        """
        return await self._call(self._behind.upkeep)


class AsyncMining(Face):
    """A `Mining` whose methods are awaited. Get one from an `AsyncDatabase`."""

    _behind: Mining

    async def patterns(
        self,
        min_support: int | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        kind: Kind = "all",
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[Pattern]:
        """The patterns that reach a support: most frequent first, then shortest, then by items.

        - `min_support` is a count. `min_support_ratio` gives it as a share instead. `by` is what
          they count: "occurrences" or "sequences". Each is the dataset's default if left out.
        - `kind` is "all", "closed" or "maximal".
        - `min_length` and `max_length` bound the number of items.
        - `starts_with`, `ends_with` and `containing` each give a run of items that must be there.
        - `top` is the number of rows to keep, and is quicker than cutting the list.
        """
        return await self._call(
            self._behind.patterns,
            min_support,
            min_support_ratio=min_support_ratio,
            by=by,
            kind=kind,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )

    async def rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[Rule]:
        """The rules that reach a support and a confidence: surest first, then most frequent.

        `min_confidence` is from 0 to 1, and is the dataset's default if left out. `min_support`,
        `min_support_ratio`, `by` and `top` are as for `patterns`. So are `min_length`,
        `max_length`, `starts_with`, `ends_with` and `containing`, which apply to both sides joined.
        """
        return await self._call(
            self._behind.rules,
            min_support,
            min_confidence,
            min_support_ratio=min_support_ratio,
            by=by,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )

    async def concise_rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        min_improvement: Share = 0.05,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[ConciseRule]:
        """The rules with one item after them that no shorter rule explains, most frequent first.

        A rule's confidence must be `min_improvement` above that of each rule made by dropping items
        from its front. `min_support`, `min_confidence`, `min_support_ratio`, `by`, `min_length`,
        `max_length`, `starts_with`, `ends_with`, `containing` and `top` are as for `rules`.
        """
        return await self._call(
            self._behind.concise_rules,
            min_support,
            min_confidence,
            min_improvement,
            min_support_ratio=min_support_ratio,
            by=by,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )

    @property
    def info(self) -> DatasetInfo | None:
        """The size of what the last question read."""
        return self._behind.info

    @property
    def commonest(self) -> Pattern | None:
        """Its item with the most occurrences. It can be None if that is below the support."""
        return self._behind.commonest


class AsyncDatabase(Face):
    """A `Database` whose methods are awaited. Get one from `connect_async`."""

    _behind: Database

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Close the connection, unless it is the caller's."""
        return await self._call(self._behind.close)

    def transaction(self) -> AbstractAsyncContextManager[None]:
        """Group calls so that all take effect or none. Within a transaction it is a savepoint."""
        return self._threads.group(self._behind.transaction)

    def snapshot(self) -> AbstractAsyncContextManager[None]:
        """Group questions so that all see the same moment. An open transaction keeps its own."""
        return self._threads.group(self._behind.snapshot)

    async def upgrade(
        self, *, force: bool = False, on_progress: Callable[[str], object] | None = None
    ) -> bool:
        """Create or migrate the schema. False if it was current, which is checked without a lock.

        `force` installs the functions and views again even so. `on_progress` is called with a
        line of text for each step of converting stored data.
        """
        return await self._call(self._behind.upgrade, force=force, on_progress=on_progress)

    async def distribute(self, *, shards: int | None = None) -> bool:
        """Spread the trees over the workers of a Citus cluster. False if they already were.

        `shards` is how many parts the cluster can share out, by default `citus.shard_count`.
        """
        return await self._call(self._behind.distribute, shards=shards)

    async def grant(self, role: str, *, write: bool = False) -> None:
        """Let a `role` ask every question, and with `write` also edit, create and drop datasets."""
        return await self._call(self._behind.grant, role, write=write)

    async def create_dataset(
        self,
        name: str,
        by: By = "occurrences",
        length_cap: int | None = None,
        *,
        exist_ok: bool = False,
        segment: str | None = None,
        period: Period | None = None,
        timezone: str = "UTC",
        clean_urls: bool = False,
        rename: Iterable[tuple[str, str]] = (),
        drop: Items = (),
        keep: Items = (),
        session_gap: Duration | None = None,
        collapse: bool = False,
    ) -> AsyncDataset:
        """Make an empty dataset `name`. With `exist_ok`, one that exists is returned as it is.

        `by` is what support counts by default, and `length_cap` the longest pattern to track.
        `segment` names the member of a sequence's first event's data that gives its segment.
        `period` is "day", "week" or "month", and `timezone` says where those begin.

        The rest shape all that is added, in this order. `clean_urls` keeps only a URL's path, with
        `:id` for its numbers. `rename` has (regex, replacement) pairs. `drop` lists items to leave
        out, and `keep` the only ones to keep. A pause of more than `session_gap` begins a new
        sequence. `collapse` makes a run of one item a single event.
        """
        return AsyncDataset(
            await self._call(
                self._behind.create_dataset,
                name,
                by,
                length_cap,
                exist_ok=exist_ok,
                segment=segment,
                period=period,
                timezone=timezone,
                clean_urls=clean_urls,
                rename=rename,
                drop=drop,
                keep=keep,
                session_gap=session_gap,
                collapse=collapse,
            ),
            self._threads,
        )

    async def dataset(self, name: str) -> AsyncDataset:
        """The dataset with this `name`, which must exist."""
        return AsyncDataset(await self._call(self._behind.dataset, name), self._threads)

    async def datasets(self) -> Results[DatasetInfo]:
        """Every dataset's name, size and defaults, in code-point order."""
        return await self._call(self._behind.datasets)

    async def drop_dataset(self, name: str) -> None:
        """Remove dataset `name` and all that it holds, with its triggers if it is attached."""
        return await self._call(self._behind.drop_dataset, name)

    async def mine(
        self,
        *sources: Readable,
        if_exists: IfExists = "error",
        length_cap: int | None = None,
        clean_urls: bool = False,
        rename: Iterable[tuple[str, str]] = (),
        drop: Items = (),
        keep: Items = (),
        session_gap: Duration | None = None,
        collapse: bool = False,
        on_note: Callable[[str], None] | None = None,
        on_read: Callable[[int, int | None], None] | None = None,
        on_progress: Callable[[int, int], None] | None = None,
        on_shaped: Callable[[ShapingStats], object] | None = None,
        **reading: Unpack[ReadingOptions],
    ) -> AsyncMining:
        """Ask files or data frames for patterns or rules and keep nothing, as `seqpat mine` does.

        Each question reads the `sources` afresh, stores only what its support needs, and is rolled
        back. So is whatever a callback writes on the same connection.

        `length_cap`, `clean_urls`, `rename`, `drop`, `keep`, `session_gap` and `collapse` are as
        for `create_dataset`. `if_exists`, `on_note`, `on_read`, `on_progress`, `on_shaped` and the
        `reading` options are as for `Dataset.load`.
        """
        return AsyncMining(
            await self._call(
                self._behind.mine,
                *sources,
                if_exists=if_exists,
                length_cap=length_cap,
                clean_urls=clean_urls,
                rename=rename,
                drop=drop,
                keep=keep,
                session_gap=session_gap,
                collapse=collapse,
                on_note=on_note,
                on_read=on_read,
                on_progress=on_progress,
                on_shaped=on_shaped,
                **reading,
            ),
            self._threads,
        )

    async def attach(
        self,
        name: str,
        *,
        table: str,
        sequence: str | None = None,
        item: str | Iterable[str],
        order: str | Iterable[str] = (),
        time: str | None = None,
        data: str | Iterable[str] = (),
        by: By = "occurrences",
        length_cap: int | None = None,
        where: str | Iterable[str] = (),
        segment: str | None = None,
        period: Period | None = None,
        timezone: str = "UTC",
        clean_urls: bool = False,
        rename: Iterable[tuple[str, str]] = (),
        drop: Items = (),
        keep: Items = (),
        session_gap: Duration | None = None,
        collapse: bool = False,
        on_shaped: Callable[[ShapingStats], object] | None = None,
    ) -> AsyncDataset:
        """Make dataset `name` of the rows of `table`, and queue its changes for `Dataset.sync`.

        `sequence`, `item`, `time` and `data` name the columns that give each event's key, item,
        time and data. With no `sequence` the table is one sequence. Rows are sorted by `order`, or
        else by `time`, and then by the primary key. `where` has conditions that choose rows, such
        as "env=prod". A member of a JSON column is named as in "properties.url".

        `by`, `length_cap`, `segment`, `period`, `timezone`, `clean_urls`, `rename`, `drop`,
        `keep`, `session_gap` and `collapse` are as for `create_dataset`. `on_shaped` is called
        with what any shaping, and `where`, did to the table's rows.
        """
        return AsyncDataset(
            await self._call(
                self._behind.attach,
                name,
                table=table,
                sequence=sequence,
                item=item,
                order=order,
                time=time,
                data=data,
                by=by,
                length_cap=length_cap,
                where=where,
                segment=segment,
                period=period,
                timezone=timezone,
                clean_urls=clean_urls,
                rename=rename,
                drop=drop,
                keep=keep,
                session_gap=session_gap,
                collapse=collapse,
                on_shaped=on_shaped,
            ),
            self._threads,
        )

    async def attachments(self) -> Results[Attachment]:
        """The datasets that follow a table, in code-point order."""
        return await self._call(self._behind.attachments)

    async def watch(
        self,
        name: str | None = None,
        *,
        interval: float | Duration = 0.5,
        stop: threading.Event | None = None,
        on_sync: Callable[[str, SyncResult], object] | None = None,
        on_trouble: Callable[[str | None, str | None], object] | None = None,
    ) -> None:
        """Sync dataset `name`, or all that are attached, at each `interval` until `stop`.

        An `interval` that is a bare number is seconds. `on_sync` is called with a dataset's name
        and the result of each sync that changed it. `on_trouble` is called with a name, or None for
        the database, and with a message when syncs begin to fail, or None when they work again. By
        default, the logger `seqpat_sql` gets those.
        """
        return await self._call(
            self._behind.watch,
            name,
            interval=interval,
            stop=stop,
            on_sync=on_sync,
            on_trouble=on_trouble,
        )
