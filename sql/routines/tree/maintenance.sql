-- What `verify` and `rebuild` need of one tree.

-- Move sequences to a new tree of the same partition, with all the items. Both need building then.
CREATE OR REPLACE FUNCTION seqpat_store.move_sequences(
    source integer, target integer, first integer, last integer
) RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    INSERT INTO seqpat_store.items (tree_id, code, item)
    SELECT target, code, item FROM seqpat_store.items WHERE tree_id = source;
    UPDATE seqpat_store.sequences SET tree_id = target
    WHERE tree_id = source AND id BETWEEN first AND last;
    UPDATE seqpat_store.blocks SET tree_id = target
    WHERE tree_id = source AND sequence_id BETWEEN first AND last;
    UPDATE seqpat_store.event_data SET tree_id = target
    WHERE tree_id = source AND sequence_id BETWEEN first AND last;
    UPDATE seqpat_store.trees AS t
    SET next_sequence = last + 1, last_item_code = s.last_item_code, longest_item = s.longest_item,
        latest_time = s.latest_time
    FROM seqpat_store.trees AS s WHERE s.id = source AND t.id = target;
END $$;

-- The latest time that a tree's events have. One with no time never expires, so it counts as infinite.
CREATE OR REPLACE FUNCTION seqpat_store.latest_time(tree integer) RETURNS timestamptz
LANGUAGE sql STABLE AS $$
    SELECT coalesce(max(coalesce(each.time, 'infinity')), '-infinity')
    FROM seqpat_store.blocks LEFT JOIN unnest(times) AS each (time) ON true WHERE tree_id = tree
$$;

-- Before a rebuild, mend what is derived from the events but is no part of the tree: data that
-- belongs to no event of `strays`, the first times of `wrong_times`, and the tree's own marks.
CREATE OR REPLACE FUNCTION seqpat_store.mend_bookkeeping(
    tree integer, strays integer[], wrong_times integer[]
) RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.event_data AS e
    WHERE e.tree_id = tree AND e.sequence_id = ANY (strays) AND NOT EXISTS (
        SELECT FROM seqpat_store.sequence(tree, e.sequence_id) AS s
        WHERE e.position >= s.start AND e.position < s.stop);
    UPDATE seqpat_store.sequences AS s
    SET first_time = (SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1))
    WHERE s.tree_id = tree AND s.id = ANY (wrong_times);
    UPDATE seqpat_store.trees SET latest_time = seqpat_store.latest_time(tree),
        next_sequence = greatest(next_sequence,
            (SELECT max(id) + 1 FROM seqpat_store.sequences WHERE tree_id = tree))
    WHERE id = tree;
END $$;

-- All of a tree's rows, each with a tag that says what it is.
CREATE OR REPLACE FUNCTION seqpat_store.read_tree(tree integer, with_nodes boolean)
RETURNS TABLE (kind text, cells bigint[], sequence_key text) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT 'tree', ARRAY[seqpat_store.cap_of(d.length_cap), t.sequences, t.events, t.nodes,
        t.next_node, t.next_sequence,
        (with_nodes AND t.latest_time < seqpat_store.latest_time(tree))::integer]::bigint[], NULL
    FROM seqpat_store.trees AS t JOIN seqpat_store.datasets AS d ON d.id = t.dataset_id
    WHERE t.id = tree
    UNION ALL
    SELECT 'item', ARRAY[code::bigint, min(code) OVER (PARTITION BY item COLLATE "C")], NULL
    FROM seqpat_store.items WHERE tree_id = tree
    UNION ALL
    SELECT 'sequence', ARRAY[id, start, length, (first_time IS DISTINCT FROM (
        SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1)))::integer], key
    FROM seqpat_store.sequences AS s WHERE tree_id = tree
    UNION ALL
    SELECT CASE WHEN number = seqpat_store.block_number(start)
            AND number = seqpat_store.block_number(start + cardinality(items) - 1)
            AND array_position(items, NULL) IS NULL
            AND (times IS NULL OR cardinality(times) = cardinality(items))
        THEN 'block' ELSE 'malformed block' END,
        ARRAY[sequence_id, start] || array_remove(items, NULL)::bigint[], NULL
    FROM seqpat_store.blocks WHERE tree_id = tree
    UNION ALL
    SELECT 'data', ARRAY[sequence_id, min(position), max(position)], NULL
    FROM seqpat_store.event_data WHERE tree_id = tree GROUP BY sequence_id
    UNION ALL
    SELECT CASE WHEN length(terminals) % 16 = 0 THEN 'node' ELSE 'malformed node' END,
        ARRAY[id, parent, first_item, depth, link, ref_sequence, ref_position,
            occurrences, sequences, starts, long_arc::integer], NULL
    FROM seqpat_store.nodes WHERE with_nodes AND tree_id = tree
    UNION ALL
    SELECT 'terminal', ARRAY[t.sequence_id, t.position, t.parent, t.first_item, t.starts], NULL
    FROM seqpat_store.nodes AS n, seqpat_store.unpacked(n.id, n.terminals) AS t
    WHERE with_nodes AND n.tree_id = tree
    UNION ALL
    SELECT 'terminal', ARRAY[sequence_id, position, parent, first_item, starts], NULL
    FROM seqpat_store.spilled_terminals WHERE with_nodes AND tree_id = tree
    UNION ALL
    SELECT 'chain', ARRAY[sequence_id, base + coalesce(array_lower(parents, 1), 1) - 1]
        || array_replace(parents, NULL, -1)::bigint[], NULL
    FROM seqpat_store.chains WHERE with_nodes AND tree_id = tree;
END $$;
