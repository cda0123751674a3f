"""These tests need SEQPAT_TEST_DATABASE_URL to name the coordinator of two or more workers."""

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

import seqpat_sql
from support import cluster


@pytest.fixture(autouse=True)
def needs_cluster(workers):
    if len(workers) < 2:
        pytest.skip("needs a Citus cluster with two workers")


@pytest.fixture
def plain_url(server_url, workers):
    """A database with the schema installed, and not distributed, on a cluster of one worker."""
    with cluster.scratch_everywhere(server_url, workers) as name:
        cluster.join(server_url, workers[:1], name)
        url = make_conninfo(server_url, dbname=name)
        with seqpat_sql.connect(url) as db:
            db.upgrade()
        yield url


@pytest.fixture
def plain_db(plain_url):
    with seqpat_sql.connect(plain_url) as db:
        yield db


@pytest.fixture
def admin(plain_url):
    with psycopg.connect(plain_url, autocommit=True) as connection:
        yield connection
