"""Reading and loading a large CSV file, against earlier releases. Each result is checked."""

import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import seqpat_sql
from benchmarks.baseline import SECOND_RELEASE, first_release, worker
from benchmarks.generated import markov
from benchmarks.harness import ROOT, Bench, check, seconds
from benchmarks.years import Visits, platform_of, year_of


class Layout(NamedTuple):
    name: str
    spell: Callable[[datetime], str]
    parse: Callable[[str], datetime]
    arrange: Callable[[list[Any]], None]
    is_quoted: bool = False


LAYOUTS = [
    Layout(
        "ISO times, in order of time", datetime.isoformat, datetime.fromisoformat, lambda _: None
    ),
    Layout(
        "day-first times, quoted, by key",
        lambda moment: f"{moment:%d/%m/%Y %H:%M:%S}",
        lambda text: datetime.fromisoformat(f"{text[6:10]}-{text[3:5]}-{text[:2]}{text[10:]}Z"),
        lambda rows: rows.sort(key=itemgetter(0)),
        is_quoted=True,
    ),
    Layout(
        "milliseconds since 1970, shuffled",
        lambda moment: f"{moment.timestamp():.0f}000",
        lambda text: datetime.fromtimestamp(int(text) / 1000, UTC),
        random.Random(1).shuffle,
    ),
]


def write_log(path: Path, length: int, layout: Layout) -> None:
    """Four columns, and 20 rows for each key on average."""
    rng = random.Random(0)
    start = datetime(2024, 1, 1, tzinfo=UTC)
    step = timedelta(seconds=3_000_000 // length or 1)
    rows = [
        (f"u{rng.randrange(length // 20)}", item, layout.spell(start + n * step), "web")
        for n, item in enumerate(markov(length, seed=1))
    ]
    layout.arrange(rows)
    with path.open("w", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL if layout.is_quoted else csv.QUOTE_MINIMAL)
        writer.writerows([("user_id", "event", "timestamp", "device"), *rows])


def _plain_script(path: Path, layout: Layout) -> dict[str, list[seqpat_sql.Event]]:
    sequences = defaultdict(list)
    with path.open(newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for key, item, moment, _ in rows:
            sequences[key].append(seqpat_sql.Event(item, layout.parse(moment)))
    return {key: sorted(events, key=itemgetter(1)) for key, events in sequences.items()}


def csv_files(bench: Bench) -> None:
    length = bench.scaled(1_000_000)
    with (
        tempfile.TemporaryDirectory() as folder,
        first_release() as old,
        worker(old) as before,
        worker(ROOT) as now,
    ):
        path = Path(folder, "log.csv")
        for layout in LAYOUTS:
            write_log(path, length, layout)
            same = dict(seqpat_sql.read_sequences(path)) == _plain_script(path, layout)
            check(same, "a plain script reads the same events")
            rounds = [(before("read", str(path)), now("read", str(path))) for _ in range(3)]
            theirs, ours = map(statistics.median, zip(*rounds, strict=True))
            work = f"{length:,} rows of CSV ({layout.name}): the first release against this"
            bench.compare(work, theirs, ours, at_least=2)


def _write_visits(path: Path, visits: Visits) -> None:
    rows = [
        (key, item, f"{time:%Y-%m-%d %H:%M:%S}", platform_of(events))
        for key, events in visits.items()
        for item, time, _ in events
    ]
    rows.sort(key=itemgetter(2))
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("session_id", "event", "timestamp", "platform"), *rows])


def _seqpat(checkout: Path, url: str, *words: str) -> None:
    command = [sys.executable, "-P", "-m", "seqpat_sql", *words, "--db", url]
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    subprocess.run(command, env=environment, check=True, capture_output=True)


def csv_loads(bench: Bench) -> None:
    """The whole command, each time into a new database. The two releases take turns."""
    with tempfile.TemporaryDirectory() as folder, first_release(SECOND_RELEASE) as old:
        path = Path(folder, "fifa.csv")
        visits = year_of(bench, "fifa")
        _write_visits(path, visits)
        some = {key: [e._replace(data=None) for e in visits[key]] for key in [*visits][::100]}
        rows = sum(map(len, visits.values()))

        def load(checkout: Path, flags: list[str]) -> float:
            with bench.bare_database() as url:
                _seqpat(checkout, url, "db", "upgrade")
                taken = seconds(_seqpat, checkout, url, "load", "d", str(path), *flags)
                if checkout == ROOT:
                    with seqpat_sql.connect(url) as db:
                        dataset = db.dataset("d")
                        check(dataset.info().events == rows, "every row is stored")
                        same = all(dataset.events(key) == events for key, events in some.items())
                        check(same, "the stored events are those that were written")
            return taken

        for flags, target in ("", 1.5), (" --segment platform --period week", 1):
            rounds = [
                (load(old, flags.split()), load(ROOT, flags.split()))
                for _ in range(3 if bench.full else 1)
            ]
            theirs, ours = map(statistics.median, zip(*rounds, strict=True))
            work = f"`seqpat load{flags}` of {rows:,} timed rows: {SECOND_RELEASE} against this"
            bench.compare(work, theirs, ours, at_least=target)
