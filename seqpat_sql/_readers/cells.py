"""Turn the cells of any table, typed or not, into text and JSON."""

import ast
import json
import math
import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from typing import Any

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import MAX_DATA_BYTES, check_text
from seqpat_sql._shaping.members import member_text

# An element of a list as JSON, Python or numpy writes it. numpy puts no commas between them.
_ELEMENT = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|-?\d++(?:\.\d*+)?+|null|None)"""
_LIST = re.compile(rf"\[\s*+(?:{_ELEMENT}(?:\s*+,\s*+|\s++|(?=\])))*+\]")


@dataclass(frozen=True)
class Unnamed:
    """In the sequence column, stands for a sequence that is distinct but has no key."""

    number: int

    def __str__(self) -> str:
        return ""


def cell_text(cell: object) -> str:
    """A cell as a key, item or column name. 7, 7.0 and "7" agree, as they do in a spreadsheet."""
    if isinstance(cell, str):
        return member_text(cell)
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, Decimal) and cell.is_finite():
        digits = f"{cell:f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    if isinstance(cell, bytes):
        try:
            text = cell.decode()
        except UnicodeDecodeError:
            return cell.hex()
        return text.strip() if text.isprintable() else cell.hex()
    if isinstance(cell, dict | list | tuple):
        cell = _json_value(cell)
    return member_text(cell)


def cell_texts(cells: Sequence[Any]) -> list[str]:
    """The text of each cell."""
    try:
        text = "".join(cells)
        if " " not in text and text.isprintable():  # No other white space is printable.
            return list(cells)
        if "\xa0" not in text:
            return list(map(str.strip, cells))
    except TypeError:  # Not all are text.
        if set(map(type, cells)) == {int}:
            return list(map(str, cells))
    return list(map(cell_text, cells))


def spelled_list(text: str) -> list[object] | None:
    """The elements of a list of texts and numbers such as ['a', 'b'], or None if it is none."""
    if not _LIST.fullmatch(text := text.strip()):
        return None
    try:
        return list(map(_element, re.findall(_ELEMENT, text)))
    except (SyntaxError, ValueError):
        return None


def _element(text: str) -> object:
    if text[0] not in "\"'":
        return None if text in ("null", "None") else Decimal(text) if "." in text else text
    if "\\" not in text:
        return text[1:-1]
    with suppress(ValueError):
        return json.loads(text)
    with warnings.catch_warnings(action="ignore"):  # Of escapes that Python does not know.
        return ast.literal_eval(text)


def event_data(names: Sequence[str], cells: Sequence[object]) -> tuple[dict[str, object], int]:
    """The data of one event, checked against what PostgreSQL stores, and its size as JSON."""
    data = {
        name: (cell.strip() or None) if isinstance(cell, str) else _json_value(cell)
        for name, cell in zip(names, cells, strict=True)
    }
    written = check_text(json.dumps(data, ensure_ascii=False), "the data", MAX_DATA_BYTES)
    if r"\u0000" in written.replace("\\\\", ""):
        raise InvalidInputError("the data holds a NUL character, which PostgreSQL cannot store")
    return data, len(written)


def _json_value(cell: object) -> object:
    if cell is None or isinstance(cell, str | int):
        return cell
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    if isinstance(cell, Decimal):
        # Text keeps the digits that a float would lose.
        return float(cell) if Decimal(str(float(cell))) == cell else str(cell)
    if isinstance(cell, dict):
        return {str(name): _json_value(value) for name, value in cell.items()}
    if isinstance(cell, list | tuple):
        return [_json_value(value) for value in cell]
    return cell_text(cell)
