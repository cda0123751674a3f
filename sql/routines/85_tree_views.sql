-- The tree itself, for administrators. The ranges on ids are always true; they tell the planner to
-- use the index, and so to leave other datasets unread.

-- The text of `length` events. Labels can be as long as a sequence, so past 50 it counts the rest.
CREATE OR REPLACE FUNCTION seqpat_store.label(
    dataset integer, sequence bigint, first bigint, length bigint
) RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (
        SELECT array_to_string(text.items, ' → ')
            || CASE WHEN length > 50 THEN format(' → … (%s more)', length - 50) ELSE '' END
        FROM seqpat_store.codes_at(dataset, sequence, first, least(length, 50)),
            seqpat_store.decoded(dataset, codes) AS text
    );
END $$;

CREATE OR REPLACE VIEW seqpat_store.dataset_nodes AS
SELECT d.name AS dataset, n.* FROM seqpat_store.datasets AS d, LATERAL (
    SELECT dataset_id, id, parent, link, depth, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes WHERE dataset_id = d.id AND id BETWEEN 0 AND d.next_node OFFSET 0
) AS n;

CREATE OR REPLACE VIEW seqpat.tree_nodes AS
SELECT dataset, id AS node, nullif(parent, -1) AS parent, depth,
    seqpat_store.label(dataset_id, ref_sequence, ref_position, depth) AS label,
    occurrences, sequences
FROM seqpat_store.dataset_nodes;

CREATE OR REPLACE VIEW seqpat.suffix_links AS
SELECT n.dataset, n.id AS node,
    seqpat_store.label(n.dataset_id, n.ref_sequence, n.ref_position, n.depth) AS label,
    n.link AS target,
    (SELECT seqpat_store.label(t.dataset_id, t.ref_sequence, t.ref_position, t.depth)
     FROM seqpat_store.nodes AS t WHERE t.dataset_id = n.dataset_id AND t.id = n.link)
        AS target_label
FROM seqpat_store.dataset_nodes AS n WHERE n.id <> 0 AND n.link <> -1;

CREATE OR REPLACE VIEW seqpat_store.dataset_terminals AS
SELECT d.name AS dataset, d.id AS dataset_id, s.id AS sequence_id, s.key, s.start, s.length,
    t.position, t.parent,
    least(s.start + s.length - t.position, d.length_cap) AS depth
FROM seqpat_store.datasets AS d JOIN seqpat_store.sequences AS s ON s.dataset_id = d.id, LATERAL (
    SELECT position, parent FROM seqpat_store.terminals
    WHERE dataset_id = d.id AND sequence_id = s.id
        AND position BETWEEN s.start AND s.start + s.length OFFSET 0
) AS t;

CREATE OR REPLACE VIEW seqpat.terminal_chain AS
SELECT dataset, key AS sequence, position - start + 1 AS position,
    nullif(position - start + 2, length + 1) AS next_position, parent,
    seqpat_store.label(dataset_id, sequence_id, position, depth) AS label
FROM seqpat_store.dataset_terminals;

CREATE OR REPLACE VIEW seqpat.tree_arcs AS
SELECT arc.dataset, arc.parent, arc.child, arc.child IS NULL AS terminal,
    concat_ws(' → ',
        nullif(seqpat_store.label(arc.dataset_id, arc.sequence_id, arc.position + above.depth,
            arc.depth - above.depth), ''),
        CASE WHEN arc.child IS NULL THEN '$' END) AS label,
    s.key AS sequence,
    arc.position + above.depth - s.start + 1 AS from_position,
    arc.position + arc.depth - s.start AS to_position
FROM (
    SELECT dataset, dataset_id, parent, id, ref_sequence, ref_position, depth::bigint
    FROM seqpat_store.dataset_nodes
    UNION ALL
    SELECT dataset, dataset_id, parent, NULL, sequence_id, position, depth
    FROM seqpat_store.dataset_terminals
) AS arc (dataset, dataset_id, parent, child, sequence_id, position, depth),
LATERAL (SELECT depth FROM seqpat_store.nodes
         WHERE dataset_id = arc.dataset_id AND id = arc.parent LIMIT 1) AS above,
LATERAL (SELECT key, start FROM seqpat_store.sequences
         WHERE dataset_id = arc.dataset_id AND id = arc.sequence_id LIMIT 1) AS s;
