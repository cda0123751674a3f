"""The commands that manage datasets."""

from seqpat_sql._api.database import connect
from seqpat_sql._cli.options import (
    Commands,
    Options,
    add_by,
    add_format,
    add_length_cap,
    add_partitioning,
    add_thresholds,
    opened_dataset,
    opened_slice,
    partitioning,
    thresholds,
)
from seqpat_sql._cli.output import counted, note, print_rows, printable
from seqpat_sql._cli.shaping import add_shaping, as_flags, shaping
from seqpat_sql._records import By, DatasetInfo

_TABLE = (
    "dataset", "sequences", "events", "support_by", "effective_min_support", "min_confidence",
    "length_cap", "pending", "nodes", "approximate_bytes", "updated_at",
)  # fmt: skip


def add_commands(commands: Commands) -> None:
    add_format(commands.add("datasets", datasets, "--format json", dataset=False))
    parser = commands.add("create", create, "shop --by sequences --segment platform")
    add_by(parser)
    add_length_cap(parser)
    add_partitioning(parser)
    add_shaping(parser)
    commands.add("shaping", show_shaping, "shop")
    add_thresholds(commands.add("tune", tune, "shop --min-support 1% --min-confidence 70%"))
    add_format(commands.add("verify", verify, "shop", slice=True))
    commands.add("rebuild", rebuild, "shop", slice=True)
    commands.add("upkeep", upkeep, "shop")
    commands.add("drop", drop, "shop")


def datasets(options: Options) -> None:
    """List the datasets, with their sizes and defaults."""
    with connect(options.db) as db:
        rows = [info._asdict() for info in db.datasets()]
    print_rows(options.format, DatasetInfo._fields, rows, _TABLE)


def create(options: Options) -> None:
    """Make an empty dataset."""
    with connect(options.db) as db:
        by: By = options.by or "occurrences"
        db.create_dataset(
            options.name, by, options.length_cap, **partitioning(options), **shaping(options)
        )
    note(f"{options.name}: created")


def show_shaping(options: Options) -> None:
    """Print the options by which a dataset shapes raw events."""
    with opened_dataset(options) as dataset:
        flags = as_flags(dataset.shaping())
    if flags:
        print(printable(flags))
    else:
        note(f"{options.name}: takes events as they come")


def tune(options: Options) -> None:
    """Change a dataset's default thresholds."""
    with opened_dataset(options) as dataset:
        if given := thresholds(options):
            dataset.tune(**given)
        info = dataset.info()
    ratio = f" ({info.min_support_ratio * 100:g}%)" if info.min_support_ratio else ""
    note(
        f"{options.name}: by {info.support_by}, support {info.effective_min_support:,}{ratio}, "
        f"confidence {info.min_confidence:g}"
    )


def verify(options: Options) -> int:
    """Check the trees against the events, and those against any table. Status 1 is a fault."""
    with opened_slice(options) as dataset:
        problems = dataset.verify()
        attached = dataset.info().attached_table is not None
    if options.format != "table":
        print_rows(options.format, ["problem"], [{"problem": problem} for problem in problems])
    elif problems:
        print(*map(printable, problems), sep="\n")
    if problems:
        remedy = '"seqpat sync --reload" mends it' if attached else '"seqpat rebuild" mends a tree'
        note(f"{options.name}: {counted(len(problems), 'problem')}; {remedy}")
    else:
        note(f"{options.name}: the tree is sound")
    return 1 if problems else 0


def rebuild(options: Options) -> None:
    """Build the trees afresh from the stored events."""
    with opened_slice(options) as dataset:
        dataset.rebuild()
    note(f"{options.name}: rebuilt")


def upkeep(options: Options) -> None:
    """Bring a split dataset's index up to date now. Edits do so by themselves."""
    with connect(options.db) as db:
        db.dataset(options.name).upkeep()
    note(f"{options.name}: up to date")


def drop(options: Options) -> None:
    """Remove a dataset and all that it holds."""
    with connect(options.db) as db:
        db.drop_dataset(db.dataset(options.name).name)
    note(f"{options.name}: dropped")
