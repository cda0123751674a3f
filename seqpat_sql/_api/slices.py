"""A slice: the questions, and what else a dataset and a part of it both do."""

import os
from collections.abc import Iterable
from datetime import date

from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import (
    Share,
    checked,
)
from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import (
    By,
    UpdateStats,
)
from seqpat_sql._report.report import REPORT_BOUNDS, Report


class Slice(Questions):
    """Some of a dataset's partitions. It answers as a dataset of only those sequences would.

    Get one from `Dataset.slice`. It holds only the choice, so it is never stale. A `Dataset` is
    the slice of all its partitions.
    """

    def __repr__(self) -> str:
        return f"<Slice {self._chosen.removeprefix('slice ')}>"

    def slice(
        self,
        segments: Iterable[str | int] | None = None,
        since: date | str | None = None,
        until: date | str | None = None,
    ) -> "Slice":
        """The partitions in any of `segments`, in the periods from `since` and before `until`.

        What is left out is not restricted. A date must be the first day of a period.
        """
        return Slice(self._session, self.name, self._narrowed(segments, since, until)._chosen)

    def report(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_confidence: Share | None = None,
        by: By | None = None,
        top: int = REPORT_BOUNDS["top"].default,
        max_length: int = REPORT_BOUNDS["max_length"].default,
    ) -> Report:
        """The HTML report, which Jupyter shows in place. With a `path`, it is also written there.

        `min_support`, `min_support_ratio`, `min_confidence` and `by` are as for `rules`, and are
        the lowest that the page's sliders reach. It holds the `top` most frequent items, and as
        many longer patterns of up to `max_length` items.
        """
        from seqpat_sql._report.gather import make_report

        thresholds = checked(locals(), **arguments.THRESHOLDS)
        bounds = checked(locals(), top=arguments.count, max_length=arguments.count)
        return make_report(self, path, thresholds, bounds)

    def verify(self) -> list[str]:
        """What is wrong with the stored trees, and where. Empty when they are sound."""
        from seqpat_sql._store.forest.maintenance import verify

        with self._session.long_work():
            return verify(self._session, self._chosen)

    def rebuild(self) -> UpdateStats:
        """Build the trees afresh from the stored events, one at a time, in one transaction."""
        from seqpat_sql._store.forest.maintenance import rebuild

        with self._session.long_work():
            return self._session.update(lambda: rebuild(self._session, self.name, self._chosen))
