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
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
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
