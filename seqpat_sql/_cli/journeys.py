"""The commands about journeys: paths, variants, funnel, durations and unusual."""

from seqpat_sql._api.database import connect
from seqpat_sql._cli.options import (
    Commands,
    Options,
    add_format,
    add_slice,
    count,
    opened_slice,
    sliced,
)
from seqpat_sql._cli.output import arrows, counted, note, print_rows
from seqpat_sql._cli.shaping import duration
from seqpat_sql._cli.slips import check_side, explain_if_empty, never_occurs
from seqpat_sql._records import FunnelSequence, FunnelStep, Path, StepTime, Unusual, Variant


def add_commands(commands: Commands) -> None:
    parser = commands.add("paths", paths, "shop --after cart --steps 3", slice=True)
    anchor = parser.add_mutually_exclusive_group()
    for side in "after", "before":
        anchor.add_argument(
            f"--{side}",
            metavar="ITEM",
            action="append",
            help=f"what comes {side} these items; repeat it for each",
        )
    parser.add_argument("--steps", metavar="N", type=count, default=5, help="how far (default: 5)")
    parser.add_argument(
        "--min-support", metavar="N", type=count, help="the fewest occurrences (default: 1%%)"
    )
    add_format(parser)

    parser = commands.add("variants", variants, "shop --top 10", slice=True)
    parser.add_argument(
        "--top", metavar="N", type=count, help="only the first N rows (default: all)"
    )
    add_format(parser)

    for name, run in ("funnel", funnel), ("funnel-sequences", funnel_sequences):
        parser = commands.add(name, run, "shop product cart payment --within 30m", slice=True)
        parser.add_argument("steps", metavar="ITEM", nargs="+", help="the steps, in order")
        parser.add_argument(
            "--within",
            metavar="TIME",
            type=duration,
            help="the time allowed after step 1, such as 30m (default: any time)",
        )
        parser.add_argument(
            "--without",
            metavar="ITEM",
            action="append",
            help="an item that may not lie between the steps; repeatable",
        )
        add_format(parser)

    parser = commands.add("durations", durations, "shop cart checkout payment", slice=True)
    parser.add_argument("items", metavar="ITEM", nargs="+", help="the pattern")
    add_format(parser)

    parser = commands.add(
        "unusual",
        unusual,
        "shop --since 2024-05-06 --reference-until 2024-05-06 --top 10",
        slice=True,
    )
    parser.add_argument(
        "reference", metavar="REFERENCE", nargs="?", help="the dataset that shows what is usual"
    )
    add_slice(parser, "reference-", "choosing a slice of the reference, or else of this dataset")
    parser.add_argument(
        "--length",
        metavar="N",
        type=count,
        default=4,
        help="the number of steps in a run (default: 4)",
    )
    parser.add_argument(
        "--top", metavar="N", type=count, help="only the first N rows (default: all)"
    )
    add_format(parser)


def paths(options: Options) -> None:
    """Print what comes from the start, or after or before some items, and what stops there."""
    with opened_slice(options) as chosen:
        found = chosen.paths(options.after, options.before, options.steps, options.min_support)
        run = options.after or options.before or ["The start"]
        explain_if_empty(chosen, found, never_occurs(run))
    anchor = f"[{arrows(options.after or options.before or ['start'])}]"
    rows = [
        path._asdict()
        | {
            "path": arrows(path.items),
            "steps": (*path.items, anchor) if options.before else (anchor, *path.items),
        }
        for path in found
    ]
    counts = Path._fields[1:]
    print_rows(options.format, ("items", "path", *counts), rows, (*counts, "steps"))


def variants(options: Options) -> None:
    """Print the distinct whole sequences, commonest first."""
    with opened_slice(options) as chosen:
        found = chosen.variants(options.top)
        if options.top != 0:
            explain_if_empty(chosen, found)
    rows = [variant._asdict() | {"variant": arrows(variant.items)} for variant in found]
    rest = Variant._fields[1:]
    print_rows(options.format, ("items", "variant", *rest), rows, (*rest, "variant"))
    if options.format == "table":
        note(counted(len(found), "variant"))


def funnel(options: Options) -> None:
    """Print how many sequences reach each step, with other events allowed between."""
    with opened_slice(options) as chosen:
        found = chosen.funnel(options.steps, options.within, options.without)
    print_rows(options.format, FunnelStep._fields, found.to_dicts())


def funnel_sequences(options: Options) -> None:
    """Print the last step of a funnel that each sequence reaches."""
    with opened_slice(options) as chosen:
        found = chosen.funnel_sequences(options.steps, options.within, options.without)
        explain_if_empty(chosen, found, never_occurs(options.steps[:1]))
    print_rows(options.format, FunnelSequence._fields, found.to_dicts())


def durations(options: Options) -> None:
    """Print the time from each item of a pattern to the next."""
    with opened_slice(options) as chosen:
        found = chosen.durations(options.items)
        explain_if_empty(chosen, found, "A pattern of one item has no steps.")
    print_rows(options.format, StepTime._fields, found.to_dicts())


def unusual(options: Options) -> None:
    """Print the sequences with runs of items that a reference lacks."""
    with connect(options.db) as db:
        whole = db.dataset(options.reference or options.name)
        reference = sliced(whole, options, "reference_")
        if reference is whole and not options.reference:
            options.usage_error(
                "name a REFERENCE dataset, or choose a slice of this one with "
                "--reference-segment, --reference-since or --reference-until"
            )
        chosen = sliced(db.dataset(options.name), options)
        found = chosen.unusual(reference, options.length, options.top)
        check_side(chosen, "what is asked about")
        check_side(reference, "the reference")
    rows = [each._asdict() | {"run": arrows(each.items)} for each in found]
    print_rows(options.format, (*Unusual._fields, "run"), rows, (*Unusual._fields[:3], "run"))
    if options.format == "table":
        note(counted(len(found), "unusual sequence"))
