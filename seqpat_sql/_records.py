"""The values that go into and come out of the public API."""

import json
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any, Literal, NamedTuple

By = Literal["occurrences", "sequences"]
Kind = Literal["all", "closed", "maximal"]
Period = Literal["day", "week", "month"]
Per = Literal["period", "segment", "partition"]
IfExists = Literal["error", "append", "replace"]

_NEEDS_QUOTES = re.compile(r'[,"]|^$')


class Event(NamedTuple):
    """An `item`, the time that it `occurred_at`, with a zone, and any JSON value as its `data`."""

    item: str
    occurred_at: datetime | None = None
    data: Any = None


class SegmentedEvents(list[Any]):
    """A sequence's events from a file. `segments` has the segment column's text for each."""

    def __init__(self, events: Iterable[Any], segments: Iterable[str]):
        super().__init__(events)
        self.segments = list(segments)


class Pattern(NamedTuple):
    """Items that follow one another with no gap. `support` repeats one of the two counts."""

    items: tuple[str, ...]
    support: int
    occurrences: int
    sequences: int


class GappedPattern(NamedTuple):
    """Items that come in order, with other events allowed between, in a `share` of sequences."""

    items: tuple[str, ...]
    length: int
    sequences: int
    share: float


class Rule(NamedTuple):
    """The consequent comes right after the antecedent, with this confidence."""

    antecedent: tuple[str, ...]
    consequent: tuple[str, ...]
    support: int
    confidence: float
    lift: float


class Occurrence(NamedTuple):
    """A place where a pattern starts. Positions count from 1."""

    sequence: str
    position: int


class OccurrenceInContext(NamedTuple):
    """A place where a pattern starts, with the items just before and just after the pattern."""

    sequence: str
    position: int
    before: tuple[str, ...]
    after: tuple[str, ...]


class TimedOccurrence(NamedTuple):
    """A place where a pattern starts, with the time and data of the event there."""

    sequence: str
    position: int
    occurred_at: datetime | None
    data: Any


class Prediction(NamedTuple):
    """An item that followed the last `context_length` items of a context."""

    item: str
    probability: float
    occurrences: int
    context_length: int


class Difference(NamedTuple):
    """A pattern on two sides, by sequences. `z` is the pooled two-proportion statistic."""

    items: tuple[str, ...]
    sequences: int
    other_sequences: int
    share: float
    other_share: float
    z: float


class TrendPoint(NamedTuple):
    """Of the `sequences` in the period that begins on a day, `support` hold a pattern."""

    period: date
    sequences: int
    support: int
    share: float


class Path(NamedTuple):
    """Steps beside an anchor. In `stopped` of the `occurrences`, the sequence goes no further."""

    items: tuple[str, ...]
    occurrences: int
    stopped: int
    share: float


class Variant(NamedTuple):
    """A whole sequence, how many are just like it, and the key of one of them."""

    items: tuple[str, ...]
    sequences: int
    share: float
    example: str


class FunnelStep(NamedTuple):
    """How many sequences reach a step. `share` and the time are relative to step 1."""

    step: int
    item: str
    sequences: int
    share: float
    share_of_previous: float
    median_time: timedelta | None


class FunnelSequence(NamedTuple):
    """The last step of a funnel that a sequence reaches."""

    sequence: str
    reached: int


class StepTime(NamedTuple):
    """The time from one item of a pattern to the next, over the occurrences that have both."""

    step: int
    item: str
    next_item: str
    occurrences: int
    median: timedelta | None
    mean: timedelta | None
    p95: timedelta | None


class Conversion(NamedTuple):
    """A funnel's ends in one group. The `open` sequences have not converted, but still can."""

    segment: str | None
    period: date | None
    entered: int
    converted: int
    share: float
    median_time: timedelta | None
    open: int | None


class Driver(NamedTuple):
    """Entrants with an item on their way. `share` of them convert, `other_share` of the rest."""

    item: str
    sequences: int
    converted: int
    share: float
    other_share: float | None
    z: float


class Move(NamedTuple):
    """A pair of neighbours. An `item` of None is the start, and a `next_item` of None the end."""

    item: str | None
    next_item: str | None
    occurrences: int
    sequences: int
    median: timedelta | None
    mean: timedelta | None


class ItemCount(NamedTuple):
    """An item's events, and the sequences that hold it, start or end with it, and repeat it."""

    item: str
    occurrences: int
    sequences: int
    starts: int
    ends: int
    repeated: int


class ConciseRule(NamedTuple):
    """A rule with one item after it, that no shorter rule explains. Lift is by occurrences."""

    antecedent: tuple[str, ...]
    consequent: tuple[str, ...]
    support: int
    confidence: float
    lift: float


class Unusual(NamedTuple):
    """A sequence with `unseen` runs that a reference lacks. The first is `items`, at `position`."""

    sequence: str
    unseen: int
    position: int
    items: tuple[str, ...]


class PartitionInfo(NamedTuple):
    """A partition's row in the view `seqpat.partitions`."""

    segment: str
    period: date | None
    sequences: int
    events: int


class DatasetInfo(NamedTuple):
    """A dataset's row in the view `seqpat.datasets`."""

    dataset: str
    sequences: int
    events: int
    support_by: By
    min_support: int
    min_support_ratio: float | None
    min_confidence: float
    length_cap: int | None
    pending: int
    updated_at: datetime
    nodes: int
    approximate_bytes: int
    effective_min_support: int
    attached_table: str | None
    skipped: int


class UpdateStats(NamedTuple):
    """What an update did. The node counts include terminals."""

    events_added: int = 0
    events_removed: int = 0
    nodes_read: int = 0
    nodes_written: int = 0


class ShapingStats(NamedTuple):
    """What shaping did. `events` counts the raw events, without the rows that `where` left out."""

    events: int = 0
    dropped: int = 0
    collapsed: int = 0
    sessions: int = 0
    rows_left_out: int = 0


class Attachment(NamedTuple):
    """A dataset that follows a table. `skipped` counts the table's rows that give no event."""

    dataset: str
    table: str
    pending: int
    skipped: int


class SyncResult(NamedTuple):
    """What a sync did with how many queued `changes`. `skipped` is the count for the whole table.

    A `warning` says why each sync has to read the whole table just now.
    """

    changes: int = 0
    events_added: int = 0
    events_removed: int = 0
    skipped: int = 0
    reloaded: bool = False
    warning: str | None = None


def record_item(parts: Iterable[str]) -> str:
    """Several values as one item, `(sunny, low, dry)`. Quoting keeps different records apart."""
    written = (
        json.dumps(part, ensure_ascii=False) if _NEEDS_QUOTES.search(part) else part
        for part in parts
    )
    return f"({', '.join(written)})"
