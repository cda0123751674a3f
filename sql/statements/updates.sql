-- name: read_expired
-- How many events each sequence loses to an expiry.
SELECT * FROM seqpat_store.read_expired(%(tree)s, %(before)s);

-- name: read_events
-- Whole events, to compare with their replacements.
SELECT * FROM seqpat_store.read_events(%(tree)s, %(spans)s);

-- name: encode_items
-- Codes for the items that an update adds.
SELECT seqpat_store.encode_items(%(tree)s, %(items)s::text[]);

-- name: unused_node_ids
-- Ids for new nodes, from among those of removed ones.
SELECT seqpat_store.unused_node_ids(%(tree)s, %(count)s);

-- name: read_terminals
-- The terminals that an update deletes: the β-splitters.
SELECT * FROM seqpat_store.read_terminals(%(tree)s, %(spans)s, %(tails)s);

-- name: read_texts
-- The kept events that the δ-splitters start in or run into.
SELECT * FROM seqpat_store.read_texts(%(tree)s, %(spans)s);

-- name: read_matches
-- Where each δ-splitter leaves the tree.
SELECT * FROM seqpat_store.read_matches(%(tree)s, %(cap)s, %(text)s, %(runs)s);

-- name: read_paths
-- Every node above a splitter.
SELECT * FROM seqpat_store.read_paths(%(tree)s, %(nodes)s);

-- name: read_children
-- A surviving child of nodes that may have to merge.
SELECT * FROM seqpat_store.read_children(%(tree)s, %(nodes)s, %(counts)s);

-- name: read_holders
-- Which nodes have a kept terminal of an edited sequence below them.
SELECT * FROM seqpat_store.read_holders(%(tree)s, %(nodes)s, %(spans)s);

-- name: remove_events
-- Cut sequences at their ends.
SELECT seqpat_store.remove_events(%(tree)s, %(cuts)s);

-- name: add_events
-- Extend sequences at their ends.
SELECT seqpat_store.add_events(%(tree)s, %(places)s, %(items)s::text[], %(times)s::text[]);

-- name: add_data
-- The JSON of new events.
SELECT seqpat_store.add_data(%(tree)s, %(places)s, %(documents)s::text[]);

-- name: write_sequences
-- The new extents of sequences, and the tree's counts.
SELECT seqpat_store.write_sequences(%(tree)s, %(spans)s, %(keys)s::text[], %(sequences)s, %(events)s,
    %(next_sequence)s, %(latest)s);

-- name: write_update
-- The same, and then the changed nodes and terminals, with the frontal set's counts.
SELECT seqpat_store.write_sequences(%(tree)s, %(spans)s, %(keys)s::text[], %(sequences)s, %(events)s,
        %(next_sequence)s, %(latest)s),
    seqpat_store.write_tree(%(tree)s, %(new_nodes)s, %(changed_nodes)s, %(packed)s,
        %(removed_nodes)s, %(spilled)s, %(unspilled)s, %(patches)s, %(chain_changes)s,
        %(removed_items)s, %(next_node)s);

-- name: clear_tree
-- Remove every sequence of a tree at once.
SELECT seqpat_store.clear_tree(%(tree)s);

-- name: read_blocks
-- The codes that a tree is built from.
COPY (SELECT * FROM seqpat_store.read_blocks(%(tree)s)) TO STDOUT (FORMAT binary);

-- name: clear_nodes
-- Make way for a tree that is built afresh.
SELECT seqpat_store.clear_nodes(%(tree)s);

-- name: copy_chains
-- A new tree's terminal chain.
COPY seqpat_store.chains (tree_id, sequence_id, base, parents) FROM STDIN (FORMAT binary);

-- name: copy_spilled_terminals
-- Its terminals that found no room in their parents' rows.
COPY seqpat_store.spilled_terminals (tree_id, sequence_id, position, parent, first_item, starts)
FROM STDIN (FORMAT binary);

-- name: copy_nodes
-- Its nodes.
COPY seqpat_store.nodes (tree_id, id, parent, first_item, depth, link, ref_sequence, ref_position,
    occurrences, sequences, starts, long_arc, terminals)
FROM STDIN (FORMAT binary);

-- name: finish_build
-- Its counts.
SELECT seqpat_store.finish_build(%(tree)s, %(nodes)s);
