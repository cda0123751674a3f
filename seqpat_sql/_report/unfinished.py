"""Tells which periods are still open: those whose sequences have not all had time to finish.

Nothing says whether one sequence is finished. But the oldest show how long sequences take, and so
what share of a recent period's would still be going on at the dataset's latest event.
"""

import time
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime
from itertools import pairwise, takewhile
from statistics import fmean
from zoneinfo import ZoneInfo

from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import PartitionInfo

OPEN_SHARE = 0.05

_DAY = 86_400
_DAYS = {"day": 1, "week": 7, "month": 30}
_SAMPLED = 300
_FEWEST_DURATIONS = 10
# Sampling reads the key of every sequence in the periods that it samples.
_ENOUGH_SEQUENCES = 5_000
_MOMENTS = 20


def open_periods(dataset: Questions, parts: list[PartitionInfo]) -> list[date]:
    """Those of the slice's periods in which a twentieth of the sequences are likely unfinished."""
    split = dataset._partitioning()
    if not split.period or not parts:
        return []
    whole = Questions(dataset._session, dataset.name, dataset.name)
    everything = whole.partitions()
    # Segments differ in pace, but a slice's own dates say nothing about when the log ends.
    segments = {part.segment for part in parts}
    alike = whole._narrowed(sorted(segments)) if split.segment else whole
    sizes = period_sizes(part for part in everything if part.segment in segments)
    older = _spans(alike._narrowed(until=_third(sizes, sorted(sizes))[1]), _SAMPLED)
    if len(older) < _FEWEST_DURATIONS:
        return []
    durations = sorted(last - first for first, last in older)
    latest = max(last for _, last in older + _recent_spans(whole, period_sizes(everything)))

    def is_open(period: date) -> bool:
        begins = datetime.combine(period, datetime.min.time(), ZoneInfo(split.timezone)).timestamp()
        oldest = max(latest - begins, 0)
        spread = min(_DAYS[split.period or "day"] * _DAY, oldest)
        ages = (oldest - spread * (moment + 0.5) / _MOMENTS for moment in range(_MOMENTS))
        finished = fmean(bisect_right(durations, age) for age in ages) / len(durations)
        return finished <= 1 - OPEN_SHARE

    return sorted(takewhile(is_open, sorted(period_sizes(parts), reverse=True)))


def period_sizes(parts: Iterable[PartitionInfo]) -> Counter[date]:
    sizes = Counter[date]()
    for part in parts:
        if part.period:
            sizes[part.period] += part.sequences
    return sizes


def _third(sizes: Counter[date], periods: list[date]) -> tuple[date, date | None]:
    """The period with which these reach a third of the sequences, or enough, and the next."""
    wanted = min(sizes.total() / 3, _ENOUGH_SEQUENCES)
    for period, following in pairwise(periods):
        wanted -= sizes[period]
        if wanted <= 0:
            return period, following
    return periods[-1], None


def _recent_spans(whole: Questions, sizes: Counter[date]) -> list[tuple[float, float]]:
    """The last period is sampled by itself too, since it may be too small to show among others."""
    periods = sorted(sizes, reverse=True)
    starts = {_third(sizes, periods)[0], periods[0]}
    return [span for since in starts for span in _spans(whole._narrowed(since=since), _SAMPLED)]


def _spans(chosen: Questions, sequences: int) -> list[tuple[float, float]]:
    """A time that stands for a missing one, such as 1970-01-01 or 9999-12-31, tells nothing."""
    tomorrow = time.time() + _DAY
    rows = chosen._ask("sampled_spans", name=chosen.name, sequences=sequences)
    timed = (row for row in rows if None not in row)
    return [(first, last) for first, last in timed if first > _DAY and last < tomorrow]
