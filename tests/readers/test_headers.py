"""Which row is the header."""

import pytest

from support.reading import notes_on, read, read_items, refusal

TITLES = [
    "Event,Summer sale\n",
    "Event,Summer sale\nDate,2024-01-01\n",
    "Event,Summer sale,\nDate,1 Jan 2024,\n",
    "Date:,2024-01-01,Page:,1\n",
    "Date,2024-01-01,Page,1\n",
    "User:,Ann,Page:,first\n",
    "Made on,Monday\n",
]
TABLES = [
    "case,event\n1,a\n1,b\n",
    "user,action\n1,a\n1,b\n",
    "case,event,time\n1,b,2024-01-02\n1,a,2024-01-01\n",
]


@pytest.mark.parametrize("title", TITLES)
@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("options", [{}, {"sequence": ""}])
def test_title_with_usual_names(title, table, options):
    key = None if options else "1"
    assert read_items(title + table, "log.csv", **options) == [(key, ["a", "b"])]


def test_title_that_holds_the_named_column():
    content = "Event,Summer sale,\nwho,event,where\nu,a,x\nu,b,y\n"
    assert read(content, "log.csv", item="event") == [(None, ["a", "b"])]


@pytest.mark.parametrize(
    "rows",
    [
        "who,what,when\nuser,page,2024-01-01\nadmin,login,2024-01-02\n",
        "who,what,when\nadmin,login,x\nuser,action,y\nadmin,logout,z\n",
        "Event,Summer sale,\nwho,what,when\nadmin,login,1\nadmin,logout,2\n",
    ],
)
def test_unknown_header_is_not_passed_over(rows):
    assert "The columns are 'who', 'what', 'when'" in refusal(rows, "log.csv")


@pytest.mark.parametrize("rows", ["u1,page,2024-01-01\nu1,home,2024-01-02\n", "1,item\n1,cart\n"])
def test_table_with_no_header(rows):
    message = refusal(rows, "log.csv")
    assert message.startswith("log.csv, line 1: ")
    assert "seems to be no header" in message


def test_header_may_hold_years():
    assert read("case,event,2023\n1,a,5\n1,b,6\n") == [("1", ["a", "b"])]


def test_doubt_about_the_header_is_told():
    content = "Event,Summer sale\nuser,action\nann,a\nann,b\n"
    assert "if it is line 2, name its columns" in notes_on(content, "log.csv")
    assert read(content, "log.csv", item="action") == [("ann", ["a", "b"])]


@pytest.mark.parametrize("repeat", ["case , event ", '"case",event,,', "\xa0case,event"])
def test_padded_repeat_of_the_header(repeat):
    content = f"case,event\n1,a\n{repeat}\n1,b\n"
    assert read(content, "log.csv") == [("1", ["a", "b"])]
    assert "skipped 1 repeat of the header (line 3)" in notes_on(content, "log.csv")
