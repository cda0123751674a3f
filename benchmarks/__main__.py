"""Runs the benchmarks on a server of their own, and writes benchmarks/results/."""

import argparse
import tempfile
from pathlib import Path

from benchmarks import (
    baseline,
    conversion,
    edits,
    following,
    forests,
    journeys,
    loads,
    paper,
    reading,
    recomputing,
    report,
    scale,
    shaping,
    slices,
    splitting,
)
from benchmarks.harness import Bench
from seqpat_sql._embedded import EmbeddedServer

BENCHMARKS = {
    "loads": loads.first_loads,
    "reading": reading.csv_files,
    "csv-load": reading.csv_loads,
    "genome": loads.genome,
    "edits": edits.edits_and_questions,
    "first-release": baseline.against_first_release,
    "slices": slices.fifa,
    "slices-msnbc": slices.msnbc,
    "stream": slices.stream,
    "split": splitting.against_last_release,
    "split-refresh": splitting.refresh,
    "report": report.split_report,
    "additions": forests.large_additions,
    "neighbours": forests.long_neighbours,
    "scale": scale.hundred_million,
    "journeys": journeys.journeys,
    "conversion": conversion.conversion_and_drivers,
    "process-map": conversion.process_map,
    "gaps": conversion.gapped_patterns,
    "fifa": recomputing.fifa,
    "one-off": recomputing.one_off,
    "periodic": edits.periodic,
    "window": edits.sliding_window,
    "following": following.attached_table,
    "attaching": following.attaching,
    "daily-partitions": following.daily_partitions,
    "shaped-sync": following.shaped_sync,
    "shaped-load": shaping.shaped_load,
    "start-up": recomputing.start_up,
    "weather": paper.weather_rules,
    "paper": paper.incremental_against_not,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)} (default: all)")
    parser.add_argument("--full", action="store_true", help="full sizes, not a tenth")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {min(unknown)!r}")

    with tempfile.TemporaryDirectory() as home:
        server = EmbeddedServer(Path(home))
        try:
            bench = Bench(server.start(), full=options.full)
            for name in options.names or BENCHMARKS:
                bench.run(name, BENCHMARKS[name])
        finally:
            server.stop()


if __name__ == "__main__":
    main()
