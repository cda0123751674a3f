"""What shaping adds to the load of a raw log."""

import csv
import random
import statistics
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from benchmarks.generated import markov
from benchmarks.harness import Bench, check, seconds

SHAPING: dict[str, Any] = {
    "clean_urls": True,
    "drop": ["/ping"],
    "session_gap": "30m",
    "collapse": True,
}
_EVENTS_A_USER = 100


def _write_log(path: Path, events: int) -> None:
    """A third of the URLs have an id, a tenth are noise or reloads, and a visit has 10 events."""
    rng = random.Random(1)
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["user_id", "url", "time"])
        for user in range(events // _EVENTS_A_USER):
            time, url = datetime(2024, 1, 1, tzinfo=UTC), "/"
            for page in markov(_EVENTS_A_USER, seed=user):
                time += timedelta(seconds=rng.randint(1, 300), days=rng.random() < 0.1)
                if rng.random() < 0.1:
                    url = rng.choice([url, "/ping"])
                else:
                    url = f"/{page}" if int(page[1:]) % 3 else f"/{page}/{rng.randrange(1000)}"
                rows.writerow([user, url, time.isoformat()])


def shaped_load(bench: Bench) -> None:
    events = bench.scaled(1_000_000)
    shaped: list[float] = []
    plain: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        _write_log(log := Path(folder) / "log.csv", events)
        for times, options in [(shaped, SHAPING), (plain, {})] * (3 if bench.full else 1):
            with bench.database() as scratch:
                dataset = scratch.db.create_dataset("d", **options)
                times.append(seconds(dataset.load, log))
                check(
                    (dataset.info().events < events) == bool(options), "only shaping drops events"
                )
    work = f"Load a raw log of {events:,} events with shaping, against without"
    bench.compare(work, statistics.median(shaped), statistics.median(plain), at_most=1.3)
