-- The walk in step, for what a crown cannot do. It yields the arcs of the one tree that several
-- would make together.
--
-- A pattern can be frequent in the whole and rare in every tree, so the trees are walked in step,
-- an arc at a time. Let a pattern have the support P in all, and p in one tree. A child that reaches
-- s in all reaches s·p/P in some tree, so only those children are candidates. Each tree is read down
-- to half of that `bar`. Most candidates then fall short even if every tree that did not show them
-- is just under its bar, and the rest are counted there by one probe each.

-- The least support at which a tree shows a child. Reading terminals costs most, so it is 1 only
-- where it has to be.
CREATE OR REPLACE FUNCTION seqpat_store.bar(threshold bigint, part bigint, whole bigint)
RETURNS bigint LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN threshold * part <= whole THEN 1
        ELSE greatest(2, (threshold * part + 2 * whole - 1) / (2 * whole)) END
$$;

-- Where one tree goes on from a pattern of `length` items with the locus `l`: to the
-- child that begins with `wanted`, or else to all that reach `bar`. Inside an arc there is one way.
CREATE OR REPLACE FUNCTION seqpat_store.ways_on(
    counted text, l seqpat_store.locus, length integer, wanted text, bar bigint
) RETURNS SETOF seqpat_store.locus LANGUAGE sql STABLE AS $$
    SELECT l.tree, id, depth, first_item, ref_sequence, ref_position, occurrences, sequences, starts,
        seqpat_store.support_of(counted, occurrences, sequences, starts)
    FROM (
        SELECT * FROM seqpat_store.frequent_children(l.tree, counted, l.node, bar)
        WHERE l.depth = length AND wanted IS NULL
        UNION ALL
        SELECT child.* FROM seqpat_store.code(l.tree, wanted),
            seqpat_store.child(l.tree, l.node, code) AS child
        WHERE l.depth = length AND wanted IS NOT NULL
        UNION ALL
        SELECT l.node, NULL, code, l.depth, NULL, l.ref_sequence, l.ref_position,
            l.occurrences, l.sequences, l.starts, NULL
        FROM seqpat_store.code_at(l.tree, l.ref_sequence, l.ref_position + length)
        WHERE l.depth IS DISTINCT FROM length
    ) AS children
$$;

