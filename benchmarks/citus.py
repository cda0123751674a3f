"""What a Citus cluster costs: the same work on a plain database and on a distributed one, by turns.

    python -m benchmarks.citus PLAIN_URL DISTRIBUTED_URL

It makes and drops datasets called "overhead ..." in both. With --large, which needs the servers to
be on this machine, it measures the CPU time of a load of a million events, and a preview of those.
"""

import argparse
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial

import psutil
import psycopg

import seqpat_sql
from benchmarks.generated import markov
from seqpat_sql import Dataset, Event

SEQUENCES, LENGTH, REPEATS = 2_000, 50, 5
PREVIEW = "SELECT * FROM seqpat.events WHERE dataset = 'overhead large' LIMIT 10"

WORK: dict[str, Callable[[Dataset], object]] = {
    "append 10 events": lambda dataset: dataset.append("0", markov(10)),
    "support": lambda dataset: dataset.support(markov(2, seed=0)),
    "patterns": lambda dataset: dataset.patterns(min_support=100),
    "closed patterns": lambda dataset: dataset.patterns(min_support=100, kind="closed"),
    "rules": lambda dataset: dataset.rules(min_support=100, min_confidence=0.3),
    "funnel": lambda dataset: dataset.funnel(markov(3, seed=0)),
}


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def show(trees: int, what: str, plain: float, distributed: float) -> None:
    times = f"{plain * 1000:9.1f} ms {distributed * 1000:9.1f} ms {distributed / plain:5.1f}x"
    print(f"{trees} trees  {what:18}{times}", flush=True)


def compare(databases: list[seqpat_sql.Database], trees: int) -> None:
    sequences = {
        str(key): [
            Event(item, None, {"on": key % trees} if at == 0 else None) for at, item in items
        ]
        for key in range(SEQUENCES)
        for items in [enumerate(markov(LENGTH, seed=key))]
    }
    name = f"overhead {trees}"
    datasets = [db.create_dataset(name, segment="on") for db in databases]
    try:
        show(trees, "load", *(seconds(partial(each.insert_many, sequences)) for each in datasets))
        print(len(datasets[0].patterns(min_support=100)), "patterns")
        for what, work in WORK.items():
            turns = [[seconds(partial(work, each)) for each in datasets] for _ in range(REPEATS)]
            show(trees, what, *map(min, zip(*turns, strict=True)))
    finally:
        for db in databases:
            db.drop_dataset(name)


def large_load(url: str, events: int) -> tuple[float, float]:
    """The CPU seconds of the server that the client talks to, and the seconds of a preview."""
    start = datetime(2024, 1, 1, tzinfo=UTC)
    sequences = {
        str(key): [
            Event(item, start + timedelta(seconds=key + at))
            for at, item in enumerate(markov(LENGTH, seed=key))
        ]
        for key in range(events // LENGTH)
    }
    with psycopg.connect(url, autocommit=True) as connection:
        db, backend = seqpat_sql.connect(connection), psutil.Process(connection.info.backend_pid)
        dataset = db.create_dataset("overhead large")
        try:
            before = sum(backend.cpu_times()[:2])
            dataset.insert_many(sequences)
            used = sum(backend.cpu_times()[:2]) - before
            return used, min(seconds(partial(connection.execute, PREVIEW)) for _ in range(REPEATS))
        finally:
            db.drop_dataset(dataset.name)


def main() -> None:
    parser = argparse.ArgumentParser(description="The overhead of a Citus cluster.")
    parser.add_argument("plain")
    parser.add_argument("distributed")
    parser.add_argument("--large", type=int, nargs="?", const=1_000_000, metavar="EVENTS")
    options = parser.parse_args()
    if options.large:
        figures = [large_load(url, options.large) for url in (options.plain, options.distributed)]
        for what, *pair in zip(["CPU of a load", "preview"], *figures, strict=True):
            show(1, what, *pair)
        return
    with (
        seqpat_sql.connect(options.plain) as plain,
        seqpat_sql.connect(options.distributed) as other,
    ):
        for trees in 1, 4:
            compare([plain, other], trees)


if __name__ == "__main__":
    main()
