-- Funnels and durations. Both need times, which the tree does not hold. So it says where to look,
-- and the events are read there.

-- Whether to pass over all of a tree's blocks, testing each, rather than go to so many places.
CREATE OR REPLACE FUNCTION seqpat_store.is_common(tree integer, places bigint) RETURNS boolean
LANGUAGE sql STABLE AS $$
    SELECT 16 * places > sequences + events / seqpat_store.block_size()
    FROM seqpat_store.trees WHERE id = tree
$$;

-- Whether a block holds a whole sequence, as it must if it touches neither of its own ends.
CREATE OR REPLACE FUNCTION seqpat_store.is_alone(start bigint, items integer[]) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$
    SELECT start > seqpat_store.block_base(start)
        AND start + cardinality(items) < seqpat_store.block_base(start) + seqpat_store.block_size()
$$;

-- The sequences of one tree that have all the `needed` items. Of their events, at least those with
-- a `kept` item are there. In a long one a missing time is infinite, since an array with nulls has
-- to be searched for a subscript.
CREATE OR REPLACE FUNCTION seqpat_store.sequences_having(
    tree integer, needed integer[], kept integer[], rarest seqpat_store.arc, common boolean
) RETURNS TABLE (sequence integer, items integer[], times timestamptz[]) LANGUAGE sql STABLE AS $$
    WITH passed AS MATERIALIZED (
        SELECT sequence_id, items, times, seqpat_store.is_alone(start, items) AS alone
        FROM seqpat_store.blocks
        WHERE common AND tree_id = tree AND rarest.first_item = ANY (items)
            AND (items @> needed OR NOT seqpat_store.is_alone(start, items))
    )
    SELECT sequence_id, items, times FROM passed WHERE alone
    UNION ALL
    SELECT found.sequence_id, joined.items, joined.times
    FROM (
        SELECT sequence_id FROM passed WHERE NOT alone
        UNION
        SELECT sequence_id FROM seqpat_store.places_below(
            tree, rarest.node, rarest.ref_sequence, rarest.ref_position, rarest.occurrences)
        WHERE NOT common
    ) AS found, LATERAL (
        SELECT array_agg(code) AS items, array_agg(coalesce(time, 'infinity')) AS times FROM (
            SELECT unnest(items) AS code, unnest(times) AS time FROM (
                SELECT items, times FROM seqpat_store.blocks
                WHERE tree_id = tree AND sequence_id = found.sequence_id ORDER BY number
            ) AS b
        ) AS event WHERE code = ANY (kept)
    ) AS joined
    WHERE joined.items @> needed
$$;

