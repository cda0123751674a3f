-- The tree's side of an update. Python inserts and deletes the splitters; these routines read the
-- part of the tree that it needs, and write the result, each in one round trip on any data.

-- The terminals in `spans`; and the β-splitters of each tail, found by following the terminal
-- chain back from its end while the terminal's parent still reaches that end.
CREATE OR REPLACE FUNCTION seqpat_store.read_terminals(
    tree integer, spans seqpat_store.span[], tails seqpat_store.span[]
) RETURNS TABLE (
    sequence integer, at bigint, head integer, item integer, whole integer, head_depth integer
) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE chain AS (
        SELECT sequence_id, stop AS position, NULL::integer AS parent, NULL::bytea AS packed,
            NULL::integer AS depth, start, stop
        FROM unnest(tails)
        UNION ALL
        SELECT chain.sequence_id, chain.position - 1, n.id, n.terminals, n.depth,
            chain.start, chain.stop
        FROM chain, seqpat_store.parent_of(tree, chain.sequence_id, chain.position - 1) AS n
        -- A suffix that the cap cuts right at the end has no `$` to lose.
        WHERE chain.position > chain.start
            AND chain.position - 1 + n.depth >= chain.stop + (n.link = -1)::integer
    )
    SELECT t.*, found.depth FROM (
        SELECT sequence_id, position, parent, packed, depth FROM chain WHERE position < stop
        UNION ALL
        SELECT s.sequence_id, link.position, n.id, n.terminals, 0 FROM unnest(spans) AS s, LATERAL (
            SELECT position, parents[position - base + 1] AS parent FROM (
                SELECT base, parents, generate_series(greatest(s.start, base),
                    least(s.stop, base + seqpat_store.block_size()) - 1) AS position
                FROM seqpat_store.chains WHERE tree_id = tree AND sequence_id = s.sequence_id
                    AND base >= seqpat_store.block_base(s.start) AND base < s.stop
            ) AS each OFFSET 0
        ) AS link, seqpat_store.node(tree, link.parent) AS n
    ) AS found,
        seqpat_store.terminal(tree, found.parent, found.packed, found.sequence_id, found.position) AS t;
END $$;

