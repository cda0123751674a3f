"""A database learns of changed SQL only through a new revision."""

from hashlib import sha256

from seqpat_sql._store.session import REVISION
from seqpat_sql._store.statements import bundled

# Add a line for each new revision. Never change one that was released.
MIGRATIONS = {
    "0001": "0fc60a26ead13d30",
    "0002": "0d2d7250b10e5d42",
}
ROUTINES = {"0002": "5ec5510642eb3b52"}


def digest(*files):
    return sha256("".join(file.read_text("utf-8") for file in files).encode()).hexdigest()[:16]


def test_no_revision_was_edited():
    files = (bundled("migrations") / "versions").glob("*.py")
    assert {file.name[:4]: digest(file) for file in files} == MIGRATIONS
    assert max(MIGRATIONS) == REVISION


def test_changed_routines_come_with_a_new_revision():
    assert digest(*sorted((bundled("sql") / "routines").glob("*.sql"))) == ROUTINES[REVISION]
