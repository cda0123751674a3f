-- The step of the walk over several trees, in two rounds over all workers at once. The plain routine
-- probes the trees for one arc at a time, which here would be a round trip for each probe.

DROP TYPE IF EXISTS seqpat_store.inquiry, seqpat_store.finding CASCADE;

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
REVOKE ALL ON FUNCTION seqpat_store.findings FROM PUBLIC;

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
        SELECT ROW(numbered + row_number() OVER (), above.node, above.depth, above.depth + 1,
            above.support, child.support, child.occurrences, child.sequences, child.starts,
            above.contained_at, agrees.wanted, agrees.shifted,
            above.depth >= fixed AND coalesce(child.depth, reach) > above.depth + 1
                AND above.depth + 1 < reach,
            child.loci)::seqpat_store.merged_arc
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

CREATE OR REPLACE FUNCTION seqpat_store.items_at(tree integer, sequence integer, first bigint, count bigint)
RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT text.items FROM seqpat_store.codes_at(tree, sequence, first, count) AS label,
        seqpat_store.decoded(tree, label.codes) AS text);
END $$;
REVOKE ALL ON FUNCTION seqpat_store.items_at FROM PUBLIC;

-- It takes a round trip for each piece, where the plain routine would take one for each item.
CREATE OR REPLACE FUNCTION seqpat_store.common_length(
    tree integer, sequence integer, at bigint,
    other_tree integer, other_sequence integer, other_at bigint, most bigint
) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    agreed bigint := 0;
    piece bigint := 8;
    differing bigint;
BEGIN
    WHILE agreed < most LOOP
        piece := least(2 * piece, most - agreed, 4096);
        SELECT coalesce(min(number) FILTER (WHERE (a = b) IS NOT TRUE), count(*) + 1) INTO differing
        FROM unnest(seqpat_store.items_at(tree, sequence, at + agreed, piece),
            seqpat_store.items_at(other_tree, other_sequence, other_at + agreed, piece))
            WITH ORDINALITY AS each (a, b, number);
        agreed := agreed + differing - 1;
        EXIT WHEN differing <= piece;
    END LOOP;
    RETURN agreed;
END $$;
