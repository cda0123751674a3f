"""The command that writes a report."""

from seqpat_sql._api.database import connect
from seqpat_sql._cli.options import Commands, Options, add_thresholds, count, sliced, thresholds
from seqpat_sql._cli.output import counted, note
from seqpat_sql._cli.shaping import duration
from seqpat_sql._report.report import REPORT_BOUNDS

_MEANINGS = {
    "top": "hold the N most frequent items, and the N most frequent longer runs",
    "max_length": "hold patterns of up to N items",
}


def add_commands(commands: Commands) -> None:
    parser = commands.add("report", report, "shop -o report.html", slice=True)
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the file to write")
    parser.add_argument(
        "--funnel",
        metavar="ITEM",
        action="append",
        help="also draw a funnel, its conversion and its drivers; repeat it for each step",
    )
    parser.add_argument(
        "--within",
        metavar="TIME",
        type=duration,
        help="with --funnel: the time allowed after step 1, such as 30m (default: any time)",
    )
    add_thresholds(parser)
    for name, (default, _) in REPORT_BOUNDS.items():
        parser.add_argument(
            _flag(name),
            metavar="N",
            type=count,
            default=default,
            help=f"{_MEANINGS[name]} (default: {default})",
        )


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def report(options: Options) -> None:
    """Write one HTML file to explore the journeys, rules and patterns in a browser."""
    bounds = {name: vars(options)[name] for name in REPORT_BOUNDS}
    for name, (_, highest) in REPORT_BOUNDS.items():
        if not 1 <= bounds[name] <= highest:
            options.usage_error(f"{_flag(name)} must be from 1 to {highest}")
    if len(options.funnel or ()) < 2 and (options.funnel or options.within is not None):
        options.usage_error("a funnel needs two steps or more; give --funnel ITEM for each")
    funnel = {"funnel": options.funnel, "within": options.within}
    with connect(options.db) as db:
        dataset = sliced(db.dataset(options.name), options)
        made = dataset.report(options.output, **bounds, **funnel, **thresholds(options))
    note(f"wrote {options.output}: {counted(made.pattern_count, 'pattern')}")
    for sentence in made.notes:
        note(sentence)
