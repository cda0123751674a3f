"""The application's process: its start-up, its signals and its cycle collector."""

import gc
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

import seqpat_sql
from seqpat_sql._collector import collector_paused
from support.judging import assert_exact
from support.observing import wait_for_queue

SEQUENCES = {str(key): list("abcab" * 8) for key in range(200)}
SURVIVES_CTRL_C = """
import os, signal, sys
import seqpat_sql
from seqpat_sql._store.tree import builder_process, building

def ctrl_c_then_build(self, source, start=builder_process.BuilderProcess.start):
    os.killpg(0, signal.SIGINT)
    start(self, source)

signal.signal(signal.SIGINT, lambda *_: None)
building._WORTH_A_PROCESS, building.pieces = 1000, None
builder_process.available = lambda: 2
if sys.argv[2] == "Ctrl-C":
    builder_process.BuilderProcess.start = ctrl_c_then_build
with seqpat_sql.connect(sys.argv[1]) as db:
    db.create_dataset("big").insert_many({str(key): list("abcab" * 8) for key in range(200)})
"""
PRINTS = """
import os
os.write(1, b"more than a pipe holds, and no end of line" * 3000)
print("This waits in a buffer.")
"""


@pytest.mark.parametrize("trouble", ["printing", "Ctrl-C"])
def test_builders_outlast_what_the_application_does(url, db, tmp_path, trouble):
    (tmp_path / "sitecustomize.py").write_text(PRINTS if trouble == "printing" else "")
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(
        [sys.executable, "-c", SURVIVES_CTRL_C, url, trouble],
        env=os.environ | {"PYTHONPATH": path, "SEQPAT_MEMORY_MB": "1"},
        capture_output=True,
        text=True,
        timeout=60,
        start_new_session=True,  # Its Ctrl-C is for its own group of processes.
    )
    assert done.returncode == 0, done.stderr
    assert_exact(db.dataset("big"), SEQUENCES, min_support=200)


def test_the_collector_runs_while_a_load_waits_for_a_lock(url, db, connection):
    dataset = db.create_dataset("visits")
    with seqpat_sql.connect(url) as other, ThreadPoolExecutor() as threads:
        with db.transaction():
            dataset.insert("first", ["a"])
            loading = threads.submit(other.dataset("visits").insert_many, SEQUENCES)
            wait_for_queue(connection)
            was_on = gc.isenabled()
        loading.result()
    assert (was_on, gc.isenabled()) == (True, True)


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_child_that_is_forked_during_a_pause_collects():
    has_paused, has_forked = Event(), Event()

    def pause():
        with collector_paused():
            has_paused.set()
            has_forked.wait()

    with ThreadPoolExecutor() as threads:
        threads.submit(pause)
        has_paused.wait()
        if not (child := os.fork()):
            os._exit(0 if gc.isenabled() else 1)
        was_on = gc.isenabled()
        has_forked.set()
    assert (was_on, os.waitpid(child, 0)[1]) == (False, 0)
