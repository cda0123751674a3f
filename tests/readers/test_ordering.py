"""Rows are ordered as times or numbers, and doubt about the order is an error."""

import random
from datetime import UTC, datetime
from itertools import product

import pytest

from seqpat_sql._readers.tables import grouping
from seqpat_sql._readers.times import bulk
from seqpat_sql._readers.times.spellings import read_cell
from seqpat_sql._records import Event
from seqpat_sql._shaping import iso_times
from support.reading import as_csv, notes_on, read, read_items, refusal


def log(*values, column="time", delimiter=","):
    """One sequence whose items are a, b, c... in the file."""
    rows = zip("abcdefgh", values, strict=False)
    return as_csv([["event", column], *rows], delimiter=delimiter)


def order_of(content, **options):
    [(_, items)] = read_items(content, "log.csv", **options)
    return "".join(items)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (("10", "9", "-1", "9.5", "1e3"), "cbdae"),
        (("10,5", "9,75", "1.200,5"), "bac"),
        (("1,200.5", "999", "1 100"), "bca"),
        (("1.250", "2", "1.125"), "cab"),
        (("9007199254740993", "9007199254740992"), "ba"),
        (("2", "1", "2", "1.0"), "bdac"),
        (("10:00", "9:30", "1:15 PM", "12:05 AM"), "dbac"),
        (("2024-01-01T09:00Z", "2024-01-01T10:00+02:00", "2024-01-01T04:30-04:00"), "bca"),
        (("2024-01-01T10:00+01:00", "2024-01-01 09:00", "2024-01-01T08:00Z"), "cab"),
        (("2024-01-01T00:00:00.000000002", "2024-01-01T00:00:00.000000001"), "ba"),
        (("2024-01-01 10.30", "2024-01-01 10.05", "2024-01-01 10:10"), "bca"),
        (("01/02/2024", "02/01/2024", "13/03/2024"), "bac"),
        (("01/02/2024", "02/01/2024", "03/13/2024"), "abc"),
        (("01.02.2024", "02.01.2024"), "ba"),
    ],
)
def test_order(values, expected):
    assert order_of(log(*values)) == expected


def test_ambiguous_dates_that_change_the_order():
    content = log("01/02/2024", "02/01/2024")
    message = refusal(content, "log.csv")
    assert message.startswith("log.csv, line 2: '01/02/2024'")
    assert "--date-order dmy or --date-order mdy" in message
    assert order_of(content, date_order="dmy") == "ba"
    assert order_of(content, date_order="mdy") == "ab"


def test_ambiguous_dates_in_the_same_order_either_way():
    content = log("03/05/2024", "02/05/2024")
    assert read(content)[0][1][0] == Event("b", datetime(2024, 5, 2, tzinfo=UTC))
    assert "--date-order" in notes_on(content)


def test_two_digit_years_may_come_first():
    content = log("24-01-15", "23-01-16")
    assert "--date-order ymd" in refusal(content)
    assert order_of(content, date_order="ymd") == "ba"
    assert "year first, because of '31/02/24' on line 3" in notes_on(log("15/01/24", "31/02/24"))


@pytest.mark.parametrize(
    "values",
    [("24/02/01", "24/01/31"), ("24.02.01", "24.01.31"), ("24-Feb-01", "24-Jan-31 9:00")],
)
def test_year_at_either_end_is_a_question(values):
    assert "give --date-order dmy or --date-order ymd" in refusal(log(*values))
    assert order_of(log(*values), date_order="dmy") == "ab"
    [(_, events)] = read(log(*values), date_order="ymd")
    assert [(event.item, str(event.occurred_at.date())) for event in events] == [
        ("b", "2024-01-31"),
        ("a", "2024-02-01"),
    ]


@pytest.mark.parametrize("values", [("01/02/24", "31/01/24"), ("01-Feb-24", "31-Jan-24")])
def test_year_first_is_set_aside_aloud_if_it_would_span_decades(values):
    assert order_of(log(*values)) == "ba"
    assert "if the year is first, give --date-order ymd" in notes_on(log(*values))


