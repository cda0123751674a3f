"""Excel workbooks and Parquet files."""

import gzip
import sys
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pyarrow
import pyarrow.parquet
import pytest

from seqpat_sql import InvalidInputError, NotFoundError, read_sequences
from support.reading import EXPECTED, notes_on, read, read_items, refusal
from support.sample_files import (
    SHEET,
    parquet,
    parquet_log,
    workbook,
)


def test_workbook_with_a_cover_sheet_and_a_title():
    content = workbook(Cover=[["Report"], ["Date", "today"]], Log=[["Orders"], [], *SHEET])
    assert dict(read(content)) == EXPECTED
    assert "sheet 'Log'" in notes_on(content)


def test_two_sheets_of_events_are_a_question():
    content = workbook(May=SHEET[:2], June=SHEET)
    assert "'May', 'June'; choose with --sheet" in refusal(content)
    assert dict(read(content, sheet="june")) == EXPECTED
    assert "'May', 'June'" in refusal(content, kind=NotFoundError, sheet="July")


def test_cells_are_read_as_shown():
    rows = [["case", "event"], [7, 1.0], [7, True], [7, "#N/A"]]
    content = workbook(Log=rows, number_format="000")
    assert read(content) == [("007", ["1"]), ("7", ["true"])]
    assert "1 row with an empty item (row 4)" in notes_on(content)


def test_fault_in_a_sheet_names_its_row():
    content = workbook(Log=[[], *SHEET[:2], ["k", "a", "soon"]])
    assert refusal(content, "log.xlsx").startswith("log.xlsx, row 4: ")


@pytest.mark.parametrize(("unit", "zone"), [("ms", None), ("us", "UTC"), ("ns", "Asia/Tokyo")])
def test_parquet(unit, zone):
    assert dict(read(parquet_log(pyarrow.timestamp(unit, zone)))) == EXPECTED


def test_parquet_orders_by_nanoseconds():
    content = parquet(event=["a", "b"], time=pyarrow.array([2, 1], pyarrow.timestamp("ns")))
    assert read_items(content) == [(None, ["b", "a"])]


def test_parquet_data_is_ready_for_json():
    data = {"due": [date(2024, 1, 2)], "cost": [Decimal("2.50")], "tags": [[{"n": float("inf")}]]}
    [(_, [event])] = read(parquet(event=["a"], **data), data=list(data))
    assert event.data == {"due": "2024-01-02", "cost": 2.5, "tags": [{"n": None}]}


def test_parquet_nulls_are_reported():
    content = parquet(case=[1.0, None, 1.0], event=["a", None, "b"], step=[2, None, 1])
    assert read(content) == [("1", ["b", "a"])]
    assert "1 row with an empty key (row 2)" in notes_on(content)


def test_parquet_order_column_of_text():
    assert read(parquet(event=["a", "b"], step=["10", "9"])) == [(None, ["b", "a"])]
    assert read(parquet(event=["a", "b"], position=["top", "end"])) == [(None, ["a", "b"])]


def test_parquet_date_gives_way_to_a_finer_time():
    times = [datetime(2024, 1, 2, 10), datetime(2024, 1, 2, 9)]
    content = parquet(event=["a", "b"], date=[date(2024, 1, 2)] * 2, created_at=times)
    assert read_items(content) == [(None, ["b", "a"])]


def test_workbook_with_date_and_time_apart():
    rows = [["a", date(2024, 1, 2), time(10)], ["b", date(2024, 1, 2), time(9, 30)]]
    [(_, events)] = read(workbook(Log=[["event", "date", "time"], *rows]))
    assert events[0] == ("b", datetime(2024, 1, 2, 9, 30, tzinfo=UTC), None)


def test_parquet_struct_fields_are_columns():
    users = [{"id": 7, "home": {"city": "Oslo"}}, None, {"id": 7, "home": {"city": "Rome"}}]
    content = parquet(user=users, event=["a", "b", "c"])
    assert read(content) == [("7", ["a", "c"])]
    assert read(content, sequence="user.id", item="user.home.city") == [("7", ["Oslo", "Rome"])]


