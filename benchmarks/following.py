"""What an attached table costs the application, and how fast sync catches up."""

import random
import statistics
from datetime import UTC, datetime, timedelta
from typing import Any

from benchmarks.generated import markov
from benchmarks.harness import Bench, check, duration, real_file, seconds
from seqpat_sql import Event, read_sequences

_USERS = 2_000
_TABLE = """
    CREATE TABLE {} (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, user_id integer, action text,
        created_at timestamptz DEFAULT clock_timestamp()
    )"""
_COPY = "COPY events (user_id, action, created_at) FROM STDIN"
_ROLES: dict[str, Any] = {
    "table": "events",
    "sequence": "user_id",
    "item": "action",
    "time": "created_at",
}
_START = datetime(2024, 1, 1, tzinfo=UTC)


def attached_table(bench: Bench) -> None:
    rng = random.Random(1)
    upcoming = [iter(markov(400)) for _ in range(_USERS)]

    def next_event() -> tuple[int, str]:
        user = rng.randrange(_USERS)
        return user, next(upcoming[user])

    with bench.database() as scratch:
        connection = scratch.connection

        def copy(table: str, count: int) -> None:
            with connection.cursor().copy(f"COPY {table} (user_id, action) FROM STDIN") as rows:
                for _ in range(count):
                    rows.write_row(next_event())

        for table in "followed", "plain":
            connection.execute(_TABLE.format(table))
            connection.execute(f"CREATE INDEX ON {table} (user_id, created_at)")
            copy(table, bench.scaled(100_000))
        dataset = scratch.db.attach(
            "d", table="public.followed", sequence="user_id", item="action", order=["created_at"]
        )
        scratch.settle()

        inserts = [
            f"INSERT INTO {t} (user_id, action) VALUES (%s, %s)" for t in ("followed", "plain")
        ]
        rounds = [
            [seconds(connection.execute, insert, next_event()) for insert in inserts]
            for _ in range(2_000)
        ]
        followed, plain = map(statistics.median, zip(*rounds, strict=True))
        work = "Insert and commit one row, attached against not"
        bench.compare(work, followed, plain, at_most=1.5)

        dataset.sync()
        backlog, times = bench.scaled(50_000), []
        for _ in range(3):
            copy("followed", backlog)
            times.append(seconds(dataset.sync))
        ((rows,),) = connection.execute("SELECT count(*) FROM followed")
        check(dataset.info().events == rows and not dataset.verify(), "the dataset is the table")
    taken = statistics.median(times)
    work = f"`sync` of {backlog:,} new events over {_USERS:,} sequences"
    bench.report(work, duration(taken), backlog / taken, unit=" a second", at_least=5_000)


def shaped_sync(bench: Bench) -> None:
    rng = random.Random(1)
    upcoming = [iter(markov(400)) for _ in range(_USERS)]
    clocks, last = [_START] * _USERS, ["home"] * _USERS
    with bench.database() as scratch:
        connection = scratch.connection

        def copy(count: int) -> None:
            """A tenth of the events begin a session, and a tenth are repeats."""
            with connection.cursor().copy(_COPY) as rows:
                for user in rng.choices(range(_USERS), k=count):
                    clocks[user] += timedelta(minutes=1, days=rng.random() < 0.1)
                    last[user] = last[user] if rng.random() < 0.1 else next(upcoming[user])
                    rows.write_row((user, last[user], clocks[user]))

        connection.execute(_TABLE.format("events"))
        copy(bench.scaled(100_000))
        dataset = scratch.db.attach("d", **_ROLES, session_gap="30m", collapse=True)
        scratch.settle()
        backlog, times = bench.scaled(50_000), []
        for _ in range(3):
            copy(backlog)
            times.append(seconds(dataset.sync))
        check(not dataset.verify(), "the dataset is the table")
    taken = statistics.median(times)
    work = f"`sync` of {backlog:,} new rows over {_USERS:,} users, with sessions and collapsing"
    bench.report(work, duration(taken), backlog / taken, unit=" a second", at_least=5_000)


def attaching(bench: Bench) -> None:
    """The direct load gets the same events, with their times, from memory."""
    rng = random.Random(1)

    def timed(items: list[Any]) -> list[Event]:
        time = _START + timedelta(days=rng.uniform(0, 90))
        return [Event(item, time := time + timedelta(seconds=rng.uniform(1, 60))) for item in items]

    _attach(bench, "Markov", [timed(markov(bench.scaled(1_000_000), seed=1))])
    fifa = [items for _, items in read_sequences(real_file("fifa.txt.gz"))]
    _attach(bench, "fifa", [timed(items) for items in fifa[: bench.scaled(len(fifa))]], 1.5)


def _attach(bench: Bench, name: str, sequences: list[list[Event]], at_most: float = 0) -> None:
    rows = [(key, e.item, e.occurred_at) for key, events in enumerate(sequences) for e in events]
    rows.sort(key=lambda row: row[2] or _START)
    attached, direct = [], []
    for _ in range(3 if bench.full else 1):
        with bench.database() as scratch:
            scratch.connection.execute(_TABLE.format("events"))
            with scratch.connection.cursor().copy(_COPY) as copy:
                for row in rows:
                    copy.write_row(row)
            scratch.settle()
            attached.append(seconds(scratch.db.attach, "d", **_ROLES))
            check(scratch.db.dataset("d").info().events == len(rows), "every row is an event")
            size = scratch.size()
        with bench.database() as scratch:
            dataset = scratch.db.create_dataset("d")
            direct.append(seconds(dataset.insert_many, enumerate(sequences)))
    work = f"Size of {name} when attached, {len(rows):,} events with a time and an id"
    bench.report(work, f"{size / 1e6:,.0f} MB", size / len(rows), unit=" B an event", at_most=180)
    work = f"`attach` of {name}, against loading it directly"
    bench.compare(work, statistics.median(attached), statistics.median(direct), at_most=at_most)
