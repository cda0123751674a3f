"""The commands that read files: mine and load."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import islice
from typing import Any, Literal, NamedTuple

from seqpat_sql._api.database import connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._cli.options import (
    Commands,
    Options,
    Parser,
    add_by,
    add_length_cap,
    add_partitioning,
    partitioning,
)
from seqpat_sql._cli.output import counted, note
from seqpat_sql._cli.progress import Progress
from seqpat_sql._cli.questions import add_question, print_patterns, print_rules, question
from seqpat_sql._cli.reading import add_reading, reading
from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, SeqpatError
from seqpat_sql._readers import read_sequences
from seqpat_sql._readers.options import KeyedSequence
from seqpat_sql._records import Event, UpdateStats

_IfExists = Literal["error", "append", "replace"]

_STORED_JOINS_CHECKED = 1000  # Each takes a query.


class _Discard(Exception):
    """Rolls back the dataset that `mine` made."""


def add_commands(commands: Commands) -> None:
    parser = commands.add("mine", mine, dataset=False)
    parser.add_argument("--rules", action="store_true", help="print rules instead of patterns")
    parser.add_argument(
        "--append",
        action="store_true",
        help="join the parts of a key that is in several files",
    )
    add_question(parser)
    _add_files(parser)

    parser = commands.add("load", load)
    add_by(parser)
    add_partitioning(parser)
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
    add_reading(parser)


def mine(options: Options) -> None:
    """Print a file's patterns or rules, and leave nothing stored."""
    if options.rules and options.kind:
        options.usage_error("--kind is for patterns, and cannot go with --rules")
    if not options.rules and options.min_confidence is not None:
        options.usage_error("--min-confidence is for rules; add --rules")
    found: Sequence[Any] = ()
    name = f"mine-{os.urandom(6).hex()}"
    with _unnamed(name), connect(options.db) as db, suppress(_Discard), db.transaction():
        dataset = db.create_dataset(name, length_cap=options.length_cap)
        ask = dataset.rules if options.rules else dataset.patterns
        ask(**question(options))  # A bad parameter should fail before the load, not after.
        _store_files(dataset, options, "append" if options.append else "error")
        found = ask(**question(options))
        raise _Discard
    (print_rules if options.rules else print_patterns)(options.format, found)


@contextmanager
def _unnamed(name: str) -> Iterator[None]:
    """Keeps a scratch dataset's name, which means nothing to the user, out of errors."""
    try:
        yield
    except SeqpatError as error:
        if name not in str(error):
            raise
        message = re.sub(f"(dataset )?['\"]?{name}['\"]?", "the input", str(error))
        raise type(error)(message) from None


def load(options: Options) -> None:
    """Add files' sequences to a dataset, creating it if need be."""
    with connect(options.db) as db, db.transaction():
        by, cap = options.by, options.length_cap
        split = partitioning(options)
        dataset = db.create_dataset(options.name, by or "occurrences", cap, exist_ok=True, **split)
        kept = dataset.partitioning()._asdict()
        for name, value in split.items():
            if value != kept[name]:
                raise InvalidInputError(
                    f"dataset {options.name!r} has the {name} {kept[name] or 'none'}, which is "
                    f"fixed. Leave --{name} out."
                )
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
            stats = _store_files(dataset, options, options.if_exists or "error", before.sequences)
        except AlreadyExistsError as error:
            raise AlreadyExistsError(f"{error}. Say what to do: --append or --replace.") from None
        after = dataset.info()
    note(
        f"{options.name}: added {counted(stats.events_added, 'event')}; it now has "
        f"{counted(after.events, 'event')} in {counted(after.sequences, 'sequence')}"
    )


def _store_files(
    dataset: Dataset, options: Options, if_exists: _IfExists, sequences_before: int = 0
) -> UpdateStats:
    given = reading(options)
    if segment := dataset.partitioning().segment:
        given["segment"] = segment
    joins = _Joins(if_exists)
    may_join = len(options.files) > 1 or (if_exists == "append" and sequences_before > 0)

    def sequences(progress: Progress) -> Iterator[KeyedSequence]:
        for file in options.files:
            for key, events in read_sequences(
                file, **given, on_note=progress.note, on_progress=progress.reading
            ):
                if may_join and key is not None:
                    joins.add(key, events, "standard input" if file == "-" else file)
                yield key, events

    with Progress() as progress:
        stats = dataset.insert_many(
            sequences(progress), if_exists=if_exists, on_progress=progress.storing
        )
    if if_exists == "append" and sequences_before:
        joins.check_stored(dataset)
    joins.report()
    return stats


class _Part(NamedTuple):
    """Events that a file gave a key."""

    file: str
    length: int
    first_time: datetime | None
    last_time: datetime | None


class _Joins:
    """Refuses a key that two files share, or with --append watches the time where parts meet."""

    def __init__(self, if_exists: _IfExists) -> None:
        self._if_exists = if_exists
        self._parts: dict[str, list[_Part]] = {}
        self._backwards: dict[str, str] = {}  # By key, where it first happens.

    def add(self, key: str, events: Sequence[str | Event], file: str) -> None:
        part = _Part(file, len(events), _time_of(events[0]), _time_of(events[-1]))
        parts = self._parts.setdefault(key, [])
        if parts and self._if_exists != "append":
            instead = " in place of --replace" if self._if_exists == "replace" else ""
            raise InvalidInputError(
                f"the key {key!r} is in both {parts[-1].file} and {file}. To join its events in "
                f"the order of the files, give --append{instead}."
            )
        if parts:
            self._check(key, parts[-1].last_time, parts[-1].file, part)
        parts.append(part)

    def check_stored(self, dataset: Dataset) -> None:
        """After the load, look at the event that was last before each key's first part."""
        timed = {key: parts for key, parts in self._parts.items() if parts[0].first_time}
        lengths = dataset.sequences() if timed else {}
        ends = ((key, lengths[key] - sum(part.length for part in timed[key])) for key in timed)
        for key, end in islice(((key, end) for key, end in ends if end), _STORED_JOINS_CHECKED):
            [last] = dataset.events(key, end, 1)
            self._check(key, last.occurred_at, "the dataset", timed[key][0])

    def report(self) -> None:
        if self._backwards:
            key, where = next(iter(self._backwards.items()))
            note(
                f"time runs backwards where events were appended to "
                f"{counted(len(self._backwards), 'sequence')}: {key!r} {where}. "
                "--append does not sort, so load older files first."
            )

    def _check(self, key: str, end: datetime | None, source: str, part: _Part) -> None:
        if end and part.first_time and part.first_time < end:
            self._backwards.setdefault(
                key,
                f"ends at {end.isoformat()} in {source}, "
                f"and goes on at {part.first_time.isoformat()} in {part.file}",
            )


def _time_of(event: str | Event) -> datetime | None:
    return event.occurred_at if isinstance(event, Event) else None
