"""Makes a report: asks a slice all that it holds, in one snapshot, and writes the page."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from datetime import timedelta
from typing import Any, TypeVar

from seqpat_sql._errors import InvalidInputError, LimitExceededError
from seqpat_sql._questions.questions import Questions
from seqpat_sql._report.contents import Contents, Scope
from seqpat_sql._report.destination import replacing
from seqpat_sql._report.gather import examples, findings, funnel, journeys, partitions, process
from seqpat_sql._report.gather.patterns import pattern_tree
from seqpat_sql._report.page import render
from seqpat_sql._report.report import REPORT_BOUNDS, Report
from seqpat_sql._report.unfinished import open_periods
from seqpat_sql._session.session import SNAPSHOT

Row = TypeVar("Row")


def make_report(
    dataset: Questions,
    path: Any,
    thresholds: dict[str, Any],
    bounds: dict[str, Any],
    steps: list[str] | None,
    within: timedelta | None,
) -> Report:
    if steps is not None and len(steps) < 2:
        raise InvalidInputError("funnel needs at least two steps")
    if steps is None and within is not None:
        raise InvalidInputError("within needs a funnel, whose time it limits")
    for name, (_, highest) in REPORT_BOUNDS.items():
        if not 1 <= bounds[name] <= highest:
            raise InvalidInputError(f"{name} must be from 1 to {highest:,}, not {bounds[name]}")
    if not isinstance(path, str | os.PathLike | None) or "\0" in str(path):
        raise InvalidInputError(f"path must be a file's name, not {path!r}")
    with nullcontext() if path is None else replacing(os.fsdecode(path)) as write:
        with dataset._session.group(SNAPSHOT, check_schema=True):
            # This asks for nothing, but refuses the thresholds that `rules` refuses.
            dataset.rules(**thresholds, top=0)
            contents = _gather(dataset, thresholds | bounds, steps, within)
        report = Report(render(contents), len(contents.tree.patterns), _notes(contents))
        if write:
            write(report.html)
    return report


def _gather(
    dataset: Questions, settings: dict[str, Any], steps: list[str] | None, within: timedelta | None
) -> Contents:
    scope, parts = _scope(dataset), dataset.partitions()
    info = scope.info
    tree = pattern_tree(dataset, info, **settings)
    sample = examples.sample(dataset, info)
    pairs = [pattern for pattern in tree.patterns if len(pattern.items) == 2]
    open_from = next(iter(open_periods(dataset, parts)), None)
    closed = dataset._narrowed(until=open_from) if open_from else dataset
    left_out = []

    def optional(part: str, wanted: bool, rows: Callable[[], Iterator[Row]]) -> list[Row]:
        """A part that passes a limit keeps the rows that it had, and spares the other parts."""
        found: list[Row] = []
        try:
            if wanted:
                with dataset._session.transaction():
                    found.extend(rows())
        except LimitExceededError as error:
            left_out.append(f"{part} left out: {str(error).splitlines()[0].rstrip('.')}.")
        return found

    several = info.sequences > 1
    has_moves = info.events > info.sequences
    is_timed = any(sequence.is_timed for sequence in sample)
    paths = optional("Journeys are", several, lambda: journeys.from_the_start(dataset, info))
    endings = optional("Endings are", several, lambda: journeys.endings(closed))
    outcomes = optional(
        "Outcomes are", bool(paths), lambda: process.outcomes(closed, info, sample, paths, endings)
    )
    maps = optional("The process map is", has_moves, lambda: process.process_map(dataset, info))
    starts = optional(
        "The commonest start is", bool(paths), lambda: findings.commonest_start(closed)
    )
    rules = optional(
        "The leading rule is", bool(pairs), lambda: findings.leading_rule(closed, tree)
    )
    has_whole_days = is_timed and dataset.has_whole_days()
    if has_whole_days:
        left_out.append("Times of less than a day are left out: the events' times are whole days.")
    return Contents(
        scope=scope,
        open_from=open_from,
        closed_sequences=closed.info().sequences,
        has_whole_days=has_whole_days,
        start=next(iter(starts), None),
        leading_rule=next(iter(rules), None),
        tree=tree,
        examples=examples.typical(dataset, tree.patterns, sample, len(parts)),
        journeys=paths,
        endings=endings,
        outcomes=next(iter(outcomes), None),
        process_map=next(iter(maps), None),
        funnel=funnel.funnel(dataset, scope, open_from, steps, within) if steps else None,
        variants=optional("Variants are", several, lambda: journeys.variants(dataset, info)),
        times=optional("Some times are", is_timed, lambda: journeys.times(closed, pairs)),
        segment_count=len({part.segment for part in closed.partitions()}),
        contrasts=optional("Some segments are", several, lambda: partitions.contrasts(closed)),
        trends=optional(
            "Trends are", several, lambda: partitions.trends(dataset, closed, parts, tree.patterns)
        ),
        left_out=left_out,
    )


def _scope(dataset: Questions) -> Scope:
    is_whole = dataset._chosen == dataset.name
    choice = {} if is_whole else json.loads(dataset._chosen.removeprefix("slice "))
    sides = (choice.get(side) for side in ("segments", "since", "until"))
    return Scope(dataset.info(), dataset._partitioning(), dataset._shaping(), *sides)


def _notes(contents: Contents) -> Iterator[str]:
    tree = contents.tree
    if tree.patterns_complete_from > tree.min_support:
        yield (
            f"Below a support of {tree.patterns_complete_from:,} it holds only the top rows. "
            "Raise --top for more."
        )
    if tree.has_longer:
        items = "item" if tree.max_length == 1 else "items"
        yield f"Patterns of more than {tree.max_length} {items} are left out."
    yield from contents.left_out
    if contents.open_from:
        yield (
            f"The periods from {contents.open_from} on are still open, as some of their sequences "
            "are likely unfinished. No finding is drawn from them."
        )
