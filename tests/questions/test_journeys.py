"""Journeys on public data, on the command line, and at their edges."""

import json
import warnings
from datetime import UTC, datetime, timedelta

import psycopg
import pytest

from seqpat_sql import Event, InvalidInputError, LimitExceededError, read_sequences
from seqpat_sql._cli import main
from support.asking import views
from support.judging import real_file

NOON = datetime(2024, 5, 1, 12, tzinfo=UTC)


def test_journeys_in_sepsis(db):
    sepsis = db.create_dataset("sepsis", by="sequences")
    sepsis.insert_many(read_sequences(real_file("sepsis.csv.gz")))
    assert [(*path.items, path.occurrences) for path in sepsis.paths(steps=1, min_support=1)] == [
        (1050,),
        ("ER Registration", 995),
        ("Leucocytes", 18),
        ("IV Liquid", 14),
        ("CRP", 10),
        ("ER Sepsis Triage", 7),
        ("ER Triage", 6),
    ]
    assert len(sepsis.paths(min_support=10)) == 54
    anchor, *after = sepsis.paths(after=["Release A"], steps=1, min_support=1)
    assert anchor == ((), 671, 393, 1)
    assert [path[:2] for path in after] == [
        (("Return ER",), 276),
        (("CRP",), 1),
        (("Leucocytes",), 1),
    ]
    assert [variant.sequences for variant in sepsis.variants(3)] == [35, 24, 22]
    assert len(sepsis.variants()) == 846

    def reached(steps, hours=None, without=()):
        rows = sepsis.funnel(steps, hours and timedelta(hours=hours), without)
        return [row.sequences for row in rows]

    admission = ["ER Registration", "ER Triage", "IV Antibiotics", "Admission NC"]
    assert reached(admission) == [1050, 1044, 811, 682]
    assert reached(admission, 4) == [1050, 1044, 710, 454]
    assert reached(["Leucocytes", "CRP", "LacticAcid"], 1) == [1012, 789, 269]
    assert reached(["CRP"] * 3, 24) == [1007, 383, 53]
    assert reached(admission[1:3], without=["IV Liquid"]) == [1050, 195]
    (triage,) = sepsis.durations(admission[:2])
    assert (triage.occurrences, triage.median) == (971, timedelta(seconds=474))
    concise = sepsis.concise_rules(50, 0.5)
    assert (len(concise), len(sepsis.rules(50, 0.5))) == (32, 134)
    assert concise[0][:3] == (("ER Registration",), ("ER Triage",), 971)


def test_a_fifth_of_hdfs_against_the_rest(db):
    lines = [items for _, items in read_sequences(real_file("hdfs.txt.gz"))]
    held, rest = db.create_dataset("held"), db.create_dataset("rest", length_cap=4)
    held.insert_many(list(enumerate(lines))[::5])
    rest.insert_many((number, items) for number, items in enumerate(lines) if number % 5)
    found = held.unusual(rest)
    assert (held.info().sequences, len(found), sum(row.unseen for row in found)) == (971, 14, 33)


@pytest.fixture
def shop(db):
    def visit(platform, **minutes):
        return [
            Event(item, NOON + timedelta(minutes=minute), {"on": platform})
            for item, minute in minutes.items()
        ]

    dataset = db.create_dataset("shop", by="sequences", segment="on")
    dataset.insert_many(
        {
            "u1": visit("web", home=0, cart=1, pay=90),
            "u2": visit("web", home=0, cart=2),
            "u3": visit("app", home=0, ad=3, cart=4),
        }
    )
    return dataset


@pytest.fixture
def seqpat(shop, url, capsys):
    def run(line):
        assert main(["--db", url, *line.split()]) == 0
        printed = capsys.readouterr().out
        if "json" in line:
            return json.loads(printed)
        return [" ".join(row.split()) for row in printed.splitlines()]

    return run


def test_the_commands(seqpat):
    assert seqpat("paths shop --before cart --steps 1")[1:] == [
        "3 0 1.000 [cart]",
        "2 2 0.667 home → [cart]",
        "1 0 0.333 ad → [cart]",
    ]
    assert seqpat("variants shop --in-segment app")[1:] == ["1 1.000 u3 home → ad → cart"]
    assert seqpat("funnel shop home cart pay --without ad")[1:] == [
        "1 home 3 1.000 1.000 0s",
        "2 cart 2 0.667 0.667 1m 30s",
        "3 pay 1 0.333 0.500 1h 30m",
    ]
    assert seqpat("funnel-sequences shop home cart --within 2m")[1:] == ["u1 2", "u2 2", "u3 1"]
    assert seqpat("durations shop home cart --format csv")[1:] == ["1,home,cart,2,90.0,90.0,117.0"]
    assert seqpat("durations shop cart pay --format json")[0]["median"] == 89 * 60
    assert seqpat("rules shop --concise")[1:] == ["0.667 2 1.778 home ⇒ cart"]
    assert seqpat("unusual shop --in-segment app --reference-segment web --length 2")[1:] == [
        "u3 2 1 home → ad"
    ]


def test_mine_gives_concise_rules_and_no_warning_about_views(url, tmp_path, capsys):
    (tmp_path / "beats.txt").write_text("tick tock " * 1000)
    line = f"mine {tmp_path / 'beats.txt'} --format json --rules --concise"
    assert main(["--db", url, *line.split()]) == 0
    printed = capsys.readouterr()
    assert [row["rule"] for row in json.loads(printed.out)] == ["tick ⇒ tock", "tock ⇒ tick"]
    assert "warning" not in printed.err


