from collections import Counter

import pytest

from support.private_server import private_server
from support.workload import SOAK


@pytest.fixture(scope="session")
def own_server():
    """An embedded server that the trials may kill or replicate."""
    with private_server() as server:
        yield server


@pytest.fixture
def totals(record_property):
    """What a trial did. The long form prints the sums at its end."""
    done = Counter()
    yield done
    if SOAK:
        record_property("totals", dict(done))
