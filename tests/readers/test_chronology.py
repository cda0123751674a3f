"""A coarse or partial time column never decides the order alone, unasked."""

from datetime import UTC, datetime

import pytest

from support.reading import notes_on, read, read_items, refusal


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


@pytest.mark.parametrize("options", [{}, {"time": "timestamp"}])
def test_order_column_breaks_ties(options):
    content = log("timestamp,step", "2024-01-01 9:10,2", "2024-01-01 9:10,1", "2024-01-01 9:00,x")
    assert read_items(content.replace("x", "0"), **options) == [(None, ["c", "b", "a"])]
    assert read_items(content, **options) == [(None, ["c", "a", "b"])]
    assert "where a step is missing or is no number (line 4)" in notes_on(content, **options)
    assert read_items(content, order="timestamp") == [(None, ["c", "a", "b"])]


@pytest.mark.parametrize("time", [("Datum", "Uhrzeit"), ("Uhrzeit", "Datum")])
@pytest.mark.parametrize(
    "rows",
    [("14.03.2024,08:00", "01.03.2024,17:00"), ("20240314,80000", "20240301,170000")],
)
def test_repeated_time_is_a_date_and_a_time_of_day(time, rows):
    [(_, events)] = read(log("Datum,Uhrzeit", *rows), time=time)
    assert events == [
        ("b", datetime(2024, 3, 1, 17, tzinfo=UTC), None),
        ("a", datetime(2024, 3, 14, 8, tzinfo=UTC), None),
    ]


@pytest.mark.parametrize("row", ["2024-01-01 9:00,2024-01-01 9:05", "2024-01-01,930", "9:00,9:05"])
def test_repeated_time_of_other_columns_is_refused(row):
    assert "repeat --order" in refusal(log("x,y", row), time=["x", "y"])


def test_date_and_time_of_six_digits():
    [(_, events)] = read(log("Date,Time", "081110,000100", "081109,235900"))
    assert events == [
        ("b", datetime(2008, 11, 9, 23, 59, tzinfo=UTC), None),
        ("a", datetime(2008, 11, 10, 0, 1, tzinfo=UTC), None),
    ]
