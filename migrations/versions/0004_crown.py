"""Several trees get a crown, and no tree can be committed in the middle of an update."""

from pathlib import Path

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    for part in sorted(Path(__file__).parent.glob("0004_*.sql")):
        op.execute(part.read_text("utf-8"))
