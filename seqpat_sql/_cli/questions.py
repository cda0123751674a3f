"""The commands that ask: patterns, rules, find, predict, events and sequences."""

from collections.abc import Sequence
from typing import Any

from seqpat_sql._api.database import connect
from seqpat_sql._cli.options import (
    Commands,
    Options,
    Parser,
    add_format,
    add_thresholds,
    count,
    opened_slice,
    share,
    sliced,
    thresholds,
)
from seqpat_sql._cli.output import arrows, counted, note, print_rows, printable
from seqpat_sql._cli.slips import explain_if_empty, explain_thresholds, never_occurs
from seqpat_sql._questions.patterns import Patterns
from seqpat_sql._records import (
    ConciseRule,
    Occurrence,
    OccurrenceInContext,
    Path,
    Pattern,
    Prediction,
    Rule,
    TimedOccurrence,
)
from seqpat_sql._results import Results

_LENGTHS = {
    "min_length": "the fewest items (default: 1)",
    "max_length": "the most items (default: any)",
}
_LEADING_RULES = 6
_RUNS = {"starts_with": "begin with", "ends_with": "end with", "containing": "hold"}


def add_commands(commands: Commands) -> None:
    add_question(
        commands.add(
            "patterns", patterns, "shop --min-support 5% --starts-with cart --top 20", slice=True
        ),
        confidence=False,
    )
    parser = commands.add("rules", rules, "shop --concise --min-confidence 80%", slice=True)
    add_question(parser, kind=False)
    add_concise(parser)

    parser = commands.add("find", find, "shop cart checkout --context 2 --limit 10", slice=True)
    parser.add_argument("items", metavar="ITEM", nargs="+", help="the pattern")
    parser.add_argument(
        "--limit", metavar="N", type=count, help="stop after finding N places (default: all)"
    )
    parser.add_argument(
        "--context", metavar="N", type=count, help="show N events on each side (default: none)"
    )
    parser.add_argument(
        "--details", action="store_true", help="put each place's time and data in csv and json too"
    )
    add_format(parser)

    parser = commands.add("predict", predict, "shop product cart", slice=True)
    parser.add_argument("items", metavar="ITEM", nargs="*", help="what has happened so far")
    parser.add_argument("--top", metavar="N", type=count, default=5, help="how many (default: 5)")
    parser.add_argument(
        "--min-support",
        metavar="N",
        type=count,
        default=1,
        help="the fewest times that an item followed (default: 1)",
    )
    add_format(parser)

    parser = commands.add("events", events, "shop v1 --count 20", slice=True)
    parser.add_argument("key", metavar="KEY", help="the sequence")
    parser.add_argument(
        "--start", metavar="N", type=count, default=1, help="the first position (default: 1)"
    )
    parser.add_argument("--count", metavar="N", type=count, help="how many (default: all)")
    add_format(parser)

    add_format(commands.add("sequences", sequences, "shop --in-segment mobile", slice=True))


def add_question(parser: Parser, *, confidence: bool = True, kind: bool = True) -> None:
    add_thresholds(parser, confidence=confidence)
    if kind:
        parser.add_argument(
            "--kind", choices=["all", "closed", "maximal"], help="which patterns (default: all)"
        )
    for name, meaning in _LENGTHS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", metavar="N", type=count, help=meaning)
    for name, verb in _RUNS.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            metavar="ITEM",
            action="append",
            help=f"only those that {verb} these items; repeat it for each",
        )
    parser.add_argument(
        "--top", metavar="N", type=count, help="only the first N rows (default: all)"
    )
    add_format(parser, "spmf")


def add_concise(parser: Parser) -> None:
    parser.add_argument(
        "--concise", action="store_true", help="only the rules that no shorter rule explains"
    )
    parser.add_argument(
        "--min-improvement",
        metavar="SHARE",
        type=share,
        help="with --concise: the confidence gained over each shorter rule (default: 0.05)",
    )


def ask_rules(dataset: Patterns, options: Options) -> Sequence[Rule | ConciseRule]:
    """The rules that the options of `add_question` and `add_concise` ask for."""
    given = question(options)
    if options.min_improvement is not None:
        if not options.concise:
            options.usage_error("--min-improvement is for concise rules; add --concise")
        given["min_improvement"] = options.min_improvement
    return dataset.concise_rules(**given) if options.concise else dataset.rules(**given)


def question(options: Options) -> dict[str, Any]:
    """The keyword arguments that `add_question` collected."""
    given = {name: vars(options).get(name) for name in ("kind", "top", *_LENGTHS, *_RUNS)}
    return thresholds(options) | {name: value for name, value in given.items() if value is not None}


def patterns(options: Options) -> None:
    """Print the runs of items that reach a support."""
    with opened_slice(options) as dataset:
        found = dataset.patterns(**question(options))
        explain_thresholds(dataset, options, found)
    print_patterns(options.format, found)


def rules(options: Options) -> None:
    """Print what follows what, with support, confidence and lift."""
    with opened_slice(options) as dataset:
        found = ask_rules(dataset, options)
        explain_thresholds(dataset, options, found)
    print_rules(options.format, found)


