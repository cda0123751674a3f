-- name: read_everything
-- A whole dataset as tagged rows. It is one statement so that it sees one snapshot.
COPY (
    WITH d AS MATERIALIZED (SELECT * FROM seqpat_store.dataset(%s))
    SELECT 'dataset', ARRAY[length_cap, sequences, events, nodes, next_node, next_sequence], NULL
    FROM d
    UNION ALL
    SELECT 'item', ARRAY[code::bigint], NULL
    FROM seqpat_store.items WHERE dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'sequence', ARRAY[id, start, length], key
    FROM seqpat_store.sequences WHERE dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'block', ARRAY[sequence_id, start] || items::bigint[], NULL
    FROM seqpat_store.blocks WHERE dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'node', ARRAY[id, parent, first_item, depth, link, ref_sequence, ref_position,
        occurrences, sequences], NULL
    FROM seqpat_store.nodes WHERE %s AND dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'terminal', ARRAY[sequence_id, position, parent, first_item], NULL
    FROM seqpat_store.terminals WHERE %s AND dataset_id = (SELECT id FROM d)
) TO STDOUT (FORMAT binary);

-- name: clear_tree
-- Leave a dataset with its events and a bare root.
SELECT seqpat_store.clear_tree(%s);

-- name: remove_items
-- Drop items that no event has.
DELETE FROM seqpat_store.items WHERE dataset_id = %s AND code = ANY (%s::integer[]);
