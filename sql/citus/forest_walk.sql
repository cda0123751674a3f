-- A step of the walk over several trees, in a few rounds over all workers at once. The plain routines
-- probe the trees for one arc at a time, which here would be a round trip for each probe.

DROP TYPE IF EXISTS
    seqpat_store.inquiry, seqpat_store.finding, seqpat_store.passage, seqpat_store.label_pair
CASCADE;

-- What one tree is asked about the arc numbered `arc`, which is `depth` items long: for its child
-- that begins with `item`, or else for all that reach `bar`.
CREATE TYPE seqpat_store.inquiry AS (
    tree integer, arc integer, depth integer, locus seqpat_store.locus, item text, bar bigint
);
CREATE TYPE seqpat_store.finding AS (arc integer, item text, bar bigint, locus seqpat_store.locus);

CREATE FUNCTION seqpat_store.findings(counted text, inquiries seqpat_store.inquiry[])
RETURNS SETOF seqpat_store.finding LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT i.arc, named.item, i.bar, c FROM unnest(inquiries) AS i,
        seqpat_store.ways_on(counted, i.locus, i.depth, i.item, i.bar) AS c,
        seqpat_store.item(i.tree, c.first_item) AS named;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.merged_children(
    q seqpat_store.question, front seqpat_store.merged_arc[], threshold bigint, reach integer,
    numbered integer
) RETURNS seqpat_store.merged_arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    fixed integer := coalesce(cardinality(q.starts_with), -1);
    inquiries seqpat_store.inquiry[] := ARRAY(
        SELECT ROW(l.tree, above.node, above.depth, l, pinned.item,
            CASE WHEN pinned.item IS NULL AND l.depth = above.depth
                THEN seqpat_store.bar(threshold, l.support, above.support) ELSE 1 END
        )::seqpat_store.inquiry
        FROM unnest(front) AS above, unnest(above.loci) AS l, LATERAL (
            SELECT CASE WHEN NOT above.shifted THEN (q.starts_with)[above.depth + 1]
                WHEN NOT above.wanted THEN (q.starts_with)[above.depth] END
        ) AS pinned (item)
        WHERE above.depth < reach);
    shown seqpat_store.finding[] := ARRAY(
        SELECT f FROM seqpat_store.findings(q.counted, inquiries) AS f);
