"""One key in several files of a `load` or a `mine`."""

from datetime import UTC, datetime

import pytest

from seqpat_sql import Event, InvalidInputError
from seqpat_sql._cli import main


@pytest.fixture
def seqpat(url, capsys, monkeypatch, tmp_path):
    """Runs a command, checks its exit status, and returns what it printed."""
    monkeypatch.setenv("SEQPAT_DATABASE_URL", url)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "may.csv").write_text("case,event,time\nu1,a,2024-05-01\nu2,a,2024-05-02\n")
    (tmp_path / "june.csv").write_text("case,event,time\nu1,b,2024-06-01\nu3,b,2024-06-02\n")

    def run(command, status=0):
        assert main(command.split()) == status
        return "".join(capsys.readouterr())

    return run


def test_shared_key_is_refused(seqpat, db):
    for command in "mine", "load d", "load d --replace":
        message = seqpat(f"{command} may.csv june.csv", status=1)
        assert "the key 'u1' is in both may.csv and june.csv" in message
        assert "give --append" in message
        assert "mine-" not in message
    assert db.datasets() == []


def test_append_joins_in_the_order_of_the_files(seqpat):
    printed = seqpat("mine may.csv june.csv --append --min-support 1")
    assert "a → b" in printed
    assert "backwards" not in printed


def test_time_that_runs_backwards_between_files(seqpat):
    printed = seqpat("load d june.csv may.csv --append")
    assert "time runs backwards where events were appended to 1 sequence: 'u1'" in printed
    assert "in june.csv, and goes on at 2024-05-01T00:00:00+00:00 in may.csv" in printed


def test_time_that_runs_backwards_from_the_dataset(seqpat):
    seqpat("load d may.csv")
    assert "backwards" not in seqpat("load d june.csv --append")
    assert "appended to 1 sequence: 'u1'" in seqpat("load d may.csv --append")


def test_python_has_the_same_checks(seqpat, db):
    dataset = db.create_dataset("d")
    with pytest.raises(InvalidInputError, match=r"'u1' is in both may\.csv and june\.csv"):
        dataset.load("may.csv", "june.csv", on_note=[].append)
    with pytest.warns(UserWarning, match="time runs backwards"):
        dataset.load("june.csv", "may.csv", if_exists="append", where="case=u1")
    assert [event.item for event in dataset.events("u1")] == ["b", "a"]


def test_stored_ends_are_checked_in_a_load_of_several_portions(db, tmp_path, monkeypatch):
    dataset = db.create_dataset("d")
    dataset.insert("k99", [Event("a", datetime(2025, 1, 1, tzinfo=UTC))])
    rows = "".join(f"k{n // 100},{n % 7},{1709283600 + n}\n" for n in range(10_000))
    (tmp_path / "log.csv").write_text(f"case,event,time\n{rows}")
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    with pytest.warns(UserWarning, match="'k99' ends at 2025-01-01T00:00:00.00:00 in the dataset"):
        assert dataset.load(tmp_path / "log.csv", if_exists="append").events_added == 10_000


def test_an_option_given_twice_is_not_dropped_in_silence(seqpat):
    assert "warning: --top was given more than once" in seqpat("mine may.csv --top 1 --top=2")
    assert "more than once" not in seqpat("mine may.csv --top 1 --top 1 --data case --data time")
    assert "warning: --db was given" in seqpat("--db one datasets --db dbname=none", status=1)


def test_a_doubt_is_a_line_that_begins_with_warning(seqpat):
    assert "\nwarning: may.csv: every sequence has just one event" in seqpat("mine may.csv")


def test_the_advice_on_late_events_works(seqpat):
    seqpat("load d june.csv --session-gap 30m")
    assert "give --late skip" in seqpat("load d may.csv --append", status=1)
    printed = seqpat("load d may.csv --append --late skip")
    assert "warning: left out 1 late event" in printed
    assert "added 1 event;" in printed
