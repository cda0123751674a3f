"""Seeded data: a Markov chain, and weather with rules planted in it."""

import random
from itertools import count

_ITEMS = [f"i{number}" for number in range(50)]
_chooser = random.Random(0)
_SUCCESSORS = {item: _chooser.sample(_ITEMS, 8) for item in _ITEMS}
_WEIGHTS = [1 / rank for rank in range(1, 9)]
_seeds = count(1_000)


def markov(length: int, seed: int | None = None) -> list[str]:
    """A chain over 50 items, each with 8 successors by Zipf's law. Without a seed, a new one."""
    rng = random.Random(next(_seeds) if seed is None else seed)
    item = rng.choice(_ITEMS)
    return [item := _SUCCESSORS[item][rank] for rank in rng.choices(range(8), _WEIGHTS, k=length)]


DAYS = [
    f"({sky}, {temperature}, {air})"
    for sky in ("sunny", "cloudy", "rainy")
    for temperature in ("low", "mild", "high")
    for air in ("dry", "humid")
]
PLANTED = [
    (
        ("(sunny, high, dry)", "(sunny, high, humid)"),
        ("(cloudy, high, humid)", "(rainy, mild, humid)"),
    ),
    (("(rainy, low, humid)", "(cloudy, low, dry)"), ("(sunny, low, dry)",)),
    (
        ("(cloudy, mild, dry)", "(cloudy, mild, humid)", "(rainy, high, humid)"),
        ("(rainy, mild, dry)", "(sunny, mild, humid)", "(sunny, mild, dry)"),
    ),
    (("(rainy, low, dry)", "(rainy, low, dry)"), ("(cloudy, low, humid)", "(sunny, low, humid)")),
]  # fmt: skip


def weather(length: int, seed: int = 0) -> list[str]:
    """Random days, among which a planted antecedent gets its consequent 9 times in 10."""
    rng = random.Random(seed)
    days: list[str] = []
    while len(days) < length:
        if rng.random() < 0.2:
            antecedent, consequent = rng.choice(PLANTED)
            days += antecedent + consequent * (rng.random() < 0.9)
        days.append(rng.choice(DAYS))
    return days[:length]
