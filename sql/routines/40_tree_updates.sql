-- The tree's side of an update. Python inserts and deletes the splitters; these routines read the
-- part of the tree that it needs, and write the result, each in one round trip on any data.

-- The terminals in `spans`; and the β-splitters of each tail, found by following the terminal
-- chain back from its end while the terminal's parent still reaches that end.
CREATE OR REPLACE FUNCTION seqpat_store.read_terminals(
    dataset integer, spans seqpat_store.span[], tails seqpat_store.span[]
) RETURNS TABLE (sequence bigint, at bigint, head bigint, item integer, head_depth integer)
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE chain AS (
        SELECT sequence_id, stop AS position, NULL::bigint AS parent, NULL::integer AS first_item,
            NULL::integer AS depth, start, stop
        FROM unnest(tails)
        UNION ALL
        SELECT t.*, n.depth, chain.start, chain.stop
        FROM chain, seqpat_store.terminal(dataset, chain.sequence_id, chain.position - 1) AS t,
            seqpat_store.node(dataset, t.parent) AS n
        -- A suffix that the cap cuts right at the end has no `$` to lose.
        WHERE chain.position > chain.start
            AND t.position + n.depth >= chain.stop + (n.link = -1)::integer
    )
    SELECT sequence_id, position, parent, first_item, depth FROM chain WHERE position < stop
    UNION ALL
    SELECT found.*, 0 FROM unnest(spans) AS s, LATERAL (
        SELECT sequence_id, position, parent, first_item FROM seqpat_store.terminals
        WHERE dataset_id = dataset AND sequence_id = s.sequence_id
            AND position >= s.start AND position < s.stop OFFSET 0
    ) AS found;
END $$;

-- How far each suffix of the runs matches the tree: McCreight's rescan and scan, reading only.
-- A run's suffixes are those of `text` that start after `start` up to `stop` items; 0 ends a text.
-- Each step looks at one arc, and at most one block of its label. Suffix links keep the number of
-- steps linear.
CREATE OR REPLACE FUNCTION seqpat_store.read_matches(
    dataset integer, cap integer, text integer[], runs seqpat_store.run[]
) RETURNS TABLE (
    matched integer, next_item integer, locus bigint, sequence bigint, at bigint, item integer
) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE walk AS (
        -- The suffix is known to match for `known` items, and has passed `node`, at `depth`.
        SELECT start, stop, node, depth, NULL::bigint AS link, known, false AS ended,
            0 AS arc_item, NULL::bigint AS child, NULL::bigint AS ref_sequence,
            NULL::bigint AS ref_position
        FROM unnest(runs)
        UNION ALL
        SELECT here.start, walk.stop,
            CASE WHEN step.passes THEN child.id ELSE here.node END,
            CASE WHEN step.passes THEN child.depth ELSE here.depth END,
            CASE WHEN step.passes THEN child.link ELSE here.link END,
            step.known,
            child.parent IS NULL OR scan.known IS NOT NULL OR step.known = cap,
            coalesce(scan.arc_item, 0), child.id, child.ref_sequence, child.ref_position
        FROM walk
        -- When a suffix has ended, the next one starts over the suffix link.
        CROSS JOIN LATERAL (
            SELECT walk.start + walk.ended::integer AS start,
                CASE WHEN NOT walk.ended OR walk.node = 0 THEN walk.node ELSE coalesce(
                    walk.link, (SELECT link FROM seqpat_store.node(dataset, walk.node))
                ) END AS node,
                greatest(walk.depth - walk.ended::integer, 0) AS depth,
                CASE WHEN NOT walk.ended THEN walk.link END AS link,
                greatest(walk.known - walk.ended::integer, 0) AS known
            OFFSET 0
        ) AS here
        LEFT JOIN LATERAL (
            SELECT c.*, greatest(here.known, here.depth + 1) AS scan_from,
                -- The scan stops at the arc's end or the block's, whichever is first.
                least(c.depth, cap, ((c.ref_position + greatest(here.known, here.depth + 1)) | 127)
                    + 1 - c.ref_position)::integer AS scan_to
            FROM seqpat_store.child(dataset, here.node, text[here.start + here.depth + 1]) AS c
            WHERE text[here.start + here.depth + 1] > 0
            OFFSET 0
        ) AS child ON true
        -- The first mismatch. A label that runs past its sequence's end reads as null.
        LEFT JOIN LATERAL (
            SELECT label.known, label.arc_item FROM (
                SELECT each.known, each.items[child.ref_position + each.known - each.start + 1]
                    AS arc_item
                FROM (
                    SELECT b.start, b.items,
                        generate_series(child.scan_from, child.scan_to - 1) AS known
                    FROM (SELECT) AS always LEFT JOIN seqpat_store.blocks AS b
                        ON b.dataset_id = dataset AND b.sequence_id = child.ref_sequence
                        AND b.number = (child.ref_position + child.scan_from) >> 7
                    WHERE child.scan_from < child.scan_to
                ) AS each
            ) AS label
            WHERE label.arc_item IS DISTINCT FROM text[here.start + label.known + 1]
            LIMIT 1
        ) AS scan ON true
        CROSS JOIN LATERAL (
            SELECT reached.known,
                -- A node at the cap has no link, so the walk stays above it.
                reached.known >= child.depth AND child.depth < cap AS passes
            FROM (
                SELECT coalesce(scan.known, greatest(child.scan_to, here.known, here.depth))
            ) AS reached (known)
        ) AS step
        WHERE walk.start + walk.ended::integer < walk.stop
    )
    SELECT known, arc_item, coalesce(child, node),
        CASE WHEN child IS NULL THEN ref_sequence END,
        CASE WHEN child IS NULL THEN ref_position END,
        text[start + depth + 1]
    FROM walk WHERE ended ORDER BY start;
