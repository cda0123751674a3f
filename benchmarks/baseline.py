"""Against the first release, which kept a dataset as one tree, and the upgrade from its format."""

import io
import os
import pickle
import signal
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import psycopg

import seqpat_sql
from benchmarks.generated import markov
from benchmarks.harness import ROOT, Bench, MissingError, check, duration, seconds

FIRST_RELEASE, SECOND_RELEASE = "5d8af03", "aa1d895"
Timer = Callable[..., float]
Call = tuple[str, tuple[Any, ...], dict[str, Any]]


@contextmanager
def first_release(commit: str = FIRST_RELEASE) -> Iterator[Path]:
    """A checkout of it, or of another release."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise MissingError(f"the commit {commit} is not in this clone")
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        yield Path(folder)


@contextmanager
def worker(checkout: Path, url: str = "") -> Iterator[Timer]:
    """Times a method of one dataset, or "read" of a file, in a process with a checkout's code."""
    command = [sys.executable, "-P", str(ROOT / "benchmarks" / "worker.py")]
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=environment, **pipes) as process:
        orders, answers = process.stdin, process.stdout
        assert orders
        assert answers

        def timed(method: str, *arguments: Any, **keywords: Any) -> float:
            pickle.dump((url, method, arguments, keywords), orders)
            orders.flush()
            return float(pickle.load(answers))

        yield timed
        pickle.dump(None, orders)


def settle(url: str) -> None:
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("VACUUM ANALYZE")
        connection.execute("CHECKPOINT")


def _calls(size: int, pattern: list[str]) -> dict[str, Call]:
    """A round that leaves the dataset as it was. With a size of 0, the questions."""
    if not size:
        return {
            "about 600 patterns": ("patterns", (), {"min_support_ratio": 0.00095}),
            "closed patterns": ("patterns", (), {"min_support_ratio": 0.00095, "kind": "closed"}),
            "rules": ("rules", (), {"min_support_ratio": 0.00095, "min_confidence": 0.2}),
            "top 100 patterns": ("patterns", (2,), {"top": 100}),
            "top 100 rules": ("rules", (2,), {"top": 100}),
            "one support": ("support", (pattern,), {}),
            "predict": ("predict", (pattern,), {}),
            "find 1,000 places": ("find", (pattern[:2], 1000), {}),
        }
    return {
        f"append, {size} events": ("append", ("s", markov(size)), {}),
        f"trim at the end, {size} events": ("trim", ("s",), {"last": size}),
        f"prepend, {size} events": ("prepend", ("s", markov(size)), {}),
        f"trim at the start, {size} events": ("trim", ("s",), {"first": size}),
        f"insert, {size} events": ("insert", ("new", markov(size)), {}),
        f"delete, {size} events": ("delete", ("new",), {}),
    }


def against_first_release(bench: Bench) -> None:
    events = markov(bench.scaled(1_000_000), seed=1)
    loads: list[list[float]] = [[], []]
    with first_release() as old:
        rounds = 3 if bench.full else 1
        for round in range(rounds):
            with ExitStack() as stack:
                urls = [stack.enter_context(bench.bare_database()) for _ in loads]
                sides = [
                    stack.enter_context(worker(code, url))
                    for code, url in zip((ROOT, old), urls, strict=True)
                ]
                for timed, url, taken in zip(sides, urls, loads, strict=True):
                    taken.append(timed("insert", "s", events))
                    settle(url)
                if round == rounds - 1:
                    _edits_and_questions(bench, sides, events[:4])
                    _upgrade(bench, urls[1], len(events))
    ours, theirs = map(statistics.median, loads)
    bench.compare(
        f"First load of {len(events):,}: the first release against this", theirs, ours, 1.5
    )


def _edits_and_questions(bench: Bench, sides: list[Timer], pattern: list[str]) -> None:
    # The two take turns, so that a slow spell of the machine falls on both.
    times: dict[str, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for size, rounds in (0, 41), (10, 61), (500, 15):
        for round in range(rounds):
            for name, (method, arguments, keywords) in _calls(size, pattern).items():
                for side in (0, 1) if round % 2 else (1, 0):
                    times[name][side].append(sides[side](method, *arguments, **keywords))
    for name, both in times.items():
        ours, theirs = map(statistics.median, both)
        bench.compare(f"This against the first release: {name}", ours, theirs, at_most=1.15)


def _upgrade(bench: Bench, url: str, events: int) -> None:
    command = [sys.executable, "-m", "seqpat_sql", "db", "upgrade", "--db", url]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as killed:
        check(any("step 3" in line for line in killed.stderr or ()), "it reports its progress")
        killed.send_signal(signal.SIGKILL)
    with psycopg.connect(url, autocommit=True) as connection:
        state = connection.execute("SELECT seqpat.schema_version(), events FROM seqpat.datasets")
        check(state.fetchall() == [("0002", events)], "a killed upgrade changes nothing")
        # The server notices the kill only when it next has something to say.
        connection.execute("BEGIN; LOCK seqpat_store.datasets IN ROW EXCLUSIVE MODE; COMMIT")
    with seqpat_sql.connect(url) as db:
        taken = seconds(db.upgrade)
        check(not db.dataset("d").verify(), "the upgraded tree is sound")
    bench.report(f"Upgrade of {events:,} events from the first format", duration(taken))
