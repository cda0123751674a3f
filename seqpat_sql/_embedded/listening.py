"""The port for BI tools: what was chosen, who may log in there, and whether it can be had."""

import json
import os
import socket
from pathlib import Path
from typing import NamedTuple

import psycopg
from psycopg import sql

from seqpat_sql._embedded import address
from seqpat_sql._embedded.layout import Layout
from seqpat_sql._errors import SeqpatError
from seqpat_sql._session.statements import statement

HOST = "127.0.0.1"
DEFAULT_PORT = 15432
READER = "seqpat_reader"

_MARK = b"# seqpat db listen"
# The first line that matches decides, so these overrule whatever else the file holds.
_RULES = (
    f"host {address.DATABASE} {READER} {HOST}/32 scram-sha-256",
    "host all all all reject",
    "host replication all all reject",
)


class Listening(NamedTuple):
    port: int
    password: str


def chosen(layout: Layout) -> Listening | None:
    """A damaged file counts as none, so that it cannot keep the server from starting."""
    try:
        stored = json.loads(layout.listening.read_bytes())
        return Listening(int(stored["port"]), str(stored["password"]))
    except (FileNotFoundError, ValueError, TypeError, KeyError):
        return None


def choose(layout: Layout, choice: Listening | None) -> None:
    if choice:
        _replace(layout.listening, json.dumps(choice._asdict()).encode(), like=layout.folder)
    else:
        layout.listening.unlink(missing_ok=True)


def refuse_unusable(port: int) -> None:
    with socket.socket() as probe:
        # As PostgreSQL does, so that connections which have just closed do not count.
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            raise unusable(port, error.strerror or str(error)) from None


def unusable(port: int, cause: str) -> SeqpatError:
    return SeqpatError(f"port {port} of {HOST} cannot be used: {cause}. Choose another --port.")


def write_login_rules(data: Path, listens: bool) -> None:
    """Put our lines at the top of pg_hba.conf, or take them out."""
    path = data / "pg_hba.conf"
    old = path.read_bytes()
    ours = [b"%s  %s\n" % (rule.encode(), _MARK) for rule in _RULES if listens]
    new = b"".join(ours + [line for line in old.splitlines(keepends=True) if _MARK not in line])
    if new != old:
        _replace(path, new, like=data)


def admit_reader(layout: Layout, password: str) -> None:
    with psycopg.connect(address.url(layout)) as connection:
        if connection.execute(statement("reader_is_foreign")).fetchone():
            raise SeqpatError(
                f"it has a role {READER} that seqpat did not make, and that may be able to write. "
                "Rename or drop that role."
            )
        # Only the hash is sent, so the password cannot reach the server's log.
        hashed = connection.pgconn.encrypt_password(
            password.encode(), READER.encode(), b"scram-sha-256"
        )
        connection.execute(sql.SQL(statement("admit_reader")).format(hash=hashed.decode()))


def bar_reader(layout: Layout) -> None:
    with psycopg.connect(address.url(layout)) as connection:
        connection.execute(statement("bar_reader"))


def _replace(path: Path, content: bytes, *, like: Path) -> None:
    """In one step, and readable only by the owner of the folder that it is `like`."""
    draft, owner = path.with_name(f"{path.name}.new"), like.stat()
    draft.unlink(missing_ok=True)
    with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        os.fchown(file.fileno(), owner.st_uid, -1)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
