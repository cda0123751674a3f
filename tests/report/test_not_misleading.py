"""Unfinished sequences, whole days, placeholder dates, and findings that repeat."""

import random
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

import pytest

from seqpat_sql import Event, InvalidInputError
from seqpat_sql._cli import main
from seqpat_sql._questions.asking import Selection
from support import brute_force
from support.report_page import data_of, findings, rows

START = datetime(2024, 1, 1, 9, tzinfo=UTC)
END = START + timedelta(weeks=12)
OPEN = [date(2024, 2, 19) + timedelta(weeks=week) for week in range(5)]


def cases(end=END, team="old", pace=timedelta(weeks=1)):
    """Two begin each day, and all go alike. The log stops at `end`."""
    steps = {"open": 0, "review": 2, "closed": 5}
    return {
        f"{team}{n}": [
            Event(item, time, {"team": team})
            for item, weeks in steps.items()
            if (time := START + timedelta(hours=12 * n) + pace * weeks) < end
        ]
        for n in range(168)
    }


@pytest.fixture
def run(url, capsys):
    def run_it(*words):
        assert main([*words, "--db", url]) == 0
        return capsys.readouterr()

    return run_it


def test_the_open_periods_are_those_with_unfinished_sequences(db):
    dataset = db.create_dataset("d", segment="team", period="week")
    dataset.insert_many(cases() | cases(team="quick", pace=timedelta(seconds=9)))
    assert dataset.open_periods() == dataset.slice(["old"]).open_periods() == OPEN
    assert dataset.slice(since=OPEN[2]).open_periods() == OPEN[2:]
    assert dataset.slice(until=OPEN[0]).open_periods() == []
    assert dataset.slice(["quick"]).open_periods() == dataset.slice(["none"]).open_periods() == []

    placeholders = [datetime(1970, 1, 1, tzinfo=UTC), datetime(9999, 12, 1, tzinfo=UTC)]
    for n in range(20):
        dataset.insert(f"a{n}", [Event("open", placeholders[0]), Event("closed", START)])
    dataset.insert("z", [Event("open", END - timedelta(days=1)), Event("closed", placeholders[1])])
    assert dataset.open_periods() == OPEN

    finished = db.create_dataset("finished", period="week")
    finished.insert_many(cases(end=END + timedelta(weeks=9)))
    assert finished.open_periods() == db.create_dataset("unsplit").open_periods() == []


def test_compare_and_trend_warn_of_open_periods(db, run):
    db.create_dataset("d", period="week").insert_many(cases())
    assert "100% of the first side" in run("compare", "d", "--since=2024-02-19").err
    warning = run("compare", "d", "--until=2024-01-15").err
    assert "50% of the other side" in warning
    assert "--other-until 2024-02-19" in warning
    assert "from 2024-02-19 on" in run("trend", "d", "closed").err
    for words in [
        ("trend", "d", "closed", "--until=2024-02-19"),
        (
            "compare",
            "d",
            "--until=2024-01-15",
            "--other-since=2024-01-15",
            "--other-until=2024-02-19",
        ),
    ]:
        assert "warning" not in run(*words).err


def test_the_report_marks_open_periods_and_finds_nothing_in_them(db, open_report):
    late = {key: events for key, events in cases(team="new").items() if len(events) < 3}
    db.create_dataset("d", segment="team", period="week").insert_many(cases() | late)
    page = open_report("d", "--funnel=open", "--funnel=closed")
    assert "from 2024-02-19 on are still open" in page.inner_text("#open")
    found = findings(page)
    assert not found.keys() & {"Clearest change", "Clearest difference"}
    for title in "The funnel", "Commonest start", "Commonest end", "A leading rule":
        assert found[title][1].startswith("100% "), title
    assert {cell for row in rows(page, "trends") for cell in row[2:]} == {"100.0%"}
    for line in "#trends svg", "#conversion svg":
        assert page.get_attribute(line, "aria-label").count("still open") == len(OPEN)

    page = open_report("d", "--since=2024-02-19", "--funnel=open", "--funnel=closed")
    assert findings(page) == {}
    assert page.is_visible("#trends")
    assert "NaN" not in page.inner_text("body") + page.inner_html("#trends")