-- The frequent children of some arcs, one item long each, numbered from `numbered` on.
CREATE OR REPLACE FUNCTION seqpat_store.merged_children(
    q seqpat_store.question, front seqpat_store.merged_arc[], threshold bigint, reach integer,
    numbered integer
) RETURNS seqpat_store.merged_arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    fixed integer := coalesce(cardinality(q.starts_with), -1);
BEGIN
    RETURN ARRAY(
        SELECT seqpat_store.new_merged_arc(node => numbered + row_number() OVER (),
            parent => above.node, parent_depth => above.depth, depth => above.depth + 1,
            parent_support => above.support, support => total.support,
            occurrences => total.occurrences, sequences => total.sequences, starts => total.starts,
            contained_at => above.contained_at, wanted => candidate.wanted, shifted => candidate.shifted,
            may_go_on => above.depth >= fixed AND coalesce(total.depth, reach) > above.depth + 1
                AND above.depth + 1 < reach,
            loci => found.loci)
        FROM unnest(front) AS above
        -- While `starts_with` leaves one choice of item, each tree is asked for that alone.
        CROSS JOIN LATERAL (
            SELECT CASE WHEN NOT above.shifted THEN (q.starts_with)[above.depth + 1]
                WHEN NOT above.wanted THEN (q.starts_with)[above.depth] END
        ) AS pinned (item)
        -- The trees that may have a child that they do not show, and the most that it has in them.
        CROSS JOIN LATERAL (
            SELECT array_agg(l) AS loci,
                coalesce(sum(seqpat_store.bar(threshold, l.support, above.support) - 1), 0)::bigint
                    AS support
            FROM unnest(above.loci) AS l
            WHERE pinned.item IS NULL AND l.depth = above.depth
                AND threshold * l.support > above.support
        ) AS hidden
        CROSS JOIN LATERAL (
            SELECT shown.*,
                above.wanted AND coalesce(item = (q.starts_with)[above.depth + 1], true) AS wanted,
                above.shifted AND coalesce(item = (q.starts_with)[above.depth], true) AS shifted
            FROM (
                SELECT named.item COLLATE "C" AS item, array_agg(c.tree) AS trees, array_agg(c) AS loci
                FROM (
                    SELECT l AS locus, CASE WHEN pinned.item IS NULL AND depth = above.depth
                        THEN seqpat_store.bar(threshold, support, above.support) ELSE 1 END AS bar
                    FROM unnest(above.loci) AS l OFFSET 0
                ) AS each,
                    seqpat_store.ways_on(q.counted, each.locus, above.depth, pinned.item, each.bar) AS c,
                    seqpat_store.item(c.tree, c.first_item) AS named
                GROUP BY 1
                HAVING sum(c.support - (each.bar - 1)::integer) + hidden.support >= threshold
            ) AS shown OFFSET 0
        ) AS candidate
        CROSS JOIN LATERAL (
            SELECT candidate.loci || ARRAY(
                SELECT seqpat_store.new_locus(tree => l.tree, node => c.id, depth => c.depth,
                    first_item => c.first_item, ref_sequence => c.ref_sequence, ref_position => c.ref_position,
                    occurrences => c.occurrences, sequences => c.sequences, starts => c.starts,
                    support => seqpat_store.support_of(q.counted, c.occurrences, c.sequences, c.starts))
                FROM unnest(hidden.loci) AS l, seqpat_store.code(l.tree, candidate.item),
                    seqpat_store.child(l.tree, l.node, code) AS c
                WHERE l.tree <> ALL (candidate.trees)
            ) AS loci
            WHERE candidate.wanted OR candidate.shifted OFFSET 0
        ) AS found
        CROSS JOIN LATERAL (
            SELECT sum(support) AS support, sum(occurrences) AS occurrences,
                sum(sequences) AS sequences, sum(starts) AS starts, min(depth) AS depth
            FROM unnest(found.loci)
        ) AS total
        WHERE above.depth < reach AND total.support >= threshold
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;

-- How many items two trees have in common from two places on, up to `most`. The pieces that it
-- compares double, so the work follows the answer.
CREATE OR REPLACE FUNCTION seqpat_store.common_length(
    tree integer, sequence integer, at bigint,
    other_tree integer, other_sequence integer, other_at bigint, most bigint
) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    agreed bigint := 0;
    piece bigint := 1;
    differing bigint;
BEGIN
    WHILE agreed < most LOOP
        piece := least(2 * piece, most - agreed);
        SELECT coalesce((
            SELECT number FROM unnest(one.codes, other.codes) WITH ORDINALITY AS each (a, b, number)
            WHERE ((SELECT item FROM seqpat_store.item(tree, a))
                = (SELECT item FROM seqpat_store.item(other_tree, b))) IS NOT TRUE LIMIT 1
        ), cardinality(one.codes) + 1) INTO differing
        FROM seqpat_store.codes_at(tree, sequence, at + agreed, piece) AS one,
            seqpat_store.codes_at(other_tree, other_sequence, other_at + agreed, piece) AS other;
        agreed := agreed + differing - 1;
        EXIT WHEN differing <= piece;
    END LOOP;
    RETURN agreed;
END $$;

-- The arcs, each as long as all its trees agree. Arcs whose references keep the same distance in
-- the same two sequences share one comparison, so copies of a long sequence stay linear.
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
    pair record;
    diagonal bigint[];
    agreed_to bigint;
BEGIN
    FOR pair IN
        SELECT a.ordinality AS arc, first.tree, first.ref_sequence, first.ref_position,
            first.ref_position + a.depth AS at, l.tree AS other_tree, l.ref_sequence AS other_sequence,
            l.ref_position - first.ref_position AS distance,
            ARRAY[first.tree, first.ref_sequence, l.tree, l.ref_sequence,
                l.ref_position - first.ref_position] AS diagonal
        FROM unnest(arcs) WITH ORDINALITY AS a,
            LATERAL (SELECT * FROM unnest(a.loci) ORDER BY tree LIMIT 1) AS first, unnest(a.loci) AS l
        WHERE a.may_go_on AND l.tree <> first.tree
        ORDER BY diagonal, at
    LOOP
        agreed_to := CASE WHEN pair.diagonal = diagonal
            THEN greatest(agreed_to, pair.at) ELSE pair.at END;
        diagonal := pair.diagonal;
        agreed_to := agreed_to + seqpat_store.common_length(pair.tree, pair.ref_sequence, agreed_to,
            pair.other_tree, pair.other_sequence, agreed_to + pair.distance,
            pair.ref_position + depths[pair.arc] - agreed_to);
        depths[pair.arc] := least(depths[pair.arc], agreed_to - pair.ref_position);
    END LOOP;
    RETURN ARRAY(
        SELECT seqpat_store.new_merged_arc(node => node, parent => parent, parent_depth => parent_depth,
            depth => depths[ordinality], parent_support => parent_support, support => support,
            occurrences => occurrences, sequences => sequences, starts => starts,
            contained_at => contained_at, wanted => wanted, shifted => shifted, loci => loci)
        FROM unnest(arcs) WITH ORDINALITY);
END $$;

-- For those of some arcs on which a run ends, the first length at which it does.
CREATE OR REPLACE FUNCTION seqpat_store.first_run_ends(arcs seqpat_store.arc_in_tree[], run text[])
RETURNS TABLE (arc integer, length integer) LANGUAGE sql STABLE AS $$
    SELECT a.arc, found.length
    FROM (SELECT tree, array_agg(each) AS arcs FROM unnest(arcs) AS each GROUP BY tree) AS t,
        seqpat_store.encoded(t.tree, run) AS codes, unnest(t.arcs) AS a, LATERAL (
            SELECT min(length) AS length FROM seqpat_store.run_ends(t.tree, (a.locus).ref_sequence,
                (a.locus).ref_position, a.parent_depth + 1, a.depth, codes)
            WHERE a.depth > a.parent_depth + 1 OR (a.locus).first_item = codes[cardinality(codes)]
        ) AS found
    WHERE found.length IS NOT NULL
$$;

-- The arcs that reach a support, cut at `reach` items, parents first. They are numbered from 1 in
-- that order, and the root is 0. With `starts_with` they include the path down to it.
CREATE OR REPLACE FUNCTION seqpat_store.merged_arcs(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS SETOF seqpat_store.merged_arc LANGUAGE plpgsql STABLE AS $$
DECLARE
    front seqpat_store.merged_arc[];
    numbered integer := 0;
    unsearched seqpat_store.arc_in_tree[];
    holder record;
BEGIN
    reach := least(reach, q.cap);
    SELECT ARRAY[seqpat_store.new_merged_arc(node => 0, depth => 0, support => sum(support)::bigint,
        contained_at => CASE WHEN q.containing IS NULL THEN 0 END, wanted => true,
        shifted => q.kind <> 'all' AND q.starts_with IS NOT NULL,
        loci => array_agg(seqpat_store.new_locus(tree => tree, node => 0, depth => 0, support => support)))]
    INTO front FROM seqpat_store.loci(q.trees, q.cap, q.counted, NULL);
    LOOP
        front := seqpat_store.merged_children(q, front, threshold, reach, numbered);
        EXIT WHEN cardinality(front) = 0;
        IF numbered + cardinality(front) > seqpat_store.max_rows() THEN
            PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 arcs');
        END IF;
        IF EXISTS (SELECT FROM unnest(front) WHERE may_go_on) THEN
            front := seqpat_store.lengthened(q, front, reach);
        END IF;
        IF q.containing IS NOT NULL THEN
            unsearched := ARRAY(
                SELECT seqpat_store.new_arc_in_tree(tree => (loci[1]).tree, arc => node,
                    parent_depth => parent_depth, depth => depth, locus => loci[1])
                FROM unnest(front) WHERE contained_at IS NULL);
            FOR holder IN SELECT * FROM seqpat_store.first_run_ends(unsearched, q.containing) LOOP
                front[holder.arc - numbered].contained_at := holder.length;
            END LOOP;
        END IF;
        numbered := numbered + cardinality(front);
        RETURN QUERY SELECT * FROM unnest(front);
    END LOOP;
END $$;

-- How much of each of these arcs stops at its end, in those of its trees where any does.
CREATE OR REPLACE FUNCTION seqpat_store.stops_on(arcs seqpat_store.arc_in_tree[], counted text)
RETURNS TABLE (arc integer, stopped bigint, place bigint[]) LANGUAGE sql STABLE AS $$
    SELECT a.arc, s.stopped, ARRAY[a.tree, l.ref_sequence, l.ref_position, l.node]
    FROM unnest(arcs) AS a, LATERAL (SELECT (a.locus).*) AS l, seqpat_store.stopping(a.tree, counted,
        l.node, l.depth, l.ref_sequence, l.ref_position, l.support, a.depth) AS s
    WHERE s.stopped > 0
$$;

-- The same arcs, in the form that one tree's walk gives. Each is read in the first tree that has it,
-- or in the first where any of it stops.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_in_step(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS SETOF seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
DECLARE
    arcs seqpat_store.merged_arc[] :=
        ARRAY(SELECT m FROM seqpat_store.merged_arcs(q, threshold, reach) AS m);
    ends seqpat_store.arc_in_tree[] := ARRAY(
        SELECT seqpat_store.new_arc_in_tree(tree => l.tree, arc => m.node, depth => m.depth, locus => l)
        FROM unnest(arcs) AS m, unnest(m.loci) AS l
        WHERE q.with_stops AND q.ends_with IS NULL AND m.depth >= q.min_length
            AND coalesce(l.depth <= m.depth, true));
    stops bigint[] := array_fill(0, ARRAY[cardinality(arcs)]);
    stop_nodes integer[];
    stop record;
BEGIN
    FOR stop IN
        SELECT arc, sum(stopped) AS stopped, min(place) AS place
        FROM seqpat_store.stops_on(ends, q.counted) GROUP BY arc
    LOOP
        stops[stop.arc] := stop.stopped;
        stop_nodes[stop.arc] := stop.place[4];
        arcs[stop.arc].loci := ARRAY[seqpat_store.new_locus(
            tree => stop.place[1], ref_sequence => stop.place[2], ref_position => stop.place[3])];
    END LOOP;
    RETURN QUERY
    -- For now the link only says whether there should be one.
    SELECT m.node, m.parent, CASE WHEN m.shifted OR q.starts_with IS NULL THEN 0 END AS link,
        (m.loci[1]).tree, (m.loci[1]).ref_sequence, (m.loci[1]).ref_position,
        m.occurrences, m.sequences, m.starts, m.support, m.parent_support, m.parent_depth,
        m.depth, (m.loci[1]).first_item, m.contained_at, m.wanted, NULL::text[] AS label,
        stops[m.node] AS stopped, CASE WHEN q.side IS NOT NULL THEN (
            SELECT coalesce(sum(l.sequences), 0) FROM unnest(m.loci) AS l
            WHERE l.tree IN (SELECT unnest(q.side))
        ) END AS on_side, stop_nodes[m.node] AS stop_node
    FROM unnest(arcs) AS m;
END $$;

-- The arcs of `arcs_in_step`, each with a link to the arc whose label lacks its first item, if one
-- ends there. It is McCreight's rescan: go down from the parent's link, by first items alone.
CREATE OR REPLACE FUNCTION seqpat_store.with_rescanned_links(arcs seqpat_store.arc[])
RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- Most rescans need only an arc's first few items, so those are read for all arcs at once.
    places seqpat_store.candidate[] := ARRAY(
        SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => ref_sequence,
            ref_position => ref_position + parent_depth, length => least(depth - parent_depth, 3),
            origin => node)
        FROM unnest(arcs));
    beginnings text[] := ARRAY(SELECT items::text FROM seqpat_store.spelled(places) ORDER BY origin);
    children jsonb := (
        SELECT jsonb_object_agg(parent || ' ' || (beginnings[node]::text[])[1], node) FROM unnest(arcs));
    depths integer[] := ARRAY(SELECT depth FROM unnest(arcs));
    -- For each arc, the deepest arc whose label begins its own without the first item.
    floors integer[] := array_fill(0, ARRAY[cardinality(arcs)]);
    linked seqpat_store.arc[] := '{}';
    a seqpat_store.arc;
    target integer;
    next integer;
    at integer;
    item text;
BEGIN
    FOREACH a IN ARRAY arcs LOOP
        IF a.link IS NOT NULL THEN
            target := coalesce(floors[a.parent], 0);
            WHILE coalesce(depths[target], 0) < a.depth - 1 LOOP
                at := 1 + coalesce(depths[target], 0);
                item := (beginnings[a.node]::text[])[at - a.parent_depth + 1];
                IF item IS NULL THEN
                    SELECT named.item INTO item
                    FROM seqpat_store.code_at(a.tree, a.ref_sequence, a.ref_position + at),
                        seqpat_store.item(a.tree, code) AS named;
                END IF;
                next := children ->> (target || ' ' || item);
                EXIT WHEN coalesce(depths[next] >= a.depth, true);
                target := next;
            END LOOP;
            floors[a.node] := target;
            a.link := target;
        END IF;
        linked := array_append(linked, a);
    END LOOP;
    RETURN linked;
END $$;
