"""Lines, SPMF, FASTA and JSON Lines."""

import json

import pytest

from seqpat_sql._records import Event
from support.reading import EXPECTED, HEADER, log_rows, notes_on, read, refusal


def test_lines():
    assert read("a  b\tc \r\n\n#d NA 007") == [(None, ["a", "b", "c"]), (None, ["#d", "NA", "007"])]


def test_lines_share_equal_items():
    [(_, first), (_, second)] = read("home cart\ncart home\n")
    assert first[0] is second[1]


def test_line_longer_than_a_chunk():
    assert read("ab c " * 200_000 + "\nd") == [(None, ["ab", "c"] * 200_000), (None, ["d"])]


def test_lines_with_a_delimiter():
    content = "log in,search,pay\nlog in,,pay,,\n"
    expected = [(None, ["log in", "search", "pay"]), (None, ["log in", "pay"])]
    assert read(content, delimiter=",") == expected
    assert "skipped 1 empty item (line 2)" in notes_on(content, delimiter=",")


def test_commas_are_not_silently_kept_inside_items():
    assert "--input-format lines" in refusal("a,b,c\nb,c\n")


@pytest.mark.parametrize("content", ["a\tb\nb\ta\na\tb\nb\tb\n", "well, it is\nso it goes\n"])
def test_lines_are_not_taken_for_a_table(content):
    assert read(content) == [(None, line.split()) for line in content.splitlines()]


@pytest.mark.parametrize("name", ["words.spmf", "words.txt"])
def test_spmf(name):
    content = (
        "@CONVERTED_FROM_TEXT\n@ITEM=1=tea pot\n@ITEM=2=a=b\n@ITEM=-1=|\n# note\n% note\n"
        "1 -1 2 -1 3 -1 -2\n\n2 -1 1 -2\n"
    )
    assert read(content, name) == [(None, ["tea pot", "a=b", "3"]), (None, ["a=b", "tea pot"])]


def test_spmf_itemsets_become_one_item():
    content = "10 2 -1 2 10 -1 3 -1 -2\n"
    assert read(content) == [(None, ["(2, 10)", "(2, 10)", "3"])]
    assert "2 itemsets of several items" in notes_on(content)


def test_spmf_ids_with_one_label_stay_apart():
    assert read("@ITEM=1=a\n@ITEM=2=a\n1 -1 2 -1 -2\n") == [(None, ["a", "a #2"])]


def test_spmf_time_marks_and_empty_sequences_are_reported():
    content = "<0> 1 -1 <5> 2 -1 -2\n-2\n"
    assert read(content) == [(None, ["1", "2"])]
    assert "2 time marks" in notes_on(content)
    assert "1 sequence with no items (line 2)" in notes_on(content)


def test_fasta():
    content = ";note\n>one first record\nACgt\nn N\n\n>empty\n>two\nMK*\n>\nA-\n"
    assert read(content) == [("one", list("ACGTNN")), ("two", list("MK*")), (None, ["A", "-"])]
    assert "1 record with no letters (line 6)" in notes_on(content)


def test_fastq():
    content = "@r1 first\nACgt\nN\n+r1\n@III\n+\n\n@r2\nTT\n+\nII\n"
    assert read(content) == [("r1", list("ACGTN")), ("r2", ["T", "T"])]
    assert "line 8: the record does not have one quality" in refusal(content[:-2], "a.fq")
    assert "line 8: the record has no '+' line" in refusal(content[:-5], "a.fq")


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("wrap", [lambda rows: rows, lambda rows: {"count": 6, "rows": rows}])
def test_json_document(indent, wrap):
    rows = [dict(zip(HEADER, row, strict=True)) for row in log_rows()]
    assert dict(read(json.dumps(wrap(rows), indent=indent), "log.json")) == EXPECTED


