"""The `seqpat` command."""

import csv
import io
import json
import os
import pty
import subprocess
import sys
import termios
from types import SimpleNamespace

import pytest

from seqpat_sql._cli import main
from support.judging import stored_sequences

COMMAND = [sys.executable, "-m", "seqpat_sql"]


@pytest.fixture
def seqpat(url, capsys, monkeypatch, tmp_path):
    """Runs a command in this process, and checks its exit status."""
    monkeypatch.setenv("SEQPAT_DATABASE_URL", url)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "visits.txt").write_text("a b c\na b d\nb c\n")
    (tmp_path / "log.csv").write_text(
        "user_id,event,timestamp\nu1,a,2024-01-01\nu1,b,2024-01-03\nu2,a,2024-01-02\n"
    )

    def run(*arguments, status=0):
        try:
            returned = main(arguments[0].split() + list(arguments[1:]))
        except SystemExit as stop:
            returned = stop.code
        out, err = capsys.readouterr()
        assert returned == status, err
        return SimpleNamespace(out=out, err=err)

    return run


def test_mine_prints_each_format_and_stores_nothing(seqpat, db):
    question = "mine visits.txt --by sequences --min-support 50% --min-length 2"
    assert seqpat(question).out == (
        "support  occurrences  sequences  pattern\n"
        "      2            2          2  a → b\n"
        "      2            2          2  b → c\n"
    )
    assert json.loads(seqpat(question, "--format=json").out)[0] == {
        "items": ["a", "b"], "pattern": "a → b", "length": 2,
        "support": 2, "occurrences": 2, "sequences": 2,
    }  # fmt: skip
    assert seqpat(question, "--format=csv").out.splitlines()[:2] == [
        "items,pattern,length,support,occurrences,sequences",
        '"[""a"", ""b""]",a → b,2,2,2,2',
    ]
    assert seqpat(question, "--format=spmf").out == "a -1 b -1 #SUP: 2\nb -1 c -1 #SUP: 2\n"
    assert json.loads(seqpat(question, "--rules", "--min-confidence=80%", "--format=json").out) == [
        {
            "antecedent": ["a"], "consequent": ["b"], "rule": "a ⇒ b",
            "support": 2, "confidence": 1.0, "lift": 1.0,
        }
    ]  # fmt: skip
    assert db.datasets() == []


def test_the_edits(seqpat, db):
    for command in (
        "load d log.csv",
        "insert d u3 x y z",
        "append d u2 c",
        "prepend d u3 w",
        "trim d u3 --first 2 --last 1",
        "replace d u4 p q",
        "insert d u5 -- -1",
        "delete d u4",
        "expire d --before 2024-01-02",
        "verify d",
        "rebuild d",
    ):
        assert seqpat(command).out == ""
    expected = {"u1": ["b"], "u2": ["a", "c"], "u3": ["y"], "u5": ["-1"]}
    assert stored_sequences(db.dataset("d")) == expected
    seqpat("drop d")
    assert seqpat("datasets --format json").out == "[]\n"


def test_the_questions(seqpat):
    seqpat("load d visits.txt --by sequences")
    assert seqpat("find d b c --format csv").out.split() == ["sequence,position", "1,2", "3,1"]
    assert "a → [b] → d" in seqpat("find d b --context 1").out
    assert json.loads(seqpat("predict d x b --top 1 --format json").out) == [
        {"item": "c", "probability": 2 / 3, "occurrences": 2, "context_length": 1}
    ]
    assert seqpat("events d 2 --start 3").out.splitlines()[1].split() == ["3", "d"]
    question = "patterns d --min-support 1 --starts-with a --starts-with b --kind maximal --top 1"
    assert seqpat(question, "--format=spmf").out == "a -1 b -1 c -1 #SUP: 1\n"
    assert "2 rules" in seqpat("rules d").err
    assert "support 3 (100%)" in seqpat("tune d --min-support 100%").err
    assert "0 rules" in seqpat("rules d").err


