"""What a crown costs a split dataset's writers, beside the last release, which had none."""

import random
import statistics
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import timedelta
from math import ceil
from typing import Any

import psycopg

from benchmarks import peers
from benchmarks.baseline import SECOND_RELEASE, Timer, first_release, settle, worker
from benchmarks.generated import markov
from benchmarks.harness import ROOT, Bench, check, duration, seconds, stored_bytes
from benchmarks.years import NEW_YEAR, PLATFORMS, Visits, split_by, visit, year_of


def against_last_release(bench: Bench) -> None:
    with first_release(SECOND_RELEASE) as old:
        for name in "fifa", "msnbc":
            with ExitStack() as stack:
                urls = [stack.enter_context(bench.bare_database()) for _ in range(2)]
                sides = list(map(stack.enter_context, map(worker, (ROOT, old), urls)))
                visits = year_of(bench, name)
                _load_and_append(bench, name, visits, sides, urls)
                if name == "fifa":
                    _what_must_not_slow_down(bench, visits, sides, urls)


def _in_turns(sides: Sequence[Timer], calls: Sequence[Any], **given: Any) -> list[list[float]]:
    times = [[side(*call, **given) for side in sides] for call in calls]
    return [list(column) for column in zip(*times, strict=True)]


def _load_and_append(
    bench: Bench, name: str, visits: Visits, sides: Sequence[Timer], urls: Sequence[str]
) -> None:
    ours, theirs = (side("insert_many", visits, split=split_by("week")) for side in sides)
    bench.compare(f"Load {name} by week", ours, theirs)
    sizes = []
    for url in urls:
        settle(url)
        with psycopg.connect(url) as connection:
            sizes.append(stored_bytes(connection))
    measured = " against ".join(f"{size / 1e6:.0f} MB" for size in sizes)
    bench.report(f"Storage of {name} by week", measured, sizes[0] / sizes[1], at_most=1.4)
    rng, keys = random.Random(3), list(visits)
    for size in 1, 10:
        edits = [(rng.choice(keys), visits[rng.choice(keys)][:size]) for _ in range(400)]
        times = _in_turns(sides, [("append", *edit) for edit in edits])
        work = f"The mean of 400 appends of up to {size} to {name} by week, upkeep included"
        bench.compare(work, statistics.mean(times[0]), statistics.mean(times[1]), at_most=1.5)
        bench.report("The slowest of them", duration(max(times[0])))


def _what_must_not_slow_down(
    bench: Bench, visits: Visits, sides: Sequence[Timer], urls: Sequence[str]
) -> None:
    def spread(sequences: list[list[str]]) -> dict[int, Any]:
        days = (NEW_YEAR + timedelta(weeks=at % 4) for at in range(len(sequences)))
        return dict(enumerate(map(visit, sequences, days, PLATFORMS * len(sequences))))

    datasets = {
        "one tree": (visits, {"by": "sequences"}),
        "heartbeats": (spread([["beat"] * (400 + at) for at in range(120)]), split_by("week")),
        "long": (spread([markov(bench.scaled(50_000), at) for at in range(6)]), split_by("week")),
    }
    for name, (sequences, split) in datasets.items():
        ours, theirs = (side("insert_many", sequences, dataset=name, split=split) for side in sides)
        bench.compare(f"Load: {name}", ours, theirs)
    for url in urls:
        settle(url)

    def compare(work: str, rounds: int, *call: Any, at_most: float = 1.15, **given: Any) -> None:
        ours, theirs = map(statistics.median, _in_turns(sides, [call] * rounds, **given))
        bench.compare(work, ours, theirs, at_most=at_most)

    compare("Top 20 variants on one tree", 5, "variants", 20, dataset="one tree", at_most=0.2)
    for question in "patterns", "rules":
        compare(
            f"One tree's {question} at 1%", 21, question, len(visits) // 100, dataset="one tree"
        )
    compare("One tree's support", 101, "support", ["1", "2"], dataset="one tree")
    compare("An append to one tree", 101, "append", "s1", ["1"], dataset="one tree")
    compare("Patterns of heartbeats", 3, "patterns", 50, dataset="heartbeats")
    compare("An append to a heartbeat", 21, "append", 1, ["beat"], dataset="heartbeats")
    compare("Patterns of long sequences", 11, "patterns", 300, by="occurrences", dataset="long")
    compare("An append to a long sequence", 101, "append", 1, ["1"], dataset="long")
    compare("Patterns of fifa by week at a support of 2", 1, "patterns", 2)


def refresh(bench: Bench) -> None:
    """Adding to fifa by week and asking again, and syncing into a dataset by week."""
    visits, rounds = year_of(bench, "fifa"), 21
    texts = [[event.item for event in events] for events in visits.values()]
    today = NEW_YEAR + timedelta(364)
    late = [visits.popitem() for _ in range(10 * rounds)]
    new = [
        (key, visit([event.item for event in events], today, PLATFORMS[at % 3]))
        for at, (key, events) in enumerate(visits.popitem() for _ in range(10 * rounds))
    ]
    with bench.database() as scratch:
        dataset = scratch.db.create_dataset("fifa", **split_by("week"))
        dataset.insert_many(visits)
        table = peers.EventsTable(scratch.connection, texts)
        scratch.settle()

        def add_and_ask(ten: list[Any]) -> None:
            dataset.insert_many(ten)
            dataset.patterns(min_support_ratio=0.01)

        times = {
            which: [seconds(add_and_ask, added[at::rounds]) for at in range(rounds)]
            for which, added in (("this week", new), ("any week", late))
        }
        support = ceil(len(texts) / 100)
        taken, found = table.duckdb(support, "sequences", 7)
        check(found == {p.items: p.support for p in dataset.patterns(support)}, "DuckDB agrees")
        for which, ours in times.items():
            for average in statistics.median, statistics.mean:
                work = f"DuckDB against our {average.__name__}: add 10 of {which}, and read 1%"
                bench.compare(work, taken, average(ours), at_least=3)
    _sync(bench, visits)


def _sync(bench: Bench, visits: Visits) -> None:
    rows = sorted(
        (event.occurred_at, key, event.item, events[0].data["platform"])
        for key, events in visits.items()
        for event in events
    )
    backlogs = [bench.scaled(size) for size in (500,) * 20 + (5_000,) * 3 + (50_000,)]
    with bench.database() as scratch:

        def copy(count: int) -> None:
            with scratch.connection.cursor().copy(
                "COPY log (at, key, item, platform) FROM STDIN"
            ) as log:
                for row in rows[:count]:
                    log.write_row(row)
            del rows[:count]

        scratch.connection.execute(
            "CREATE TABLE log"
            " (id serial PRIMARY KEY, at timestamptz, key text, item text, platform text)"
        )
        copy(len(rows) - sum(backlogs))
        roles: dict[str, Any] = {"table": "log", "sequence": "key", "item": "item", "time": "at"}
        dataset = scratch.db.attach("log", **roles, **split_by("week"))
        scratch.settle()
        times: dict[int, list[float]] = {}
        for size in backlogs:
            copy(size)
            times.setdefault(size, []).append(seconds(dataset.sync))
        check(not dataset.verify(), "the dataset is the table")
    for size, taken in times.items():
        work, mean = f"`sync` of {size:,} rows into fifa by week", statistics.mean(taken)
        bench.report(work, duration(mean), size / mean, unit=" a second", at_least=4_000)