def test_json_of_other_shapes():
    assert read('[["a", "b"],\n["c"]]') == [(None, ["a", "b"]), (None, ["c"])]
    assert read('[\n"a",\n"b"\n]') == [(None, ["a", "b"])]
    assert read('{\n"event": "a"\n}\n{\n"event": "b"\n}') == [(None, ["a", "b"])]


def test_json_array_longer_than_a_chunk():
    rows = [{"event": f"é{n}", "note": "x" * (700_000 if n == 5 else n % 90)} for n in range(6000)]
    content = json.dumps(rows, indent=1)
    assert read(content) == [(None, [row["event"] for row in rows])]
    assert "line 24001: not valid JSON: the array is cut short" in refusal(content[:-2])
    assert "line 23999: not valid JSON" in refusal(content.replace('5999"', '5999" x'))


def test_jsonl_objects():
    content = "\n".join(json.dumps(dict(zip(HEADER, row, strict=True))) for row in log_rows())
    assert dict(read(content)) == EXPECTED


def test_jsonl_nested_fields_and_typed_data():
    content = '{"user": {"id": 7}, "event": 1.0, "cart": {"sum": 2.5, "tax": NaN}}\n{"other": 1}\n'
    expected = [("7", [Event("1", None, {"cart": {"sum": 2.5, "tax": None}})])]
    assert read(content, data="cart") == expected
    assert "1 row with an empty key (line 2)" in notes_on(content)


def test_jsonl_whole_sequences():
    assert read('["a", 1]\n["b"]\n') == [(None, ["a", "1"]), (None, ["b"])]
    assert read('{"case": "k", "items": ["a", "b"]}\n') == [("k", ["a", "b"])]


def test_jsonl_field_that_first_appears_late():
    content = '{"event": "a"}\n' * 1_500 + '{"event": "b", "rare": 1}\n'
    assert read(content, data="rare")[0][1][-1] == Event("b", None, {"rare": 1})
    assert "no column is called 'absent'" in refusal(content, data="absent")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.spmf", "1 -1 -2\n1 -1 2", "line 2: the sequence does not end with -2"),
        ("a.spmf", "1 -1 -2\n@ITEM=1=a", "line 2: item '1' was already used"),
        ("a.fa", ">x 1\nA\n>x 2\nC", "line 3: the name 'x' is also on line 1"),
        ("a.fa", "ACGT", "line 1: a FASTA record starts with"),
        ("a.fa", ">x\nAC>y", "line 2: '>' is not a letter"),
        ("a.jsonl", '{"event": "a"}\n{"event"', "line 2: not valid JSON"),
        ("a.jsonl", '{"event": "a"}\n[1]', "line 2: expected a JSON object"),
        ("a.jsonl", '["a"]\n[{"event": "a"}]', "line 2: the array holds more than items"),
        ("a.jsonl", '{"event": "\\ud800"}', "line 1: an item is not valid Unicode"),
        ("a.jsonl", "[" * 200 + "]" * 200, "line 1: the JSON is nested"),
        ("a.jsonl", "[" * 5_000, "line 1: the JSON is nested"),
    ],
    ids=lambda value: value[:20],
)
def test_fault_names_its_line(name, content, message):
    assert refusal(content, name).startswith(f"{name}, {message}")


def test_spmf_whose_labels_fill_the_start_of_the_file():
    labels = "".join(f"@ITEM={n}=the label, number {n}\n" for n in range(14_000))
    assert read(labels + "1 -1 -2\n", "log.txt") == [(None, ["the label, number 1"])]


def test_spmf_with_no_sequence_ends():
    assert read("# two\n1 -1 2 -1\n3 -1\n", "log.txt") == [(None, ["1", "2"]), (None, ["3"])]


@pytest.mark.parametrize("content", ["1 -1 -1\n1 -1\n", "-1 1 -1\n", "1 -1\n2 3\n", "1 2 -1\n"])
def test_plain_numbers_are_not_spmf(content):
    assert read(content, "log.txt") == [(None, line.split()) for line in content.splitlines()]
