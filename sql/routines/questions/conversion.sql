-- Conversion: a funnel's first and last steps in each period, segment or partition, from one reading.

-- The latest time of an event in one tree. The tree's own mark is only a bound, since events can go,
-- but it is exact if an event still has it. That is likeliest in the sequences that began last.
CREATE OR REPLACE FUNCTION seqpat_store.latest_event_in(tree integer)
RETURNS TABLE (latest timestamptz) LANGUAGE plpgsql STABLE AS $$
DECLARE
    mark timestamptz := (SELECT latest_time FROM seqpat_store.trees WHERE id = tree);
BEGIN
    IF isfinite(mark) THEN
        RETURN QUERY SELECT mark FROM (
            SELECT b.times FROM (
                SELECT id FROM seqpat_store.sequences WHERE tree_id = tree AND first_time IS NOT NULL
                ORDER BY first_time DESC LIMIT 200
            ) AS s, LATERAL (
                SELECT times FROM seqpat_store.blocks WHERE tree_id = tree AND sequence_id = s.id
                ORDER BY number DESC LIMIT 1
            ) AS b
            UNION ALL
            SELECT times FROM seqpat_store.blocks WHERE tree_id = tree
        ) AS each WHERE mark = ANY (times) LIMIT 1;
    END IF;
    IF NOT FOUND THEN
        RETURN QUERY SELECT max(time)
        FROM (SELECT unnest(times) AS time FROM seqpat_store.blocks WHERE tree_id = tree) AS each;
    END IF;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.latest_event_in_each(trees integer[])
RETURNS TABLE (latest timestamptz) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.latest_event_in(tree) AS r
$$;

-- The latest time of an event in a whole dataset, or null if none has a time.
CREATE OR REPLACE FUNCTION seqpat_store.latest_event(dataset integer) RETURNS timestamptz
LANGUAGE plpgsql STABLE AS $$
DECLARE
    likeliest integer[] := ARRAY(
        SELECT id FROM seqpat_store.trees WHERE dataset_id = dataset AND events > 0
        ORDER BY latest_time DESC LIMIT 1);
    known timestamptz := (SELECT max(latest) FROM seqpat_store.latest_event_in_each(likeliest));
    rivals integer[] := ARRAY(
        SELECT id FROM seqpat_store.trees
        WHERE dataset_id = dataset AND events > 0 AND id <> likeliest[1]
            AND latest_time > coalesce(known, '-infinity'));
BEGIN
    RETURN greatest(known, (SELECT max(latest) FROM seqpat_store.latest_event_in_each(rivals)));
END $$;

