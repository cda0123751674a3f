-- A pattern's counts are those of its node, if it has one, and of its *places*: the occurrences that
-- the walk reads one by one. Those are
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

-- The children that reach a support, of those patterns of `length` items that are not plain.
CREATE OR REPLACE FUNCTION seqpat_store.children_by_places(
    q seqpat_store.question, side_edges bigint[], text integer[], owners integer[], owner_is_on_side boolean[],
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
                SELECT c.id::bigint << 32 | b.at FROM seqpat_store.copies_behind(v.dataset, exits, v.edges) AS c,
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
    ) AS read
    WHERE coalesce(placed.support, 0) + read.support >= threshold;
END $$;
