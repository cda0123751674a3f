"""Times with no offset, and hours that occur twice."""

import io
import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pandas
import polars
import pyarrow
import pytest

from seqpat_sql import InvalidInputError, read_sequences
from support.reading import as_csv, doubts_on, read, read_items, refusal

SPELLINGS = [
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%M:%S.%f",
    "%d/%m/%Y %H:%M:%S",
    "%d %b %Y %I:%M:%S %p",
    "%Y%m%d%H%M%S",
    "%Y-%m-%d|%H:%M:%S",
    "%Y|%m|%d|%H|%M|%S",
]
HEADERS = {1: "timestamp", 2: "date time", 6: "year month day hour minute second"}


def times_of(pairs):
    return [event.occurred_at for _, events in pairs for event in events]


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Australia/Lord_Howe", "America/St_Johns"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_local_times_against_zoneinfo(zone, spelling):
    chance = random.Random(zone)
    year = [
        datetime(2024, 1, 1) + timedelta(seconds=chance.randrange(3 * 10**7)) for _ in range(60)
    ]
    changes = [datetime(2024, *day) for day in ((3, 10), (3, 31), (4, 7), (10, 27), (11, 3))]
    for local in year, [day + timedelta(minutes=m) for day in changes for m in range(0, 240, 25)]:
        rows = [[n, "a", *time.strftime(spelling).split("|")] for n, time in enumerate(local)]
        content = as_csv([["case", "event", *HEADERS[len(rows[0]) - 2].split()], *rows])
        expected = [time.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC) for time in local]
        assert times_of(read(content, input_timezone=zone)) == expected


@pytest.mark.parametrize(
    "exact",
    [
        "2024-06-01T09:00Z",
        "2024-06-01 10:00:00 +0100",
        "20240601T100000+01",
        "01/06/2024 5:00 AM EDT",
        "Sat Jun 1 09:00:00 UTC 2024",
        "01/Jun/2024:08:00:00 -0100",
        "2024-06-01 18:00 Asia/Tokyo",
    ],
)
def test_an_offset_wins(exact):
    for cells in [exact, "2024-06-01 11:00"], ["2024-06-01 11:00", exact], [exact] * 2:
        content = as_csv([["event", "time"], *(["a", cell] for cell in cells)])
        found = times_of(read(content, input_timezone="Europe/Berlin", date_order="dmy"))
        assert found == [datetime(2024, 6, 1, 9, tzinfo=UTC)] * 2


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
@pytest.mark.parametrize(("zone", "hour"), [(None, 9), (UTC, 11)])
def test_typed_times_are_local_only_with_no_zone(frame, zone, hour):
    table = frame({"event": ["a"], "time": [datetime(2024, 6, 1, 11, tzinfo=zone)]})
    found = times_of(read_sequences(table, input_timezone="Europe/Berlin"))
    assert found == [datetime(2024, 6, 1, hour, tzinfo=UTC)]


def test_odd_hours_are_warned_of():
    content = "event,time\na,2024-10-27 02:50{0}\nb,2024-10-27 02:05{0}\n"
    for doubt in (
        doubts_on(content.format(" Europe/Berlin")),
        doubts_on(content.format(""), input_timezone="Europe/Berlin"),
    ):
        assert (
            "2024-10-27 02:50 on line 2 is in an hour that occurs twice in Europe/Berlin" in doubt
        )
    spring = content.format("").replace("10-27", "03-31")
    assert "does not occur" in doubts_on(spring, input_timezone="Europe/Berlin")
    assert doubts_on(content.format("+01:00[Europe/Berlin]")) == ""


def test_local_times_beside_a_datasets_zone(db):
    dataset = db.create_dataset("d", period="day", timezone="Europe/Berlin")

    def warnings(time, **options):
        notes, content = [], f"case,event,time\n1,a,{time}\n1,a,{time}\n".encode()
        dataset.load(io.BytesIO(content), if_exists="replace", on_note=notes.append, **options)
        return "".join(note for note in notes if note.startswith("warning"))

    assert "give --input-timezone Europe/Berlin" in warnings("2024-06-02 23:30")
    assert warnings("2024-06-02 23:30", input_timezone="UTC") == ""
    assert warnings("2024-06-02 23:30Z") == warnings(1717371000) == ""


@pytest.mark.parametrize("name", ["localtime", "posixrules", "Factory", "right/UTC", "Mars/Base"])
def test_a_zone_must_mean_the_same_everywhere(db, name):
    with pytest.raises(InvalidInputError, match="Give a name such as Europe/Berlin"):
        db.create_dataset("d", period="day", timezone=name)
    assert name in refusal("event,time\na,2024-01-01\n", input_timezone=name)
    assert "is not a time" in refusal(f"event,time\na,2024-01-01T10:00[{name}]\n")


def test_a_zone_needs_times():
    assert "needs a column of times" in refusal("case,event\n1,a\n", input_timezone="UTC")
    assert read_items("event,time\na,1717371000\n", input_timezone="Asia/Tokyo") == [(None, ["a"])]
