-- name: create_dataset
-- False if the name is in use.
SELECT seqpat_store.create_dataset(%s, %s, %s);

-- name: drop_dataset
-- Remove a locked dataset and all that it holds.
SELECT seqpat_store.drop_dataset(%s);

-- name: tune
-- Change a dataset's defaults.
SELECT seqpat.tune(%s, %s, %s, %s, %s);

-- name: lock_dataset
-- The first statement of every update. Later ones then see what the last writer left.
SELECT seqpat.schema_version(), id, length_cap, sequences, events, next_sequence,
    nodes, next_node, attached
FROM seqpat_store.lock_dataset(%s);

-- name: read_sequences
-- Where the sequences with these keys stand.
SELECT * FROM seqpat_store.read_sequences(%s, %s::text[]);

-- name: unused_keys
-- Keys for sequences that came without.
SELECT seqpat_store.unused_keys(%s, %s, %s::text[]);

-- name: read_expired
-- How many events each sequence loses to an expiry.
SELECT * FROM seqpat_store.read_expired(%s, %s);

-- name: read_events
-- Whole events, to compare with their replacements.
SELECT * FROM seqpat_store.read_events(%s, %s);

-- name: encode_items
-- Codes for the items that an update adds.
SELECT seqpat_store.encode_items(%s, %s::text[]);

-- name: unused_node_ids
-- Ids for new nodes, from among those of removed ones.
SELECT seqpat_store.unused_node_ids(%s, %s);

-- name: read_terminals
-- The terminals that an update deletes: the β-splitters.
SELECT * FROM seqpat_store.read_terminals(%s, %s, %s);

-- name: read_texts
-- The kept events that the δ-splitters start in or run into.
SELECT * FROM seqpat_store.read_texts(%s, %s);

-- name: read_matches
-- Where each δ-splitter leaves the tree.
SELECT * FROM seqpat_store.read_matches(%s, %s, %s, %s);

-- name: read_paths
-- Every node above a splitter.
SELECT * FROM seqpat_store.read_paths(%s, %s);

-- name: read_children
-- A surviving child of nodes that may have to merge.
SELECT * FROM seqpat_store.read_children(%s, %s, %s);

-- name: remove_events
-- Cut sequences at their ends.
SELECT seqpat_store.remove_events(%s, %s);

-- name: add_events
-- Extend sequences at their ends.
SELECT seqpat_store.add_events(%s, %s, %s::text[], %s::text[]);

-- name: add_data
-- The JSON of new events.
SELECT seqpat_store.add_data(%s, %s, %s::text[]);

-- name: write_sequences
-- The new extents of sequences, and the dataset's counts.
SELECT seqpat_store.write_sequences(%s, %s, %s::text[], %s, %s, %s);

-- name: write_tree
-- The changed nodes and terminals, with the frontal set's supports.
SELECT seqpat_store.write_tree(%s, %s, %s, %s, %s, %s, %s, %s, %s);

-- name: clear_dataset
-- Remove every sequence at once.
SELECT seqpat_store.clear_dataset(%s);

-- name: copy_terminals
-- A first load's terminals.
COPY seqpat_store.terminals (dataset_id, sequence_id, position, parent, first_item)
FROM STDIN (FORMAT binary);

-- name: copy_nodes
-- A first load's nodes.
COPY seqpat_store.nodes (dataset_id, id, parent, first_item, depth, link,
    ref_sequence, ref_position, occurrences, sequences, long_arc)
FROM STDIN (FORMAT binary);

-- name: finish_load
-- The root's supports and the dataset's counts, after a first load.
SELECT seqpat_store.finish_load(%s, %s, %s, %s);
