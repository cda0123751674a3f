"""Where the data speaks against a reading, there is a better choice or a warning."""

import io
import json
import re
import shlex

import pytest

from seqpat_sql import read_sequences
from support.reading import as_csv, doubts_on, notes_on, read, read_items, refusal
from support.sample_files import (
    CLICKS,
    SPLIT_TIME,
)


def advised(doubt):
    """The options with quoted values that a warning gives, as keywords."""
    options = {}
    for name, value in re.findall(r"--(\w+) ('[^']+')", doubt):
        options.setdefault(name, []).extend(shlex.split(value))
    return options


@pytest.mark.parametrize(
    "value", ["2024-03-01 09:0{}:00", "170928360{}000", "0{}/03/2024", "09:0{}:00"]
)
def test_unused_times(value):
    rows = [[1, item, value.format(n), value.format(n + 1)] for item, n in (("b", 2), ("a", 1))]
    content = as_csv([["case", "event", "seen", "left"], *rows])
    assert "'seen', 'left' hold times; name the events' time with --time" in doubts_on(content)
    assert doubts_on(content, time="") == doubts_on(content, order="") == ""


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("born", ("1990-01-01", "1990-01-01")),
        ("row_id", ("1709283601", "1709283600")),
        ("price", ("45000", "41000")),
        ("duration", ("00:10:00", "00:02:00")),
    ],
)
def test_columns_that_are_no_times_of_events(name, values):
    assert doubts_on(as_csv([["case", "event", name], *([1, "a", v] for v in values)])) == ""


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("basket_no", "1 2 1 2"),
        ("who", "u1 u2 u1 u2"),
        ("Fall", "x x y y"),
        ("ip", "1.1.1.1 1.1.1.2"),
    ],
)
def test_unused_key(name, values):
    values = (values.split() * 2)[:4]
    content = as_csv([[name, "event"], *zip(values, "abcd", strict=True)])
    assert f"the key was guessed from the cells to be {name!r}" in doubts_on(content)
    assert read(content) == read(content, sequence=name)
    assert doubts_on(content, sequence=name) == doubts_on(content, sequence="") == ""


@pytest.mark.parametrize(
    ("name", "values"),
    [("id", "1 2 3 4"), ("month", "1 1 2 2"), ("wind", "low high low high"), ("ok", "0 0 1 1")],
)
def test_columns_that_are_no_keys(name, values):
    assert doubts_on(as_csv([[name, "event"], *zip(values.split(), "abcd", strict=True)])) == ""


def test_ties_that_another_column_would_order():
    doubt = doubts_on(CLICKS)
    assert "100% of neighbouring events tie on 'date'" in doubt
    assert "price" not in doubt
    assert read_items(CLICKS, **advised(doubt)) == [("1", ["a", "b", "c"])]
    assert doubts_on(CLICKS, **advised(doubt)) == ""


def test_a_column_of_any_name_that_rises_with_time_is_a_witness():
    rows = [[n % 5, 1709283600 + n - (n % 4 == 1), n] for n in range(40)]
    in_order = as_csv([["event", "time", "x"], *rows])
    assert doubts_on(in_order) == ""
    assert "26% of neighbouring events tie on 'time'" in notes_on(in_order)
    swapped = [rows[n ^ 1 if n % 4 < 2 else n] for n in range(40)]
    assert "'x' would order them otherwise" in doubts_on(as_csv([["event", "time", "x"], *swapped]))


def test_ties_in_a_file_that_is_in_no_order():
    content = as_csv(
        [["event", "time"], *([n, 1709283600 + t] for n, t in enumerate([5, 5, 1, 7]))]
    )
    assert "not in order of time" in doubts_on(content)
    assert doubts_on(content, **advised(doubts_on(content))) == ""


def test_ties_that_cannot_matter():
    assert doubts_on("event,date\na,2024-01-01\na,2024-01-01\n") == ""
    assert doubts_on('{"items": ["a", "b", "c"], "date": "2024-01-01"}') == ""


def test_position_that_does_not_count_events():
    rows = [[n, f"2024-01-01 09:0{max(n, 1)}", 9 - n] for n in range(6)]
    assert "does not rise with time" in doubts_on(as_csv([["event", "time", "position"], *rows]))


def test_time_of_day_without_its_date():
    doubt = doubts_on(SPLIT_TIME, time="Uhr")
    assert read_items(SPLIT_TIME, **advised(doubt)) == [("1", ["a", "b"])]
    assert "'Uhr' would order them otherwise" in doubts_on(
        SPLIT_TIME.replace("14.03", "01.03").replace("08:00", "18:00"), time="Tag"
    )


