"""Arrow's columns as cells, for Parquet files and for tables in memory."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import pyarrow
from pyarrow import types

from seqpat_sql._readers.cells import narrow_floats, time_texts


class Field(NamedTuple):
    """A column, or a field of a struct under a name such as `user.id`."""

    name: str
    column: int
    path: tuple[int, ...]  # Its place in each struct on the way down from the column.


def fields_of(schema: Any) -> list[Field]:
    found = [(Field(column.name.strip(), n, ()), column.type) for n, column in enumerate(schema)]
    taken = {field.name for field, _ in found}
    for field, kind in found:  # The list grows as the loop goes down.
        for place, inner in enumerate(kind if types.is_struct(kind) else ()):
            if (name := f"{field.name}.{inner.name.strip()}") not in taken:
                found.append((Field(name, field.column, (*field.path, place)), inner.type))
    return [field for field, _ in found]


def cells_of(array: Any, path: Iterable[int] = ()) -> list[object]:
    """The cells of a column, or of a field within it."""
    for place in path:
        array = array.flatten()[place]  # Unlike `field`, this keeps a null struct's fields null.
    if types.is_dictionary(array.type):
        array = array.cast(array.type.value_type)
    if types.is_timestamp(array.type):
        # Text keeps nanoseconds, and dropping the zone leaves UTC with no need of a zone database.
        in_utc = array.cast(pyarrow.timestamp(array.type.unit)).cast(pyarrow.string())
        texts = (text and text.replace(" ", "T") + "Z" for text in in_utc.to_pylist())
        return time_texts(texts, has_zone=bool(array.type.tz))
    if types.is_map(array.type):
        return [None if pairs is None else dict(pairs) for pairs in array.to_pylist()]
    if types.is_time(array.type):
        array = array.cast(pyarrow.string())
    elif types.is_duration(array.type):
        array = array.cast(pyarrow.duration("us"), safe=False)
    elif types.is_float32(array.type) or types.is_float16(array.type):
        texts = array.cast(pyarrow.string()).to_pylist()
        return narrow_floats(texts, array.type.bit_width)
    cells: list[object] = array.to_pylist()
    return cells
