"""Asks how sequences begin and end, which of them are alike, and how long their steps take."""

from collections.abc import Iterator
from math import ceil

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import DatasetInfo, Path, Pattern, StepTime, Variant
from seqpat_sql._report.contents import Ending

STEPS = 8
MOST_EVENTS_READ = 2_000_000

_ROWS = 10
_MOST_ITEMS_TRIED = 200
_LONGEST_MEAN_VARIANT = 1_000


def from_the_start(dataset: Questions, info: DatasetInfo) -> Iterator[Path]:
    yield from dataset.paths(steps=STEPS, min_support=ceil(info.sequences / 200))


def endings(dataset: Questions) -> Iterator[Ending]:
    """The commonest last items. Only those are given that no untried item could outnumber."""
    items = dataset.patterns(1, by="occurrences", max_length=1, top=_MOST_ITEMS_TRIED + 1)
    found: list[Ending] = []
    unexplained, rival = dataset.info().sequences, 0
    for tried, pattern in enumerate(items):
        rival = min(pattern.occurrences, unexplained)
        is_settled = not rival or (len(found) >= _ROWS and found[_ROWS - 1].sequences > rival)
        if tried == _MOST_ITEMS_TRIED or is_settled:
            break
        (anchor,) = dataset.paths(after=pattern.items, steps=0)
        found.append(Ending(pattern.items[0], anchor.stopped, anchor.occurrences))
        found.sort(key=lambda ending: (-ending.sequences, ending.item))
        unexplained, rival = unexplained - anchor.stopped, 0
    yield from (ending for ending in found[:_ROWS] if ending.sequences >= max(rival, 1))


def variants(dataset: Questions, info: DatasetInfo) -> Iterator[Variant]:
    if info.events > _LONGEST_MEAN_VARIANT * info.sequences:
        raise LimitExceededError(f"the mean length is over {_LONGEST_MEAN_VARIANT:,} events")
    yield from dataset.variants(_ROWS)


def times(dataset: Questions, pairs: list[Pattern]) -> Iterator[StepTime]:
    """The time that each of the most frequent steps takes."""
    room, skipped = MOST_EVENTS_READ, False
    for pair in sorted(pairs, key=lambda pair: -pair.occurrences)[:_ROWS]:
        if pair.occurrences > room:
            skipped = True
        else:
            room -= pair.occurrences
            yield from (step for step in dataset.durations(pair.items) if step.occurrences)
    if skipped:
        raise LimitExceededError(f"a report times at most {MOST_EVENTS_READ:,} occurrences")
