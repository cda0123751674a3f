"""100 million events in sessions, against 10 million and 1 million."""

import os
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from multiprocessing import get_context

import psutil

import seqpat_sql
from benchmarks.generated import markov
from benchmarks.harness import Bench, check, seconds, taking_turns
from seqpat_sql._limits import DEFAULT_MEMORY_MB

SESSION = 100
_EVENTS_A_SEED = 100_000


def _sessions(events: int) -> Iterator[tuple[int, list[str]]]:
    for first in range(0, events, _EVENTS_A_SEED):
        chain = markov(_EVENTS_A_SEED, seed=first)
        for at in range(0, _EVENTS_A_SEED, SESSION):
            yield (first + at) // SESSION, chain[at : at + SESSION]


def _load(url: str, events: int, budget: int) -> tuple[float, int]:
    """The time, with that of generating the events, and the most memory that its processes held."""
    os.environ["SEQPAT_MEMORY_MB"] = str(budget)
    me, done, peak = psutil.Process(), threading.Event(), 0

    def watch() -> None:
        nonlocal peak
        while not done.wait(0.25):
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(each.memory_info().rss for each in (me, *me.children())))

    threading.Thread(target=watch, daemon=True).start()
    with seqpat_sql.connect(url) as db:
        taken = seconds(db.create_dataset("d").insert_many, _sessions(events))
    done.set()
    return taken, peak


def hundred_million(bench: Bench) -> None:
    sizes = [bench.scaled(events) for events in (1_000_000, 10_000_000, 100_000_000)]
    small, medium, large = sizes
    with ExitStack() as stack:
        scratches = [stack.enter_context(bench.database()) for _ in sizes]
        loads = []
        for scratch, events in zip(scratches, sizes, strict=True):
            with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
                budget = bench.scaled(DEFAULT_MEMORY_MB)
                loads.append(pool.submit(_load, scratch.url, events, budget).result())
            scratch.settle()
        _, (medium_time, medium_peak), (large_time, large_peak) = loads
        bench.compare(f"Load {large:,} against {medium:,}", large_time, medium_time, at_most=12)
        for events, peak in (medium, medium_peak), (large, large_peak):
            bench.report(f"Peak memory for {events:,}", "", peak / 1e9, unit=" GB", at_most=4)
        size = scratches[2].size()
        bench.report(f"Size of {large:,}", f"{size / 1e9:.1f} GB", size / large, unit=" bytes")

        one, ten, hundred = (scratch.db.dataset("d") for scratch in scratches)
        keys = iter(range(0, small // SESSION, 7))

        def append(dataset: seqpat_sql.Dataset) -> None:
            dataset.append(next(keys), markov(10))

        on_large, on_small = taking_turns(41, [partial(append, hundred), partial(append, one)])
        bench.compare(f"An append at {large:,} against {small:,}", on_large, on_small, at_most=1.5)

        questions = [partial(each.patterns, min_support_ratio=0.00095) for each in (hundred, ten)]
        trees = [s.connection.execute("TABLE seqpat.trees").rowcount for s in scratches]
        check(trees[1] == 1, "the medium size is one tree")
        on_large, on_medium = taking_turns(11, questions)
        work = (
            f"{len(questions[0]())} patterns at {large:,} in {trees[2]} trees, against {medium:,}"
        )
        bench.compare(work, on_large, on_medium, at_most=2)
