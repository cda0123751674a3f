"""Mining without keeping: for each question, a dataset is loaded, asked and rolled back."""

import os
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from seqpat_sql._api.dataset import Dataset
from seqpat_sql._errors import InvalidInputError
from seqpat_sql._questions.patterns import Patterns
from seqpat_sql._records import DatasetInfo, Pattern
from seqpat_sql._session.session import Session


class _Discard(Exception):
    """Rolls back the temporary dataset."""


class Mining(Patterns):
    """Files or data frames to ask for patterns and rules. Get one from `Database.mine`."""

    def __init__(
        self,
        session: Session,
        create: Callable[[str], object],
        load: Callable[[Dataset], object],
        *,
        is_stream: bool,
    ):
        self._session, self._create, self._load = session, create, load
        self._is_stream, self._was_read = is_stream, False
        self.info: DatasetInfo | None = None
        """The size of what the last question read."""
        self.commonest: Pattern | None = None
        """Its item with the most occurrences. It can be None if that is below the support."""

    def _ask(self, statement: str, **parameters: Any) -> list[tuple[Any, ...]]:
        if self._is_stream and self._was_read:
            raise InvalidInputError("a stream can be read only once, so it answers one question")
        # Under one name, two minings would wait for each other.
        name = f"input #{os.urandom(4).hex()}"
        with suppress(_Discard), self._session.group(check_schema=False):
            self._create(name)
            defaults = Dataset(self._session, name).info()
            dataset = Dataset(self._session, name, floor=partial(_floor, parameters, defaults))
            dataset._ask(statement, **parameters)  # A bad parameter should fail before the load.
            self._was_read = True
            self._load(dataset)
            rows = dataset._ask(statement, **parameters)
            self.info = dataset.info()
            self.commonest = next(iter(dataset.patterns(1, max_length=1, top=1)), None)
            raise _Discard
        return rows


def can_be_read_again(source: object) -> bool:
    if isinstance(source, str | os.PathLike):
        is_pipe = os.path.exists(source) and not (os.path.isfile(source) or os.path.isdir(source))
        return source != "-" and not is_pipe
    return hasattr(source, "columns")


def _floor(question: dict[str, Any], defaults: DatasetInfo, sequences: int, events: int) -> int:
    """At most the support that the question comes to."""
    if question["min_support"] is not None:
        return int(question["min_support"])
    total = sequences if question["by"] == "sequences" else events
    if question["min_support_ratio"] is not None:
        return int(Fraction(question["min_support_ratio"]) * total)
    return max(defaults.min_support, int((defaults.min_support_ratio or 0) * total))
