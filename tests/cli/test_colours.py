"""Python 3.14.0 colours the usage text, from which argparse takes a subcommand's name."""

import argparse

import pytest

from seqpat_sql._cli import main


@pytest.fixture(autouse=True)
def coloured_usage(monkeypatch):
    plain = argparse.HelpFormatter._format_usage

    def coloured(*given):
        return plain(*given).replace("seqpat", "\x1b[1;35mseqpat\x1b[0m", 1)

    monkeypatch.setattr(argparse.HelpFormatter, "_format_usage", coloured)


def test_help_has_a_plain_example(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["db", "grant", "--help"])
    printed = capsys.readouterr().out
    assert "\x1b[1;35m" in printed
    assert printed.endswith("example:\n  seqpat db grant analyst --read\n")


def test_an_error_names_the_command_plainly(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["trim"])
    assert capsys.readouterr().err.startswith("seqpat trim: ")