BEGIN
    -- Rows meet by grouping, never by a join, since the planner takes every array to be short.
    inquiries := ARRAY(
        SELECT ROW(i.tree, i.arc, i.depth, i.locus, candidate.item, 1)::seqpat_store.inquiry
        FROM (
            SELECT array_agg(hidden) FILTER (WHERE finding IS NULL) AS hidden,
                sum((hidden).bar - 1) AS hidden_support,
                array_agg(finding) FILTER (WHERE hidden IS NULL) AS findings
            FROM (
                SELECT i.arc, i, NULL::seqpat_store.finding FROM unnest(inquiries) AS i WHERE i.bar > 1
                UNION ALL
                SELECT f.arc, NULL, f FROM unnest(shown) AS f
            ) AS each (arc, hidden, finding) GROUP BY arc
        ) AS above, LATERAL (
            SELECT item COLLATE "C" AS item, array_agg((locus).tree) AS trees FROM unnest(above.findings)
            GROUP BY 1 HAVING sum((locus).support - (bar - 1)) + above.hidden_support >= threshold
        ) AS candidate, unnest(above.hidden) AS i
        WHERE i.tree <> ALL (candidate.trees));
    shown := shown || ARRAY(SELECT f FROM seqpat_store.findings(q.counted, inquiries) AS f);

    RETURN ARRAY(
        SELECT seqpat_store.new_merged_arc(node => numbered + row_number() OVER (),
            parent => above.node, parent_depth => above.depth, depth => above.depth + 1,
            parent_support => above.support, support => child.support,
            occurrences => child.occurrences, sequences => child.sequences, starts => child.starts,
            contained_at => above.contained_at, wanted => agrees.wanted, shifted => agrees.shifted,
            may_go_on => above.depth >= fixed AND coalesce(child.depth, reach) > above.depth + 1
                AND above.depth + 1 < reach,
            loci => child.loci)
        FROM (
            SELECT array_agg(parent) FILTER (WHERE finding IS NULL) AS parent,
                array_agg(finding) FILTER (WHERE parent IS NULL) AS findings
            FROM (
                SELECT a.node, a, NULL::seqpat_store.finding FROM unnest(front) AS a
                UNION ALL
                SELECT f.arc, NULL, f FROM unnest(shown) AS f
            ) AS each (arc, parent, finding) GROUP BY arc
        ) AS family, unnest(family.parent) AS above, LATERAL (
            SELECT item COLLATE "C" AS item, array_agg(locus ORDER BY (locus).tree) AS loci,
                sum((locus).support) AS support, sum((locus).occurrences) AS occurrences,
                sum((locus).sequences) AS sequences, sum((locus).starts) AS starts,
                min((locus).depth) AS depth
            FROM unnest(family.findings) GROUP BY 1 HAVING sum((locus).support) >= threshold
        ) AS child, LATERAL (
            SELECT above.wanted AND coalesce(child.item = (q.starts_with)[above.depth + 1], true),
                above.shifted AND coalesce(child.item = (q.starts_with)[above.depth], true)
        ) AS agrees (wanted, shifted)
        WHERE agrees.wanted OR agrees.shifted
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;

CREATE TYPE seqpat_store.passage AS (
    tree integer, sequence integer, first bigint, count bigint, number bigint
);

-- An arc's label in its first tree, where it begins at `start`, and in another, where it lies
-- `distance` further on. They agree up to `at`.
CREATE TYPE seqpat_store.label_pair AS (
    arc integer, tree integer, sequence integer, other_tree integer, other_sequence integer,
    distance bigint, start bigint, at bigint
);

CREATE FUNCTION seqpat_store.items_in_passages(passages seqpat_store.passage[])
RETURNS TABLE (number bigint, items text[]) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT p.number, text.items FROM unnest(passages) AS p,
        seqpat_store.codes_at(p.tree, p.sequence, p.first, p.count) AS label,
        seqpat_store.decoded(p.tree, label.codes) AS text;
END $$;

-- For each pair that differs within its next `piece` items, its arc and the length that agrees.
-- Pairs that keep the same distance in the same two sequences share their reading where they
-- overlap, so copies of a long sequence stay nearly linear.
CREATE FUNCTION seqpat_store.first_differences(
    pairs seqpat_store.label_pair[], depths integer[], piece bigint
) RETURNS TABLE (arc integer, agreed bigint) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
BEGIN
    RETURN QUERY
    WITH spans AS (
        SELECT p, p.at, least(p.at + piece, p.start + depths[p.arc]) AS stop,
            ARRAY[p.tree, p.sequence, p.other_tree, p.other_sequence, p.distance] AS diagonal
        FROM unnest(pairs) AS p
    ), shared AS MATERIALIZED (
        SELECT number, array_agg(p) AS members, min(at) AS first, max(stop) - min(at) AS count FROM (
            SELECT *, count(*) FILTER (WHERE apart) OVER (ORDER BY diagonal, at) AS number FROM (
                SELECT *, coalesce(at > max(stop) OVER (PARTITION BY diagonal ORDER BY at
                    ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), true) AS apart
                FROM spans
            ) AS marked
        ) AS numbered GROUP BY number
    ), read AS (
        SELECT number, min(first) AS first, min(members) AS members,
            min(items) FILTER (WHERE is_first) AS items, min(items) FILTER (WHERE NOT is_first) AS others,
            min(count) AS count
        FROM (
            SELECT number, first, count, members, NULL::boolean AS is_first, NULL::text[] AS items FROM shared
            UNION ALL
            SELECT abs(number), NULL, NULL, NULL, number > 0, items FROM seqpat_store.items_in_passages(ARRAY(
                SELECT unnest(ARRAY[ROW(p.tree, p.sequence, first, count, number),
                    ROW(p.other_tree, p.other_sequence, first + p.distance, count, -number)
                ]::seqpat_store.passage[])
                FROM shared, unnest(members[1:1]) AS p))
        ) AS parts GROUP BY number
    )
    SELECT p.arc, differing.places[width_bucket(p.at - 1, differing.places) + 1] - p.start
    FROM read, LATERAL (
        SELECT array_agg(first + at - 1) AS places
        FROM ROWS FROM (unnest(items), unnest(others), generate_series(1, count)) AS each (a, b, at)
        WHERE (a = b) IS NOT TRUE
    ) AS differing, unnest(members) AS p
    WHERE differing.places[cardinality(differing.places)] >= p.at;
END $$;

-- All the arcs' labels are compared together, in pieces that grow from round to round.
CREATE OR REPLACE FUNCTION seqpat_store.lengthened(
    q seqpat_store.question, arcs seqpat_store.merged_arc[], reach integer
) RETURNS seqpat_store.merged_arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    depths integer[] := ARRAY(
        SELECT CASE WHEN NOT a.may_go_on THEN a.depth ELSE (
            SELECT least(reach, min(coalesce(l.depth, (SELECT length FROM seqpat_store.suffix_length(
                l.tree, q.cap, l.ref_sequence, l.ref_position)))))
            FROM unnest(a.loci) AS l) END
        FROM unnest(arcs) AS a);
    pairs seqpat_store.label_pair[] := ARRAY(
        SELECT ROW(a.ordinality, first.tree, first.ref_sequence, l.tree, l.ref_sequence,
            l.ref_position - first.ref_position, first.ref_position, first.ref_position + a.depth
        )::seqpat_store.label_pair
        FROM unnest(arcs) WITH ORDINALITY AS a, unnest(a.loci[1:1]) AS first, unnest(a.loci[2:]) AS l
        WHERE a.depth < depths[a.ordinality]);
    piece bigint := 8;
    difference record;
    longer seqpat_store.merged_arc[] := '{}';
    each seqpat_store.merged_arc;
BEGIN
    WHILE cardinality(pairs) > 0 LOOP
        FOR difference IN SELECT * FROM seqpat_store.first_differences(pairs, depths, piece) LOOP
            depths[difference.arc] := least(depths[difference.arc], difference.agreed);
        END LOOP;
        pairs := ARRAY(
            SELECT ROW(arc, tree, sequence, other_tree, other_sequence, distance, start, at + piece
            )::seqpat_store.label_pair
            FROM unnest(pairs) WHERE at + piece < start + depths[arc]);
        piece := 4 * piece;
    END LOOP;
    FOREACH each IN ARRAY arcs LOOP
        each.depth := depths[cardinality(longer) + 1];
        each.may_go_on := false;
        longer := array_append(longer, each);
    END LOOP;
    RETURN longer;
END $$;