def test_parquet_column_with_a_dot_beats_a_struct_field():
    content = parquet(**{"a": [{"b": "inner"}], "a.b": ["outer"]})
    assert read(content, item="a.b") == [(None, ["outer"])]


def test_merged_keys_fill_down():
    rows = [
        ["case", "event", "by"],
        [1, "a"],
        [None, "b"],
        [None, None, "x"],
        [2, "c"],
        [None, "d"],
    ]
    content = workbook(Log=rows, merged=["A2:A4", "B3:B4"])
    assert read(content) == [("1", ["a", "b"]), ("2", ["c"])]
    assert "1 row with an empty key (row 6)" in notes_on(content)


def test_escaped_control_characters_in_a_workbook():
    rows = [["event"], ["pay_x000D_"], ["a_x000A_b"], ["size_x0041_"]]
    assert read(workbook(Log=rows)) == [(None, ["pay", "a\nb", "size_x0041_"])]


def test_workbook_with_durations_under_and_over_a_day():
    rows = [["event", "time"], ["a", timedelta(hours=30)], ["b", timedelta(minutes=5)]]
    assert read(workbook(Log=rows)) == [(None, ["b", "a"])]


def test_int96_times_far_from_today():
    times = [datetime(9999, 12, 31, tzinfo=UTC), datetime(2024, 1, 1, tzinfo=UTC)]
    [(_, events)] = read(parquet(event=["a", "b"], time=times, int96=True))
    assert [event.occurred_at for event in events] == times[::-1]


def test_typed_numbers_are_read_as_shown():
    keys = [Decimal("7.00"), Decimal("70.00"), Decimal("7.50")]
    content = parquet(case=keys, event=pyarrow.array([0.1, 2, 3], pyarrow.float32()))
    assert read(content) == [("7", ["0.1"]), ("70", ["2"]), ("7.5", ["3"])]


@pytest.fixture
def folder(tmp_path):
    files = {
        "os=ios/part-10.parquet": parquet(case=[1], event=["c"], note=["x"]),
        "os=ios/part-2.parquet": parquet(event=["a", "b"], case=[1, 1]),
        "os=web%20app/part-0.parquet": parquet(case=[2, 2], event=["d", "e"]),
        "os=ios/.part-2.parquet.crc": b"x",
        "_SUCCESS": b"",
    }
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    return tmp_path


def test_folder_of_parquet_files(folder):
    found = dict(read_sequences(folder, segment="os"))
    assert found == {"1": ["a", "b", "c"], "2": ["d", "e"]}
    assert found["2"].segments == ["web app", "web app"]
    [(_, events)] = read_sequences(folder, data="note", where="os=ios")
    assert [event.data["note"] for event in events] == [None, None, "x"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("z.parquet", parquet(case=[3, 3], event=["a", "\0"]), "z.parquet, row 2: an item"),
        ("z.parquet", b"PAR1", "'z.parquet' cannot be read as Parquet"),
        ("z.csv", b"", "'z.csv' in it is not Parquet"),
        ("_delta_log", b"", "is a Delta Lake table"),
    ],
    ids=["row", "damage", "csv", "delta"],
)
def test_fault_in_a_folder(folder, name, content, message):
    (folder / name).write_bytes(content)
    with pytest.raises(InvalidInputError, match=message):
        list(read_sequences(folder))


@pytest.fixture(params=["xlsx", "parquet"])
def sample(request):
    if request.param == "xlsx":
        return "xlsx", workbook(Log=SHEET)
    return "parquet", parquet_log(pyarrow.timestamp("us"))


def test_gzipped(sample):
    assert dict(read(gzip.compress(sample[1]))) == EXPECTED


def test_cut_short(sample):
    assert refusal(sample[1][:-40], "log").startswith("log: cannot be read as")


def test_missing_extra_is_named(sample, monkeypatch):
    extra, content = sample
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert f"seqpat-sql[{extra}]" in refusal(content)
