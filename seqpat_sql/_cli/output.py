"""Prints rows so that users' text stays text, on a terminal and in a spreadsheet."""

import csv
import io
import json
import re
import sys
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

Row = Mapping[str, Any]

# Control characters, line separators and the marks that reorder text on screen.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_WIDEST_COLUMN = 100


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def note(text: str) -> None:
    print("\n".join(map(printable, text.split("\n"))), file=sys.stderr)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def arrows(items: Sequence[str]) -> str:
    return " → ".join(items)


def print_rows(
    format: str, columns: Sequence[str], rows: Sequence[Row], table: Sequence[str] | None = None
) -> None:
    """`table` names the columns that a person needs, if those are fewer."""
    if format == "table":
        _print_table(table or columns, rows)
        return
    # Files are UTF-8 whatever the locale.
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    if format == "json":
        lines = (_json({column: row[column] for column in columns}) for row in rows)
        print("[" + ",\n ".join(lines) + "]")
    else:
        _print_csv(columns, rows)


def _json(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False, default=_json_time)
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _json_time(time: Any) -> Any:
    return time.total_seconds() if isinstance(time, timedelta) else time.isoformat()


def _print_csv(columns: Sequence[str], rows: Sequence[Row]) -> None:
    on_terminal = sys.stdout.isatty()

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            value = f"'{value}" if _FORMULA.match(value) else value
            return printable(value) if on_terminal else value
        if isinstance(value, datetime | timedelta):
            return _json_time(value)
        return _json(value) if isinstance(value, tuple | list | dict) else value

    # The default line ending is also what makes the writer quote a lone carriage return.
    writer = csv.writer(sys.stdout)
    writer.writerow(columns)
    writer.writerows([cell(row[column]) for column in columns] for row in rows)


def _table_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.3f}" if abs(value) >= 0.001 or not value else f"{value:.1e}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, timedelta):
        return _duration(value)
    if isinstance(value, list | dict):
        return _json(value)
    return printable(arrows(value) if isinstance(value, tuple) else str(value))


def _duration(time: timedelta) -> str:
    """Its two largest units, such as `7m 54s`."""
    seconds, sign = abs(time.total_seconds()), "-" * (time < timedelta())
    for large, size, small, parts in ("d", 3600, "h", 24), ("h", 60, "m", 60), ("m", 1, "s", 60):
        if seconds >= size * parts:
            whole, rest = divmod(round(seconds / size), parts)
            return f"{sign}{whole:,}{large} {rest:02}{small}"
    return f"{sign}{seconds:.3g}s"


def _width(text: str) -> int:
    if text.replace("→", "").replace("⇒", "").isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def _print_table(columns: Sequence[str], rows: Sequence[Row]) -> None:
    padded = []
    for column in columns:
        cells = [column, *(_table_cell(row[column]) for row in rows)]
        widths = list(map(_width, cells))
        # One very long label must not pad every other row.
        full = min(max(widths), _WIDEST_COLUMN)
        numeric = any(isinstance(row[column], int | float | timedelta) for row in rows)
        padded.append(
            [
                " " * (full - width) + cell if numeric else cell + " " * (full - width)
                for cell, width in zip(cells, widths, strict=True)
            ]
        )
    for line in zip(*padded, strict=True):
        print("  ".join(line).rstrip(" "))
