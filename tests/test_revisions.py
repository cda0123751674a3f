"""A database learns of changed SQL only through a new revision."""

from hashlib import sha256

from seqpat_sql._store.session import REVISION
from seqpat_sql._store.statements import bundled

# Each release adds its revisions here, and records its routines. Never change a revision's line.
RELEASED_MIGRATIONS = {
    "0001": "0fc60a26ead13d30",
    "0002": "0d2d7250b10e5d42",
}
RELEASED_ROUTINES = "5ec5510642eb3b52"


def digest(*files):
    return sha256("".join(file.read_text("utf-8") for file in files).encode()).hexdigest()[:16]


def test_no_released_revision_was_edited():
    files = (bundled("migrations") / "versions").glob("*.py")
    digests = {file.name[:4]: digest(file) for file in files}
    assert digests.items() >= RELEASED_MIGRATIONS.items()
    assert max(digests) == REVISION


def test_changed_routines_come_with_a_new_revision():
    routines = digest(*sorted((bundled("sql") / "routines").glob("*.sql")))
    assert routines == RELEASED_ROUTINES or max(RELEASED_MIGRATIONS) < REVISION
