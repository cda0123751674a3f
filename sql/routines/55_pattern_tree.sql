-- The walk over the pattern tree: the part of the suffix tree that reaches a support.

-- The lengths, from `shortest` to `longest`, at which the label at a place ends with `run`.
CREATE OR REPLACE FUNCTION seqpat_store.run_ends(
    dataset integer, sequence bigint, first bigint, shortest integer, longest integer, run integer[]
) RETURNS TABLE (length integer) LANGUAGE sql STABLE AS $$
    SELECT skipped.count + at
    FROM (SELECT greatest(shortest - cardinality(run), 0)) AS skipped (count),
        seqpat_store.codes_at(dataset, sequence, first + skipped.count, longest - skipped.count)
            AS label,
        unnest(array_positions(label.codes, run[cardinality(run)])) AS at
    WHERE label.codes[at - cardinality(run) + 1 : at] = run
$$;

-- The children of an arc's end that reach a support. Terminals have a support of 1.
CREATE OR REPLACE FUNCTION seqpat_store.frequent_children(
    dataset integer, cap integer, by_sequences boolean, node bigint, threshold bigint
) RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes
    WHERE threshold >= 16 AND dataset_id = dataset AND parent = node
        AND tier >= 5 AND tier >= (SELECT 65 - position(B'1' IN threshold::bit(64)))
        AND CASE WHEN by_sequences THEN sequences ELSE occurrences END >= threshold
    UNION ALL
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes
    WHERE threshold < 16 AND dataset_id = dataset AND parent = node
        AND CASE WHEN by_sequences THEN sequences ELSE occurrences END >= threshold
    UNION ALL
    SELECT NULL::bigint, parent, first_item,
        (SELECT least(cap, s.stop - t.position)::integer
         FROM seqpat_store.sequence(dataset, t.sequence_id) AS s),
        NULL::bigint, sequence_id, position, 1::bigint, 1::bigint
    FROM seqpat_store.terminals AS t
    WHERE threshold = 1 AND dataset_id = dataset AND parent = node AND first_item > 0
    OFFSET 0
$$;

-- The arcs at and below `seeds` that reach a support and begin within `reach` items.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_below(
    q seqpat_store.question, seeds seqpat_store.arc[], threshold bigint, reach integer
) RETURNS SETOF seqpat_store.arc LANGUAGE sql STABLE AS $$
    WITH RECURSIVE pattern_tree AS (
        SELECT node, parent, link, ref_sequence, ref_position, occurrences, sequences, support,
            parent_support, parent_depth, depth, first_item,
            CASE WHEN q.containing IS NULL THEN 0 ELSE (
                SELECT min(length) FROM seqpat_store.run_ends(
                    q.dataset_id, ref_sequence, ref_position, 1, least(depth, reach), q.containing)
            ) END AS contained_at,
            wanted
        FROM unnest(seeds) WHERE support >= threshold
        UNION ALL
        SELECT c.id, c.parent, c.link, c.ref_sequence, c.ref_position, c.occurrences, c.sequences,
            CASE WHEN q.by_sequences THEN c.sequences ELSE c.occurrences END,
            above.support, above.depth, c.depth, c.first_item,
            coalesce(above.contained_at, CASE
                WHEN c.depth > above.depth + 1
                    OR c.first_item = (q.containing)[cardinality(q.containing)]
                THEN (SELECT min(length) FROM seqpat_store.run_ends(q.dataset_id, c.ref_sequence,
                    c.ref_position, above.depth + 1, least(c.depth, reach), q.containing))
            END),
            above.wanted
        FROM pattern_tree AS above, seqpat_store.frequent_children(
            q.dataset_id, q.cap, q.by_sequences, above.node, threshold) AS c
        -- Every node but the root branches, so it has more occurrences than any child.
        WHERE above.depth < reach AND (above.occurrences > threshold OR above.depth = 0)
    )
    SELECT * FROM pattern_tree
$$;

