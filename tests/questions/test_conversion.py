"""Conversion, drivers, the process map and gaps: known answers, edge cases and commands."""

import json
import random
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import psycopg
import pytest

from seqpat_sql import Event, InvalidInputError, LimitExceededError, read_sequences
from seqpat_sql._cli import main
from support.judging import real_file

MAY = datetime(2024, 5, 1, 12, tzinfo=UTC)


def visit(day, platform, **minutes):
    return [
        Event(item, MAY + timedelta(days=day, minutes=minute), {"on": platform})
        for item, minute in minutes.items()
    ]


@pytest.fixture
def shop(db):
    dataset = db.create_dataset("shop", segment="on", period="month")
    dataset.insert_many(
        {
            "v1": visit(0, "app", home=0, cart=2, pay=4),
            "v2": visit(1, "web", home=0, help=1),
            "v3": visit(40, "web", home=0, cart=4, pay=8),
            "v4": visit(41, "app", home=0, help=3),
        }
    )
    return dataset


@pytest.fixture
def seqpat(url, capsys):
    def run(line, status=0):
        assert main(["--db", url, *line.split()]) == status
        out, err = capsys.readouterr()
        rows = [" ".join(row.split()) for row in out.splitlines()]
        return json.loads(out) if "json" in line else rows, err

    return run


def test_sepsis(db):
    sepsis = db.create_dataset("sepsis", period="month")
    sepsis.insert_many(read_sequences(real_file("sepsis.csv.gz")))
    moves = sepsis.process_map()
    assert (len(moves), sum(None not in move[:2] for move in moves)) == (135, 115)
    assert moves[0][:4] == ("Leucocytes", "CRP", 1778, 758)
    assert ("CRP", 3262, 1007, 10, 41, 692) in sepsis.item_counts()

    returns = sepsis.conversion(["ER Registration", "Return ER"], within="180d")
    months = {row.period: (row.entered, row.converted, row.open) for row in returns}
    assert [months[date(2014, month, 1)] for month in (5, 12)] == [(109, 25, 0), (50, 9, 31)]

    released = sepsis.drivers(["ER Registration", "Release A"])
    assert [row[:3] for row in released[:2]] == [("Admission NC", 800, 670), ("Release B", 56, 0)]
    assert (len(released), round(released[0].z, 2)) == (13, 23.95)
    first, *rest = sepsis.drivers(["ER Triage", "Admission NC"], "4h")
    assert (*first[:3], round(first.z, 2), len(rest)) == ("IV Antibiotics", 724, 491, 12.76, 6)

    assert len(sepsis.gapped_patterns(105)) == 474
    assert len(sepsis.gapped_patterns(min_support_ratio=0.1, max_length=4, max_gap=1)) == 328
    neighbours = sepsis.gapped_patterns(105, max_length=4, max_gap=0)
    runs = sepsis.patterns(105, by="sequences", max_length=4)
    assert [(row.items, row.sequences) for row in neighbours] == [row[:2] for row in runs]
    assert len(runs) == 85


def test_what_is_open_depends_on_the_latest_event_that_is_still_there(shop):
    def still_open(within):
        return shop.slice(["web"], until="2024-06-01").conversion(["home", "pay"], within=within)

    latest = timedelta(days=40, minutes=3)
    assert [still_open(latest + timedelta(seconds=n))[0].open for n in (0, 1)] == [0, 1]
    shop.trim("v4", last=1)
    assert [still_open(latest - timedelta(minutes=n))[0].open for n in (3, 2)] == [0, 1]
    shop.append("v1", [Event("untimed")])
    shop.delete("v4")
    assert [still_open(timedelta(days=39, minutes=n))[0].open for n in (8, 9)] == [0, 1]
    assert still_open(timedelta.max)[0].open == 1
    assert shop.drivers(["home", "pay"], timedelta.max, 1) == shop.drivers(["home", "pay"], None, 1)


@pytest.mark.parametrize(("within", "days"), [("1 month", 30), ("1 year -1 day", 359)])
def test_a_month_is_30_days_in_any_time_zone(db, connection, within, days):
    def case(seconds, last):
        start = datetime(2024, 3, 5, tzinfo=UTC)
        late = start + timedelta(days=days, seconds=seconds)
        return [Event("a", start), Event("x", late), Event(last, late)]

    cases = db.create_dataset("cases")
    cases.insert_many({"won": case(0, "b"), "lost": case(0, "x"), "late": case(1, "b")})
    connection.execute("SET timezone = 'Europe/Berlin'")
    asked = {
        "SELECT sequences, converted FROM seqpat.drivers('cases', '{a,b}', %s)": (2, 1),
        "SELECT converted, open FROM seqpat.conversion('cases', '{a,b}', 'partition', %s)": (1, 0),
    }
    assert {query: connection.execute(query, [within]).fetchone() for query in asked} == asked


