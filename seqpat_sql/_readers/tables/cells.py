"""Turn the cells of any table, typed or not, into text and JSON."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import MAX_DATA_BYTES, check_text
from seqpat_sql._shaping.members import member_text

Row = tuple[int, Sequence[object]]  # A line's or row's number, and its cells.
Rows = Iterator[Row]

# A last cell for formats that have no blank rows, so that a row of nulls is reported as skipped.
NOT_BLANK = "row"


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
    if isinstance(cell, bytes):
        try:
            text = cell.decode()
        except UnicodeDecodeError:
            return cell.hex()
        return text.strip() if text.isprintable() else cell.hex()
    if isinstance(cell, dict | list | tuple):
        cell = _json_value(cell)
    return member_text(cell)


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
