"""Slices of a split dataset, against one tree of the same sequences."""

import random
import statistics
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial
from typing import Any

from benchmarks.harness import Bench, Scratch, check, duration, seconds, taking_turns
from benchmarks.years import (
    NEW_YEAR,
    PLATFORMS,
    Visits,
    platform_of,
    split_by,
    start_of,
    visit,
    year_of,
)
from seqpat_sql import Dataset, Slice

Question = Callable[[Slice], object]
JULY = date(2024, 7, 1)
SLICES: dict[str, dict[str, Any]] = {
    "everything": {},
    "one segment": {"segments": ["web"]},
    "91 days": {"since": JULY, "until": JULY + timedelta(91)},
    "28 days": {"since": JULY, "until": JULY + timedelta(28)},
    "a segment's quarter": {"segments": ["web"], "since": JULY, "until": JULY + timedelta(91)},
}
_SLACK = 0.003


def _chosen(
    visits: Visits,
    segments: tuple[str, ...] = PLATFORMS,
    since: date = date.min,
    until: date = date.max,
) -> Visits:
    return {
        key: events
        for key, events in visits.items()
        if platform_of(events) in segments and since <= start_of(events).date() < until
    }


def _at_a_support(common: list[str], rare: list[str], **given: Any) -> dict[str, Question]:
    return {
        "patterns": lambda x: x.patterns(**given),
        "closed patterns": lambda x: x.patterns(**given, kind="closed"),
        "maximal patterns": lambda x: x.patterns(**given, kind="maximal"),
        "top 20 patterns": lambda x: x.patterns(**given, top=20),
        "patterns from an item": lambda x: x.patterns(**given, starts_with=common),
        "patterns with an item": lambda x: x.patterns(**given, containing=common),
        "patterns to a rare item": lambda x: x.patterns(**given, ends_with=rare),
        "rules": lambda x: x.rules(**given, min_confidence=0.5),
        "top 20 rules": lambda x: x.rules(**given, min_confidence=0.5, top=20),
        "top 20 concise rules": lambda x: x.concise_rules(**given, min_confidence=0.5, top=20),
    }


def _questions(tree: Dataset) -> dict[str, Question]:
    items = [list(pattern.items) for pattern in tree.patterns(1, max_length=1)]
    common, rare = items[0], items[min(len(items) - 1, 500)]
    run = list(tree.patterns(1, min_length=3, top=1)[0].items)
    questions: dict[str, Question] = {
        "paths from the start": lambda x: x.paths(),
        "paths after an item": lambda x: x.paths(after=common),
        "paths before an item": lambda x: x.paths(before=common),
        "paths before a rare item": lambda x: x.paths(before=rare),
        "top 20 variants": lambda x: [row[:3] for row in x.variants(20)],
        "support": lambda x: x.support(run),
        "predict": lambda x: x.predict(run[:2]),
    }
    for by in "sequences", "occurrences":
        for share in 0.01, 0.001:
            for name, ask in _at_a_support(common, rare, by=by, min_support_ratio=share).items():
                questions[f"{name} at {share:.1%} of {by}"] = ask
    return questions


def _times(ask: Question, tree: Slice, *parts: Slice) -> list[float]:
    """The tree's time, and then each part's."""
    works = [partial(ask, each) for each in (tree, *parts)]
    answers: list[object] = []
    slowest = max(seconds(lambda work=work: answers.append(work())) for work in works)
    check(all(answer == answers[0] for answer in answers), "a slice answers as one tree does")
    return taking_turns(1 if slowest > 0.25 else 5, works)


def _row(bench: Bench, work: str, taken: float, on_tree: float, at_most: float = 3) -> None:
    measured = f"{duration(taken)} against {duration(on_tree)}"
    bench.report(work, measured, taken / on_tree, at_most=round(at_most + _SLACK / on_tree, 1))


def _loaded(scratch: Scratch, name: str, visits: Visits, **options: Any) -> Dataset:
    options["by"] = "sequences"
    dataset = scratch.db.create_dataset(name, **options)
    dataset.insert_many(visits)
    return dataset


