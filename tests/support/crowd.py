"""Many writers and four readers on one dataset at once."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import psycopg
from psycopg.errors import DeadlockDetected, SerializationFailure

import seqpat_sql
from support.judging import stored_sequences
from support.workload import EDITS_AN_UPDATE, OPTIONS, SOAK, Script, judge, judge_moment

READERS = 4
UPDATES = 40 if SOAK else 4
# Judging a large dataset holds the interpreter, and so holds up the writer that has the lock.
PAUSE_BETWEEN_READS = 10 if SOAK else 0.02

EVENTS_AND_PATTERNS = """
SELECT (SELECT coalesce(json_object_agg(sequence, items), '{}') FROM (
            SELECT sequence, array_agg(item ORDER BY position) AS items FROM seqpat.events
            WHERE dataset = %(name)s GROUP BY sequence) AS sequences),
    ARRAY(SELECT json_build_array(items, support, occurrences, sequences)
          FROM seqpat.patterns(%(name)s, min_support => 2))
"""


class Crowd:
    """With an isolation level, every client brings its own connection and its own retry loop."""

    def __init__(self, url, seed, callers_isolation=None, writers=8):
        self.url, self.name, self.isolation = url, str(seed), callers_isolation
        self._written = threading.Event()
        self._scripts = [Script(self.name, writer) for writer in range(writers)]
        for script in self._scripts:
            script.state_after(UPDATES)  # From here on the threads only read them.

    def run(self):
        """Returns counts of what was done, once it has been judged."""
        writers = len(self._scripts)
        with seqpat_sql.connect(self.url) as db, ThreadPoolExecutor(writers + READERS) as pool:
            dataset = db.create_dataset(self.name, **OPTIONS)
            readers = [pool.submit(self._read, reader) for reader in range(READERS)]
            try:
                retries = sum(pool.map(self._write, self._scripts))
            finally:
                self._written.set()
            reads = sum(reader.result() for reader in readers)
            assert judge(dataset, self._scripts) == [UPDATES] * writers
        return Counter(
            {
                "updates": writers * UPDATES,
                "random edits": writers * UPDATES * EDITS_AN_UPDATE,
                "retries by callers": retries,
                "concurrent reads judged": reads,
            }
        )

    def _connection(self):
        connection = psycopg.connect(self.url, prepare_threshold=None)
        connection.isolation_level = self.isolation
        return connection

    def _write(self, script):
        if self.isolation is None:
            with seqpat_sql.connect(self.url) as db:
                dataset = db.dataset(self.name)
                for number in range(UPDATES):
                    script.apply(number, dataset)
            return 0
        with self._connection() as connection:
            db = seqpat_sql.connect(connection)
            return sum(
                _retried(connection, lambda n=number: script.apply(n, db.dataset(self.name)))
                for number in range(UPDATES)
            )

    def _read(self, reader):
        scripts, reads = self._scripts, 0

        def in_one_statement():
            row = connection.execute(EVENTS_AND_PATTERNS, {"name": self.name}).fetchone()
            judge_moment(scripts, row[0], [(tuple(p[0]), *p[1:]) for p in row[1]])

        def in_a_snapshot():
            with db.snapshot():
                dataset = db.dataset(self.name)
                judge_moment(scripts, stored_sequences(dataset), dataset.patterns(2))

        def by_verify():
            assert db.dataset(self.name).verify() == []

        ways = [in_one_statement, by_verify]
        if self.isolation != psycopg.IsolationLevel.READ_COMMITTED:
            ways.append(in_a_snapshot)
        with (
            self._connection() as connection,
            seqpat_sql.connect(connection if self.isolation else self.url) as db,
        ):
            while not reads or not self._written.wait(PAUSE_BETWEEN_READS):
                _retried(connection, ways[(reader + reads) % len(ways)])
                reads += 1
        return reads


def _retried(connection, work):
    """An application's retry loop. Returns how many attempts failed."""
    for failures in range(10_000):
        try:
            work()
            connection.commit()
            return failures
        except (SerializationFailure, DeadlockDetected):
            connection.rollback()
            time.sleep(random.uniform(0, 0.01))
    raise AssertionError("a transaction never got through")