-- The arcs that reach a support and hold `containing`, or else `ends_with`, found from that run's
-- own places: back along the terminal chain while a suffix's path still covers the run, then up.
-- Null unless the run is so rare that this is far less work than a walk from the root.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_around(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    run integer[] := coalesce(q.containing, q.ends_with);
    locus seqpat_store.arc := seqpat_store.locus(q.dataset_id, q.cap, false, run);
    budget bigint := least(seqpat_store.max_rows(),
        (SELECT occurrences FROM seqpat_store.node(q.dataset_id, 0)) / threshold);
    arcs seqpat_store.arc[];
BEGIN
    IF locus.occurrences * 8 > budget THEN
        RETURN NULL;
    END IF;
    arcs := ARRAY(
        WITH RECURSIVE chain AS (
            SELECT p.sequence_id, p.position + 1 AS position, NULL::bigint AS parent,
                0 AS first_item, cardinality(run) - 1 AS needed, NULL::integer AS head
            FROM seqpat_store.places_below(q.dataset_id, locus.node, locus.ref_sequence,
                locus.ref_position, locus.occurrences) AS p
            UNION ALL
            SELECT t.*, chain.needed + 1, n.depth
            FROM chain,
                seqpat_store.terminal(q.dataset_id, chain.sequence_id, chain.position - 1) AS t,
                seqpat_store.node(q.dataset_id, t.parent) AS n
            WHERE chain.needed < least(q.cap, q.max_length + 1)
                AND (n.depth > chain.needed OR threshold = 1 AND chain.needed <= reach)
        ), upwards AS (
            SELECT NULL::bigint AS id, parent, first_item,
                (SELECT least(q.cap, s.stop - position)::integer
                 FROM seqpat_store.sequence(q.dataset_id, sequence_id) AS s
                 WHERE threshold = 1) AS depth,
                NULL::bigint AS link, sequence_id AS ref_sequence, position AS ref_position,
                1::bigint AS occurrences, 1::bigint AS sequences, needed
            FROM chain WHERE parent IS NOT NULL
            UNION
            SELECT n.*, u.needed FROM upwards AS u, seqpat_store.node(q.dataset_id, u.parent) AS n
            WHERE n.depth >= u.needed
        )
        SELECT ROW(id, parent, link, ref_sequence, ref_position, occurrences, sequences,
            CASE WHEN q.by_sequences THEN sequences ELSE occurrences END,
            NULL, NULL, depth, first_item, needed, true)::seqpat_store.arc
        FROM upwards LIMIT budget + 1
    );
    IF cardinality(arcs) > budget THEN
        RETURN NULL;
    END IF;
    RETURN ARRAY(
        SELECT ROW(a.node, a.parent, a.link, a.ref_sequence, a.ref_position, a.occurrences,
            a.sequences, a.support,
            CASE WHEN q.by_sequences THEN above.sequences ELSE above.occurrences END,
            above.depth, a.depth, a.first_item, a.contained_at, true)::seqpat_store.arc
        FROM (
            SELECT DISTINCT ON (parent, first_item) * FROM unnest(arcs)
            WHERE support >= threshold AND first_item > 0
            ORDER BY parent, first_item, contained_at
        ) AS a, seqpat_store.node(q.dataset_id, a.parent) AS above
    );
END $$;

-- Where a walk begins: at the locus of `starts_with`. To judge closed and maximal patterns it must
-- also see those with one more item in front.
CREATE OR REPLACE FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint)
RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    seeds seqpat_store.arc[] :=
        ARRAY[seqpat_store.locus(q.dataset_id, q.cap, q.by_sequences, q.starts_with)];
    longer seqpat_store.arc;
BEGIN
    IF q.kind <> 'all' AND cardinality(q.starts_with) < q.cap THEN
        FOR longer IN
            SELECT found.* FROM
                seqpat_store.frequent_children(q.dataset_id, q.cap, q.by_sequences, 0, threshold)
                    AS front,
                seqpat_store.locus(
                    q.dataset_id, q.cap, q.by_sequences, front.first_item || q.starts_with) AS found
            WHERE found.support >= threshold
        LOOP
            longer.wanted := false;
            seeds := array_append(seeds, longer);
        END LOOP;
    END IF;
    RETURN seeds;
END $$;

