"""The options that say how to read a file."""

from typing import Any

from seqpat_sql._cli.options import Options, Parser
from seqpat_sql._readers.options import DATE_ORDERS, FORMATS, flag

_READING: dict[str, dict[str, Any]] = {
    "input_format": {"choices": FORMATS, "help": "default: by the file's name and content"},
    "encoding": {"metavar": "NAME", "help": "such as utf-8 or cp1252 (default: detected)"},
    "sequence": {
        "metavar": "COL",
        "action": "append",
        "help": "the column of sequence keys, or '' for one sequence; repeatable "
        "(default: detected)",
    },
    "item": {
        "metavar": "COL",
        "action": "append",
        "help": "the item's column; repeatable (default: detected)",
    },
    "order": {
        "metavar": "COL",
        "action": "append",
        "help": "a column to sort by; repeatable (default: detected)",
    },
    "time": {
        "metavar": "COL",
        "action": "append",
        "help": "the column of event times, or '' for none; repeat it for a date and a time of "
        "day (default: detected)",
    },
    "data": {"metavar": "COL", "action": "append", "help": "a column to keep as data; repeatable"},
    "where": {
        "metavar": "COL=VALUE",
        "action": "append",
        "help": "keep only the rows with this value, or with COL!=VALUE the others; repeatable",
    },
    "split": {"metavar": "TEXT", "help": "what separates several items in one cell"},
    "wide": {"metavar": "FIRST:LAST", "help": "the columns that hold each row's items, in order"},
    "no_header": {"action": "store_true", "help": "there is no header; the columns are 1, 2, ..."},
    "date_order": {
        "choices": DATE_ORDERS,
        "help": "how to read a date such as 01/02/2024 (default: detected)",
    },
    "input_timezone": {
        "metavar": "NAME",
        "help": "the zone of times that have no offset, such as Europe/Berlin (default: UTC)",
    },
    "delimiter": {
        "metavar": "CHAR",
        "help": "what separates cells, or the items on a line (default: detected)",
    },
    "sheet": {"metavar": "NAME", "help": "the workbook's sheet"},
}


def add_reading(parser: Parser) -> None:
    group = parser.add_argument_group("reading files")
    for name, settings in _READING.items():
        group.add_argument(flag(name), **settings)


def reading(options: Options) -> dict[str, Any]:
    """The keyword arguments of `read_sequences` that were given."""
    return {name: value for name in _READING if (value := vars(options)[name]) is not None}
