"""Recognise data frames, and numpy's and pandas' values, without importing those libraries."""

from datetime import UTC, datetime
from typing import Any


def frame_library(value: object) -> str | None:
    """Whether a value is a table of "pandas" or "polars", or any other that "arrow" can read."""
    for kind in type(value).__mro__:
        library = kind.__module__.partition(".")[0]
        if library in ("pandas", "polars"):
            if kind.__name__ in ("DataFrame", "LazyFrame"):
                return library
            if kind.__name__ == "Series":
                return None
        if library == "pyarrow" and kind.__name__ == "ChunkedArray":
            return None
    return "arrow" if hasattr(type(value), "__arrow_c_stream__") else None


def plain_value(value: Any) -> Any:
    """Python's own form of a numpy or pandas value. NA, NaT and NaN are None."""
    kind = type(value)
    if kind.__module__.partition(".")[0] not in ("numpy", "pandas"):
        return None if kind is float and value != value else value
    if kind.__name__ in ("NAType", "NaTType"):
        return None
    if kind.__name__ == "datetime64":  # It can have no zone, and counts from 1970 in UTC.
        moment = value.astype("datetime64[us]").item()
        return moment.replace(tzinfo=UTC) if isinstance(moment, datetime) else moment and str(value)
    if kind.__name__ == "timedelta64":
        return value.astype("timedelta64[us]").item()
    if kind.__name__ in ("float16", "float32"):  # Widened as it is, 0.1 would be 0.10000000149.
        return plain_value(float(str(value)))
    if isinstance(value, datetime):
        return value.to_pydatetime(warn=False)  # type: ignore[attr-defined]
    if getattr(value, "ndim", 0):
        return list(map(plain_value, value))
    return (
        plain_value(value.item())
        if hasattr(value, "item") and kind.__name__ != "longdouble"
        else value
    )


def plain_json(value: Any) -> Any:
    """The same throughout dictionaries and lists, with those libraries' times as ISO 8601 text."""
    plain = plain_value(value)
    if isinstance(plain, dict):
        return {plain_value(name): plain_json(member) for name, member in plain.items()}
    if isinstance(plain, list | tuple):
        return list(map(plain_json, plain))
    return plain.isoformat() if isinstance(plain, datetime) and plain is not value else plain