def test_the_commands(shop, seqpat):
    rows, said = seqpat("conversion shop home pay --within 1h")
    assert rows == [
        "period entered converted share median_time open",
        "2024-05-01 2 1 0.500 4m 00s 0",
        "2024-06-01 2 1 0.500 8m 00s 1",
    ]
    assert "may yet rise" in said
    rows, _ = seqpat("conversion shop home pay --per segment --without cart --format json")
    assert [tuple(row.values()) for row in rows] == [
        (segment, None, 2, 0, 0, None, None) for segment in ("app", "web")
    ]
    assert seqpat("drivers shop home pay --top 1") == (
        ["item sequences converted share other_share z", "cart 2 2 1.000 0.000 2.000"],
        "",
    )
    assert seqpat("process-map shop --in-segment app")[0][1:3] == [
        "2 2 [start] → home",
        "1 1 help → [end]",
    ]
    assert seqpat("item-counts shop")[0][1] == "4 4 4 0 0 home"
    rows, _ = seqpat("gapped-patterns shop --min-support 50% --ends-with pay --max-gap 0")
    assert [row.removeprefix("2 0.500 ") for row in rows[1:]] == [
        "pay",
        "cart → pay",
        "home → cart → pay",
    ]
    assert "Lower --min-support" in seqpat("gapped-patterns shop --min-support 5")[1]
    assert "--max-length must be at least 4" in seqpat("gapped-patterns shop --min-length 4", 1)[1]


def test_whole_days_are_noticed(db, shop, seqpat):
    def days(name, *times):
        dataset = db.create_dataset(name, period="month")
        dataset.insert_many(
            {n: [Event("a", time), Event("b", time)] for n, time in enumerate(times)}
        )
        return dataset

    midnight = MAY.replace(hour=0)
    dates = days("dates", midnight, midnight + timedelta(days=50))
    local = [datetime(2024, month, 1, tzinfo=ZoneInfo("Europe/London")) for month in (3, 4)]
    assert days("local", *local).has_whole_days()
    assert days("one day", midnight).has_whole_days()
    assert not days("one time", MAY).has_whole_days()
    assert not days("hours", midnight, midnight + timedelta(hours=1)).has_whole_days()
    assert not days("later", midnight, midnight + timedelta(days=50, seconds=1)).has_whole_days()

    timed = "funnel {} a b", "durations {} a b", "conversion {} a b", "process-map {}"
    for command in *timed, "drivers {} a b --within 1s", "funnel-sequences {} a b --within 1s":
        assert "warning: the times are whole days" in seqpat(command.format("dates"))[1]
        assert "whole days" not in seqpat(command.format("later"))[1]
    dates.append(0, [Event("c", MAY)])
    assert not dates.has_whole_days()


def test_no_events_no_times_and_bad_questions(db, shop):
    empty, untimed = shop.slice(["none"]), db.create_dataset("untimed")
    untimed.insert("only", ["a", "b"])
    assert empty.conversion(["home"], within="1h") == empty.drivers(["home", "pay"]) == []
    assert empty.process_map() == empty.item_counts() == empty.gapped_patterns() == []
    assert empty.has_whole_days() is untimed.has_whole_days() is False
    assert untimed.conversion(["a", "b"], "partition") == [("", None, 1, 1, 1, None, None)]
    assert ("a", "b", 1, 1, None, None) in untimed.process_map()
    assert len(untimed.gapped_patterns(max_length=10**30, max_gap=10**30, top=10**30)) == 3
    for message, ask in {
        "not split into periods": lambda: untimed.conversion(["a"]),
        "not split into segments": lambda: untimed.conversion(["a"], "segment"),
        'per cannot be "week"': lambda: shop.conversion(["a"], "week"),
        "within needs times": lambda: untimed.drivers(["a", "b"], "1h"),
        "at least one step": lambda: shop.drivers([]),
        "min_support must be at least 1": lambda: shop.drivers(["a"], min_support=0),
        "max_gap must be at least 0": lambda: shop.gapped_patterns(max_gap=-1),
        "cannot both be given": lambda: shop.gapped_patterns(2, 0.5),
    }.items():
        with pytest.raises(InvalidInputError, match=message):
            ask()


def test_the_views_have_what_the_functions_give(shop, connection):
    for name in "process_map", "item_counts":
        rows = connection.execute(f"SELECT * FROM seqpat.{name}").fetchall()
        assert rows == [("shop", *row) for row in getattr(shop, name)()]


def test_a_search_that_would_explode_is_refused_unless_top_bounds_it(db):
    rng = random.Random(1)
    noise = db.create_dataset("noise", length_cap=1)
    noise.insert_many({key: rng.choices("abcdefgh", k=100) for key in range(20)})
    with pytest.raises(LimitExceededError, match=r"(?s)too many patterns.*lower max_length to \d"):
        noise.gapped_patterns(max_length=30)
    assert len(noise.gapped_patterns(max_length=30, top=20)) == 20
    assert len(noise.gapped_patterns(max_length=4)) == 8 + 8**2 + 8**3 + 8**4


def test_an_answer_with_too_much_text_is_refused(db, connection):
    rng, items = random.Random(1), [f"{n:60000}" for n in range(80)]
    wordy = db.create_dataset("wordy", length_cap=1)
    wordy.insert("pairs", [each for a in items for b in rng.sample(items, 45) for each in (a, b)])
    with pytest.raises(LimitExceededError, match="more than 500 MB of text"):
        wordy.gapped_patterns(max_length=2)
    with pytest.raises(psycopg.errors.ProgramLimitExceeded, match=r'"wordy".*500 MB of text'):
        connection.execute("SELECT * FROM seqpat.process_map")
