-- Rules. A rule is a pattern cut in two. Its confidence depends only on the pattern's arc and the
-- arc above, or the same one, on which the antecedent ends. So rules are found a pairing at a time.

-- The arc that leads to a node: in the stored tree, or else in a walk's `lineage`.
CREATE OR REPLACE FUNCTION seqpat_store.arc_above(
    q seqpat_store.question, lineage bigint[], node integer
) RETURNS TABLE (depth integer, parent integer, parent_depth integer, parent_support bigint)
LANGUAGE sql STABLE AS $$
    SELECT n.depth, above.id, above.depth,
        seqpat_store.support_of(q.counted, above.occurrences, above.sequences, above.starts)::bigint
    FROM seqpat_store.node(q.tree, node) AS n, seqpat_store.node(q.tree, n.parent) AS above
    WHERE q.tree IS NOT NULL
    UNION ALL
    SELECT lineage[node][1]::integer, lineage[node][2]::integer, lineage[node][3]::integer,
        lineage[node][4]
    WHERE q.tree IS NULL
$$;

-- Pair each stretch with its own arc, then with each arc above while the confidence holds.
CREATE OR REPLACE FUNCTION seqpat_store.pairings(
    q seqpat_store.question, stretches seqpat_store.stretch[], lineage bigint[],
    min_confidence numeric
) RETURNS seqpat_store.pairing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    pairings seqpat_store.pairing[] := ARRAY(
        WITH RECURSIVE upwards AS (
            SELECT tree, ref_sequence, ref_position, label, support, shortest, longest,
                support AS antecedent_support, parent_depth + 1 AS first_cut,
                longest - 1 AS last_cut, parent AS next, parent_support AS next_support
            FROM unnest(stretches)
            UNION ALL
            SELECT u.tree, u.ref_sequence, u.ref_position, u.label, u.support, u.shortest, u.longest,
                u.next_support, n.parent_depth + 1, n.depth, n.parent, n.parent_support
            FROM upwards AS u, seqpat_store.arc_above(q, lineage, u.next) AS n
            WHERE u.first_cut > 1 AND u.support >= min_confidence * u.next_support
        )
        SELECT pairing FROM (
            SELECT seqpat_store.new_pairing(tree => tree, ref_sequence => ref_sequence,
                ref_position => ref_position, label => label,
                support => support, antecedent_support => antecedent_support,
                -- Each length has the cuts that are shorter than it: a trapezium.
                rules => (longest - l.shortest + 1)::bigint
                    * (least(last_cut, l.shortest - 1)::bigint + last_cut - 2 * first_cut + 2) / 2,
                shortest => l.shortest, longest => longest, first_cut => first_cut, last_cut => last_cut
            ) AS pairing,
                sum(longest) OVER (ROWS UNBOUNDED PRECEDING) AS items_at_least
            FROM upwards, LATERAL (SELECT greatest(shortest, first_cut + 1)) AS l (shortest)
            WHERE first_cut <= last_cut
        ) AS paired
        WHERE CASE WHEN q.top IS NULL AND items_at_least > 20000000
            THEN seqpat_store.refuse(q, 'the answer has more than 20,000,000 items in all')
            ELSE true END
        LIMIT seqpat_store.max_rows() + 1
    );
BEGIN
    IF cardinality(pairings) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 rules');
    END IF;
    RETURN pairings;
END $$;

-- By occurrences, the rules that always hold are those inside one arc, and a tree's long arcs are
-- indexed. These are the most frequent of them: enough for `top` rules, or null if there are too few.
CREATE OR REPLACE FUNCTION seqpat_store.certain_pairings(q seqpat_store.question)
RETURNS seqpat_store.pairing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    pairings seqpat_store.pairing[];
BEGIN
    FOR each_tier IN REVERSE seqpat_store.tier_of(q.total) .. seqpat_store.tier_of(q.min_support) LOOP
        pairings := pairings || seqpat_store.pairings(q, ARRAY(
            SELECT seqpat_store.new_stretch(tree => q.tree, ref_sequence => n.ref_sequence,
                ref_position => n.ref_position, support => n.occurrences, parent => n.parent,
                parent_support => above.occurrences, parent_depth => above.depth,
                shortest => greatest(above.depth + 1, q.min_length), longest => n.depth)
            FROM (
                SELECT * FROM seqpat_store.nodes
                WHERE tree_id = q.tree AND long_arc AND tier = each_tier
                    AND occurrences >= q.min_support AND depth >= q.min_length
                ORDER BY occurrences DESC FETCH FIRST (q.top) ROWS WITH TIES
            ) AS n, seqpat_store.node(q.tree, n.parent) AS above
        ), NULL, 1);
        IF (SELECT sum(rules) FROM unnest(pairings)) >= q.top THEN
            RETURN pairings;
        END IF;
    END LOOP;
    RETURN NULL;
