-- Variants: the distinct whole sequences. A common one is a path from the start at which many stop,
-- so the tree has it. The rare ones are most of the data, and take a reading of all of it.

-- One tree's items, with their codes as subscripts. Code 0 is empty text, which no item is. A
-- PL/pgSQL variable that holds this looks an item up ten times quicker than the index does.
CREATE OR REPLACE FUNCTION seqpat_store.dictionary(tree integer) RETURNS text[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    names text[] := '[0:0]={""}';
    each record;
BEGIN
    FOR each IN SELECT code, item FROM seqpat_store.items WHERE tree_id = tree ORDER BY code LOOP
        names[each.code] := each.item;
    END LOOP;
    RETURN names;
END $$;

-- One tree's variants. Trees have their own codes, so a digest of the items tells which are the same.
CREATE OR REPLACE FUNCTION seqpat_store.variants_in(tree integer)
RETURNS TABLE (digest bytea, sequences bigint, length integer, sequence integer, start bigint)
LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    names text[] := seqpat_store.dictionary(tree);
    digests bytea[] := ARRAY(SELECT sha256(convert_to(name, 'UTF8')) FROM unnest(names) AS name);
BEGIN
    RETURN QUERY
    SELECT (SELECT sha256(string_agg(substr(digests[code + 1], 1, 16), ''))
            FROM (SELECT unnest(codes) AS code) AS each),
        sequences, cardinality(codes), place[1]::integer, place[2]
    FROM (
        SELECT whole.codes, count(*) AS sequences, min(ARRAY[s.id, s.start]) AS place
        FROM seqpat_store.sequences AS s, seqpat_store.codes_at(tree, s.id, s.start, s.length) AS whole
        WHERE s.tree_id = tree GROUP BY whole.codes
    ) AS grouped;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.variants_in_each(trees integer[])
RETURNS TABLE (tree integer, digest bytea, sequences bigint, length integer, sequence integer, start bigint)
LANGUAGE sql STABLE AS $$
    SELECT tree, r.* FROM unnest(trees) AS tree, seqpat_store.variants_in(tree) AS r
$$;

-- The first `top` variants and those that tie with the last, from the events.
CREATE OR REPLACE FUNCTION seqpat_store.variants_read(q seqpat_store.question)
RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF seqpat_store.has_small_trees(q.crown, q.trees) AND (q.crown).events * q.longest_item < 500000000 THEN
        RETURN ARRAY(
            SELECT c FROM seqpat_store.crown_variants(q.crown, q.trees, coalesce(q.top, q.total)) AS c
            LIMIT seqpat_store.max_rows() + 1);
    END IF;
    RETURN ARRAY(
        SELECT seqpat_store.new_candidate(tree => place[1], ref_sequence => place[2],
            ref_position => place[3], length => length, support => sequences::bigint)
        FROM (
            SELECT min(ARRAY[v.tree, v.sequence, v.start]) AS place, sum(v.sequences) AS sequences,
                v.length
            FROM seqpat_store.variants_in_each(q.trees) AS v
            GROUP BY v.digest, v.length ORDER BY 2 DESC, v.length
            FETCH FIRST (coalesce(q.top, q.total)) ROWS WITH TIES
        ) AS leading_variants
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;

-- The candidates, each moved to a sequence that is exactly its label. `node` has that label, or is
-- null at a terminal, which is such a sequence already.
CREATE OR REPLACE FUNCTION seqpat_store.in_whole_sequences(candidates seqpat_store.candidate[])
RETURNS SETOF seqpat_store.candidate LANGUAGE sql STABLE AS $$
    SELECT seqpat_store.new_candidate(tree => c.tree, ref_sequence => whole.ref_sequence,
        ref_position => whole.ref_position, length => c.length, support => c.support)
    FROM unnest(candidates) AS c, LATERAL (
        SELECT t.ref_sequence, t.ref_position
        FROM seqpat_store.terminal_children(c.tree, c.node) AS t
        WHERE t.first_item = 0 AND t.starts = 1
        UNION ALL
        SELECT c.ref_sequence, c.ref_position WHERE c.node IS NULL
        LIMIT 1
    ) AS whole
$$;

-- The same variants, from the trees. The support falls until `top` variants reach it. Null if they
-- are so rare that reading is quicker, or if one of them may be longer than the walk goes.
CREATE OR REPLACE FUNCTION seqpat_store.variants_walked(q seqpat_store.question, events bigint)
RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    reach integer := least(q.cap, 256);
    -- The last bound keeps the walk within its limit on arcs.
    lowest bigint := greatest(CASE WHEN q.tree IS NULL THEN 4 ELSE 2 END, ((q.crown).floors)[2],
        events / seqpat_store.max_rows());
    threshold bigint := q.total / q.top;
    best seqpat_store.candidate[];
    last_support bigint;
BEGIN
    q.counted := 'starts';
    WHILE threshold >= lowest LOOP
        -- An arc that is cut stands for every longer variant, with all that they could have.
        best := ARRAY(
            SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => ref_sequence, label => label,
                ref_position => ref_position, node => stop_node, length => depth, support => most.sequences)
            FROM seqpat_store.arcs_with_stops(q, threshold, reach),
                LATERAL (SELECT CASE WHEN depth = reach THEN support ELSE stopped END) AS most (sequences)
            WHERE most.sequences > 0 ORDER BY most.sequences DESC, depth
            FETCH FIRST (q.top) ROWS WITH TIES
        );
        last_support := (best[least(q.top, cardinality(best) + 1)]).support;
        IF last_support >= threshold THEN
            EXIT WHEN EXISTS (SELECT FROM unnest(best) WHERE length = reach);
            RETURN CASE WHEN best[1].label IS NOT NULL THEN best
                ELSE ARRAY(SELECT c FROM seqpat_store.in_whole_sequences(best) AS c) END;
        END IF;
        EXIT WHEN threshold = lowest;
        threshold := greatest(threshold / 4, last_support, lowest);
    END LOOP;
    RETURN NULL;
END $$;

-- Like `spelled`, with the key of the sequence that each is read in, and its position there.
CREATE OR REPLACE FUNCTION seqpat_store.spelled_in_place(candidates seqpat_store.candidate[])
RETURNS TABLE (items text[], support bigint, key text, at bigint) LANGUAGE sql STABLE AS $$
    SELECT text.items, c.support, s.key, c.ref_position - s.start + 1
    FROM unnest(candidates) AS c, seqpat_store.sequence(c.tree, c.ref_sequence) AS s,
        seqpat_store.codes_at(c.tree, c.ref_sequence, c.ref_position, c.length) AS label,
        seqpat_store.decoded(c.tree, label.codes) AS text
    UNION ALL
    SELECT label, support, example, 1 FROM unnest(candidates) WHERE label IS NOT NULL
$$;

CREATE OR REPLACE FUNCTION seqpat.variants(dataset text, top bigint DEFAULT NULL)
RETURNS TABLE (items text[], variant text, sequences bigint, share double precision, example text)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question := seqpat_store.ask(s, 'sequences', 1, top => top);
    candidates seqpat_store.candidate[];
BEGIN
    IF top = 0 THEN
        RETURN;
    ELSIF top IS NOT NULL THEN
        candidates := seqpat_store.variants_walked(q, s.events);
    END IF;
    IF candidates IS NULL THEN
        candidates := seqpat_store.variants_read(q);
    END IF;
    PERFORM seqpat_store.refuse_if(s, seqpat_store.excess(s.longest_item, candidates),
        'Give a low top, in which rows that tie count too, or ask about a slice. The view lists '
        'every variant, whatever seqpat.tune says, so leave this dataset out of it.');
    RETURN QUERY
    SELECT items, array_to_string(items, ' → '), support, support / s.sequences::double precision,
        coalesce(key, seqpat_store.crown_example(q.crown, items))
    FROM (
        SELECT * FROM seqpat_store.spelled_in_place(candidates)
        ORDER BY support DESC, cardinality(items), items COLLATE "C" LIMIT top
    ) AS answer;
END $$;
COMMENT ON FUNCTION seqpat.variants IS
    'The distinct whole sequences, commonest first, each with the key of one that is like that.';
