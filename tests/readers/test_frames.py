"""pandas, polars and Arrow tables are read as files are."""

import uuid
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import numpy
import pandas
import polars
import pyarrow
import pytest

from seqpat_sql import Event, InvalidInputError, read_sequences
from support.reading import EXPECTED, HEADER, log_rows

MAKERS = {
    "pandas": pandas.DataFrame,
    "pandas nullable": lambda columns: pandas.DataFrame(columns).convert_dtypes(),
    "pandas objects": lambda columns: pandas.DataFrame(columns).astype(object),
    "pandas on arrow": lambda c: pyarrow.table(c).to_pandas(types_mapper=pandas.ArrowDtype),
    "polars": polars.DataFrame,
    "polars lazy": polars.LazyFrame,
    "arrow": pyarrow.table,
    "arrow batch": pyarrow.record_batch,
}


@pytest.fixture(params=MAKERS)
def frame(request):
    return lambda **columns: MAKERS[request.param](columns)


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
def test_columns_are_found_and_naive_times_are_utc(frame, zone):
    def spell(moment):
        return moment.astimezone(ZoneInfo(zone)) if zone else moment.replace(tzinfo=None)

    columns = zip(HEADER, map(list, zip(*log_rows(spell), strict=True)), strict=True)
    assert dict(read_sequences(frame(**dict(columns)), on_note=[].append)) == EXPECTED


def test_nulls_of_every_kind(frame):
    table = frame(
        case=[7, None, 7, 7],
        event=["a", "b", None, "c"],
        cost=[1.5, 1.0, 1.0, None],
        due=[None, None, None, date(2024, 1, 2)],
    )
    with pytest.warns(UserWarning, match="the frame: ") as caught:
        found = list(read_sequences(table, data=["cost", "due"], time=""))
    assert found == [
        (
            "7",
            [
                Event("a", None, {"cost": 1.5, "due": None}),
                Event("c", None, {"cost": None, "due": "2024-01-02"}),
            ],
        )
    ]
    assert "1 row with an empty key (row 2)" in str(caught[0].message)


def test_missing_time_names_its_row(frame):
    table = frame(event=["a", "b"], time=[datetime(2024, 1, 1), None])
    with pytest.raises(InvalidInputError, match="the frame, row 2: in the column 'time'"):
        list(read_sequences(table))


def test_lists_members_and_conditions(frame):
    table = frame(items=[["a", "b"], ["c"]], user=[{"id": 1}, {"id": 2}])
    assert list(read_sequences(table, where="user.id!=2")) == [("1", ["a", "b"])]


def test_more_rows_than_a_batch(frame):
    table = frame(event=list(range(5_000)), step=list(range(5_000, 0, -1)))
    assert list(read_sequences(table)) == [(None, [str(n) for n in range(4_999, -1, -1)])]


def test_index_categories_and_nanoseconds_of_pandas():
    times = pandas.to_datetime([2, 1], unit="ns")
    table = pandas.DataFrame({"user": 7, "event": pandas.Categorical(["a", "b"])}, index=times)
    events = [Event(item, datetime(1970, 1, 1, tzinfo=UTC)) for item in "ba"]
    assert list(read_sequences(table)) == [("7", events)]
    assert list(read_sequences(table.set_index("user", append=True))) == [("7", events)]


def test_numpy_values_in_cells():
    table = pandas.DataFrame({0: [numpy.array([1, 2])], 1: numpy.array([0.1], "float32")})
    [(_, events)] = read_sequences(table, item="0", data="1")
    assert events == [Event("1", None, {"1": 0.1}), Event("2", None, {"1": 0.1})]


def test_what_a_frame_cannot_do():
    with pytest.raises(InvalidInputError, match="--delimiter can be used only with a file"):
        list(read_sequences(pandas.DataFrame({"event": ["a"]}), delimiter=","))
    with pytest.raises(InvalidInputError, match="holds no events"):
        list(read_sequences(pandas.DataFrame({"event": []})))
    with pytest.raises(InvalidInputError, match="or a data frame"):
        list(read_sequences(pandas.Series(["a"])))


VISITS = {"session_id": [7, 7, 8], "event": ["b", "a", "c"], "step": [2, 1, 1], "os": [*"xyz"]}


def stored(dataset):
    return {key: "".join(e.item for e in dataset.events(key)) for key in dataset.sequences()}


@pytest.mark.parametrize("make", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
def test_insert_many_takes_a_frame_with_its_segments(db, make):
    dataset = db.create_dataset("d", segment="os")
    dataset.insert_many(make(VISITS))
    assert stored(dataset) == {"7": "ab", "8": "c"}
    assert list(dataset.slice(segments=["y"]).sequences()) == ["7"]


def test_groups_load_rightly_or_are_refused(db):
    dataset = db.create_dataset("d")
    table = pandas.DataFrame(VISITS)
    for groups in table.groupby("session_id"), polars.DataFrame(VISITS).group_by("session_id"):
        with pytest.raises(InvalidInputError, match="each group is a whole frame"):
            dataset.insert_many(groups)
    with pytest.raises(InvalidInputError, match="not a whole frame"):
        dataset.append("k", table)
    column = table.astype({"session_id": float}).groupby("session_id")["event"]
    for sequences in column, column.apply(list), pandas.Series(list(column.apply(list).items())):
        dataset.insert_many(sequences, if_exists="replace")
        assert stored(dataset) == {"7": "ba", "8": "c"}


def test_values_and_nulls_of_numpy_and_pandas(db):
    dataset, key, moment = (
        db.create_dataset("d"),
        uuid.UUID(int=1),
        datetime(2024, 1, 1, tzinfo=UTC),
    )
    data = {"n": numpy.int64(1), "gaps": [pandas.NA, numpy.nan], "at": pandas.Timestamp(moment)}
    events = [
        Event(numpy.str_("a"), pandas.Timestamp(moment), data),
        Event(numpy.int32(2), numpy.datetime64("2024-01-01", "ns"), numpy.array([True])),
        Event(numpy.float64(3), pandas.NaT, pandas.NA),
    ]
    dataset.insert(key, events)
    assert dataset.events(str(key)) == [
        ("a", moment, {"n": 1, "gaps": [None, None], "at": moment.isoformat()}),
        ("2", moment, [True]),
        ("3", None, None),
    ]
    for null in pandas.NA, pandas.NaT, numpy.nan:
        with pytest.raises(InvalidInputError, match="the item is missing"):
            dataset.append(key, [null])
        with pytest.raises(InvalidInputError, match="key is missing"):
            dataset.insert_many([(null, ["a"])])
