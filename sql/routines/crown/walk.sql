-- The walk over a crown. It goes down one item at a time. A pattern's counts are those of its node,
-- if it has one, and of its *places*: the occurrences that are read one by one. Those are
--   - in the loose sequences, which count for it, and in their copies, which count against it;
--   - in the copies that a node's exits name, once a pattern with no node may be frequent; or
--   - in all the slice's sequences, with no node at all, where that is less work.
-- A place is a subscript of the walk's text, or else a copy's id << 32 | a position in it.

CREATE OR REPLACE FUNCTION seqpat_store.is_in_text(place bigint) RETURNS boolean
LANGUAGE sql IMMUTABLE AS 'SELECT place >> 32 = 0';

-- A number for the sequence that a place is in. It is negative if the place counts against.
CREATE OR REPLACE FUNCTION seqpat_store.owner_of(place bigint, owners integer[]) RETURNS bigint
LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN seqpat_store.is_in_text(place) THEN owners[place] ELSE place >> 32 << 32 END
$$;

CREATE OR REPLACE FUNCTION seqpat_store.code_in_copy(dataset integer, place bigint)
RETURNS TABLE (code integer) LANGUAGE sql STABLE AS $$
    SELECT coalesce(codes[seqpat_store.low_half(place)], 0) FROM seqpat_store.crown_copy(dataset, place >> 32)
$$;

-- Whether to count the slice's sequences themselves. The nodes do not reach a low support, and they
-- lead to a rare run only by way of every frequent pattern.
CREATE OR REPLACE FUNCTION seqpat_store.reads_sequences(
    q seqpat_store.question, threshold bigint, reach integer
) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT (q.crown).floors IS NULL OR q.starts_with IS NULL AND q.counted <> 'starts' AND (
        2 * threshold <= ((q.crown).floors)[2]
        OR (q.crown).needed IS NOT NULL AND (q.crown).events / threshold
            > 1.5 * least(reach, 20) * q.ceiling + (q.crown).events / 200)
$$;

-- The sequences that a walk reads, as one text with 0 between them. `owners` numbers each code's
-- sequence, `on_side` says by that number which are on the question's side, and `places` are those
-- at which a pattern of the question can begin.
CREATE OR REPLACE FUNCTION seqpat_store.text_to_walk(
    q seqpat_store.question, reach integer, reads_all boolean,
    OUT text integer[], OUT owners integer[], OUT on_side boolean[], OUT places bigint[]
) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v seqpat_store.crown_view := q.crown;
    run integer[] := CASE WHEN v.needed IS NOT NULL AND q.starts_with IS NULL
        THEN seqpat_store.crown_codes(v, coalesce(q.containing, q.ends_with)) END;
BEGIN
    WITH read AS MATERIALIZED (
        SELECT *, row_number() OVER ()::integer AS number,
            sum(cardinality(codes) + 1) OVER (ROWS UNBOUNDED PRECEDING) - cardinality(codes) AS skipped
        FROM (
            SELECT * FROM unnest(v.loose) WHERE NOT reads_all
            UNION ALL
            SELECT * FROM seqpat_store.current_sequences(v, q.trees) WHERE reads_all
        ) AS each
    )
    SELECT ARRAY(SELECT unnest(0 || codes) FROM read) || 0,
        ARRAY(SELECT unnest(array_fill(sign * number, ARRAY[cardinality(codes) + 1])) FROM read),
        ARRAY(SELECT tree IN (SELECT unnest(q.side)) FROM read WHERE q.side IS NOT NULL),
        ARRAY(
            SELECT generate_series(skipped + first, skipped + last) FROM read, LATERAL (
                SELECT 1, CASE WHEN q.counted = 'starts' THEN 1 ELSE cardinality(codes) END
                WHERE run IS NULL OR NOT reads_all
                UNION ALL
                SELECT greatest(min(at) - reach, 1), max(at) FROM seqpat_store.beginnings_of(run, codes)
                WHERE run IS NOT NULL AND reads_all
            ) AS span (first, last))
    INTO text, owners, on_side, places;
END $$;

