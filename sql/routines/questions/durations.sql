-- Durations: how long each step of a pattern takes.

-- The times of a pattern's events, for each of its occurrences in one tree.
CREATE OR REPLACE FUNCTION seqpat_store.times_in(tree integer, cap integer, pattern text[])
RETURNS TABLE (times timestamptz[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    codes integer[] := seqpat_store.encoded(tree, pattern);
    length integer := cardinality(codes);
    locus seqpat_store.arc := seqpat_store.locate(tree, cap, 'occurrences', codes);
    common boolean;
BEGIN
    IF locus.tree IS NULL THEN
        RETURN;
    END IF;
    common := seqpat_store.is_common(tree, locus.occurrences / 2);
    RETURN QUERY
    WITH begun AS (
        SELECT b.*, unnest(array_positions(b.items, codes[1])) AS at FROM (
            SELECT sequence_id, start, items, blocks.times FROM seqpat_store.blocks
            WHERE common AND tree_id = tree AND codes[1] = ANY (items)
                AND (codes[2] = ANY (items) OR NOT seqpat_store.is_alone(start, items))
        ) AS b
        UNION ALL
        SELECT b.*, p.position - b.start + 1 FROM seqpat_store.places_below(
                tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences) AS p,
            LATERAL (
                SELECT sequence_id, start, items, blocks.times FROM seqpat_store.blocks
                WHERE tree_id = tree AND sequence_id = p.sequence_id
                    AND number = seqpat_store.block_number(p.position) OFFSET 0
            ) AS b
        WHERE NOT common
    )
    -- An occurrence that goes on in the next block is read afresh.
    SELECT CASE WHEN at + length - 1 <= cardinality(items) THEN b.times[at : at + length - 1] ELSE ARRAY(
        SELECT time FROM seqpat_store.pieces(tree, sequence_id, b.start + at - 1, b.start + at - 1 + length)
            AS piece, unnest(piece.items, piece.times) AS event (code, time)) END
    FROM begun AS b
    WHERE CASE WHEN b.start + at - 1 + length <= seqpat_store.block_base(b.start) + seqpat_store.block_size()
        THEN items[at : at + length - 1]
        ELSE (SELECT * FROM seqpat_store.codes_at(tree, sequence_id, b.start + at - 1, length)) END = codes;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.times_in_each(trees integer[], cap integer, pattern text[])
RETURNS TABLE (times timestamptz[]) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.times_in(tree, cap, pattern) AS r
$$;

CREATE OR REPLACE FUNCTION seqpat.durations(dataset text, items text[])
RETURNS TABLE (
    step integer, item text, next_item text, occurrences bigint,
    median interval, mean interval, p95 interval
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    pattern text[] := seqpat_store.checked_pattern(s, items);
    last_step integer := cardinality(pattern) - 1;
BEGIN
    PERFORM seqpat_store.require(last_step > 0, 'durations needs a pattern of at least two items',
        'It measures the time from each item to the next.');
    PERFORM seqpat_store.refuse_if(s, 'the question searches more than 50,000,000 items',
        'Ask about a slice, or a shorter pattern.')
    FROM seqpat_store.loci(s.trees, s.cap, 'occurrences', pattern) AS l
    HAVING sum(l.support) * last_step > 50000000;
    RETURN QUERY
    SELECT step, pattern[step], pattern[step + 1], occurrences, seqpat_store.as_interval(cuts[1]),
        seqpat_store.as_interval(mean), seqpat_store.as_interval(cuts[2])
    FROM (
        SELECT step, count(seconds) AS occurrences, avg(seconds) AS mean,
            percentile_cont('{0.5, 0.95}'::double precision[]) WITHIN GROUP (ORDER BY seconds) AS cuts
        FROM (
            SELECT step, seqpat_store.seconds_between(times[step], times[step + 1]) AS seconds FROM (
                SELECT t.times, generate_series(1, last_step) AS step
                FROM seqpat_store.times_in_each(s.trees, s.cap, pattern) AS t
            ) AS each
            UNION ALL
            SELECT generate_series(1, last_step), NULL
        ) AS taken GROUP BY step
    ) AS measured ORDER BY step;
END $$;
COMMENT ON FUNCTION seqpat.durations IS
    'The time from each item of a pattern to the next, over its occurrences that have both times.';

-- The distinct times of one tree. If one is not on a quarter of an hour, as midnight is in every
-- time zone, it gives that one alone and reads no further.
CREATE OR REPLACE FUNCTION seqpat_store.round_times_in(tree integer)
RETURNS TABLE (seconds numeric) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT extract(epoch FROM time) FROM (
        SELECT unnest(times) AS time FROM seqpat_store.blocks WHERE tree_id = tree
    ) AS each WHERE date_bin('15 minutes', time, 'epoch') <> time LIMIT 1;
    IF NOT FOUND THEN
        RETURN QUERY
        SELECT extract(epoch FROM time) FROM (
            SELECT DISTINCT unnest(times) AS time FROM seqpat_store.blocks WHERE tree_id = tree
        ) AS each WHERE time IS NOT NULL;
    END IF;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.round_times_in_each(trees integer[])
RETURNS TABLE (seconds numeric) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.round_times_in(tree) AS r
$$;

-- Whether all the `times` in some trees are at one time of day, give or take an hour of summer time,
-- and whether that is `midnight` in UTC. Both are null if there are none.
CREATE OR REPLACE FUNCTION seqpat_store.days_apart(
    chosen integer[], OUT whole boolean, OUT times bigint, OUT midnight boolean
) LANGUAGE plpgsql STABLE AS $$
BEGIN
    SELECT bool_and(seconds % 900 = 0 AND coalesce(gap > 3600 AND gap % 86400 IN (0, 3600, 82800), true))
            AND count(DISTINCT (seconds % 86400 + 86400) % 86400) <= 2,
        count(*), bool_and(seconds % 86400 = 0)
    INTO whole, times, midnight FROM (
        SELECT seconds, seconds - lag(seconds) OVER (ORDER BY seconds) AS gap
        FROM seqpat_store.round_times_in_each(chosen) GROUP BY seconds
    ) AS each;
END $$;

CREATE OR REPLACE FUNCTION seqpat.has_whole_days(dataset text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
BEGIN
    -- One tree is nearly always enough to say no.
    IF NOT (seqpat_store.days_apart(s.trees[:1])).whole THEN
        RETURN false;
    END IF;
    RETURN (SELECT whole AND (times > 1 OR midnight) FROM seqpat_store.days_apart(s.trees)) IS TRUE;
END $$;
COMMENT ON FUNCTION seqpat.has_whole_days IS
    'Whether the times are whole days, so that what happens within one day seems to take no time.';
