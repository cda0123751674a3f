"""A Django project around the manual's recipes. Run it with a connection string, where they are.

It has a process of its own because Django's settings can be given only once.
"""

import sys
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

call_command("migrate", "shop", "zero", verbosity=0)
assert other.datasets() == []
other.close()
