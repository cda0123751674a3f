"""The `seqpat` command: a thin skin on the library."""

import argparse
import io
import logging
import os
import sys
import warnings
from collections.abc import Sequence

import psycopg

from seqpat_sql import __version__
from seqpat_sql._cli import (
    comparisons,
    database,
    edits,
    files,
    following,
    journeys,
    management,
    mining,
    questions,
    report,
)
from seqpat_sql._cli.options import Commands, Parser, add_database_option
from seqpat_sql._cli.output import note
from seqpat_sql._cli.slips import in_flags
from seqpat_sql._connect.targets import log
from seqpat_sql._errors import SeqpatError


class _PrintVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print("seqpat-sql", __version__)
        parser.exit()


class _Notes(logging.Handler):
    """Prints what the library logs, such as the progress of the embedded server's upgrade."""

    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def build_parser() -> Parser:
    parser = Parser(
        prog="seqpat",
        description="Sequential patterns and rules, kept exact and up to date inside PostgreSQL.",
        epilog="To begin: seqpat mine FILE --rules",
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
    add_database_option(parser)
    parser.set_defaults(db=None)
    commands = Commands(parser)
    for module in (
        mining,
        files,
        edits,
        questions,
        journeys,
        comparisons,
        report,
        management,
        following,
        database,
    ):
        module.add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0 if done, 1 if refused or failed, and 2 for wrong usage."""
    for stream in "stdout", "stderr":
        if getattr(sys, stream) is None:  # Closed by whoever started us.
            setattr(sys, stream, io.StringIO())
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    log.handlers = [_Notes()]
    log.setLevel(logging.INFO)
    parser = build_parser()
    try:
        words = sys.argv[1:] if arguments is None else list(arguments)
        options = parser.parse_args([*words, "--help"] if words in ([], ["db"]) else words)
        parser = options.parser
        with warnings.catch_warnings(action="always", category=UserWarning):
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            status: int = options.run(options) or 0
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has all that it wants. Keep Python's last flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except SeqpatError as error:
        note(f"seqpat: {in_flags(str(error), parser)}")
        return 1
    except (psycopg.Error, OSError) as error:
        note(f"seqpat: {error}")
        return 1
    except MemoryError:
        note("seqpat: out of memory. Lower SEQPAT_MEMORY_MB to load in smaller steps.")
        return 1
    except KeyboardInterrupt:
        note("seqpat: interrupted")
        return 130
    return status
