"""What Citus would get wrong in silence is refused."""

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import InvalidInputError, SeqpatError

WAYS = [
    "create_distributed_table('{}', '{}')",
    "create_reference_table('{}')",
    "citus_add_local_table_to_metadata('{}')",
]


@pytest.mark.parametrize("way", WAYS)
def test_tables_distributed_by_hand_are_refused_until_that_is_undone(
    plain_url, plain_db, admin, way
):
    dataset = plain_db.create_dataset("visits")
    dataset.insert("ann", ["a", "b", "a"])
    admin.execute("SELECT " + way.format("seqpat_store.blocks", "tree_id"))

    refusal = "seqpat_store.blocks was handed to Citus by hand"
    with seqpat_sql.connect(plain_url) as other:
        for call in dataset.patterns, lambda: dataset.append("ann", ["b"]), other.upgrade:
            with pytest.raises(SeqpatError, match=refusal):
                call()
        with pytest.raises(SeqpatError, match=refusal):
            other.upgrade(force=True)
    with pytest.raises(psycopg.Error, match=refusal):
        admin.execute("SELECT * FROM seqpat.patterns")

    admin.execute("SELECT undistribute_table('seqpat_store.blocks')")
    assert dataset.support(["a"]) == 2


@pytest.mark.parametrize("way", WAYS)
def test_a_table_that_citus_manages_cannot_be_attached(plain_db, admin, way):
    admin.execute("CREATE TABLE public.clicks (who text, at integer, page text)")
    admin.execute("SELECT " + way.format("public.clicks", "who"))
    with pytest.raises(InvalidInputError, match="clicks is managed by Citus"):
        plain_db.attach("clicks", table="public.clicks", sequence="who", item="page", order="at")
    assert plain_db.datasets() == []
