"""A Django project around the manual's recipes. Run it with a connection string, where they are.

It has a process of its own because Django's settings can be given only once.
"""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import django
import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django.test import RequestFactory
from psycopg.conninfo import conninfo_to_dict

import seqpat_sql
from support.judging import assert_exact
from support.observing import wait_until

URL = sys.argv[1]
options = conninfo_to_dict(URL) | {"options": "-c search_path=public"}
database = {"ENGINE": "django.db.backends.postgresql", "NAME": options.pop("dbname")}
settings.configure(DATABASES={"default": database | {"OPTIONS": options}}, INSTALLED_APPS=["shop"])
django.setup()


def order(product, quantity):
    given = {"customer": "ann", "product": product, "quantity": quantity}
    return views.place_order(RequestFactory().post("/", given))


def order_in_a_thread(product):
    order(product, 1)
    connection.close()


def view_pages(visitor):
    PageView.objects.bulk_create(PageView(visitor=visitor, page=page) for page in ("home", "cart"))


from shop import views  # noqa: E402
from shop.models import Order, PageView  # noqa: E402

call_command("migrate", "shop", "0001", verbosity=0)
view_pages("ann")
call_command("migrate", verbosity=0)
db, other = views.db, seqpat_sql.connect(URL)
orders = other.dataset("orders")

view_pages("bob")
other.dataset("journeys").sync()
assert_exact(other.dataset("journeys"), {"ann": ["home", "cart"], "bob": ["home", "cart"]})
print(views.rules(None).content.decode())

order("tea", 1)
with pytest.raises(IntegrityError):
    order("undone by its own block", -1)
with transaction.atomic():
    order("milk", 1)
    with suppress(IntegrityError):
        order("undone by a savepoint", -1)
    assert_exact(orders, {"ann": ["tea"]})
with suppress(KeyError), transaction.atomic():
    order("undone by the outer block", 1)
    raise KeyError
with suppress(KeyError), db.transaction():
    order("undone by our group", 1)
    raise KeyError
with transaction.atomic():
    transaction.set_rollback(True)
    with pytest.raises(seqpat_sql.SeqpatError, match="atomic"):
        db.datasets()
with db.snapshot():
    before = Order.objects.count(), db.dataset("orders").sequences()
    with ThreadPoolExecutor() as threads:
        list(threads.map(order_in_a_thread, ["jam"] * 3))
    assert (Order.objects.count(), db.dataset("orders").sequences()) == before == (2, {"ann": 2})
connection.close()  # As at the end of each request.
db.dataset("orders").append("bob", ["tea"])
assert_exact(orders, {"ann": ["tea", "milk", "jam", "jam", "jam"], "bob": ["tea"]})
assert Order.objects.count() == 5


def note_progress(stored, read):
    Order.objects.get_or_create(quantity=7)


def note_and_fail(stored, read):
    Order.objects.get_or_create(quantity=8)
    raise KeyError


def hide_a_failure(stored, read):
    with suppress(KeyError), transaction.atomic(savepoint=False):
        raise KeyError


loaded = db.create_dataset("loaded")
loaded.insert_many({"ann": ["tea"]}, on_progress=note_progress)
with pytest.raises(KeyError):
    loaded.insert_many({"bob": ["undone"]}, on_progress=note_and_fail)
with pytest.raises(seqpat_sql.SeqpatError, match="marked for rollback"):
    loaded.insert_many({"bob": ["undone"]}, on_progress=hide_a_failure)
assert [order.quantity for order in Order.objects.filter(quantity__gt=1)] == [7]
assert_exact(other.dataset("loaded"), {"ann": ["tea"]})
db.drop_dataset("loaded")


def watch():
    backends.append(db.datasets() and connection.connection.info.backend_pid)
    db.watch(interval=0.01, stop=stop, on_trouble=lambda name, trouble: troubles.append(trouble))
    connection.close()


stop, backends, troubles = threading.Event(), [], []
watching = threading.Thread(target=watch, daemon=True)
watching.start()
wait_until(lambda: backends)
connection.cursor().execute("SELECT pg_terminate_backend(%s, 60000)", backends)
view_pages("cy")
wait_until(lambda: "cy" in other.dataset("journeys").sequences() and troubles[-1:] == [None])
stop.set()
watching.join()
with suppress(seqpat_sql.SeqpatError), transaction.atomic():
    connection.ensure_connection()
    connection.connection.close()
    db.dataset("orders").append("bob", ["outside the block that was lost"])
assert other.dataset("orders").sequences()["bob"] == 1

call_command("migrate", "shop", "zero", verbosity=0)
assert other.datasets() == []
other.close()
