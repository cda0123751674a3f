-- From arcs to stretches: what every walk shares, over one tree or several.

-- The arcs that end in a closed, or maximal, pattern. A pattern is neither if one more item at an
-- end keeps its support, or the minimum. At the right that is a child. At the left it is an arc
-- whose link leads here.
CREATE OR REPLACE FUNCTION seqpat_store.unextendable(
    q seqpat_store.question, arcs seqpat_store.arc[]
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE SET enable_nestloop = off AS $$
BEGIN
    RETURN ARRAY(
        WITH extended (node, depth, support) AS (
            SELECT parent, parent_depth, support FROM unnest(arcs)
            UNION ALL
            SELECT link, depth - 1, support FROM unnest(arcs)
        )
        SELECT a FROM unnest(arcs) AS a
        WHERE a.wanted AND NOT EXISTS (
            SELECT FROM extended AS e WHERE e.node = a.node AND e.depth = a.depth
                AND (q.kind = 'maximal' OR e.support = a.support))
    );
END $$;

-- Each arc, cut to the lengths of up to `reach` items that pass the filters. It gives one row more
-- than an answer may have. `ends_with` is the question's, in codes, if all arcs are of one tree.
CREATE OR REPLACE FUNCTION seqpat_store.stretches_of(
    q seqpat_store.question, arcs seqpat_store.arc[], ends_with integer[], reach integer
) RETURNS SETOF seqpat_store.stretch LANGUAGE sql STABLE AS $$
    SELECT a.tree, a.ref_sequence, a.ref_position, a.occurrences, a.sequences, a.starts, a.support,
        a.parent, a.parent_support, a.parent_depth, passing.shortest, passing.longest, a.label
    FROM unnest(arcs) AS a,
        LATERAL (SELECT
            greatest(CASE WHEN q.kind = 'all' THEN a.parent_depth + 1 ELSE a.depth END,
                q.min_length, a.contained_at),
            least(a.depth, reach)
        ) AS lengths (shortest, longest),
        LATERAL (
            SELECT lengths.shortest, lengths.longest WHERE q.ends_with IS NULL
            UNION ALL
            SELECT a.depth, a.depth WHERE a.label[a.depth + 1 - cardinality(q.ends_with):] = q.ends_with
            UNION ALL
            SELECT length, length
            FROM (SELECT coalesce(ends_with, seqpat_store.encoded(a.tree, q.ends_with)) OFFSET 0)
                AS run (codes), seqpat_store.run_ends(a.tree, a.ref_sequence, a.ref_position,
                    lengths.shortest, lengths.longest, run.codes)
            WHERE q.ends_with IS NOT NULL AND a.label IS NULL AND (lengths.longest > a.parent_depth + 1
                OR a.first_item = codes[cardinality(codes)])
        ) AS passing
    WHERE a.contained_at IS NOT NULL AND lengths.shortest <= lengths.longest
    LIMIT seqpat_store.max_rows() + 1
$$;

-- The patterns of up to `reach` items that have a support and pass the filters, in three steps:
--   1. Collect the arcs that reach the support. An arc stands for a range of lengths, so a question
--      that is too large is known, and refused, before any pattern is spelled out.
--   2. For closed or maximal patterns, keep the arcs whose ends cannot be extended. That needs the
--      patterns that are one item longer too.
--   3. Cut each arc to the lengths that pass the filters. These pieces are the `stretches`.
-- `beyond` is the highest support that a longer pattern could have. Over several trees the arcs are
-- stored nowhere, so `lineage` gives each one's depth, and its parent's id, depth and support.
CREATE OR REPLACE FUNCTION seqpat_store.walk(
    q seqpat_store.question, threshold bigint, reach integer,
    OUT stretches seqpat_store.stretch[], OUT beyond bigint, OUT lineage bigint[]
) LANGUAGE plpgsql STABLE AS $$
DECLARE
    deepest integer := reach + (q.kind <> 'all')::integer;
    searches boolean := q.ends_with IS NOT NULL OR q.containing IS NOT NULL;
    lists_all boolean := q.kind = 'all' AND q.top IS NULL AND NOT searches;
    containing integer[] := seqpat_store.encoded(q.tree, q.containing);
    ends_with integer[] := seqpat_store.encoded(q.tree, q.ends_with);
    seeds seqpat_store.arc[] := CASE WHEN q.tree IS NOT NULL THEN seqpat_store.seeds(q, threshold) END;
    arcs seqpat_store.arc[];
BEGIN
    IF searches AND q.starts_with IS NULL AND q.tree IS NOT NULL THEN
        arcs := seqpat_store.arcs_around(q, threshold, reach);
    END IF;
    -- The running totals stop the walk as soon as it is known to be too large.
    arcs := coalesce(arcs, ARRAY(
        SELECT arc FROM (
            SELECT a::seqpat_store.arc AS arc, count(*) OVER so_far AS arcs,
                sum(greatest(least(a.depth, reach) - greatest(a.parent_depth + 1, q.min_length), 0))
                    -- Below the arc that holds `containing`, nothing is searched for it.
                    FILTER (WHERE lists_all OR q.ends_with IS NOT NULL AND q.kind = 'all'
                        OR coalesce(a.contained_at > a.parent_depth, true))
                    OVER so_far AS inside_arcs
            FROM seqpat_store.arcs_of(q, seeds, containing, threshold, deepest) AS a
            WINDOW so_far AS (ROWS UNBOUNDED PRECEDING)
        ) AS walked
        WHERE CASE
            WHEN lists_all AND walked.inside_arcs > seqpat_store.max_rows()
                THEN seqpat_store.refuse(q, 'the answer has more than 1,000,000 rows')
            WHEN walked.arcs > seqpat_store.max_rows()
                THEN seqpat_store.refuse(q, 'the question covers more than 1,000,000 arcs')
            WHEN walked.inside_arcs > 50000000
                THEN seqpat_store.refuse(q, 'the question searches more than 50,000,000 items')
            ELSE true END
    ));
    beyond := 0;
    IF reach < q.max_length THEN
        SELECT coalesce(max(support), 0) INTO beyond
        FROM unnest(arcs) WHERE wanted AND depth >= reach;
    END IF;
    IF q.kind <> 'all' THEN
        arcs := seqpat_store.unextendable(q, seqpat_store.with_links(q, arcs));
    ELSIF q.tree IS NULL THEN
        lineage := ARRAY(SELECT ARRAY[depth, parent, parent_depth, parent_support] FROM unnest(arcs));
    END IF;

    q.crown := NULL;  -- On a cluster, the question is sent to each tree.
    stretches := ARRAY(SELECT s FROM seqpat_store.stretches_of(q, arcs, ends_with, reach) AS s);
    IF cardinality(stretches) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 patterns');
    END IF;
END $$;

-- A candidate for each pattern of some stretches, up to one more than an answer may have.
CREATE OR REPLACE FUNCTION seqpat_store.patterns_on(stretches seqpat_store.stretch[])
RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => ref_sequence,
            ref_position => ref_position, length => length, support => support,
            label => label, occurrences => occurrences, sequences => sequences,
            antecedent_support => CASE WHEN length = parent_depth + 1 THEN parent_support ELSE support END)
        FROM (SELECT *, generate_series(shortest, longest) AS length FROM unnest(stretches)) AS each
        LIMIT seqpat_store.max_rows() + 1);
END $$;
