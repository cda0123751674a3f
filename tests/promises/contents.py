"""What the released dump holds. `record.py` stores it, and the tests expect it."""

from datetime import UTC, datetime, timedelta
from random import Random

from seqpat_sql import Event

ROLES = OWNER, READER, WRITER = "released_owner", "released_reader", "released_writer"
START = datetime(2024, 5, 1, tzinfo=UTC)
CAPS = {"capped": 3}
ATTACHED = {"followed": "app.events", "parted": "app.parted", "whole": "app.events"}
DEFAULTS = {"plain": ("sequences", 2, 0.5), "capped": ("occurrences", 3, 0.9)}

FUNCTION_CALLS = {
    "schema_version": "seqpat.schema_version() AS revision",
    "patterns": "seqpat.patterns('plain', min_support => 1, kind => 'closed', top => 40)",
    "rules": "seqpat.rules('timed', 3, min_confidence => 0.5, max_length => 4)",
    "support": "seqpat.support('plain', '{a,b}', 'occurrences')",
    "find": "seqpat.find('timed', '{a,b}')",
    "find_in_context": "seqpat.find_in_context('followed', '{a}', context => 2)",
    "predict": "seqpat.predict('capped', '{a,b}')",
    "events": "seqpat.events('timed', 'long', start => 100, count => 60)",
    "tune": "(SELECT seqpat.tune('empty', min_support => 7)::text) AS tuned",
}
# Revision 0003 brought these, and the forests below.
LATER_FUNCTION_CALLS = {
    "slice": "seqpat.slice('split', '{web}', '2024-05-06') AS chosen",
    "partitions": "seqpat.partitions('split')",
    "sequences": "seqpat.sequences(seqpat.slice('split', '{ios}'))",
    "size": "(SELECT sequences, events, effective_min_support FROM seqpat.size('split')) AS size",
    "transitions": "seqpat.transitions('split')",
    "find_events": "seqpat.find_events('shaped', '{/a}')",
    "compare": "seqpat.compare(seqpat.slice('split', '{web}'), min_support => 4)",
    "trend": "seqpat.trend('split', '{a,b}')",
    "paths": "seqpat.paths('split', before => '{c}', steps => 3, min_support => 2)",
    "variants": "(SELECT items, sequences, share FROM seqpat.variants('split', 5)) AS top",
    "concise_rules": "seqpat.concise_rules('split', 4, 0.3)",
    "funnel": "seqpat.funnel('split', '{a,b,c}', '5 minutes')",
    "funnel_sequences": "seqpat.funnel_sequences('shaped', '{/a,/b/:id}')",
    "durations": "seqpat.durations('split', '{a,b}')",
    "unusual": "seqpat.unusual('plain', 'split', 3)",
}


def letters(seed, length):
    random = Random(seed)
    return ["abc"[int(3 * random.random())] for _ in range(length)]


def timed(seed, length, minute=0):
    """Most events have a time, and some have data."""
    return [
        Event(
            item,
            START + timedelta(minutes=minute + at, microseconds=seed) if at % 50 != 49 else None,
            [{"n": at, "é": [None, 1.5]}, "text", 0][at % 3] if at % 7 == 0 else None,
        )
        for at, item in enumerate(letters(seed, length))
    ]


def plain(items):
    return [Event(item) for item in items]


_WORDS = {
    "u1": plain("abcab"),
    "u2": plain("abcab"),
    "u3": plain("bcabd"),
    "one": plain("a"),
    "periodic": plain("ab" * 9),
    'o\'dd, "key"': plain(["NULL", "é ü", "a", "b", "{x,y}", "back\\slash", "𝄞", "100%"]),
    "gone": plain("abzz"),
}
# Between them these leave gaps in the ids, starts on both sides of the first position, a sequence
# of several blocks, and a node with many terminals.
EDITS = {
    "empty": [],
    "emptied": [("insert", "u1", plain("aba")), ("delete", "u1")],
    "plain": [
        ("insert_many", _WORDS),
        ("delete", "gone"),
        ("append", "u2", plain("cd")),
        ("insert_many", {f"same {number}": plain("ca") for number in range(12)}),
    ],
    "capped": [("insert_many", _WORDS), ("prepend", "u1", plain("cab")), ("trim", "u3", 1, 1)],
    "timed": [
        ("insert_many", {"long": timed(1, 150), "slid": timed(2, 140), "short": timed(3, 5, 90)}),
        ("prepend", "long", timed(4, 20, -20)),
        ("trim", "long", 3, 2),
        ("trim", "slid", 131, 0),
        ("prepend", "untimed", plain("abc")),
    ],
}


def visit(number, length, minute=0):
    """It begins on one of 20 days, on one of two platforms or on none."""
    first = START + timedelta(days=number * 7 % 20, minutes=minute)
    data = [{"platform": "web"}, {"platform": "ios"}, None][number % 3]
    return [
        Event(item, first + timedelta(minutes=at), data)
        for at, item in enumerate(letters(number % 25, length))
    ]


def clicks(*pages):
    """Each is a URL and the minute of its click."""
    return [Event(url, START + timedelta(minutes=minute)) for url, minute in pages]


SPLIT = {"segment": "platform", "period": "week", "timezone": "Europe/Berlin"}
SPLIT_EDITS = [
    ("insert_many", {f"v{number}": visit(number, 3 + number % 5) for number in range(60)}),
    ("append", "v1", visit(1, 4, 30)),
    ("trim", "v2", 1, 1),
    ("delete", "v3"),
]
SHAPING = {
    "clean_urls": True,
    "rename": [("^/old", "/a")],
    "drop": ["/ping"],
    "session_gap": timedelta(minutes=30),
    "collapse": True,
}
RAW_CLICKS = {
    "u1": clicks(("/old", 0), ("/a?q=1", 1), ("/ping", 2), ("/b/17", 3), ("/#/cart", 90)),
    "u2": clicks(("/a", 5), ("/caf%C3%A9", 6), ("/b/4", 7)),
}
SESSIONS = {
    "u1@2024-05-01T00:00:00Z": clicks(("/a", 0), ("/b/:id", 3)),
    "u1@2024-05-01T01:30:00Z": clicks(("/", 90)),
    "u2@2024-05-01T00:05:00Z": clicks(("/a", 5), ("/caf%C3%A9", 6), ("/b/:id", 7)),
}
# How `sessions` follows the table `app.events`.
FOLLOWED_SESSIONS = {
    "sequence": "visitor",
    "item": "action",
    "time": "at",
    "where": "action!=c",
    "segment": "note",
    "period": "day",
    "session_gap": "90m",
    "collapse": True,
}


def function_calls(revision):
    return FUNCTION_CALLS | (LATER_FUNCTION_CALLS if revision >= "0003" else {})


def forests(revision):
    return ["sessions", "shaped", "split"] if revision >= "0003" else []


def edited(sequences, edits):
    """What the edits make of these sequences, by plain list operations."""
    sequences = dict(sequences)
    for kind, *given in edits:
        if kind == "insert_many":
            sequences |= given[0]
            continue
        key, *rest = given
        old = sequences.pop(key, [])
        if kind == "trim":
            sequences[key] = old[rest[0] : len(old) - rest[1]]
        elif kind != "delete":
            sequences[key] = rest[0] + old if kind == "prepend" else old + rest[0]
    return sequences