def test_whole_days_give_no_time_of_less_than_a_day(db, open_report):
    dataset = db.create_dataset("d")
    for n in range(3):
        day = datetime(2024, 5, 1 + n, tzinfo=UTC)
        dataset.insert(n, [Event("a", day), Event("b", day), Event("c", day + timedelta(days=3))])
    page = open_report("d", "--funnel=a", "--funnel=b", "--funnel=c")
    page.check("#map-by-time")
    assert [row[:2] for row in rows(page, "times")] == [["b → c", "3d"]]
    assert [row[-1] for row in rows(page, "funnel")] == ["–", "–", "3d"]
    assert "0s" not in page.inner_text("main")
    assert "whole days" in page.inner_text("#left-out")


def test_a_gap_of_years_costs_the_report_nothing(db, open_report, write_report, monkeypatch):
    days = [date(1970, 1, 1), date(2024, 5, 1), date(2024, 5, 2), date(9999, 12, 30)]
    db.create_dataset("d", period="day").insert_many(
        {
            n: [Event(item, datetime(*day.timetuple()[:3], tzinfo=UTC)) for item in "ab"]
            for n, day in enumerate(days)
        }
    )
    counts, ask = [], Selection._ask

    def counting(self, statement, **given):
        found = ask(self, statement, **given)
        counts.append(len(found))
        if statement == "trend_in_stretches":
            assert given["since"] == [None, days[1], days[3]]
        return found

    monkeypatch.setattr(Selection, "_ask", counting)
    data = data_of(write_report("d"))
    assert data["periods"] == [[day.isoformat(), 1] for day in days]
    assert max(counts) == 4
    page = open_report("d", "--funnel=a", "--funnel=b")
    for line in "#trends .bridge", "#conversion .bridge":
        places = [
            float(point.split(",")[0]) for point in page.get_attribute(line, "d")[1:].split("L")
        ]
        assert min(later - earlier for earlier, later in pairwise(places)) > 10


def test_leading_repeats_get_the_advice_to_collapse(db, run, open_report):
    for name, items in ("twice", "aabb"), ("once", "abab"):
        db.create_dataset(name).insert_many({n: list(items) for n in range(3)})
        assert ("--collapse" in run("rules", name).err) == (name == "twice")
        assert ("--collapse" in open_report(name).inner_text("main")) == (name == "twice")


def says_again(row, earlier):
    one, two = sorted((row[0], earlier[0]), key=len)
    overlap = one[0] in two if len(one) == 1 else set(pairwise(one)) & set(pairwise(two))
    return overlap and (row[-1] > 0) == (earlier[-1] > 0)


def test_distinct_differences_say_each_finding_once(db, run):
    chance = random.Random(5)
    one = {n: [*chance.choices("abcdef", k=3), *"ghijklmnopqr"] for n in range(40)}
    other = {n: chance.choices("abcdef", k=6) for n in range(40)}
    dataset = db.create_dataset("one")
    dataset.insert_many(one)
    db.create_dataset("other").insert_many(other)
    expected = []
    for row in brute_force.differences(one, other, 2):
        if not any(says_again(row, earlier) for earlier in expected):
            expected.append(row)
    for top in None, 0, 1, 13, 10**12:
        found = dataset.distinct_differences("other", 2, top=top)
        assert [row[:3] for row in found] == [row[:3] for row in expected[:top]]
    with pytest.raises(InvalidInputError, match="top"):
        dataset.distinct_differences("other", top=-1)
    printed = run("compare", "one", "other", "--distinct", "--format=csv")
    assert len(printed.out.splitlines()) == 1 + len(expected)


def test_compare_names_distinct_when_its_rows_repeat(db, run):
    db.create_dataset("one").insert_many({n: list("abxcd") for n in range(9)})
    db.create_dataset("other").insert_many({n: list("abcd") for n in range(9)})
    assert "--distinct" in run("compare", "one", "other").err
    assert "--distinct" not in run("compare", "one", "other", "--distinct").err
