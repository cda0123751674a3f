"""attach, sync and detach on the command line."""

import signal

import pytest

from seqpat_sql._cli import main
from support.following_tables import PLAIN, TERMINATE_WATCHERS, add, assert_follows, attach, watcher
from support.observing import value, wait_until


def test_attach_sync_and_detach(url, db, connection, capsys):
    def seqpat(command):
        return main([*command.split(), "--db", url]), capsys.readouterr().err

    connection.execute(PLAIN)
    add(connection, 1, ["a", "b", None])
    assert seqpat("sync") == (0, "no dataset is attached to a table\n")
    assert seqpat("attach visits --table app.events --sequence visitor --item action") == (
        0,
        "visits: attached, with 2 events in 1 sequence; 1 row of the table skipped\n",
    )
    assert seqpat("attach broken --table app.events --item note --order at --order id")[0] == 0
    connection.execute("ALTER TABLE app.events DROP note; DELETE FROM app.events WHERE at = 3")
    status, notes = seqpat("sync")
    assert status == 1
    assert "broken: the attached table app.events has no column 'note'" in notes
    assert "visits: applied 1 change\n" in notes
    assert seqpat("sync visits") == (0, "visits: up to date\n")
    assert seqpat("sync visits --reload") == (0, "visits: reloaded 2 events\n")
    assert_follows(db.dataset("visits"), connection)
    assert seqpat("detach visits") == (0, "visits: detached\n")
    for command in "sync visits", "sync visits --watch", "detach visits", "sync none --watch":
        status, notes = seqpat(command)
        assert status == 1
        assert "is not attached" in notes or "does not exist" in notes


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT], ids=lambda stop: stop.name)
def test_watch_outlasts_a_broken_dataset_and_a_lost_connection(url, db, connection, stop):
    connection.execute(PLAIN)
    attach(db, "broken", item="note")
    connection.execute("ALTER TABLE app.events DROP note")
    with watcher(url) as process:
        visits = attach(db)
        for visitor in 1, 2:
            add(connection, visitor, "abab")
            wait_until(lambda: visits.info().pending == 0)
            if visitor == 1:
                assert value(connection, TERMINATE_WATCHERS) == 1
        process.send_signal(stop)
        notes = process.communicate()[1]
    assert (process.returncode, notes.splitlines()[-1]) == (0, "stopped")
    assert 1 <= notes.count("no column 'note'") <= 2
    assert_follows(visits, connection)
