"""What a report holds."""

from datetime import date
from typing import NamedTuple

from seqpat_sql._records import (
    DatasetInfo,
    Difference,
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
    by: str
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
    turn: date
    moved: bool
    points: list[TrendPoint]


class Contents(NamedTuple):
    scope: Scope
    tree: PatternTree
    # For each of the tree's patterns.
    examples: list[list[OccurrenceInContext]]
    journeys: list[Path]
    endings: list[Ending]
    variants: list[Variant]
    times: list[StepTime]
    segment_count: int
    contrasts: list[Contrast]
    trends: list[Trend]
    # A sentence for each part that would have cost too much.
    left_out: list[str]
