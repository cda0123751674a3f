"""Watches a database's backends, so that trials wait for states and never for a time."""

import time


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.005)


def value(connection, statement, parameters=None):
    return connection.execute(statement, parameters, prepare=False).fetchone()[0]


def backends(connection, condition):
    """How many other clients of this database meet a condition on pg_stat_activity."""
    return value(
        connection,
        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
        f" AND backend_type = 'client backend' AND pid <> pg_backend_pid() AND ({condition})",
    )


def wait_for_queue(connection, length=1):
    wait_until(lambda: backends(connection, "wait_event_type = 'Lock'") >= length)
