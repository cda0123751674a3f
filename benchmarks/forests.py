"""How a dataset takes large additions, and long sequences side by side."""

import statistics
from functools import partial

import seqpat_sql
from benchmarks.generated import markov
from benchmarks.harness import Bench, check, real_file, seconds, taking_turns


def _fifa(bench: Bench) -> list[list[str]]:
    read = seqpat_sql.read_sequences(real_file("fifa.txt.gz"))
    sequences = [list(map(str, items)) for _, items in read]
    return sequences[: bench.scaled(len(sequences))]


def large_additions(bench: Bench) -> None:
    sequences = list(enumerate(_fifa(bench)))
    half = len(sequences) // 2
    wholes, halves = [], []
    for _ in range(3 if bench.full else 1):
        with bench.database() as scratch:
            wholes.append(seconds(scratch.db.create_dataset("d").insert_many, sequences))
            size = scratch.size()
        with bench.database() as scratch:
            dataset = scratch.db.create_dataset("d")
            dataset.insert_many(sequences[:half])
            scratch.settle()
            halves.append(seconds(dataset.insert_many, sequences[half:]))
    work = "Adding fifa's second half, against loading all of it"
    bench.compare(work, statistics.median(halves), statistics.median(wholes), at_most=1.3)
    events = sum(len(items) for _, items in sequences)
    work = "Size of fifa with indexes, for each event"
    bench.report(work, f"{size / 1e6:,.0f} MB", size / events, unit=" bytes", at_most=130)


def long_neighbours(bench: Bench) -> None:
    length = bench.scaled(500_000)
    with bench.database() as scratch:
        two, one = scratch.db.create_dataset("two"), scratch.db.create_dataset("one")
        two.insert_many({"s": markov(length, 1), "t": markov(length, 2)})
        one.insert("s", markov(2 * length, 1))
        scratch.settle()
        times = taking_turns(41, (partial(each.trim, "s", first=10) for each in (two, one)))
        check(not two.verify(), "the tree is sound")
    work = f"Trim 10 from the start of one of two sequences of {length:,}, against the only one"
    bench.compare(work, times[0], times[1], at_most=2)
