"""JSON Lines: an object on each line is an event, and an array on each line a sequence."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from seqpat_sql._readers.formats.records import read_records
from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import COLUMN_OPTIONS, KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source
from seqpat_sql._readers.tables.cells import cell_text

_MAX_DEPTH = 100
_WHOLE_DOCUMENT_HINT = "JSON Lines has one event on each line; jq -c '.[]' converts an array"

_Values = Iterator[tuple[int, Any]]


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The file's sequences. Its first line decides between objects and arrays."""
    values = _values(source, options)
    if (first := next(values, None)) is None:
        return iter(())
    values = chain([first], values)
    if isinstance(first[1], list):
        return _arrays(values, options, source.notes)
    records = ((line, _flattened(value)) for line, value in values)
    return read_records(records, options, source.notes)


def _values(source: Source, options: Options) -> _Values:
    """The value of each line that is not blank. All are objects, or all are arrays."""
    expected: type | None = None
    for number, padded in enumerate(text_lines(source, options.encoding), 1):
        if not (line := padded.strip()):
            continue
        try:
            value = json.loads(line)
            too_deep = line.count("{") + line.count("[") > _MAX_DEPTH and _is_too_deep(value)
        except RecursionError:
            too_deep = True
        except ValueError as error:
            cause = str(error)
            if isinstance(error, json.JSONDecodeError):
                cause = f"{error.msg.removesuffix(' at')} at character {error.pos + 1}"
            hint = "" if expected else f". {_WHOLE_DOCUMENT_HINT}"
            raise source.notes.error(f"not valid JSON: {cause}{hint}", number) from None
        if too_deep:
            raise source.notes.error(f"the JSON is nested over {_MAX_DEPTH} levels deep", number)
        expected = expected or (list if isinstance(value, list) else dict)
        if not isinstance(value, expected):
            raise source.notes.error(
                f"expected a JSON {'array' if expected is list else 'object'}, not {quoted(line)}",
                number,
            )
        yield number, value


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


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, object]:
    """A record's fields, and those of the objects in it under names such as `user.id`."""
    fields = {prefix + name.strip(): value for name, value in record.items()}
    for name, value in list(fields.items()):
        if isinstance(value, dict):
            for inner_name, inner_value in _flattened(value, f"{name}.").items():
                fields.setdefault(inner_name, inner_value)
    return fields


def _arrays(values: _Values, options: Options, notes: Notes) -> Iterator[KeyedSequence]:
    shared = SharedItems(notes)
    for line, elements in values:
        if any(isinstance(element, dict | list) for element in elements):
            raise notes.error(f"the array holds more than items. {_WHOLE_DOCUMENT_HINT}", line)
        if given := options.given(COLUMN_OPTIONS):
            raise notes.error(f"{', '.join(given)} cannot be used, as arrays have no columns", line)
        texts = [text for element in elements if (text := cell_text(element))]
        for _ in range(len(elements) - len(texts)):
            notes.tally("skipped {count} empty item{s}", line)
        if texts:
            yield None, shared.of(texts, line)
        else:
            notes.tally("skipped {count} sequence{s} with no items", line)
