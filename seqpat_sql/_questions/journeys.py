"""The questions about journeys: paths, variants, funnels, conversion and times."""

from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import (
    Duration,
    Items,
    Share,
    called,
    checked,
    optional,
    optional_count,
    optional_word,
)
from seqpat_sql._questions.asking import Selection
from seqpat_sql._records import (
    Conversion,
    Driver,
    FunnelSequence,
    FunnelStep,
    GappedPattern,
    ItemCount,
    Move,
    Path,
    Per,
    StepTime,
    Variant,
)
from seqpat_sql._results import Results

_FUNNEL = {
    "steps": called("the steps", arguments.items),
    "within": optional(arguments.duration),
    "without": optional(arguments.unordered_items),
}


class Journeys(Selection):
    def paths(
        self,
        after: Items | None = None,
        before: Items | None = None,
        steps: int = 5,
        min_support: int | None = None,
    ) -> Results[Path]:
        """What comes in up to `steps` steps, and how often it stops there. Most frequent first.

        The steps come `after` a run of items, or `before` one, or else from each sequence's start.
        The row with no items is that anchor itself. `min_support` counts occurrences, and is 1% of
        the anchor's if left out.
        """
        run = optional(arguments.items)
        given = checked(
            locals(), after=run, before=run, steps=optional_count, min_support=optional_count
        )
        return self._answer("paths", Path, **given)

    def variants(self, top: int | None = None) -> Results[Variant]:
        """The distinct whole sequences, commonest first. Keeping the `top` few is far quicker."""
        return self._answer("variants", Variant, **checked(locals(), top=optional_count))

    def funnel(
        self, steps: Items, within: Duration | None = None, without: Items = ()
    ) -> Results[FunnelStep]:
        """How many sequences reach each of the `steps`, in order, and how soon after the first.

        Any events may lie between the steps, except the items in `without`. With `within`, a step
        must come at most that long after step 1. Each sequence counts by its best start.

        `within` is a timedelta, or text such as "30m" or "7d". In SQL it is an interval, in which a
        month is 30 days.
        """
        return self._answer("funnel", FunnelStep, **checked(locals(), **_FUNNEL))

    def funnel_sequences(
        self, steps: Items, within: Duration | None = None, without: Items = ()
    ) -> Results[FunnelSequence]:
        """Each sequence that has the first of the `steps`, by key, with the last that it reaches.

        `within` and `without` are as for `funnel`.
        """
        return self._answer("funnel_sequences", FunnelSequence, **checked(locals(), **_FUNNEL))

    def conversion(
        self,
        steps: Items,
        per: Per = "period",
        within: Duration | None = None,
        without: Items = (),
    ) -> Results[Conversion]:
        """How many sequences enter a funnel and finish it, `per` period, segment or partition.

        `steps`, `within` and `without` are as for `funnel`. With `within`, a row also counts the
        sequences that are still open, so its share may yet rise.
        """
        given = checked(locals(), **_FUNNEL, per=optional_word)
        return self._answer("conversion", Conversion, **given)

    def drivers(
        self,
        steps: Items,
        within: Duration | None = None,
        min_support: int | None = None,
        top: int | None = None,
    ) -> Results[Driver]:
        """The items that go with finishing a funnel, or with not finishing it. Clearest first.

        `steps` and `within` are as for `funnel`. Each entrant is read from its start up to the last
        step, or else to the end of the window. An item must be there in `min_support` entrants,
        which is 1% of them and at least 2 if left out. `top` is the number of rows to keep.
        """
        given = checked(
            locals(),
            steps=_FUNNEL["steps"],
            within=_FUNNEL["within"],
            min_support=optional_count,
            top=optional_count,
        )
        return self._answer("drivers", Driver, **given)

    def gapped_patterns(
        self,
        min_support: int | None = None,
        min_support_ratio: Share | None = None,
        min_length: int = 1,
        max_length: int = 3,
        max_gap: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        top: int | None = None,
    ) -> Results[GappedPattern]:
        """The items that come in order, with other events allowed between. Most frequent first.

        It reads all the events, and always counts sequences: at least `min_support`, or the share
        `min_support_ratio`, or else 5%. `max_gap` is the most events between two neighbours of a
        pattern. `min_length`, `max_length`, `starts_with`, `ends_with` and `top` are as for
        `patterns`. A search that would take too long is refused.
        """
        given = checked(
            locals(),
            **arguments.SUPPORT,
            **dict.fromkeys(["min_length", "max_length", "max_gap", "top"], optional_count),
            **dict.fromkeys(["starts_with", "ends_with"], optional(arguments.items)),
        )
        return self._answer("gapped_patterns", GappedPattern, **given)

    def process_map(self) -> Results[Move]:
        """Each pair of neighbours, with the starts and the ends, and its times. Commonest first."""
        return self._answer("process_map", Move)

    def item_counts(self) -> Results[ItemCount]:
        """Each item, with the sequences that start or end with it or repeat it. Commonest first."""
        return self._answer("item_counts", ItemCount)

    def has_whole_days(self) -> bool:
        """Whether the times are whole days, so that steps within one day seem to take no time."""
        return bool(self._ask("has_whole_days")[0][0])

    def durations(self, items: Items) -> Results[StepTime]:
        """The time from each item of the pattern `items` to the next, over all its occurrences."""
        return self._answer("durations", StepTime, **checked(locals(), items=arguments.pattern))
