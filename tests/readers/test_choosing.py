"""What the cells decide: columns with no usual name, dates in parts, and the order of ties."""

import json
import random
import re
import shlex
from datetime import UTC, datetime

import pandas
import pytest

from support.reading import as_csv, doubts_on, notes_on, read, read_items, refusal
from support.sample_files import attribute, event, log, trace

ROWS = [
    ["V1", "sign", "2024-05-02 10:00"],
    ["V2", "draft", "2024-05-01 11:00"],
    ["V1", "draft", "2024-05-01 09:00"],
    ["V2", "sign", "2024-05-03 12:00"],
]
RIGHT = [("V1", ["draft", "sign"]), ("V2", ["draft", "sign"])]
OF_CASE = ["north", "south"] * 2
BORN = ["1980-01-01", "1990-01-01"] * 2
STAFF = ["ann", "bob", "bob", "ann"]


def table(names, *columns):
    rows = (row + more for row, *more in zip(ROWS, *columns, strict=True))
    return as_csv([names.split(), *rows])


def first_advice(message):
    """The options of the first "give ..." in a message, as keywords."""
    flags = re.search(r"give((?: --[\w-]+ (?:'[^']*'|[^\s;,]+))+)", message)[1]
    words, options = shlex.split(flags), {}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        options.setdefault(flag[2:], []).append(value)
    return {name: values if values[1:] else values[0] for name, values in options.items()}


@pytest.mark.parametrize(
    ("content", "guessed"),
    [
        (table("Fall Schritt Am"), ["key", "item"]),
        (table("case event Am"), []),
        (table("case event Am Geboren", BORN), []),
        (table("case event Am created_at", BORN), []),
        (table("case event timestamp date", BORN), []),
        (table("case Schritt Am Gebiet", OF_CASE), ["item"]),
        (table("case Schritt Am page", OF_CASE), ["item"]),
        (table("case task Am action", OF_CASE), ["item"]),
        (table("case event Am action", OF_CASE), ["item"]),
        (table("Fall event Am order_id", "1234"), ["key"]),
    ],
)
def test_the_cells_decide(content, guessed):
    assert read_items(content) == RIGHT
    doubts = doubts_on(content).splitlines()
    assert [re.search(r"the (\w+) was guessed", doubt)[1] for doubt in doubts] == guessed
    confirmed = {name: value for doubt in doubts for name, value in first_advice(doubt).items()}
    assert read_items(content, **confirmed) == RIGHT
    assert doubts_on(content, **confirmed) == ""


def test_the_choice_of_a_time_is_printed():
    assert "took 'Am' for the time" in notes_on(table("case event Am"))
    content = "case,event,Tag,Uhr\n1,b,14.03.2024,08:00\n1,a,01.03.2024,17:00\n"
    assert read(content)[0][1][0][:2] == ("a", datetime(2024, 3, 1, 17, tzinfo=UTC))
    assert "give --time 'n'" in doubts_on("event,n\nb,1709283609\na,1709283600\n")


def test_a_spreadsheets_days_under_any_name():
    assert read_items("event,Am\nb,45415.5\na,45413.375\n") == [(None, ["a", "b"])]


def test_an_item_that_never_changes_is_a_doubt():
    doubt = doubts_on("case,page,n\n1,a,1\n1,a,2\n2,b,3\n2,b,4\n")
    assert "'page' never changes within a sequence" in doubt


def test_nothing_is_guessed_unless_one_column_stands_out():
    message = refusal(table("case Schritt Am Wer", STAFF))
    assert "give --item 'Schritt' or --item 'Wer'" in message
    two_keys = table("Fall event Am Team", ["T2", "T1", "T1", "T2"])
    assert "'Fall', 'Team' look like keys" in doubts_on(two_keys)
    assert [key for key, _ in read(two_keys)] == [None]


def test_a_key_is_not_doubted_for_the_first_rows_of_a_large_table():
    rows = [[f"u{n % 1500}", "a", f"g{n % 50}"] for n in range(3000)]
    assert len(read(as_csv([["user_id", "event", "group_id"], *rows]))) == 1500


@pytest.mark.parametrize(
    ("content", "right"),
    [
        (table("case Schritt Am Wer", STAFF), RIGHT),
        ("user_id,route\nu1,a > b\nu2,a > c\n", [("u1", ["a", "b"]), ("u2", ["a", "c"])]),
        ('{"a": [{"event": 1}, {"event": 2}], "b": [{"c": 3}]}', [(None, ["1", "2"])]),
        ("id,way\n1,a|b\n2,a|c\n", [(None, ["a", "b"]), (None, ["a", "c"])]),
        ("event,date\nb,01/02/2024\na,02/01/2024\n", [(None, ["a", "b"])]),
    ],
)
def test_the_advice_of_an_error_works_the_first_time(content, right):
    name = "log.json" if "{" in content else "log.csv"
    advice = first_advice(refusal(content, name))
    advice = {flag.replace("-", "_"): value for flag, value in advice.items()}
    assert read_items(content, name, **advice) == right
    assert doubts_on(content, name, **advice) == ""


