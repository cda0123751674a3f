"""The tests' judge: every answer by plain counting. It shares no code with the library."""

from collections import Counter
from datetime import timedelta
from fractions import Fraction


def counts(sequences, cap=None, at_least=1):
    """{pattern: (occurrences, sequences)} for patterns with at least that many occurrences."""
    found = {}
    starts = [(key, start) for key, items in sequences.items() for start in range(len(items))]
    length = 0
    while starts and length != cap:
        length += 1
        places = {}
        for key, start in starts:
            pattern = tuple(sequences[key][start : start + length])
            if len(pattern) == length:
                places.setdefault(pattern, []).append((key, start))
        starts = []
        for pattern, where in places.items():
            if len(where) >= at_least:
                found[pattern] = len(where), len({key for key, _ in where})
                starts += where
    return found


def total(sequences, by):
    return len(sequences) if by == "sequences" else sum(map(len, sequences.values()))


def places(sequences, pattern):
    return sorted(
        (key, start + 1)
        for key, items in sequences.items()
        for start in range(len(items))
        if tuple(items[start : start + len(pattern)]) == tuple(pattern)
    )


def _holds(pattern, run):
    return any(pattern[at : at + len(run)] == tuple(run) for at in range(len(pattern) + 1))


def _passes(pattern, min_length=1, max_length=None, starts_with=(), ends_with=(), containing=()):
    return (
        min_length <= len(pattern) <= (max_length or len(pattern))
        and pattern[: len(starts_with)] == tuple(starts_with)
        and (not ends_with or pattern[-len(ends_with) :] == tuple(ends_with))
        and _holds(pattern, containing)
    )


def patterns(sequences, by, min_support, cap=None, kind="all", top=None, **filters):
    """(items, support, occurrences, sequences), in the documented order."""
    counted = counts(sequences, cap, min_support)
    support = {p: both[by == "sequences"] for p, both in counted.items()}
    frequent = {p for p in support if support[p] >= min_support}
    if kind != "all":
        # If any longer pattern covers it, so does one that is longer by a single item.
        frequent -= {
            part
            for longer in frequent
            for part in (longer[1:], longer[:-1])
            if part and (kind == "maximal" or support[part] == support[longer])
        }
    rows = [(p, support[p], *counted[p]) for p in frequent if _passes(p, **filters)]
    return sorted(rows, key=lambda row: (-row[1], len(row[0]), row[0]))[:top]


def rules(sequences, by, min_support, min_confidence, cap=None, top=None, **filters):
    """(antecedent, consequent, support, confidence, lift), in the documented order."""
    support = {row[0]: row[1] for row in patterns(sequences, by, min_support, cap)}
    size = total(sequences, by)
    rows = []
    for pattern in filter(lambda pattern: _passes(pattern, **filters), support):
        for cut in range(1, len(pattern)):
            antecedent, consequent = pattern[:cut], pattern[cut:]
            confidence = Fraction(support[pattern], support[antecedent])
            if confidence >= Fraction(str(min_confidence)):
                lift = confidence * size / support[consequent]
                rows.append((antecedent, consequent, support[pattern], confidence, lift))
    rows.sort(key=lambda row: (-row[3], -row[2], row[0], row[1]))
    return [(*row[:3], float(row[3]), float(row[4])) for row in rows[:top]]


def predictions(sequences, context, top, min_support, cap=None):
    """(item, probability, occurrences, context_length), in the documented order."""
    for length in range(min(len(context), cap - 1 if cap else len(context)), -1, -1):
        end = tuple(context[len(context) - length :])
        followers = Counter(
            items[start + length]
            for items in sequences.values()
            for start in range(len(items) - length)
            if tuple(items[start : start + length]) == end
        )
        rows = [
            (item, count / followers.total(), count, length)
            for item, count in sorted(followers.items(), key=lambda pair: (-pair[1], pair[0]))
            if count >= min_support
        ]
        if rows:
            return rows[:top]
    return []


def differences(one, other, min_support, cap=None, max_length=None, top=None):
    """(items, sequences, other_sequences, share, other_share, z), in the documented order."""
    both = {
        (side, key): items for side, each in enumerate((one, other)) for key, items in each.items()
    }
    own = counts(one, cap)
    rows = []
    for pattern, support, _, _ in patterns(
        both, "sequences", min_support, cap, max_length=max_length
    ):
        here = own.get(pattern, (0, 0))[1]
        shares = Fraction(here, len(one) or 1), Fraction(support - here, len(other) or 1)
        pooled, gap = Fraction(support, len(both)), shares[0] - shares[1]
        variance = one and other and pooled * (1 - pooled) * len(both) / len(one) / len(other)
        squared = gap**2 / variance if variance else 0
        z = squared**0.5 * (1 if gap > 0 else -1)
        rows.append((-squared, len(pattern), pattern, here, support - here, *map(float, shares), z))
    return [row[2:] for row in sorted(rows)][:top]


def trend(sequences, days, period, pattern):
    """(period, sequences, support, share). `days` has the first day of each sequence's period."""
    holders = {key for key, _ in places(sequences, pattern)}
    first, last = min(days.values(), default=None), max(days.values(), default=None)
    rows = []
    for day in (first + timedelta(n) for n in range((last - first).days + 1 if days else 0)):
        if {"day": True, "week": day.weekday() == 0, "month": day.day == 1}[period]:
            keys = {key for key in days if days[key] == day}
            rows.append(
                (day, len(keys), len(keys & holders), len(keys & holders) / (len(keys) or 1))
            )
    return rows


def tree_shape(sequences, cap=None):
    """The suffix tree by its definition: {node's label: supports}, {(key, position): parent}."""
    continuations = {}
    for key, items in sequences.items():
        for start in range(len(items)):
            suffix = (*items[start:][:cap], ("$", key, start))
            for length in range(1, len(suffix)):
                continuations.setdefault(suffix[:length], set()).add(suffix[length])
    counted = counts(sequences, cap, 2)
    nodes = {label: counted[label] for label, nexts in continuations.items() if len(nexts) > 1}
    nodes[()] = total(sequences, "occurrences"), len(sequences)
    terminals = {}
    for key, items in sequences.items():
        for start in range(len(items)):
            head = tuple(items[start:][:cap])
            while head not in nodes:
                head = head[:-1]
            terminals[key, start + 1] = head
    return nodes, terminals
