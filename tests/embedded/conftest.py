import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

from seqpat_sql._embedded import EmbeddedServer
from support.clients import query


@pytest.fixture
def server_at() -> Iterator[Callable[[Path | None], EmbeddedServer]]:
    """Makes servers that are stopped and deleted after the test."""
    made = []

    def make(home: Path | None) -> EmbeddedServer:
        made.append(EmbeddedServer(home))
        return made[-1]

    yield make
    for server in made:
        server.stop()
        shutil.rmtree(server.data_directory, ignore_errors=True)


@pytest.fixture(scope="session")
def stocked_home() -> Iterator[Path]:
    """A home with one stored row, shared to save on initdb. Its path fits a socket address."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        server = EmbeddedServer(Path(folder))
        try:
            query(server.start(), "CREATE TABLE kept AS SELECT 'é→' AS word")
            yield Path(folder).resolve()
        finally:
            server.stop()


@pytest.fixture
def running(stocked_home: Path) -> EmbeddedServer:
    server = EmbeddedServer(stocked_home)
    server.start()
    return server


@pytest.fixture
def stopped(stocked_home: Path) -> EmbeddedServer:
    server = EmbeddedServer(stocked_home)
    server.stop()
    return server


@pytest.fixture
def public_folder() -> Iterator[Path]:
    """A folder that every user can reach, which pytest's own are not."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        Path(folder).chmod(0o755)
        yield Path(folder).resolve()
