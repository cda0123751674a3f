"""The questions about partitions, and about how two sides differ."""

from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Items, Share, checked, optional, optional_count
from seqpat_sql._questions.asking import Selection
from seqpat_sql._records import Difference, PartitionInfo, TrendPoint, Unusual
from seqpat_sql._results import Results


class Comparisons(Selection):
    def partitions(self) -> Results[PartitionInfo]:
        """Each partition's segment, period and size, by segment and then by period."""
        return self._answer("partitions", PartitionInfo)

    def compare(
        self,
        other: Selection | str | None = None,
        min_support: int | None = None,
        max_length: int | None = None,
        top: int | None = None,
        *,
        min_support_ratio: Share | None = None,
    ) -> Results[Difference]:
        """The patterns whose share of sequences differs most from that in `other`, largest first.

        `other` is a slice, a dataset or a dataset's name, and by default the rest of this dataset.
        `min_support`, or `min_support_ratio`, applies to both sides together. `max_length` is the
        most items in a pattern, and `top` the most rows.
        """
        given = checked(
            locals(),
            **arguments.SUPPORT,
            other=optional(self._other_side),
            max_length=optional_count,
            top=optional_count,
        )
        return self._answer("compare", Difference, **given)

    def trend(self, items: Items) -> Results[TrendPoint]:
        """How many sequences hold the pattern `items`, in each period from first to last."""
        return self._answer("trend", TrendPoint, **checked(locals(), items=arguments.pattern))

    def unusual(
        self, reference: Selection | str, length: int = 4, top: int | None = None
    ) -> Results[Unusual]:
        """The sequences with runs that the `reference` slice or dataset lacks, most unseen first.

        A run is a window of `length` steps that slides along the sequence, whose start and end each
        count as a step. `top` is the most rows.
        """
        given = checked(
            locals(), reference=self._other_side, length=optional_count, top=optional_count
        )
        return self._answer("unusual", Unusual, **given)
