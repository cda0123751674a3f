-- The walk over one tree's pattern tree: the part of the suffix tree that reaches a support.

-- The lengths, from `shortest` to `longest`, at which the label at a place ends with `run`.
CREATE OR REPLACE FUNCTION seqpat_store.run_ends(
    tree integer, sequence integer, first bigint, shortest integer, longest integer, run integer[]
) RETURNS TABLE (length integer) LANGUAGE sql STABLE AS $$
    SELECT skipped.count + at
    FROM (SELECT greatest(shortest - cardinality(run), 0)) AS skipped (count),
        seqpat_store.codes_at(tree, sequence, first + skipped.count, longest - skipped.count)
            AS label,
        unnest(array_positions(label.codes, run[cardinality(run)])) AS at
    WHERE label.codes[at - cardinality(run) + 1 : at] = run
$$;

-- The arcs at and below `seeds` that reach a support and begin within `reach` items.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_below(
    q seqpat_store.question, seeds seqpat_store.arc[], containing integer[],
    threshold bigint, reach integer
) RETURNS SETOF seqpat_store.arc LANGUAGE sql STABLE AS $$
    WITH RECURSIVE pattern_tree AS (
        SELECT node, parent, link, tree, ref_sequence, ref_position, occurrences, sequences, starts,
            support, parent_support, parent_depth, depth, first_item,
            CASE WHEN containing IS NULL THEN 0 ELSE (
                SELECT min(length) FROM seqpat_store.run_ends(
                    tree, ref_sequence, ref_position, 1, least(depth, reach), containing)
            ) END AS contained_at,
            wanted
        FROM unnest(seeds) WHERE support >= threshold
        UNION ALL
        SELECT c.id, c.parent, c.link, above.tree, c.ref_sequence, c.ref_position,
            c.occurrences, c.sequences, c.starts,
            seqpat_store.support_of(q.counted, c.occurrences, c.sequences, c.starts),
            above.support, above.depth, c.length, c.first_item,
            coalesce(above.contained_at, CASE
                WHEN c.length > above.depth + 1 OR c.first_item = containing[cardinality(containing)]
                THEN (SELECT min(length) FROM seqpat_store.run_ends(above.tree, c.ref_sequence,
                    c.ref_position, above.depth + 1, least(c.length, reach), containing))
            END),
            above.wanted
        FROM pattern_tree AS above, LATERAL (
            SELECT *, coalesce(depth, (SELECT length FROM seqpat_store.suffix_length(
                above.tree, q.cap, ref_sequence, ref_position))) AS length
            FROM seqpat_store.frequent_children(above.tree, q.counted, above.node, threshold)
            OFFSET 0
        ) AS c
        -- Every node but the root branches, so it has more occurrences than any child.
        WHERE above.depth < reach AND (above.occurrences > threshold OR above.depth = 0)
    )
    SELECT *, NULL::text[] AS label, NULL::bigint AS stopped, NULL::bigint AS on_side,
        NULL::integer AS stop_node
    FROM pattern_tree
$$;

