"""First loads: time, memory and size."""

import resource
import statistics
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import seqpat_sql
from benchmarks.generated import markov
from benchmarks.harness import Bench, Scratch, check, duration, real_file, seconds


class Load(NamedTuple):
    seconds: float
    gigabytes: float


def _load(url: str, source: int | Path) -> Load:
    sequences = (
        [("s", markov(source, seed=1))]
        if isinstance(source, int)
        else list(seqpat_sql.read_sequences(source))
    )
    with seqpat_sql.connect(url) as db:
        taken = seconds(db.create_dataset("d").insert_many, sequences)
    return Load(taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9)


def _load_in_new_process(scratch: Scratch, source: int | Path) -> Load:
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_load, scratch.url, source).result()


def first_loads(bench: Bench) -> None:
    small, large = bench.scaled(1_000_000), bench.scaled(10_000_000)
    smaller, larger = [], []
    for _ in range(3 if bench.full else 1):
        with bench.database() as scratch:
            smaller.append(_load_in_new_process(scratch, small).seconds)
            size = scratch.size()
        with bench.database() as scratch:
            larger.append(_load_in_new_process(scratch, large))
            large_size = scratch.size()
    ours, ten_times = statistics.median(smaller), statistics.median(load[0] for load in larger)
    bench.compare(f"First load of {large:,} against {small:,}", ten_times, ours, at_most=13)
    peak = max(load.gigabytes for load in larger)
    bench.report(f"Peak memory for {large:,}", "", peak, unit=" GB", at_most=4)
    for events, total in (small, size), (large, large_size):
        _report_size(bench, f"{events:,} events", events, total)


def _report_size(bench: Bench, what: str, events: int, size: int) -> None:
    work = f"Size of {what} with indexes, for each event"
    bench.report(work, f"{size / 1e6:,.0f} MB", size / events, unit=" bytes", at_most=130)


def genome(bench: Bench) -> None:
    name, support, count = (
        ("ecoli.fna.gz", 1000, 3785) if bench.full else ("lambda.fa.gz", 10, 4051)
    )
    file = real_file(name)
    with bench.database() as scratch:
        load = _load_in_new_process(scratch, file)
        dataset = scratch.db.dataset("d")
        check(len(dataset.patterns(support)) == count, f"{name} has its known patterns")
        work = f"Peak memory for {name}"
        bench.report(work, f"loaded in {duration(load.seconds)}", load[1], unit=" GB", at_most=2)
        _report_size(bench, name, dataset.info().events, scratch.size())
