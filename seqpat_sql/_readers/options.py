"""The reading options, and the formats to which each applies."""

import codecs
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypedDict, get_args

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._records import Event
from seqpat_sql._shaping.conditions import Condition, parse_conditions
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._shaping.times import zone_named

KeyedSequence = tuple[str | None, list[str] | list[Event] | EventList]
InputFormat = Literal[
    "lines", "csv", "spmf", "xes", "fasta", "fastq", "json", "jsonl", "xlsx", "parquet", "weblog"
]  # fmt: skip
DateOrder = Literal["dmy", "mdy", "ymd"]

FORMATS: tuple[str, ...] = get_args(InputFormat)
DATE_ORDERS: tuple[str, ...] = get_args(DateOrder)
_ROLES = ("sequence", "item", "order", "time", "data", "segment")
TABLE_OPTIONS = (*_ROLES, "where", "split", "wide", "date_order", "input_timezone")

_NOT_FOR_FILES = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7")
_OPTIONS_OF_FORMAT = {
    "lines": ("encoding", "delimiter"),
    "csv": ("encoding", "delimiter", "no_header", *TABLE_OPTIONS),
    "spmf": ("encoding",),
    "xes": ("encoding", *TABLE_OPTIONS),
    "fasta": ("encoding",),
    "fastq": ("encoding",),
    "json": ("encoding", *TABLE_OPTIONS),
    "jsonl": ("encoding", *TABLE_OPTIONS),
    "xlsx": ("sheet", "no_header", *TABLE_OPTIONS),
    "parquet": TABLE_OPTIONS,
    "weblog": ("encoding", *TABLE_OPTIONS),
}


class ReadingOptions(TypedDict, total=False):
    """How to read a file or a frame: the options of `read_sequences` and `Dataset.load`."""

    input_format: InputFormat | None
    encoding: str | None
    sequence: str | Sequence[str] | None
    item: str | Sequence[str]
    order: str | Sequence[str]
    time: str | Sequence[str] | None
    data: str | Sequence[str]
    segment: str | None
    where: str | Sequence[str]
    split: str | None
    wide: str | None
    no_header: bool
    date_order: DateOrder | None
    input_timezone: str | None
    delimiter: str | None
    sheet: str | None


READING_OPTIONS = tuple(ReadingOptions.__annotations__)


class Options(NamedTuple):
    """What the caller said about a file. None and () leave the choice to detection."""

    input_format: str | None = None
    encoding: str | None = None
    sequence: tuple[str, ...] = ()
    item: tuple[str, ...] = ()
    order: tuple[str, ...] = ()
    time: tuple[str, ...] = ()
    data: tuple[str, ...] = ()
    segment: str | None = None
    where: tuple[Condition, ...] = ()
    date_order: str | None = None
    input_timezone: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    no_header: bool = False
    split: str | None = None
    wide: str | None = None
    dataset_timezone: str | None = None
    """Set by a load. A table then gives each sequence as an `EventList`, ready to store."""

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> "Options":
        """The checked options among a call's arguments."""
        given: dict[str, Any] = {name: arguments.get(name) for name in cls._fields}
        given |= {name: column_list(given[name]) for name in _ROLES if name != "segment"}
        given |= {"where": parse_conditions(given["where"]), "no_header": bool(given["no_header"])}
        if given["delimiter"] in ("tab", r"\t"):
            given["delimiter"] = "\t"
        options = cls(**given)
        options.check_values()
        return options

    def check_values(self) -> None:
        """Refuse what no file could make right."""
        for name, value in self._replace(no_header=False)._asdict().items():
            for part in value if isinstance(value, tuple) else (value or "",):
                if not isinstance(part, str | Condition):
                    raise InvalidInputError(f"{flag(name)} takes text, not {part!r}")
        for name, choices in (("input_format", FORMATS), ("date_order", DATE_ORDERS)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise InvalidInputError(
                    f"{flag(name)} must be one of {', '.join(choices)}, not {value!r}"
                )
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n\0'):
            raise InvalidInputError(
                "--delimiter must be 'tab' or one character other than a quote or a line break, "
                f"not {self.delimiter!r}"
            )
        for name in "item", "data", "segment":
            if "" in column_list(getattr(self, name)):
                raise InvalidInputError(f"{flag(name)} needs a column's name")
        for name in "sequence", "order", "time":
            names = getattr(self, name)
            if "" in (names[:-1] if name == "order" else names) and len(names) > 1:
                raise InvalidInputError(f"a repeated {flag(name)} needs a column's name each time")
        if self.split == "" or (self.split and (len(self.item) > 1 or self.wide)):
            raise InvalidInputError("--split takes the text between the items of one --item column")
        if self.wide is not None and (":" not in self.wide[1:] or self.item):
            raise InvalidInputError("--wide takes two columns as FIRST:LAST, in place of --item")
        if self.input_timezone is not None:
            zone_named(self.input_timezone, "--input-timezone")
        if self.encoding is not None and not is_text_encoding(self.encoding):
            raise InvalidInputError(
                f"--encoding {self.encoding!r} is unknown; examples are utf-8, utf-16 and cp1252"
            )

    def given(self, names: Sequence[str]) -> list[str]:
        """The flags of those among the named options that the caller set."""
        return [flag(name) for name in names if getattr(self, name) not in (None, (), False)]

    def foreign_to(self, input_format: str) -> list[str]:
        """The flags that were given although the format has no use for them."""
        usable = ("input_format", *_OPTIONS_OF_FORMAT[input_format])
        return self.given([name for name in READING_OPTIONS if name not in usable])

    def named_columns(self) -> list[str]:
        """Every column that an option names."""
        names = (*self.sequence, *self.item, *self.order, *self.time, *self.data, self.segment)
        tested = (condition.column for condition in self.where)
        return list(dict.fromkeys(name for name in (*names, *tested) if name))


def flag(option: str) -> str:
    """An option as the command line spells it."""
    return "--" + option.replace("_", "-")


def column_list(columns: str | Sequence[str] | None) -> tuple[str, ...]:
    """One column or several, as a tuple."""
    if columns is None:
        return ()
    if isinstance(columns, str) or not isinstance(columns, Sequence):
        return (columns,)
    return tuple(columns)


def is_text_encoding(name: str) -> bool:
    """Whether Python has a codec of this name for the text of files."""
    try:
        b"a".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return codecs.lookup(name).name not in _NOT_FOR_FILES
