"""The questions, which a dataset and a slice of it both answer."""

import json
import os
from collections.abc import Iterable
from datetime import date
from typing import Any

from seqpat_sql._errors import InvalidInputError, NotFoundError
from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Items, Key, Share
from seqpat_sql._questions.journeys import Journeys
from seqpat_sql._records import (
    DatasetInfo,
    Difference,
    Event,
    Occurrence,
    OccurrenceInContext,
    PartitionInfo,
    Pattern,
    Prediction,
    Rule,
    TimedOccurrence,
    TrendPoint,
    UpdateStats,
)
from seqpat_sql._report.report import REPORT_BOUNDS, Report
from seqpat_sql._results import Results
from seqpat_sql._session.session import Session


class Slice(Journeys):
    """Some of a dataset's partitions. It answers as a dataset of only those sequences would.

    Get one from `Dataset.slice`. It holds only the choice, so it is never stale. A `Dataset` is
    the slice of all its partitions.
    """

    def __init__(self, session: Session, name: str, chosen: str):
        self._session = session
        self.name = name
        """The dataset's name."""
        self._chosen = chosen

    def __repr__(self) -> str:
        return f"<Slice {self._chosen.removeprefix('slice ')}>"

    def _ask(self, question: str, **parameters: Any) -> list[tuple[Any, ...]]:
        return self._session.ask(question, {"dataset": self._chosen, **parameters})

    def slice(
        self,
        segments: Iterable[str | int] | None = None,
        since: date | None = None,
        until: date | None = None,
    ) -> "Slice":
        """The partitions in any of `segments`, in the periods from `since` and before `until`.

        What is left out is not restricted. A date must be the first day of a period.
        """
        ((chosen,),) = self._ask(
            "slice",
            segments=arguments.segments(segments),
            since=arguments.day(since, "since"),
            until=arguments.day(until, "until"),
        )
        return Slice(self._session, self.name, chosen)

    def partitions(self) -> Results[PartitionInfo]:
        """Each partition's segment, period and size, by segment and then by period."""
        return Results(map(PartitionInfo._make, self._ask("partitions")), PartitionInfo)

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
    ) -> Results[Pattern]:
        """The patterns that reach a support: most frequent first, then shortest, then by items.

        - `min_support` is a count. `min_support_ratio` gives it as a share instead. `by` is what
          they count: "occurrences" or "sequences". Each is the dataset's default if left out.
        - `kind` is "all", "closed" or "maximal".
        - `min_length` and `max_length` bound the number of items.
        - `starts_with`, `ends_with` and `containing` each give a run of items that must be there.
        - `top` is the number of rows to keep, and is quicker than cutting the list.
        """
        given = arguments.question(
            min_support=min_support,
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
        rows = self._ask("patterns", **given)
        made = (Pattern(tuple(items), *supports) for items, *supports in rows)
        return Results(made, Pattern)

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
    ) -> Results[Rule]:
        """The rules that reach a support and a confidence: surest first, then most frequent.

        `min_confidence` is from 0 to 1, and is the dataset's default if left out. `min_support`,
        `min_support_ratio`, `by` and `top` are as for `patterns`. So are `min_length`,
        `max_length`, `starts_with`, `ends_with` and `containing`, which apply to both sides joined.
        """
        given = arguments.question(
            min_support=min_support,
            min_support_ratio=min_support_ratio,
            by=by,
            min_confidence=min_confidence,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )
        rows = self._ask("rules", **given)
        made = (Rule(tuple(before), tuple(after), *measures) for before, after, *measures in rows)
        return Results(made, Rule)

    def compare(
        self,
        other: "Slice | str | None" = None,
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
        given = arguments.question(
            min_support=min_support,
            min_support_ratio=min_support_ratio,
            max_length=max_length,
            top=top,
        )
        side = None if other is None else self._other_side(other, "other")
        rows = self._ask("compare", other=side, **given)
        made = (Difference(tuple(items), *measures) for items, *measures in rows)
        return Results(made, Difference)

    def _other_side(self, other: "Slice | str", what: str) -> str:
        """The text by which SQL knows a second slice or dataset."""
        if isinstance(other, str):
            return arguments.dataset_name(other)
        if not isinstance(other, Slice):
            raise InvalidInputError(
                f"{what} must be a slice or a dataset, not {type(other).__name__}"
            )
        # Only its name is sent, which in another database may mean something else.
        if other._session is not self._session and other._database() != self._database():
            raise InvalidInputError(f"{what} is in another database")
        return other._chosen

    def _database(self) -> tuple[Any, ...]:
        return self._ask("database")[0]

    def trend(self, items: Items) -> Results[TrendPoint]:
        """How many sequences hold the pattern `items`, in each period from first to last."""
        rows = self._ask("trend", items=arguments.items(items, "the pattern"))
        return Results(map(TrendPoint._make, rows), TrendPoint)

    def support(self, items: Items, by: str | None = None) -> int:
        """The support of the pattern `items`, or 0 if it does not occur.

        `by` is "occurrences" or "sequences", and is the dataset's default if left out.
        """
        pattern, by = arguments.items(items, "the pattern"), arguments.optional_word(by, "by")
        ((support,),) = self._ask("support", items=pattern, by=by)
        return int(support)

    def find(self, items: Items, limit: int | None = None) -> Results[Occurrence]:
        """Where the pattern `items` starts, sorted. It stops after finding `limit` places.

        Those need not be the first in that order.
        """
        pattern = arguments.items(items, "the pattern")
        rows = self._ask("find", items=pattern, limit=arguments.limit(limit))
        return Results(map(Occurrence._make, rows), Occurrence)

    def find_in_context(
        self, items: Items, context: int = 3, limit: int | None = None
    ) -> Results[OccurrenceInContext]:
        """Like `find` for `items` and `limit`, with up to `context` items from each side."""
        pattern, width = arguments.items(items, "the pattern"), arguments.count(context, "context")
        rows = self._ask(
            "find_in_context", items=pattern, context=width, limit=arguments.limit(limit)
        )
        made = (
            OccurrenceInContext(key, position, tuple(before), tuple(after))
            for key, position, before, after in rows
        )
        return Results(made, OccurrenceInContext)

    def find_events(self, items: Items, limit: int | None = None) -> Results[TimedOccurrence]:
        """Like `find` for `items` and `limit`, with the time and data of each place's event."""
        pattern = arguments.items(items, "the pattern")
        rows = self._ask("find_events", items=pattern, limit=arguments.limit(limit))
        made = (
            TimedOccurrence(key, at, time, data and json.loads(data))
            for key, at, time, data in rows
        )
        return Results(made, TimedOccurrence)

    def predict(
        self, context: Items, top: int | None = 5, min_support: int = 1
    ) -> Results[Prediction]:
        """The likeliest next items after `context`, which is the items so far.

        An item must have followed it at least `min_support` times. If none has, the context's
        oldest items are dropped until one has. `top` is the most rows, or None for all.
        """
        given = arguments.question(top=top, min_support=min_support)
        rows = self._ask("predict", items=arguments.items(context, "the context"), **given)
        return Results(map(Prediction._make, rows), Prediction)

    def events(self, key: Key, start: int = 1, count: int | None = None) -> Results[Event]:
        """The events of sequence `key` from position `start` on: all of them, or up to `count`."""
        given = arguments.question(start=start, count=count)
        rows = self._ask("events", key=arguments.key(key), **given)
        made = (Event(item, time, data and json.loads(data)) for item, time, data in rows)
        return Results(made, Event)

    def sequences(self) -> dict[str, int]:
        """Each sequence's length, by key, in code-point order."""
        return dict(self._ask("sequences"))

    def info(self) -> DatasetInfo:
        """The size of this slice, and the dataset's defaults, as they stand now."""
        rows = self._ask("info", name=self.name)
        if not rows:
            raise NotFoundError(f"dataset {self.name!r} does not exist")
        return DatasetInfo(*rows[0])

    def report(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_confidence: Share | None = None,
        by: str | None = None,
        top: int = REPORT_BOUNDS["top"].default,
        max_length: int = REPORT_BOUNDS["max_length"].default,
    ) -> Report:
        """The HTML report, which Jupyter shows in place. With a `path`, it is also written there.

        `min_support`, `min_support_ratio`, `min_confidence` and `by` are as for `rules`, and are
        the lowest that the page's sliders reach. It holds the `top` most frequent items, and as
        many longer patterns of up to `max_length` items.
        """
        from seqpat_sql._report.gather import make_report

        thresholds = arguments.question(
            min_support=min_support,
            min_support_ratio=min_support_ratio,
            min_confidence=min_confidence,
            by=by,
        )
        return make_report(self, path, thresholds, {"top": top, "max_length": max_length})

    def verify(self) -> list[str]:
        """What is wrong with the stored trees, and where. Empty when they are sound."""
        from seqpat_sql._store.forest.maintenance import verify

        with self._session.long_work():
            return verify(self._session, self._chosen)

    def rebuild(self) -> UpdateStats:
        """Build the trees afresh from the stored events, one at a time, in one transaction."""
        from seqpat_sql._store.forest.maintenance import rebuild

        with self._session.long_work():
            return self._session.update(lambda: rebuild(self._session, self.name, self._chosen))
