"""Which columns of an attached table are captured, and how its rows are sorted."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from seqpat_sql._errors import InvalidInputError, NotFoundError
from seqpat_sql._store.session import Session

TIME_TYPES = ("timestamp with time zone", "timestamp without time zone", "date")


class Column(NamedTuple):
    name: str
    type: str
    sort_type: str | None
    """None to sort by the value's text."""
    collation: str | None
    key_position: int | None
    virtual: bool

    def sorted_as_text(self) -> "Column":
        return self._replace(sort_type=None, collation='"C"')


@dataclass(frozen=True)
class Layout:
    sequence: Column | None
    items: list[Column]
    time: Column | None
    data: list[Column]
    sorting: list[Column]
    """Rows of one sequence that tie on all of these give the same event."""
    captured: list[str]
    """The names of a queued row's cells. The key comes first, so sorting the queue groups by it."""

    @classmethod
    def read(cls, session: Session, name: str) -> Self:
        """The layout for the table as it is now."""
        ((table, *names),) = session.run("attached_columns", (name,))
        columns = {row[0]: Column(*row) for row in session.run("table_columns", (name,))}
        sequence, items, order, time, data = (
            [_usable_column(columns, table, each) for each in part if each is not None]
            for part in (given if isinstance(given, list) else [given] for given in names)
        )
        if time and time[0].type not in TIME_TYPES:
            raise InvalidInputError(
                f"the time column {time[0].name!r} of {table} has type {time[0].type}, "
                "not timestamptz, timestamp or date"
            )
        for column in order:
            if column.sort_type is None:
                raise InvalidInputError(
                    f"column {column.name!r} of {table} has type {column.type}, "
                    "which cannot give the order"
                )

        order = order or time
        key = [column for column in columns.values() if column.key_position]
        key.sort(key=lambda column: column.key_position or 0)
        if not order and not key:
            raise InvalidInputError(f"table {table} has no primary key, so it needs an order")
        ties = [column if column.sort_type else column.sorted_as_text() for column in key]
        ties = ties or [column.sorted_as_text() for column in items + time + data]
        captured = [column.name for column in sequence + items + time + data + order + key]
        return cls(
            sequence[0] if sequence else None,
            items,
            time[0] if time else None,
            data,
            list(dict.fromkeys(order + ties)),
            list(dict.fromkeys(captured)),
        )

    def sorted_indexes(self, session: Session, sort_keys: list[str]) -> list[int]:
        """The indexes of the sort keys, in the table's order. Equal keys stay as they came."""
        types = [column.sort_type for column in self.sorting]
        collations = [column.collation for column in self.sorting]
        rows = session.run("sorted_keys", (f"[{','.join(sort_keys)}]", types, collations))
        return list(rows[0][0])


def _usable_column(columns: dict[str, Column], table: str, name: str) -> Column:
    if name not in columns:
        raise NotFoundError(
            f"the attached table {table} has no column {name!r}. "
            'If it was renamed, give the new name to "seqpat reattach" or Dataset.reattach. '
            "If it was dropped, bring it back, or detach the dataset."
        )
    if columns[name].virtual:
        raise InvalidInputError(
            f"column {name!r} of {table} is a virtual generated column, which triggers cannot see"
        )
    return columns[name]
