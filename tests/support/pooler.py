"""PgBouncer in transaction mode, in front of a test's database."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

NOBODY = 65534
# Round robin hands a client another server connection for each transaction.
SETTINGS = """
[databases]
pooled = {target}
[pgbouncer]
pool_mode = transaction
default_pool_size = {size}
server_round_robin = 1
auth_type = any
unix_socket_dir = {folder}
listen_port = 6432
"""


@contextmanager
def pgbouncer(url, size=3):
    """Yields the pooled connection string. Skips the test where PgBouncer is not installed."""
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    if not program:
        pytest.skip("PgBouncer is not installed")
    with psycopg.connect(url) as direct:
        target = {
            k: getattr(direct.info, k) for k in ("host", "port", "dbname", "user", "password")
        }
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        workplace = target["host"] if target["host"].startswith("/") else folder
        account = {}
        if os.geteuid() == 0:
            # PgBouncer refuses root. It runs as the owner of the server's socket, and starts in
            # that folder, whose parents may be closed to it.
            uid = os.stat(workplace).st_uid or NOBODY
            account = {"user": uid, "group": uid, "extra_groups": []}
            os.chown(folder, uid, uid)
            if workplace != folder:
                target["host"] = "/proc/self/cwd"
        settings, log = Path(folder, "pgbouncer.ini"), Path(folder, "log")
        line = " ".join(f"{name}='{value}'" for name, value in target.items() if value)
        settings.write_text(SETTINGS.format(target=line, size=size, folder=folder))
        settings.chmod(0o644)
        with log.open("w") as output:
            process = subprocess.Popen([program, settings], cwd=workplace, stderr=output, **account)
        try:
            pooled = make_conninfo(host=folder, port=6432, dbname="pooled", user=target["user"])
            _fill_pool(pooled, size, process, log)
            yield pooled
        finally:
            process.kill()
            process.wait()


def _fill_pool(pooled, size, process, log):
    deadline = time.monotonic() + 120
    clients = []
    while len(clients) < size:
        try:
            clients.append(psycopg.connect(pooled))
        except psycopg.OperationalError:
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.01)
    for client in clients:
        client.execute("SELECT")
    for client in clients:
        client.rollback()
        client.close()
