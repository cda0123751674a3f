"""Tables that have no header, or several events in a row."""

import json

import pytest

from support.reading import as_csv, doubts_on, notes_on, read, read_items, refusal
from support.sample_files import (
    parquet,
    workbook,
)

EXPECTED = [("1", ["a", "b"]), ("2", ["a", "c", "d"])]
EVENTS = [
    [{"type": "b", "ts": 2}, {"type": "a", "ts": 1}],
    [{"type": item, "ts": 1} for item in "acd"],
]


@pytest.mark.parametrize(
    "spell",
    [repr, json.dumps, lambda items: repr(items).replace(",", "")],
    ids=["python", "json", "numpy"],
)
def test_lists_written_in_cells(spell):
    content = as_csv([["case", "items"], *([key, spell(items)] for key, items in EXPECTED)])
    assert read(content) == read(content, split=",") == EXPECTED
    assert doubts_on(content) == ""


def test_elements_of_a_written_list_keep_their_text():
    items = ["it's", 'a "b", c', "é\\", "007"]
    for spell in repr, json.dumps:
        assert read(as_csv([["items"], [spell([*items, 7.0])]]), "a.csv") == [(None, [*items, "7"])]


def test_a_cell_that_is_no_list_among_lists():
    content = as_csv([["items"], [["a", "b"]], ["['a', 'b', ..."]])
    assert "line 3: the other items are lists" in refusal(content, "a.csv")


def test_brackets_alone_make_no_list():
    assert read("event\n[INFO]\n[WARN]\n", "a.csv") == [(None, ["[INFO]", "[WARN]"])]


@pytest.mark.parametrize(
    ("cells", "split"),
    [(("a  b", "a c d"), " "), (("a > b", "a>c > d >"), ">"), (("[a, b]", "{a,c,d}"), ",")],
)
def test_split(cells, split):
    content = as_csv([[1, cells[0]], [2, cells[1]]])
    options = {"no_header": True, "item": "2", "split": split}
    assert read(content, sequence="1", **options) == EXPECTED
    assert read(content, **options) == [(None, items) for _, items in EXPECTED]
    assert read(content, sequence="", **options) == [(None, list("abacd"))]


WIDE = [["id", "sex", "t:1", "t:2", "t:3"], [1, "f", "a", "b", ""], [2, "m", "a", "c", "d"]]


@pytest.mark.parametrize("content", [as_csv(WIDE), workbook(Log=WIDE)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("wide", ["t:1:t:3", "t:1:"])
def test_wide(content, wide):
    assert read(content, sequence="id", wide=wide) == EXPECTED
    assert read(content, wide=wide) == [(None, items) for _, items in EXPECTED]
    assert doubts_on(content, wide=wide) == ""


def test_wide_with_dates_for_names_and_a_gap():
    content = "id,2024-01-01,2024-01-02,2024-01-03\n1,page,,user\n"
    assert read(content, wide="2024-01-01:") == [(None, ["page", "user"])]
    assert "skipped 1 empty item (line 2)" in notes_on(content, wide="2024-01-01:")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"wide": "t:3:t:1"}, "'t:1' comes before 't:3'"),
        ({"wide": "sex:age"}, "no column is called 'age'"),
        ({"wide": "id:sex", "sequence": "id"}, "'id', which has another role"),
        ({"wide": "sex"}, "FIRST:LAST"),
        ({"wide": "id:sex", "item": "id"}, "in place of --item"),
        ({"split": "", "item": "id"}, "--split takes"),
        ({"sequence": ["id", ""]}, "a repeated --sequence"),
    ],
)
def test_options_that_cannot_work(options, cause):
    assert cause in refusal(as_csv(WIDE), **options)


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(json.dumps({"session": n, "events": each}) for n, each in enumerate(EVENTS, 1)),
        as_csv([["session", "events"], *enumerate(map(json.dumps, EVENTS), 1)]),
        parquet(session=[1, 2], events=EVENTS),
    ],
    ids=["jsonl", "csv", "parquet"],
)
def test_list_of_event_objects(content):
    assert read(content) == read(content, item="events.type") == EXPECTED
    assert read(content, where="events.type!=a") == [("1", ["b"]), ("2", ["c", "d"])]
    assert doubts_on(content) == ""


def test_lists_of_objects_with_no_key_are_a_sequence_each():
    content = json.dumps([{"events": each} for each in EVENTS])
    assert read(content) == [(None, items) for _, items in EXPECTED]


def test_a_list_of_details_is_not_the_events():
    assert read('{"event": "buy", "items": [{"item": 1}, {"item": 2}]}') == [(None, ["buy"])]


def test_several_key_columns():
    content = "who,n,event\nu,1,a\nv,1,b\nu,1,c\nu,,d\n"
    assert read(content, sequence=["who", "n"]) == [("(u, 1)", ["a", "c"]), ("(v, 1)", ["b"])]


@pytest.mark.parametrize(
    "content",
    [
        '"case" "event"\n"1" 7 "log in"\n"3" 7 "a, b"\n',
        '"case","event"\n"x",7,"log in"\n"y",7,"a, b"\n',
        "case\tevent\n1\t7\tlog in\n2\t7\ta, b\n",
        '"","case","event"\n"1",7,"log in"\n"2",7,"a, b"\n',
    ],
)
def test_row_names_from_r(content):
    assert read(content, "log.txt") == [("7", ["log in", "a, b"])]
    assert doubts_on(content, "log.txt") == ""


def test_title_above_rows_with_no_header():
    assert read("Log\nu;a\n", no_header=True, sequence="1", item="2") == [("u", ["a"])]


def test_decimal_commas_are_not_row_names():
    assert "has 4 cells" in refusal("case,event,cost\n1,a,1,5\n2,b,2,5\n", "log.csv")


@pytest.mark.parametrize(
    "content",
    ["u a\nu b\n", "u\ta\nu\tb\n", workbook(Log=[["u", "a"], ["u", "b"]])],
    ids=["spaces", "tabs", "xlsx"],
)
def test_no_header(content):
    assert read_items(content, no_header=True, sequence="1", item="2") == [("u", ["a", "b"])]