def test_worded_month_suits_either_order_with_the_year_last():
    assert order_of(log("01-Feb-24", "01/31/24"), date_order="mdy") == "ba"


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (("1:00:05", "59:30", "9:10"), "cba"),
        (("1:00:05", "59:30.5", "59:30.25", "59:30"), "dcba"),
        (("100:00", "59:30", "9:10"), "cba"),
        (("09:30:05", "09:31", "09:30"), "cab"),
        (("1:00:05", "1:30", "0:50 AM"), "cab"),
    ],
)
def test_clock_with_two_parts(values, expected):
    assert order_of(log(*values)) == expected


def test_clock_that_may_count_hours_or_minutes():
    assert "write them all with hours, minutes and seconds" in refusal(log("5:30", "1:00:05"))


@pytest.mark.parametrize(
    "text",
    [
        "2024-01-01T10:00+01:00[Europe/Paris]",
        "2024-01-01T10:00[Europe/Paris]",
        "2024-01-01T09:00Z[UTC]",
        "2024-01-01 10:00:00 +0100 CET",
        "2024-01-01 14:30:00.000 +0530 IST",
        "2024-01-01 06:00:00 -0300 -03",
        "2024-01-01 10:00:00 Europe/Berlin",
        "2024-01-01 10:00:00 CET Europe/Berlin",
        "2024-01-01 06:00 America/Argentina/Buenos_Aires",
        "01/01/2024 10:00 Europe/Sarajevo",
        "1 Jan 2024 10:00 AM Europe/San_Marino",
    ],
)
def test_named_zone(text):
    assert read(log(text)) == [(None, [Event("a", datetime(2024, 1, 1, 9, tzinfo=UTC))])]


def test_named_zone_follows_summer_time():
    assert order_of(log("2024-07-01T08:30Z", "2024-07-01 10:00 Europe/Berlin")) == "ba"


def test_ambiguous_numbers_that_change_the_order():
    assert "thousands separator" in refusal(log("1.000", "999", delimiter=";"))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (("13/01/2024", "01/13/2024"), "'13/01/2024' on line 2 day first"),
        (("2024-01-01", "soon"), "'soon' is not a time or a number"),
        (("2024-01-01", "2024-02-30"), "is not a time"),
        (("2024-01-01", "Jan 5 10:00:00"), "is not a time"),
        (("2024-01-01", "5 Jan 2024 10:00 XYZ"), "is not a time"),
        (("2024-01-01", "2024-01-01 10:00 Europe/Atlantis"), "is not a time"),
        (("2024-01-01", "17"), "'17' is a number"),
        (("2024-01-01", ""), "the cell is empty"),
        (("2024-01-01", "0001-01-01T00:00+05:00"), "outside years 1 to 9999"),
    ],
)
def test_bad_time_names_its_line(values, cause):
    message = refusal(log(*values), "log.csv")
    assert message.startswith("log.csv, line 3: ")
    assert cause in message


def test_date_that_contradicts_the_option():
    assert "line 2: '13/01/2024' is not a date" in refusal(log("13/01/2024"), date_order="mdy")


def test_seconds_mixed_with_milliseconds():
    assert "different units" in refusal(log("1704448800", "1704448700000"))


def test_small_numbers_are_times_only_when_asked():
    assert read(log("20", "3")) == [(None, ["b", "a"])]
    [(_, events)] = read(log("20", "3"), time="time")
    assert events[0].occurred_at == datetime(1970, 1, 1, 0, 0, 3, tzinfo=UTC)


def test_keeping_the_order_of_the_file():
    content = log("2024-01-02", "2024-01-01", "")
    assert read(content, time="") == [(None, ["a", "b", "c"])]
    [(_, events)] = read(content, order="")
    assert [event.occurred_at and event.occurred_at.day for event in events] == [2, 1, None]


