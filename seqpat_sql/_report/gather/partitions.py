"""Asks what differs between a slice's segments, and what moves over its periods."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import accumulate, islice, pairwise

from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import Difference, PartitionInfo, Pattern, TrendPoint
from seqpat_sql._report.contents import Contrast, Trend
from seqpat_sql._report.distinct import distinct
from seqpat_sql._report.unfinished import period_sizes

_SEGMENTS = 6
_DIFFERENCES = 3
_MAIN_PATTERNS = 5
_LONGEST = 3
_LONG_GAP = timedelta(days=100)
# Among the hundreds of patterns that are compared, some reach 3 by chance.
_CLEAR_Z = 4


def contrasts(dataset: Questions) -> Iterator[Contrast]:
    """Each of the largest segments against the rest of the slice."""
    sizes = Counter[str]()
    for part in dataset.partitions():
        sizes[part.segment] += part.sequences
    largest, total = sizes.most_common(_SEGMENTS), sizes.total()
    # A lone segment has no rest, and of two, each would only mirror the other.
    for segment, size in largest[1:] if len(sizes) <= 2 else largest:
        rest = dataset._narrowed([other for other in sizes if other != segment])
        least = max(min(total // 100, size // 5), total // 1_000)
        yield Contrast(segment, size, _differences(dataset._narrowed([segment]), rest, least))


def trends(
    dataset: Questions, closed: Questions, parts: list[PartitionInfo], patterns: list[Pattern]
) -> Iterator[Trend]:
    """The patterns that moved most in the `closed` periods, at the turn where any moved most.

    Then the main ones.
    """
    periods = sorted(period_sizes(parts))
    if len(periods) < 2:
        return
    sizes = period_sizes(closed.partitions())
    least = sizes.total() // 100
    changes = {
        turn: _differences(closed._narrowed(since=turn), closed._narrowed(until=turn), least)
        for turn in _turns(sizes)
    }

    def clearest(turn: date) -> float:
        return max((abs(row.z) for row in changes[turn]), default=0)

    turn = max(changes, key=clearest) if changes else None
    moved = [row.items for row in changes[turn]] if turn else []
    pairs = [pattern for pattern in patterns if len(pattern.items) == 2] or patterns
    main = [pattern.items for pattern in sorted(pairs, key=lambda pattern: -pattern.sequences)]
    # One date that stands for a missing one would otherwise cost a row for each day since then.
    cuts = [later for earlier, later in pairwise(periods) if later - earlier > _LONG_GAP]
    stretches = {"since": [None, *cuts], "until": [*cuts, None]}
    for items in dict.fromkeys(moved + main[:_MAIN_PATTERNS]):
        points = dataset._answer("trend_in_stretches", TrendPoint, items=list(items), **stretches)
        yield Trend(items, turn, items in moved, points)


def _turns(sizes: Counter[date]) -> list[date]:
    """The periods that begin nearest to each sixth of the sequences, the middle one first."""
    periods, total = sorted(sizes), sizes.total()
    earlier = dict(zip(periods[1:], accumulate(map(sizes.__getitem__, periods)), strict=False))

    def nearest(sixths: int) -> date:
        return min(earlier, key=lambda period: abs(6 * earlier[period] - sixths * total))

    return list(dict.fromkeys(map(nearest, (3, 4, 2, 5, 1)))) if earlier else []


def _differences(one: Questions, other: Questions, min_support: int) -> list[Difference]:
    """The clearest differences, less those that only say an earlier one again."""
    longest = min(_LONGEST, one.info().length_cap or _LONGEST)
    rows = one.compare(other, max(min_support, 2), longest, top=100)
    return list(islice(distinct(filter(_is_clear, rows)), _DIFFERENCES))


def _is_clear(row: Difference) -> bool:
    """Among many sequences even a trifling gap has a large z, so its size counts too."""
    low, high = sorted((row.share, row.other_share))
    return abs(row.z) >= _CLEAR_Z and (high - low >= 0.05 or high >= 1.25 * low)
