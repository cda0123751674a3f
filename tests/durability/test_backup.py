"""pg_dump and restore give back datasets that take more writes."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import psycopg
import pytest

import seqpat_sql
from support.asking import sql_answers
from support.judging import assert_exact
from support.workload import OPTIONS, VISITS, Script, judge


def test_a_restored_database_answers_alike_and_takes_writes(
    new_role, url, bare_url, db, visits, connection, copy_database
):
    (reader, reader_url), (writer, writer_url) = new_role(bare_url), new_role(bare_url)
    db.grant(reader)
    db.grant(writer, write=True)
    visits.tune(by="sequences", min_support=1)
    db.create_dataset("capped", length_cap=2).insert_many(VISITS)
    dataset, script = db.create_dataset("random", **OPTIONS), Script(1, 0)
    for number in range(10):
        script.apply(number, dataset)

    copy_database(url, bare_url)

    with psycopg.connect(reader_url) as analyst:
        assert sql_answers(analyst) == sql_answers(connection)
    with seqpat_sql.connect(writer_url) as restored:
        assert not restored.upgrade()
        for number in range(10, 20):
            script.apply(number, restored.dataset("random"))
        assert judge(restored.dataset("random"), [script]) == [20]
        for dataset, cap in (restored.dataset("capped"), 2), (restored.create_dataset("new"), None):
            dataset.insert_many(VISITS | {"u4": list("abx")}, if_exists="replace")
            assert_exact(dataset, VISITS | {"u4": list("abx")}, cap)


@pytest.mark.usefixtures("frequent_upkeep")
def test_a_dump_taken_during_writes_restores_under_another_owner(
    new_role, url, bare_url, db, connection, copy_database
):
    owner, owner_url = new_role(bare_url)
    with psycopg.connect(bare_url, autocommit=True) as admin:
        admin.execute(f'GRANT CREATE ON DATABASE {admin.info.dbname} TO "{owner}"')
    dataset, script, copied = db.create_dataset("random", **OPTIONS), Script(2, 0), Event()
    script.apply(0, dataset)

    def keep_writing():
        number = 1
        while not copied.wait(0.005):
            script.apply(number, dataset)
            number += 1

    with ThreadPoolExecutor() as pool:
        writing = pool.submit(keep_writing)
        try:
            copy_database(url, owner_url, "--no-owner")
        finally:
            copied.set()
        writing.result()

    with seqpat_sql.connect(owner_url) as restored:
        assert restored.upgrade(force=True)
        (done,) = judge(restored.dataset("random"), [script])
        script.apply(done, restored.dataset("random"))
        assert judge(restored.dataset("random"), [script]) == [done + 1]
