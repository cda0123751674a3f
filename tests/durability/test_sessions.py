"""Writers share source keys whose sessions lie in several trees, while old events expire."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count
from random import Random

import pytest
from psycopg.errors import DeadlockDetected, SerializationFailure

import seqpat_sql
from support.shaping_judge import HOUR, START, shaped, stored
from support.workload import SOAK

OPTIONS = {"session_gap": 3 * HOUR, "collapse": True, "segment": "platform"}
APPENDS = 200 if SOAK else 12


@pytest.mark.large
@pytest.mark.soak
def test_appends_to_shared_sources_equal_one_load(url, db, connection, totals):
    dataset, clock = db.create_dataset("d", **OPTIONS), count()

    def write(seed):
        random, done = Random(seed), []
        with seqpat_sql.connect(url) as own:
            for _ in range(APPENDS):
                source, data = random.choice("uvw"), {"platform": random.choice("xyz")}
                event = seqpat_sql.Event(random.choice("ab"), START + next(clock) * HOUR, data)
                try:
                    own.dataset("d").append(source, [event])
                    done.append((event.occurred_at, source, event))
                    if seed == 0:
                        own.dataset("d").append("old", [event._replace(occurred_at=START - HOUR)])
                        own.dataset("d").expire(START)
                except (DeadlockDetected, SerializationFailure):
                    pass
                except seqpat_sql.InvalidInputError as error:
                    if "older than" not in str(error):
                        raise
        return done

    with ThreadPoolExecutor(4) as pool:
        done = sorted(each for written in pool.map(write, range(4)) for each in written)
    dataset.expire(START)
    raw = {}
    for _, source, event in done:
        raw.setdefault(source, []).append(event)
    assert len(done) >= APPENDS
    assert stored(connection, "d") == shaped(raw, OPTIONS)
    assert dataset.verify() == []
    totals["appends to shared sessions"] += len(done)
