import pytest

from seqpat_sql._session import holding


@pytest.fixture
def orders(connection):
    """Makes a table of the application's, and gives a function that lists what is committed."""
    connection.execute("CREATE TABLE public.orders (id integer PRIMARY KEY)")
    return lambda: [id for (id,) in connection.execute("SELECT id FROM public.orders ORDER BY id")]


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(holding, "PATIENCE_SECONDS", 0.05)