-- One tree's share of a conversion, with the `seconds` that each converted sequence took. A sequence
-- is open if it has not converted and its last step 1 is after `recent`.
CREATE OR REPLACE FUNCTION seqpat_store.conversion_in(
    tree integer, cap integer, steps text[], within interval, without text[], recent timestamptz
) RETURNS TABLE (entered bigint, converted bigint, open bigint, seconds double precision[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    first_step seqpat_store.arc :=
        seqpat_store.locate(tree, cap, 'sequences', seqpat_store.encoded(tree, steps[:1]));
    last_step integer := cardinality(steps);
    finished integer[];
    common boolean;
BEGIN
    IF first_step.tree IS NULL THEN
        RETURN;
    END IF;
    entered := first_step.sequences;
    SELECT count(*), array_agg(f.sequence), array_agg(seqpat_store.seconds_between(times[1], times[last_step]))
    INTO converted, finished, seconds
    FROM seqpat_store.funnel_in(tree, cap, steps, within, without, least(last_step, 2)) AS f
    WHERE f.reached = last_step;
    IF converted < entered AND recent < (SELECT latest_time FROM seqpat_store.trees WHERE id = tree) THEN
        common := seqpat_store.is_common(tree, first_step.occurrences);
        SELECT count(*) INTO open FROM (
            SELECT sequence_id FROM (
                SELECT DISTINCT ON (sequence_id) sequence_id, times,
                    array_positions(items, first_step.first_item) AS starts
                FROM seqpat_store.blocks_having(tree, first_step, common)
                WHERE recent < ANY (times) OR NOT seqpat_store.is_alone(start, items)
                ORDER BY sequence_id, start DESC
            ) AS last_blocks WHERE times[starts[cardinality(starts)]] > recent
            EXCEPT
            SELECT unnest(finished)
        ) AS waiting;
    END IF;
    RETURN NEXT;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.conversion_in_each(
    trees integer[], cap integer, steps text[], within interval, without text[], recent timestamptz
) RETURNS TABLE (tree integer, entered bigint, converted bigint, open bigint, seconds double precision[])
LANGUAGE sql STABLE AS $$
    SELECT tree, r.* FROM unnest(trees) AS tree,
        seqpat_store.conversion_in(tree, cap, steps, within, without, recent) AS r
$$;

CREATE OR REPLACE FUNCTION seqpat.conversion(
    dataset text, steps text[], per text DEFAULT 'period', within interval DEFAULT NULL,
    without text[] DEFAULT NULL
) RETURNS TABLE (
    segment text, period date, entered bigint, converted bigint, share double precision,
    median_time interval, open bigint
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_steps(s, steps, within, without);
    grouping text := coalesce(per, 'period');
    latest timestamptz;
    recent timestamptz;
BEGIN
    PERFORM seqpat_store.require(grouping IN ('period', 'segment', 'partition'),
            format('per cannot be %s', to_json(per)), 'It is ''period'', ''segment'' or ''partition''.'),
        seqpat_store.require(
            CASE grouping WHEN 'period' THEN d.period WHEN 'segment' THEN d.segment ELSE '' END IS NOT NULL,
            format('dataset %s is not split into %ss', to_json(s.name), grouping),
            CASE WHEN num_nonnulls(d.period, d.segment) = 0
                THEN 'That is chosen when a dataset is made. Ask funnel about the whole.'
                ELSE format('Give per as %L.', CASE grouping WHEN 'period' THEN 'segment' ELSE 'period' END) END)
    FROM seqpat_store.datasets AS d WHERE d.id = s.dataset_id;
    IF within IS NOT NULL THEN
        latest := seqpat_store.latest_event(s.dataset_id);
        -- A long window would reach back past the first time that there can be.
        recent := CASE WHEN within > latest - '4000-01-01 BC' THEN '-infinity'
            ELSE latest - seqpat_store.in_hours(within) END;
    END IF;
    RETURN QUERY
    WITH shares AS (
        SELECT CASE WHEN grouping <> 'period' THEN t.segment END COLLATE "C" AS segment,
            CASE WHEN grouping <> 'segment' AND s.period IS NOT NULL THEN t.period END AS period, c.*
        FROM (SELECT id, segment, period FROM seqpat_store.trees WHERE id = ANY (s.trees) OFFSET 0) AS t
        -- Only a full join is sure to be hashed, whatever the planner expects of each side.
        FULL JOIN seqpat_store.conversion_in_each(s.trees, s.cap, given, within, without, recent) AS c
            ON c.tree = t.id
        ORDER BY 1, 2
    )
    SELECT segment COLLATE "default", period, coalesce(sum(entered), 0)::bigint,
        coalesce(sum(converted), 0)::bigint, coalesce(sum(converted) / sum(entered)::double precision, 0),
        seqpat_store.as_interval(percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds)),
        CASE WHEN within IS NOT NULL THEN coalesce(sum(open), 0)::bigint END
    FROM (
        -- A tree's counts go on the first of its rows, and its times on all.
        SELECT segment, period, unnest(ARRAY[entered]) AS entered, unnest(ARRAY[converted]) AS converted,
            unnest(ARRAY[open]) AS open, unnest(seconds) AS seconds
        FROM shares
    ) AS each GROUP BY each.segment, period ORDER BY each.segment, period;
END $$;
COMMENT ON FUNCTION seqpat.conversion IS
    'How many sequences enter a funnel and how many finish it, per period, segment or partition. '
    'The open ones have not converted, but still have time to.';
