"""`seqpat load` is all or nothing, wherever Ctrl-C or a kill finds it."""

import random
import signal
import subprocess
import sys

import pytest

from support.judging import assert_exact
from support.observing import backends, value, wait_until
from support.workload import VISITS

# While the test holds the advisory lock, no load can get past its first node.
GATE = """
CREATE FUNCTION public.gate() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END $$;
CREATE TRIGGER gate BEFORE INSERT ON seqpat_store.nodes
FOR EACH ROW WHEN (NEW.id > 0) EXECUTE FUNCTION public.gate();
SELECT pg_advisory_lock(1)
"""
COPYING = "wait_event = 'advisory'"
BUILDING = f"state = 'idle in transaction' AND query LIKE '%clear_nodes%' OR {COPYING}"
ROWS = "SELECT " + " + ".join(
    f"(SELECT count(*) FROM seqpat_store.{table})"
    for table in ("datasets", "items", "sequences", "blocks", "nodes", "chains", "trees")
)


@pytest.mark.parametrize(
    ("stage", "sent"),
    [
        ("reading", signal.SIGINT),
        ("building", signal.SIGINT),
        ("copying", signal.SIGINT),
        ("copying", signal.SIGKILL),
    ],
)
@pytest.mark.usefixtures("one_server")
def test_an_interrupted_load_leaves_nothing(url, visits, connection, stage, sent):
    rows = value(connection, ROWS)
    connection.execute(GATE)
    rng = random.Random(1)
    # More than a pipe holds, so the write below returns only once the load is reading.
    lines = "".join(" ".join(rng.choices("abcdefgh", k=500)) + "\n" for _ in range(200))
    load = ["load", "new", "-", "--input-format", "lines", "--db", url]
    with subprocess.Popen(
        [sys.executable, "-m", "seqpat_sql", *load],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts its background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stdin.write(lines)
            process.stdin.flush()
            if stage != "reading":
                process.stdin.close()
                wait_until(
                    lambda: backends(connection, COPYING if stage == "copying" else BUILDING)
                )
            process.send_signal(sent)
            process.stdin.close()  # Ctrl-C ends the whole pipeline.
            connection.execute("SELECT pg_advisory_unlock(1)")
            process.wait(timeout=120)
        finally:
            process.kill()
        said = process.stderr.read()
    if sent == signal.SIGINT:
        assert (process.returncode, said.splitlines()[-1]) == (130, "seqpat: interrupted")
        assert "Traceback" not in said
    wait_until(lambda: not backends(connection, "xact_start IS NOT NULL"))
    assert value(connection, ROWS) == rows
    assert_exact(visits, VISITS)
