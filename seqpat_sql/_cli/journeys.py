"""The commands about journeys: paths, variants, funnels, conversion, times and unusual runs."""

from typing import get_args

from seqpat_sql._api.database import connect
from seqpat_sql._api.slices import Slice
from seqpat_sql._cli.options import (
    Commands,
    Options,
    Parser,
    add_format,
    add_slice,
    count,
    count_or_percent,
    opened_slice,
    share,
    sliced,
    thresholds,
)
from seqpat_sql._cli.output import arrows, counted, note, print_rows
from seqpat_sql._cli.shaping import duration
from seqpat_sql._cli.slips import check_side, explain_if_empty, never_occurs
from seqpat_sql._records import (
    Conversion,
    Driver,
    FunnelSequence,
    FunnelStep,
    GappedPattern,
    ItemCount,
    Move,
    Path,
    Per,
    StepTime,
    Unusual,
    Variant,
)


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
    _add_top(parser)
    add_format(parser)

    for name, run in ("funnel", funnel), ("funnel-sequences", funnel_sequences):
        parser = commands.add(name, run, "shop product cart payment --within 30m", slice=True)
        _add_funnel(parser)
        add_format(parser)

    parser = commands.add("conversion", conversion, "shop cart payment --per segment", slice=True)
    _add_funnel(parser)
    parser.add_argument(
        "--per", choices=get_args(Per), default="period", help="what a row is (default: period)"
    )
    add_format(parser)

    parser = commands.add("drivers", drivers, "shop cart payment --top 10", slice=True)
    _add_funnel(parser, without=False)
    parser.add_argument(
        "--min-support",
        metavar="N",
        type=count,
        help="the fewest entrants with an item (default: 1%%, and at least 2)",
    )
    _add_top(parser)
    add_format(parser)

    example = "shop --min-support 10% --min-length 2 --ends-with payment"
    _add_gaps(commands.add("gapped-patterns", gapped_patterns, example, slice=True))

    for name, run in ("process-map", process_map), ("item-counts", item_counts):
        add_format(commands.add(name, run, "shop", slice=True))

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
    _add_top(parser)
    add_format(parser)


def _add_top(parser: Parser) -> None:
    parser.add_argument(
        "--top", metavar="N", type=count, help="only the first N rows (default: all)"
    )


def _add_funnel(parser: Parser, *, without: bool = True) -> None:
    parser.add_argument("steps", metavar="ITEM", nargs="+", help="the steps, in order")
    parser.add_argument(
        "--within",
        metavar="TIME",
        type=duration,
        help="the time allowed after step 1, such as 30m (default: any time)",
    )
    if without:
        parser.add_argument(
            "--without",
            metavar="ITEM",
            action="append",
            help="an item that may not lie between the steps; repeatable",
        )


def _add_gaps(parser: Parser) -> None:
    support = parser.add_mutually_exclusive_group()
    support.add_argument(
        "--min-support",
        metavar="N",
        type=count_or_percent,
        help="a count of sequences, such as 50, or a share, such as 1%% (default: 5%%)",
    )
    support.add_argument(
        "--min-support-ratio", metavar="SHARE", type=share, help="a share, such as 0.01"
    )
    for flag, meaning in {
        "--min-length": "the fewest items (default: 1)",
        "--max-length": "the most items (default: 3)",
        "--max-gap": "the most events between two neighbours of a pattern (default: any)",
    }.items():
        parser.add_argument(flag, metavar="N", type=count, help=meaning)
    for flag, verb in ("--starts-with", "begin"), ("--ends-with", "end"):
        parser.add_argument(
            flag,
            metavar="ITEM",
            action="append",
            help=f"only those that {verb} with these items; repeat it for each",
        )
    _add_top(parser)
    add_format(parser)


def _warn_of_whole_days(chosen: Slice) -> None:
    if chosen.has_whole_days():
        note(
            "warning: the times are whole days, so all that happens on one day takes 0s."
            " Trust no time or window of less than a day."
        )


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
        _warn_of_whole_days(chosen)
    print_rows(options.format, FunnelStep._fields, found.to_dicts())