-- A node's children that reach `bar` in the slice: all, or the one by the item `pinned`.
CREATE OR REPLACE FUNCTION seqpat_store.crown_children(
    dataset integer, whole boolean, edges bigint[], side_edges bigint[], counted text, with_stops boolean,
    node integer, pinned integer, bar bigint
) RETURNS TABLE (
    code integer, node integer, support bigint, repeats bigint, starts bigint, stopped bigint, on_side bigint
) LANGUAGE sql STABLE AS $$
    SELECT code, id, support,
        CASE WHEN whole THEN occurrences - sequences WHEN repeat_history IS NULL THEN 0
            ELSE (SELECT * FROM seqpat_store.total_within(repeat_history, edges)) END,
        CASE WHEN whole THEN starts WHEN with_stops
            THEN (SELECT * FROM seqpat_store.total_within(start_history, edges)) END,
        CASE WHEN with_stops THEN (SELECT * FROM seqpat_store.total_within(
            CASE WHEN counted = 'starts' THEN whole_history ELSE end_history END, edges)) END,
        CASE WHEN side_edges IS NOT NULL
            THEN (SELECT * FROM seqpat_store.total_within(sequence_history, side_edges)) END
    FROM (
        SELECT *, CASE
            WHEN whole THEN CASE counted
                WHEN 'occurrences' THEN occurrences WHEN 'sequences' THEN sequences ELSE starts END
            ELSE (SELECT * FROM seqpat_store.total_within(
                    CASE WHEN counted = 'starts' THEN start_history ELSE sequence_history END, edges))
                + CASE WHEN counted = 'occurrences' AND repeat_history IS NOT NULL
                    THEN (SELECT * FROM seqpat_store.total_within(repeat_history, edges)) ELSE 0 END
        END AS support
        FROM (
            SELECT * FROM seqpat_store.crown_nodes
            WHERE pinned IS NULL AND dataset_id = dataset AND parent = node AND occurrences >= bar
                AND (counted <> 'starts' OR starts >= bar)
            UNION ALL
            SELECT * FROM seqpat_store.crown_child(dataset, node, pinned) WHERE pinned IS NOT NULL
        ) AS n OFFSET 0
    ) AS counted_in_slice WHERE support >= bar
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
    side_edges bigint[] := CASE WHEN q.side IS NOT NULL THEN seqpat_store.edges_of(v.dataset, q.side) END;
    new_items text[] := v.new_items;
    text integer[];
    owners integer[];
    owner_is_on_side boolean[];
    first_places bigint[];
    front seqpat_store.crown_step[];
    length integer := 0;
    numbered integer := -1;
    level record;
    allowance bigint;
    items_left bigint := least(20000000, 500000000 / (q.longest_item + 4));
