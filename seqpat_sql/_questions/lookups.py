"""The questions about one pattern or one sequence."""

from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import (
    Items,
    Key,
    called,
    checked,
    optional_count,
    optional_word,
)
from seqpat_sql._questions.asking import Selection
from seqpat_sql._records import (
    By,
    DatasetInfo,
    Event,
    Occurrence,
    OccurrenceInContext,
    Prediction,
    TimedOccurrence,
)
from seqpat_sql._results import Results

_FIND = {"items": arguments.pattern, "limit": arguments.limit}


class Lookups(Selection):
    def support(self, items: Items, by: By | None = None) -> int:
        """The support of the pattern `items`, or 0 if it does not occur.

        `by` is "occurrences" or "sequences", and is the dataset's default if left out.
        """
        given = checked(locals(), items=arguments.pattern, by=optional_word)
        return int(self._ask("support", **given)[0][0])

    def find(self, items: Items, limit: int | None = None) -> Results[Occurrence]:
        """Where the pattern `items` starts, sorted. It stops after finding `limit` places.

        Those need not be the first in that order.
        """
        return self._answer("find", Occurrence, **checked(locals(), **_FIND))

    def find_in_context(
        self, items: Items, context: int = 3, limit: int | None = None
    ) -> Results[OccurrenceInContext]:
        """Like `find` for `items` and `limit`, with up to `context` items from each side."""
        given = checked(locals(), **_FIND, context=arguments.count)
        return self._answer("find_in_context", OccurrenceInContext, **given)

    def find_events(self, items: Items, limit: int | None = None) -> Results[TimedOccurrence]:
        """Like `find` for `items` and `limit`, with the time and data of each place's event."""
        return self._answer("find_events", TimedOccurrence, **checked(locals(), **_FIND))

    def predict(
        self, context: Items, top: int | None = 5, min_support: int = 1
    ) -> Results[Prediction]:
        """The likeliest next items after `context`, which is the items so far.

        An item must have followed it at least `min_support` times. If none has, the context's
        oldest items are dropped until one has. `top` is the most rows, or None for all.
        """
        run = called("the context", arguments.items)
        given = checked(locals(), context=run, top=optional_count, min_support=optional_count)
        return self._answer("predict", Prediction, **given)

    def events(self, key: Key, start: int = 1, count: int | None = None) -> Results[Event]:
        """The events of sequence `key` from position `start` on: all of them, or up to `count`."""
        given = checked(locals(), start=optional_count, count=optional_count)
        return self._answer("events", Event, key=arguments.key(key), **given)

    def sequences(self) -> dict[str, int]:
        """Each sequence's length, by key, in code-point order."""
        return dict(self._ask("sequences"))

    def info(self) -> DatasetInfo:
        """The size of this slice, and the dataset's defaults, as they stand now."""
        return DatasetInfo(*self._dataset_row("info"))
