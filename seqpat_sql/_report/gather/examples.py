"""Chooses typical places for each pattern.

A tree gives the places of a pattern in an order of its own, with those near a sequence's end first.
So they come from a sample of sequences instead, which also takes one statement for all patterns.
"""

from collections import Counter, defaultdict
from statistics import median
from typing import NamedTuple

from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import DatasetInfo, OccurrenceInContext, Pattern

_EXAMPLES = 3
_CONTEXT = 2
_SAMPLED_EVENTS = 50_000
_SAMPLED_SEQUENCES = 2_000
_MOST_TREES_SEARCHED = 20_000

_Run = tuple[str, ...]


class Sampled(NamedTuple):
    """A sequence of `length` events that begins with `items`."""

    key: str
    length: int
    items: _Run
    is_timed: bool


def sample(dataset: Questions, info: DatasetInfo) -> list[Sampled]:
    if not info.events:
        return []
    affordable = max(_SAMPLED_EVENTS * info.sequences // info.events, 50)
    sequences = min(affordable, _SAMPLED_SEQUENCES, info.sequences)
    events = max(_SAMPLED_EVENTS // sequences, 500)
    rows = dataset._ask("sample", name=dataset.name, sequences=sequences, events=events)
    return [Sampled(key, length, tuple(items), timed) for key, length, items, timed in rows]


def typical(
    dataset: Questions, patterns: list[Pattern], sampled: list[Sampled], partitions: int
) -> list[list[OccurrenceInContext]]:
    """For each pattern, a place in each of its commonest surroundings.

    A pattern that the sample lacks gets any places, or none once too many trees have been searched.
    """
    questions = _MOST_TREES_SEARCHED // max(partitions, 1)
    places = _places({pattern.items for pattern in patterns}, sampled)
    missing = [pattern.items for pattern in patterns if pattern.items not in places]
    found = {run: dataset.find_in_context(run, _CONTEXT, _EXAMPLES) for run in missing[:questions]}
    chosen = {run: _commonest(len(run), each) for run, each in places.items()} | found
    return [chosen.get(pattern.items, []) for pattern in patterns]


def _places(held: set[_Run], sampled: list[Sampled]) -> dict[_Run, list[tuple[Sampled, int]]]:
    """Where each run starts, with the sequences of the most ordinary length first."""
    usual = median(sequence.length for sequence in sampled) if sampled else 0
    places = defaultdict(list)
    for sequence in sorted(sampled, key=lambda each: (abs(each.length - usual), each.key)):
        items = sequence.items
        # Where the sample cuts a sequence short, what comes after a run must still be known.
        last = len(items) - (_CONTEXT if len(items) < sequence.length else 0)
        for start in range(last):
            place = sequence, start
            for stop in range(start + 1, last + 1):
                if (run := items[start:stop]) not in held:
                    break
                places[run].append(place)
    return places


def _commonest(length: int, places: list[tuple[Sampled, int]]) -> list[OccurrenceInContext]:
    surroundings = [
        (each.items[max(at - _CONTEXT, 0) : at], each.items[at + length : at + length + _CONTEXT])
        for each, at in places
    ]
    examples = []
    for sides, _ in Counter(surroundings).most_common(_EXAMPLES):
        sequence, at = places[surroundings.index(sides)]
        examples.append(OccurrenceInContext(sequence.key, at + 1, *sides))
    return examples
