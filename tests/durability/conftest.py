from collections import Counter

import pytest

from durability.workload import SOAK
from private_server import private_server


@pytest.fixture(scope="session")
def own_server():
    """An embedded server that the trials may kill or replicate."""
    with private_server() as server:
        yield server


@pytest.fixture(scope="session")
def totals():
    """What the trials did, printed at the end of the long form."""
    done = Counter()
    yield done
    if SOAK:
        print("\n\nTotals:", *(f"{done[what]:>10,} {what}" for what in sorted(done)), sep="\n")
