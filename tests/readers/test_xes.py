"""XES event logs."""

import pytest

from support.reading import EXPECTED, notes_on, read, read_items, refusal
from support.sample_files import XES_LOG, attribute, event, log, trace


@pytest.mark.parametrize(
    "content",
    [
        XES_LOG,
        XES_LOG.replace("<log>", '<log xmlns="http://www.xes-standard.org/">'),
        XES_LOG.replace("<", "<x:").replace("<x:/", "</x:"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?>' + XES_LOG).encode("latin-1"),
        ('<?xml version="1.0" encoding="UTF-8"?>' + XES_LOG).encode("utf-16"),
        '\n<?xml version="1.0"?>' + XES_LOG,
    ],
    ids=["plain", "namespace", "prefix", "latin-1", "utf-16", "blank line"],
)
def test_log(content):
    assert dict(read(content)) == EXPECTED


def test_nested_and_global_attributes_are_ignored():
    wrong = attribute("concept:name", "wrong")
    nested = f'<string key="note" value="x">{wrong}</string>'
    content = log(f"<global>{wrong}</global>", wrong, trace("k", nested, event("a", more=nested)))
    assert read(content) == [("k", ["a"])]


def test_attributes_serve_as_columns():
    more = attribute("org:resource", "desk") + attribute("cost", "2.5", "float")
    content = log(trace("k", attribute("urgent", "true", "boolean"), event("a", more=more)))
    [(key, [only])] = read(content, sequence="org:resource", data=["cost", "case:urgent"])
    assert (key, only.data) == ("desk", {"cost": 2.5, "case:urgent": True})


def test_traces_with_no_name_stay_apart():
    content = log(trace(None, event("a")), trace(None, event("b")))
    assert read(content) == [(None, ["a"]), (None, ["b"])]


def test_repeated_trace_name():
    content = log(trace("k", event("a")), trace("k", event("b")))
    assert "line 3: the trace name 'k' is also on line 2" in refusal(content)
    assert read(content, sequence="") == [(None, ["a"]), (None, ["b"])]
    assert read(content, sequence="case:concept:name") == [("k", ["a", "b"])]


def test_trace_with_a_missing_time_keeps_its_order():
    content = log(trace("k", event("a", "2024-01-02"), event("b"), event("c", "2024-01-01")))
    assert read_items(content) == [("k", ["a", "b", "c"])]
    assert "kept the file's order in 1 sequence" in notes_on(content)


def test_what_is_skipped_is_reported():
    notes = notes_on(log(trace("k", event("a"), "<event/>"), trace("empty"), event("stray")))
    assert "1 row with an empty item (line 2)" in notes
    assert "1 trace with no events (line 3)" in notes
    assert "1 event outside any trace (line 4)" in notes


def test_entities_are_refused():
    content = '<!DOCTYPE log [<!ENTITY word "a">]>' + XES_LOG.replace("null", "&word;")
    assert "entities" in refusal(content)


def test_broken_xml_names_its_line():
    assert refusal(XES_LOG[:-20], "a.xes").startswith("a.xes, line 4: the XML is broken")
    assert "starts with <log>" in refusal("<rss></rss>", "a.xes")
