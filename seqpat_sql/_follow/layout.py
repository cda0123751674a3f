"""Which columns of an attached table are captured, and how its rows are sorted."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from seqpat_sql._errors import InvalidInputError, NotFoundError
from seqpat_sql._records import Period
from seqpat_sql._session.session import Session
from seqpat_sql._shaping.conditions import Condition, parse_conditions
from seqpat_sql._shaping.members import splits
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning

TIME_TYPES = ("timestamp with time zone", "timestamp without time zone", "date")
JSON_TYPES = ("json", "jsonb")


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


_MEMBER = Column("tableoid", "oid", "pg_catalog.oid", None, None, virtual=False)
"""The partition that a row is in. No table can have a column of its own with this name."""


class Field(NamedTuple):
    """A column, or the member at a path within a JSON column."""

    name: str
    column: Column
    path: str | None = None


class _Roles(NamedTuple):
    table: str
    sequence: str | None
    items: list[str]
    order: list[str]
    time: str | None
    data: list[str]
    where: list[str]
    where_tests: list[str]
    captured: list[str]
    segment: str | None
    period: Period | None
    timezone: str
    shaping: str | None
    partitioned: bool | None


@dataclass(frozen=True)
class Layout:
    sequence: Field | None
    items: list[Field]
    time: Column | None
    data: list[Field]
    segment: Field | None
    where: dict[str, Field]
    conditions: list[Condition]
    sorting: list[Column]
    """Rows of one source key that tie on all of these give the same event."""
    captured: list[str]
    """The names of a queued row's cells. The key comes first, so sorting the queue groups by it."""
    is_queued: bool
    """Whether those are the cells that the triggers queue now."""
    has_members: bool
    """Whether the table is partitioned. A row's last cell and last sort key is then its member."""
    partitioning: Partitioning
    shaping: Shaping

    @classmethod
    def read(cls, session: Session, name: str) -> Self:
        """The layout for the table as it is now."""
        roles = _Roles(*session.run("attached_columns", {"dataset": name})[0])
        table, shaping = roles.table, Shaping.from_json(roles.shaping)
        found = map(Column._make, session.run("table_columns", {"dataset": name}))
        columns = {column.name: column for column in found}

        def fields(*names: str | None) -> list[Field]:
            return [_field(columns, table, name) for name in names if name is not None]

        sequence, items, data = fields(roles.sequence), fields(*roles.items), fields(*roles.data)
        time, order = fields(roles.time), fields(*roles.order)
        segment, where = fields(roles.segment), fields(*roles.where)
        _check_order(table, time, order)
        # Sessions are runs in time, so with a gap the order only breaks ties.
        order = time + order if shaping.session_gap else order or time
        key = [column for column in columns.values() if column.key_position]
        key.sort(key=lambda column: column.key_position or 0)
        if not order and not key:
            raise InvalidInputError(f"table {table} has no primary key, so it needs an order")
        ties = [column if column.sort_type else column.sorted_as_text() for column in key]
        ties = ties or [field.column.sorted_as_text() for field in items + time + data + segment]
        used = [field.column for field in sequence + items + time + data + order + segment + where]
        member = [_MEMBER] if roles.partitioned else []
        captured = list(dict.fromkeys(column.name for column in used + key + member))
        # A column's name may hold an equals sign, so it is not parsed again.
        tests = parse_conditions(f"column{test}" for test in roles.where_tests)
        return cls(
            sequence=sequence[0] if sequence else None,
            items=items,
            time=time[0].column if time else None,
            data=data,
            segment=segment[0] if segment else None,
            where={field.name: field for field in where},
            conditions=[t._replace(column=f.name) for t, f in zip(tests, where, strict=True)],
            sorting=list(dict.fromkeys([field.column for field in order] + ties + member)),
            captured=captured,
            is_queued=captured == roles.captured,
            has_members=bool(member),
            partitioning=Partitioning(roles.segment, roles.period, roles.timezone),
            shaping=shaping,
        )

    def parameters(self) -> dict[str, object]:
        """What the statements that open or sort rows need to know."""
        return {
            "key_path": self.sequence and self.sequence.path,
            "columns": [column.name for column in self.sorting],
            "types": [column.sort_type for column in self.sorting],
            "collations": [column.collation for column in self.sorting],
        }

    def sorted_indexes(self, session: Session, sort_keys: Sequence[object]) -> list[int]:
        """The indexes of the sort keys, in the table's order. Equal keys stay as they came."""
        given = {"sort_keys": json.dumps(sort_keys, ensure_ascii=False), **self.parameters()}
        ((indexes,),) = session.run("sorted_keys", given)
        return list(indexes)


def _check_order(table: str, time: list[Field], order: list[Field]) -> None:
    for name, column, path in time + order:
        if path:
            raise InvalidInputError(
                f"{name!r} is a member of a JSON column, so it has no type to give a time or an "
                f"order. Add a column for it to {table}."
            )
        if name in (field.name for field in time) and column.type not in TIME_TYPES:
            raise InvalidInputError(
                f"the time column {name!r} of {table} has type {column.type}, "
                "not timestamptz, timestamp or date"
            )
        if column.sort_type is None:
            raise InvalidInputError(
                f"column {name!r} of {table} has type {column.type}, which cannot give the order"
            )


def _field(columns: dict[str, Column], table: str, name: str) -> Field:
    readings = [Field(name, columns[name])] if name in columns else []
    readings += (
        Field(name, columns[whole], path)
        for whole, path in splits(name)
        if whole in columns and columns[whole].type in JSON_TYPES
    )
    if not readings:
        raise NotFoundError(
            f"the attached table {table} has no column {name!r}. "
            'If it was renamed, give the new name to "seqpat reattach" or Dataset.reattach. '
            "If it was dropped, bring it back, or detach the dataset."
        )
    if readings[0].column.virtual:
        raise InvalidInputError(
            f"column {name!r} of {table} is a virtual generated column, which triggers cannot see"
        )
    return readings[0]
