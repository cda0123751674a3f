"""Every question works where nothing can be written."""

import psycopg
import pytest
from psycopg.conninfo import conninfo_to_dict, make_conninfo

import seqpat_sql
from support.asking import python_answers, sql_answers
from support.crowns import crown_of
from support.judging import assert_exact
from support.observing import value, wait_until
from support.private_server import standby_of
from support.workload import OPTIONS, VISITS, Script, judge


def test_in_a_read_only_transaction_with_an_empty_search_path(url, visits, connection):
    with psycopg.connect(url) as caller:
        caller.read_only = True
        assert value(caller, "SELECT current_schemas(false)") == []
        db = seqpat_sql.connect(caller)
        dataset = db.dataset("visits")
        with pytest.raises(seqpat_sql.SeqpatError, match="read-only"):
            dataset.append("u1", ["a"])
        assert not db.upgrade()
        assert sql_answers(caller) == sql_answers(connection)
        assert python_answers(dataset) == python_answers(visits)
        assert_exact(dataset, VISITS)


@pytest.mark.usefixtures("frequent_upkeep")
def test_on_a_streaming_standby_and_after_its_promotion(own_server):
    url, script = own_server.new_database(), Script(1, 0)
    with standby_of(own_server) as standby, seqpat_sql.connect(url) as db:
        # All of this reaches the standby by the stream, not by the base backup.
        db.create_dataset("visits").insert_many(VISITS)
        dataset = db.create_dataset("random", **OPTIONS)
        for number in range(10):
            script.apply(number, dataset)
        standby_url = make_conninfo(standby.start(), dbname=conninfo_to_dict(url)["dbname"])
        with (
            psycopg.connect(url, autocommit=True) as primary,
            psycopg.connect(standby_url, autocommit=True) as replica,
            seqpat_sql.connect(standby_url) as copy,
        ):
            primary.execute("CREATE ROLE analyst")
            db.grant("analyst")
            written = value(primary, "SELECT pg_current_wal_lsn()")
            wait_until(lambda: value(replica, "SELECT pg_last_wal_replay_lsn() >= %s", [written]))
            replica.execute("SET ROLE analyst")
            assert crown_of(replica, "random")["nodes"]
            assert sql_answers(replica) == sql_answers(primary)
            assert not copy.upgrade()
            assert python_answers(copy.dataset("visits")) == python_answers(db.dataset("visits"))
            with copy.snapshot():
                assert judge(copy.dataset("random"), [script]) == [10]
            with pytest.raises(seqpat_sql.SeqpatError, match="read-only"):
                script.apply(10, copy.dataset("random"))

            replica.execute("RESET ROLE; SELECT pg_promote()")
            script.apply(10, copy.dataset("random"))
            assert judge(copy.dataset("random"), [script]) == [11]
