"""Starting after a crash, an interruption or damage."""

import os
import shutil
import signal
import subprocess
from contextlib import closing

import psycopg
import pytest

from seqpat_sql._embedded import processes
from seqpat_sql._errors import SeqpatError
from support.clients import START, linux_only, python, query, starts_with_its_data, wait_until

PR_SET_CHILD_SUBREAPER = 36


def test_kill_9_with_a_busy_backend(running):
    url = running.start()
    query(url, "CREATE TABLE committed AS SELECT 7 AS number")
    with closing(psycopg.connect(url)) as busy:
        busy.execute("DELETE FROM kept")
        busy.pgconn.send_query(b"DO $$ BEGIN LOOP END LOOP; END $$")
        looping = "SELECT count(*) FROM pg_stat_activity WHERE query LIKE 'DO %'"
        wait_until(lambda: query(url, looping))
        os.kill(running.pid, signal.SIGKILL)
        assert running.start() == url
    assert query(url, "SELECT number FROM committed") == 7
    assert starts_with_its_data(running)


def test_stop_after_kill_9_leaves_no_process(running):
    os.kill(running.pid, signal.SIGKILL)
    wait_until(lambda: running.pid is None)
    assert running.stop() is False
    assert not processes.any_alive(running.data_directory)


def test_start_waits_for_recovery_from_a_backends_crash(running):
    offset = running.log_file.stat().st_size
    with closing(psycopg.connect(running.start())) as victim:
        os.kill(victim.info.backend_pid, signal.SIGKILL)
        wait_until(lambda: b"terminating any other" in running.log_file.read_bytes()[offset:])
    assert starts_with_its_data(running)


@linux_only
def test_a_postmaster_that_nobody_reaps(stopped, stocked_home):
    adopt_orphans = f"import ctypes; ctypes.CDLL(None).prctl({PR_SET_CHILD_SUBREAPER}, 1, 0, 0, 0)"
    with python(f"{adopt_orphans}; {START}; input()", stocked_home) as parent:
        parent.stdout.readline()
        zombie = stopped.pid
        os.kill(zombie, signal.SIGKILL)
        assert starts_with_its_data(stopped)
        with open(f"/proc/{zombie}/status") as status:
            assert "zombie" in status.read()


def test_stale_files_that_name_an_unrelated_process(running):
    socket_lock = running.data_directory.parent / "socket/.s.PGSQL.5432.lock"
    files = [running.data_directory / "postmaster.pid", socket_lock]
    tails = [file.read_text().partition("\n")[2] for file in files]
    running.stop()
    # PostgreSQL itself sees through a pid that belongs to another user.
    owner = running.data_directory.stat().st_uid
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, user=owner) as bystander:
        for file, tail in zip(files, tails, strict=True):
            file.write_text(f"{bystander.pid}\n{tail}")
        assert running.stop() is False
        assert starts_with_its_data(running)
        assert bystander.poll() is None


def test_an_empty_pid_file(stopped):
    (stopped.data_directory / "postmaster.pid").touch()
    assert starts_with_its_data(stopped)


def test_the_socket_folder_is_removed(running):
    shutil.rmtree(running.data_directory.parent / "socket")
    assert starts_with_its_data(running)
    shutil.rmtree(running.data_directory.parent / "socket")
    assert running.stop() is True


def test_a_starter_killed_during_initdb(server_at, tmp_path):
    server = server_at(tmp_path)
    with python(START, tmp_path) as starter:
        wait_until(lambda: list(tmp_path.glob("postgresql/initdb-*/global/pg_control")))
        starter.kill()
    assert query(server.start(), "SELECT count(*) FROM pg_database") == 3
    server.stop()
    server.start()
    assert list(tmp_path.glob("postgresql/initdb-*")) == []


@pytest.mark.parametrize(
    ("file", "message"),
    [("PG_VERSION", "PostgreSQL 16, but this release runs PostgreSQL 18"), ("x", "no PG_VERSION")],
)
def test_foreign_data_is_refused_and_kept(server_at, tmp_path, file, message):
    server = server_at(tmp_path)
    server.data_directory.mkdir(parents=True)
    (server.data_directory / file).write_text("16\n")
    with pytest.raises(SeqpatError, match=message):
        server.start()
    assert os.listdir(server.data_directory) == [file]


def test_a_failed_start_gives_the_cause_and_the_log(stopped):
    configuration = stopped.data_directory / "postgresql.auto.conf"
    configuration.write_text("no_such_setting = 1\n")
    try:
        with pytest.raises(SeqpatError, match="no_such_setting") as failure:
            stopped.start()
    finally:
        configuration.write_text("")
    assert str(stopped.log_file) in str(failure.value)


@linux_only
def test_a_server_started_by_hand_is_left_alone(stopped):
    options = "-c listen_addresses= -k . -c shared_buffers=1MB"
    assert stopped.run("pg_ctl", "start", "-l", "/dev/null", "-o", options).returncode == 0
    try:
        with pytest.raises(SeqpatError, match="did not start"):
            stopped.start()
    finally:
        assert stopped.run("pg_ctl", "stop").returncode == 0


def test_a_large_log_is_set_aside(stopped):
    os.truncate(stopped.log_file, 11 * 2**20)
    stopped.start()
    assert stopped.log_file.stat().st_size < 2**20
    assert stopped.log_file.with_name("server.log.old").stat().st_size == 11 * 2**20
