-- The loose sequences: those that have changed since the crown counted them. Any count is the
-- crown's, plus those sequences as they are now, less the crown's copies of them.

-- Each marked sequence's items after the kept ones, as its tree has them. One that has gone has none.
CREATE OR REPLACE FUNCTION seqpat_store.with_items(marks seqpat_store.mark[])
RETURNS TABLE (tree integer, sequence integer, size integer, kept integer, effort bigint, items text[])
LANGUAGE sql STABLE AS $$
    SELECT m.*, coalesce((
        SELECT text.items FROM seqpat_store.sequence(m.tree, m.sequence) AS s,
            seqpat_store.codes_at(m.tree, m.sequence, s.start + m.kept, s.stop - s.start - m.kept) AS rest,
            seqpat_store.decoded(m.tree, rest.codes) AS text
    ), '{}') FROM unnest(marks) AS m
$$;

-- What a loose sequence costs a question, in events.
CREATE OR REPLACE FUNCTION seqpat_store.weight(size integer, kept integer) RETURNS integer
LANGUAGE sql IMMUTABLE AS 'SELECT size - kept + kept / 8';

-- Each loose sequence's marks as one. Each mark's items count as far as all later ones kept them.
CREATE OR REPLACE FUNCTION seqpat_store.merged_marks(dataset integer)
RETURNS TABLE (tree integer, sequence integer, size integer, kept integer, items text[])
LANGUAGE sql STABLE AS $$
    SELECT tree_id, sequence_id, max(size), min(kept), CASE WHEN bool_and(items IS NOT NULL)
        THEN coalesce(array_agg(item ORDER BY id, at) FILTER (WHERE item IS NOT NULL), '{}') END
    FROM (
        SELECT *, min(kept) OVER (PARTITION BY tree_id, sequence_id ORDER BY id DESC
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS kept_later
        FROM seqpat_store.loose WHERE dataset_id = dataset
    ) AS m LEFT JOIN unnest(items[:coalesce(kept_later, size) - kept]) WITH ORDINALITY AS each (item, at) ON true
    GROUP BY tree_id, sequence_id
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
    SELECT floors, longest_copy INTO v.floors, v.longest_copy FROM seqpat_store.crowns
    WHERE dataset_id = s.dataset_id;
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
        SELECT * FROM seqpat_store.merged_marks(v.dataset) WHERE tree IN (SELECT unnest(trees)) IS TRUE
    ), few AS (
        SELECT coalesce(sum(seqpat_store.weight(size, kept)), 0) <= most AS few FROM marks
    ), changes AS MATERIALIZED (
        SELECT m.tree, m.sequence, kept, items AS rest, c.codes || '{}'::integer[] AS old
        FROM (
            SELECT tree, sequence, kept, items FROM marks WHERE items IS NOT NULL
            UNION ALL
            SELECT tree, sequence, kept, items FROM seqpat_store.with_items(ARRAY(
                SELECT ROW(tree, sequence, size, kept, 0)::seqpat_store.mark FROM marks WHERE items IS NULL))
        ) AS m LEFT JOIN seqpat_store.copy_of(m.tree, m.sequence) AS c ON true
        WHERE (TABLE few) AND (needed IS NULL OR items && needed COLLATE "default" OR c.codes @> needed_codes)
    ), named AS MATERIALIZED (
        SELECT item, coalesce(code, -row_number() OVER (PARTITION BY code IS NULL)) AS code FROM (
            SELECT item, (SELECT code FROM seqpat_store.crown_code(v.dataset, item))
            FROM (SELECT DISTINCT unnest(rest) AS item FROM changes) AS used OFFSET 0
        ) AS looked_up
    ), dictionary AS MATERIALIZED (
        SELECT jsonb_object_agg(item, code) AS codes FROM named
    )
    SELECT (TABLE few), ARRAY(SELECT item FROM named WHERE code < 0 ORDER BY code DESC), ARRAY(
        SELECT ROW(tree, sequence, side.sign, greatest(kept - 1, 0), side.codes)::seqpat_store.signed_sequence
        FROM changes, LATERAL (
            SELECT 1, old[:kept] || ARRAY(SELECT ((TABLE dictionary) -> unnest(rest))::integer)
            UNION ALL
            SELECT -1, old
        ) AS side (sign, codes) WHERE cardinality(side.codes) > 0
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
