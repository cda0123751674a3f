"""Load a web shop's event log, print its rules, append events, and show what changed."""

import argparse
import itertools
import os
import sys
from datetime import timedelta
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict

import seqpat_sql
from seqpat_sql import Database, Dataset, Event, Rule

LOG = Path(__file__).with_name("shop.csv")
MIN_SUPPORT = 20
MIN_CONFIDENCE = 0.8

Visits = dict[str, list[Event]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--yes", action="store_true", help="use $SEQPAT_DATABASE_URL unasked")
    announce_database(confirmed=parser.parse_args().yes)

    visits = read_visits()
    later = returning_visitors(visits)
    # One transaction, so that an interrupted run leaves nothing half done.
    with seqpat_sql.connect() as db, db.transaction():
        name = claim_name(db, {key: visits[key] + later.get(key, []) for key in visits})
        shop = db.create_dataset(name, by="sequences")
        shop.tune(min_support=10)
        loaded = shop.insert_many(visits)
        print(f"\n1. Loaded {LOG.name} as '{name}': ", end="")
        print(f"{len(visits)} visits, {loaded.events_added:,} events.")

        before = one_step_rules(shop)
        print(f"\n2. Its rules of one step, in {MIN_SUPPORT} visits or more, ", end="")
        print(f"with a confidence of {MIN_CONFIDENCE:.0%} or more:\n")
        print_rules(before)

        with shop.batch() as batch:
            for key, events in later.items():
                batch.append(key, events)
        print(f"\n3. A reminder brings back {len(later)} visitors who left a full cart,")
        print("   just as card payments begin to fail.")
        print(f"   Appended {sum(map(len, later.values()))} events in one batch.")

        print("\n4. What changed, with nothing mined again:\n")
        print_changes(shop, before, one_step_rules(shop))

    print("\nTry next:\n")
    print(f"   .venv/bin/seqpat rules {name} --min-confidence 90% --top 10")
    print(f"   .venv/bin/seqpat predict {name} shipping payment")
    print(f"   .venv/bin/seqpat report {name} -o report.html")


def read_visits() -> Visits:
    return {
        str(key): [event if isinstance(event, Event) else Event(event) for event in events]
        for key, events in seqpat_sql.read_sequences(LOG)
    }


def returning_visitors(visits: Visits) -> Visits:
    """What happens a day later in each visit that ended at the cart."""
    paying = ["reminder", "checkout", "shipping", "payment"]
    stories = [[*paying, "declined"]] * 7 + [[*paying, "receipt"], ["reminder"]]
    abandoned = [key for key in sorted(visits) if visits[key][-1].item == "cart"]
    later = {}
    for key, story in zip(abandoned, itertools.cycle(stories)):
        left = visits[key][-1].occurred_at
        later[key] = [
            Event(item, left and left + timedelta(days=1, minutes=step), {"from": "demo.py"})
            for step, item in enumerate(story)
        ]
    return later


def one_step_rules(shop: Dataset) -> dict[str, Rule]:
    rules = shop.rules(MIN_SUPPORT, MIN_CONFIDENCE, max_length=2)
    return {f"{rule.antecedent[0]} ⇒ {rule.consequent[0]}": rule for rule in rules}


def print_rules(rules: dict[str, Rule]) -> None:
    print(f"   {'rule':<24}confidence  visits")
    for text, rule in rules.items():
        print(f"   {text:<24}{rule.confidence:>10.0%}{rule.support:>8}")


def print_changes(shop: Dataset, before: dict[str, Rule], after: dict[str, Rule]) -> None:
    print(f"   {'':<9}{'rule':<22}{'confidence':>12}{'visits':>12}")
    for text, rule in after.items():
        if text not in before:
            print(f"   {'new':<9}{text:<22}{rule.confidence:>12.0%}{rule.support:>12}")
    for text, old in before.items():
        support = shop.support(old.antecedent + old.consequent)
        confidence = support / shop.support(old.antecedent)
        if (support, confidence) != (old.support, old.confidence):
            shares, counts = (
                f"{old.confidence:.0%} → {confidence:.0%}",
                f"{old.support} → {support}",
            )
            print(f"   {'moved' if text in after else 'gone':<9}{text:<22}{shares:>12}{counts:>12}")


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


def claim_name(db: Database, outcome: Visits) -> str:
    """A free name. A dataset is dropped only if it holds exactly what this demo leaves."""
    taken = {info.dataset: info for info in db.datasets()}
    name, number = "demo", 1
    while name in taken:
        dataset = db.dataset(name)
        if (
            taken[name].sequences == len(outcome)
            and dataset.sequences() == {key: len(events) for key, events in outcome.items()}
            and all(dataset.events(key) == events for key, events in outcome.items())
        ):
            db.drop_dataset(name)
            break
        print(f"The dataset '{name}' holds other data than the demo's, so it is left alone.")
        number += 1
        name = f"demo{number}"
    return name


if __name__ == "__main__":
    try:
        main()
    except (seqpat_sql.SeqpatError, psycopg.Error) as error:
        sys.exit(f"demo: {error}")
    except (KeyboardInterrupt, EOFError):
        sys.exit("\ndemo: interrupted")