END $$;

-- These nodes and all their ancestors, each once.
CREATE OR REPLACE FUNCTION seqpat_store.read_paths(dataset integer, lowest bigint[])
RETURNS SETOF seqpat_store.node_row LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE path AS (
        SELECT n.* FROM unnest(lowest) AS wanted (id), seqpat_store.node(dataset, wanted.id) AS n
        UNION
        SELECT n.* FROM (SELECT DISTINCT parent FROM path) AS above,
            seqpat_store.node(dataset, above.parent) AS n
    )
    SELECT * FROM path;
END $$;

-- Any few children of each node: never all, for there may be 100,000. Terminals have no id.
CREATE OR REPLACE FUNCTION seqpat_store.read_children(
    dataset integer, parents bigint[], counts integer[]
) RETURNS SETOF seqpat_store.node_row LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT found.* FROM unnest(parents, counts) AS wanted (node, count), LATERAL (
        SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences,
            sequences
        FROM seqpat_store.nodes WHERE dataset_id = dataset AND parent = wanted.node
        UNION ALL
        SELECT NULL, parent, first_item, NULL, NULL, sequence_id, position, 1, 1
        FROM seqpat_store.terminals WHERE dataset_id = dataset AND parent = wanted.node
        LIMIT wanted.count
    ) AS found;
END $$;

-- Up to `wanted` ids of nodes that are gone. If ids only grew, a sliding window would leave ever
-- more index pages that hold one long-lived node each. The search goes round the ids, from where
-- the last one stopped, and gives up after a bounded stretch.
CREATE OR REPLACE FUNCTION seqpat_store.unused_node_ids(dataset integer, wanted integer)
RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    ids bigint[] := '{}';
    first bigint;
    stop bigint;
    never_used bigint;
    budget bigint;
BEGIN
    SELECT next_node_to_reuse, next_node, least(next_node - 1, 32::bigint * wanted + 1000)
    INTO first, never_used, budget FROM seqpat_store.datasets WHERE id = dataset;
    WHILE budget > 0 AND cardinality(ids) < wanted LOOP
        IF first >= never_used THEN
            first := 1;
        END IF;
        stop := least(never_used, first + least(budget, 4 * wanted));
        ids := ids || ARRAY(
            SELECT generate_series(first, stop - 1)
            EXCEPT
            SELECT id FROM seqpat_store.nodes
            WHERE dataset_id = dataset AND id >= first AND id < stop
            ORDER BY 1
        );
        budget := budget - (stop - first);
        first := stop;
    END LOOP;
    UPDATE seqpat_store.datasets SET next_node_to_reuse = coalesce(ids[wanted] + 1, first)
    WHERE id = dataset;
    RETURN ids[:wanted];
END $$;

-- Write each affected node and terminal once. `changed_nodes` carries the frontal set's supports.
CREATE OR REPLACE FUNCTION seqpat_store.write_tree(
    dataset integer,
    new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[],
    removed_nodes bigint[],
    new_terminals seqpat_store.terminal_row[], changed_terminals seqpat_store.terminal_row[],
    removed_terminals seqpat_store.place[],
    removed_items integer[], next_id bigint
) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    size bigint;
BEGIN
    DELETE FROM seqpat_store.terminals AS t USING unnest(removed_terminals) AS gone
    WHERE t.dataset_id = dataset AND t.sequence_id = gone.sequence_id
        AND t.position = gone.position;
    DELETE FROM seqpat_store.nodes AS n USING unnest(removed_nodes) AS gone (id)
    WHERE n.dataset_id = dataset AND n.id = gone.id;
    DELETE FROM seqpat_store.items AS i USING unnest(removed_items) AS gone (code)
    WHERE i.dataset_id = dataset AND i.code = gone.code;

    UPDATE seqpat_store.nodes AS n
    SET parent = c.parent, first_item = c.first_item, long_arc = c.long_arc,
        ref_sequence = c.ref_sequence, ref_position = c.ref_position,
        occurrences = c.occurrences, sequences = c.sequences
    FROM unnest(changed_nodes) AS c WHERE n.dataset_id = dataset AND n.id = c.id;
    UPDATE seqpat_store.terminals AS t SET parent = c.parent, first_item = c.first_item
    FROM unnest(changed_terminals) AS c
    WHERE t.dataset_id = dataset AND t.sequence_id = c.sequence_id AND t.position = c.position;

    INSERT INTO seqpat_store.nodes (dataset_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences, long_arc)
    SELECT dataset, * FROM unnest(new_nodes);
    INSERT INTO seqpat_store.terminals (dataset_id, sequence_id, position, parent, first_item)
    SELECT dataset, * FROM unnest(new_terminals);

    UPDATE seqpat_store.datasets
    SET nodes = nodes + cardinality(new_nodes) - cardinality(removed_nodes), next_node = next_id
    WHERE id = dataset RETURNING events INTO size;
    PERFORM seqpat_store.keep_statistics_fresh(size);
END $$;

-- After a whole tree was copied in: give the root its supports, and the dataset its counts.
CREATE OR REPLACE FUNCTION seqpat_store.finish_load(
    dataset integer, node_count bigint, sequence_count bigint, event_count bigint
) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE seqpat_store.nodes SET occurrences = event_count, sequences = sequence_count
    WHERE dataset_id = dataset AND id = 0;
    UPDATE seqpat_store.datasets
    SET nodes = node_count, next_node = node_count, sequences = sequence_count, events = event_count
    WHERE id = dataset;
    PERFORM seqpat_store.keep_statistics_fresh(event_count);
END $$;
