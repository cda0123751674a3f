"""The command that mines files and leaves nothing stored."""

from collections.abc import Callable
from functools import partial
from typing import Any

from seqpat_sql._api.database import connect
from seqpat_sql._api.mining import scratch_dataset
from seqpat_sql._cli.files import add_files, store_files
from seqpat_sql._cli.options import (
    Commands,
    Options,
)
from seqpat_sql._cli.questions import (
    add_concise,
    add_question,
    ask_rules,
    print_patterns,
    print_rules,
    question,
)
from seqpat_sql._cli.shaping import shaping
from seqpat_sql._cli.slips import explain_thresholds


def add_commands(commands: Commands) -> None:
    parser = commands.add(
        "mine", mine, "log.csv --rules --by sequences --min-support 5%", dataset=False
    )
    parser.add_argument("--rules", action="store_true", help="print rules instead of patterns")
    parser.add_argument(
        "--append",
        action="store_true",
        help="join the parts of a key that is in several files",
    )
    add_question(parser)
    add_concise(parser)
    add_files(parser)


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
