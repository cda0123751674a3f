-- The walk over a crown. It goes down one item at a time.

-- Whether to count the slice's sequences themselves. The nodes do not reach a low support, and they
-- lead to a rare run only by way of every frequent pattern.
CREATE OR REPLACE FUNCTION seqpat_store.reads_sequences(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT (q.crown).floors IS NULL OR q.starts_with IS NULL AND q.counted <> 'starts' AND (
        reach > 1 AND 2 * threshold <= ((q.crown).floors)[2]
        OR (q.crown).needed IS NOT NULL AND (q.crown).events / threshold
            > 1.5 * least(reach, 20) * q.ceiling + (q.crown).events / 200)
$$;

-- The arcs that reach a support, each of one item and with its label, parents first and numbered
-- from 1. It raises SP001 if the walk in step would be quicker.
CREATE OR REPLACE FUNCTION seqpat_store.crown_arcs(q seqpat_store.question, threshold bigint, reach integer)
RETURNS SETOF seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    v seqpat_store.crown_view := q.crown;
    reads_all boolean := seqpat_store.reads_sequences(q, threshold, reach);
    anchor integer[] := seqpat_store.crown_codes(v, q.starts_with);
    containing integer[] := seqpat_store.crown_codes(v, q.containing);
    side_edges bigint[] := CASE WHEN q.side IS NOT NULL THEN (seqpat_store.slots_of(v.dataset, q.side)).edges END;
    new_items text[] := v.new_items;
    held seqpat_store.signed_sequence[] := v.loose;
    held_on_side boolean[];
    first_places bigint[];
    joining jsonb;
    front seqpat_store.crown_step[];
    length integer := 0;
    numbered integer := 0;
    all_plain boolean;
    has_nodes boolean;
    allowance bigint;
    items_left bigint := least(20000000, 500000000 / (q.longest_item + 4));
BEGIN
    -- Below the floor, each place in a copy takes a reading of all of it.
    IF reads_all AND NOT seqpat_store.has_small_trees(v, q.trees)
        OR reach > 1 AND threshold < v.floors[2] AND v.longest_copy > 2000 * cardinality(q.trees)
    THEN
        RAISE SQLSTATE 'SP001';
    ELSIF reads_all THEN
        held := ARRAY(SELECT each FROM seqpat_store.current_sequences(v, q.trees) AS each);
    END IF;
    IF reads_all OR cardinality(held) > 0 THEN
        first_places := seqpat_store.first_places(q, held, reach, reads_all);
        held_on_side := ARRAY(SELECT tree IN (SELECT unnest(q.side)) FROM unnest(held) WHERE q.side IS NOT NULL);
    END IF;
    allowance := 20000 + 4 * coalesce(cardinality(first_places), 0);
    all_plain := first_places IS NULL;
    front := ARRAY[seqpat_store.new_crown_step(node => CASE WHEN NOT reads_all THEN 0 END,
        codes => '{}', label => '{}', support => q.total, places => first_places, is_plain => all_plain,
        contained_at => CASE WHEN containing IS NULL THEN 0 END, wanted => true,
        shifted => q.kind <> 'all' AND anchor IS NOT NULL, pinned => CASE WHEN q.kind = 'all' THEN anchor[1] END)];

    WHILE length < least(reach, q.cap) LOOP
        joining := CASE WHEN NOT reads_all AND cardinality(held) > 0
            THEN seqpat_store.joining_places(held, length + 1, q.counted) END;
        front := ARRAY(
            SELECT seqpat_store.new_crown_step(parent => numbered - cardinality(front) + at,
                parent_node => front[at].node, parent_support => front[at].support, node => node,
                codes => front[at].codes || code, label => front[at].label || coalesce(new_items[-code],
                    (SELECT item FROM seqpat_store.crown_item(v.dataset, code))),
                support => support, repeats => repeats, starts => starts, stopped => stopped, on_side => on_side,
                contained_at => coalesce(front[at].contained_at, CASE WHEN code = containing[cardinality(containing)]
                    AND (front[at].codes || code)[length + 2 - cardinality(containing):] = containing
                    THEN length + 1 END),
                wanted => wanted, shifted => shifted, pinned => pinned, places => places,
                is_plain => places IS NULL AND (threshold >= v.floors[least(length + 2, cardinality(v.floors))]
                    OR pinned IS NOT NULL AND EXISTS (
                        SELECT FROM seqpat_store.crown_child(v.dataset, node, pinned) OFFSET 0)))
            FROM (
                SELECT at, code, node, support, repeats, starts, stopped, on_side, CASE WHEN joining IS NULL THEN places
                        ELSE places || (joining ->> (front[at].codes || code)::text)::bigint[] END AS places,
                    anchor IS NULL OR front[at].wanted AND coalesce(code = anchor[length + 1], true) AS wanted,
                    anchor IS NOT NULL AND front[at].shifted AND coalesce(code = anchor[length], true) AS shifted
                FROM (
                    SELECT f.ordinality::integer AS at, c.*, NULL::bigint[] AS places
                    FROM unnest(front) WITH ORDINALITY AS f, seqpat_store.crown_children(v.dataset, v.whole,
                        v.edges, v.months, side_edges, q.counted, q.with_stops, f.node, f.pinned, threshold) AS c
                    WHERE f.is_plain
                    UNION ALL
                    SELECT * FROM seqpat_store.children_by_places(
                        q, side_edges, held, held_on_side, front, length, threshold)
                    WHERE NOT all_plain
                ) AS each OFFSET 0
            ) AS child, LATERAL (
                SELECT CASE WHEN NOT shifted THEN anchor[length + 2] WHEN NOT wanted THEN anchor[length + 1] END
            ) AS next (pinned)
            WHERE wanted OR shifted LIMIT seqpat_store.max_rows() + 1
        );
        EXIT WHEN cardinality(front) = 0;
        length := length + 1;

        -- The walk in step asks each tree at each fork, which costs as much as ten places here. It
        -- passes over a long run in one step, so it wins on data that repeats itself.
        SELECT bool_and(is_plain), bool_or(node IS NOT NULL), allowance - sum(coalesce(cardinality(places), 0) + 4)
            + 10 * coalesce(sum(least(support, cardinality(q.trees))::integer)
                FILTER (WHERE support < parent_support), 0)
        INTO all_plain, has_nodes, allowance FROM unnest(front);
        items_left := items_left - cardinality(front)::bigint * length;
        IF allowance < 0 OR items_left < 0 OR numbered + cardinality(front) > seqpat_store.max_rows()
            OR has_nodes AND NOT seqpat_store.crown_reaches(v, length + 1)
        THEN
            RAISE SQLSTATE 'SP001';
        END IF;

        RETURN QUERY
        SELECT (numbered + ordinality)::integer AS node, parent, NULL::integer AS link,
            NULL::integer AS tree, NULL::integer AS ref_sequence, NULL::bigint AS ref_position,
            support + CASE WHEN q.counted = 'sequences' THEN repeats ELSE 0 END AS occurrences,
            support - CASE WHEN q.counted = 'sequences' THEN 0 ELSE repeats END AS sequences,
            starts, support, parent_support, length - 1 AS parent_depth, length AS depth,
            NULL::integer AS first_item, contained_at, wanted, label, stopped, on_side,
            NULL::integer AS stop_node
        FROM unnest(front) WITH ORDINALITY;
        numbered := numbered + cardinality(front);
    END LOOP;
END $$;

-- The arcs of a crown, each with a link to the arc whose label lacks its first item.
CREATE OR REPLACE FUNCTION seqpat_store.with_links_by_label(arcs seqpat_store.arc[])
RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE SET enable_nestloop = off SET enable_mergejoin = off AS $$
BEGIN
    RETURN ARRAY(
        SELECT seqpat_store.new_arc(node => a.node, parent => a.parent, link => shorter.node,
            label => a.label, occurrences => a.occurrences, sequences => a.sequences, support => a.support,
            parent_depth => a.parent_depth, depth => a.depth, contained_at => a.contained_at, wanted => a.wanted)
        FROM unnest(arcs) AS a LEFT JOIN unnest(arcs) AS shorter ON shorter.label = a.label[2:]);
END $$;
