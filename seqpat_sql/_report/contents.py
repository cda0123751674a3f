"""What a report holds."""

from datetime import date, timedelta
from typing import NamedTuple

from seqpat_sql._records import (
    By,
    ConciseRule,
    Conversion,
    DatasetInfo,
    Difference,
    Driver,
    FunnelStep,
    ItemCount,
    Move,
    OccurrenceInContext,
    Path,
    Pattern,
    StepTime,
    TrendPoint,
    Variant,
)
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning


class Scope(NamedTuple):
    """Which sequences a report is about. A None leaves that side of the slice open."""

    info: DatasetInfo
    partitioning: Partitioning
    shaping: Shaping
    segments: list[str] | None = None
    since: str | None = None
    until: str | None = None


class PatternTree(NamedTuple):
    by: By
    min_support: int
    min_confidence: float
    top: int
    max_length: int
    has_longer: bool
    # The lowest supports at which `top` has cut nothing.
    patterns_complete_from: int
    rules_complete_from: int
    # In the order of `Slice.patterns`, which puts each pattern after all of its parts.
    patterns: list[Pattern]


class LeadingRule(NamedTuple):
    rule: ConciseRule
    confidence_by_occurrences: float


class Ending(NamedTuple):
    """So many `sequences` end with an item that has so many `occurrences`."""

    item: str
    sequences: int
    occurrences: int


class Contrast(NamedTuple):
    """What sets a segment of so many `sequences` apart from the others."""

    segment: str
    sequences: int
    differences: list[Difference]


class Trend(NamedTuple):
    """A pattern in the periods that have sequences. It may have clearly `moved` at the `turn`."""

    items: tuple[str, ...]
    turn: date | None
    moved: bool
    points: list[TrendPoint]


class ProcessMap(NamedTuple):
    boxes: list[ItemCount]
    moves: list[Move]


class Outcomes(NamedTuple):
    """For each path of the journeys, how many of its sequences end with each of the `items`.

    A last count is for all other items. `stopped` counts those that end with the path itself.
    """

    items: list[str]
    counts: list[list[int]]
    stopped: list[int]


class Funnel(NamedTuple):
    """`segments` and `drivers` leave out the periods that are open."""

    steps: list[FunnelStep]
    within: timedelta | None
    open_from: date | None
    periods: list[Conversion]
    segments: list[Conversion]
    drivers: list[Driver]


class Contents(NamedTuple):
    scope: Scope
    # Findings, endings, outcomes, times and differences count only the periods before it.
    open_from: date | None
    closed_sequences: int
    has_whole_days: bool
    start: Path | None
    leading_rule: LeadingRule | None
    tree: PatternTree
    # For each of the tree's patterns.
    examples: list[list[OccurrenceInContext]]
    journeys: list[Path]
    endings: list[Ending]
    outcomes: Outcomes | None
    process_map: ProcessMap | None
    funnel: Funnel | None
    variants: list[Variant]
    times: list[StepTime]
    segment_count: int
    contrasts: list[Contrast]
    trends: list[Trend]
    # A sentence for each part that would have cost too much.
    left_out: list[str]
