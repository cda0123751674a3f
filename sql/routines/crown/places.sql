-- A pattern's counts are those of its node, if it has one, and of its *places*: the occurrences that
-- the walk reads one by one. Those are
--   - in the loose sequences, which count for it, and in their copies, which count against it;
--   - in the copies that a node's exits name, once a pattern with no node may be frequent; or
--   - in all the slice's sequences, with no node at all, where that is less work.
-- A place is a sequence's number << 32 | a position in it. The number is a subscript of the sequences
-- that the walk holds, or else a copy's id, negated.
--
-- What a loose sequence has kept of its copy would count both for and against, so it is left out: a
-- place joins the walk only when its pattern first reaches past that part.

CREATE OR REPLACE FUNCTION seqpat_store.place_in(number bigint, at bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT number << 32 | at';

CREATE OR REPLACE FUNCTION seqpat_store.code_in_copy(dataset integer, place bigint)
RETURNS TABLE (code integer) LANGUAGE sql STABLE AS $$
    SELECT codes[seqpat_store.low_half(place)] FROM seqpat_store.crown_copy(dataset, -(place >> 32))
$$;

-- The places of the empty pattern: those at which a pattern of the question can begin. If it
-- `reads_all` and needs a run, they are those that lead to it.
CREATE OR REPLACE FUNCTION seqpat_store.first_places(
    q seqpat_store.question, held seqpat_store.signed_sequence[], reach integer, reads_all boolean
) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    run integer[] := CASE WHEN reads_all AND (q.crown).needed IS NOT NULL AND q.starts_with IS NULL
        THEN seqpat_store.crown_codes(q.crown, coalesce(q.containing, q.ends_with)) END;
BEGIN
    RETURN ARRAY(
        SELECT generate_series(seqpat_store.place_in(ordinality, first), seqpat_store.place_in(ordinality, last))
        FROM unnest(held) WITH ORDINALITY, LATERAL (
            SELECT kept + 1, CASE WHEN q.counted = 'starts' THEN 1 ELSE cardinality(codes) END WHERE run IS NULL
            UNION ALL
            SELECT greatest(min(at) - reach, 1), max(at) FROM seqpat_store.beginnings_of(run, codes)
            WHERE run IS NOT NULL
        ) AS span (first, last));
END $$;

-- The places that join the walk after `length` items, by the text of those items' codes.
CREATE OR REPLACE FUNCTION seqpat_store.joining_places(
    held seqpat_store.signed_sequence[], length integer, counted text
) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT jsonb_object_agg(run, places) FROM (
            SELECT codes[kept - length + 1 : kept]::text AS run,
                array_agg(seqpat_store.place_in(ordinality, kept - length + 1))::text AS places
            FROM unnest(held) WITH ORDINALITY WHERE kept = length OR kept > length AND counted <> 'starts'
            GROUP BY 1
        ) AS each);
END $$;

-- The children that reach a support, of those patterns of `length` items that are not plain.
CREATE OR REPLACE FUNCTION seqpat_store.children_by_places(
    q seqpat_store.question, side_edges bigint[], held seqpat_store.signed_sequence[], held_on_side boolean[],
    front seqpat_store.crown_step[], length integer, threshold bigint
) RETURNS TABLE (
    at integer, code integer, node integer, support bigint, repeats bigint, starts bigint, stopped bigint,
    on_side bigint, places bigint[]
) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    v seqpat_store.crown_view := q.crown;
    floor bigint := v.floors[length + 1];