def funnel_sequences(options: Options) -> None:
    """Print the last step of a funnel that each sequence reaches."""
    with opened_slice(options) as chosen:
        found = chosen.funnel_sequences(options.steps, options.within, options.without)
        explain_if_empty(chosen, found, never_occurs(options.steps[:1]))
        if options.within is not None:
            _warn_of_whole_days(chosen)
    print_rows(options.format, FunnelSequence._fields, found.to_dicts())


def conversion(options: Options) -> None:
    """Print how many sequences enter a funnel and finish it, in each period or segment."""
    with opened_slice(options) as chosen:
        found = chosen.conversion(options.steps, options.per, options.within, options.without)
        explain_if_empty(chosen, found)
        _warn_of_whole_days(chosen)
    unused = {"period": "segment", "segment": "period"}.get(options.per)
    hidden = unused, "open" if options.within is None else None
    table = [column for column in Conversion._fields if column not in hidden]
    print_rows(options.format, Conversion._fields, found.to_dicts(), table)
    if options.format == "table" and any(row.open for row in found):
        note("The open sequences still have time to convert, so their rows' shares may yet rise.")


def drivers(options: Options) -> None:
    """Print the items that go with finishing a funnel, or with not finishing it."""
    with opened_slice(options) as chosen:
        found = chosen.drivers(options.steps, options.within, options.min_support, options.top)
        if options.top != 0:
            reason = "No other item follows step 1 in enough sequences. See --min-support."
            if len(options.steps) == 1:
                reason = "A funnel of one step has nothing between its start and its end."
            explain_if_empty(chosen, found, reason)
        if options.within is not None:
            _warn_of_whole_days(chosen)
    print_rows(options.format, Driver._fields, found.to_dicts())


def process_map(options: Options) -> None:
    """Print each pair of neighbouring items, with how often it occurs and how long it takes."""
    with opened_slice(options) as chosen:
        found = chosen.process_map()
        explain_if_empty(chosen, found)
        _warn_of_whole_days(chosen)
    rows = [
        move._asdict() | {"move": arrows([move.item or "[start]", move.next_item or "[end]"])}
        for move in found
    ]
    print_rows(options.format, Move._fields, rows, (*Move._fields[2:], "move"))


def item_counts(options: Options) -> None:
    """Print how often each item occurs, starts or ends a sequence, and is repeated in one."""
    with opened_slice(options) as chosen:
        found = chosen.item_counts()
        explain_if_empty(chosen, found)
    print_rows(
        options.format, ItemCount._fields, found.to_dicts(), (*ItemCount._fields[1:], "item")
    )


def gapped_patterns(options: Options) -> None:
    """Print the items that come in order, with other events allowed between."""
    names = "min_length", "max_length", "max_gap", "starts_with", "ends_with"
    filters = {name: value for name in names if (value := vars(options)[name]) is not None}
    with opened_slice(options) as chosen:
        found = chosen.gapped_patterns(**thresholds(options), **filters, top=options.top)
        if options.top != 0:
            reason = (
                f"No pattern of up to {counted(options.max_length or 3, 'item')} fits."
                " Lower --min-support, which is 5% by default, or raise --max-length."
            )
            explain_if_empty(chosen, found, reason)
    rows = [each._asdict() | {"pattern": arrows(each.items)} for each in found]
    columns = "items", "pattern", *GappedPattern._fields[1:]
    print_rows(options.format, columns, rows, ("sequences", "share", "pattern"))
    if options.format == "table":
        note(counted(len(found), "pattern"))


def durations(options: Options) -> None:
    """Print the time from each item of a pattern to the next."""
    with opened_slice(options) as chosen:
        found = chosen.durations(options.items)
        explain_if_empty(chosen, found, "A pattern of one item has no steps.")
        _warn_of_whole_days(chosen)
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
