"""Asks for the two findings that no table of the page holds for the closed periods alone."""

from collections.abc import Iterator
from math import ceil

from seqpat_sql._questions.questions import Questions
from seqpat_sql._records import Path
from seqpat_sql._report.contents import LeadingRule, PatternTree

_LONGEST_START = 3
_LONGEST_RULE = 4


def commonest_start(closed: Questions) -> Iterator[Path]:
    """The commonest first item, and the next ones for as long as half of the sequences agree."""
    least = max(ceil(closed.info().sequences / 200), 1)
    start = None
    for path in closed.paths(steps=_LONGEST_START, min_support=least):
        goes_on = bool(path.items) and path.items[:-1] == (start.items if start else ())
        if goes_on and (not start or path.share >= 0.5):
            start = path
    if start:
        yield start


def leading_rule(closed: Questions, tree: PatternTree) -> Iterator[LeadingRule]:
    """The concise rule that holds most often beyond what chance would give."""
    rules = closed.concise_rules(
        tree.rules_complete_from,
        min_confidence=tree.min_confidence,
        by=tree.by,
        max_length=min(_LONGEST_RULE, tree.max_length),
    )
    if telling := [rule for rule in rules if rule.lift > 1]:
        rule = max(telling, key=lambda rule: rule.support * (1 - 1 / rule.lift))
        both, left = (
            closed.support(run, "occurrences")
            for run in (rule.antecedent + rule.consequent, rule.antecedent)
        )
        yield LeadingRule(rule, both / left)
