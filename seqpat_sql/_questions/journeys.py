"""The questions about journeys: paths, variants, funnels, times, concise rules and anomalies."""

from abc import ABC, abstractmethod
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Items, Share
from seqpat_sql._records import (
    ConciseRule,
    FunnelSequence,
    FunnelStep,
    Path,
    StepTime,
    Unusual,
    Variant,
)
from seqpat_sql._results import Results

if TYPE_CHECKING:
    from seqpat_sql._api.slices import Slice


class Journeys(ABC):
    """The part of `Slice` that asks about journeys."""

    @abstractmethod
    def _ask(self, question: str, **parameters: Any) -> list[tuple[Any, ...]]: ...

    @abstractmethod
    def _other_side(self, other: "Slice | str", what: str) -> str: ...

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
        given = arguments.question(after=after, before=before, steps=steps, min_support=min_support)
        rows = self._ask("paths", **given)
        return Results((Path(tuple(items), *counts) for items, *counts in rows), Path)

    def variants(self, top: int | None = None) -> Results[Variant]:
        """The distinct whole sequences, commonest first. Keeping the `top` few is far quicker."""
        rows = self._ask("variants", **arguments.question(top=top))
        return Results((Variant(tuple(items), *rest) for items, *rest in rows), Variant)

    def funnel(
        self, steps: Items, within: timedelta | None = None, without: Items = ()
    ) -> Results[FunnelStep]:
        """How many sequences reach each of the `steps`, in order, and how soon after the first.

        Any events may lie between the steps, except the items in `without`. With `within`, a step
        must come at most that long after step 1. Each sequence counts by its best start.
        """
        rows = self._ask("funnel", **_funnel(steps, within, without))
        return Results((FunnelStep._make((*row, _time(time))) for *row, time in rows), FunnelStep)

    def funnel_sequences(
        self, steps: Items, within: timedelta | None = None, without: Items = ()
    ) -> Results[FunnelSequence]:
        """Each sequence that has the first of the `steps`, by key, with the last that it reaches.

        `within` and `without` are as for `funnel`.
        """
        rows = self._ask("funnel_sequences", **_funnel(steps, within, without))
        return Results(map(FunnelSequence._make, rows), FunnelSequence)

    def durations(self, items: Items) -> Results[StepTime]:
        """The time from each item of the pattern `items` to the next, over all its occurrences."""
        rows = self._ask("durations", items=arguments.items(items, "the pattern"))
        return Results((StepTime._make((*row[:4], *map(_time, row[4:]))) for row in rows), StepTime)

    def concise_rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        min_improvement: Share = 0.05,
        *,
        min_support_ratio: Share | None = None,
        by: str | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[ConciseRule]:
        """The rules with one item after them that no shorter rule explains, most frequent first.

        A rule's confidence must be `min_improvement` above that of each rule made by dropping items
        from its front. `min_support`, `min_confidence`, `min_support_ratio`, `by`, `min_length`,
        `max_length`, `starts_with`, `ends_with`, `containing` and `top` are as for `rules`.
        """
        given = arguments.question(
            min_support=min_support,
            min_confidence=min_confidence,
            min_improvement=min_improvement,
            min_support_ratio=min_support_ratio,
            by=by,
            min_length=min_length,
            max_length=max_length,
            starts_with=starts_with,
            ends_with=ends_with,
            containing=containing,
            top=top,
        )
        rows = self._ask("concise_rules", **given)
        made = (ConciseRule(tuple(before), tuple(after), *rest) for before, after, *rest in rows)
        return Results(made, ConciseRule)

    def unusual(
        self, reference: "Slice | str", length: int = 4, top: int | None = None
    ) -> Results[Unusual]:
        """The sequences with runs that the `reference` slice or dataset lacks, most unseen first.

        A run is a window of `length` steps that slides along the sequence, whose start and end each
        count as a step. `top` is the most rows.
        """
        given = arguments.question(length=length, top=top)
        rows = self._ask("unusual", reference=self._other_side(reference, "reference"), **given)
        return Results((Unusual._make((*row, tuple(items))) for *row, items in rows), Unusual)


def _funnel(steps: Items, within: timedelta | None, without: Items | None) -> dict[str, Any]:
    if not isinstance(within, timedelta | None):
        raise InvalidInputError(f"within must be a timedelta, not {type(within).__name__}")
    if isinstance(without, set | frozenset):
        without = list(without)
    return {
        "steps": arguments.items(steps, "the steps"),
        "within": within,
        "without": None if without is None else arguments.items(without, "without"),
    }


def _time(microseconds: int | None) -> timedelta | None:
    return None if microseconds is None else timedelta(microseconds=microseconds)
