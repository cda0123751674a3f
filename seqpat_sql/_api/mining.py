"""A dataset that is loaded, asked one question and rolled back."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from seqpat_sql._api.database import Database
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._errors import SeqpatError

if TYPE_CHECKING:
    from seqpat_sql._store.forest.writer import Writer


class _Discard(Exception):
    """Rolls back a scratch dataset."""


class _Scratch(Dataset):
    _in_views = False

    def __init__(self, dataset: Dataset, question: dict[str, Any]):
        super().__init__(dataset._session, dataset.name)
        self._question = question

    def _writer(self, *, one_portion: bool) -> "Writer":
        from seqpat_sql._store.forest.pruning import PruningWriter

        if not one_portion:
            return super()._writer(one_portion=False)
        return PruningWriter(self._session, self.name, self._floor)

    def _floor(self, sequences: int, events: int) -> int:
        """At most the support that the question comes to."""
        if "min_support" in self._question:
            return int(self._question["min_support"])
        total = sequences if self._question.get("by") == "sequences" else events
        if "min_support_ratio" in self._question:
            return int(Fraction(self._question["min_support_ratio"]) * total)
        defaults = self.info()
        return max(defaults.min_support, int((defaults.min_support_ratio or 0) * total))


@contextmanager
def scratch_dataset(db: Database, question: dict[str, Any], **options: Any) -> Iterator[Dataset]:
    """A dataset for one load, and then for `patterns` or `rules` with the `question`'s thresholds.

    It stores only what they need, and is gone after the block. `options` are `create_dataset`'s.
    """
    name = f"mine-{os.urandom(6).hex()}"
    try:
        with suppress(_Discard), db.transaction():
            yield _Scratch(db.create_dataset(name, **options), question)
            raise _Discard
    except SeqpatError as error:
        if name not in str(error):
            raise
        # The name means nothing to the user.
        message = re.sub(f"(dataset )?['\"]?{name}['\"]?", "the input", str(error))
        raise type(error)(message) from None
