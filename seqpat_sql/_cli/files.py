"""The load command, and the options for files that it shares with mine."""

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
from seqpat_sql._cli.reading import add_reading, reading
from seqpat_sql._cli.shaping import add_shaping, as_flags, shaping, summary
from seqpat_sql._errors import AlreadyExistsError, InvalidInputError
from seqpat_sql._questions import arguments
from seqpat_sql._records import UpdateStats


def add_commands(commands: Commands) -> None:
    example = "shop log.csv --session-gap 30m --segment platform --period week"
    parser = commands.add("load", load, example=example)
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
    parser.add_argument(
        "--late",
        choices=("error", "skip"),
        help="with a session gap, what to do with events that are older than their key's last "
        "stored one (default: error)",
    )
    add_files(parser)


def add_files(parser: Parser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="a path, or - for standard input")
    add_length_cap(parser)
    add_reading(parser)
    add_shaping(parser)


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
            stats = _store_files(dataset, options)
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


def _store_files(dataset: Dataset, options: Options) -> UpdateStats:
    with Progress() as progress:
        return dataset.load(
            *options.files,
            if_exists=options.if_exists or "error",
            late=options.late or "error",
            on_note=progress.note,
            on_read=progress.reading,
            on_progress=progress.storing,
            on_shaped=lambda stats: progress.note(summary(dataset.shaping(), stats)),
            **reading(options),
        )
