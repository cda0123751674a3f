"""What goes into a report's file, and how the file is written. No browser is needed."""

import os
import re
import stat

import pytest

from seqpat_sql._cli import main
from support import brute_force
from support.report_page import data_of, patterns_of


def test_thresholds_mean_what_they_do_elsewhere(db, write_report):
    dataset = db.create_dataset("d")
    dataset.insert_many({n: ["a", "b", "a"] if n < 7 else ["a", "c"] for n in range(100)})
    dataset.tune(min_support_ratio=0.07, min_confidence=0.25)
    for options, question in [
        ([], {}),
        (["--by", "sequences"], {"by": "sequences"}),
        (["--by", "sequences", "--min-support", "8%"], {"by": "sequences", "min_support": 8}),
        (["--min-support", "7"], {"min_support": 7}),
    ]:
        data = data_of(write_report("d", *options))
        expected = [(p.items, p.occurrences, p.sequences) for p in dataset.patterns(**question)]
        assert patterns_of(data) == expected
        assert data["minConfidence"] == 0.25


def test_a_cut_report_holds_every_part_of_its_patterns(db, write_report, capsys):
    sequences = {f"{item}{n}": [item] for item in "uvwxyz" for n in range(9)}
    sequences |= {f"k{n}": list("abcd" if n < 3 else "ab") for n in range(5)}
    db.create_dataset("d").insert_many(sequences)
    data = data_of(write_report("d", "--top", "4"))
    held = {items: tuple(counts) for items, *counts in patterns_of(data)}
    assert " ".join(sorted(map("".join, held))) == "a ab abc b bc c cd d u v w x"
    assert held.items() <= brute_force.counts(sequences).items()
    assert (data["patternsCompleteFrom"], data["rulesCompleteFrom"]) == (10, 4)
    assert "only the top rows" in capsys.readouterr().err


def test_periodic_data_and_huge_items_give_a_small_file(db, write_report):
    db.create_dataset("d").insert("k" * 1_000, ["start" + "x" * 10_000 + "end", "b"] * 1_000)
    path = write_report("d")
    data = data_of(path)
    assert len(data["patterns"]) == 40
    assert data["hasLonger"]
    assert any(re.fullmatch("startx+…x+end", text) for text in data["texts"])
    assert path.stat().st_size < 130_000


def test_longer_patterns_are_mentioned_only_if_there_are_some(db, write_report):
    db.create_dataset("d").insert_many({1: list("abc"), 2: list("abc")})
    assert not data_of(write_report("d", "--max-length", "3"))["hasLonger"]
    assert data_of(write_report("d", "--max-length", "2"))["hasLonger"]


def test_a_bad_path_is_explained(db, url, tmp_path, capsys):
    db.create_dataset("d")
    os.mkfifo(tmp_path / "pipe")
    for path, cause in [
        (f"{tmp_path}/missing/report.html", "folder does not exist"),
        (f"{tmp_path}", "names a folder"),
        (f"{tmp_path}/new/", "names a folder"),
        (f"{tmp_path}/pipe", "not a regular file"),
        (f"{tmp_path}/{'x' * 300}", "too long"),
    ]:
        assert main(["report", "d", "--db", url, "-o", path]) == 1
        message = capsys.readouterr().err
        assert path in message
        assert cause in message
    assert os.listdir(tmp_path) == ["pipe"]


def test_the_old_file_stays_until_the_new_one_is_whole(db, url, tmp_path):
    target, link = tmp_path / "kept.html", tmp_path / "link.html"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    command = ["report", "d", "--db", url, "-o", str(link)]
    assert main(command) == 1
    assert target.read_text() == "old"

    db.create_dataset("d")
    with target.open() as reader:
        assert main(command) == 0
        assert reader.read() == "old"
    assert data_of(target)["name"] == "d"
    assert stat.S_IMODE(target.stat().st_mode) == 0o600
    assert sorted(os.listdir(tmp_path)) == ["kept.html", "link.html"]


@pytest.mark.parametrize("bound", ["--top=0", "--top=10001", "--max-length=0", "--max-length=101"])
def test_a_bound_out_of_range_is_wrong_usage(bound, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["report", "d", "-o", str(tmp_path / "report.html"), bound])
    assert "must be from 1 to" in capsys.readouterr().err