-- The arcs that end in a closed, or maximal, pattern. A pattern is neither if one more item at an
-- end keeps its support, or the minimum. At the right that is a child. At the left it is a node
-- whose suffix link leads here; a terminal or a node at the cap has no link, so that is looked up.
CREATE OR REPLACE FUNCTION seqpat_store.unextendable(
    q seqpat_store.question, arcs seqpat_store.arc[]
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE SET enable_nestloop = off AS $$
BEGIN
    RETURN ARRAY(
        WITH extended (node, depth, support) AS (
            SELECT parent, parent_depth, support FROM unnest(arcs)
            UNION ALL
            SELECT CASE
                WHEN a.node IS NULL THEN (
                    SELECT parent
                    FROM seqpat_store.terminal(q.dataset_id, a.ref_sequence, a.ref_position + 1)
                ) WHEN a.depth = q.cap THEN (
                    SELECT (seqpat_store.locus(q.dataset_id, q.cap, q.by_sequences, codes)).node
                    FROM seqpat_store.codes_at(
                        q.dataset_id, a.ref_sequence, a.ref_position + 1, a.depth - 1)
                ) ELSE a.link END, a.depth - 1, a.support
            FROM unnest(arcs) AS a
        )
        SELECT a FROM unnest(arcs) AS a
        WHERE a.wanted AND NOT EXISTS (
                SELECT FROM extended AS e WHERE e.node = a.node AND e.depth = a.depth
                    AND (q.kind = 'maximal' OR e.support = a.support))
            AND (a.node IS NOT NULL OR a.depth = q.cap OR a.ref_position =
                (SELECT start FROM seqpat_store.sequence(q.dataset_id, a.ref_sequence)))
    );
END $$;

-- The patterns of up to `reach` items that have a support and pass the filters; and the highest
-- support that a longer one could have.
CREATE OR REPLACE FUNCTION seqpat_store.walk(
    q seqpat_store.question, threshold bigint, reach integer,
    OUT stretches seqpat_store.stretch[], OUT beyond bigint
) LANGUAGE plpgsql STABLE AS $$
DECLARE
    seeds seqpat_store.arc[] := seqpat_store.seeds(q, threshold);
    deepest integer := reach + (q.kind <> 'all')::integer;
    searches boolean := q.ends_with IS NOT NULL OR q.containing IS NOT NULL;
    lists_all boolean := q.kind = 'all' AND q.top IS NULL AND NOT searches;
    arcs seqpat_store.arc[];
BEGIN
    IF searches AND q.starts_with IS NULL THEN
        arcs := seqpat_store.arcs_around(q, threshold, reach);
    END IF;
    -- The running totals stop the walk as soon as it is known to be too large.
    arcs := coalesce(arcs, ARRAY(
        SELECT arc FROM (
            SELECT a AS arc, count(*) OVER so_far AS arcs,
                sum(greatest(least(a.depth, reach) - greatest(a.parent_depth + 1, q.min_length), 0))
                    -- Below the arc that holds `containing`, nothing is searched for it.
                    FILTER (WHERE lists_all OR q.ends_with IS NOT NULL AND q.kind = 'all'
                        OR coalesce(a.contained_at > a.parent_depth, true))
                    OVER so_far AS inside_arcs
            FROM seqpat_store.arcs_below(q, seeds, threshold, deepest) AS a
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
        arcs := seqpat_store.unextendable(q, arcs);
    END IF;

    stretches := ARRAY(
        SELECT ROW(a.ref_sequence, a.ref_position, a.occurrences, a.sequences, a.support, a.parent,
            a.parent_support, a.parent_depth, passing.shortest, passing.longest
        )::seqpat_store.stretch
        FROM unnest(arcs) AS a,
            LATERAL (SELECT
                greatest(CASE WHEN q.kind = 'all' THEN a.parent_depth + 1 ELSE a.depth END,
                    q.min_length, a.contained_at),
                least(a.depth, reach)
            ) AS lengths (shortest, longest),
            LATERAL (
                SELECT lengths.shortest, lengths.longest WHERE q.ends_with IS NULL
                UNION ALL
                SELECT length, length FROM seqpat_store.run_ends(q.dataset_id,
                    a.ref_sequence, a.ref_position, lengths.shortest, lengths.longest, q.ends_with)
                WHERE q.ends_with IS NOT NULL AND (lengths.longest > a.parent_depth + 1
                    OR a.first_item = (q.ends_with)[cardinality(q.ends_with)])
            ) AS passing
        WHERE a.contained_at IS NOT NULL AND lengths.shortest <= lengths.longest
        LIMIT seqpat_store.max_rows() + 1
    );
    IF cardinality(stretches) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 patterns');
    END IF;
END $$;
