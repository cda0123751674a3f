"""Reads a table's cells, which arrive as text."""

import json
import math
from datetime import datetime
from decimal import Decimal

from seqpat_sql._follow.layout import JSON_TYPES, TIME_TYPES, Column
from seqpat_sql._limits import MAX_DATA_BYTES

RESPELLED_TYPES = ("boolean", "character")
"""Those whose cells `cell_text` changes."""
_NUMBER_TYPES = ("smallint", "integer", "bigint", "real", "double precision", "numeric")
_TO_UTC = dict(zip(TIME_TYPES, ["", "+00", " 00:00+00"], strict=True))


def cell_text(column: Column, cell: str | None) -> str:
    """A cell as a cast to text would give it."""
    if cell is None:
        return ""
    if column.type == "boolean":
        return "true" if cell == "t" else "false"
    return cell.rstrip(" ") if column.type == "character" else cell


def utc_times(column: Column, cells: tuple[str | None, ...]) -> list[str | None]:
    """ISO text in UTC. None also for the infinities, and for years that Python does not have."""
    zone = _TO_UTC[column.type]
    # Only the years 1 to 9999 have four digits and no BC.
    return [cell + zone if cell and cell[4] == "-" and cell[-1] != "C" else None for cell in cells]


def _is_time(cell: str) -> bool:
    try:
        return bool(datetime.fromisoformat(cell))
    except ValueError:
        return False


def cell_value(column: Column, cell: str | None) -> object:
    """A cell as a member of an event's data."""
    if cell is None:
        return None
    if len(cell) > MAX_DATA_BYTES:
        raise ValueError("the cell was cut short")
    if column.type in JSON_TYPES:
        return json.loads(cell, parse_float=_number)
    if column.type == "boolean":
        return cell == "t"
    if column.type in _NUMBER_TYPES:
        return _number(cell)
    if column.type in TIME_TYPES:
        return cell.replace(" ", "T", 1).replace("+00", "+00:00") if _is_time(cell) else cell
    return cell_text(column, cell)


def _number(cell: str) -> int | float | str:
    """Text keeps what a JSON number would lose: digits past a float's, NaN and the infinities."""
    number = float(cell)
    if not math.isfinite(number):
        return cell
    if cell.lstrip("-").isdecimal():
        return int(cell)
    return number if Decimal(repr(number)) == Decimal(cell) else cell
