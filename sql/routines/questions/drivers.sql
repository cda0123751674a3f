-- Drivers: the items that go with converting. Each sequence that enters a funnel is read from its
-- start up to its last step, or else to the end of the window.

-- The position of the last time that is at most `deadline`, or 0. Times need not rise, but when they
-- do, a binary search finds it and one comparison of the rest confirms it.
CREATE OR REPLACE FUNCTION seqpat_store.last_by(times timestamptz[], deadline timestamptz)
RETURNS TABLE (at integer) LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE
        WHEN deadline IS NULL THEN 0
        WHEN times[cardinality(times)] <= deadline THEN cardinality(times)
        -- The first test fails if a time is null, which the search would refuse.
        WHEN CASE WHEN '-infinity' < ALL (times)
            THEN deadline < ALL (times[width_bucket(deadline, times) + 1 :]) END
            THEN width_bucket(deadline, times)
        ELSE (SELECT max(at) FROM (SELECT unnest(times) AS time, generate_subscripts(times, 1) AS at) AS each
              WHERE time <= deadline)
    END
$$;

-- How many of one tree's spans have each item, and how many of those convert. The row with no item
-- counts all the entrants.
CREATE OR REPLACE FUNCTION seqpat_store.drivers_in(tree integer, cap integer, steps text[], within interval)
RETURNS TABLE (item text, sequences bigint, converted bigint) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    codes integer[] := seqpat_store.encoded(tree, steps);
    first_step seqpat_store.arc := seqpat_store.locate(tree, cap, 'sequences', codes[:1]);
    allowed interval := seqpat_store.in_hours(within);
    common boolean;
BEGIN
    IF first_step.tree IS NULL THEN
        RETURN;
    END IF;
    common := seqpat_store.is_common(tree, first_step.occurrences);
    RETURN QUERY
    WITH further AS MATERIALIZED (
        SELECT sequence, began, CASE WHEN reached = cardinality(steps) THEN ended END AS ended
        FROM seqpat_store.funnel_in(tree, cap, steps, within, NULL, 2)
    ), entrants AS (
        -- One that gets no further than step 1 counts by its first start.
        SELECT e.items, e.times, coalesce(f.began, array_position(e.items, codes[1])) AS began, f.ended
        FROM seqpat_store.sequences_having(tree, first_step, common) AS e
        FULL JOIN further AS f ON f.sequence = e.sequence_id OFFSET 0
    ), spans AS (
        SELECT items[began + 1 : coalesce(ended, CASE WHEN within IS NULL THEN cardinality(items)
                ELSE (SELECT * FROM seqpat_store.last_by(times, times[began] + allowed)) END)] AS span,
            ended IS NOT NULL AS converts
        FROM entrants OFFSET 0
    ), counted AS (
        SELECT code, count(*) AS sequences, count(*) FILTER (WHERE converts) AS converted FROM (
            SELECT span, converts, unnest(span) AS code, generate_subscripts(span, 1) AS at FROM (
                SELECT CASE WHEN cardinality(span) <= seqpat_store.block_size() THEN span
                    ELSE ARRAY(SELECT DISTINCT unnest(span)) END AS span, converts
                FROM spans OFFSET 0
            ) AS shortened
        ) AS events
        -- In a short span, searching for an item's first place is quicker than hashing.
        WHERE cardinality(span) > seqpat_store.block_size() OR array_position(span, code) = at
        GROUP BY code
    )
    SELECT (SELECT * FROM seqpat_store.item(tree, code)), sequences, converted
    FROM counted WHERE code <> ALL (codes)
    UNION ALL
    SELECT NULL, first_step.sequences, count(ended) FROM further;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.drivers_in_each(
    trees integer[], cap integer, steps text[], within interval
) RETURNS TABLE (item text, sequences bigint, converted bigint) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.drivers_in(tree, cap, steps, within) AS r
$$;

-- True, or else a refusal of an answer that has so many rows, items and bytes of text.
CREATE OR REPLACE FUNCTION seqpat_store.answer_fits(name text, rows bigint, items bigint, bytes bigint, hint text)
RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF rows > seqpat_store.max_rows() OR items > 20000000 OR bytes > 500000000 THEN
        RAISE program_limit_exceeded USING HINT = hint,
            MESSAGE = format('in dataset %s, the answer has more than %s', to_json(name), CASE
                WHEN rows > seqpat_store.max_rows() THEN '1,000,000 rows'
                WHEN items > 20000000 THEN '20,000,000 items in all' ELSE '500 MB of text' END);
    END IF;
    RETURN true;
END $$;

CREATE OR REPLACE FUNCTION seqpat.drivers(
    dataset text, steps text[], within interval DEFAULT NULL, min_support bigint DEFAULT NULL,
    top bigint DEFAULT NULL
) RETURNS TABLE (
    item text, sequences bigint, converted bigint, share double precision,
    other_share double precision, z double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_steps(s, steps, within, NULL);
BEGIN
    PERFORM seqpat_store.check_count('min_support', min_support, 1), seqpat_store.check_count('top', top, 0);
    -- A funnel of one step ends where it starts, so every span is empty.
    IF cardinality(given) = 1 OR top = 0 THEN
        RETURN;
    END IF;
    RETURN QUERY
    WITH counted AS MATERIALIZED (
        SELECT item, sum(sequences) AS sequences, sum(converted) AS converted
        FROM seqpat_store.drivers_in_each(s.trees, s.cap, given, within) GROUP BY item
    ), ranked AS MATERIALIZED (
        SELECT c.*, total.sequences - c.sequences AS others, total.converted - c.converted AS others_converted,
            lead, spread / total.sequences AS variance
        FROM counted AS c, (SELECT * FROM counted WHERE item IS NULL) AS total, LATERAL (
            SELECT c.converted * total.sequences - total.converted * c.sequences, nullif(c.sequences
                * (total.sequences - c.sequences) * total.converted * (total.sequences - total.converted), 0)
        ) AS parts (lead, spread)
        WHERE c.item IS NOT NULL
            AND c.sequences >= coalesce(min_support, greatest(ceil(total.sequences / 100), 2))
        -- As in compare, z² is ranked in decimals, so that equal differences tie exactly.
        ORDER BY coalesce((lead * lead)::numeric(100, 50) / spread, 0)::numeric(100, 44) DESC, c.item COLLATE "C"
        LIMIT top
    )
    SELECT item, sequences::bigint, converted::bigint, converted / sequences::double precision,
        others_converted / nullif(others, 0)::double precision, coalesce(lead / sqrt(variance::double precision), 0)
    FROM ranked WHERE (
        SELECT seqpat_store.answer_fits(s.name, count(*), count(*), sum(octet_length(item)),
            'Raise min_support, or give top.')
        FROM ranked);
END $$;
COMMENT ON FUNCTION seqpat.drivers IS
    'The items that go with finishing a funnel, or with not finishing it: the conversion of the '
    'entrants that have each on their way, against that of the others.';
