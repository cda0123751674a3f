-- Where a pattern occurs.

-- The places below some loci: for each, as many as its `occurrences` says.
CREATE OR REPLACE FUNCTION seqpat_store.places_of(loci seqpat_store.arc[])
RETURNS TABLE (key text, at bigint, tree integer, sequence_id integer, stored bigint, stop bigint)
LANGUAGE sql STABLE AS $$
    SELECT s.key, p.position - s.start + 1, l.tree, p.sequence_id, p.position, s.stop
    FROM unnest(loci) AS l,
        seqpat_store.places_below(l.tree, l.node, l.ref_sequence, l.ref_position, l.occurrences) AS p,
        seqpat_store.sequence(l.tree, p.sequence_id) AS s
$$;

-- A pattern's loci, with their occurrences cut to `max_rows` in all. It refuses an answer that would
-- be too large with `context` items on each side.
CREATE OR REPLACE FUNCTION seqpat_store.loci_to_list(
    s seqpat_store.slice, items text[], max_rows bigint, context bigint
) RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    pattern text[] := seqpat_store.checked_pattern(s, items);
    locus seqpat_store.arc;
    loci seqpat_store.arc[] := '{}';
    count bigint := 0;
    problem text;
BEGIN
    PERFORM seqpat_store.check_count('max_rows', max_rows, 0);
    -- The order makes every question of one moment choose the same places.
    FOR locus IN SELECT * FROM seqpat_store.loci(s.trees, s.cap, 'occurrences', pattern) ORDER BY tree LOOP
        EXIT WHEN count = max_rows;
        locus.occurrences := least(locus.occurrences, max_rows - count);
        count := count + locus.occurrences;
        loci := array_append(loci, locus);
    END LOOP;
    IF count > seqpat_store.max_rows() THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('the answer has %s rows, which is more than 1,000,000', count),
            HINT = 'Give max_rows (limit in Python, --limit on the command line).';
    ELSIF count * 2 * least(context, s.events)
            > least(20000000, 500000000 / greatest(s.longest_item, 1)) THEN
        -- That supposes long sequences of the longest item, so measure the places themselves.
        problem := seqpat_store.excess(s.longest_item, ARRAY(
            SELECT seqpat_store.new_candidate(tree => p.tree, ref_sequence => p.sequence_id,
                ref_position => shown.first,
                length => least(p.stop, p.stored + cardinality(items) + context) - shown.first)
            FROM seqpat_store.places_of(loci) AS p,
                LATERAL (SELECT p.stored - least(p.at - 1, context)) AS shown (first)
        ));
    END IF;
    IF problem IS NOT NULL THEN
        RAISE program_limit_exceeded USING MESSAGE = problem,
            HINT = 'Lower context, or give max_rows (limit in Python, --limit on the command line).';
    END IF;
    RETURN loci;
END $$;

CREATE OR REPLACE FUNCTION seqpat.find(dataset text, items text[], max_rows bigint DEFAULT NULL)
RETURNS TABLE (sequence text, "position" bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    loci seqpat_store.arc[] := seqpat_store.loci_to_list(seqpat_store.resolved(dataset), items, max_rows, 0);
BEGIN
    RETURN QUERY SELECT key, at FROM seqpat_store.places_of(loci) ORDER BY key COLLATE "C", at;
END $$;
COMMENT ON FUNCTION seqpat.find IS
    'Each place where a pattern starts, by sequence and position. With max_rows, at most that many.';

-- The same places, of a pattern of `length` items, with up to `width` items from each side.
CREATE OR REPLACE FUNCTION seqpat_store.contexts_of(loci seqpat_store.arc[], length integer, width bigint)
RETURNS TABLE (key text, at bigint, before text[], after text[]) LANGUAGE sql STABLE AS $$
    SELECT p.key, p.at,
        (SELECT t.items FROM seqpat_store.codes_at(p.tree, p.sequence_id, p.stored - width, width),
            seqpat_store.decoded(p.tree, codes) AS t),
        (SELECT t.items FROM seqpat_store.codes_at(p.tree, p.sequence_id, p.stored + length, width),
            seqpat_store.decoded(p.tree, codes) AS t)
    FROM seqpat_store.places_of(loci) AS p
$$;

CREATE OR REPLACE FUNCTION seqpat.find_in_context(
    dataset text, items text[], context bigint DEFAULT 3, max_rows bigint DEFAULT NULL
) RETURNS TABLE (sequence text, "position" bigint, before text[], after text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    width bigint := least(coalesce(context, 3), s.events);
    loci seqpat_store.arc[];
BEGIN
    PERFORM seqpat_store.check_count('context', context, 0);
    loci := seqpat_store.loci_to_list(s, items, max_rows, width);
    RETURN QUERY
    SELECT * FROM seqpat_store.contexts_of(loci, cardinality(items), width) ORDER BY key COLLATE "C", at;
END $$;
COMMENT ON FUNCTION seqpat.find_in_context IS
    'Like find, with up to `context` items from before and from after each place.';

-- True, or else a refusal, so that a query can stop at the row that passes the limit.
CREATE OR REPLACE FUNCTION seqpat_store.data_fits(bytes bigint) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF bytes > 500000000 THEN
        RAISE program_limit_exceeded USING MESSAGE = 'the answer has more than 500 MB of text',
            HINT = 'Give max_rows (limit in Python, --limit on the command line).';
    END IF;
    RETURN true;
END $$;

-- The same places, with the time and data of the event at each, and the size of that data.
CREATE OR REPLACE FUNCTION seqpat_store.events_of(loci seqpat_store.arc[])
RETURNS TABLE (key text, at bigint, occurred_at timestamptz, data jsonb, bytes integer)
LANGUAGE sql STABLE AS $$
    SELECT key, at, occurred_at, data, bytes FROM (
        SELECT p.key, p.at, e.*, sum(e.bytes) OVER (ROWS UNBOUNDED PRECEDING) AS so_far
        FROM seqpat_store.places_of(loci) AS p, LATERAL (
            SELECT occurred_at, data, octet_length(data::text) AS bytes
            FROM seqpat_store.events_between(p.tree, p.sequence_id, p.stored, p.stored + 1) LIMIT 1
        ) AS e
    ) AS found WHERE seqpat_store.data_fits(so_far)
$$;

CREATE OR REPLACE FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint DEFAULT NULL)
RETURNS TABLE (sequence text, "position" bigint, occurred_at timestamptz, data jsonb)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    loci seqpat_store.arc[] := seqpat_store.loci_to_list(seqpat_store.resolved(dataset), items, max_rows, 0);
BEGIN
    -- On a cluster each tree has checked only its own share.
    RETURN QUERY SELECT e.key, e.at, e.occurred_at, e.data FROM (
        SELECT *, sum(bytes) OVER (ROWS UNBOUNDED PRECEDING) AS so_far FROM seqpat_store.events_of(loci)
    ) AS e WHERE seqpat_store.data_fits(e.so_far) ORDER BY e.key COLLATE "C", e.at;
END $$;
COMMENT ON FUNCTION seqpat.find_events IS
    'Like find, with the time and data of the event at each place.';
