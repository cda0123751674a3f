-- Bring what an earlier revision left on a cluster up to date, before its routines are derived.

-- Every question reads this table first, so this waits for those under way, and queues new ones.
LOCK seqpat_store.trees;

DROP SCHEMA IF EXISTS seqpat_routes CASCADE;
DROP TABLE IF EXISTS seqpat_citus.arrivals;
DROP FUNCTION IF EXISTS seqpat_citus.gather_row, seqpat_citus.send_rows CASCADE;
DROP FUNCTION IF EXISTS seqpat_citus.gate, seqpat_citus.hold_gates, seqpat_citus.let_go,
    seqpat_citus.keep_to_one_moment, seqpat_citus.shard_of, seqpat_citus.value_in,
    seqpat_citus.fetch_tree, seqpat_citus.read, seqpat_citus.write, seqpat_citus.dataset_of,
    seqpat_citus.rows_by_tree, seqpat_citus.view_rows, seqpat_store.items_at;
