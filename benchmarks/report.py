"""What splitting a dataset costs its report."""

import random
from datetime import UTC, datetime, timedelta

import seqpat_sql
from benchmarks.harness import Bench, real_file, taking_turns
from seqpat_sql import Event


def _over_a_year(bench: Bench, name: str) -> list[tuple[int, list[Event]]]:
    """A file's sequences, spread at random over a year and three platforms."""
    chance, spread = random.Random(1), []
    for key, (_, items) in enumerate(seqpat_sql.read_sequences(real_file(name))):
        time = datetime(2024, 1, 1, tzinfo=UTC) + timedelta(days=365 * chance.random())
        data = {"platform": chance.choice(["web", "ios", "android"])}
        events = [
            Event(str(item), time := time + timedelta(seconds=chance.randint(1, 60)))
            for item in items
        ]
        spread.append((key, [events[0]._replace(data=data), *events[1:]]))
    return spread[: bench.scaled(len(spread))]


def split_report(bench: Bench) -> None:
    # fifa has too many items for a process map, and msnbc gets one.
    for name in "fifa", "msnbc":
        sequences = _over_a_year(bench, f"{name}.txt.gz")
        with bench.database() as scratch:
            create = scratch.db.create_dataset
            split = create("split", by="sequences", segment="platform", period="week")
            whole = create("whole", by="sequences")
            for dataset in split, whole:
                dataset.insert_many(sequences)
            scratch.settle()
            work = f"The report of {name} in {len(split.partitions())} partitions, against one"
            one, other = taking_turns(3, [split.report, whole.report])
            bench.compare(work, one, other, at_most=2)