BEGIN
    RETURN QUERY
    WITH above AS MATERIALIZED (
        SELECT ordinality::integer AS at, node, places, pinned FROM unnest(front) WITH ORDINALITY WHERE NOT is_plain
    ), met AS MATERIALIZED (
        SELECT at, code, array_agg(place) AS places,
            count(*) FILTER (WHERE place < 0 OR held[place >> 32].sign > 0) AS added
        FROM (
            SELECT *, CASE WHEN place > 0 THEN held[place >> 32].codes[seqpat_store.low_half(place) + length]
                ELSE (SELECT * FROM seqpat_store.code_in_copy(v.dataset, place + length)) END AS code
            FROM (SELECT at, node, pinned, unnest(places) AS place FROM above) AS each OFFSET 0
        ) AS stepped
        WHERE code = coalesce(pinned, code)
        GROUP BY at, code HAVING max(node) IS NOT NULL OR count(*) >= threshold
    ), bars AS MATERIALIZED (
        -- What a child needs in the crown, given the most that any gains from the places.
        SELECT at, max(node) AS node, max(pinned) AS pinned, threshold - max(added) AS bar FROM (
            SELECT at, node, pinned, 0 AS added FROM above WHERE node IS NOT NULL
            UNION ALL
            SELECT at, NULL, NULL, added FROM met WHERE front[at].node IS NOT NULL
        ) AS parts GROUP BY at
    ), ways AS (
        -- Rows meet by grouping, never by a join, since the planner takes every array to be short.
        SELECT at, code, max(node) AS node, max(support) AS support, max(repeats) AS repeats,
            max(starts) AS starts, max(stopped) AS stopped, max(on_side) AS on_side,
            max(places) AS places, max(exits) AS exits
        FROM (
            SELECT at, c.*, c.support AS most, NULL::bigint[] AS places, NULL::bigint[] AS exits
            FROM bars, seqpat_store.crown_children(v.dataset, v.whole, v.edges, v.months, side_edges,
                q.counted, q.with_stops, bars.node, pinned, bar) AS c
            UNION ALL
            SELECT at, code, NULL, NULL, NULL, NULL, NULL, NULL, added, places, NULL FROM met
            UNION ALL
            SELECT at, (exit >> 32)::integer, NULL, NULL, NULL, NULL, NULL, NULL, count(*), NULL, array_agg(exit)
            FROM (
                SELECT at, bar, unnest(seqpat_store.exits_by(n.exits, pinned)) AS exit FROM bars,
                    seqpat_store.crown_child(v.dataset, front[at].parent_node, front[at].codes[length]) AS n
                WHERE bar < floor
            ) AS each WHERE q.counted <> 'starts' OR exit & 1 = 1
            GROUP BY at, exit >> 32 HAVING count(*) >= max(bar)
        ) AS parts GROUP BY at, code HAVING sum(most::integer) >= threshold
    ), placed AS (
        SELECT at, code, node, support, repeats, starts, stopped, on_side,
            CASE WHEN places IS NOT NULL OR exits IS NOT NULL THEN ARRAY(
                SELECT unnest(places)
                UNION ALL
                SELECT seqpat_store.place_in(-c.id, b.at)
                FROM seqpat_store.copies_behind(v.dataset, exits, v.edges) AS c,
                    seqpat_store.beginnings_of(front[ways.at].codes || code, c.codes) AS b
                WHERE exits IS NOT NULL AND (q.counted <> 'starts' OR b.at = 1)
                ORDER BY 1
            ) END AS places
        FROM ways OFFSET 0
    )
    SELECT at, code, node, coalesce(placed.support, 0) + read.support, coalesce(placed.repeats, 0) + read.repeats,
        coalesce(placed.starts, 0) + read.starts, coalesce(placed.stopped, 0) + read.stopped,
        coalesce(placed.on_side, 0) + read.on_side, nullif(places, '{}')
    FROM placed, LATERAL (
        -- The places are sorted, so those of one sequence are together.
        SELECT coalesce(sum(sign) FILTER (WHERE is_first OR q.counted = 'occurrences'), 0) AS support,
            coalesce(sum(sign) FILTER (WHERE NOT is_first), 0) AS repeats,
            coalesce(sum(sign) FILTER (WHERE seqpat_store.low_half(place) = 1), 0) AS starts,
            coalesce(sum(sign) FILTER (WHERE q.with_stops AND CASE
                WHEN place > 0 THEN held[place >> 32].codes[seqpat_store.low_half(place) + length + 1]
                ELSE (SELECT * FROM seqpat_store.code_in_copy(v.dataset, place + length + 1))
            END IS NULL), 0) AS stopped,
            coalesce(sum(sign) FILTER (WHERE is_first AND side_edges IS NOT NULL AND CASE
                WHEN place > 0 THEN held_on_side[place >> 32]
                ELSE (SELECT seqpat_store.is_within(slot, side_edges)
                      FROM seqpat_store.crown_copy(v.dataset, -(place >> 32)))
            END), 0) AS on_side
        FROM (
            SELECT places[i] AS place, coalesce(held[places[i] >> 32].sign, 1) AS sign, CASE
                WHEN places[i] >> 32 = places[i - 1] >> 32 THEN false
                WHEN held[places[i] >> 32].kept > length THEN NOT EXISTS (
                    SELECT FROM seqpat_store.beginnings_of(front[placed.at].codes || code,
                        held[places[i] >> 32].codes[:held[places[i] >> 32].kept]) OFFSET 0)
                ELSE true END AS is_first
            FROM (SELECT generate_subscripts(places, 1) AS i) AS each OFFSET 0
        ) AS each WHERE places IS NOT NULL
    ) AS read
    WHERE coalesce(placed.support, 0) + read.support >= threshold;
END $$;
