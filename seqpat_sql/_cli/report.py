"""The command that writes a report."""

from seqpat_sql._api.database import connect
from seqpat_sql._cli.options import Commands, Options, add_thresholds, count, sliced, thresholds
from seqpat_sql._cli.output import counted, note

# The default and the highest value. A browser derives a rule from every cut of every pattern.
_BOUNDS = {
    "top": (1_000, 10_000, "hold the N most frequent items, and the N most frequent longer runs"),
    "max_length": (20, 100, "hold patterns of up to N items"),
}


def add_commands(commands: Commands) -> None:
    parser = commands.add("report", report, slice=True)
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the file to write")
    add_thresholds(parser)
    for name, (default, _, meaning) in _BOUNDS.items():
        parser.add_argument(
            _flag(name),
            metavar="N",
            type=count,
            default=default,
            help=f"{meaning} (default: {default})",
        )


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def report(options: Options) -> None:
    """Write one HTML file to explore the patterns and rules, with sliders for the thresholds."""
    from seqpat_sql._report import gather, render, replacing

    bounds = {name: vars(options)[name] for name in _BOUNDS}
    for name, (_, highest, _) in _BOUNDS.items():
        if not 1 <= bounds[name] <= highest:
            options.usage_error(f"{_flag(name)} must be from 1 to {highest}")
    with replacing(options.output) as write:
        with connect(options.db) as db, db.snapshot():
            contents = gather(
                sliced(db.dataset(options.name), options), **bounds, **thresholds(options)
            )
        write(render(contents))
    note(f"wrote {options.output}: {counted(len(contents.patterns), 'pattern')}")
    if contents.patterns_complete_from > contents.min_support:
        note(
            f"Below a support of {contents.patterns_complete_from:,} it holds only the top rows. "
            "Raise --top for more."
        )
    if contents.has_longer:
        note(f"Patterns of more than {counted(contents.max_length, 'item')} are left out.")
