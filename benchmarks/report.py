"""What splitting a dataset costs its report."""

from benchmarks.harness import Bench, taking_turns
from benchmarks.years import split_by, year_of


def split_report(bench: Bench) -> None:
    # fifa has too many items for a process map, and msnbc gets one.
    for name in "fifa", "msnbc":
        sequences = year_of(bench, name)
        with bench.database() as scratch:
            create = scratch.db.create_dataset
            split = create("split", **split_by("week"))
            whole = create("whole", by="sequences")
            for dataset in split, whole:
                dataset.insert_many(sequences)
            scratch.settle()
            work = f"The report of {name} in {len(split.partitions())} partitions, against one"
            one, other = taking_turns(3, [split.report, whole.report])
            bench.compare(work, one, other, at_most=2)
