"""A quote in a cell never swallows rows unnoticed."""

import csv
import random

import pytest

from support.reading import as_csv, notes_on, read, refusal


@pytest.mark.parametrize("name", ["log.tsv", "log.txt"])
@pytest.mark.parametrize("delimiter", "\t|")
@pytest.mark.parametrize(
    "items",
    [
        ['"open', "b", 'disk 5"', "d"],
        ['"Heat" trailer', "b"],
        ["a", '"open', "c"],
        ['"', '"', "c"],
        ['"a', '"b', '"c'],
    ],
)
def test_unquoted_file(items, delimiter, name):
    rows = [("case", "event", "note"), *(("1", item, "x") for item in items)]
    content = "".join(delimiter.join(row) + "\n" for row in rows)
    assert read(content, name) == [("1", items)]
    assert "as plain text (line" in notes_on(content, name)


def test_quotes_in_two_cells_of_a_row():
    assert read('case\tevent\tnote\n1\t"a\tb"\n', "log.tsv") == [("1", ['"a'])]


def test_lines_keep_their_numbers():
    content = 'case\tevent\ttime\n1\t"a\t1\n1\tb\t2\n1\t"c\nd"\t3\n1\te\tsoon\n'
    assert refusal(content, "log.tsv").startswith("log.tsv, line 6: ")


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_quoted_file(quoting):
    items = ['say "no"', "two\nlines", "a\ttab", "failed\n\tat one\n\tat two", '"']
    rows = [("case", "event"), *(("1", item) for item in items)]
    assert read(as_csv(rows, delimiter="\t", quoting=quoting), "log.tsv") == [("1", items)]


def test_broken_quote_under_a_quoted_header():
    assert "line 2: a quoted cell" in refusal('"case"\t"event"\n"1"\t"a\n', "log.tsv")


def test_rows_inside_a_quoted_cell_of_a_csv_file():
    assert "stray quote (line 2)" in notes_on('case,event\n1,"a\n1,b\n1,c"\n', "log.csv")


def test_cells_that_are_all_quoted_read_back():
    chance = random.Random(3)
    for _ in range(300):
        cells = ["".join(chance.choices('a,,"\n', k=chance.randint(0, 2))) for _ in range(6)]
        rows = [("event", "x", "y"), *(("e", *cells[n : n + 2]) for n in (0, 2, 4))]
        content = as_csv(rows, quoting=csv.QUOTE_ALL)
        [(_, events)] = read(content, "log.csv", data=["x", "y"])
        found = [value or "" for event in events for value in event.data.values()]
        assert found == [cell.strip() for cell in cells]
