"""Real sequences, spread at random over a year and three platforms."""

import random
from datetime import UTC, datetime, timedelta
from typing import Any

import seqpat_sql
from benchmarks.harness import Bench, real_file
from seqpat_sql import Event

PLATFORMS = "android", "ios", "web"
NEW_YEAR = datetime(2024, 1, 1, tzinfo=UTC)
Visits = dict[str, list[Event]]


def split_by(period: str) -> dict[str, Any]:
    return {"by": "sequences", "segment": "platform", "period": period}


def visit(items: list[str], start: datetime, platform: str) -> list[Event]:
    events = [Event(item, start + timedelta(seconds=at)) for at, item in enumerate(items)]
    return [events[0]._replace(data={"platform": platform}), *events[1:]]


def year_of(bench: Bench, name: str) -> Visits:
    rng = random.Random(1)
    read = list(seqpat_sql.read_sequences(real_file(f"{name}.txt.gz")))
    return {
        f"s{number}": visit(
            list(map(str, items)),
            NEW_YEAR + timedelta(seconds=rng.randrange(365 * 86_400)),
            rng.choice(PLATFORMS),
        )
        for number, (_, items) in enumerate(read[: bench.scaled(len(read))])
    }


def start_of(events: list[Event]) -> datetime:
    assert events[0].occurred_at
    return events[0].occurred_at


def platform_of(events: list[Event]) -> str:
    return str(events[0].data["platform"])
