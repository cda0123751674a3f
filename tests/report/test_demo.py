"""The script behind `make demo`."""

import csv
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

import pytest
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from seqpat_sql._cli import main
from seqpat_sql._embedded import EmbeddedServer

DEMO = Path(__file__).parents[2] / "examples" / "demo.py"
LOG = DEMO.with_name("shop.csv")


def run_demo(*arguments, **environment):
    return subprocess.run(
        [sys.executable, DEMO, *arguments],
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )


def declined_by_week_on_android():
    """Counted from the raw rows. A user visits at most once a day."""
    visits, declined = defaultdict(set), defaultdict(set)
    for user, time, platform, url in csv.reader(LOG.read_text().splitlines()):
        if platform == "android":
            day = date.fromisoformat(time[:10])
            monday = str(day - timedelta(days=day.weekday()))
            visits[monday].add((user, day))
            if url == "/declined":
                declined[monday].add((user, day))
    return [(week, str(len(declined[week])), str(len(visits[week]))) for week in visits]


def test_it_runs_on_the_embedded_server_with_no_setup(tmp_path):
    try:
        done = run_demo(SEQPAT_HOME=str(tmp_path))
    finally:
        EmbeddedServer(tmp_path).stop()
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Database: the embedded")
    assert "visits on android that have /declined" in done.stdout
    weeks = re.findall(r"(2025-\S+) +(\d+) of (\d+)", done.stdout)
    assert weeks == declined_by_week_on_android()


def test_the_log_is_what_its_script_writes():
    script = DEMO.with_name("make_shop_log.py")
    assert subprocess.check_output([sys.executable, script], text=True) == LOG.read_text()


@pytest.mark.large
def test_it_repeats_and_its_suggestions_work(db, url, tmp_path, monkeypatch):
    first, second = (run_demo("--yes", SEQPAT_DATABASE_URL=url) for _ in range(2))
    assert (second.returncode, second.stdout) == (0, first.stdout)
    assert [info.dataset for info in db.datasets()] == ["demo"]
    monkeypatch.chdir(tmp_path)
    suggestions = re.findall(r"\.venv/bin/seqpat (.*)", first.stdout)
    assert [main([*shlex.split(line), "--db", url]) for line in suggestions] == [0, 0, 0]


@pytest.mark.large
def test_it_leaves_a_dataset_that_is_not_wholly_its_own(db, url):
    db.create_dataset("demo").insert("mine", ["precious"])
    run_demo("--yes", SEQPAT_DATABASE_URL=url)
    edited = db.dataset("demo2")
    keys = [key for key in edited.sequences() if key.startswith("u001@")]
    *kept, last = (event for key in keys for event in edited.events(key))
    edited.replace("u001", [*kept, last._replace(item="my edit")])
    done = run_demo("--yes", SEQPAT_DATABASE_URL=url)
    assert "report demo3" in done.stdout
    assert db.dataset("demo").sequences() == {"mine": 1}
    assert edited.support(["my edit"]) == 1


def test_it_names_a_configured_database_and_writes_nothing_unasked(db, url):
    done = run_demo(SEQPAT_DATABASE_URL=make_conninfo(url, password="not-for-print"))
    assert done.returncode == 1
    assert f"dbname={conninfo_to_dict(url)['dbname']}" in done.stdout
    assert "--yes" in done.stderr
    assert "not-for-print" not in done.stdout + done.stderr
    assert db.datasets() == []
