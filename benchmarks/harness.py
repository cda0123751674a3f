"""Fresh databases, timing, and the table of results."""

import os
import statistics
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import psycopg
from psycopg import sql
from psycopg.conninfo import make_conninfo

import seqpat_sql

ROOT = Path(__file__).parent.parent
RESULTS = ROOT / "benchmarks" / "results"
REAL_DATA = Path(os.environ.get("SEQPAT_BENCH_DATA", ROOT.parent / "shared" / "data"))


class MissingError(Exception):
    """A benchmark needs a file or a program that is not here."""


class Scratch(NamedTuple):
    url: str
    db: seqpat_sql.Database
    connection: psycopg.Connection[Any]

    def size(self) -> int:
        return stored_bytes(self.connection)

    def settle(self) -> None:
        """Do now what the server would otherwise do in the middle of a measurement."""
        self.connection.execute("VACUUM ANALYZE")
        self.connection.execute("CHECKPOINT")


class Bench:
    def __init__(self, server_url: str, *, full: bool):
        self.full = full
        self._server_url = server_url
        self._databases = 0
        self._rows: list[str] = []

    def scaled(self, events: int) -> int:
        return events if self.full else events // 10

    @contextmanager
    def bare_database(self) -> Iterator[str]:
        """The connection string of a new database with nothing installed."""
        self._databases += 1
        name = sql.Identifier(f"bench_{self._databases}")
        with psycopg.connect(self._server_url, autocommit=True) as admin:
            check(admin.execute("SHOW fsync").fetchone() == ("on",), "fsync is on")
            admin.execute(sql.SQL("CREATE DATABASE {}").format(name))
            yield make_conninfo(self._server_url, dbname=f"bench_{self._databases}")
            admin.execute(sql.SQL("DROP DATABASE {} WITH (FORCE)").format(name))

    @contextmanager
    def database(self) -> Iterator[Scratch]:
        with (
            self.bare_database() as url,
            seqpat_sql.connect(url) as db,
            psycopg.connect(url, autocommit=True) as connection,
        ):
            db.upgrade()
            connection.execute("CHECKPOINT")
            yield Scratch(url, db, connection)

    def run(self, name: str, benchmark: Callable[["Bench"], None]) -> None:
        print(f"\n{name}", flush=True)
        RESULTS.mkdir(exist_ok=True)
        self._rows = ["| Work | Measured | Result | Target |", "|---|---|--:|---|"]
        try:
            benchmark(self)
        except MissingError as missing:
            print(f"  skipped: {missing}")
        else:
            (RESULTS / f"{name}.md").write_text("\n".join(self._rows) + "\n", "utf-8")

    def report(
        self,
        work: str,
        measured: str,
        result: float | None = None,
        *,
        unit: str = "×",
        at_least: float | None = None,
        at_most: float | None = None,
    ) -> None:
        """One row. Targets are for the full sizes, so the quick form does not judge them."""
        shown = target = ""
        if result is not None:
            whole = result >= 20 or isinstance(result, int)
            shown = f"{result:,.{0 if whole else 2}f}{unit}"
            if at_least or at_most:
                target = f"≥ {at_least:,}{unit}" if at_least else f"≤ {at_most:,}{unit}"
                if self.full and not (at_least or 0) <= result <= (at_most or result):
                    target += ", **missed**"
        self._rows.append(f"| {work} | {measured} | {shown} | {target} |")
        print(self._rows[-1], flush=True)

    def compare(
        self, work: str, one: float, other: float, at_least: float = 0, at_most: float = 0
    ) -> None:
        measured = f"{duration(one)} against {duration(other)}"
        self.report(work, measured, one / other, at_least=at_least or None, at_most=at_most or None)


def check(condition: object, claim: str) -> None:
    if not condition:
        raise AssertionError(f"it is not so that {claim}")


def real_file(name: str) -> Path:
    if not (REAL_DATA / name).exists():
        raise MissingError(f"{name} is not in the folder SEQPAT_BENCH_DATA")
    return REAL_DATA / name


def seconds(work: Callable[..., object], *arguments: Any, **keywords: Any) -> float:
    start = time.perf_counter()
    work(*arguments, **keywords)
    return time.perf_counter() - start


def median_seconds(
    runs: int, work: Callable[..., object], *arguments: Any, **keywords: Any
) -> float:
    return statistics.median(seconds(work, *arguments, **keywords) for _ in range(runs))


def taking_turns(rounds: int, works: Iterable[Callable[[], object]]) -> list[float]:
    """Each one's median time. A slow spell of the machine falls on all alike."""
    works = list(works)
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def duration(value: float) -> str:
    if value >= 1:
        return f"{value:.1f} s"
    return f"{value * 1000:.{0 if value >= 0.1 else 1 if value >= 0.001 else 2}f} ms"


def stored_bytes(connection: psycopg.Connection[Any]) -> int:
    """The size of all our tables, with their indexes."""
    ((total,),) = connection.execute(
        "SELECT sum(pg_total_relation_size(oid)) FROM pg_class"
        " WHERE relnamespace = 'seqpat_store'::regnamespace AND relkind = 'r'"
    )
    return int(total)
