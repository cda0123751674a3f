"""JSON Lines: an object on each line is an event, and an array on each line a sequence."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from seqpat_sql._readers.cells import cell_text, check_exact
from seqpat_sql._readers.columns.names import role_of
from seqpat_sql._readers.formats.records import read_records
from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import TABLE_OPTIONS, KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source

_MAX_DEPTH = 100
_TOO_DEEP = f"the JSON is nested over {_MAX_DEPTH} levels deep"

Values = Iterator[tuple[int, Any]]  # Each with its line.


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The file's sequences."""
    return read_values(_values(source, options), options, source.notes)


def read_values(values: Values, options: Options, notes: Notes) -> Iterator[KeyedSequence]:
    """The sequences of objects, which are events, or of arrays. The first value says which."""
    if (first := next(values, None)) is None:
        return iter(())
    if (rows := _rows_of_frame(first[1])) is not None:
        if (second := next(values, None)) is None:
            notes.tell("read the object as a frame that pandas wrote")
            notes.unit = "row"
            return read_records(enumerate(rows, 1), options, notes)
        values = chain([second], values)
    values = chain([first], values)
    if isinstance(first[1], list):
        return _arrays(_all_of(list, values, notes), options, notes)
    return read_records(_all_of(dict, values, notes), options, notes)


def _rows_of_frame(value: Any) -> Iterator[dict[str, Any]] | None:
    """The rows of what pandas' `to_json` writes as one object, if this is that."""
    if not isinstance(value, dict) or not value:
        return None
    if value.keys() - {"index"} == {"columns", "data"}:
        names, rows = value["columns"], value["data"]
        if isinstance(names, list) and isinstance(rows, list):
            fits = all(isinstance(row, list) and len(row) == len(names) for row in rows)
            names = list(map(cell_text, names))
            return (dict(zip(names, row, strict=True)) for row in rows) if fits else None
    if value.keys() == {"schema", "data"} and isinstance(rows := value["data"], list):
        return iter(rows) if all(isinstance(row, dict) for row in rows) else None
    if not all(isinstance(each, dict) for each in value.values()):
        return None
    first = next(iter(value.values()))
    labels = list(dict.fromkeys(chain.from_iterable(value.values())))
    if labels and all(map(str.isdecimal, labels)):
        if labels == sorted(labels):  # A tool that sorts names puts 10 before 2.
            labels.sort(key=len)
    elif len(first) < 2 or any(each.keys() != first.keys() for each in value.values()):
        return None
    elif all(map(str.isdecimal, value)) or any(map(role_of, first)):
        return iter(value.values()) if len(value) > 1 and not any(map(role_of, value)) else None
    return (
        {"index": label} | {name: column.get(label) for name, column in value.items()}
        for label in labels
    )


def invalid_json(error: Exception) -> str:
    """The cause of a failure to parse."""
    if isinstance(error, json.JSONDecodeError):
        return f"not valid JSON: {error.msg.removesuffix(' at')} at character {error.pos + 1}"
    return _TOO_DEEP if isinstance(error, RecursionError) else f"not valid JSON: {error}"


def check_depth(value: object, text: str, line: int, notes: Notes) -> None:
    """Refuse a value, parsed from `text`, that is nested past the limit."""
    if text.count("{") + text.count("[") > _MAX_DEPTH and _is_too_deep(value):
        raise notes.error(_TOO_DEEP, line)


def _values(source: Source, options: Options) -> Values:
    for number, padded in enumerate(text_lines(source, options.encoding), 1):
        if line := padded.strip():
            try:
                value = json.loads(line)
            except (RecursionError, ValueError) as error:
                hint = ". If values run over several lines, give --input-format json"
                raise source.notes.error(
                    invalid_json(error) + hint * (number == 1), number
                ) from None
            check_depth(value, line, number, source.notes)
            yield number, value


def _all_of(kind: type, values: Values, notes: Notes) -> Values:
    for line, value in values:
        if not isinstance(value, kind):
            expected = "array" if kind is list else "object"
            raise notes.error(f"expected a JSON {expected}, not {quoted(json.dumps(value))}", line)
        yield line, value


def _is_too_deep(value: object) -> bool:
    level = [value]
    for _ in range(_MAX_DEPTH):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
        ]
    return bool(level)


def _arrays(values: Values, options: Options, notes: Notes) -> Iterator[KeyedSequence]:
    shared = SharedItems(notes)
    for line, elements in values:
        if any(isinstance(element, dict | list) for element in elements):
            raise notes.error(
                "the array holds more than items. An array of events is read only as the whole "
                "document, with --input-format json, or as a member of an object",
                line,
            )
        if given := options.given(TABLE_OPTIONS):
            raise notes.error(f"{', '.join(given)} cannot be used, as arrays have no columns", line)
        check_exact(elements, [line] * len(elements), "an item", notes)
        texts = [text for element in elements if (text := cell_text(element))]
        for _ in range(len(elements) - len(texts)):
            notes.tally("skipped {count} empty item{s}", line)
        if texts:
            yield None, shared.of(texts, line)
        else:
            notes.tally("skipped {count} sequence{s} with no items", line)