def print_patterns(format: str, found: Sequence[Pattern]) -> None:
    if format == "spmf":
        for pattern in found:
            print(printable(f"{' -1 '.join(pattern.items)} -1 #SUP: {pattern.support}"))
        return
    rows = [p._asdict() | {"pattern": arrows(p.items), "length": len(p.items)} for p in found]
    columns = "items", "pattern", "length", "support", "occurrences", "sequences"
    print_rows(format, columns, rows, table=("support", "occurrences", "sequences", "pattern"))
    if format == "table":
        note(counted(len(found), "pattern"))


def print_rules(format: str, found: Sequence[Rule | ConciseRule]) -> None:
    if format == "spmf":
        for rule in found:
            sides = f"{','.join(rule.antecedent)} ==> {','.join(rule.consequent)}"
            print(printable(f"{sides} #SUP: {rule.support} #CONF: {rule.confidence}"))
        return
    rows = [r._asdict() | {"rule": f"{arrows(r[0])} ⇒ {arrows(r[1])}"} for r in found]
    columns = "antecedent", "consequent", "rule", "support", "confidence", "lift"
    print_rows(format, columns, rows, table=("confidence", "support", "lift", "rule"))
    if format == "table":
        note(counted(len(found), "rule"))
        repeats = [rule.antecedent[-1] == rule.consequent[0] for rule in found[:_LEADING_RULES]]
        if repeats and (repeats[0] or 2 * sum(repeats) >= len(repeats)):
            note(
                "The leading rules say that an item follows itself. "
                "To count a run of one item once, load the events with --collapse."
            )


def find(options: Options) -> None:
    """Print the places where a pattern starts, with their times and data."""
    detailed = options.details or options.format == "table"
    rows: dict[tuple[str, int], dict[str, Any]] = {}
    with connect(options.db) as db, db.snapshot():
        dataset = sliced(db.dataset(options.name), options)
        answers: list[Results[Any]] = []
        if options.context is not None:
            answers.append(dataset.find_in_context(options.items, options.context, options.limit))
        if detailed:
            answers.append(dataset.find_events(options.items, options.limit))
        for answer in answers or [dataset.find(options.items, options.limit)]:
            for place in answer:
                rows.setdefault(place[:2], {}).update(place._asdict())
        if options.limit != 0:
            explain_if_empty(dataset, list(rows), never_occurs(options.items))
    details = TimedOccurrence._fields[2:] if detailed else ()
    table = [*Occurrence._fields]
    table += (name for name in details if any(row[name] is not None for row in rows.values()))
    columns: Sequence[str] = Occurrence._fields
    if options.context is not None:
        columns = OccurrenceInContext._fields
        table.append("events")
        for row in rows.values():
            row["events"] = (*row["before"], f"[{arrows(options.items)}]", *row["after"])
    print_rows(options.format, (*columns, *details), list(rows.values()), table)


def predict(options: Options) -> None:
    """Print the likeliest next items, and how often the sequence ended instead."""
    with connect(options.db) as db, db.snapshot():
        dataset = sliced(db.dataset(options.name), options)
        found = dataset.predict(options.items, options.top, options.min_support)
        if options.top:
            reason = f"No item has followed anything --min-support {options.min_support} times."
            explain_if_empty(dataset, found, reason)
        if found and options.items and not found[0].context_length:
            note(
                f"Too little has followed {options.items[-1]!r}, so these are overall frequencies."
            )
        # If nothing ever followed the last item, that it ends sequences is all there is to say.
        length = max(found[0].context_length if found else 0, 1)
        anchors: Sequence[Path] = ()
        if options.format == "table" and options.items:
            anchors = dataset.paths(after=options.items[-length:], steps=0)
    rows = [each._asdict() | {"share": each.probability} for each in found]
    for anchor in anchors:
        for row in rows:
            if row["context_length"]:
                row["share"] = row["occurrences"] / anchor.occurrences
        ending = Prediction("(end)", 0, anchor.stopped, length)._asdict()
        rows.append(ending | {"probability": None, "share": anchor.stopped / anchor.occurrences})
    print_rows(options.format, Prediction._fields, rows, (*Prediction._fields, "share"))


def events(options: Options) -> None:
    """Print one sequence's events."""
    with opened_slice(options) as dataset:
        found = dataset.events(options.key, options.start, options.count)
        if options.count != 0:
            explain_if_empty(dataset, found, f"The sequence ends before --start {options.start}.")
    rows = [{"position": at, **event._asdict()} for at, event in enumerate(found, options.start)]
    print_rows(options.format, ("position", "item", "occurred_at", "data"), rows)


def sequences(options: Options) -> None:
    """List the sequences' keys and lengths."""
    with opened_slice(options) as dataset:
        rows = [{"sequence": key, "length": length} for key, length in dataset.sequences().items()]
        explain_if_empty(dataset, rows)
    print_rows(options.format, ("sequence", "length"), rows)
