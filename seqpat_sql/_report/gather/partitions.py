"""Asks what differs between a slice's segments, and what moves over its periods."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import accumulate, pairwise

from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import Difference, PartitionInfo, Pattern
from seqpat_sql._report.contents import Contrast, Trend

_SEGMENTS = 6
_DIFFERENCES = 3
_MAIN_PATTERNS = 5
_LONGEST = 3
_MANY_PARTITIONS = 2_000
# Among the hundreds of patterns that are compared, some reach 3 by chance.
_CLEAR_Z = 4


def contrasts(dataset: Questions, parts: list[PartitionInfo]) -> Iterator[Contrast]:
    """Each of the largest segments against the rest of the slice."""
    sizes = Counter[str]()
    for part in parts:
        sizes[part.segment] += part.sequences
    largest = sizes.most_common(_SEGMENTS if len(parts) <= _MANY_PARTITIONS else 2)
    # A lone segment has no rest, and of two, each would only mirror the other.
    for segment, size in largest[1:] if len(sizes) <= 2 else largest:
        rest = dataset._narrowed([other for other in sizes if other != segment])
        least = max(min(sizes.total() // 100, size // 5), sizes.total() // 1_000)
        yield Contrast(segment, size, _differences(dataset._narrowed([segment]), rest, least))


def trends(
    dataset: Questions, parts: list[PartitionInfo], patterns: list[Pattern]
) -> Iterator[Trend]:
    """The patterns that moved most, at the turn where any moved most. Then the main ones."""
    least = sum(part.sequences for part in parts) // 100
    changes = {
        turn: _differences(dataset._narrowed(since=turn), dataset._narrowed(until=turn), least)
        for turn in _turns(parts)
    }
    if not changes:
        return
    turn = max(changes, key=lambda each: max((abs(row.z) for row in changes[each]), default=0))
    moved = [row.items for row in changes[turn]]
    pairs = [pattern for pattern in patterns if len(pattern.items) == 2] or patterns
    main = [pattern.items for pattern in sorted(pairs, key=lambda pattern: -pattern.sequences)]
    for items in dict.fromkeys(moved + main[:_MAIN_PATTERNS]):
        yield Trend(
            items, turn, items in moved, [each for each in dataset.trend(items) if each.sequences]
        )


def _turns(parts: list[PartitionInfo]) -> list[date]:
    """The periods that begin nearest to each sixth of the sequences, the middle one first."""
    sizes = Counter[date]()
    for part in parts:
        if part.period:
            sizes[part.period] += part.sequences
    periods, total = sorted(sizes), sizes.total()
    earlier = dict(zip(periods[1:], accumulate(map(sizes.__getitem__, periods)), strict=False))

    def nearest(sixths: int) -> date:
        return min(earlier, key=lambda period: abs(6 * earlier[period] - sixths * total))

    wanted = (3, 4, 2, 5, 1) if len(parts) <= _MANY_PARTITIONS else (3,)
    return list(dict.fromkeys(map(nearest, wanted))) if earlier else []


def _differences(one: Questions, other: Questions, min_support: int) -> list[Difference]:
    """The clearest differences, less those that only say an earlier one again."""
    chosen: list[Difference] = []
    longest = min(_LONGEST, one.info().length_cap or _LONGEST)
    for row in one.compare(other, max(min_support, 2), longest, top=100):
        if _is_clear(row) and not any(_repeats(row, earlier) for earlier in chosen):
            chosen.append(row)
    return chosen[:_DIFFERENCES]


def _is_clear(row: Difference) -> bool:
    """Among many sequences even a trifling gap has a large z, so its size counts too."""
    low, high = sorted((row.share, row.other_share))
    return abs(row.z) >= _CLEAR_Z and (high - low >= 0.05 or high >= 1.25 * low)


def _repeats(row: Difference, earlier: Difference) -> bool:
    """Whether they lean the same way, and share a step or one is an item of the other."""
    first, second = row.items, earlier.items
    if min(len(first), len(second)) == 1:
        overlap = not set(first).isdisjoint(second)
    else:
        overlap = not set(pairwise(first)).isdisjoint(pairwise(second))
    return overlap and row.z * earlier.z > 0
