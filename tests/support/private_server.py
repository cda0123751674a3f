"""An embedded server that a test may kill or replicate, because nothing else uses it."""

import os
import signal
import subprocess
import tempfile
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import psycopg
from psycopg import sql
from psycopg.conninfo import make_conninfo

import seqpat_sql
from seqpat_sql._embedded import EmbeddedServer


class PrivateServer(EmbeddedServer):
    """`start` also recovers it after `kill`, at the same address."""

    def new_database(self):
        """The connection string of a new database with the schema installed."""
        name = f"trial_{uuid.uuid4().hex[:12]}"
        with psycopg.connect(self.start(), autocommit=True) as admin:
            for text in "CREATE DATABASE {}", "ALTER DATABASE {} SET search_path = ''":
                admin.execute(sql.SQL(text).format(sql.Identifier(name)))
        url = make_conninfo(self.start(), dbname=name)
        with seqpat_sql.connect(url) as db:
            db.upgrade()
        return url

    def kill(self):
        """kill -9 of the postmaster and of all its children."""
        postmaster = psutil.Process(self.pid)
        postmaster.send_signal(signal.SIGSTOP)  # So that it neither forks nor cleans up.
        for process in *postmaster.children(), postmaster:
            with suppress(psutil.NoSuchProcess):
                process.kill()


@contextmanager
def private_server():
    """It is created by its first `start`, and stopped and deleted at the end."""
    with tempfile.TemporaryDirectory(dir="/tmp") as home:
        os.chmod(home, 0o711)  # A standby runs under the server's account, and needs the socket.
        server = PrivateServer(Path(home))
        try:
            yield server
        finally:
            server.stop()


@contextmanager
def standby_of(primary):
    """A running hot standby that streams from a private server."""
    with private_server() as standby:
        standby.data_directory.parent.mkdir(mode=0o700)
        options = ["--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest"]
        places = ["--dbname", primary.start(), "--pgdata", standby.data_directory]
        subprocess.run([primary.program("pg_basebackup"), *options, *places], check=True)
        standby.start()
        yield standby
