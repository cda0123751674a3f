"""What an attached table costs the application, and how fast sync catches up."""

import random
import statistics
from datetime import UTC, datetime, timedelta
from itertools import islice
from operator import itemgetter
from time import perf_counter
from typing import Any

from benchmarks.generated import markov
from benchmarks.harness import Bench, check, duration, real_file, seconds
from seqpat_sql import read_sequences

_USERS = 2_000
_TABLE = """
    CREATE TABLE {} (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, user_id integer, action text,
        created_at timestamptz DEFAULT clock_timestamp()
    )"""
_BY_DAY = """
    CREATE TABLE events (
        id bigserial, user_id integer, action text, created_at timestamptz,
        PRIMARY KEY (id, created_at)
    ) PARTITION BY RANGE (created_at)"""
_DAYS = 90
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


def daily_partitions(bench: Bench) -> None:
    """Each turn brings a day and takes the oldest of 90 away: as partitions, or else row by row."""
    _turn_days(bench, "a sequence for each user", {})
    _turn_days(bench, "sessions split by day", {"session_gap": "30m", "period": "day"})


def _turn_days(bench: Bench, shape: str, options: dict[str, Any]) -> None:
    rng, a_day, turns = random.Random(1), bench.scaled(10_000), 3
    items = iter(markov(a_day * (_DAYS + 2 * turns)))
    with bench.database() as scratch:
        connection = scratch.connection

        def create(day: int) -> None:
            first, after = (_START + timedelta(days=each) for each in (day, day + 1))
            connection.execute(
                f"CREATE TABLE day_{day} PARTITION OF events"
                f" FOR VALUES FROM ('{first}') TO ('{after}')"
            )

        def fill(day: int) -> None:
            """Visits of ten events, by users who come about once in ten days."""
            with connection.cursor().copy(_COPY) as rows:
                for user in rng.sample(range(a_day), a_day // 10):
                    began = _START + timedelta(days=day, hours=rng.uniform(0, 23))
                    for minute in range(10):
                        rows.write_row((user, next(items), began + timedelta(minutes=minute)))

        def sync() -> float:
            scratch.settle()
            began = perf_counter()
            check(not dataset.sync().reloaded, "a turn of the day needs no reload")
            return perf_counter() - began

        connection.execute(_BY_DAY)
        for day in range(_DAYS):
            create(day)
            fill(day)
        dataset = scratch.db.attach("d", **_ROLES, **options)
        empty, by_row, by_partition = [], [], []
        for oldest in range(0, 2 * turns, 2):
            create(oldest + _DAYS)
            empty.append(sync())
            fill(oldest + _DAYS)
            connection.execute(f"DELETE FROM day_{oldest}")
            by_row.append(sync())
            connection.execute(f"DROP TABLE day_{oldest}")
            empty.append(sync())
            create(oldest + 1 + _DAYS)
            fill(oldest + 1 + _DAYS)
            connection.execute(f"DROP TABLE day_{oldest + 1}")
            by_partition.append(sync())
        check(dataset.info().events == _DAYS * a_day, "the dataset has 90 days")
        check(not dataset.verify(), "the dataset is the table")
        reload = seconds(dataset.sync, reload=True)
    turn = statistics.median(by_partition)
    work = f"A day's turn of {_DAYS} partitions of {a_day:,} rows, {shape}"
    bench.compare(f"{work}, against the same by row", turn, statistics.median(by_row), at_most=1.5)
    bench.compare("The same against a reload", turn, reload)
    bench.report("An empty partition created or dropped", duration(statistics.median(empty)))


def attaching(bench: Bench) -> None:
    """The direct load gets the same items from memory, with no times."""
    _attach(bench, "Markov", [markov(bench.scaled(1_000_000), seed=1)])
    visits = range(bench.scaled(50_000))
    items = iter(markov(20 * len(visits), seed=2))
    _attach(bench, "short visits", [list(islice(items, 20)) for _ in visits])
    fifa = [items for _, items in read_sequences(real_file("fifa.txt.gz"))]
    _attach(bench, "fifa", fifa[: bench.scaled(len(fifa))])


def _attach(bench: Bench, name: str, sequences: list[list[Any]]) -> None:
    rng, rows = random.Random(1), []
    for key, items in enumerate(sequences):
        time = _START + timedelta(days=rng.uniform(0, 90))
        rows += [(key, i, time := time + timedelta(seconds=rng.uniform(1, 60))) for i in items]
    rows.sort(key=itemgetter(2))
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
    work = f"`attach` of {name} with times, against loading it directly without them"
    bench.compare(work, statistics.median(attached), statistics.median(direct), at_most=1.5)
