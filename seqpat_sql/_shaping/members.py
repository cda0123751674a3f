"""Members of JSON columns, under names such as `properties.page`."""

import json
import math
from collections.abc import Iterator
from typing import Any


def splits(name: str) -> Iterator[tuple[str, str]]:
    """Each way to read a name as a column and a path within it, the longest column first."""
    for place in range(len(name) - 2, 0, -1):
        if name[place] == ".":
            yield name[:place], name[place + 1 :]


def json_object(cell: object) -> dict[str, Any] | None:
    """The object that a cell is or spells, or None if it holds anything else."""
    if isinstance(cell, str) and cell.lstrip().startswith("{"):
        try:
            cell = json.loads(cell)
        except (ValueError, RecursionError):
            return None
    return cell if isinstance(cell, dict) else None


def member(cell: object, path: str) -> Any:
    """The value at a path such as `page.url` in an object or its JSON text, or None.

    A name that holds a dot wins over an object of the name's first part.
    """
    members = json_object(cell)
    if members is None:
        return None
    if path in members:
        return members[path]
    for name, rest in splits(path):
        if name in members and (value := member(members[name], rest)) is not None:
            return value
    return None


def member_text(value: object) -> str:
    """A JSON value as a key, an item or a segment. 7, 7.0 and "7" agree, and null is ''."""
    if isinstance(value, str):
        return value.strip().replace("\xa0", " ")  # No-break spaces come with pasted text.
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return "" if math.isnan(value) else str(int(value) if value.is_integer() else value)
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False, sort_keys=True)
    return str(value)
