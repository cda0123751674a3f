"""A database learns of changed SQL only through a new revision, and a user by a new version."""

import json
import shutil
from pathlib import Path

import pytest

import seqpat_sql
from promises.pins import broken_pins, pins_of
from seqpat_sql._session.session import REVISION

ROOT = Path(__file__).parents[2]
RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/dump.sql"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_changed_routines_come_with_a_new_revision(release):
    today = pins_of(ROOT, seqpat_sql.__version__)
    assert list(broken_pins(json.loads((release / "pins.json").read_text()), today)) == []
    assert max(today["revisions"]) == REVISION


@pytest.mark.parametrize(
    ("changed", "version", "problems"),
    [
        ([], "1.9.0", []),
        (["sql/routines/new.sql"], "1.10.0", ["the routines changed with no new revision"]),
        (["sql/routines/new.sql", "migrations/versions/9999_new.py"], "1.10.0", []),
        (
            ["migrations/versions/9999_new.py"],
            "1.9.0",
            ["a new revision came with no higher version"],
        ),
        (["migrations/versions/0003_forest.py"], "1.9.0", ["revision 0003 was edited"]),
    ],
)
def test_a_broken_pin_is_noticed(tmp_path, changed, version, problems):
    for folder in "sql", "migrations":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    released = pins_of(tmp_path, "1.9.0")
    for file in changed:
        (tmp_path / file).write_text("changed")
    assert list(broken_pins(released, pins_of(tmp_path, version))) == problems
