"""Reading a large CSV file, against the first release. A plain script checks the result."""

import csv
import random
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import seqpat_sql
from benchmarks.baseline import first_release, worker
from benchmarks.generated import markov
from benchmarks.harness import ROOT, Bench, check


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
