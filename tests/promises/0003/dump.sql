
-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA app;


CREATE SCHEMA mine;


CREATE SCHEMA seqpat;


CREATE SCHEMA seqpat_store;


CREATE TYPE seqpat_store.arc AS (
	node integer,
	parent integer,
	link integer,
	tree integer,
	ref_sequence integer,
	ref_position bigint,
	occurrences bigint,
	sequences bigint,
	starts bigint,
	support bigint,
	parent_support bigint,
	parent_depth integer,
	depth integer,
	first_item integer,
	contained_at integer,
	wanted boolean
);


CREATE TYPE seqpat_store.locus AS (
	tree integer,
	node integer,
	depth integer,
	first_item integer,
	ref_sequence integer,
	ref_position bigint,
	occurrences integer,
	sequences integer,
	starts integer,
	support integer
);


CREATE TYPE seqpat_store.arc_in_tree AS (
	tree integer,
	arc integer,
	parent_depth integer,
	depth integer,
	locus seqpat_store.locus
);


CREATE TYPE seqpat_store.candidate AS (
	tree integer,
	ref_sequence integer,
	ref_position bigint,
	support bigint,
	other bigint,
	length integer,
	cut integer,
	origin integer
);


CREATE TYPE seqpat_store.chain_patch AS (
	sequence_id integer,
	base bigint,
	first integer,
	last integer
);


CREATE TYPE seqpat_store.concise_rule AS (
	items text[],
	support bigint,
	confidence double precision,
	lift double precision
);


CREATE TYPE seqpat_store.cut AS (
	sequence_id integer,
	start bigint,
	stop bigint,
	keep_start bigint,
	keep_stop bigint
);


CREATE TYPE seqpat_store.merged_arc AS (
	node integer,
	parent integer,
	parent_depth integer,
	depth integer,
	parent_support bigint,
	support bigint,
	occurrences bigint,
	sequences bigint,
	starts bigint,
	contained_at integer,
	wanted boolean,
	shifted boolean,
	may_go_on boolean,
	loci seqpat_store.locus[]
);


CREATE TYPE seqpat_store.node_row AS (
	id integer,
	parent integer,
	first_item integer,
	depth integer,
	link integer,
	ref_sequence integer,
	ref_position bigint,
	occurrences integer,
	sequences integer,
	starts integer,
	terminals bytea
);


CREATE TYPE seqpat_store.pairing AS (
	tree integer,
	ref_sequence integer,
	ref_position bigint,
	support bigint,
	antecedent_support bigint,
	rules bigint,
	shortest integer,
	longest integer,
	first_cut integer,
	last_cut integer
);


CREATE TYPE seqpat_store.place AS (
	sequence_id integer,
	"position" bigint
);


CREATE TYPE seqpat_store.question AS (
	name text,
	trees integer[],
	tree integer,
	cap integer,
	longest_item integer,
	counted text,
	total bigint,
	min_support bigint,
	ceiling bigint,
	kind text,
	min_length integer,
	max_length integer,
	starts_with text[],
	ends_with text[],
	containing text[],
	top bigint
);


CREATE TYPE seqpat_store.run AS (
	start integer,
	stop integer,
	node integer,
	depth integer,
	known integer
);


CREATE TYPE seqpat_store.slice AS (
	dataset_id integer,
	name text,
	cap integer,
	period text,
	support_by text,
	min_support bigint,
	min_support_ratio double precision,
	min_confidence double precision,
	trees integer[],
	sequences bigint,
	events bigint,
	nodes bigint,
	longest_item integer
);


CREATE TYPE seqpat_store.span AS (
	sequence_id integer,
	start bigint,
	stop bigint
);


CREATE TYPE seqpat_store.stretch AS (
	tree integer,
	ref_sequence integer,
	ref_position bigint,
	occurrences bigint,
	sequences bigint,
	starts bigint,
	support bigint,
	parent integer,
	parent_support bigint,
	parent_depth integer,
	shortest integer,
	longest integer
);


CREATE TYPE seqpat_store.terminal_row AS (
	sequence_id integer,
	"position" bigint,
	parent integer,
	first_item integer,
	starts integer
);


CREATE TYPE seqpat_store.written_node AS (
	id integer,
	parent integer,
	first_item integer,
	depth integer,
	link integer,
	ref_sequence integer,
	ref_position bigint,
	occurrences integer,
	sequences integer,
	starts integer,
	long_arc boolean,
	packed_from integer,
	packed_bytes integer
);


CREATE FUNCTION seqpat.compare(dataset text, other text DEFAULT NULL::text, min_support bigint DEFAULT NULL::bigint, max_length bigint DEFAULT NULL::bigint, top bigint DEFAULT NULL::bigint, min_support_ratio double precision DEFAULT NULL::double precision) RETURNS TABLE(items text[], pattern text, sequences bigint, other_sequences bigint, share double precision, other_share double precision, z double precision)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    one seqpat_store.slice := seqpat_store.resolved(dataset);
    two seqpat_store.slice := seqpat_store.resolved(coalesce(other, one.name));
    pooled seqpat_store.slice := one;
    q seqpat_store.question;
    candidates seqpat_store.candidate[];
BEGIN
    IF other IS NULL THEN
        PERFORM seqpat_store.require(one.name <> dataset,
            format('there is nothing to compare the whole of dataset %s with', to_json(one.name)),
            'Ask about a slice of it, or name another dataset.');
        two.trees := ARRAY(SELECT unnest(two.trees) EXCEPT SELECT unnest(one.trees));
        two.sequences := two.sequences - one.sequences;
    END IF;
    PERFORM seqpat_store.require(NOT one.trees && two.trees,
        'the two sides of the comparison overlap, so some sequences would count on both',
        'Choose other segments or dates, or leave the other side out to compare with the rest.');
    -- Only what both sides track can be compared.
    IF two.cap < one.cap THEN
        pooled.name := two.name;
        pooled.cap := two.cap;
    END IF;
    pooled.trees := one.trees || two.trees;
    pooled.sequences := one.sequences + two.sequences;
    pooled.longest_item := greatest(one.longest_item, two.longest_item);
    q := seqpat_store.ask(pooled, 'sequences', min_support, min_support_ratio, 'all',
        NULL, max_length, NULL, NULL, NULL, top);
    IF q.total < q.min_support OR top = 0 THEN
        RETURN;
    END IF;

    -- Arcs are ranked by z², in decimals, so that equal differences tie exactly. An arc gives a row
    -- for each of its lengths, and no more than are needed after the rows of higher ranks.
    candidates := ARRAY(
        WITH counted AS (
            SELECT m.loci[1] AS locus, m.parent_depth, m.depth, side.a, m.support - side.a AS b
            FROM seqpat_store.merged_arcs(q, q.min_support, q.max_length) AS m, LATERAL (
                SELECT coalesce(sum(l.sequences), 0) FROM unnest(m.loci) AS l
                WHERE l.tree IN (SELECT unnest(one.trees))
            ) AS side (a)
        ), ranked AS (
            SELECT *, dense_rank() OVER by_z AS rank,
                coalesce(sum(depth - parent_depth) OVER (
                    by_z GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0) AS ahead
            FROM counted
            WINDOW by_z AS (ORDER BY coalesce(
                ((a::numeric * two.sequences - b::numeric * one.sequences) ^ 2)::numeric(100, 30)
                    / nullif((a + b)::numeric * (q.total - a - b), 0), 0)::numeric(100, 24) DESC)
        )
        SELECT ROW((locus).tree, (locus).ref_sequence, (locus).ref_position, a, b,
            generate_series(parent_depth + 1, least(depth, parent_depth + top - ahead)), NULL, rank
        )::seqpat_store.candidate
        FROM ranked LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    SELECT c.items, array_to_string(c.items, ' → '), c.support, c.other, shares.own, shares.other,
        coalesce((shares.own - shares.other) / nullif(sqrt(shares.pooled * (1 - shares.pooled)
            * q.total / nullif(one.sequences::double precision * two.sequences, 0)), 0), 0)
    FROM seqpat_store.spelled(candidates) AS c, LATERAL (
        SELECT c.support / greatest(one.sequences, 1)::double precision,
            c.other / greatest(two.sequences, 1)::double precision,
            (c.support + c.other) / q.total::double precision
    ) AS shares (own, other, pooled)
    ORDER BY c.origin, c.length, c.items COLLATE "C" LIMIT top;
END $$;


COMMENT ON FUNCTION seqpat.compare(dataset text, other text, min_support bigint, max_length bigint, top bigint, min_support_ratio double precision) IS 'The patterns whose share of sequences differs most between a slice and another slice or dataset, or else the rest of its own. z is the pooled two-proportion statistic.';


CREATE FUNCTION seqpat.concise_rules(dataset text, min_support bigint DEFAULT NULL::bigint, min_confidence double precision DEFAULT NULL::double precision, min_improvement double precision DEFAULT 0.05, min_support_ratio double precision DEFAULT NULL::double precision, support_by text DEFAULT NULL::text, min_length bigint DEFAULT NULL::bigint, max_length bigint DEFAULT NULL::bigint, starts_with text[] DEFAULT NULL::text[], ends_with text[] DEFAULT NULL::text[], containing text[] DEFAULT NULL::text[], top bigint DEFAULT NULL::bigint) RETURNS TABLE(antecedent text[], consequent text[], rule text, support bigint, confidence double precision, lift double precision)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question := seqpat_store.ask(s, support_by, min_support, min_support_ratio,
        'all', min_length, max_length, starts_with, ends_with, containing, top);
    shortest integer := q.min_length;
    threshold bigint := greatest(q.ceiling / nullif(top, 0), q.min_support);
    reach integer := q.max_length;
    rules seqpat_store.concise_rule[];
BEGIN
    PERFORM seqpat_store.check_thresholds(NULL, NULL, NULL, min_confidence),
        seqpat_store.require(min_improvement BETWEEN 0 AND 1,
            format('min_improvement must be from 0 to 1, not %s', min_improvement),
            'For 5 percentage points, give 0.05.');
    IF q.ceiling < q.min_support OR top = 0 THEN
        RETURN;
    ELSIF num_nonnulls(q.starts_with, q.ends_with, q.containing) = 0 THEN
        -- The walk finds each rule's shorter rules too, and they tell how deep it has to go.
        q.min_length := 1;
        reach := least(reach, 16);
    END IF;
    LOOP
        rules := ARRAY(SELECT r FROM seqpat_store.concise_rules_within(q, threshold, reach,
            seqpat_store.exactly(coalesce(min_confidence, s.min_confidence)),
            seqpat_store.exactly(coalesce(min_improvement, 0.05)), s.events) AS r
            WHERE r.items IS NULL OR cardinality(r.items) >= shortest);
        IF EXISTS (SELECT FROM unnest(rules) WHERE items IS NULL) THEN
            reach := least(2::bigint * reach, q.max_length);
        ELSE
            EXIT WHEN threshold = q.min_support OR cardinality(rules) >= top;
            threshold := greatest(threshold / 2, q.min_support);
        END IF;
    END LOOP;
    RETURN QUERY
    SELECT items[:cut], items[cut + 1:], array_to_string(items[:cut], ' → ') || ' ⇒ ' || items[cut + 1],
        support, confidence, lift
    FROM unnest(rules), LATERAL (SELECT cardinality(items) - 1) AS each (cut)
    ORDER BY support DESC, cut, items COLLATE "C" LIMIT top;
END $$;


COMMENT ON FUNCTION seqpat.concise_rules(dataset text, min_support bigint, min_confidence double precision, min_improvement double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) IS 'The rules with one item after them that are surer, by min_improvement, than every rule with a shorter end of the same antecedent. Most frequent first. Lift is by occurrences.';


CREATE FUNCTION seqpat.durations(dataset text, items text[]) RETURNS TABLE(step integer, item text, next_item text, occurrences bigint, median interval, mean interval, p95 interval)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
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


COMMENT ON FUNCTION seqpat.durations(dataset text, items text[]) IS 'The time from each item of a pattern to the next, over its occurrences that have both times.';


CREATE FUNCTION seqpat.events(dataset text, sequence text, start bigint DEFAULT 1, count bigint DEFAULT NULL::bigint) RETURNS TABLE("position" bigint, item text, occurred_at timestamp with time zone, data jsonb)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    extent record;
    first bigint;
BEGIN
    PERFORM seqpat_store.check_count('start', start, 1),
        seqpat_store.check_count('count', count, 0);
    SELECT * INTO extent FROM seqpat_store.sequence_with_key(s.dataset_id, sequence) AS each
    WHERE each.tree = ANY (s.trees);
    IF NOT FOUND THEN
        RAISE undefined_object USING
            MESSAGE = format('%sdataset %s has no sequence %s',
                CASE WHEN s.name <> dataset THEN 'this slice of ' END,
                to_json(s.name), coalesce(to_json(sequence)::text, 'NULL')),
            HINT = 'The view seqpat.sequences lists those that it has.';
    END IF;
    first := extent.start + least(coalesce(start, 1) - 1, extent.stop - extent.start);
    RETURN QUERY
    SELECT e.stored - extent.start + 1, e.item, e.occurred_at, e.data
    FROM seqpat_store.events_between(
        extent.tree, extent.id, first, first + least(count, extent.stop - first)) AS e
    ORDER BY e.stored;
END $$;


COMMENT ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) IS 'A stretch of one sequence''s events, in order.';


CREATE FUNCTION seqpat.find(dataset text, items text[], max_rows bigint DEFAULT NULL::bigint) RETURNS TABLE(sequence text, "position" bigint)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    loci seqpat_store.arc[] := seqpat_store.loci_to_list(seqpat_store.resolved(dataset), items, max_rows, 0);
BEGIN
    RETURN QUERY SELECT key, at FROM seqpat_store.places_of(loci) ORDER BY key COLLATE "C", at;
END $$;


COMMENT ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) IS 'Each place where a pattern starts, by sequence and position. With max_rows, at most that many.';


CREATE FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint DEFAULT NULL::bigint) RETURNS TABLE(sequence text, "position" bigint, occurred_at timestamp with time zone, data jsonb)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    loci seqpat_store.arc[] := seqpat_store.loci_to_list(seqpat_store.resolved(dataset), items, max_rows, 0);
BEGIN
    -- On a cluster each tree has checked only its own share.
    RETURN QUERY SELECT e.key, e.at, e.occurred_at, e.data FROM (
        SELECT *, sum(bytes) OVER (ROWS UNBOUNDED PRECEDING) AS so_far FROM seqpat_store.events_of(loci)
    ) AS e WHERE seqpat_store.data_fits(e.so_far) ORDER BY e.key COLLATE "C", e.at;
END $$;


COMMENT ON FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint) IS 'Like find, with the time and data of the event at each place.';


CREATE FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint DEFAULT 3, max_rows bigint DEFAULT NULL::bigint) RETURNS TABLE(sequence text, "position" bigint, before text[], after text[])
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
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


COMMENT ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) IS 'Like find, with up to `context` items from before and from after each place.';


CREATE FUNCTION seqpat.funnel(dataset text, steps text[], within interval DEFAULT NULL::interval, without text[] DEFAULT NULL::text[]) RETURNS TABLE(step integer, item text, sequences bigint, share double precision, share_of_previous double precision, median_time interval)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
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
                OR EXISTS (SELECT FROM unnest(s.trees) AS tree, seqpat_store.timed_in(tree, false) AS t)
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


COMMENT ON FUNCTION seqpat.funnel(dataset text, steps text[], within interval, without text[]) IS 'How many sequences reach each step in order, with any events between but those in `without`, and at most `within` after step 1. Times run from step 1.';


CREATE FUNCTION seqpat.funnel_sequences(dataset text, steps text[], within interval DEFAULT NULL::interval, without text[] DEFAULT NULL::text[]) RETURNS TABLE(sequence text, reached integer)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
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


COMMENT ON FUNCTION seqpat.funnel_sequences(dataset text, steps text[], within interval, without text[]) IS 'Each sequence that has a funnel''s first step, by key, with the last step that it reaches.';


CREATE FUNCTION seqpat.partitions(dataset text) RETURNS TABLE(segment text, period date, sequences bigint, events bigint)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    timed boolean := (seqpat_store.resolved(dataset)).period IS NOT NULL;
BEGIN
    RETURN QUERY
    SELECT t.segment, CASE WHEN timed THEN t.period END, sum(t.sequences), sum(t.events)
    FROM seqpat_store.trees_of(dataset) AS t WHERE t.events > 0
    GROUP BY t.segment, t.period ORDER BY t.segment COLLATE "C", t.period;
END $$;


COMMENT ON FUNCTION seqpat.partitions(dataset text) IS 'The partitions of a dataset or a slice, by segment and then by period.';


CREATE FUNCTION seqpat.paths(dataset text, after text[] DEFAULT NULL::text[], before text[] DEFAULT NULL::text[], steps bigint DEFAULT 5, min_support bigint DEFAULT NULL::bigint) RETURNS TABLE(items text[], path text, occurrences bigint, stopped bigint, share double precision)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    backwards boolean := cardinality(before) > 0 IS TRUE;
    parameter text := CASE WHEN backwards THEN 'before' ELSE 'after' END;
    anchor text[] := seqpat_store.checked_items(parameter, CASE WHEN backwards THEN before ELSE after END);
    width integer := greatest(least(coalesce(steps, 5), s.events, 1000000000), 0);
    reach integer := coalesce(cardinality(anchor), 0) + width;
    places bigint := s.sequences;
    q seqpat_store.question;
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.require(NOT (backwards AND cardinality(after) > 0),
            'after and before cannot both be given', 'Give one of them, or neither for the start.'),
        seqpat_store.check_length(s, parameter, cardinality(anchor)),
        seqpat_store.check_count('steps', steps, 0),
        seqpat_store.check_count('min_support', min_support, 1);
    IF anchor IS NOT NULL THEN
        SELECT coalesce(sum(l.support), 0) INTO places
        FROM seqpat_store.loci(s.trees, s.cap, 'occurrences', anchor) AS l;
    END IF;
    q := seqpat_store.ask(s, 'occurrences', coalesce(min_support, greatest((places + 99) / 100, 1)),
        NULL, 'all', NULL, NULL, CASE WHEN NOT backwards THEN anchor END,
        CASE WHEN backwards THEN anchor END, NULL, NULL);
    q.max_length := reach;
    IF anchor IS NULL THEN
        q.counted := 'starts';
        q.total := s.sequences;
    END IF;

    IF places < q.min_support THEN
        RETURN;
    -- To know what stops, the tree must hold one item more.
    ELSIF NOT backwards AND reach < s.cap THEN
        candidates := seqpat_store.paths_onwards(q);
    ELSIF backwards AND reach <= s.cap AND NOT seqpat_store.is_rare(s, places, q.min_support, reach) THEN
        candidates := seqpat_store.paths_backwards(q);
    END IF;
    IF candidates IS NULL THEN
        PERFORM seqpat_store.refuse_if(s, 'the question searches more than 50,000,000 items',
            'Lower steps, or ask about a slice.')
        WHERE places * width > 50000000 AND (anchor IS NOT NULL OR s.events > 50000000);
        candidates := seqpat_store.paths_read(s, anchor, backwards, width, q.min_support);
    END IF;
    PERFORM seqpat_store.refuse_if(s, seqpat_store.excess(s.longest_item, candidates),
        'Lower steps, or raise min_support.');
    RETURN QUERY
    SELECT c.items, array_to_string(c.items, ' → '), c.support, c.other,
        c.support / places::double precision
    FROM seqpat_store.spelled(candidates) AS c ORDER BY c.support DESC, c.length, c.items COLLATE "C";
END $$;


COMMENT ON FUNCTION seqpat.paths(dataset text, after text[], before text[], steps bigint, min_support bigint) IS 'What comes in the steps after a run of items, before one, or from the start, and how often the sequence stops there. The row with no items is that anchor itself. Most frequent first.';


CREATE FUNCTION seqpat.patterns(dataset text, min_support bigint DEFAULT NULL::bigint, min_support_ratio double precision DEFAULT NULL::double precision, support_by text DEFAULT NULL::text, kind text DEFAULT 'all'::text, min_length bigint DEFAULT NULL::bigint, max_length bigint DEFAULT NULL::bigint, starts_with text[] DEFAULT NULL::text[], ends_with text[] DEFAULT NULL::text[], containing text[] DEFAULT NULL::text[], top bigint DEFAULT NULL::bigint) RETURNS TABLE(items text[], pattern text, length integer, support bigint, occurrences bigint, sequences bigint)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    q seqpat_store.question := seqpat_store.ask(seqpat_store.resolved(dataset), support_by,
        min_support, min_support_ratio, kind, min_length, max_length,
        starts_with, ends_with, containing, top);
    stretches seqpat_store.stretch[];
    candidates seqpat_store.candidate[];
BEGIN
    IF q.ceiling < q.min_support OR top = 0 THEN
        RETURN;
    ELSIF top IS NULL THEN
        stretches := (seqpat_store.walk(q, q.min_support, q.max_length)).stretches;
    ELSE
        stretches := seqpat_store.top_stretches(q);
    END IF;
    candidates := ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position, support,
            CASE WHEN q.counted = 'sequences' THEN occurrences ELSE sequences END,
            generate_series(shortest, longest), NULL, NULL)::seqpat_store.candidate
        FROM unnest(stretches) LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    SELECT items, array_to_string(items, ' → '), length, support,
        CASE WHEN q.counted = 'sequences' THEN other ELSE support END,
        CASE WHEN q.counted = 'sequences' THEN support ELSE other END
    FROM (
        SELECT items, length, support, other FROM seqpat_store.spelled(candidates)
        ORDER BY support DESC, length, items COLLATE "C" LIMIT top
    ) AS answer;
END $$;


COMMENT ON FUNCTION seqpat.patterns(dataset text, min_support bigint, min_support_ratio double precision, support_by text, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) IS 'The runs of items that reach a support, by support descending, then length, then items. Thresholds that are left out are the dataset''s.';


CREATE FUNCTION seqpat.predict(dataset text, context text[], top bigint DEFAULT 5, min_support bigint DEFAULT 1) RETURNS TABLE(item text, probability double precision, occurrences bigint, context_length integer)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_items('context', context);
    threshold bigint := coalesce(min_support, 1);
    low integer := 0;
    high integer := least(coalesce(cardinality(given), 0), s.cap - 1);
    middle integer;
    ending text[];
    followed boolean;
    best text[];
BEGIN
    IF min_support < 1 OR top < 0 THEN
        PERFORM seqpat_store.check_thresholds(NULL, min_support, NULL, NULL),
            seqpat_store.check_count('top', top, 0);
    END IF;
    -- Usually something follows the whole context.
    RETURN QUERY
    SELECT p.*, high FROM seqpat_store.predictions(
        s, given[cardinality(given) - high + 1:], threshold, coalesce(top, s.events)) AS p
    ORDER BY p.occurrences DESC, p.item COLLATE "C" LIMIT top;
    IF FOUND OR high = 0 THEN
        RETURN;
    END IF;
    high := high - 1;
    -- Whatever follows an end of the context follows each shorter end too, so bisect.
    WHILE low < high LOOP
        middle := (low + high + 1) / 2;
        ending := given[cardinality(given) - middle + 1:];
        followed := EXISTS (
            SELECT FROM unnest(s.trees) AS tree, seqpat_store.followed_in(tree, s.cap, ending, threshold) AS f);
        -- A follower that is too rare in each tree may be frequent enough in all.
        IF NOT followed AND threshold > 1 AND cardinality(s.trees) > 1 THEN
            followed := EXISTS (SELECT FROM seqpat_store.predictions(s, ending, threshold, 1));
        END IF;
        IF followed THEN
            low := middle;
            best := ending;
        ELSE
            high := middle - 1;
        END IF;
    END LOOP;
    RETURN QUERY
    SELECT p.*, low FROM seqpat_store.predictions(s, best, threshold, coalesce(top, s.events)) AS p
    ORDER BY p.occurrences DESC, p.item COLLATE "C" LIMIT top;
END $$;


COMMENT ON FUNCTION seqpat.predict(dataset text, context text[], top bigint, min_support bigint) IS 'The likeliest next items, from the longest end of the context that some item follows at least min_support times. The probability is the item''s share of all that followed that end.';


CREATE FUNCTION seqpat.rules(dataset text, min_support bigint DEFAULT NULL::bigint, min_confidence double precision DEFAULT NULL::double precision, min_support_ratio double precision DEFAULT NULL::double precision, support_by text DEFAULT NULL::text, min_length bigint DEFAULT NULL::bigint, max_length bigint DEFAULT NULL::bigint, starts_with text[] DEFAULT NULL::text[], ends_with text[] DEFAULT NULL::text[], containing text[] DEFAULT NULL::text[], top bigint DEFAULT NULL::bigint) RETURNS TABLE(antecedent text[], consequent text[], rule text, support bigint, confidence double precision, lift double precision)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question := seqpat_store.ask(s, support_by, min_support, min_support_ratio,
        'all', min_length, max_length, starts_with, ends_with, containing, top);
    least_confidence numeric := seqpat_store.exactly(coalesce(min_confidence, s.min_confidence));
    walked record;
    pairings seqpat_store.pairing[];
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.check_thresholds(NULL, NULL, NULL, min_confidence);
    IF q.ceiling < q.min_support OR top = 0 THEN
        RETURN;
    ELSIF top IS NULL THEN
        walked := seqpat_store.walk(q, q.min_support, q.max_length);
        pairings := seqpat_store.pairings(q, walked.stretches, walked.lineage, least_confidence);
    ELSE
        pairings := seqpat_store.leading_pairings(
            q, seqpat_store.top_pairings(q, least_confidence));
    END IF;
    candidates := ARRAY(
        SELECT ROW(p.tree, p.ref_sequence, p.ref_position, p.support, p.antecedent_support,
            each.length, each.cut, NULL)::seqpat_store.candidate
        FROM unnest(pairings) WITH ORDINALITY AS p, LATERAL (
            SELECT cut, generate_series(greatest(p.shortest, cut + 1), p.longest) AS length
            FROM (SELECT generate_series(p.first_cut, p.last_cut) AS cut) AS cuts
            -- With `top`, the pairings are in order, and each one ahead takes at least a row.
            LIMIT top - p.ordinality + 1
        ) AS each
        LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    WITH chosen AS MATERIALIZED (
        SELECT *, row_number() OVER () AS place FROM (
            SELECT items[:cut] AS antecedent, items[cut + 1:] AS consequent, codes[cut + 1:] AS codes,
                support, other, support::double precision / other AS confidence
            FROM seqpat_store.spelled(candidates)
            ORDER BY confidence DESC, support DESC, items[:cut] COLLATE "C", items[cut + 1:] COLLATE "C"
            LIMIT top
        ) AS ordered
    ), measured AS (
        -- Each consequent is looked up once, however many rules end in it. Its support gets to them
        -- by a window, not by a join, since the planner takes every array to be short.
        SELECT *, sum(part) OVER (PARTITION BY consequent COLLATE "C") AS consequent_support FROM (
            SELECT antecedent, consequent, support, other, confidence, place, NULL::bigint AS part
            FROM chosen
            UNION ALL
            SELECT NULL, consequent, NULL, NULL, NULL, NULL, k.support
            FROM (SELECT DISTINCT ON (codes) consequent, codes FROM chosen WHERE q.tree IS NOT NULL)
                AS each, seqpat_store.known_support(q, codes) AS k
            UNION ALL
            SELECT NULL, items, NULL, NULL, NULL, NULL, support FROM seqpat_store.supports_of(
                q.trees, q.cap, q.counted, ARRAY(SELECT DISTINCT consequent::text FROM chosen))
            WHERE q.tree IS NULL
        ) AS rules_and_parts
    )
    SELECT antecedent, consequent,
        array_to_string(antecedent, ' → ') || ' ⇒ ' || array_to_string(consequent, ' → '),
        support, confidence,
        support::double precision * q.total / (other::double precision * consequent_support)
    FROM measured WHERE place IS NOT NULL ORDER BY place;
END $$;


COMMENT ON FUNCTION seqpat.rules(dataset text, min_support bigint, min_confidence double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) IS 'What follows what: by confidence descending, then support, antecedent and consequent. Thresholds that are left out are the dataset''s.';


CREATE FUNCTION seqpat.schema_version() RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    IF to_regclass('pg_catalog.pg_dist_partition') IS NOT NULL THEN
        PERFORM seqpat_store.refuse_if_distributed_by_hand();
    END IF;
    RETURN (SELECT version_num FROM seqpat_store.alembic_version);
END $$;


COMMENT ON FUNCTION seqpat.schema_version() IS 'The revision of the installed schema.';


CREATE FUNCTION seqpat.sequences(dataset text) RETURNS TABLE(sequence text, length bigint)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT s.key, s.length::bigint FROM seqpat_store.trees_of(dataset) AS t,
        LATERAL (SELECT * FROM seqpat_store.sequences WHERE tree_id = t.id OFFSET 0) AS s
    ORDER BY s.key COLLATE "C";
END $$;


COMMENT ON FUNCTION seqpat.sequences(dataset text) IS 'The keys and lengths in a dataset or a slice, by key.';


CREATE FUNCTION seqpat.size(dataset text, OUT sequences bigint, OUT events bigint, OUT nodes bigint, OUT approximate_bytes bigint, OUT effective_min_support bigint) RETURNS record
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
BEGIN
    sequences := s.sequences;
    events := s.events;
    nodes := s.nodes;
    -- Measured bytes for each kind of row, with its index entries.
    approximate_bytes := 30 * events + 160 * nodes + 400 * sequences;
    effective_min_support := seqpat_store.threshold(s.min_support, s.min_support_ratio,
        CASE WHEN s.support_by = 'sequences' THEN sequences ELSE events END);
END $$;


COMMENT ON FUNCTION seqpat.size(dataset text, OUT sequences bigint, OUT events bigint, OUT nodes bigint, OUT approximate_bytes bigint, OUT effective_min_support bigint) IS 'The size of a dataset or a slice, and the count that the default support comes to in it.';


CREATE FUNCTION seqpat.slice(dataset text, segments text[] DEFAULT NULL::text[], since date DEFAULT NULL::date, until date DEFAULT NULL::date) RETURNS text
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    whole record := seqpat_store.choice(dataset);
    written text;
BEGIN
    PERFORM seqpat_store.check_choice(whole.d, segments, since, until),
        seqpat_store.require(since <= until,
            format('since, %s, is after until, %s', to_json(since), to_json(until)),
            'A slice runs from since up to, but not, until.'),
        seqpat_store.require(NOT EXISTS (SELECT FROM unnest(segments) AS each WHERE each IS NULL),
            'a segment cannot be null', 'Sequences that have none are in the segment ''''.');
    IF segments IS NOT NULL THEN
        whole.segments := ARRAY(
            SELECT DISTINCT each COLLATE "C" FROM unnest(segments) AS each
            WHERE whole.segments IS NULL OR each COLLATE "C" = ANY (whole.segments) ORDER BY 1);
    END IF;
    written := 'slice ' || jsonb_strip_nulls(jsonb_build_object(
        'dataset', (whole.d).name, 'segments', whole.segments,
        'since', greatest(since, whole.since), 'until', least(until, whole.until)))::text;
    -- A dataset can have any name, and a name is looked up first.
    WHILE EXISTS (SELECT FROM seqpat_store.datasets WHERE name = written) LOOP
        written := written || ' ';
    END LOOP;
    RETURN written;
END $$;


COMMENT ON FUNCTION seqpat.slice(dataset text, segments text[], since date, until date) IS 'Some of a dataset''s partitions, to give to any question in place of the dataset''s name. since is included and until is not. Both must be the start of a period.';


CREATE FUNCTION seqpat.support(dataset text, items text[], support_by text DEFAULT NULL::text) RETURNS bigint
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    pattern text[] := seqpat_store.checked_pattern(s, items);
BEGIN
    IF support_by IS NOT NULL THEN
        PERFORM seqpat_store.check_thresholds(support_by, NULL, NULL, NULL);
    END IF;
    RETURN (SELECT coalesce(sum(l.support), 0)
            FROM seqpat_store.loci(s.trees, s.cap, coalesce(support_by, s.support_by), pattern) AS l);
END $$;


COMMENT ON FUNCTION seqpat.support(dataset text, items text[], support_by text) IS 'One pattern''s support, or 0 if it does not occur.';


CREATE FUNCTION seqpat.transitions(dataset text) RETURNS TABLE(item text, next_item text, occurrences bigint, sequences bigint, probability double precision, share double precision)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
BEGIN
    RETURN QUERY
    SELECT item, next_item, occurrences::bigint, sequences::bigint,
        occurrences / followed::double precision, occurrences / total::double precision
    FROM (
        SELECT item, next_item, sum(occurrences) AS occurrences, sum(sequences) AS sequences,
            sum(sum(occurrences)) FILTER (WHERE next_item IS NOT NULL) OVER by_item AS followed,
            sum(sum(occurrences)) FILTER (WHERE next_item IS NULL) OVER by_item AS total
        FROM unnest(s.trees) AS tree, seqpat_store.pairs_in(tree, s.cap) AS p
        GROUP BY item, next_item WINDOW by_item AS (PARTITION BY item)
    ) AS counted WHERE next_item IS NOT NULL
    ORDER BY 3 DESC, item COLLATE "C", next_item COLLATE "C";
END $$;


COMMENT ON FUNCTION seqpat.transitions(dataset text) IS 'Every pair of neighbouring items in a dataset or a slice, most frequent first.';


CREATE FUNCTION seqpat.trend(dataset text, items text[]) RETURNS TABLE(period date, sequences bigint, support bigint, share double precision)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    pattern text[] := seqpat_store.checked_pattern(s, items);
BEGIN
    PERFORM seqpat_store.require(s.period IS NOT NULL,
        format('dataset %s is not split into periods, so it has no trend', to_json(s.name)),
        'A period is chosen when a dataset is made.');
    RETURN QUERY
    WITH counted AS (
        SELECT period, sequences, 0 AS support FROM seqpat_store.trees WHERE id = ANY (s.trees)
        UNION ALL
        SELECT (SELECT period FROM seqpat_store.trees WHERE id = l.tree), 0, l.support
        FROM seqpat_store.loci(s.trees, s.cap, 'sequences', pattern) AS l
    )
    SELECT period, sum(sequences), sum(support)::bigint,
        coalesce(sum(support) / nullif(sum(sequences), 0)::double precision, 0)
    FROM (
        SELECT * FROM counted
        UNION ALL
        SELECT generate_series(min(period)::timestamp, max(period)::timestamp,
            ('1 ' || s.period)::interval)::date, 0, 0
        FROM counted
    ) AS every_period
    GROUP BY period ORDER BY period;
END $$;


COMMENT ON FUNCTION seqpat.trend(dataset text, items text[]) IS 'The share of sequences that hold a pattern, in every period from the first to the last.';


CREATE FUNCTION seqpat.tune(dataset text, support_by text DEFAULT NULL::text, min_support bigint DEFAULT NULL::bigint, min_support_ratio double precision DEFAULT NULL::double precision, min_confidence double precision DEFAULT NULL::double precision) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    locked seqpat_store.datasets;
BEGIN
    PERFORM seqpat_store.check_thresholds(
        support_by, min_support, min_support_ratio, min_confidence);
    locked := seqpat_store.hold_dataset(dataset);
    UPDATE seqpat_store.datasets AS d SET
        support_by = coalesce(tune.support_by, d.support_by),
        min_support = CASE WHEN tune.min_support_ratio IS NOT NULL THEN 1
            ELSE coalesce(tune.min_support, d.min_support) END,
        min_support_ratio = CASE WHEN tune.min_support IS NULL
            THEN coalesce(tune.min_support_ratio, d.min_support_ratio) END,
        min_confidence = coalesce(tune.min_confidence, d.min_confidence)
    WHERE d.id = locked.id;
END $$;


COMMENT ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) IS 'Change a dataset''s default thresholds, which the views use. Needs the write grant.';


CREATE FUNCTION seqpat.unusual(dataset text, reference text, length bigint DEFAULT 4, top bigint DEFAULT NULL::bigint) RETURNS TABLE(sequence text, unseen bigint, "position" bigint, items text[], run text)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    known seqpat_store.slice := seqpat_store.resolved(reference);
    width integer := least(greatest(coalesce(length, 4), 1), 100);
    -- Looking a run up in a tree costs as much as reading some tens of events.
    looks_up boolean := width <= known.cap AND 10 * s.events * cardinality(known.trees) < known.events;
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.check_count('top', top, 0),
        seqpat_store.require(length = width, format('length must be from 1 to 100, not %s', length),
            'Leave it out for 4.');
    candidates := ARRAY(
        WITH runs AS (
            SELECT *, bool_or(tree IS NULL) OVER (PARTITION BY run COLLATE "C") AS seen FROM (
                SELECT tree, r.* FROM unnest(s.trees) AS tree, seqpat_store.runs_in(tree, width, true) AS r
                UNION ALL
                SELECT NULL, r.*
                FROM unnest(known.trees) AS tree, seqpat_store.runs_in(tree, width, false) AS r
                WHERE NOT looks_up
            ) AS both_sides
        ), places AS (
            SELECT tree, unnest(sequences) AS sequence, unnest(lasts) AS last,
                cardinality(array_remove(run, '')) AS count, (run[cardinality(run)] = '')::integer AS ends
            FROM runs WHERE CASE WHEN seen THEN false WHEN looks_up THEN NOT EXISTS (
                SELECT FROM unnest(known.trees) AS other WHERE seqpat_store.has_run(other, known.cap, run)
            ) ELSE true END
        )
        SELECT ROW(tree, sequence, first[2], unseen, NULL, first[3], NULL, NULL)::seqpat_store.candidate
        FROM (
            SELECT tree, sequence, count(*) AS unseen,
                min(ARRAY[last, last - ends - count + 1, count]) AS first
            FROM places GROUP BY tree, sequence ORDER BY unseen DESC
            FETCH FIRST (coalesce(top, s.sequences)) ROWS WITH TIES
        ) AS ranked LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.refuse_if(s, seqpat_store.excess(s.longest_item, candidates),
        'Give a low top, in which rows that tie count too, or ask about a slice.');
    RETURN QUERY
    SELECT c.key, c.support, c.at, c.items, array_to_string(c.items, ' → ')
    FROM seqpat_store.spelled_in_place(candidates) AS c
    ORDER BY c.support DESC, cardinality(c.items), c.items COLLATE "C", c.key COLLATE "C" LIMIT top;
END $$;


COMMENT ON FUNCTION seqpat.unusual(dataset text, reference text, length bigint, top bigint) IS 'The sequences with runs of `length` places that a reference lacks, where the start and the end count as places. Most unseen first, each with the first such run.';


CREATE FUNCTION seqpat.variants(dataset text, top bigint DEFAULT NULL::bigint) RETURNS TABLE(items text[], variant text, sequences bigint, share double precision, example text)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.check_count('top', top, 0);
    IF top = 0 THEN
        RETURN;
    ELSIF top IS NOT NULL THEN
        candidates := seqpat_store.variants_walked(s, top);
    END IF;
    IF candidates IS NULL THEN
        candidates := seqpat_store.variants_read(s, top);
    END IF;
    PERFORM seqpat_store.refuse_if(s, seqpat_store.excess(s.longest_item, candidates),
        'Give a low top, in which rows that tie count too, or ask about a slice. The view lists '
        'every variant, whatever seqpat.tune says, so leave this dataset out of it.');
    RETURN QUERY
    SELECT items, array_to_string(items, ' → '), support, support / s.sequences::double precision, key
    FROM (
        SELECT * FROM seqpat_store.spelled_in_place(candidates)
        ORDER BY support DESC, cardinality(items), items COLLATE "C" LIMIT top
    ) AS answer;
END $$;


COMMENT ON FUNCTION seqpat.variants(dataset text, top bigint) IS 'The distinct whole sequences, commonest first, each with the key of one that is like that.';


CREATE FUNCTION seqpat_store.add_data(tree integer, places seqpat_store.place[], documents text[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    INSERT INTO seqpat_store.event_data (tree_id, sequence_id, position, data)
    SELECT tree, d.sequence_id, d.at, d.document::jsonb
    FROM unnest(places, documents) AS d (sequence_id, at, document);
END $$;


CREATE FUNCTION seqpat_store.add_events(tree integer, places seqpat_store.place[], piece_items text[], piece_times text[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    INSERT INTO seqpat_store.blocks AS b (tree_id, sequence_id, number, start, items, times)
    SELECT tree, p.sequence_id, seqpat_store.block_number(p.start), p.start,
        p.items::integer[], p.times::timestamptz[]
    FROM unnest(places, piece_items, piece_times) AS p (sequence_id, start, items, times)
    ON CONFLICT (tree_id, sequence_id, number) DO UPDATE SET
        start = least(b.start, excluded.start),
        items = CASE WHEN b.start < excluded.start
            THEN b.items || excluded.items ELSE excluded.items || b.items END,
        times = CASE
            WHEN b.times IS NULL AND excluded.times IS NULL THEN NULL
            WHEN b.start < excluded.start THEN seqpat_store.times_or_nulls(b.times, b.items)
                || seqpat_store.times_or_nulls(excluded.times, excluded.items)
            ELSE seqpat_store.times_or_nulls(excluded.times, excluded.items)
                || seqpat_store.times_or_nulls(b.times, b.items) END;
END $$;


CREATE FUNCTION seqpat_store.arc_above(q seqpat_store.question, lineage bigint[], node integer) RETURNS TABLE(depth integer, parent integer, parent_depth integer, parent_support bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT n.depth, above.id, above.depth,
        seqpat_store.support_of(q.counted, above.occurrences, above.sequences, above.starts)::bigint
    FROM seqpat_store.node(q.tree, node) AS n, seqpat_store.node(q.tree, n.parent) AS above
    WHERE q.tree IS NOT NULL
    UNION ALL
    SELECT lineage[node][1]::integer, lineage[node][2]::integer, lineage[node][3]::integer,
        lineage[node][4]
    WHERE q.tree IS NULL
$$;


CREATE FUNCTION seqpat_store.arcs_around(q seqpat_store.question, threshold bigint, reach integer) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    run integer[] := seqpat_store.encoded(q.tree, coalesce(q.containing, q.ends_with));
    locus seqpat_store.arc := seqpat_store.locate(q.tree, q.cap, 'occurrences', run);
    budget bigint := least(seqpat_store.max_rows(),
        (SELECT occurrences FROM seqpat_store.node(q.tree, 0)) / threshold);
    places seqpat_store.place[];
    arcs seqpat_store.arc[];
BEGIN
    -- A tree that was pruned for one question has no terminals.
    IF locus.occurrences * 8 > budget
        OR NOT EXISTS (SELECT FROM seqpat_store.parent_of(q.tree, locus.ref_sequence, locus.ref_position))
    THEN
        RETURN NULL;
    END IF;
    -- Inside the query below they would be taken for millions, and get a hash table to match.
    places := ARRAY(SELECT p FROM seqpat_store.places_below(
        q.tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences) AS p);
    arcs := ARRAY(
        WITH RECURSIVE chain AS (
            SELECT p.sequence_id, p.position + 1 AS position, NULL::integer AS parent,
                NULL::bytea AS packed, cardinality(run) - 1 AS needed
            FROM unnest(places) AS p
            UNION ALL
            SELECT chain.sequence_id, chain.position - 1, n.id, n.terminals, chain.needed + 1
            FROM chain, seqpat_store.parent_of(q.tree, chain.sequence_id, chain.position - 1) AS n
            WHERE chain.needed < least(q.cap, q.max_length + 1)
                AND (n.depth > chain.needed OR threshold = 1 AND chain.needed <= reach)
        ), upwards AS (
            SELECT NULL::integer AS id, t.parent, t.first_item,
                (SELECT length FROM seqpat_store.suffix_length(
                    q.tree, q.cap, t.sequence_id, t.position) WHERE threshold = 1) AS depth,
                NULL::integer AS link, t.sequence_id AS ref_sequence, t.position AS ref_position,
                1 AS occurrences, 1 AS sequences, t.starts, needed
            FROM chain, seqpat_store.terminal(
                q.tree, chain.parent, chain.packed, chain.sequence_id, chain.position) AS t
            WHERE chain.parent IS NOT NULL
            UNION
            SELECT n.id, n.parent, n.first_item, n.depth, n.link, n.ref_sequence, n.ref_position,
                n.occurrences, n.sequences, n.starts, u.needed
            FROM upwards AS u, seqpat_store.node(q.tree, u.parent) AS n WHERE n.depth >= u.needed
        )
        SELECT ROW(id, parent, link, q.tree, ref_sequence, ref_position, occurrences, sequences,
            starts, seqpat_store.support_of(q.counted, occurrences, sequences, starts),
            NULL, NULL, depth, first_item, needed, true)::seqpat_store.arc
        FROM upwards LIMIT budget + 1
    );
    IF cardinality(arcs) > budget THEN
        RETURN NULL;
    END IF;
    RETURN ARRAY(
        SELECT ROW(a.node, a.parent, a.link, a.tree, a.ref_sequence, a.ref_position, a.occurrences,
            a.sequences, a.starts, a.support,
            seqpat_store.support_of(q.counted, above.occurrences, above.sequences, above.starts),
            above.depth, a.depth, a.first_item, a.contained_at, true)::seqpat_store.arc
        FROM (
            SELECT DISTINCT ON (parent, first_item) * FROM unnest(arcs)
            WHERE support >= threshold AND first_item > 0
            ORDER BY parent, first_item, contained_at
        ) AS a, seqpat_store.node(q.tree, a.parent) AS above
    );
END $$;


CREATE FUNCTION seqpat_store.arcs_below(q seqpat_store.question, seeds seqpat_store.arc[], containing integer[], threshold bigint, reach integer) RETURNS SETOF seqpat_store.arc
    LANGUAGE sql STABLE
    AS $$
    WITH RECURSIVE pattern_tree AS (
        SELECT node, parent, link, tree, ref_sequence, ref_position, occurrences, sequences, starts,
            support, parent_support, parent_depth, depth, first_item,
            CASE WHEN containing IS NULL THEN 0 ELSE (
                SELECT min(length) FROM seqpat_store.run_ends(
                    tree, ref_sequence, ref_position, 1, least(depth, reach), containing)
            ) END AS contained_at,
            wanted
        FROM unnest(seeds) WHERE support >= threshold
        UNION ALL
        SELECT c.id, c.parent, c.link, above.tree, c.ref_sequence, c.ref_position,
            c.occurrences, c.sequences, c.starts,
            seqpat_store.support_of(q.counted, c.occurrences, c.sequences, c.starts),
            above.support, above.depth, c.length, c.first_item,
            coalesce(above.contained_at, CASE
                WHEN c.length > above.depth + 1 OR c.first_item = containing[cardinality(containing)]
                THEN (SELECT min(length) FROM seqpat_store.run_ends(above.tree, c.ref_sequence,
                    c.ref_position, above.depth + 1, least(c.length, reach), containing))
            END),
            above.wanted
        FROM pattern_tree AS above, LATERAL (
            SELECT *, coalesce(depth, (SELECT length FROM seqpat_store.suffix_length(
                above.tree, q.cap, ref_sequence, ref_position))) AS length
            FROM seqpat_store.frequent_children(above.tree, q.counted, above.node, threshold)
            OFFSET 0
        ) AS c
        -- Every node but the root branches, so it has more occurrences than any child.
        WHERE above.depth < reach AND (above.occurrences > threshold OR above.depth = 0)
    )
    SELECT * FROM pattern_tree
$$;


CREATE FUNCTION seqpat_store.arcs_with_stops(q seqpat_store.question, threshold bigint, shortest integer, longest integer, reach integer) RETURNS TABLE(locus seqpat_store.locus, parent_depth integer, depth integer, support bigint, stopped bigint, place bigint[])
    LANGUAGE plpgsql STABLE
    AS $$
#variable_conflict use_column
DECLARE
    arcs seqpat_store.merged_arc[] :=
        ARRAY(SELECT m FROM seqpat_store.merged_arcs(q, threshold, reach) AS m);
    ends seqpat_store.arc_in_tree[] := ARRAY(
        SELECT ROW(l.tree, m.node, m.parent_depth, m.depth, l)::seqpat_store.arc_in_tree
        FROM unnest(arcs) AS m, unnest(m.loci) AS l
        WHERE m.depth BETWEEN shortest AND longest AND coalesce(l.depth <= m.depth, true));
BEGIN
    RETURN QUERY
    SELECT (m).loci[1], (m).parent_depth, (m).depth, (m).support, stopped, place FROM (
        SELECT arcs[arc] AS m, sum(stopped)::bigint AS stopped, min(place) AS place FROM (
            SELECT * FROM seqpat_store.stops_on(ends, q.counted)
            UNION ALL
            SELECT node, 0, NULL FROM unnest(arcs) WHERE depth >= shortest
        ) AS parts GROUP BY arc
    ) AS counted;
END $$;


CREATE FUNCTION seqpat_store.as_interval(seconds double precision) RETURNS interval
    LANGUAGE sql IMMUTABLE
    AS $$SELECT justify_hours(make_interval(secs => seconds))$$;


CREATE FUNCTION seqpat_store.ask(s seqpat_store.slice, support_by text, min_support bigint, ratio double precision, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) RETURNS seqpat_store.question
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    q seqpat_store.question;
BEGIN
    PERFORM seqpat_store.check_thresholds(support_by, min_support, ratio, NULL),
        seqpat_store.require(kind IN ('all', 'closed', 'maximal'),
            format('there is no kind %s', to_json(kind)),
            'The kinds are ''all'', ''closed'' and ''maximal''.'),
        seqpat_store.check_count('top', top, 0),
        seqpat_store.check_count('min_length', min_length, 1),
        seqpat_store.check_count('max_length', max_length, greatest(min_length, 1)),
        seqpat_store.check_length(s, 'min_length', min_length),
        seqpat_store.check_length(s, 'max_length', max_length);

    q.name := s.name;
    q.trees := s.trees;
    q.tree := CASE WHEN cardinality(s.trees) = 1 THEN s.trees[1] END;
    q.cap := s.cap;
    q.longest_item := s.longest_item;
    q.counted := coalesce(support_by, s.support_by);
    q.total := CASE WHEN q.counted = 'sequences' THEN s.sequences ELSE s.events END;
    q.min_support := coalesce(min_support, CASE WHEN ratio IS NULL
        THEN seqpat_store.threshold(s.min_support, s.min_support_ratio, q.total)
        ELSE seqpat_store.threshold(1, ratio, q.total) END);
    q.kind := coalesce(kind, 'all');
    q.min_length := least(q.cap, greatest(1, min_length,
        cardinality(starts_with), cardinality(ends_with), cardinality(containing)));
    q.max_length := least(q.cap, max_length);
    q.top := top;
    q.ceiling := q.total;
    IF num_nonnulls(starts_with, ends_with, containing) > 0 THEN
        PERFORM seqpat_store.check_length(s, 'starts_with', cardinality(starts_with)),
            seqpat_store.check_length(s, 'ends_with', cardinality(ends_with)),
            seqpat_store.check_length(s, 'containing', cardinality(containing));
        q.starts_with := seqpat_store.checked_items('starts_with', starts_with);
        q.ends_with := seqpat_store.checked_items('ends_with', ends_with);
        q.containing := seqpat_store.checked_items('containing', containing);
        SELECT min((SELECT coalesce(sum(support), 0)
                    FROM seqpat_store.loci(q.trees, q.cap, q.counted, filter.items)))
        INTO q.ceiling FROM (VALUES (q.starts_with), (q.ends_with), (q.containing)) AS filter (items);
    END IF;
    RETURN q;
END $$;


CREATE FUNCTION seqpat_store.attach(dataset integer, relation regclass, sequence_column text, item_columns text[], order_columns text[], time_column text, data_columns text[], where_columns text[], where_tests text[]) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    INSERT INTO seqpat_store.attachments (dataset_id, table_schema, table_name,
        sequence_column, item_columns, order_columns, time_column, data_columns, where_columns,
        where_tests)
    SELECT dataset, n.nspname, c.relname,
        (seqpat_store.columns_named(relation, ARRAY[sequence_column]))[1],
        seqpat_store.columns_named(relation, item_columns),
        seqpat_store.columns_named(relation, order_columns),
        (seqpat_store.columns_named(relation, ARRAY[time_column]))[1],
        seqpat_store.columns_named(relation, data_columns),
        seqpat_store.columns_named(relation, where_columns), where_tests
    FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace WHERE c.oid = relation;
    UPDATE seqpat_store.datasets SET attached = true,
        segment = (seqpat_store.columns_named(relation, ARRAY[segment]))[1]
    WHERE id = dataset;
END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE seqpat_store.attachments (
    dataset_id integer NOT NULL,
    layout integer DEFAULT 0 NOT NULL,
    skipped bigint DEFAULT 0 NOT NULL,
    table_schema text NOT NULL,
    table_name text NOT NULL,
    sequence_column text,
    item_columns text[] NOT NULL,
    order_columns text[] NOT NULL,
    time_column text,
    data_columns text[] NOT NULL,
    captured_columns text[] DEFAULT '{}'::text[] NOT NULL,
    signature text,
    where_columns text[] DEFAULT '{}'::text[] NOT NULL,
    where_tests text[] DEFAULT '{}'::text[] NOT NULL
)
WITH (fillfactor='50');


CREATE FUNCTION seqpat_store.attached_table(a seqpat_store.attachments) RETURNS regclass
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN (SELECT c.oid FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace
            WHERE n.nspname = a.table_schema::name AND c.relname = a.table_name::name);
END $$;


CREATE FUNCTION seqpat_store.attachment(wanted text) RETURNS seqpat_store.attachments
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    dataset integer := (seqpat_store.dataset(wanted)).id;
    a seqpat_store.attachments;
BEGIN
    SELECT * INTO a FROM seqpat_store.attachments WHERE dataset_id = dataset;
    PERFORM seqpat_store.require(FOUND,
        format('dataset %s is not attached to a table', to_json(wanted)),
        'The column seqpat.datasets.attached_table shows those that are.');
    RETURN a;
END $$;


CREATE FUNCTION seqpat_store.bar(threshold bigint, part bigint, whole bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE WHEN threshold * part <= whole THEN 1
        ELSE greatest(2, (threshold * part + 2 * whole - 1) / (2 * whole)) END
$$;


CREATE FUNCTION seqpat_store.block_base(at bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$SELECT at & -seqpat_store.block_size()::bigint$$;


CREATE FUNCTION seqpat_store.block_number(at bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$SELECT seqpat_store.block_base(at) / seqpat_store.block_size()$$;


CREATE FUNCTION seqpat_store.block_size() RETURNS integer
    LANGUAGE sql IMMUTABLE
    AS $$SELECT 128$$;


CREATE FUNCTION seqpat_store.blocks_having(tree integer, locus seqpat_store.arc, common boolean) RETURNS TABLE(sequence_id integer, start bigint, items integer[], times timestamp with time zone[])
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM (
        SELECT sequence_id, start, items, times FROM seqpat_store.blocks
        WHERE common AND tree_id = tree AND locus.first_item = ANY (items) ORDER BY sequence_id
    ) AS passed
    UNION ALL
    SELECT b.* FROM (
        SELECT DISTINCT sequence_id, seqpat_store.block_number(position) AS number
        FROM seqpat_store.places_below(
            tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences)
        WHERE NOT common ORDER BY sequence_id
    ) AS p, LATERAL (
        SELECT sequence_id, start, items, times FROM seqpat_store.blocks
        WHERE tree_id = tree AND sequence_id = p.sequence_id AND number = p.number OFFSET 0
    ) AS b
$$;


CREATE FUNCTION seqpat_store.cap_of(length_cap integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    AS $$SELECT coalesce(length_cap, 2000000000)$$;


CREATE FUNCTION seqpat_store.capture_columns(dataset integer, columns text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE seqpat_store.attachments SET captured_columns = columns, layout = layout + 1
    WHERE dataset_id = dataset AND captured_columns <> columns;
    PERFORM seqpat_store.define_trigger_functions(dataset);
END $$;


CREATE FUNCTION seqpat_store.cell_expressions(columns text[]) RETURNS text
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
    SELECT string_agg(format(
        'CASE WHEN num_nulls(%1$I) = 0 THEN left(concat(%1$I) COLLATE "C", 1048577) END', name),
        ', ' ORDER BY number)
    FROM unnest(columns) WITH ORDINALITY AS each (name, number)
$_$;


CREATE FUNCTION seqpat_store.certain_pairings(q seqpat_store.question) RETURNS seqpat_store.pairing[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    pairings seqpat_store.pairing[];
BEGIN
    FOR each_tier IN REVERSE seqpat_store.tier_of(q.total) .. seqpat_store.tier_of(q.min_support) LOOP
        pairings := pairings || seqpat_store.pairings(q, ARRAY(
            SELECT ROW(q.tree, n.ref_sequence, n.ref_position, n.occurrences, n.sequences, n.starts,
                n.occurrences, n.parent, above.occurrences, above.depth,
                greatest(above.depth + 1, q.min_length), n.depth)::seqpat_store.stretch
            FROM (
                SELECT * FROM seqpat_store.nodes
                WHERE tree_id = q.tree AND long_arc AND tier = each_tier
                    AND occurrences >= q.min_support AND depth >= q.min_length
                ORDER BY occurrences DESC FETCH FIRST (q.top) ROWS WITH TIES
            ) AS n, seqpat_store.node(q.tree, n.parent) AS above
        ), NULL, 1);
        IF (SELECT sum(rules) FROM unnest(pairings)) >= q.top THEN
            RETURN pairings;
        END IF;
    END LOOP;
    RETURN NULL;
END $$;


CREATE TABLE seqpat_store.datasets (
    id integer NOT NULL,
    name text NOT NULL,
    length_cap integer,
    support_by text NOT NULL,
    min_support bigint DEFAULT 2 NOT NULL,
    min_support_ratio double precision DEFAULT 0.001,
    min_confidence double precision DEFAULT 0.5 NOT NULL,
    next_key_number bigint DEFAULT 1 NOT NULL,
    attached boolean DEFAULT false NOT NULL,
    updated_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    segment text,
    period text,
    timezone text DEFAULT 'UTC'::text NOT NULL,
    shaping jsonb,
    CONSTRAINT datasets_length_cap_check CHECK ((length_cap >= 1)),
    CONSTRAINT datasets_min_confidence_check CHECK (((min_confidence >= (0)::double precision) AND (min_confidence <= (1)::double precision))),
    CONSTRAINT datasets_min_support_check CHECK ((min_support >= 1)),
    CONSTRAINT datasets_min_support_ratio_check CHECK (((min_support_ratio > (0)::double precision) AND (min_support_ratio <= (1)::double precision))),
    CONSTRAINT datasets_period_check CHECK ((period = ANY (ARRAY['day'::text, 'week'::text, 'month'::text]))),
    CONSTRAINT datasets_support_by_check CHECK ((support_by = ANY (ARRAY['occurrences'::text, 'sequences'::text])))
)
WITH (fillfactor='50');


CREATE FUNCTION seqpat_store.check_choice(d seqpat_store.datasets, segments text[], since date, until date) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    PERFORM
        seqpat_store.require(segments IS NULL OR d.segment IS NOT NULL,
            format('dataset %s is not split into segments', to_json(d.name)),
            'A segment column is chosen when a dataset is made.'),
        seqpat_store.require(num_nonnulls(since, until) = 0 OR d.period IS NOT NULL,
            format('dataset %s is not split into periods', to_json(d.name)),
            'A period is chosen when a dataset is made.');
    PERFORM seqpat_store.require(isfinite(bound.day), format('%s must be a date', bound.name),
            'Leave it out for no bound.'),
        seqpat_store.require(bound.day = period.first,
            format('%s is %s, which is not the start of a %s; the nearest are %s and %s',
                bound.name, to_char(bound.day, 'YYYY-MM-DD'), d.period,
                to_char(period.first, 'YYYY-MM-DD'),
                to_char(period.first + ('1 ' || d.period)::interval, 'YYYY-MM-DD')),
            'A slice holds whole periods: since is included, and until is not.')
    FROM (VALUES ('since', since), ('until', until)) AS bound (name, day),
        date_trunc(d.period, bound.day::timestamp) AS period (first)
    WHERE bound.day IS NOT NULL;
END $$;


CREATE FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF count < lowest THEN
        PERFORM seqpat_store.require(false,
            format('%s must be at least %s, not %s', parameter, lowest, count),
            'Leave it out for the default.');
    END IF;
END $$;


CREATE FUNCTION seqpat_store.check_length(s seqpat_store.slice, parameter text, length bigint) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF length > s.cap AND s.cap < seqpat_store.cap_of(NULL) THEN
        PERFORM seqpat_store.require(false,
            format('%s asks about %s items, but dataset %s has a length_cap of %s',
                parameter, length, to_json(s.name), s.cap),
            'Ask about a shorter pattern, or load the events into a dataset with a higher cap.');
    END IF;
END $$;


CREATE FUNCTION seqpat_store.check_partitions(d seqpat_store.datasets, segments text[], periods date[]) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    counted record;
BEGIN
    SELECT count(*) AS partitions, count(DISTINCT segment) AS segments,
        count(DISTINCT period) AS periods
    INTO counted FROM (
        SELECT segment, period FROM seqpat_store.trees WHERE dataset_id = d.id
        UNION SELECT * FROM unnest(segments, periods)
    ) AS each;
    IF counted.partitions > 10000 THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('dataset %s would have %s partitions (%s), and the limit is 10,000',
                to_json(d.name), to_char(counted.partitions, 'FM999,999,999'), concat_ws(' and ',
                    to_char(counted.segments, 'FM999,999,999') || ' values of ' || to_json(d.segment),
                    to_char(counted.periods, 'FM999,999,999') || ' ' || d.period || 's')),
            HINT = CASE WHEN counted.segments > counted.periods
                THEN 'A segment should have few values, as a platform does and a user id does not.'
                ELSE 'Choose a longer period, or expire old events.' END;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.check_size(q seqpat_store.question, candidates seqpat_store.candidate[]) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    problem text := seqpat_store.excess(q.longest_item, candidates);
BEGIN
    IF problem IS NOT NULL THEN
        PERFORM seqpat_store.refuse(q, problem);
    END IF;
END $$;


CREATE FUNCTION seqpat_store.check_thresholds(support_by text, min_support bigint, ratio double precision, confidence double precision) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    PERFORM
        seqpat_store.require(support_by IN ('occurrences', 'sequences'),
            format('support cannot be counted by %s', to_json(support_by)),
            'Count it by ''occurrences'' or by ''sequences''.'),
        seqpat_store.require(min_support IS NULL OR ratio IS NULL,
            'min_support and min_support_ratio cannot both be given', 'Give one of them.'),
        seqpat_store.require(min_support >= 1,
            format('min_support must be at least 1, not %s', min_support),
            'It is a count. For a share, use min_support_ratio.'),
        seqpat_store.require(ratio > 0 AND ratio <= 1,
            format('min_support_ratio must be above 0 and at most 1, not %s', ratio),
            'For 1%, give 0.01.'),
        seqpat_store.require(confidence BETWEEN 0 AND 1,
            format('min_confidence must be from 0 to 1, not %s', confidence),
            'For 80%, give 0.8.');
END $$;


CREATE FUNCTION seqpat_store.checked_items(parameter text, items text[]) RETURNS text[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF coalesce(cardinality(items), 0) = 0 THEN
        RETURN NULL;
    END IF;
    IF (array_ndims(items) = 1 AND '' <> ALL (items)) IS NOT TRUE THEN
        PERFORM seqpat_store.require(false,
            format('%s must be a flat list with no null or empty item', parameter),
            'In SQL, for example: ARRAY[''home'', ''search''].');
    END IF;
    RETURN items[:];  -- Subscripts now count from 1.
END $$;


CREATE FUNCTION seqpat_store.checked_pattern(s seqpat_store.slice, items text[]) RETURNS text[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF (cardinality(items) BETWEEN 1 AND s.cap) IS NOT TRUE THEN
        PERFORM seqpat_store.check_length(s, 'items', cardinality(items)),
            seqpat_store.require(false, 'a pattern needs at least one item',
                'In SQL, for example: ARRAY[''home'', ''search''].');
    END IF;
    RETURN seqpat_store.checked_items('items', items);
END $$;


CREATE FUNCTION seqpat_store.checked_steps(s seqpat_store.slice, steps text[], within interval, without text[]) RETURNS text[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    PERFORM seqpat_store.checked_items('without', without),
        seqpat_store.require(coalesce(cardinality(steps), 0) > 0,
            'a funnel needs at least one step', 'In SQL, for example: ARRAY[''cart'', ''pay''].'),
        seqpat_store.require(within >= '0',
            format('within cannot be negative, as %s is', within), 'Leave it out for no bound.'),
        seqpat_store.require(within IS NULL OR s.events = 0
                OR EXISTS (SELECT FROM unnest(s.trees) AS tree, seqpat_store.timed_in(tree, true) AS t),
            format('within needs times, and these events of dataset %s have none', to_json(s.name)),
            'Leave it out, or load the events with their times.');
    RETURN seqpat_store.checked_items('steps', steps);
END $$;


CREATE FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) RETURNS regclass
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    relation regclass := seqpat_store.attached_table(a);
    problem text;
BEGIN
    IF relation IS NULL THEN
        RAISE undefined_object USING
            MESSAGE = format('the attached table %I.%I does not exist', a.table_schema, a.table_name),
            HINT = 'If it was renamed, give the new name to "seqpat reattach" or Dataset.reattach. '
                'If it was dropped, bring it back, or detach the dataset.';
    END IF;
    SELECT format('%s %s', c.oid::regclass, why) INTO problem
    FROM pg_class AS c, LATERAL (SELECT CASE
        WHEN c.relkind = 'f' THEN 'is a foreign table, which can change without firing a trigger'
        WHEN c.relkind NOT IN ('r', 'p') THEN 'is not a table'
        WHEN c.relnamespace = 'seqpat_store'::regnamespace THEN 'is one of seqpat-sql''s own'
        WHEN c.oid = seqpat_store.first_in_citus(ARRAY[c.oid])
            THEN 'is managed by Citus, so its writes fire no trigger here: attach an ordinary table'
        WHEN c.relpersistence <> 'p'
            THEN 'is temporary or unlogged, so it can be emptied without firing a trigger'
        WHEN c.oid = relation AND c.relispartition THEN 'is a partition: attach its parent'
        WHEN c.relkind = 'r' AND NOT c.relispartition
            AND EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent))
            THEN 'uses inheritance, which unlike partitioning is not supported'
        WHEN EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = c.oid)
            AND NOT EXISTS (
                SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgenabled IN ('A', 'R')
                    AND tgname ~ format('^seqpat_%s_(row|replica)$', a.dataset_id))
            AND NOT seqpat_store.owns_family(relation)
            THEN 'is written by logical replication, so its owner must attach it, or sync it once'
    END) AS fault (why)
    WHERE c.oid = ANY (seqpat_store.family(relation)) AND why IS NOT NULL LIMIT 1;
    IF FOUND THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('cannot follow %s: %s', relation, problem);
    END IF;
    IF NOT (has_table_privilege(relation, 'SELECT') AND has_schema_privilege(a.table_schema, 'USAGE'))
    THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('role %I may not read table %s', current_user, relation),
            HINT = 'It needs the SELECT privilege on the table, and USAGE on its schema.';
    END IF;
    IF row_security_active(relation) THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('row-level security hides rows of %s from role %I', relation, current_user),
            HINT = 'A dataset holds every row. Use a role that is exempt, such as one with BYPASSRLS.';
    END IF;
    RETURN relation;
END $_$;


CREATE FUNCTION seqpat_store.child(tree integer, node integer, item integer) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM seqpat_store.node_children(tree, node) WHERE first_item = item
    UNION ALL
    SELECT * FROM seqpat_store.terminal_children(tree, node) WHERE first_item = item
    LIMIT 1
$$;


CREATE FUNCTION seqpat_store.choice(given text, OUT d seqpat_store.datasets, OUT segments text[], OUT since date, OUT until date) RETURNS record
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    written jsonb;
BEGIN
    SELECT * INTO d FROM seqpat_store.datasets WHERE name = given COLLATE "default";
    IF FOUND THEN
        RETURN;
    ELSIF starts_with(given COLLATE "C", 'slice {') IS NOT TRUE THEN
        d := seqpat_store.dataset(given);
    END IF;
    written := substr(given, 7)::jsonb;
    d := seqpat_store.dataset(written ->> 'dataset');
    IF written ? 'segments' THEN
        segments := ARRAY(SELECT jsonb_array_elements_text(written -> 'segments'));
    END IF;
    since := written ->> 'since';
    until := written ->> 'until';
    -- The name may since have passed to a dataset that is split in another way.
    PERFORM seqpat_store.check_choice(d, segments, since, until);
END $$;


CREATE TABLE seqpat_store.trees (
    id integer NOT NULL,
    dataset_id integer NOT NULL,
    period date DEFAULT '0001-01-01'::date NOT NULL,
    number integer DEFAULT 0 NOT NULL,
    latest_time timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    updated_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    sequences integer DEFAULT 0 NOT NULL,
    events integer DEFAULT 0 NOT NULL,
    nodes integer DEFAULT 1 NOT NULL,
    next_sequence integer DEFAULT 1 NOT NULL,
    next_node integer DEFAULT 1 NOT NULL,
    next_node_to_reuse integer DEFAULT 1 NOT NULL,
    last_item_code integer DEFAULT 0 NOT NULL,
    longest_item integer DEFAULT 0 NOT NULL,
    segment text DEFAULT ''::text NOT NULL
)
WITH (fillfactor='50');


CREATE FUNCTION seqpat_store.chosen_trees(dataset integer, segments text[], since date, until date) RETURNS SETOF seqpat_store.trees
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM seqpat_store.trees
    WHERE dataset_id = dataset AND (segments IS NULL OR segment = ANY (segments))
        AND (since IS NULL OR period >= since) AND (until IS NULL OR period < until)
$$;


CREATE FUNCTION seqpat_store.clear_nodes(tree integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.chains WHERE tree_id = tree;
    DELETE FROM seqpat_store.spilled_terminals WHERE tree_id = tree;
    DELETE FROM seqpat_store.nodes WHERE tree_id = tree;
END $$;


CREATE FUNCTION seqpat_store.clear_rows(tree integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    PERFORM seqpat_store.clear_nodes(tree);
    DELETE FROM seqpat_store.event_data WHERE tree_id = tree;
    DELETE FROM seqpat_store.blocks WHERE tree_id = tree;
    DELETE FROM seqpat_store.sequences WHERE tree_id = tree;
    DELETE FROM seqpat_store.items WHERE tree_id = tree;
END $$;


CREATE FUNCTION seqpat_store.clear_tree(tree integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    PERFORM seqpat_store.clear_rows(tree);
    INSERT INTO seqpat_store.nodes (tree_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences, starts)
    VALUES (tree, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0);
    UPDATE seqpat_store.trees SET sequences = 0, events = 0, nodes = 1, next_node = 1,
        next_sequence = 1, last_item_code = 0, longest_item = 0, latest_time = '-infinity'
    WHERE id = tree;
END $$;


CREATE FUNCTION seqpat_store.code(tree integer, wanted text) RETURNS TABLE(code integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT code FROM seqpat_store.items
    WHERE tree_id = tree
        AND hashtextextended(item, 0) = hashtextextended(wanted COLLATE "default", 0)
        AND item = wanted COLLATE "default"
    LIMIT 1
$$;


CREATE FUNCTION seqpat_store.code_at(tree integer, sequence integer, at bigint) RETURNS TABLE(code integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT b.items[at - b.start + 1] FROM seqpat_store.blocks AS b
    WHERE b.tree_id = tree AND b.sequence_id = sequence
        AND b.number = seqpat_store.block_number(at) AND b.items[at - b.start + 1] IS NOT NULL
    OFFSET 0
$$;


CREATE FUNCTION seqpat_store.codes_at(tree integer, sequence integer, first bigint, count bigint) RETURNS TABLE(codes integer[])
    LANGUAGE sql STABLE
    AS $$
    SELECT ARRAY(
        SELECT unnest(items) FROM seqpat_store.pieces(tree, sequence, first, first + count)
    ) OFFSET 0
$$;


CREATE FUNCTION seqpat_store.columns_named(relation regclass, given text[]) RETURNS text[]
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    present text[] := ARRAY(
        SELECT attname::text FROM pg_attribute
        WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped ORDER BY attnum);
    wanted text;
    meant text;
    names text[] := '{}';
BEGIN
    FOREACH wanted IN ARRAY array_remove(given, NULL) LOOP
        meant := CASE WHEN wanted = ANY (present) THEN wanted
            WHEN seqpat_store.is_member(relation, wanted) THEN wanted
            WHEN wanted ~ '^("([^"]|"")+"|[A-Za-z_][A-Za-z_0-9]*)$' THEN (parse_ident(wanted))[1] END;
        IF (meant = ANY (present) OR seqpat_store.is_member(relation, wanted)) IS NOT TRUE THEN
            RAISE undefined_object USING
                MESSAGE = format('table %s has no column %s', relation, to_json(wanted)),
                HINT = format('Its columns are: %s.', array_to_string(present, ', '));
        END IF;
        names := names || meant;
    END LOOP;
    RETURN names;
END $_$;


CREATE FUNCTION seqpat_store.common_length(tree integer, sequence integer, at bigint, other_tree integer, other_sequence integer, other_at bigint, most bigint) RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    agreed bigint := 0;
    piece bigint := 1;
    differing bigint;
BEGIN
    WHILE agreed < most LOOP
        piece := least(2 * piece, most - agreed);
        SELECT coalesce((
            SELECT number FROM unnest(one.codes, other.codes) WITH ORDINALITY AS each (a, b, number)
            WHERE ((SELECT item FROM seqpat_store.item(tree, a))
                = (SELECT item FROM seqpat_store.item(other_tree, b))) IS NOT TRUE LIMIT 1
        ), cardinality(one.codes) + 1) INTO differing
        FROM seqpat_store.codes_at(tree, sequence, at + agreed, piece) AS one,
            seqpat_store.codes_at(other_tree, other_sequence, other_at + agreed, piece) AS other;
        agreed := agreed + differing - 1;
        EXIT WHEN differing <= piece;
    END LOOP;
    RETURN agreed;
END $$;


CREATE FUNCTION seqpat_store.concise_rules_within(q seqpat_store.question, threshold bigint, reach integer, min_confidence numeric, margin numeric, events bigint) RETURNS SETOF seqpat_store.concise_rule
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    stretches seqpat_store.stretch[] := (seqpat_store.walk(q, threshold, reach)).stretches;
    -- `other` is the support of all but the last item.
    candidates seqpat_store.candidate[] := ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position, support,
            CASE WHEN length = parent_depth + 1 THEN parent_support ELSE support END,
            length, NULL, ordinality)::seqpat_store.candidate
        FROM unnest(stretches) WITH ORDINALITY,
            LATERAL (SELECT generate_series(shortest, longest)) AS each (length)
        LIMIT seqpat_store.max_rows() + 1);
    counts bigint[] := ARRAY(SELECT each.occurrences FROM unnest(stretches) AS each);
BEGIN
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    WITH frequent AS MATERIALIZED (
        SELECT items, length, support, other, counts[origin] AS occurrences
        FROM seqpat_store.spelled(candidates)
    ), known AS MATERIALIZED (
        -- One jsonb holds only so much. What is left out is looked up in the trees.
        SELECT jsonb_object_agg(run, jsonb_build_array(support, kept.occurrences)) AS runs FROM (
            SELECT items::text AS run, support, frequent.occurrences,
                sum(octet_length(items::text) + 50) OVER (ROWS UNBOUNDED PRECEDING) AS bytes
            FROM frequent
        ) AS kept WHERE bytes < 100000000
    )
    SELECT f.items, f.support, f.support / f.other::double precision, (
        SELECT f.occurrences::double precision * events
            / (antecedent.occurrences::double precision * consequent.occurrences)
        FROM seqpat_store.counts_of(q, (SELECT runs FROM known), f.items[:f.length - 1]) AS antecedent,
            seqpat_store.counts_of(q, (SELECT runs FROM known), f.items[f.length:]) AS consequent)
    FROM frequent AS f
    WHERE CASE WHEN f.length > 1 AND f.support >= min_confidence * f.other THEN (
        SELECT * FROM seqpat_store.improves(
            q, (SELECT runs FROM known), f.items, f.length - 1, f.support, f.other, margin)) END
    UNION ALL
    SELECT NULL::text[], NULL, NULL, NULL WHERE reach < q.max_length AND EXISTS (
        SELECT FROM frequent AS f WHERE CASE WHEN f.length = reach THEN (
            SELECT * FROM seqpat_store.improves(
                q, (SELECT runs FROM known), f.items, f.length, 1, 1, margin)) END);
END $$;


CREATE FUNCTION seqpat_store.contexts_of(loci seqpat_store.arc[], length integer, width bigint) RETURNS TABLE(key text, at bigint, before text[], after text[])
    LANGUAGE sql STABLE
    AS $$
    SELECT p.key, p.at,
        (SELECT t.items FROM seqpat_store.codes_at(p.tree, p.sequence_id, p.stored - width, width),
            seqpat_store.decoded(p.tree, codes) AS t),
        (SELECT t.items FROM seqpat_store.codes_at(p.tree, p.sequence_id, p.stored + length, width),
            seqpat_store.decoded(p.tree, codes) AS t)
    FROM seqpat_store.places_of(loci) AS p
$$;


CREATE FUNCTION seqpat_store.counts_of(q seqpat_store.question, known jsonb, run text[]) RETURNS TABLE(support bigint, occurrences bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT (counts -> 0)::bigint, (counts -> 1)::bigint FROM (
        SELECT coalesce(known -> run::text, (
            SELECT jsonb_build_array(sum(l.support), sum(l.occurrences))
            FROM seqpat_store.loci(q.trees, q.cap, q.counted, run) AS l)) OFFSET 0
    ) AS found (counts)
$$;


CREATE FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint, segment_by text, period_by text, zone text, rules jsonb) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
DECLARE
    d seqpat_store.datasets;
BEGIN
    PERFORM seqpat_store.check_thresholds(counted_by, NULL, NULL, NULL),
        seqpat_store.require(cap BETWEEN 1 AND 1000000000,
            format('length_cap must be from 1 to 1,000,000,000, not %s', cap),
            'Leave it out to track patterns of any length.');
    INSERT INTO seqpat_store.datasets (
        name, support_by, length_cap, segment, period, timezone, shaping)
    VALUES (new_name, counted_by, cap, segment_by, period_by, zone, rules)
    ON CONFLICT (name) DO NOTHING RETURNING * INTO d;
    IF d.id IS NOT NULL AND NOT seqpat_store.is_partitioned(d) THEN
        PERFORM seqpat_store.plant_tree(d.id, '', '0001-01-01', 0);
    END IF;
    RETURN d.id IS NOT NULL;
END $$;


CREATE FUNCTION seqpat_store.data_fits(bytes bigint) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF bytes > 500000000 THEN
        RAISE program_limit_exceeded USING MESSAGE = 'the answer has more than 500 MB of text',
            HINT = 'Give max_rows (limit in Python, --limit on the command line).';
    END IF;
    RETURN true;
END $$;


CREATE FUNCTION seqpat_store.dataset(wanted text) RETURNS seqpat_store.datasets
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    d seqpat_store.datasets;
BEGIN
    SELECT * INTO d FROM seqpat_store.datasets WHERE name = wanted;
    IF NOT FOUND THEN
        RAISE undefined_object USING
            MESSAGE = format('dataset %s does not exist', coalesce(to_json(wanted)::text, 'NULL')),
            HINT = 'The view seqpat.datasets and the command "seqpat datasets" list those that do.';
    END IF;
    RETURN d;
END $$;


CREATE FUNCTION seqpat_store.decoded(tree integer, codes integer[]) RETURNS TABLE(items text[])
    LANGUAGE sql STABLE
    AS $$
    SELECT ARRAY(
        SELECT (SELECT i.item FROM seqpat_store.items AS i
                WHERE i.tree_id = tree AND i.code = each.code)
        FROM (SELECT unnest(codes) AS code) AS each
    ) OFFSET 0
$$;


CREATE FUNCTION seqpat_store.define_trigger_functions(dataset integer) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    a seqpat_store.attachments;
    relation oid;
    known oid[];
    settings text[];
    one_row text;
    ask_for_reload text;
BEGIN
    SELECT * INTO STRICT a FROM seqpat_store.attachments WHERE dataset_id = dataset;
    relation := coalesce(seqpat_store.attached_table(a), 0);
    known := ARRAY(
        SELECT id FROM unnest(seqpat_store.family(relation)) AS id
        JOIN pg_trigger AS t ON t.tgrelid = id AND t.tgname = format('seqpat_%s_truncate', dataset));
    IF known = '{}' THEN
        -- The table may be away under another name, and what is written there will go unseen.
        UPDATE seqpat_store.attachments SET signature = NULL WHERE dataset_id = dataset;
    END IF;
    settings := seqpat_store.settings_needed(relation, a.captured_columns);
    IF NOT settings <@ ARRAY(
        SELECT lower(split_part(setting, '=', 1)) FROM pg_proc, unnest(proconfig) AS setting
        WHERE oid = to_regproc('seqpat_store.queue_rows_' || dataset))
    THEN
        -- A column has changed its type, so rows are being queued in each writer's own style.
        UPDATE seqpat_store.attachments SET layout = layout + 1 WHERE dataset_id = dataset
        RETURNING * INTO a;
    END IF;
    -- The table's id, as a constant, has the statement planned again when its columns change.
    one_row := format('(SELECT %%s.* WHERE %L::regclass IS NOT NULL) AS one_row', relation);
    -- The name serves after a restore, which gives tables new ids.
    ask_for_reload := format($code$
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT %s FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = %L::regclass OR root::text = format('%%I.%%I', %L, %L);$code$,
        dataset, relation, a.table_schema, a.table_name);

    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp %s %s AS %L',
        'queue_rows_' || dataset,
        CASE WHEN seqpat_store.statement_triggers_suffice(relation) THEN 'SET jit = off' END,
        (SELECT string_agg(format('SET %I = %L', key, value), ' ')
         FROM jsonb_each_text(seqpat_store.text_settings()) WHERE key = ANY (settings)),
        -- A partition that sync has not seen could be dropped again before it does, with no trace.
        format($code$
            #variable_conflict use_column
            BEGIN
                IF TG_RELID <> ALL (%L::oid[]) THEN %s
                ELSIF TG_LEVEL = 'ROW' THEN %s
                ELSE %s
                END IF;
                RETURN NULL;
            END $code$,
            known, ask_for_reload,
            seqpat_store.queueing_code(a, format(one_row, 'NEW'), format(one_row, 'OLD')),
            seqpat_store.queueing_code(a, 'new_rows', 'old_rows')));
    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L',
        'queue_reload_' || dataset, format('BEGIN %s RETURN NEW; END', ask_for_reload));

    -- Whoever adds a partition copies a trigger, which takes this privilege.
    EXECUTE format('GRANT EXECUTE ON FUNCTION seqpat_store.%I, seqpat_store.%I TO PUBLIC',
        'queue_rows_' || dataset, 'queue_reload_' || dataset);
END $_$;


CREATE FUNCTION seqpat_store.detach(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    -- The long part comes first, since dropping the triggers locks the table until the commit.
    DELETE FROM seqpat_store.raw_rows WHERE dataset_id = a.dataset_id;
    DELETE FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    DELETE FROM seqpat_store.attachments WHERE dataset_id = a.dataset_id;
    UPDATE seqpat_store.datasets SET attached = false WHERE id = a.dataset_id;
    PERFORM seqpat_store.uninstall_triggers(a);
    DELETE FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
END $$;


CREATE FUNCTION seqpat_store.dictionary(tree integer) RETURNS text[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    names text[] := '[0:0]={""}';
    each record;
BEGIN
    FOR each IN SELECT code, item FROM seqpat_store.items WHERE tree_id = tree ORDER BY code LOOP
        names[each.code] := each.item;
    END LOOP;
    RETURN names;
END $$;


CREATE FUNCTION seqpat_store.drop_dataset(wanted text) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    d seqpat_store.datasets := seqpat_store.open_dataset(wanted);
BEGIN
    IF NOT d.attached THEN
        PERFORM seqpat_store.lock_trees(
            ARRAY(SELECT id FROM seqpat_store.trees WHERE dataset_id = d.id));
    END IF;
    d := seqpat_store.hold_dataset(wanted);
    -- This waits for those who are planting trees, and keeps others from it.
    PERFORM FROM seqpat_store.datasets WHERE id = d.id FOR UPDATE;
    PERFORM seqpat_store.fell_tree(t.id) FROM seqpat_store.trees AS t WHERE t.dataset_id = d.id;
    BEGIN
        DELETE FROM seqpat_store.datasets WHERE id = d.id;
    EXCEPTION WHEN foreign_key_violation THEN
        RAISE serialization_failure USING MESSAGE = 'the dataset has grown since this snapshot';
    END;
    DELETE FROM seqpat_store.sources WHERE dataset_id = d.id;
    PERFORM seqpat_store.detach(a) FROM seqpat_store.attachments AS a WHERE a.dataset_id = d.id;
END $$;


CREATE FUNCTION seqpat_store.encode_items(tree integer, wanted text[]) RETURNS integer[]
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    codes integer[] := ARRAY(
        SELECT (SELECT code FROM seqpat_store.code(tree, item)) FROM unnest(wanted) AS item);
    missing integer[] := array_positions(codes, NULL);
    last bigint;
    fresh integer[];
BEGIN
    IF cardinality(missing) = 0 THEN
        RETURN codes;
    END IF;
    SELECT last_item_code INTO last FROM seqpat_store.trees WHERE id = tree;
    fresh := ARRAY(
        SELECT next.code
        FROM (SELECT (generate_series(last, last + 2147483646) % 2147483647 + 1)::integer AS code)
            AS next
        WHERE NOT EXISTS (SELECT FROM seqpat_store.items AS i
                          WHERE i.tree_id = tree AND i.code = next.code OFFSET 0)
        LIMIT cardinality(missing)
    );
    FOR n IN 1 .. cardinality(missing) LOOP
        codes[missing[n]] := fresh[n];
    END LOOP;
    WITH added AS (
        INSERT INTO seqpat_store.items (tree_id, code, item)
        SELECT tree, each.code, each.item
        FROM unnest(codes, wanted) WITH ORDINALITY AS each (code, item, number)
        WHERE each.number IN (SELECT unnest(missing))
        RETURNING octet_length(item) AS size
    )
    UPDATE seqpat_store.trees SET last_item_code = fresh[cardinality(fresh)],
        longest_item = greatest(longest_item, (SELECT max(size) FROM added))
    WHERE id = tree;
    RETURN codes;
END $$;


CREATE FUNCTION seqpat_store.encoded(tree integer, items text[]) RETURNS integer[]
    LANGUAGE plpgsql STABLE STRICT
    AS $$
BEGIN
    RETURN ARRAY(
        SELECT coalesce((SELECT code FROM seqpat_store.code(tree, item)), -1)
        FROM unnest(items) AS item);
END $$;


CREATE FUNCTION seqpat_store.events_between(tree integer, sequence integer, first bigint, stop bigint) RETURNS TABLE(stored bigint, item text, occurred_at timestamp with time zone, data jsonb)
    LANGUAGE sql STABLE
    AS $$
    SELECT piece.start + event.number - 1,
        (SELECT i.item FROM seqpat_store.item(tree, event.code) AS i),
        event.occurred_at,
        (SELECT d.data FROM seqpat_store.event_data AS d
         WHERE d.tree_id = tree AND d.sequence_id = sequence
            AND d.position = piece.start + event.number - 1)
    FROM seqpat_store.pieces(tree, sequence, first, stop) AS piece,
        unnest(piece.items, piece.times) WITH ORDINALITY AS event (code, occurred_at, number)
$$;


CREATE FUNCTION seqpat_store.events_of(loci seqpat_store.arc[]) RETURNS TABLE(key text, at bigint, occurred_at timestamp with time zone, data jsonb, bytes integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT key, at, occurred_at, data, bytes FROM (
        SELECT p.key, p.at, e.*, sum(e.bytes) OVER (ROWS UNBOUNDED PRECEDING) AS so_far
        FROM seqpat_store.places_of(loci) AS p, LATERAL (
            SELECT occurred_at, data, octet_length(data::text) AS bytes
            FROM seqpat_store.events_between(p.tree, p.sequence_id, p.stored, p.stored + 1) LIMIT 1
        ) AS e
    ) AS found WHERE seqpat_store.data_fits(so_far)
$$;


CREATE FUNCTION seqpat_store.exactly(number double precision) RETURNS numeric
    LANGUAGE sql IMMUTABLE
    SET extra_float_digits TO '1'
    AS $$SELECT number::text::numeric$$;


CREATE FUNCTION seqpat_store.excess(longest_item integer, candidates seqpat_store.candidate[]) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    max_bytes CONSTANT bigint := 500000000;
    items bigint := (SELECT sum(length) FROM unnest(candidates));
BEGIN
    IF cardinality(candidates) > seqpat_store.max_rows() THEN
        RETURN 'the answer has more than 1,000,000 rows';
    ELSIF items > 20000000 THEN
        RETURN 'the answer has more than 20,000,000 items in all';
    ELSIF items * longest_item > max_bytes THEN
        RETURN (
            SELECT 'the answer has more than 500 MB of text' FROM (
                SELECT c.tree, code, count(*) AS times
                FROM unnest(candidates) AS c,
                    seqpat_store.codes_at(c.tree, c.ref_sequence, c.ref_position, c.length),
                    unnest(codes) AS code
                GROUP BY c.tree, code
            ) AS used
            HAVING sum(used.times * (
                SELECT octet_length(item) FROM seqpat_store.item(used.tree, used.code))) > max_bytes
        );
    END IF;
    RETURN NULL;
END $$;


CREATE FUNCTION seqpat_store.family(relation regclass) RETURNS oid[]
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE members (id) AS (
            SELECT relation::oid
            UNION SELECT i.inhrelid FROM members JOIN pg_inherits AS i ON i.inhparent = members.id
            WHERE NOT i.inhdetachpending
        ) SELECT id FROM members);
END $$;


CREATE FUNCTION seqpat_store.fell_tree(tree integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    dataset integer;
BEGIN
    PERFORM seqpat_store.clear_rows(id) FROM seqpat_store.lock_tree(tree);
    DELETE FROM seqpat_store.trees WHERE id = tree RETURNING dataset_id INTO dataset;
    -- The tree's row held the time of this write. Whoever holds the dataset's is writing too.
    UPDATE seqpat_store.datasets SET updated_at = clock_timestamp() WHERE id = (
        SELECT id FROM seqpat_store.datasets
        WHERE id = dataset AND updated_at < transaction_timestamp() FOR NO KEY UPDATE SKIP LOCKED);
END $$;


CREATE FUNCTION seqpat_store.find_raw_rows(dataset integer, keys text[]) RETURNS TABLE(key text, start bigint, stop bigint, text_bytes integer)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT wanted.key, head.start, tail.start + tail.length,
        (head.text_bytes + tail.text_bytes) / (head.length + tail.length)
    FROM unnest(keys) AS wanted (key), LATERAL (
        SELECT * FROM seqpat_store.raw_rows AS r WHERE r.dataset_id = dataset AND r.key = wanted.key
        ORDER BY r.number LIMIT 1
    ) AS head, LATERAL (
        SELECT * FROM seqpat_store.raw_rows AS r WHERE r.dataset_id = dataset AND r.key = wanted.key
        ORDER BY r.number DESC LIMIT 1
    ) AS tail;
END $$;


CREATE FUNCTION seqpat_store.finish_build(tree integer, node_count integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    PERFORM seqpat_store.keep_statistics_fresh();
    DELETE FROM seqpat_store.items WHERE tree_id = tree AND code = ANY (ARRAY(
        SELECT code FROM seqpat_store.items WHERE tree_id = tree
        EXCEPT SELECT first_item FROM seqpat_store.frequent_children(tree, 'occurrences', 0, 1)));
    UPDATE seqpat_store.trees AS t
    SET nodes = node_count, next_node = node_count, sequences = root.sequences, events = root.occurrences
    FROM seqpat_store.node(tree, 0) AS root WHERE t.id = tree;
END $$;


CREATE FUNCTION seqpat_store.first_in_citus(relations oid[]) RETURNS regclass
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF pg_catalog.to_regclass('pg_catalog.pg_dist_partition') IS NULL THEN
        RETURN NULL;
    END IF;
    RETURN (SELECT min(logicalrelid::oid) FROM pg_catalog.pg_dist_partition
            WHERE logicalrelid::oid = ANY (relations));
END $$;


CREATE FUNCTION seqpat_store.first_run_ends(arcs seqpat_store.arc_in_tree[], run text[]) RETURNS TABLE(arc integer, length integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT a.arc, found.length
    FROM (SELECT tree, array_agg(each) AS arcs FROM unnest(arcs) AS each GROUP BY tree) AS t,
        seqpat_store.encoded(t.tree, run) AS codes, unnest(t.arcs) AS a, LATERAL (
            SELECT min(length) AS length FROM seqpat_store.run_ends(t.tree, (a.locus).ref_sequence,
                (a.locus).ref_position, a.parent_depth + 1, a.depth, codes)
            WHERE a.depth > a.parent_depth + 1 OR (a.locus).first_item = codes[cardinality(codes)]
        ) AS found
    WHERE found.length IS NOT NULL
$$;


CREATE FUNCTION seqpat_store.followed_in(tree integer, cap integer, context text[], threshold bigint) RETURNS TABLE(followed boolean)
    LANGUAGE sql STABLE
    AS $$
    SELECT true FROM seqpat_store.loci(ARRAY[tree], cap, 'occurrences', context) AS l
    WHERE l.support >= threshold AND (l.depth > cardinality(context) OR EXISTS (
        SELECT FROM seqpat_store.frequent_children(l.tree, 'occurrences', l.node, threshold)))
$$;


CREATE FUNCTION seqpat_store.followers(tree integer, node integer, depth integer, ref_sequence integer, ref_position bigint, arc_occurrences bigint, arc_sequences bigint, length integer) RETURNS TABLE(code integer, occurrences bigint, sequences bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT code, arc_occurrences, arc_sequences
    FROM seqpat_store.code_at(tree, ref_sequence, ref_position + length)
    WHERE length < followers.depth
    UNION ALL
    SELECT first_item, c.occurrences, c.sequences
    FROM seqpat_store.frequent_children(tree, 'occurrences', node, 1) AS c
    WHERE length = followers.depth
$$;


CREATE FUNCTION seqpat_store.followers_in(tree integer, cap integer, context text[], top bigint) RETURNS TABLE(item text, occurrences bigint, total numeric)
    LANGUAGE sql STABLE
    AS $$
    SELECT named.item, leading_items.occurrences, leading_items.total FROM (
        SELECT f.code, f.occurrences, sum(f.occurrences) OVER () AS total
        FROM seqpat_store.loci(ARRAY[tree], cap, 'occurrences', context) AS l,
            seqpat_store.followers(tree, l.node, l.depth, l.ref_sequence, l.ref_position,
                l.occurrences, l.sequences, coalesce(cardinality(context), 0)) AS f
        ORDER BY f.occurrences DESC FETCH FIRST (top) ROWS WITH TIES
    ) AS leading_items, seqpat_store.item(tree, leading_items.code) AS named
$$;


CREATE FUNCTION seqpat_store.forest_arcs(q seqpat_store.question, threshold bigint, reach integer) RETURNS SETOF seqpat_store.arc
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN QUERY
    -- For now the link only says whether there should be one.
    SELECT m.node, m.parent, CASE WHEN m.shifted OR q.starts_with IS NULL THEN 0 END,
        (m.loci[1]).tree, (m.loci[1]).ref_sequence, (m.loci[1]).ref_position,
        m.occurrences, m.sequences, m.starts, m.support, m.parent_support, m.parent_depth,
        m.depth, (m.loci[1]).first_item, m.contained_at, m.wanted
    FROM seqpat_store.merged_arcs(q, threshold, reach) AS m;
END $$;


CREATE FUNCTION seqpat_store.forget_empty_sources(dataset integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    empty record;
BEGIN
    FOR empty IN
        SELECT key, sequence FROM seqpat_store.sources AS s WHERE dataset_id = dataset
            AND NOT EXISTS (SELECT FROM seqpat_store.sequence_with_key(dataset, s.sequence) OFFSET 0)
        ORDER BY key
    LOOP
        DELETE FROM seqpat_store.sources
        WHERE dataset_id = dataset AND key = empty.key AND sequence = empty.sequence;
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.frequent_children(tree integer, counted text, node integer, threshold bigint) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences,
        starts, terminals
    FROM seqpat_store.nodes
    WHERE threshold >= 16 AND tree_id = tree AND parent = node
        AND tier >= 5 AND tier >= (SELECT seqpat_store.tier_of(threshold))
        AND seqpat_store.support_of(counted, occurrences, sequences, starts) >= threshold
    UNION ALL
    SELECT * FROM seqpat_store.node_children(tree, node)
    WHERE threshold < 16
        AND seqpat_store.support_of(counted, occurrences, sequences, starts) >= threshold
    UNION ALL
    SELECT * FROM seqpat_store.terminal_children(tree, node)
    WHERE threshold = 1 AND first_item > 0 AND (counted <> 'starts' OR starts = 1)
    OFFSET 0
$$;


CREATE FUNCTION seqpat_store.funnel_in(tree integer, cap integer, steps text[], within interval, without text[], needed integer) RETURNS TABLE(sequence integer, reached integer, times timestamp with time zone[])
    LANGUAGE plpgsql STABLE
    AS $$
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
        SELECT b.sequence_id AS id, b.items, b.times, NULL::bigint[] AS postings,
            NULL::timestamptz[] AS earliest,
            CASE WHEN b.items && barred THEN (SELECT * FROM seqpat_store.positions_of(b.items, barred))
                END AS barriers,
            seqpat_store.is_alone(b.start, b.items) AS whole
        FROM seqpat_store.blocks_having(tree, rarest, common) AS b
        WHERE CASE WHEN needed = 1 THEN true ELSE array_position(b.items, codes[2],
                coalesce(array_position(b.items, codes[1]), seqpat_store.block_size()) + 1) > 0
            OR NOT seqpat_store.is_alone(b.start, b.items) END
    LOOP
        IF NOT s.whole THEN
            CONTINUE WHEN s.id = sequence;
            SELECT s.id AS id, l.*, p.positions AS barriers, true AS whole INTO s
            FROM seqpat_store.searchable(tree, s.id, codes || barred) AS l,
                seqpat_store.positions_of(l.items, barred) AS p;
        END IF;
        sequence := s.id;
        reached := 0;
        first := array_position(s.items, codes[1]);
        WHILE first IS NOT NULL LOOP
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
                    EXIT WHEN path[1] IS NULL OR s.earliest[at] = 'infinity'
                        OR nullif(s.earliest[at], 'infinity') - path[1] > within;
                END IF;
            END LOOP;
            IF step > reached THEN
                reached := step;
                times := path[:step];
            END IF;
            -- If nothing can end an attempt, the first start is the best.
            EXIT WHEN step = last_step OR within IS NULL AND s.barriers IS NULL;
            first := seqpat_store.next_position(s.items, s.postings, codes[1], first);
        END LOOP;
        IF reached >= needed THEN
            RETURN NEXT;
        END IF;
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.funnel_sequences_in(tree integer, cap integer, steps text[], within interval, without text[]) RETURNS TABLE(key text, reached integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT s.key, f.reached FROM seqpat_store.funnel_in(tree, cap, steps, within, without, 1) AS f,
        seqpat_store.sequence(tree, f.sequence) AS s
$$;


CREATE FUNCTION seqpat_store.grant_access(role_name text, writes boolean) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    statement text;
BEGIN
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = role_name) THEN
        RAISE undefined_object USING MESSAGE = format('role %s does not exist', to_json(role_name)),
            HINT = 'Create it first, with CREATE ROLE.';
    END IF;
    -- The owner has everything, and the last REVOKE below would take this function from it.
    IF role_name = (SELECT pg_get_userbyid(relowner) FROM pg_class
                    WHERE oid = 'seqpat_store.datasets'::regclass) THEN
        RETURN;
    END IF;
    FOREACH statement IN ARRAY ARRAY[
        'GRANT USAGE ON SCHEMA seqpat TO %I',
        'GRANT SELECT ON ALL TABLES IN SCHEMA seqpat TO %I',
        'GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA seqpat TO %I',
        -- A view's functions run with the reader's rights. Without the schema it cannot name them.
        'GRANT EXECUTE ON FUNCTION seqpat_store.label, seqpat_store.openings TO %I'
    ] LOOP
        EXECUTE format(statement, role_name);
    END LOOP;
    IF NOT writes THEN
        RETURN;
    END IF;
    FOREACH statement IN ARRAY ARRAY[
        'GRANT USAGE ON SCHEMA seqpat_store TO %I',
        'GRANT SELECT ON ALL TABLES IN SCHEMA seqpat_store TO %I',
        'GRANT INSERT, UPDATE, DELETE ON seqpat_store.datasets, seqpat_store.items,
            seqpat_store.sequences, seqpat_store.blocks, seqpat_store.event_data,
            seqpat_store.trees, seqpat_store.nodes, seqpat_store.spilled_terminals,
            seqpat_store.chains, seqpat_store.attachments, seqpat_store.raw_rows,
            seqpat_store.sources TO %I',
        'GRANT DELETE ON seqpat_store.queue TO %I',
        'GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA seqpat_store TO %I',
        'REVOKE EXECUTE ON FUNCTION seqpat_store.grant_access FROM %I'
    ] LOOP
        EXECUTE format(statement, role_name);
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.has_run(tree integer, cap integer, run text[]) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    items text[] := array_remove(run, '');
    counted text := CASE WHEN run[1] = '' THEN 'starts' ELSE 'occurrences' END;
    l seqpat_store.arc;
BEGIN
    IF cardinality(items) = 0 THEN
        RETURN true;
    END IF;
    l := seqpat_store.locate(tree, cap, counted, seqpat_store.encoded(tree, items));
    IF run[cardinality(run)] <> '' OR l.tree IS NULL THEN
        RETURN coalesce(l.support > 0, false);
    END IF;
    RETURN (SELECT stopped > 0 FROM seqpat_store.stopping(
        tree, counted, l.node, l.depth, l.ref_sequence, l.ref_position, l.support, cardinality(items)));
END $$;


CREATE FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass) RETURNS boolean
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN EXISTS (
        SELECT t.tgrelid, t.tgname
        FROM seqpat_store.triggers_of(dataset) AS id JOIN pg_trigger AS t ON t.oid = id
        EXCEPT SELECT member::oid, trigger_name::name
        FROM seqpat_store.wanted_triggers(dataset, relation));
END $$;


CREATE FUNCTION seqpat_store.hold_dataset(wanted text) RETURNS seqpat_store.datasets
    LANGUAGE plpgsql
    AS $$
DECLARE
    d seqpat_store.datasets;
BEGIN
    LOOP
        UPDATE seqpat_store.datasets SET updated_at = clock_timestamp() WHERE name = wanted
        RETURNING * INTO d;
        EXIT WHEN FOUND;
        -- This raises, unless the name was dropped and taken again while we waited.
        PERFORM seqpat_store.dataset(wanted);
    END LOOP;
    RETURN d;
END $$;


CREATE FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    members oid[];
BEGIN
    EXECUTE format('LOCK TABLE %I.%I IN ACCESS SHARE MODE', a.table_schema, a.table_name);
    relation := seqpat_store.checked_table(a);
    members := seqpat_store.family(relation);
    IF EXISTS (SELECT FROM pg_class WHERE oid = ANY (members) AND relkind = 'r'
               AND relfilenode IS DISTINCT FROM pg_relation_filenode(oid))
        OR relation <> to_regclass(format('%I.%I', a.table_schema, a.table_name))
    THEN
        RAISE serialization_failure USING
            MESSAGE = format('table %I.%I was rewritten after this transaction took its snapshot',
                a.table_schema, a.table_name),
            HINT = 'Try again in a new transaction.';
    END IF;
END $$;


CREATE FUNCTION seqpat_store.improves(q seqpat_store.question, known jsonb, items text[], longest integer, part numeric, whole numeric, margin numeric) RETURNS TABLE(improves boolean)
    LANGUAGE sql STABLE
    AS $$
    SELECT NOT EXISTS (
        SELECT FROM (SELECT cardinality(items) + 1 - generate_series(2, longest)) AS each (first),
            seqpat_store.counts_of(q, known, items[first:]) AS both_sides,
            seqpat_store.counts_of(q, known, items[first:cardinality(items) - 1]) AS antecedent
        WHERE (part - margin * whole) * antecedent.support < whole * both_sides.support)
$$;


CREATE FUNCTION seqpat_store.in_whole_sequences(candidates seqpat_store.candidate[]) RETURNS SETOF seqpat_store.candidate
    LANGUAGE sql STABLE
    AS $$
    SELECT c.tree, whole.*, c.support, NULL::bigint, c.length, c.cut, c.origin
    FROM unnest(candidates) AS c, LATERAL (
        SELECT t.ref_sequence, t.ref_position
        FROM seqpat_store.terminal_children(c.tree, c.other::integer) AS t
        WHERE t.first_item = 0 AND t.starts = 1
        UNION ALL
        SELECT c.ref_sequence, c.ref_position WHERE c.other IS NULL
        LIMIT 1
    ) AS whole
$$;


CREATE FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET lock_timeout TO '400ms'
    AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    barred regclass;
    wanted record;
BEGIN
    SELECT id INTO barred FROM unnest(seqpat_store.family(relation)) AS id
    WHERE NOT has_table_privilege(id, 'TRIGGER') LIMIT 1;
    IF FOUND THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('role %I may not create triggers on table %s', current_user, barred),
            HINT = 'It needs the TRIGGER privilege on the table and on each of its partitions.';
    END IF;
    IF seqpat_store.has_stray_triggers(a.dataset_id, relation) THEN
        PERFORM seqpat_store.uninstall_triggers(a);
    END IF;
    PERFORM seqpat_store.define_trigger_functions(a.dataset_id),
        seqpat_store.outwait_autovacuum(relation);
    FOR wanted IN
        SELECT definition FROM seqpat_store.triggers_to_mend(a.dataset_id, relation) WITH ORDINALITY
        GROUP BY definition ORDER BY min(ordinality)
    LOOP
        EXECUTE wanted.definition;
    END LOOP;
    -- What is left is when they fire, if this role may choose that.
    FOR wanted IN SELECT * FROM seqpat_store.triggers_to_mend(a.dataset_id, relation) LOOP
        EXECUTE format('ALTER TABLE %s ENABLE %s TRIGGER %I', wanted.member,
            CASE wanted.firing WHEN 'A' THEN 'ALWAYS' ELSE 'REPLICA' END, wanted.trigger_name);
    END LOOP;
    -- Now they can name the tables that have triggers.
    PERFORM seqpat_store.define_trigger_functions(a.dataset_id);
    UPDATE seqpat_store.attachments SET signature = seqpat_store.old_snapshot_mark()
    WHERE dataset_id = a.dataset_id;
EXCEPTION WHEN lock_not_available THEN
    RAISE lock_not_available USING MESSAGE = SQLERRM, TABLE = a.table_name;
END $$;


CREATE FUNCTION seqpat_store.integer_at(packed bytea, at integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT get_byte(packed, at) << 24 | (get_byte(packed, at + 1) << 16)
        | (get_byte(packed, at + 2) << 8) | get_byte(packed, at + 3)
$$;


CREATE FUNCTION seqpat_store.is_alone(start bigint, items integer[]) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT start > seqpat_store.block_base(start)
        AND start + cardinality(items) < seqpat_store.block_base(start) + seqpat_store.block_size()
$$;


CREATE FUNCTION seqpat_store.is_common(tree integer, places bigint) RETURNS boolean
    LANGUAGE sql STABLE
    AS $$
    SELECT 16 * places > sequences + events / seqpat_store.block_size()
    FROM seqpat_store.trees WHERE id = tree
$$;


CREATE FUNCTION seqpat_store.is_member(relation regclass, wanted text) RETURNS boolean
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM seqpat_store.table_columns(relation) AS c WHERE c.type IN ('json', 'jsonb')
            AND starts_with(wanted, c.name || '.') AND wanted <> c.name || '.');
END $$;


CREATE FUNCTION seqpat_store.is_partitioned(d seqpat_store.datasets) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$SELECT d.segment IS NOT NULL OR d.period IS NOT NULL$$;


CREATE FUNCTION seqpat_store.is_rare(s seqpat_store.slice, places bigint, threshold bigint, reach integer) RETURNS boolean
    LANGUAGE sql STABLE
    AS $$
    SELECT 10 * places <= s.events / threshold AND ln(10 * places) <= reach * ln(max(last_item_code))
    FROM seqpat_store.trees WHERE id = ANY (s.trees)
$$;


CREATE FUNCTION seqpat_store.item(tree integer, wanted integer) RETURNS TABLE(item text)
    LANGUAGE sql STABLE
    AS $$
    SELECT item FROM seqpat_store.items WHERE tree_id = tree AND code = wanted OFFSET 0
$$;


CREATE FUNCTION seqpat_store.keep_statistics_fresh() RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET client_min_messages TO 'error'
    AS $$
DECLARE
    outgrown regclass;
BEGIN
    FOR outgrown IN
        SELECT oid FROM pg_class
        WHERE oid = ANY ('{seqpat_store.nodes, seqpat_store.spilled_terminals, seqpat_store.chains,
                seqpat_store.blocks, seqpat_store.sequences, seqpat_store.items,
                seqpat_store.event_data, seqpat_store.trees}'::regclass[])
            AND pg_relation_size(oid) > 8192 * (2::bigint * relpages + 2)
    LOOP
        EXECUTE format('ANALYZE (SKIP_LOCKED) %s', outgrown);
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.known_support(q seqpat_store.question, codes integer[]) RETURNS TABLE(support integer)
    LANGUAGE sql STABLE
    AS $$
    WITH RECURSIVE descent (node, depth, support) AS (
        SELECT 0, 0, NULL::integer
        UNION ALL
        SELECT c.id, c.depth, seqpat_store.support_of(q.counted, c.occurrences, c.sequences, c.starts)
        FROM descent AS d, seqpat_store.child(q.tree, d.node, codes[d.depth + 1]) AS c
        WHERE d.depth < cardinality(codes)
    )
    SELECT min(support) FROM descent
$$;


CREATE FUNCTION seqpat_store.label(tree integer, sequence integer, first bigint, length bigint) RETURNS text
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN (
        SELECT array_to_string(text.items, ' → ')
            || CASE WHEN length > 50 THEN format(' → … (%s more)', length - 50) ELSE '' END
        FROM seqpat_store.codes_at(tree, sequence, first, least(length, 50)),
            seqpat_store.decoded(tree, codes) AS text
    );
END $$;


CREATE FUNCTION seqpat_store.last_raw_rows(dataset integer, after text) RETURNS TABLE(key text, packed bytea)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT next.key COLLATE "default", (
        SELECT r.packed FROM seqpat_store.raw_rows AS r
        WHERE r.dataset_id = dataset AND r.key = next.key ORDER BY r.number DESC LIMIT 1)
    FROM (
        SELECT DISTINCT r.key FROM seqpat_store.raw_rows AS r
        WHERE r.dataset_id = dataset AND r.key > after ORDER BY r.key LIMIT 1000
    ) AS next;
END $$;


CREATE FUNCTION seqpat_store.latest_time(tree integer) RETURNS timestamp with time zone
    LANGUAGE sql STABLE
    AS $$
    SELECT coalesce(max(coalesce(each.time, 'infinity')), '-infinity')
    FROM seqpat_store.blocks LEFT JOIN unnest(times) AS each (time) ON true WHERE tree_id = tree
$$;


CREATE FUNCTION seqpat_store.leading_pairings(q seqpat_store.question, pairings seqpat_store.pairing[]) RETURNS seqpat_store.pairing[]
    LANGUAGE plpgsql STABLE
    SET enable_nestloop TO 'off'
    AS $$
DECLARE
    firsts seqpat_store.candidate[];
BEGIN
    pairings := ARRAY(
        SELECT pairing FROM (
            SELECT p AS pairing, sum(rules) OVER (
                ORDER BY support::double precision / antecedent_support DESC, support DESC
                GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
            ) AS ahead
            FROM unnest(pairings) AS p
        ) AS ranked WHERE coalesce(ahead, 0) < q.top
    );
    firsts := ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position, support, antecedent_support, shortest,
            first_cut, ordinality)::seqpat_store.candidate
        FROM unnest(pairings) WITH ORDINALITY
    );
    PERFORM seqpat_store.check_size(q, firsts);
    RETURN ARRAY(
        SELECT pairing FROM (
            SELECT p.pairing, f.items, f.cut, dense_rank() OVER by_antecedent AS rank,
                sum((p.pairing).longest - (p.pairing).shortest + 1) OVER (
                    by_antecedent GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS ahead
            FROM seqpat_store.spelled(firsts) AS f
            JOIN (SELECT each AS pairing, row_number() OVER () AS origin
                  FROM unnest(pairings) AS each) AS p USING (origin)
            WINDOW by_antecedent AS (ORDER BY f.support::double precision / f.other DESC,
                f.support DESC, f.items[:f.cut] COLLATE "C")
        ) AS ranked WHERE coalesce(ahead, 0) < q.top
        ORDER BY rank, items[cut + 1:] COLLATE "C" LIMIT q.top
    );
END $$;


CREATE FUNCTION seqpat_store.lengthened(q seqpat_store.question, arcs seqpat_store.merged_arc[], reach integer) RETURNS seqpat_store.merged_arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    depths integer[] := ARRAY(
        SELECT CASE WHEN NOT a.may_go_on THEN a.depth ELSE (
            SELECT least(reach, min(coalesce(l.depth, (SELECT length FROM seqpat_store.suffix_length(
                l.tree, q.cap, l.ref_sequence, l.ref_position)))))
            FROM unnest(a.loci) AS l) END
        FROM unnest(arcs) AS a);
    pair record;
    diagonal bigint[];
    agreed_to bigint;
BEGIN
    FOR pair IN
        SELECT a.ordinality AS arc, first.tree, first.ref_sequence, first.ref_position,
            first.ref_position + a.depth AS at, l.tree AS other_tree, l.ref_sequence AS other_sequence,
            l.ref_position - first.ref_position AS distance,
            ARRAY[first.tree, first.ref_sequence, l.tree, l.ref_sequence,
                l.ref_position - first.ref_position] AS diagonal
        FROM unnest(arcs) WITH ORDINALITY AS a,
            LATERAL (SELECT * FROM unnest(a.loci) ORDER BY tree LIMIT 1) AS first, unnest(a.loci) AS l
        WHERE a.may_go_on AND l.tree <> first.tree
        ORDER BY diagonal, at
    LOOP
        agreed_to := CASE WHEN pair.diagonal = diagonal
            THEN greatest(agreed_to, pair.at) ELSE pair.at END;
        diagonal := pair.diagonal;
        agreed_to := agreed_to + seqpat_store.common_length(pair.tree, pair.ref_sequence, agreed_to,
            pair.other_tree, pair.other_sequence, agreed_to + pair.distance,
            pair.ref_position + depths[pair.arc] - agreed_to);
        depths[pair.arc] := least(depths[pair.arc], agreed_to - pair.ref_position);
    END LOOP;
    RETURN ARRAY(
        SELECT ROW(node, parent, parent_depth, depths[ordinality], parent_support, support,
            occurrences, sequences, starts, contained_at, wanted, shifted, false, loci
        )::seqpat_store.merged_arc
        FROM unnest(arcs) WITH ORDINALITY);
END $$;


CREATE FUNCTION seqpat_store.locate(tree integer, cap integer, counted text, codes integer[]) RETURNS seqpat_store.arc
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    above seqpat_store.node_row;
    n seqpat_store.node_row;
BEGIN
    IF -1 = ANY (codes) THEN
        RETURN NULL;
    END IF;
    SELECT * INTO n FROM seqpat_store.node(tree, 0);
    WHILE n.depth < cardinality(codes) LOOP
        above := n;
        SELECT * INTO n FROM seqpat_store.child(tree, above.id, codes[above.depth + 1]);
        IF NOT FOUND THEN
            RETURN NULL;
        END IF;
    END LOOP;
    IF codes IS NOT NULL AND codes <> (SELECT label.codes FROM seqpat_store.codes_at(
            tree, n.ref_sequence, n.ref_position, cardinality(locate.codes)) AS label) THEN
        RETURN NULL;
    END IF;
    IF n.id IS NULL THEN
        SELECT length INTO n.depth
        FROM seqpat_store.suffix_length(tree, cap, n.ref_sequence, n.ref_position);
    END IF;
    RETURN ROW(n.id, n.parent, n.link, tree, n.ref_sequence, n.ref_position,
        n.occurrences, n.sequences, n.starts,
        seqpat_store.support_of(counted, n.occurrences, n.sequences, n.starts),
        seqpat_store.support_of(counted, above.occurrences, above.sequences, above.starts),
        coalesce(above.depth, 0), n.depth, n.first_item, 0, true)::seqpat_store.arc;
END $$;


CREATE FUNCTION seqpat_store.loci(trees integer[], cap integer, counted text, items text[]) RETURNS SETOF seqpat_store.arc
    LANGUAGE sql STABLE
    AS $$
    SELECT found.* FROM unnest(trees) AS each (tree),
        seqpat_store.locate(each.tree, cap, counted, seqpat_store.encoded(each.tree, items)) AS found
    WHERE found.tree IS NOT NULL
$$;


CREATE FUNCTION seqpat_store.loci_to_list(s seqpat_store.slice, items text[], max_rows bigint, context bigint) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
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
            SELECT ROW(p.tree, p.sequence_id, shown.first, NULL, NULL,
                least(p.stop, p.stored + cardinality(items) + context) - shown.first,
                NULL, NULL)::seqpat_store.candidate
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


CREATE FUNCTION seqpat_store.lock_dataset(wanted text, OUT id integer, OUT length_cap integer, OUT sequences bigint, OUT events bigint, OUT next_sequence bigint, OUT nodes bigint, OUT next_node bigint, OUT attached boolean) RETURNS record
    LANGUAGE plpgsql
    AS $$BEGIN END$$;


CREATE FUNCTION seqpat_store.lock_expiring(dataset integer, before timestamp with time zone, done integer[]) RETURNS TABLE(tree seqpat_store.trees, whole boolean)
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT locked, locked.latest_time < before FROM seqpat_store.lock_trees(ARRAY(
        SELECT t.id FROM seqpat_store.trees AS t
        WHERE t.dataset_id = dataset AND t.id NOT IN (SELECT unnest(done)) AND EXISTS (
            SELECT FROM seqpat_store.sequences AS s
            WHERE s.tree_id = t.id AND s.first_time < before OFFSET 0)
    )) AS locked;
END $$;


CREATE FUNCTION seqpat_store.lock_homes(dataset integer, keys text[], segments text[], periods date[]) RETURNS TABLE(tree seqpat_store.trees, open boolean, its_keys text[], sequence_ids integer[], starts bigint[], stops bigint[])
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    home record;
    held seqpat_store.trees;
    locked seqpat_store.trees[] := '{}';
    ids integer[] := '{}';
    open_ids integer[];
    settled boolean := false;
    d seqpat_store.datasets;
BEGIN
    -- Most edits are of one sequence that exists, and is still in its tree once that is locked.
    IF cardinality(keys) = 1 THEN
        SELECT t.* INTO held FROM seqpat_store.sequence_with_key(dataset, keys[1]) AS s,
            seqpat_store.lock_tree(s.tree) AS t;
        IF FOUND THEN
            RETURN QUERY SELECT held, false, keys, ARRAY[s.id], ARRAY[s.start], ARRAY[s.stop]
            FROM seqpat_store.sequence_with_key(dataset, keys[1]) AS s WHERE s.tree = held.id;
            IF FOUND THEN
                RETURN;
            END IF;
        END IF;
    END IF;
    WHILE NOT settled LOOP
        settled := true;
        open_ids := '{}';
        d := NULL;
        FOR home IN
            WITH wanted AS MATERIALIZED (
                SELECT DISTINCT s.tree, CASE WHEN s.tree IS NULL THEN given.segment END AS segment,
                    CASE WHEN s.tree IS NULL THEN given.period END AS period
                FROM unnest(keys, segments, periods) AS given (key, segment, period)
                LEFT JOIN seqpat_store.sequence_with_key(dataset, given.key) AS s ON true
            )
            SELECT t.id, w.tree IS NULL AS open, coalesce(t.segment, w.segment) AS segment,
                coalesce(t.period, w.period) AS period
            FROM wanted AS w LEFT JOIN LATERAL (
                SELECT * FROM seqpat_store.trees WHERE id = w.tree
                UNION ALL
                SELECT * FROM seqpat_store.newest_tree(dataset, w.segment, w.period)
                LIMIT 1
            ) AS t ON true
            WHERE t.id IS NOT NULL OR w.segment IS NOT NULL
            ORDER BY coalesce(t.segment, w.segment) COLLATE "C", 4, t.number
        LOOP
            IF home.open THEN
                open_ids := open_ids || home.id;
            END IF;
            CONTINUE WHEN home.id = ANY (ids);
            settled := false;
            IF home.id IS NOT NULL THEN
                SELECT * INTO held FROM seqpat_store.lock_tree(home.id);
            ELSE
                IF d.id IS NULL THEN
                    SELECT * INTO d FROM seqpat_store.datasets WHERE id = dataset;
                    IF NOT FOUND THEN
                        RETURN;
                    END IF;
                    PERFORM seqpat_store.check_partitions(d, array_agg(segment), array_agg(period))
                    FROM unnest(keys, segments, periods) AS given (key, segment, period)
                    WHERE segment IS NOT NULL AND NOT EXISTS (
                        SELECT FROM seqpat_store.sequence_with_key(dataset, key) OFFSET 0);
                END IF;
                SELECT * INTO held
                FROM seqpat_store.plant_tree(dataset, home.segment, home.period, 0);
            END IF;
            IF held.id IS NOT NULL THEN
                locked := locked || held;
                ids := ids || held.id;
            END IF;
        END LOOP;
    END LOOP;
    RETURN QUERY
    SELECT t, t.id IN (SELECT unnest(open_ids)), coalesce(found.keys, '{}'),
        coalesce(found.ids, '{}'), coalesce(found.starts, '{}'), coalesce(found.stops, '{}')
    FROM unnest(locked) AS t LEFT JOIN (
        SELECT s.tree, array_agg(given.key), array_agg(s.id), array_agg(s.start), array_agg(s.stop)
        FROM unnest(keys) AS given (key), seqpat_store.sequence_with_key(dataset, given.key) AS s
        GROUP BY s.tree
    ) AS found (id, keys, ids, starts, stops) ON found.id = t.id;
END $$;


CREATE FUNCTION seqpat_store.lock_tree(tree integer) RETURNS SETOF seqpat_store.trees
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    UPDATE seqpat_store.trees SET updated_at = clock_timestamp()
    WHERE id = (SELECT id FROM seqpat_store.trees WHERE id = tree FOR NO KEY UPDATE SKIP LOCKED)
    RETURNING *;
    IF NOT FOUND THEN
        -- Those who wait for a row lose their order each time that it is updated. Some then wait
        -- for minutes, and their snapshots keep every dead row. This lock is granted in turn.
        PERFORM pg_catalog.pg_advisory_xact_lock(1936028017, tree);
        RETURN QUERY
        UPDATE seqpat_store.trees SET updated_at = clock_timestamp() WHERE id = tree RETURNING *;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.lock_trees(wanted integer[]) RETURNS SETOF seqpat_store.trees
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    tree integer;
BEGIN
    FOR tree IN
        SELECT id FROM seqpat_store.trees WHERE id = ANY (wanted)
        ORDER BY segment COLLATE "C", period, number
    LOOP
        RETURN QUERY SELECT * FROM seqpat_store.lock_tree(tree);
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.max_rows() RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$SELECT 1000000::bigint$$;


CREATE FUNCTION seqpat_store.member_key(cell text, path text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    members jsonb;
    key text;
BEGIN
    members := cell::jsonb;
    IF members -> path IS NOT NULL THEN
        RETURN CASE jsonb_typeof(members -> path)
            WHEN 'string' THEN btrim(replace(members ->> path, chr(160), ' '), E' \t\n\r')
            WHEN 'number' THEN trim_scale((members -> path)::numeric)::text
            WHEN 'boolean' THEN members ->> path END;
    END IF;
    FOR dot IN REVERSE length(path) - 1 .. 2 LOOP
        CONTINUE WHEN substr(path, dot, 1) <> '.';
        key := seqpat_store.member_key(members ->> left(path, dot - 1), substr(path, dot + 1));
        EXIT WHEN key IS NOT NULL;
    END LOOP;
    RETURN key;
EXCEPTION WHEN data_exception OR statement_too_complex THEN
    RETURN NULL;
END $$;


CREATE FUNCTION seqpat_store.mend_bookkeeping(tree integer, strays integer[], wrong_times integer[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.event_data AS e
    WHERE e.tree_id = tree AND e.sequence_id = ANY (strays) AND NOT EXISTS (
        SELECT FROM seqpat_store.sequence(tree, e.sequence_id) AS s
        WHERE e.position >= s.start AND e.position < s.stop);
    UPDATE seqpat_store.sequences AS s
    SET first_time = (SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1))
    WHERE s.tree_id = tree AND s.id = ANY (wrong_times);
    UPDATE seqpat_store.trees SET latest_time = seqpat_store.latest_time(tree),
        next_sequence = greatest(next_sequence,
            (SELECT max(id) + 1 FROM seqpat_store.sequences WHERE tree_id = tree))
    WHERE id = tree;
END $$;


CREATE FUNCTION seqpat_store.merged_arcs(q seqpat_store.question, threshold bigint, reach integer) RETURNS SETOF seqpat_store.merged_arc
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    front seqpat_store.merged_arc[];
    numbered integer := 0;
    unsearched seqpat_store.arc_in_tree[];
    holder record;
BEGIN
    reach := least(reach, q.cap);
    SELECT ARRAY[ROW(0, -1, 0, 0, NULL, sum(support), NULL, NULL, NULL,
        CASE WHEN q.containing IS NULL THEN 0 END, true,
        q.kind <> 'all' AND q.starts_with IS NOT NULL, false,
        array_agg(ROW(tree, 0, 0, 0, 0, 0, occurrences, sequences, starts, support)
            ::seqpat_store.locus))::seqpat_store.merged_arc]
    INTO front FROM seqpat_store.loci(q.trees, q.cap, q.counted, NULL);
    LOOP
        front := seqpat_store.merged_children(q, front, threshold, reach, numbered);
        EXIT WHEN cardinality(front) = 0;
        IF numbered + cardinality(front) > seqpat_store.max_rows() THEN
            PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 arcs');
        END IF;
        IF EXISTS (SELECT FROM unnest(front) WHERE may_go_on) THEN
            front := seqpat_store.lengthened(q, front, reach);
        END IF;
        IF q.containing IS NOT NULL THEN
            unsearched := ARRAY(
                SELECT ROW((loci[1]).tree, node, parent_depth, depth, loci[1])::seqpat_store.arc_in_tree
                FROM unnest(front) WHERE contained_at IS NULL);
            FOR holder IN SELECT * FROM seqpat_store.first_run_ends(unsearched, q.containing) LOOP
                front[holder.arc - numbered].contained_at := holder.length;
            END LOOP;
        END IF;
        numbered := numbered + cardinality(front);
        RETURN QUERY SELECT * FROM unnest(front);
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.merged_children(q seqpat_store.question, front seqpat_store.merged_arc[], threshold bigint, reach integer, numbered integer) RETURNS seqpat_store.merged_arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    fixed integer := coalesce(cardinality(q.starts_with), -1);
BEGIN
    RETURN ARRAY(
        SELECT ROW(numbered + row_number() OVER (), above.node, above.depth, above.depth + 1,
            above.support, total.support, total.occurrences, total.sequences, total.starts,
            above.contained_at, candidate.wanted, candidate.shifted,
            above.depth >= fixed AND coalesce(total.depth, reach) > above.depth + 1
                AND above.depth + 1 < reach,
            found.loci)::seqpat_store.merged_arc
        FROM unnest(front) AS above
        -- While `starts_with` leaves one choice of item, each tree is asked for that alone.
        CROSS JOIN LATERAL (
            SELECT CASE WHEN NOT above.shifted THEN (q.starts_with)[above.depth + 1]
                WHEN NOT above.wanted THEN (q.starts_with)[above.depth] END
        ) AS pinned (item)
        -- The trees that may have a child that they do not show, and the most that it has in them.
        CROSS JOIN LATERAL (
            SELECT array_agg(l) AS loci,
                coalesce(sum(seqpat_store.bar(threshold, l.support, above.support) - 1), 0)::bigint
                    AS support
            FROM unnest(above.loci) AS l
            WHERE pinned.item IS NULL AND l.depth = above.depth
                AND threshold * l.support > above.support
        ) AS hidden
        CROSS JOIN LATERAL (
            SELECT shown.*,
                above.wanted AND coalesce(item = (q.starts_with)[above.depth + 1], true) AS wanted,
                above.shifted AND coalesce(item = (q.starts_with)[above.depth], true) AS shifted
            FROM (
                SELECT named.item COLLATE "C" AS item, array_agg(c.tree) AS trees, array_agg(c) AS loci
                FROM (
                    SELECT l AS locus, CASE WHEN pinned.item IS NULL AND depth = above.depth
                        THEN seqpat_store.bar(threshold, support, above.support) ELSE 1 END AS bar
                    FROM unnest(above.loci) AS l OFFSET 0
                ) AS each,
                    seqpat_store.ways_on(q.counted, each.locus, above.depth, pinned.item, each.bar) AS c,
                    seqpat_store.item(c.tree, c.first_item) AS named
                GROUP BY 1
                HAVING sum(c.support - (each.bar - 1)::integer) + hidden.support >= threshold
            ) AS shown OFFSET 0
        ) AS candidate
        CROSS JOIN LATERAL (
            SELECT candidate.loci || ARRAY(
                SELECT ROW(l.tree, c.id, c.depth, c.first_item, c.ref_sequence, c.ref_position,
                    c.occurrences, c.sequences, c.starts,
                    seqpat_store.support_of(q.counted, c.occurrences, c.sequences, c.starts)
                )::seqpat_store.locus
                FROM unnest(hidden.loci) AS l, seqpat_store.code(l.tree, candidate.item),
                    seqpat_store.child(l.tree, l.node, code) AS c
                WHERE l.tree <> ALL (candidate.trees)
            ) AS loci
            WHERE candidate.wanted OR candidate.shifted OFFSET 0
        ) AS found
        CROSS JOIN LATERAL (
            SELECT sum(support) AS support, sum(occurrences) AS occurrences,
                sum(sequences) AS sequences, sum(starts) AS starts, min(depth) AS depth
            FROM unnest(found.loci)
        ) AS total
        WHERE above.depth < reach AND total.support >= threshold
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;


CREATE FUNCTION seqpat_store.move_sequences(source integer, target integer, first integer, last integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    INSERT INTO seqpat_store.items (tree_id, code, item)
    SELECT target, code, item FROM seqpat_store.items WHERE tree_id = source;
    UPDATE seqpat_store.sequences SET tree_id = target
    WHERE tree_id = source AND id BETWEEN first AND last;
    UPDATE seqpat_store.blocks SET tree_id = target
    WHERE tree_id = source AND sequence_id BETWEEN first AND last;
    UPDATE seqpat_store.event_data SET tree_id = target
    WHERE tree_id = source AND sequence_id BETWEEN first AND last;
    UPDATE seqpat_store.trees AS t
    SET next_sequence = last + 1, last_item_code = s.last_item_code, longest_item = s.longest_item,
        latest_time = s.latest_time
    FROM seqpat_store.trees AS s WHERE s.id = source AND t.id = target;
END $$;


CREATE FUNCTION seqpat_store.net_change_columns(a seqpat_store.attachments, key_path text) RETURNS text
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
    SELECT format('sum(copies), seqpat_store.member_key(cells[1], %L) COLLATE "C", %s',
        key_path, string_agg(format('cells[%s]', number), ', ' ORDER BY number))
    FROM generate_subscripts(a.captured_columns, 1) AS number
$$;


CREATE FUNCTION seqpat_store.newest_tree(dataset integer, its_segment text, its_period date) RETURNS SETOF seqpat_store.trees
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM seqpat_store.trees
    WHERE dataset_id = dataset AND segment = its_segment AND period = its_period
    ORDER BY number DESC LIMIT 1
$$;


CREATE FUNCTION seqpat_store.next_position(items integer[], postings bigint[], code integer, at integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE WHEN postings IS NULL THEN array_position(items, code, at + 1)
        ELSE nullif(least(postings[width_bucket(seqpat_store.posting(code, at), postings) + 1]
            - seqpat_store.posting(code, 0), 2147483647), 2147483647)::integer END
$$;


CREATE FUNCTION seqpat_store.node(tree integer, wanted integer) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences,
        starts, terminals
    FROM seqpat_store.nodes WHERE tree_id = tree AND id = wanted OFFSET 0
$$;


CREATE FUNCTION seqpat_store.node_children(tree integer, node integer) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences,
        starts, terminals
    FROM seqpat_store.nodes WHERE tree_id = tree AND parent = node
$$;


CREATE FUNCTION seqpat_store.old_snapshot_mark() RETURNS text
    LANGUAGE sql
    AS $$
    SELECT pg_catalog.concat('transaction ', pg_catalog.pg_current_xact_id())
    WHERE pg_catalog.current_setting('transaction_isolation') <> 'read committed'
$$;


CREATE FUNCTION seqpat_store.open_changes(a seqpat_store.attachments, key_path text) RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    claimed refcursor := 'seqpat_claimed';
    changes refcursor := 'seqpat_rows';
    queued bigint;
    sound boolean;
BEGIN
    SELECT count(*), bool_and(layout = a.layout) INTO queued, sound
    FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    IF NOT sound OR a.signature IS DISTINCT FROM
        seqpat_store.signature(a, seqpat_store.checked_table(a))
    THEN
        RETURN NULL;
    END IF;
    OPEN claimed NO SCROLL FOR SELECT ctid FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    OPEN changes NO SCROLL FOR EXECUTE format(
        'SELECT %s FROM seqpat_store.queue WHERE dataset_id = %s'
        ' GROUP BY cells HAVING sum(copies) <> 0 ORDER BY 2, queue.cells',
        seqpat_store.net_change_columns(a, key_path), a.dataset_id);
    RETURN queued;
END $$;


CREATE FUNCTION seqpat_store.open_comparison(wanted text, suffix integer, key_path text, sort_columns text[], sort_types text[], sort_collations text[]) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    a seqpat_store.attachments := seqpat_store.attachment(wanted);
    relation regclass := seqpat_store.checked_table(a);
    table_rows refcursor := 'seqpat_rows';
    ordering text[];
BEGIN
    IF EXISTS (SELECT FROM seqpat_store.queue WHERE dataset_id = a.dataset_id AND layout <> a.layout)
    THEN
        RETURN false;
    END IF;
    -- A key loses the padding of a char(n).
    ordering := ARRAY(
        SELECT CASE c.type WHEN 'character' THEN 'rtrim(cells[1])' ELSE 'cells[1]' END
        FROM seqpat_store.table_columns(relation) AS c WHERE c.name = a.sequence_column
    ) || ARRAY(
        SELECT seqpat_store.sort_expression(
            array_position(a.captured_columns, name), type, collation_name)
        FROM unnest(sort_columns, sort_types, sort_collations)
            WITH ORDINALITY AS each (name, type, collation_name, number) ORDER BY number);
    OPEN table_rows NO SCROLL FOR EXECUTE format(
        'SELECT %s FROM (SELECT ARRAY[%s], 1 FROM %s UNION ALL'
        ' SELECT cells, -copies FROM seqpat_store.queue WHERE dataset_id = %s) AS each (cells, copies)'
        ' GROUP BY cells HAVING sum(copies) <> 0 ORDER BY 2, %s',
        seqpat_store.net_change_columns(a, key_path),
        seqpat_store.cell_expressions(a.captured_columns), relation, a.dataset_id,
        array_to_string(ordering, ', '));
    PERFORM seqpat_store.open_stored_events(wanted, suffix);
    RETURN true;
END $$;


CREATE FUNCTION seqpat_store.open_dataset(wanted text) RETURNS seqpat_store.datasets
    LANGUAGE plpgsql
    AS $$
BEGIN
    LOCK seqpat_store.datasets IN ROW EXCLUSIVE MODE;
    RETURN seqpat_store.dataset(wanted);
END $$;


CREATE FUNCTION seqpat_store.open_stored_events(wanted text, suffix integer) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    stored refcursor := 'seqpat_events';
BEGIN
    OPEN stored NO SCROLL FOR
        SELECT left(e.sequence, length(e.sequence) - suffix) COLLATE "C" AS source, e.sequence,
            e.segment, coalesce(e.period, '0001-01-01'), e.item, e.occurred_at, e.data::text
        FROM seqpat.events AS e
        WHERE e.dataset = wanted ORDER BY source, e.sequence COLLATE "C", e.position;
END $$;


CREATE FUNCTION seqpat_store.open_table(a seqpat_store.attachments, key_path text, sort_columns text[], sort_types text[]) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    claimed refcursor := 'seqpat_claimed';
    table_rows refcursor := 'seqpat_rows';
BEGIN
    OPEN claimed NO SCROLL FOR SELECT ctid FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    OPEN table_rows NO SCROLL FOR EXECUTE format(
        'SELECT 1, seqpat_store.member_key(%s, %L) COLLATE "C", %s FROM %s AS source ORDER BY 2, %s',
        seqpat_store.cell_expressions(a.captured_columns[1:1]), key_path,
        seqpat_store.cell_expressions(a.captured_columns), relation, (
            SELECT string_agg(format(CASE WHEN type IS NULL
                THEN 'CASE WHEN num_nulls(source.%1$I) = 0 THEN concat(source.%1$I) END COLLATE "C"'
                ELSE 'source.%I' END, name), ', ' ORDER BY number)
            FROM unnest(CASE WHEN key_path IS NULL THEN a.sequence_column END || sort_columns,
                NULL::text || sort_types)
                WITH ORDINALITY AS each (name, type, number)
            WHERE name IS NOT NULL));
    RETURN seqpat_store.signature(a, relation);
END $_$;


CREATE FUNCTION seqpat_store.openings(tree integer) RETURNS TABLE(steps text[], sequences bigint)
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY SELECT items, occurrences FROM seqpat_store.runs_beside(tree, NULL, NULL, false, 6);
END $$;


CREATE FUNCTION seqpat_store.outwait_autovacuum(relation regclass) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    IF EXISTS (SELECT FROM pg_locks AS l WHERE l.relation = ANY (members) AND l.granted
               AND l.mode = 'ShareUpdateExclusiveLock' AND l.pid <> pg_backend_pid()) THEN
        PERFORM set_config('lock_timeout', (setting::bigint + 400)::text, true)
        FROM pg_settings WHERE name = 'deadlock_timeout';
    END IF;
END $$;


CREATE FUNCTION seqpat_store.overflows_views(dataset text) RETURNS boolean
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question :=
        seqpat_store.ask(s, NULL, NULL, NULL, 'all', NULL, NULL, NULL, NULL, NULL, NULL);
    walked record;
BEGIN
    walked := seqpat_store.walk(q, q.min_support, q.max_length);
    PERFORM seqpat_store.check_size(q, ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position, NULL, NULL, generate_series(shortest, longest),
            NULL, NULL)::seqpat_store.candidate
        FROM unnest(walked.stretches) LIMIT seqpat_store.max_rows() + 1));
    PERFORM seqpat_store.check_size(q, ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position, NULL, NULL,
            generate_series(greatest(shortest, cut + 1), longest), NULL, NULL)::seqpat_store.candidate
        FROM unnest(seqpat_store.pairings(
                q, walked.stretches, walked.lineage, seqpat_store.exactly(s.min_confidence))),
            generate_series(first_cut, last_cut) AS cut
        LIMIT seqpat_store.max_rows() + 1));
    RETURN false;
EXCEPTION WHEN program_limit_exceeded THEN
    RETURN true;
END $$;


CREATE FUNCTION seqpat_store.owns_family(relation regclass) RETURNS boolean
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN (SELECT bool_and(pg_has_role(c.relowner, 'USAGE'))
            FROM unnest(seqpat_store.family(relation)) AS id JOIN pg_class AS c ON c.oid = id);
END $$;


CREATE FUNCTION seqpat_store.pairings(q seqpat_store.question, stretches seqpat_store.stretch[], lineage bigint[], min_confidence numeric) RETURNS seqpat_store.pairing[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    pairings seqpat_store.pairing[] := ARRAY(
        WITH RECURSIVE upwards AS (
            SELECT tree, ref_sequence, ref_position, support, shortest, longest,
                support AS antecedent_support, parent_depth + 1 AS first_cut,
                longest - 1 AS last_cut, parent AS next, parent_support AS next_support
            FROM unnest(stretches)
            UNION ALL
            SELECT u.tree, u.ref_sequence, u.ref_position, u.support, u.shortest, u.longest,
                u.next_support, n.parent_depth + 1, n.depth, n.parent, n.parent_support
            FROM upwards AS u, seqpat_store.arc_above(q, lineage, u.next) AS n
            WHERE u.first_cut > 1 AND u.support >= min_confidence * u.next_support
        )
        SELECT pairing FROM (
            SELECT ROW(tree, ref_sequence, ref_position, support, antecedent_support,
                -- Each length has the cuts that are shorter than it: a trapezium.
                (longest - l.shortest + 1)::bigint
                    * (least(last_cut, l.shortest - 1)::bigint + last_cut - 2 * first_cut + 2) / 2,
                l.shortest, longest, first_cut, last_cut)::seqpat_store.pairing AS pairing,
                sum(longest) OVER (ROWS UNBOUNDED PRECEDING) AS items_at_least
            FROM upwards, LATERAL (SELECT greatest(shortest, first_cut + 1)) AS l (shortest)
            WHERE first_cut <= last_cut
        ) AS paired
        WHERE CASE WHEN q.top IS NULL AND items_at_least > 20000000
            THEN seqpat_store.refuse(q, 'the answer has more than 20,000,000 items in all')
            ELSE true END
        LIMIT seqpat_store.max_rows() + 1
    );
BEGIN
    IF cardinality(pairings) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 rules');
    END IF;
    RETURN pairings;
END $$;


CREATE FUNCTION seqpat_store.pairs_in(tree integer, cap integer) RETURNS TABLE(item text, next_item text, occurrences bigint, sequences bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT named.item, pair.* FROM seqpat_store.frequent_children(tree, 'occurrences', 0, 1) AS c,
        seqpat_store.item(tree, c.first_item) AS named, LATERAL (
            SELECT NULL, c.occurrences::bigint, c.sequences::bigint
            UNION ALL
            SELECT next.item, f.occurrences, f.sequences
            FROM seqpat_store.followers(tree, c.id, coalesce(c.depth, cap), c.ref_sequence,
                c.ref_position, c.occurrences, c.sequences, 1) AS f,
                seqpat_store.item(tree, f.code) AS next
        ) AS pair
$$;


CREATE FUNCTION seqpat_store.parent_of(tree integer, sequence integer, at bigint) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT n.* FROM (
        SELECT parents[at - base + 1] AS parent FROM seqpat_store.chains
        WHERE tree_id = tree AND sequence_id = sequence AND base = seqpat_store.block_base(at)
        OFFSET 0
    ) AS link, seqpat_store.node(tree, link.parent) AS n
$$;


CREATE FUNCTION seqpat_store.patched(parents integer[], changes integer[]) RETURNS integer[]
    LANGUAGE plpgsql IMMUTABLE
    AS $$
BEGIN
    FOR at IN 1 .. cardinality(changes) BY 2 LOOP
        parents[changes[at]] := nullif(changes[at + 1], -1);
    END LOOP;
    RETURN parents;
END $$;


CREATE FUNCTION seqpat_store.paths_backwards(q seqpat_store.question) RETURNS seqpat_store.candidate[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    anchor integer := cardinality(q.ends_with);
    seeds seqpat_store.arc[] :=
        CASE WHEN q.tree IS NOT NULL THEN seqpat_store.seeds(q, q.min_support) END;
    arcs seqpat_store.arc[] := ARRAY(
        SELECT a FROM seqpat_store.arcs_below(q, seeds, NULL, q.min_support, q.max_length) AS a
        UNION ALL
        SELECT a FROM seqpat_store.forest_arcs(q, q.min_support, q.max_length) AS a WHERE q.tree IS NULL
        LIMIT seqpat_store.max_rows() + 1);
    ends_with integer[] := seqpat_store.encoded(q.tree, q.ends_with);
BEGIN
    IF cardinality(arcs) > seqpat_store.max_rows() OR 50000000 < (
        SELECT sum(least(depth, q.max_length) - parent_depth + anchor) FROM unnest(arcs))
    THEN
        RETURN NULL;
    END IF;
    RETURN ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position, support, starts, shortest - anchor,
            NULL, NULL)::seqpat_store.candidate
        FROM seqpat_store.stretches_of(q, arcs, ends_with, q.max_length)
    );
END $$;


CREATE FUNCTION seqpat_store.paths_onwards(q seqpat_store.question) RETURNS seqpat_store.candidate[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    anchor integer := coalesce(cardinality(q.starts_with), 0);
BEGIN
    RETURN ARRAY(
        SELECT ROW(NULL, NULL, NULL, q.total, 0, 0, NULL, NULL)::seqpat_store.candidate
        WHERE anchor = 0
        UNION ALL
        SELECT ROW((m.locus).tree, (m.locus).ref_sequence, (m.locus).ref_position + anchor,
            m.support, CASE WHEN length < m.depth THEN 0 ELSE m.stopped END, length - anchor,
            NULL, NULL)::seqpat_store.candidate
        FROM seqpat_store.arcs_with_stops(q, q.min_support, anchor, q.max_length, q.max_length) AS m,
            LATERAL (SELECT generate_series(greatest(m.parent_depth + 1, anchor), m.depth))
                AS each (length)
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;


CREATE FUNCTION seqpat_store.paths_read(s seqpat_store.slice, anchor text[], backwards boolean, steps integer, threshold bigint) RETURNS seqpat_store.candidate[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN ARRAY(
        WITH sorted AS (
            SELECT t.tree, r.*, row_number() OVER by_items AS rank, lag(items) OVER by_items AS previous
            FROM unnest(s.trees) AS t (tree),
                seqpat_store.runs_beside(t.tree, s.cap, anchor, backwards, steps) AS r
            WINDOW by_items AS (ORDER BY items COLLATE "C")
        ), compared AS MATERIALIZED (
            SELECT ARRAY[tree, sequence, edge] AS place, occurrences, stopped, rank,
                cardinality(items) AS longest,
                (SELECT min(at) FROM unnest(items, previous) WITH ORDINALITY AS each (a, b, at)
                 WHERE a IS DISTINCT FROM b) AS differs_at
            FROM sorted
        ), numbered AS (
            SELECT *, count(*) FILTER (WHERE differs_at <= length)
                OVER (PARTITION BY length ORDER BY rank) AS path
            FROM compared, generate_series(0, longest) AS length
        )
        SELECT ROW((min(place))[1], (min(place))[2], (min(place))[3] - length * backwards::integer,
            sum(occurrences), coalesce(sum(stopped) FILTER (WHERE length = longest), 0),
            length, NULL, NULL)::seqpat_store.candidate
        FROM numbered GROUP BY length, path HAVING sum(occurrences) >= threshold
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;


CREATE FUNCTION seqpat_store.pieces(tree integer, sequence integer, first bigint, stop bigint) RETURNS TABLE(start bigint, items integer[], times timestamp with time zone[])
    LANGUAGE sql STABLE
    AS $$
    SELECT greatest(b.start, first),
        b.items[greatest(first - b.start + 1, 1) : least(stop - b.start, seqpat_store.block_size())],
        b.times[greatest(first - b.start + 1, 1) : least(stop - b.start, seqpat_store.block_size())]
    FROM seqpat_store.blocks AS b
    WHERE b.tree_id = tree AND b.sequence_id = sequence
        AND b.number BETWEEN seqpat_store.block_number(first) AND seqpat_store.block_number(stop - 1)
    ORDER BY b.number OFFSET 0
$$;


CREATE FUNCTION seqpat_store.places_below(tree integer, node integer, ref_sequence integer, ref_position bigint, max_rows bigint) RETURNS SETOF seqpat_store.place
    LANGUAGE sql STABLE
    AS $$
    WITH RECURSIVE subtree (id, terminals) AS (
        SELECT id, terminals FROM seqpat_store.node(tree, node)
        UNION ALL (
            SELECT child.* FROM subtree, LATERAL (
                SELECT id, terminals FROM seqpat_store.node_children(tree, subtree.id) OFFSET 0
            ) AS child LIMIT max_rows
        )
    )
    SELECT found.* FROM subtree, LATERAL (
        SELECT sequence_id, position
        FROM seqpat_store.terminals_of(tree, subtree.id, subtree.terminals) OFFSET 0
    ) AS found
    UNION ALL
    SELECT ref_sequence, ref_position WHERE node IS NULL AND ref_sequence IS NOT NULL
    LIMIT max_rows
$$;


CREATE FUNCTION seqpat_store.places_of(loci seqpat_store.arc[]) RETURNS TABLE(key text, at bigint, tree integer, sequence_id integer, stored bigint, stop bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT s.key, p.position - s.start + 1, l.tree, p.sequence_id, p.position, s.stop
    FROM unnest(loci) AS l,
        seqpat_store.places_below(l.tree, l.node, l.ref_sequence, l.ref_position, l.occurrences) AS p,
        seqpat_store.sequence(l.tree, p.sequence_id) AS s
$$;


CREATE FUNCTION seqpat_store.plant_next_tree(full_tree integer) RETURNS seqpat_store.trees
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    planted seqpat_store.trees;
BEGIN
    SELECT next.* INTO planted FROM seqpat_store.trees AS t,
        seqpat_store.newest_tree(t.dataset_id, t.segment, t.period) AS newest,
        seqpat_store.plant_tree(t.dataset_id, t.segment, t.period, newest.number + 1) AS next
    WHERE t.id = full_tree;
    IF NOT FOUND THEN
        RAISE serialization_failure USING MESSAGE = 'another transaction added the same tree';
    END IF;
    RETURN planted;
END $$;


CREATE FUNCTION seqpat_store.plant_tree(dataset integer, its_segment text, its_period date, its_number integer) RETURNS SETOF seqpat_store.trees
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    planted seqpat_store.trees;
BEGIN
    INSERT INTO seqpat_store.trees (dataset_id, segment, period, number)
    SELECT id, its_segment, its_period, its_number FROM seqpat_store.datasets WHERE id = dataset
    FOR KEY SHARE
    ON CONFLICT DO NOTHING RETURNING * INTO planted;
    IF FOUND THEN
        PERFORM seqpat_store.clear_tree(planted.id);
        RETURN NEXT planted;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.positions_of(items integer[], codes integer[]) RETURNS TABLE(positions integer[])
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT array_agg(at) FROM (SELECT generate_subscripts(items, 1) AS at) AS each
    WHERE items[at] = ANY (codes)
$$;


CREATE FUNCTION seqpat_store.posting(code integer, at bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$SELECT (code::bigint << 32) + at$$;


CREATE FUNCTION seqpat_store.predictions(s seqpat_store.slice, context text[], threshold bigint, top bigint) RETURNS TABLE(item text, probability double precision, occurrences bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT item, occurrences / total::double precision, occurrences::bigint FROM (
        SELECT f.item, sum(f.occurrences) AS occurrences,
            greatest(max(f.total), sum(sum(f.occurrences)) OVER ()) AS total
        -- One tree's counts are final, so the rest of its items need not be looked up.
        FROM (SELECT CASE WHEN cardinality(s.trees) = 1 THEN top ELSE s.events END) AS needed (count),
            unnest(s.trees) AS tree, seqpat_store.followers_in(tree, s.cap, context, needed.count) AS f
        GROUP BY f.item
    ) AS counted WHERE occurrences >= threshold
$$;


CREATE FUNCTION seqpat_store.queue_reload_10() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$BEGIN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 10 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17034'::regclass OR root::text = format('%I.%I', 'app', 'parted'); RETURN NEW; END$$;


CREATE FUNCTION seqpat_store.queue_reload_11() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$BEGIN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 11 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17027'::regclass OR root::text = format('%I.%I', 'app', 'events'); RETURN NEW; END$$;


CREATE FUNCTION seqpat_store.queue_reload_12() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$BEGIN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 12 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17027'::regclass OR root::text = format('%I.%I', 'app', 'events'); RETURN NEW; END$$;


CREATE FUNCTION seqpat_store.queue_reload_9() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$BEGIN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 9 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17027'::regclass OR root::text = format('%I.%I', 'app', 'events'); RETURN NEW; END$$;


CREATE FUNCTION seqpat_store.queue_rows_10() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_RELID <> ALL ('{17034,17039,17046}'::oid[]) THEN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 10 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17034'::regclass OR root::text = format('%I.%I', 'app', 'parted');
                ELSIF TG_LEVEL = 'ROW' THEN 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 10, 2, 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17034'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 10, 2, -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17034'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 10, 2, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17034'::regclass IS NOT NULL) AS one_row) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17034'::regclass IS NOT NULL) AS one_row) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                ELSE 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 10, 2, 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 10, 2, -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 10, 2, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.queue_rows_11() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_RELID <> ALL ('{17027}'::oid[]) THEN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 11 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17027'::regclass OR root::text = format('%I.%I', 'app', 'events');
                ELSIF TG_LEVEL = 'ROW' THEN 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 11, 1, 1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 11, 1, -1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 11, 1, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                ELSE 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 11, 1, 1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 11, 1, -1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 11, 1, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS id) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.queue_rows_12() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_RELID <> ALL ('{17027}'::oid[]) THEN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 12 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17027'::regclass OR root::text = format('%I.%I', 'app', 'events');
                ELSIF TG_LEVEL = 'ROW' THEN 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 12, 2, 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 12, 2, -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 12, 2, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                ELSE 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 12, 2, 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 12, 2, -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 12, 2, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.queue_rows_9() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_RELID <> ALL ('{17027}'::oid[]) THEN 
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT 9 FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = '17027'::regclass OR root::text = format('%I.%I', 'app', 'events');
                ELSIF TG_LEVEL = 'ROW' THEN 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 9, 2, 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 9, 2, -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 9, 2, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT NEW.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM (SELECT OLD.* WHERE '17027'::regclass IS NOT NULL) AS one_row) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                ELSE 
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT 9, 2, 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT 9, 2, -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
        ELSE
            INSERT INTO seqpat_store.queue SELECT 9, 2, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                  UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS action, NULL AS at, NULL AS id, NULL AS note, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.queueing_code(a seqpat_store.attachments, new_rows text, old_rows text) RETURNS text
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
    SELECT format($code$
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, 1, changed.cells FROM %3$s;
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, -1, changed.cells FROM %4$s;
        ELSE
            INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM %3$s
                  UNION ALL SELECT -1, changed.cells FROM %4$s) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;$code$,
        a.dataset_id, a.layout,
        format(rows_of, nulls, cells, new_rows), format(rows_of, nulls, cells, old_rows))
    -- A column that was renamed or dropped is found in `absent` instead. So the write goes on,
    -- with no subtransaction to catch an error, and sync learns of it from the signature.
    FROM (VALUES ('(SELECT %s) AS absent, LATERAL (SELECT ARRAY[%s] FROM %s) AS changed (cells)'))
            AS template (rows_of),
        (SELECT string_agg(DISTINCT format('NULL AS %I', name), ', ')
         FROM unnest(a.captured_columns) AS name) AS absent (nulls),
        seqpat_store.cell_expressions(a.captured_columns) AS cells
$_$;


CREATE FUNCTION seqpat_store.read_children(tree integer, parents integer[], counts integer[]) RETURNS SETOF seqpat_store.node_row
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT found.* FROM unnest(parents, counts) AS wanted (node, count), LATERAL (
        SELECT * FROM seqpat_store.terminal_children(tree, wanted.node)
        UNION ALL
        SELECT * FROM seqpat_store.node_children(tree, wanted.node)
        LIMIT wanted.count
    ) AS found;
END $$;


CREATE FUNCTION seqpat_store.read_events(tree integer, spans seqpat_store.span[]) RETURNS TABLE(item text, microseconds bigint, data text)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT e.item, (extract(epoch FROM e.occurred_at) * 1000000)::bigint, e.data::text
    FROM unnest(spans) WITH ORDINALITY AS s,
        seqpat_store.events_between(tree, s.sequence_id, s.start, s.stop) AS e
    ORDER BY s.ordinality, e.stored;
END $$;


CREATE FUNCTION seqpat_store.read_expired(tree integer, before timestamp with time zone) RETURNS TABLE(key text, id integer, first bigint, stop bigint, events bigint)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT s.key, s.id, s.start, s.start + s.length, coalesce((
        SELECT piece.start + event.number - 1 - s.start
        FROM seqpat_store.pieces(tree, s.id, s.start, s.start + s.length) AS piece, LATERAL (
            SELECT min(number) AS number
            FROM unnest(piece.items, piece.times) WITH ORDINALITY AS each (code, time, number)
            WHERE each.time IS NULL OR each.time >= before
        ) AS event
        WHERE event.number IS NOT NULL LIMIT 1
    ), s.length)
    FROM seqpat_store.sequences AS s WHERE s.tree_id = tree AND s.first_time < before;
END $$;


CREATE FUNCTION seqpat_store.read_holders(tree integer, nodes integer[], spans seqpat_store.span[]) RETURNS SETOF boolean
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT EXISTS (
        SELECT FROM seqpat_store.places_below(tree, wanted.node, NULL, NULL, NULL) AS p
        WHERE p.sequence_id = wanted.sequence_id
            AND p.position >= wanted.start AND p.position < wanted.stop OFFSET 0)
    FROM unnest(nodes, spans) AS wanted (node, sequence_id, start, stop);
END $$;


CREATE FUNCTION seqpat_store.read_matches(tree integer, cap integer, text integer[], runs seqpat_store.run[]) RETURNS TABLE(matched integer, next_item integer, locus integer, sequence integer, at bigint, item integer, whole integer)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE walk AS (
        -- The suffix is known to match for `known` items, and has passed `node`, at `depth`.
        SELECT start, stop, node, depth, NULL::integer AS link, known, false AS ended,
            0 AS arc_item, NULL::integer AS child, NULL::integer AS ref_sequence,
            NULL::bigint AS ref_position, 0 AS starts
        FROM unnest(runs)
        UNION ALL
        SELECT here.start, walk.stop,
            CASE WHEN step.passes THEN child.id ELSE here.node END,
            CASE WHEN step.passes THEN child.depth ELSE here.depth END,
            CASE WHEN step.passes THEN child.link ELSE here.link END,
            step.known,
            child.parent IS NULL OR scan.known IS NOT NULL OR step.known = cap,
            coalesce(scan.arc_item, 0), child.id, child.ref_sequence, child.ref_position,
            child.starts
        FROM walk
        -- When a suffix has ended, the next one starts over the suffix link.
        CROSS JOIN LATERAL (
            SELECT walk.start + walk.ended::integer AS start,
                CASE WHEN NOT walk.ended OR walk.node = 0 THEN walk.node ELSE coalesce(
                    walk.link, (SELECT link FROM seqpat_store.node(tree, walk.node))
                ) END AS node,
                greatest(walk.depth - walk.ended::integer, 0) AS depth,
                CASE WHEN NOT walk.ended THEN walk.link END AS link,
                greatest(walk.known - walk.ended::integer, 0) AS known
            OFFSET 0
        ) AS here
        LEFT JOIN LATERAL (
            SELECT c.*, greatest(here.known, here.depth + 1) AS scan_from,
                -- The scan stops at the arc's end or the block's, whichever is first.
                least(c.depth, cap, seqpat_store.block_size() - c.ref_position
                    + seqpat_store.block_base(c.ref_position + greatest(here.known, here.depth + 1))
                )::integer AS scan_to
            FROM seqpat_store.child(tree, here.node, text[here.start + here.depth + 1]) AS c
            WHERE text[here.start + here.depth + 1] > 0
            OFFSET 0
        ) AS child ON true
        -- The first mismatch. A label that runs past its sequence's end reads as null.
        LEFT JOIN LATERAL (
            SELECT label.known, label.arc_item FROM (
                SELECT each.known, each.items[child.ref_position + each.known - each.start + 1]
                    AS arc_item
                FROM (
                    SELECT b.start, b.items,
                        generate_series(child.scan_from, child.scan_to - 1) AS known
                    FROM (SELECT) AS always LEFT JOIN seqpat_store.blocks AS b
                        ON b.tree_id = tree AND b.sequence_id = child.ref_sequence
                        AND b.number = seqpat_store.block_number(child.ref_position + child.scan_from)
                    WHERE child.scan_from < child.scan_to
                ) AS each
            ) AS label
            WHERE label.arc_item IS DISTINCT FROM text[here.start + label.known + 1]
            LIMIT 1
        ) AS scan ON true
        CROSS JOIN LATERAL (
            SELECT reached.known,
                -- A node at the cap has no link, so the walk stays above it.
                reached.known >= child.depth AND child.depth < cap AS passes
            FROM (
                SELECT coalesce(scan.known, greatest(child.scan_to, here.known, here.depth))
            ) AS reached (known)
        ) AS step
        WHERE walk.start + walk.ended::integer < walk.stop
    )
    SELECT known, arc_item, coalesce(child, node),
        CASE WHEN child IS NULL THEN ref_sequence END,
        CASE WHEN child IS NULL THEN ref_position END,
        text[start + depth + 1], starts
    FROM walk WHERE ended ORDER BY start;
END $$;


CREATE FUNCTION seqpat_store.read_paths(tree integer, lowest integer[]) RETURNS SETOF seqpat_store.node_row
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE path AS (
        SELECT n.* FROM unnest(lowest) AS wanted (id), seqpat_store.node(tree, wanted.id) AS n
        UNION
        SELECT n.* FROM (SELECT DISTINCT parent FROM path) AS above,
            seqpat_store.node(tree, above.parent) AS n
    )
    SELECT * FROM path;
END $$;


CREATE FUNCTION seqpat_store.read_raw_rows(dataset integer, keys text[], numbers bigint[]) RETURNS SETOF bytea
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT (SELECT packed FROM seqpat_store.raw_rows AS r
            WHERE r.dataset_id = dataset AND r.key = wanted.key AND r.number = wanted.number)
    FROM unnest(keys, numbers) AS wanted (key, number);
END $$;


CREATE FUNCTION seqpat_store.read_sequences(dataset integer, keys text[]) RETURNS TABLE(key text, tree integer, id integer, start bigint, stop bigint)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT wanted.key, found.*
    FROM unnest(keys) AS wanted (key), seqpat_store.sequence_with_key(dataset, wanted.key) AS found;
END $$;


CREATE FUNCTION seqpat_store.read_sessions(dataset integer, sources text[]) RETURNS TABLE(source text, keys text[])
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT s.key, ARRAY(SELECT * FROM seqpat_store.sessions_of(dataset, s.key, s.key || '@:'))
    FROM unnest(sources) AS s (key);
END $$;


CREATE TABLE seqpat_store.sources (
    last_time timestamp with time zone,
    dataset_id integer NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    sequence text NOT NULL,
    last_item text NOT NULL
)
WITH (fillfactor='85');
ALTER TABLE ONLY seqpat_store.sources ALTER COLUMN dataset_id SET (n_distinct=1);


CREATE FUNCTION seqpat_store.read_sources(dataset integer, keys text[], locked boolean) RETURNS SETOF seqpat_store.sources
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    IF locked THEN
        RETURN QUERY
        SELECT found.* FROM (SELECT unnest(keys) COLLATE "C" ORDER BY 1) AS wanted (key), LATERAL (
            SELECT * FROM seqpat_store.sources AS s
            WHERE s.dataset_id = dataset AND s.key = wanted.key FOR UPDATE
        ) AS found;
    ELSE
        RETURN QUERY
        SELECT found.* FROM unnest(keys) AS wanted (key), LATERAL (
            SELECT * FROM seqpat_store.sources AS s
            WHERE s.dataset_id = dataset AND s.key = wanted.key OFFSET 0
        ) AS found;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.read_terminals(tree integer, spans seqpat_store.span[], tails seqpat_store.span[]) RETURNS TABLE(sequence integer, at bigint, head integer, item integer, whole integer, head_depth integer)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $_$
BEGIN
    RETURN QUERY
    WITH RECURSIVE chain AS (
        SELECT sequence_id, stop AS position, NULL::integer AS parent, NULL::bytea AS packed,
            NULL::integer AS depth, start, stop
        FROM unnest(tails)
        UNION ALL
        SELECT chain.sequence_id, chain.position - 1, n.id, n.terminals, n.depth,
            chain.start, chain.stop
        FROM chain, seqpat_store.parent_of(tree, chain.sequence_id, chain.position - 1) AS n
        -- A suffix that the cap cuts right at the end has no `$` to lose.
        WHERE chain.position > chain.start
            AND chain.position - 1 + n.depth >= chain.stop + (n.link = -1)::integer
    )
    SELECT t.*, found.depth FROM (
        SELECT sequence_id, position, parent, packed, depth FROM chain WHERE position < stop
        UNION ALL
        SELECT s.sequence_id, link.position, n.id, n.terminals, 0 FROM unnest(spans) AS s, LATERAL (
            SELECT position, parents[position - base + 1] AS parent FROM (
                SELECT base, parents, generate_series(greatest(s.start, base),
                    least(s.stop, base + seqpat_store.block_size()) - 1) AS position
                FROM seqpat_store.chains WHERE tree_id = tree AND sequence_id = s.sequence_id
                    AND base >= seqpat_store.block_base(s.start) AND base < s.stop
            ) AS each OFFSET 0
        ) AS link, seqpat_store.node(tree, link.parent) AS n
    ) AS found,
        seqpat_store.terminal(tree, found.parent, found.packed, found.sequence_id, found.position) AS t;
END $_$;


CREATE FUNCTION seqpat_store.read_texts(tree integer, spans seqpat_store.span[]) RETURNS SETOF integer[]
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT text.codes FROM unnest(spans) AS s,
        seqpat_store.codes_at(tree, s.sequence_id, s.start, s.stop - s.start) AS text;
END $$;


CREATE FUNCTION seqpat_store.read_tree(tree integer, with_nodes boolean) RETURNS TABLE(kind text, cells bigint[], sequence_key text)
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN QUERY
    SELECT 'tree', ARRAY[seqpat_store.cap_of(d.length_cap), t.sequences, t.events, t.nodes,
        t.next_node, t.next_sequence,
        (with_nodes AND t.latest_time < seqpat_store.latest_time(tree))::integer]::bigint[], NULL
    FROM seqpat_store.trees AS t JOIN seqpat_store.datasets AS d ON d.id = t.dataset_id
    WHERE t.id = tree
    UNION ALL
    SELECT 'item', ARRAY[code::bigint, min(code) OVER (PARTITION BY item COLLATE "C")], NULL
    FROM seqpat_store.items WHERE tree_id = tree
    UNION ALL
    SELECT 'sequence', ARRAY[id, start, length, (first_time IS DISTINCT FROM (
        SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1)))::integer], key
    FROM seqpat_store.sequences AS s WHERE tree_id = tree
    UNION ALL
    SELECT CASE WHEN number = seqpat_store.block_number(start)
            AND number = seqpat_store.block_number(start + cardinality(items) - 1)
            AND array_position(items, NULL) IS NULL
            AND (times IS NULL OR cardinality(times) = cardinality(items))
        THEN 'block' ELSE 'malformed block' END,
        ARRAY[sequence_id, start] || array_remove(items, NULL)::bigint[], NULL
    FROM seqpat_store.blocks WHERE tree_id = tree
    UNION ALL
    SELECT 'data', ARRAY[sequence_id, min(position), max(position)], NULL
    FROM seqpat_store.event_data WHERE tree_id = tree GROUP BY sequence_id
    UNION ALL
    SELECT CASE WHEN length(terminals) % 16 = 0 THEN 'node' ELSE 'malformed node' END,
        ARRAY[id, parent, first_item, depth, link, ref_sequence, ref_position,
            occurrences, sequences, starts, long_arc::integer], NULL
    FROM seqpat_store.nodes WHERE with_nodes AND tree_id = tree
    UNION ALL
    SELECT 'terminal', ARRAY[t.sequence_id, t.position, t.parent, t.first_item, t.starts], NULL
    FROM seqpat_store.nodes AS n, seqpat_store.unpacked(n.id, n.terminals) AS t
    WHERE with_nodes AND n.tree_id = tree
    UNION ALL
    SELECT 'terminal', ARRAY[sequence_id, position, parent, first_item, starts], NULL
    FROM seqpat_store.spilled_terminals WHERE with_nodes AND tree_id = tree
    UNION ALL
    SELECT 'chain', ARRAY[sequence_id, base + coalesce(array_lower(parents, 1), 1) - 1]
        || array_replace(parents, NULL, -1)::bigint[], NULL
    FROM seqpat_store.chains WHERE with_nodes AND tree_id = tree;
END $$;


CREATE FUNCTION seqpat_store.reattach(a seqpat_store.attachments, new_table text, old_names text[], new_names text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    relation regclass := CASE WHEN new_table IS NULL THEN seqpat_store.checked_table(a)
        ELSE seqpat_store.table_named(new_table) END;
    segment_column text := (SELECT segment FROM seqpat_store.datasets WHERE id = a.dataset_id);
    followed text[] := pg_catalog.array_remove(a.sequence_column || a.item_columns || a.order_columns
        || a.time_column || a.data_columns || a.where_columns || segment_column, NULL);
    columns text[] := a.captured_columns;
    unknown text := (SELECT name FROM pg_catalog.unnest(old_names) AS name
                     WHERE NOT EXISTS (
                        SELECT FROM pg_catalog.unnest(followed) AS used
                        WHERE pg_catalog.starts_with(used || '.', name || '.')) LIMIT 1);
BEGIN
    IF unknown IS NOT NULL THEN
        RAISE undefined_object USING
            MESSAGE = pg_catalog.format('the dataset follows no column %s',
                pg_catalog.to_json(unknown)),
            HINT = pg_catalog.format('It follows: %s.', pg_catalog.array_to_string(followed, ', '));
    END IF;
    new_names := seqpat_store.columns_named(relation, new_names);
    -- With no captured columns, the next capture starts a layout that no queued row has.
    UPDATE seqpat_store.attachments SET table_schema = n.nspname, table_name = c.relname,
        sequence_column =
            (seqpat_store.renamed(ARRAY[a.sequence_column], columns, old_names, new_names))[1],
        item_columns = seqpat_store.renamed(a.item_columns, columns, old_names, new_names),
        order_columns = seqpat_store.renamed(a.order_columns, columns, old_names, new_names),
        time_column =
            (seqpat_store.renamed(ARRAY[a.time_column], columns, old_names, new_names))[1],
        data_columns = seqpat_store.renamed(a.data_columns, columns, old_names, new_names),
        where_columns = seqpat_store.renamed(a.where_columns, columns, old_names, new_names),
        captured_columns = '{}'
    FROM pg_catalog.pg_class AS c JOIN pg_catalog.pg_namespace AS n ON n.oid = c.relnamespace
    WHERE dataset_id = a.dataset_id AND c.oid = relation;
    UPDATE seqpat_store.datasets
    SET segment = (seqpat_store.renamed(ARRAY[segment], columns, old_names, new_names))[1]
    WHERE id = a.dataset_id;
END $$;


CREATE FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE program_limit_exceeded USING
        MESSAGE = format('in dataset %s, %s', to_json(q.name), problem), HINT = CASE WHEN q.top IS NULL
        THEN 'Raise min_support or min_confidence, or give top, max_length or starts_with. '
            'A view uses the dataset''s defaults, which seqpat.tune changes.'
        ELSE 'Rows that tie count too. Lower top, raise min_support, or give max_length.' END;
END $$;


CREATE FUNCTION seqpat_store.refuse_if(s seqpat_store.slice, problem text, hint text) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF problem IS NOT NULL THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('in dataset %s, %s', to_json(s.name), problem), HINT = hint;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.refuse_if_distributed_by_hand() RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    shell regclass := (
        SELECT min(logicalrelid::oid) FROM pg_catalog.pg_dist_partition,
            pg_catalog.pg_identify_object('pg_catalog.pg_class'::regclass, logicalrelid, 0) AS described
        WHERE described.schema = 'seqpat_store');
BEGIN
    IF shell IS NOT NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('table %s was handed to Citus by hand, which would give wrong answers',
                shell),
            HINT = format('Undo that with SELECT undistribute_table(%L).', shell);
    END IF;
END $$;


CREATE FUNCTION seqpat_store.remove_claimed() RETURNS bigint
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    claimed refcursor := 'seqpat_claimed';
    finished refcursor := 'seqpat_rows';
    row_id tid;
    removed bigint := 0;
BEGIN
    LOOP
        FETCH claimed INTO row_id;
        EXIT WHEN NOT FOUND;
        DELETE FROM seqpat_store.queue WHERE ctid = row_id;
        removed := removed + 1;
    END LOOP;
    CLOSE claimed;
    CLOSE finished;
    RETURN removed;
END $$;


CREATE FUNCTION seqpat_store.remove_events(tree integer, cuts seqpat_store.cut[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.event_data WHERE ctid = ANY (ARRAY(
        SELECT found.ctid FROM unnest(cuts) AS c,
            LATERAL (VALUES (c.start, c.keep_start), (c.keep_stop, c.stop)) AS gone (start, stop),
            LATERAL (
                SELECT ctid FROM seqpat_store.event_data
                WHERE tree_id = tree AND sequence_id = c.sequence_id
                    AND position >= gone.start AND position < gone.stop OFFSET 0
            ) AS found
        WHERE gone.start < gone.stop
    ));
    WITH touched AS (
        SELECT DISTINCT found.ctid AS row_id, greatest(found.start, c.keep_start) AS first,
            least(found.stop, c.keep_stop) AS stop
        FROM unnest(cuts) AS c,
            LATERAL (VALUES (c.start, c.keep_start), (c.keep_stop, c.stop)) AS gone (start, stop),
            LATERAL (
                SELECT ctid, start, start + cardinality(items) AS stop FROM seqpat_store.blocks
                WHERE tree_id = tree AND sequence_id = c.sequence_id
                    AND number BETWEEN seqpat_store.block_number(gone.start)
                        AND seqpat_store.block_number(gone.stop - 1) OFFSET 0
            ) AS found
        WHERE gone.start < gone.stop
    ), emptied AS (
        DELETE FROM seqpat_store.blocks
        WHERE ctid = ANY (ARRAY(SELECT row_id FROM touched WHERE first >= stop))
    )
    UPDATE seqpat_store.blocks AS b SET start = t.first,
        items = b.items[t.first - b.start + 1 : t.stop - b.start],
        times = b.times[t.first - b.start + 1 : t.stop - b.start]
    FROM touched AS t WHERE b.ctid = t.row_id AND t.first < t.stop;
END $$;


CREATE FUNCTION seqpat_store.remove_raw_rows(dataset integer, keys text[], numbers bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.raw_rows WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM seqpat_store.raw_rows AS r
                WHERE r.dataset_id = dataset AND r.key = wanted.key AND r.number = wanted.number)
        FROM unnest(keys, numbers) AS wanted (key, number)));
END $$;


CREATE FUNCTION seqpat_store.renamed(names text[], columns text[], old_names text[], new_names text[]) RETURNS text[]
    LANGUAGE sql IMMUTABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
    SELECT ARRAY(
        SELECT coalesce((
            SELECT new_name || substr(name, length(old_name) + 1)
            FROM unnest(old_names, new_names) AS change (old_name, new_name)
            WHERE name = old_name OR starts_with(name, old_name || '.') AND name <> ALL (columns)
            ORDER BY length(old_name) DESC LIMIT 1), name)
        FROM unnest(names) WITH ORDINALITY AS each (name, number) ORDER BY number)
$$;


CREATE FUNCTION seqpat_store.require(sound boolean, message text, hint text) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF NOT sound THEN
        RAISE invalid_parameter_value USING MESSAGE = message, HINT = hint;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.resolved(given text) RETURNS seqpat_store.slice
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    c record;
    s seqpat_store.slice;
BEGIN
    IF pg_catalog.to_regclass('pg_catalog.pg_dist_partition') IS NOT NULL THEN
        PERFORM seqpat_store.refuse_if_distributed_by_hand();
    END IF;
    SELECT * INTO s FROM seqpat_store.slice_of(given, NULL, NULL, NULL);
    IF NOT FOUND THEN
        c := seqpat_store.choice(given);
        SELECT * INTO s FROM seqpat_store.slice_of((c.d).name, c.segments, c.since, c.until);
    END IF;
    RETURN s;
END $$;


CREATE FUNCTION seqpat_store.run_ends(tree integer, sequence integer, first bigint, shortest integer, longest integer, run integer[]) RETURNS TABLE(length integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT skipped.count + at
    FROM (SELECT greatest(shortest - cardinality(run), 0)) AS skipped (count),
        seqpat_store.codes_at(tree, sequence, first + skipped.count, longest - skipped.count)
            AS label,
        unnest(array_positions(label.codes, run[cardinality(run)])) AS at
    WHERE label.codes[at - cardinality(run) + 1 : at] = run
$$;


CREATE FUNCTION seqpat_store.runs_beside(tree integer, cap integer, anchor text[], backwards boolean, steps integer) RETURNS TABLE(items text[], occurrences bigint, stopped bigint, sequence integer, edge bigint)
    LANGUAGE plpgsql STABLE
    AS $$
#variable_conflict use_column
DECLARE
    locus seqpat_store.arc :=
        seqpat_store.locate(tree, cap, 'occurrences', seqpat_store.encoded(tree, anchor));
BEGIN
    RETURN QUERY
    WITH edges (sequence, edge, room) AS (
        SELECT id, start, length::bigint FROM seqpat_store.sequences
        WHERE tree_id = tree AND anchor IS NULL
        UNION ALL
        SELECT p.sequence_id, p.position + CASE WHEN backwards THEN 0 ELSE cardinality(anchor) END,
            CASE WHEN backwards THEN p.position - s.start
                ELSE s.stop - p.position - cardinality(anchor) END
        FROM seqpat_store.places_below(
                tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences) AS p,
            seqpat_store.sequence(tree, p.sequence_id) AS s
        WHERE anchor IS NOT NULL
    ), runs AS (
        SELECT run.codes, count(*) AS occurrences, count(*) FILTER (WHERE room <= steps) AS stopped,
            min(ARRAY[sequence, edge]) AS place
        FROM edges, seqpat_store.codes_at(
            tree, sequence, CASE WHEN backwards THEN edge - steps ELSE edge END, steps) AS run
        GROUP BY run.codes
    )
    SELECT text.items, occurrences, stopped, place[1]::integer, place[2]
    FROM runs, seqpat_store.decoded(tree, CASE WHEN NOT backwards THEN codes
        ELSE ARRAY(SELECT codes[at] FROM generate_subscripts(codes, 1, true) AS at) END) AS text;
END $$;


CREATE FUNCTION seqpat_store.runs_in(tree integer, length integer, placed boolean) RETURNS TABLE(run text[], sequences integer[], lasts bigint[])
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    names text[] := seqpat_store.dictionary(tree);
BEGIN
    RETURN QUERY
    SELECT ARRAY(SELECT names[unnest(codes)]), array_agg(id) FILTER (WHERE placed),
        array_agg(last) FILTER (WHERE placed)
    FROM (
        SELECT id, start + at - 2 AS last, padded[at - runs_in.length + 1 : at] AS codes FROM (
            SELECT *, generate_series(2, cardinality(padded)) AS at FROM (
                SELECT s.id, s.start, 0 || whole.codes || 0 AS padded FROM seqpat_store.sequences AS s,
                    seqpat_store.codes_at(tree, s.id, s.start, s.length) AS whole
                WHERE s.tree_id = tree OFFSET 0
            ) AS each
        ) AS ends
    ) AS runs GROUP BY codes;
END $$;


CREATE FUNCTION seqpat_store.searchable(tree integer, sequence integer, kept integer[]) RETURNS TABLE(items integer[], times timestamp with time zone[], postings bigint[], earliest timestamp with time zone[])
    LANGUAGE sql STABLE
    AS $$
    SELECT array_agg(code ORDER BY at), array_agg(time ORDER BY at),
        array_agg(seqpat_store.posting(code, at) ORDER BY code, at), array_agg(earliest ORDER BY at)
    FROM (
        SELECT *, min(time) OVER (ORDER BY at DESC) AS earliest FROM (
            SELECT code, coalesce(time, 'infinity') AS time, row_number() OVER () AS at FROM (
                SELECT unnest(items) AS code, unnest(times) AS time FROM (
                    SELECT items, times FROM seqpat_store.blocks
                    WHERE tree_id = tree AND sequence_id = sequence ORDER BY number
                ) AS b
            ) AS event WHERE code = ANY (kept)
        ) AS numbered
    ) AS events
$$;


CREATE FUNCTION seqpat_store.seconds_between(first timestamp with time zone, last timestamp with time zone) RETURNS double precision
    LANGUAGE sql IMMUTABLE
    AS $$ SELECT date_part('epoch', last - first) $$;


CREATE FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    codes integer[] := seqpat_store.encoded(q.tree, q.starts_with);
    seeds seqpat_store.arc[] := ARRAY[seqpat_store.locate(q.tree, q.cap, q.counted, codes)];
    longer seqpat_store.arc;
BEGIN
    IF q.kind <> 'all' AND cardinality(codes) < q.cap THEN
        FOR longer IN
            SELECT found.* FROM
                seqpat_store.frequent_children(q.tree, q.counted, 0, threshold) AS front,
                seqpat_store.locate(q.tree, q.cap, q.counted, front.first_item || codes) AS found
            WHERE found.support >= threshold
        LOOP
            longer.wanted := false;
            seeds := array_append(seeds, longer);
        END LOOP;
    END IF;
    RETURN seeds;
END $$;


CREATE FUNCTION seqpat_store.sequence(tree integer, wanted integer) RETURNS TABLE(key text, start bigint, stop bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT key, start, start + length FROM seqpat_store.sequences
    WHERE tree_id = tree AND id = wanted LIMIT 1
$$;


CREATE FUNCTION seqpat_store.sequence_with_key(dataset integer, wanted text) RETURNS TABLE(tree integer, id integer, start bigint, stop bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT tree_id, id, start, start + length FROM seqpat_store.sequences
    WHERE dataset_id = dataset AND key = wanted COLLATE "default" LIMIT 1
$$;


CREATE FUNCTION seqpat_store.sessions_at(dataset integer, sources text[], bounds text[]) RETURNS text[]
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    RETURN ARRAY(
        SELECT (SELECT * FROM seqpat_store.sessions_of(dataset, s.key, s.bound) LIMIT 1)
        FROM unnest(sources, bounds) AS s (key, bound));
END $$;


CREATE FUNCTION seqpat_store.sessions_of(dataset integer, source text, bound text) RETURNS SETOF text
    LANGUAGE sql STABLE
    AS $$
    SELECT key FROM seqpat_store.sequences
    WHERE dataset_id = dataset AND key LIKE '%@%Z'
        AND key COLLATE "C" BETWEEN source || '@0' AND bound
        AND strpos(substr(key, length(source) + 2), '@') = 0
    ORDER BY key COLLATE "C" DESC
$$;


CREATE FUNCTION seqpat_store.settings_needed(relation regclass, columns text[]) RETURNS text[]
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
    SELECT ARRAY(
        SELECT DISTINCT setting
        FROM seqpat_store.table_columns(relation) AS c JOIN pg_type AS t ON t.oid = c.type_id,
            jsonb_object_keys(seqpat_store.text_settings()) AS setting
        WHERE c.name = ANY (columns) AND CASE
            WHEN t.typtype = 'e' OR t.oid = ANY ('{bool, int2, int4, int8, numeric, text, varchar,
                bpchar, uuid, json, jsonb}'::regtype[]) THEN false
            WHEN t.oid = ANY ('{date, timestamp}'::regtype[]) THEN setting = 'datestyle'
            WHEN t.oid = 'timestamptz'::regtype THEN setting IN ('datestyle', 'timezone')
            ELSE true END)
$$;


CREATE FUNCTION seqpat_store.signature(a seqpat_store.attachments, relation regclass) RETURNS text
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    RETURN (
        SELECT encode(sha256(convert_to(string_agg(version, ' ' ORDER BY version), 'UTF8')), 'hex')
        FROM (
            SELECT concat('column', xmin, ctid) FROM pg_attribute
            WHERE attrelid = relation AND attname = ANY (a.captured_columns::name[])
            UNION ALL
            SELECT concat('key', xmin, ctid) FROM pg_constraint
            WHERE conrelid = relation AND contype = 'p'
            UNION ALL
            SELECT concat('partition', xmin, ctid) FROM pg_inherits WHERE inhrelid = ANY (members)
            UNION ALL
            -- A rewrite, such as SET UNLOGGED, gives a table a new file and a new TOAST table.
            -- VACUUM FULL and CLUSTER, which keep every row, keep the id of the TOAST table too.
            SELECT concat('storage', coalesce(nullif(reltoastrelid, 0), relfilenode)) FROM pg_class
            WHERE oid = ANY (members)
            UNION ALL
            SELECT concat('trigger', t.xmin, t.ctid)
            FROM seqpat_store.triggers_of(a.dataset_id) AS id JOIN pg_trigger AS t ON t.oid = id
            UNION ALL
            SELECT concat('label', e.xmin, e.ctid)
            FROM seqpat_store.table_columns(relation) AS c JOIN pg_type AS t ON t.oid = c.type_id
            JOIN pg_enum AS e ON e.enumtypid IN (t.oid, t.typelem)
            WHERE c.name = ANY (a.captured_columns)
        ) AS versions (version));
END $$;


CREATE FUNCTION seqpat_store.slice_of(wanted text, segments text[], since date, until date) RETURNS SETOF seqpat_store.slice
    LANGUAGE sql STABLE
    AS $$
    SELECT d.id, d.name, seqpat_store.cap_of(d.length_cap), d.period, d.support_by, d.min_support,
        d.min_support_ratio, d.min_confidence, total.*
    FROM seqpat_store.datasets AS d, LATERAL (
        SELECT coalesce(array_agg(id) FILTER (WHERE events > 0), '{}'), coalesce(sum(sequences), 0),
            coalesce(sum(events), 0), coalesce(sum(nodes), 0), coalesce(max(longest_item), 0)
        FROM seqpat_store.chosen_trees(d.id, segments, since, until)
    ) AS total
    WHERE d.name = wanted COLLATE "default"
$$;


CREATE FUNCTION seqpat_store.sort_expression(cell integer, type text, collation_name text) RETURNS text
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
    SELECT concat(format(CASE
        WHEN type IS NULL THEN 'cells[%s]'
        WHEN starts_with(type, 'pg_catalog.') THEN 'cells[%s]::%s'
        ELSE '(SELECT part FROM json_to_record(json_build_object(''part'', cells[%s])) AS r (part %s))'
    END, cell, type), ' COLLATE ' || collation_name)
$$;


CREATE FUNCTION seqpat_store.sorted_keys(sort_keys json, types text[], collations text[]) RETURNS integer[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    arrays text;
    names text;
    ordering text;
    sorted integer[];
BEGIN
    SELECT
        string_agg(format('%L::%s[]', ARRAY(
            SELECT each ->> number::integer - 1 FROM json_array_elements(sort_keys) AS each
        ), coalesce(type, 'text')), ', ' ORDER BY number),
        string_agg('part' || number, ', ' ORDER BY number),
        string_agg(concat('part', number, ' COLLATE ' || collation_name), ', ' ORDER BY number)
    INTO arrays, names, ordering
    FROM unnest(types, collations) WITH ORDINALITY AS part (type, collation_name, number);
    EXECUTE format('SELECT ARRAY(SELECT number - 1 FROM unnest(%s) WITH ORDINALITY AS k (%s, number)'
        ' ORDER BY %s, number)', arrays, names, ordering) INTO sorted;
    RETURN sorted;
END $$;


CREATE FUNCTION seqpat_store.spelled(candidates seqpat_store.candidate[]) RETURNS TABLE(items text[], codes integer[], support bigint, other bigint, length integer, cut integer, origin integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT text.items, label.codes, c.support, c.other, c.length, c.cut, c.origin
    FROM unnest(candidates) AS c,
        seqpat_store.codes_at(c.tree, c.ref_sequence, c.ref_position, c.length) AS label,
        seqpat_store.decoded(c.tree, label.codes) AS text
    WHERE c.length <= 3
    UNION ALL
    SELECT text.items[:c.length], label.codes[:c.length], c.support, c.other,
        c.length, c.cut, c.origin
    FROM (
        SELECT tree, ref_sequence, ref_position, max(length) AS length, array_agg(each) AS members
        FROM unnest(candidates) AS each WHERE each.length > 3
        GROUP BY tree, ref_sequence, ref_position
    ) AS place,
        seqpat_store.codes_at(place.tree, place.ref_sequence, place.ref_position, place.length)
            AS label,
        seqpat_store.decoded(place.tree, label.codes) AS text,
        unnest(place.members) AS c
$$;


CREATE FUNCTION seqpat_store.spelled_in_place(candidates seqpat_store.candidate[]) RETURNS TABLE(items text[], support bigint, key text, at bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT text.items, c.support, s.key, c.ref_position - s.start + 1
    FROM unnest(candidates) AS c, seqpat_store.sequence(c.tree, c.ref_sequence) AS s,
        seqpat_store.codes_at(c.tree, c.ref_sequence, c.ref_position, c.length) AS label,
        seqpat_store.decoded(c.tree, label.codes) AS text
$$;


CREATE FUNCTION seqpat_store.statement_triggers_suffice(relation regclass) RETURNS boolean
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
    SELECT relkind = 'r' AND version >= CASE version / 10000
        WHEN 15 THEN 150018 WHEN 16 THEN 160015 WHEN 17 THEN 170011 ELSE 180006 END
    FROM pg_class, CAST(current_setting('server_version_num') AS integer) AS version
    WHERE oid = relation
$$;


CREATE FUNCTION seqpat_store.stopping(tree integer, counted text, node integer, depth integer, ref_sequence integer, ref_position bigint, support bigint, length integer) RETURNS TABLE(stopped bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT CASE
        WHEN support = 0 OR stopping.depth > length THEN 0
        WHEN node IS NULL THEN 1 - (
            SELECT count(*) FROM seqpat_store.code_at(tree, ref_sequence, ref_position + length))
        ELSE support - (
            SELECT coalesce(sum(seqpat_store.support_of(counted, occurrences, sequences, starts)), 0)
            FROM seqpat_store.frequent_children(tree, counted, node, 1))
    END OFFSET 0
$$;


CREATE FUNCTION seqpat_store.stops_on(arcs seqpat_store.arc_in_tree[], counted text) RETURNS TABLE(arc integer, stopped bigint, place bigint[])
    LANGUAGE sql STABLE
    AS $$
    SELECT a.arc, s.stopped, ARRAY[a.tree, l.ref_sequence, l.ref_position, l.node]
    FROM unnest(arcs) AS a, LATERAL (SELECT (a.locus).*) AS l, seqpat_store.stopping(a.tree, counted,
        l.node, l.depth, l.ref_sequence, l.ref_position, l.support, a.depth) AS s
    WHERE s.stopped > 0
$$;


CREATE FUNCTION seqpat_store.stretches_of(q seqpat_store.question, arcs seqpat_store.arc[], ends_with integer[], reach integer) RETURNS SETOF seqpat_store.stretch
    LANGUAGE sql STABLE
    AS $$
    SELECT a.tree, a.ref_sequence, a.ref_position, a.occurrences, a.sequences, a.starts, a.support,
        a.parent, a.parent_support, a.parent_depth, passing.shortest, passing.longest
    FROM unnest(arcs) AS a,
        LATERAL (SELECT
            greatest(CASE WHEN q.kind = 'all' THEN a.parent_depth + 1 ELSE a.depth END,
                q.min_length, a.contained_at),
            least(a.depth, reach)
        ) AS lengths (shortest, longest),
        LATERAL (
            SELECT lengths.shortest, lengths.longest WHERE q.ends_with IS NULL
            UNION ALL
            SELECT length, length
            FROM (SELECT coalesce(ends_with, seqpat_store.encoded(a.tree, q.ends_with)) OFFSET 0)
                AS run (codes), seqpat_store.run_ends(a.tree, a.ref_sequence, a.ref_position,
                    lengths.shortest, lengths.longest, run.codes)
            WHERE q.ends_with IS NOT NULL AND (lengths.longest > a.parent_depth + 1
                OR a.first_item = codes[cardinality(codes)])
        ) AS passing
    WHERE a.contained_at IS NOT NULL AND lengths.shortest <= lengths.longest
    LIMIT seqpat_store.max_rows() + 1
$$;


CREATE FUNCTION seqpat_store.suffix_length(tree integer, cap integer, sequence integer, at bigint) RETURNS TABLE(length integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT least(cap, s.stop - at)::integer FROM seqpat_store.sequence(tree, sequence) AS s
$$;


CREATE FUNCTION seqpat_store.support_of(counted text, occurrences integer, sequences integer, starts integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE counted
        WHEN 'occurrences' THEN occurrences WHEN 'sequences' THEN sequences ELSE starts END
$$;


CREATE FUNCTION seqpat_store.supports_of(trees integer[], cap integer, counted text, runs text[]) RETURNS TABLE(items text[], support bigint)
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN QUERY
    SELECT each.items,
        (SELECT sum(l.support)::bigint FROM seqpat_store.loci(trees, cap, counted, each.items) AS l)
    FROM (SELECT unnest(runs)::text[] AS items) AS each;
END $$;


CREATE FUNCTION seqpat_store.swap_settings(settings jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    AS $$
DECLARE
    before jsonb := (SELECT pg_catalog.jsonb_object_agg(key, pg_catalog.current_setting(key))
                     FROM pg_catalog.jsonb_each_text(settings));
BEGIN
    PERFORM pg_catalog.set_config(key, value, true) FROM pg_catalog.jsonb_each_text(settings);
    RETURN before;
END $$;


CREATE FUNCTION seqpat_store.table_columns(relation regclass) RETURNS TABLE(name text, type text, sort_type text, sort_collation text, key_position integer, virtual boolean, type_id oid)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE types (number, id, modifier) AS (
        SELECT attnum, atttypid, atttypmod FROM pg_attribute
        WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT types.number, t.typbasetype, t.typtypmod
        FROM types JOIN pg_type AS t ON t.oid = types.id AND t.typtype = 'd'
    )
    SELECT a.attname::text COLLATE "default",
        CASE WHEN t.oid = 'bpchar'::regtype AND types.modifier < 0 THEN 'text'
            ELSE format_type(t.oid, NULL) END,
        CASE WHEN t.typcategory <> 'A' AND t.typarray <> 0
            AND (t.typtype IN ('b', 'e') OR t.typnamespace = 'pg_catalog'::regnamespace)
            THEN format('%s.%I', t.typnamespace::regnamespace, t.typname) COLLATE "default" END,
        nullif(a.attcollation, 0)::regcollation::text,
        (SELECT array_position(k.conkey, a.attnum) FROM pg_constraint AS k
         WHERE k.conrelid = relation AND k.contype = 'p'),
        a.attgenerated = 'v', t.oid
    FROM types JOIN pg_type AS t ON t.oid = types.id AND t.typtype <> 'd'
    JOIN pg_attribute AS a ON a.attrelid = relation AND a.attnum = types.number;
END $$;


CREATE FUNCTION seqpat_store.table_named(given text) RETURNS regclass
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    spelling text;
    relation regclass;
BEGIN
    FOREACH spelling IN ARRAY ARRAY[given, pg_catalog.quote_ident(given), pg_catalog.concat(
        pg_catalog.quote_ident(pg_catalog.split_part(given, '.', 1)), '.',
        pg_catalog.quote_ident(pg_catalog.substring(given, '[.](.*)')))]
    LOOP
        BEGIN
            relation := pg_catalog.to_regclass(spelling);
        EXCEPTION WHEN invalid_name OR syntax_error OR feature_not_supported THEN
            CONTINUE;
        END;
        IF relation IS NOT NULL THEN
            RETURN relation;
        END IF;
    END LOOP;
    RAISE undefined_object USING MESSAGE = pg_catalog.format('table %s does not exist', given),
        HINT = 'Give its schema too, as in app.events.';
END $$;


CREATE FUNCTION seqpat_store.terminal(tree integer, node integer, packed bytea, sequence integer, at bigint) RETURNS SETOF seqpat_store.terminal_row
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM seqpat_store.unpacked(node, packed) WHERE position = at AND sequence_id = sequence
    UNION ALL
    SELECT sequence_id, position, parent, first_item, starts FROM seqpat_store.spilled_terminals
    WHERE tree_id = tree AND sequence_id = sequence AND position = at
    LIMIT 1
$$;


CREATE FUNCTION seqpat_store.terminal_children(tree integer, node integer) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT NULL::integer, t.parent, t.first_item, NULL::integer, NULL::integer, t.sequence_id,
        t.position, 1, 1, t.starts, NULL::bytea
    FROM seqpat_store.node(tree, node) AS n, seqpat_store.terminals_of(tree, n.id, n.terminals) AS t
$$;


CREATE FUNCTION seqpat_store.terminals_of(tree integer, node integer, packed bytea) RETURNS SETOF seqpat_store.terminal_row
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM seqpat_store.unpacked(node, packed)
    UNION ALL
    SELECT sequence_id, position, parent, first_item, starts FROM seqpat_store.spilled_terminals
    WHERE tree_id = tree AND parent = node
$$;


CREATE FUNCTION seqpat_store.text_settings() RETURNS jsonb
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT '{"timezone": "UTC", "datestyle": "ISO", "intervalstyle": "postgres",
        "extra_float_digits": "1", "bytea_output": "hex", "lc_monetary": "C"}'::jsonb
$$;


CREATE FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$SELECT greatest(at_least, ceil(seqpat_store.exactly(ratio) * total)::bigint)$$;


CREATE FUNCTION seqpat_store.tier_of(count bigint) RETURNS integer
    LANGUAGE sql IMMUTABLE
    AS $$ SELECT 65 - position(B'1' IN count::bit(64)) $$;


CREATE FUNCTION seqpat_store.timed_in(tree integer, anywhere boolean) RETURNS TABLE(timed boolean)
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN QUERY SELECT true
    WHERE (SELECT min(first_time) FROM seqpat_store.sequences WHERE tree_id = tree) IS NOT NULL
        OR anywhere AND EXISTS (
            SELECT FROM seqpat_store.blocks, unnest(times) AS time
            WHERE tree_id = tree AND times IS NOT NULL AND time IS NOT NULL);
END $$;


CREATE FUNCTION seqpat_store.times_in(tree integer, cap integer, pattern text[]) RETURNS TABLE(times timestamp with time zone[])
    LANGUAGE plpgsql STABLE
    AS $$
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


CREATE FUNCTION seqpat_store.times_or_nulls(times timestamp with time zone[], items integer[]) RETURNS timestamp with time zone[]
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT coalesce(times, array_fill(NULL::timestamptz, ARRAY[cardinality(items)]))
$$;


CREATE FUNCTION seqpat_store.top_pairings(q seqpat_store.question, min_confidence numeric) RETURNS seqpat_store.pairing[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    threshold bigint := q.ceiling;
    walked record;
    pairings seqpat_store.pairing[];
BEGIN
    IF q.tree IS NOT NULL AND q.counted = 'occurrences' AND q.max_length = q.cap
        AND num_nonnulls(q.starts_with, q.ends_with, q.containing) = 0
    THEN
        pairings := seqpat_store.certain_pairings(q);
        IF pairings IS NOT NULL THEN
            RETURN pairings;
        END IF;
        threshold := q.min_support;
    END IF;
    LOOP
        walked := seqpat_store.walk(q, threshold, q.max_length);
        pairings := seqpat_store.pairings(q, walked.stretches, walked.lineage, 1);
        IF (SELECT sum(rules) FROM unnest(pairings)) >= q.top THEN
            RETURN pairings;
        END IF;
        EXIT WHEN threshold = q.min_support;
        threshold := greatest(threshold / 2, q.min_support);
    END LOOP;
    -- Every stretch makes a rule with its parent, so the best `top` of those bound the confidence.
    RETURN seqpat_store.pairings(q, walked.stretches, walked.lineage, greatest(min_confidence, (
        SELECT support::numeric / parent_support - 1e-15 FROM unnest(walked.stretches)
        WHERE parent_depth > 0
        ORDER BY support::double precision / parent_support DESC OFFSET q.top - 1 LIMIT 1
    )));
END $$;


CREATE FUNCTION seqpat_store.top_stretches(q seqpat_store.question) RETURNS seqpat_store.stretch[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    -- What is maximal depends on the minimum support, so only a walk down to it can tell.
    threshold bigint := CASE WHEN q.kind = 'maximal' THEN q.min_support ELSE q.ceiling END;
    reach integer := CASE WHEN q.kind = 'maximal' THEN q.max_length
        ELSE least(q.min_length + 1, q.max_length) END;
    walked record;
    last_support bigint;
    last_length bigint;
BEGIN
    LOOP
        walked := seqpat_store.walk(q, threshold, reach);
        -- The support and length of row number `top`. At each length the number of patterns
        -- changes only where a stretch begins or ends, so count between those points.
        WITH changes AS (
            SELECT s.support, edge.length, sum(edge.change) AS change
            FROM unnest(walked.stretches) AS s,
                LATERAL (VALUES (s.shortest, 1), (s.longest + 1, -1)) AS edge (length, change)
            GROUP BY s.support, edge.length
        ), bands AS (
            SELECT support, length, sum(change) OVER by_length AS width,
                lead(length) OVER by_length - length AS lengths
            FROM changes WINDOW by_length AS (PARTITION BY support ORDER BY length)
        ), counted AS (
            SELECT *, sum(width * lengths) OVER (ORDER BY support DESC, length) AS rows_so_far
            FROM bands WHERE width > 0
        )
        SELECT support, length + lengths - 1 - div(rows_so_far - q.top, width)
        INTO last_support, last_length
        FROM counted WHERE rows_so_far >= q.top ORDER BY rows_so_far LIMIT 1;

        IF walked.beyond > coalesce(last_support, 0) THEN
            reach := least(2::bigint * reach, q.max_length);
        ELSIF last_support IS NOT NULL THEN
            RETURN ARRAY(
                SELECT ROW(tree, ref_sequence, ref_position, occurrences, sequences, starts, support,
                    parent, parent_support, parent_depth, shortest,
                    CASE WHEN support = last_support THEN least(longest, last_length)
                        ELSE longest END
                )::seqpat_store.stretch
                FROM unnest(walked.stretches)
                WHERE support > last_support OR support = last_support AND shortest <= last_length
            );
        ELSIF threshold > q.min_support THEN
            threshold := greatest(threshold / 2, q.min_support);
        ELSE
            RETURN walked.stretches;
        END IF;
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.trees_of(given text) RETURNS SETOF seqpat_store.trees
    LANGUAGE plpgsql STABLE
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    c record := seqpat_store.choice(given);
BEGIN
    RETURN QUERY
    SELECT * FROM seqpat_store.chosen_trees((c.d).id, c.segments, c.since, c.until)
    ORDER BY segment COLLATE "C", period, number;
END $$;


CREATE FUNCTION seqpat_store.triggers_of(dataset integer) RETURNS SETOF oid
    LANGUAGE plpgsql STABLE ROWS 5
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    routines oid[] := ARRAY[to_regproc('seqpat_store.queue_rows_' || dataset),
        to_regproc('seqpat_store.queue_reload_' || dataset)];
BEGIN
    RETURN QUERY
    SELECT t.oid FROM pg_depend AS d JOIN pg_trigger AS t ON t.oid = d.objid
    WHERE d.refclassid = 'pg_proc'::regclass AND d.refobjid = ANY (routines)
        AND d.classid = 'pg_trigger'::regclass
        AND (SELECT relpersistence <> 't' FROM pg_class WHERE oid = t.tgrelid);
END $$;


CREATE FUNCTION seqpat_store.triggers_to_mend(dataset integer, relation regclass) RETURNS TABLE(member regclass, trigger_name text, definition text, firing "char")
    LANGUAGE plpgsql STABLE ROWS 5
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    owned boolean := seqpat_store.owns_family(relation);
    has_replica_trigger boolean := EXISTS (
        SELECT FROM pg_trigger WHERE tgrelid = relation AND tgenabled IN ('R', 'A')
            AND tgname = format('seqpat_%s_replica', dataset));
BEGIN
    RETURN QUERY
    SELECT w.* FROM seqpat_store.wanted_triggers(dataset, relation) AS w, LATERAL (SELECT (
        SELECT tgenabled FROM pg_trigger WHERE tgrelid = w.member AND tgname = w.trigger_name::name
    )) AS t (firing)
    WHERE t.firing IS DISTINCT FROM w.firing AND (owned OR (
        w.firing = 'R' OR t.firing = 'O' OR t.firing = 'A' AND NOT has_replica_trigger) IS NOT TRUE);
END $$;


CREATE FUNCTION seqpat_store.undefine_trigger_functions(dataset integer) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET client_min_messages TO 'error'
    AS $$
BEGIN
    EXECUTE format('DROP FUNCTION IF EXISTS seqpat_store.%I, seqpat_store.%I CASCADE',
        'queue_rows_' || dataset, 'queue_reload_' || dataset);
END $$;


CREATE FUNCTION seqpat_store.unextendable(q seqpat_store.question, arcs seqpat_store.arc[]) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    SET enable_nestloop TO 'off'
    AS $$
BEGIN
    RETURN ARRAY(
        WITH extended (node, depth, support) AS (
            SELECT parent, parent_depth, support FROM unnest(arcs)
            UNION ALL
            SELECT link, depth - 1, support FROM unnest(arcs)
        )
        SELECT a FROM unnest(arcs) AS a
        WHERE a.wanted AND NOT EXISTS (
            SELECT FROM extended AS e WHERE e.node = a.node AND e.depth = a.depth
                AND (q.kind = 'maximal' OR e.support = a.support))
    );
END $$;


CREATE FUNCTION seqpat_store.uninstall_triggers(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET lock_timeout TO '400ms'
    AS $$
BEGIN
    PERFORM seqpat_store.outwait_autovacuum(seqpat_store.attached_table(a));
    BEGIN
        -- Parents first, as writers lock them, where the role may. The drop goes in any order.
        EXECUTE format('LOCK TABLE %I.%I', a.table_schema, a.table_name);
    EXCEPTION WHEN insufficient_privilege OR undefined_table OR invalid_schema_name
        OR wrong_object_type THEN
    END;
    PERFORM seqpat_store.undefine_trigger_functions(a.dataset_id);
EXCEPTION WHEN lock_not_available THEN
    RAISE lock_not_available USING MESSAGE = SQLERRM, TABLE = a.table_name;
END $$;


CREATE FUNCTION seqpat_store.unpacked(node integer, packed bytea) RETURNS SETOF seqpat_store.terminal_row
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT abs(seqpat_store.integer_at(packed, at + 4)),
        seqpat_store.integer_at(packed, at + 8)::bigint << 32
            | (seqpat_store.integer_at(packed, at + 12)::bigint & 4294967295),
        node, seqpat_store.integer_at(packed, at), get_byte(packed, at + 4) >> 7
    FROM (SELECT generate_series(0, length(packed) - 16, 16) AS at) AS each
$$;


CREATE FUNCTION seqpat_store.unused_keys(dataset integer, count bigint, taken text[]) RETURNS text[]
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    first bigint;
    keys text[];
BEGIN
    SELECT next_key_number INTO first FROM seqpat_store.datasets WHERE id = dataset
    FOR NO KEY UPDATE;
    keys := ARRAY(
        SELECT number::text
        FROM (SELECT generate_series(first, 9223372036854775807) AS number) AS numbers
        WHERE number::text NOT IN (SELECT unnest(taken))
            AND NOT EXISTS (SELECT FROM seqpat_store.sequence_with_key(dataset, number::text) OFFSET 0)
        LIMIT count
    );
    UPDATE seqpat_store.datasets SET next_key_number = keys[count]::bigint + 1 WHERE id = dataset;
    RETURN keys;
END $$;


CREATE FUNCTION seqpat_store.unused_node_ids(tree integer, wanted integer) RETURNS integer[]
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    ids integer[] := '{}';
    first integer;
    stop integer;
    never_used integer;
    budget bigint;
BEGIN
    SELECT next_node_to_reuse, next_node, least(next_node - 1, 32::bigint * wanted + 1000)
    INTO first, never_used, budget FROM seqpat_store.trees WHERE id = tree;
    WHILE budget > 0 AND cardinality(ids) < wanted LOOP
        IF first >= never_used THEN
            first := 1;
        END IF;
        stop := least(never_used, first + least(budget, 4 * wanted));
        ids := ids || ARRAY(
            SELECT generate_series(first, stop - 1)
            EXCEPT
            SELECT id FROM seqpat_store.nodes
            WHERE tree_id = tree AND id >= first AND id < stop
            ORDER BY 1
        );
        budget := budget - (stop - first);
        first := stop;
    END LOOP;
    UPDATE seqpat_store.trees SET next_node_to_reuse = coalesce(ids[wanted] + 1, first)
    WHERE id = tree;
    RETURN ids[:wanted];
END $$;


CREATE FUNCTION seqpat_store.variants_in(tree integer) RETURNS TABLE(digest bytea, sequences bigint, length integer, sequence integer, start bigint)
    LANGUAGE plpgsql STABLE
    AS $$
#variable_conflict use_column
DECLARE
    names text[] := seqpat_store.dictionary(tree);
    digests bytea[] := ARRAY(SELECT sha256(convert_to(name, 'UTF8')) FROM unnest(names) AS name);
BEGIN
    RETURN QUERY
    SELECT (SELECT sha256(string_agg(substr(digests[code + 1], 1, 16), ''))
            FROM (SELECT unnest(codes) AS code) AS each),
        sequences, cardinality(codes), place[1]::integer, place[2]
    FROM (
        SELECT whole.codes, count(*) AS sequences, min(ARRAY[s.id, s.start]) AS place
        FROM seqpat_store.sequences AS s, seqpat_store.codes_at(tree, s.id, s.start, s.length) AS whole
        WHERE s.tree_id = tree GROUP BY whole.codes
    ) AS grouped;
END $$;


CREATE FUNCTION seqpat_store.variants_read(s seqpat_store.slice, top bigint) RETURNS seqpat_store.candidate[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(place[1], place[2], place[3], sequences, NULL, length, NULL, NULL
            )::seqpat_store.candidate
        FROM (
            SELECT min(ARRAY[t.tree, v.sequence, v.start]) AS place, sum(v.sequences) AS sequences,
                v.length
            FROM unnest(s.trees) AS t (tree), seqpat_store.variants_in(t.tree) AS v
            GROUP BY v.digest, v.length ORDER BY 2 DESC, v.length
            FETCH FIRST (coalesce(top, s.sequences)) ROWS WITH TIES
        ) AS leading_variants
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;


CREATE FUNCTION seqpat_store.variants_walked(s seqpat_store.slice, top bigint) RETURNS seqpat_store.candidate[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    q seqpat_store.question :=
        seqpat_store.ask(s, 'sequences', 1, NULL, 'all', NULL, NULL, NULL, NULL, NULL, top);
    reach integer := least(s.cap, 256);
    threshold bigint := s.sequences / top;
    best seqpat_store.candidate[];
    last_support bigint;
BEGIN
    q.counted := 'starts';
    -- The second bound keeps the walk within its limit on arcs.
    WHILE threshold >= greatest(4, s.events / seqpat_store.max_rows()) LOOP
        -- An arc that is cut stands for every longer variant, with all that they could have.
        best := ARRAY(
            SELECT ROW(place[1], place[2], place[3], sequences, place[4], depth, NULL, NULL
                )::seqpat_store.candidate
            FROM seqpat_store.arcs_with_stops(q, threshold, 1, reach - 1, reach),
                LATERAL (SELECT CASE WHEN depth = reach THEN support ELSE stopped END) AS most (sequences)
            WHERE sequences > 0 ORDER BY sequences DESC, depth
            FETCH FIRST (top) ROWS WITH TIES
        );
        last_support := (best[least(top, cardinality(best) + 1)]).support;
        IF last_support >= threshold THEN
            EXIT WHEN EXISTS (SELECT FROM unnest(best) WHERE length = reach);
            RETURN ARRAY(SELECT c FROM seqpat_store.in_whole_sequences(best) AS c);
        END IF;
        threshold := greatest(threshold / 3, last_support);
    END LOOP;
    RETURN NULL;
END $$;


CREATE FUNCTION seqpat_store.walk(q seqpat_store.question, threshold bigint, reach integer, OUT stretches seqpat_store.stretch[], OUT beyond bigint, OUT lineage bigint[]) RETURNS record
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    deepest integer := reach + (q.kind <> 'all')::integer;
    searches boolean := q.ends_with IS NOT NULL OR q.containing IS NOT NULL;
    lists_all boolean := q.kind = 'all' AND q.top IS NULL AND NOT searches;
    containing integer[] := seqpat_store.encoded(q.tree, q.containing);
    ends_with integer[] := seqpat_store.encoded(q.tree, q.ends_with);
    seeds seqpat_store.arc[] := CASE WHEN q.tree IS NOT NULL THEN seqpat_store.seeds(q, threshold) END;
    arcs seqpat_store.arc[];
BEGIN
    IF searches AND q.starts_with IS NULL AND q.tree IS NOT NULL THEN
        arcs := seqpat_store.arcs_around(q, threshold, reach);
    END IF;
    -- The running totals stop the walk as soon as it is known to be too large.
    arcs := coalesce(arcs, ARRAY(
        SELECT arc FROM (
            SELECT a::seqpat_store.arc AS arc, count(*) OVER so_far AS arcs,
                sum(greatest(least(a.depth, reach) - greatest(a.parent_depth + 1, q.min_length), 0))
                    -- Below the arc that holds `containing`, nothing is searched for it.
                    FILTER (WHERE lists_all OR q.ends_with IS NOT NULL AND q.kind = 'all'
                        OR coalesce(a.contained_at > a.parent_depth, true))
                    OVER so_far AS inside_arcs
            FROM (
                SELECT * FROM seqpat_store.arcs_below(q, seeds, containing, threshold, deepest)
                UNION ALL
                SELECT * FROM seqpat_store.forest_arcs(q, threshold, deepest) WHERE q.tree IS NULL
            ) AS a
            WINDOW so_far AS (ROWS UNBOUNDED PRECEDING)
        ) AS walked
        WHERE CASE
            WHEN lists_all AND walked.inside_arcs > seqpat_store.max_rows()
                THEN seqpat_store.refuse(q, 'the answer has more than 1,000,000 rows')
            WHEN walked.arcs > seqpat_store.max_rows()
                THEN seqpat_store.refuse(q, 'the question covers more than 1,000,000 arcs')
            WHEN walked.inside_arcs > 50000000
                THEN seqpat_store.refuse(q, 'the question searches more than 50,000,000 items')
            ELSE true END
    ));
    beyond := 0;
    IF reach < q.max_length THEN
        SELECT coalesce(max(support), 0) INTO beyond
        FROM unnest(arcs) WHERE wanted AND depth >= reach;
    END IF;
    IF q.kind <> 'all' THEN
        arcs := seqpat_store.unextendable(q, CASE WHEN q.tree IS NULL
            THEN seqpat_store.with_rescanned_links(arcs)
            ELSE seqpat_store.with_stored_links(q, arcs) END);
    ELSIF q.tree IS NULL THEN
        lineage := ARRAY(SELECT ARRAY[depth, parent, parent_depth, parent_support] FROM unnest(arcs));
    END IF;

    stretches := ARRAY(SELECT s FROM seqpat_store.stretches_of(q, arcs, ends_with, reach) AS s);
    IF cardinality(stretches) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 patterns');
    END IF;
END $$;


CREATE FUNCTION seqpat_store.wanted_triggers(dataset integer, relation regclass) RETURNS TABLE(member regclass, trigger_name text, definition text, firing "char")
    LANGUAGE plpgsql STABLE ROWS 5
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    members oid[] := seqpat_store.family(relation);
    unwanted_way text := CASE WHEN seqpat_store.statement_triggers_suffice(relation)
        THEN 'by row' ELSE 'by statement' END;
BEGIN
    RETURN QUERY
    SELECT m.id::regclass, named.name,
        format('CREATE OR REPLACE TRIGGER %I AFTER %s ON %s %s EXECUTE FUNCTION seqpat_store.%I()',
            named.name, kind.events,
            CASE kind.suffix WHEN 'row' THEN relation ELSE m.id::regclass END,
            kind.clause, kind.routine || dataset),
        kind.fires::"char"
    FROM unnest(members) WITH ORDINALITY AS m (id, number), (VALUES
        ('always', 'truncate', 'TRUNCATE', '', 'queue_reload_', 'A'),
        ('by row', 'row', 'INSERT OR UPDATE OR DELETE', 'FOR EACH ROW', 'queue_rows_', 'A'),
        ('by statement', 'insert', 'INSERT', 'REFERENCING NEW TABLE new_rows', 'queue_rows_', 'O'),
        ('by statement', 'update', 'UPDATE', 'REFERENCING OLD TABLE old_rows NEW TABLE new_rows',
            'queue_rows_', 'O'),
        ('by statement', 'delete', 'DELETE', 'REFERENCING OLD TABLE old_rows', 'queue_rows_', 'O'),
        -- The condition keeps it from counting rows twice after an ENABLE TRIGGER ALL.
        ('by statement', 'replica', 'INSERT OR UPDATE OR DELETE',
            $when$FOR EACH ROW WHEN (current_setting('session_replication_role') = 'replica')$when$,
            'queue_rows_', 'R')
    ) AS kind (way, suffix, events, clause, routine, fires),
        format('seqpat_%s_%s', dataset, kind.suffix) AS named (name)
    WHERE kind.way <> unwanted_way ORDER BY m.number;
END $_$;


CREATE FUNCTION seqpat_store.ways_on(counted text, l seqpat_store.locus, length integer, wanted text, bar bigint) RETURNS SETOF seqpat_store.locus
    LANGUAGE sql STABLE
    AS $$
    SELECT l.tree, id, depth, first_item, ref_sequence, ref_position, occurrences, sequences, starts,
        seqpat_store.support_of(counted, occurrences, sequences, starts)
    FROM (
        SELECT * FROM seqpat_store.frequent_children(l.tree, counted, l.node, bar)
        WHERE l.depth = length AND wanted IS NULL
        UNION ALL
        SELECT child.* FROM seqpat_store.code(l.tree, wanted),
            seqpat_store.child(l.tree, l.node, code) AS child
        WHERE l.depth = length AND wanted IS NOT NULL
        UNION ALL
        SELECT l.node, NULL, code, l.depth, NULL, l.ref_sequence, l.ref_position,
            l.occurrences, l.sequences, l.starts, NULL
        FROM seqpat_store.code_at(l.tree, l.ref_sequence, l.ref_position + length)
        WHERE l.depth IS DISTINCT FROM length
    ) AS children
$$;


CREATE FUNCTION seqpat_store.with_rescanned_links(arcs seqpat_store.arc[]) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    -- Most rescans need only an arc's first few items, so those are read for all arcs at once.
    places seqpat_store.candidate[] := ARRAY(
        SELECT ROW(tree, ref_sequence, ref_position + parent_depth, NULL, NULL,
            least(depth - parent_depth, 3), NULL, node)::seqpat_store.candidate
        FROM unnest(arcs));
    beginnings text[] := ARRAY(SELECT items::text FROM seqpat_store.spelled(places) ORDER BY origin);
    children jsonb := (
        SELECT jsonb_object_agg(parent || ' ' || (beginnings[node]::text[])[1], node) FROM unnest(arcs));
    depths integer[] := ARRAY(SELECT depth FROM unnest(arcs));
    -- For each arc, the deepest arc whose label begins its own without the first item.
    floors integer[] := array_fill(0, ARRAY[cardinality(arcs)]);
    linked seqpat_store.arc[] := '{}';
    a seqpat_store.arc;
    target integer;
    next integer;
    at integer;
    item text;
BEGIN
    FOREACH a IN ARRAY arcs LOOP
        IF a.link IS NOT NULL THEN
            target := coalesce(floors[a.parent], 0);
            WHILE coalesce(depths[target], 0) < a.depth - 1 LOOP
                at := 1 + coalesce(depths[target], 0);
                item := (beginnings[a.node]::text[])[at - a.parent_depth + 1];
                IF item IS NULL THEN
                    SELECT named.item INTO item
                    FROM seqpat_store.code_at(a.tree, a.ref_sequence, a.ref_position + at),
                        seqpat_store.item(a.tree, code) AS named;
                END IF;
                next := children ->> (target || ' ' || item);
                EXIT WHEN coalesce(depths[next] >= a.depth, true);
                target := next;
            END LOOP;
            floors[a.node] := target;
            a.link := target;
        END IF;
        linked := array_append(linked, a);
    END LOOP;
    RETURN linked;
END $$;


CREATE FUNCTION seqpat_store.with_stored_links(q seqpat_store.question, arcs seqpat_store.arc[]) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(a.node, a.parent, CASE
                WHEN a.node IS NULL THEN (
                    SELECT id FROM seqpat_store.parent_of(a.tree, a.ref_sequence, a.ref_position + 1)
                    WHERE depth = a.depth - 1
                ) WHEN a.depth = q.cap THEN (
                    SELECT (seqpat_store.locate(a.tree, q.cap, q.counted, codes)).node
                    FROM seqpat_store.codes_at(a.tree, a.ref_sequence, a.ref_position + 1, a.depth - 1)
                ) ELSE a.link END,
            a.tree, a.ref_sequence, a.ref_position, a.occurrences, a.sequences, a.starts, a.support,
            a.parent_support, a.parent_depth, a.depth, a.first_item, a.contained_at,
            a.wanted AND (a.node IS NOT NULL OR a.depth = q.cap OR a.starts = 1))::seqpat_store.arc
        FROM unnest(arcs) AS a);
END $$;


CREATE FUNCTION seqpat_store.write_sequences(tree integer, spans seqpat_store.span[], keys text[], added_sequences integer, added_events integer, next_id integer, latest timestamp with time zone) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    dataset integer;
    new_keys integer := cardinality(array_remove(keys, NULL));
    emptied integer := new_keys - added_sequences;
    made bigint;
BEGIN
    UPDATE seqpat_store.trees SET sequences = sequences + added_sequences,
        events = events + added_events, next_sequence = next_id,
        latest_time = greatest(latest_time, latest)
    WHERE id = tree RETURNING dataset_id INTO dataset;

    IF emptied > 0 THEN
        DELETE FROM seqpat_store.sequences WHERE ctid = ANY (ARRAY(
            SELECT (SELECT ctid FROM seqpat_store.sequences WHERE tree_id = tree AND id = s.sequence_id)
            FROM unnest(spans) AS s WHERE s.start = s.stop
        ));
    END IF;
    IF cardinality(keys) > new_keys + emptied THEN
        UPDATE seqpat_store.sequences AS old SET start = s.start, length = s.stop - s.start,
            first_time = (SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1))
        FROM unnest(spans, keys) AS s (id, start, stop, key)
        WHERE s.key IS NULL AND s.start < s.stop AND old.tree_id = tree AND old.id = s.id;
    END IF;
    IF new_keys = 0 THEN
        RETURN;
    END IF;

    INSERT INTO seqpat_store.sequences (tree_id, id, dataset_id, key, start, length, first_time)
    SELECT tree, s.id, dataset, s.key, s.start, s.stop - s.start,
        (SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1))
    FROM unnest(spans, keys) AS s (id, start, stop, key) WHERE s.key IS NOT NULL
    ON CONFLICT DO NOTHING;
    GET DIAGNOSTICS made = ROW_COUNT;
    IF made < new_keys THEN
        RAISE serialization_failure USING
            MESSAGE = 'another transaction has just given the same key to a sequence in another tree',
            HINT = 'The transaction might succeed if retried.';
    END IF;
END $$;


CREATE FUNCTION seqpat_store.write_sources(dataset integer, gone text[], keys text[], sequences text[], items text[], times timestamp with time zone[], stored boolean[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    written bigint;
BEGIN
    DELETE FROM seqpat_store.sources WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM seqpat_store.sources AS s
                WHERE s.dataset_id = dataset AND s.key = wanted.key)
        FROM unnest(gone) AS wanted (key)));
    INSERT INTO seqpat_store.sources (dataset_id, key, sequence, last_item, last_time)
    SELECT dataset, key, sequence, item, time
    FROM unnest(keys, sequences, items, times, stored) AS given (key, sequence, item, time, known)
    WHERE NOT known ORDER BY key COLLATE "C" ON CONFLICT DO NOTHING;
    GET DIAGNOSTICS written = ROW_COUNT;
    IF written < cardinality(array_remove(stored, true)) THEN
        RAISE serialization_failure USING MESSAGE = 'another transaction added the same key';
    END IF;
    INSERT INTO seqpat_store.sources (dataset_id, key, sequence, last_item, last_time)
    SELECT dataset, key, sequence, item, time
    FROM unnest(keys, sequences, items, times, stored) AS given (key, sequence, item, time, known)
    WHERE known ON CONFLICT (dataset_id, key) DO UPDATE
    SET sequence = excluded.sequence, last_item = excluded.last_item, last_time = excluded.last_time;
END $$;


CREATE FUNCTION seqpat_store.write_tree(tree integer, new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[], packed bytea, removed_nodes integer[], spilled seqpat_store.terminal_row[], unspilled seqpat_store.place[], patches seqpat_store.chain_patch[], chain_changes integer[], removed_items integer[], next_id integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    size integer;
BEGIN
    IF cardinality(unspilled) > 0 THEN
        DELETE FROM seqpat_store.spilled_terminals WHERE ctid = ANY (ARRAY(
            SELECT (SELECT ctid FROM seqpat_store.spilled_terminals AS t WHERE t.tree_id = tree
                    AND t.sequence_id = gone.sequence_id AND t.position = gone.position)
            FROM unnest(unspilled) AS gone));
    END IF;
    IF cardinality(removed_nodes) > 0 THEN
        DELETE FROM seqpat_store.nodes AS n USING unnest(removed_nodes) AS gone (id)
        WHERE n.tree_id = tree AND n.id = gone.id;
    END IF;
    IF cardinality(removed_items) > 0 THEN
        DELETE FROM seqpat_store.items AS i USING unnest(removed_items) AS gone (code)
        WHERE i.tree_id = tree AND i.code = gone.code;
    END IF;

    UPDATE seqpat_store.nodes AS n
    SET parent = c.parent, first_item = c.first_item, long_arc = c.long_arc,
        ref_sequence = c.ref_sequence, ref_position = c.ref_position,
        occurrences = c.occurrences, sequences = c.sequences, starts = c.starts,
        terminals = substring(packed, c.packed_from, c.packed_bytes)
    FROM unnest(changed_nodes) AS c WHERE n.tree_id = tree AND n.id = c.id;

    INSERT INTO seqpat_store.nodes (tree_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences, starts, long_arc, terminals)
    SELECT tree, id, parent, first_item, depth, link, ref_sequence, ref_position,
        occurrences, sequences, starts, long_arc, substring(packed, packed_from, packed_bytes)
    FROM unnest(new_nodes);
    IF cardinality(spilled) > 0 THEN
        INSERT INTO seqpat_store.spilled_terminals
            (tree_id, sequence_id, position, parent, first_item, starts)
        SELECT tree, * FROM unnest(spilled);
    END IF;

    WITH changed AS MATERIALIZED (
        SELECT p.sequence_id, p.base, old.ctid AS row_id,
            seqpat_store.patched(old.parents, chain_changes[p.first:p.last]) AS parents
        FROM unnest(patches) AS p LEFT JOIN LATERAL (
            SELECT ctid, parents FROM seqpat_store.chains AS c
            WHERE c.tree_id = tree AND c.sequence_id = p.sequence_id AND c.base = p.base OFFSET 0
        ) AS old ON true
    ), emptied AS (
        DELETE FROM seqpat_store.chains WHERE ctid = ANY (ARRAY(
            SELECT row_id FROM changed WHERE (0 <= ANY (parents)) IS NOT TRUE))
    )
    INSERT INTO seqpat_store.chains (tree_id, sequence_id, base, parents)
    SELECT tree, sequence_id, base, parents FROM changed WHERE 0 <= ANY (parents)
    ON CONFLICT (tree_id, sequence_id, base) DO UPDATE SET parents = excluded.parents;

    UPDATE seqpat_store.trees
    SET nodes = nodes + cardinality(new_nodes) - cardinality(removed_nodes), next_node = next_id
    WHERE id = tree RETURNING events INTO size;
    -- Tables outgrow their statistics slowly, so look only about every 128 events.
    IF size % 128 < cardinality(chain_changes) / 2 THEN
        PERFORM seqpat_store.keep_statistics_fresh();
    END IF;
END $$;


CREATE TABLE app.parted (
    id integer NOT NULL,
    visitor integer,
    action text,
    at timestamp with time zone,
    note text
)
PARTITION BY RANGE (id);


CREATE TABLE app.early (
    id integer NOT NULL,
    visitor integer,
    action text,
    at timestamp with time zone,
    note text
);


CREATE TABLE app.events (
    id integer NOT NULL,
    visitor integer,
    action text,
    at timestamp with time zone,
    note text
);


CREATE TABLE app.late (
    id integer NOT NULL,
    visitor integer,
    action text,
    at timestamp with time zone,
    note text
);


CREATE VIEW mine.function_compare AS
 SELECT compare.items,
    compare.pattern,
    compare.sequences,
    compare.other_sequences,
    compare.share,
    compare.other_share,
    compare.z
   FROM seqpat.compare(seqpat.slice('split'::text, '{web}'::text[]), min_support => (4)::bigint) compare(items, pattern, sequences, other_sequences, share, other_share, z);


CREATE VIEW mine.function_concise_rules AS
 SELECT concise_rules.antecedent,
    concise_rules.consequent,
    concise_rules.rule,
    concise_rules.support,
    concise_rules.confidence,
    concise_rules.lift
   FROM seqpat.concise_rules('split'::text, (4)::bigint, (0.3)::double precision) concise_rules(antecedent, consequent, rule, support, confidence, lift);


CREATE VIEW mine.function_durations AS
 SELECT durations.step,
    durations.item,
    durations.next_item,
    durations.occurrences,
    durations.median,
    durations.mean,
    durations.p95
   FROM seqpat.durations('split'::text, '{a,b}'::text[]) durations(step, item, next_item, occurrences, median, mean, p95);


CREATE VIEW mine.function_events AS
 SELECT events."position",
    events.item,
    events.occurred_at,
    events.data
   FROM seqpat.events('timed'::text, 'long'::text, start => (100)::bigint, count => (60)::bigint) events("position", item, occurred_at, data);


CREATE VIEW mine.function_find AS
 SELECT find.sequence,
    find."position"
   FROM seqpat.find('timed'::text, '{a,b}'::text[]) find(sequence, "position");


CREATE VIEW mine.function_find_events AS
 SELECT find_events.sequence,
    find_events."position",
    find_events.occurred_at,
    find_events.data
   FROM seqpat.find_events('shaped'::text, '{/a}'::text[]) find_events(sequence, "position", occurred_at, data);


CREATE VIEW mine.function_find_in_context AS
 SELECT find_in_context.sequence,
    find_in_context."position",
    find_in_context.before,
    find_in_context.after
   FROM seqpat.find_in_context('followed'::text, '{a}'::text[], context => (2)::bigint) find_in_context(sequence, "position", before, after);


CREATE VIEW mine.function_funnel AS
 SELECT funnel.step,
    funnel.item,
    funnel.sequences,
    funnel.share,
    funnel.share_of_previous,
    funnel.median_time
   FROM seqpat.funnel('split'::text, '{a,b,c}'::text[], '00:05:00'::interval) funnel(step, item, sequences, share, share_of_previous, median_time);


CREATE VIEW mine.function_funnel_sequences AS
 SELECT funnel_sequences.sequence,
    funnel_sequences.reached
   FROM seqpat.funnel_sequences('shaped'::text, '{/a,/b/:id}'::text[]) funnel_sequences(sequence, reached);


CREATE VIEW mine.function_partitions AS
 SELECT partitions.segment,
    partitions.period,
    partitions.sequences,
    partitions.events
   FROM seqpat.partitions('split'::text) partitions(segment, period, sequences, events);


CREATE VIEW mine.function_paths AS
 SELECT paths.items,
    paths.path,
    paths.occurrences,
    paths.stopped,
    paths.share
   FROM seqpat.paths('split'::text, before => '{c}'::text[], steps => (3)::bigint, min_support => (2)::bigint) paths(items, path, occurrences, stopped, share);


CREATE VIEW mine.function_patterns AS
 SELECT patterns.items,
    patterns.pattern,
    patterns.length,
    patterns.support,
    patterns.occurrences,
    patterns.sequences
   FROM seqpat.patterns('plain'::text, min_support => (1)::bigint, kind => 'closed'::text, top => (40)::bigint) patterns(items, pattern, length, support, occurrences, sequences);


CREATE VIEW mine.function_predict AS
 SELECT predict.item,
    predict.probability,
    predict.occurrences,
    predict.context_length
   FROM seqpat.predict('capped'::text, '{a,b}'::text[]) predict(item, probability, occurrences, context_length);


CREATE VIEW mine.function_rules AS
 SELECT rules.antecedent,
    rules.consequent,
    rules.rule,
    rules.support,
    rules.confidence,
    rules.lift
   FROM seqpat.rules('timed'::text, (3)::bigint, min_confidence => (0.5)::double precision, max_length => (4)::bigint) rules(antecedent, consequent, rule, support, confidence, lift);


CREATE VIEW mine.function_schema_version AS
 SELECT revision.revision
   FROM seqpat.schema_version() revision(revision);


CREATE VIEW mine.function_sequences AS
 SELECT sequences.sequence,
    sequences.length
   FROM seqpat.sequences(seqpat.slice('split'::text, '{ios}'::text[])) sequences(sequence, length);


CREATE VIEW mine.function_size AS
 SELECT size.sequences,
    size.events,
    size.effective_min_support
   FROM ( SELECT size_1.sequences,
            size_1.events,
            size_1.effective_min_support
           FROM seqpat.size('split'::text) size_1(sequences, events, nodes, approximate_bytes, effective_min_support)) size;


CREATE VIEW mine.function_slice AS
 SELECT chosen.chosen
   FROM seqpat.slice('split'::text, '{web}'::text[], '2024-05-06'::date) chosen(chosen);


CREATE VIEW mine.function_support AS
 SELECT support.support
   FROM seqpat.support('plain'::text, '{a,b}'::text[], 'occurrences'::text) support(support);


CREATE VIEW mine.function_transitions AS
 SELECT transitions.item,
    transitions.next_item,
    transitions.occurrences,
    transitions.sequences,
    transitions.probability,
    transitions.share
   FROM seqpat.transitions('split'::text) transitions(item, next_item, occurrences, sequences, probability, share);


CREATE VIEW mine.function_trend AS
 SELECT trend.period,
    trend.sequences,
    trend.support,
    trend.share
   FROM seqpat.trend('split'::text, '{a,b}'::text[]) trend(period, sequences, support, share);


CREATE VIEW mine.function_tune AS
 SELECT tuned.tune
   FROM ( SELECT (seqpat.tune('empty'::text, min_support => (7)::bigint))::text AS tune) tuned;


CREATE VIEW mine.function_unusual AS
 SELECT unusual.sequence,
    unusual.unseen,
    unusual."position",
    unusual.items,
    unusual.run
   FROM seqpat.unusual('plain'::text, 'split'::text, (3)::bigint) unusual(sequence, unseen, "position", items, run);


CREATE VIEW mine.function_variants AS
 SELECT top.items,
    top.sequences,
    top.share
   FROM ( SELECT variants.items,
            variants.sequences,
            variants.share
           FROM seqpat.variants('split'::text, (5)::bigint) variants(items, variant, sequences, share, example)) top;


CREATE VIEW seqpat_store.dataset_totals AS
 SELECT d.name,
    (
        CASE
            WHEN (d.support_by = 'sequences'::text) THEN size.sequences
            ELSE size.events
        END)::double precision AS total
   FROM seqpat_store.datasets d,
    LATERAL seqpat.size(d.name) size(sequences, events, nodes, approximate_bytes, effective_min_support);


CREATE VIEW seqpat.concise_rules AS
 SELECT d.name AS dataset,
    r.antecedent,
    r.consequent,
    r.rule,
    r.support,
    r.confidence,
    r.lift,
    array_to_string(r.antecedent, ' → '::text) AS antecedent_text,
    r.consequent[1] AS consequent_text,
    ((r.support)::double precision / d.total) AS share
   FROM seqpat_store.dataset_totals d,
    LATERAL seqpat.concise_rules(d.name) r(antecedent, consequent, rule, support, confidence, lift);


COMMENT ON VIEW seqpat.concise_rules IS 'The rules that no shorter rule explains, at each dataset''s default support and confidence.';


COMMENT ON COLUMN seqpat.concise_rules.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.concise_rules.antecedent IS 'The items that come first.';


COMMENT ON COLUMN seqpat.concise_rules.consequent IS 'The one item that comes right after.';


COMMENT ON COLUMN seqpat.concise_rules.rule IS 'Both sides as text.';


COMMENT ON COLUMN seqpat.concise_rules.support IS 'The support of both sides together.';


COMMENT ON COLUMN seqpat.concise_rules.confidence IS 'How often the consequent follows, from 0 to 1.';


COMMENT ON COLUMN seqpat.concise_rules.lift IS 'How many times likelier the consequent is here than at any event, by occurrences.';


COMMENT ON COLUMN seqpat.concise_rules.antecedent_text IS 'The antecedent as text.';


COMMENT ON COLUMN seqpat.concise_rules.consequent_text IS 'The consequent as text.';


COMMENT ON COLUMN seqpat.concise_rules.share IS 'Its support as a share of all events or sequences.';


CREATE VIEW mine.view_concise_rules AS
 SELECT concise_rules.dataset,
    concise_rules.antecedent,
    concise_rules.consequent,
    concise_rules.rule,
    concise_rules.support,
    concise_rules.confidence,
    concise_rules.lift,
    concise_rules.antecedent_text,
    concise_rules.consequent_text,
    concise_rules.share
   FROM seqpat.concise_rules;


CREATE TABLE seqpat_store.queue (
    dataset_id integer NOT NULL,
    layout integer DEFAULT '-1'::integer NOT NULL,
    copies integer DEFAULT 0 NOT NULL,
    cells text[] COLLATE pg_catalog."C"
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='5000', autovacuum_vacuum_cost_delay='0', vacuum_truncate='false');

ALTER TABLE ONLY seqpat_store.queue REPLICA IDENTITY FULL;


CREATE VIEW seqpat.datasets AS
 SELECT d.name AS dataset,
    size.sequences,
    size.events,
    d.support_by,
    d.min_support,
    d.min_support_ratio,
    d.min_confidence,
    d.length_cap,
    ( SELECT count(*) AS count
           FROM seqpat_store.queue q
          WHERE (d.attached AND (q.dataset_id = d.id))) AS pending,
    GREATEST(d.updated_at, ( SELECT max(t.updated_at) AS max
           FROM seqpat_store.trees t
          WHERE (t.dataset_id = d.id))) AS updated_at,
    size.nodes,
    size.approximate_bytes,
    size.effective_min_support,
    ((quote_ident(a.table_schema) || '.'::text) || quote_ident(a.table_name)) AS attached_table,
    COALESCE(a.skipped, (0)::bigint) AS skipped,
    d.segment AS segment_by,
    d.period AS period_by,
    d.timezone,
    ( SELECT count(*) AS count
           FROM seqpat_store.trees t
          WHERE (t.dataset_id = d.id)) AS trees,
    d.shaping,
    ARRAY( SELECT (each.name || each.test)
           FROM UNNEST(a.where_columns, a.where_tests) each(name, test)) AS conditions
   FROM (seqpat_store.datasets d
     LEFT JOIN seqpat_store.attachments a ON ((a.dataset_id = d.id))),
    LATERAL seqpat.size(d.name) size(sequences, events, nodes, approximate_bytes, effective_min_support);


COMMENT ON VIEW seqpat.datasets IS 'One row for each dataset, with its size and default thresholds.';


COMMENT ON COLUMN seqpat.datasets.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.datasets.sequences IS 'How many sequences it has.';


COMMENT ON COLUMN seqpat.datasets.events IS 'How many events it has.';


COMMENT ON COLUMN seqpat.datasets.support_by IS 'What support counts by default: occurrences or sequences.';


COMMENT ON COLUMN seqpat.datasets.min_support IS 'The default minimum support. With min_support_ratio too, the larger count applies.';


COMMENT ON COLUMN seqpat.datasets.min_support_ratio IS 'The default minimum support as a share of all events or sequences.';


COMMENT ON COLUMN seqpat.datasets.min_confidence IS 'The default minimum confidence of a rule.';


COMMENT ON COLUMN seqpat.datasets.length_cap IS 'The longest pattern that it tracks, or null for any.';


COMMENT ON COLUMN seqpat.datasets.pending IS 'Changes to its attached table that wait for sync.';


COMMENT ON COLUMN seqpat.datasets.updated_at IS 'When it was last written.';


COMMENT ON COLUMN seqpat.datasets.nodes IS 'Nodes in its trees, with the roots and without the terminals.';


COMMENT ON COLUMN seqpat.datasets.approximate_bytes IS 'Its size with indexes, estimated from its counts. Events'' data is extra.';


COMMENT ON COLUMN seqpat.datasets.effective_min_support IS 'The minimum support, as a count, that the defaults give at its present size.';


COMMENT ON COLUMN seqpat.datasets.attached_table IS 'The table that it follows, if any.';


COMMENT ON COLUMN seqpat.datasets.skipped IS 'Rows of its attached table that gave no event, as of the last sync.';


COMMENT ON COLUMN seqpat.datasets.segment_by IS 'The column that gives a sequence''s segment, if any.';


COMMENT ON COLUMN seqpat.datasets.period_by IS 'day, week or month, if it is split into periods.';


COMMENT ON COLUMN seqpat.datasets.timezone IS 'The time zone of its periods.';


COMMENT ON COLUMN seqpat.datasets.trees IS 'How many suffix trees hold it.';


COMMENT ON COLUMN seqpat.datasets.shaping IS 'The options by which it cleans raw events and cuts sessions, or null if it has none.';


COMMENT ON COLUMN seqpat.datasets.conditions IS 'The conditions that choose rows of its table.';


CREATE VIEW mine.view_datasets AS
 SELECT datasets.dataset,
    datasets.sequences,
    datasets.events,
    datasets.support_by,
    datasets.min_support,
    datasets.min_support_ratio,
    datasets.min_confidence,
    datasets.length_cap,
    datasets.pending,
    datasets.updated_at,
    datasets.nodes,
    datasets.approximate_bytes,
    datasets.effective_min_support,
    datasets.attached_table,
    datasets.skipped,
    datasets.segment_by,
    datasets.period_by,
    datasets.timezone,
    datasets.trees,
    datasets.shaping,
    datasets.conditions
   FROM seqpat.datasets;


CREATE TABLE seqpat_store.blocks (
    number bigint NOT NULL,
    start bigint NOT NULL,
    tree_id integer NOT NULL,
    sequence_id integer NOT NULL,
    items integer[] NOT NULL,
    times timestamp with time zone[]
)
WITH (fillfactor='85', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN number SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN start SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN tree_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN items SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN times SET STATISTICS 10;


CREATE TABLE seqpat_store.sequences (
    start bigint NOT NULL,
    first_time timestamp with time zone,
    tree_id integer NOT NULL,
    id integer NOT NULL,
    length integer NOT NULL,
    dataset_id integer NOT NULL,
    key text NOT NULL
)
WITH (fillfactor='85', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN start SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN first_time SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN tree_id SET (n_distinct=100);
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN length SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN key SET STATISTICS 10;


CREATE VIEW seqpat_store.dataset_sequences AS
 SELECT d.name AS dataset,
    d.length_cap,
    t.segment,
        CASE
            WHEN (d.period IS NOT NULL) THEN t.period
            ELSE NULL::date
        END AS period,
    s.tree_id,
    s.id,
    s.key,
    s.start,
    (s.length)::bigint AS length,
        CASE
            WHEN ((d.shaping ->> 'session_gap'::text) IS NULL) THEN s.key
            ELSE "left"(s.key, (- strpos(reverse(s.key), '@'::text)))
        END AS source_key
   FROM ((seqpat_store.datasets d
     JOIN seqpat_store.trees t ON ((t.dataset_id = d.id)))
     JOIN seqpat_store.sequences s ON (((s.dataset_id = d.id) AND (s.tree_id = t.id))));


CREATE TABLE seqpat_store.event_data (
    "position" bigint NOT NULL,
    tree_id integer NOT NULL,
    sequence_id integer NOT NULL,
    data jsonb NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN "position" SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN tree_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN data SET STATISTICS 10;


CREATE TABLE seqpat_store.items (
    tree_id integer NOT NULL,
    code integer NOT NULL,
    item text NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN tree_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN code SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN item SET STATISTICS 10;


CREATE VIEW seqpat.events AS
 SELECT s.dataset,
    s.key AS sequence,
    ((b.start + event.number) - s.start) AS "position",
    ( SELECT i.item
           FROM seqpat_store.items i
          WHERE ((i.tree_id = s.tree_id) AND (i.code = event.code))) AS item,
    event.occurred_at,
    ( SELECT e.data
           FROM seqpat_store.event_data e
          WHERE ((e.tree_id = s.tree_id) AND (e.sequence_id = s.id) AND (e."position" = ((b.start + event.number) - 1)))) AS data,
    s.segment,
    s.period
   FROM seqpat_store.dataset_sequences s,
    LATERAL ( SELECT blocks.start,
            blocks.items,
            blocks.times
           FROM seqpat_store.blocks
          WHERE ((blocks.tree_id = s.tree_id) AND (blocks.sequence_id = s.id) AND ((blocks.number >= LEAST(s.start, (0)::bigint)) AND (blocks.number <= GREATEST((s.start + s.length), (0)::bigint))))
         OFFSET 0) b,
    LATERAL UNNEST(b.items, b.times) WITH ORDINALITY event(code, occurred_at, number);


COMMENT ON VIEW seqpat.events IS 'One row for each event.';


COMMENT ON COLUMN seqpat.events.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.events.sequence IS 'The sequence''s key.';


COMMENT ON COLUMN seqpat.events."position" IS 'Its place in the sequence, from 1.';


COMMENT ON COLUMN seqpat.events.item IS 'What happened.';


COMMENT ON COLUMN seqpat.events.occurred_at IS 'When it happened, if known.';


COMMENT ON COLUMN seqpat.events.data IS 'Any JSON stored with it.';


COMMENT ON COLUMN seqpat.events.segment IS 'Its sequence''s segment, or empty text for none.';


COMMENT ON COLUMN seqpat.events.period IS 'The first day of its sequence''s period, or null for none.';


CREATE VIEW mine.view_events AS
 SELECT events.dataset,
    events.sequence,
    events."position",
    events.item,
    events.occurred_at,
    events.data,
    events.segment,
    events.period
   FROM seqpat.events;


CREATE VIEW seqpat_store.dataset_openings AS
 SELECT t.dataset,
    t.segment,
    t.period,
    o.steps,
    o.sequences
   FROM ( SELECT d.name AS dataset,
            t_1.segment,
                CASE
                    WHEN (d.period IS NOT NULL) THEN t_1.period
                    ELSE NULL::date
                END AS period,
            t_1.id
           FROM (seqpat_store.datasets d
             JOIN seqpat_store.trees t_1 ON ((t_1.dataset_id = d.id)))
         OFFSET 0) t,
    LATERAL seqpat_store.openings(t.id) o(steps, sequences);


CREATE VIEW seqpat.flows AS
 SELECT dataset_openings.dataset,
    dataset_openings.segment,
    dataset_openings.period,
    step.step,
    ((step.step || '. '::text) || dataset_openings.steps[step.step]) AS source,
    COALESCE((((step.step + 1) || '. '::text) || dataset_openings.steps[(step.step + 1)]), '(end)'::text) AS target,
    (sum(dataset_openings.sequences))::bigint AS sequences
   FROM seqpat_store.dataset_openings,
    LATERAL generate_series(1, LEAST(cardinality(dataset_openings.steps), 5)) step(step)
  GROUP BY dataset_openings.dataset, dataset_openings.segment, dataset_openings.period, step.step, dataset_openings.steps[step.step], dataset_openings.steps[(step.step + 1)];


COMMENT ON VIEW seqpat.flows IS 'The moves between the first six steps in each partition: the input of a Sankey diagram.';


COMMENT ON COLUMN seqpat.flows.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.flows.segment IS 'The segment, or empty text for none.';


COMMENT ON COLUMN seqpat.flows.period IS 'The period''s first day, or null for none.';


COMMENT ON COLUMN seqpat.flows.step IS 'The step that the move leaves, from 1 to 5.';


COMMENT ON COLUMN seqpat.flows.source IS 'That step''s number and item, such as "1. home".';


COMMENT ON COLUMN seqpat.flows.target IS 'The next step''s number and item, or "(end)".';


COMMENT ON COLUMN seqpat.flows.sequences IS 'How many sequences make this move. Rows of one step can be added up.';


CREATE VIEW mine.view_flows AS
 SELECT flows.dataset,
    flows.segment,
    flows.period,
    flows.step,
    flows.source,
    flows.target,
    flows.sequences
   FROM seqpat.flows;


CREATE VIEW seqpat.journeys AS
 SELECT dataset_openings.dataset,
    dataset_openings.segment,
    dataset_openings.period,
    dataset_openings.steps[1] AS step_1,
    dataset_openings.steps[2] AS step_2,
    dataset_openings.steps[3] AS step_3,
    dataset_openings.steps[4] AS step_4,
    dataset_openings.steps[5] AS step_5,
    dataset_openings.steps[6] AS step_6,
    (sum(dataset_openings.sequences))::bigint AS sequences
   FROM seqpat_store.dataset_openings
  GROUP BY dataset_openings.dataset, dataset_openings.segment, dataset_openings.period, dataset_openings.steps;


COMMENT ON VIEW seqpat.journeys IS 'The first six steps of the sequences in each partition: the input of a sunburst.';


COMMENT ON COLUMN seqpat.journeys.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.journeys.segment IS 'The segment, or empty text for none.';


COMMENT ON COLUMN seqpat.journeys.period IS 'The period''s first day, or null for none.';


COMMENT ON COLUMN seqpat.journeys.step_1 IS 'The first item.';


COMMENT ON COLUMN seqpat.journeys.step_2 IS 'The second item, or null after the end.';


COMMENT ON COLUMN seqpat.journeys.step_3 IS 'The third item, or null after the end.';


COMMENT ON COLUMN seqpat.journeys.step_4 IS 'The fourth item, or null after the end.';


COMMENT ON COLUMN seqpat.journeys.step_5 IS 'The fifth item, or null after the end.';


COMMENT ON COLUMN seqpat.journeys.step_6 IS 'The sixth item, or null after the end.';


COMMENT ON COLUMN seqpat.journeys.sequences IS 'How many sequences begin with these steps. Rows can be added up.';


CREATE VIEW mine.view_journeys AS
 SELECT journeys.dataset,
    journeys.segment,
    journeys.period,
    journeys.step_1,
    journeys.step_2,
    journeys.step_3,
    journeys.step_4,
    journeys.step_5,
    journeys.step_6,
    journeys.sequences
   FROM seqpat.journeys;


CREATE VIEW seqpat.partitions AS
 SELECT d.name AS dataset,
    p.segment,
    p.period,
    p.sequences,
    p.events
   FROM seqpat_store.datasets d,
    LATERAL seqpat.partitions(d.name) p(segment, period, sequences, events);


COMMENT ON VIEW seqpat.partitions IS 'One row for each segment and period that has sequences.';


COMMENT ON COLUMN seqpat.partitions.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.partitions.segment IS 'The segment, or empty text for none.';


COMMENT ON COLUMN seqpat.partitions.period IS 'The period''s first day, or null for none.';


COMMENT ON COLUMN seqpat.partitions.sequences IS 'How many sequences it has.';


COMMENT ON COLUMN seqpat.partitions.events IS 'How many events it has.';


CREATE VIEW mine.view_partitions AS
 SELECT partitions.dataset,
    partitions.segment,
    partitions.period,
    partitions.sequences,
    partitions.events
   FROM seqpat.partitions;


CREATE VIEW seqpat.patterns AS
 SELECT d.name AS dataset,
    p.items,
    p.pattern,
    p.length,
    p.support,
    p.occurrences,
    p.sequences,
    ((p.support)::double precision / d.total) AS share
   FROM seqpat_store.dataset_totals d,
    LATERAL seqpat.patterns(d.name) p(items, pattern, length, support, occurrences, sequences);


COMMENT ON VIEW seqpat.patterns IS 'Runs of items that reach each dataset''s default support.';


COMMENT ON COLUMN seqpat.patterns.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.patterns.items IS 'The items, in order.';


COMMENT ON COLUMN seqpat.patterns.pattern IS 'The items as text.';


COMMENT ON COLUMN seqpat.patterns.length IS 'How many items it has.';


COMMENT ON COLUMN seqpat.patterns.support IS 'Its occurrences or its sequences, as support_by says.';


COMMENT ON COLUMN seqpat.patterns.occurrences IS 'How many positions it starts at, overlaps included.';


COMMENT ON COLUMN seqpat.patterns.sequences IS 'How many sequences contain it.';


COMMENT ON COLUMN seqpat.patterns.share IS 'Its support as a share of all events or sequences.';


CREATE VIEW mine.view_patterns AS
 SELECT patterns.dataset,
    patterns.items,
    patterns.pattern,
    patterns.length,
    patterns.support,
    patterns.occurrences,
    patterns.sequences,
    patterns.share
   FROM seqpat.patterns;


CREATE VIEW seqpat.rules AS
 SELECT d.name AS dataset,
    r.antecedent,
    r.consequent,
    r.rule,
    r.support,
    r.confidence,
    r.lift,
    array_to_string(r.antecedent, ' → '::text) AS antecedent_text,
    array_to_string(r.consequent, ' → '::text) AS consequent_text,
    ((r.support)::double precision / d.total) AS share
   FROM seqpat_store.dataset_totals d,
    LATERAL seqpat.rules(d.name) r(antecedent, consequent, rule, support, confidence, lift);


COMMENT ON VIEW seqpat.rules IS 'What follows what, at each dataset''s default support and confidence.';


COMMENT ON COLUMN seqpat.rules.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.rules.antecedent IS 'The items that come first.';


COMMENT ON COLUMN seqpat.rules.consequent IS 'The items that come right after.';


COMMENT ON COLUMN seqpat.rules.rule IS 'Both sides as text.';


COMMENT ON COLUMN seqpat.rules.support IS 'The support of both sides together.';


COMMENT ON COLUMN seqpat.rules.confidence IS 'How often the consequent follows, from 0 to 1.';


COMMENT ON COLUMN seqpat.rules.lift IS 'The confidence divided by the consequent''s share of all events or sequences.';


COMMENT ON COLUMN seqpat.rules.antecedent_text IS 'The antecedent as text.';


COMMENT ON COLUMN seqpat.rules.consequent_text IS 'The consequent as text.';


COMMENT ON COLUMN seqpat.rules.share IS 'Its support as a share of all events or sequences.';


CREATE VIEW mine.view_rules AS
 SELECT rules.dataset,
    rules.antecedent,
    rules.consequent,
    rules.rule,
    rules.support,
    rules.confidence,
    rules.lift,
    rules.antecedent_text,
    rules.consequent_text,
    rules.share
   FROM seqpat.rules;


CREATE VIEW seqpat.sequences AS
 SELECT dataset_sequences.dataset,
    dataset_sequences.key AS sequence,
    dataset_sequences.length,
    dataset_sequences.source_key,
    dataset_sequences.segment,
    dataset_sequences.period
   FROM seqpat_store.dataset_sequences;


COMMENT ON VIEW seqpat.sequences IS 'One row for each sequence.';


COMMENT ON COLUMN seqpat.sequences.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.sequences.sequence IS 'The sequence''s key.';


COMMENT ON COLUMN seqpat.sequences.length IS 'How many events it has.';


COMMENT ON COLUMN seqpat.sequences.source_key IS 'The key that its raw events came with.';


COMMENT ON COLUMN seqpat.sequences.segment IS 'Its segment, or empty text for none.';


COMMENT ON COLUMN seqpat.sequences.period IS 'The first day of its period, or null for none.';


CREATE VIEW mine.view_sequences AS
 SELECT sequences.dataset,
    sequences.sequence,
    sequences.length,
    sequences.source_key,
    sequences.segment,
    sequences.period
   FROM seqpat.sequences;


CREATE VIEW seqpat_store.dataset_trees AS
 SELECT d.name AS dataset,
    t.id AS tree,
    t.next_node,
        CASE
            WHEN ((t.number = 0) AND (d.segment IS NULL) AND (d.period IS NULL)) THEN (0)::bigint
            ELSE ((t.id)::bigint << 32)
        END AS id_base,
    t.segment,
        CASE
            WHEN (d.period IS NOT NULL) THEN t.period
            ELSE NULL::date
        END AS period,
    (t.sequences)::bigint AS sequences,
    (t.events)::bigint AS events,
    (t.nodes)::bigint AS nodes,
    t.updated_at
   FROM (seqpat_store.datasets d
     JOIN seqpat_store.trees t ON ((t.dataset_id = d.id)));


CREATE TABLE seqpat_store.nodes (
    ref_position bigint NOT NULL,
    tree_id integer NOT NULL,
    id integer NOT NULL,
    parent integer NOT NULL,
    first_item integer NOT NULL,
    depth integer NOT NULL,
    link integer NOT NULL,
    ref_sequence integer NOT NULL,
    occurrences integer NOT NULL,
    sequences integer NOT NULL,
    starts integer NOT NULL,
    tier smallint GENERATED ALWAYS AS (
CASE
    WHEN (long_arc OR (occurrences >= 16)) THEN (33 - POSITION(('1'::"bit") IN ((occurrences)::bit(32))))
    ELSE 0
END) STORED NOT NULL,
    long_arc boolean DEFAULT false NOT NULL,
    terminals bytea DEFAULT '\x'::bytea NOT NULL
)
WITH (fillfactor='90', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN ref_position SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN tree_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN parent SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN first_item SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN depth SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN link SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN ref_sequence SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN occurrences SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN sequences SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN starts SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN tier SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN long_arc SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN terminals SET STATISTICS 10;


CREATE VIEW seqpat_store.dataset_nodes AS
 SELECT t.dataset,
    t.tree,
    t.id_base,
    n.id,
    n.parent,
    n.link,
    n.depth,
    n.ref_sequence,
    n.ref_position,
    n.occurrences,
    n.sequences,
    n.starts
   FROM seqpat_store.dataset_trees t,
    LATERAL ( SELECT nodes.id,
            nodes.parent,
            nodes.link,
            nodes.depth,
            nodes.ref_sequence,
            nodes.ref_position,
            nodes.occurrences,
            nodes.sequences,
            nodes.starts
           FROM seqpat_store.nodes
          WHERE ((nodes.tree_id = t.tree) AND ((nodes.id >= 0) AND (nodes.id <= t.next_node)))
         OFFSET 0) n;


CREATE VIEW seqpat.suffix_links AS
 SELECT n.dataset,
    (n.id_base + n.id) AS node,
    seqpat_store.label(n.tree, n.ref_sequence, n.ref_position, (n.depth)::bigint) AS label,
    (n.id_base + n.link) AS target,
    ( SELECT seqpat_store.label(t.tree_id, t.ref_sequence, t.ref_position, (t.depth)::bigint) AS label
           FROM seqpat_store.nodes t
          WHERE ((t.tree_id = n.tree) AND (t.id = n.link))) AS target_label,
    n.tree
   FROM seqpat_store.dataset_nodes n
  WHERE ((n.id <> 0) AND (n.link <> '-1'::integer));


COMMENT ON VIEW seqpat.suffix_links IS 'Each node''s link to the node whose label lacks its first item.';


COMMENT ON COLUMN seqpat.suffix_links.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.suffix_links.node IS 'The node that the link leaves.';


COMMENT ON COLUMN seqpat.suffix_links.label IS 'That node''s label.';


COMMENT ON COLUMN seqpat.suffix_links.target IS 'The node that the link reaches.';


COMMENT ON COLUMN seqpat.suffix_links.target_label IS 'The target''s label.';


COMMENT ON COLUMN seqpat.suffix_links.tree IS 'The tree that it is in.';


CREATE VIEW mine.view_suffix_links AS
 SELECT suffix_links.dataset,
    suffix_links.node,
    suffix_links.label,
    suffix_links.target,
    suffix_links.target_label,
    suffix_links.tree
   FROM seqpat.suffix_links;


CREATE TABLE seqpat_store.chains (
    base bigint NOT NULL,
    tree_id integer NOT NULL,
    sequence_id integer NOT NULL,
    parents integer[] NOT NULL
)
WITH (fillfactor='80', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.chains ALTER COLUMN base SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.chains ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.chains ALTER COLUMN tree_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.chains ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.chains ALTER COLUMN parents SET STATISTICS 10;


CREATE VIEW seqpat_store.dataset_terminals AS
 SELECT s.dataset,
    t.tree,
    t.id_base,
    s.id AS sequence_id,
    s.key,
    s.start,
    s.length,
    ((c.base + subscript.subscript) - 1) AS "position",
    c.parents[subscript.subscript] AS parent,
    LEAST(((s.start + s.length) - ((c.base + subscript.subscript) - 1)), (s.length_cap)::bigint) AS depth
   FROM (seqpat_store.dataset_sequences s
     JOIN seqpat_store.dataset_trees t ON ((t.tree = s.tree_id))),
    LATERAL ( SELECT chains.base,
            chains.parents
           FROM seqpat_store.chains
          WHERE ((chains.tree_id = t.tree) AND (chains.sequence_id = s.id) AND ((chains.base >= (s.start - 1000000)) AND (chains.base <= (s.start + s.length))))
         OFFSET 0) c,
    LATERAL generate_subscripts(c.parents, 1) subscript(subscript)
  WHERE (c.parents[subscript.subscript] IS NOT NULL);


CREATE VIEW seqpat.terminal_chain AS
 SELECT dataset_terminals.dataset,
    dataset_terminals.key AS sequence,
    ((dataset_terminals."position" - dataset_terminals.start) + 1) AS "position",
    NULLIF(((dataset_terminals."position" - dataset_terminals.start) + 2), (dataset_terminals.length + 1)) AS next_position,
    (dataset_terminals.id_base + dataset_terminals.parent) AS parent,
    seqpat_store.label(dataset_terminals.tree, dataset_terminals.sequence_id, dataset_terminals."position", dataset_terminals.depth) AS label,
    dataset_terminals.tree
   FROM seqpat_store.dataset_terminals;


COMMENT ON VIEW seqpat.terminal_chain IS 'One terminal for each event: the suffix that starts there.';


COMMENT ON COLUMN seqpat.terminal_chain.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.terminal_chain.sequence IS 'The sequence''s key.';


COMMENT ON COLUMN seqpat.terminal_chain."position" IS 'Where the suffix starts, from 1.';


COMMENT ON COLUMN seqpat.terminal_chain.next_position IS 'The next terminal in the chain, or null at the end.';


COMMENT ON COLUMN seqpat.terminal_chain.parent IS 'The node that the terminal hangs from.';


COMMENT ON COLUMN seqpat.terminal_chain.label IS 'The suffix as text.';


COMMENT ON COLUMN seqpat.terminal_chain.tree IS 'The tree that it is in.';


CREATE VIEW mine.view_terminal_chain AS
 SELECT terminal_chain.dataset,
    terminal_chain.sequence,
    terminal_chain."position",
    terminal_chain.next_position,
    terminal_chain.parent,
    terminal_chain.label,
    terminal_chain.tree
   FROM seqpat.terminal_chain;


CREATE VIEW seqpat.transitions AS
 SELECT d.name AS dataset,
    t.item,
    t.next_item,
    t.occurrences,
    t.sequences,
    t.probability,
    t.share
   FROM seqpat_store.datasets d,
    LATERAL seqpat.transitions(d.name) t(item, next_item, occurrences, sequences, probability, share);


COMMENT ON VIEW seqpat.transitions IS 'Every pair of neighbouring items, however rare.';


COMMENT ON COLUMN seqpat.transitions.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.transitions.item IS 'The first item.';


COMMENT ON COLUMN seqpat.transitions.next_item IS 'The item right after it.';


COMMENT ON COLUMN seqpat.transitions.occurrences IS 'How often the pair occurs.';


COMMENT ON COLUMN seqpat.transitions.sequences IS 'How many sequences contain the pair.';


COMMENT ON COLUMN seqpat.transitions.probability IS 'The pair''s share of all pairs that begin with the item.';


COMMENT ON COLUMN seqpat.transitions.share IS 'The pair''s share of all the item''s occurrences, those that end a sequence included.';


CREATE VIEW mine.view_transitions AS
 SELECT transitions.dataset,
    transitions.item,
    transitions.next_item,
    transitions.occurrences,
    transitions.sequences,
    transitions.probability,
    transitions.share
   FROM seqpat.transitions;


CREATE VIEW seqpat.tree_arcs AS
 SELECT arc.dataset,
    (arc.id_base + arc.parent) AS parent,
    (arc.id_base + arc.child) AS child,
    (arc.child IS NULL) AS terminal,
    concat_ws(' → '::text, NULLIF(seqpat_store.label(arc.tree, arc.sequence_id, (arc."position" + above.depth), (arc.depth - above.depth)), ''::text),
        CASE
            WHEN (arc.child IS NULL) THEN '$'::text
            ELSE NULL::text
        END) AS label,
    s.key AS sequence,
    (((arc."position" + above.depth) - s.start) + 1) AS from_position,
    ((arc."position" + arc.depth) - s.start) AS to_position,
    arc.tree
   FROM ( SELECT dataset_nodes.dataset,
            dataset_nodes.tree,
            dataset_nodes.id_base,
            dataset_nodes.parent,
            dataset_nodes.id,
            dataset_nodes.ref_sequence,
            dataset_nodes.ref_position,
            (dataset_nodes.depth)::bigint AS depth
           FROM seqpat_store.dataset_nodes
        UNION ALL
         SELECT dataset_terminals.dataset,
            dataset_terminals.tree,
            dataset_terminals.id_base,
            dataset_terminals.parent,
            NULL::integer,
            dataset_terminals.sequence_id,
            dataset_terminals."position",
            dataset_terminals.depth
           FROM seqpat_store.dataset_terminals) arc(dataset, tree, id_base, parent, child, sequence_id, "position", depth),
    LATERAL ( SELECT nodes.depth
           FROM seqpat_store.nodes
          WHERE ((nodes.tree_id = arc.tree) AND (nodes.id = arc.parent))
         LIMIT 1) above,
    LATERAL ( SELECT sequences.key,
            sequences.start
           FROM seqpat_store.sequences
          WHERE ((sequences.tree_id = arc.tree) AND (sequences.id = arc.sequence_id))
         LIMIT 1) s;


COMMENT ON VIEW seqpat.tree_arcs IS 'The suffix trees'' arcs, to nodes and to terminals.';


COMMENT ON COLUMN seqpat.tree_arcs.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.tree_arcs.parent IS 'The node that the arc leaves.';


COMMENT ON COLUMN seqpat.tree_arcs.child IS 'The node that it reaches, or null for a terminal.';


COMMENT ON COLUMN seqpat.tree_arcs.terminal IS 'Whether it reaches a terminal.';


COMMENT ON COLUMN seqpat.tree_arcs.label IS 'The items on the arc. A terminal''s arc ends in $.';


COMMENT ON COLUMN seqpat.tree_arcs.sequence IS 'The sequence that the arc''s reference points into.';


COMMENT ON COLUMN seqpat.tree_arcs.from_position IS 'Where the label starts in that sequence.';


COMMENT ON COLUMN seqpat.tree_arcs.to_position IS 'Where it ends. One less than from_position if it is only $.';


COMMENT ON COLUMN seqpat.tree_arcs.tree IS 'The tree that it is in.';


CREATE VIEW mine.view_tree_arcs AS
 SELECT tree_arcs.dataset,
    tree_arcs.parent,
    tree_arcs.child,
    tree_arcs.terminal,
    tree_arcs.label,
    tree_arcs.sequence,
    tree_arcs.from_position,
    tree_arcs.to_position,
    tree_arcs.tree
   FROM seqpat.tree_arcs;


CREATE VIEW seqpat.tree_nodes AS
 SELECT dataset_nodes.dataset,
    (dataset_nodes.id_base + dataset_nodes.id) AS node,
    (dataset_nodes.id_base + NULLIF(dataset_nodes.parent, '-1'::integer)) AS parent,
    dataset_nodes.depth,
    seqpat_store.label(dataset_nodes.tree, dataset_nodes.ref_sequence, dataset_nodes.ref_position, (dataset_nodes.depth)::bigint) AS label,
    (dataset_nodes.occurrences)::bigint AS occurrences,
    (dataset_nodes.sequences)::bigint AS sequences,
    (dataset_nodes.starts)::bigint AS starts,
    dataset_nodes.tree
   FROM seqpat_store.dataset_nodes;


COMMENT ON VIEW seqpat.tree_nodes IS 'The suffix trees'' roots and branching nodes.';


COMMENT ON COLUMN seqpat.tree_nodes.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.tree_nodes.node IS 'The node''s id in its dataset. A later node may get the id of a removed one.';


COMMENT ON COLUMN seqpat.tree_nodes.parent IS 'The parent''s id, or null at the root.';


COMMENT ON COLUMN seqpat.tree_nodes.depth IS 'How many items lie between the root and the node.';


COMMENT ON COLUMN seqpat.tree_nodes.label IS 'Those items as text.';


COMMENT ON COLUMN seqpat.tree_nodes.occurrences IS 'How many terminals lie below it.';


COMMENT ON COLUMN seqpat.tree_nodes.sequences IS 'How many sequences have a terminal below it.';


COMMENT ON COLUMN seqpat.tree_nodes.starts IS 'How many sequences begin with its label.';


COMMENT ON COLUMN seqpat.tree_nodes.tree IS 'The tree that it is in.';


CREATE VIEW mine.view_tree_nodes AS
 SELECT tree_nodes.dataset,
    tree_nodes.node,
    tree_nodes.parent,
    tree_nodes.depth,
    tree_nodes.label,
    tree_nodes.occurrences,
    tree_nodes.sequences,
    tree_nodes.starts,
    tree_nodes.tree
   FROM seqpat.tree_nodes;


CREATE VIEW seqpat.trees AS
 SELECT dataset_trees.dataset,
    dataset_trees.tree,
    dataset_trees.segment,
    dataset_trees.period,
    dataset_trees.id_base AS root,
    dataset_trees.sequences,
    dataset_trees.events,
    dataset_trees.nodes,
    dataset_trees.updated_at
   FROM seqpat_store.dataset_trees;


COMMENT ON VIEW seqpat.trees IS 'One row for each suffix tree. A large partition has several.';


COMMENT ON COLUMN seqpat.trees.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.trees.tree IS 'The tree''s id.';


COMMENT ON COLUMN seqpat.trees.segment IS 'Its segment, or empty text for none.';


COMMENT ON COLUMN seqpat.trees.period IS 'The first day of its period, or null for none.';


COMMENT ON COLUMN seqpat.trees.root IS 'The id of its root.';


COMMENT ON COLUMN seqpat.trees.sequences IS 'How many sequences it has.';


COMMENT ON COLUMN seqpat.trees.events IS 'How many events it has.';


COMMENT ON COLUMN seqpat.trees.nodes IS 'Its nodes, with the root and without the terminals.';


COMMENT ON COLUMN seqpat.trees.updated_at IS 'When it was last written.';


CREATE VIEW mine.view_trees AS
 SELECT trees.dataset,
    trees.tree,
    trees.segment,
    trees.period,
    trees.root,
    trees.sequences,
    trees.events,
    trees.nodes,
    trees.updated_at
   FROM seqpat.trees;


CREATE VIEW seqpat.variants AS
 SELECT d.name AS dataset,
    v.items,
    v.variant,
    v.sequences,
    v.share,
    v.example
   FROM seqpat_store.datasets d,
    LATERAL seqpat.variants(d.name) v(items, variant, sequences, share, example);


COMMENT ON VIEW seqpat.variants IS 'The distinct whole sequences of each dataset.';


COMMENT ON COLUMN seqpat.variants.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.variants.items IS 'The items, from the start to the end.';


COMMENT ON COLUMN seqpat.variants.variant IS 'The items as text.';


COMMENT ON COLUMN seqpat.variants.sequences IS 'How many sequences have just these items.';


COMMENT ON COLUMN seqpat.variants.share IS 'Their share of all the dataset''s sequences.';


COMMENT ON COLUMN seqpat.variants.example IS 'The key of one of them.';


CREATE VIEW mine.view_variants AS
 SELECT variants.dataset,
    variants.items,
    variants.variant,
    variants.sequences,
    variants.share,
    variants.example
   FROM seqpat.variants;


CREATE TABLE seqpat_store.alembic_version (
    version_num character varying(32) NOT NULL
);


ALTER TABLE seqpat_store.datasets ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME seqpat_store.datasets_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


CREATE TABLE seqpat_store.raw_rows (
    number bigint NOT NULL,
    start bigint NOT NULL,
    dataset_id integer NOT NULL,
    length integer NOT NULL,
    text_bytes integer NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    packed bytea NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.raw_rows ALTER COLUMN dataset_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.raw_rows ALTER COLUMN packed SET STATISTICS 0;


CREATE TABLE seqpat_store.spilled_terminals (
    "position" bigint NOT NULL,
    tree_id integer NOT NULL,
    sequence_id integer NOT NULL,
    parent integer NOT NULL,
    first_item integer NOT NULL,
    starts integer NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN "position" SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN tree_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN tree_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN parent SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN first_item SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.spilled_terminals ALTER COLUMN starts SET STATISTICS 10;


ALTER TABLE seqpat_store.trees ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME seqpat_store.trees_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


ALTER TABLE ONLY app.parted ATTACH PARTITION app.early FOR VALUES FROM (MINVALUE) TO (20);


ALTER TABLE ONLY app.parted ATTACH PARTITION app.late FOR VALUES FROM (20) TO (MAXVALUE);


INSERT INTO app.early VALUES
	(1, 1, 'b', '2024-05-01 07:00:00+00', NULL),
	(3, NULL, 'a', '2024-05-01 01:00:00+00', 'note 3'),
	(4, 0, 'b', '2024-05-01 08:00:00+00', NULL),
	(5, 1, 'c', '2024-05-01 05:00:00+00', NULL),
	(6, 2, 'c', '2024-05-01 02:00:00+00', 'note 6'),
	(7, NULL, 'a', '2024-05-01 09:00:00+00', NULL),
	(9, 1, 'b', '2024-05-01 03:00:00+00', 'note 9'),
	(11, NULL, 'b', '2024-05-01 07:00:00+00', NULL),
	(12, 0, 'a', '2024-05-01 04:00:00+00', 'note 12'),
	(13, 1, 'a', '2024-05-01 01:00:00+00', NULL),
	(14, 2, 'c', '2024-05-01 08:00:00+00', NULL),
	(15, NULL, 'b', '2024-05-01 05:00:00+00', 'note 15'),
	(16, 0, 'b', '2024-05-01 02:00:00+00', NULL),
	(17, 1, 'c', '2024-05-01 09:00:00+00', NULL),
	(18, 2, 'b', '2024-05-01 06:00:00+00', 'note 18'),
	(19, NULL, 'a', '2024-05-01 03:00:00+00', NULL),
	(0, 1, 'b', '2024-05-01 04:30:00+00', NULL),
	(8, 0, 'c', '2024-05-01 06:00:00+00', NULL);


INSERT INTO app.events VALUES
	(1, 1, 'b', '2024-05-01 07:00:00+00', NULL),
	(3, NULL, 'a', '2024-05-01 01:00:00+00', 'note 3'),
	(4, 0, 'b', '2024-05-01 08:00:00+00', NULL),
	(5, 1, 'c', '2024-05-01 05:00:00+00', NULL),
	(6, 2, 'c', '2024-05-01 02:00:00+00', 'note 6'),
	(7, NULL, 'a', '2024-05-01 09:00:00+00', NULL),
	(9, 1, 'b', '2024-05-01 03:00:00+00', 'note 9'),
	(11, NULL, 'b', '2024-05-01 07:00:00+00', NULL),
	(12, 0, 'a', '2024-05-01 04:00:00+00', 'note 12'),
	(13, 1, 'a', '2024-05-01 01:00:00+00', NULL),
	(14, 2, 'c', '2024-05-01 08:00:00+00', NULL),
	(15, NULL, 'b', '2024-05-01 05:00:00+00', 'note 15'),
	(16, 0, 'b', '2024-05-01 02:00:00+00', NULL),
	(17, 1, 'c', '2024-05-01 09:00:00+00', NULL),
	(18, 2, 'b', '2024-05-01 06:00:00+00', 'note 18'),
	(19, NULL, 'a', '2024-05-01 03:00:00+00', NULL),
	(20, 0, 'b', '2024-05-01 00:00:00+00', NULL),
	(22, 2, 'c', '2024-05-01 04:00:00+00', NULL),
	(23, NULL, 'b', '2024-05-01 01:00:00+00', NULL),
	(24, 0, 'c', '2024-05-01 08:00:00+00', 'note 24'),
	(25, 1, 'b', '2024-05-01 05:00:00+00', NULL),
	(26, 2, 'b', '2024-05-01 02:00:00+00', NULL),
	(27, NULL, 'a', '2024-05-01 09:00:00+00', 'note 27'),
	(28, 0, NULL, '2024-05-01 06:00:00+00', NULL),
	(29, 1, NULL, '2024-05-01 03:00:00+00', NULL),
	(30, 2, 'b', '2024-05-01 00:00:00+00', 'note 30'),
	(31, NULL, 'c', '2024-05-01 07:00:00+00', NULL),
	(32, 0, 'a', '2024-05-01 04:00:00+00', NULL),
	(33, 1, 'a', '2024-05-01 01:00:00+00', 'note 33'),
	(34, 2, NULL, '2024-05-01 08:00:00+00', NULL),
	(35, NULL, 'a', '2024-05-01 05:00:00+00', NULL),
	(36, 0, 'a', '2024-05-01 02:00:00+00', 'note 36'),
	(37, 1, 'a', '2024-05-01 09:00:00+00', NULL),
	(38, 2, 'b', '2024-05-01 06:00:00+00', NULL),
	(39, NULL, 'a', '2024-05-01 03:00:00+00', 'note 39'),
	(40, 0, 'b', '2024-05-01 00:00:00+00', NULL),
	(41, 0, 'a', '2024-05-02 00:00:00+00', 'last'),
	(42, 9, 'new', NULL, NULL),
	(0, 1, 'b', '2024-05-01 04:30:00+00', NULL),
	(43, NULL, 'a', NULL, NULL),
	(8, 0, 'c', '2024-05-01 06:00:00+00', NULL),
	(50, 2, NULL, '2024-05-01 04:00:00+00', NULL);


INSERT INTO app.late VALUES
	(20, 0, 'b', '2024-05-01 00:00:00+00', NULL),
	(22, 2, 'c', '2024-05-01 04:00:00+00', NULL),
	(23, NULL, 'b', '2024-05-01 01:00:00+00', NULL),
	(24, 0, 'c', '2024-05-01 08:00:00+00', 'note 24'),
	(25, 1, 'b', '2024-05-01 05:00:00+00', NULL),
	(26, 2, 'b', '2024-05-01 02:00:00+00', NULL),
	(27, NULL, 'a', '2024-05-01 09:00:00+00', 'note 27'),
	(28, 0, NULL, '2024-05-01 06:00:00+00', NULL),
	(29, 1, NULL, '2024-05-01 03:00:00+00', NULL),
	(30, 2, 'b', '2024-05-01 00:00:00+00', 'note 30'),
	(31, NULL, 'c', '2024-05-01 07:00:00+00', NULL),
	(32, 0, 'a', '2024-05-01 04:00:00+00', NULL),
	(33, 1, 'a', '2024-05-01 01:00:00+00', 'note 33'),
	(34, 2, NULL, '2024-05-01 08:00:00+00', NULL),
	(35, NULL, 'a', '2024-05-01 05:00:00+00', NULL),
	(36, 0, 'a', '2024-05-01 02:00:00+00', 'note 36'),
	(37, 1, 'a', '2024-05-01 09:00:00+00', NULL),
	(38, 2, 'b', '2024-05-01 06:00:00+00', NULL),
	(39, NULL, 'a', '2024-05-01 03:00:00+00', 'note 39'),
	(40, 0, 'b', '2024-05-01 00:00:00+00', NULL),
	(41, 0, 'a', '2024-05-02 00:00:00+00', 'last'),
	(42, 9, 'new', NULL, NULL),
	(43, NULL, 'a', NULL, NULL),
	(50, 2, NULL, '2024-05-01 04:00:00+00', NULL);


INSERT INTO seqpat_store.alembic_version VALUES
	('0003');


INSERT INTO seqpat_store.attachments VALUES
	(11, 1, 4, 'app', 'events', NULL, '{action}', '{}', NULL, '{}', '{action,id}', 'a74c99544e4dc270f8b532f9ebb468a01ab691c4a0308b7303cf8181e50a7197', '{}', '{}'),
	(9, 2, 14, 'app', 'events', 'visitor', '{action}', '{}', 'at', '{note}', '{visitor,action,at,note,id}', '60b24007f7645b1dc1df4e049758dc93d662aa8edd716fc1135a8947bfefdf3f', '{}', '{}'),
	(12, 2, 13, 'app', 'events', 'visitor', '{action}', '{}', 'at', '{}', '{visitor,action,at,note,id}', '8d156523c65192dd9cbe9788939e182d9f320d084c4e93d51f06f59938302b97', '{action}', '{!=c}'),
	(10, 2, 14, 'app', 'parted', 'visitor', '{action}', '{}', 'at', '{note}', '{visitor,action,at,note,id}', '0a7d04c6a5c00366cbf9f971fa19b59d6ecfc59b6f6fdc150bfbab6c3910c796', '{}', '{}');


INSERT INTO seqpat_store.blocks VALUES
	(0, 1, 4, 1, '{1,2,3,1,2}', NULL),
	(0, 1, 4, 3, '{2,3,1,2,4}', NULL),
	(0, 1, 4, 4, '{1}', NULL),
	(0, 1, 4, 5, '{1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2}', NULL),
	(0, 1, 4, 6, '{5,6,1,2,7,8,9,10}', NULL),
	(0, 1, 4, 2, '{1,2,3,1,2,3,4}', NULL),
	(0, 1, 4, 8, '{3,1}', NULL),
	(0, 1, 4, 9, '{3,1}', NULL),
	(0, 1, 4, 10, '{3,1}', NULL),
	(0, 1, 4, 11, '{3,1}', NULL),
	(0, 1, 4, 12, '{3,1}', NULL),
	(0, 1, 4, 13, '{3,1}', NULL),
	(0, 1, 4, 14, '{3,1}', NULL),
	(0, 1, 4, 15, '{3,1}', NULL),
	(0, 1, 4, 16, '{3,1}', NULL),
	(0, 1, 4, 17, '{3,1}', NULL),
	(0, 1, 4, 18, '{3,1}', NULL),
	(0, 1, 4, 19, '{3,1}', NULL),
	(0, 1, 5, 2, '{1,2,3,1,2}', NULL),
	(0, 1, 5, 4, '{1}', NULL),
	(0, 1, 5, 5, '{1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2}', NULL),
	(0, 1, 5, 6, '{5,6,1,2,7,8,9,10}', NULL),
	(0, 1, 5, 7, '{1,2,11,11}', NULL),
	(-1, -2, 5, 1, '{3,1}', NULL),
	(0, 0, 5, 1, '{2,1,2,3,1,2}', NULL),
	(0, 2, 5, 3, '{3,1,2}', NULL),
	(1, 128, 6, 1, '{1,1,3,3,1,1,3,1,1,2,3,1,3,1,3,3,1,1,2,3,1}', '{"2024-05-01 02:07:00.000001+00","2024-05-01 02:08:00.000001+00","2024-05-01 02:09:00.000001+00","2024-05-01 02:10:00.000001+00","2024-05-01 02:11:00.000001+00","2024-05-01 02:12:00.000001+00","2024-05-01 02:13:00.000001+00","2024-05-01 02:14:00.000001+00","2024-05-01 02:15:00.000001+00","2024-05-01 02:16:00.000001+00","2024-05-01 02:17:00.000001+00","2024-05-01 02:18:00.000001+00","2024-05-01 02:19:00.000001+00","2024-05-01 02:20:00.000001+00","2024-05-01 02:21:00.000001+00","2024-05-01 02:22:00.000001+00","2024-05-01 02:23:00.000001+00","2024-05-01 02:24:00.000001+00","2024-05-01 02:25:00.000001+00","2024-05-01 02:26:00.000001+00","2024-05-01 02:27:00.000001+00"}'),
	(1, 132, 6, 2, '{2,3,1,3,1,1,3,2,1}', '{"2024-05-01 02:11:00.000002+00","2024-05-01 02:12:00.000002+00","2024-05-01 02:13:00.000002+00","2024-05-01 02:14:00.000002+00","2024-05-01 02:15:00.000002+00","2024-05-01 02:16:00.000002+00","2024-05-01 02:17:00.000002+00","2024-05-01 02:18:00.000002+00","2024-05-01 02:19:00.000002+00"}'),
	(0, 1, 6, 3, '{1,3,3,3,3}', '{"2024-05-01 01:30:00.000003+00","2024-05-01 01:31:00.000003+00","2024-05-01 01:32:00.000003+00","2024-05-01 01:33:00.000003+00","2024-05-01 01:34:00.000003+00"}'),
	(0, 0, 6, 1, '{1,1,2,2,1,3,3,3,2,1,1,2,3,2,1,3,2,1,2,2,1,1,3,2,3,1,3,1,1,3,3,1,1,1,3,1,1,2,3,3,1,2,2,1,1,2,2,2,3,2,2,1,3,2,2,3,3,1,1,2,3,1,3,2,2,3,3,3,2,3,3,3,1,1,2,2,3,3,1,3,2,2,3,2,1,3,2,3,3,1,3,2,1,2,2,2,2,2,3,3,3,1,2,3,1,3,3,3,3,3,3,3,3,1,1,1,3,2,2,2,2,1,2,2,1,1,1,2}', '{"2024-04-30 23:59:00.000004+00","2024-05-01 00:00:00.000001+00","2024-05-01 00:01:00.000001+00","2024-05-01 00:02:00.000001+00","2024-05-01 00:03:00.000001+00","2024-05-01 00:04:00.000001+00","2024-05-01 00:05:00.000001+00","2024-05-01 00:06:00.000001+00","2024-05-01 00:07:00.000001+00","2024-05-01 00:08:00.000001+00","2024-05-01 00:09:00.000001+00","2024-05-01 00:10:00.000001+00","2024-05-01 00:11:00.000001+00","2024-05-01 00:12:00.000001+00","2024-05-01 00:13:00.000001+00","2024-05-01 00:14:00.000001+00","2024-05-01 00:15:00.000001+00","2024-05-01 00:16:00.000001+00","2024-05-01 00:17:00.000001+00","2024-05-01 00:18:00.000001+00","2024-05-01 00:19:00.000001+00","2024-05-01 00:20:00.000001+00","2024-05-01 00:21:00.000001+00","2024-05-01 00:22:00.000001+00","2024-05-01 00:23:00.000001+00","2024-05-01 00:24:00.000001+00","2024-05-01 00:25:00.000001+00","2024-05-01 00:26:00.000001+00","2024-05-01 00:27:00.000001+00","2024-05-01 00:28:00.000001+00","2024-05-01 00:29:00.000001+00","2024-05-01 00:30:00.000001+00","2024-05-01 00:31:00.000001+00","2024-05-01 00:32:00.000001+00","2024-05-01 00:33:00.000001+00","2024-05-01 00:34:00.000001+00","2024-05-01 00:35:00.000001+00","2024-05-01 00:36:00.000001+00","2024-05-01 00:37:00.000001+00","2024-05-01 00:38:00.000001+00","2024-05-01 00:39:00.000001+00","2024-05-01 00:40:00.000001+00","2024-05-01 00:41:00.000001+00","2024-05-01 00:42:00.000001+00","2024-05-01 00:43:00.000001+00","2024-05-01 00:44:00.000001+00","2024-05-01 00:45:00.000001+00","2024-05-01 00:46:00.000001+00","2024-05-01 00:47:00.000001+00","2024-05-01 00:48:00.000001+00",NULL,"2024-05-01 00:50:00.000001+00","2024-05-01 00:51:00.000001+00","2024-05-01 00:52:00.000001+00","2024-05-01 00:53:00.000001+00","2024-05-01 00:54:00.000001+00","2024-05-01 00:55:00.000001+00","2024-05-01 00:56:00.000001+00","2024-05-01 00:57:00.000001+00","2024-05-01 00:58:00.000001+00","2024-05-01 00:59:00.000001+00","2024-05-01 01:00:00.000001+00","2024-05-01 01:01:00.000001+00","2024-05-01 01:02:00.000001+00","2024-05-01 01:03:00.000001+00","2024-05-01 01:04:00.000001+00","2024-05-01 01:05:00.000001+00","2024-05-01 01:06:00.000001+00","2024-05-01 01:07:00.000001+00","2024-05-01 01:08:00.000001+00","2024-05-01 01:09:00.000001+00","2024-05-01 01:10:00.000001+00","2024-05-01 01:11:00.000001+00","2024-05-01 01:12:00.000001+00","2024-05-01 01:13:00.000001+00","2024-05-01 01:14:00.000001+00","2024-05-01 01:15:00.000001+00","2024-05-01 01:16:00.000001+00","2024-05-01 01:17:00.000001+00","2024-05-01 01:18:00.000001+00","2024-05-01 01:19:00.000001+00","2024-05-01 01:20:00.000001+00","2024-05-01 01:21:00.000001+00","2024-05-01 01:22:00.000001+00","2024-05-01 01:23:00.000001+00","2024-05-01 01:24:00.000001+00","2024-05-01 01:25:00.000001+00","2024-05-01 01:26:00.000001+00","2024-05-01 01:27:00.000001+00","2024-05-01 01:28:00.000001+00","2024-05-01 01:29:00.000001+00","2024-05-01 01:30:00.000001+00","2024-05-01 01:31:00.000001+00","2024-05-01 01:32:00.000001+00","2024-05-01 01:33:00.000001+00","2024-05-01 01:34:00.000001+00","2024-05-01 01:35:00.000001+00","2024-05-01 01:36:00.000001+00","2024-05-01 01:37:00.000001+00","2024-05-01 01:38:00.000001+00",NULL,"2024-05-01 01:40:00.000001+00","2024-05-01 01:41:00.000001+00","2024-05-01 01:42:00.000001+00","2024-05-01 01:43:00.000001+00","2024-05-01 01:44:00.000001+00","2024-05-01 01:45:00.000001+00","2024-05-01 01:46:00.000001+00","2024-05-01 01:47:00.000001+00","2024-05-01 01:48:00.000001+00","2024-05-01 01:49:00.000001+00","2024-05-01 01:50:00.000001+00","2024-05-01 01:51:00.000001+00","2024-05-01 01:52:00.000001+00","2024-05-01 01:53:00.000001+00","2024-05-01 01:54:00.000001+00","2024-05-01 01:55:00.000001+00","2024-05-01 01:56:00.000001+00","2024-05-01 01:57:00.000001+00","2024-05-01 01:58:00.000001+00","2024-05-01 01:59:00.000001+00","2024-05-01 02:00:00.000001+00","2024-05-01 02:01:00.000001+00","2024-05-01 02:02:00.000001+00","2024-05-01 02:03:00.000001+00","2024-05-01 02:04:00.000001+00","2024-05-01 02:05:00.000001+00","2024-05-01 02:06:00.000001+00"}'),
	(-1, -16, 6, 1, '{1,1,3,2,2,2,1,3,1,1,1,1,2,2,2,2}', '{"2024-04-30 23:43:00.000004+00","2024-04-30 23:44:00.000004+00","2024-04-30 23:45:00.000004+00","2024-04-30 23:46:00.000004+00","2024-04-30 23:47:00.000004+00","2024-04-30 23:48:00.000004+00","2024-04-30 23:49:00.000004+00","2024-04-30 23:50:00.000004+00","2024-04-30 23:51:00.000004+00","2024-04-30 23:52:00.000004+00","2024-04-30 23:53:00.000004+00","2024-04-30 23:54:00.000004+00","2024-04-30 23:55:00.000004+00","2024-04-30 23:56:00.000004+00","2024-04-30 23:57:00.000004+00","2024-04-30 23:58:00.000004+00"}'),
	(0, 1, 6, 4, '{1,3,2}', NULL),
	(0, 1, 7, 1, '{1,1,1}', '{"2024-05-01 00:00:00+00","2024-05-01 00:01:00+00","2024-05-01 00:02:00+00"}'),
	(0, 1, 7, 2, '{1,1,1,2,3,3}', '{"2024-05-02 00:00:00+00","2024-05-02 00:01:00+00","2024-05-02 00:02:00+00","2024-05-02 00:03:00+00","2024-05-02 00:04:00+00","2024-05-02 00:05:00+00"}'),
	(0, 1, 7, 3, '{2,1,1,2}', '{"2024-05-03 00:00:00+00","2024-05-03 00:01:00+00","2024-05-03 00:02:00+00","2024-05-03 00:03:00+00"}'),
	(0, 1, 7, 4, '{2,2,3,2,2,3,1}', '{"2024-05-04 00:00:00+00","2024-05-04 00:01:00+00","2024-05-04 00:02:00+00","2024-05-04 00:03:00+00","2024-05-04 00:04:00+00","2024-05-04 00:05:00+00","2024-05-04 00:06:00+00"}'),
	(0, 1, 7, 5, '{2,2,3,2,3}', '{"2024-05-05 00:00:00+00","2024-05-05 00:01:00+00","2024-05-05 00:02:00+00","2024-05-05 00:03:00+00","2024-05-05 00:04:00+00"}'),
	(0, 1, 8, 1, '{1,1,1}', '{"2024-05-06 00:00:00+00","2024-05-06 00:01:00+00","2024-05-06 00:02:00+00"}'),
	(0, 1, 8, 2, '{2,3,3,3,2,2}', '{"2024-05-07 00:00:00+00","2024-05-07 00:01:00+00","2024-05-07 00:02:00+00","2024-05-07 00:03:00+00","2024-05-07 00:04:00+00","2024-05-07 00:05:00+00"}'),
	(0, 1, 8, 3, '{1,1,1,1}', '{"2024-05-08 00:00:00+00","2024-05-08 00:01:00+00","2024-05-08 00:02:00+00","2024-05-08 00:03:00+00"}'),
	(0, 1, 8, 4, '{3,3,1,1,1,3,2}', '{"2024-05-09 00:00:00+00","2024-05-09 00:01:00+00","2024-05-09 00:02:00+00","2024-05-09 00:03:00+00","2024-05-09 00:04:00+00","2024-05-09 00:05:00+00","2024-05-09 00:06:00+00"}'),
	(0, 1, 8, 5, '{3,2,2,3,2}', '{"2024-05-10 00:00:00+00","2024-05-10 00:01:00+00","2024-05-10 00:02:00+00","2024-05-10 00:03:00+00","2024-05-10 00:04:00+00"}'),
	(0, 1, 8, 6, '{3,3,1}', '{"2024-05-11 00:00:00+00","2024-05-11 00:01:00+00","2024-05-11 00:02:00+00"}'),
	(0, 1, 8, 7, '{2,1,1,1,1,2}', '{"2024-05-12 00:00:00+00","2024-05-12 00:01:00+00","2024-05-12 00:02:00+00","2024-05-12 00:03:00+00","2024-05-12 00:04:00+00","2024-05-12 00:05:00+00"}'),
	(0, 1, 9, 2, '{3,1,1}', '{"2024-05-16 00:00:00+00","2024-05-16 00:01:00+00","2024-05-16 00:02:00+00"}'),
	(0, 1, 9, 3, '{2,1,2,1,2,2}', '{"2024-05-17 00:00:00+00","2024-05-17 00:01:00+00","2024-05-17 00:02:00+00","2024-05-17 00:03:00+00","2024-05-17 00:04:00+00","2024-05-17 00:05:00+00"}'),
	(0, 1, 9, 4, '{3,3,1,3}', '{"2024-05-18 00:00:00+00","2024-05-18 00:01:00+00","2024-05-18 00:02:00+00","2024-05-18 00:03:00+00"}'),
	(0, 1, 9, 5, '{2,1,3,1,2,2,1}', '{"2024-05-19 00:00:00+00","2024-05-19 00:01:00+00","2024-05-19 00:02:00+00","2024-05-19 00:03:00+00","2024-05-19 00:04:00+00","2024-05-19 00:05:00+00","2024-05-19 00:06:00+00"}'),
	(0, 1, 9, 6, '{1,1,3,2}', '{"2024-05-13 00:00:00+00","2024-05-13 00:01:00+00","2024-05-13 00:02:00+00","2024-05-13 00:03:00+00"}'),
	(0, 1, 9, 7, '{3,3,2,1,2,3,1}', '{"2024-05-14 00:00:00+00","2024-05-14 00:01:00+00","2024-05-14 00:02:00+00","2024-05-14 00:03:00+00","2024-05-14 00:04:00+00","2024-05-14 00:05:00+00","2024-05-14 00:06:00+00"}'),
	(0, 1, 10, 1, '{1,2,2,3,2}', '{"2024-05-20 00:00:00+00","2024-05-20 00:01:00+00","2024-05-20 00:02:00+00","2024-05-20 00:03:00+00","2024-05-20 00:04:00+00"}'),
	(0, 1, 11, 1, '{1,2,1}', '{"2024-05-01 00:00:00+00","2024-05-01 00:01:00+00","2024-05-01 00:02:00+00"}'),
	(0, 1, 11, 2, '{2,3,3,2,3,3}', '{"2024-05-02 00:00:00+00","2024-05-02 00:01:00+00","2024-05-02 00:02:00+00","2024-05-02 00:03:00+00","2024-05-02 00:04:00+00","2024-05-02 00:05:00+00"}'),
	(0, 1, 11, 3, '{2,1,3,3}', '{"2024-05-03 00:00:00+00","2024-05-03 00:01:00+00","2024-05-03 00:02:00+00","2024-05-03 00:03:00+00"}'),
	(0, 1, 11, 4, '{1,1,2,1,2,1,2}', '{"2024-05-04 00:00:00+00","2024-05-04 00:01:00+00","2024-05-04 00:02:00+00","2024-05-04 00:03:00+00","2024-05-04 00:04:00+00","2024-05-04 00:05:00+00","2024-05-04 00:06:00+00"}'),
	(0, 1, 11, 5, '{1,1,2,2,1}', '{"2024-05-05 00:00:00+00","2024-05-05 00:01:00+00","2024-05-05 00:02:00+00","2024-05-05 00:03:00+00","2024-05-05 00:04:00+00"}'),
	(0, 1, 12, 2, '{1,1,3,1,1,3,2}', '{"2024-05-09 00:00:00+00","2024-05-09 00:01:00+00","2024-05-09 00:02:00+00","2024-05-09 00:03:00+00","2024-05-09 00:04:00+00","2024-05-09 00:05:00+00","2024-05-09 00:06:00+00"}'),
	(0, 1, 12, 3, '{1,1,3,1,3}', '{"2024-05-10 00:00:00+00","2024-05-10 00:01:00+00","2024-05-10 00:02:00+00","2024-05-10 00:03:00+00","2024-05-10 00:04:00+00"}'),
	(0, 1, 12, 1, '{1,2,2,1,1,2,2,1}', '{"2024-05-08 00:00:00+00","2024-05-08 00:01:00+00","2024-05-08 00:02:00+00","2024-05-08 00:03:00+00","2024-05-08 00:30:00+00","2024-05-08 00:31:00+00","2024-05-08 00:32:00+00","2024-05-08 00:33:00+00"}'),
	(0, 2, 9, 1, '{1,2,2}', '{"2024-05-15 00:01:00+00","2024-05-15 00:02:00+00","2024-05-15 00:03:00+00"}'),
	(0, 1, 12, 4, '{3,3,3}', '{"2024-05-11 00:00:00+00","2024-05-11 00:01:00+00","2024-05-11 00:02:00+00"}'),
	(0, 1, 12, 5, '{1,2,2,2,1,1}', '{"2024-05-12 00:00:00+00","2024-05-12 00:01:00+00","2024-05-12 00:02:00+00","2024-05-12 00:03:00+00","2024-05-12 00:04:00+00","2024-05-12 00:05:00+00"}'),
	(0, 1, 12, 6, '{3,2,2}', '{"2024-05-06 00:00:00+00","2024-05-06 00:01:00+00","2024-05-06 00:02:00+00"}'),
	(0, 1, 12, 7, '{1,2,1,2,1,1}', '{"2024-05-07 00:00:00+00","2024-05-07 00:01:00+00","2024-05-07 00:02:00+00","2024-05-07 00:03:00+00","2024-05-07 00:04:00+00","2024-05-07 00:05:00+00"}'),
	(0, 1, 13, 1, '{1,1,1,1}', '{"2024-05-13 00:00:00+00","2024-05-13 00:01:00+00","2024-05-13 00:02:00+00","2024-05-13 00:03:00+00"}'),
	(0, 1, 13, 2, '{2,2,1,1,1,2,3}', '{"2024-05-14 00:00:00+00","2024-05-14 00:01:00+00","2024-05-14 00:02:00+00","2024-05-14 00:03:00+00","2024-05-14 00:04:00+00","2024-05-14 00:05:00+00","2024-05-14 00:06:00+00"}'),
	(0, 1, 13, 3, '{2,3,3,2,3}', '{"2024-05-15 00:00:00+00","2024-05-15 00:01:00+00","2024-05-15 00:02:00+00","2024-05-15 00:03:00+00","2024-05-15 00:04:00+00"}'),
	(0, 1, 13, 4, '{2,2,1}', '{"2024-05-16 00:00:00+00","2024-05-16 00:01:00+00","2024-05-16 00:02:00+00"}'),
	(0, 1, 13, 5, '{3,1,1,1,1,3}', '{"2024-05-17 00:00:00+00","2024-05-17 00:01:00+00","2024-05-17 00:02:00+00","2024-05-17 00:03:00+00","2024-05-17 00:04:00+00","2024-05-17 00:05:00+00"}'),
	(0, 1, 13, 6, '{2,2,1,3}', '{"2024-05-18 00:00:00+00","2024-05-18 00:01:00+00","2024-05-18 00:02:00+00","2024-05-18 00:03:00+00"}'),
	(0, 1, 13, 7, '{1,1,3,2,3,1,2}', '{"2024-05-19 00:00:00+00","2024-05-19 00:01:00+00","2024-05-19 00:02:00+00","2024-05-19 00:03:00+00","2024-05-19 00:04:00+00","2024-05-19 00:05:00+00","2024-05-19 00:06:00+00"}'),
	(0, 1, 14, 1, '{1,1,1,2,2}', '{"2024-05-20 00:00:00+00","2024-05-20 00:01:00+00","2024-05-20 00:02:00+00","2024-05-20 00:03:00+00","2024-05-20 00:04:00+00"}'),
	(0, 1, 15, 1, '{1,1,2}', '{"2024-05-01 00:00:00+00","2024-05-01 00:01:00+00","2024-05-01 00:02:00+00"}'),
	(0, 1, 15, 3, '{1,1,2,3}', '{"2024-05-03 00:00:00+00","2024-05-03 00:01:00+00","2024-05-03 00:02:00+00","2024-05-03 00:03:00+00"}'),
	(0, 1, 15, 4, '{2,2,3,1,3,2,1}', '{"2024-05-04 00:00:00+00","2024-05-04 00:01:00+00","2024-05-04 00:02:00+00","2024-05-04 00:03:00+00","2024-05-04 00:04:00+00","2024-05-04 00:05:00+00","2024-05-04 00:06:00+00"}'),
	(0, 1, 15, 5, '{2,2,2,3,3}', '{"2024-05-05 00:00:00+00","2024-05-05 00:01:00+00","2024-05-05 00:02:00+00","2024-05-05 00:03:00+00","2024-05-05 00:04:00+00"}'),
	(0, 1, 16, 1, '{1,2,1}', '{"2024-05-06 00:00:00+00","2024-05-06 00:01:00+00","2024-05-06 00:02:00+00"}'),
	(0, 1, 16, 2, '{2,3,3,2,3,3}', '{"2024-05-07 00:00:00+00","2024-05-07 00:01:00+00","2024-05-07 00:02:00+00","2024-05-07 00:03:00+00","2024-05-07 00:04:00+00","2024-05-07 00:05:00+00"}'),
	(0, 1, 16, 3, '{2,1,3,3}', '{"2024-05-08 00:00:00+00","2024-05-08 00:01:00+00","2024-05-08 00:02:00+00","2024-05-08 00:03:00+00"}'),
	(0, 1, 16, 4, '{1,1,2,1,2,1,2}', '{"2024-05-09 00:00:00+00","2024-05-09 00:01:00+00","2024-05-09 00:02:00+00","2024-05-09 00:03:00+00","2024-05-09 00:04:00+00","2024-05-09 00:05:00+00","2024-05-09 00:06:00+00"}'),
	(0, 1, 16, 5, '{1,1,2,2,1}', '{"2024-05-10 00:00:00+00","2024-05-10 00:01:00+00","2024-05-10 00:02:00+00","2024-05-10 00:03:00+00","2024-05-10 00:04:00+00"}'),
	(0, 1, 16, 6, '{3,1,1}', '{"2024-05-11 00:00:00+00","2024-05-11 00:01:00+00","2024-05-11 00:02:00+00"}'),
	(0, 1, 16, 7, '{2,1,2,1,2,2}', '{"2024-05-12 00:00:00+00","2024-05-12 00:01:00+00","2024-05-12 00:02:00+00","2024-05-12 00:03:00+00","2024-05-12 00:04:00+00","2024-05-12 00:05:00+00"}'),
	(0, 1, 17, 1, '{1,1,2,1}', '{"2024-05-13 00:00:00+00","2024-05-13 00:01:00+00","2024-05-13 00:02:00+00","2024-05-13 00:03:00+00"}'),
	(0, 1, 17, 2, '{3,2,1,2,3,3,2}', '{"2024-05-14 00:00:00+00","2024-05-14 00:01:00+00","2024-05-14 00:02:00+00","2024-05-14 00:03:00+00","2024-05-14 00:04:00+00","2024-05-14 00:05:00+00","2024-05-14 00:06:00+00"}'),
	(0, 1, 17, 3, '{1,2,2,3,2}', '{"2024-05-15 00:00:00+00","2024-05-15 00:01:00+00","2024-05-15 00:02:00+00","2024-05-15 00:03:00+00","2024-05-15 00:04:00+00"}'),
	(0, 1, 17, 4, '{2,2,2}', '{"2024-05-16 00:00:00+00","2024-05-16 00:01:00+00","2024-05-16 00:02:00+00"}'),
	(0, 1, 17, 5, '{2,2,2,3,1,1}', '{"2024-05-17 00:00:00+00","2024-05-17 00:01:00+00","2024-05-17 00:02:00+00","2024-05-17 00:03:00+00","2024-05-17 00:04:00+00","2024-05-17 00:05:00+00"}'),
	(0, 1, 17, 6, '{3,2,2,3}', '{"2024-05-18 00:00:00+00","2024-05-18 00:01:00+00","2024-05-18 00:02:00+00","2024-05-18 00:03:00+00"}'),
	(0, 1, 17, 7, '{3,3,1,3,3,1,2}', '{"2024-05-19 00:00:00+00","2024-05-19 00:01:00+00","2024-05-19 00:02:00+00","2024-05-19 00:03:00+00","2024-05-19 00:04:00+00","2024-05-19 00:05:00+00","2024-05-19 00:06:00+00"}'),
	(0, 1, 18, 1, '{1,1,2,1,2}', '{"2024-05-20 00:00:00+00","2024-05-20 00:01:00+00","2024-05-20 00:02:00+00","2024-05-20 00:03:00+00","2024-05-20 00:04:00+00"}'),
	(0, 1, 19, 1, '{1,2}', '{"2024-05-01 00:00:00+00","2024-05-01 00:03:00+00"}'),
	(0, 1, 19, 2, '{3}', '{"2024-05-01 01:30:00+00"}'),
	(0, 1, 19, 3, '{1,4,2}', '{"2024-05-01 00:05:00+00","2024-05-01 00:06:00+00","2024-05-01 00:07:00+00"}'),
	(0, 1, 20, 1, '{1,1,1,2,2,2,3,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00","2024-05-01 08:00:00+00"}'),
	(0, 1, 20, 2, '{2,2,1,3,1,1,2,3,2}', '{"2024-05-01 01:00:00+00","2024-05-01 01:00:00+00","2024-05-01 03:00:00+00","2024-05-01 05:00:00+00","2024-05-01 05:00:00+00","2024-05-01 07:00:00+00","2024-05-01 07:00:00+00","2024-05-01 09:00:00+00","2024-05-01 09:00:00+00"}'),
	(0, 1, 20, 3, '{3,1,3,1,3,1,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00"}'),
	(0, 1, 21, 1, '{1,1,1,2,2,2,3,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00","2024-05-01 08:00:00+00"}'),
	(0, 1, 21, 2, '{2,2,1,3,1,1,2,3,2}', '{"2024-05-01 01:00:00+00","2024-05-01 01:00:00+00","2024-05-01 03:00:00+00","2024-05-01 05:00:00+00","2024-05-01 05:00:00+00","2024-05-01 07:00:00+00","2024-05-01 07:00:00+00","2024-05-01 09:00:00+00","2024-05-01 09:00:00+00"}'),
	(0, 1, 21, 3, '{3,1,3,1,3,1,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00"}'),
	(0, 1, 22, 1, '{1,2,1,3,3,2,3,1,3,1,2,2,3,1,1,3,1,2,1,2,3,1,3,1,1,2,1,3,2,2,2,2,2,1,2,1}', NULL),
	(0, 1, 23, 1, '{1}', '{"2024-05-01 00:00:00+00"}'),
	(0, 1, 23, 2, '{1,2}', '{"2024-05-01 02:00:00+00","2024-05-01 02:00:00+00"}'),
	(0, 1, 23, 3, '{1}', '{"2024-05-01 08:00:00+00"}'),
	(0, 1, 23, 4, '{2}', '{"2024-05-01 01:00:00+00"}'),
	(0, 1, 23, 5, '{1}', '{"2024-05-01 05:00:00+00"}'),
	(0, 1, 23, 6, '{1,2}', '{"2024-05-01 07:00:00+00","2024-05-01 07:00:00+00"}'),
	(0, 1, 23, 7, '{2}', '{"2024-05-01 09:00:00+00"}'),
	(0, 1, 23, 8, '{1}', '{"2024-05-01 02:00:00+00"}'),
	(0, 1, 24, 1, '{1}', '{"2024-05-01 04:00:00+00"}'),
	(0, 1, 25, 1, '{1}', '{"2024-05-01 06:00:00+00"}'),
	(0, 1, 26, 1, '{1}', '{"2024-05-01 00:00:00+00"}'),
	(0, 1, 27, 1, '{1}', '{"2024-05-01 03:00:00+00"}');


INSERT INTO seqpat_store.chains VALUES
	(0, 4, 1, '[2:6]={9,7,3,5,4}'),
	(0, 4, 4, '[2:2]={2}'),
	(0, 4, 5, '[2:19]={21,20,21,20,19,18,17,16,15,14,13,12,11,10,8,6,5,4}'),
	(0, 4, 6, '[2:9]={0,0,5,4,0,0,0,0}'),
	(0, 4, 2, '[2:8]={9,7,3,22,23,24,25}'),
	(0, 4, 3, '[2:6]={7,3,5,4,25}'),
	(0, 4, 8, '[2:3]={26,2}'),
	(0, 4, 9, '[2:3]={26,2}'),
	(0, 4, 10, '[2:3]={26,2}'),
	(0, 4, 11, '[2:3]={26,2}'),
	(0, 4, 12, '[2:3]={26,2}'),
	(0, 4, 13, '[2:3]={26,2}'),
	(0, 4, 14, '[2:3]={26,2}'),
	(0, 4, 15, '[2:3]={26,2}'),
	(0, 4, 16, '[2:3]={26,2}'),
	(0, 4, 17, '[2:3]={26,2}'),
	(0, 4, 18, '[2:3]={26,2}'),
	(0, 4, 19, '[2:3]={26,2}'),
	(0, 5, 2, '[2:6]={9,7,3,5,4}'),
	(0, 5, 4, '[2:2]={2}'),
	(0, 5, 5, '[2:19]={8,6,8,6,8,6,8,6,8,6,8,6,8,6,8,6,5,4}'),
	(0, 5, 6, '[2:9]={0,0,5,4,0,0,0,0}'),
	(0, 5, 7, '[2:5]={5,4,1,1}'),
	(0, 5, 1, '{6,9,7,3,5,4}'),
	(-128, 5, 1, '[127:128]={3,8}'),
	(0, 5, 3, '[2:6]={NULL,3,5,4,NULL}'),
	(0, 6, 3, '[2:6]={144,57,19,6,1}'),
	(128, 6, 2, '{NULL,NULL,NULL,NULL,200,111,142,46,72,78,18,12,2}'),
	(0, 6, 1, '{68,86,96,39,77,59,20,18,107,69,30,175,122,110,145,56,180,156,97,106,72,80,16,200,111,142,46,137,76,189,113,66,138,192,116,69,30,101,64,13,156,220,221,134,85,90,93,36,17,96,110,193,120,165,101,222,187,191,157,99,185,193,120,164,100,59,20,50,172,125,130,47,68,29,165,174,127,185,147,53,93,175,122,110,80,50,174,127,44,145,56,105,218,91,91,90,164,172,58,64,13,157,99,42,144,205,205,188,124,57,125,189,113,66,211,212,52,219,89,33,180,156,97,38,217,23,9,106}'),
	(128, 6, 1, '{137,76,65,46,138,192,187,191,157,170,43,25,42,76,222,223,135,87,34,4,2,NULL,NULL}'),
	(-128, 6, 1, '[110:128]={NULL,NULL,NULL,211,212,52,89,96,39,74,45,22,217,134,218,219,89,220,221}'),
	(0, 6, 4, '[2:4]={27,5,3}'),
	(0, 7, 1, '[2:4]={12,8,3}'),
	(0, 7, 2, '[2:7]={12,11,7,5,2,2}'),
	(0, 7, 3, '[2:5]={1,11,7,1}'),
	(0, 7, 4, '[2:8]={9,10,6,4,5,2,3}'),
	(0, 7, 5, '[2:6]={9,10,6,5,2}'),
	(0, 8, 1, '[2:4]={12,9,3}'),
	(0, 8, 2, '[2:7]={4,8,8,10,5,1}'),
	(0, 8, 3, '[2:5]={13,12,9,3}'),
	(0, 8, 4, '[2:8]={11,6,12,9,3,7,1}'),
	(0, 8, 5, '[2:6]={10,5,4,7,1}'),
	(0, 8, 6, '[2:4]={11,6,3}'),
	(0, 8, 7, '[2:7]={1,13,12,9,3,1}'),
	(0, 9, 2, '[2:4]={6,11,3}'),
	(0, 9, 3, '[2:7]={13,10,13,14,7,2}'),
	(0, 9, 4, '[2:5]={5,6,9,1}'),
	(0, 9, 6, '[2:5]={11,9,4,2}'),
	(0, 9, 7, '[2:8]={5,4,13,10,2,6,3}'),
	(0, 10, 1, '[2:6]={0,1,1,0,1}'),
	(0, 11, 1, '[2:4]={10,5,3}'),
	(0, 11, 2, '[2:7]={6,4,1,6,4,1}'),
	(0, 11, 3, '[2:5]={5,3,4,1}'),
	(0, 11, 4, '[2:8]={7,11,9,11,9,8,2}'),
	(0, 11, 5, '[2:6]={7,8,2,5,3}'),
	(0, 12, 2, '[2:8]={18,15,6,14,9,4,3}'),
	(0, 12, 3, '[2:6]={18,15,6,9,1}'),
	(0, 12, 4, '[2:4]={5,5,1}'),
	(0, 12, 6, '[2:4]={4,11,3}'),
	(0, 12, 7, '[2:7]={12,10,12,16,8,2}'),
	(0, 13, 1, '[2:5]={14,13,11,3}'),
	(0, 13, 2, '[2:8]={7,6,13,11,9,8,1}'),
	(0, 13, 3, '[2:6]={8,1,5,8,1}'),
	(0, 13, 4, '[2:4]={7,6,3}'),
	(0, 13, 5, '[2:7]={4,14,13,12,10,1}'),
	(0, 13, 6, '[2:5]={7,6,10,1}'),
	(0, 13, 7, '[2:8]={12,10,5,8,4,9,2}'),
	(0, 14, 1, '[2:6]={3,3,2,1,1}'),
	(0, 15, 1, '[2:4]={8,7,2}'),
	(0, 15, 3, '[2:5]={8,7,5,1}'),
	(0, 16, 1, '[2:4]={13,6,3}'),
	(0, 16, 2, '[2:7]={7,4,1,7,4,1}'),
	(0, 16, 3, '[2:5]={6,3,4,1}'),
	(0, 16, 4, '[2:8]={11,15,14,15,10,9,2}'),
	(0, 16, 5, '[2:6]={11,12,5,6,3}'),
	(0, 16, 6, '[2:4]={1,8,3}'),
	(0, 16, 7, '[2:7]={14,15,10,12,5,2}'),
	(0, 17, 1, '[2:5]={10,11,9,3}'),
	(0, 17, 2, '[2:8]={6,9,11,8,5,6,2}'),
	(0, 17, 3, '[2:6]={11,13,8,6,2}'),
	(0, 17, 4, '[2:4]={14,7,2}'),
	(0, 17, 5, '[2:7]={14,13,8,4,10,3}'),
	(0, 17, 6, '[2:5]={6,13,8,1}'),
	(0, 17, 7, '[2:8]={12,4,3,12,4,11,2}'),
	(0, 18, 1, '[2:6]={2,3,1,3,1}'),
	(0, 12, 1, '[2:9]={20,19,16,8,20,17,10,2}'),
	(0, 12, 5, '[2:7]={13,11,19,16,8,2}'),
	(0, 9, 1, '[2:6]={NULL,14,7,2,NULL}'),
	(0, 9, 5, '[2:8]={8,9,6,14,7,8,3}'),
	(0, 15, 5, '[2:6]={6,9,5,1,1}'),
	(0, 15, 4, '[2:8]={9,5,1,3,1,2,3}'),
	(0, 19, 1, '[2:3]={2,1}'),
	(0, 19, 2, '[2:2]={0}'),
	(0, 19, 3, '[2:4]={2,0,1}'),
	(0, 20, 1, '[2:10]={9,13,7,6,6,5,11,8,1}'),
	(0, 20, 2, '[2:10]={6,2,15,10,13,7,5,1,2}'),
	(0, 20, 3, '[2:9]={14,12,14,15,10,9,8,1}'),
	(0, 21, 1, '[2:10]={9,13,7,6,6,5,11,8,1}'),
	(0, 21, 2, '[2:10]={6,2,15,10,13,7,5,1,2}'),
	(0, 21, 3, '[2:9]={14,12,14,15,10,9,8,1}'),
	(0, 22, 1, '[2:37]={22,14,11,2,7,15,17,23,18,10,4,6,16,9,23,18,19,13,10,15,17,20,16,9,22,14,11,7,21,21,12,4,13,19,5,3}'),
	(0, 23, 1, '[2:2]={2}'),
	(0, 23, 2, '[2:3]={3,1}'),
	(0, 23, 3, '[2:2]={2}'),
	(0, 23, 4, '[2:2]={1}'),
	(0, 23, 5, '[2:2]={2}'),
	(0, 23, 6, '[2:3]={3,1}'),
	(0, 23, 7, '[2:2]={1}'),
	(0, 23, 8, '[2:2]={2}'),
	(0, 24, 1, '[2:2]={0}'),
	(0, 25, 1, '[2:2]={0}'),
	(0, 26, 1, '[2:2]={0}'),
	(0, 27, 1, '[2:2]={0}');


INSERT INTO seqpat_store.datasets OVERRIDING SYSTEM VALUE VALUES
	(2, 'empty', NULL, 'occurrences', 2, 0.001, 0.5, 1, false, '2026-12-20 06:20:55.851686+00', NULL, NULL, 'UTC', NULL),
	(3, 'emptied', NULL, 'occurrences', 2, 0.001, 0.5, 1, false, '2026-12-20 06:20:55.852894+00', NULL, NULL, 'UTC', NULL),
	(4, 'plain', NULL, 'sequences', 2, NULL, 0.5, 1, false, '2026-12-20 06:20:56.105996+00', NULL, NULL, 'UTC', NULL),
	(12, 'sessions', NULL, 'occurrences', 2, 0.001, 0.5, 1, true, '2026-12-20 06:20:56.587101+00', 'note', 'day', 'UTC', '{"drop": [], "keep": [], "rename": [], "collapse": true, "clean_urls": false, "session_gap": 5400.0}'),
	(5, 'capped', 3, 'occurrences', 3, NULL, 0.9, 1, false, '2026-12-20 06:20:56.110096+00', NULL, NULL, 'UTC', NULL),
	(6, 'timed', NULL, 'occurrences', 1, 0.05, 0.5, 1, false, '2026-12-20 06:20:56.113397+00', NULL, NULL, 'UTC', NULL),
	(7, 'split', NULL, 'occurrences', 2, 0.001, 0.5, 1, false, '2026-12-20 06:20:56.118413+00', 'platform', 'week', 'Europe/Berlin', NULL),
	(8, 'shaped', NULL, 'occurrences', 2, 0.001, 0.5, 1, false, '2026-12-20 06:20:56.251404+00', NULL, NULL, 'UTC', '{"drop": ["/ping"], "keep": [], "rename": [["^/old", "/a"]], "collapse": true, "clean_urls": true, "session_gap": 1800.0}'),
	(9, 'followed', NULL, 'occurrences', 2, 0.001, 0.5, 1, true, '2026-12-20 06:20:56.351516+00', NULL, NULL, 'UTC', NULL),
	(10, 'parted', NULL, 'sequences', 2, 0.001, 0.5, 1, true, '2026-12-20 06:20:56.409545+00', NULL, NULL, 'UTC', NULL),
	(11, 'whole', NULL, 'occurrences', 2, 0.001, 0.5, 1, true, '2026-12-20 06:20:56.512822+00', NULL, NULL, 'UTC', NULL);


INSERT INTO seqpat_store.event_data VALUES
	(1, 6, 1, '{"n": 0, "é": [null, 1.5]}'),
	(8, 6, 1, '"text"'),
	(15, 6, 1, '0'),
	(22, 6, 1, '{"n": 21, "é": [null, 1.5]}'),
	(29, 6, 1, '"text"'),
	(36, 6, 1, '0'),
	(43, 6, 1, '{"n": 42, "é": [null, 1.5]}'),
	(50, 6, 1, '"text"'),
	(57, 6, 1, '0'),
	(64, 6, 1, '{"n": 63, "é": [null, 1.5]}'),
	(71, 6, 1, '"text"'),
	(78, 6, 1, '0'),
	(85, 6, 1, '{"n": 84, "é": [null, 1.5]}'),
	(92, 6, 1, '"text"'),
	(99, 6, 1, '0'),
	(106, 6, 1, '{"n": 105, "é": [null, 1.5]}'),
	(113, 6, 1, '"text"'),
	(120, 6, 1, '0'),
	(127, 6, 1, '{"n": 126, "é": [null, 1.5]}'),
	(134, 6, 1, '"text"'),
	(141, 6, 1, '0'),
	(148, 6, 1, '{"n": 147, "é": [null, 1.5]}'),
	(134, 6, 2, '"text"'),
	(1, 6, 3, '{"n": 0, "é": [null, 1.5]}'),
	(-12, 6, 1, '"text"'),
	(-5, 6, 1, '0'),
	(1, 11, 1, '{"platform": "ios"}'),
	(2, 11, 1, '{"platform": "ios"}'),
	(3, 11, 1, '{"platform": "ios"}'),
	(1, 11, 2, '{"platform": "ios"}'),
	(2, 11, 2, '{"platform": "ios"}'),
	(3, 11, 2, '{"platform": "ios"}'),
	(4, 11, 2, '{"platform": "ios"}'),
	(5, 11, 2, '{"platform": "ios"}'),
	(6, 11, 2, '{"platform": "ios"}'),
	(1, 11, 3, '{"platform": "ios"}'),
	(2, 11, 3, '{"platform": "ios"}'),
	(3, 11, 3, '{"platform": "ios"}'),
	(4, 11, 3, '{"platform": "ios"}'),
	(1, 11, 4, '{"platform": "ios"}'),
	(2, 11, 4, '{"platform": "ios"}'),
	(3, 11, 4, '{"platform": "ios"}'),
	(4, 11, 4, '{"platform": "ios"}'),
	(5, 11, 4, '{"platform": "ios"}'),
	(6, 11, 4, '{"platform": "ios"}'),
	(7, 11, 4, '{"platform": "ios"}'),
	(1, 11, 5, '{"platform": "ios"}'),
	(2, 11, 5, '{"platform": "ios"}'),
	(3, 11, 5, '{"platform": "ios"}'),
	(4, 11, 5, '{"platform": "ios"}'),
	(5, 11, 5, '{"platform": "ios"}'),
	(1, 12, 1, '{"platform": "ios"}'),
	(2, 12, 1, '{"platform": "ios"}'),
	(3, 12, 1, '{"platform": "ios"}'),
	(4, 12, 1, '{"platform": "ios"}'),
	(1, 12, 2, '{"platform": "ios"}'),
	(2, 12, 2, '{"platform": "ios"}'),
	(3, 12, 2, '{"platform": "ios"}'),
	(4, 12, 2, '{"platform": "ios"}'),
	(5, 12, 2, '{"platform": "ios"}'),
	(6, 12, 2, '{"platform": "ios"}'),
	(7, 12, 2, '{"platform": "ios"}'),
	(1, 12, 3, '{"platform": "ios"}'),
	(2, 12, 3, '{"platform": "ios"}'),
	(3, 12, 3, '{"platform": "ios"}'),
	(4, 12, 3, '{"platform": "ios"}'),
	(5, 12, 3, '{"platform": "ios"}'),
	(1, 12, 4, '{"platform": "ios"}'),
	(2, 12, 4, '{"platform": "ios"}'),
	(3, 12, 4, '{"platform": "ios"}'),
	(1, 12, 5, '{"platform": "ios"}'),
	(2, 12, 5, '{"platform": "ios"}'),
	(3, 12, 5, '{"platform": "ios"}'),
	(4, 12, 5, '{"platform": "ios"}'),
	(5, 12, 5, '{"platform": "ios"}'),
	(6, 12, 5, '{"platform": "ios"}'),
	(1, 12, 6, '{"platform": "ios"}'),
	(2, 12, 6, '{"platform": "ios"}'),
	(3, 12, 6, '{"platform": "ios"}'),
	(1, 12, 7, '{"platform": "ios"}'),
	(2, 12, 7, '{"platform": "ios"}'),
	(3, 12, 7, '{"platform": "ios"}'),
	(4, 12, 7, '{"platform": "ios"}'),
	(5, 12, 7, '{"platform": "ios"}'),
	(6, 12, 7, '{"platform": "ios"}'),
	(1, 13, 1, '{"platform": "ios"}'),
	(2, 13, 1, '{"platform": "ios"}'),
	(3, 13, 1, '{"platform": "ios"}'),
	(4, 13, 1, '{"platform": "ios"}'),
	(1, 13, 2, '{"platform": "ios"}'),
	(2, 13, 2, '{"platform": "ios"}'),
	(3, 13, 2, '{"platform": "ios"}'),
	(4, 13, 2, '{"platform": "ios"}'),
	(5, 13, 2, '{"platform": "ios"}'),
	(6, 13, 2, '{"platform": "ios"}'),
	(7, 13, 2, '{"platform": "ios"}'),
	(1, 13, 3, '{"platform": "ios"}'),
	(2, 13, 3, '{"platform": "ios"}'),
	(3, 13, 3, '{"platform": "ios"}'),
	(4, 13, 3, '{"platform": "ios"}'),
	(5, 13, 3, '{"platform": "ios"}'),
	(1, 13, 4, '{"platform": "ios"}'),
	(2, 13, 4, '{"platform": "ios"}'),
	(3, 13, 4, '{"platform": "ios"}'),
	(1, 13, 5, '{"platform": "ios"}'),
	(2, 13, 5, '{"platform": "ios"}'),
	(3, 13, 5, '{"platform": "ios"}'),
	(4, 13, 5, '{"platform": "ios"}'),
	(5, 13, 5, '{"platform": "ios"}'),
	(6, 13, 5, '{"platform": "ios"}'),
	(1, 13, 6, '{"platform": "ios"}'),
	(2, 13, 6, '{"platform": "ios"}'),
	(3, 13, 6, '{"platform": "ios"}'),
	(4, 13, 6, '{"platform": "ios"}'),
	(1, 13, 7, '{"platform": "ios"}'),
	(2, 13, 7, '{"platform": "ios"}'),
	(3, 13, 7, '{"platform": "ios"}'),
	(4, 13, 7, '{"platform": "ios"}'),
	(5, 13, 7, '{"platform": "ios"}'),
	(6, 13, 7, '{"platform": "ios"}'),
	(7, 13, 7, '{"platform": "ios"}'),
	(1, 14, 1, '{"platform": "ios"}'),
	(2, 14, 1, '{"platform": "ios"}'),
	(3, 14, 1, '{"platform": "ios"}'),
	(4, 14, 1, '{"platform": "ios"}'),
	(5, 14, 1, '{"platform": "ios"}'),
	(1, 15, 1, '{"platform": "web"}'),
	(2, 15, 1, '{"platform": "web"}'),
	(3, 15, 1, '{"platform": "web"}'),
	(1, 15, 3, '{"platform": "web"}'),
	(2, 15, 3, '{"platform": "web"}'),
	(3, 15, 3, '{"platform": "web"}'),
	(4, 15, 3, '{"platform": "web"}'),
	(1, 15, 4, '{"platform": "web"}'),
	(2, 15, 4, '{"platform": "web"}'),
	(3, 15, 4, '{"platform": "web"}'),
	(4, 15, 4, '{"platform": "web"}'),
	(5, 15, 4, '{"platform": "web"}'),
	(6, 15, 4, '{"platform": "web"}'),
	(7, 15, 4, '{"platform": "web"}'),
	(1, 15, 5, '{"platform": "web"}'),
	(2, 15, 5, '{"platform": "web"}'),
	(3, 15, 5, '{"platform": "web"}'),
	(4, 15, 5, '{"platform": "web"}'),
	(5, 15, 5, '{"platform": "web"}'),
	(1, 16, 1, '{"platform": "web"}'),
	(2, 16, 1, '{"platform": "web"}'),
	(3, 16, 1, '{"platform": "web"}'),
	(1, 16, 2, '{"platform": "web"}'),
	(2, 16, 2, '{"platform": "web"}'),
	(3, 16, 2, '{"platform": "web"}'),
	(4, 16, 2, '{"platform": "web"}'),
	(5, 16, 2, '{"platform": "web"}'),
	(6, 16, 2, '{"platform": "web"}'),
	(1, 16, 3, '{"platform": "web"}'),
	(2, 16, 3, '{"platform": "web"}'),
	(3, 16, 3, '{"platform": "web"}'),
	(4, 16, 3, '{"platform": "web"}'),
	(1, 16, 4, '{"platform": "web"}'),
	(2, 16, 4, '{"platform": "web"}'),
	(3, 16, 4, '{"platform": "web"}'),
	(4, 16, 4, '{"platform": "web"}'),
	(5, 16, 4, '{"platform": "web"}'),
	(6, 16, 4, '{"platform": "web"}'),
	(7, 16, 4, '{"platform": "web"}'),
	(1, 16, 5, '{"platform": "web"}'),
	(2, 16, 5, '{"platform": "web"}'),
	(3, 16, 5, '{"platform": "web"}'),
	(4, 16, 5, '{"platform": "web"}'),
	(5, 16, 5, '{"platform": "web"}'),
	(1, 16, 6, '{"platform": "web"}'),
	(2, 16, 6, '{"platform": "web"}'),
	(3, 16, 6, '{"platform": "web"}'),
	(1, 16, 7, '{"platform": "web"}'),
	(2, 16, 7, '{"platform": "web"}'),
	(3, 16, 7, '{"platform": "web"}'),
	(4, 16, 7, '{"platform": "web"}'),
	(5, 16, 7, '{"platform": "web"}'),
	(6, 16, 7, '{"platform": "web"}'),
	(1, 17, 1, '{"platform": "web"}'),
	(2, 17, 1, '{"platform": "web"}'),
	(3, 17, 1, '{"platform": "web"}'),
	(4, 17, 1, '{"platform": "web"}'),
	(1, 17, 2, '{"platform": "web"}'),
	(2, 17, 2, '{"platform": "web"}'),
	(3, 17, 2, '{"platform": "web"}'),
	(4, 17, 2, '{"platform": "web"}'),
	(5, 17, 2, '{"platform": "web"}'),
	(6, 17, 2, '{"platform": "web"}'),
	(7, 17, 2, '{"platform": "web"}'),
	(1, 17, 3, '{"platform": "web"}'),
	(2, 17, 3, '{"platform": "web"}'),
	(3, 17, 3, '{"platform": "web"}'),
	(4, 17, 3, '{"platform": "web"}'),
	(5, 17, 3, '{"platform": "web"}'),
	(1, 17, 4, '{"platform": "web"}'),
	(2, 17, 4, '{"platform": "web"}'),
	(3, 17, 4, '{"platform": "web"}'),
	(1, 17, 5, '{"platform": "web"}'),
	(2, 17, 5, '{"platform": "web"}'),
	(3, 17, 5, '{"platform": "web"}'),
	(4, 17, 5, '{"platform": "web"}'),
	(5, 17, 5, '{"platform": "web"}'),
	(6, 17, 5, '{"platform": "web"}'),
	(1, 17, 6, '{"platform": "web"}'),
	(2, 17, 6, '{"platform": "web"}'),
	(3, 17, 6, '{"platform": "web"}'),
	(4, 17, 6, '{"platform": "web"}'),
	(1, 17, 7, '{"platform": "web"}'),
	(2, 17, 7, '{"platform": "web"}'),
	(3, 17, 7, '{"platform": "web"}'),
	(4, 17, 7, '{"platform": "web"}'),
	(5, 17, 7, '{"platform": "web"}'),
	(6, 17, 7, '{"platform": "web"}'),
	(7, 17, 7, '{"platform": "web"}'),
	(1, 18, 1, '{"platform": "web"}'),
	(2, 18, 1, '{"platform": "web"}'),
	(3, 18, 1, '{"platform": "web"}'),
	(4, 18, 1, '{"platform": "web"}'),
	(5, 18, 1, '{"platform": "web"}'),
	(5, 12, 1, '{"platform": "ios"}'),
	(6, 12, 1, '{"platform": "ios"}'),
	(7, 12, 1, '{"platform": "ios"}'),
	(8, 12, 1, '{"platform": "ios"}'),
	(1, 20, 1, '{"note": null}'),
	(2, 20, 1, '{"note": null}'),
	(3, 20, 1, '{"note": null}'),
	(4, 20, 1, '{"note": "note 36"}'),
	(5, 20, 1, '{"note": "note 12"}'),
	(6, 20, 1, '{"note": null}'),
	(7, 20, 1, '{"note": null}'),
	(8, 20, 1, '{"note": null}'),
	(9, 20, 1, '{"note": "note 24"}'),
	(1, 20, 2, '{"note": null}'),
	(2, 20, 2, '{"note": "note 33"}'),
	(3, 20, 2, '{"note": "note 9"}'),
	(4, 20, 2, '{"note": null}'),
	(5, 20, 2, '{"note": null}'),
	(6, 20, 2, '{"note": null}'),
	(7, 20, 2, '{"note": "note 21"}'),
	(8, 20, 2, '{"note": null}'),
	(9, 20, 2, '{"note": null}'),
	(1, 20, 3, '{"note": null}'),
	(2, 20, 3, '{"note": "note 30"}'),
	(3, 20, 3, '{"note": "note 6"}'),
	(4, 20, 3, '{"note": null}'),
	(5, 20, 3, '{"note": null}'),
	(6, 20, 3, '{"note": "note 18"}'),
	(7, 20, 3, '{"note": null}'),
	(8, 20, 3, '{"note": null}'),
	(1, 21, 1, '{"note": null}'),
	(2, 21, 1, '{"note": null}'),
	(3, 21, 1, '{"note": null}'),
	(4, 21, 1, '{"note": "note 36"}'),
	(5, 21, 1, '{"note": "note 12"}'),
	(6, 21, 1, '{"note": null}'),
	(7, 21, 1, '{"note": null}'),
	(8, 21, 1, '{"note": null}'),
	(9, 21, 1, '{"note": "note 24"}'),
	(1, 21, 2, '{"note": null}'),
	(2, 21, 2, '{"note": "note 33"}'),
	(3, 21, 2, '{"note": "note 9"}'),
	(4, 21, 2, '{"note": null}'),
	(5, 21, 2, '{"note": null}'),
	(6, 21, 2, '{"note": null}'),
	(7, 21, 2, '{"note": "note 21"}'),
	(8, 21, 2, '{"note": null}'),
	(9, 21, 2, '{"note": null}'),
	(1, 21, 3, '{"note": null}'),
	(2, 21, 3, '{"note": "note 30"}'),
	(3, 21, 3, '{"note": "note 6"}'),
	(4, 21, 3, '{"note": null}'),
	(5, 21, 3, '{"note": null}'),
	(6, 21, 3, '{"note": "note 18"}'),
	(7, 21, 3, '{"note": null}'),
	(8, 21, 3, '{"note": null}');


INSERT INTO seqpat_store.items VALUES
	(4, 1, 'a'),
	(4, 2, 'b'),
	(4, 3, 'c'),
	(4, 4, 'd'),
	(4, 5, 'NULL'),
	(4, 6, 'é ü'),
	(4, 7, '{x,y}'),
	(4, 8, 'back\slash'),
	(4, 9, '𝄞'),
	(4, 10, '100%'),
	(5, 1, 'a'),
	(5, 2, 'b'),
	(5, 3, 'c'),
	(5, 5, 'NULL'),
	(5, 6, 'é ü'),
	(5, 7, '{x,y}'),
	(5, 8, 'back\slash'),
	(5, 9, '𝄞'),
	(5, 10, '100%'),
	(5, 11, 'z'),
	(6, 1, 'a'),
	(6, 2, 'c'),
	(6, 3, 'b'),
	(7, 1, 'c'),
	(7, 2, 'a'),
	(7, 3, 'b'),
	(8, 1, 'b'),
	(8, 2, 'a'),
	(8, 3, 'c'),
	(9, 1, 'c'),
	(9, 2, 'a'),
	(9, 3, 'b'),
	(10, 1, 'b'),
	(10, 2, 'c'),
	(10, 3, 'a'),
	(11, 1, 'c'),
	(11, 2, 'a'),
	(11, 3, 'b'),
	(12, 1, 'a'),
	(12, 2, 'c'),
	(12, 3, 'b'),
	(13, 1, 'b'),
	(13, 2, 'c'),
	(13, 3, 'a'),
	(14, 1, 'b'),
	(14, 2, 'a'),
	(15, 1, 'c'),
	(15, 2, 'b'),
	(15, 3, 'a'),
	(16, 1, 'c'),
	(16, 2, 'a'),
	(16, 3, 'b'),
	(17, 1, 'b'),
	(17, 2, 'c'),
	(17, 3, 'a'),
	(18, 1, 'a'),
	(18, 2, 'b'),
	(19, 1, '/a'),
	(19, 2, '/b/:id'),
	(19, 3, '/'),
	(19, 4, '/caf%C3%A9'),
	(20, 1, 'b'),
	(20, 2, 'a'),
	(20, 3, 'c'),
	(21, 1, 'b'),
	(21, 2, 'a'),
	(21, 3, 'c'),
	(22, 1, 'b'),
	(22, 2, 'a'),
	(22, 3, 'c'),
	(23, 1, 'b'),
	(23, 2, 'a'),
	(24, 1, 'a'),
	(25, 1, 'b'),
	(26, 1, 'b'),
	(27, 1, 'b');


INSERT INTO seqpat_store.nodes VALUES
	(0, 2, 0, -1, 0, 0, 0, 0, 0, 0, 0, DEFAULT, false, '\x'),
	(0, 3, 0, -1, 0, 0, 0, 0, 0, 0, 0, DEFAULT, false, '\x'),
	(2, 4, 6, 4, 1, 3, 5, 5, 8, 1, 0, DEFAULT, true, '\x00000000000000050000000000000010'),
	(1, 4, 8, 5, 1, 4, 6, 5, 8, 1, 1, DEFAULT, true, '\x0000000000000005000000000000000f'),
	(2, 4, 10, 6, 1, 5, 8, 5, 7, 1, 0, DEFAULT, true, '\x0000000000000005000000000000000e'),
	(1, 4, 11, 8, 1, 6, 10, 5, 7, 1, 1, DEFAULT, true, '\x0000000000000005000000000000000d'),
	(2, 4, 12, 10, 1, 7, 11, 5, 6, 1, 0, DEFAULT, true, '\x0000000000000005000000000000000c'),
	(1, 4, 13, 11, 1, 8, 12, 5, 6, 1, 1, DEFAULT, true, '\x0000000000000005000000000000000b'),
	(2, 4, 14, 12, 1, 9, 13, 5, 5, 1, 0, DEFAULT, true, '\x0000000000000005000000000000000a'),
	(1, 4, 15, 13, 1, 10, 14, 5, 5, 1, 1, DEFAULT, true, '\x00000000000000050000000000000009'),
	(2, 4, 16, 14, 1, 11, 15, 5, 4, 1, 0, DEFAULT, true, '\x00000000000000050000000000000008'),
	(1, 4, 17, 15, 1, 12, 16, 5, 4, 1, 1, DEFAULT, true, '\x00000000000000050000000000000007'),
	(2, 4, 18, 16, 1, 13, 17, 5, 3, 1, 0, DEFAULT, true, '\x00000000000000050000000000000006'),
	(1, 4, 19, 17, 1, 14, 18, 5, 3, 1, 1, DEFAULT, true, '\x00000000000000050000000000000005'),
	(2, 4, 20, 18, 1, 15, 19, 5, 2, 1, 0, DEFAULT, true, '\x0000000100000005000000000000000200000000000000050000000000000004'),
	(1, 4, 21, 19, 1, 16, 20, 5, 2, 1, 1, DEFAULT, true, '\x00000001fffffffb000000000000000100000000000000050000000000000003'),
	(0, 5, 0, -1, 0, 0, 0, 0, 47, 7, 7, DEFAULT, false, '\x00000005fffffffa0000000000000001000000060000000600000000000000020000000700000006000000000000000500000008000000060000000000000006000000090000000600000000000000070000000a000000060000000000000008'),
	(3, 5, 3, 0, 3, 3, -1, 1, 4, 3, 2, DEFAULT, true, '\x000000000000000100000000000000030000000000000002000000000000000300000000fffffffffffffffffffffffe00000000fffffffd0000000000000002'),
	(2, 5, 4, 0, 2, 1, 0, 1, 17, 6, 0, DEFAULT, false, '\x000000000000000100000000000000050000000000000002000000000000000500000000000000050000000000000012000000070000000600000000000000040000000b00000007000000000000000200000000000000030000000000000004'),
	(1, 5, 5, 2, 2, 2, 4, 1, 17, 6, 3, DEFAULT, false, '\x000000000000000100000000000000040000000000000002000000000000000400000000000000050000000000000011000000070000000600000000000000030000000bfffffff9000000000000000100000000000000030000000000000003'),
	(2, 4, 4, 0, 2, 1, 0, 1, 16, 5, 1, DEFAULT, false, '\x00000000000000010000000000000005000000040000000300000000000000040000000000000005000000000000001200000007000000060000000000000004'),
	(1, 4, 5, 2, 2, 2, 4, 1, 15, 5, 3, DEFAULT, false, '\x00000000000000010000000000000004000000040000000300000000000000030000000000000005000000000000001100000007000000060000000000000003'),
	(2, 4, 7, 23, 1, 4, 3, 1, 3, 3, 1, DEFAULT, true, '\x0000000000000001000000000000000200000004fffffffd000000000000000100000003000000020000000000000002'),
	(1, 4, 9, 22, 1, 5, 7, 1, 2, 2, 2, DEFAULT, true, '\x00000000ffffffff000000000000000100000003fffffffe0000000000000001'),
	(1, 4, 22, 5, 3, 3, 23, 1, 3, 2, 2, DEFAULT, false, '\x00000004000000020000000000000004'),
	(2, 4, 23, 4, 3, 2, 24, 1, 4, 3, 1, DEFAULT, false, '\x00000004000000020000000000000005'),
	(5, 4, 25, 0, 4, 1, 0, 3, 2, 2, 0, DEFAULT, false, '\x0000000000000003000000000000000500000000000000020000000000000007'),
	(0, 4, 0, -1, 0, 0, 0, 0, 68, 18, 18, DEFAULT, false, '\x00000005fffffffa0000000000000001000000060000000600000000000000020000000700000006000000000000000500000008000000060000000000000006000000090000000600000000000000070000000a000000060000000000000008'),
	(1, 4, 2, 0, 1, 1, 0, 1, 28, 18, 4, DEFAULT, false, '\x00000000fffffffc00000000000000010000000000000008000000000000000200000000000000090000000000000002000000000000000a0000000000000002000000000000000b0000000000000002000000000000000c0000000000000002000000000000000d0000000000000002000000000000000e0000000000000002'),
	(3, 4, 3, 26, 2, 3, 5, 1, 3, 3, 0, DEFAULT, false, '\x000000000000000100000000000000030000000400000003000000000000000200000003000000020000000000000003'),
	(3, 4, 24, 0, 3, 1, 0, 1, 16, 15, 12, DEFAULT, false, '\x00000004000000020000000000000006'),
	(3, 4, 26, 24, 1, 2, 2, 1, 15, 15, 12, DEFAULT, false, '\x00000000fffffff8000000000000000100000000fffffff7000000000000000100000000fffffff6000000000000000100000000fffffff5000000000000000100000000fffffff4000000000000000100000000fffffff3000000000000000100000000fffffff2000000000000000100000000fffffff10000000000000001'),
	(3, 5, 1, 0, 11, 1, 0, 7, 2, 1, 0, DEFAULT, false, '\x0000000b00000007000000000000000300000000000000070000000000000004'),
	(1, 5, 2, 0, 1, 1, 0, 1, 18, 7, 4, DEFAULT, false, '\x00000000fffffffc0000000000000001'),
	(44, 6, 85, 29, 2, 4, 31, 1, 3, 1, 0, DEFAULT, false, '\x0000000300000001000000000000002c'),
	(58, 6, 87, 30, 1, 4, 34, 1, 4, 1, 0, DEFAULT, false, '\x00000000000000010000000000000091'),
	(118, 6, 89, 31, 1, 4, 33, 1, 3, 1, 0, DEFAULT, false, '\x0000000100000001fffffffffffffffd000000020000000100000000000000760000000300000001fffffffffffffff3'),
	(45, 6, 90, 31, 3, 4, 32, 1, 2, 1, 0, DEFAULT, false, '\x0000000200000001000000000000002d0000000300000001000000000000005f'),
	(37, 6, 101, 35, 1, 4, 21, 1, 4, 1, 0, DEFAULT, false, '\x0000000200000001000000000000002500000001000000010000000000000036'),
	(16, 6, 105, 12, 2, 4, 29, 1, 3, 1, 0, DEFAULT, true, '\x0000000200000001000000000000005b'),
	(19, 6, 106, 38, 3, 4, 24, 1, 2, 1, 0, DEFAULT, false, '\x000000020000000100000000000000130000000300000001000000000000007f'),
	(13, 6, 110, 39, 2, 4, 27, 1, 3, 1, 0, DEFAULT, false, '\x00000002000000010000000000000032000000030000000100000000000000530000000100000001000000000000000d'),
	(30, 6, 113, 45, 3, 5, 66, 1, 2, 1, 0, DEFAULT, false, '\x000000020000000100000000000000700000000100000001000000000000001e'),
	(52, 6, 120, 53, 3, 5, 94, 1, 2, 1, 0, DEFAULT, false, '\x000000010000000100000000000000340000000300000001000000000000003e'),
	(12, 6, 122, 18, 3, 5, 110, 1, 2, 1, 0, DEFAULT, true, '\x0000000100000001000000000000000c00000003000000010000000000000052'),
	(69, 6, 125, 58, 1, 5, 65, 1, 2, 1, 0, DEFAULT, false, '\x000000020000000100000000000000450000000100000001000000000000006e'),
	(76, 6, 127, 21, 3, 5, 44, 1, 2, 1, 0, DEFAULT, true, '\x0000000200000001000000000000004c00000001000000010000000000000057'),
	(33, 6, 192, 74, 2, 6, 116, 1, 2, 1, 0, DEFAULT, true, '\x0000000300000001000000000000002100000001000000010000000000000085'),
	(92, 6, 218, 85, 2, 5, 91, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001fffffffffffffffb0000000200000001000000000000005c'),
	(41, 6, 220, 97, 2, 6, 221, 1, 2, 1, 0, DEFAULT, true, '\x0000000100000001fffffffffffffffe00000002000000010000000000000029'),
	(42, 6, 221, 107, 2, 5, 68, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001ffffffffffffffff0000000200000001000000000000002a'),
	(2, 5, 6, 4, 1, 3, -1, 5, 9, 2, 0, DEFAULT, true, '\x000000000000000500000000000000020000000000000005000000000000000400000000000000050000000000000006000000000000000500000000000000080000000000000005000000000000000a0000000000000005000000000000000c0000000000000005000000000000000e00000000000000050000000000000010'),
	(1, 5, 8, 5, 1, 3, -1, 5, 9, 2, 1, DEFAULT, false, '\x00000000fffffffb0000000000000001000000000000000500000000000000030000000000000005000000000000000500000000000000050000000000000007000000000000000500000000000000090000000000000005000000000000000b0000000000000005000000000000000d0000000000000005000000000000000f'),
	(1, 5, 9, 5, 3, 3, -1, 1, 2, 2, 1, DEFAULT, false, '\x00000000fffffffe000000000000000100000000000000010000000000000001'),
	(2, 5, 7, 4, 3, 3, -1, 1, 2, 2, 0, DEFAULT, true, '\x0000000000000001000000000000000200000000000000020000000000000002'),
	(24, 6, 43, 14, 1, 4, 25, 1, 3, 2, 0, DEFAULT, false, '\x0000000300000001000000000000008a'),
	(15, 6, 56, 18, 2, 5, 105, 1, 2, 1, 0, DEFAULT, true, '\x0000000100000001000000000000000f0000000200000001000000000000005a'),
	(22, 6, 16, 5, 3, 3, 11, 1, 3, 1, 0, DEFAULT, false, '\x00000001000000010000000000000016'),
	(7, 6, 18, 5, 1, 3, 12, 1, 6, 2, 0, DEFAULT, false, '\x0000000000000002000000000000008a00000001000000010000000000000007'),
	(5, 6, 19, 6, 3, 3, 6, 1, 12, 2, 0, DEFAULT, false, '\x00000000000000030000000000000003'),
	(6, 6, 20, 6, 2, 3, 5, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000000600000003000000010000000000000042'),
	(29, 6, 21, 6, 1, 3, 4, 1, 10, 1, 0, DEFAULT, false, '\x'),
	(4, 6, 26, 8, 3, 3, 6, 1, 6, 2, 1, DEFAULT, false, '\x'),
	(10, 6, 30, 9, 3, 3, 11, 1, 6, 1, 0, DEFAULT, false, '\x000000030000000100000000000000240000000200000001000000000000000a'),
	(0, 6, 0, -1, 0, 0, 0, 0, 182, 4, 4, DEFAULT, false, '\x'),
	(5, 6, 1, 0, 3, 1, 0, 1, 64, 4, 0, DEFAULT, false, '\x00000000000000030000000000000005'),
	(1, 6, 2, 0, 1, 1, 0, 1, 63, 4, 3, DEFAULT, false, '\x0000000000000002000000000000008c00000000000000010000000000000094'),
	(2, 6, 3, 0, 2, 1, 0, 1, 55, 3, 1, DEFAULT, false, '\x00000000000000040000000000000003'),
	(7, 6, 5, 1, 2, 2, 3, 1, 16, 3, 0, DEFAULT, false, '\x00000000000000040000000000000002'),
	(4, 6, 8, 2, 3, 2, 1, 1, 23, 4, 2, DEFAULT, false, '\x'),
	(24, 6, 4, 1, 1, 2, 2, 1, 22, 2, 0, DEFAULT, false, '\x00000000000000010000000000000093'),
	(5, 6, 6, 1, 3, 2, 1, 1, 25, 2, 0, DEFAULT, false, '\x00000000000000030000000000000004'),
	(9, 6, 7, 2, 1, 2, 2, 1, 23, 2, 1, DEFAULT, false, '\x'),
	(1, 6, 9, 2, 2, 2, 3, 1, 15, 1, 0, DEFAULT, false, '\x0000000100000001000000000000007e'),
	(11, 6, 11, 3, 3, 2, 1, 1, 16, 2, 1, DEFAULT, false, '\x'),
	(39, 6, 13, 4, 2, 3, 9, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000006400000002000000010000000000000027'),
	(24, 6, 14, 4, 3, 3, 8, 1, 8, 2, 0, DEFAULT, false, '\x'),
	(46, 6, 32, 10, 3, 3, 11, 1, 6, 1, 0, DEFAULT, false, '\x'),
	(23, 6, 34, 11, 1, 3, 4, 1, 6, 2, 1, DEFAULT, false, '\x00000000000000010000000000000092'),
	(37, 6, 35, 11, 3, 3, 6, 1, 7, 1, 0, DEFAULT, false, '\x'),
	(11, 6, 36, 11, 2, 3, 5, 1, 3, 1, 0, DEFAULT, false, '\x0000000200000001000000000000002f'),
	(103, 6, 42, 14, 3, 4, 26, 1, 2, 1, 0, DEFAULT, false, '\x000000030000000100000000000000670000000100000001000000000000008c'),
	(60, 6, 44, 14, 2, 4, 27, 1, 3, 1, 0, DEFAULT, false, '\x00000001000000010000000000000058'),
	(34, 6, 47, 15, 2, 4, 23, 1, 5, 1, 0, DEFAULT, false, '\x00000002000000010000000000000047'),
	(67, 6, 50, 16, 3, 4, 35, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000004300000001000000010000000000000055'),
	(52, 6, 53, 17, 3, 4, 32, 1, 3, 1, 0, DEFAULT, false, '\x0000000200000001000000000000004f'),
	(38, 6, 64, 21, 2, 4, 13, 1, 2, 1, 0, DEFAULT, false, '\x0000000200000001000000000000002600000003000000010000000000000063'),
	(28, 6, 76, 26, 1, 5, 65, 1, 3, 1, 0, DEFAULT, true, '\x0000000100000001000000000000001c000000030000000100000000000000810000000200000001000000000000008d'),
	(24, 6, 111, 43, 1, 6, 142, 1, 2, 2, 0, DEFAULT, true, '\x0000000300000001000000000000001800000002000000020000000000000085'),
	(34, 6, 116, 47, 3, 5, 69, 1, 4, 1, 0, DEFAULT, false, '\x00000003000000010000000000000022'),
	(105, 6, 124, 57, 3, 5, 57, 1, 4, 1, 0, DEFAULT, false, '\x0000000100000001000000000000006c'),
	(55, 6, 130, 65, 2, 5, 47, 1, 3, 1, 0, DEFAULT, false, '\x00000002000000010000000000000046'),
	(46, 6, 93, 32, 2, 4, 36, 1, 2, 1, 0, DEFAULT, false, '\x000000010000000100000000000000500000000200000001000000000000002e'),
	(53, 6, 94, 32, 3, 4, 35, 1, 4, 1, 0, DEFAULT, false, '\x'),
	(23, 6, 99, 34, 3, 4, 14, 1, 5, 2, 1, DEFAULT, false, '\x000000030000000100000000000000660000000200000001000000000000003b'),
	(1, 6, 86, 29, 1, 4, 33, 1, 4, 1, 0, DEFAULT, false, '\x00000003000000010000000000000001'),
	(29, 6, 65, 21, 1, 4, 15, 1, 6, 1, 0, DEFAULT, false, '\x00000003000000010000000000000082'),
	(31, 6, 66, 22, 3, 4, 24, 1, 2, 1, 0, DEFAULT, false, '\x000000020000000100000000000000710000000100000001000000000000001f'),
	(43, 6, 68, 23, 2, 4, 29, 1, 4, 1, 0, DEFAULT, false, '\x0000000300000001000000000000004800000001000000010000000000000000'),
	(9, 6, 69, 23, 3, 4, 30, 1, 5, 1, 0, DEFAULT, false, '\x0000000300000001000000000000002300000002000000010000000000000009'),
	(20, 6, 72, 24, 2, 4, 27, 1, 4, 2, 1, DEFAULT, false, '\x0000000100000002000000000000008800000003000000010000000000000014'),
	(25, 6, 74, 25, 1, 4, 15, 1, 5, 2, 0, DEFAULT, false, '\x0000000100000001fffffffffffffff6'),
	(4, 6, 77, 26, 3, 4, 19, 1, 3, 2, 1, DEFAULT, false, '\x00000002000000010000000000000004'),
	(14, 6, 78, 27, 1, 4, 18, 1, 3, 2, 0, DEFAULT, false, '\x00000000000000020000000000000089'),
	(64, 6, 100, 35, 3, 4, 19, 1, 3, 1, 0, DEFAULT, false, '\x00000002000000010000000000000040'),
	(104, 6, 144, 77, 3, 5, 57, 1, 2, 2, 1, DEFAULT, false, '\x0000000300000001000000000000006800000000fffffffd0000000000000001'),
	(14, 6, 145, 78, 2, 6, 56, 1, 2, 1, 0, DEFAULT, true, '\x0000000100000001000000000000000e00000002000000010000000000000059'),
	(51, 6, 147, 79, 3, 5, 53, 1, 3, 1, 0, DEFAULT, false, '\x0000000200000001000000000000004e'),
	(17, 6, 156, 86, 1, 5, 97, 1, 3, 1, 0, DEFAULT, false, '\x000000030000000100000000000000110000000200000001000000000000002800000001000000010000000000000079'),
	(68, 6, 172, 100, 1, 5, 58, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000004400000002000000010000000000000061'),
	(75, 6, 174, 101, 3, 6, 127, 1, 2, 1, 0, DEFAULT, true, '\x0000000200000001000000000000004b00000001000000010000000000000056'),
	(16, 6, 180, 105, 1, 6, 156, 1, 2, 1, 0, DEFAULT, true, '\x0000000300000001000000000000001000000001000000010000000000000078'),
	(105, 6, 188, 124, 3, 6, 124, 1, 3, 1, 0, DEFAULT, false, '\x0000000100000001000000000000006b'),
	(51, 6, 193, 147, 3, 6, 120, 1, 2, 1, 0, DEFAULT, false, '\x000000010000000100000000000000330000000300000001000000000000003d'),
	(43, 6, 134, 68, 2, 5, 85, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000002b0000000200000001fffffffffffffffa'),
	(57, 6, 135, 69, 1, 5, 87, 1, 3, 1, 0, DEFAULT, false, '\x00000000000000010000000000000090'),
	(25, 6, 142, 74, 3, 5, 46, 1, 2, 2, 0, DEFAULT, false, '\x0000000300000001000000000000001900000002000000020000000000000086'),
	(58, 6, 157, 87, 3, 5, 99, 1, 3, 1, 0, DEFAULT, false, '\x00000003000000010000000000000065000000010000000100000000000000880000000200000001000000000000003a'),
	(56, 6, 187, 223, 3, 7, 191, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000008600000002000000010000000000000038'),
	(57, 6, 191, 135, 3, 6, 157, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000008700000002000000010000000000000039'),
	(27, 6, 137, 24, 3, 6, 76, 1, 2, 1, 0, DEFAULT, true, '\x0000000100000001000000000000001b00000003000000010000000000000080'),
	(32, 6, 138, 24, 1, 7, 192, 1, 2, 1, 0, DEFAULT, true, '\x0000000300000001000000000000002000000001000000010000000000000084'),
	(63, 6, 164, 94, 3, 5, 100, 1, 2, 1, 0, DEFAULT, false, '\x000000010000000100000000000000600000000200000001000000000000003f'),
	(53, 6, 165, 94, 1, 5, 101, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000004a00000001000000010000000000000035'),
	(23, 6, 170, 99, 1, 5, 43, 1, 3, 2, 1, DEFAULT, false, '\x00000003000000010000000000000089'),
	(11, 6, 175, 36, 1, 6, 122, 1, 2, 1, 0, DEFAULT, true, '\x0000000100000001000000000000000b00000003000000010000000000000051'),
	(60, 6, 185, 44, 2, 6, 147, 1, 2, 1, 0, DEFAULT, true, '\x0000000300000001000000000000003c0000000200000001000000000000004d'),
	(29, 6, 189, 65, 1, 6, 113, 1, 2, 1, 0, DEFAULT, true, '\x0000000200000001000000000000006f0000000100000001000000000000001d'),
	(105, 6, 205, 188, 3, 7, 188, 1, 2, 1, 0, DEFAULT, false, '\x000000030000000100000000000000690000000100000001000000000000006a'),
	(124, 6, 217, 22, 2, 4, 23, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000007c0000000200000001fffffffffffffff9'),
	(117, 6, 219, 91, 1, 5, 89, 1, 2, 1, 0, DEFAULT, false, '\x000000020000000100000000000000750000000100000001fffffffffffffffc'),
	(14, 6, 27, 8, 2, 3, 5, 1, 11, 3, 1, DEFAULT, false, '\x00000000fffffffc0000000000000001'),
	(55, 6, 222, 130, 3, 7, 223, 1, 2, 1, 0, DEFAULT, true, '\x0000000000000001000000000000008e00000003000000010000000000000037'),
	(56, 6, 223, 116, 1, 6, 135, 1, 3, 1, 0, DEFAULT, false, '\x0000000000000001000000000000008f'),
	(2, 6, 10, 3, 2, 2, 3, 1, 23, 1, 0, DEFAULT, false, '\x'),
	(3, 6, 12, 3, 1, 2, 2, 1, 15, 2, 0, DEFAULT, false, '\x0000000000000002000000000000008b'),
	(26, 6, 15, 4, 1, 3, 7, 1, 11, 2, 0, DEFAULT, false, '\x'),
	(48, 6, 17, 5, 2, 3, 10, 1, 6, 1, 0, DEFAULT, false, '\x00000001000000010000000000000030'),
	(31, 6, 22, 7, 1, 3, 7, 1, 5, 1, 0, DEFAULT, false, '\x0000000100000001fffffffffffffff8'),
	(9, 6, 23, 7, 2, 3, 9, 1, 10, 1, 0, DEFAULT, false, '\x0000000100000001000000000000007d'),
	(20, 6, 24, 7, 3, 3, 8, 1, 8, 2, 1, DEFAULT, false, '\x'),
	(25, 6, 25, 8, 1, 3, 4, 1, 6, 2, 0, DEFAULT, false, '\x0000000300000001000000000000008b'),
	(1, 6, 29, 9, 2, 3, 10, 1, 8, 1, 0, DEFAULT, false, '\x00000003000000010000000000000049'),
	(45, 6, 31, 10, 2, 3, 10, 1, 9, 1, 0, DEFAULT, false, '\x'),
	(2, 6, 33, 10, 1, 3, 12, 1, 8, 1, 0, DEFAULT, false, '\x00000002000000010000000000000077'),
	(8, 6, 38, 12, 1, 3, 7, 1, 6, 1, 0, DEFAULT, false, '\x0000000100000001000000000000007b'),
	(3, 6, 39, 12, 3, 3, 8, 1, 5, 1, 0, DEFAULT, false, '\x000000030000000100000000000000030000000100000001fffffffffffffff5'),
	(30, 6, 45, 15, 1, 4, 22, 1, 3, 1, 0, DEFAULT, false, '\x0000000100000001fffffffffffffff7'),
	(26, 6, 46, 15, 3, 4, 24, 1, 3, 2, 0, DEFAULT, false, '\x0000000300000001000000000000001a0000000100000001000000000000008300000002000000020000000000000087'),
	(116, 6, 52, 17, 2, 4, 31, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001fffffffffffffff200000002000000010000000000000074'),
	(105, 6, 57, 19, 3, 4, 19, 1, 6, 2, 0, DEFAULT, false, '\x000000000000000300000000000000020000000100000001000000000000006d'),
	(69, 6, 58, 19, 1, 4, 21, 1, 3, 1, 0, DEFAULT, false, '\x00000002000000010000000000000062'),
	(5, 6, 59, 19, 2, 4, 20, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000000500000003000000010000000000000041'),
	(51, 6, 79, 27, 2, 4, 17, 1, 5, 1, 0, DEFAULT, false, '\x'),
	(21, 6, 80, 27, 3, 4, 16, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000005400000001000000010000000000000015'),
	(93, 6, 91, 31, 2, 4, 31, 1, 4, 1, 0, DEFAULT, false, '\x0000000200000001000000000000005d0000000300000001000000000000005e'),
	(2, 6, 96, 33, 3, 4, 39, 1, 3, 1, 0, DEFAULT, false, '\x000000020000000100000000000000310000000100000001fffffffffffffff400000003000000010000000000000002'),
	(18, 6, 97, 33, 1, 4, 38, 1, 4, 1, 0, DEFAULT, false, '\x000000030000000100000000000000120000000100000001000000000000007a'),
	(8, 6, 107, 38, 2, 4, 23, 1, 3, 1, 0, DEFAULT, false, '\x00000003000000010000000000000008'),
	(23, 6, 200, 170, 1, 7, 111, 1, 2, 2, 1, DEFAULT, true, '\x0000000300000001000000000000001700000002fffffffe0000000000000084'),
	(114, 6, 211, 72, 2, 6, 212, 1, 2, 1, 1, DEFAULT, true, '\x0000000200000001000000000000007200000001fffffffffffffffffffffff0'),
	(115, 6, 212, 79, 2, 5, 52, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001fffffffffffffff100000002000000010000000000000073'),
	(0, 7, 0, -1, 0, 0, 0, 0, 25, 5, 5, DEFAULT, false, '\x'),
	(4, 7, 1, 0, 2, 1, 0, 2, 10, 4, 3, DEFAULT, false, '\x00000001fffffffd000000000000000100000000000000030000000000000004'),
	(5, 7, 2, 0, 3, 1, 0, 2, 6, 3, 0, DEFAULT, false, '\x00000003000000020000000000000005000000000000000200000000000000060000000100000004000000000000000600000000000000050000000000000005'),
	(1, 7, 3, 0, 1, 1, 0, 1, 9, 4, 2, DEFAULT, false, '\x0000000000000001000000000000000300000000000000040000000000000007'),
	(1, 7, 4, 1, 2, 3, 5, 4, 3, 2, 2, DEFAULT, true, '\x00000001000000040000000000000004'),
	(4, 7, 5, 1, 3, 2, 2, 2, 5, 3, 0, DEFAULT, false, '\x000000030000000200000000000000040000000100000004000000000000000500000000000000050000000000000004'),
	(3, 7, 6, 2, 2, 2, 1, 4, 2, 2, 0, DEFAULT, false, '\x0000000200000004000000000000000300000003000000050000000000000003'),
	(3, 7, 7, 3, 2, 2, 1, 2, 2, 2, 0, DEFAULT, false, '\x0000000300000002000000000000000300000000000000030000000000000003'),
	(1, 7, 8, 3, 1, 2, 3, 1, 5, 3, 2, DEFAULT, false, '\x00000000000000010000000000000002'),
	(1, 7, 9, 4, 2, 4, 10, 4, 2, 2, 2, DEFAULT, false, '\x00000002fffffffc000000000000000100000003fffffffb0000000000000001'),
	(2, 7, 10, 5, 2, 3, 6, 4, 2, 2, 0, DEFAULT, false, '\x0000000200000004000000000000000200000003000000050000000000000002'),
	(2, 7, 11, 8, 2, 3, 7, 2, 2, 2, 0, DEFAULT, false, '\x0000000300000002000000000000000200000000000000030000000000000002'),
	(1, 7, 12, 8, 1, 3, 8, 1, 2, 2, 2, DEFAULT, false, '\x00000000ffffffff000000000000000100000002fffffffe0000000000000001'),
	(0, 8, 0, -1, 0, 0, 0, 0, 34, 7, 7, DEFAULT, false, '\x'),
	(1, 8, 1, 0, 2, 1, 0, 2, 9, 4, 2, DEFAULT, false, '\x00000000000000020000000000000006000000000000000400000000000000070000000000000005000000000000000500000001fffffff9000000000000000100000000000000070000000000000006'),
	(2, 8, 2, 0, 3, 1, 0, 2, 10, 4, 3, DEFAULT, false, '\x'),
	(1, 8, 3, 0, 1, 1, 0, 1, 15, 5, 2, DEFAULT, false, '\x0000000000000001000000000000000300000000000000030000000000000004000000030000000400000000000000050000000000000006000000000000000300000002000000070000000000000005'),
	(1, 8, 4, 1, 3, 2, 2, 2, 2, 2, 1, DEFAULT, false, '\x00000003fffffffe000000000000000100000002000000050000000000000003'),
	(5, 8, 5, 1, 2, 2, 1, 2, 2, 2, 0, DEFAULT, false, '\x0000000000000002000000000000000500000003000000050000000000000002'),
	(2, 8, 6, 2, 1, 2, 3, 4, 2, 2, 0, DEFAULT, false, '\x0000000100000004000000000000000200000000000000060000000000000002'),
	(4, 8, 7, 2, 2, 2, 1, 2, 4, 3, 1, DEFAULT, false, '\x0000000000000004000000000000000600000000000000050000000000000004'),
	(2, 8, 8, 2, 3, 2, 2, 2, 4, 3, 2, DEFAULT, false, '\x0000000300000002000000000000000200000002000000020000000000000003'),
	(1, 8, 9, 3, 1, 2, 3, 1, 10, 4, 2, DEFAULT, false, '\x00000000000000010000000000000002000000000000000300000000000000030000000300000004000000000000000400000002000000070000000000000004'),
	(4, 8, 10, 7, 2, 3, 5, 2, 2, 2, 1, DEFAULT, false, '\x0000000000000002000000000000000400000003fffffffb0000000000000001'),
	(1, 8, 11, 8, 1, 3, 6, 4, 2, 2, 2, DEFAULT, false, '\x00000001fffffffc000000000000000100000000fffffffa0000000000000001'),
	(1, 8, 12, 9, 1, 3, 9, 1, 6, 4, 2, DEFAULT, false, '\x00000000ffffffff0000000000000001000000000000000300000000000000020000000300000004000000000000000300000002000000070000000000000003'),
	(1, 8, 13, 12, 1, 4, 12, 3, 2, 2, 1, DEFAULT, false, '\x00000000fffffffd000000000000000100000002000000070000000000000002'),
	(1, 9, 1, 0, 3, 1, 0, 2, 9, 5, 3, DEFAULT, false, '\x00000000000000040000000000000004'),
	(3, 9, 4, 1, 2, 2, 2, 6, 2, 2, 0, DEFAULT, false, '\x0000000000000006000000000000000300000001000000070000000000000002'),
	(1, 9, 5, 1, 3, 2, 1, 4, 2, 2, 2, DEFAULT, false, '\x00000001fffffffc000000000000000100000002fffffff90000000000000001'),
	(1, 9, 6, 1, 1, 2, 3, 2, 4, 4, 1, DEFAULT, false, '\x00000001fffffffe0000000000000001000000030000000400000000000000020000000200000005000000000000000300000000000000070000000000000006'),
	(3, 9, 9, 3, 3, 2, 1, 4, 3, 3, 0, DEFAULT, false, '\x000000000000000400000000000000030000000100000005000000000000000200000002000000060000000000000002'),
	(1, 9, 13, 8, 2, 3, 10, 3, 3, 2, 1, DEFAULT, false, '\x00000001fffffffd00000000000000010000000200000003000000000000000300000003000000070000000000000003'),
	(0, 10, 0, -1, 0, 0, 0, 0, 5, 1, 1, DEFAULT, false, '\x00000001ffffffff000000000000000100000003000000010000000000000004'),
	(2, 10, 1, 0, 2, 1, 0, 1, 3, 1, 0, DEFAULT, false, '\x000000020000000100000000000000020000000300000001000000000000000300000000000000010000000000000005'),
	(0, 11, 0, -1, 0, 0, 0, 0, 25, 5, 5, DEFAULT, false, '\x'),
	(2, 11, 1, 0, 3, 1, 0, 2, 6, 2, 0, DEFAULT, false, '\x000000020000000200000000000000030000000000000002000000000000000600000000000000030000000000000004'),
	(2, 11, 2, 0, 2, 1, 0, 1, 9, 5, 2, DEFAULT, false, '\x0000000000000004000000000000000700000002000000050000000000000003'),
	(1, 11, 3, 0, 1, 1, 0, 1, 10, 4, 3, DEFAULT, false, '\x000000000000000100000000000000030000000300000003000000000000000200000000000000050000000000000005'),
	(2, 11, 4, 1, 3, 2, 1, 2, 3, 2, 0, DEFAULT, false, '\x000000020000000200000000000000020000000000000002000000000000000500000000000000030000000000000003'),
	(2, 11, 5, 2, 1, 2, 3, 1, 5, 4, 1, DEFAULT, false, '\x0000000000000001000000000000000200000003fffffffd000000000000000100000000000000050000000000000004'),
	(1, 11, 6, 2, 3, 3, 4, 2, 2, 1, 1, DEFAULT, true, '\x00000002fffffffe000000000000000100000000000000020000000000000004'),
	(1, 11, 7, 3, 1, 3, 8, 4, 2, 2, 2, DEFAULT, true, '\x00000001fffffffc000000000000000100000002fffffffb0000000000000001'),
	(1, 11, 8, 3, 2, 2, 2, 1, 5, 3, 1, DEFAULT, false, '\x0000000000000004000000000000000600000002000000050000000000000002'),
	(3, 11, 9, 5, 2, 3, 8, 4, 2, 1, 0, DEFAULT, false, '\x0000000100000004000000000000000300000000000000040000000000000005'),
	(0, 9, 0, -1, 0, 0, 0, 0, 34, 7, 7, DEFAULT, false, '\x'),
	(3, 9, 2, 0, 2, 1, 0, 1, 12, 5, 2, DEFAULT, false, '\x00000000000000030000000000000006000000000000000600000000000000040000000300000007000000000000000500000000000000010000000000000004'),
	(2, 9, 3, 0, 1, 1, 0, 2, 13, 7, 2, DEFAULT, false, '\x000000000000000200000000000000030000000000000005000000000000000700000000000000070000000000000007'),
	(3, 9, 7, 2, 2, 2, 2, 1, 3, 3, 0, DEFAULT, false, '\x000000000000000300000000000000050000000000000001000000000000000300000001000000050000000000000005'),
	(1, 9, 8, 2, 1, 2, 3, 5, 5, 3, 2, DEFAULT, false, '\x00000003fffffffb000000000000000100000000000000050000000000000006'),
	(2, 9, 10, 3, 2, 2, 2, 1, 5, 4, 1, DEFAULT, false, '\x0000000100000003000000000000000200000003000000070000000000000004'),
	(1, 11, 10, 8, 1, 3, 5, 1, 3, 2, 1, DEFAULT, false, '\x00000000ffffffff0000000000000001'),
	(2, 11, 11, 10, 2, 4, 9, 4, 2, 1, 0, DEFAULT, false, '\x0000000100000004000000000000000200000000000000040000000000000004'),
	(3, 12, 1, 0, 3, 1, 0, 2, 8, 4, 2, DEFAULT, false, '\x0000000000000003000000000000000500000000000000040000000000000003'),
	(6, 12, 4, 1, 2, 2, 3, 2, 2, 2, 1, DEFAULT, false, '\x0000000000000002000000000000000600000002fffffffa0000000000000001'),
	(1, 12, 5, 1, 3, 2, 1, 4, 2, 1, 1, DEFAULT, false, '\x00000003fffffffc000000000000000100000000000000040000000000000002'),
	(3, 12, 6, 1, 1, 2, 2, 2, 2, 2, 0, DEFAULT, false, '\x0000000100000002000000000000000300000003000000030000000000000003'),
	(2, 12, 9, 2, 3, 2, 1, 2, 4, 2, 0, DEFAULT, false, '\x0000000200000002000000000000000500000000000000030000000000000004'),
	(1, 12, 12, 7, 1, 3, 10, 7, 2, 1, 1, DEFAULT, false, '\x00000002fffffff9000000000000000100000001000000070000000000000003'),
	(1, 12, 14, 8, 3, 3, 9, 2, 3, 2, 2, DEFAULT, false, '\x00000002000000020000000000000004'),
	(2, 12, 15, 9, 1, 3, 6, 2, 2, 2, 0, DEFAULT, false, '\x0000000100000002000000000000000200000003000000030000000000000002'),
	(1, 12, 18, 14, 1, 4, 15, 2, 2, 2, 2, DEFAULT, false, '\x00000001fffffffe000000000000000100000003fffffffd0000000000000001'),
	(0, 13, 0, -1, 0, 0, 0, 0, 36, 7, 7, DEFAULT, false, '\x'),
	(7, 13, 1, 0, 3, 1, 0, 2, 9, 5, 1, DEFAULT, false, '\x0000000000000002000000000000000700000003000000030000000000000002000000000000000300000000000000050000000000000005000000000000000600000000000000060000000000000004'),
	(1, 13, 2, 0, 2, 1, 0, 2, 11, 5, 4, DEFAULT, false, '\x00000000000000070000000000000007'),
	(1, 13, 3, 0, 1, 1, 0, 1, 16, 6, 2, DEFAULT, false, '\x0000000000000001000000000000000400000000000000040000000000000003'),
	(1, 13, 4, 1, 1, 2, 3, 5, 2, 2, 1, DEFAULT, false, '\x00000001fffffffb000000000000000100000002000000070000000000000005'),
	(3, 13, 5, 1, 2, 3, 8, 3, 2, 2, 0, DEFAULT, true, '\x0000000000000003000000000000000300000001000000070000000000000003'),
	(2, 13, 6, 2, 1, 2, 3, 2, 3, 3, 0, DEFAULT, false, '\x000000010000000200000000000000020000000000000004000000000000000200000003000000060000000000000002'),
	(1, 13, 7, 2, 2, 3, 6, 2, 3, 3, 3, DEFAULT, true, '\x00000001fffffffe000000000000000100000000fffffffc000000000000000100000003fffffffa0000000000000001'),
	(6, 13, 8, 2, 3, 2, 1, 2, 4, 3, 1, DEFAULT, false, '\x0000000000000002000000000000000600000003fffffffd00000000000000010000000000000003000000000000000400000001000000070000000000000004'),
	(5, 13, 9, 3, 2, 2, 2, 2, 2, 2, 0, DEFAULT, false, '\x0000000300000002000000000000000500000000000000070000000000000006'),
	(5, 13, 10, 3, 3, 2, 1, 5, 3, 3, 0, DEFAULT, false, '\x000000000000000500000000000000050000000000000006000000000000000300000002000000070000000000000002'),
	(1, 13, 11, 3, 1, 2, 3, 1, 9, 4, 2, DEFAULT, false, '\x0000000000000001000000000000000300000002000000020000000000000004'),
	(4, 13, 12, 11, 3, 3, 10, 5, 2, 2, 1, DEFAULT, false, '\x0000000000000005000000000000000400000002fffffff90000000000000001'),
	(1, 13, 13, 11, 1, 3, 11, 1, 5, 3, 1, DEFAULT, false, '\x000000000000000100000000000000020000000200000002000000000000000300000003000000050000000000000003'),
	(1, 13, 14, 13, 1, 4, 13, 1, 2, 2, 1, DEFAULT, false, '\x00000000ffffffff000000000000000100000003000000050000000000000002'),
	(0, 14, 0, -1, 0, 0, 0, 0, 5, 1, 1, DEFAULT, false, '\x'),
	(4, 14, 1, 0, 2, 1, 0, 1, 2, 1, 0, DEFAULT, false, '\x0000000200000001000000000000000400000000000000010000000000000005'),
	(1, 14, 2, 0, 1, 1, 0, 1, 3, 1, 1, DEFAULT, false, '\x00000002000000010000000000000003'),
	(1, 14, 3, 2, 1, 2, 2, 1, 2, 1, 1, DEFAULT, false, '\x00000001ffffffff000000000000000100000002000000010000000000000002'),
	(1, 15, 3, 0, 1, 1, 0, 1, 6, 3, 2, DEFAULT, false, '\x0000000300000004000000000000000400000000000000040000000000000007'),
	(2, 15, 7, 3, 2, 2, 2, 1, 2, 2, 0, DEFAULT, false, '\x0000000000000001000000000000000200000003000000030000000000000002'),
	(1, 15, 8, 3, 1, 3, 7, 1, 2, 2, 2, DEFAULT, true, '\x00000000ffffffff000000000000000100000003fffffffd0000000000000001'),
	(0, 16, 0, -1, 0, 0, 0, 0, 34, 7, 7, DEFAULT, false, '\x'),
	(2, 16, 1, 0, 3, 1, 0, 2, 7, 3, 1, DEFAULT, false, '\x00000002000000020000000000000003000000000000000200000000000000060000000000000003000000000000000400000001fffffffa0000000000000001'),
	(2, 16, 2, 0, 2, 1, 0, 1, 13, 6, 3, DEFAULT, false, '\x0000000000000004000000000000000700000000000000070000000000000006'),
	(1, 16, 3, 0, 1, 1, 0, 1, 14, 6, 3, DEFAULT, false, '\x00000000000000010000000000000003000000030000000300000000000000020000000000000005000000000000000500000000000000060000000000000003'),
	(2, 16, 4, 1, 3, 2, 1, 2, 3, 2, 0, DEFAULT, false, '\x000000020000000200000000000000020000000000000002000000000000000500000000000000030000000000000003'),
	(3, 16, 5, 2, 2, 2, 2, 5, 2, 2, 0, DEFAULT, false, '\x0000000100000005000000000000000300000000000000070000000000000005'),
	(2, 16, 6, 2, 1, 2, 3, 1, 7, 5, 2, DEFAULT, false, '\x0000000000000001000000000000000200000003fffffffd000000000000000100000000000000050000000000000004'),
	(1, 16, 7, 2, 3, 3, 4, 2, 2, 1, 1, DEFAULT, true, '\x00000002fffffffe000000000000000100000000000000020000000000000004'),
	(1, 16, 8, 3, 1, 2, 3, 4, 3, 3, 2, DEFAULT, false, '\x00000000000000060000000000000002'),
	(1, 16, 9, 3, 2, 2, 2, 1, 7, 4, 1, DEFAULT, false, '\x00000000000000040000000000000006'),
	(3, 16, 10, 6, 2, 3, 9, 4, 4, 2, 1, DEFAULT, false, '\x0000000000000004000000000000000500000002000000070000000000000003'),
	(0, 12, 0, -1, 0, 0, 0, 0, 38, 7, 7, DEFAULT, false, '\x'),
	(1, 12, 2, 0, 1, 1, 0, 1, 18, 5, 5, DEFAULT, false, '\x000000000000000500000000000000060000000000000007000000000000000600000000000000010000000000000008'),
	(2, 12, 3, 0, 2, 1, 0, 1, 12, 5, 0, DEFAULT, false, '\x0000000000000002000000000000000700000000000000060000000000000003'),
	(1, 12, 7, 2, 2, 2, 3, 1, 5, 3, 3, DEFAULT, false, '\x'),
	(1, 12, 8, 2, 1, 2, 2, 2, 6, 5, 2, DEFAULT, false, '\x000000000000000500000000000000050000000000000007000000000000000500000002000000010000000000000004'),
	(3, 12, 10, 3, 1, 2, 2, 1, 5, 3, 0, DEFAULT, false, '\x0000000200000007000000000000000200000000000000010000000000000007'),
	(2, 12, 11, 3, 2, 2, 3, 1, 5, 3, 0, DEFAULT, false, '\x0000000200000005000000000000000200000000000000060000000000000002'),
	(0, 15, 0, -1, 0, 0, 0, 0, 19, 4, 4, DEFAULT, false, '\x'),
	(5, 15, 1, 0, 3, 1, 0, 4, 5, 3, 0, DEFAULT, false, '\x0000000000000003000000000000000400000001000000040000000000000003000000030000000500000000000000040000000000000005000000000000000500000002000000040000000000000005'),
	(3, 15, 2, 0, 2, 1, 0, 1, 8, 4, 2, DEFAULT, false, '\x0000000000000001000000000000000300000001000000040000000000000006'),
	(3, 15, 5, 2, 3, 2, 1, 3, 3, 3, 0, DEFAULT, false, '\x000000000000000300000000000000030000000100000004000000000000000200000003000000050000000000000003'),
	(1, 15, 6, 2, 2, 2, 2, 4, 3, 2, 2, DEFAULT, false, '\x00000002fffffffb0000000000000001'),
	(1, 15, 9, 6, 3, 3, 5, 4, 2, 2, 1, DEFAULT, false, '\x00000001fffffffc000000000000000100000003000000050000000000000002'),
	(1, 16, 11, 8, 2, 3, 9, 4, 2, 2, 2, DEFAULT, false, '\x00000001fffffffc000000000000000100000002fffffffb0000000000000001'),
	(2, 16, 12, 9, 2, 3, 5, 5, 2, 2, 0, DEFAULT, false, '\x0000000100000005000000000000000200000000000000070000000000000004'),
	(1, 16, 13, 9, 1, 3, 6, 1, 4, 3, 1, DEFAULT, false, '\x00000000ffffffff0000000000000001'),
	(3, 16, 14, 10, 1, 5, 15, 4, 2, 2, 1, DEFAULT, true, '\x0000000000000004000000000000000300000002fffffff90000000000000001'),
	(2, 16, 15, 13, 2, 4, 10, 4, 3, 2, 0, DEFAULT, false, '\x000000010000000400000000000000020000000000000004000000000000000400000002000000070000000000000002'),
	(0, 17, 0, -1, 0, 0, 0, 0, 36, 7, 7, DEFAULT, false, '\x'),
	(1, 17, 1, 0, 3, 1, 0, 2, 11, 5, 3, DEFAULT, false, '\x00000000000000060000000000000004'),
	(3, 17, 2, 0, 2, 1, 0, 1, 16, 7, 2, DEFAULT, false, '\x00000000000000020000000000000007000000000000000300000000000000050000000000000004000000000000000300000000000000070000000000000007'),
	(1, 17, 3, 0, 1, 1, 0, 1, 9, 5, 2, DEFAULT, false, '\x000000000000000100000000000000040000000000000005000000000000000600000003000000070000000000000003'),
	(4, 17, 4, 1, 1, 2, 3, 5, 3, 2, 0, DEFAULT, false, '\x000000010000000500000000000000040000000300000007000000000000000200000002000000070000000000000005'),
	(5, 17, 5, 1, 3, 2, 1, 2, 3, 2, 1, DEFAULT, false, '\x00000002000000020000000000000005'),
	(1, 17, 6, 1, 2, 2, 2, 2, 4, 3, 2, DEFAULT, false, '\x00000001fffffffe0000000000000001000000000000000200000000000000060000000000000003000000000000000400000002fffffffa0000000000000001'),
	(2, 17, 7, 2, 2, 2, 2, 3, 6, 4, 2, DEFAULT, false, '\x00000000000000040000000000000002'),
	(4, 17, 8, 2, 3, 2, 1, 2, 4, 4, 0, DEFAULT, false, '\x00000003000000020000000000000004000000020000000300000000000000030000000100000005000000000000000300000000000000060000000000000003'),
	(3, 17, 9, 2, 1, 2, 3, 1, 2, 2, 0, DEFAULT, false, '\x0000000000000001000000000000000300000002000000020000000000000002'),
	(1, 17, 10, 3, 1, 2, 3, 1, 2, 2, 1, DEFAULT, false, '\x00000002ffffffff000000000000000100000000000000050000000000000005'),
	(2, 17, 11, 3, 2, 2, 2, 1, 4, 4, 1, DEFAULT, false, '\x000000010000000100000000000000020000000300000002000000000000000300000002fffffffd000000000000000100000000000000070000000000000006'),
	(1, 17, 12, 5, 1, 3, 4, 7, 2, 1, 1, DEFAULT, false, '\x00000003fffffff9000000000000000100000002000000070000000000000004'),
	(2, 17, 13, 7, 3, 3, 8, 3, 3, 3, 0, DEFAULT, false, '\x000000020000000300000000000000020000000100000005000000000000000200000000000000060000000000000002'),
	(1, 17, 14, 7, 2, 3, 7, 4, 2, 2, 2, DEFAULT, false, '\x00000000fffffffc000000000000000100000003fffffffb0000000000000001'),
	(0, 18, 0, -1, 0, 0, 0, 0, 5, 1, 1, DEFAULT, false, '\x'),
	(3, 18, 1, 0, 2, 1, 0, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000000300000000000000010000000000000005'),
	(1, 18, 2, 0, 1, 1, 0, 1, 3, 1, 1, DEFAULT, false, '\x00000001ffffffff0000000000000001'),
	(2, 18, 3, 2, 2, 2, 1, 1, 2, 1, 0, DEFAULT, false, '\x0000000100000001000000000000000200000000000000010000000000000004'),
	(1, 12, 13, 7, 2, 3, 11, 1, 3, 2, 2, DEFAULT, false, '\x00000002fffffffb0000000000000001'),
	(4, 12, 16, 10, 1, 3, 8, 5, 3, 3, 0, DEFAULT, false, '\x000000000000000500000000000000040000000000000007000000000000000400000002000000010000000000000003'),
	(2, 12, 17, 11, 1, 3, 10, 1, 3, 2, 0, DEFAULT, false, '\x00000000000000010000000000000006'),
	(3, 12, 19, 17, 1, 4, 16, 5, 2, 2, 0, DEFAULT, false, '\x0000000200000001000000000000000200000000000000050000000000000003'),
	(1, 12, 20, 13, 1, 4, 17, 1, 2, 1, 1, DEFAULT, false, '\x00000001ffffffff000000000000000100000000000000010000000000000005'),
	(2, 9, 11, 3, 1, 2, 3, 2, 2, 2, 1, DEFAULT, false, '\x0000000000000002000000000000000200000003fffffffa0000000000000001'),
	(2, 9, 14, 10, 2, 3, 7, 1, 3, 3, 1, DEFAULT, false, '\x0000000000000003000000000000000400000000ffffffff000000000000000200000001000000050000000000000004'),
	(0, 19, 0, -1, 0, 0, 0, 0, 6, 3, 3, DEFAULT, false, '\x00000003fffffffe000000000000000100000004000000030000000000000002'),
	(2, 19, 1, 0, 2, 1, 0, 1, 2, 2, 0, DEFAULT, false, '\x0000000000000001000000000000000200000000000000030000000000000003'),
	(1, 19, 2, 0, 1, 1, 0, 1, 2, 2, 2, DEFAULT, false, '\x00000002ffffffff000000000000000100000004fffffffd0000000000000001'),
	(0, 20, 0, -1, 0, 0, 0, 0, 26, 3, 3, DEFAULT, false, '\x'),
	(7, 20, 1, 0, 3, 1, 0, 1, 8, 3, 1, DEFAULT, false, '\x000000000000000100000000000000090000000200000002000000000000000800000000000000030000000000000008'),
	(4, 20, 2, 0, 2, 1, 0, 1, 7, 2, 1, DEFAULT, false, '\x0000000100000002000000000000000200000000000000020000000000000009'),
	(1, 20, 3, 0, 1, 1, 0, 1, 11, 3, 1, DEFAULT, false, '\x'),
	(7, 20, 4, 1, 1, 2, 3, 1, 5, 3, 1, DEFAULT, false, '\x'),
	(6, 20, 5, 2, 3, 2, 1, 1, 2, 2, 0, DEFAULT, false, '\x0000000100000001000000000000000600000002000000020000000000000007'),
	(4, 20, 6, 2, 2, 2, 2, 1, 3, 2, 1, DEFAULT, false, '\x000000020000000100000000000000040000000300000001000000000000000500000001fffffffe0000000000000001'),
	(3, 20, 7, 3, 2, 2, 2, 1, 2, 2, 0, DEFAULT, false, '\x0000000200000001000000000000000300000003000000020000000000000006'),
	(8, 20, 8, 3, 3, 2, 1, 1, 5, 3, 0, DEFAULT, false, '\x0000000000000001000000000000000800000000000000030000000000000007'),
	(1, 20, 9, 3, 1, 2, 3, 1, 4, 3, 1, DEFAULT, false, '\x00000001ffffffff000000000000000100000003000000030000000000000006'),
	(4, 20, 10, 4, 1, 3, 9, 2, 2, 2, 0, DEFAULT, false, '\x0000000200000002000000000000000400000003000000030000000000000005'),
	(7, 20, 11, 4, 3, 3, 8, 1, 3, 2, 1, DEFAULT, false, '\x00000000000000010000000000000007'),
	(3, 20, 12, 8, 1, 3, 4, 2, 3, 2, 0, DEFAULT, false, '\x00000003000000030000000000000002'),
	(2, 20, 13, 9, 2, 3, 7, 1, 2, 2, 0, DEFAULT, false, '\x0000000200000001000000000000000200000003000000020000000000000005'),
	(1, 20, 14, 11, 1, 4, 12, 3, 2, 1, 1, DEFAULT, false, '\x00000003fffffffd000000000000000100000001000000030000000000000003'),
	(3, 20, 15, 12, 1, 4, 10, 2, 2, 2, 0, DEFAULT, false, '\x0000000200000002000000000000000300000003000000030000000000000004'),
	(0, 21, 0, -1, 0, 0, 0, 0, 26, 3, 3, DEFAULT, false, '\x'),
	(7, 21, 1, 0, 3, 1, 0, 1, 8, 3, 1, DEFAULT, false, '\x000000000000000100000000000000090000000200000002000000000000000800000000000000030000000000000008'),
	(4, 21, 2, 0, 2, 1, 0, 1, 7, 2, 1, DEFAULT, false, '\x0000000100000002000000000000000200000000000000020000000000000009'),
	(1, 21, 3, 0, 1, 1, 0, 1, 11, 3, 1, DEFAULT, false, '\x'),
	(7, 21, 4, 1, 1, 2, 3, 1, 5, 3, 1, DEFAULT, false, '\x'),
	(6, 21, 5, 2, 3, 2, 1, 1, 2, 2, 0, DEFAULT, false, '\x0000000100000001000000000000000600000002000000020000000000000007'),
	(4, 21, 6, 2, 2, 2, 2, 1, 3, 2, 1, DEFAULT, false, '\x000000020000000100000000000000040000000300000001000000000000000500000001fffffffe0000000000000001'),
	(3, 21, 7, 3, 2, 2, 2, 1, 2, 2, 0, DEFAULT, false, '\x0000000200000001000000000000000300000003000000020000000000000006'),
	(8, 21, 8, 3, 3, 2, 1, 1, 5, 3, 0, DEFAULT, false, '\x0000000000000001000000000000000800000000000000030000000000000007'),
	(1, 21, 9, 3, 1, 2, 3, 1, 4, 3, 1, DEFAULT, false, '\x00000001ffffffff000000000000000100000003000000030000000000000006'),
	(4, 21, 10, 4, 1, 3, 9, 2, 2, 2, 0, DEFAULT, false, '\x0000000200000002000000000000000400000003000000030000000000000005'),
	(7, 21, 11, 4, 3, 3, 8, 1, 3, 2, 1, DEFAULT, false, '\x00000000000000010000000000000007'),
	(3, 21, 12, 8, 1, 3, 4, 2, 3, 2, 0, DEFAULT, false, '\x00000003000000030000000000000002'),
	(2, 21, 13, 9, 2, 3, 7, 1, 2, 2, 0, DEFAULT, false, '\x0000000200000001000000000000000200000003000000020000000000000005'),
	(1, 21, 14, 11, 1, 4, 12, 3, 2, 1, 1, DEFAULT, false, '\x00000003fffffffd000000000000000100000001000000030000000000000003'),
	(3, 21, 15, 12, 1, 4, 10, 2, 2, 2, 0, DEFAULT, false, '\x0000000200000002000000000000000300000003000000030000000000000004'),
	(0, 22, 0, -1, 0, 0, 0, 0, 36, 1, 1, DEFAULT, false, '\x'),
	(2, 22, 1, 0, 2, 1, 0, 1, 13, 1, 0, DEFAULT, false, '\x'),
	(4, 22, 2, 0, 3, 1, 0, 1, 9, 1, 0, DEFAULT, false, '\x00000003000000010000000000000004'),
	(1, 22, 3, 0, 1, 1, 0, 1, 14, 1, 1, DEFAULT, false, '\x00000000000000010000000000000024'),
	(11, 22, 4, 1, 2, 2, 1, 1, 5, 1, 0, DEFAULT, false, '\x0000000300000001000000000000000b00000001000000010000000000000020'),
	(2, 22, 5, 1, 1, 2, 3, 1, 5, 1, 0, DEFAULT, false, '\x00000000000000010000000000000023'),
	(6, 22, 6, 1, 3, 3, 8, 1, 3, 1, 0, DEFAULT, true, '\x0000000100000001000000000000000c'),
	(5, 22, 7, 2, 2, 2, 1, 1, 2, 1, 0, DEFAULT, false, '\x000000030000000100000000000000050000000200000001000000000000001c'),
	(7, 22, 8, 2, 1, 2, 3, 1, 6, 1, 0, DEFAULT, false, '\x'),
	(14, 22, 9, 3, 1, 2, 3, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000000e00000002000000010000000000000018'),
	(1, 22, 10, 3, 2, 2, 1, 1, 6, 1, 1, DEFAULT, false, '\x0000000200000001000000000000000a00000003000000010000000000000013'),
	(3, 22, 11, 3, 3, 2, 2, 1, 5, 1, 0, DEFAULT, false, '\x000000030000000100000000000000030000000200000001000000000000001b'),
	(29, 22, 12, 4, 2, 3, 4, 1, 3, 1, 0, DEFAULT, false, '\x0000000100000001000000000000001f'),
	(18, 22, 13, 5, 2, 3, 10, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000001200000001000000010000000000000021'),
	(2, 22, 14, 5, 3, 3, 11, 1, 2, 1, 0, DEFAULT, false, '\x000000030000000100000000000000020000000200000001000000000000001a'),
	(6, 22, 15, 6, 3, 5, 17, 1, 2, 1, 0, DEFAULT, true, '\x0000000200000001000000000000000600000001000000010000000000000014'),
	(13, 22, 16, 8, 1, 3, 9, 1, 2, 1, 0, DEFAULT, false, '\x0000000300000001000000000000000d00000002000000010000000000000017'),
	(7, 22, 17, 8, 3, 4, 20, 1, 2, 1, 0, DEFAULT, true, '\x0000000200000001000000000000000700000001000000010000000000000015'),
	(9, 22, 18, 8, 2, 3, 10, 1, 2, 1, 0, DEFAULT, false, '\x0000000200000001000000000000000900000001000000010000000000000010'),
	(1, 22, 19, 10, 1, 3, 5, 1, 4, 1, 1, DEFAULT, false, '\x0000000200000001000000000000001100000000000000010000000000000022'),
	(8, 22, 20, 11, 1, 3, 8, 1, 3, 1, 0, DEFAULT, false, '\x00000001000000010000000000000016'),
	(29, 22, 21, 12, 2, 4, 12, 1, 2, 1, 0, DEFAULT, false, '\x0000000200000001000000000000001d0000000100000001000000000000001e'),
	(1, 22, 22, 19, 3, 4, 14, 1, 2, 1, 1, DEFAULT, false, '\x00000003ffffffff000000000000000100000002000000010000000000000019'),
	(8, 22, 23, 20, 2, 4, 18, 1, 2, 1, 0, DEFAULT, false, '\x000000020000000100000000000000080000000100000001000000000000000f'),
	(0, 23, 0, -1, 0, 0, 0, 0, 10, 8, 8, DEFAULT, false, '\x'),
	(2, 23, 1, 0, 2, 1, 0, 2, 4, 4, 2, DEFAULT, false, '\x0000000000000002000000000000000200000000fffffffc00000000000000010000000000000006000000000000000200000000fffffff90000000000000001'),
	(1, 23, 2, 0, 1, 1, 0, 1, 6, 6, 6, DEFAULT, false, '\x00000000ffffffff000000000000000100000000fffffffd000000000000000100000000fffffffb000000000000000100000000fffffff80000000000000001'),
	(1, 23, 3, 2, 2, 2, 1, 2, 2, 2, 2, DEFAULT, false, '\x00000000fffffffe000000000000000100000000fffffffa0000000000000001'),
	(0, 24, 0, -1, 0, 0, 0, 0, 1, 1, 1, DEFAULT, false, '\x00000001ffffffff0000000000000001'),
	(0, 25, 0, -1, 0, 0, 0, 0, 1, 1, 1, DEFAULT, false, '\x00000001ffffffff0000000000000001'),
	(0, 26, 0, -1, 0, 0, 0, 0, 1, 1, 1, DEFAULT, false, '\x00000001ffffffff0000000000000001'),
	(0, 27, 0, -1, 0, 0, 0, 0, 1, 1, 1, DEFAULT, false, '\x00000001ffffffff0000000000000001');


INSERT INTO seqpat_store.queue VALUES
	(11, 1, 1, '{a,41}'),
	(11, 1, 1, '{new,42}'),
	(11, 1, 1, '{b,0}'),
	(11, 1, 1, '{a,43}'),
	(12, 2, 1, '{0,a,"2024-05-02 00:00:00+00",last,41}'),
	(12, 2, 1, '{9,new,NULL,NULL,42}'),
	(12, 2, 1, '{1,b,"2024-05-01 04:30:00+00",NULL,0}'),
	(12, 2, 1, '{NULL,a,NULL,NULL,43}'),
	(9, 2, 1, '{0,a,"2024-05-02 00:00:00+00",last,41}'),
	(9, 2, 1, '{9,new,NULL,NULL,42}'),
	(9, 2, 1, '{1,b,"2024-05-01 04:30:00+00",NULL,0}'),
	(9, 2, 1, '{NULL,a,NULL,NULL,43}'),
	(11, 1, 1, '{NULL,50}'),
	(11, 1, -1, '{NULL,2}'),
	(12, 2, 1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,50}'),
	(12, 2, -1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,2}'),
	(9, 2, 1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,50}'),
	(9, 2, -1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,2}'),
	(11, 1, -1, '{c,10}'),
	(11, 1, -1, '{a,21}'),
	(12, 2, -1, '{2,c,"2024-05-01 00:00:00+00",NULL,10}'),
	(12, 2, -1, '{1,a,"2024-05-01 07:00:00+00","note 21",21}'),
	(9, 2, -1, '{2,c,"2024-05-01 00:00:00+00",NULL,10}'),
	(9, 2, -1, '{1,a,"2024-05-01 07:00:00+00","note 21",21}'),
	(10, 2, 1, '{0,a,"2024-05-02 00:00:00+00",last,41}'),
	(10, 2, 1, '{9,new,NULL,NULL,42}'),
	(10, 2, 1, '{1,b,"2024-05-01 04:30:00+00",NULL,0}'),
	(10, 2, 1, '{NULL,a,NULL,NULL,43}'),
	(10, 2, -1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,2}'),
	(10, 2, 1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,50}'),
	(10, 2, -1, '{2,c,"2024-05-01 00:00:00+00",NULL,10}'),
	(10, 2, -1, '{1,a,"2024-05-01 07:00:00+00","note 21",21}');


INSERT INTO seqpat_store.raw_rows VALUES
	(0, 0, 9, 9, 512, '0', '\x7801a551c10ac2300cfd9592ab1d24592c63bfd2f6e086b7312f7a12ffdd644e0f4a6043e87b84bcbed786e40c03c40f4e5abf31aefd116accc0c8d2e0b1410a88fd720e887a6593c09ec315c473b842f21cdd06c146bc17982fd773813eccb7697ae870bb5baf88d0a6025ffe5521fe51fe7d8cc5226bb49c48cbaef4eb62cba1a4d41a115b65d42944c102b53e0183e979c1'),
	(0, 0, 9, 9, 510, '1', '\x7801958fc10ac2300c865fa5e46a07496329ddabac3d4cf136e6454fe2bb9b5f3d0c5ca142ff3f6d3e9234d34433f9b74e16cf26440879bc67aa7ea2c0e138701c581ccbc86ce7c06cb80b68ab22fe0d52aba20972ab6203b0e2a3d07abd5d0a8d6ebd2fcbd396dba43ed0a916da27f907ec74e94b7d6705e96f593d5a7bb13d44ede70acba6680a30c10526c94c13d5fa0258007972'),
	(0, 0, 9, 8, 459, '2', '\x78019590410a84300c45af52b29d0a49ada57895b61bc59de84657c3dc7d121566d01614daa4fcc7ff3409017ad0d0f13df75d4b3a8041632b6c2a2485d86ee785c8965bc0941c45604b0ef718f89f4326794798e66588d0aa691dc70fcff027ed50d518214fdc05645232d2114cfebe3f69c9d1c49f2659752dc5c9ceb762f8455e74296421a52f6ff26d57'),
	(0, 0, 10, 9, 512, '0', '\x7801a551c10ac2300cfd9592ab1d24592c63bfd2f6e086b7312f7a12ffdd644e0f4a6043e87b84bcbed786e40c03c40f4e5abf31aefd116accc0c8d2e0b1410a88fd720e887a6593c09ec315c473b842f21cdd06c146bc17982fd773813eccb7697ae870bb5baf88d0a6025ffe5521fe51fe7d8cc5226bb49c48cbaef4eb62cba1a4d41a115b65d42944c102b53e0183e979c1'),
	(0, 0, 10, 9, 510, '1', '\x7801958fc10ac2300c865fa5e46a07496329ddabac3d4cf136e6454fe2bb9b5f3d0c5ca142ff3f6d3e9234d34433f9b74e16cf26440879bc67aa7ea2c0e138701c581ccbc86ce7c06cb80b68ab22fe0d52aba20972ab6203b0e2a3d07abd5d0a8d6ebd2fcbd396dba43ed0a916da27f907ec74e94b7d6705e96f593d5a7bb13d44ede70acba6680a30c10526c94c13d5fa0258007972'),
	(0, 0, 10, 8, 459, '2', '\x78019590410a84300c45af52b29d0a49ada57895b61bc59de84657c3dc7d121566d01614daa4fcc7ff3409017ad0d0f13df75d4b3a8041632b6c2a2485d86ee785c8965bc0941c45604b0ef718f89f4326794798e66588d0aa691dc70fcff027ed50d518214fdc05645232d2114cfebe3f69c9d1c49f2659752dc5c9ceb762f8455e74296421a52f6ff26d57'),
	(0, 0, 11, 36, 336, '1', '\x78015d8d3b1283300c05efa29a822791df593c2e425a261df747cb4413c6c51a2376456bb6da64ef84e7e707efdc6b56ce753e7e2b67ec6a5e3e3b46fe4e9fbefbb65d8e66ca209225b925f7e4913c9357a299034bce812b64610b5df8221085533885533885533885533845e0c5f97fbcc00b944089536169b07499adf7037ebb41cc'),
	(0, 0, 12, 7, 288, '0', '\x78018b8e564a52d281e344201b8693946275a2958c0c8c4c740d4c750d0c150c0cacc048dbc000a88c2809235c3a704a98e0d28153c202a1235627af342707e86aa0fb20282fbf2455c1d80cc801b30c8da032b13a8660cf01b92620df18829480d581951883d49928c5c60200f04d38cb'),
	(0, 0, 12, 7, 293, '1', '\x7801958ec10a80200c407f45bca6b0b944ec576487826e6297faffa6129d8482cd6dbe37584a7ad5a6e526f5c9fec72669076eb6e02da0025c00242600513f011a6df81108bf417c37d8942b67b95aee2bc7b92ba2a78bd2f468c0611dd8a0c858a56656c979792a6d0a05cd7c0352df3ab9'),
	(0, 0, 12, 4, 178, '2', '\x78018b8e564a52d241c2b13ad14a46064626ba06a6ba06860a06065660a46d600054862c61844bc28c0889589dbcd29c1ca05579f925a90ac620b38108cc31b4007162750c81b260092333a00058d4d84229361600b1c124fa');


INSERT INTO seqpat_store.sequences VALUES
	(1, NULL, 4, 1, 5, 4, 'u1'),
	(1, NULL, 4, 3, 5, 4, 'u3'),
	(1, NULL, 4, 4, 1, 4, 'one'),
	(1, NULL, 4, 5, 18, 4, 'periodic'),
	(1, NULL, 4, 6, 8, 4, 'o''dd, "key"'),
	(1, NULL, 4, 2, 7, 4, 'u2'),
	(1, NULL, 4, 8, 2, 4, 'same 0'),
	(1, NULL, 4, 9, 2, 4, 'same 1'),
	(1, NULL, 4, 10, 2, 4, 'same 2'),
	(1, NULL, 4, 11, 2, 4, 'same 3'),
	(1, NULL, 4, 12, 2, 4, 'same 4'),
	(1, NULL, 4, 13, 2, 4, 'same 5'),
	(1, NULL, 4, 14, 2, 4, 'same 6'),
	(1, NULL, 4, 15, 2, 4, 'same 7'),
	(1, NULL, 4, 16, 2, 4, 'same 8'),
	(1, NULL, 4, 17, 2, 4, 'same 9'),
	(1, NULL, 4, 18, 2, 4, 'same 10'),
	(1, NULL, 4, 19, 2, 4, 'same 11'),
	(1, NULL, 5, 2, 5, 5, 'u2'),
	(1, NULL, 5, 4, 1, 5, 'one'),
	(1, NULL, 5, 5, 18, 5, 'periodic'),
	(1, NULL, 5, 6, 8, 5, 'o''dd, "key"'),
	(1, NULL, 5, 7, 4, 5, 'gone'),
	(-2, NULL, 5, 1, 8, 5, 'u1'),
	(2, NULL, 5, 3, 3, 5, 'u3'),
	(1, '2024-05-01 01:30:00.000003+00', 6, 3, 5, 6, 'short'),
	(-16, '2024-04-30 23:43:00.000004+00', 6, 1, 165, 6, 'long'),
	(132, '2024-05-01 02:11:00.000002+00', 6, 2, 9, 6, 'slid'),
	(1, NULL, 6, 4, 3, 6, 'untimed'),
	(1, '2024-05-01 00:00:00+00', 7, 1, 3, 7, 'v20'),
	(1, '2024-05-02 00:00:00+00', 7, 2, 6, 7, 'v23'),
	(1, '2024-05-03 00:00:00+00', 7, 3, 4, 7, 'v26'),
	(1, '2024-05-04 00:00:00+00', 7, 4, 7, 7, 'v29'),
	(1, '2024-05-05 00:00:00+00', 7, 5, 5, 7, 'v32'),
	(1, '2024-05-06 00:00:00+00', 8, 1, 3, 7, 'v35'),
	(1, '2024-05-07 00:00:00+00', 8, 2, 6, 7, 'v38'),
	(1, '2024-05-08 00:00:00+00', 8, 3, 4, 7, 'v41'),
	(1, '2024-05-09 00:00:00+00', 8, 4, 7, 7, 'v44'),
	(1, '2024-05-10 00:00:00+00', 8, 5, 5, 7, 'v47'),
	(1, '2024-05-11 00:00:00+00', 8, 6, 3, 7, 'v50'),
	(1, '2024-05-12 00:00:00+00', 8, 7, 6, 7, 'v53'),
	(1, '2024-05-16 00:00:00+00', 9, 2, 3, 7, 'v5'),
	(1, '2024-05-17 00:00:00+00', 9, 3, 6, 7, 'v8'),
	(1, '2024-05-18 00:00:00+00', 9, 4, 4, 7, 'v11'),
	(1, '2024-05-19 00:00:00+00', 9, 5, 7, 7, 'v14'),
	(1, '2024-05-13 00:00:00+00', 9, 6, 4, 7, 'v56'),
	(1, '2024-05-14 00:00:00+00', 9, 7, 7, 7, 'v59'),
	(1, '2024-05-20 00:00:00+00', 10, 1, 5, 7, 'v17'),
	(1, '2024-05-01 00:00:00+00', 11, 1, 3, 7, 'v40'),
	(1, '2024-05-02 00:00:00+00', 11, 2, 6, 7, 'v43'),
	(1, '2024-05-03 00:00:00+00', 11, 3, 4, 7, 'v46'),
	(1, '2024-05-04 00:00:00+00', 11, 4, 7, 7, 'v49'),
	(1, '2024-05-05 00:00:00+00', 11, 5, 5, 7, 'v52'),
	(1, '2024-05-09 00:00:00+00', 12, 2, 7, 7, 'v4'),
	(1, '2024-05-10 00:00:00+00', 12, 3, 5, 7, 'v7'),
	(1, '2024-05-11 00:00:00+00', 12, 4, 3, 7, 'v10'),
	(1, '2024-05-12 00:00:00+00', 12, 5, 6, 7, 'v13'),
	(1, '2024-05-06 00:00:00+00', 12, 6, 3, 7, 'v55'),
	(1, '2024-05-07 00:00:00+00', 12, 7, 6, 7, 'v58'),
	(1, '2024-05-13 00:00:00+00', 13, 1, 4, 7, 'v16'),
	(1, '2024-05-14 00:00:00+00', 13, 2, 7, 7, 'v19'),
	(1, '2024-05-15 00:00:00+00', 13, 3, 5, 7, 'v22'),
	(1, '2024-05-16 00:00:00+00', 13, 4, 3, 7, 'v25'),
	(1, '2024-05-17 00:00:00+00', 13, 5, 6, 7, 'v28'),
	(1, '2024-05-18 00:00:00+00', 13, 6, 4, 7, 'v31'),
	(1, '2024-05-19 00:00:00+00', 13, 7, 7, 7, 'v34'),
	(1, '2024-05-20 00:00:00+00', 14, 1, 5, 7, 'v37'),
	(1, '2024-05-01 00:00:00+00', 15, 1, 3, 7, 'v0'),
	(1, '2024-05-03 00:00:00+00', 15, 3, 4, 7, 'v6'),
	(1, '2024-05-04 00:00:00+00', 15, 4, 7, 7, 'v9'),
	(1, '2024-05-05 00:00:00+00', 15, 5, 5, 7, 'v12'),
	(1, '2024-05-06 00:00:00+00', 16, 1, 3, 7, 'v15'),
	(1, '2024-05-07 00:00:00+00', 16, 2, 6, 7, 'v18'),
	(1, '2024-05-08 00:00:00+00', 16, 3, 4, 7, 'v21'),
	(1, '2024-05-09 00:00:00+00', 16, 4, 7, 7, 'v24'),
	(1, '2024-05-10 00:00:00+00', 16, 5, 5, 7, 'v27'),
	(1, '2024-05-11 00:00:00+00', 16, 6, 3, 7, 'v30'),
	(1, '2024-05-12 00:00:00+00', 16, 7, 6, 7, 'v33'),
	(1, '2024-05-13 00:00:00+00', 17, 1, 4, 7, 'v36'),
	(1, '2024-05-14 00:00:00+00', 17, 2, 7, 7, 'v39'),
	(1, '2024-05-15 00:00:00+00', 17, 3, 5, 7, 'v42'),
	(1, '2024-05-16 00:00:00+00', 17, 4, 3, 7, 'v45'),
	(1, '2024-05-17 00:00:00+00', 17, 5, 6, 7, 'v48'),
	(1, '2024-05-18 00:00:00+00', 17, 6, 4, 7, 'v51'),
	(1, '2024-05-19 00:00:00+00', 17, 7, 7, 7, 'v54'),
	(1, '2024-05-20 00:00:00+00', 18, 1, 5, 7, 'v57'),
	(1, '2024-05-08 00:00:00+00', 12, 1, 8, 7, 'v1'),
	(2, '2024-05-15 00:01:00+00', 9, 1, 3, 7, 'v2'),
	(1, '2024-05-01 00:00:00+00', 19, 1, 2, 8, 'u1@2024-05-01T00:00:00Z'),
	(1, '2024-05-01 01:30:00+00', 19, 2, 1, 8, 'u1@2024-05-01T01:30:00Z'),
	(1, '2024-05-01 00:05:00+00', 19, 3, 3, 8, 'u2@2024-05-01T00:05:00Z'),
	(1, '2024-05-01 00:00:00+00', 20, 1, 9, 9, '0'),
	(1, '2024-05-01 01:00:00+00', 20, 2, 9, 9, '1'),
	(1, '2024-05-01 00:00:00+00', 20, 3, 8, 9, '2'),
	(1, '2024-05-01 00:00:00+00', 21, 1, 9, 10, '0'),
	(1, '2024-05-01 01:00:00+00', 21, 2, 9, 10, '1'),
	(1, '2024-05-01 00:00:00+00', 21, 3, 8, 10, '2'),
	(1, NULL, 22, 1, 36, 11, '1'),
	(1, '2024-05-01 00:00:00+00', 23, 1, 1, 12, '0@2024-05-01T00:00:00Z'),
	(1, '2024-05-01 02:00:00+00', 23, 2, 2, 12, '0@2024-05-01T02:00:00Z'),
	(1, '2024-05-01 08:00:00+00', 23, 3, 1, 12, '0@2024-05-01T08:00:00Z'),
	(1, '2024-05-01 01:00:00+00', 23, 4, 1, 12, '1@2024-05-01T01:00:00Z'),
	(1, '2024-05-01 05:00:00+00', 23, 5, 1, 12, '1@2024-05-01T05:00:00Z'),
	(1, '2024-05-01 07:00:00+00', 23, 6, 2, 12, '1@2024-05-01T07:00:00Z'),
	(1, '2024-05-01 09:00:00+00', 23, 7, 1, 12, '1@2024-05-01T09:00:00Z'),
	(1, '2024-05-01 02:00:00+00', 23, 8, 1, 12, '2@2024-05-01T02:00:00Z'),
	(1, '2024-05-01 04:00:00+00', 24, 1, 1, 12, '0@2024-05-01T04:00:00Z'),
	(1, '2024-05-01 06:00:00+00', 25, 1, 1, 12, '2@2024-05-01T06:00:00Z'),
	(1, '2024-05-01 00:00:00+00', 26, 1, 1, 12, '2@2024-05-01T00:00:00Z'),
	(1, '2024-05-01 03:00:00+00', 27, 1, 1, 12, '1@2024-05-01T03:00:00Z');


INSERT INTO seqpat_store.sources VALUES
	('2024-05-01 01:30:00+00', 8, 'u1', 'u1@2024-05-01T01:30:00Z', '/'),
	('2024-05-01 00:07:00+00', 8, 'u2', 'u2@2024-05-01T00:05:00Z', '/b/:id');


INSERT INTO seqpat_store.spilled_terminals VALUES
	(2, 4, 15, 2, 0, 0),
	(1, 4, 16, 26, 0, 1),
	(2, 4, 16, 2, 0, 0),
	(1, 4, 17, 26, 0, 1),
	(2, 4, 17, 2, 0, 0),
	(1, 4, 18, 26, 0, 1),
	(2, 4, 18, 2, 0, 0),
	(1, 4, 19, 26, 0, 1),
	(2, 4, 19, 2, 0, 0),
	(-1, 5, 1, 8, 0, 0),
	(0, 5, 1, 6, 0, 0);


INSERT INTO seqpat_store.trees VALUES
	(2, 2, '0001-01-01', 0, '-infinity', '2026-12-20 06:20:55.851845+00', 0, 0, 1, 1, 1, 1, 0, 0, ''),
	(3, 3, '0001-01-01', 0, '-infinity', '2026-12-20 06:20:55.913796+00', 0, 0, 1, 1, 1, 1, 0, 0, ''),
	(4, 4, '0001-01-01', 0, 'infinity', '2026-12-20 06:20:55.962711+00', 18, 68, 26, 20, 27, 1, 11, 10, ''),
	(5, 5, '0001-01-01', 0, 'infinity', '2026-12-20 06:20:55.982165+00', 7, 47, 10, 8, 10, 1, 11, 10, ''),
	(12, 7, '2024-05-06', 0, '2024-05-12 00:05:00+00', '2026-12-20 06:20:56.213801+00', 7, 38, 21, 8, 21, 1, 3, 1, 'ios'),
	(9, 7, '2024-05-13', 0, '2024-05-19 00:06:00+00', '2026-12-20 06:20:56.23604+00', 7, 34, 14, 8, 16, 1, 3, 1, ''),
	(15, 7, '2024-04-29', 0, '2024-05-05 00:04:00+00', '2026-12-20 06:20:56.243721+00', 4, 19, 9, 6, 12, 1, 3, 1, 'web'),
	(6, 6, '0001-01-01', 0, 'infinity', '2026-12-20 06:20:56.052938+00', 4, 182, 124, 5, 224, 62, 3, 1, ''),
	(7, 7, '2024-04-29', 0, '2024-05-05 00:04:00+00', '2026-12-20 06:20:56.126822+00', 5, 25, 13, 6, 13, 1, 3, 1, ''),
	(8, 7, '2024-05-06', 0, '2024-05-12 00:05:00+00', '2026-12-20 06:20:56.12745+00', 7, 34, 14, 8, 14, 1, 3, 1, ''),
	(10, 7, '2024-05-20', 0, '2024-05-20 00:04:00+00', '2026-12-20 06:20:56.128116+00', 1, 5, 2, 2, 2, 1, 3, 1, ''),
	(11, 7, '2024-04-29', 0, '2024-05-05 00:04:00+00', '2026-12-20 06:20:56.128534+00', 5, 25, 12, 6, 12, 1, 3, 1, 'ios'),
	(13, 7, '2024-05-13', 0, '2024-05-19 00:06:00+00', '2026-12-20 06:20:56.128968+00', 7, 36, 15, 8, 15, 1, 3, 1, 'ios'),
	(14, 7, '2024-05-20', 0, '2024-05-20 00:04:00+00', '2026-12-20 06:20:56.129139+00', 1, 5, 4, 2, 4, 1, 2, 1, 'ios'),
	(16, 7, '2024-05-06', 0, '2024-05-12 00:05:00+00', '2026-12-20 06:20:56.129456+00', 7, 34, 16, 8, 16, 1, 3, 1, 'web'),
	(17, 7, '2024-05-13', 0, '2024-05-19 00:06:00+00', '2026-12-20 06:20:56.129635+00', 7, 36, 15, 8, 15, 1, 3, 1, 'web'),
	(18, 7, '2024-05-20', 0, '2024-05-20 00:04:00+00', '2026-12-20 06:20:56.129779+00', 1, 5, 4, 2, 4, 1, 2, 1, 'web'),
	(23, 12, '2024-05-01', 0, '2024-05-01 09:00:00+00', '2026-12-20 06:20:56.611277+00', 8, 10, 4, 9, 4, 1, 2, 1, ''),
	(19, 8, '0001-01-01', 0, '2024-05-01 01:30:00+00', '2026-12-20 06:20:56.25989+00', 3, 6, 3, 4, 3, 1, 4, 10, ''),
	(24, 12, '2024-05-01', 0, '2024-05-01 04:00:00+00', '2026-12-20 06:20:56.612359+00', 1, 1, 1, 2, 1, 1, 1, 1, 'note 12'),
	(25, 12, '2024-05-01', 0, '2024-05-01 06:00:00+00', '2026-12-20 06:20:56.612584+00', 1, 1, 1, 2, 1, 1, 1, 1, 'note 18'),
	(20, 9, '0001-01-01', 0, '2024-05-01 09:00:00+00', '2026-12-20 06:20:56.368883+00', 3, 26, 16, 4, 16, 1, 3, 1, ''),
	(21, 10, '0001-01-01', 0, '2024-05-01 09:00:00+00', '2026-12-20 06:20:56.422995+00', 3, 26, 16, 4, 16, 1, 3, 1, ''),
	(22, 11, '0001-01-01', 0, 'infinity', '2026-12-20 06:20:56.557719+00', 1, 36, 24, 2, 24, 1, 3, 1, ''),
	(26, 12, '2024-05-01', 0, '2024-05-01 00:00:00+00', '2026-12-20 06:20:56.612743+00', 1, 1, 1, 2, 1, 1, 1, 1, 'note 30'),
	(27, 12, '2024-05-01', 0, '2024-05-01 03:00:00+00', '2026-12-20 06:20:56.61302+00', 1, 1, 1, 2, 1, 1, 1, 1, 'note 9');


SELECT pg_catalog.setval('seqpat_store.datasets_id_seq', 12, true);


SELECT pg_catalog.setval('seqpat_store.trees_id_seq', 27, true);


ALTER TABLE ONLY app.parted
    ADD CONSTRAINT parted_pkey PRIMARY KEY (id);


ALTER TABLE ONLY app.early
    ADD CONSTRAINT early_pkey PRIMARY KEY (id);


ALTER TABLE ONLY app.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);


ALTER TABLE ONLY app.late
    ADD CONSTRAINT late_pkey PRIMARY KEY (id);


ALTER TABLE ONLY seqpat_store.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY seqpat_store.attachments
    ADD CONSTRAINT attachments_pkey PRIMARY KEY (dataset_id);


ALTER TABLE ONLY seqpat_store.blocks
    ADD CONSTRAINT blocks_by_place PRIMARY KEY (tree_id, sequence_id, number);


ALTER TABLE ONLY seqpat_store.chains
    ADD CONSTRAINT chains_by_place PRIMARY KEY (tree_id, sequence_id, base);


ALTER TABLE ONLY seqpat_store.datasets
    ADD CONSTRAINT datasets_name_key UNIQUE (name);


ALTER TABLE ONLY seqpat_store.datasets
    ADD CONSTRAINT datasets_pkey PRIMARY KEY (id);


ALTER TABLE ONLY seqpat_store.event_data
    ADD CONSTRAINT event_data_by_place PRIMARY KEY (tree_id, sequence_id, "position");


ALTER TABLE ONLY seqpat_store.items
    ADD CONSTRAINT items_by_code PRIMARY KEY (tree_id, code);


ALTER TABLE ONLY seqpat_store.nodes
    ADD CONSTRAINT nodes_by_id PRIMARY KEY (tree_id, id);


ALTER TABLE ONLY seqpat_store.raw_rows
    ADD CONSTRAINT raw_rows_pkey PRIMARY KEY (dataset_id, key, number);


ALTER TABLE ONLY seqpat_store.sequences
    ADD CONSTRAINT sequences_by_id PRIMARY KEY (tree_id, id);


ALTER TABLE ONLY seqpat_store.sequences
    ADD CONSTRAINT sequences_by_key UNIQUE (dataset_id, key);


ALTER TABLE ONLY seqpat_store.sources
    ADD CONSTRAINT sources_pkey PRIMARY KEY (dataset_id, key);


ALTER TABLE ONLY seqpat_store.spilled_terminals
    ADD CONSTRAINT spilled_terminals_by_place PRIMARY KEY (tree_id, sequence_id, "position");


ALTER TABLE ONLY seqpat_store.trees
    ADD CONSTRAINT trees_by_partition UNIQUE (dataset_id, segment, period, number);


ALTER TABLE ONLY seqpat_store.trees
    ADD CONSTRAINT trees_pkey PRIMARY KEY (id);


CREATE INDEX frequent_nodes ON seqpat_store.nodes USING btree (tree_id, parent, tier) WHERE (tier >= 5);


CREATE INDEX items_by_hash ON seqpat_store.items USING btree (tree_id, hashtextextended(item, (0)::bigint));


CREATE INDEX long_arcs ON seqpat_store.nodes USING btree (tree_id, tier) WHERE long_arc;


CREATE INDEX nodes_by_parent ON seqpat_store.nodes USING btree (tree_id, parent, first_item);


CREATE INDEX queue_by_dataset ON seqpat_store.queue USING btree (dataset_id);


CREATE INDEX sequences_by_time ON seqpat_store.sequences USING btree (tree_id, first_time) WHERE (first_time IS NOT NULL);


CREATE INDEX sessions_by_source ON seqpat_store.sequences USING btree (dataset_id, key COLLATE "C") WHERE (key ~~ '%@%Z'::text);


CREATE INDEX spilled_terminals_by_parent ON seqpat_store.spilled_terminals USING btree (tree_id, parent, first_item);


ALTER INDEX app.parted_pkey ATTACH PARTITION app.early_pkey;


ALTER INDEX app.parted_pkey ATTACH PARTITION app.late_pkey;


CREATE TRIGGER seqpat_10_row AFTER INSERT OR DELETE OR UPDATE ON app.parted FOR EACH ROW EXECUTE FUNCTION seqpat_store.queue_rows_10();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_10_row;


CREATE TRIGGER seqpat_10_truncate AFTER TRUNCATE ON app.early FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_10();

ALTER TABLE app.early ENABLE ALWAYS TRIGGER seqpat_10_truncate;


CREATE TRIGGER seqpat_10_truncate AFTER TRUNCATE ON app.late FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_10();

ALTER TABLE app.late ENABLE ALWAYS TRIGGER seqpat_10_truncate;


CREATE TRIGGER seqpat_10_truncate AFTER TRUNCATE ON app.parted FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_10();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_10_truncate;


CREATE TRIGGER seqpat_11_delete AFTER DELETE ON app.events REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_11();


CREATE TRIGGER seqpat_11_insert AFTER INSERT ON app.events REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_11();


CREATE TRIGGER seqpat_11_replica AFTER INSERT OR DELETE OR UPDATE ON app.events FOR EACH ROW WHEN ((current_setting('session_replication_role'::text) = 'replica'::text)) EXECUTE FUNCTION seqpat_store.queue_rows_11();

ALTER TABLE app.events ENABLE REPLICA TRIGGER seqpat_11_replica;


CREATE TRIGGER seqpat_11_truncate AFTER TRUNCATE ON app.events FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_11();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_11_truncate;


CREATE TRIGGER seqpat_11_update AFTER UPDATE ON app.events REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_11();


CREATE TRIGGER seqpat_12_delete AFTER DELETE ON app.events REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_12();


CREATE TRIGGER seqpat_12_insert AFTER INSERT ON app.events REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_12();


CREATE TRIGGER seqpat_12_replica AFTER INSERT OR DELETE OR UPDATE ON app.events FOR EACH ROW WHEN ((current_setting('session_replication_role'::text) = 'replica'::text)) EXECUTE FUNCTION seqpat_store.queue_rows_12();

ALTER TABLE app.events ENABLE REPLICA TRIGGER seqpat_12_replica;


CREATE TRIGGER seqpat_12_truncate AFTER TRUNCATE ON app.events FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_12();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_12_truncate;


CREATE TRIGGER seqpat_12_update AFTER UPDATE ON app.events REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_12();


CREATE TRIGGER seqpat_9_delete AFTER DELETE ON app.events REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_9();


CREATE TRIGGER seqpat_9_insert AFTER INSERT ON app.events REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_9();


CREATE TRIGGER seqpat_9_replica AFTER INSERT OR DELETE OR UPDATE ON app.events FOR EACH ROW WHEN ((current_setting('session_replication_role'::text) = 'replica'::text)) EXECUTE FUNCTION seqpat_store.queue_rows_9();

ALTER TABLE app.events ENABLE REPLICA TRIGGER seqpat_9_replica;


CREATE TRIGGER seqpat_9_truncate AFTER TRUNCATE ON app.events FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_9();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_9_truncate;


CREATE TRIGGER seqpat_9_update AFTER UPDATE ON app.events REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_9();


ALTER TABLE ONLY seqpat_store.trees
    ADD CONSTRAINT trees_dataset_id_fkey FOREIGN KEY (dataset_id) REFERENCES seqpat_store.datasets(id);


GRANT USAGE ON SCHEMA app TO released_writer;


GRANT USAGE ON SCHEMA mine TO released_reader;


GRANT USAGE ON SCHEMA seqpat TO released_reader;
GRANT USAGE ON SCHEMA seqpat TO released_writer;


GRANT USAGE ON SCHEMA seqpat_store TO released_writer;


REVOKE ALL ON FUNCTION seqpat.compare(dataset text, other text, min_support bigint, max_length bigint, top bigint, min_support_ratio double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.compare(dataset text, other text, min_support bigint, max_length bigint, top bigint, min_support_ratio double precision) TO released_reader;
GRANT ALL ON FUNCTION seqpat.compare(dataset text, other text, min_support bigint, max_length bigint, top bigint, min_support_ratio double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.concise_rules(dataset text, min_support bigint, min_confidence double precision, min_improvement double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.concise_rules(dataset text, min_support bigint, min_confidence double precision, min_improvement double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.concise_rules(dataset text, min_support bigint, min_confidence double precision, min_improvement double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.durations(dataset text, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.durations(dataset text, items text[]) TO released_reader;
GRANT ALL ON FUNCTION seqpat.durations(dataset text, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.funnel(dataset text, steps text[], within interval, without text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.funnel(dataset text, steps text[], within interval, without text[]) TO released_reader;
GRANT ALL ON FUNCTION seqpat.funnel(dataset text, steps text[], within interval, without text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.funnel_sequences(dataset text, steps text[], within interval, without text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.funnel_sequences(dataset text, steps text[], within interval, without text[]) TO released_reader;
GRANT ALL ON FUNCTION seqpat.funnel_sequences(dataset text, steps text[], within interval, without text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.partitions(dataset text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.partitions(dataset text) TO released_reader;
GRANT ALL ON FUNCTION seqpat.partitions(dataset text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.paths(dataset text, after text[], before text[], steps bigint, min_support bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.paths(dataset text, after text[], before text[], steps bigint, min_support bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.paths(dataset text, after text[], before text[], steps bigint, min_support bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.patterns(dataset text, min_support bigint, min_support_ratio double precision, support_by text, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.patterns(dataset text, min_support bigint, min_support_ratio double precision, support_by text, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.patterns(dataset text, min_support bigint, min_support_ratio double precision, support_by text, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.predict(dataset text, context text[], top bigint, min_support bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.predict(dataset text, context text[], top bigint, min_support bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.predict(dataset text, context text[], top bigint, min_support bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.rules(dataset text, min_support bigint, min_confidence double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.rules(dataset text, min_support bigint, min_confidence double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.rules(dataset text, min_support bigint, min_confidence double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.schema_version() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.schema_version() TO released_reader;
GRANT ALL ON FUNCTION seqpat.schema_version() TO released_writer;


REVOKE ALL ON FUNCTION seqpat.sequences(dataset text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.sequences(dataset text) TO released_reader;
GRANT ALL ON FUNCTION seqpat.sequences(dataset text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.size(dataset text, OUT sequences bigint, OUT events bigint, OUT nodes bigint, OUT approximate_bytes bigint, OUT effective_min_support bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.size(dataset text, OUT sequences bigint, OUT events bigint, OUT nodes bigint, OUT approximate_bytes bigint, OUT effective_min_support bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.size(dataset text, OUT sequences bigint, OUT events bigint, OUT nodes bigint, OUT approximate_bytes bigint, OUT effective_min_support bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.slice(dataset text, segments text[], since date, until date) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.slice(dataset text, segments text[], since date, until date) TO released_reader;
GRANT ALL ON FUNCTION seqpat.slice(dataset text, segments text[], since date, until date) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.support(dataset text, items text[], support_by text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.support(dataset text, items text[], support_by text) TO released_reader;
GRANT ALL ON FUNCTION seqpat.support(dataset text, items text[], support_by text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.transitions(dataset text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.transitions(dataset text) TO released_reader;
GRANT ALL ON FUNCTION seqpat.transitions(dataset text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.trend(dataset text, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.trend(dataset text, items text[]) TO released_reader;
GRANT ALL ON FUNCTION seqpat.trend(dataset text, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) TO released_reader;
GRANT ALL ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.unusual(dataset text, reference text, length bigint, top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.unusual(dataset text, reference text, length bigint, top bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.unusual(dataset text, reference text, length bigint, top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.variants(dataset text, top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.variants(dataset text, top bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.variants(dataset text, top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.add_data(tree integer, places seqpat_store.place[], documents text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.add_data(tree integer, places seqpat_store.place[], documents text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.add_events(tree integer, places seqpat_store.place[], piece_items text[], piece_times text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.add_events(tree integer, places seqpat_store.place[], piece_items text[], piece_times text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.arc_above(q seqpat_store.question, lineage bigint[], node integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.arc_above(q seqpat_store.question, lineage bigint[], node integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.arcs_around(q seqpat_store.question, threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.arcs_around(q seqpat_store.question, threshold bigint, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.arcs_below(q seqpat_store.question, seeds seqpat_store.arc[], containing integer[], threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.arcs_below(q seqpat_store.question, seeds seqpat_store.arc[], containing integer[], threshold bigint, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.arcs_with_stops(q seqpat_store.question, threshold bigint, shortest integer, longest integer, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.arcs_with_stops(q seqpat_store.question, threshold bigint, shortest integer, longest integer, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.as_interval(seconds double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.as_interval(seconds double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.ask(s seqpat_store.slice, support_by text, min_support bigint, ratio double precision, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.ask(s seqpat_store.slice, support_by text, min_support bigint, ratio double precision, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.attach(dataset integer, relation regclass, sequence_column text, item_columns text[], order_columns text[], time_column text, data_columns text[], where_columns text[], where_tests text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.attach(dataset integer, relation regclass, sequence_column text, item_columns text[], order_columns text[], time_column text, data_columns text[], where_columns text[], where_tests text[]) TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.attachments TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.attached_table(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.attached_table(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.attachment(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.attachment(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.bar(threshold bigint, part bigint, whole bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.bar(threshold bigint, part bigint, whole bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.block_base(at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.block_base(at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.block_number(at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.block_number(at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.block_size() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.block_size() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.blocks_having(tree integer, locus seqpat_store.arc, common boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.blocks_having(tree integer, locus seqpat_store.arc, common boolean) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.cap_of(length_cap integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.cap_of(length_cap integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.capture_columns(dataset integer, columns text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.capture_columns(dataset integer, columns text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.cell_expressions(columns text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.cell_expressions(columns text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.certain_pairings(q seqpat_store.question) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.certain_pairings(q seqpat_store.question) TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.datasets TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_choice(d seqpat_store.datasets, segments text[], since date, until date) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_choice(d seqpat_store.datasets, segments text[], since date, until date) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_length(s seqpat_store.slice, parameter text, length bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_length(s seqpat_store.slice, parameter text, length bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_partitions(d seqpat_store.datasets, segments text[], periods date[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_partitions(d seqpat_store.datasets, segments text[], periods date[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_size(q seqpat_store.question, candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_size(q seqpat_store.question, candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_thresholds(support_by text, min_support bigint, ratio double precision, confidence double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_thresholds(support_by text, min_support bigint, ratio double precision, confidence double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.checked_items(parameter text, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.checked_items(parameter text, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.checked_pattern(s seqpat_store.slice, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.checked_pattern(s seqpat_store.slice, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.checked_steps(s seqpat_store.slice, steps text[], within interval, without text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.checked_steps(s seqpat_store.slice, steps text[], within interval, without text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.child(tree integer, node integer, item integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.child(tree integer, node integer, item integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.choice(given text, OUT d seqpat_store.datasets, OUT segments text[], OUT since date, OUT until date) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.choice(given text, OUT d seqpat_store.datasets, OUT segments text[], OUT since date, OUT until date) TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.trees TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.chosen_trees(dataset integer, segments text[], since date, until date) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.chosen_trees(dataset integer, segments text[], since date, until date) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.clear_nodes(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.clear_nodes(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.clear_rows(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.clear_rows(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.clear_tree(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.clear_tree(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.code(tree integer, wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.code(tree integer, wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.code_at(tree integer, sequence integer, at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.code_at(tree integer, sequence integer, at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.codes_at(tree integer, sequence integer, first bigint, count bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.codes_at(tree integer, sequence integer, first bigint, count bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.columns_named(relation regclass, given text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.columns_named(relation regclass, given text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.common_length(tree integer, sequence integer, at bigint, other_tree integer, other_sequence integer, other_at bigint, most bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.common_length(tree integer, sequence integer, at bigint, other_tree integer, other_sequence integer, other_at bigint, most bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.concise_rules_within(q seqpat_store.question, threshold bigint, reach integer, min_confidence numeric, margin numeric, events bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.concise_rules_within(q seqpat_store.question, threshold bigint, reach integer, min_confidence numeric, margin numeric, events bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.contexts_of(loci seqpat_store.arc[], length integer, width bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.contexts_of(loci seqpat_store.arc[], length integer, width bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.counts_of(q seqpat_store.question, known jsonb, run text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.counts_of(q seqpat_store.question, known jsonb, run text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint, segment_by text, period_by text, zone text, rules jsonb) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint, segment_by text, period_by text, zone text, rules jsonb) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.data_fits(bytes bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.data_fits(bytes bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.dataset(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.dataset(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.decoded(tree integer, codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.decoded(tree integer, codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.define_trigger_functions(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.define_trigger_functions(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.detach(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.detach(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.dictionary(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.dictionary(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.drop_dataset(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.drop_dataset(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.encode_items(tree integer, wanted text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.encode_items(tree integer, wanted text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.encoded(tree integer, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.encoded(tree integer, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.events_between(tree integer, sequence integer, first bigint, stop bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.events_between(tree integer, sequence integer, first bigint, stop bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.events_of(loci seqpat_store.arc[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.events_of(loci seqpat_store.arc[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.exactly(number double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.exactly(number double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.excess(longest_item integer, candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.excess(longest_item integer, candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.family(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.family(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.fell_tree(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.fell_tree(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.find_raw_rows(dataset integer, keys text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.find_raw_rows(dataset integer, keys text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.finish_build(tree integer, node_count integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.finish_build(tree integer, node_count integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.first_in_citus(relations oid[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.first_in_citus(relations oid[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.first_run_ends(arcs seqpat_store.arc_in_tree[], run text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.first_run_ends(arcs seqpat_store.arc_in_tree[], run text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.followed_in(tree integer, cap integer, context text[], threshold bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.followed_in(tree integer, cap integer, context text[], threshold bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.followers(tree integer, node integer, depth integer, ref_sequence integer, ref_position bigint, arc_occurrences bigint, arc_sequences bigint, length integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.followers(tree integer, node integer, depth integer, ref_sequence integer, ref_position bigint, arc_occurrences bigint, arc_sequences bigint, length integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.followers_in(tree integer, cap integer, context text[], top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.followers_in(tree integer, cap integer, context text[], top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.forest_arcs(q seqpat_store.question, threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.forest_arcs(q seqpat_store.question, threshold bigint, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.forget_empty_sources(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.forget_empty_sources(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.frequent_children(tree integer, counted text, node integer, threshold bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.frequent_children(tree integer, counted text, node integer, threshold bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.funnel_in(tree integer, cap integer, steps text[], within interval, without text[], needed integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.funnel_in(tree integer, cap integer, steps text[], within interval, without text[], needed integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.funnel_sequences_in(tree integer, cap integer, steps text[], within interval, without text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.funnel_sequences_in(tree integer, cap integer, steps text[], within interval, without text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.grant_access(role_name text, writes boolean) FROM PUBLIC;


REVOKE ALL ON FUNCTION seqpat_store.has_run(tree integer, cap integer, run text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.has_run(tree integer, cap integer, run text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.hold_dataset(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.hold_dataset(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.improves(q seqpat_store.question, known jsonb, items text[], longest integer, part numeric, whole numeric, margin numeric) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.improves(q seqpat_store.question, known jsonb, items text[], longest integer, part numeric, whole numeric, margin numeric) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.in_whole_sequences(candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.in_whole_sequences(candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.integer_at(packed bytea, at integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.integer_at(packed bytea, at integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.is_alone(start bigint, items integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.is_alone(start bigint, items integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.is_common(tree integer, places bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.is_common(tree integer, places bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.is_member(relation regclass, wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.is_member(relation regclass, wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.is_partitioned(d seqpat_store.datasets) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.is_partitioned(d seqpat_store.datasets) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.is_rare(s seqpat_store.slice, places bigint, threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.is_rare(s seqpat_store.slice, places bigint, threshold bigint, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.item(tree integer, wanted integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.item(tree integer, wanted integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.keep_statistics_fresh() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.keep_statistics_fresh() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.known_support(q seqpat_store.question, codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.known_support(q seqpat_store.question, codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.label(tree integer, sequence integer, first bigint, length bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.label(tree integer, sequence integer, first bigint, length bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat_store.label(tree integer, sequence integer, first bigint, length bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.last_raw_rows(dataset integer, after text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.last_raw_rows(dataset integer, after text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.latest_time(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.latest_time(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.leading_pairings(q seqpat_store.question, pairings seqpat_store.pairing[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.leading_pairings(q seqpat_store.question, pairings seqpat_store.pairing[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lengthened(q seqpat_store.question, arcs seqpat_store.merged_arc[], reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lengthened(q seqpat_store.question, arcs seqpat_store.merged_arc[], reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.locate(tree integer, cap integer, counted text, codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.locate(tree integer, cap integer, counted text, codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.loci(trees integer[], cap integer, counted text, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.loci(trees integer[], cap integer, counted text, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.loci_to_list(s seqpat_store.slice, items text[], max_rows bigint, context bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.loci_to_list(s seqpat_store.slice, items text[], max_rows bigint, context bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lock_dataset(wanted text, OUT id integer, OUT length_cap integer, OUT sequences bigint, OUT events bigint, OUT next_sequence bigint, OUT nodes bigint, OUT next_node bigint, OUT attached boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lock_dataset(wanted text, OUT id integer, OUT length_cap integer, OUT sequences bigint, OUT events bigint, OUT next_sequence bigint, OUT nodes bigint, OUT next_node bigint, OUT attached boolean) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lock_expiring(dataset integer, before timestamp with time zone, done integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lock_expiring(dataset integer, before timestamp with time zone, done integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lock_homes(dataset integer, keys text[], segments text[], periods date[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lock_homes(dataset integer, keys text[], segments text[], periods date[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lock_tree(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lock_tree(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lock_trees(wanted integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lock_trees(wanted integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.max_rows() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.max_rows() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.member_key(cell text, path text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.member_key(cell text, path text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.mend_bookkeeping(tree integer, strays integer[], wrong_times integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.mend_bookkeeping(tree integer, strays integer[], wrong_times integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.merged_arcs(q seqpat_store.question, threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.merged_arcs(q seqpat_store.question, threshold bigint, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.merged_children(q seqpat_store.question, front seqpat_store.merged_arc[], threshold bigint, reach integer, numbered integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.merged_children(q seqpat_store.question, front seqpat_store.merged_arc[], threshold bigint, reach integer, numbered integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.move_sequences(source integer, target integer, first integer, last integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.move_sequences(source integer, target integer, first integer, last integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.net_change_columns(a seqpat_store.attachments, key_path text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.net_change_columns(a seqpat_store.attachments, key_path text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.newest_tree(dataset integer, its_segment text, its_period date) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.newest_tree(dataset integer, its_segment text, its_period date) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.next_position(items integer[], postings bigint[], code integer, at integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.next_position(items integer[], postings bigint[], code integer, at integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.node(tree integer, wanted integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.node(tree integer, wanted integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.node_children(tree integer, node integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.node_children(tree integer, node integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.old_snapshot_mark() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.old_snapshot_mark() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_changes(a seqpat_store.attachments, key_path text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_changes(a seqpat_store.attachments, key_path text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_comparison(wanted text, suffix integer, key_path text, sort_columns text[], sort_types text[], sort_collations text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_comparison(wanted text, suffix integer, key_path text, sort_columns text[], sort_types text[], sort_collations text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_dataset(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_dataset(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_stored_events(wanted text, suffix integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_stored_events(wanted text, suffix integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_table(a seqpat_store.attachments, key_path text, sort_columns text[], sort_types text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_table(a seqpat_store.attachments, key_path text, sort_columns text[], sort_types text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.openings(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.openings(tree integer) TO released_reader;
GRANT ALL ON FUNCTION seqpat_store.openings(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.outwait_autovacuum(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.outwait_autovacuum(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.overflows_views(dataset text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.overflows_views(dataset text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.owns_family(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.owns_family(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.pairings(q seqpat_store.question, stretches seqpat_store.stretch[], lineage bigint[], min_confidence numeric) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.pairings(q seqpat_store.question, stretches seqpat_store.stretch[], lineage bigint[], min_confidence numeric) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.pairs_in(tree integer, cap integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.pairs_in(tree integer, cap integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.parent_of(tree integer, sequence integer, at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.parent_of(tree integer, sequence integer, at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.patched(parents integer[], changes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.patched(parents integer[], changes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.paths_backwards(q seqpat_store.question) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.paths_backwards(q seqpat_store.question) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.paths_onwards(q seqpat_store.question) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.paths_onwards(q seqpat_store.question) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.paths_read(s seqpat_store.slice, anchor text[], backwards boolean, steps integer, threshold bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.paths_read(s seqpat_store.slice, anchor text[], backwards boolean, steps integer, threshold bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.pieces(tree integer, sequence integer, first bigint, stop bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.pieces(tree integer, sequence integer, first bigint, stop bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.places_below(tree integer, node integer, ref_sequence integer, ref_position bigint, max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.places_below(tree integer, node integer, ref_sequence integer, ref_position bigint, max_rows bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.places_of(loci seqpat_store.arc[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.places_of(loci seqpat_store.arc[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.plant_next_tree(full_tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.plant_next_tree(full_tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.plant_tree(dataset integer, its_segment text, its_period date, its_number integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.plant_tree(dataset integer, its_segment text, its_period date, its_number integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.positions_of(items integer[], codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.positions_of(items integer[], codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.posting(code integer, at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.posting(code integer, at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.predictions(s seqpat_store.slice, context text[], threshold bigint, top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.predictions(s seqpat_store.slice, context text[], threshold bigint, top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.queueing_code(a seqpat_store.attachments, new_rows text, old_rows text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.queueing_code(a seqpat_store.attachments, new_rows text, old_rows text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_children(tree integer, parents integer[], counts integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_children(tree integer, parents integer[], counts integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_events(tree integer, spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_events(tree integer, spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_expired(tree integer, before timestamp with time zone) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_expired(tree integer, before timestamp with time zone) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_holders(tree integer, nodes integer[], spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_holders(tree integer, nodes integer[], spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_matches(tree integer, cap integer, text integer[], runs seqpat_store.run[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_matches(tree integer, cap integer, text integer[], runs seqpat_store.run[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_paths(tree integer, lowest integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_paths(tree integer, lowest integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_raw_rows(dataset integer, keys text[], numbers bigint[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_raw_rows(dataset integer, keys text[], numbers bigint[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_sequences(dataset integer, keys text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_sequences(dataset integer, keys text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_sessions(dataset integer, sources text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_sessions(dataset integer, sources text[]) TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.sources TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_sources(dataset integer, keys text[], locked boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_sources(dataset integer, keys text[], locked boolean) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_terminals(tree integer, spans seqpat_store.span[], tails seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_terminals(tree integer, spans seqpat_store.span[], tails seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_texts(tree integer, spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_texts(tree integer, spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_tree(tree integer, with_nodes boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_tree(tree integer, with_nodes boolean) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.reattach(a seqpat_store.attachments, new_table text, old_names text[], new_names text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.reattach(a seqpat_store.attachments, new_table text, old_names text[], new_names text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.refuse_if(s seqpat_store.slice, problem text, hint text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.refuse_if(s seqpat_store.slice, problem text, hint text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.refuse_if_distributed_by_hand() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.refuse_if_distributed_by_hand() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.remove_claimed() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.remove_claimed() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.remove_events(tree integer, cuts seqpat_store.cut[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.remove_events(tree integer, cuts seqpat_store.cut[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.remove_raw_rows(dataset integer, keys text[], numbers bigint[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.remove_raw_rows(dataset integer, keys text[], numbers bigint[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.renamed(names text[], columns text[], old_names text[], new_names text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.renamed(names text[], columns text[], old_names text[], new_names text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.require(sound boolean, message text, hint text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.require(sound boolean, message text, hint text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.resolved(given text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.resolved(given text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.run_ends(tree integer, sequence integer, first bigint, shortest integer, longest integer, run integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.run_ends(tree integer, sequence integer, first bigint, shortest integer, longest integer, run integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.runs_beside(tree integer, cap integer, anchor text[], backwards boolean, steps integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.runs_beside(tree integer, cap integer, anchor text[], backwards boolean, steps integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.runs_in(tree integer, length integer, placed boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.runs_in(tree integer, length integer, placed boolean) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.searchable(tree integer, sequence integer, kept integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.searchable(tree integer, sequence integer, kept integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.seconds_between(first timestamp with time zone, last timestamp with time zone) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.seconds_between(first timestamp with time zone, last timestamp with time zone) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sequence(tree integer, wanted integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sequence(tree integer, wanted integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sequence_with_key(dataset integer, wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sequence_with_key(dataset integer, wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sessions_at(dataset integer, sources text[], bounds text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sessions_at(dataset integer, sources text[], bounds text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sessions_of(dataset integer, source text, bound text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sessions_of(dataset integer, source text, bound text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.settings_needed(relation regclass, columns text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.settings_needed(relation regclass, columns text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.signature(a seqpat_store.attachments, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.signature(a seqpat_store.attachments, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.slice_of(wanted text, segments text[], since date, until date) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.slice_of(wanted text, segments text[], since date, until date) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sort_expression(cell integer, type text, collation_name text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sort_expression(cell integer, type text, collation_name text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sorted_keys(sort_keys json, types text[], collations text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sorted_keys(sort_keys json, types text[], collations text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.spelled(candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.spelled(candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.spelled_in_place(candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.spelled_in_place(candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.statement_triggers_suffice(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.statement_triggers_suffice(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.stopping(tree integer, counted text, node integer, depth integer, ref_sequence integer, ref_position bigint, support bigint, length integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.stopping(tree integer, counted text, node integer, depth integer, ref_sequence integer, ref_position bigint, support bigint, length integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.stops_on(arcs seqpat_store.arc_in_tree[], counted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.stops_on(arcs seqpat_store.arc_in_tree[], counted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.stretches_of(q seqpat_store.question, arcs seqpat_store.arc[], ends_with integer[], reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.stretches_of(q seqpat_store.question, arcs seqpat_store.arc[], ends_with integer[], reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.suffix_length(tree integer, cap integer, sequence integer, at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.suffix_length(tree integer, cap integer, sequence integer, at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.support_of(counted text, occurrences integer, sequences integer, starts integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.support_of(counted text, occurrences integer, sequences integer, starts integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.supports_of(trees integer[], cap integer, counted text, runs text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.supports_of(trees integer[], cap integer, counted text, runs text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.swap_settings(settings jsonb) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.swap_settings(settings jsonb) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.table_columns(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.table_columns(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.table_named(given text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.table_named(given text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.terminal(tree integer, node integer, packed bytea, sequence integer, at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.terminal(tree integer, node integer, packed bytea, sequence integer, at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.terminal_children(tree integer, node integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.terminal_children(tree integer, node integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.terminals_of(tree integer, node integer, packed bytea) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.terminals_of(tree integer, node integer, packed bytea) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.text_settings() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.text_settings() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.tier_of(count bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.tier_of(count bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.timed_in(tree integer, anywhere boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.timed_in(tree integer, anywhere boolean) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.times_in(tree integer, cap integer, pattern text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.times_in(tree integer, cap integer, pattern text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.times_or_nulls(times timestamp with time zone[], items integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.times_or_nulls(times timestamp with time zone[], items integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.top_pairings(q seqpat_store.question, min_confidence numeric) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.top_pairings(q seqpat_store.question, min_confidence numeric) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.top_stretches(q seqpat_store.question) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.top_stretches(q seqpat_store.question) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.trees_of(given text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.trees_of(given text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.triggers_of(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.triggers_of(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.triggers_to_mend(dataset integer, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.triggers_to_mend(dataset integer, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.undefine_trigger_functions(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.undefine_trigger_functions(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unextendable(q seqpat_store.question, arcs seqpat_store.arc[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unextendable(q seqpat_store.question, arcs seqpat_store.arc[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.uninstall_triggers(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.uninstall_triggers(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unpacked(node integer, packed bytea) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unpacked(node integer, packed bytea) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unused_keys(dataset integer, count bigint, taken text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unused_keys(dataset integer, count bigint, taken text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unused_node_ids(tree integer, wanted integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unused_node_ids(tree integer, wanted integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.variants_in(tree integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.variants_in(tree integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.variants_read(s seqpat_store.slice, top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.variants_read(s seqpat_store.slice, top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.variants_walked(s seqpat_store.slice, top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.variants_walked(s seqpat_store.slice, top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.walk(q seqpat_store.question, threshold bigint, reach integer, OUT stretches seqpat_store.stretch[], OUT beyond bigint, OUT lineage bigint[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.walk(q seqpat_store.question, threshold bigint, reach integer, OUT stretches seqpat_store.stretch[], OUT beyond bigint, OUT lineage bigint[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.wanted_triggers(dataset integer, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.wanted_triggers(dataset integer, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.ways_on(counted text, l seqpat_store.locus, length integer, wanted text, bar bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.ways_on(counted text, l seqpat_store.locus, length integer, wanted text, bar bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.with_rescanned_links(arcs seqpat_store.arc[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.with_rescanned_links(arcs seqpat_store.arc[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.with_stored_links(q seqpat_store.question, arcs seqpat_store.arc[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.with_stored_links(q seqpat_store.question, arcs seqpat_store.arc[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.write_sequences(tree integer, spans seqpat_store.span[], keys text[], added_sequences integer, added_events integer, next_id integer, latest timestamp with time zone) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.write_sequences(tree integer, spans seqpat_store.span[], keys text[], added_sequences integer, added_events integer, next_id integer, latest timestamp with time zone) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.write_sources(dataset integer, gone text[], keys text[], sequences text[], items text[], times timestamp with time zone[], stored boolean[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.write_sources(dataset integer, gone text[], keys text[], sequences text[], items text[], times timestamp with time zone[], stored boolean[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.write_tree(tree integer, new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[], packed bytea, removed_nodes integer[], spilled seqpat_store.terminal_row[], unspilled seqpat_store.place[], patches seqpat_store.chain_patch[], chain_changes integer[], removed_items integer[], next_id integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.write_tree(tree integer, new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[], packed bytea, removed_nodes integer[], spilled seqpat_store.terminal_row[], unspilled seqpat_store.place[], patches seqpat_store.chain_patch[], chain_changes integer[], removed_items integer[], next_id integer) TO released_writer;


GRANT SELECT ON TABLE app.parted TO released_writer;


GRANT SELECT ON TABLE app.events TO released_writer;


GRANT SELECT ON TABLE mine.function_compare TO released_reader;


GRANT SELECT ON TABLE mine.function_concise_rules TO released_reader;


GRANT SELECT ON TABLE mine.function_durations TO released_reader;


GRANT SELECT ON TABLE mine.function_events TO released_reader;


GRANT SELECT ON TABLE mine.function_find TO released_reader;


GRANT SELECT ON TABLE mine.function_find_events TO released_reader;


GRANT SELECT ON TABLE mine.function_find_in_context TO released_reader;


GRANT SELECT ON TABLE mine.function_funnel TO released_reader;


GRANT SELECT ON TABLE mine.function_funnel_sequences TO released_reader;


GRANT SELECT ON TABLE mine.function_partitions TO released_reader;


GRANT SELECT ON TABLE mine.function_paths TO released_reader;


GRANT SELECT ON TABLE mine.function_patterns TO released_reader;


GRANT SELECT ON TABLE mine.function_predict TO released_reader;


GRANT SELECT ON TABLE mine.function_rules TO released_reader;


GRANT SELECT ON TABLE mine.function_schema_version TO released_reader;


GRANT SELECT ON TABLE mine.function_sequences TO released_reader;


GRANT SELECT ON TABLE mine.function_size TO released_reader;


GRANT SELECT ON TABLE mine.function_slice TO released_reader;


GRANT SELECT ON TABLE mine.function_support TO released_reader;


GRANT SELECT ON TABLE mine.function_transitions TO released_reader;


GRANT SELECT ON TABLE mine.function_trend TO released_reader;


GRANT SELECT ON TABLE mine.function_tune TO released_reader;


GRANT SELECT ON TABLE mine.function_unusual TO released_reader;


GRANT SELECT ON TABLE mine.function_variants TO released_reader;


GRANT SELECT ON TABLE seqpat_store.dataset_totals TO released_writer;


GRANT SELECT ON TABLE seqpat.concise_rules TO released_reader;
GRANT SELECT ON TABLE seqpat.concise_rules TO released_writer;


GRANT SELECT ON TABLE mine.view_concise_rules TO released_reader;


GRANT SELECT,DELETE ON TABLE seqpat_store.queue TO released_writer;


GRANT SELECT ON TABLE seqpat.datasets TO released_reader;
GRANT SELECT ON TABLE seqpat.datasets TO released_writer;


GRANT SELECT ON TABLE mine.view_datasets TO released_reader;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.blocks TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.sequences TO released_writer;


GRANT SELECT ON TABLE seqpat_store.dataset_sequences TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.event_data TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.items TO released_writer;


GRANT SELECT ON TABLE seqpat.events TO released_reader;
GRANT SELECT ON TABLE seqpat.events TO released_writer;


GRANT SELECT ON TABLE mine.view_events TO released_reader;


GRANT SELECT ON TABLE seqpat_store.dataset_openings TO released_writer;


GRANT SELECT ON TABLE seqpat.flows TO released_reader;
GRANT SELECT ON TABLE seqpat.flows TO released_writer;


GRANT SELECT ON TABLE mine.view_flows TO released_reader;


GRANT SELECT ON TABLE seqpat.journeys TO released_reader;
GRANT SELECT ON TABLE seqpat.journeys TO released_writer;


GRANT SELECT ON TABLE mine.view_journeys TO released_reader;


GRANT SELECT ON TABLE seqpat.partitions TO released_reader;
GRANT SELECT ON TABLE seqpat.partitions TO released_writer;


GRANT SELECT ON TABLE mine.view_partitions TO released_reader;


GRANT SELECT ON TABLE seqpat.patterns TO released_reader;
GRANT SELECT ON TABLE seqpat.patterns TO released_writer;


GRANT SELECT ON TABLE mine.view_patterns TO released_reader;


GRANT SELECT ON TABLE seqpat.rules TO released_reader;
GRANT SELECT ON TABLE seqpat.rules TO released_writer;


GRANT SELECT ON TABLE mine.view_rules TO released_reader;


GRANT SELECT ON TABLE seqpat.sequences TO released_reader;
GRANT SELECT ON TABLE seqpat.sequences TO released_writer;


GRANT SELECT ON TABLE mine.view_sequences TO released_reader;


GRANT SELECT ON TABLE seqpat_store.dataset_trees TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.nodes TO released_writer;


GRANT SELECT ON TABLE seqpat_store.dataset_nodes TO released_writer;


GRANT SELECT ON TABLE seqpat.suffix_links TO released_reader;
GRANT SELECT ON TABLE seqpat.suffix_links TO released_writer;


GRANT SELECT ON TABLE mine.view_suffix_links TO released_reader;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.chains TO released_writer;


GRANT SELECT ON TABLE seqpat_store.dataset_terminals TO released_writer;


GRANT SELECT ON TABLE seqpat.terminal_chain TO released_reader;
GRANT SELECT ON TABLE seqpat.terminal_chain TO released_writer;


GRANT SELECT ON TABLE mine.view_terminal_chain TO released_reader;


GRANT SELECT ON TABLE seqpat.transitions TO released_reader;
GRANT SELECT ON TABLE seqpat.transitions TO released_writer;


GRANT SELECT ON TABLE mine.view_transitions TO released_reader;


GRANT SELECT ON TABLE seqpat.tree_arcs TO released_reader;
GRANT SELECT ON TABLE seqpat.tree_arcs TO released_writer;


GRANT SELECT ON TABLE mine.view_tree_arcs TO released_reader;


GRANT SELECT ON TABLE seqpat.tree_nodes TO released_reader;
GRANT SELECT ON TABLE seqpat.tree_nodes TO released_writer;


GRANT SELECT ON TABLE mine.view_tree_nodes TO released_reader;


GRANT SELECT ON TABLE seqpat.trees TO released_reader;
GRANT SELECT ON TABLE seqpat.trees TO released_writer;


GRANT SELECT ON TABLE mine.view_trees TO released_reader;


GRANT SELECT ON TABLE seqpat.variants TO released_reader;
GRANT SELECT ON TABLE seqpat.variants TO released_writer;


GRANT SELECT ON TABLE mine.view_variants TO released_reader;


GRANT SELECT ON TABLE seqpat_store.alembic_version TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.raw_rows TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.spilled_terminals TO released_writer;



