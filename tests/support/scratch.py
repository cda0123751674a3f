"""Databases and roles that last as long as a `with` block, and ways to reach them."""

import uuid
from contextlib import contextmanager

import psycopg
import sqlalchemy
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict, make_conninfo


@contextmanager
def scratch_database(server_url, template="template0", name=None):
    """A new database with an empty search_path, so that every name must be qualified."""
    name = name or f"seqpat_test_{uuid.uuid4().hex[:12]}"
    names = {"name": sql.Identifier(name), "template": sql.Identifier(template)}
    with psycopg.connect(server_url, autocommit=True) as admin:
        for text in (
            "CREATE DATABASE {name} TEMPLATE {template} ENCODING 'UTF8'",
            "ALTER DATABASE {name} SET search_path = ''",
        ):
            admin.execute(sql.SQL(text).format(**names))
        try:
            yield name
        finally:
            drop = sql.SQL("DROP DATABASE {name} WITH (FORCE)").format(**names)
            try:
                admin.execute(drop)
            except psycopg.errors.ObjectInUse:
                admin.execute(drop)  # Citus was just starting its own process there.


@contextmanager
def scratch_roles(server_url):
    """Gives a function that makes a login role, and returns its name and a connection string."""
    made = []

    def make(database_url, prefix="role"):
        made.append(f"{prefix} {uuid.uuid4().hex[:8]}")
        create = sql.SQL("CREATE ROLE {} LOGIN PASSWORD 'test'")
        admin.execute(create.format(sql.Identifier(made[-1])))
        return made[-1], make_conninfo(database_url, user=made[-1], password="test")

    with psycopg.connect(server_url, autocommit=True) as admin:
        yield make
        for name in made:
            admin.execute(sql.SQL("DROP ROLE {}").format(sql.Identifier(name)))


def alchemy_url(url, driver="psycopg"):
    return sqlalchemy.URL.create(f"postgresql+{driver}", query=conninfo_to_dict(url))


def engine_for(url, **options):
    """It has no pool unless asked, so a session has another connection after each commit."""
    return sqlalchemy.create_engine(
        alchemy_url(url), **{"poolclass": sqlalchemy.NullPool} | options
    )
