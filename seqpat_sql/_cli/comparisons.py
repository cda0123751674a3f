"""The commands about partitions: partitions, compare and trend."""

from datetime import date

from seqpat_sql._api.database import connect
from seqpat_sql._api.slices import Slice
from seqpat_sql._cli.options import (
    Commands,
    Options,
    add_format,
    add_slice,
    add_support,
    count,
    opened_slice,
    sliced,
    thresholds,
)
from seqpat_sql._cli.output import arrows, counted, note, print_rows
from seqpat_sql._cli.slips import check_side, explain_if_empty
from seqpat_sql._records import Difference, PartitionInfo, TrendPoint
from seqpat_sql._report.distinct import distinct
from seqpat_sql._report.unfinished import OPEN_SHARE, period_sizes

_LEADING = 10


def add_commands(commands: Commands) -> None:
    add_format(commands.add("partitions", partitions, "shop", slice=True))

    parser = commands.add("compare", compare, "shop --in-segment mobile --top 10", slice=True)
    parser.add_argument(
        "other", metavar="OTHER", nargs="?", help="another dataset (default: the rest of this one)"
    )
    add_slice(parser, "other-", "choosing a slice for the other side")
    add_support(parser)
    parser.add_argument(
        "--max-length", metavar="N", type=count, help="the most items (default: any)"
    )
    parser.add_argument(
        "--top", metavar="N", type=count, help="only the first N rows (default: all)"
    )
    parser.add_argument(
        "--distinct", action="store_true", help="leave out rows that say an earlier one again"
    )
    add_format(parser)

    parser = commands.add("trend", trend, "shop cart checkout", slice=True)
    parser.add_argument("items", metavar="ITEM", nargs="+", help="the pattern")
    add_format(parser)


def partitions(options: Options) -> None:
    """List a dataset's segments and periods, with their sizes."""
    with opened_slice(options) as chosen:
        rows = [partition._asdict() for partition in chosen.partitions()]
        explain_if_empty(chosen, rows)
    print_rows(options.format, PartitionInfo._fields, rows)


def compare(options: Options) -> None:
    """Print the patterns whose share of sequences differs most between two sides."""
    with connect(options.db) as db:
        one = sliced(db.dataset(options.name), options)
        whole = db.dataset(options.other or options.name)
        other = sliced(whole, options, "other_")
        with_rest = other is whole and not options.other
        found = (one.distinct_differences if options.distinct else one.compare)(
            None if with_rest else other,
            max_length=options.max_length,
            top=options.top,
            **thresholds(options),
        )
        if found:
            check_side(one, "the first side")
            if not with_rest:
                check_side(other, "the other side")
            elif one.info().sequences == whole.info().sequences:
                note("warning: the slice holds every sequence, so there is no rest to compare.")
            _warn_of_open_sides(one, other, with_rest)
        elif options.top != 0:
            explain_if_empty(one, found, "No pattern meets --min-support on both sides together.")
    rows = [each._asdict() | {"pattern": arrows(each.items)} for each in found]
    measures = Difference._fields[1:]
    print_rows(options.format, ("items", "pattern", *measures), rows, (*measures, "pattern"))
    if options.format == "table":
        note(counted(len(found), "pattern"))
        leading = found[:_LEADING]
        if 2 * len(list(distinct(leading))) <= len(leading) > 1:
            note("The top rows repeat each other. --distinct says each finding once.")


def _warn_of_open_sides(one: Slice, other: Slice, with_rest: bool) -> None:
    own = one.partitions()
    rest = set(other.partitions()).difference(own if with_rest else ())
    for side, parts, name, flag in (
        (one, own, "first", "--until"),
        (other, rest, "other", "--other-until"),
    ):
        periods, sizes = side.open_periods(), period_sizes(parts)
        share = sum(sizes[period] for period in periods) / max(sizes.total(), 1)
        if share >= OPEN_SHARE:
            note(
                f"warning: {share:.0%} of the {name} side is in {_still_open(periods[0])} "
                "Later steps look rarer there than they will be."
                + (f" {flag} {periods[0]} leaves them out." if share < 1 else "")
            )


def _still_open(first: date) -> str:
    return (
        f"the periods from {first} on, which are still open: "
        "judging by older sequences, some of theirs are unfinished."
    )


def trend(options: Options) -> None:
    """Print the share of sequences that hold a pattern, period by period."""
    with opened_slice(options) as chosen:
        rows = [point._asdict() for point in chosen.trend(options.items)]
        explain_if_empty(chosen, rows)
        if periods := chosen.open_periods():
            note(f"warning: the shares may yet rise in {_still_open(periods[0])}")
    print_rows(options.format, TrendPoint._fields, rows)
