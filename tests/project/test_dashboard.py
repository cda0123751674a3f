"""The SQL of the Superset dashboard, run for a read-only role."""

from collections import Counter
from datetime import UTC, date, datetime
from pathlib import Path
from types import SimpleNamespace

import psycopg
import pytest
import yaml
from jinja2.sandbox import SandboxedEnvironment

from seqpat_sql import Event

FOLDER = Path(__file__).parents[2] / "examples" / "superset"
DATASETS = {path.stem: yaml.safe_load(path.read_text()) for path in FOLDER.glob("datasets/*")}
CHARTS = [path.stem for path in FOLDER.glob("charts/*")]
NAME = "Bob's shop"
ODD = "O'Brien\\ 50% :x {{ 7 * 7 }} é"
VISITS = [
    *[(ODD, 4, "home cart pay")] * 3,
    (ODD, 5, "home cart"),
    (ODD, 5, "ad"),
    ("", 5, "home help"),
    *[("web", 6, "home cart pay")] * 4,
]


@pytest.fixture
def ask(new_role, db, url):
    """Runs one of the dashboard's datasets with the two functions that Superset gives to Jinja."""
    db.create_dataset(NAME, by="sequences", segment="s", period="month").insert_many(
        {
            str(key): [
                Event(page, datetime(2024, month, 9, tzinfo=UTC), {"s": segment})
                for page in pages.split()
            ]
            for key, (segment, month, pages) in enumerate(VISITS)
        }
    )
    db.create_dataset("plain").insert("only", ["a", "b"])
    role, role_url = new_role(url)
    db.grant(role)

    def run(name, since=None, until=None, **filters):
        filters.setdefault("dataset", [NAME])
        query = (
            SandboxedEnvironment()
            .from_string(DATASETS[name]["sql"])
            .render(
                filter_values=lambda column, remove_filter: filters.get(column, []),
                get_time_filter=lambda strftime: SimpleNamespace(from_expr=since, to_expr=until),
            )
        )
        result = reader.execute(query)
        declared = [column["column_name"] for column in DATASETS[name]["columns"]]
        assert [column.name for column in result.description] == declared
        return result.fetchall()

    with psycopg.connect(role_url, options="-c default_transaction_read_only=on") as reader:
        yield run


def test_the_charts_share_one_reading_of_the_filters():
    assert len({DATASETS[name]["sql"].partition("LIMIT 1")[0] for name in CHARTS}) == 1


def test_every_query_runs_and_the_filters_choose_what_it_counts(ask):
    assert all(ask(name) for name in DATASETS)
    for filters, segments, months in [
        ({}, {ODD, "", "web"}, {4, 5, 6}),
        ({"segment": [ODD]}, {ODD}, {4, 5}),
        ({"segment": ["", "web"]}, {"", "web"}, {5, 6}),
        ({"since": "2024-04-02 00:00:00", "until": "2024-06-01 00:00:00"}, {ODD, ""}, {5}),
        (
            {"since": "2024-05-01 00:00:00", "until": "2024-06-01 00:00:01"},
            {ODD, "", "web"},
            {5, 6},
        ),
    ]:
        chosen = [pages.split() for s, month, pages in VISITS if s in segments and month in months]
        variants = Counter(" → ".join(pages) for pages in chosen)
        assert {variant: n for variant, n, _ in ask("variants", **filters)} == variants
        assert {row[:3]: row[3] for row in ask("journeys", **filters)} == Counter(
            (*pages, "(end)", "(end)")[:3] for pages in chosen
        )
        labels = [[f"{n}. {page}" for n, page in enumerate(pages, 1)] for pages in chosen]
        assert {row[:2]: row[2] for row in ask("flows", **filters)} == Counter(
            move for steps in labels for move in zip(steps, [*steps[1:], "(end)"], strict=True)
        )
        carts = sum("cart" in pages for pages in chosen)
        assert ("home ⇒ cart", carts) in [row[:2] for row in ask("rules", **filters)]
        trend = ask("trend", pattern=["cart"], **filters)
        assert [sum(row[column] for row in trend) for column in (3, 4)] == [len(chosen), carts]

    assert ask("trend", segment=["web"]) == [(date(2024, 6, 1), "web", "cart → pay", 4, 4)]
    assert [row[0] for row in ask("variants", percent=[70])] == ["home → cart → pay"]
    assert [row[0] for row in ask("rules", percent=[80])] == ["home ⇒ cart"]
    assert ("home", "(other)", "(other)", 1) in ask("journeys", percent=[20])
    assert {("1. home", "2. (other)", 1), ("2. (other)", "(end)", 1)} < {
        *ask("flows", percent=[20])
    }

    unsplit = {"dataset": ["plain"], "segment": ["web"], "since": "2024-05-01 00:00:00"}
    assert ask("variants", **unsplit) == [("a → b", 1, 1.0)]
    assert ask("trend", **unsplit) == []
    assert ask("conversion", **unsplit) == []
    assert [name for name in CHARTS if ask(name, since="2030-01-01 00:00:00")] == ["funnel"]


def test_the_choices_that_another_dataset_left_are_passed_over(ask):
    stale = {"segment": ["gone"], "pattern": ["x → y"], "funnel_step": ["x", "y"]}
    assert all(ask(name, **stale) == ask(name) != [] for name in CHARTS)
    assert ask("variants", segment=["gone", "web"]) == ask("variants", segment=["web"])


def test_the_funnel_and_its_conversion(ask):
    assert [row[:2] for row in ask("funnel")] == [("1. home", 9), ("2. cart", 8), ("3. pay", 7)]
    backwards = ask("funnel", funnel_step=["pay", "cart"], segment=["web"])
    assert [row[:2] for row in backwards] == [("1. pay", 4), ("2. cart", 0)]
    assert ask("conversion", funnel_step=["home", "pay"], funnel_time=["180 days"]) == [
        (date(2024, 4, 1), 3, 3, 0),
        (date(2024, 5, 1), 2, 0, 2),
        (date(2024, 6, 1), 4, 4, 0),
    ]


def test_the_trend_has_few_lines_and_a_pattern_that_can_move(ask, db):
    time = datetime(2024, 5, 9, tzinfo=UTC)
    db.create_dataset("wide", segment="s", period="month").insert_many(
        {
            f"{segment} {n}": [Event(item, time, {"s": segment}) for item in "ab" + "c" * (n % 2)]
            for segment in range(1, 10)
            for n in range(segment)
        }
    )
    assert {row[1:4] for row in ask("trend", dataset=["wide"])} == {
        ("(other)", "b → c", 10),
        *((str(segment), "b → c", segment) for segment in range(5, 10)),
    }
