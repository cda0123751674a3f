"""Every test that needs a database gets its own clone of one with the schema installed."""

import os
import re
from collections import Counter

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

import seqpat_sql
from seqpat_sql._embedded import EmbeddedServer
from support import cluster
from support.scratch import scratch_database, scratch_roles
from support.workload import SOAK, VISITS


def pytest_addoption(parser):
    parser.addoption(
        "--allow-skips",
        metavar="REGEX",
        help="fail any test that is skipped for a reason that does not match this",
    )


def refuse_unexpected_skip(report, config):
    allowed = config.getoption("--allow-skips")
    if allowed is not None and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2]
        if not re.search(allowed, reason):
            report.outcome, report.longrepr = "failed", f"This skip was not expected. {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return refuse_unexpected_skip((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return refuse_unexpected_skip((yield), collector.config)


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    """A superuser's connection string: the one given, a container's, or the embedded server's."""
    if url := os.environ.get("SEQPAT_TEST_DATABASE_URL"):
        yield url
    elif image := os.environ.get("SEQPAT_TEST_IMAGE"):
        from testcontainers.postgres import PostgresContainer

        with PostgresContainer(image, driver=None) as container:
            yield container.get_connection_url()
    else:
        server = EmbeddedServer(tmp_path_factory.mktemp("server"))
        yield server.start()
        server.stop()


@pytest.fixture(scope="session")
def workers(server_url):
    """The workers' connection strings, if the server is the coordinator of a Citus cluster."""
    return cluster.workers_of(server_url)


@pytest.fixture
def tree_schema(workers):
    """The schema of the tables that hold the trees."""
    return "seqpat_shards" if workers else "seqpat_store"


@pytest.fixture
def one_server(workers):
    """For a test that relies on how a single server holds the private tables and routines."""
    if workers:
        pytest.skip("a Citus cluster holds the tables and routines in another way")


@pytest.fixture(scope="session")
def template(server_url, workers):
    with cluster.scratch_everywhere(server_url, workers) as name:
        with seqpat_sql.connect(make_conninfo(server_url, dbname=name)) as db:
            db.upgrade()
            if workers:
                cluster.join(server_url, workers, name)
                db.distribute(shards=2)
        if workers:
            cluster.seal([server_url, *workers], name)
        yield name


@pytest.fixture
def url(server_url, workers, template):
    """The connection string of a database with the schema installed, and on Citus distributed."""
    with cluster.scratch_everywhere(server_url, workers, template) as name:
        yield make_conninfo(server_url, dbname=name)


@pytest.fixture
def bare_url(server_url):
    """The connection string of a database with nothing installed."""
    with scratch_database(server_url) as name:
        yield make_conninfo(server_url, dbname=name)


@pytest.fixture
def db(url):
    with seqpat_sql.connect(url) as database:
        yield database


@pytest.fixture
def visits(db):
    dataset = db.create_dataset("visits")
    dataset.insert_many(VISITS)
    return dataset


@pytest.fixture
def connection(url):
    """A second connection, in autocommit, as any SQL client would have."""
    with psycopg.connect(url, autocommit=True) as opened:
        yield opened


@pytest.fixture
def new_role(server_url):
    """Makes an ordinary login role, and returns its name and a connection string to a database.

    Ask for this fixture before the database's, so that the database is dropped first.
    """
    with scratch_roles(server_url) as make:
        yield make


@pytest.fixture(autouse=True)
def no_ambient_database(monkeypatch):
    """No test may reach the database that the developer works with."""
    monkeypatch.delenv("SEQPAT_DATABASE_URL", raising=False)
    monkeypatch.delenv("SEQPAT_MEMORY_MB", raising=False)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "server_url" in item.fixturenames:
            item.add_marker(pytest.mark.server)
        if item.get_closest_marker("soak_only"):
            item.add_marker(pytest.mark.soak)
            item.add_marker(pytest.mark.skipif(not SOAK, reason="it is slow; `make soak` runs it"))


def pytest_terminal_summary(terminalreporter):
    totals = Counter()
    for report in terminalreporter.stats.get("", ()):
        if report.when == "teardown":
            totals.update(dict(report.user_properties).get("totals", {}))
    for what in sorted(totals):
        terminalreporter.write_line(f"{totals[what]:>10,} {what}")
