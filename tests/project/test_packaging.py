"""A wheel holds all that it needs, and runs with nothing else set up."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_a_wheel_mines_a_file_on_the_embedded_server(tmp_path):
    # `build` goes by way of the source archive, so this checks that too.
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (tmp_path / "visits.txt").write_text("a b\na b\n")
    environment = os.environ | {"PYTHONPATH": "site", "SEQPAT_HOME": str(tmp_path / "home")}

    def python(*arguments):
        command = [sys.executable, *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    where = "from seqpat_sql._session.statements import bundled; print(bundled('sql').resolve())"
    assert Path(python("-c", where).strip()) == tmp_path.resolve() / "site/seqpat_sql/sql"
    try:
        assert "a ⇒ b" in python("-m", "seqpat_sql", "mine", "visits.txt", "--rules")
        assert python("-m", "seqpat_sql", "db", "url").startswith("postgresql://")
        count = "SELECT count(*) FROM seqpat.datasets"
        assert python("-m", "seqpat_sql", "db", "psql", "--", "-XAtc", count) == "0\n"
    finally:
        python("-m", "seqpat_sql", "db", "stop")
