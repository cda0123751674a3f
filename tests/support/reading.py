"""A small event log, and short ways to write and read it."""

import csv
import io
from datetime import UTC, datetime

import pytest

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._readers import read_sequences
from seqpat_sql._records import Event

HEADER = ["Case ID", "Activity", "Complete Timestamp"]
LOG = [
    ("NA", "Café order", datetime(2024, 1, 2, 9, 0, tzinfo=UTC)),
    ("NA", "null", datetime(2024, 1, 15, 14, 30, tzinfo=UTC)),
    ("NA", "Pay, late", datetime(2024, 2, 1, 0, 5, tzinfo=UTC)),
    ("007", "Prüfung", datetime(2023, 12, 31, 9, 59, 59, tzinfo=UTC)),
    ("007", "007", datetime(2023, 12, 31, 12, 0, tzinfo=UTC)),
    ("7", 'Say "no"; leave', datetime(2024, 3, 4, 23, 10, 5, tzinfo=UTC)),
]
EXPECTED = {
    key: [Event(item, moment) for its_key, item, moment in LOG if its_key == key]
    for key, _, _ in LOG
}


def log_rows(spell=datetime.isoformat):
    """The log's rows in reverse, so that a reader has to sort them."""
    return [[key, item, spell(moment)] for key, item, moment in reversed(LOG)]


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def read(content, name="data", notes=None, **options):
    """The pairs in some text or bytes, as if a file of this name held them."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return list(read_sequences(file, on_note=([] if notes is None else notes).append, **options))


def read_items(content, name="data", **options):
    """The same, with no times or data."""
    return [
        (key, [event.item if isinstance(event, Event) else event for event in events])
        for key, events in read(content, name, **options)
    ]


def notes_on(content, name="data", **options):
    notes = []
    read(content, name, notes, **options)
    return "\n".join(notes)


def doubts_on(content, name="data", **options):
    """Only the warnings."""
    lines = notes_on(content, name, **options).splitlines()
    return "\n".join(line for line in lines if line.startswith("warning: "))


def refusal(content, name="data", kind=InvalidInputError, **options):
    """The message of the error that reading raises."""
    with pytest.raises(kind) as caught:
        read(content, name, **options)
    return str(caught.value)
