"""Public data sets, against counts that were made independently. Skipped where they are absent."""

import random

import pytest

from seqpat_sql import read_sequences
from support import brute_force
from support.judging import assert_exact, assert_same_rules, real_file

# Sequences and events; then by, min_support, patterns, closed, maximal, and rules at 0.8.
EXPECTED = {
    "msnbc.txt.gz": [
        (31_790, 423_776),
        ("sequences", 318, 551, 551, 254, 35),
        ("occurrences", 318, 698, 698, 267, 122),
    ],
    "fifa.txt.gz": [(20_450, 741_092), ("sequences", 205, 1052, 1052, 769, 2)],
    "hdfs.txt.gz": [
        (4855, 95_125),
        ("sequences", 49, 1647, 567, 81, 3006),
        ("occurrences", 49, 1661, 585, 84, 2959),
    ],
    "leviathan.spmf.gz": [(5834, 197_251), ("sequences", 20, 2216, 2128, 1517, 373)],
    "sepsis.csv.gz": [(1050, 15_214), ("sequences", 50, 223, 184, 55, 48)],
    "roadtraffic.xes": [(100, 390), ("sequences", 5, 28, 16, 4, 3)],
    "seattle-weather.csv": [(1, 1461), ("occurrences", 20, 94, 94, 28, 6)],
    "lambda.fa.gz": [(1, 48_502), ("occurrences", 10, 4051, 4051, 2353, 3)],
    "ecoli.fna.gz": [(1, 4_938_920), ("occurrences", 1000, 3785, 3785, 2466, 0)],
}
SLOW = "fifa.txt.gz", "ecoli.fna.gz"


@pytest.mark.large
@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.soak_only] * (name in SLOW)) for name in EXPECTED],
)
def test_the_known_counts(db, name):
    dataset = db.create_dataset("real")
    options = {"item": "weather"} if "weather" in name else {}
    dataset.insert_many(read_sequences(real_file(name), **options))
    size, *rows = EXPECTED[name]
    assert dataset.info()[1:3] == size
    for by, support, *counts in rows:
        found = [dataset.patterns(support, by=by, kind=k) for k in ("all", "closed", "maximal")]
        assert list(map(len, [*found, dataset.rules(support, 0.8, by=by)])) == counts


@pytest.mark.soak_only
def test_hdfs_stays_exact_when_a_tenth_goes_and_comes_back(db):
    read = read_sequences(real_file("hdfs.txt.gz"))
    sequences = {str(number): items for number, (_, items) in enumerate(read)}
    dataset = db.create_dataset("hdfs")
    dataset.insert_many(sequences)
    tenth = random.Random(1).sample(sorted(sequences), len(sequences) // 10)

    with dataset.batch() as batch:
        for key in tenth:
            batch.delete(key)
    rest = {key: items for key, items in sequences.items() if key not in tenth}
    assert dataset.patterns(49, by="sequences") == brute_force.patterns(rest, "sequences", 49)

    dataset.insert_many({key: sequences[key] for key in tenth})
    assert_exact(dataset, sequences, min_support=49)
    expected = brute_force.rules(sequences, "sequences", 49, 0.8)
    assert_same_rules(dataset.rules(49, 0.8, by="sequences"), expected)