END $$;

-- Pairings that hold at least the first `top` rules. Rules that always hold come first, by
-- support, so the support is halved until there are enough of those or it reaches the minimum.
CREATE OR REPLACE FUNCTION seqpat_store.top_pairings(
    q seqpat_store.question, min_confidence numeric
) RETURNS seqpat_store.pairing[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    threshold bigint := seqpat_store.lowered(q, q.ceiling);
    walked record;
    pairings seqpat_store.pairing[];
BEGIN
    IF q.tree IS NOT NULL AND q.counted = 'occurrences' AND q.max_length = q.cap
        AND num_nonnulls(q.starts_with, q.ends_with, q.containing) = 0
    THEN
        pairings := seqpat_store.certain_pairings(q);
        IF pairings IS NOT NULL THEN
            RETURN pairings;
        END IF;
        threshold := q.min_support;
    END IF;
    LOOP
        walked := seqpat_store.walk(q, threshold, q.max_length);
        pairings := seqpat_store.pairings(q, walked.stretches, walked.lineage, 1);
        IF (SELECT sum(rules) FROM unnest(pairings)) >= q.top THEN
            RETURN pairings;
        END IF;
        EXIT WHEN threshold = q.min_support;
        threshold := seqpat_store.lowered(q, threshold);
    END LOOP;
    -- Every stretch makes a rule with its parent, so the best `top` of those bound the confidence.
    RETURN seqpat_store.pairings(q, walked.stretches, walked.lineage, greatest(min_confidence, (
        SELECT support::numeric / parent_support - 1e-15 FROM unnest(walked.stretches)
        WHERE parent_depth > 0
        ORDER BY support::double precision / parent_support DESC OFFSET q.top - 1 LIMIT 1
    )));
END $$;

-- Those pairings that can reach the first `top` rows. One pairing can hold billions of rules that
-- tie, so pairings are ranked by their numbers, and then by their first rules alone.
CREATE OR REPLACE FUNCTION seqpat_store.leading_pairings(
    q seqpat_store.question, pairings seqpat_store.pairing[]
) RETURNS seqpat_store.pairing[] LANGUAGE plpgsql STABLE SET enable_nestloop = off AS $$
DECLARE
    firsts seqpat_store.candidate[];
BEGIN
    pairings := ARRAY(
        SELECT pairing FROM (
            SELECT p AS pairing, sum(rules) OVER (
                ORDER BY support::double precision / antecedent_support DESC, support DESC
                GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
            ) AS ahead
            FROM unnest(pairings) AS p
        ) AS ranked WHERE coalesce(ahead, 0) < q.top
    );
    firsts := ARRAY(
        SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => ref_sequence,
            ref_position => ref_position, label => label, length => shortest, support => support,
            antecedent_support => antecedent_support, cut => first_cut, origin => ordinality)
        FROM unnest(pairings) WITH ORDINALITY
    );
    PERFORM seqpat_store.check_size(q, firsts);
    RETURN ARRAY(
        SELECT pairing FROM (
            SELECT p.pairing, f.items, f.cut, dense_rank() OVER by_antecedent AS rank,
                sum((p.pairing).longest - (p.pairing).shortest + 1) OVER (
                    by_antecedent GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS ahead
            FROM seqpat_store.spelled(firsts) AS f
            JOIN (SELECT each AS pairing, row_number() OVER () AS origin
                  FROM unnest(pairings) AS each) AS p USING (origin)
            WINDOW by_antecedent AS (ORDER BY f.support::double precision / f.antecedent_support DESC,
                f.support DESC, f.items[:f.cut] COLLATE "C")
        ) AS ranked WHERE coalesce(ahead, 0) < q.top
        ORDER BY rank, items[cut + 1:] COLLATE "C" LIMIT q.top
    );
END $$;

-- A candidate for each rule of some pairings, up to one more than an answer may have. With `top`,
-- the pairings are in order, and each one ahead takes at least a row.
CREATE OR REPLACE FUNCTION seqpat_store.rules_of(pairings seqpat_store.pairing[], top bigint)
RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT seqpat_store.new_candidate(tree => p.tree, ref_sequence => p.ref_sequence,
            ref_position => p.ref_position, label => p.label, length => each.length, support => p.support,
            antecedent_support => p.antecedent_support, cut => each.cut)
        FROM unnest(pairings) WITH ORDINALITY AS p, LATERAL (
            SELECT cut, generate_series(greatest(p.shortest, cut + 1), p.longest) AS length
            FROM (SELECT generate_series(p.first_cut, p.last_cut) AS cut) AS cuts
            LIMIT top - p.ordinality + 1
        ) AS each
        LIMIT seqpat_store.max_rows() + 1);
