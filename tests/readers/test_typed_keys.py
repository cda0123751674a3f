"""Keys that are times or floats mean the same from every library."""

import json
from datetime import UTC, date, datetime, timedelta, timezone

import pandas
import polars
import pyarrow
import pytest

from seqpat_sql import InvalidInputError, read_sequences
from seqpat_sql._readers.tables import grouping
from support.reading import refusal

pytestmark = pytest.mark.filterwarnings("ignore:.*just one event")
TIME = datetime(2024, 5, 1, 9, 30, 0, 250_000)


def frames():
    columns = {"case": [TIME], "user": ["u"], "event": ["a"], "time": [TIME]}
    plain = pandas.DataFrame(columns)
    for kind in "datetime64[ns]", "datetime64[us]", "timestamp[ms][pyarrow]", "object", "category":
        yield plain.astype({"case": kind})
    yield polars.DataFrame(columns)
    yield pyarrow.table(columns)
    abroad = TIME.replace(tzinfo=UTC).astimezone(timezone(timedelta(hours=2)))
    yield plain.assign(case=pandas.Series([abroad], dtype=object))


@pytest.mark.parametrize(
    ("stored", "options"),
    [
        (None, {}),
        ("2024-05-01T09:30:00.250000000Z", {}),
        ("2024-05-01T09:30:00.250000", {}),
        ("2024-05-01T09:30:00.250000Z", {"collapse": True}),
        ("(u, 2024-05-01T09:30:00.250000Z)", {}),
    ],
)
def test_appends_find_one_sequence(db, monkeypatch, stored, options):
    monkeypatch.setattr(grouping, "MEMORY_BYTES", 0)
    dataset = db.create_dataset("d", **options)
    if stored:
        dataset.insert(stored, ["first"])
    key = ["user", "case"] if "(" in (stored or "") else "case"
    for frame in frames():
        dataset.load(frame, sequence=key, if_exists="append")
        dataset.append(*next(read_sequences(frame, sequence=key)))
    length = 2 if options else 16 + bool(stored)
    assert dataset.sequences() == {stored or "2024-05-01T09:30:00.250Z": length}


def test_each_source_finds_its_own_among_keys_that_were_split(db):
    dataset = db.create_dataset("d")
    keys = [f"2024-05-01T09:30:00.250{zeros}Z" for zeros in ("", "000", "000000")]
    dataset.insert_many(dict.fromkeys(keys, ("a",)))
    dataset.load(next(frames()), sequence="case", if_exists="append")
    assert dataset.sequences() == dict(zip(keys, (1, 1, 2), strict=True))


@pytest.mark.parametrize("stored", ["2024-05-01T09:30:00.250Z", "2024-05-01T09:30:00.250000Z"])
def test_a_segment_too(db, stored):
    dataset = db.create_dataset("d", segment="case")
    dataset.load(pandas.DataFrame({"case": [stored], "event": ["a"]}), sequence="")
    for frame in frames():
        dataset.load(frame, sequence="")
    assert [(each.segment, each.sequences) for each in dataset.partitions()] == [(stored, 9)]


@pytest.mark.parametrize("column", ["case", "event"])
@pytest.mark.parametrize(("kind", "exact"), [("float64", 2**53), ("float32", 2**24)])
def test_an_id_that_a_float_may_have_rounded_is_refused(column, kind, exact):
    def tables(number):
        plain = pandas.DataFrame({"case": ["u"], "event": ["a"], column: [float(number)]})
        plain = plain.astype({column: kind})
        nullable = plain.astype({column: kind.title()})
        return plain, nullable, polars.from_pandas(plain), pyarrow.table(plain)

    for table in tables(exact):
        with pytest.raises(InvalidInputError, match=r"row 1: .* may have lost its last digits"):
            list(read_sequences(table))
    for table in tables(exact - 1):
        [(key, [item])] = read_sequences(table)
        assert str(exact - 1) in (key, item)


@pytest.mark.parametrize("value", [{"case": 1e17, "event": "a"}, {"items": [1e17]}, [1e17]])
def test_in_json_too(value):
    assert "may have lost its last digits" in refusal(json.dumps(value), "a.jsonl")


@pytest.mark.parametrize("kind", ["float32", "Float32", "float[pyarrow]", "float16"])
def test_a_narrow_float_keeps_its_digits(kind):
    frame = pandas.DataFrame({"event": pandas.Series([0.1, None], dtype=kind)})
    assert list(read_sequences(frame, on_note=[].append)) == [(None, ["0.1"])]


@pytest.mark.parametrize("kind", ["date32[pyarrow]", "date64[pyarrow]"])
def test_dates_of_arrow_in_pandas(kind):
    days = pandas.Series([date(2024, 5, 2), date(2024, 5, 1)], dtype=kind)
    [(_, events)] = read_sequences(pandas.DataFrame({"event": ["b", "a"], "date": days}))
    assert [(event.item, event.occurred_at.day) for event in events] == [("a", 1), ("b", 2)]
