"""Questions about journeys: as the data grows, and against plain SQL on an events table."""

import random
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from benchmarks.generated import markov
from benchmarks.harness import Bench, Scratch, check, median_seconds
from seqpat_sql import Dataset, Event

_RUNS = 9
RARE = "refund"

# Items are numbers here, and both indexes cover every column, so no query visits the table.
_TABLE = "CREATE TABLE public.events (session integer, place integer, item integer, at timestamptz)"
_INDEXES = """
CREATE INDEX ON public.events (item, session, place) INCLUDE (at);
CREATE UNIQUE INDEX ON public.events (session, place) INCLUDE (item, at)
"""
_STEP = "SELECT session, place, at FROM public.events WHERE item = {}"
_MEDIAN = "percentile_cont(0.5) WITHIN GROUP (ORDER BY date_part('epoch', {}))"


def sessions(events: int) -> Iterator[list[str]]:
    """Sessions of 10 events on average. One in 500 has a rare item in it."""
    rng, chain, start = random.Random(1), markov(events, seed=1), 0
    while start < events:
        items = chain[start : (start := start + 1 + int(rng.expovariate(1 / 9.5)))]
        if rng.random() < 0.002:
            items[len(items) // 2] = RARE
        yield items


def _funnel_forms(steps: list[int], within: str | None) -> list[str]:
    """The funnel by a probe for each step, and by a join for each step."""
    later = range(2, len(steps) + 1)
    soon = f" AND e.at <= s1.at + interval '{within}'" if within else ""
    # With no time limit the first start is the best.
    starts = _STEP.format(steps[0])
    if not within:
        starts = starts.replace("SELECT", "SELECT DISTINCT ON (session)") + " ORDER BY 1, 2"
    times = ", ".join(f"s{k}.at - s1.at AS t{k}" for k in later)
    probes = f"SELECT s1.session, s1.place AS start, {times} FROM ({starts}) AS s1"
    joins = f"SELECT session, place AS start, place, at FROM ({starts}) AS s1"
    for k in later:
        step = _STEP.format(steps[k - 1])
        probes += (
            f" LEFT JOIN LATERAL (SELECT * FROM ({step}) AS e WHERE e.session = s1.session"
            f" AND e.place > s{k - 1}.place{soon} ORDER BY place LIMIT 1) AS s{k} ON true"
        )
        joins = (
            "SELECT DISTINCT ON (s1.session, s1.start) s1.session, s1.start, e.place, s1.at,"
            f" {''.join(f's1.t{j}, ' for j in range(2, k))}e.at - s1.at AS t{k}"
            f" FROM ({joins}) AS s1 LEFT JOIN ({step}) AS e"
            f" ON e.session = s1.session AND e.place > s1.place{soon} ORDER BY 1, 2, 3"
        )
    columns = ", ".join(f"count(t{k}), {_MEDIAN.format(f't{k}')}" for k in later)
    missed = ", ".join(f"t{k} IS NULL" for k in later)
    best = f"SELECT DISTINCT ON (session) * FROM ({{}}) AS f ORDER BY session, {missed}, start"
    return [
        f"SELECT count(*), {columns} FROM ({best.format(form) if within else form}) AS best"
        for form in (probes, joins)
    ]


def _durations_forms(pattern: list[int]) -> list[str]:
    """The durations by joins that the planner orders, and by a probe for each next event."""
    gaps = [f"date_part('epoch', e{k}.at - e{k - 1}.at)" for k in range(1, len(pattern))]
    columns = ", ".join(
        f"percentile_cont('{{0.5, 0.95}}'::float8[]) WITHIN GROUP (ORDER BY {gap}), avg({gap})"
        for gap in gaps
    )
    return [
        f"SELECT count(*), {columns} FROM ({_STEP.format(pattern[0])}) AS e0"
        + "".join(
            f", LATERAL ({_STEP.format(item)} AND session = e0.session AND place = e0.place + {k}"
            f"{fence}) AS e{k}"
            for k, item in enumerate(pattern[1:], 1)
        )
        for fence in ("", " LIMIT 1")
    ]


def _quickest(scratch: Scratch, forms: list[str]) -> tuple[float, tuple[Any, ...]]:
    def run(form: str) -> tuple[Any, ...]:
        (row,) = scratch.connection.execute(form.encode(), prepare=True)
        return tuple(row)

    return min((median_seconds(_RUNS, run, form), run(form)) for form in forms)


def timed_sessions(events: int) -> list[list[Event]]:
    rng, timed = random.Random(2), []
    for key, items in enumerate(sessions(events)):
        at = datetime(2024, 1, 1, tzinfo=UTC) + timedelta(minutes=key)
        gaps = (timedelta(seconds=1 + int(rng.expovariate(1 / 40))) for _ in items)
        timed.append([Event(item, at := at + gap) for item, gap in zip(items, gaps, strict=True)])
    return timed


def load_events_table(scratch: Scratch, timed: list[list[Event]]) -> dict[str, int]:
    """Gives the number that stands for each item there."""
    numbers = dict[str, int]()
    scratch.connection.execute(_TABLE)
    with scratch.connection.cursor().copy("COPY public.events FROM STDIN") as copy:
        for key, session in enumerate(timed):
            for place, (item, time, _) in enumerate(session):
                copy.write_row((key, place, numbers.setdefault(item, len(numbers)), time))
    scratch.connection.execute(_INDEXES)
    scratch.settle()
    return numbers


def _against_sql(bench: Bench, scratch: Scratch, dataset: Dataset, numbers: dict[str, int]) -> None:
    common = next(list(p.items) for p in dataset.patterns(min_length=4) if len(set(p.items)) == 4)
    size = f"{dataset.info().events:,} events"
    for name, steps, minutes in (
        ("4 common steps", common, None),
        ("4 common steps within 5 minutes", common, 5),
        ("a common step, then a rare one", [common[0], RARE], None),
        ("a rare step, then 2 common ones", [RARE, *common[:2]], 5),
    ):
        ask = partial(dataset.funnel, steps, timedelta(minutes=minutes) if minutes else None)
        forms = _funnel_forms([numbers[s] for s in steps], f"{minutes} min" if minutes else None)
        theirs, row = _quickest(scratch, forms)
        first, *rest = ask()
        found = [(r.sequences, r.median_time and r.median_time.total_seconds()) for r in rest]
        check(row == sum(found, (first.sequences,)), "both funnels agree")
        work = f"`funnel` of {name} in {size}, against SQL"
        bench.compare(work, median_seconds(_RUNS, ask), theirs, at_most=1)
    for name, pattern in (
        ("a common pair", common[:2]),
        ("a common run of 4", common),
        ("a rare pair", [common[0], RARE]),
    ):
        theirs, row = _quickest(scratch, _durations_forms([numbers[s] for s in pattern]))
        step = dataset.durations(pattern)[0]
        ours = step.occurrences, step.median and step.median.total_seconds()
        check(ours == (row[0], row[1] and row[1][0]), "both durations agree")
        work = f"`durations` of {name} in {size}, against SQL"
        bench.compare(work, median_seconds(_RUNS, dataset.durations, pattern), theirs, at_most=1)


def journeys(bench: Bench) -> None:
    events = bench.scaled(1_000_000)
    with bench.database() as scratch, bench.database() as other:
        small, timed = scratch.db.create_dataset("timed"), timed_sessions(events)
        small.insert_many(enumerate(timed))
        _against_sql(bench, scratch, small, load_events_table(scratch, timed))
        large = other.db.create_dataset("large")
        large.insert_many(enumerate(sessions(10 * events)))
        other.connection.execute("CHECKPOINT")
        anchor = small.patterns(top=1)[0].items
        questions: dict[str, Callable[[Dataset], object]] = {
            "`paths` from the start": lambda each: each.paths(),
            "`paths` after the commonest item": lambda each: each.paths(after=anchor),
            "`paths` before it": lambda each: each.paths(before=anchor),
            "`concise_rules`": lambda each: each.concise_rules(min_confidence=0.2),
            "The top 20 `variants`": lambda each: each.variants(20),
        }
        for name, ask in questions.items():
            times = [median_seconds(_RUNS, ask, each) for each in (large, small)]
            work = f"{name} in {10 * events:,} events, against {events:,}"
            bench.compare(work, times[0], times[1], at_most=1.5)
