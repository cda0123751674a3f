"""Seeded updates, and the judge that tells from a dataset alone which of them it holds.

Each writer edits its own keys at random. Each update also puts its own name at the end of one
shared sequence and at the start of another, so a lost update or half of one shows in those two.
Those two are in different trees, and the writers' own keys are spread over two.
"""

import os
import random
import sys
from collections import Counter
from itertools import count

import seqpat_sql
from support import brute_force
from support.crowns import shrink_crowns
from support.judging import assert_exact
from support.random_edits import Model

SOAK = os.environ.get("SEQPAT_SOAK") == "1"
EDITS_AN_UPDATE, KEYS = (100, 8) if SOAK else (4, 3)
LEDGER, MIRROR = "ledger", "mirror"
SEGMENT = "n"
"""A member that some of the random events' data has."""
OPTIONS = {"segment": SEGMENT, "rename": [("^raw ", "")], "drop": ["noise"]}
"""Those of a dataset that takes these updates. The ledger's events need the shaping."""
CROWNS = {"floor": 3, "loose_events": 150 if SOAK else 20}
"""With these, every other update or so has an upkeep."""
VISITS = {"u1": list("abcab"), "u2": list("abcd"), "u3": list("cabd")}
"""A fixed start, for the trials that need no random updates."""


def _mirrored(name):
    return seqpat_sql.Event(name, None, {SEGMENT: MIRROR})


class _Recorder:
    """Takes a batch's place, so that an update can be tried more than once."""

    def __init__(self):
        self.calls = []

    def __getattr__(self, method):
        return lambda *given, **named: self.calls.append((method, given, named))


class Script:
    """One writer's updates. The same seed gives the same ones in any process."""

    def __init__(self, seed, writer):
        self.writer = str(writer)
        keys = [f"{writer}/{number}" for number in range(KEYS)]
        self._model = Model(random.Random(f"{seed}/{writer}"), "abcd", keys)
        self._updates, self._states = [], [{}]

    def state_after(self, updates):
        while len(self._updates) < updates:
            batch = _Recorder()
            name = f"{self.writer}#{len(self._updates)}"
            batch.append(LEDGER, ["noise", f"raw {name}"])
            for _ in range(EDITS_AN_UPDATE):
                self._model.single_edit(batch)
            batch.prepend(MIRROR, [_mirrored(name)])
            self._updates.append(batch.calls)
            self._states.append(dict(self._model.events))
        return self._states[updates]

    def apply(self, number, dataset):
        self.state_after(number + 1)
        with dataset.batch() as batch:
            for method, given, named in self._updates[number]:
                getattr(batch, method)(*given, **named)


def expected_events(scripts, ledger):
    """What a dataset must hold, given the updates that its ledger names."""
    done = Counter()
    for name in ledger:
        writer, number = name.split("#")
        assert int(number) == done[writer], f"an update before {name} is missing or repeated"
        done[writer] += 1
    events = {}
    if ledger:
        events[LEDGER] = [seqpat_sql.Event(name) for name in ledger]
        events[MIRROR] = [_mirrored(name) for name in reversed(ledger)]
    for script in scripts:
        events |= script.state_after(done[script.writer])
    return events, [done[script.writer] for script in scripts]


def items_of(events):
    return {key: [event.item for event in sequence] for key, sequence in events.items()}


def judge(dataset, scripts):
    """Check that a quiet dataset holds whole updates only. Returns how many of each writer's."""
    stored = {key: dataset.events(key) for key in dataset.sequences()}
    expected, done = expected_events(scripts, items_of(stored).get(LEDGER, []))
    assert stored == expected
    assert_exact(dataset, items_of(expected))
    return done


def judge_moment(scripts, sequences, patterns):
    """Check what one reader saw: whole updates only, and their patterns at a support of 2."""
    expected, _ = expected_events(scripts, sequences.get(LEDGER, []))
    assert sequences == items_of(expected)
    assert patterns == brute_force.patterns(sequences, "occurrences", 2)


def write_until_killed(url, name, seed, writer, first):
    """Print the number of updates done so far: at the start, and after each is acknowledged."""
    shrink_crowns(setattr, **CROWNS)
    script, dataset = Script(seed, writer), seqpat_sql.connect(url).dataset(name)
    for number in count(int(first)):
        script.state_after(number + 1)
        os.write(sys.stdout.fileno(), b"%d\n" % number)
        script.apply(number, dataset)


if __name__ == "__main__":
    write_until_killed(*sys.argv[1:])
