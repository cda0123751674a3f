"""The options that shape raw events, and what is said about them."""

import argparse
import shlex
from datetime import timedelta
from typing import Any

from seqpat_sql._cli.options import Options, Parser
from seqpat_sql._cli.output import counted
from seqpat_sql._errors import InvalidInputError
from seqpat_sql._records import ShapingStats
from seqpat_sql._shaping.rules import Shaping, duration_text, parse_duration


def add_shaping(parser: Parser) -> None:
    add = parser.add_argument_group("shaping events, in this order").add_argument
    add("--clean-urls", action="store_true", help="keep a URL's path, with :id for its numbers")
    add(
        "--rename",
        metavar=("REGEX", "REPLACEMENT"),
        nargs=2,
        action="append",
        help="replace what matches in each item; repeatable",
    )
    add("--drop", metavar="ITEM", action="append", help="leave this item out; repeatable")
    add("--keep", metavar="ITEM", action="append", help="leave all others out; repeatable")
    add(
        "--session-gap",
        metavar="DURATION",
        type=duration,
        help="begin a new sequence after a longer pause than this, such as 30m",
    )
    add("--collapse", action="store_true", help="keep only the first of equal items in a row")


def shaping(options: Options) -> dict[str, Any]:
    """The keyword arguments that `add_shaping` collected, less those left out."""
    given = {name: vars(options)[name] for name in Shaping._fields}
    return {name: value for name, value in given.items() if value not in (None, False)}


def duration(text: str) -> timedelta:
    try:
        return parse_duration(text, "it")
    except InvalidInputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def as_flags(rules: Shaping) -> str:
    """The options that give this shaping, as a shell takes them."""
    words = ["--clean-urls"] * rules.clean_urls
    words += (word for pair in rules.rename for word in ("--rename", *pair))
    for flag, items in ("--drop", rules.drop), ("--keep", rules.keep):
        for item in items:
            words += [f"{flag}={item}"] if item.startswith("-") else [flag, item]
    if rules.session_gap:
        words += "--session-gap", duration_text(rules.session_gap)
    return shlex.join(words + ["--collapse"] * rules.collapse)


def summary(rules: Shaping, stats: ShapingStats) -> str:
    done = [f"left out {stats.dropped:,}"] if rules.drop or rules.keep or stats.dropped else []
    if rules.collapse:
        done.append(f"collapsed {stats.collapsed:,}")
    if rules.session_gap:
        done.append(f"made {counted(stats.sessions, 'session')}")
    return f"shaped {counted(stats.events, 'event')}" + (f": {', '.join(done)}" if done else "")
