-- name: read_tree
-- A whole tree as tagged rows. It is one statement so that it sees one snapshot.
COPY (SELECT * FROM seqpat_store.read_tree(%(tree)s, %(with_nodes)s)) TO STDOUT (FORMAT binary);

-- name: count_events
-- How many events a tree has, and its longest sequence.
SELECT coalesce(sum(length), 0), coalesce(max(length), 0)
FROM seqpat_store.sequences WHERE tree_id = %(tree)s;

-- name: sequence_lengths
-- What a tree that has outgrown the budget is split by.
SELECT id, length FROM seqpat_store.sequences WHERE tree_id = %(tree)s ORDER BY id;

-- name: move_sequences
-- Give some of its sequences to a new tree.
SELECT seqpat_store.move_sequences(%(tree)s, %(target)s, %(first)s, %(last)s);

-- name: mend_bookkeeping
-- What a rebuild mends beside the nodes.
SELECT seqpat_store.mend_bookkeeping(%(tree)s, %(strays)s, %(wrong_times)s);
