"""The command that mines files and leaves nothing stored."""

from typing import Any

from seqpat_sql._api.database import connect
from seqpat_sql._cli.files import add_files
from seqpat_sql._cli.options import Commands, Options
from seqpat_sql._cli.output import note
from seqpat_sql._cli.progress import Progress
from seqpat_sql._cli.questions import (
    add_concise,
    add_question,
    ask_rules,
    print_patterns,
    print_rules,
    question,
)
from seqpat_sql._cli.reading import reading
from seqpat_sql._cli.shaping import shaping, summary
from seqpat_sql._cli.slips import NO_EVENTS, nothing_meets
from seqpat_sql._questions import arguments


def add_commands(commands: Commands) -> None:
    parser = commands.add(
        "mine", mine, "log.csv --rules --by sequences --min-support 5%", dataset=False
    )
    parser.add_argument("--rules", action="store_true", help="print rules instead of patterns")
    parser.add_argument(
        "--append", action="store_true", help="join the parts of a key that is in several files"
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
    rules = arguments.shaping(**shaping(options))
    with connect(options.db) as db, Progress() as progress:
        mining = db.mine(
            *options.files,
            if_exists="append" if options.append else "error",
            length_cap=options.length_cap,
            on_note=progress.note,
            on_read=progress.reading,
            on_progress=progress.storing,
            on_shaped=lambda stats: progress.note(summary(rules, stats)),
            **shaping(options),
            **reading(options),
        )
        found: Any = (
            ask_rules(mining, options) if options.rules else mining.patterns(**question(options))
        )
    if not found and options.top != 0 and (info := mining.info):
        commonest = None if options.by == "sequences" else mining.commonest
        note(nothing_meets(options, info, commonest) if info.events else NO_EVENTS)
    (print_rules if options.rules else print_patterns)(options.format, found)
