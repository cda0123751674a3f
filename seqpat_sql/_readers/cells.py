"""Turn the cells of any table, typed or not, into text and JSON."""

import ast
import json
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from typing import Any

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import MAX_DATA_BYTES, check_text
from seqpat_sql._readers.notes import Notes
from seqpat_sql._shaping.event_list import EXACT_FLOATS, ROUNDED
from seqpat_sql._shaping.members import member_text
from seqpat_sql._shaping.time_keys import LocalTimeText, TimeText

# An element of a list as JSON, Python or numpy writes it. numpy puts no commas between them.
_ELEMENT = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|-?\d++(?:\.\d*+)?+|null|None)"""
_LIST = re.compile(rf"\[\s*+(?:{_ELEMENT}(?:\s*+,\s*+|\s++|(?=\])))*+\]")


@dataclass(frozen=True)
class Unnamed:
    """In the sequence column, stands for a sequence that is distinct but has no key."""

    number: int

    def __str__(self) -> str:
        return ""


class RoundedId(float):
    """A whole number so large that its narrow type of float may have changed it."""


def narrow_floats(texts: Iterable[str | None], bits: int) -> list[object]:
    """Floats of 16 or 32 bits, from their texts. Widened as it is, 0.1 would be 0.10000000149."""
    exact = 2 ** (11 if bits == 16 else 24)
    numbers = (None if text is None else float(text) for text in texts)
    return [RoundedId(n) if n and abs(n) >= exact else n for n in numbers]


def time_texts(texts: Iterable[str | None], *, has_zone: bool) -> list[object]:
    """A column of typed times, from their texts in UTC."""
    kind = TimeText if has_zone else LocalTimeText
    return [None if text in (None, "NaT") else kind(text) for text in texts]


def check_exact(cells: Sequence[Any], lines: Sequence[int], what: str, notes: Notes) -> None:
    """Refuse ids that are floats too large to tell neighbours apart."""
    if not set(map(type, cells)).isdisjoint((float, RoundedId)):
        for cell, line in zip(cells, lines, strict=True):
            is_large = isinstance(cell, float) and abs(cell) >= EXACT_FLOATS
            if (is_large or isinstance(cell, RoundedId)) and cell.is_integer():
                raise notes.error(
                    f"{what} is {cell!r}, but it {ROUNDED}. Take it from its source as text or "
                    "as an integer, such as pandas' Int64",
                    line,
                )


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
        if cells and isinstance(cells[0], TimeText):
            return list(map(str, cells))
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


def event_data(names: Sequence[str], cells: Sequence[object]) -> tuple[dict[str, object], str]:
    """The data of one event, checked against what PostgreSQL stores, and its JSON text."""
    data = {
        name: (cell.strip() or None) if isinstance(cell, str) else _json_value(cell)
        for name, cell in zip(names, cells, strict=True)
    }
    written = check_text(json.dumps(data, ensure_ascii=False), "the data", MAX_DATA_BYTES)
    if r"\u0000" in written.replace("\\\\", ""):
        raise InvalidInputError("the data holds a NUL character, which PostgreSQL cannot store")
    return data, written


def _json_value(cell: object) -> object:
    if cell is None or isinstance(cell, str | int):
        return cell
    if isinstance(cell, float):
        return float(cell) if math.isfinite(cell) else None
    if isinstance(cell, Decimal):
        # Text keeps the digits that a float would lose.
        return float(cell) if Decimal(str(float(cell))) == cell else str(cell)
    if isinstance(cell, dict):
        return {str(name): _json_value(value) for name, value in cell.items()}
    if isinstance(cell, list | tuple):
        return [_json_value(value) for value in cell]
    return cell_text(cell)
