"""What an attached table costs the application, and how fast sync catches up."""

import random
import statistics

from benchmarks.generated import markov
from benchmarks.harness import Bench, check, duration, seconds

_USERS = 2_000
_TABLE = """
    CREATE TABLE {} (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, user_id integer, action text,
        created_at timestamptz DEFAULT clock_timestamp()
    )"""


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
