"""Answers are lists of named tuples that also convert to frames and show as tables."""

import copy
import inspect
import pickle
import sys
from datetime import UTC, datetime, timedelta, timezone
from html.parser import HTMLParser

import pytest

import seqpat_sql
from promises import surface
from seqpat_sql import Event, Pattern, Results
from support.asking import python_answers

PATTERNS = Results([Pattern(("a",), 3, 3, 2), Pattern(("a", "b"), 2, 2, 2)], Pattern)
NOON = datetime(2024, 5, 1, 14, tzinfo=timezone(timedelta(hours=2)))
EVENTS = Results(
    [Event("a", NOON, {"é": 1}), Event("b"), Event("c", datetime(9999, 1, 1, tzinfo=UTC), "text")]
)
ROW_TYPES = [
    value
    for value in map(vars(seqpat_sql).get, seqpat_sql.__all__)
    if isinstance(value, type) and issubclass(value, tuple)
]


def test_it_is_still_a_list():
    rows = [(("a",), 3, 3, 2), (("a", "b"), 2, 2, 2)]
    assert isinstance(PATTERNS, list)
    assert repr(PATTERNS) == repr(list(PATTERNS))
    for same in PATTERNS, copy.deepcopy(PATTERNS), pickle.loads(pickle.dumps(PATTERNS)):
        assert same == rows
        assert same[1:].to_dicts() == [
            {"items": ("a", "b"), "support": 2, "occurrences": 2, "sequences": 2}
        ]


def test_every_question_gives_one(db, visits):
    answers = [*python_answers(visits), db.datasets(), db.attachments(), visits.patterns(99)]
    lists = [answer for answer in answers if isinstance(answer, list)]
    assert {type(answer) for answer in lists} == {Results}
    for answer in lists:
        assert len(answer.to_pandas()) == len(answer.to_polars()) == len(answer)
    assert lists[-1].to_polars().columns == list(Pattern._fields)
    # The type checker holds each method to its annotation.
    plain = [list[row_type] for row_type in ROW_TYPES]
    for name, function in surface.callables().items():
        assert inspect.signature(function).return_annotation not in plain, name


def test_to_pandas():
    frame = PATTERNS.to_pandas()
    assert list(frame.itertuples(index=False)) == PATTERNS
    assert frame["support"].dtype == "int64"
    events = EVENTS.to_pandas()
    assert events["occurred_at"].isna().tolist() == [False, True, False]
    assert events["occurred_at"][[0, 2]].tolist() == [NOON, EVENTS[2].occurred_at]
    assert events["data"].tolist() == [{"é": 1}, None, "text"]


def test_to_polars():
    assert PATTERNS.to_polars().rows() == [(["a"], 3, 3, 2), (["a", "b"], 2, 2, 2)]
    assert EVENTS.to_polars().rows() == [
        ("a", NOON, '{"é": 1}'),
        ("b", None, None),
        ("c", EVENTS[2].occurred_at, '"text"'),
    ]


def test_an_empty_answer_keeps_its_columns():
    for row_type in ROW_TYPES:
        empty, fields = Results([], row_type), list(row_type._fields)
        assert list(empty.to_pandas()) == empty.to_polars().columns == fields
    assert PATTERNS[:0].to_polars().schema == PATTERNS.to_polars().schema
    assert PATTERNS[:0].to_pandas().dtypes.equals(PATTERNS.to_pandas().dtypes)


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(seqpat_sql.SeqpatError, match="pip install polars"):
        PATTERNS.to_polars()


def test_the_table_shows_the_first_rows_and_keeps_text_as_text():
    texts, parser = [], HTMLParser()
    parser.handle_data = texts.append
    rows = [Pattern(("<script>&amp;", "b"), 12345, number, 1) for number in range(60)]
    parser.feed(Results(rows)._repr_html_())
    assert texts[:8] == [*Pattern._fields, "<script>&amp; → b", "12,345", "0", "1"]
    assert texts[4 + 4 * 50 :] == ["The first 50 of 60 rows"]