def test_key_that_is_mostly_empty_gives_way():
    content = "user_id,device_id,event\n,d1,a\n,d1,b\n,d2,a\nann,d2,c\n"
    assert read(content) == [("d1", ["a", "b"]), ("d2", ["a", "c"])]
    assert doubts_on(content) == ""
    doubt = doubts_on(content, sequence="user_id")
    assert "empty in 75% of the rows; choose another column, such as 'device_id'" in doubt


@pytest.mark.parametrize("placeholder", ["NA", "-1", "null", "(not set)"])
def test_placeholder_key(placeholder):
    content = f"user_id,event\n{placeholder},a\n7,a\n{placeholder},b\n7,c\n"
    assert read(content) == [(placeholder, ["a", "b"]), ("7", ["a", "c"])]
    assert f"the key {placeholder!r} holds 50% of the events" in doubts_on(content)
    assert read(content, **advised(doubts_on(content))) == [("7", ["a", "c"])]


def test_zero_is_a_placeholder_only_if_it_stands_out():
    assert doubts_on("case,event\n" + "0,a\n1,b\n" * 2) == ""
    assert "the key '0' holds" in doubts_on("case,event\n" + "0,a\n" * 50 + "1,b\n" * 2)


def test_session_numbers_that_each_user_has():
    content = "user_id,session_id,event\nu,1,a\nv,1,c\nu,1,b\nv,1,d\n"
    doubt = doubts_on(content, sequence="session_id")
    options = {"sequence": advised(doubt)["sequence"]}
    assert read(content, **options) == [("(u, 1)", ["a", "b"]), ("(v, 1)", ["c", "d"])]


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("case,event\n1,a > b\n2,b > c\n", "every sequence has just one event"),
        ('case,event\n1,"[a, b]"\n1,"[b, c]"\n', "look like lists, such as '[a, b]'"),
        ('{"event": {"code": 1}}\n{"event": {"code": 2}}', "--item 'event.code'"),
        ("n,url\n1,a > b\n2,a > c\n", "give --split '>'"),
        ("event\nb\nc\n", "--input-format csv --item 'event'"),
        ("a\nb\nc\n", "every line has just one item"),
        ("user_id event\nu a\nu b\n", "the first line names columns"),
        ("u a 2024-01-01\nv b 2024-01-02 9:00\n", "the lines hold times"),
        ("u1 a\nu1 b\nu2 a\nu2 c\n", "start with what may be a key"),
    ],
)
def test_implausible_result(content, doubt):
    assert doubt in doubts_on(content)


def test_header_that_looks_like_data():
    content = "7,2024-01-02,501\n7,2024-01-01,502\n"
    assert "seems to be no header" in refusal(content)
    assert "seems to be no header" in refusal(content, item="3")
    assert "seems to be no header" in doubts_on(content, item="501")
    options = {"no_header": True, "sequence": "1", "time": "2", "item": "3"}
    assert read_items(content, **options) == [("7", ["502", "501"])]
    assert doubts_on(content, **options) == ""
    assert "looks like a header" in doubts_on("case_id,b\n1,a\n", no_header=True, item="2")


@pytest.mark.parametrize("as_text", [False, True])
def test_time_and_key_among_the_members(as_text):
    def line(item, time):
        details = {"time": time, "distinct_id": "u"}
        return json.dumps({"event": item, "props": json.dumps(details) if as_text else details})

    content = f"{line('b', 1709283609)}\n{line('a', 1709283600)}"
    assert read_items(content) == [("u", ["a", "b"])]
    assert doubts_on(content) == ""


@pytest.mark.parametrize(
    ("parent", "name", "values"),
    [
        ("product", "created_at", ("2021-01-01 10:00", "2020-01-01 10:00")),
        ("props", "time", (30, 5)),
        ("props", "position", (2, 1)),
    ],
)
def test_members_that_say_nothing_of_the_order(parent, name, values):
    rows = [{"event": e, parent: {name: value}} for e, value in zip("ab", values, strict=True)]
    assert read(json.dumps(rows)) == [(None, ["a", "b"])]


def test_order_that_leaves_out_the_date_of_the_time():
    content = "event,date,time\nb,2024-01-02,9:00\na,2024-01-01,10:00\n"
    assert "the events go back in 'date'" in doubts_on(content, order="time")


def test_key_that_is_always_empty():
    content = "user_id,cookie,event\n" + ",k1,a\n,k2,b\n" * 2
    assert read(content) == [("k1", ["a", "a"]), ("k2", ["b", "b"])]
    assert "'user_id' is mostly empty, so the key was guessed" in doubts_on(content)
    assert "such as 'cookie', with --sequence" in refusal(content, sequence="user_id")


def test_header_with_the_shape_of_the_keys_below():
    assert "seems to be no header" in doubts_on("u1,home\nu2,cart\n", item="home")


def test_a_doubt_is_a_user_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match="tie on 'date'") as caught:
        list(read_sequences(io.BytesIO(CLICKS.encode())))
    assert [warning.filename for warning in caught] == [__file__]
