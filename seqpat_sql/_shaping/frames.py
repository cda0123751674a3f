"""Recognise data frames, and numpy's and pandas' values, without importing those libraries."""

from datetime import datetime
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
    if kind.__name__ in ("datetime64", "timedelta64"):
        return value.astype(f"{kind.__name__}[us]").item()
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