def test_time_column_that_is_wholly_empty():
    assert order_of(log("", "")) == "ab"
    assert "'time' is empty" in notes_on(log("", ""), "log.csv")


def test_several_order_columns():
    content = "event,date,time\na,2024-01-02,8:00\nb,2024-01-01,10:00\nc,2024-01-01,9:00\n"
    assert order_of(content, order=["date", "time"]) == "cba"


def test_position_orders_only_if_it_holds_numbers():
    assert order_of(log("2.0", "1", column="position")) == "ba"
    assert order_of(log("top", "bottom", column="position")) == "ab"


def test_rows_spilled_to_disk_give_the_same_result(monkeypatch):
    chance = random.Random(1)
    rows = [
        [
            chance.choice(["7", "007", "7.0", "x"]),
            f"item {n % 9}",
            f"0{chance.randint(1, 9)}/05/24",
            n,
        ]
        for n in range(12_000)
    ]
    content = as_csv([["case", "event", "date", "n"], *rows])
    in_memory = read(content, data="n")
    monkeypatch.setattr(grouping, "MEMORY_BYTES", 5_000)
    spilled = read(content, data="n")
    assert spilled == in_memory
    assert len({id(event.item) for _, events in spilled for event in events}) == 9


def test_short_cuts_agree_with_reading_each_cell():
    chance = random.Random(2)
    spellings = [
        "2024-03-01T09:10:11.123456789+01:00", "2024-03-01 09:10Z", "2024-03-01", "1709283600.25",
        "13/03/2024 9:10 PM", "1.3.24 09:10:11.5", "2024/03/01 12:10 AM", "1709283600",
    ]  # fmt: skip
    taken = 0
    for _ in range(5_000):
        text = chance.choice(spellings)
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(["", *"0123569 .:-+TZ\n"]) + text[at + 1 :]
        for values in (
            bulk.iso_instants([text]),
            iso_times.nanoseconds([text]),
            bulk.NumericDates("dmy").instants([text]),
            bulk.whole_numbers([text]),
            bulk.decimals([text]),
        ):
            if values:
                _, value = read_cell(text)
                if isinstance(value, dict):
                    value = value["dmy" if "dmy" in value else "point"]
                assert values == [value], text
                taken += 1
    assert taken > 1_000


@pytest.mark.parametrize("spelling", ["%Y-%m-%dT%H:%M:%SZ", "%d/%m/%Y %H:%M", "%Y%m%d%H%M%S"])
def test_a_table_of_many_batches_against_a_plain_sort(spelling):
    chance = random.Random(spelling)
    rows = [
        (
            f"k{chance.randrange(300)}",
            f"line\n{n}" if 9_000 < n < 9_900 else f"item {n % 7}",
            datetime(2024, chance.randint(1, 2), chance.randint(1, 1 + n // 1000), 9, tzinfo=UTC),
            chance.randrange(3),
        )
        for n in range(20_000)
    ]
    expected = {key: [] for key, *_ in rows}
    for key, item, moment, _ in sorted(rows, key=lambda row: row[2:]):
        expected[key].append(Event(item, moment))
    spelled = [(key, item, moment.strftime(spelling), step) for key, item, moment, step in rows]
    content = as_csv([["case", "event", "timestamp", "seq"], *spelled])
    assert read(content) == list(expected.items())
    last_line = content.count("\n") + 1
    assert f"line {last_line}: " in refusal(content + "k1,a,soon,1\n")


@pytest.mark.parametrize("first", ["2023-02-28 23:59:58", "2024-10-30T19:50:50.120-03:30"])
def test_a_time_among_many_is_read_as_it_is_alone(first):
    taken = 0
    for at, letter in product(range(len(first)), "01239 +-:é\n"):
        text = first[:at] + letter + first[at + 1 :]
        if values := iso_times.nanoseconds([first, text, first]):
            assert [("date", value) for value in values] == list(
                map(read_cell, [first, text, first])
            )
            taken += 1
    assert taken > 40
    assert iso_times.nanoseconds([first, first[1:], first + "0"]) is None
