"""The judge of conversion, drivers, the process map and patterns with gaps."""

from collections import Counter, defaultdict
from datetime import timedelta
from fractions import Fraction
from itertools import pairwise
from math import ceil, sqrt

from support.brute_journeys import _percentile

HALF = Fraction(1, 2)


def filled(events, steps, within=None, without=()):
    """The positions of the longest way to fill the steps, and of those the earliest."""
    best = []
    for start in (at for at, event in enumerate(events) if event.item == steps[0]):
        ways, first = {1: [start]}, events[start].occurred_at
        for at, (item, time, _) in enumerate(events[start + 1 :], start + 1):
            grown = {
                len(way) + 1: [*way, at]
                for way in ways.values()
                if steps[len(way) :][:1] == [item]
                and (within is None or (time and first and time - first <= within))
            }
            best = max([best, *ways.values()], key=len)
            ways = grown if item in without else grown | ways
            if len(best) == len(steps):
                return best
        best = max([best, *ways.values()], key=len)
    return best


def conversion(groups, latest, steps, within=None, without=()):
    """`groups` is {(segment, period): [each sequence's events]}."""
    rows = []
    for group, members in sorted(groups.items()):
        entered, converted, times, still_open = 0, 0, [], 0
        for events in members:
            way = [events[at].occurred_at for at in filled(events, steps, within, without)]
            entered += bool(way)
            if len(way) == len(steps):
                converted += 1
                times += [way[-1] - way[0]] if way[0] and way[-1] else []
            elif way and within is not None:
                last = [event.occurred_at for event in events if event.item == steps[0]][-1]
                still_open += bool(last and latest - last < within)
        share, median = converted / (entered or 1), _percentile(times, HALF)
        still_open = None if within is None else still_open
        rows.append((*group, entered, converted, share, median, still_open))
    return rows


def drivers(events, steps, within=None, min_support=None, top=None):
    spans = []
    for each in events.values():
        if way := filled(each, steps, within):
            end, first = len(each), each[way[0]].occurred_at
            if len(way) == len(steps):
                end = way[-1]
            elif within is not None:
                times = enumerate((event.occurred_at for event in each), 1)
                end = max((at for at, t in times if t and first and t - first <= within), default=0)
            spans.append(({event.item for event in each[way[0] : end]}, len(way) == len(steps)))
    rows, least = [], min_support or max(ceil(len(spans) / 100), 2)
    for item in {item for span, _ in spans for item in span} - set(steps):
        own = [converts for span, converts in spans if item in span]
        rest = [converts for span, converts in spans if item not in span]
        pooled, z, square = Fraction(sum(own + rest), len(spans)), 0, 0
        if rest and 0 < pooled < 1:
            lead = Fraction(sum(own), len(own)) - Fraction(sum(rest), len(rest))
            variance = pooled * (1 - pooled) * (Fraction(1, len(own)) + Fraction(1, len(rest)))
            z, square = lead / sqrt(variance), lead**2 / variance
        shares = sum(own) / len(own), sum(rest) / len(rest) if rest else None
        if len(own) >= least:
            rows.append((-square, item, len(own), sum(own), *shares, z))
    return [row[1:] for row in sorted(rows)][:top]


def process_map(events):
    places = defaultdict(list)
    for key, each in events.items():
        padded = [(None, None), *(event[:2] for event in each), (None, None)]
        for (item, time), (next_item, next_time) in pairwise(padded):
            places[item, next_item].append((key, time and next_time and next_time - time))
    rows = []
    for pair, found in places.items():
        times = [time for _, time in found if time is not None]
        mean = sum(times, timedelta()) / len(times) if times else None
        rows.append((*pair, len(found), len(dict(found)), _percentile(times, HALF), mean))
    return sorted(rows, key=lambda r: (-r[2], None not in r[:2], r[0] or "", r[1] or ""))


def item_counts(sequences):
    rows = []
    for item in {item for items in sequences.values() for item in items}:
        held = [items for items in sequences.values() if item in items]
        times = [items.count(item) for items in held]
        ends = (sum(items[side] == item for items in held) for side in (0, -1))
        rows.append((item, sum(times), len(held), *ends, sum(n > 1 for n in times)))
    return sorted(rows, key=lambda row: (-row[1], row[0]))


def gapped_patterns(
    sequences,
    least,
    min_length=1,
    max_length=3,
    max_gap=None,
    starts_with=(),
    ends_with=(),
    top=None,
):
    counts = Counter()
    for items in sequences.values():
        held, ending_at = set(), []
        for at, item in enumerate(items):
            near = held if max_gap is None else set().union(*ending_at[max(at - max_gap - 1, 0) :])
            ending_at.append({(*run, item) for run in {(), *near} if len(run) < max_length})
            held |= ending_at[-1]
        counts.update(held)
    rows = [
        (run, len(run), n, n / len(sequences))
        for run, n in counts.items()
        if n >= least
        and len(run) >= min_length
        and run[: len(starts_with)] == tuple(starts_with)
        and run[::-1][: len(ends_with)] == tuple(ends_with)[::-1]
    ]
    return sorted(rows, key=lambda row: (-row[2], row[1], row[0]))[:top]
