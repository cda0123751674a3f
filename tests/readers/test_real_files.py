"""Published data sets give their known counts. They are not in the repository."""

from collections import Counter, defaultdict
from pathlib import Path

import pytest

from seqpat_sql._readers import read_sequences
from support.judging import real_file

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # A clean file gets none.


def read_real_file(name):
    pairs = read_sequences(real_file(name), item="weather" if "weather" in name else ())
    return [
        events if isinstance(events[0], str) else [event.item for event in events]
        for _, events in pairs
    ]


def count_patterns(sequences, by, min_support):
    """Grow every frequent pattern by one item at each place where it ends."""
    items = [item for sequence in sequences for item in (*sequence, None)]
    owners = [number for number, sequence in enumerate(sequences) for _ in range(len(sequence) + 1)]
    count = 0
    pending = [range(len(items))]
    while pending:
        ends_by_item = defaultdict(list)
        for place in pending.pop():
            ends_by_item[items[place]].append(place + 1)
        ends_by_item.pop(None, None)
        for ends in ends_by_item.values():
            if len({owners[end] for end in ends} if by == "sequences" else ends) >= min_support:
                count += 1
                pending.append(ends)
    return count


@pytest.mark.parametrize(
    ("name", "sequences", "events", "by", "min_support", "patterns"),
    [
        ("msnbc.txt.gz", 31_790, 423_776, "sequences", 318, 551),
        ("fifa.txt.gz", 20_450, 741_092, "sequences", 205, 1_052),
        ("hdfs.txt.gz", 4_855, 95_125, "occurrences", 49, 1_661),
        ("leviathan.spmf.gz", 5_834, 197_251, "sequences", 20, 2_216),
        ("sepsis.csv.gz", 1_050, 15_214, "sequences", 50, 223),
        ("roadtraffic.xes", 100, 390, "sequences", 5, 28),
        ("seattle-weather.csv", 1, 1_461, "occurrences", 20, 94),
        ("lambda.fa.gz", 1, 48_502, "occurrences", 10, 4_051),
    ],
)
def test_counts(name, sequences, events, by, min_support, patterns):
    found = read_real_file(name)
    assert (len(found), sum(map(len, found))) == (sequences, events)
    assert count_patterns(found, by, min_support) == patterns


def test_zipped_incidents():
    columns = {"sequence": "number", "item": "incident_state", "time": "sys_updated_at"}
    found = dict(read_sequences(real_file("incidents.csv.zip"), segment="priority", **columns))
    assert (len(found), sum(map(len, found.values()))) == (24_918, 141_712)
    assert sum(events.segments[0] == "4 - Low" for events in found.values()) == 741


def test_the_example_gives_no_warning():
    assert list(read_sequences(Path(__file__).parents[2] / "examples" / "shop.csv"))


def test_whole_genome():
    [letters] = read_real_file("ecoli.fna.gz")
    counts = Counter(letters)
    assert (counts.total(), set(counts)) == (4_938_920, set("ACGT"))
