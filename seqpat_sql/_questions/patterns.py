"""The questions that search for what reaches a support: patterns and rules."""

from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import (
    Items,
    Share,
    checked,
    optional,
    optional_count,
    optional_share,
    optional_word,
)
from seqpat_sql._questions.asking import Asker
from seqpat_sql._records import By, ConciseRule, Kind, Pattern, Rule
from seqpat_sql._results import Results

_SEARCH = {
    **arguments.SUPPORT,
    "by": optional_word,
    **dict.fromkeys(["min_length", "max_length", "top"], optional_count),
    **dict.fromkeys(["starts_with", "ends_with", "containing"], optional(arguments.items)),
}
_RULES = {**_SEARCH, "min_confidence": optional_share}


class Patterns(Asker):
    def patterns(
        self,
        min_support: int | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        kind: Kind = "all",
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[Pattern]:
        """The patterns that reach a support: most frequent first, then shortest, then by items.

        - `min_support` is a count. `min_support_ratio` gives it as a share instead. `by` is what
          they count: "occurrences" or "sequences". Each is the dataset's default if left out.
        - `kind` is "all", "closed" or "maximal".
        - `min_length` and `max_length` bound the number of items.
        - `starts_with`, `ends_with` and `containing` each give a run of items that must be there.
        - `top` is the number of rows to keep, and is quicker than cutting the list.
        """
        return self._answer("patterns", Pattern, **checked(locals(), **_SEARCH, kind=optional_word))

    def rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        starts_with: Items | None = None,
        ends_with: Items | None = None,
        containing: Items | None = None,
        top: int | None = None,
    ) -> Results[Rule]:
        """The rules that reach a support and a confidence: surest first, then most frequent.

        `min_confidence` is from 0 to 1, and is the dataset's default if left out. `min_support`,
        `min_support_ratio`, `by` and `top` are as for `patterns`. So are `min_length`,
        `max_length`, `starts_with`, `ends_with` and `containing`, which apply to both sides joined.
        """
        return self._answer("rules", Rule, **checked(locals(), **_RULES))

    def concise_rules(
        self,
        min_support: int | None = None,
        min_confidence: Share | None = None,
        min_improvement: Share = 0.05,
        *,
        min_support_ratio: Share | None = None,
        by: By | None = None,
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
        given = checked(locals(), **_RULES, min_improvement=optional_share)
        return self._answer("concise_rules", ConciseRule, **given)
