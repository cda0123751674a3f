"""The ways in which the tests approach a server."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psycopg
import pytest

from seqpat_sql._embedded import EmbeddedServer

START = (
    "from seqpat_sql._embedded import EmbeddedServer; print(EmbeddedServer().start(), flush=True)"
)
ORDINARY_UID = 65534

root_only = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as another user")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def query(url: str, statement: str) -> Any:
    """The first value that a statement returns, if any."""
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchone()[0] if cursor.description else None


def psql(server: EmbeddedServer, url: str, statement: str) -> str:
    command = [server.program("psql"), "-XAtc", statement, url]
    return subprocess.check_output(command, encoding="utf-8").strip()


def starts_with_its_data(server: EmbeddedServer) -> bool:
    return query(server.start(), "SELECT word FROM kept") == "é→"


def python(code: str, home: Path, *wrapper: str, **options: Any) -> subprocess.Popen[str]:
    """Another process of the application's."""
    return subprocess.Popen(
        [*wrapper, sys.executable, "-c", code],
        env={**os.environ, "SEQPAT_HOME": str(home)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **options,
    )


def output_of(process: subprocess.Popen[str]) -> str:
    output, _ = process.communicate(timeout=120)
    assert process.returncode == 0, output
    return output.strip()


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.005)
