"""Shaping by brute force, an event at a time, and random options and events to try it on."""

import re
import uuid
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from seqpat_sql import Event

START = datetime(2024, 3, 29, tzinfo=UTC)
HOUR = timedelta(hours=1)
ITEMS = ["a", "a", "b", "b", "c", "ping", "/p/1", "https://shop.test/p/22/?q=1", "x-a"]
LABS = ["CRP", "Leucocytes", "LacticAcid"]
# Options, and the sequences, events, patterns at a support of 50 and variants that they give.
SEPSIS = [
    ({"session_gap": "1h"}, (6221, 15_214, 85, 324)),
    ({"session_gap": "24h"}, (3175, 15_214, 172, 789)),
    ({"collapse": True}, (1050, 14_180, 215, 806)),
    ({"session_gap": "1h", "collapse": True}, (6221, 15_195, 85, 317)),
    ({"drop": LABS}, (1050, 7103, 78, 182)),
    (
        {
            "rename": [("^Release .*", "Release")],
            "drop": LABS,
            "session_gap": "1d",
            "collapse": True,
        },
        (2286, 6867, 43, 77),
    ),
]
STORED = """
SELECT s.sequence, s.source_key, s.segment, s.period,
    array_agg(e.item ORDER BY e.position), array_agg(e.occurred_at ORDER BY e.position)
FROM seqpat.sequences AS s JOIN seqpat.events AS e USING (dataset, sequence)
WHERE dataset = %s GROUP BY 1, 2, 3, 4
"""


def random_options(random):
    choices = {
        "clean_urls": True,
        "rename": [("^x-", ""), ("^c$", random.choice(["", "b"]))],
        random.choice(["drop", "drop", "keep"]): random.choice([["ping"], ["a", "b"]]),
        "session_gap": random.choice([2, 5]) * HOUR,
        "collapse": True,
        "segment": "platform",
        "period": random.choice(["day", "week"]),
    }
    options = {name: value for name, value in choices.items() if random.random() < 0.6}
    return options | ({"timezone": "Asia/Tokyo"} if "period" in options else {})


def is_id(part):
    try:
        return part.isdigit() or str(uuid.UUID(part)) == part.lower()
    except ValueError:
        return False


def shaped_item(item, options):
    if options.get("clean_urls") and item.startswith(("/", "http://", "https://")):
        parts = urlsplit(item).path.rstrip("/").split("/")
        item = "/".join(":id" if is_id(part) else part for part in parts) or "/"
    for pattern, replacement in options.get("rename", ()):
        item = item and re.sub(pattern, replacement, item)
    return (
        "" if item in options.get("drop", ()) or item not in options.get("keep", [item]) else item
    )


def period_of(time, options):
    if "period" not in options:
        return None
    day = time.astimezone(ZoneInfo(options.get("timezone", "UTC"))).date()
    return day - timedelta(day.weekday() if options["period"] == "week" else 0)


def shaped(raw, options, skipped=None):
    """{key: (source key, segment, period, items, times)} for {source key: events}.

    A table's rows that lack a time that they need are noted in `skipped`.
    """
    gap, sequences = options.get("session_gap"), {}
    for source, events in raw.items():
        last = None
        for raw_item, time, data in events:
            if not (item := shaped_item(raw_item, options)):
                continue
            if time is None and (gap or (last is None and "period" in options)):
                skipped.append(source)
                continue
            if last is None or (gap and time - last.occurred_at > gap):
                key = f"{source}@{time.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}" if gap else source
                segment = data["platform"] or "" if "segment" in options else ""
                items, times = [], []
                sequences[key] = source, segment, period_of(time, options), items, times
            if not (options.get("collapse") and items and items[-1] == item):
                items.append(item)
                times.append(time)
            last = Event(item, time)
    return sequences


def stored(connection, name):
    return {key: tuple(rest) for key, *rest in connection.execute(STORED, [name])}
