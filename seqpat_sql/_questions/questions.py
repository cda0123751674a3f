"""All the questions, on one class."""

from typing import Any

from seqpat_sql._questions.arguments import checked, day, segment_list
from seqpat_sql._questions.comparisons import Comparisons
from seqpat_sql._questions.journeys import Journeys
from seqpat_sql._questions.lookups import Lookups
from seqpat_sql._questions.patterns import Patterns
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning


class Questions(Patterns, Lookups, Journeys, Comparisons):
    """The part of `Slice` that only asks, which is all that a report needs."""

    def _narrowed(self, segments: Any = None, since: Any = None, until: Any = None) -> "Questions":
        given = checked(locals(), segments=segment_list, since=day, until=day)
        return Questions(self._session, self.name, self._ask("slice", **given)[0][0])

    def _partitioning(self) -> Partitioning:
        return Partitioning(*self._dataset_row("partitioning"))

    def _shaping(self) -> Shaping:
        return Shaping.from_json(*self._dataset_row("shaping"))
