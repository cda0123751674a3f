"""Each kind of edit and question, as the data grows, turns periodic or turns over."""

import statistics
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import seqpat_sql
from benchmarks import peers
from benchmarks.generated import markov
from benchmarks.harness import Bench, Scratch, check, duration, median_seconds, seconds
from benchmarks.slow_link import slow_link
from seqpat_sql import Dataset

ROUNDS = 21
_QUESTION = "about 600 patterns"


def _edits(dataset: Dataset, size: int) -> dict[str, Callable[[], object]]:
    """A round that leaves the dataset as it was."""
    return {
        "append": partial(dataset.append, "s", markov(size)),
        "trim at the end": partial(dataset.trim, "s", last=size),
        "prepend": partial(dataset.prepend, "s", markov(size)),
        "trim at the start": partial(dataset.trim, "s", first=size),
        "insert a sequence": partial(dataset.insert, "new", markov(size)),
        "delete a sequence": partial(dataset.delete, "new"),
    }


def _loaded(scratch: Scratch, items: list[str], length_cap: int | None = None) -> Dataset:
    dataset = scratch.db.create_dataset(f"d{len(scratch.db.datasets())}", length_cap=length_cap)
    dataset.insert("s", items)
    return dataset


def edits_and_questions(bench: Bench) -> None:
    small, large = bench.scaled(1_000_000), bench.scaled(10_000_000)
    events = markov(large, seed=1)
    with bench.database() as one, bench.database() as ten:
        datasets = _loaded(one, events[:small]), _loaded(ten, events)
        one.settle()
        ten.settle()
        # The two sizes take turns, so that a slow spell of the machine falls on both.
        times: dict[tuple[str, int], tuple[list[float], list[float]]] = defaultdict(
            lambda: ([], [])
        )
        for size in 10, 500:
            for _ in range(ROUNDS):
                for side, dataset in enumerate(datasets):
                    for kind, edit in _edits(dataset, size).items():
                        times[kind, size][side].append(seconds(edit))
                    question = seconds(dataset.patterns, min_support_ratio=0.00095)
                    times[_QUESTION, 0][side].append(question)
        _append_and_ask(bench, ten, datasets[1], events)
        _over_a_slow_link(bench, one, datasets[0].name)
        _top(bench, datasets[0])
        check(not datasets[0].verify(), "the tree is sound")
        rebuilds = []
        for _ in range(3 if bench.full else 1):
            one.settle()
            rebuilds.append(seconds(datasets[0].rebuild))

    medians = {key: list(map(statistics.median, both)) for key, both in times.items()}
    for (kind, size), (on_small, _) in medians.items():
        if size:
            work = f"Rebuild {small:,} against: {kind}, {size} events"
            bench.compare(work, statistics.median(rebuilds), on_small, 500 if size == 10 else 80)
    for (kind, size), (on_small, on_large) in medians.items():
        work = f"{large:,} against {small:,}: {kind}" + f", {size} events" * bool(size)
        bench.compare(work, on_large, on_small, at_most=1.5)


def _append_and_ask(bench: Bench, scratch: Scratch, dataset: Dataset, events: list[str]) -> None:
    support = len(events) * 95 // 100_000

    def append_and_ask(items: list[str]) -> None:
        dataset.append("s", items)
        dataset.patterns(support)

    additions = [markov(10) for _ in range(ROUNDS)]
    ours = statistics.median(seconds(append_and_ask, items) for items in additions)
    work = f"Append 10 events to {len(events):,}"
    table = peers.EventsTable(scratch.connection, [events + [x for a in additions for x in a]])
    scratch.settle()
    answer = {pattern.items: pattern.support for pattern in dataset.patterns(support)}
    for name, peer, target in (
        ("the suffix array", table.suffix_array, 100),
        ("DuckDB", table.duckdb, 0),
    ):
        theirs, found = peer(support, "occurrences", 3)
        check(found == answer, f"{name} finds our patterns")
        bench.compare(
            f"{work} and read {len(found)} patterns: {name} against ours", theirs, ours, target
        )