-- The arcs that reach a support and hold `containing`, or else `ends_with`, found from that run's
-- own places: back along the terminal chain while a suffix's path still covers the run, then up.
-- Null unless the run is so rare that this is far less work than a walk from the root.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_around(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    run integer[] := seqpat_store.encoded(q.tree, coalesce(q.containing, q.ends_with));
    locus seqpat_store.arc := seqpat_store.locate(q.tree, q.cap, 'occurrences', run);
    budget bigint := least(seqpat_store.max_rows(),
        (SELECT occurrences FROM seqpat_store.node(q.tree, 0)) / threshold);
    places seqpat_store.place[];
    arcs seqpat_store.arc[];
BEGIN
    -- A tree that was pruned for one question has no terminals.
    IF locus.occurrences * 8 > budget
        OR NOT EXISTS (SELECT FROM seqpat_store.parent_of(q.tree, locus.ref_sequence, locus.ref_position))
    THEN
        RETURN NULL;
    END IF;
    -- Inside the query below they would be taken for millions, and get a hash table to match.
    places := ARRAY(SELECT p FROM seqpat_store.places_below(
        q.tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences) AS p);
    arcs := ARRAY(
        WITH RECURSIVE chain AS (
            SELECT p.sequence_id, p.position + 1 AS position, NULL::integer AS parent,
                NULL::bytea AS packed, cardinality(run) - 1 AS needed
            FROM unnest(places) AS p
            UNION ALL
            SELECT chain.sequence_id, chain.position - 1, n.id, n.terminals, chain.needed + 1
            FROM chain, seqpat_store.parent_of(q.tree, chain.sequence_id, chain.position - 1) AS n
            WHERE chain.needed < least(q.cap, q.max_length + 1)
                AND (n.depth > chain.needed OR threshold = 1 AND chain.needed <= reach)
        ), upwards AS (
            SELECT NULL::integer AS id, t.parent, t.first_item,
                (SELECT length FROM seqpat_store.suffix_length(
                    q.tree, q.cap, t.sequence_id, t.position) WHERE threshold = 1) AS depth,
                NULL::integer AS link, t.sequence_id AS ref_sequence, t.position AS ref_position,
                1 AS occurrences, 1 AS sequences, t.starts, needed
            FROM chain, seqpat_store.terminal(
                q.tree, chain.parent, chain.packed, chain.sequence_id, chain.position) AS t
            WHERE chain.parent IS NOT NULL
            UNION
            SELECT n.id, n.parent, n.first_item, n.depth, n.link, n.ref_sequence, n.ref_position,
                n.occurrences, n.sequences, n.starts, u.needed
            FROM upwards AS u, seqpat_store.node(q.tree, u.parent) AS n WHERE n.depth >= u.needed
        )
        SELECT seqpat_store.new_arc(node => id, parent => parent, link => link,
            ref_sequence => ref_sequence, ref_position => ref_position,
            occurrences => occurrences, sequences => sequences, starts => starts,
            support => seqpat_store.support_of(q.counted, occurrences, sequences, starts),
            depth => depth, first_item => first_item, contained_at => needed)
        FROM upwards LIMIT budget + 1
    );
    IF cardinality(arcs) > budget THEN
        RETURN NULL;
    END IF;
    RETURN ARRAY(
        SELECT seqpat_store.new_arc(node => a.node, parent => a.parent, link => a.link, tree => q.tree,
            ref_sequence => a.ref_sequence, ref_position => a.ref_position,
            occurrences => a.occurrences, sequences => a.sequences, starts => a.starts, support => a.support,
            parent_support => seqpat_store.support_of(q.counted, above.occurrences, above.sequences, above.starts),
            parent_depth => above.depth, depth => a.depth, first_item => a.first_item,
            contained_at => a.contained_at, wanted => true)
        FROM (
            SELECT DISTINCT ON (parent, first_item) * FROM unnest(arcs)
            WHERE support >= threshold AND first_item > 0
            ORDER BY parent, first_item, contained_at
        ) AS a, seqpat_store.node(q.tree, a.parent) AS above
    );
END $$;

-- Where a walk begins: at the locus of `starts_with`. To judge closed and maximal patterns it must
-- also see those with one more item in front.
CREATE OR REPLACE FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint)
RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    codes integer[] := seqpat_store.encoded(q.tree, q.starts_with);
    seeds seqpat_store.arc[] := ARRAY[seqpat_store.locate(q.tree, q.cap, q.counted, codes)];
    longer seqpat_store.arc;
BEGIN
    IF q.kind <> 'all' AND cardinality(codes) < q.cap THEN
        FOR longer IN
            SELECT found.* FROM
                seqpat_store.frequent_children(q.tree, q.counted, 0, threshold) AS front,
                seqpat_store.locate(q.tree, q.cap, q.counted, front.first_item || codes) AS found
            WHERE found.support >= threshold
        LOOP
            longer.wanted := false;
            seeds := array_append(seeds, longer);
        END LOOP;
    END IF;
    RETURN seeds;
