"""The commands that read files: mine and load."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any, Literal

from seqpat_sql._api.database import connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.mining import scratch_dataset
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
from seqpat_sql._cli.questions import (
    add_concise,
    add_question,
    ask_rules,
    print_patterns,
    print_rules,
    question,
)
from seqpat_sql._cli.reading import add_reading, reading
from seqpat_sql._cli.shaping import add_shaping, as_flags, shaping, summary
from seqpat_sql._cli.slips import explain_thresholds
from seqpat_sql._errors import AlreadyExistsError, InvalidInputError
from seqpat_sql._questions import arguments
from seqpat_sql._records import UpdateStats

_IfExists = Literal["error", "append", "replace"]


def _add_mine(commands: Commands) -> None:
    parser = commands.add("mine", mine, dataset=False)
    parser.add_argument("--rules", action="store_true", help="print rules instead of patterns")
    parser.add_argument(
        "--append",
        action="store_true",
        help="join the parts of a key that is in several files",
    )
    add_question(parser)
    add_concise(parser)
    add_files(parser)


def add_commands(commands: Commands) -> None:
    if not find_spec("seqpat_sql._cli.mining"):
        _add_mine(commands)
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
    add_files(parser)


def add_files(parser: Parser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="a path, or - for standard input")
    add_length_cap(parser)
    add_reading(parser)
    add_shaping(parser)


def mine(options: Options) -> None:
    """Print a file's patterns or rules, and leave nothing stored."""
    if options.rules and options.kind:
        options.usage_error("--kind is for patterns, and cannot go with --rules")
    if not options.rules and options.min_confidence is not None:
        options.usage_error("--min-confidence is for rules; add --rules")
    if not options.rules and (options.concise or options.min_improvement is not None):
        options.usage_error("--concise and --min-improvement are for rules; add --rules")
    asked = question(options)
    with (
        connect(options.db) as db,
        scratch_dataset(db, asked, length_cap=options.length_cap, **shaping(options)) as dataset,
    ):
        ask: Callable[[], Any] = partial(dataset.patterns, **asked)
        if options.rules:
            ask = partial(ask_rules, dataset, options)
        ask()  # A bad parameter should fail before the load, not after.
        store_files(dataset, options, "append" if options.append else "error")
        found = ask()
        explain_thresholds(dataset, options, found, pruned=True)
    (print_rules if options.rules else print_patterns)(options.format, found)


def load(options: Options) -> None:
    """Add files' sequences to a dataset, creating it if need be."""
    with connect(options.db) as db, db.transaction():
        by, cap = options.by, options.length_cap
        split = partitioning(options)
        dataset = db.create_dataset(
            options.name, by or "occurrences", cap, exist_ok=True, **split, **shaping(options)
        )
        _refuse_other_shaping(dataset, options)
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
            stats = store_files(dataset, options, options.if_exists or "error")
        except AlreadyExistsError as error:
            raise AlreadyExistsError(f"{error}. Say what to do: --append or --replace.") from None
        after = dataset.info()
    note(
        f"{options.name}: added {counted(stats.events_added, 'event')}; it now has "
        f"{counted(after.events, 'event')} in {counted(after.sequences, 'sequence')}"
    )


def _refuse_other_shaping(dataset: Dataset, options: Options) -> None:
    given, kept = arguments.shaping(**shaping(options)), dataset.shaping()
    for name in shaping(options):
        if getattr(given, name) != getattr(kept, name):
            has = f"the shaping {as_flags(kept)}" if any(kept) else "no shaping"
            raise InvalidInputError(
                f"dataset {options.name!r} has {has}, which is fixed. "
                f"Leave --{name.replace('_', '-')} out."
            )


def store_files(dataset: Dataset, options: Options, if_exists: _IfExists) -> UpdateStats:
    with Progress() as progress:
        return dataset.load(
            *options.files,
            if_exists=if_exists,
            on_note=progress.note,
            on_read=progress.reading,
            on_progress=progress.storing,
            on_shaped=lambda stats: progress.note(summary(dataset.shaping(), stats)),
            **reading(options),
        )
