"""The project's own files agree with each other."""

from seqpat_sql._session.schema import routine_files
from seqpat_sql._session.statements import bundled


def test_the_manifest_lists_each_routine_file_once():
    assert sorted(routine_files()) == sorted((bundled("sql") / "routines").rglob("*.sql"))
