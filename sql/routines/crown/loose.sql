-- The loose sequences: those that have changed since the crown counted them. Any count is the
-- crown's, plus those sequences as they are now, less the crown's copies of them.

-- Each marked sequence's items as its tree has them. One that has gone has none.
CREATE OR REPLACE FUNCTION seqpat_store.with_items(marks seqpat_store.mark[])
RETURNS TABLE (tree integer, sequence integer, size integer, kept integer, effort bigint, items text[])
LANGUAGE sql STABLE AS $$
    SELECT m.*, text.items FROM unnest(marks) AS m, seqpat_store.decoded(m.tree, ARRAY(
        SELECT unnest(b.items) FROM (
            SELECT items FROM seqpat_store.blocks WHERE tree_id = m.tree AND sequence_id = m.sequence
            ORDER BY number
        ) AS b)) AS text
$$;

-- What each loose sequence's marks come to. `weight` is what it costs a question, in events.
CREATE OR REPLACE FUNCTION seqpat_store.latest_marks(dataset integer)
RETURNS TABLE (
    tree integer, sequence integer, size integer, kept integer, items text[], marks bigint, effort numeric,
    weight integer
) LANGUAGE sql STABLE AS $$
    SELECT *, size - CASE WHEN items IS NULL THEN 0 ELSE kept * 7 / 8 END FROM (
        SELECT DISTINCT ON (tree_id, sequence_id) tree_id, sequence_id, size, min(kept) OVER by_sequence AS kept,
            items, count(*) OVER by_sequence, sum(effort) OVER by_sequence
        FROM seqpat_store.loose WHERE dataset_id = dataset
        WINDOW by_sequence AS (PARTITION BY tree_id, sequence_id)
        ORDER BY tree_id, sequence_id, id DESC
    ) AS latest
$$;