-- An item and a position as one number, which sorts by both.
CREATE OR REPLACE FUNCTION seqpat_store.posting(code integer, at bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT (code::bigint << 32) + at';

-- An item's next position in a sequence, or null. A long sequence has its `postings`, sorted, and
-- width_bucket is a binary search.
CREATE OR REPLACE FUNCTION seqpat_store.next_position(
    items integer[], postings bigint[], code integer, at integer
) RETURNS integer LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN postings IS NULL THEN array_position(items, code, at + 1)
        ELSE nullif(least(postings[width_bucket(seqpat_store.posting(code, at), postings) + 1]
            - seqpat_store.posting(code, 0), 2147483647), 2147483647)::integer END
$$;

-- How far each sequence of one tree gets, if it has the first `needed` steps at all. `times` are
-- those of the steps. From a given start, taking the first event that fits a step never loses.
CREATE OR REPLACE FUNCTION seqpat_store.funnel_in(
    tree integer, cap integer, steps text[], within interval, without text[], needed integer
) RETURNS TABLE (sequence integer, reached integer, times timestamptz[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    codes integer[] := seqpat_store.encoded(tree, steps);
    barred integer[] := seqpat_store.encoded(tree, without);
    last_step integer := cardinality(steps);
    rarest seqpat_store.arc;
    common boolean;
    s record;
    path timestamptz[] := '{}';
    first integer;
    filled integer;
    at integer;
    step integer;
BEGIN
    SELECT * INTO rarest FROM (
        SELECT l.* FROM unnest(codes[:needed]) AS code,
            seqpat_store.locate(tree, cap, 'occurrences', ARRAY[code]) AS l
    ) AS loci ORDER BY occurrences NULLS FIRST LIMIT 1;
    IF rarest.tree IS NULL THEN
        RETURN;
    END IF;
    common := seqpat_store.is_common(tree, rarest.occurrences);
    FOR s IN
        SELECT h.*, array_positions(h.items, codes[1]) AS starts,
            CASE WHEN h.items && barred THEN ARRAY(
                SELECT n FROM generate_subscripts(h.items, 1) AS n WHERE h.items[n] = ANY (barred))
            END AS barriers,
            CASE WHEN cardinality(h.items) > seqpat_store.block_size() THEN ARRAY(
                SELECT seqpat_store.posting(h.items[n], n) FROM generate_subscripts(h.items, 1) AS n
                ORDER BY 1)
            END AS postings,
            -- Times need not rise. This is the earliest of the last so many.
            CASE WHEN cardinality(h.items) > seqpat_store.block_size() AND within IS NOT NULL THEN ARRAY(
                SELECT least(min(h.times[n]) OVER (ORDER BY n DESC), '10000-01-01Z')
                FROM generate_subscripts(h.items, 1) AS n ORDER BY n DESC)
            END AS earliest
        FROM seqpat_store.sequences_having(tree, codes[:needed], codes || barred, rarest, common) AS h
    LOOP
        reached := 0;
        FOREACH first IN ARRAY s.starts LOOP
            path[1] := nullif(s.times[first], 'infinity');
            step := 1;
            filled := first;
            at := first;
            WHILE step < last_step LOOP
                at := seqpat_store.next_position(s.items, s.postings, codes[step + 1], at);
                EXIT WHEN at IS NULL OR at > s.barriers[width_bucket(filled, s.barriers) + 1];
                IF within IS NULL OR nullif(s.times[at], 'infinity') - path[1] <= within THEN
                    step := step + 1;
                    filled := at;
                    path[step] := nullif(s.times[at], 'infinity');
                ELSE
                    EXIT WHEN path[1] IS NULL OR s.earliest[cardinality(s.items) + 1 - at]
                        NOT BETWEEN '-infinity' AND '9999-12-31 23:59:59.999999Z'
                        OR s.earliest[cardinality(s.items) + 1 - at] - path[1] > within;
                END IF;
            END LOOP;
            IF step > reached THEN
                reached := step;
                times := path[:step];
                EXIT WHEN step = last_step;
            END IF;
        END LOOP;
        IF reached >= needed THEN
            sequence := s.sequence;
            RETURN NEXT;
        END IF;
    END LOOP;
END $$;

-- Whether a sequence of a tree begins with a time, or with `anywhere`, has one at all.
CREATE OR REPLACE FUNCTION seqpat_store.has_times(tree integer, anywhere boolean) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT min(first_time) FROM seqpat_store.sequences WHERE tree_id = tree) IS NOT NULL
        OR anywhere AND EXISTS (
            SELECT FROM seqpat_store.blocks, unnest(times) AS time
            WHERE tree_id = tree AND times IS NOT NULL AND time IS NOT NULL);
END $$;

-- A funnel's steps, once all its parameters have passed.
CREATE OR REPLACE FUNCTION seqpat_store.checked_steps(
    s seqpat_store.slice, steps text[], within interval, without text[]
) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM seqpat_store.checked_items('without', without),
        seqpat_store.require(coalesce(cardinality(steps), 0) > 0,
            'a funnel needs at least one step', 'In SQL, for example: ARRAY[''cart'', ''pay''].'),
        seqpat_store.require(within >= '0',
            format('within cannot be negative, as %s is', within), 'Leave it out for no bound.'),
        seqpat_store.require(within IS NULL OR s.events = 0
                OR EXISTS (SELECT FROM unnest(s.trees) AS tree WHERE seqpat_store.has_times(tree, true)),
            format('within needs times, and these events of dataset %s have none', to_json(s.name)),
            'Leave it out, or load the events with their times.');
    RETURN seqpat_store.checked_items('steps', steps);
END $$;

-- Seconds sort far quicker than intervals do.
CREATE OR REPLACE FUNCTION seqpat_store.seconds_between(first timestamptz, last timestamptz)
RETURNS double precision LANGUAGE sql IMMUTABLE AS $$ SELECT date_part('epoch', last - first) $$;

CREATE OR REPLACE FUNCTION seqpat_store.as_interval(seconds double precision) RETURNS interval
LANGUAGE sql IMMUTABLE AS 'SELECT justify_hours(make_interval(secs => seconds))';

CREATE OR REPLACE FUNCTION seqpat.funnel(
    dataset text, steps text[], within interval DEFAULT NULL, without text[] DEFAULT NULL
) RETURNS TABLE (
    step integer, item text, sequences bigint, share double precision,
    share_of_previous double precision, median_time interval
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_steps(s, steps, within, without);
    -- The tree knows this, so a sequence that lacks step 2 need not be read.
    entered bigint := (
        SELECT coalesce(sum(l.support), 0) FROM seqpat_store.loci(s.trees, s.cap, 'sequences', given[:1]) AS l);
BEGIN
    RETURN QUERY
    WITH later AS (
        SELECT step, count(*) AS sequences, percentile_cont(0.5) WITHIN GROUP (
            ORDER BY seqpat_store.seconds_between(times[1], times[step])) AS median
        FROM (
            SELECT f.times, generate_series(2, f.reached) AS step
            FROM unnest(s.trees) AS tree, seqpat_store.funnel_in(tree, s.cap, given, within, without, 2) AS f
            WHERE cardinality(given) > 1
        ) AS filled GROUP BY step
    ), counted AS (
        SELECT 1 AS step, entered AS sequences, CASE WHEN entered > 0 AND (
                EXISTS (SELECT FROM later WHERE median IS NOT NULL)
                OR EXISTS (SELECT FROM unnest(s.trees) AS tree WHERE seqpat_store.has_times(tree, false))
            ) THEN 0 END AS median
        UNION ALL
        SELECT * FROM later
        UNION ALL
        SELECT generate_series((SELECT count(*) FROM later)::integer + 2, cardinality(given)), 0, NULL
    )
    SELECT step, given[step], sequences, sequences / greatest(entered, 1)::double precision,
        sequences / greatest(lag(sequences, 1, entered) OVER (ORDER BY step), 1)::double precision,
        seqpat_store.as_interval(median)
    FROM counted ORDER BY step;
END $$;
COMMENT ON FUNCTION seqpat.funnel IS
    'How many sequences reach each step in order, with any events between but those in `without`, '
    'and at most `within` after step 1. Times run from step 1.';

-- The same with keys, for every sequence of one tree that has step 1.
CREATE OR REPLACE FUNCTION seqpat_store.funnel_sequences_in(
    tree integer, cap integer, steps text[], within interval, without text[]
) RETURNS TABLE (key text, reached integer) LANGUAGE sql STABLE AS $$
    SELECT s.key, f.reached FROM seqpat_store.funnel_in(tree, cap, steps, within, without, 1) AS f,
        seqpat_store.sequence(tree, f.sequence) AS s
$$;

CREATE OR REPLACE FUNCTION seqpat.funnel_sequences(
    dataset text, steps text[], within interval DEFAULT NULL, without text[] DEFAULT NULL
) RETURNS TABLE (sequence text, reached integer)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_steps(s, steps, within, without);
BEGIN
    PERFORM seqpat_store.refuse_if(s, 'the answer has more than 1,000,000 rows', 'Ask about a slice.')
    FROM seqpat_store.loci(s.trees, s.cap, 'sequences', given[:1]) AS l
    HAVING sum(l.support) > seqpat_store.max_rows();
    RETURN QUERY
    SELECT f.key, f.reached FROM unnest(s.trees) AS tree,
        seqpat_store.funnel_sequences_in(tree, s.cap, given, within, without) AS f
    ORDER BY f.key COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.funnel_sequences IS
    'Each sequence that has a funnel''s first step, by key, with the last step that it reaches.';

-- The times of a pattern's events, for each of its occurrences in one tree.
CREATE OR REPLACE FUNCTION seqpat_store.times_in(tree integer, cap integer, pattern text[])
RETURNS TABLE (times timestamptz[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    codes integer[] := seqpat_store.encoded(tree, pattern);
    length integer := cardinality(codes);
    locus seqpat_store.arc := seqpat_store.locate(tree, cap, 'occurrences', codes);
BEGIN
    RETURN QUERY
    SELECT CASE WHEN p.position + length <= b.start + cardinality(b.items)
        THEN b.times[p.position - b.start + 1 : p.position - b.start + length]
        ELSE ARRAY(
            SELECT time FROM seqpat_store.pieces(tree, p.sequence_id, p.position, p.position + length)
                AS piece, unnest(piece.items, piece.times) AS event (code, time)) END
    FROM seqpat_store.places_below(
        tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences) AS p,
        LATERAL (
            SELECT * FROM seqpat_store.blocks WHERE tree_id = tree AND sequence_id = p.sequence_id
                AND number = seqpat_store.block_number(p.position) OFFSET 0
        ) AS b;
END $$;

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
                FROM unnest(s.trees) AS tree, seqpat_store.times_in(tree, s.cap, pattern) AS t
            ) AS each
            UNION ALL
            SELECT generate_series(1, last_step), NULL
        ) AS taken GROUP BY step
    ) AS measured ORDER BY step;
END $$;
COMMENT ON FUNCTION seqpat.durations IS
    'The time from each item of a pattern to the next, over its occurrences that have both times.';
