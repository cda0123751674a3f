"""A coarse or partial time column never decides the order alone, unasked."""

from datetime import UTC, datetime

import pytest

from readers.reading import notes_on, read, read_items, refusal


def log(names, *rows):
    """One sequence whose items are a, b, c... in the file."""
    return f"event,{names}\n" + "".join(f"{i},{row}\n" for i, row in zip("abc", rows, strict=False))


@pytest.mark.parametrize(
    ("names", "rows"),
    [
        ("date,time", ("2024-01-02,8:00", "2024-01-01,10:00", "2024-01-01,9:00")),
        ("event_date,time", ("2024-01-02,8:00", "2024-01-01,10:00", "2024-01-01,9:00")),
        ("date,start_time", ("13/01/2024,8:00", "12/01/2024,1:00 PM", "12/01/2024,9:00")),
        ("event_date,time", ("20240102,1:00:05", "20240101,5:30", "20240101,1:00:05")),
        ("date,time", ("2024-01-01,23:00-05:00", "2024-01-02,01:00Z", "2024-01-01,09:00Z")),
        ("day,time", ("2,8:00", "1,10:00", "1,9:00")),
        ("date,created_at", ("2024-01-01,2024-01-01 10:00", "2024-01-01,2024-01-01 09:00")),
        ("date,created_at", ("2024-01-01,1704103200", "2024-01-01,1704099600")),
        ("date,timestamp", ("2024-01-01,2024-01-01 10:00", "2024-01-01,2024-01-01 09:00")),
        ("day,created_at", ("1,2024-02-01 09:00", "31,2024-01-31 10:00")),
        ("day,created_at", ("1,2024-02-01", "31,2024-01-31")),
        ("time,created_at", ("9:00,2024-02-01 09:00", "10:00,2024-01-31 10:00")),
        ("date,step", ("2024-01-02,1", "2024-01-01,10", "2024-01-01,9")),
        ("date,birth_date", ("2024-01-02,1980-01-01", "2024-01-01,1990-01-01")),
        ("timestamp,created_at", ("2024-01-01 10:00,2020-01-01", "2024-01-01 09:00,2021-01-01")),
    ],
)
def test_clear_choice(names, rows):
    assert read_items(log(names, *rows)) == [(None, list("abc"[: len(rows)][::-1]))]


@pytest.mark.parametrize(
    ("names", "row"),
    [
        ("date,created_at", "2024-01-01,2023-05-05 10:00"),
        ("day,created_at", "3,2024-01-31 10:00"),
        ("time,created_at", "17,2024-01-31 10:00"),
        ("date,time", "2024-01-01,59:30"),
        ("date,start_time,end_time", "2024-01-01,9:00,10:00"),
        ("date,hour", "2024-01-01,9"),
        ("order_date,time", "2024-01-01,9:00"),
        ("day,time", "Mon,9:00"),
        ("year,month,day", "2024,1,31"),
        ("month,day,time", "1,31,9:00"),
        ("time,step", "9:00,1"),
        ("date,step,position", "2024-01-01,1,1"),
    ],
)
def test_unclear_choice_is_a_question(names, row):
    listed = ", ".join(map(repr, names.split(",")))
    assert f"the time could be any of {listed}; choose with --time" in refusal(log(names, row))
    assert read_items(log(names, row), time="") == [(None, ["a"])]


@pytest.mark.parametrize("order", [(), ("event_date", "time")])
def test_date_and_time_of_day_make_one_time(order):
    content = log("event_date,time", "2024-01-02,8:05")
    [(_, [event])] = read(content, order=order)
    assert event.occurred_at == datetime(2024, 1, 2, 8, 5, tzinfo=UTC)
    assert "time 'event_date', 'time'" in notes_on(content, order=order)


def test_named_time_stands_alone():
    content = log("date,step", "2024-01-01,2", "2024-01-01,1")
    assert read_items(content, time="date") == [(None, ["a", "b"])]
