-- name: mark_loose
-- Tell questions and the upkeep which sequences have changed.
SELECT * FROM seqpat_store.mark_loose(%(dataset)s, %(marks)s, %(longest)s);

-- name: looseness
-- How many marks a dataset has, and what they come to.
SELECT * FROM seqpat_store.looseness(%(dataset)s);

-- name: datasets_without_crowns
-- Those that an upgrade has left wholly loose.
SELECT d.name FROM seqpat_store.datasets AS d
WHERE d.id IN (SELECT dataset_id FROM seqpat_store.loose WHERE tree_id = 0 AND effort > 0) ORDER BY d.id;

-- name: lock_crown
-- Begin an upkeep.
SELECT last_code, last_node, last_copy, longest_copy, nodes, sequences, events, steps, given_up_at,
    floors, trees, slots
FROM seqpat_store.lock_crown(%(dataset)s, %(waits)s);

-- name: read_crown
-- The same row with no lock, after its dataset and the time of its last change.
SELECT d.id, c.updated_at::text,
    last_code, last_node, last_copy, longest_copy, nodes, sequences, events, steps, given_up_at,
    floors, trees, slots
FROM seqpat_store.datasets AS d LEFT JOIN seqpat_store.crowns AS c ON dataset_id = d.id WHERE name = %(name)s;

-- name: save_crown
-- End an upkeep.
UPDATE seqpat_store.crowns SET last_code = %(last_code)s, last_node = %(last_node)s,
    last_copy = %(last_copy)s, nodes = %(nodes)s, sequences = %(sequences)s, events = %(events)s,
    steps = %(steps)s, longest_copy = %(longest_copy)s,
    given_up_at = %(given_up_at)s, floors = %(floors)s, trees = %(trees)s, slots = %(slots)s
WHERE dataset_id = %(dataset)s RETURNING seqpat_store.keep_statistics_fresh();

-- name: take_marks
-- What the upkeep has to fold in.
SELECT * FROM seqpat_store.take_marks(%(dataset)s);

-- name: crowned_trees
-- The trees that a crown counts, in the order that their slots should have.
SELECT id, segment, period - date '0001-01-01', sequences, events FROM seqpat_store.trees
WHERE dataset_id = %(dataset)s AND crowned AND events > 0 ORDER BY segment COLLATE "C", period, number;

-- name: read_marked
-- The items of the sequences whose marks have none.
SELECT * FROM seqpat_store.read_marked(%(marks)s);

-- name: read_codes
-- All the sequences of one tree.
SELECT * FROM seqpat_store.read_codes(%(tree)s);

-- name: encode_for_crown
-- The crown's codes for some items.
SELECT seqpat_store.encode_for_crown(%(dataset)s, %(items)s::text[], %(last)s);

-- name: read_copies
-- Sequences as the crown counted them.
SELECT * FROM seqpat_store.read_copies(%(dataset)s, %(trees)s, %(sequences)s, %(ids)s, %(whole_trees)s);

-- name: remove_copies
-- Those that have changed or gone.
SELECT seqpat_store.remove_copies(%(dataset)s, %(ids)s);

-- name: copy_copies
-- Sequences as the crown counts them from now on.
COPY seqpat_store.crown_copies (dataset_id, id, tree_id, sequence_id, slot, codes) FROM STDIN (FORMAT binary);

-- name: find_crown_nodes
-- Which patterns have nodes.
SELECT seqpat_store.find_crown_nodes(%(dataset)s, %(parents)s, %(codes)s);

-- name: read_crown_nodes
-- The nodes whose counts change.
SELECT * FROM seqpat_store.read_crown_nodes(%(dataset)s, %(parents)s, %(codes)s);

-- name: remove_crown_nodes
-- A node that changes is written anew.
SELECT seqpat_store.remove_crown_nodes(%(dataset)s, %(parents)s, %(codes)s);

-- name: copy_crown_nodes
-- New and changed nodes.
COPY seqpat_store.crown_nodes (dataset_id, parent, code, id, occurrences, peak, sequences, starts,
    sequence_history, repeat_history, start_history, end_history, whole_history, exits)
FROM STDIN (FORMAT binary);

-- name: remove_crown_items
-- Those of some items that no longer occur.
SELECT seqpat_store.remove_crown_items(%(dataset)s, %(codes)s);

-- name: clear_crown
-- Make way for a crown that is built afresh.
SELECT seqpat_store.clear_crown(%(dataset)s);

-- name: unmarked_changes
-- The sequences of a tree that the crown has wrong.
SELECT * FROM seqpat_store.unmarked_changes(%(dataset)s, %(tree)s);

-- name: count_crown_rows
-- How many nodes, copies and distinct items a crown has, and its trees that no mark explains.
SELECT (SELECT count(*) FROM seqpat_store.crown_nodes WHERE dataset_id = %(dataset)s),
    (SELECT count(*) FROM seqpat_store.crown_copies WHERE dataset_id = %(dataset)s),
    (SELECT count(*) FROM seqpat_store.crown_items WHERE dataset_id = %(dataset)s) - (
        SELECT count(*) FROM seqpat_store.crown_nodes WHERE dataset_id = %(dataset)s AND parent = 0),
    ARRAY(
        SELECT unnest(trees) FROM seqpat_store.crowns WHERE dataset_id = %(dataset)s
        EXCEPT SELECT id FROM seqpat_store.trees WHERE dataset_id = %(dataset)s
        EXCEPT SELECT tree_id FROM seqpat_store.loose WHERE dataset_id = %(dataset)s);

-- name: hold_off_upgrades
-- An upkeep that no writer began must not straddle an upgrade either.
LOCK seqpat_store.datasets IN ROW EXCLUSIVE MODE;

-- name: has_crowned_trees
-- Whether a dataset has anything to keep up.
SELECT EXISTS (SELECT FROM seqpat_store.trees WHERE dataset_id = %(dataset)s AND crowned)
    OR EXISTS (SELECT FROM seqpat_store.crowns WHERE dataset_id = %(dataset)s);
