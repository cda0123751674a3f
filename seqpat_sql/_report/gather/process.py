"""Asks for the process map, and for how each journey turns out. Both read all the events."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import DatasetInfo, Move, Path
from seqpat_sql._report.contents import Ending, Outcomes, ProcessMap
from seqpat_sql._report.gather import journeys
from seqpat_sql._report.gather.examples import Sampled

_BOXES = 30
_ARROWS = 120
_OUTCOMES = 5
# The picture shows about so many steps. Outcomes are added if a quarter of the journeys are longer.
_SHORT = 7


def process_map(dataset: Questions, info: DatasetInfo) -> Iterator[ProcessMap]:
    """The commonest items, and the commonest moves between them."""
    _refuse_too_many_events(info)
    commonest = dataset.patterns(1, by="occurrences", max_length=1, top=_BOXES)
    if 2 * sum(pattern.occurrences for pattern in commonest) < info.events:
        raise LimitExceededError(
            f"its {_BOXES} boxes would hold under half of the events. Group the items with --rename"
        )
    boxes = dataset.item_counts()[:_BOXES]
    moves = dataset._answer("moves_among", Move, items=[box.item for box in boxes])
    # Each box keeps its main way in and its main way out, however rare.
    main = {move.item: move for move in moves[::-1] if move.item != move.next_item}.values()
    main_in = {move.next_item: move for move in moves[::-1] if move.item != move.next_item}.values()
    kept = {*moves[:_ARROWS], *main, *main_in}
    yield ProcessMap(boxes, [move for move in moves if move in kept])


def outcomes(
    closed: Questions,
    info: DatasetInfo,
    sample: list[Sampled],
    paths: list[Path],
    endings: list[Ending],
) -> Iterator[Outcomes]:
    """For long journeys that mostly end in a few ways, how those on each path end."""
    common, total = endings[:_OUTCOMES], closed.info().sequences
    are_long = 4 * sum(sequence.length > _SHORT for sequence in sample) >= len(sample)
    is_telling = len(common) > 1 and 2 * sum(ending.sequences for ending in common) >= total
    if not (is_telling and are_long):
        return
    _refuse_too_many_events(info)
    items, held = [ending.item for ending in common], {path.items for path in paths}
    counts: dict[tuple[str, ...], Counter[str | None]] = defaultdict(Counter)
    stopped: dict[tuple[str, ...], Counter[str | None]] = defaultdict(Counter)
    for start, last, sequences in closed._ask("outcomes", steps=journeys.STEPS + 1, items=items):
        for length in range(len(start) + 1):
            if (run := tuple(start[:length])) not in held:
                break
            counts[run][last] += sequences
        else:
            stopped[run][last] += sequences
    yield Outcomes(
        items,
        [[counts[path.items][last] for last in (*items, None)] for path in paths],
        [stopped[path.items].total() for path in paths],
    )


def _refuse_too_many_events(info: DatasetInfo) -> None:
    if info.events > journeys.MOST_EVENTS_READ:
        raise LimitExceededError(
            f"a report reads at most {journeys.MOST_EVENTS_READ:,} events, so choose a slice"
        )
