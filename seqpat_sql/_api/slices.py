"""A slice: the questions, and what else a dataset and a part of it both do."""

import os
from collections.abc import Iterable
from datetime import date
from itertools import islice

from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import (
    Duration,
    Items,
    Share,
    checked,
    optional,
    optional_count,
)
from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import (
    By,
    Difference,
    UpdateStats,
)
from seqpat_sql._report.distinct import distinct
from seqpat_sql._report.report import REPORT_BOUNDS, Report
from seqpat_sql._results import Results
from seqpat_sql._session.session import SNAPSHOT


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

    def distinct_differences(
        self,
        other: "Slice | str | None" = None,
        min_support: int | None = None,
        max_length: int | None = None,
        top: int | None = None,
        *,
        min_support_ratio: Share | None = None,
    ) -> Results[Difference]:
        """The rows of `compare`, less those that only say an earlier one again.

        A row does so if it leans the same way, and the two share a pair of neighbours or one is a
        single item of the other. `other`, `min_support`, `min_support_ratio`, `max_length` and
        `top` are as for `compare`.
        """
        wanted = read = optional_count(top, "top")
        while True:
            if read is not None and read > 0:
                read = read * 30 if read < 30_000 else None
            rows = self.compare(
                other, min_support, max_length, read, min_support_ratio=min_support_ratio
            )
            kept = Results(islice(distinct(rows), wanted), Difference)
            if len(kept) == wanted or len(rows) != read:
                return kept

    def open_periods(self) -> list[date]:
        """The periods in which at least 5% of the sequences are likely still unfinished.

        It judges by how long a sample of the oldest sequences took. Later steps look rarer in such
        periods than they will turn out to be.
        """
        from seqpat_sql._report.unfinished import open_periods

        with self._session.group(SNAPSHOT, check_schema=True):
            return open_periods(self, self.partitions())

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
        funnel: Items | None = None,
        within: Duration | None = None,
    ) -> Report:
        """The HTML report, which Jupyter shows in place. With a `path`, it is also written there.

        `min_support`, `min_support_ratio`, `min_confidence` and `by` are as for `rules`, and are
        the lowest that the page's sliders reach. It holds the `top` most frequent items, and as
        many longer patterns of up to `max_length` items.

        With the steps of a `funnel`, it also draws that funnel, its conversion and its drivers.
        `within` is the time allowed after step 1.
        """
        from seqpat_sql._report.gather import make_report

        thresholds = checked(locals(), **arguments.THRESHOLDS)
        bounds = checked(locals(), top=arguments.count, max_length=arguments.count)
        steps = optional(arguments.items)(funnel, "the funnel")
        window = optional(arguments.duration)(within, "within")
        return make_report(self, path, thresholds, bounds, steps, window)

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
