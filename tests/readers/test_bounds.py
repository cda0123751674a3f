"""Input that once took all the memory or all the time is refused."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

from seqpat_sql import LimitExceededError, _limits
from seqpat_sql._readers.tables import grouping
from seqpat_sql._shaping import renaming
from support.reading import read, refusal
from support.sample_files import zipped


@pytest.fixture
def limit(monkeypatch):
    """A sequence may have 100,000 events."""
    monkeypatch.setattr(_limits, "DEFAULT_MEMORY_MB", 20)
    monkeypatch.setattr(grouping, "MEMORY_BYTES", 1_000_000)


@pytest.mark.parametrize(
    ("name", "start", "each", "end", "options"),
    [
        ("a.txt", "", "a ", "", {}),
        ("a.txt", "", "a/", "", {"delimiter": "/", "input_format": "lines"}),
        ("a.spmf", "", "1 -1 ", "-2", {}),
        ("a.jsonl", "[", "1,", "1]", {}),
        ("a.json", "[[", "1,", "1]]", {}),
        ("a.fa", ">a\n", "A" * 9 + "\n", "", {}),
        ("a.csv", "case,event\n", "1,a\n", "", {}),
    ],
)
def test_too_long_a_sequence(limit, monkeypatch, name, start, each, end, options):
    content = zipped({name: start + each * 150_000 + end})
    message = refusal(content, "a.zip", LimitExceededError, **options)
    assert "limit of 100,000 items" in message
    assert "raise SEQPAT_MEMORY_MB" in message
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "400")
    assert len(read(content, "a.zip", **options)[0][1]) >= 150_000


def test_the_limit_is_exact_and_comes_before_the_line_is_held(limit):
    assert len(read("abcdef " * 100_000)[0][1]) == 100_000
    refusal("abcdef " * 100_001, kind=LimitExceededError)
    content = zipped({"a.txt": "a " * 20_000_000})
    tracemalloc.start()
    try:
        refusal(content, kind=LimitExceededError)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "pattern", ["^(a+)+$", "(?x) (a|a) * $ b", "a?" * 40 + "a" * 40 + "b", ".*" * 12 + "b"]
)
def test_a_rename_that_backtracks_is_named_off_the_main_thread(db, monkeypatch, pattern):
    monkeypatch.setattr(renaming, "MAX_RENAME_SECONDS", 0.2)
    dataset, item = db.create_dataset("d", rename=[(pattern, "x")]), "a" * 40 + "!"
    with ThreadPoolExecutor() as pool, pytest.raises(LimitExceededError) as caught:
        pool.submit(dataset.insert, "k", [item]).result()
    assert f"{pattern!r} against the item {item!r}" in str(caught.value)
    assert dataset.sequences() == {}


def test_a_repeated_group_renames_as_python_does():
    renamer = renaming.Renamer([(r"(/\w+)+$", r"<\1>"), ("^<.*", "")])
    assert [renamer.renamed(item) for item in ("x/ü/é", "/a/b", "-")] == ["x</é>", "", "-"]
