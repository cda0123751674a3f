"""Conditions on rows, members of JSON columns, and the segment column."""

import pyarrow
import pytest

from support.reading import notes_on, read, read_items, refusal
from support.sample_files import WITH_JSON, parquet

LOG = "case,event,env,os\n1,a,prod,ios\n1,b,test,ios\n1,c,stage,web\n1,d,prod,\n"


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("env=prod", "ad"),
        (["env=prod", "ENV = stage"], "acd"),
        (["env!=test", "env!=stage"], "ad"),
        (["env=prod", "os=ios"], "a"),
        (["os="], "d"),
        (["os!="], "abc"),
    ],
)
def test_where(where, kept):
    assert read(LOG, where=where) == [("1", list(kept))]
    assert f"left out {4 - len(kept)} of 4 rows" in notes_on(LOG, where=where)


def test_condition_that_matches_nothing():
    assert "'tset', but no row has that in 'env'" in notes_on(LOG, where="env!=tset")
    assert "no row has" not in notes_on(LOG, where="env!=test")
    assert "--where leaves out all 4 rows" in refusal(LOG, where="env=prd")
    assert "no column is called 'stage'" in refusal(LOG, where="stage=1")


@pytest.mark.parametrize("where", ["env", "=a", "!=a", "env>=1", "env==prod", 7, {"env": "prod"}])
def test_malformed_condition(where):
    assert refusal(LOG, where=where).startswith("--where ")


def test_rows_that_are_left_out_need_no_valid_time():
    content = "event,time,env\na,2024-01-01,prod\nb,soon,test\n"
    assert read_items(content, where="env=prod") == [(None, ["a"])]


def test_segments_run_beside_the_sorted_events():
    [(_, events)] = read("event,step,os\nb,2,\na,1,ios\n", segment="os")
    assert (events, events.segments) == (["a", "b"], ["ios", ""])


@pytest.mark.parametrize("kind", WITH_JSON)
def test_members_serve_in_every_role(kind):
    [(key, events)] = read(
        WITH_JSON[kind],
        sequence="props.who",
        item="props.page.url",
        time="props.at",
        data="props.who",
        segment="props.os",
        where="props.bot=false",
    )
    assert (key, events.segments) == ("7", ["ios", "web"])
    assert [(event.item, event.occurred_at.day, event.data) for event in events] == [
        ("/a", 1, {"props.who": 7}),
        ("/b", 2, {"props.who": 7}),
    ]


def test_member_of_a_parquet_map():
    kind = pyarrow.map_(pyarrow.string(), pyarrow.string())
    content = parquet(props=pyarrow.array([[("url", "/a")], [("url", "/b")]], kind))
    assert read(content, item="props.url") == [(None, ["/a", "/b"])]


def test_member_that_no_row_has():
    assert "no row has a member 'uri' in 'props'" in refusal(WITH_JSON["csv"], item="props.uri")
