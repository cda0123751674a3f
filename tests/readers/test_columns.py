"""Which columns are used, and what becomes of their cells."""

import io
from itertools import product

import pytest

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._readers import read_sequences
from seqpat_sql._records import Event
from support.reading import EXPECTED, as_csv, log_rows, notes_on, read, refusal


@pytest.mark.parametrize(
    "header",
    [
        ["case:concept:name", "concept:name", "time:timestamp"],
        ["CASE ID", "ACTIVITY", "COMPLETE TIMESTAMP"],
        ["user_id", "event", "timestamp"],
        ["sessionId", "eventName", "createdAt"],
    ],
)
def test_usual_names_are_found_and_reported(header):
    content = as_csv([header, *log_rows()])
    assert dict(read(content)) == EXPECTED
    assert "sequence {!r}; item {!r}; time {!r}".format(*header) in notes_on(content)


def test_completion_time_beats_start_time():
    content = "Activity,Start Timestamp,Complete Timestamp\na,1,4\nb,2,3\n"
    assert read(content) == [(None, ["b", "a"])]


def test_two_candidates_are_a_question():
    content = "user_id,session_id,event\nu,s,a\n"
    assert "any of 'user_id', 'session_id'; choose with --sequence" in refusal(content)
    assert read(content, sequence="Session ID") == [("s", ["a"])]
    assert read(content, sequence="") == [(None, ["a"])]


def test_no_item_column_is_a_question():
    message = refusal("who,what\nu,a\nu,page\n", "log.csv")
    assert "--item" in message
    assert "'who', 'what'" in message


def test_named_column_must_exist_once():
    assert "no column is called 'z'; there are 'x', 'y'" in refusal("x,y\n1,2\n", item="z")
    assert "columns 1 and 2" in refusal("x,x\n1,2\n", item="x")


def test_row_of_usual_words_is_not_the_header():
    assert read("role,event\nuser,action\n") == [(None, ["action"])]


def test_title_above_columns_named_by_the_user():
    content = "Made on,Monday\nwho,what\nu,a\n"
    assert read(content, sequence="who", item="what") == [("u", ["a"])]


def test_table_of_one_column():
    assert read("weather\nlight rain\nsun\n", item="weather") == [(None, ["light rain", "sun"])]


def test_several_item_columns_make_one_item():
    content = "day,sky,wind,air\nMon,sunny,low,dry\n"
    assert read(content, item=["sky", "wind", "air"]) == [(None, ["(sunny, low, dry)"])]


def test_different_records_never_collide():
    values = ["", "a", "a, a", "a,", '"a"', '""', "(a", "a)", '", "', "\\"]
    records = [pair for pair in product(values, repeat=2) if any(pair)]
    [(_, items)] = read(as_csv([["x", "y"], *records]), "log.csv", item=["x", "y"])
    assert len(set(items)) == len(records)


def test_data_columns():
    content = "event,code,note\na,007,\n"
    expected = [Event("a", None, {"code": "007", "note": None})]
    assert read(content, data=["code", "note"]) == [(None, expected)]


def test_skipped_rows_are_counted():
    content = "case,event\n1,a\n,b\n1,\n\n,\n1\n"
    assert read(content, "log.csv") == [("1", ["a"])]
    notes = notes_on(content, "log.csv")
    assert "log.csv: skipped 1 row with an empty key (line 3)" in notes
    assert "log.csv: skipped 2 rows with an empty item (lines 4, 7)" in notes


def test_skipped_rows_warn_a_caller_who_takes_no_notes():
    with pytest.warns(UserWarning, match="skipped 1 row with an empty key"):
        list(read_sequences(io.BytesIO(b"case,event\n,b\n" + b"1,a\n" * 9)))


def test_long_keys_and_items_work():
    key, item = "k" * 1_000, "é" * 5_000
    assert read(f"case,event\n{key},{item}\n") == [(key, [item])]


@pytest.mark.parametrize(
    ("row", "what"),
    [
        ("k" * 2_001 + ",a,", "the key"),
        ("k," + "a" * 200_000 + ",", "an item"),
        ("k,a," + "d" * 1_100_000, "the data"),
    ],
    ids=["key", "item", "data"],
)
def test_limits_name_the_line(row, what):
    message = refusal(f"case,event,note\n{row}\n", "log.csv", LimitExceededError, data="note")
    assert message.startswith(f"log.csv, line 2: {what} has ")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,a,x,y", "the row has 4 cells but the header has 3"),
        ('1,"a,x\n1,b,x', "a quoted cell is never closed"),
        ('1,"a,x\n1,b,x\n1,"c,x', "a quoted cell is never closed"),
        ("1,a\0,x", "an item holds a NUL"),
        ("1,a,x\0", "the data holds a NUL"),
    ],
)
def test_bad_row_names_its_line(rows, cause):
    content = f'case,event,note\n1,"two\nlines",x\n{rows}\n'
    assert refusal(content, "log.csv", data="note").startswith(f"log.csv, line 4: {cause}")