-- A run in the crown's codes. An item that only loose sequences have is negative, and any other 0.
CREATE OR REPLACE FUNCTION seqpat_store.crown_codes(v seqpat_store.crown_view, run text[])
RETURNS integer[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF run IS NULL THEN
        RETURN NULL;
    END IF;
    RETURN ARRAY(
        SELECT coalesce((SELECT code FROM seqpat_store.crown_code(v.dataset, item)),
            -array_position(v.new_items, item COLLATE "default"), 0)
        FROM unnest(run) AS item);
END $$;

-- What a question needs to read a slice from the crown, or null if too much of it is loose. With
-- `needed`, only the counts of patterns that have all those items are right. Others may be too high.
CREATE OR REPLACE FUNCTION seqpat_store.crown_for(s seqpat_store.slice, needed text[])
RETURNS seqpat_store.crown_view LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- Past this, reading the loose sequences would cost more than asking each tree.
    most bigint := least(8000 + 100 * cardinality(s.trees), 100000000 / (s.longest_item + 20));
    v seqpat_store.crown_view;
    loose record;
BEGIN
    SELECT count(*) AS marks, bool_or(NOT inside) AS has_others,
        bool_or(sequence_id = 0 AND (inside OR tree_id = 0)) AS has_whole_tree
    INTO loose FROM (
        SELECT *, tree_id IN (SELECT unnest(s.trees)) AS inside FROM seqpat_store.loose
        WHERE dataset_id = s.dataset_id LIMIT 5000
    ) AS each;
    IF loose.has_whole_tree OR loose.marks = 5000 THEN
        RETURN NULL;
    END IF;
    v.dataset := s.dataset_id;
    v.events := s.events;
    -- A tree that has gone leaves a mark for as long as the crown counts it.
    v.whole := s.whole AND loose.has_others IS NOT TRUE;
    IF v.whole THEN
        v.edges := '{0, 9223372036854775807}';
        v.months := 131072;
    ELSE
        SELECT * INTO v.edges, v.months FROM seqpat_store.slots_of(s.dataset_id, s.trees);
    END IF;
    v.floors := (SELECT floors FROM seqpat_store.crowns WHERE dataset_id = s.dataset_id);
    IF loose.marks > 0 THEN
        v := seqpat_store.with_loose(v, s.trees, needed, most);
    END IF;
    IF v.dataset IS NOT NULL THEN
        v.needed := seqpat_store.crown_codes(v, needed);
    END IF;
    RETURN v;
END $$;

-- The view with the loose sequences of some trees, or null if they have over `most` events.
CREATE OR REPLACE FUNCTION seqpat_store.with_loose(
    v seqpat_store.crown_view, trees integer[], needed text[], most bigint
) RETURNS seqpat_store.crown_view LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    needed_codes integer[] := seqpat_store.crown_codes(v, needed);
    is_few boolean;
BEGIN
    WITH marks AS MATERIALIZED (
        -- IS TRUE keeps the test a hash lookup. As a join it would be a loop.
        SELECT * FROM seqpat_store.latest_marks(v.dataset) WHERE tree IN (SELECT unnest(trees)) IS TRUE
    ), few AS (
        SELECT coalesce(sum(weight), 0) <= most AS few FROM marks
    ), changes AS MATERIALIZED (
        SELECT m.tree, m.sequence, greatest(kept - 1, 0) AS kept, items[greatest(kept, 1):] AS rest, c.codes AS old
        FROM (
            SELECT tree, sequence, kept, items FROM marks WHERE items IS NOT NULL
            UNION ALL
            SELECT tree, sequence, kept, items FROM seqpat_store.with_items(ARRAY(
                SELECT ROW(tree, sequence, size, kept, 0)::seqpat_store.mark FROM marks WHERE items IS NULL))
        ) AS m LEFT JOIN seqpat_store.copy_of(m.tree, m.sequence) AS c ON true
        WHERE (TABLE few) AND (needed IS NULL OR items @> needed COLLATE "default" OR c.codes @> needed_codes)
    ), named AS MATERIALIZED (
        SELECT item, coalesce(code, -row_number() OVER (PARTITION BY code IS NULL)) AS code FROM (
            SELECT item, (SELECT code FROM seqpat_store.crown_code(v.dataset, item))
            FROM (SELECT DISTINCT unnest(rest) AS item FROM changes) AS used OFFSET 0
        ) AS looked_up
    ), dictionary AS MATERIALIZED (
        SELECT jsonb_object_agg(item, code) AS codes FROM named
    )
    SELECT (TABLE few), ARRAY(SELECT item FROM named WHERE code < 0 ORDER BY code DESC), ARRAY(
        SELECT ROW(tree, sequence, 1, kept, old[:kept] || ARRAY(SELECT ((TABLE dictionary) -> unnest(rest))::integer)
            )::seqpat_store.signed_sequence
        FROM changes WHERE cardinality(rest) > 0
        UNION ALL
        SELECT ROW(tree, sequence, -1, kept, old)::seqpat_store.signed_sequence FROM changes WHERE old IS NOT NULL
    ) INTO is_few, v.new_items, v.loose;
    RETURN CASE WHEN is_few THEN v END;
END $$;

-- The sequences of some trees as they are now, or those of them that have the view's needed items.
CREATE OR REPLACE FUNCTION seqpat_store.current_sequences(v seqpat_store.crown_view, trees integer[])
RETURNS SETOF seqpat_store.signed_sequence LANGUAGE sql STABLE AS $$
    SELECT tree, id, sign, 0, codes FROM unnest(v.loose) WHERE sign > 0
    UNION ALL
    SELECT c.tree_id, c.sequence_id, 1, 0, c.codes FROM unnest(trees) AS tree, LATERAL (
        SELECT * FROM seqpat_store.crown_copies
        WHERE tree_id = tree AND (v.needed IS NULL OR codes @> v.needed) OFFSET 0
    ) AS c
    WHERE (c.tree_id, c.sequence_id) NOT IN (SELECT l.tree, l.id FROM unnest(v.loose) AS l) IS TRUE
$$;
