"""Makes a report: asks a slice all that it holds, in one snapshot, and writes the page."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import Any, TypeVar

from seqpat_sql._errors import InvalidInputError, LimitExceededError
from seqpat_sql._questions.questions import Questions
from seqpat_sql._report.contents import Contents, Scope
from seqpat_sql._report.destination import replacing
from seqpat_sql._report.gather import examples, journeys, partitions
from seqpat_sql._report.gather.patterns import pattern_tree
from seqpat_sql._report.page import render
from seqpat_sql._report.report import REPORT_BOUNDS, Report
from seqpat_sql._session.session import SNAPSHOT

Row = TypeVar("Row")


def make_report(
    dataset: Questions, path: Any, thresholds: dict[str, Any], bounds: dict[str, Any]
) -> Report:
    for name, (_, highest) in REPORT_BOUNDS.items():
        if not 1 <= bounds[name] <= highest:
            raise InvalidInputError(f"{name} must be from 1 to {highest:,}, not {bounds[name]}")
    if not isinstance(path, str | os.PathLike | None) or "\0" in str(path):
        raise InvalidInputError(f"path must be a file's name, not {path!r}")
    with nullcontext() if path is None else replacing(os.fsdecode(path)) as write:
        with dataset._session.group(SNAPSHOT, check_schema=True):
            # This asks for nothing, but refuses the thresholds that `rules` refuses.
            dataset.rules(**thresholds, top=0)
            contents = _gather(dataset, thresholds | bounds)
        report = Report(render(contents), len(contents.tree.patterns), _notes(contents))
        if write:
            write(report.html)
    return report


def _gather(dataset: Questions, settings: dict[str, Any]) -> Contents:
    scope, parts = _scope(dataset), dataset.partitions()
    info = scope.info
    tree = pattern_tree(dataset, info, **settings)
    sample = examples.sample(dataset, info)
    pairs = [pattern for pattern in tree.patterns if len(pattern.items) == 2]
    # Every question visits each partition, so many partitions are asked fewer questions.
    questions = 20_000 // max(len(parts), 1)
    left_out = []

    def optional(part: str, wanted: bool, rows: Callable[[], Iterator[Row]]) -> list[Row]:
        """A part that passes a limit keeps the rows that it had, and spares the other parts."""
        found: list[Row] = []
        try:
            if wanted:
                with dataset._session.transaction():
                    found.extend(rows())
        except LimitExceededError as error:
            left_out.append(f"{part} are left out: {str(error).splitlines()[0].rstrip('.')}.")
        return found

    several = info.sequences > 1
    is_timed = any(sequence.is_timed for sequence in sample)
    return Contents(
        scope=scope,
        tree=tree,
        examples=examples.typical(dataset, tree.patterns, sample, questions),
        journeys=optional("Journeys", several, lambda: journeys.from_the_start(dataset, info)),
        endings=optional("Endings", several, lambda: journeys.endings(dataset, info, questions)),
        variants=optional("Variants", several, lambda: journeys.variants(dataset, info)),
        times=optional("Some times", is_timed, lambda: journeys.times(dataset, pairs)),
        segment_count=len({part.segment for part in parts}),
        contrasts=optional("Some segments", several, lambda: partitions.contrasts(dataset, parts)),
        trends=optional(
            "Trends", several, lambda: partitions.trends(dataset, parts, tree.patterns)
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
