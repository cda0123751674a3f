-- name: read_everything
-- A whole dataset as tagged rows. It is one statement so that it sees one snapshot.
COPY (
    WITH d AS MATERIALIZED (SELECT * FROM seqpat_store.dataset(%s))
    SELECT 'dataset', ARRAY[length_cap, sequences, events, nodes, next_node, next_sequence], NULL
    FROM d
    UNION ALL
    SELECT 'item', ARRAY[code::bigint, min(code) OVER (PARTITION BY item COLLATE "C")], NULL
    FROM seqpat_store.items WHERE dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'sequence', ARRAY[id, start, length, (first_time IS DISTINCT FROM (
        SELECT b.times[1] FROM seqpat_store.blocks AS b
        WHERE b.dataset_id = s.dataset_id AND b.sequence_id = s.id AND b.number = s.start >> 7
    ))::integer], key
    FROM seqpat_store.sequences AS s WHERE dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT CASE WHEN number = start >> 7 AND number = (start + cardinality(items) - 1) >> 7
            AND array_position(items, NULL) IS NULL
            AND (times IS NULL OR cardinality(times) = cardinality(items))
        THEN 'block' ELSE 'malformed block' END,
        ARRAY[sequence_id, start] || array_remove(items, NULL)::bigint[], NULL
    FROM seqpat_store.blocks WHERE dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'data', ARRAY[sequence_id, min(position), max(position)], NULL
    FROM seqpat_store.event_data WHERE dataset_id = (SELECT id FROM d) GROUP BY sequence_id
    UNION ALL
    SELECT 'node', ARRAY[id, parent, first_item, depth, link, ref_sequence, ref_position,
        occurrences, sequences, long_arc::integer], NULL
    FROM seqpat_store.nodes WHERE %s AND dataset_id = (SELECT id FROM d)
    UNION ALL
    SELECT 'terminal', ARRAY[sequence_id, position, parent, first_item], NULL
    FROM seqpat_store.terminals WHERE %s AND dataset_id = (SELECT id FROM d)
) TO STDOUT (FORMAT binary);

-- name: clear_tree
-- Leave a dataset with its events and a bare root.
SELECT seqpat_store.clear_tree(%s);

-- name: count_events
-- The dataset's own count may be what a rebuild has to mend.
SELECT coalesce(sum(length), 0)::bigint FROM seqpat_store.sequences WHERE dataset_id = %s;

-- name: remove_leftovers
-- Drop these items, which no event has, and these sequences' data that belongs to no event.
WITH items AS (
    DELETE FROM seqpat_store.items
    WHERE dataset_id = %(dataset)s AND code = ANY (%(codes)s::integer[])
)
DELETE FROM seqpat_store.event_data AS e
WHERE e.dataset_id = %(dataset)s AND e.sequence_id = ANY (%(sequences)s::bigint[]) AND NOT EXISTS (
    SELECT FROM seqpat_store.sequences AS s
    WHERE s.dataset_id = %(dataset)s AND s.id = e.sequence_id
        AND e.position >= s.start AND e.position < s.start + s.length
);
