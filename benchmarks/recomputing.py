"""An update and a question, against mining everything again."""

import random
import statistics
import subprocess
import sys
from functools import partial
from math import ceil

from benchmarks import peers
from benchmarks.generated import markov
from benchmarks.harness import Bench, check, median_seconds, real_file, seconds
from seqpat_sql import Dataset, read_sequences


def _sequences(name: str) -> list[list[str]]:
    return [list(map(str, events)) for _, events in read_sequences(real_file(name))]


def _against_peers(
    bench: Bench,
    work: str,
    ours: float,
    table: peers.EventsTable,
    dataset: Dataset,
    sequences: list[list[str]],
    targets: tuple[float, ...] = (0, 0, 0, 0),
) -> None:
    support, runs = ceil(len(sequences) / 100), 3 if bench.full else 1
    answer = {pattern.items: pattern.support for pattern in dataset.patterns(support)}
    contenders = {
        "the suffix array": partial(table.suffix_array, support, "sequences", 11),
        "DuckDB": partial(table.duckdb, support, "sequences", 7),
        "plain SQL": partial(table.plain_sql, support, runs),
        "SPMF": partial(peers.spmf, sequences, support, runs),
    }
    for (name, recompute), target in zip(contenders.items(), targets, strict=True):
        taken, found = recompute()
        check(found == answer, f"{name} finds our patterns")
        bench.compare(f"{work}: {name} against ours", taken, ours, at_least=target)


def fifa(bench: Bench) -> None:
    sequences = _sequences("fifa.txt.gz")
    sequences = sequences[: bench.scaled(len(sequences))]
    random.Random(1).shuffle(sequences)
    rounds = 21
    with bench.database() as scratch:
        dataset = scratch.db.create_dataset("fifa", by="sequences")
        dataset.insert_many(enumerate(sequences[: -10 * rounds]))
        table = peers.EventsTable(scratch.connection, sequences)
        scratch.settle()
        held_back = iter(list(enumerate(sequences))[-10 * rounds :])

        def add_and_ask() -> None:
            dataset.insert_many([next(held_back) for _ in range(10)])
            dataset.patterns(min_support_ratio=0.01)

        ours = median_seconds(rounds, add_and_ask)
        work = "Add 10 sequences to fifa and read the patterns at 1%"
        _against_peers(bench, work, ours, table, dataset, sequences, (2, 10, 0, 100))
        _batch(bench, dataset, sequences)


def _batch(bench: Bench, dataset: Dataset, sequences: list[list[str]]) -> None:
    """Both sides add the same events. The sequences that they come from are first taken out."""
    rng = random.Random(2)
    with dataset.batch() as batch:
        for key in range(200):
            batch.delete(key)
    events = [item for items in sequences[:200] for item in items][:5000]

    def append_and_undo(parts: dict[int, list[str]]) -> float:
        def append() -> None:
            with dataset.batch() as batch:
                for key, items in parts.items():
                    batch.append(key, items)

        taken = seconds(append)
        with dataset.batch() as batch:
            for key, items in parts.items():
                batch.trim(key, last=len(items))
        return taken

    spread, single = [], []
    for _ in range(11 if bench.full else 3):
        keys = rng.sample(range(200, len(sequences)), 1000)
        spread.append(append_and_undo({k: events[5 * n : 5 * n + 5] for n, k in enumerate(keys)}))
        single.append(append_and_undo({keys[0]: events}))
    check(not dataset.verify(), "the tree is sound")
    work = "5,000 events over 1,000 sequences of fifa, against appended to one"
    bench.compare(work, statistics.median(spread), statistics.median(single), at_most=2)


def one_off(bench: Bench) -> None:
    """A file that is mined once and never updated."""
    sequences = _sequences("msnbc.txt.gz")
    with bench.database() as scratch:
        command = [sys.executable, "-m", "seqpat_sql", "--db", scratch.url, "mine"]
        command += [str(real_file("msnbc.txt.gz")), "--by", "sequences", "--min-support", "1%"]
        runs = 3 if bench.full else 1
        ours = median_seconds(runs, subprocess.run, command, check=True, capture_output=True)
        dataset = scratch.db.create_dataset("msnbc", by="sequences")
        dataset.insert_many(enumerate(sequences))
        table = peers.EventsTable(scratch.connection, sequences)
        scratch.settle()
        _against_peers(
            bench, "Mine msnbc once at 1%", ours, table, dataset, sequences, (0, 0, 0, 1)
        )


def start_up(bench: Bench) -> None:
    with bench.database() as scratch:
        scratch.db.create_dataset("d").insert("s", markov(100_000))
        scratch.settle()
        ours = [sys.executable, "-m", "seqpat_sql", "--db", scratch.url, "patterns", "d"]
        commands = ours, [sys.executable, "-c", "import psycopg"]
        rounds = [
            [seconds(subprocess.run, each, check=True, capture_output=True) for each in commands]
            for _ in range(21)
        ]
    whole, bare = map(statistics.median, zip(*rounds, strict=True))
    bench.compare("`seqpat patterns` against `import psycopg`", whole, bare, at_most=2)
