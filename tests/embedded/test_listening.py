"""The port for BI tools."""

import json
import socket
import tempfile
from pathlib import Path

import psycopg
import pytest

import seqpat_sql
from seqpat_sql._cli import main
from seqpat_sql._embedded import EmbeddedServer, listening
from support.clients import query


@pytest.fixture(scope="module")
def home():
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        server = EmbeddedServer(Path(folder))
        try:
            with seqpat_sql.connect(server.start()) as db:
                db.upgrade()
                db.create_dataset("d").insert("k", list("abab"))
            query(server.start(), "CREATE ROLE clerk LOGIN PASSWORD 'secret'")
            yield Path(folder)
        finally:
            server.stop()


@pytest.fixture
def server(home, monkeypatch):
    monkeypatch.setenv("SEQPAT_HOME", str(home))
    monkeypatch.delenv("SEQPAT_DATABASE_URL", raising=False)
    return EmbeddedServer(home)


@pytest.fixture
def listen(server, capsys):
    def run(*options):
        assert main(["db", "listen", "--format=json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def given(server, listen):
    return listen() if server.ports()[1] else listen(f"--port={free_port()}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as holder:
        return holder.getsockname()[1]


def log_in(given, **changes):
    settings = {name: given[name] for name in ("host", "port", "user", "password")}
    return psycopg.connect(**settings | {"dbname": given["database"]} | changes, autocommit=True)


def reads(given):
    with log_in(given, require_auth="scram-sha-256") as connection:
        return connection.execute("SELECT seqpat.support('d', '{a,b}')").fetchone() == (2,)


def tcp_addresses(server):
    """What the kernel says that the server's account listens on."""
    uid, found = server.data_directory.stat().st_uid, set()
    port = int(query(server.start(), "SHOW port"))
    for table in filter(Path.exists, map(Path, ("/proc/net/tcp", "/proc/net/tcp6"))):
        for row in map(str.split, table.read_text().splitlines()[1:]):
            host, _, number = row[1].partition(":")
            if (row[3], int(row[7]), int(number, 16)) == ("0A", uid, port):
                found.add((host, port))
    return found


def test_it_listens_on_loopback_alone_and_the_old_url_still_works(server, listen):
    url, port = server.start(), free_port()
    given = listen(f"--port={port}")
    assert list(given) == ["host", "port", "database", "user", "password", "jdbc_url"]
    assert given["jdbc_url"] == f"jdbc:postgresql://127.0.0.1:{port}/postgres"
    assert reads(given)
    assert tcp_addresses(server) == {("0100007F", port)}
    assert (server.start(), query(url, "SELECT current_user")) == (url, "postgres")
    assert given["password"] not in server.log_file.read_text()
    assert (server.log_file.parent / "listening.json").stat().st_mode & 0o777 == 0o600


def test_asking_again_changes_nothing_and_a_restart_keeps_it(server, given, listen):
    pid = server.pid
    assert (listen(), server.pid) == (given, pid)
    server.stop()
    server.start()
    assert reads(given)


def test_nobody_else_gets_in_whatever_the_rest_of_pg_hba_says(server, given):
    query(server.start(), f"ALTER ROLE postgres PASSWORD '{given['password']}'")
    rules = server.data_directory / "pg_hba.conf"
    server.stop()
    rules.write_text("host all,replication all 127.0.0.1/32 trust\n" + rules.read_text())
    server.start()
    for changes, cause in [
        ({"password": "wrong"}, "password authentication failed"),
        ({"user": "postgres"}, "rejects"),
        ({"user": "postgres", "replication": "true"}, "rejects"),
        ({"user": "clerk", "password": "secret"}, "rejects"),
        ({"dbname": "template1"}, "rejects"),
    ]:
        with pytest.raises(psycopg.OperationalError, match=cause):
            log_in(given, **changes)


def test_the_reader_cannot_write_even_with_its_read_only_default_off(server, given):
    with log_in(given) as connection:
        assert connection.execute("SHOW transaction_read_only").fetchone() == ("on",)
        connection.execute("SET default_transaction_read_only = off")
        for write in [
            "DELETE FROM seqpat_store.datasets",
            "DELETE FROM seqpat.datasets",
            "CREATE TABLE public.t ()",
            "CREATE SCHEMA s",
            "CREATE TEMPORARY TABLE t ()",
            "EXPLAIN ANALYZE CREATE TEMPORARY TABLE t AS SELECT 1",
            "CREATE FUNCTION pg_temp.f() RETURNS int RETURN 1",
            "CREATE DATABASE other",
            "CREATE ROLE other",
            "SELECT lo_creat(-1)",
            "SELECT lo_create(0)",
            "SELECT lo_from_bytea(0, 'x')",
            "SELECT lo_import('PG_VERSION')",
            "SELECT pg_logical_emit_message(false, 'a', 'b')",
            "COPY (SELECT 1) TO PROGRAM 'true'",
            "SET ROLE postgres",
        ]:
            with pytest.raises(psycopg.Error, match=r"permission denied|cannot delete from view"):
                connection.execute(write)
    with psycopg.connect(server.start(), user="clerk") as connection:
        connection.execute("CREATE TEMPORARY TABLE t AS SELECT lo_create(0)")


@pytest.mark.parametrize("taken_after_the_check", [False, True])
def test_a_port_in_use_is_refused(server, given, capsys, monkeypatch, taken_after_the_check):
    if taken_after_the_check:
        monkeypatch.setattr(listening, "refuse_unusable", lambda port: None)
    pid = server.pid
    with socket.create_server(("127.0.0.1", 0)) as holder:
        port = holder.getsockname()[1]
        assert main(["db", "listen", f"--port={port}"]) == 1
    assert f"port {port} of 127.0.0.1 cannot be used" in capsys.readouterr().err
    assert (server.pid != pid) == taken_after_the_check
    assert server.ports() == (given["port"], given["port"])
    assert reads(given)


def test_a_port_that_is_taken_later_does_not_keep_it_from_starting(server, given, listen, capsys):
    server.stop()
    with socket.create_server(("127.0.0.1", given["port"])):
        assert main(["sequences", "d"]) == 0
        assert f"could not open port {given['port']}" in capsys.readouterr().err
        assert main(["db", "status"]) == 0
        assert f"{given['port']} is not open" in capsys.readouterr().out
    assert listen() == given
    assert reads(given)


def test_off_closes_it_for_good_and_forgets_the_password(server, given, listen):
    assert main(["db", "listen", "--off"]) == 0
    assert (server.ports(), tcp_addresses(server)) == ((None, None), set())
    assert "seqpat" not in (server.data_directory / "pg_hba.conf").read_text()
    assert not server.stop_listening()
    assert reads(listen(f"--port={given['port']}"))
    with pytest.raises(psycopg.OperationalError, match="password authentication failed"):
        log_in(given)


def test_a_role_of_that_name_that_someone_else_made_is_not_let_in(server, given, capsys):
    query(server.start(), "COMMENT ON ROLE seqpat_reader IS NULL")
    try:
        assert main(["db", "listen"]) == 1
        assert "seqpat did not make" in capsys.readouterr().err
    finally:
        query(server.start(), "COMMENT ON ROLE seqpat_reader IS 'seqpat db listen'")


@pytest.mark.parametrize("options", ["--port=0", "--port=65536", "--off --port=1", "--db=x"])
def test_wrong_usage_makes_nothing(options, tmp_path, monkeypatch):
    monkeypatch.setenv("SEQPAT_HOME", str(tmp_path))
    with pytest.raises(SystemExit, match="2"):
        main(["db", "listen", *options.split()])
    assert main(["db", "listen", "--off"]) == 0
    assert not any(tmp_path.iterdir())
