"""Asks a dataset for the bounded part of its pattern tree that a report holds.

Every run inside a held pattern is held too. So the page can derive each rule's confidence and lift
by itself, and its tables and pictures agree at any setting of the sliders.
"""

import math
from fractions import Fraction

from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import By, DatasetInfo, Pattern
from seqpat_sql._report.contents import PatternTree


def pattern_tree(
    dataset: Questions,
    info: DatasetInfo,
    *,
    top: int,
    max_length: int,
    by: By | None,
    min_support: int | None,
    min_support_ratio: float | None,
    min_confidence: float | None,
) -> PatternTree:
    """Call it within a snapshot, or an update in between could leave a pattern without a part."""
    by = by or info.support_by
    if min_support is None:
        min_support = _support_threshold(info, by, min_support_ratio)
    max_length = min(max_length, info.length_cap or max_length)

    def leading(shortest: int, longest: int) -> tuple[list[Pattern], int]:
        found = dataset.patterns(
            min_support, by=by, min_length=shortest, max_length=longest, top=top + 1
        )
        return found[:top], found[top].support + 1 if len(found) > top else min_support

    # Each has its own share of rows, or thousands of single items would crowd out every rule.
    singles, singles_from = leading(1, 1)
    runs, runs_from = leading(2, max_length) if max_length > 1 else ([], min_support)
    for item in {item for run in runs for item in run.items} - {p.items[0] for p in singles}:
        singles += dataset.patterns(1, by=by, starts_with=[item], max_length=1)
    patterns = sorted(singles + runs, key=lambda p: (-p.support, len(p.items), p.items))

    beyond = max_length + 1
    has_longer = max_length != info.length_cap and any(
        dataset.patterns(
            min_support, by=by, starts_with=p.items, min_length=beyond, max_length=beyond, top=1
        )
        for p in patterns
        if len(p.items) == max_length
    )
    return PatternTree(
        by=by,
        min_support=min_support,
        min_confidence=info.min_confidence if min_confidence is None else min_confidence,
        top=top,
        max_length=max_length,
        has_longer=has_longer,
        patterns_complete_from=max(singles_from, runs_from),
        rules_complete_from=runs_from,
        patterns=patterns,
    )


def _support_threshold(info: DatasetInfo, by: str, ratio: float | None) -> int:
    """The count that a share comes to. With none given, the dataset's defaults under this `by`."""
    total = info.sequences if by == "sequences" else info.events
    if ratio is not None:
        return max(1, math.ceil(Fraction(str(ratio)) * total))
    return max(info.min_support, math.ceil(Fraction(str(info.min_support_ratio or 0)) * total))