def _slices(bench: Bench, name: str, periods: tuple[str, ...]) -> None:
    visits = year_of(bench, name)
    with bench.database() as scratch:
        splits = [_loaded(scratch, period, visits, **split_by(period)) for period in periods]
        trees = {
            which: _loaded(scratch, which, _chosen(visits, **choice))
            for which, choice in SLICES.items()
        }
        scratch.settle()
        whole, ratios = trees["everything"], []
        for question, ask in _questions(whole).items():
            for which, choice in SLICES.items():
                on_tree, *times = _times(ask, trees[which], *(s.slice(**choice) for s in splits))
                most = 1.5 if question.startswith("patterns at") and not choice else 3
                for period, taken in zip(periods, times, strict=True):
                    _row(bench, f"{question}, {which}, by {period}", taken, on_tree, most)
                    ratios.append((taken / on_tree, taken <= most * on_tree + _SLACK))
        met, median = sum(met for _, met in ratios), statistics.median(r for r, _ in ratios)
        bench.report("The median of those", f"{met} of {len(ratios)} meet their target", median)
        for period, split in zip(periods, splits, strict=True):
            _beside_patterns(bench, scratch, whole, split, period)


def _beside_patterns(
    bench: Bench, scratch: Scratch, tree: Dataset, split: Dataset, by: str
) -> None:
    web, pair = split.slice(["web"]), tree.patterns(1, min_length=2, top=1)[0].items
    for share in 0.01, 0.001:
        works = (
            partial(tree.patterns, min_support_ratio=share),
            partial(web.compare, min_support_ratio=share),
            partial(split.trend, pair),
        )
        on_tree, *times = taking_turns(3, works)
        for work, taken in zip(("compare", "trend"), times, strict=True):
            _row(bench, f"`{work}` by {by}, against patterns at {share:.1%}", taken, on_tree)
    for dataset in tree, split:
        dataset.tune(min_support_ratio=0.01)
    for view in "patterns", "rules", "concise_rules":
        query = f"SELECT * FROM seqpat.{view} WHERE dataset = %s"
        reads = (partial(scratch.connection.execute, query, [each.name]) for each in (split, tree))
        taken, on_tree = taking_turns(5, reads)
        _row(bench, f"The view `{view}` at 1%, by {by}", taken, on_tree)


def fifa(bench: Bench) -> None:
    _slices(bench, "fifa", ("week", "day"))


def msnbc(bench: Bench) -> None:
    _slices(bench, "msnbc", ("week",))


def _edits(held_back: Visits, keys: list[str]) -> Iterator[Callable[[Dataset], object]]:
    """Visits on new days, late ones, appends to old ones, and now and then an expiry."""
    rng = random.Random(2)
    for step, (key, events) in enumerate(held_back.items()):
        items, today = [event.item for event in events], NEW_YEAR + timedelta(365 + step // 20)
        if step % 40 == 39:
            yield partial(Dataset.expire, before=NEW_YEAR + timedelta(step // 20))
        elif step % 4 == 0:
            yield partial(Dataset.insert, key=key, events=events)
        elif step % 4 == 1:
            yield partial(Dataset.insert, key=key, events=visit(items, today, platform_of(events)))
        else:
            yield partial(Dataset.append, key=rng.choice(keys), events=visit(items[:3], today, ""))


def stream(bench: Bench) -> None:
    visits = year_of(bench, "fifa")
    held_back = dict(visits.popitem() for _ in range(120))
    keys = list(_chosen(visits, since=date(2024, 2, 1)))
    with bench.database() as scratch:
        tree, split = (
            _loaded(scratch, "one", visits),
            _loaded(scratch, "day", visits, **split_by("day")),
        )
        scratch.settle()
        questions = {
            name: ask
            for name, ask in _questions(tree).items()
            if "0.1%" not in name and "occ" not in name
        }
        times: dict[str, list[list[float]]] = {name: [] for name in questions}
        most_loose = 0
        for step, edit in enumerate(_edits(held_back, keys)):
            edit(tree), edit(split)
            ((loose,),) = scratch.connection.execute("SELECT loose_events FROM seqpat.crowns")
            if loose > max(most_loose, 850) or step % 30 == 0:
                most_loose = max(most_loose, loose)
                for name, ask in questions.items():
                    times[name].append(_times(ask, tree, split))
        check(not split.verify(), "the crown is sound")
    for name, moments in times.items():
        on_tree, taken = max(moments, key=lambda each: each[1] / each[0])
        _row(bench, f"{name}, at the worst of {len(moments)} moments", taken, on_tree)
    bench.report("The most loose events at any of them", f"{most_loose:,}")