END $$;

-- The support of a run that is known to occur in the question's one tree. Its first items alone
-- lead to it.
CREATE OR REPLACE FUNCTION seqpat_store.known_support(q seqpat_store.question, codes integer[])
RETURNS TABLE (support integer) LANGUAGE sql STABLE AS $$
    WITH RECURSIVE descent (node, depth, support) AS (
        SELECT 0, 0, NULL::integer
        UNION ALL
        SELECT c.id, c.depth, seqpat_store.support_of(q.counted, c.occurrences, c.sequences, c.starts)
        FROM descent AS d, seqpat_store.child(q.tree, d.node, codes[d.depth + 1]) AS c
        WHERE d.depth < cardinality(codes)
    )
    SELECT min(support) FROM descent
$$;

CREATE OR REPLACE FUNCTION seqpat.rules(
    dataset text,
    min_support bigint DEFAULT NULL,
    min_confidence double precision DEFAULT NULL,
    min_support_ratio double precision DEFAULT NULL,
    support_by text DEFAULT NULL,
    min_length bigint DEFAULT NULL,
    max_length bigint DEFAULT NULL,
    starts_with text[] DEFAULT NULL,
    ends_with text[] DEFAULT NULL,
    containing text[] DEFAULT NULL,
    top bigint DEFAULT NULL
) RETURNS TABLE (
    antecedent text[], consequent text[], rule text, support bigint,
    confidence double precision, lift double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question := seqpat_store.ask(s, support_by, min_support, min_support_ratio,
        'all', min_length, max_length, starts_with, ends_with, containing, top, for_rules => true);
    least_confidence numeric := seqpat_store.exactly(coalesce(min_confidence, s.min_confidence));
    walked record;
    labelled seqpat_store.stretch[];
    pairings seqpat_store.pairing[];
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.check_thresholds(NULL, NULL, NULL, min_confidence);
    IF q.ceiling < q.min_support OR top = 0 THEN
        RETURN;
    ELSIF top IS NULL THEN
        walked := seqpat_store.walk(q, q.min_support, q.max_length);
        pairings := seqpat_store.pairings(q, walked.stretches, walked.lineage, least_confidence);
        labelled := CASE WHEN (walked.stretches)[1].label IS NOT NULL THEN walked.stretches END;
    ELSE
        pairings := seqpat_store.leading_pairings(
            q, seqpat_store.top_pairings(q, least_confidence));
    END IF;
    candidates := seqpat_store.rules_of(pairings, top);
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    WITH chosen AS MATERIALIZED (
        SELECT *, row_number() OVER () AS place FROM (
            SELECT items[:cut] AS antecedent, items[cut + 1:] AS consequent, codes[cut + 1:] AS codes,
                support, antecedent_support, support::double precision / antecedent_support AS confidence
            FROM seqpat_store.spelled(candidates)
            ORDER BY confidence DESC, support DESC, items[:cut] COLLATE "C", items[cut + 1:] COLLATE "C"
            LIMIT top
        ) AS ordered
    ), measured AS (
        -- Each consequent is looked up once, however many rules end in it. Its support gets to them
        -- by a window, not by a join, since the planner takes every array to be short.
        SELECT *, sum(part) OVER (PARTITION BY consequent COLLATE "C") AS consequent_support FROM (
            SELECT antecedent, consequent, support, antecedent_support, confidence, place,
                NULL::bigint AS part
            FROM chosen
            UNION ALL
            SELECT NULL, consequent, NULL, NULL, NULL, NULL, k.support
            FROM (SELECT DISTINCT ON (codes) consequent, codes FROM chosen WHERE q.tree IS NOT NULL)
                AS each, seqpat_store.known_support(q, codes) AS k
            UNION ALL
            -- A crown's walk has met most of them already.
            SELECT NULL, label, NULL, NULL, NULL, NULL, support FROM unnest(labelled)
            UNION ALL
            SELECT NULL, items, NULL, NULL, NULL, NULL, support FROM seqpat_store.supports_of_runs(q, ARRAY(
                SELECT each::text FROM (SELECT consequent FROM chosen EXCEPT SELECT label FROM unnest(labelled))
                    AS unmet (each)))
            WHERE q.tree IS NULL
        ) AS rules_and_parts
    )
    SELECT antecedent, consequent,
        array_to_string(antecedent, ' → ') || ' ⇒ ' || array_to_string(consequent, ' → '),
        support, confidence,
        support::double precision * q.total / (antecedent_support::double precision * consequent_support)
    FROM measured WHERE place IS NOT NULL ORDER BY place;
END $$;
COMMENT ON FUNCTION seqpat.rules IS
    'What follows what: by confidence descending, then support, antecedent and consequent. '
    'Thresholds that are left out are the dataset''s.';