def test_find_and_predict_say_more_only_in_a_table_or_when_asked(seqpat):
    assert seqpat("find shop pay --context 1") == [
        "sequence position occurred_at data events",
        f"u1 3 {seqpat('events shop u1')[3].split(' ', 2)[2]} cart → [pay]",
    ]
    assert seqpat("find shop pay --format json") == [{"sequence": "u1", "position": 3}]
    (place,) = seqpat("find shop pay --format json --details")
    assert datetime.fromisoformat(place["occurred_at"]) == NOON + timedelta(minutes=90)
    assert place["data"] == {"on": "web"}
    assert seqpat("predict shop home cart")[1:] == ["pay 1.000 1 2 0.500", "(end) 1 2 0.500"]
    assert seqpat("predict shop pay --top 1")[1:] == ["cart 0.375 3 0 0.375", "(end) 1 1 1.000"]
    assert seqpat("predict shop cart --format csv") == [
        "item,probability,occurrences,context_length",
        "pay,1.0,1,1",
    ]


def test_bad_questions_are_refused(db, shop):
    capped = db.create_dataset("capped", length_cap=2)
    capped.insert("s", list("abc"))
    for message, ask in {
        "both be given": lambda: shop.paths(["home"], ["cart"]),
        "steps must be at least 0": lambda: shop.paths(steps=-1),
        "min_support must be at least 1": lambda: shop.paths(min_support=0),
        "top must be at least 0": lambda: shop.variants(-1),
        "at least one step": lambda: shop.funnel([]),
        "must be a list": lambda: shop.funnel(["home"], without="ad"),
        "must be a timedelta": lambda: shop.funnel(["home"], 30),
        "cannot be negative": lambda: shop.funnel_sequences(["home"], timedelta(seconds=-1)),
        "within needs times": lambda: capped.funnel(["a", "b"], timedelta(1)),
        "at least two items": lambda: shop.durations(["home"]),
        "min_improvement must be from 0 to 1": lambda: shop.concise_rules(min_improvement=5),
        "length must be from 1 to 100": lambda: shop.unusual(capped, 0),
        "reference must be a slice": lambda: shop.unusual(None),
        "before asks about 3 items": lambda: capped.paths(before=list("abc")),
        "items asks about 3 items": lambda: capped.durations(list("abc")),
    }.items():
        with pytest.raises(InvalidInputError, match=message):
            ask()


def test_no_events_and_no_times(db, shop):
    nothing, untimed = shop.slice(["absent"]), db.create_dataset("untimed")
    assert nothing.paths() == nothing.variants(1) == nothing.concise_rules(top=1) == []
    assert nothing.funnel(["a"], timedelta(1)) == [(1, "a", 0, 0, 0, None)]
    assert [row.unseen for row in shop.unusual(nothing, 1)] == [4, 4, 3]
    untimed.insert("s", ["a", "b"])
    assert untimed.funnel(["a", "b"]) == [(1, "a", 1, 1, 1, None), (2, "b", 1, 1, 1, None)]
    assert untimed.durations(["a", "b"]) == [(1, "a", "b", 0, None, None, None)]


def test_sql_arguments_may_be_of_any_fitting_type(shop, connection):
    huge = 2**63 - 1
    for call, count in {
        f"paths('shop', steps => {huge}, after => '[0:0]={{home}}', before => '{{}}')": 5,
        f"paths('shop', before => '{{pay}}'::varchar[] COLLATE \"C\", steps => {huge})": 3,
        f"paths('shop', steps => NULL, min_support => {huge})": 0,
        f"variants('shop', {huge})": 3,
        "funnel('shop' COLLATE \"C\", '[0:1]={home,pay}', '1 month', '{}')": 2,
        "durations('shop', '[0:1]={home,cart}')": 1,
        f"concise_rules('shop', min_improvement => NULL, top => {huge})": 1,
        f"unusual('shop', seqpat.slice('shop', '{{web}}'), NULL, {huge})": 1,
    }.items():
        assert connection.execute(f"SELECT count(*) FROM seqpat.{call}").fetchone() == (count,), (
            call
        )


def test_equal_events_warn_and_each_view_answers_or_names_the_dataset(db, shop, connection):
    beats = db.create_dataset("beats")
    with pytest.warns(UserWarning, match="'beats'.*seqpat tune"):
        beats.insert_many({"s": [Event("beat", NOON)] * 10_000})
    refused = []
    for view in views(connection):
        try:
            connection.execute(f"SELECT count(*) FROM seqpat.{view}")
        except psycopg.errors.ProgramLimitExceeded as error:
            assert '"beats"' in error.diag.message_primary  # noqa: PT017
            assert "seqpat.tune" in error.diag.message_hint  # noqa: PT017
            refused.append(view)
    assert refused == ["patterns", "rules"]
    assert [rule[:3] for rule in beats.concise_rules()] == [(("beat",), ("beat",), 9999)]
    assert beats.funnel(["beat", "beat", "end"], timedelta(1))[1].sequences == 1
    with pytest.raises(LimitExceededError, match="20,000,000 items"):
        beats.paths(before=["beat"], steps=10_000)

    with warnings.catch_warnings(action="error"):
        db.create_dataset("capped", length_cap=20).insert_many({"s": ["beat"] * 1000})