BEGIN
    IF reads_all AND NOT seqpat_store.has_small_trees(v, q.trees) THEN
        RAISE SQLSTATE 'SP001';
    ELSIF reads_all OR v.loose IS NOT NULL THEN
        SELECT * INTO text, owners, owner_is_on_side, first_places
        FROM seqpat_store.text_to_walk(q, reach, reads_all);
    END IF;
    allowance := 20000 + 4 * coalesce(cardinality(text), 0);
    front := ARRAY[seqpat_store.new_crown_step(node => CASE WHEN NOT reads_all THEN 0 END,
        codes => '{}', label => '{}', support => q.total, places => first_places, wanted => true,
        contained_at => CASE WHEN containing IS NULL THEN 0 END,
        shifted => q.kind <> 'all' AND anchor IS NOT NULL)];

    WHILE length < least(reach, q.cap) LOOP
        numbered := numbered + cardinality(front);
        front := ARRAY(
            WITH above AS MATERIALIZED (
                -- While `starts_with` leaves one choice of item, only that is looked for.
                SELECT ordinality::integer AS at, node, places,
                    CASE WHEN NOT shifted THEN anchor[length + 1] WHEN NOT wanted THEN anchor[length] END AS pinned
                FROM unnest(front) WITH ORDINALITY
            ), met AS MATERIALIZED (
                SELECT at, code, array_agg(place) AS places,
                    count(*) FILTER (WHERE seqpat_store.owner_of(place, owners) > 0) AS added
                FROM (
                    SELECT *, CASE WHEN seqpat_store.is_in_text(place) THEN text[place + length]
                        ELSE (SELECT * FROM seqpat_store.code_in_copy(v.dataset, place + length)) END AS code
                    FROM (SELECT at, node, pinned, unnest(places) AS place FROM above) AS each OFFSET 0
                ) AS stepped
                WHERE code <> 0 AND (pinned IS NULL OR code = pinned)
                GROUP BY at, code HAVING max(node) IS NOT NULL OR count(*) >= threshold
            ), bars AS MATERIALIZED (
                -- What a child needs in the crown, given the most that any gains from the places.
                SELECT at, max(node) AS node, max(pinned) AS pinned, threshold - max(added) AS bar FROM (
                    SELECT at, node, pinned, 0 AS added FROM above
                    UNION ALL
                    SELECT at, NULL, NULL, added FROM met WHERE NOT reads_all
                ) AS parts GROUP BY at HAVING max(node) IS NOT NULL
            ), ways AS (
                -- Rows meet by grouping, never by a join, since the planner takes every array to be short.
                SELECT at, code, max(node) AS node, max(support) AS support, max(repeats) AS repeats,
                    max(starts) AS starts, max(stopped) AS stopped, max(on_side) AS on_side,
                    max(places) AS places, max(exits) AS exits
                FROM (
                    SELECT at, c.*, c.support AS most, NULL::bigint[] AS places, NULL::bigint[] AS exits
                    FROM bars, seqpat_store.crown_children(v.dataset, v.whole, v.edges, side_edges,
                        q.counted, q.with_stops, bars.node, pinned, bar) AS c
                    UNION ALL
                    SELECT at, code, NULL, NULL, NULL, NULL, NULL, NULL, added, places, NULL FROM met
                    UNION ALL
                    SELECT at, (exit >> 32)::integer, NULL, NULL, NULL, NULL, NULL, NULL, count(*), NULL,
                        array_agg(exit)
                    FROM (
                        SELECT at, bar, unnest(seqpat_store.exits_by(n.exits, pinned)) AS exit FROM bars,
                            seqpat_store.crown_child(v.dataset, front[at].parent_node, front[at].codes[length]) AS n
                        WHERE bar < v.floors[length + 1]
                    ) AS each WHERE q.counted <> 'starts' OR exit & 1 = 1
                    GROUP BY at, exit >> 32 HAVING count(*) >= max(bar)
                ) AS parts GROUP BY at, code HAVING sum(most::integer) >= threshold
            ), placed AS (
                SELECT at, code, node, support, repeats, starts, stopped, on_side, p.codes,
                    front[at].wanted AND coalesce(code = anchor[length + 1], true) AS wanted,
                    front[at].shifted AND coalesce(code = anchor[length], true) AS shifted,
                    CASE WHEN places IS NOT NULL OR exits IS NOT NULL THEN ARRAY(
                        SELECT unnest(places)
                        UNION ALL
                        SELECT c.id::bigint << 32 | b.at
                        FROM seqpat_store.copies_behind(v.dataset, exits, v.edges) AS c,
                            seqpat_store.beginnings_of(p.codes, c.codes) AS b
                        WHERE exits IS NOT NULL AND (q.counted <> 'starts' OR b.at = 1)
                        ORDER BY 1
                    ) END AS places
                FROM ways, LATERAL (SELECT front[at].codes || code) AS p (codes) OFFSET 0
            )
            SELECT seqpat_store.new_crown_step(parent => numbered - cardinality(front) + at,
                parent_node => front[at].node, parent_support => front[at].support, node => node,
                codes => codes, label => front[at].label || coalesce(new_items[-code],
                    (SELECT item FROM seqpat_store.crown_item(v.dataset, code))),
                support => total.support, repeats => coalesce(placed.repeats, 0) + read.repeats,
                starts => coalesce(placed.starts, 0) + read.starts, stopped => coalesce(placed.stopped, 0) + read.stopped,
                on_side => coalesce(placed.on_side, 0) + read.on_side, wanted => wanted, shifted => shifted,
                contained_at => coalesce(front[at].contained_at, CASE
                    WHEN codes[length + 2 - cardinality(containing):] = containing THEN length + 1 END),
                places => places)
            FROM placed, LATERAL (
                -- The places are sorted, so those of one sequence are together.
                SELECT coalesce(sum(sign) FILTER (WHERE is_first OR q.counted = 'occurrences'), 0) AS support,
                    coalesce(sum(sign) FILTER (WHERE NOT is_first), 0) AS repeats,
                    coalesce(sum(sign) FILTER (WHERE q.with_stops AND CASE WHEN seqpat_store.is_in_text(place)
                        THEN text[place - 1] = 0 ELSE seqpat_store.low_half(place) = 1 END), 0) AS starts,
                    coalesce(sum(sign) FILTER (WHERE q.with_stops AND 0 = CASE
                        WHEN seqpat_store.is_in_text(place) THEN text[place + length + 1]
                        ELSE (SELECT * FROM seqpat_store.code_in_copy(v.dataset, place + length + 1))
                    END), 0) AS stopped,
                    coalesce(sum(sign) FILTER (WHERE is_first AND side_edges IS NOT NULL AND CASE
                        WHEN seqpat_store.is_in_text(place) THEN owner_is_on_side[abs(owners[place])]
                        ELSE (SELECT seqpat_store.is_within(slot, side_edges)
                              FROM seqpat_store.crown_copy(v.dataset, place >> 32))
                    END), 0) AS on_side
                FROM (
                    SELECT places[i] AS place,
                        CASE WHEN seqpat_store.owner_of(places[i], owners) > 0 THEN 1 ELSE -1 END AS sign,
                        seqpat_store.owner_of(places[i], owners)
                            IS DISTINCT FROM seqpat_store.owner_of(places[i - 1], owners) AS is_first
                    FROM (SELECT generate_subscripts(places, 1) AS i) AS each OFFSET 0
                ) AS each WHERE places IS NOT NULL
            ) AS read, LATERAL (SELECT coalesce(placed.support, 0) + read.support) AS total (support)
            WHERE total.support >= threshold AND (wanted OR shifted)
            LIMIT seqpat_store.max_rows() + 1
        );
        EXIT WHEN cardinality(front) = 0;
        length := length + 1;

        -- The walk in step asks each tree at each fork, which costs as much as ten places here. It
        -- passes over a long run in one step, so it wins on data that repeats itself.
        SELECT bool_or(node IS NOT NULL) AS has_nodes, sum(coalesce(cardinality(places), 0) + 4) AS cost,
            10 * sum(least(support, cardinality(q.trees))::integer) FILTER (WHERE support < parent_support)
                AS cost_in_step
        INTO level FROM unnest(front);
        allowance := allowance - level.cost + coalesce(level.cost_in_step, 0);
        items_left := items_left - cardinality(front)::bigint * length;
        IF allowance < 0 OR items_left < 0 OR numbered + cardinality(front) > seqpat_store.max_rows()
            OR level.has_nodes AND NOT seqpat_store.crown_reaches(v, length + 1)
        THEN
            RAISE SQLSTATE 'SP001';
        END IF;

        RETURN QUERY
        SELECT a.* FROM unnest(front) WITH ORDINALITY AS f, LATERAL (
            SELECT (numbered + ordinality)::integer AS node, parent, NULL::integer AS link,
                NULL::integer AS tree, NULL::integer AS ref_sequence, NULL::bigint AS ref_position,
                support + CASE WHEN q.counted = 'sequences' THEN repeats ELSE 0 END AS occurrences,
                support - CASE WHEN q.counted = 'sequences' THEN 0 ELSE repeats END AS sequences,
                starts, support, parent_support, length - 1 AS parent_depth, length AS depth,
                NULL::integer AS first_item, contained_at, wanted, label, stopped, on_side,
                NULL::integer AS stop_node
        ) AS a;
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
