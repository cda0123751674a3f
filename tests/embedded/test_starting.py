"""Starting, sharing and stopping a healthy server."""

import os
import select
import signal
import subprocess
from pathlib import Path

import psycopg
import pytest

from seqpat_sql._embedded import EmbeddedServer, settings
from seqpat_sql._errors import NotFoundError, SeqpatError
from support.clients import START, output_of, psql, python, query, starts_with_its_data


def test_the_default_home(monkeypatch, tmp_path):
    def home():
        return EmbeddedServer().data_directory.parent.parent

    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("SEQPAT_HOME", "")
    monkeypatch.setenv("XDG_DATA_HOME", "relative")
    assert home() == tmp_path / ".local/share/seqpat"
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "xdg"))
    assert home() == tmp_path / "xdg/seqpat"
    monkeypatch.setenv("SEQPAT_HOME", "~/chosen")
    assert home() == tmp_path / "chosen"


def test_stop_creates_nothing(tmp_path):
    assert EmbeddedServer(tmp_path / "absent").stop() is False
    assert EmbeddedServer(tmp_path).stop() is False
    assert list(tmp_path.iterdir()) == []


def test_many_processes_start_one_server(server_at, tmp_path):
    server = server_at(tmp_path / "new")
    starters = [python(START, tmp_path / "new") for _ in range(5)]
    assert {output_of(starter) for starter in starters} == {server.start()}
    assert server.log_file.read_text().count("starting PostgreSQL 18") == 1
    layout = sorted(path.name for path in server.data_directory.parent.iterdir())
    assert layout == ["data", "server.log", "socket"]


def test_an_awkward_relative_home_below_a_closed_folder(server_at, tmp_path, monkeypatch):
    tmp_path.chmod(0o700)
    monkeypatch.chdir(tmp_path)
    server = server_at(Path('it\'s "données", $HOME %41 &\\', "x" * 200))
    monkeypatch.chdir("/")
    url = server.start()
    assert psql(server, url, "SELECT 1") == "1"
    assert server.data_directory.is_relative_to(tmp_path)
    assert tmp_path.stat().st_mode & 0o777 == 0o700

    link, pid = Path(psycopg.conninfo.conninfo_to_dict(url)["host"]), server.pid
    link.unlink()
    assert (server.start(), server.pid) == (url, pid)
    assert query(url, "SELECT 1") == 1

    link.unlink()
    link.mkdir()
    try:
        other_url = server.start()
        assert other_url != url
        assert query(other_url, "SELECT 1") == 1
    finally:
        link.rmdir()
    assert server.stop()
    assert not os.path.lexists(psycopg.conninfo.conninfo_to_dict(other_url)["host"])


def test_stop_is_clean_and_ends_open_transactions(running):
    with psycopg.connect(running.start()) as connection:
        connection.execute("DELETE FROM kept")
        assert running.stop() is True
        connection.close()
    assert running.pid is None
    assert running.stop() is False
    assert "shut down\n" in running.run("pg_controldata").stdout
    assert starts_with_its_data(running)


def test_a_running_server_is_found_without_heavy_imports(running, stocked_home):
    code = (
        "import sys; from seqpat_sql._embedded import EmbeddedServer; before = set(sys.modules); "
        "EmbeddedServer().start(); print(set(sys.modules) - before)"
    )
    log = running.log_file.read_text()
    assert output_of(python(code, stocked_home)) == "set()"
    assert running.log_file.read_text() == log


def test_it_keeps_nothing_of_its_starter(stopped, stocked_home):
    reader, writer = os.pipe()
    starter = python(f"{START}; input()", stocked_home, start_new_session=True, pass_fds=[writer])
    os.close(writer)
    url = starter.stdout.readline().strip()
    os.killpg(starter.pid, signal.SIGINT)
    starter.communicate(timeout=120)  # Ends only when nothing holds the output open.
    assert select.select([reader], [], [], 0)[0] == [reader]
    os.close(reader)
    assert query(url, "SELECT count(*) FROM kept") == 1


def test_a_starter_with_closed_streams(stopped, stocked_home):
    code = (
        "import os; from seqpat_sql._embedded import EmbeddedServer; "
        "os.closerange(0, 3); EmbeddedServer().start(); os._exit(0)"
    )
    output_of(python(code, stocked_home))
    assert "ready to accept connections" in stopped.log_file.read_text().splitlines()[-1]
    assert stopped.stop()


def test_variables_meant_for_other_servers(stopped, monkeypatch, tmp_path):
    variables = {
        "PGHOST": str(tmp_path),
        "PGHOSTADDR": "not an address",
        "PGPORT": "1",
        "PGDATA": str(tmp_path),
        "PGUSER": "stranger",
        "PGDATABASE": "elsewhere",
        "PGOPTIONS": "-c role=stranger",
        "PGCLIENTENCODING": "LATIN1",
        "PGSSLMODE": "verify-full",
        "PGSSLROOTCERT": "system",
        "PGSSLCERTMODE": "require",
        "PGSSLNEGOTIATION": "direct",
        "PGGSSENCMODE": "require",
        "PGCHANNELBINDING": "require",
        "PGREQUIREAUTH": "scram-sha-256",
        "PGREQUIREPEER": "stranger",
        "PGTARGETSESSIONATTRS": "standby",
    }
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert starts_with_its_data(stopped)
    assert psql(stopped, stopped.start(), "SELECT word FROM kept") == "é→"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("server_encoding", "UTF8"),
        ("is_superuser", "on"),
        ("listen_addresses", ""),
        ("fsync", "on"),
        ("jit", "off"),
        ("max_wal_size", "4GB"),
        ("dynamic_shared_memory_type", "mmap"),
    ],
)
def test_settings(running, name, value):
    assert query(running.start(), f"SHOW {name}") == value


@pytest.mark.parametrize(("megabytes", "buffers"), [(512, 128), (8192, 1024), (65536, 2048)])
def test_buffers_follow_memory(megabytes, buffers):
    assert settings.tuning(megabytes * 2**20)["shared_buffers"] == f"{buffers}MB"


def test_alter_system_tunes_but_cannot_weaken(running):
    query(running.start(), "ALTER SYSTEM SET work_mem = '3MB'")
    query(running.start(), "ALTER SYSTEM SET fsync = off")
    running.stop()
    url = running.start()
    query(url, "ALTER SYSTEM RESET ALL")
    assert (query(url, "SHOW work_mem"), query(url, "SHOW fsync")) == ("3MB", "on")


def test_a_base_backup_starts_as_a_standby(running, server_at, tmp_path):
    standby = server_at(tmp_path)
    backup = [running.program("pg_basebackup"), "-Nc", "fast", "-d", running.start()]
    subprocess.run([*backup, "-D", standby.data_directory], check=True)
    (standby.data_directory / "standby.signal").touch()
    assert starts_with_its_data(standby)
    assert query(standby.start(), "SELECT pg_is_in_recovery()") is True


def test_programs(running):
    assert f"PID: {running.pid}" in running.run("pg_ctl", "status").stdout
    with pytest.raises(NotFoundError, match="no program called 'sqlplus'"):
        running.program("sqlplus")


def test_a_home_that_is_a_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(SeqpatError, match="Not a directory"):
        EmbeddedServer(tmp_path / "file").start()