END $$;

-- The arcs, each with a link to the node whose label lacks its first item. A terminal and a node at
-- the cap have none stored. A terminal that has an event before it is not wanted, unless the cap
-- cuts it: that event extends it.
CREATE OR REPLACE FUNCTION seqpat_store.with_stored_links(
    q seqpat_store.question, arcs seqpat_store.arc[]
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT seqpat_store.new_arc(node => a.node, parent => a.parent, link => CASE
                WHEN a.node IS NULL THEN (
                    SELECT id FROM seqpat_store.parent_of(a.tree, a.ref_sequence, a.ref_position + 1)
                    WHERE depth = a.depth - 1
                ) WHEN a.depth = q.cap THEN (
                    SELECT (seqpat_store.locate(a.tree, q.cap, q.counted, codes)).node
                    FROM seqpat_store.codes_at(a.tree, a.ref_sequence, a.ref_position + 1, a.depth - 1)
                ) ELSE a.link END,
            tree => a.tree, ref_sequence => a.ref_sequence, ref_position => a.ref_position,
            occurrences => a.occurrences, sequences => a.sequences, support => a.support,
            parent_depth => a.parent_depth, depth => a.depth, first_item => a.first_item,
            contained_at => a.contained_at,
            wanted => a.wanted AND (a.node IS NOT NULL OR a.depth = q.cap OR a.starts = 1))
        FROM unnest(arcs) AS a);
END $$;

-- How much of an arc's `support` meets the sequence's end after `length` items, which must be below
-- the cap. At a frequent node it is what the children leave, since its ends may be many.
CREATE OR REPLACE FUNCTION seqpat_store.stopping(
    tree integer, counted text, node integer, depth integer, ref_sequence integer,
    ref_position bigint, support bigint, length integer
) RETURNS TABLE (stopped bigint) LANGUAGE sql STABLE AS $$
    SELECT CASE
        WHEN support = 0 OR stopping.depth > length THEN 0
        WHEN node IS NULL THEN 1 - (
            SELECT count(*) FROM seqpat_store.code_at(tree, ref_sequence, ref_position + length))
        ELSE (
            SELECT CASE WHEN n.sequences <= 2000 THEN (
                SELECT count(*) FROM seqpat_store.terminals_of(tree, n.id, n.terminals) AS t
                WHERE t.first_item = 0 AND (counted <> 'starts' OR t.starts = 1)
            ) ELSE support - (
                SELECT coalesce(sum(seqpat_store.support_of(counted, c.occurrences, c.sequences, c.starts)), 0)
                FROM seqpat_store.frequent_children(tree, counted, n.id, 1) AS c
            ) END FROM seqpat_store.node(tree, node) AS n)
    END OFFSET 0
$$;

CREATE OR REPLACE FUNCTION seqpat_store.stored_arcs_with_stops(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    seeds seqpat_store.arc[] := seqpat_store.seeds(q, threshold);
    arcs seqpat_store.arc[] := ARRAY(
        SELECT seqpat_store.new_arc(tree => a.tree, ref_sequence => a.ref_sequence,
            ref_position => a.ref_position, parent_depth => a.parent_depth, depth => least(a.depth, reach),
            support => a.support, stopped => s.stopped, stop_node => a.node)
        FROM seqpat_store.arcs_below(q, seeds, NULL, threshold, reach) AS a, seqpat_store.stopping(a.tree,
            q.counted, a.node, a.depth, a.ref_sequence, a.ref_position, a.support, least(a.depth, reach)) AS s
        WHERE a.depth > 0 LIMIT seqpat_store.max_rows() + 1);
BEGIN
    IF cardinality(arcs) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 arcs');
    END IF;
    RETURN arcs;
END $$;
