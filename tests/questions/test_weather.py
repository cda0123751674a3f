"""The paper's first experiment: rules planted in generated weather are all recovered."""

from benchmarks.generated import PLANTED, weather
from support import brute_force
from support.judging import assert_same_rules


def test_every_planted_rule_is_found(db):
    days = weather(10_000)
    dataset = db.create_dataset("weather")
    dataset.insert("days", days[:9_000])
    dataset.append("days", days[9_000:])
    rules = dataset.rules(min_support=100, min_confidence=0.7)
    assert {rule[:2] for rule in rules} >= set(PLANTED)
    assert_same_rules(rules, brute_force.rules({"days": days}, "occurrences", 100, 0.7))