def _over_a_slow_link(bench: Bench, scratch: Scratch, name: str) -> None:
    with slow_link(scratch.url, 0.001) as link, seqpat_sql.connect(link.url) as db:
        dataset = db.dataset(name)
        most, appends = 0, []
        for _ in range(11):
            for kind, edit in _edits(dataset, 500).items():
                before = link.round_trips
                taken = seconds(edit)
                most = max(most, link.round_trips - before)
                appends += [taken] * (kind == "append")
    measured = f"an append takes {duration(statistics.median(appends))} with 1 ms added to each"
    bench.report("Most statements for an edit of 500 events", measured, most, unit="", at_most=25)


def _top(bench: Bench, dataset: Dataset) -> None:
    high = median_seconds(ROUNDS, dataset.patterns, min_support_ratio=0.001)
    rare = dataset.patterns(20, min_length=5, max_length=5)[-1].items
    questions: dict[str, Callable[..., object]] = {
        "patterns": dataset.patterns,
        "closed patterns": partial(dataset.patterns, kind="closed"),
        "patterns containing a rare run": partial(dataset.patterns, containing=rare),
        "rules": dataset.rules,
        "maximal patterns": partial(dataset.patterns, kind="maximal"),
    }
    for name, ask in questions.items():
        taken = median_seconds(3 if "maximal" in name else 11, ask, min_support=2, top=100)
        bench.compare(f"Top 100 {name} at support 2, against all patterns at 0.1%", taken, high)


def periodic(bench: Bench) -> None:
    length = bench.scaled(100_000)
    with bench.database() as scratch:
        beats, ordinary = _loaded(scratch, ["beat"] * length, 32), _loaded(scratch, markov(length))
        scratch.settle()
        rounds = [
            (seconds(beats.append, "s", ["beat"]), seconds(ordinary.append, "s", markov(1)))
            for _ in range(5 * ROUNDS)
        ]
        capped, usual = map(statistics.median, zip(*rounds, strict=True))
        work = (
            f"One more after {length:,} equal events, `length_cap=32`, against an ordinary append"
        )
        bench.compare(work, capped, usual, at_most=3)

    shorter, fibonacci = "a", "ab"
    while len(fibonacci) <= length:
        shorter, fibonacci = fibonacci, fibonacci + shorter
    for name, text in (
        ("one item", "a" * 2 * length),
        ("period 2", "ab" * length),
        ("Fibonacci", fibonacci),
    ):
        whole, half = (_life_cycle(bench, list(text[: n + 1])) for n in (length, length // 2))
        work = f"Load, append, trim and verify, no cap, {name}: {length:,} against half"
        bench.compare(work, whole, half)


def _life_cycle(bench: Bench, items: list[str]) -> float:
    def live(scratch: Scratch) -> None:
        dataset = _loaded(scratch, items[:-1])
        dataset.append("s", items[-1:])
        dataset.trim("s", first=1, last=1)
        check(not dataset.verify(), "the tree is sound")

    times = []
    for _ in range(3 if bench.full else 1):
        with bench.database() as scratch:
            times.append(seconds(live, scratch))
    return statistics.median(times)


def sliding_window(bench: Bench) -> None:
    """Nothing is vacuumed by hand: the size is what autovacuum leaves."""
    window, step = bench.scaled(100_000), 500

    def slide(dataset: Dataset, items: list[str]) -> None:
        with dataset.batch() as batch:
            batch.trim("s", first=step)
            batch.append("s", items)

    with bench.database() as scratch:
        dataset = _loaded(scratch, markov(window))
        turns = []
        for _ in range(10):
            times = [seconds(slide, dataset, markov(step)) for _ in range(window // step)]
            turns.append((statistics.median(times), scratch.size()))
        check(not dataset.verify(), "the tree is sound")
    (first_time, first_size), (last_time, last_size) = turns[0], turns[-1]
    work = f"A window of {window:,} in steps of {step}, tenth turn against first"
    bench.compare(f"{work}: time", last_time, first_time, at_most=1.5)
    sizes = f"{last_size / 1e6:.0f} MB against {first_size / 1e6:.0f} MB"
    bench.report(f"{work}: size", sizes, last_size / first_size, at_most=1.5)
