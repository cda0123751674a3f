"""Load a web shop's raw log, append two more weeks, and find out what went wrong in them."""

import argparse
import os
import sys
import uuid
from datetime import date
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict

import seqpat_sql
from seqpat_sql import Database, Dataset, Event, Slice

LOG = Path(__file__).with_name("shop.csv")
LATER = date(2025, 3, 31)
FUNNEL = ["/product/:id", "/cart", "/payment", "/receipt/:id"]

History = dict[str, list[Event]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--yes", action="store_true", help="use $SEQPAT_DATABASE_URL without asking"
    )
    announce_database(confirmed=parser.parse_args().yes)

    earlier, later = read_log()
    # One transaction, so that an interrupted run leaves nothing half done.
    with seqpat_sql.connect() as db, db.transaction():
        name = claim_name(db)
        shop = create_shop(db, name)

        print(f"\n1. {LOG.name} is a raw log, with pings, reloads and ids in its URLs:\n")
        for line in LOG.read_text().splitlines()[:4]:
            print(f"   {line}")
        print(f"\n   Loading its first four weeks as '{name}'.")
        add(shop, earlier)

        print("\n2. How far visits get:\n")
        for step in shop.funnel(FUNNEL):
            print(f"   {step.item:<16}{step.sequences:>5}  {bar(step.share)}")

        print("\n3. Two more weeks arrive, and the old ones are not mined again.")
        add(shop, later)

        print("\n4. What changed most on each platform? A z beyond 4 is hardly chance.\n")
        platform, pattern = print_changes(shop)

        print(f"\n5. The finding: visits on {platform} that have {' → '.join(pattern)}, by week.\n")
        for week in shop.slice(segments=[platform]).trend(pattern):
            print(f"   {week.period}{week.support:>5} of {week.sequences:<4}{bar(week.share)}")

    print("\nTry next:\n")
    print(f"   .venv/bin/seqpat paths {name} --after /declined --steps 2")
    print(f"   .venv/bin/seqpat rules {name} --concise --top 10")
    print(f"   .venv/bin/seqpat report {name} -o report.html")


def create_shop(db: Database, name: str) -> Dataset:
    shop = db.create_dataset(
        name,
        by="sequences",
        clean_urls=True,
        drop=["/ping"],
        session_gap="30m",
        collapse=True,
        segment="platform",
        period="week",
    )
    shop.tune(min_support=10)
    return shop


def read_log() -> tuple[History, History]:
    """Each user's raw events before the day LATER, and from that day on."""
    earlier: History = {}
    later: History = {}
    for user, events in seqpat_sql.read_sequences(LOG, data=["platform"]):
        for event in events:
            assert isinstance(event, Event)
            assert event.occurred_at
            part = earlier if event.occurred_at.date() < LATER else later
            part.setdefault(str(user), []).append(event)
    return earlier, later


def add(shop: Dataset, history: History) -> None:
    shop.insert_many(
        history,
        if_exists="append",
        on_shaped=lambda did: print(
            f"   {did.events:,} rows became {did.sessions} visits, "
            f"without {did.dropped} pings and {did.collapsed} reloads."
        ),
    )


def print_changes(shop: Dataset) -> tuple[str, tuple[str, ...]]:
    """Print each platform's largest change. Return the platform and pattern of the very largest."""
    print(f"   {'platform':<10}{'before':>6}{'after':>7}{'z':>7}  pattern")
    changes = {}
    for platform in sorted({part.segment for part in shop.partitions()}):
        visits = shop.slice(segments=[platform])
        (change,) = visits.slice(since=LATER).compare(visits.slice(until=LATER), top=1)
        changes[platform, change.items] = abs(change.z)
        print(
            f"   {platform:<10}{change.other_share:>6.0%}{change.share:>7.0%}{change.z:>7.1f}"
            f"  {' → '.join(change.items)}"
        )
    return max(changes, key=changes.__getitem__)


def bar(share: float) -> str:
    return f"{share:>4.0%} {'█' * round(share * 40)}".rstrip()


def announce_database(*, confirmed: bool) -> None:
    """Say where the demo will write. Anywhere but the embedded server, ask first."""
    url = os.environ.get("SEQPAT_DATABASE_URL")
    if not url:
        print("Database: the embedded PostgreSQL server ('seqpat db stop' stops it).", flush=True)
        return
    try:
        parts = conninfo_to_dict(url.replace("postgresql+psycopg://", "postgresql://", 1))
    except psycopg.ProgrammingError:
        # Its message could quote a password.
        sys.exit("demo: SEQPAT_DATABASE_URL is neither a URL nor a conninfo string")
    shown = [f"{key}={parts[key]}" for key in ("service", "host", "port", "dbname") if key in parts]
    print(f"Database: {' '.join(shown) or 'the default'}, from SEQPAT_DATABASE_URL.", flush=True)
    if not confirmed and sys.stdin.isatty():
        confirmed = input("Add a demo dataset to it? [y/N] ").strip().lower() in ("y", "yes")
    if not confirmed:
        sys.exit(
            "demo: nothing was written. Unset SEQPAT_DATABASE_URL to use the embedded server, "
            "or run examples/demo.py --yes."
        )


def claim_name(db: Database) -> str:
    """A free name. A dataset is dropped only if it holds exactly what this demo leaves."""
    taken = {info.dataset for info in db.datasets()}
    name, number = "demo", 1
    while name in taken:
        if holds_the_log(db, db.dataset(name)):
            db.drop_dataset(name)
            break
        print(f"The dataset '{name}' holds other data than the demo's, so it is left alone.")
        number += 1
        name = f"demo{number}"
    return name


def holds_the_log(db: Database, dataset: Slice) -> bool:
    scratch = f"demo-{uuid.uuid4().hex}"
    fresh = create_shop(db, scratch)
    fresh.load(LOG, data=["platform"])
    items = [pattern.items for pattern in fresh.patterns(min_support=1, max_length=1)]
    same = dataset.info().events == fresh.info().events and all(
        dataset.find_events(item) == fresh.find_events(item) for item in items
    )
    db.drop_dataset(scratch)
    return same


if __name__ == "__main__":
    try:
        main()
    except (seqpat_sql.SeqpatError, psycopg.Error) as error:
        sys.exit(f"demo: {error}")
    except (KeyboardInterrupt, EOFError):
        sys.exit("\ndemo: interrupted")