def test_options_may_come_within_a_list(seqpat, db, url):
    seqpat("append", "--db", url, "d", "k", "a", status=1)
    seqpat("load d --by sequences visits.txt --input-format lines visits.txt")
    seqpat("append d k a", "--db", url, "b", "-1", "--", "--c")
    assert stored_sequences(db.dataset("d"))["k"] == ["a", "b", "-1", "--c"]
    assert seqpat("predict d --top 1 a b").out == seqpat("predict d a b --top 1").out
    assert "--tip" in seqpat("predict d --top 1 a --tip", status=2).err


@pytest.mark.parametrize("bad", ["postgres//u:secret@h/db", "secret\udcff"])
def test_a_malformed_url_is_not_repeated(seqpat, bad):
    for command in "db psql", "datasets":
        error = seqpat(command, "--db", bad, status=1).err
        assert "must be given as a URL" in error
        assert "secret" not in error


def test_closed_output_streams_are_no_failure(seqpat, db):
    for command in ["load", "d", "visits.txt"], ["patterns", "d"]:
        subprocess.run(["sh", "-c", '"$@" >&- 2>&-', "sh", *COMMAND, *command], check=True)
    assert db.dataset("d").info().events == 8


def test_a_key_in_use_needs_to_be_told_what_to_do(seqpat, db):
    seqpat("load d log.csv")
    assert "--append or --replace" in seqpat("load d log.csv", status=1).err
    seqpat("load d log.csv --append")
    assert db.dataset("d").sequences() == {"u1": 4, "u2": 2}
    seqpat("load d log.csv visits.txt --replace")
    assert db.dataset("d").sequences() == {"1": 3, "2": 3, "3": 2, "u1": 2, "u2": 1}
    assert "length cap" in seqpat("load d visits.txt --length-cap 5", status=1).err


def test_a_failed_load_stores_nothing(seqpat, db):
    assert "missing.txt" in seqpat("load d visits.txt missing.txt", status=1).err
    assert db.datasets() == []


def test_refusals_and_wrong_usage(seqpat, connection, tree_schema):
    assert "does not exist" in seqpat("patterns nothing", status=1).err
    for command in (
        "patterns d --min-support 0.5",
        "patterns d --min-support 2 --min-support-ratio 0.1",
        "rules d --min-confidence nan",
        "trim d k",
        "expire d --before soon",
        "mine visits.txt --rules --kind closed",
        "db grant someone",
    ):
        assert "--help" in seqpat(command, status=2).err
    seqpat("load d visits.txt")
    connection.execute(f"UPDATE {tree_schema}.nodes SET occurrences = 99 WHERE id = 0")
    assert "99" in seqpat("verify d", status=1).out


def test_text_stays_text(seqpat, db):
    items = ["=1+1", " @SUM(A1)", "-2+3", "\x1b[2J", "a\rb", "\x9b\u202e"]
    db.create_dataset("d").insert("+key", items)
    question = "patterns d --min-support 1 --max-length 1"
    for format in "table", "json", "spmf":
        assert seqpat(question, f"--format={format}").out.replace("\n", "").isprintable()
    assert {row["pattern"] for row in json.loads(seqpat(question, "--format=json").out)} == {*items}
    cells = csv.DictReader(io.StringIO(seqpat(question, "--format=csv").out, newline=""))
    assert {row["pattern"] for row in cells} == {*(f"'{item}" for item in items[:3]), *items[3:]}
    assert "\x1b" not in seqpat("delete d", "\x1b[2J", status=1).err


def test_standard_input_and_a_closed_pipe(url):
    with subprocess.Popen(
        [*COMMAND, "--db", url, "mine", "-", "--min-support", "1"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdin.write(" ".join(map(str, range(120))).encode())
        process.stdin.close()
        assert process.stdout.readline().startswith(b"support")
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 0


def test_a_load_shows_progress_only_on_a_terminal(seqpat):
    assert "storing" not in seqpat("load d visits.txt").err
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run([*COMMAND, "load", "d", "visits.txt"], stderr=terminal, check=True)
    assert b"building" in os.read(screen, 10_000)
    os.close(screen)
    os.close(terminal)
