"""The report from Python, and in a notebook."""

import os
from fractions import Fraction

import pytest

from seqpat_sql import InvalidInputError
from support.report_page import data_of


def test_it_is_the_page_that_the_command_writes(db, write_report, tmp_path):
    dataset = db.create_dataset("d")
    dataset.insert_many({n: list("abcab"[n % 3 :]) for n in range(9)})
    given = {
        "by": "sequences",
        "min_support_ratio": Fraction(2, 3),
        "min_confidence": 0.9,
        "top": 3,
    }
    report = dataset.report(tmp_path / "own.html", **given)
    assert (tmp_path / "own.html").read_text(encoding="utf-8") == report.html
    flags = "--by=sequences", "--min-support=6", "--min-confidence=90%", "--top=3"
    assert data_of(write_report("d", *flags)) == data_of(tmp_path / "own.html")
    assert dataset.report(**given).html == report.html
    assert len(repr(report)) < 100


def test_bad_arguments_are_refused_and_write_nothing(db, tmp_path):
    dataset = db.create_dataset("d")
    for given, cause in [
        ({"top": 0}, "top must be from 1 to 10,000"),
        ({"max_length": "5"}, "max_length must be a whole number"),
        ({"min_confidence": 80}, "min_confidence"),
        ({"min_support": 0}, "min_support"),
        ({"min_support": 2, "min_support_ratio": 0.1}, "min_support"),
        ({"by": "users"}, "users"),
        ({"funnel": ["a"]}, "at least two steps"),
        ({"funnel": "ab"}, "the funnel"),
        ({"within": "1h"}, "within needs a funnel"),
        ({"funnel": ["a", "b"], "within": "soon"}, "within"),
        ({"path": 3}, "path must be"),
        ({"path": "a\0b"}, "path must be"),
        ({"path": tmp_path}, "names a folder"),
    ]:
        with pytest.raises(InvalidInputError, match=cause):
            dataset.report(**{"path": tmp_path / "report.html", **given})
    assert os.listdir(tmp_path) == []


def test_in_a_notebook_it_works_in_a_frame_of_its_own(db, browser):
    item = '"></iframe><img src=x> &amp; $x$'
    dataset = db.create_dataset("d")
    dataset.insert_many({n: [item, "b"] for n in range(2)})
    page = browser.new_page(viewport={"width": 1000, "height": 900})
    page.set_content(f"<h1>Notebook</h1>{dataset.report()._repr_html_()}")
    frame = page.query_selector("iframe").content_frame()
    frame.click(".finding")
    assert frame.text_content("#variants .chip") == item
    assert frame.evaluate("origin") == "null"
    assert page.evaluate("document.querySelector('iframe').contentDocument") is None
    assert page.locator("body > *").count() == 2
    page.close()
