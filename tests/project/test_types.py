"""A type checker finds a user's mistakes, and `help()` tells the truth."""

import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import seqpat_sql

ROOT = Path(__file__).parents[2]
# Strict mode reports an ignored error that does not occur. Skipping other libraries saves time.
SETTINGS = """
[mypy]
strict = true
follow_imports = skip
[mypy-seqpat_sql.*]
follow_imports = silent
"""


def test_right_lines_pass_and_wrong_lines_give_their_errors(tmp_path):
    (tmp_path / "mypy.ini").write_text(SETTINGS)
    options = ["--config-file", tmp_path / "mypy.ini", "--cache-dir", ".mypy_cache/program"]
    command = [sys.executable, "-m", "mypy", *options, "tests/support/typed_program.py"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("method", "returns"),
    [
        (seqpat_sql.Dataset.append, "UpdateStats"),
        (seqpat_sql.Batch.append, "None"),
        (seqpat_sql.Dataset.batch, "AbstractContextManager[seqpat_sql._api.edits.Batch]"),
        (seqpat_sql.AsyncDataset.append, "UpdateStats"),
        (seqpat_sql.AsyncDataset.batch, "AbstractAsyncContextManager[Batch]"),
        (seqpat_sql.AsyncDataset.slice, "AsyncSlice"),
        (seqpat_sql.AsyncDatabase.dataset, "AsyncDataset"),
    ],
)
def test_help_shows_what_a_method_returns(method, returns):
    assert str(inspect.signature(method)).rstrip("'").endswith(returns)
