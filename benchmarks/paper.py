"""The experiments of the paper's section 6."""

import statistics
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import NamedTuple

from benchmarks.generated import PLANTED, markov, weather
from benchmarks.harness import RESULTS, Bench, check, duration
from seqpat_sql import Dataset, UpdateStats
from seqpat_sql._records import By

UPDATE_SIZES = [round(10 + step * 490 / 9) for step in range(10)]
SEQUENCE_LENGTH = 100
MODELS: dict[str, tuple[bool, By]] = {
    "(a) one sequence": (False, "occurrences"),
    "(b) a collection, by occurrences": (True, "occurrences"),
    "(c) a collection, by sequences": (True, "sequences"),
}


class Cost(NamedTuple):
    seconds: float
    nodes: float


def weather_rules(bench: Bench) -> None:
    with bench.database() as scratch:
        dataset = scratch.db.create_dataset("weather")
        dataset.insert("days", weather(bench.scaled(100_000)))
        found = {rule[:2] for rule in dataset.rules(min_support_ratio=0.01, min_confidence=0.7)}
    check(found >= set(PLANTED), "every planted rule is found")
    cut_short = sum(
        any(before == a and after == b[: len(after)] != b for a, b in PLANTED)
        for before, after in found
    )
    bench.report(
        "Planted weather rules recovered",
        f"{len(PLANTED)} of {len(PLANTED)}, among {len(found)} rules; "
        f"{cut_short} of the others are a planted rule with a shorter consequent",
    )


def _cost(dataset: Dataset, by: By, update: Callable[[], UpdateStats]) -> Cost:
    """The update, and then the patterns that 1,000 in a million events or 10% of sequences have."""
    start = perf_counter()
    stats = update()
    dataset.patterns(min_support_ratio=0.1 if by == "sequences" else 0.001, by=by)
    return Cost(perf_counter() - start, stats.nodes_read + stats.nodes_written)


def _measure(bench: Bench, events: list[str], collection: bool, by: By) -> tuple[Cost, Cost]:
    """Building the tree anew, which every update would cost without the method; and the updates."""
    length = SEQUENCE_LENGTH if collection else len(events)
    sequences = {at: events[at : at + length] for at in range(0, len(events), length)}
    with bench.database() as scratch:
        dataset = scratch.db.create_dataset("d")
        anew = _cost(dataset, by, partial(dataset.insert_many, sequences))
        scratch.settle()
        costs = [
            _cost(dataset, by, partial(dataset.append, -size if collection else 0, markov(size)))
            for size in UPDATE_SIZES
        ]
    return Cost(*map(statistics.mean, zip(*costs, strict=True))), anew


def incremental_against_not(bench: Bench) -> None:
    sizes = range(50_000, 1_000_001, 50_000) if bench.full else range(25_000, 100_001, 25_000)
    events = markov(sizes[-1], seed=1)
    costs: dict[str, list[tuple[Cost, Cost]]] = defaultdict(list)
    for size in sizes:
        for model, (collection, by) in MODELS.items():
            costs[model].append(_measure(bench, events[:size], collection, by))
    for model, measured in costs.items():
        for index in 0, -1:
            incremental, anew = measured[index]
            bench.report(
                f"{model}, {sizes[index]:,} events",
                f"{duration(anew.seconds)} and {anew.nodes:,.0f} nodes against "
                f"{duration(incremental.seconds)} and {incremental.nodes:,.0f}",
                anew.seconds / incremental.seconds,
            )
    _plot(sizes, costs)


def _plot(sizes: range, costs: dict[str, list[tuple[Cost, Cost]]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.2), layout="constrained")
    thousands = [size // 1000 for size in sizes]
    for measure, axes in enumerate(figure.subplots(1, 2)):
        for number, (model, measured) in enumerate(costs.items()):
            for side, (way, line) in enumerate([("incremental", "-"), ("anew", "--")]):
                values = [pair[side][measure] for pair in measured]
                label = None if measure else f"{model}, {way}"
                axes.plot(thousands, values, line, color=f"C{number}", marker=".", label=label)
        axes.set(yscale="log", xlabel="events in the dataset (thousands)")
        axes.set_title(
            ["Seconds for an update and its patterns", "Nodes read and written"][measure]
        )
        axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(RESULTS / "incremental.png", dpi=110)
