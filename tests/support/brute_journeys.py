"""The judge of the questions about journeys: plain counting, straight from the definitions."""

from collections import Counter
from datetime import timedelta
from fractions import Fraction
from math import ceil

from support import brute_force


def _by_count(counter):
    return sorted(counter.items(), key=lambda pair: (-pair[1], len(pair[0]), pair[0]))


def paths(sequences, after=None, before=None, steps=5, min_support=None):
    """(items, occurrences, stopped, share), in the documented order."""
    if before:
        sides = [
            sequences[key][: at - 1][::-1] for key, at in brute_force.places(sequences, before)
        ]
    elif after:
        places = brute_force.places(sequences, after)
        sides = [sequences[key][at - 1 + len(after) :] for key, at in places]
    else:
        sides = list(sequences.values())
    counts, stopped = Counter(), Counter()
    for side in sides:
        for length in range(min(steps, len(side)) + 1):
            path = tuple(side[:length][:: -1 if before else 1])
            counts[path] += 1
            stopped[path] += length == len(side)
    least = min_support or ceil(len(sides) / 100)
    return [(path, n, stopped[path], n / len(sides)) for path, n in _by_count(counts) if n >= least]


def variants(sequences, top=None):
    """(items, sequences, share), in the documented order."""
    counts = Counter(map(tuple, sequences.values()))
    return [(items, n, n / len(sequences)) for items, n in _by_count(counts)][:top]


def _best_fill(events, steps, within, without):
    """Of all the ways to fill the steps, the longest, and of those the earliest."""

    def fills(filled):
        yield filled
        first = events[filled[0]].occurred_at
        for at in range(filled[-1] + 1, len(events) if len(filled) < len(steps) else 0):
            item, time, _ = events[at]
            if item == steps[len(filled)] and (
                within is None or (time and first and time - first <= within)
            ):
                yield from fills([*filled, at])
            if item in without:
                break

    starts = [at for at, event in enumerate(events) if event.item == steps[0]]
    best = max((fill for at in starts for fill in fills([at])), key=len, default=[])
    return [events[at].occurred_at for at in best]


def funnel_sequences(events, steps, within=None, without=()):
    reached = {key: len(_best_fill(events[key], steps, within, without)) for key in events}
    return sorted((key, step) for key, step in reached.items() if step)


def _percentile(times, share):
    if not times:
        return None
    times, (index, rest) = sorted(times), divmod(share * (len(times) - 1), 1)
    return times[index] + (times[index + 1] - times[index]) * float(rest) if rest else times[index]


def funnel(events, steps, within=None, without=()):
    """(step, item, sequences, share, share_of_previous, median_time)"""
    fills = [fill for each in events.values() if (fill := _best_fill(each, steps, within, without))]
    rows, previous = [], len(fills)
    for step, item in enumerate(steps):
        here = [fill for fill in fills if len(fill) > step]
        times = [fill[step] - fill[0] for fill in here if fill[step] and fill[0]]
        shares = len(here) / (len(fills) or 1), len(here) / (previous or 1)
        rows.append((step + 1, item, len(here), *shares, _percentile(times, Fraction(1, 2))))
        previous = len(here)
    return rows


def durations(events, pattern):
    """(step, item, next_item, occurrences, median, mean, p95)"""
    sequences = {key: [event.item for event in each] for key, each in events.items()}
    places, rows = brute_force.places(sequences, pattern), []
    for step in range(1, len(pattern)):
        pairs = [events[key][at + step - 2 : at + step] for key, at in places]
        times = [b.occurred_at - a.occurred_at for a, b in pairs if a.occurred_at and b.occurred_at]
        mean = sum(times, timedelta()) / len(times) if times else None
        median, p95 = _percentile(times, Fraction(1, 2)), _percentile(times, Fraction(19, 20))
        rows.append((step, *pattern[step - 1 : step + 1], len(times), median, mean, p95))
    return rows


def concise_rules(
    sequences, by, min_support, min_confidence, min_improvement=0.05, cap=None, top=None, **filters
):
    """(antecedent, consequent, support, confidence, lift), in the documented order."""
    counts = brute_force.counts(sequences, cap, min_support)
    events = brute_force.total(sequences, "occurrences")

    def confidence(run):
        return Fraction(counts[run][by == "sequences"], counts[run[:-1]][by == "sequences"])

    rows = []
    for run, support, *_ in brute_force.patterns(sequences, by, min_support, cap, **filters):
        if len(run) > 1 and confidence(run) >= Fraction(str(min_confidence)):
            gains = (confidence(run) - confidence(run[cut:]) for cut in range(1, len(run) - 1))
            if all(gain >= Fraction(str(min_improvement)) for gain in gains):
                lift = counts[run][0] * events / counts[run[:-1]][0] / counts[run[-1:]][0]
                rows.append((run[:-1], run[-1:], support, float(confidence(run)), lift))
    return rows[:top]


def _runs(items, length):
    padded = [(0, "start"), *enumerate(items, 1), (len(items) + 1, "end")]
    for last in range(1, len(padded)):
        run = padded[max(last - length + 1, 0) : last + 1]
        inner = tuple(item for at, item in run if 0 < at <= len(items))
        yield (run[0][0] == 0, inner, run[-1][0] > len(items)), max(run[0][0], 1)


def unusual(sequences, reference, length=4, top=None):
    """(sequence, unseen, position, items), in the documented order."""
    seen = {run for items in reference.values() for run, _ in _runs(items, length)}
    rows = []
    for key, items in sequences.items():
        if unseen := [(at, run[1]) for run, at in _runs(items, length) if run not in seen]:
            rows.append((key, len(unseen), *unseen[0]))
    return sorted(rows, key=lambda row: (-row[1], len(row[3]), row[3], row[0]))[:top]


def journeys(sequences):
    """{the six steps: sequences}"""
    return Counter((*items, *[None] * 6)[:6] for items in sequences.values())


def flows(sequences):
    """{(step, source, target): sequences}"""
    return Counter(
        (step, f"{step}. {item}", f"{step + 1}. {items[step]}" if items[step:] else "(end)")
        for items in sequences.values()
        for step, item in enumerate(items[:5], 1)
    )
