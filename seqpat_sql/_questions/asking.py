"""What all questions share: sending their statements, and turning the rows into records."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import timedelta
from operator import itemgetter
from typing import Any

from seqpat_sql._errors import InvalidInputError, NotFoundError
from seqpat_sql._questions import arguments
from seqpat_sql._results import Results, Row
from seqpat_sql._session.session import Session

# By a field's type. Durations and data travel as microseconds and as text, so that neither the
# IntervalStyle nor the JSON loader of the caller's connection matters.
_LOADERS: dict[object, Callable[[Any], Any]] = {
    tuple[str, ...]: tuple,
    timedelta | None: lambda time: None if time is None else timedelta(microseconds=time),
    Any: lambda data: data and json.loads(data),
}


class Asker(ABC):
    @abstractmethod
    def _ask(self, statement: str, **parameters: Any) -> list[tuple[Any, ...]]: ...

    def _answer(self, statement: str, record: type[Row], **parameters: Any) -> Results[Row]:
        """The statement's columns are the record's fields, in order."""
        rows = self._ask(statement, **parameters)
        columns = []
        for index, kind in enumerate(record.__annotations__.values()):
            column = map(itemgetter(index), rows)
            columns.append(map(_LOADERS[kind], column) if kind in _LOADERS else column)
        return Results(map(record, *columns), record)


class Selection(Asker):
    """A `Dataset` or a `Slice`. SQL knows it by the text `chosen`."""

    def __init__(self, session: Session, name: str, chosen: str):
        self._session = session
        self.name = name
        """The dataset's name."""
        self._chosen = chosen

    def _ask(self, statement: str, **parameters: Any) -> list[tuple[Any, ...]]:
        return self._session.ask(statement, {"dataset": self._chosen, **parameters})

    def _dataset_row(self, statement: str) -> tuple[Any, ...]:
        rows = self._ask(statement, dataset=self.name, chosen=self._chosen)
        if not rows:
            raise NotFoundError(f"dataset {self.name!r} does not exist")
        return rows[0]

    def _other_side(self, other: Any, what: str) -> str:
        """The check of an argument that names a second slice or dataset."""
        if isinstance(other, str):
            return arguments.dataset_name(other)
        if not isinstance(other, Selection):
            raise InvalidInputError(
                f"{what} must be a slice or a dataset, not {type(other).__name__}"
            )
        # Only its name is sent, which in another database may mean something else.
        if other._session is not self._session and other._ask("database") != self._ask("database"):
            raise InvalidInputError(f"{what} is in another database")
        return other._chosen