def test_split_finds_its_column():
    content = "user_id,route\nu1,ad > mail\nu2,ad\n"
    assert read(content, split=">") == [("u1", ["ad", "mail"]), ("u2", ["ad"])]
    assert "--split" not in refusal(content, split="|")


@pytest.mark.parametrize(
    ("names", "later", "earlier", "time"),
    [
        ("year month day", "2024 2 1", "2024 1 31", None),
        ("Day Month Year", "1 Feb 24", "31 January 24", None),
        ("day month year", "1 2 2024", "31 1 2024", ["day", "month", "year"]),
        ("year month day", "2024.0 2.0 1.0", "2024.0 1.0 31.0", None),
        ("J M T", "2024 2 1", "2024 1 31", ["J", "M", "T"]),
        ("year month day hour", "2024 1 31 10", "2024 1 31 0", None),
        ("year month day time", "2024 1 31 9:00", "2024 1 31 0:00", None),
    ],
)
def test_a_date_in_parts(names, later, earlier, time):
    content = as_csv(
        f"{e} {r}".split() for e, r in [("event", names), ("b", later), ("a", earlier)]
    )
    [(_, events)] = read(content, time=time)
    assert events[0][:2] == ("a", datetime(2024, 1, 31, tzinfo=UTC))
    assert doubts_on(content, time=time) == ""


@pytest.mark.parametrize("parts", ["2024,2,30", "2024,,5", "2024,13,5", ",Feb,5", "2024,Feb,"])
def test_parts_that_are_no_date(parts):
    content = f"event,year,month,day\na,2024,1,1\nb,{parts}\n"
    assert "line 3" in refusal(content)


@pytest.mark.parametrize(
    ("layout", "options"),
    [("as a whole", {}), ("within each", {}), ("as a whole", {"order": "time"})],
)
def test_ties_of_a_file_that_runs_newest_first_are_reversed(layout, options):
    chance = random.Random(1)
    rows = [[f"k{chance.randrange(300)}", n, 1709283600 + n // 200] for n in range(4500)]
    right = dict(read_items(as_csv([["case", "event", "time"], *rows])))
    rows.reverse()
    if layout == "within each":
        rows.sort(key=lambda row: row[0])
    content = as_csv([["case", "event", "time"], *rows])
    assert dict(read_items(content, **options)) == right
    note = notes_on(content, **options).splitlines()[-1]
    assert "were reversed, since the file runs newest first" in note
    kept = read_items(content, **first_advice(note))
    in_file_order = sorted(rows, key=lambda row: row[2])
    assert kept[0][1] == [str(n) for key, n, _ in in_file_order if key == kept[0][0]]


def test_one_sequence_that_rises_keeps_all_ties():
    content = "case,event,time\n1,a,9\n1,b,9\n1,c,5\n1,d,4\n2,a,1\n2,b,2\n"
    assert read(content)[0] == ("1", ["d", "c", "a", "b"])


def test_newest_first_between_sequences_alone_is_a_warning():
    content = "case,event,time\n2,c,9\n2,b,9\n2,a,9\n1,b,5\n1,a,5\n"
    assert read(content) == [("2", ["a", "b", "c"]), ("1", ["a", "b"])]
    assert "newest first" in doubts_on(content)


def test_the_items_of_a_cell_are_not_reversed():
    content = "event,time\ne f,9\nc d,9\na b,5\n"
    assert read(content, "log.csv", split=" ") == [(None, list("abcdef"))]


@pytest.mark.parametrize("kind", ["csv", "xes"])
def test_start_and_complete_events(kind):
    steps = [(item, state) for item in ("cut", "weld") for state in ("START", "COMPLETE")]
    content = as_csv([["activity", "lifecycle:transition"], *steps])
    if kind == "xes":
        events = (event(i, more=attribute("lifecycle:transition", state)) for i, state in steps)
        content = log(trace("", *events))
    assert read(content) == [(None, ["cut", "cut", "weld", "weld"])]
    advice = first_advice(doubts_on(content))
    assert advice == {"where": "lifecycle:transition=COMPLETE"}
    assert read(content, **advice) == [(None, ["cut", "weld"])]
    assert doubts_on(content, **advice) == ""


@pytest.mark.parametrize("orient", ["columns", "index", "split", "records", "table"])
@pytest.mark.parametrize("index", [None, [7, 3, 9, 1], list("wxyz")])
@pytest.mark.filterwarnings("ignore:The default formatting of datetime")
def test_json_as_pandas_writes_it(orient, index):
    frame = pandas.DataFrame(ROWS, index, ["case_id", "activity", "timestamp"])
    content = frame.astype({"timestamp": "datetime64[ms]"}).to_json(orient=orient)
    assert read_items(content, "log.json") == RIGHT
    assert doubts_on(content, "log.json") == ""


def test_a_frames_json_with_its_names_sorted():
    columns = {"event": {str(n): n for n in range(12)}, "note": {"3": "x"}}
    assert read(json.dumps(columns, sort_keys=True)) == [(None, list(map(str, range(12))))]