-- How far each suffix of the runs matches the tree: McCreight's rescan and scan, reading only.
-- A run's suffixes are those of `text` that start after `start` up to `stop` items; 0 ends a text.
--
-- Each row of the walk is one step of one suffix, which stands at a node:
--   1. If the last step ended a suffix, take the next, and follow the node's suffix link. All but
--      the first item of the last match is then `known` to match too.
--   2. Find the child whose arc begins with the suffix's next item. With none, the suffix has ended.
--   3. Compare the arc's label from where the known part stops, up to the end of the arc or of one
--      block. A mismatch ends the suffix. An arc that is all known costs no comparison: the rescan.
--   4. At the arc's end, move to the child. Otherwise stay, and go on with the next block.
-- Suffix links keep the number of steps linear.
CREATE OR REPLACE FUNCTION seqpat_store.read_matches(
    tree integer, cap integer, text integer[], runs seqpat_store.run[]
) RETURNS TABLE (
    matched integer, next_item integer, locus integer, sequence integer, at bigint, item integer,
    whole integer
) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE walk AS (
        -- The suffix is known to match for `known` items, and has passed `node`, at `depth`.
        SELECT start, stop, node, depth, NULL::integer AS link, known, false AS ended,
            0 AS arc_item, NULL::integer AS child, NULL::integer AS ref_sequence,
            NULL::bigint AS ref_position, 0 AS starts
        FROM unnest(runs)
        UNION ALL
        SELECT here.start, walk.stop,
            CASE WHEN step.passes THEN child.id ELSE here.node END,
            CASE WHEN step.passes THEN child.depth ELSE here.depth END,
            CASE WHEN step.passes THEN child.link ELSE here.link END,
            step.known,
            child.parent IS NULL OR scan.known IS NOT NULL OR step.known = cap,
            coalesce(scan.arc_item, 0), child.id, child.ref_sequence, child.ref_position,
            child.starts
        FROM walk
        -- When a suffix has ended, the next one starts over the suffix link.
        CROSS JOIN LATERAL (
            SELECT walk.start + walk.ended::integer AS start,
                CASE WHEN NOT walk.ended OR walk.node = 0 THEN walk.node ELSE coalesce(
                    walk.link, (SELECT link FROM seqpat_store.node(tree, walk.node))
                ) END AS node,
                greatest(walk.depth - walk.ended::integer, 0) AS depth,
                CASE WHEN NOT walk.ended THEN walk.link END AS link,
                greatest(walk.known - walk.ended::integer, 0) AS known
            OFFSET 0
        ) AS here
        LEFT JOIN LATERAL (
            SELECT c.*, greatest(here.known, here.depth + 1) AS scan_from,
                -- The scan stops at the arc's end or the block's, whichever is first.
                least(c.depth, cap, seqpat_store.block_size() - c.ref_position
                    + seqpat_store.block_base(c.ref_position + greatest(here.known, here.depth + 1))
                )::integer AS scan_to
            FROM seqpat_store.child(tree, here.node, text[here.start + here.depth + 1]) AS c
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
                        ON b.tree_id = tree AND b.sequence_id = child.ref_sequence
                        AND b.number = seqpat_store.block_number(child.ref_position + child.scan_from)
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
        text[start + depth + 1], starts
    FROM walk WHERE ended ORDER BY start;
END $$;

-- These nodes and all their ancestors, each once.
CREATE OR REPLACE FUNCTION seqpat_store.read_paths(tree integer, lowest integer[])
RETURNS SETOF seqpat_store.node_row LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE path AS (
        SELECT n.* FROM unnest(lowest) AS wanted (id), seqpat_store.node(tree, wanted.id) AS n
        UNION
        SELECT n.* FROM (SELECT DISTINCT parent FROM path) AS above,
            seqpat_store.node(tree, above.parent) AS n
    )
    SELECT * FROM path;
END $$;

-- Any few children of each node: never all, for there may be 100,000. Terminals have no id.
CREATE OR REPLACE FUNCTION seqpat_store.read_children(
    tree integer, parents integer[], counts integer[]
) RETURNS SETOF seqpat_store.node_row LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT found.* FROM unnest(parents, counts) AS wanted (node, count), LATERAL (
        SELECT * FROM seqpat_store.terminal_children(tree, wanted.node)
        UNION ALL
        SELECT * FROM seqpat_store.node_children(tree, wanted.node)
        LIMIT wanted.count
    ) AS found;
END $$;

-- For each node, whether a terminal in the span beside it lies below it.
CREATE OR REPLACE FUNCTION seqpat_store.read_holders(
    tree integer, nodes integer[], spans seqpat_store.span[]
) RETURNS SETOF boolean LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT EXISTS (
        SELECT FROM seqpat_store.places_below(tree, wanted.node, NULL, NULL, NULL) AS p
        WHERE p.sequence_id = wanted.sequence_id
            AND p.position >= wanted.start AND p.position < wanted.stop OFFSET 0)
    FROM unnest(nodes, spans) AS wanted (node, sequence_id, start, stop);
END $$;

-- Up to `wanted` ids of nodes that are gone. If ids only grew, a sliding window would leave ever
-- more index pages that hold one long-lived node each. The search goes round the ids, from where
-- the last one stopped, and gives up after a bounded stretch.
CREATE OR REPLACE FUNCTION seqpat_store.unused_node_ids(tree integer, wanted integer)
RETURNS integer[] LANGUAGE plpgsql {planner} AS $$
DECLARE
    ids integer[] := '{}';
    first integer;
    stop integer;
    never_used integer;
    budget bigint;
BEGIN
    SELECT next_node_to_reuse, next_node, least(next_node - 1, 32::bigint * wanted + 1000)
    INTO first, never_used, budget FROM seqpat_store.trees WHERE id = tree;
    WHILE budget > 0 AND cardinality(ids) < wanted LOOP
        IF first >= never_used THEN
            first := 1;
        END IF;
        stop := least(never_used, first + least(budget, 4 * wanted));
        ids := ids || ARRAY(
            SELECT generate_series(first, stop - 1)
            EXCEPT
            SELECT id FROM seqpat_store.nodes
            WHERE tree_id = tree AND id >= first AND id < stop
            ORDER BY 1
        );
        budget := budget - (stop - first);
        first := stop;
    END LOOP;
    UPDATE seqpat_store.trees SET next_node_to_reuse = coalesce(ids[wanted] + 1, first)
    WHERE id = tree;
    RETURN ids[:wanted];
END $$;

-- A row of the terminal chain after some changes. Each is a subscript, then a parent or -1 for none.
CREATE OR REPLACE FUNCTION seqpat_store.patched(parents integer[], changes integer[])
RETURNS integer[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    FOR at IN 1 .. cardinality(changes) BY 2 LOOP
        parents[changes[at]] := nullif(changes[at + 1], -1);
    END LOOP;
    RETURN parents;
END $$;

-- Write each affected node, with its packed terminals, and each affected row of the chain, once.
-- `changed_nodes` carries the frontal set's counts.
CREATE OR REPLACE FUNCTION seqpat_store.write_tree(
    tree integer,
    new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[],
    packed bytea, removed_nodes integer[],
    spilled seqpat_store.terminal_row[], unspilled seqpat_store.place[],
    patches seqpat_store.chain_patch[], chain_changes integer[],
    removed_items integer[], next_id integer
) RETURNS void LANGUAGE plpgsql {planner} AS $$
DECLARE
    size integer;
BEGIN
    IF cardinality(unspilled) > 0 THEN
        DELETE FROM seqpat_store.spilled_terminals WHERE ctid = ANY (ARRAY(
            SELECT (SELECT ctid FROM seqpat_store.spilled_terminals AS t WHERE t.tree_id = tree
                    AND t.sequence_id = gone.sequence_id AND t.position = gone.position)
            FROM unnest(unspilled) AS gone));
    END IF;
    IF cardinality(removed_nodes) > 0 THEN
        DELETE FROM seqpat_store.nodes AS n USING unnest(removed_nodes) AS gone (id)
        WHERE n.tree_id = tree AND n.id = gone.id;
    END IF;
    IF cardinality(removed_items) > 0 THEN
        DELETE FROM seqpat_store.items AS i USING unnest(removed_items) AS gone (code)
        WHERE i.tree_id = tree AND i.code = gone.code;
    END IF;

    UPDATE seqpat_store.nodes AS n
    SET parent = c.parent, first_item = c.first_item, long_arc = c.long_arc,
        ref_sequence = c.ref_sequence, ref_position = c.ref_position,
        occurrences = c.occurrences, sequences = c.sequences, starts = c.starts,
        terminals = substring(packed, c.packed_from, c.packed_bytes)
    FROM unnest(changed_nodes) AS c WHERE n.tree_id = tree AND n.id = c.id;

    INSERT INTO seqpat_store.nodes (tree_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences, starts, long_arc, terminals)
    SELECT tree, id, parent, first_item, depth, link, ref_sequence, ref_position,
        occurrences, sequences, starts, long_arc, substring(packed, packed_from, packed_bytes)
    FROM unnest(new_nodes);
    IF cardinality(spilled) > 0 THEN
        INSERT INTO seqpat_store.spilled_terminals
            (tree_id, sequence_id, position, parent, first_item, starts)
        SELECT tree, * FROM unnest(spilled);
    END IF;

    WITH changed AS MATERIALIZED (
        SELECT p.sequence_id, p.base, old.ctid AS row_id,
            seqpat_store.patched(old.parents, chain_changes[p.first:p.last]) AS parents
        FROM unnest(patches) AS p LEFT JOIN LATERAL (
            SELECT ctid, parents FROM seqpat_store.chains AS c
            WHERE c.tree_id = tree AND c.sequence_id = p.sequence_id AND c.base = p.base OFFSET 0
        ) AS old ON true
    ), emptied AS (
        DELETE FROM seqpat_store.chains WHERE ctid = ANY (ARRAY(
            SELECT row_id FROM changed WHERE (0 <= ANY (parents)) IS NOT TRUE))
    )
    INSERT INTO seqpat_store.chains (tree_id, sequence_id, base, parents)
    SELECT tree, sequence_id, base, parents FROM changed WHERE 0 <= ANY (parents)
    ON CONFLICT (tree_id, sequence_id, base) DO UPDATE SET parents = excluded.parents;

    UPDATE seqpat_store.trees
    SET nodes = nodes + cardinality(new_nodes) - cardinality(removed_nodes), next_node = next_id
    WHERE id = tree RETURNING events INTO size;
    -- Tables outgrow their statistics slowly, so look only about every 128 events.
    IF size % 128 < cardinality(chain_changes) / 2 THEN
        PERFORM seqpat_store.keep_statistics_fresh();
    END IF;
END $$;

-- After a whole tree was copied in: record its counts, and keep only the items that it uses.
CREATE OR REPLACE FUNCTION seqpat_store.finish_build(tree integer, node_count integer)
RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    PERFORM seqpat_store.keep_statistics_fresh();
    DELETE FROM seqpat_store.items WHERE tree_id = tree AND code = ANY (ARRAY(
        SELECT code FROM seqpat_store.items WHERE tree_id = tree
        EXCEPT SELECT first_item FROM seqpat_store.frequent_children(tree, 'occurrences', 0, 1)));
    UPDATE seqpat_store.trees AS t
    SET nodes = node_count, next_node = node_count, sequences = root.sequences, events = root.occurrences
    FROM seqpat_store.node(tree, 0) AS root WHERE t.id = tree;
END $$;
