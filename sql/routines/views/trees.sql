-- The trees themselves, for administrators. The ranges on ids and positions are always true; they
-- tell the planner to use the index, and so to leave other trees unread.

-- The text of `length` events. Labels can be as long as a sequence, so past 50 it counts the rest.
CREATE OR REPLACE FUNCTION seqpat_store.label(
    tree integer, sequence integer, first bigint, length bigint
) RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
BEGIN
    RETURN (
        SELECT array_to_string(text.items, ' → ')
            || CASE WHEN length > 50 THEN format(' → … (%s more)', length - 50) ELSE '' END
        FROM seqpat_store.codes_at(tree, sequence, first, least(length, 50)),
            seqpat_store.decoded(tree, codes) AS text
    );
END $$;

-- Nodes are shown as `id_base` plus their id, so that no two in a dataset have the same number.
CREATE OR REPLACE VIEW seqpat_store.dataset_trees AS
SELECT d.name AS dataset, t.id AS tree, t.next_node,
    CASE WHEN t.number = 0 AND d.segment IS NULL AND d.period IS NULL THEN 0
        ELSE t.id::bigint << 32 END AS id_base,
    t.segment, CASE WHEN d.period IS NOT NULL THEN t.period END AS period,
    t.sequences::bigint, t.events::bigint, t.nodes::bigint, t.updated_at
FROM seqpat_store.datasets AS d JOIN seqpat_store.trees AS t ON t.dataset_id = d.id;

CREATE OR REPLACE VIEW seqpat.trees AS
SELECT dataset, tree, segment, period, id_base AS root, sequences, events, nodes, updated_at
FROM seqpat_store.dataset_trees;

CREATE OR REPLACE VIEW seqpat_store.dataset_nodes AS
SELECT t.dataset, t.tree, t.id_base, n.* FROM seqpat_store.dataset_trees AS t, LATERAL (
    SELECT id, parent, link, depth, ref_sequence, ref_position, occurrences, sequences, starts
    FROM seqpat_store.nodes WHERE tree_id = t.tree AND id BETWEEN 0 AND t.next_node OFFSET 0
) AS n;

CREATE OR REPLACE VIEW seqpat.tree_nodes AS
SELECT dataset, id_base + id AS node, id_base + nullif(parent, -1) AS parent, depth,
    seqpat_store.label(tree, ref_sequence, ref_position, depth) AS label,
    occurrences::bigint, sequences::bigint, starts::bigint, tree
FROM seqpat_store.dataset_nodes;

CREATE OR REPLACE VIEW seqpat.suffix_links AS
SELECT n.dataset, n.id_base + n.id AS node,
    seqpat_store.label(n.tree, n.ref_sequence, n.ref_position, n.depth) AS label,
    n.id_base + n.link AS target,
    (SELECT seqpat_store.label(t.tree_id, t.ref_sequence, t.ref_position, t.depth)
     FROM seqpat_store.nodes AS t WHERE t.tree_id = n.tree AND t.id = n.link) AS target_label,
    n.tree
FROM seqpat_store.dataset_nodes AS n WHERE n.id <> 0 AND n.link <> -1;

CREATE OR REPLACE VIEW seqpat_store.dataset_terminals AS
SELECT s.dataset, t.tree, t.id_base, s.id AS sequence_id, s.key, s.start, s.length,
    c.base + subscript - 1 AS position, c.parents[subscript] AS parent,
    least(s.start + s.length - (c.base + subscript - 1), s.length_cap) AS depth
FROM seqpat_store.dataset_sequences AS s
JOIN seqpat_store.dataset_trees AS t ON t.tree = s.tree_id, LATERAL (
    SELECT base, parents FROM seqpat_store.chains
    WHERE tree_id = t.tree AND sequence_id = s.id
        AND base BETWEEN s.start - 1000000 AND s.start + s.length OFFSET 0
) AS c, generate_subscripts(c.parents, 1) AS subscript
WHERE c.parents[subscript] IS NOT NULL;

CREATE OR REPLACE VIEW seqpat.terminal_chain AS
SELECT dataset, key AS sequence, position - start + 1 AS position,
    nullif(position - start + 2, length + 1) AS next_position, id_base + parent AS parent,
    seqpat_store.label(tree, sequence_id, position, depth) AS label, tree
FROM seqpat_store.dataset_terminals;

CREATE OR REPLACE VIEW seqpat.tree_arcs AS
SELECT arc.dataset, arc.id_base + arc.parent AS parent, arc.id_base + arc.child AS child,
    arc.child IS NULL AS terminal,
    concat_ws(' → ',
        nullif(seqpat_store.label(arc.tree, arc.sequence_id, arc.position + above.depth,
            arc.depth - above.depth), ''),
        CASE WHEN arc.child IS NULL THEN '$' END) AS label,
    s.key AS sequence,
    arc.position + above.depth - s.start + 1 AS from_position,
    arc.position + arc.depth - s.start AS to_position,
    arc.tree
FROM (
    SELECT dataset, tree, id_base, parent, id, ref_sequence, ref_position, depth::bigint
    FROM seqpat_store.dataset_nodes
    UNION ALL
    SELECT dataset, tree, id_base, parent, NULL, sequence_id, position, depth
    FROM seqpat_store.dataset_terminals
) AS arc (dataset, tree, id_base, parent, child, sequence_id, position, depth),
LATERAL (SELECT depth FROM seqpat_store.nodes
         WHERE tree_id = arc.tree AND id = arc.parent LIMIT 1) AS above,
LATERAL (SELECT key, start FROM seqpat_store.sequences
         WHERE tree_id = arc.tree AND id = arc.sequence_id LIMIT 1) AS s;

CREATE OR REPLACE VIEW seqpat.crowns AS
SELECT d.name AS dataset, NOT loose.has_whole_tree AS in_use, coalesce(c.nodes, 0) AS nodes,
    coalesce(c.sequences, 0) AS sequences, coalesce(c.events, 0) AS events,
    loose.sequences AS loose_sequences, loose.events AS loose_events, c.updated_at
FROM seqpat_store.datasets AS d LEFT JOIN seqpat_store.crowns AS c ON c.dataset_id = d.id, LATERAL (
    SELECT coalesce(bool_or(sequence_id = 0), false) AS has_whole_tree,
        count(*) FILTER (WHERE sequence_id > 0) AS sequences,
        coalesce(sum(size) FILTER (WHERE tree_id > 0), 0) AS events
    FROM (
        SELECT tree_id, sequence_id, max(size) AS size FROM seqpat_store.loose WHERE dataset_id = d.id
        GROUP BY tree_id, sequence_id
    ) AS marked
) AS loose
WHERE EXISTS (SELECT FROM seqpat_store.trees WHERE dataset_id = d.id AND crowned);

COMMENT ON VIEW seqpat.crowns IS 'The index that answers for all the trees of a split or large dataset at once.';
COMMENT ON COLUMN seqpat.crowns.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.crowns.in_use IS
    'False if a whole tree is not in it, so that questions about that tree visit every tree of their slice.';
COMMENT ON COLUMN seqpat.crowns.nodes IS 'How many patterns it has counts for.';
COMMENT ON COLUMN seqpat.crowns.sequences IS 'How many sequences it counted at its last upkeep.';
COMMENT ON COLUMN seqpat.crowns.events IS 'Their events.';
COMMENT ON COLUMN seqpat.crowns.loose_sequences IS 'How many sequences have changed since.';
COMMENT ON COLUMN seqpat.crowns.loose_events IS 'Their events, which each question counts one by one.';
COMMENT ON COLUMN seqpat.crowns.updated_at IS 'When it last had an upkeep, or null if never.';
