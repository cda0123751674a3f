"""What several trees cost, and how a dataset takes large additions."""

import statistics
from collections.abc import Sequence
from functools import partial

import seqpat_sql
from benchmarks.generated import markov
from benchmarks.harness import Bench, Scratch, check, real_file, seconds, taking_turns
from seqpat_sql import Dataset, Event

Sequences = Sequence[Sequence[str]]


def _fifa(bench: Bench) -> list[list[str]]:
    read = seqpat_sql.read_sequences(real_file("fifa.txt.gz"))
    sequences = [list(map(str, items)) for _, items in read]
    return sequences[: bench.scaled(len(sequences))]


def _forest(scratch: Scratch, sequences: Sequences, trees: int) -> Dataset:
    dataset = scratch.db.create_dataset(f"d{len(scratch.db.datasets())}", segment="tree")
    dataset.insert_many(
        (key, [Event(items[0], None, {"tree": key % trees}), *items[1:]])
        for key, items in enumerate(sequences)
    )
    return dataset


def questions_over_trees(bench: Bench) -> None:
    chains = [markov(bench.scaled(200_000), seed) for seed in range(10)]
    for name, sequences, counts, asked in (
        ("Markov events", chains, [10], {"min_support_ratio": 0.0011}),
        ("fifa", _fifa(bench), [4, 30], {"min_support_ratio": 0.01, "by": "sequences"}),
    ):
        with bench.database() as scratch:
            datasets = [_forest(scratch, sequences, trees) for trees in (1, *counts)]
            scratch.settle()
            questions = [partial(dataset.patterns, **asked) for dataset in datasets]
            answers = [question() for question in questions]
            check(all(answer == answers[0] for answer in answers), "the answers agree")
            one, *many = taking_turns(11, questions)
        for trees, taken in zip(counts, many, strict=True):
            work = f"{len(answers[0]):,} patterns of {name} over {trees} trees, against one"
            bench.compare(work, taken, one, at_most={10: 9, 4: 5, 30: 40}[trees])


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
