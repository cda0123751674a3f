import shutil
import subprocess
from collections import Counter

import pytest

from seqpat_sql._embedded import EmbeddedServer
from support.crowns import shrink_crowns
from support.private_server import private_server
from support.workload import CROWNS, SOAK


@pytest.fixture(scope="session")
def own_server():
    """An embedded server that the trials may kill or replicate."""
    with private_server() as server:
        yield server


@pytest.fixture
def copy_database(one_server, connection, tmp_path):
    """Dumps and restores with programs of the server's own major version."""
    major = connection.info.server_version // 10_000
    for find in shutil.which, EmbeddedServer(tmp_path).program:
        dump, restore = find("pg_dump"), find("pg_restore")
        if dump and f") {major}." in subprocess.check_output([dump, "--version"], text=True):
            break
    else:
        pytest.skip(f"no pg_dump for PostgreSQL {major} is installed")

    def copy(source, target, *options):
        file = tmp_path / "dump"
        subprocess.run([dump, "--format=custom", "--file", file, source], check=True)
        subprocess.run([restore, "--exit-on-error", *options, "--dbname", target, file], check=True)

    return copy


@pytest.fixture
def totals(record_property):
    """What a trial did. The long form prints the sums at its end."""
    done = Counter()
    yield done
    if SOAK:
        record_property("totals", dict(done))


@pytest.fixture
def frequent_upkeep(monkeypatch):
    shrink_crowns(monkeypatch.setattr, **CROWNS)
