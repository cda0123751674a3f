-- name: create_dataset
-- False if the name is in use.
SELECT seqpat_store.create_dataset(
    %(dataset)s, %(by)s, %(length_cap)s, %(segment)s, %(period)s, %(timezone)s,
    %(shaping)s::text::jsonb);

-- name: drop_dataset
-- Remove a dataset and all that it holds.
SELECT seqpat_store.drop_dataset(%(dataset)s);

-- name: tune
-- Change a dataset's defaults.
SELECT seqpat.tune(%(dataset)s, %(by)s, %(min_support)s, %(min_support_ratio)s, %(min_confidence)s);

-- name: open_dataset
-- The first statement of every update.
SELECT seqpat.schema_version(), id, seqpat_store.cap_of(length_cap), attached,
    segment, period, timezone, shaping::text
FROM seqpat_store.open_dataset(%(dataset)s);

-- name: hold_dataset
-- The same, for a writer that takes turns over the whole dataset.
SELECT seqpat.schema_version(), id, seqpat_store.cap_of(length_cap), attached,
    segment, period, timezone, shaping::text
FROM seqpat_store.hold_dataset(%(dataset)s);

-- name: trees_of
-- The trees of a dataset or a slice.
SELECT id, segment, period, number, sequences, events, nodes, next_sequence, next_node, crowned
FROM seqpat_store.trees_of(%(dataset)s);

-- name: lock_trees
-- Lock these trees. Later statements then see what their last writers left.
SELECT id, segment, period, number, sequences, events, nodes, next_sequence, next_node, crowned
FROM seqpat_store.lock_trees(%(trees)s);

-- name: lock_homes
-- Lock the trees that keys are in, or would go to, and say which take new sequences.
SELECT open, its_keys, sequence_ids, starts, stops,
    t.id, t.segment, t.period, t.number, t.sequences, t.events,
    t.nodes, t.next_sequence, t.next_node, t.crowned
FROM seqpat_store.lock_homes(%(dataset)s, %(keys)s::text[], %(segments)s::text[], %(periods)s::date[]),
    LATERAL (SELECT (tree).*) AS t;

-- name: lock_expiring
-- Lock the trees that have events to expire, and say which have no others.
SELECT whole, t.id, t.segment, t.period, t.number, t.sequences, t.events,
    t.nodes, t.next_sequence, t.next_node, t.crowned
FROM seqpat_store.lock_expiring(%(dataset)s, %(before)s, %(done)s), LATERAL (SELECT (tree).*) AS t;

-- name: plant_next_tree
-- A further tree for a partition.
SELECT id, segment, period, number, sequences, events, nodes, next_sequence, next_node, crowned
FROM seqpat_store.plant_next_tree(%(tree)s);

-- name: fell_tree
-- Remove a locked tree.
SELECT seqpat_store.fell_tree(%(tree)s);

-- name: read_sequences
-- Where the sequences with these keys stand.
SELECT key, tree, id, start, stop FROM seqpat_store.read_sequences(%(dataset)s, %(keys)s::text[]);

-- name: unused_keys
-- Keys for sequences that came without.
SELECT seqpat_store.unused_keys(%(dataset)s, %(count)s, %(taken)s::text[]);
