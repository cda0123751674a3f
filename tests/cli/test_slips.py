"""The command line's help with slips."""

import shlex

import psycopg
import pytest

from promises import surface
from seqpat_sql import Event, InvalidInputError
from seqpat_sql._cli import build_parser, main


@pytest.fixture
def run(url, db, capsys):
    shop = db.create_dataset("shop", by="sequences", segment="on")
    visits = ["product", "cart", "checkout"], ["product", "cart"], ["product", "min_support"]
    shop.insert_many(
        (key, [Event(item, None, {"on": "mobile"}) for item in items])
        for key, items in enumerate(visits)
    )
    db.create_dataset("new")

    def run(line):
        status = main([*shlex.split(line), "--db", url])
        return status, *capsys.readouterr()

    return run


def test_an_unknown_name_gets_the_nearest(run):
    for line, status, said in (
        ("predict shop product crat", 0, "has no item 'crat'. Did you mean 'cart'?"),
        ("predict shop product crat", 0, "these are overall frequencies"),
        ("find shop chekout", 0, "has no item 'chekout'. Did you mean 'checkout'?"),
        ("rules shop --containing CART", 0, "Did you mean 'cart'?"),
        ("paths shop --before zzz", 0, "warning: dataset 'shop' has no item 'zzz'.\n"),
        ("funnel shop product cart --without chekout", 0, "Did you mean 'checkout'?"),
        ("patterns shop --in-segment mobil", 0, "no segment 'mobil'. Did you mean 'mobile'?"),
        ("patterns sohp", 1, "dataset 'sohp' does not exist. Did you mean 'shop'?"),
        ("drop sohp", 1, "Did you mean 'shop'?"),
    ):
        done = run(line)
        assert (done[0], said in done[2]) == (status, True), (line, done)
    assert run("predict shop product cart")[2] == ""


def test_an_empty_answer_says_why(run):
    for line, said in {
        "patterns shop --min-support 4": "4 by sequences. The commonest item has a support of 3.",
        "patterns shop --min-length 3": "--min-support 2 by sequences and --min-length.",
        "rules shop --min-support 50% --min-confidence 0.9": "50% by sequences and --min-con",
        "find shop cart product": "cart → product never occurs, with no other event between.",
        "paths shop --after checkout --after cart": "checkout → cart never occurs",
        "events shop 0 --start 9": "ends before --start 9",
        "variants shop --in-segment tv": "This slice has no sequences.",
        "sequences new": "There are no events to ask about.",
    }.items():
        assert said in run(line)[2], line


def test_an_empty_side_is_named(run):
    for line, said in {
        "compare shop --in-segment tv": "the first side has no sequences",
        "compare shop new": "the other side has no sequences",
        "compare shop --in-segment mobile": "there is no rest to compare",
        "unusual shop new": "the reference has no sequences",
        "unusual new shop": "what is asked about has no sequences",
    }.items():
        assert said in run(line)[2], line
    assert "warning" not in run("unusual shop shop")[2]


def test_mine_does_not_take_the_commonest_item_from_what_it_kept(run, tmp_path):
    (tmp_path / "few.txt").write_text("a a a a a a\nb c\nb d\nb e\n")
    line = f"mine {tmp_path / 'few.txt'} --min-support 5"
    assert "Nothing meets --min-support 5 by sequences.\n" in run(f"{line} --by sequences")[2]
    assert "The commonest item has a support of 6." in run(f"{line} --min-length 3")[2]


def test_a_load_cannot_name_another_segment(db, tmp_path):
    (tmp_path / "log.csv").write_text("session,event,os,city\n1,a,ios,Oslo\n1,b,ios,Oslo\n")
    split = db.create_dataset("split", segment="os")
    for dataset in split, db.create_dataset("whole"):
        with pytest.raises(InvalidInputError, match="which is fixed"):
            dataset.load(tmp_path / "log.csv", segment="city")
    split.load(tmp_path / "log.csv", segment="os")
    assert [partition.segment for partition in split.partitions()] == ["ios"]


def test_attaching_warns_if_a_misspelt_member_leaves_no_event(run, url):
    with psycopg.connect(url) as connection:
        connection.execute(
            "CREATE TABLE public.log AS SELECT 1 AS id, jsonb_build_object('url', 'a') AS p"
        )
    for member, warns in ("ur", True), ("url", False):
        said = run(f"attach {member} --table public.log --item p.{member} --order id")[2]
        assert ("warning: no row of the table gives an event" in said) == warns, said


def test_hints_name_flags(run, db):
    db.create_dataset("beats").insert("s", ["beat"] * 1500)
    db.create_dataset("capped", length_cap=2)
    for line, said in {
        "rules beats": "--min-confidence, or give --top, --max-length or --starts-with.\n",
        "patterns shop --min-support 0": "--min-support must be at least 1",
        "events shop 0 --start 0": "--start must be at least 1",
        "patterns capped --max-length 3": '3 items, but dataset "capped" has a length cap of 2',
        "events shop min_support": 'has no sequence "min_support"',
    }.items():
        assert said in run(line)[2], line


def test_sequences_and_status(run, bare_url, capsys, monkeypatch, tmp_path):
    assert run("sequences shop --format csv")[1].split() == ["sequence,length", "0,3", "1,2", "2,2"]
    status, shown, _ = run("db status")
    assert (status, "2, with 7 events" in shown, "which is current" in shown) == (0, True, True)
    assert main(["db", "status", "--db", bare_url]) == 1
    assert "seqpat db upgrade" in capsys.readouterr().err
    monkeypatch.setenv("SEQPAT_HOME", str(tmp_path / "home"))
    assert main(["db", "status"]) == 0
    assert "not running" in capsys.readouterr().out
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize("words", [[], ["db"]])
def test_no_command_prints_the_help(words, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(words)
    assert ("upgrade" if words else "patterns") in capsys.readouterr().out


def test_each_commands_help_has_an_example_that_it_takes():
    for name, command in surface.commands():
        if name != "db":
            program, *words = shlex.split(command.format_help().partition("example:")[2])
            assert build_parser().parse_args(words).parser.prog == f"{program} {name}"
