-- What the crown says of one run, and of whole sequences.

-- Whether a pattern of this length that has no node is rare enough to count in its copies.
CREATE OR REPLACE FUNCTION seqpat_store.crown_reaches(v seqpat_store.crown_view, length integer)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT v.dataset IS NOT NULL AND coalesce((v.floors)[least(length, cardinality(v.floors))], 1) <= 1024
$$;

-- Whether reading all of a slice's copies can be quicker than asking each of its trees.
CREATE OR REPLACE FUNCTION seqpat_store.has_small_trees(v seqpat_store.crown_view, trees integer[])
RETURNS boolean LANGUAGE sql IMMUTABLE
AS 'SELECT coalesce(v.events <= least(20000 * cardinality(trees), 5000000), false)';

-- Parts of a run's counts, which add up. With `by_tree`, each says its tree, and counts only sequences.
CREATE OR REPLACE FUNCTION seqpat_store.crown_counts(v seqpat_store.crown_view, items text[], by_tree boolean)
RETURNS TABLE (tree integer, occurrences bigint, sequences bigint) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    run integer[] := seqpat_store.crown_codes(v, items);
    deepest record;
    depth integer := 0;
    node integer := 0;
    parent_node integer;
BEGIN
    FOR length IN 1 .. cardinality(run) LOOP
        SELECT id INTO deepest FROM seqpat_store.crown_child(v.dataset, node, run[length]);
        EXIT WHEN NOT FOUND;
        depth := length;
        parent_node := node;
        node := deepest.id;
    END LOOP;
    IF depth = cardinality(run) AND by_tree THEN
        RETURN QUERY
        SELECT c.trees[width_bucket(each.slot::integer, c.slots)], NULL::bigint, each.count FROM (
            SELECT entry >> 32 AS slot, seqpat_store.low_half(entry - lag(entry, 1, 0) OVER ()) AS count
            FROM seqpat_store.crown_child(v.dataset, parent_node, run[depth]), unnest(sequence_history) AS entry
        ) AS each, (
            SELECT trees || 0 AS trees, slots || 2147483647 AS slots FROM seqpat_store.crowns
            WHERE dataset_id = v.dataset LIMIT 1
        ) AS c WHERE seqpat_store.is_within(each.slot, v.edges);
    ELSIF depth = cardinality(run) THEN
        RETURN QUERY
        SELECT NULL::integer, c.support, c.support - c.repeats FROM seqpat_store.crown_children(
            v.dataset, v.whole, v.edges, v.months, NULL, 'occurrences', false, parent_node, run[depth], 1) AS c;
    END IF;
    IF depth BETWEEN 1 AND cardinality(run) - 1 OR v.loose IS NOT NULL THEN
        RETURN QUERY
        SELECT read.tree, read.sign * found.count, read.sign::bigint FROM (
            SELECT l.tree, l.sign, l.codes FROM unnest(v.loose) AS l WHERE l.codes @> run
            UNION ALL
            SELECT c.tree, 1, c.codes FROM seqpat_store.crown_child(v.dataset, parent_node, run[depth]),
                seqpat_store.copies_behind(v.dataset, seqpat_store.exits_by(exits, run[depth + 1]), v.edges) AS c
            WHERE depth < cardinality(run)
        ) AS read, LATERAL (SELECT count(*) FROM seqpat_store.beginnings_of(run, read.codes)) AS found
        WHERE found.count > 0;
    END IF;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.crown_label(dataset integer, new_items text[], codes integer[])
RETURNS TABLE (label text[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT coalesce(new_items[-code], (SELECT item FROM seqpat_store.crown_item(dataset, code)))
        FROM (SELECT unnest(codes) AS code) AS each)
$$;

-- The distinct runs of up to `steps` items that lead to an anchor, going outwards from it.
CREATE OR REPLACE FUNCTION seqpat_store.crown_runs_before(
    v seqpat_store.crown_view, trees integer[], anchor text[], steps integer
) RETURNS TABLE (items text[], occurrences bigint, stopped bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    run integer[] := seqpat_store.crown_codes(v, anchor);
BEGIN
    RETURN QUERY
    SELECT text.label, runs.places, runs.from_the_start FROM (
        SELECT ARRAY(SELECT codes[generate_series(at - 1, greatest(at - steps, 1), -1)]) AS outwards,
            count(*) AS places, count(*) FILTER (WHERE at - 1 <= steps) AS from_the_start
        FROM seqpat_store.current_sequences(v, trees), seqpat_store.beginnings_of(run, codes) GROUP BY 1
    ) AS runs, seqpat_store.crown_label(v.dataset, v.new_items, runs.outwards) AS text;
END $$;

-- The first `top` variants of some trees and those that tie with the last, each with an example.
CREATE OR REPLACE FUNCTION seqpat_store.crown_variants(v seqpat_store.crown_view, trees integer[], top bigint)
RETURNS SETOF seqpat_store.candidate LANGUAGE sql STABLE AS $$
    SELECT seqpat_store.new_candidate(label => text.label, length => cardinality(codes),
        support => sequences, example => (SELECT key FROM seqpat_store.sequence(
            (first >> 32)::integer, seqpat_store.low_half(first)::integer)))
    FROM (
        SELECT codes, count(*) AS sequences, min(tree::bigint << 32 | id) AS first
        FROM seqpat_store.current_sequences(v, trees) GROUP BY codes
        ORDER BY 2 DESC, cardinality(codes) FETCH FIRST (top) ROWS WITH TIES
    ) AS leading_variants, seqpat_store.crown_label(v.dataset, v.new_items, codes) AS text
$$;

-- The key of a sequence that is exactly these items.
CREATE OR REPLACE FUNCTION seqpat_store.crown_example(v seqpat_store.crown_view, items text[])
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    run integer[] := seqpat_store.crown_codes(v, items);
BEGIN
    RETURN (
        SELECT key FROM (
            SELECT tree, id FROM unnest(v.loose) WHERE sign > 0 AND codes = run
            UNION ALL
            SELECT tree_id, sequence_id FROM seqpat_store.crown_copies
            WHERE hash_array(codes) = hash_array(run) AND codes = run AND dataset_id + 0 = v.dataset
                AND seqpat_store.is_within(slot, v.edges)
                AND (tree_id, sequence_id) NOT IN (SELECT l.tree, l.id FROM unnest(v.loose) AS l)
            LIMIT 1
        ) AS first, seqpat_store.sequence(first.tree, first.id));
END $$;
