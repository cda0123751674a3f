"""Kills at random moments. What was acknowledged stays, and the rest is whole or absent."""

import os
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest
from psycopg.conninfo import make_conninfo

import seqpat_sql
from support.judging import assert_exact
from support.observing import value, wait_until
from support.workload import EDITS_AN_UPDATE, LEDGER, OPTIONS, SOAK, VISITS, Script, judge

pytestmark = pytest.mark.usefixtures("frequent_upkeep")

DATASETS = 8 if SOAK else 1
WRITERS = 2
TERMINATE = """
SELECT count(pg_terminate_backend(pid, 100000)) FROM pg_stat_activity
WHERE datname = current_database() AND application_name = 'victim'
"""


class Trial:
    """Writers that go on, after each kill, from what the dataset turns out to hold."""

    def __init__(self, url, seed, totals):
        self.url, self.name, self._totals = url, seed, totals
        self.scripts = [Script(seed, writer) for writer in range(WRITERS)]
        self.done = [0] * WRITERS
        self._rng = random.Random(seed)
        with seqpat_sql.connect(url) as db:
            db.create_dataset(seed, **OPTIONS)

    def pause(self):
        """Some kills meet the first load, and others any statement of a later update."""
        time.sleep(self._rng.random() ** 2 * 0.3)

    def settle(self, kind, acknowledged):
        with seqpat_sql.connect(self.url) as db:
            dataset = db.dataset(self.name)
            # Every update begins with the ledger, so this queues behind a COMMIT that outlived its
            # client. A dataset's first update has planted that tree, and is waited for too.
            with db.transaction():
                dataset.append(LEDGER, ["wait"])
                dataset.trim(LEDGER, last=1)
            stored = judge(dataset, self.scripts)
        for kept, promised in zip(stored, acknowledged, strict=True):
            assert kept in (promised, promised + 1)
        updates = sum(stored) - sum(self.done)
        self.done = stored
        self._totals.update(
            {
                "kills": 1,
                f"kills of {kind}": 1,
                "updates": updates,
                "random edits": updates * EDITS_AN_UPDATE,
                "updates committed but not acknowledged": sum(stored) - sum(acknowledged),
            }
        )


def kill_clients(trial):
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parent.parent)}
    command = [sys.executable, "-m", "support.workload", trial.url, trial.name, trial.name]
    with ExitStack() as stack:
        clients = []
        for writer, first in enumerate(trial.done):
            given = [*command, str(writer), str(first)]
            clients.append(subprocess.Popen(given, env=environment, stdout=subprocess.PIPE))
            stack.enter_context(clients[-1])
            stack.callback(clients[-1].kill)
        starts = [client.stdout.readline() for client in clients]
        trial.pause()
        for client in clients:
            assert client.poll() is None
            client.kill()
        return [
            int((start + client.stdout.read()).split()[-1])
            for start, client in zip(starts, clients, strict=True)
        ]


def cut_off_writers(trial, datasets, kill, server_survives=False):
    """Write until `kill` ends the connections. Returns how many updates were acknowledged."""
    acknowledged, connected = list(trial.done), []

    def write(writer):
        datasets[writer].info()  # The same objects serve after every kill.
        connected.append(writer)
        while True:
            trial.scripts[writer].apply(acknowledged[writer], datasets[writer])
            acknowledged[writer] += 1

    with ThreadPoolExecutor(WRITERS) as pool:
        writing = [pool.submit(write, writer) for writer in range(WRITERS)]
        try:
            wait_until(lambda: len(connected) == WRITERS or any(w.done() for w in writing))
            trial.pause()
            assert [each.exception() for each in writing if each.done()] == []
        finally:
            kill()
            # A writer that was cut off between two updates connects again, and sees no error.
            while server_survives and wait(writing, timeout=0.5).not_done:
                kill()
    for each in writing:
        assert type(each.exception()) is seqpat_sql.SeqpatError
    return acknowledged


def victims(stack, trial):
    url = make_conninfo(trial.url, application_name="victim")
    databases = [stack.enter_context(seqpat_sql.connect(url)) for _ in range(WRITERS)]
    return [db.dataset(trial.name) for db in databases]


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("seed", range(DATASETS))
def test_kill_9_of_clients(url, totals, seed):
    trial = Trial(url, f"clients {seed}", totals)
    for _ in range(10 if SOAK else 3):
        trial.settle("clients", kill_clients(trial))


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("seed", range(DATASETS))
def test_kill_9_of_the_server(own_server, totals, seed):
    trial = Trial(own_server.new_database(), f"server {seed}", totals)
    with ExitStack() as stack:
        datasets = victims(stack, trial)
        for _ in range(10 if SOAK else 3):
            acknowledged = cut_off_writers(trial, datasets, own_server.kill)
            own_server.start()
            trial.settle("the server", acknowledged)


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("seed", range(9 * DATASETS if SOAK else 1))
def test_pg_terminate_backend(url, connection, totals, seed):
    trial = Trial(url, f"backends {seed}", totals)
    with ExitStack() as stack:
        datasets = victims(stack, trial)
        for _ in range(10 if SOAK else 5):
            acknowledged = cut_off_writers(
                trial, datasets, lambda: connection.execute(TERMINATE), server_survives=True
            )
            trial.settle("backends", acknowledged)


def test_a_group_that_loses_its_connection_is_not_resumed_on_another(url, visits, connection):
    def carry_on_regardless(db):
        dataset = db.dataset("visits")
        with db.transaction():
            dataset.append("new", ["before"])
            assert value(connection, TERMINATE) == 1
            for _ in range(2):
                with suppress(seqpat_sql.SeqpatError):
                    dataset.append("new", ["after"])

    with seqpat_sql.connect(make_conninfo(url, application_name="victim")) as db:
        with pytest.raises(seqpat_sql.SeqpatError, match="connection"):
            carry_on_regardless(db)
        assert_exact(db.dataset("visits"), VISITS)
