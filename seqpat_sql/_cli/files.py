"""The commands that read files: mine and load."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, Literal

from seqpat_sql._api.database import connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._cli.options import Commands, Options, Parser, add_by, add_length_cap
from seqpat_sql._cli.output import counted, note
from seqpat_sql._cli.progress import Progress
from seqpat_sql._cli.questions import add_question, print_patterns, print_rules, question
from seqpat_sql._errors import AlreadyExistsError, InvalidInputError
from seqpat_sql._readers import FORMATS, read_sequences
from seqpat_sql._readers.options import DATE_ORDERS
from seqpat_sql._records import UpdateStats

_READING: dict[str, dict[str, Any]] = {
    "input_format": {"choices": FORMATS, "help": "default: by the file's name and content"},
    "encoding": {"metavar": "NAME", "help": "such as utf-8 or cp1252"},
    "sequence": {"metavar": "COL", "help": "the column of sequence keys; '' for one sequence"},
    "item": {"metavar": "COL", "action": "append", "help": "the item's column; it repeats"},
    "order": {"metavar": "COL", "action": "append", "help": "a column to sort by; it repeats"},
    "time": {"metavar": "COL", "help": "the column of event times; '' for none"},
    "data": {"metavar": "COL", "action": "append", "help": "a column to keep as data; it repeats"},
    "date_order": {"choices": DATE_ORDERS, "help": "how to read a date such as 01/02/2024"},
    "delimiter": {"metavar": "CHAR", "help": "what separates cells, or the items on a line"},
    "sheet": {"metavar": "NAME", "help": "the workbook's sheet"},
}


class _Discard(Exception):
    """Rolls back the dataset that `mine` made."""


def add_commands(commands: Commands) -> None:
    parser = commands.add("mine", mine, dataset=False)
    parser.add_argument("--rules", action="store_true", help="print rules instead of patterns")
    add_question(parser)
    _add_files(parser)

    parser = commands.add("load", load)
    add_by(parser)
    in_use = parser.add_mutually_exclusive_group()
    for way, verb in ("append", "extend"), ("replace", "replace"):
        in_use.add_argument(
            f"--{way}",
            dest="if_exists",
            action="store_const",
            const=way,
            help=f"{verb} a sequence whose key is in use",
        )
    _add_files(parser)


def _add_files(parser: Parser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="a path, or - for standard input")
    add_length_cap(parser)
    group = parser.add_argument_group("reading files")
    for name, settings in _READING.items():
        group.add_argument(f"--{name.replace('_', '-')}", **settings)


def mine(options: Options) -> None:
    """Print a file's patterns or rules, and leave nothing stored."""
    if options.rules and options.kind:
        options.usage_error("--kind is for patterns, and cannot go with --rules")
    if not options.rules and options.min_confidence is not None:
        options.usage_error("--min-confidence is for rules; add --rules")
    found: Sequence[Any] = ()
    with connect(options.db) as db, suppress(_Discard), db.transaction():
        dataset = db.create_dataset(f"mine-{os.urandom(6).hex()}", length_cap=options.length_cap)
        ask = dataset.rules if options.rules else dataset.patterns
        ask(**question(options))  # A bad parameter should fail before the load, not after.
        try:
            _store_files(dataset, options, "error")
        except AlreadyExistsError as error:
            raise AlreadyExistsError(f"two files have the same key: {error}") from None
        found = ask(**question(options))
        raise _Discard
    (print_rules if options.rules else print_patterns)(options.format, found)


def load(options: Options) -> None:
    """Add files' sequences to a dataset, creating it if need be."""
    with connect(options.db) as db, db.transaction():
        by, cap = options.by, options.length_cap
        dataset = db.create_dataset(options.name, by or "occurrences", cap, exist_ok=True)
        before = dataset.info()
        if by not in (None, before.support_by):
            raise InvalidInputError(
                f"dataset {options.name!r} counts by {before.support_by}. Leave --by out, "
                'or change that with "seqpat tune".'
            )
        if cap not in (None, before.length_cap):
            raise InvalidInputError(
                f"dataset {options.name!r} has a length cap of {before.length_cap or 'none'}, "
                "which is fixed. Leave --length-cap out."
            )
        try:
            stats = _store_files(dataset, options, options.if_exists or "error")
        except AlreadyExistsError as error:
            raise AlreadyExistsError(f"{error}. Say what to do: --append or --replace.") from None
        after = dataset.info()
    note(
        f"{options.name}: added {counted(stats.events_added, 'event')}; it now has "
        f"{counted(after.events, 'event')} in {counted(after.sequences, 'sequence')}"
    )


def _store_files(
    dataset: Dataset, options: Options, if_exists: Literal["error", "append", "replace"]
) -> UpdateStats:
    given = {name: value for name in _READING if (value := vars(options)[name]) is not None}

    def sequences(progress: Progress) -> Iterator[Any]:
        for file in options.files:
            yield from read_sequences(
                file, **given, on_note=progress.note, on_progress=progress.reading
            )

    with Progress() as progress:
        return dataset.insert_many(
            sequences(progress), if_exists=if_exists, on_progress=progress.storing
        )
