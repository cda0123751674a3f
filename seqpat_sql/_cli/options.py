"""Declaring commands, and the options that several of them share."""

import argparse
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, NoReturn

from seqpat_sql._api.database import connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.slices import Slice
from seqpat_sql._cli import slips
from seqpat_sql._cli.output import note, printable
from seqpat_sql._store.partitions import PERIODS

Options = argparse.Namespace
Handler = Callable[[Options], int | None]

_OPTION = re.compile(r"-[^\d.]")


class _Store(argparse.Action):
    """Stores a value, and warns if that drops another. argparse would say nothing."""

    def __call__(self, parser: Any, options: Options, value: Any, flag: str | None = None) -> None:
        given = parser.given
        if flag and given.get(self.dest, value) != value:
            note(f"warning: {flag} was given more than once, and only the last counts")
        given[self.dest] = value
        setattr(options, self.dest, value)


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any):
        self._list: str | None = None
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **settings)
        self.given: dict[str, Any] = {}  # The values so far, shared with the subcommands.
        for name in None, "store":
            self.register("action", name, _Store)

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        self.given.clear()
        return super().parse_args(args, namespace)

    def add_argument(self, *names: str, **settings: Any) -> argparse.Action:
        action = super().add_argument(*names, **settings)
        if action.nargs in ("*", "+") and not action.option_strings:
            self._list = action.dest
        return action

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        """Let options come before and within a list of words. argparse ends the list there."""
        options, rest = super().parse_known_args(args, namespace)
        end = rest.index("--") if "--" in rest else len(rest)
        if not self._list or any(map(_OPTION.match, rest[:end])):
            return options, rest
        getattr(options, self._list).extend(rest[:end] + rest[end + 1 :])
        return options, []

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nSee '{self.prog} --help'.\n")


class Commands:
    """The subcommands of one parser."""

    def __init__(self, parser: Parser):
        self._given = parser.given
        # Left to work `prog` out, Python 3.14.0 puts colours in it.
        self._subparsers = parser.add_subparsers(prog=parser.prog, metavar="COMMAND", required=True)

    def group(self, name: str, summary: str) -> Parser:
        parser = self._subparsers.add_parser(name, help=summary, description=summary)
        parser.given = self._given
        add_database_option(parser)
        return parser

    def add(
        self,
        name: str,
        run: Handler,
        example: str = "",
        *,
        dataset: bool = True,
        slice: bool = False,
    ) -> Parser:
        """A command whose help is its handler's docstring, and an `example` of its arguments.

        By default it takes a dataset's name, and with `slice` the options that choose a part.
        """
        parser = self.group(name, run.__doc__ or name)
        parser.set_defaults(run=run, parser=parser, usage_error=parser.error)
        parser.formatter_class = argparse.RawDescriptionHelpFormatter
        parser.epilog = f"example:\n  {parser.prog} {example}".rstrip()
        if dataset:
            parser.add_argument("name", metavar="NAME", help="the dataset")
        if slice:
            add_slice(parser)
        return parser


@contextmanager
def opened_dataset(options: Options) -> Iterator[Dataset]:
    with connect(options.db) as db:
        yield db.dataset(options.name)


@contextmanager
def opened_slice(options: Options) -> Iterator[Slice]:
    """The dataset, or the part of it that the options of `add_slice` choose."""
    with opened_dataset(options) as dataset:
        yield sliced(dataset, options)


def sliced(dataset: Dataset, options: Options, prefix: str = "") -> Slice:
    names = f"{prefix or 'in_'}segment", f"{prefix}since", f"{prefix}until"
    choice = [vars(options)[name] for name in names]
    chosen = dataset.slice(*choice) if any(choice) else dataset
    if segments := vars(options)[names[0]]:
        slips.check_segments(dataset, segments)
    if not prefix:
        slips.check_items(dataset, options)
    return chosen


def add_slice(parser: Parser, prefix: str = "", title: str = "choosing a slice") -> None:
    add = parser.add_argument_group(title).add_argument
    add(
        f"--{prefix or 'in-'}segment",
        metavar="VALUE",
        action="append",
        help="only this segment; repeatable",
    )
    add(
        f"--{prefix}since", metavar="DATE", type=day, help="from the period that begins on this day"
    )
    add(
        f"--{prefix}until",
        metavar="DATE",
        type=day,
        help="only the periods before this day",
    )


def add_partitioning(parser: Parser) -> None:
    add = parser.add_argument_group("splitting the dataset").add_argument
    add("--segment", metavar="COL", help="by this column's value at each sequence's first event")
    add("--period", choices=PERIODS, help="by the period of each sequence's first event")
    add("--timezone", metavar="NAME", help="the time zone of the periods (default: UTC)")


def partitioning(options: Options) -> dict[str, Any]:
    """The keyword arguments that `add_partitioning` collected, less those left out."""
    names = "segment", "period", "timezone"
    return {name: value for name in names if (value := vars(options)[name]) is not None}


def add_database_option(parser: Parser) -> None:
    parser.add_argument(
        "--db",
        metavar="URL",
        default=argparse.SUPPRESS,
        help="the database (default: $SEQPAT_DATABASE_URL, else the embedded server)",
    )


def add_format(parser: Parser, *more: str) -> None:
    parser.add_argument(
        "--format",
        choices=["table", "csv", "json", *more],
        default="table",
        help="how to print the rows (default: table)",
    )


def add_by(parser: Parser) -> None:
    parser.add_argument(
        "--by",
        choices=["occurrences", "sequences"],
        help="what support counts (default: the dataset's; at first, occurrences)",
    )


def add_length_cap(parser: Parser) -> None:
    parser.add_argument(
        "--length-cap",
        metavar="N",
        type=count,
        help="track patterns of up to N items (default: any length)",
    )


def add_support(parser: Parser) -> None:
    support = parser.add_mutually_exclusive_group()
    support.add_argument(
        "--min-support",
        metavar="N",
        type=count_or_percent,
        help="a count, such as 50, or a share, such as 1%% "
        "(default: the dataset's; at first, 0.1%% and at least 2)",
    )
    support.add_argument(
        "--min-support-ratio", metavar="SHARE", type=share, help="a share, such as 0.01"
    )


def add_thresholds(parser: Parser, *, confidence: bool = True) -> None:
    add_by(parser)
    add_support(parser)
    if confidence:
        parser.add_argument(
            "--min-confidence",
            metavar="SHARE",
            type=share,
            help="for rules: 0.8 or 80%% (default: the dataset's; at first, 0.5)",
        )


def thresholds(options: Options) -> dict[str, Any]:
    """The keyword arguments that `add_thresholds` collected, less those left out."""
    names = "by", "min_support", "min_support_ratio", "min_confidence"
    given = {name: value for name in names if (value := vars(options).get(name)) is not None}
    if isinstance(given.get("min_support"), Decimal):
        given["min_support_ratio"] = given.pop("min_support")
    return given


def count(text: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 100):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def share(text: str) -> Decimal:
    try:
        value = Decimal(text[:-1]).scaleb(-2) if text.endswith("%") else Decimal(text)
        if 0 <= value <= 1:
            return value
    except ArithmeticError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a share from 0 to 1, or from 0% to 100%")


def count_or_percent(text: str) -> int | Decimal:
    if text.endswith("%"):
        return share(text)
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is neither a count (50) nor a percentage (1%)")
    return count(text)


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date, such as 2024-05-01") from None


def moment(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not an ISO 8601 time, such as 2024-05-01 or 2024-05-01T12:00+02:00"
        ) from None
    return time if time.tzinfo else time.replace(tzinfo=UTC)
