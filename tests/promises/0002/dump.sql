
-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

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
	node bigint,
	parent bigint,
	link bigint,
	ref_sequence bigint,
	ref_position bigint,
	occurrences bigint,
	sequences bigint,
	support bigint,
	parent_support bigint,
	parent_depth integer,
	depth integer,
	first_item integer,
	contained_at integer,
	wanted boolean
);


CREATE TYPE seqpat_store.candidate AS (
	ref_sequence bigint,
	ref_position bigint,
	support bigint,
	other bigint,
	length integer,
	cut integer,
	origin integer
);


CREATE TYPE seqpat_store.cut AS (
	sequence_id bigint,
	start bigint,
	stop bigint,
	keep_start bigint,
	keep_stop bigint
);


CREATE TYPE seqpat_store.node_row AS (
	id bigint,
	parent bigint,
	first_item integer,
	depth integer,
	link bigint,
	ref_sequence bigint,
	ref_position bigint,
	occurrences bigint,
	sequences bigint
);


CREATE TYPE seqpat_store.pairing AS (
	ref_sequence bigint,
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
	sequence_id bigint,
	"position" bigint
);


CREATE TYPE seqpat_store.question AS (
	dataset_id integer,
	cap integer,
	longest_item integer,
	by_sequences boolean,
	total bigint,
	min_support bigint,
	ceiling bigint,
	kind text,
	min_length integer,
	max_length integer,
	starts_with integer[],
	ends_with integer[],
	containing integer[],
	top bigint
);


CREATE TYPE seqpat_store.run AS (
	start integer,
	stop integer,
	node bigint,
	depth integer,
	known integer
);


CREATE TYPE seqpat_store.span AS (
	sequence_id bigint,
	start bigint,
	stop bigint
);


CREATE TYPE seqpat_store.stretch AS (
	ref_sequence bigint,
	ref_position bigint,
	occurrences bigint,
	sequences bigint,
	support bigint,
	parent bigint,
	parent_support bigint,
	parent_depth integer,
	shortest integer,
	longest integer
);


CREATE TYPE seqpat_store.terminal_row AS (
	sequence_id bigint,
	"position" bigint,
	parent bigint,
	first_item integer
);


CREATE TYPE seqpat_store.written_node AS (
	id bigint,
	parent bigint,
	first_item integer,
	depth integer,
	link bigint,
	ref_sequence bigint,
	ref_position bigint,
	occurrences bigint,
	sequences bigint,
	long_arc boolean
);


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
    d seqpat_store.datasets := seqpat_store.dataset(dataset);
    s record;
    first bigint;
BEGIN
    PERFORM seqpat_store.check_count('start', start, 1),
        seqpat_store.check_count('count', count, 0);
    SELECT * INTO s FROM seqpat_store.read_sequences(d.id, ARRAY[sequence]);
    IF NOT FOUND THEN
        RAISE undefined_object USING
            MESSAGE = format('dataset %s has no sequence %s',
                to_json(dataset), coalesce(to_json(sequence)::text, 'NULL')),
            HINT = 'The view seqpat.sequences lists those that it has.';
    END IF;
    first := s.start + least(coalesce(start, 1) - 1, s.length);
    RETURN QUERY
    SELECT e.stored - s.start + 1, e.item, e.occurred_at, e.data
    FROM seqpat_store.events_between(d.id, s.id, first, first + least(count, s.length)) AS e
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
BEGIN
    RETURN QUERY
    SELECT key, at FROM seqpat_store.occurrences(seqpat_store.dataset(dataset), items, max_rows, 0);
END $$;


COMMENT ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) IS 'Each place where a pattern starts, by sequence and position. With max_rows, any that many.';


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
    d seqpat_store.datasets := seqpat_store.dataset(dataset);
    width bigint := least(coalesce(context, 3), d.events);
BEGIN
    PERFORM seqpat_store.check_count('context', context, 0);
    RETURN QUERY
    SELECT o.key, o.at,
        (SELECT t.items FROM seqpat_store.codes_at(d.id, o.sequence_id, o.stored - width, width),
            seqpat_store.decoded(d.id, codes) AS t),
        (SELECT t.items FROM seqpat_store.codes_at(
                d.id, o.sequence_id, o.stored + cardinality(find_in_context.items), width),
            seqpat_store.decoded(d.id, codes) AS t)
    FROM seqpat_store.occurrences(d, find_in_context.items, max_rows, width) AS o;
END $$;


COMMENT ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) IS 'Like find, with up to `context` items from before and from after each place.';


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
    q seqpat_store.question := seqpat_store.ask(seqpat_store.dataset(dataset), support_by,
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
        SELECT ROW(ref_sequence, ref_position, support,
            CASE WHEN q.by_sequences THEN occurrences ELSE sequences END,
            generate_series(shortest, longest), NULL, NULL)::seqpat_store.candidate
        FROM unnest(stretches) LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    SELECT items, array_to_string(items, ' → '), length, support,
        CASE WHEN q.by_sequences THEN other ELSE support END,
        CASE WHEN q.by_sequences THEN support ELSE other END
    FROM (
        SELECT items, length, support, other FROM seqpat_store.spelled(q.dataset_id, candidates)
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
    d seqpat_store.datasets := seqpat_store.dataset(dataset);
    codes integer[] := seqpat_store.encoded(d.id, 'context', context);
    threshold bigint := coalesce(min_support, 1);
    low integer := 0;
    high integer := least(coalesce(cardinality(codes), 0), d.length_cap - 1);
    middle integer;
    locus seqpat_store.arc;
    best seqpat_store.arc := seqpat_store.locus(d.id, d.length_cap, false, NULL);
BEGIN
    PERFORM seqpat_store.check_thresholds(NULL, min_support, NULL, NULL),
        seqpat_store.check_count('top', top, 0);
    -- Whatever follows an end of the context follows each shorter end too, so bisect.
    WHILE low < high LOOP
        middle := (low + high + 1) / 2;
        locus := seqpat_store.locus(
            d.id, d.length_cap, false, codes[cardinality(codes) - middle + 1:]);
        IF locus.support >= threshold AND (locus.depth > middle OR EXISTS (
            SELECT FROM seqpat_store.frequent_children(
                d.id, d.length_cap, false, locus.node, threshold)
        )) THEN
            low := middle;
            best := locus;
        ELSE
            high := middle - 1;
        END IF;
    END LOOP;
    RETURN QUERY
    SELECT text.items[1], f.probability, f.occurrences, low
    FROM (
        SELECT * FROM seqpat_store.followers(d.id, best.node, best.depth, best.ref_sequence,
            best.ref_position, best.occurrences, best.sequences, low) AS each
        WHERE each.occurrences >= threshold
        ORDER BY each.occurrences DESC FETCH FIRST (coalesce(top, d.events)) ROWS WITH TIES
    ) AS f, seqpat_store.decoded(d.id, ARRAY[f.code]) AS text
    ORDER BY f.occurrences DESC, text.items[1] COLLATE "C" LIMIT top;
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
    d seqpat_store.datasets := seqpat_store.dataset(dataset);
    q seqpat_store.question := seqpat_store.ask(d, support_by, min_support, min_support_ratio,
        'all', min_length, max_length, starts_with, ends_with, containing, top);
    least_confidence numeric := seqpat_store.exactly(coalesce(min_confidence, d.min_confidence));
    pairings seqpat_store.pairing[];
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.check_thresholds(NULL, NULL, NULL, min_confidence);
    IF q.ceiling < q.min_support OR top = 0 THEN
        RETURN;
    ELSIF top IS NULL THEN
        pairings := seqpat_store.pairings(
            q, (seqpat_store.walk(q, q.min_support, q.max_length)).stretches, least_confidence);
    ELSE
        pairings := seqpat_store.leading_pairings(
            q, seqpat_store.top_pairings(q, least_confidence));
    END IF;
    candidates := ARRAY(
        SELECT ROW(p.ref_sequence, p.ref_position, p.support, p.antecedent_support,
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
    WITH chosen AS (
        SELECT items[:cut] AS antecedent, items[cut + 1:] AS consequent, codes[cut + 1:] AS codes,
            support, other, support::double precision / other AS confidence
        FROM seqpat_store.spelled(q.dataset_id, candidates)
        ORDER BY confidence DESC, support DESC, items[:cut] COLLATE "C", items[cut + 1:] COLLATE "C"
        LIMIT top
    ), measured AS (
        -- Look each consequent up once, however many rules end in it.
        SELECT *, max(CASE WHEN nth = 1 THEN
            (SELECT k.support FROM seqpat_store.known_support(q.dataset_id, q.by_sequences, codes)
                AS k)
        END) OVER (PARTITION BY codes) AS consequent_support
        FROM (
            SELECT *, row_number() OVER (PARTITION BY codes) AS nth
            FROM (SELECT *, row_number() OVER () AS place FROM chosen) AS numbered
        ) AS grouped
    )
    SELECT antecedent, consequent,
        array_to_string(antecedent, ' → ') || ' ⇒ ' || array_to_string(consequent, ' → '),
        support, confidence,
        support::double precision * q.total / (other::double precision * consequent_support)
    FROM measured ORDER BY place;
END $$;


COMMENT ON FUNCTION seqpat.rules(dataset text, min_support bigint, min_confidence double precision, min_support_ratio double precision, support_by text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) IS 'What follows what: by confidence descending, then support, antecedent and consequent. Thresholds that are left out are the dataset''s.';


CREATE FUNCTION seqpat.schema_version() RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    RETURN (SELECT version_num FROM seqpat_store.alembic_version);
END $$;


COMMENT ON FUNCTION seqpat.schema_version() IS 'The revision of the installed schema.';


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
BEGIN
    RETURN coalesce(
        (seqpat_store.locate(seqpat_store.dataset(dataset), items, support_by)).support, 0);
END $$;


COMMENT ON FUNCTION seqpat.support(dataset text, items text[], support_by text) IS 'One pattern''s support, or 0 if it does not occur.';


CREATE FUNCTION seqpat.tune(dataset text, support_by text DEFAULT NULL::text, min_support bigint DEFAULT NULL::bigint, min_support_ratio double precision DEFAULT NULL::double precision, min_confidence double precision DEFAULT NULL::double precision) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    locked seqpat_store.datasets;
BEGIN
    PERFORM seqpat_store.check_thresholds(
        support_by, min_support, min_support_ratio, min_confidence);
    locked := seqpat_store.lock_dataset(dataset);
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


CREATE FUNCTION seqpat_store.add_data(dataset integer, places seqpat_store.place[], documents text[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    INSERT INTO seqpat_store.event_data (dataset_id, sequence_id, position, data)
    SELECT dataset, d.sequence_id, d.at, d.document::jsonb
    FROM unnest(places, documents) AS d (sequence_id, at, document);
END $$;


CREATE FUNCTION seqpat_store.add_events(dataset integer, places seqpat_store.place[], piece_items text[], piece_times text[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    INSERT INTO seqpat_store.blocks AS b (dataset_id, sequence_id, number, start, items, times)
    SELECT dataset, p.sequence_id, p.start >> 7, p.start, p.items::integer[], p.times::timestamptz[]
    FROM unnest(places, piece_items, piece_times) AS p (sequence_id, start, items, times)
    ON CONFLICT (dataset_id, sequence_id, number) DO UPDATE SET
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


CREATE FUNCTION seqpat_store.arcs_around(q seqpat_store.question, threshold bigint, reach integer) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    run integer[] := coalesce(q.containing, q.ends_with);
    locus seqpat_store.arc := seqpat_store.locus(q.dataset_id, q.cap, false, run);
    budget bigint := least(seqpat_store.max_rows(),
        (SELECT occurrences FROM seqpat_store.node(q.dataset_id, 0)) / threshold);
    arcs seqpat_store.arc[];
BEGIN
    IF locus.occurrences * 8 > budget THEN
        RETURN NULL;
    END IF;
    arcs := ARRAY(
        WITH RECURSIVE chain AS (
            SELECT p.sequence_id, p.position + 1 AS position, NULL::bigint AS parent,
                0 AS first_item, cardinality(run) - 1 AS needed, NULL::integer AS head
            FROM seqpat_store.places_below(q.dataset_id, locus.node, locus.ref_sequence,
                locus.ref_position, locus.occurrences) AS p
            UNION ALL
            SELECT t.*, chain.needed + 1, n.depth
            FROM chain,
                seqpat_store.terminal(q.dataset_id, chain.sequence_id, chain.position - 1) AS t,
                seqpat_store.node(q.dataset_id, t.parent) AS n
            WHERE chain.needed < least(q.cap, q.max_length + 1)
                AND (n.depth > chain.needed OR threshold = 1 AND chain.needed <= reach)
        ), upwards AS (
            SELECT NULL::bigint AS id, parent, first_item,
                (SELECT least(q.cap, s.stop - position)::integer
                 FROM seqpat_store.sequence(q.dataset_id, sequence_id) AS s
                 WHERE threshold = 1) AS depth,
                NULL::bigint AS link, sequence_id AS ref_sequence, position AS ref_position,
                1::bigint AS occurrences, 1::bigint AS sequences, needed
            FROM chain WHERE parent IS NOT NULL
            UNION
            SELECT n.*, u.needed FROM upwards AS u, seqpat_store.node(q.dataset_id, u.parent) AS n
            WHERE n.depth >= u.needed
        )
        SELECT ROW(id, parent, link, ref_sequence, ref_position, occurrences, sequences,
            CASE WHEN q.by_sequences THEN sequences ELSE occurrences END,
            NULL, NULL, depth, first_item, needed, true)::seqpat_store.arc
        FROM upwards LIMIT budget + 1
    );
    IF cardinality(arcs) > budget THEN
        RETURN NULL;
    END IF;
    RETURN ARRAY(
        SELECT ROW(a.node, a.parent, a.link, a.ref_sequence, a.ref_position, a.occurrences,
            a.sequences, a.support,
            CASE WHEN q.by_sequences THEN above.sequences ELSE above.occurrences END,
            above.depth, a.depth, a.first_item, a.contained_at, true)::seqpat_store.arc
        FROM (
            SELECT DISTINCT ON (parent, first_item) * FROM unnest(arcs)
            WHERE support >= threshold AND first_item > 0
            ORDER BY parent, first_item, contained_at
        ) AS a, seqpat_store.node(q.dataset_id, a.parent) AS above
    );
END $$;


CREATE FUNCTION seqpat_store.arcs_below(q seqpat_store.question, seeds seqpat_store.arc[], threshold bigint, reach integer) RETURNS SETOF seqpat_store.arc
    LANGUAGE sql STABLE
    AS $$
    WITH RECURSIVE pattern_tree AS (
        SELECT node, parent, link, ref_sequence, ref_position, occurrences, sequences, support,
            parent_support, parent_depth, depth, first_item,
            CASE WHEN q.containing IS NULL THEN 0 ELSE (
                SELECT min(length) FROM seqpat_store.run_ends(
                    q.dataset_id, ref_sequence, ref_position, 1, least(depth, reach), q.containing)
            ) END AS contained_at,
            wanted
        FROM unnest(seeds) WHERE support >= threshold
        UNION ALL
        SELECT c.id, c.parent, c.link, c.ref_sequence, c.ref_position, c.occurrences, c.sequences,
            CASE WHEN q.by_sequences THEN c.sequences ELSE c.occurrences END,
            above.support, above.depth, c.depth, c.first_item,
            coalesce(above.contained_at, CASE
                WHEN c.depth > above.depth + 1
                    OR c.first_item = (q.containing)[cardinality(q.containing)]
                THEN (SELECT min(length) FROM seqpat_store.run_ends(q.dataset_id, c.ref_sequence,
                    c.ref_position, above.depth + 1, least(c.depth, reach), q.containing))
            END),
            above.wanted
        FROM pattern_tree AS above, seqpat_store.frequent_children(
            q.dataset_id, q.cap, q.by_sequences, above.node, threshold) AS c
        -- Every node but the root branches, so it has more occurrences than any child.
        WHERE above.depth < reach AND (above.occurrences > threshold OR above.depth = 0)
    )
    SELECT * FROM pattern_tree
$$;


SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE seqpat_store.datasets (
    id integer NOT NULL,
    name text NOT NULL,
    length_cap integer,
    support_by text NOT NULL,
    min_support bigint DEFAULT 2 NOT NULL,
    min_support_ratio double precision DEFAULT 0.001,
    min_confidence double precision DEFAULT 0.5 NOT NULL,
    sequences bigint DEFAULT 0 NOT NULL,
    events bigint DEFAULT 0 NOT NULL,
    nodes bigint DEFAULT 1 NOT NULL,
    next_sequence bigint DEFAULT 1 NOT NULL,
    next_node bigint DEFAULT 1 NOT NULL,
    next_node_to_reuse bigint DEFAULT 1 NOT NULL,
    next_key_number bigint DEFAULT 1 NOT NULL,
    last_item_code integer DEFAULT 0 NOT NULL,
    longest_item integer DEFAULT 0 NOT NULL,
    attached boolean DEFAULT false NOT NULL,
    updated_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    CONSTRAINT datasets_length_cap_check CHECK ((length_cap >= 1)),
    CONSTRAINT datasets_min_confidence_check CHECK (((min_confidence >= (0)::double precision) AND (min_confidence <= (1)::double precision))),
    CONSTRAINT datasets_min_support_check CHECK ((min_support >= 1)),
    CONSTRAINT datasets_min_support_ratio_check CHECK (((min_support_ratio > (0)::double precision) AND (min_support_ratio <= (1)::double precision))),
    CONSTRAINT datasets_support_by_check CHECK ((support_by = ANY (ARRAY['occurrences'::text, 'sequences'::text])))
)
WITH (fillfactor='50');


CREATE FUNCTION seqpat_store.ask(d seqpat_store.datasets, support_by text, min_support bigint, ratio double precision, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) RETURNS seqpat_store.question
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
        seqpat_store.check_length(d, 'min_length', min_length),
        seqpat_store.check_length(d, 'max_length', max_length);

    q.dataset_id := d.id;
    q.cap := coalesce(d.length_cap, 2000000000);
    q.longest_item := d.longest_item;
    q.by_sequences := coalesce(support_by, d.support_by) = 'sequences';
    q.total := CASE WHEN q.by_sequences THEN d.sequences ELSE d.events END;
    q.min_support := coalesce(min_support, CASE WHEN ratio IS NULL
        THEN seqpat_store.threshold(d.min_support, d.min_support_ratio, q.total)
        ELSE seqpat_store.threshold(1, ratio, q.total) END);
    q.kind := coalesce(kind, 'all');
    q.min_length := least(q.cap, greatest(1, min_length,
        cardinality(starts_with), cardinality(ends_with), cardinality(containing)));
    q.max_length := least(q.cap, max_length);
    q.top := top;
    q.ceiling := q.total;
    IF num_nonnulls(starts_with, ends_with, containing) > 0 THEN
        PERFORM seqpat_store.check_length(d, 'starts_with', cardinality(starts_with)),
            seqpat_store.check_length(d, 'ends_with', cardinality(ends_with)),
            seqpat_store.check_length(d, 'containing', cardinality(containing));
        q.starts_with := seqpat_store.encoded(d.id, 'starts_with', starts_with);
        q.ends_with := seqpat_store.encoded(d.id, 'ends_with', ends_with);
        q.containing := seqpat_store.encoded(d.id, 'containing', containing);
        SELECT min(coalesce(found.support, 0)) INTO q.ceiling
        FROM (VALUES (q.starts_with), (q.ends_with), (q.containing)) AS filter (codes),
            seqpat_store.locus(d.id, q.cap, q.by_sequences, filter.codes) AS found;
    END IF;
    RETURN q;
END $$;


CREATE FUNCTION seqpat_store.attach(dataset integer, relation regclass, sequence_column text, item_columns text[], order_columns text[], time_column text, data_columns text[]) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    INSERT INTO seqpat_store.attachments (dataset_id, table_schema, table_name,
        sequence_column, item_columns, order_columns, time_column, data_columns)
    SELECT dataset, n.nspname, c.relname,
        (seqpat_store.columns_named(relation, ARRAY[sequence_column]))[1],
        seqpat_store.columns_named(relation, item_columns),
        seqpat_store.columns_named(relation, order_columns),
        (seqpat_store.columns_named(relation, ARRAY[time_column]))[1],
        seqpat_store.columns_named(relation, data_columns)
    FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace WHERE c.oid = relation;
    UPDATE seqpat_store.datasets SET attached = true WHERE id = dataset;
END $$;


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
    signature text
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


CREATE FUNCTION seqpat_store.capture_columns(dataset integer, columns text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE seqpat_store.attachments SET captured_columns = columns, layout = layout + 1
    WHERE dataset_id = dataset AND captured_columns <> columns;
    IF FOUND THEN
        PERFORM seqpat_store.define_trigger_functions(dataset);
    END IF;
END $$;


CREATE FUNCTION seqpat_store.cells_expression(columns text[]) RETURNS text
    LANGUAGE sql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
    SELECT format('ARRAY[%s]', string_agg(format(
        'CASE WHEN num_nulls(%1$I) = 0 THEN left(concat(%1$I) COLLATE "C", 1048577) END', name),
        ', ' ORDER BY number))
    FROM unnest(columns) WITH ORDINALITY AS each (name, number)
$_$;


CREATE FUNCTION seqpat_store.certain_pairings(q seqpat_store.question) RETURNS seqpat_store.pairing[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    pairings seqpat_store.pairing[];
BEGIN
    FOR each_tier IN REVERSE 65 - position(B'1' IN q.total::bit(64))
        .. 65 - position(B'1' IN q.min_support::bit(64))
    LOOP
        pairings := pairings || seqpat_store.pairings(q, ARRAY(
            SELECT ROW(n.ref_sequence, n.ref_position, n.occurrences, n.sequences, n.occurrences,
                n.parent, above.occurrences, above.depth, greatest(above.depth + 1, q.min_length),
                n.depth)::seqpat_store.stretch
            FROM (
                SELECT * FROM seqpat_store.nodes
                WHERE dataset_id = q.dataset_id AND long_arc AND tier = each_tier
                    AND occurrences >= q.min_support AND depth >= q.min_length
                ORDER BY occurrences DESC FETCH FIRST (q.top) ROWS WITH TIES
            ) AS n, seqpat_store.node(q.dataset_id, n.parent) AS above
        ), 1);
        IF (SELECT sum(rules) FROM unnest(pairings)) >= q.top THEN
            RETURN pairings;
        END IF;
    END LOOP;
    RETURN NULL;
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


CREATE FUNCTION seqpat_store.check_length(d seqpat_store.datasets, parameter text, length bigint) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF length > d.length_cap THEN
        PERFORM seqpat_store.require(false,
            format('%s asks about %s items, but dataset %s has a length_cap of %s',
                parameter, length, to_json(d.name), d.length_cap),
            'Ask about a shorter pattern, or load the events into a dataset with a higher cap.');
    END IF;
END $$;


CREATE FUNCTION seqpat_store.check_size(q seqpat_store.question, candidates seqpat_store.candidate[]) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    problem text := seqpat_store.excess(q.dataset_id, q.longest_item, candidates);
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


CREATE FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) RETURNS regclass
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    relation regclass := seqpat_store.attached_table(a);
    problem text;
BEGIN
    IF relation IS NULL THEN
        RAISE undefined_object USING
            MESSAGE = format('the attached table %I.%I does not exist', a.table_schema, a.table_name),
            HINT = 'If it was dropped or renamed, bring it back, or detach the dataset.';
    END IF;
    SELECT format('%s %s', c.oid::regclass, why) INTO problem
    FROM pg_class AS c, LATERAL (SELECT CASE
        WHEN c.relkind = 'f' THEN 'is a foreign table, which can change without firing a trigger'
        WHEN c.relkind NOT IN ('r', 'p') THEN 'is not a table'
        WHEN c.relnamespace = 'seqpat_store'::regnamespace THEN 'is one of seqpat-sql''s own'
        WHEN c.relpersistence <> 'p'
            THEN 'is temporary or unlogged, so it can be emptied without firing a trigger'
        WHEN c.oid = relation AND c.relispartition THEN 'is a partition: attach its parent'
        WHEN c.relkind = 'r' AND NOT c.relispartition
            AND EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent))
            THEN 'uses inheritance, which unlike partitioning is not supported'
        WHEN EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = c.oid)
            THEN 'is written by logical replication, which fires no statement triggers'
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
END $$;


CREATE FUNCTION seqpat_store.child(dataset integer, node bigint, item integer) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes WHERE dataset_id = dataset AND parent = node AND first_item = item
    UNION ALL
    SELECT NULL::bigint, parent, first_item, NULL::integer, NULL::bigint, sequence_id, position,
        1::bigint, 1::bigint
    FROM seqpat_store.terminals WHERE dataset_id = dataset AND parent = node AND first_item = item
    LIMIT 1
$$;


CREATE FUNCTION seqpat_store.clear_dataset(dataset integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    PERFORM seqpat_store.clear_tree(dataset);
    DELETE FROM seqpat_store.event_data WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.blocks WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.sequences WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.items WHERE dataset_id = dataset;
    UPDATE seqpat_store.datasets
    SET sequences = 0, events = 0, last_item_code = 0, longest_item = 0 WHERE id = dataset;
END $$;


CREATE FUNCTION seqpat_store.clear_tree(dataset integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.terminals WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.nodes WHERE dataset_id = dataset;
    INSERT INTO seqpat_store.nodes (dataset_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences)
    VALUES (dataset, 0, -1, 0, 0, 0, 0, 0, 0, 0);
    UPDATE seqpat_store.datasets SET nodes = 1, next_node = 1 WHERE id = dataset;
END $$;


CREATE FUNCTION seqpat_store.code(dataset integer, wanted text) RETURNS TABLE(code integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT code FROM seqpat_store.items
    WHERE dataset_id = dataset AND hashtextextended(item, 0) = hashtextextended(wanted, 0)
        AND item = wanted
    LIMIT 1
$$;


CREATE FUNCTION seqpat_store.codes_at(dataset integer, sequence bigint, first bigint, count bigint) RETURNS TABLE(codes integer[])
    LANGUAGE sql STABLE
    AS $$
    SELECT ARRAY(
        SELECT unnest(items) FROM seqpat_store.pieces(dataset, sequence, first, first + count)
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
            WHEN wanted ~ '^("([^"]|"")+"|[A-Za-z_][A-Za-z_0-9]*)$' THEN (parse_ident(wanted))[1] END;
        IF (meant = ANY (present)) IS NOT TRUE THEN
            RAISE undefined_object USING
                MESSAGE = format('table %s has no column %s', relation, to_json(wanted)),
                HINT = format('Its columns are: %s.', array_to_string(present, ', '));
        END IF;
        names := names || meant;
    END LOOP;
    RETURN names;
END $_$;


CREATE FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
DECLARE
    created integer;
BEGIN
    PERFORM seqpat_store.check_thresholds(counted_by, NULL, NULL, NULL),
        seqpat_store.require(cap BETWEEN 1 AND 1000000000,
            format('length_cap must be from 1 to 1,000,000,000, not %s', cap),
            'Leave it out to track patterns of any length.');
    INSERT INTO seqpat_store.datasets (name, support_by, length_cap) VALUES (new_name, counted_by, cap)
    ON CONFLICT (name) DO NOTHING RETURNING id INTO created;
    IF created IS NOT NULL THEN
        PERFORM seqpat_store.clear_tree(created);
    END IF;
    RETURN created IS NOT NULL;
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


CREATE FUNCTION seqpat_store.decoded(dataset integer, codes integer[]) RETURNS TABLE(items text[])
    LANGUAGE sql STABLE
    AS $$
    SELECT ARRAY(
        SELECT (SELECT i.item FROM seqpat_store.items AS i
                WHERE i.dataset_id = dataset AND i.code = each.code)
        FROM (SELECT unnest(codes) AS code) AS each
    ) OFFSET 0
$$;


CREATE FUNCTION seqpat_store.define_trigger_functions(dataset integer) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    a seqpat_store.attachments;
    -- A column that was renamed or dropped is found in `absent` instead. So the write goes on,
    -- with no subtransaction to catch an error, and sync learns of it from the signature.
    rows_of constant text := '(SELECT %s) AS absent, LATERAL (SELECT %s FROM %s) AS changed (cells)';
    nulls text;
    cells text;
BEGIN
    SELECT * INTO STRICT a FROM seqpat_store.attachments WHERE dataset_id = dataset;
    nulls := (SELECT string_agg(format('NULL AS %I', name), ', ')
              FROM (SELECT DISTINCT unnest(a.captured_columns)) AS each (name));
    cells := seqpat_store.cells_expression(a.captured_columns);
    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off %s AS %L',
        'queue_rows_' || dataset,
        (SELECT string_agg(format('SET %I = %L', key, value), ' ')
         FROM jsonb_each_text(seqpat_store.text_settings())),
        format($body$
            #variable_conflict use_column
            BEGIN
                IF TG_OP = 'INSERT' THEN
                    INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, 1, changed.cells FROM %3$s;
                ELSIF TG_OP = 'DELETE' THEN
                    INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, -1, changed.cells FROM %4$s;
                ELSE
                    INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, sum(copies), cells
                    FROM (SELECT 1, changed.cells FROM %3$s
                          UNION ALL SELECT -1, changed.cells FROM %4$s) AS versions (copies, cells)
                    GROUP BY cells HAVING sum(copies) <> 0;
                END IF;
                RETURN NULL;
            END $body$,
            dataset, a.layout,
            format(rows_of, nulls, cells, 'new_rows'), format(rows_of, nulls, cells, 'old_rows')));

    -- For TRUNCATE, and for a row in a partition that is too new to have the other triggers.
    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L',
        'queue_reload_' || dataset,
        format($body$
            BEGIN
                IF TG_OP <> 'TRUNCATE' THEN
                    IF EXISTS (SELECT FROM pg_trigger
                               WHERE tgrelid = TG_RELID AND tgname = 'seqpat_%1$s_insert') THEN
                        RETURN NEW;
                    ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
                        -- The snapshot may be older than the trigger. This lookup ignores it.
                        BEGIN
                            PERFORM pg_get_object_address('trigger',
                                ARRAY[TG_TABLE_SCHEMA, TG_TABLE_NAME, 'seqpat_%1$s_insert'], '{}');
                            RETURN NEW;
                        EXCEPTION WHEN OTHERS THEN  -- A reload is always safe.
                        END;
                    END IF;
                END IF;
                INSERT INTO seqpat_store.queue (dataset_id) VALUES (%1$s);
                RETURN NEW;
            END $body$, dataset));

    -- Whoever adds a partition copies a trigger, which takes this privilege. Naming the functions
    -- in a trigger of one's own takes the schema too, which only writers of datasets have.
    EXECUTE format('GRANT EXECUTE ON FUNCTION seqpat_store.%I, seqpat_store.%I TO PUBLIC',
        'queue_rows_' || dataset, 'queue_reload_' || dataset);
END $_$;


CREATE FUNCTION seqpat_store.detach(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    -- The long part comes first, since dropping the triggers locks the table until the commit.
    DELETE FROM seqpat_store.sort_keys WHERE dataset_id = a.dataset_id;
    DELETE FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    DELETE FROM seqpat_store.attachments WHERE dataset_id = a.dataset_id;
    UPDATE seqpat_store.datasets SET attached = false WHERE id = a.dataset_id;
    PERFORM seqpat_store.uninstall_triggers(a);
    DELETE FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
END $$;


CREATE FUNCTION seqpat_store.drop_dataset(dataset integer) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    PERFORM seqpat_store.clear_dataset(dataset);
    DELETE FROM seqpat_store.nodes WHERE dataset_id = dataset AND id = 0;
    DELETE FROM seqpat_store.datasets WHERE id = dataset;
    PERFORM seqpat_store.detach(a) FROM seqpat_store.attachments AS a WHERE a.dataset_id = dataset;
END $$;


CREATE FUNCTION seqpat_store.encode_items(dataset integer, wanted text[]) RETURNS integer[]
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
        SELECT (SELECT code FROM seqpat_store.code(dataset, item)) FROM unnest(wanted) AS item);
    missing integer[] := array_positions(codes, NULL);
    last bigint;
    fresh integer[];
BEGIN
    IF cardinality(missing) = 0 THEN
        RETURN codes;
    END IF;
    SELECT last_item_code INTO last FROM seqpat_store.datasets WHERE id = dataset;
    fresh := ARRAY(
        SELECT next.code
        FROM (SELECT (generate_series(last, last + 2147483646) % 2147483647 + 1)::integer AS code)
            AS next
        WHERE NOT EXISTS (SELECT FROM seqpat_store.items AS i
                          WHERE i.dataset_id = dataset AND i.code = next.code OFFSET 0)
        LIMIT cardinality(missing)
    );
    FOR n IN 1 .. cardinality(missing) LOOP
        codes[missing[n]] := fresh[n];
    END LOOP;
    WITH added AS (
        INSERT INTO seqpat_store.items (dataset_id, code, item)
        SELECT dataset, each.code, each.item
        FROM unnest(codes, wanted) WITH ORDINALITY AS each (code, item, number)
        WHERE each.number IN (SELECT unnest(missing))
        RETURNING octet_length(item) AS size
    )
    UPDATE seqpat_store.datasets SET last_item_code = fresh[cardinality(fresh)],
        longest_item = greatest(longest_item, (SELECT max(size) FROM added))
    WHERE id = dataset;
    RETURN codes;
END $$;


CREATE FUNCTION seqpat_store.encoded(dataset integer, parameter text, items text[]) RETURNS integer[]
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF coalesce(cardinality(items), 0) = 0 THEN
        RETURN NULL;
    END IF;
    PERFORM seqpat_store.require(array_ndims(items) = 1 AND coalesce('' <> ALL (items), false),
        format('%s must be a flat list with no null or empty item', parameter),
        'In SQL, for example: ARRAY[''home'', ''search''].');
    RETURN ARRAY(
        SELECT coalesce((SELECT code FROM seqpat_store.code(dataset, item COLLATE "default")), -1)
        FROM unnest(items) AS item);
END $$;


CREATE FUNCTION seqpat_store.events_between(dataset integer, sequence bigint, first bigint, stop bigint) RETURNS TABLE(stored bigint, item text, occurred_at timestamp with time zone, data jsonb)
    LANGUAGE sql STABLE
    AS $$
    SELECT piece.start + event.number - 1,
        (SELECT i.item FROM seqpat_store.items AS i
         WHERE i.dataset_id = dataset AND i.code = event.code),
        event.occurred_at,
        (SELECT d.data FROM seqpat_store.event_data AS d
         WHERE d.dataset_id = dataset AND d.sequence_id = sequence
            AND d.position = piece.start + event.number - 1)
    FROM seqpat_store.pieces(dataset, sequence, first, stop) AS piece,
        unnest(piece.items, piece.times) WITH ORDINALITY AS event (code, occurred_at, number)
$$;


CREATE FUNCTION seqpat_store.exactly(number double precision) RETURNS numeric
    LANGUAGE sql IMMUTABLE
    SET extra_float_digits TO '1'
    AS $$SELECT number::text::numeric$$;


CREATE FUNCTION seqpat_store.excess(dataset integer, longest_item integer, candidates seqpat_store.candidate[]) RETURNS text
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
                SELECT code, count(*) AS times
                FROM unnest(candidates) AS c,
                    seqpat_store.codes_at(dataset, c.ref_sequence, c.ref_position, c.length),
                    unnest(codes) AS code
                GROUP BY code
            ) AS used
            HAVING sum(used.times * (SELECT octet_length(i.item) FROM seqpat_store.items AS i
                                     WHERE i.dataset_id = dataset AND i.code = used.code)) > max_bytes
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
        ) SELECT id FROM members);
END $$;


CREATE FUNCTION seqpat_store.finish_load(dataset integer, node_count bigint, sequence_count bigint, event_count bigint) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    UPDATE seqpat_store.nodes SET occurrences = event_count, sequences = sequence_count
    WHERE dataset_id = dataset AND id = 0;
    UPDATE seqpat_store.datasets
    SET nodes = node_count, next_node = node_count, sequences = sequence_count, events = event_count
    WHERE id = dataset;
    PERFORM seqpat_store.keep_statistics_fresh(event_count);
END $$;


CREATE FUNCTION seqpat_store.followers(dataset integer, node bigint, depth integer, ref_sequence bigint, ref_position bigint, arc_occurrences bigint, arc_sequences bigint, length integer) RETURNS TABLE(code integer, occurrences bigint, sequences bigint, probability double precision)
    LANGUAGE sql STABLE
    AS $$
    SELECT *, occurrences / sum(occurrences) OVER ()::double precision FROM (
        SELECT codes[1], arc_occurrences, arc_sequences
        FROM seqpat_store.codes_at(dataset, ref_sequence, ref_position + length, 1)
        WHERE length < followers.depth
        UNION ALL
        SELECT first_item, n.occurrences, n.sequences FROM seqpat_store.nodes AS n
        WHERE length = followers.depth AND dataset_id = dataset AND parent = node
        UNION ALL
        SELECT first_item, 1, 1 FROM seqpat_store.terminals
        WHERE length = followers.depth AND dataset_id = dataset AND parent = node AND first_item > 0
    ) AS following (code, occurrences, sequences)
$$;


CREATE FUNCTION seqpat_store.frequent_children(dataset integer, cap integer, by_sequences boolean, node bigint, threshold bigint) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes
    WHERE threshold >= 16 AND dataset_id = dataset AND parent = node
        AND tier >= 5 AND tier >= (SELECT 65 - position(B'1' IN threshold::bit(64)))
        AND CASE WHEN by_sequences THEN sequences ELSE occurrences END >= threshold
    UNION ALL
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes
    WHERE threshold < 16 AND dataset_id = dataset AND parent = node
        AND CASE WHEN by_sequences THEN sequences ELSE occurrences END >= threshold
    UNION ALL
    SELECT NULL::bigint, parent, first_item,
        (SELECT least(cap, s.stop - t.position)::integer
         FROM seqpat_store.sequence(dataset, t.sequence_id) AS s),
        NULL::bigint, sequence_id, position, 1::bigint, 1::bigint
    FROM seqpat_store.terminals AS t
    WHERE threshold = 1 AND dataset_id = dataset AND parent = node AND first_item > 0
    OFFSET 0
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
        'GRANT EXECUTE ON FUNCTION seqpat_store.label, seqpat_store.transitions,
            seqpat_store.threshold TO %I'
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
            seqpat_store.nodes, seqpat_store.terminals, seqpat_store.attachments,
            seqpat_store.sort_keys TO %I',
        'GRANT DELETE ON seqpat_store.queue TO %I',
        'GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA seqpat_store TO %I',
        'REVOKE EXECUTE ON FUNCTION seqpat_store.grant_access FROM %I'
    ] LOOP
        EXECUTE format(statement, role_name);
    END LOOP;
END $$;


CREATE FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass) RETURNS boolean
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    RETURN EXISTS (
        SELECT FROM seqpat_store.triggers_of(dataset) AS id JOIN pg_trigger AS t ON t.oid = id
        WHERE t.tgrelid <> ALL (members));
END $$;


CREATE FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    EXECUTE format('LOCK TABLE %s IN ACCESS SHARE MODE', seqpat_store.checked_table(a));
END $$;


CREATE FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET lock_timeout TO '400ms'
    AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    barred regclass;
    missing record;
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
    FOR missing IN SELECT * FROM seqpat_store.missing_triggers(a.dataset_id, relation) LOOP
        EXECUTE missing.definition;
        BEGIN
            -- Fire under session_replication_role = replica too. Only an owner can ask for that.
            EXECUTE format('ALTER TABLE %s ENABLE ALWAYS TRIGGER %I',
                missing.member, missing.trigger_name);
        EXCEPTION WHEN insufficient_privilege THEN
        END;
    END LOOP;
    UPDATE seqpat_store.attachments SET signature = NULL WHERE dataset_id = a.dataset_id;
END $$;


CREATE FUNCTION seqpat_store.keep_statistics_fresh(events bigint) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET client_min_messages TO 'error'
    AS $$
BEGIN
    IF events > (SELECT 2 * reltuples + 500 FROM pg_class
                 WHERE oid = 'seqpat_store.terminals'::regclass) THEN
        ANALYZE (SKIP_LOCKED) seqpat_store.terminals, seqpat_store.nodes, seqpat_store.blocks,
            seqpat_store.sequences, seqpat_store.items, seqpat_store.event_data;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.known_support(dataset integer, by_sequences boolean, codes integer[]) RETURNS TABLE(support bigint)
    LANGUAGE sql STABLE
    AS $$
    WITH RECURSIVE descent (node, depth, support) AS (
        SELECT 0::bigint, 0, NULL::bigint
        UNION ALL
        SELECT c.id, c.depth, CASE WHEN by_sequences THEN c.sequences ELSE c.occurrences END
        FROM descent AS d, seqpat_store.child(dataset, d.node, codes[d.depth + 1]) AS c
        WHERE d.depth < cardinality(codes)
    )
    SELECT min(support) FROM descent
$$;


CREATE FUNCTION seqpat_store.label(dataset integer, sequence bigint, first bigint, length bigint) RETURNS text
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
        FROM seqpat_store.codes_at(dataset, sequence, first, least(length, 50)),
            seqpat_store.decoded(dataset, codes) AS text
    );
END $$;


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
        SELECT ROW(ref_sequence, ref_position, support, antecedent_support, shortest, first_cut,
            ordinality)::seqpat_store.candidate
        FROM unnest(pairings) WITH ORDINALITY
    );
    PERFORM seqpat_store.check_size(q, firsts);
    RETURN ARRAY(
        SELECT pairing FROM (
            SELECT p.pairing, f.items, f.cut, dense_rank() OVER by_antecedent AS rank,
                sum((p.pairing).longest - (p.pairing).shortest + 1) OVER (
                    by_antecedent GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS ahead
            FROM seqpat_store.spelled(q.dataset_id, firsts) AS f
            JOIN (SELECT each AS pairing, row_number() OVER () AS origin
                  FROM unnest(pairings) AS each) AS p USING (origin)
            WINDOW by_antecedent AS (ORDER BY f.support::double precision / f.other DESC,
                f.support DESC, f.items[:f.cut] COLLATE "C")
        ) AS ranked WHERE coalesce(ahead, 0) < q.top
        ORDER BY rank, items[cut + 1:] COLLATE "C" LIMIT q.top
    );
END $$;


CREATE FUNCTION seqpat_store.locate(d seqpat_store.datasets, items text[], support_by text) RETURNS seqpat_store.arc
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    PERFORM seqpat_store.check_thresholds(support_by, NULL, NULL, NULL),
        seqpat_store.check_length(d, 'items', cardinality(items)),
        seqpat_store.require(coalesce(cardinality(items), 0) > 0,
            'a pattern needs at least one item', 'In SQL, for example: ARRAY[''home'', ''search''].');
    RETURN seqpat_store.locus(d.id, d.length_cap, coalesce(support_by, d.support_by) = 'sequences',
        seqpat_store.encoded(d.id, 'items', items));
END $$;


CREATE FUNCTION seqpat_store.lock_dataset(wanted text) RETURNS seqpat_store.datasets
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


CREATE FUNCTION seqpat_store.locus(dataset integer, cap integer, by_sequences boolean, codes integer[]) RETURNS seqpat_store.arc
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    above seqpat_store.node_row;
    n seqpat_store.node_row;
BEGIN
    SELECT * INTO n FROM seqpat_store.node(dataset, 0);
    WHILE n.depth < cardinality(codes) LOOP
        above := n;
        SELECT * INTO n FROM seqpat_store.child(dataset, above.id, codes[above.depth + 1]);
        IF NOT FOUND THEN
            RETURN NULL;
        END IF;
    END LOOP;
    IF codes IS NOT NULL AND codes <> (SELECT label.codes FROM seqpat_store.codes_at(
            dataset, n.ref_sequence, n.ref_position, cardinality(locus.codes)) AS label) THEN
        RETURN NULL;
    END IF;
    IF n.id IS NULL THEN
        SELECT least(cap, s.stop - n.ref_position) INTO n.depth
        FROM seqpat_store.sequence(dataset, n.ref_sequence) AS s;
    END IF;
    RETURN ROW(n.id, n.parent, n.link, n.ref_sequence, n.ref_position, n.occurrences, n.sequences,
        CASE WHEN by_sequences THEN n.sequences ELSE n.occurrences END,
        CASE WHEN by_sequences THEN above.sequences ELSE above.occurrences END,
        coalesce(above.depth, 0), n.depth, n.first_item, 0, true)::seqpat_store.arc;
END $$;


CREATE FUNCTION seqpat_store.max_rows() RETURNS bigint
    LANGUAGE sql IMMUTABLE
    AS $$SELECT 1000000::bigint$$;


CREATE FUNCTION seqpat_store.missing_triggers(dataset integer, relation regclass) RETURNS TABLE(member regclass, trigger_name text, definition text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    RETURN QUERY
    SELECT m.id::regclass, named.name, format(
        'CREATE OR REPLACE TRIGGER %I %s ON %s %s EXECUTE FUNCTION seqpat_store.%I()',
        named.name, kind.events, m.id::regclass, kind.clause, kind.routine || dataset)
    FROM unnest(members) WITH ORDINALITY AS m (id, number), (VALUES
        ('insert', 'AFTER INSERT', 'REFERENCING NEW TABLE new_rows', 'queue_rows_'),
        ('update', 'AFTER UPDATE', 'REFERENCING OLD TABLE old_rows NEW TABLE new_rows', 'queue_rows_'),
        ('delete', 'AFTER DELETE', 'REFERENCING OLD TABLE old_rows', 'queue_rows_'),
        ('truncate', 'AFTER TRUNCATE', '', 'queue_reload_'),
        -- Only a row trigger passes to later partitions by itself.
        ('partition', 'AFTER INSERT OR UPDATE OR DELETE', 'FOR EACH ROW', 'queue_reload_'),
        -- It never fires. Without such a trigger, when a MERGE inserts through a partitioned table
        -- and then updates, PostgreSQL puts the inserted row in `new_rows` for the updated one.
        ('merge', 'BEFORE INSERT', 'FOR EACH ROW WHEN (false)', 'queue_reload_')
    ) AS kind (suffix, events, clause, routine),
        format('seqpat_%s_%s', dataset, kind.suffix) AS named (name)
    WHERE (kind.suffix NOT IN ('partition', 'merge')
            OR m.id = relation AND (SELECT relkind = 'p' FROM pg_class WHERE oid = relation))
        AND NOT EXISTS (
            SELECT FROM pg_trigger AS t
            WHERE t.tgrelid = m.id AND t.tgname = named.name::name AND t.tgenabled IN ('O', 'A'))
    ORDER BY m.number;
END $$;


CREATE FUNCTION seqpat_store.node(dataset integer, wanted bigint) RETURNS SETOF seqpat_store.node_row
    LANGUAGE sql STABLE
    AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes WHERE dataset_id = dataset AND id = wanted LIMIT 1
$$;


CREATE FUNCTION seqpat_store.occurrences(d seqpat_store.datasets, items text[], max_rows bigint, context bigint) RETURNS TABLE(key text, at bigint, sequence_id bigint, stored bigint)
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    locus seqpat_store.arc := seqpat_store.locate(d, items, NULL);
    count bigint := least(coalesce(locus.occurrences, 0), max_rows);
    problem text;
BEGIN
    PERFORM seqpat_store.check_count('max_rows', max_rows, 0);
    IF count > seqpat_store.max_rows() THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('the answer has %s rows, which is more than 1,000,000', count),
            HINT = 'Give max_rows (limit in Python, --limit on the command line).';
    ELSIF count * 2 * least(context, d.events)
            > least(20000000, 500000000 / greatest(d.longest_item, 1)) THEN
        -- That supposes long sequences of the longest item, so measure the places themselves.
        problem := seqpat_store.excess(d.id, d.longest_item, ARRAY(
            SELECT ROW(p.sequence_id, shown.first, NULL, NULL,
                least(s.stop, p.position + cardinality(items) + context) - shown.first,
                NULL, NULL)::seqpat_store.candidate
            FROM seqpat_store.places_below(
                    d.id, locus.node, locus.ref_sequence, locus.ref_position, count) AS p,
                seqpat_store.sequence(d.id, p.sequence_id) AS s,
                LATERAL (SELECT greatest(s.start, p.position - context)) AS shown (first)
        ));
    END IF;
    IF problem IS NOT NULL THEN
        RAISE program_limit_exceeded USING MESSAGE = problem,
            HINT = 'Lower context, or give max_rows (limit in Python, --limit on the command line).';
    END IF;
    RETURN QUERY
    SELECT s.key, p.position - s.start + 1, p.sequence_id, p.position
    FROM seqpat_store.places_below(
            d.id, locus.node, locus.ref_sequence, locus.ref_position, count) AS p,
        seqpat_store.sequence(d.id, p.sequence_id) AS s
    ORDER BY s.key COLLATE "C", p.position;
END $$;


CREATE FUNCTION seqpat_store.open_changes(a seqpat_store.attachments) RETURNS bigint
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
    OPEN changes NO SCROLL FOR
        SELECT cells, sum(copies) FROM seqpat_store.queue WHERE dataset_id = a.dataset_id
        GROUP BY cells HAVING sum(copies) <> 0 ORDER BY cells;
    RETURN queued;
END $$;


CREATE FUNCTION seqpat_store.open_table(a seqpat_store.attachments, sort_columns text[], sort_types text[]) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    claimed refcursor := 'seqpat_claimed';
    table_rows refcursor := 'seqpat_rows';
BEGIN
    OPEN claimed NO SCROLL FOR SELECT ctid FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    OPEN table_rows NO SCROLL FOR EXECUTE format('SELECT %s, 1 FROM %s AS source ORDER BY %s',
        seqpat_store.cells_expression(a.captured_columns), relation, (
            SELECT string_agg(format(CASE WHEN type IS NULL
                THEN 'CASE WHEN num_nulls(source.%1$I) = 0 THEN concat(source.%1$I) END COLLATE "C"'
                ELSE 'source.%I' END, name), ', ' ORDER BY number)
            FROM unnest(a.sequence_column || sort_columns, NULL::text || sort_types)
                WITH ORDINALITY AS each (name, type, number)
            WHERE name IS NOT NULL));
    RETURN seqpat_store.signature(a, relation);
END $_$;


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


CREATE FUNCTION seqpat_store.pairings(q seqpat_store.question, stretches seqpat_store.stretch[], min_confidence numeric) RETURNS seqpat_store.pairing[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    pairings seqpat_store.pairing[] := ARRAY(
        WITH RECURSIVE upwards AS (
            SELECT ref_sequence, ref_position, support, shortest, longest,
                support AS antecedent_support, parent_depth + 1 AS first_cut,
                longest - 1 AS last_cut, parent AS next, parent_support AS next_support
            FROM unnest(stretches)
            UNION ALL
            SELECT u.ref_sequence, u.ref_position, u.support, u.shortest, u.longest,
                u.next_support, above.depth + 1, n.depth, above.id,
                CASE WHEN q.by_sequences THEN above.sequences ELSE above.occurrences END
            FROM upwards AS u, seqpat_store.node(q.dataset_id, u.next) AS n,
                seqpat_store.node(q.dataset_id, n.parent) AS above
            WHERE u.first_cut > 1 AND u.support >= min_confidence * u.next_support
        )
        SELECT pairing FROM (
            SELECT ROW(ref_sequence, ref_position, support, antecedent_support,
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


CREATE FUNCTION seqpat_store.pieces(dataset integer, sequence bigint, first bigint, stop bigint) RETURNS TABLE(start bigint, items integer[], times timestamp with time zone[])
    LANGUAGE sql STABLE
    AS $$
    SELECT greatest(b.start, first),
        b.items[greatest(first - b.start + 1, 1) : least(stop - b.start, 128)],
        b.times[greatest(first - b.start + 1, 1) : least(stop - b.start, 128)]
    FROM seqpat_store.blocks AS b
    WHERE b.dataset_id = dataset AND b.sequence_id = sequence
        AND b.number BETWEEN first >> 7 AND (stop - 1) >> 7
    ORDER BY b.number OFFSET 0
$$;


CREATE FUNCTION seqpat_store.places_below(dataset integer, node bigint, ref_sequence bigint, ref_position bigint, max_rows bigint) RETURNS SETOF seqpat_store.place
    LANGUAGE sql STABLE
    AS $$
    WITH RECURSIVE subtree (id) AS (
        SELECT node
        UNION ALL (
            SELECT child.id FROM subtree, LATERAL (
                SELECT n.id FROM seqpat_store.nodes AS n
                WHERE n.dataset_id = dataset AND n.parent = subtree.id OFFSET 0
            ) AS child LIMIT max_rows
        )
    )
    SELECT found.* FROM subtree, LATERAL (
        SELECT t.sequence_id, t.position FROM seqpat_store.terminals AS t
        WHERE t.dataset_id = dataset AND t.parent = subtree.id OFFSET 0
    ) AS found
    UNION ALL
    SELECT ref_sequence, ref_position WHERE node IS NULL AND ref_sequence IS NOT NULL
    LIMIT max_rows
$$;


CREATE FUNCTION seqpat_store.queue_reload_7() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
            BEGIN
                IF TG_OP <> 'TRUNCATE' THEN
                    IF EXISTS (SELECT FROM pg_trigger
                               WHERE tgrelid = TG_RELID AND tgname = 'seqpat_7_insert') THEN
                        RETURN NEW;
                    ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
                        -- The snapshot may be older than the trigger. This lookup ignores it.
                        BEGIN
                            PERFORM pg_get_object_address('trigger',
                                ARRAY[TG_TABLE_SCHEMA, TG_TABLE_NAME, 'seqpat_7_insert'], '{}');
                            RETURN NEW;
                        EXCEPTION WHEN OTHERS THEN  -- A reload is always safe.
                        END;
                    END IF;
                END IF;
                INSERT INTO seqpat_store.queue (dataset_id) VALUES (7);
                RETURN NEW;
            END $$;


CREATE FUNCTION seqpat_store.queue_reload_8() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
            BEGIN
                IF TG_OP <> 'TRUNCATE' THEN
                    IF EXISTS (SELECT FROM pg_trigger
                               WHERE tgrelid = TG_RELID AND tgname = 'seqpat_8_insert') THEN
                        RETURN NEW;
                    ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
                        -- The snapshot may be older than the trigger. This lookup ignores it.
                        BEGIN
                            PERFORM pg_get_object_address('trigger',
                                ARRAY[TG_TABLE_SCHEMA, TG_TABLE_NAME, 'seqpat_8_insert'], '{}');
                            RETURN NEW;
                        EXCEPTION WHEN OTHERS THEN  -- A reload is always safe.
                        END;
                    END IF;
                END IF;
                INSERT INTO seqpat_store.queue (dataset_id) VALUES (8);
                RETURN NEW;
            END $$;


CREATE FUNCTION seqpat_store.queue_reload_9() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
            BEGIN
                IF TG_OP <> 'TRUNCATE' THEN
                    IF EXISTS (SELECT FROM pg_trigger
                               WHERE tgrelid = TG_RELID AND tgname = 'seqpat_9_insert') THEN
                        RETURN NEW;
                    ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
                        -- The snapshot may be older than the trigger. This lookup ignores it.
                        BEGIN
                            PERFORM pg_get_object_address('trigger',
                                ARRAY[TG_TABLE_SCHEMA, TG_TABLE_NAME, 'seqpat_9_insert'], '{}');
                            RETURN NEW;
                        EXCEPTION WHEN OTHERS THEN  -- A reload is always safe.
                        END;
                    END IF;
                END IF;
                INSERT INTO seqpat_store.queue (dataset_id) VALUES (9);
                RETURN NEW;
            END $$;


CREATE FUNCTION seqpat_store.queue_rows_7() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    SET lc_monetary TO 'C'
    SET bytea_output TO 'hex'
    SET "IntervalStyle" TO 'postgres'
    SET extra_float_digits TO '1'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_OP = 'INSERT' THEN
                    INSERT INTO seqpat_store.queue SELECT 7, 1, 1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
                ELSIF TG_OP = 'DELETE' THEN
                    INSERT INTO seqpat_store.queue SELECT 7, 1, -1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
                ELSE
                    INSERT INTO seqpat_store.queue SELECT 7, 1, sum(copies), cells
                    FROM (SELECT 1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                          UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
                    GROUP BY cells HAVING sum(copies) <> 0;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.queue_rows_8() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    SET lc_monetary TO 'C'
    SET bytea_output TO 'hex'
    SET "IntervalStyle" TO 'postgres'
    SET extra_float_digits TO '1'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_OP = 'INSERT' THEN
                    INSERT INTO seqpat_store.queue SELECT 8, 1, 1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
                ELSIF TG_OP = 'DELETE' THEN
                    INSERT INTO seqpat_store.queue SELECT 8, 1, -1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
                ELSE
                    INSERT INTO seqpat_store.queue SELECT 8, 1, sum(copies), cells
                    FROM (SELECT 1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                          UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS at, NULL AS action, NULL AS note, NULL AS id, NULL AS visitor) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(visitor) = 0 THEN left(concat(visitor) COLLATE "C", 1048577) END, CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(at) = 0 THEN left(concat(at) COLLATE "C", 1048577) END, CASE WHEN num_nulls(note) = 0 THEN left(concat(note) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
                    GROUP BY cells HAVING sum(copies) <> 0;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.queue_rows_9() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET jit TO 'off'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    SET lc_monetary TO 'C'
    SET bytea_output TO 'hex'
    SET "IntervalStyle" TO 'postgres'
    SET extra_float_digits TO '1'
    AS $$
            #variable_conflict use_column
            BEGIN
                IF TG_OP = 'INSERT' THEN
                    INSERT INTO seqpat_store.queue SELECT 9, 1, 1, changed.cells FROM (SELECT NULL AS id, NULL AS action) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells);
                ELSIF TG_OP = 'DELETE' THEN
                    INSERT INTO seqpat_store.queue SELECT 9, 1, -1, changed.cells FROM (SELECT NULL AS id, NULL AS action) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells);
                ELSE
                    INSERT INTO seqpat_store.queue SELECT 9, 1, sum(copies), cells
                    FROM (SELECT 1, changed.cells FROM (SELECT NULL AS id, NULL AS action) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM new_rows) AS changed (cells)
                          UNION ALL SELECT -1, changed.cells FROM (SELECT NULL AS id, NULL AS action) AS absent, LATERAL (SELECT ARRAY[CASE WHEN num_nulls(action) = 0 THEN left(concat(action) COLLATE "C", 1048577) END, CASE WHEN num_nulls(id) = 0 THEN left(concat(id) COLLATE "C", 1048577) END] FROM old_rows) AS changed (cells)) AS versions (copies, cells)
                    GROUP BY cells HAVING sum(copies) <> 0;
                END IF;
                RETURN NULL;
            END $$;


CREATE FUNCTION seqpat_store.read_children(dataset integer, parents bigint[], counts integer[]) RETURNS SETOF seqpat_store.node_row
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
        SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences,
            sequences
        FROM seqpat_store.nodes WHERE dataset_id = dataset AND parent = wanted.node
        UNION ALL
        SELECT NULL, parent, first_item, NULL, NULL, sequence_id, position, 1, 1
        FROM seqpat_store.terminals WHERE dataset_id = dataset AND parent = wanted.node
        LIMIT wanted.count
    ) AS found;
END $$;


CREATE FUNCTION seqpat_store.read_events(dataset integer, spans seqpat_store.span[]) RETURNS TABLE(item text, microseconds bigint, data text)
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
        seqpat_store.events_between(dataset, s.sequence_id, s.start, s.stop) AS e
    ORDER BY s.ordinality, e.stored;
END $$;


CREATE FUNCTION seqpat_store.read_expired(dataset integer, before timestamp with time zone) RETURNS TABLE(key text, events bigint)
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
    SELECT s.key, coalesce((
        SELECT piece.start + event.number - 1 - s.start
        FROM seqpat_store.pieces(dataset, s.id, s.start, s.start + s.length) AS piece, LATERAL (
            SELECT min(number) AS number
            FROM unnest(piece.items, piece.times) WITH ORDINALITY AS each (code, time, number)
            WHERE each.time IS NULL OR each.time >= before
        ) AS event
        WHERE event.number IS NOT NULL LIMIT 1
    ), s.length)
    FROM seqpat_store.sequences AS s WHERE s.dataset_id = dataset AND s.first_time < before;
END $$;


CREATE FUNCTION seqpat_store.read_matches(dataset integer, cap integer, text integer[], runs seqpat_store.run[]) RETURNS TABLE(matched integer, next_item integer, locus bigint, sequence bigint, at bigint, item integer)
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
        SELECT start, stop, node, depth, NULL::bigint AS link, known, false AS ended,
            0 AS arc_item, NULL::bigint AS child, NULL::bigint AS ref_sequence,
            NULL::bigint AS ref_position
        FROM unnest(runs)
        UNION ALL
        SELECT here.start, walk.stop,
            CASE WHEN step.passes THEN child.id ELSE here.node END,
            CASE WHEN step.passes THEN child.depth ELSE here.depth END,
            CASE WHEN step.passes THEN child.link ELSE here.link END,
            step.known,
            child.parent IS NULL OR scan.known IS NOT NULL OR step.known = cap,
            coalesce(scan.arc_item, 0), child.id, child.ref_sequence, child.ref_position
        FROM walk
        -- When a suffix has ended, the next one starts over the suffix link.
        CROSS JOIN LATERAL (
            SELECT walk.start + walk.ended::integer AS start,
                CASE WHEN NOT walk.ended OR walk.node = 0 THEN walk.node ELSE coalesce(
                    walk.link, (SELECT link FROM seqpat_store.node(dataset, walk.node))
                ) END AS node,
                greatest(walk.depth - walk.ended::integer, 0) AS depth,
                CASE WHEN NOT walk.ended THEN walk.link END AS link,
                greatest(walk.known - walk.ended::integer, 0) AS known
            OFFSET 0
        ) AS here
        LEFT JOIN LATERAL (
            SELECT c.*, greatest(here.known, here.depth + 1) AS scan_from,
                -- The scan stops at the arc's end or the block's, whichever is first.
                least(c.depth, cap, ((c.ref_position + greatest(here.known, here.depth + 1)) | 127)
                    + 1 - c.ref_position)::integer AS scan_to
            FROM seqpat_store.child(dataset, here.node, text[here.start + here.depth + 1]) AS c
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
                        ON b.dataset_id = dataset AND b.sequence_id = child.ref_sequence
                        AND b.number = (child.ref_position + child.scan_from) >> 7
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
        text[start + depth + 1]
    FROM walk WHERE ended ORDER BY start;
END $$;


CREATE FUNCTION seqpat_store.read_paths(dataset integer, lowest bigint[]) RETURNS SETOF seqpat_store.node_row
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
        SELECT n.* FROM unnest(lowest) AS wanted (id), seqpat_store.node(dataset, wanted.id) AS n
        UNION
        SELECT n.* FROM (SELECT DISTINCT parent FROM path) AS above,
            seqpat_store.node(dataset, above.parent) AS n
    )
    SELECT * FROM path;
END $$;


CREATE FUNCTION seqpat_store.read_sequences(dataset integer, keys text[]) RETURNS TABLE(key text, id bigint, start bigint, length bigint)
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
    SELECT found.* FROM unnest(keys) AS wanted (key), LATERAL (
        SELECT s.key, s.id, s.start, s.length FROM seqpat_store.sequences AS s
        WHERE s.dataset_id = dataset AND s.key = wanted.key LIMIT 1
    ) AS found;
END $$;


CREATE FUNCTION seqpat_store.read_sort_keys(dataset integer, spans seqpat_store.span[]) RETURNS SETOF text[]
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
    SELECT ARRAY(
        SELECT k.sort_key FROM seqpat_store.sort_keys AS k
        WHERE k.dataset_id = dataset AND k.sequence_id = s.sequence_id
            AND k.position >= s.start AND k.position < s.stop ORDER BY k.position)
    FROM unnest(spans) AS s;
END $$;


CREATE FUNCTION seqpat_store.read_terminals(dataset integer, spans seqpat_store.span[], tails seqpat_store.span[]) RETURNS TABLE(sequence bigint, at bigint, head bigint, item integer, head_depth integer)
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
        SELECT sequence_id, stop AS position, NULL::bigint AS parent, NULL::integer AS first_item,
            NULL::integer AS depth, start, stop
        FROM unnest(tails)
        UNION ALL
        SELECT t.*, n.depth, chain.start, chain.stop
        FROM chain, seqpat_store.terminal(dataset, chain.sequence_id, chain.position - 1) AS t,
            seqpat_store.node(dataset, t.parent) AS n
        -- A suffix that the cap cuts right at the end has no `$` to lose.
        WHERE chain.position > chain.start
            AND t.position + n.depth >= chain.stop + (n.link = -1)::integer
    )
    SELECT sequence_id, position, parent, first_item, depth FROM chain WHERE position < stop
    UNION ALL
    SELECT found.*, 0 FROM unnest(spans) AS s, LATERAL (
        SELECT sequence_id, position, parent, first_item FROM seqpat_store.terminals
        WHERE dataset_id = dataset AND sequence_id = s.sequence_id
            AND position >= s.start AND position < s.stop OFFSET 0
    ) AS found;
END $_$;


CREATE FUNCTION seqpat_store.read_texts(dataset integer, spans seqpat_store.span[]) RETURNS SETOF integer[]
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
        seqpat_store.codes_at(dataset, s.sequence_id, s.start, s.stop - s.start) AS text;
END $$;


CREATE FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE program_limit_exceeded USING MESSAGE = problem, HINT = CASE WHEN q.top IS NULL
        THEN 'Raise min_support or min_confidence, or give top, max_length or starts_with.'
        ELSE 'Rows that tie count too. Lower top, raise min_support, or give max_length.' END;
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


CREATE FUNCTION seqpat_store.remove_events(dataset integer, cuts seqpat_store.cut[]) RETURNS void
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
                WHERE dataset_id = dataset AND sequence_id = c.sequence_id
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
                WHERE dataset_id = dataset AND sequence_id = c.sequence_id
                    AND number BETWEEN gone.start >> 7 AND (gone.stop - 1) >> 7 OFFSET 0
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


CREATE FUNCTION seqpat_store.remove_sort_keys(dataset integer, spans seqpat_store.span[]) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.sort_keys WHERE ctid = ANY (ARRAY(
        SELECT found.ctid FROM unnest(spans) AS s, LATERAL (
            SELECT ctid FROM seqpat_store.sort_keys AS k
            WHERE k.dataset_id = dataset AND k.sequence_id = s.sequence_id
                AND k.position >= s.start AND k.position < s.stop OFFSET 0
        ) AS found));
END $$;


CREATE FUNCTION seqpat_store.require(sound boolean, message text, hint text) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
    IF NOT sound THEN
        RAISE invalid_parameter_value USING MESSAGE = message, HINT = hint;
    END IF;
END $$;


CREATE FUNCTION seqpat_store.run_ends(dataset integer, sequence bigint, first bigint, shortest integer, longest integer, run integer[]) RETURNS TABLE(length integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT skipped.count + at
    FROM (SELECT greatest(shortest - cardinality(run), 0)) AS skipped (count),
        seqpat_store.codes_at(dataset, sequence, first + skipped.count, longest - skipped.count)
            AS label,
        unnest(array_positions(label.codes, run[cardinality(run)])) AS at
    WHERE label.codes[at - cardinality(run) + 1 : at] = run
$$;


CREATE FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint) RETURNS seqpat_store.arc[]
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    seeds seqpat_store.arc[] :=
        ARRAY[seqpat_store.locus(q.dataset_id, q.cap, q.by_sequences, q.starts_with)];
    longer seqpat_store.arc;
BEGIN
    IF q.kind <> 'all' AND cardinality(q.starts_with) < q.cap THEN
        FOR longer IN
            SELECT found.* FROM
                seqpat_store.frequent_children(q.dataset_id, q.cap, q.by_sequences, 0, threshold)
                    AS front,
                seqpat_store.locus(
                    q.dataset_id, q.cap, q.by_sequences, front.first_item || q.starts_with) AS found
            WHERE found.support >= threshold
        LOOP
            longer.wanted := false;
            seeds := array_append(seeds, longer);
        END LOOP;
    END IF;
    RETURN seeds;
END $$;


CREATE FUNCTION seqpat_store.sequence(dataset integer, wanted bigint) RETURNS TABLE(key text, start bigint, stop bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT key, start, start + length FROM seqpat_store.sequences
    WHERE dataset_id = dataset AND id = wanted LIMIT 1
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
            SELECT concat('trigger', t.xmin, t.ctid)
            FROM seqpat_store.triggers_of(a.dataset_id) AS id JOIN pg_trigger AS t ON t.oid = id
            UNION ALL
            SELECT concat('label', e.xmin, e.ctid)
            FROM seqpat_store.table_columns(relation) AS c JOIN pg_type AS t ON t.oid = c.type_id
            JOIN pg_enum AS e ON e.enumtypid IN (t.oid, t.typelem)
            WHERE c.name = ANY (a.captured_columns)
        ) AS versions (version));
END $$;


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


CREATE FUNCTION seqpat_store.spelled(dataset integer, candidates seqpat_store.candidate[]) RETURNS TABLE(items text[], codes integer[], support bigint, other bigint, length integer, cut integer, origin integer)
    LANGUAGE sql STABLE
    AS $$
    SELECT text.items, label.codes, c.support, c.other, c.length, c.cut, c.origin
    FROM unnest(candidates) AS c,
        seqpat_store.codes_at(dataset, c.ref_sequence, c.ref_position, c.length) AS label,
        seqpat_store.decoded(dataset, label.codes) AS text
    WHERE c.length <= 3
    UNION ALL
    SELECT text.items[:c.length], label.codes[:c.length], c.support, c.other,
        c.length, c.cut, c.origin
    FROM (
        SELECT ref_sequence, ref_position, max(length) AS length, array_agg(each) AS members
        FROM unnest(candidates) AS each WHERE each.length > 3 GROUP BY ref_sequence, ref_position
    ) AS place,
        seqpat_store.codes_at(dataset, place.ref_sequence, place.ref_position, place.length)
            AS label,
        seqpat_store.decoded(dataset, label.codes) AS text,
        unnest(place.members) AS c
$$;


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


CREATE FUNCTION seqpat_store.terminal(dataset integer, sequence bigint, at bigint) RETURNS SETOF seqpat_store.terminal_row
    LANGUAGE sql STABLE
    AS $$
    SELECT sequence_id, position, parent, first_item FROM seqpat_store.terminals
    WHERE dataset_id = dataset AND sequence_id = sequence AND position = at LIMIT 1
$$;


CREATE FUNCTION seqpat_store.text_settings() RETURNS jsonb
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT '{"timezone": "UTC", "datestyle": "ISO", "intervalstyle": "postgres",
        "extra_float_digits": "1", "bytea_output": "hex", "lc_monetary": "C"}'::jsonb
$$;


CREATE FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$SELECT greatest(at_least, ceil(seqpat_store.exactly(ratio) * total)::bigint)$$;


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
    stretches seqpat_store.stretch[];
    pairings seqpat_store.pairing[];
BEGIN
    IF NOT q.by_sequences AND q.max_length = q.cap
        AND num_nonnulls(q.starts_with, q.ends_with, q.containing) = 0
    THEN
        pairings := seqpat_store.certain_pairings(q);
        IF pairings IS NOT NULL THEN
            RETURN pairings;
        END IF;
        threshold := q.min_support;
    END IF;
    LOOP
        stretches := (seqpat_store.walk(q, threshold, q.max_length)).stretches;
        pairings := seqpat_store.pairings(q, stretches, 1);
        IF (SELECT sum(rules) FROM unnest(pairings)) >= q.top THEN
            RETURN pairings;
        END IF;
        EXIT WHEN threshold = q.min_support;
        threshold := greatest(threshold / 2, q.min_support);
    END LOOP;
    -- Every stretch makes a rule with its parent, so the best `top` of those bound the confidence.
    RETURN seqpat_store.pairings(q, stretches, greatest(min_confidence, (
        SELECT support::numeric / parent_support - 1e-15 FROM unnest(stretches)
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
                SELECT ROW(ref_sequence, ref_position, occurrences, sequences, support, parent,
                    parent_support, parent_depth, shortest,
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


CREATE FUNCTION seqpat_store.transitions(dataset integer, cap integer) RETURNS TABLE(item text, next_item text, occurrences bigint, sequences bigint, probability double precision)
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
    SELECT pair.items[1], pair.items[2], f.occurrences, f.sequences, f.probability
    FROM seqpat_store.frequent_children(dataset, cap, false, 0, 1) AS c,
        seqpat_store.followers(dataset, c.id, c.depth, c.ref_sequence, c.ref_position,
            c.occurrences, c.sequences, 1) AS f,
        seqpat_store.decoded(dataset, ARRAY[c.first_item, f.code]) AS pair
    ORDER BY f.occurrences DESC, pair.items COLLATE "C";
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
    SELECT objid FROM pg_depend WHERE refclassid = 'pg_proc'::regclass
        AND refobjid = ANY (routines) AND classid = 'pg_trigger'::regclass;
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
            SELECT CASE
                WHEN a.node IS NULL THEN (
                    SELECT parent
                    FROM seqpat_store.terminal(q.dataset_id, a.ref_sequence, a.ref_position + 1)
                ) WHEN a.depth = q.cap THEN (
                    SELECT (seqpat_store.locus(q.dataset_id, q.cap, q.by_sequences, codes)).node
                    FROM seqpat_store.codes_at(
                        q.dataset_id, a.ref_sequence, a.ref_position + 1, a.depth - 1)
                ) ELSE a.link END, a.depth - 1, a.support
            FROM unnest(arcs) AS a
        )
        SELECT a FROM unnest(arcs) AS a
        WHERE a.wanted AND NOT EXISTS (
                SELECT FROM extended AS e WHERE e.node = a.node AND e.depth = a.depth
                    AND (q.kind = 'maximal' OR e.support = a.support))
            AND (a.node IS NOT NULL OR a.depth = q.cap OR a.ref_position =
                (SELECT start FROM seqpat_store.sequence(q.dataset_id, a.ref_sequence)))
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
END $$;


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
    d seqpat_store.datasets;
    keys text[];
BEGIN
    SELECT * INTO d FROM seqpat_store.datasets WHERE id = dataset;
    keys := ARRAY(
        SELECT number::text
        FROM (SELECT generate_series(d.next_key_number, 9223372036854775807) AS number) AS numbers
        WHERE number::text NOT IN (SELECT unnest(taken))
            AND (d.sequences = 0 OR NOT EXISTS (
                SELECT FROM seqpat_store.sequences AS s
                WHERE s.dataset_id = dataset AND s.key = number::text OFFSET 0))
        LIMIT count
    );
    UPDATE seqpat_store.datasets SET next_key_number = keys[count]::bigint + 1 WHERE id = dataset;
    RETURN keys;
END $$;


CREATE FUNCTION seqpat_store.unused_node_ids(dataset integer, wanted integer) RETURNS bigint[]
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    ids bigint[] := '{}';
    first bigint;
    stop bigint;
    never_used bigint;
    budget bigint;
BEGIN
    SELECT next_node_to_reuse, next_node, least(next_node - 1, 32::bigint * wanted + 1000)
    INTO first, never_used, budget FROM seqpat_store.datasets WHERE id = dataset;
    WHILE budget > 0 AND cardinality(ids) < wanted LOOP
        IF first >= never_used THEN
            first := 1;
        END IF;
        stop := least(never_used, first + least(budget, 4 * wanted));
        ids := ids || ARRAY(
            SELECT generate_series(first, stop - 1)
            EXCEPT
            SELECT id FROM seqpat_store.nodes
            WHERE dataset_id = dataset AND id >= first AND id < stop
            ORDER BY 1
        );
        budget := budget - (stop - first);
        first := stop;
    END LOOP;
    UPDATE seqpat_store.datasets SET next_node_to_reuse = coalesce(ids[wanted] + 1, first)
    WHERE id = dataset;
    RETURN ids[:wanted];
END $$;


CREATE FUNCTION seqpat_store.walk(q seqpat_store.question, threshold bigint, reach integer, OUT stretches seqpat_store.stretch[], OUT beyond bigint) RETURNS record
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    seeds seqpat_store.arc[] := seqpat_store.seeds(q, threshold);
    deepest integer := reach + (q.kind <> 'all')::integer;
    searches boolean := q.ends_with IS NOT NULL OR q.containing IS NOT NULL;
    lists_all boolean := q.kind = 'all' AND q.top IS NULL AND NOT searches;
    arcs seqpat_store.arc[];
BEGIN
    IF searches AND q.starts_with IS NULL THEN
        arcs := seqpat_store.arcs_around(q, threshold, reach);
    END IF;
    -- The running totals stop the walk as soon as it is known to be too large.
    arcs := coalesce(arcs, ARRAY(
        SELECT arc FROM (
            SELECT a AS arc, count(*) OVER so_far AS arcs,
                sum(greatest(least(a.depth, reach) - greatest(a.parent_depth + 1, q.min_length), 0))
                    -- Below the arc that holds `containing`, nothing is searched for it.
                    FILTER (WHERE lists_all OR q.ends_with IS NOT NULL AND q.kind = 'all'
                        OR coalesce(a.contained_at > a.parent_depth, true))
                    OVER so_far AS inside_arcs
            FROM seqpat_store.arcs_below(q, seeds, threshold, deepest) AS a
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
        arcs := seqpat_store.unextendable(q, arcs);
    END IF;

    stretches := ARRAY(
        SELECT ROW(a.ref_sequence, a.ref_position, a.occurrences, a.sequences, a.support, a.parent,
            a.parent_support, a.parent_depth, passing.shortest, passing.longest
        )::seqpat_store.stretch
        FROM unnest(arcs) AS a,
            LATERAL (SELECT
                greatest(CASE WHEN q.kind = 'all' THEN a.parent_depth + 1 ELSE a.depth END,
                    q.min_length, a.contained_at),
                least(a.depth, reach)
            ) AS lengths (shortest, longest),
            LATERAL (
                SELECT lengths.shortest, lengths.longest WHERE q.ends_with IS NULL
                UNION ALL
                SELECT length, length FROM seqpat_store.run_ends(q.dataset_id,
                    a.ref_sequence, a.ref_position, lengths.shortest, lengths.longest, q.ends_with)
                WHERE q.ends_with IS NOT NULL AND (lengths.longest > a.parent_depth + 1
                    OR a.first_item = (q.ends_with)[cardinality(q.ends_with)])
            ) AS passing
        WHERE a.contained_at IS NOT NULL AND lengths.shortest <= lengths.longest
        LIMIT seqpat_store.max_rows() + 1
    );
    IF cardinality(stretches) > seqpat_store.max_rows() THEN
        PERFORM seqpat_store.refuse(q, 'the question covers more than 1,000,000 patterns');
    END IF;
END $$;


CREATE FUNCTION seqpat_store.write_sequences(dataset integer, spans seqpat_store.span[], keys text[], added_sequences bigint, added_events bigint, next_id bigint) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    DELETE FROM seqpat_store.sequences WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM seqpat_store.sequences
                WHERE dataset_id = dataset AND id = s.sequence_id)
        FROM unnest(spans) AS s WHERE s.start = s.stop
    ));
    INSERT INTO seqpat_store.sequences (dataset_id, id, key, start, length, first_time)
    SELECT dataset, s.id, s.key, s.start, s.stop - s.start, (
        SELECT b.times[1] FROM seqpat_store.blocks AS b
        WHERE b.dataset_id = dataset AND b.sequence_id = s.id AND b.number = s.start >> 7)
    FROM unnest(spans, keys) AS s (id, start, stop, key) WHERE s.start < s.stop
    ON CONFLICT (dataset_id, id) DO UPDATE
    SET start = excluded.start, length = excluded.length, first_time = excluded.first_time;

    UPDATE seqpat_store.datasets SET sequences = sequences + added_sequences,
        events = events + added_events, next_sequence = next_id
    WHERE id = dataset;
END $$;


CREATE FUNCTION seqpat_store.write_tree(dataset integer, new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[], removed_nodes bigint[], new_terminals seqpat_store.terminal_row[], changed_terminals seqpat_store.terminal_row[], removed_terminals seqpat_store.place[], removed_items integer[], next_id bigint) RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    SET work_mem TO '64MB'
    AS $$
DECLARE
    size bigint;
BEGIN
    DELETE FROM seqpat_store.terminals AS t USING unnest(removed_terminals) AS gone
    WHERE t.dataset_id = dataset AND t.sequence_id = gone.sequence_id
        AND t.position = gone.position;
    DELETE FROM seqpat_store.nodes AS n USING unnest(removed_nodes) AS gone (id)
    WHERE n.dataset_id = dataset AND n.id = gone.id;
    DELETE FROM seqpat_store.items AS i USING unnest(removed_items) AS gone (code)
    WHERE i.dataset_id = dataset AND i.code = gone.code;

    UPDATE seqpat_store.nodes AS n
    SET parent = c.parent, first_item = c.first_item, long_arc = c.long_arc,
        ref_sequence = c.ref_sequence, ref_position = c.ref_position,
        occurrences = c.occurrences, sequences = c.sequences
    FROM unnest(changed_nodes) AS c WHERE n.dataset_id = dataset AND n.id = c.id;
    UPDATE seqpat_store.terminals AS t SET parent = c.parent, first_item = c.first_item
    FROM unnest(changed_terminals) AS c
    WHERE t.dataset_id = dataset AND t.sequence_id = c.sequence_id AND t.position = c.position;

    INSERT INTO seqpat_store.nodes (dataset_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences, long_arc)
    SELECT dataset, * FROM unnest(new_nodes);
    INSERT INTO seqpat_store.terminals (dataset_id, sequence_id, position, parent, first_item)
    SELECT dataset, * FROM unnest(new_terminals);

    UPDATE seqpat_store.datasets
    SET nodes = nodes + cardinality(new_nodes) - cardinality(removed_nodes), next_node = next_id
    WHERE id = dataset RETURNING events INTO size;
    PERFORM seqpat_store.keep_statistics_fresh(size);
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


CREATE VIEW mine.function_find_in_context AS
 SELECT find_in_context.sequence,
    find_in_context."position",
    find_in_context.before,
    find_in_context.after
   FROM seqpat.find_in_context('followed'::text, '{a}'::text[], context => (2)::bigint) find_in_context(sequence, "position", before, after);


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


CREATE VIEW mine.function_support AS
 SELECT support.support
   FROM seqpat.support('plain'::text, '{a,b}'::text[], 'occurrences'::text) support(support);


CREATE VIEW mine.function_tune AS
 SELECT tuned.tune
   FROM ( SELECT (seqpat.tune('empty'::text, min_support => (7)::bigint))::text AS tune) tuned;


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
    d.sequences,
    d.events,
    d.support_by,
    d.min_support,
    d.min_support_ratio,
    d.min_confidence,
    d.length_cap,
    ( SELECT count(*) AS count
           FROM seqpat_store.queue q
          WHERE (d.attached AND (q.dataset_id = d.id))) AS pending,
    d.updated_at,
    d.nodes,
    (((150 * d.events) + (195 * d.nodes)) + (250 * d.sequences)) AS approximate_bytes,
    seqpat_store.threshold(d.min_support, d.min_support_ratio,
        CASE
            WHEN (d.support_by = 'sequences'::text) THEN d.sequences
            ELSE d.events
        END) AS effective_min_support,
    ((quote_ident(a.table_schema) || '.'::text) || quote_ident(a.table_name)) AS attached_table,
    COALESCE(a.skipped, (0)::bigint) AS skipped
   FROM (seqpat_store.datasets d
     LEFT JOIN seqpat_store.attachments a ON ((a.dataset_id = d.id)));


COMMENT ON VIEW seqpat.datasets IS 'One row for each dataset, with its size and default thresholds.';


COMMENT ON COLUMN seqpat.datasets.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.datasets.sequences IS 'How many sequences it has.';


COMMENT ON COLUMN seqpat.datasets.events IS 'How many events it has.';


COMMENT ON COLUMN seqpat.datasets.support_by IS 'What support counts by default: occurrences or sequences.';


COMMENT ON COLUMN seqpat.datasets.min_support IS 'The default minimum support, or its floor if there is a ratio.';


COMMENT ON COLUMN seqpat.datasets.min_support_ratio IS 'The default minimum support as a share of all events or sequences.';


COMMENT ON COLUMN seqpat.datasets.min_confidence IS 'The default minimum confidence of a rule.';


COMMENT ON COLUMN seqpat.datasets.length_cap IS 'The longest pattern that it tracks, or null for any.';


COMMENT ON COLUMN seqpat.datasets.pending IS 'Changes to its attached table that wait for sync.';


COMMENT ON COLUMN seqpat.datasets.updated_at IS 'When it was last written.';


COMMENT ON COLUMN seqpat.datasets.nodes IS 'Nodes in its tree, with the root and without the terminals.';


COMMENT ON COLUMN seqpat.datasets.approximate_bytes IS 'Its size with indexes, estimated from its counts. Events'' data is extra.';


COMMENT ON COLUMN seqpat.datasets.effective_min_support IS 'The count that the defaults come to now.';


COMMENT ON COLUMN seqpat.datasets.attached_table IS 'The table that it follows, if any.';


COMMENT ON COLUMN seqpat.datasets.skipped IS 'Rows of its attached table that gave no event, as of the last sync.';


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
    datasets.skipped
   FROM seqpat.datasets;


CREATE TABLE seqpat_store.blocks (
    sequence_id bigint NOT NULL,
    number bigint NOT NULL,
    start bigint NOT NULL,
    dataset_id integer NOT NULL,
    items integer[] NOT NULL,
    times timestamp with time zone[]
)
WITH (fillfactor='85', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN number SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN start SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN dataset_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN items SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.blocks ALTER COLUMN times SET STATISTICS 10;


CREATE TABLE seqpat_store.event_data (
    sequence_id bigint NOT NULL,
    "position" bigint NOT NULL,
    dataset_id integer NOT NULL,
    data jsonb NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN "position" SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN dataset_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.event_data ALTER COLUMN data SET STATISTICS 10;


CREATE TABLE seqpat_store.items (
    dataset_id integer NOT NULL,
    code integer NOT NULL,
    item text NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN dataset_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN code SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.items ALTER COLUMN item SET STATISTICS 10;


CREATE TABLE seqpat_store.sequences (
    id bigint NOT NULL,
    start bigint NOT NULL,
    length bigint NOT NULL,
    first_time timestamp with time zone,
    dataset_id integer NOT NULL,
    key text NOT NULL
)
WITH (fillfactor='85', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN start SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN length SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN first_time SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN dataset_id SET (n_distinct=100);
ALTER TABLE ONLY seqpat_store.sequences ALTER COLUMN key SET STATISTICS 10;


CREATE VIEW seqpat.events AS
 SELECT d.name AS dataset,
    s.key AS sequence,
    ((b.start + event.number) - s.start) AS "position",
    ( SELECT i.item
           FROM seqpat_store.items i
          WHERE ((i.dataset_id = d.id) AND (i.code = event.code))) AS item,
    event.occurred_at,
    ( SELECT e.data
           FROM seqpat_store.event_data e
          WHERE ((e.dataset_id = d.id) AND (e.sequence_id = s.id) AND (e."position" = ((b.start + event.number) - 1)))) AS data
   FROM (seqpat_store.datasets d
     JOIN seqpat_store.sequences s ON ((s.dataset_id = d.id))),
    LATERAL ( SELECT blocks.start,
            blocks.items,
            blocks.times
           FROM seqpat_store.blocks
          WHERE ((blocks.dataset_id = d.id) AND (blocks.sequence_id = s.id) AND ((blocks.number >= (s.start >> 7)) AND (blocks.number <= ((s.start + s.length) >> 7))))
         OFFSET 0) b,
    LATERAL UNNEST(b.items, b.times) WITH ORDINALITY event(code, occurred_at, number);


COMMENT ON VIEW seqpat.events IS 'One row for each event.';


COMMENT ON COLUMN seqpat.events.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.events.sequence IS 'The sequence''s key.';


COMMENT ON COLUMN seqpat.events."position" IS 'Its place in the sequence, from 1.';


COMMENT ON COLUMN seqpat.events.item IS 'What happened.';


COMMENT ON COLUMN seqpat.events.occurred_at IS 'When it happened, if known.';


COMMENT ON COLUMN seqpat.events.data IS 'Any JSON stored with it.';


CREATE VIEW mine.view_events AS
 SELECT events.dataset,
    events.sequence,
    events."position",
    events.item,
    events.occurred_at,
    events.data
   FROM seqpat.events;


CREATE VIEW seqpat.patterns AS
 SELECT d.name AS dataset,
    p.items,
    p.pattern,
    p.length,
    p.support,
    p.occurrences,
    p.sequences
   FROM seqpat_store.datasets d,
    LATERAL seqpat.patterns(d.name) p(items, pattern, length, support, occurrences, sequences);


COMMENT ON VIEW seqpat.patterns IS 'Runs of items that reach each dataset''s default support.';


COMMENT ON COLUMN seqpat.patterns.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.patterns.items IS 'The items, in order.';


COMMENT ON COLUMN seqpat.patterns.pattern IS 'The items as text.';


COMMENT ON COLUMN seqpat.patterns.length IS 'How many items it has.';


COMMENT ON COLUMN seqpat.patterns.support IS 'Occurrences or sequences, as the dataset counts.';


COMMENT ON COLUMN seqpat.patterns.occurrences IS 'How many positions it starts at, overlaps included.';


COMMENT ON COLUMN seqpat.patterns.sequences IS 'How many sequences contain it.';


CREATE VIEW mine.view_patterns AS
 SELECT patterns.dataset,
    patterns.items,
    patterns.pattern,
    patterns.length,
    patterns.support,
    patterns.occurrences,
    patterns.sequences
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
    array_to_string(r.consequent, ' → '::text) AS consequent_text
   FROM seqpat_store.datasets d,
    LATERAL seqpat.rules(d.name) r(antecedent, consequent, rule, support, confidence, lift);


COMMENT ON VIEW seqpat.rules IS 'What follows what, at each dataset''s default support and confidence.';


COMMENT ON COLUMN seqpat.rules.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.rules.antecedent IS 'The items that come first.';


COMMENT ON COLUMN seqpat.rules.consequent IS 'The items that come right after.';


COMMENT ON COLUMN seqpat.rules.rule IS 'Both sides as text.';


COMMENT ON COLUMN seqpat.rules.support IS 'The support of both sides together.';


COMMENT ON COLUMN seqpat.rules.confidence IS 'That support over the antecedent''s, from 0 to 1.';


COMMENT ON COLUMN seqpat.rules.lift IS 'The confidence over the consequent''s share of all events or sequences.';


COMMENT ON COLUMN seqpat.rules.antecedent_text IS 'The antecedent as text.';


COMMENT ON COLUMN seqpat.rules.consequent_text IS 'The consequent as text.';


CREATE VIEW mine.view_rules AS
 SELECT rules.dataset,
    rules.antecedent,
    rules.consequent,
    rules.rule,
    rules.support,
    rules.confidence,
    rules.lift,
    rules.antecedent_text,
    rules.consequent_text
   FROM seqpat.rules;


CREATE VIEW seqpat.sequences AS
 SELECT d.name AS dataset,
    s.key AS sequence,
    s.length
   FROM (seqpat_store.datasets d
     JOIN seqpat_store.sequences s ON ((s.dataset_id = d.id)));


COMMENT ON VIEW seqpat.sequences IS 'One row for each sequence.';


COMMENT ON COLUMN seqpat.sequences.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.sequences.sequence IS 'The sequence''s key.';


COMMENT ON COLUMN seqpat.sequences.length IS 'How many events it has.';


CREATE VIEW mine.view_sequences AS
 SELECT sequences.dataset,
    sequences.sequence,
    sequences.length
   FROM seqpat.sequences;


CREATE TABLE seqpat_store.nodes (
    dataset_id integer NOT NULL,
    first_item integer NOT NULL,
    id bigint NOT NULL,
    parent bigint NOT NULL,
    link bigint NOT NULL,
    ref_sequence bigint NOT NULL,
    ref_position bigint NOT NULL,
    occurrences bigint NOT NULL,
    sequences bigint NOT NULL,
    depth integer NOT NULL,
    tier smallint GENERATED ALWAYS AS (
CASE
    WHEN (long_arc OR (occurrences >= 16)) THEN (65 - POSITION(('1'::"bit") IN ((occurrences)::bit(64))))
    ELSE 0
END) STORED NOT NULL,
    long_arc boolean DEFAULT false NOT NULL
)
WITH (fillfactor='90', autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN dataset_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN first_item SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN parent SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN link SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN ref_sequence SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN ref_position SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN occurrences SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN sequences SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN depth SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN tier SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.nodes ALTER COLUMN long_arc SET STATISTICS 10;


CREATE VIEW seqpat_store.dataset_nodes AS
 SELECT d.name AS dataset,
    n.dataset_id,
    n.id,
    n.parent,
    n.link,
    n.depth,
    n.ref_sequence,
    n.ref_position,
    n.occurrences,
    n.sequences
   FROM seqpat_store.datasets d,
    LATERAL ( SELECT nodes.dataset_id,
            nodes.id,
            nodes.parent,
            nodes.link,
            nodes.depth,
            nodes.ref_sequence,
            nodes.ref_position,
            nodes.occurrences,
            nodes.sequences
           FROM seqpat_store.nodes
          WHERE ((nodes.dataset_id = d.id) AND ((nodes.id >= 0) AND (nodes.id <= d.next_node)))
         OFFSET 0) n;


CREATE VIEW seqpat.suffix_links AS
 SELECT n.dataset,
    n.id AS node,
    seqpat_store.label(n.dataset_id, n.ref_sequence, n.ref_position, (n.depth)::bigint) AS label,
    n.link AS target,
    ( SELECT seqpat_store.label(t.dataset_id, t.ref_sequence, t.ref_position, (t.depth)::bigint) AS label
           FROM seqpat_store.nodes t
          WHERE ((t.dataset_id = n.dataset_id) AND (t.id = n.link))) AS target_label
   FROM seqpat_store.dataset_nodes n
  WHERE ((n.id <> 0) AND (n.link <> '-1'::integer));


COMMENT ON VIEW seqpat.suffix_links IS 'Each node''s link to the node whose label lacks its first item.';


COMMENT ON COLUMN seqpat.suffix_links.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.suffix_links.node IS 'The node that the link leaves.';


COMMENT ON COLUMN seqpat.suffix_links.label IS 'That node''s label.';


COMMENT ON COLUMN seqpat.suffix_links.target IS 'The node that the link reaches.';


COMMENT ON COLUMN seqpat.suffix_links.target_label IS 'The target''s label.';


CREATE VIEW mine.view_suffix_links AS
 SELECT suffix_links.dataset,
    suffix_links.node,
    suffix_links.label,
    suffix_links.target,
    suffix_links.target_label
   FROM seqpat.suffix_links;


CREATE TABLE seqpat_store.terminals (
    dataset_id integer NOT NULL,
    first_item integer NOT NULL,
    sequence_id bigint NOT NULL,
    "position" bigint NOT NULL,
    parent bigint NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.terminals ALTER COLUMN dataset_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.terminals ALTER COLUMN dataset_id SET (n_distinct=1);
ALTER TABLE ONLY seqpat_store.terminals ALTER COLUMN first_item SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.terminals ALTER COLUMN sequence_id SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.terminals ALTER COLUMN "position" SET STATISTICS 10;
ALTER TABLE ONLY seqpat_store.terminals ALTER COLUMN parent SET STATISTICS 10;


CREATE VIEW seqpat_store.dataset_terminals AS
 SELECT d.name AS dataset,
    d.id AS dataset_id,
    s.id AS sequence_id,
    s.key,
    s.start,
    s.length,
    t."position",
    t.parent,
    LEAST(((s.start + s.length) - t."position"), (d.length_cap)::bigint) AS depth
   FROM (seqpat_store.datasets d
     JOIN seqpat_store.sequences s ON ((s.dataset_id = d.id))),
    LATERAL ( SELECT terminals."position",
            terminals.parent
           FROM seqpat_store.terminals
          WHERE ((terminals.dataset_id = d.id) AND (terminals.sequence_id = s.id) AND ((terminals."position" >= s.start) AND (terminals."position" <= (s.start + s.length))))
         OFFSET 0) t;


CREATE VIEW seqpat.terminal_chain AS
 SELECT dataset_terminals.dataset,
    dataset_terminals.key AS sequence,
    ((dataset_terminals."position" - dataset_terminals.start) + 1) AS "position",
    NULLIF(((dataset_terminals."position" - dataset_terminals.start) + 2), (dataset_terminals.length + 1)) AS next_position,
    dataset_terminals.parent,
    seqpat_store.label(dataset_terminals.dataset_id, dataset_terminals.sequence_id, dataset_terminals."position", dataset_terminals.depth) AS label
   FROM seqpat_store.dataset_terminals;


COMMENT ON VIEW seqpat.terminal_chain IS 'One terminal for each event: the suffix that starts there.';


COMMENT ON COLUMN seqpat.terminal_chain.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.terminal_chain.sequence IS 'The sequence''s key.';


COMMENT ON COLUMN seqpat.terminal_chain."position" IS 'Where the suffix starts, from 1.';


COMMENT ON COLUMN seqpat.terminal_chain.next_position IS 'The next terminal in the chain, or null at the end.';


COMMENT ON COLUMN seqpat.terminal_chain.parent IS 'The node that the terminal hangs from.';


COMMENT ON COLUMN seqpat.terminal_chain.label IS 'The suffix as text.';


CREATE VIEW mine.view_terminal_chain AS
 SELECT terminal_chain.dataset,
    terminal_chain.sequence,
    terminal_chain."position",
    terminal_chain.next_position,
    terminal_chain.parent,
    terminal_chain.label
   FROM seqpat.terminal_chain;


CREATE VIEW seqpat.transitions AS
 SELECT d.name AS dataset,
    t.item,
    t.next_item,
    t.occurrences,
    t.sequences,
    t.probability
   FROM seqpat_store.datasets d,
    LATERAL seqpat_store.transitions(d.id, d.length_cap) t(item, next_item, occurrences, sequences, probability);


COMMENT ON VIEW seqpat.transitions IS 'Every pair of neighbouring items, however rare.';


COMMENT ON COLUMN seqpat.transitions.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.transitions.item IS 'The first item.';


COMMENT ON COLUMN seqpat.transitions.next_item IS 'The item right after it.';


COMMENT ON COLUMN seqpat.transitions.occurrences IS 'How often the pair occurs.';


COMMENT ON COLUMN seqpat.transitions.sequences IS 'How many sequences contain the pair.';


COMMENT ON COLUMN seqpat.transitions.probability IS 'The pair''s share of all pairs that begin with the item.';


CREATE VIEW mine.view_transitions AS
 SELECT transitions.dataset,
    transitions.item,
    transitions.next_item,
    transitions.occurrences,
    transitions.sequences,
    transitions.probability
   FROM seqpat.transitions;


CREATE VIEW seqpat.tree_arcs AS
 SELECT arc.dataset,
    arc.parent,
    arc.child,
    (arc.child IS NULL) AS terminal,
    concat_ws(' → '::text, NULLIF(seqpat_store.label(arc.dataset_id, arc.sequence_id, (arc."position" + above.depth), (arc.depth - above.depth)), ''::text),
        CASE
            WHEN (arc.child IS NULL) THEN '$'::text
            ELSE NULL::text
        END) AS label,
    s.key AS sequence,
    (((arc."position" + above.depth) - s.start) + 1) AS from_position,
    ((arc."position" + arc.depth) - s.start) AS to_position
   FROM ( SELECT dataset_nodes.dataset,
            dataset_nodes.dataset_id,
            dataset_nodes.parent,
            dataset_nodes.id,
            dataset_nodes.ref_sequence,
            dataset_nodes.ref_position,
            (dataset_nodes.depth)::bigint AS depth
           FROM seqpat_store.dataset_nodes
        UNION ALL
         SELECT dataset_terminals.dataset,
            dataset_terminals.dataset_id,
            dataset_terminals.parent,
            NULL::bigint,
            dataset_terminals.sequence_id,
            dataset_terminals."position",
            dataset_terminals.depth
           FROM seqpat_store.dataset_terminals) arc(dataset, dataset_id, parent, child, sequence_id, "position", depth),
    LATERAL ( SELECT nodes.depth
           FROM seqpat_store.nodes
          WHERE ((nodes.dataset_id = arc.dataset_id) AND (nodes.id = arc.parent))
         LIMIT 1) above,
    LATERAL ( SELECT sequences.key,
            sequences.start
           FROM seqpat_store.sequences
          WHERE ((sequences.dataset_id = arc.dataset_id) AND (sequences.id = arc.sequence_id))
         LIMIT 1) s;


COMMENT ON VIEW seqpat.tree_arcs IS 'The suffix tree''s arcs, to nodes and to terminals.';


COMMENT ON COLUMN seqpat.tree_arcs.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.tree_arcs.parent IS 'The node that the arc leaves.';


COMMENT ON COLUMN seqpat.tree_arcs.child IS 'The node that it reaches, or null for a terminal.';


COMMENT ON COLUMN seqpat.tree_arcs.terminal IS 'Whether it reaches a terminal.';


COMMENT ON COLUMN seqpat.tree_arcs.label IS 'The items on the arc. A terminal''s arc ends in $.';


COMMENT ON COLUMN seqpat.tree_arcs.sequence IS 'The sequence that the arc''s reference points into.';


COMMENT ON COLUMN seqpat.tree_arcs.from_position IS 'Where the label starts in that sequence.';


COMMENT ON COLUMN seqpat.tree_arcs.to_position IS 'Where it ends. One less than from_position if it is only $.';


CREATE VIEW mine.view_tree_arcs AS
 SELECT tree_arcs.dataset,
    tree_arcs.parent,
    tree_arcs.child,
    tree_arcs.terminal,
    tree_arcs.label,
    tree_arcs.sequence,
    tree_arcs.from_position,
    tree_arcs.to_position
   FROM seqpat.tree_arcs;


CREATE VIEW seqpat.tree_nodes AS
 SELECT dataset_nodes.dataset,
    dataset_nodes.id AS node,
    NULLIF(dataset_nodes.parent, '-1'::integer) AS parent,
    dataset_nodes.depth,
    seqpat_store.label(dataset_nodes.dataset_id, dataset_nodes.ref_sequence, dataset_nodes.ref_position, (dataset_nodes.depth)::bigint) AS label,
    dataset_nodes.occurrences,
    dataset_nodes.sequences
   FROM seqpat_store.dataset_nodes;


COMMENT ON VIEW seqpat.tree_nodes IS 'The suffix tree''s root and branching nodes.';


COMMENT ON COLUMN seqpat.tree_nodes.dataset IS 'The dataset''s name.';


COMMENT ON COLUMN seqpat.tree_nodes.node IS 'The node''s id. The root is 0. A later node may get the id of a removed one.';


COMMENT ON COLUMN seqpat.tree_nodes.parent IS 'The parent''s id, or null at the root.';


COMMENT ON COLUMN seqpat.tree_nodes.depth IS 'How many items lie between the root and the node.';


COMMENT ON COLUMN seqpat.tree_nodes.label IS 'Those items as text.';


COMMENT ON COLUMN seqpat.tree_nodes.occurrences IS 'How many terminals lie below it.';


COMMENT ON COLUMN seqpat.tree_nodes.sequences IS 'How many sequences have a terminal below it.';


CREATE VIEW mine.view_tree_nodes AS
 SELECT tree_nodes.dataset,
    tree_nodes.node,
    tree_nodes.parent,
    tree_nodes.depth,
    tree_nodes.label,
    tree_nodes.occurrences,
    tree_nodes.sequences
   FROM seqpat.tree_nodes;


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


CREATE TABLE seqpat_store.sort_keys (
    sequence_id bigint NOT NULL,
    "position" bigint NOT NULL,
    dataset_id integer NOT NULL,
    sort_key text NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY seqpat_store.sort_keys ALTER COLUMN dataset_id SET (n_distinct=1);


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
	('0002');


INSERT INTO seqpat_store.attachments VALUES
	(7, 1, 14, 'app', 'events', 'visitor', '{action}', '{}', 'at', '{note}', '{visitor,action,at,note,id}', '396ce0b193f9e62534ad5222c30d3426414fe59dcf8e9f2e724d7d83e2fb4e40'),
	(8, 1, 14, 'app', 'parted', 'visitor', '{action}', '{}', 'at', '{note}', '{visitor,action,at,note,id}', 'cbf3644154d5928e57d5ba85c73ec6709194b2461f5496850420df1fda31442b'),
	(9, 1, 4, 'app', 'events', NULL, '{action}', '{}', NULL, '{}', '{action,id}', '32648784feb57f6c28f1c7431c32b28d1a4907ba4f80123688d99a2639070772');


INSERT INTO seqpat_store.blocks VALUES
	(1, 0, 1, 4, '{1,2,3,1,2}', NULL),
	(3, 0, 1, 4, '{2,3,1,2,4}', NULL),
	(4, 0, 1, 4, '{1}', NULL),
	(5, 0, 1, 4, '{1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2}', NULL),
	(6, 0, 1, 4, '{5,6,1,2,7,8,9,10}', NULL),
	(2, 0, 1, 4, '{1,2,3,1,2,3,4}', NULL),
	(8, 0, 1, 4, '{3,1}', NULL),
	(9, 0, 1, 4, '{3,1}', NULL),
	(10, 0, 1, 4, '{3,1}', NULL),
	(11, 0, 1, 4, '{3,1}', NULL),
	(12, 0, 1, 4, '{3,1}', NULL),
	(13, 0, 1, 4, '{3,1}', NULL),
	(14, 0, 1, 4, '{3,1}', NULL),
	(15, 0, 1, 4, '{3,1}', NULL),
	(16, 0, 1, 4, '{3,1}', NULL),
	(17, 0, 1, 4, '{3,1}', NULL),
	(18, 0, 1, 4, '{3,1}', NULL),
	(19, 0, 1, 4, '{3,1}', NULL),
	(2, 0, 1, 5, '{1,2,3,1,2}', NULL),
	(4, 0, 1, 5, '{1}', NULL),
	(5, 0, 1, 5, '{1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2,1,2}', NULL),
	(6, 0, 1, 5, '{5,6,1,2,7,8,9,10}', NULL),
	(7, 0, 1, 5, '{1,2,11,11}', NULL),
	(1, -1, -2, 5, '{3,1}', NULL),
	(1, 0, 0, 5, '{2,1,2,3,1,2}', NULL),
	(3, 0, 2, 5, '{3,1,2}', NULL),
	(1, 1, 128, 6, '{1,1,3,3,1,1,3,1,1,2,3,1,3,1,3,3,1,1,2,3,1}', '{"2024-05-01 02:07:00.000001+00","2024-05-01 02:08:00.000001+00","2024-05-01 02:09:00.000001+00","2024-05-01 02:10:00.000001+00","2024-05-01 02:11:00.000001+00","2024-05-01 02:12:00.000001+00","2024-05-01 02:13:00.000001+00","2024-05-01 02:14:00.000001+00","2024-05-01 02:15:00.000001+00","2024-05-01 02:16:00.000001+00","2024-05-01 02:17:00.000001+00","2024-05-01 02:18:00.000001+00","2024-05-01 02:19:00.000001+00","2024-05-01 02:20:00.000001+00","2024-05-01 02:21:00.000001+00","2024-05-01 02:22:00.000001+00","2024-05-01 02:23:00.000001+00","2024-05-01 02:24:00.000001+00","2024-05-01 02:25:00.000001+00","2024-05-01 02:26:00.000001+00","2024-05-01 02:27:00.000001+00"}'),
	(3, 0, 1, 6, '{1,3,3,3,3}', '{"2024-05-01 01:30:00.000003+00","2024-05-01 01:31:00.000003+00","2024-05-01 01:32:00.000003+00","2024-05-01 01:33:00.000003+00","2024-05-01 01:34:00.000003+00"}'),
	(1, 0, 0, 6, '{1,1,2,2,1,3,3,3,2,1,1,2,3,2,1,3,2,1,2,2,1,1,3,2,3,1,3,1,1,3,3,1,1,1,3,1,1,2,3,3,1,2,2,1,1,2,2,2,3,2,2,1,3,2,2,3,3,1,1,2,3,1,3,2,2,3,3,3,2,3,3,3,1,1,2,2,3,3,1,3,2,2,3,2,1,3,2,3,3,1,3,2,1,2,2,2,2,2,3,3,3,1,2,3,1,3,3,3,3,3,3,3,3,1,1,1,3,2,2,2,2,1,2,2,1,1,1,2}', '{"2024-04-30 23:59:00.000004+00","2024-05-01 00:00:00.000001+00","2024-05-01 00:01:00.000001+00","2024-05-01 00:02:00.000001+00","2024-05-01 00:03:00.000001+00","2024-05-01 00:04:00.000001+00","2024-05-01 00:05:00.000001+00","2024-05-01 00:06:00.000001+00","2024-05-01 00:07:00.000001+00","2024-05-01 00:08:00.000001+00","2024-05-01 00:09:00.000001+00","2024-05-01 00:10:00.000001+00","2024-05-01 00:11:00.000001+00","2024-05-01 00:12:00.000001+00","2024-05-01 00:13:00.000001+00","2024-05-01 00:14:00.000001+00","2024-05-01 00:15:00.000001+00","2024-05-01 00:16:00.000001+00","2024-05-01 00:17:00.000001+00","2024-05-01 00:18:00.000001+00","2024-05-01 00:19:00.000001+00","2024-05-01 00:20:00.000001+00","2024-05-01 00:21:00.000001+00","2024-05-01 00:22:00.000001+00","2024-05-01 00:23:00.000001+00","2024-05-01 00:24:00.000001+00","2024-05-01 00:25:00.000001+00","2024-05-01 00:26:00.000001+00","2024-05-01 00:27:00.000001+00","2024-05-01 00:28:00.000001+00","2024-05-01 00:29:00.000001+00","2024-05-01 00:30:00.000001+00","2024-05-01 00:31:00.000001+00","2024-05-01 00:32:00.000001+00","2024-05-01 00:33:00.000001+00","2024-05-01 00:34:00.000001+00","2024-05-01 00:35:00.000001+00","2024-05-01 00:36:00.000001+00","2024-05-01 00:37:00.000001+00","2024-05-01 00:38:00.000001+00","2024-05-01 00:39:00.000001+00","2024-05-01 00:40:00.000001+00","2024-05-01 00:41:00.000001+00","2024-05-01 00:42:00.000001+00","2024-05-01 00:43:00.000001+00","2024-05-01 00:44:00.000001+00","2024-05-01 00:45:00.000001+00","2024-05-01 00:46:00.000001+00","2024-05-01 00:47:00.000001+00","2024-05-01 00:48:00.000001+00",NULL,"2024-05-01 00:50:00.000001+00","2024-05-01 00:51:00.000001+00","2024-05-01 00:52:00.000001+00","2024-05-01 00:53:00.000001+00","2024-05-01 00:54:00.000001+00","2024-05-01 00:55:00.000001+00","2024-05-01 00:56:00.000001+00","2024-05-01 00:57:00.000001+00","2024-05-01 00:58:00.000001+00","2024-05-01 00:59:00.000001+00","2024-05-01 01:00:00.000001+00","2024-05-01 01:01:00.000001+00","2024-05-01 01:02:00.000001+00","2024-05-01 01:03:00.000001+00","2024-05-01 01:04:00.000001+00","2024-05-01 01:05:00.000001+00","2024-05-01 01:06:00.000001+00","2024-05-01 01:07:00.000001+00","2024-05-01 01:08:00.000001+00","2024-05-01 01:09:00.000001+00","2024-05-01 01:10:00.000001+00","2024-05-01 01:11:00.000001+00","2024-05-01 01:12:00.000001+00","2024-05-01 01:13:00.000001+00","2024-05-01 01:14:00.000001+00","2024-05-01 01:15:00.000001+00","2024-05-01 01:16:00.000001+00","2024-05-01 01:17:00.000001+00","2024-05-01 01:18:00.000001+00","2024-05-01 01:19:00.000001+00","2024-05-01 01:20:00.000001+00","2024-05-01 01:21:00.000001+00","2024-05-01 01:22:00.000001+00","2024-05-01 01:23:00.000001+00","2024-05-01 01:24:00.000001+00","2024-05-01 01:25:00.000001+00","2024-05-01 01:26:00.000001+00","2024-05-01 01:27:00.000001+00","2024-05-01 01:28:00.000001+00","2024-05-01 01:29:00.000001+00","2024-05-01 01:30:00.000001+00","2024-05-01 01:31:00.000001+00","2024-05-01 01:32:00.000001+00","2024-05-01 01:33:00.000001+00","2024-05-01 01:34:00.000001+00","2024-05-01 01:35:00.000001+00","2024-05-01 01:36:00.000001+00","2024-05-01 01:37:00.000001+00","2024-05-01 01:38:00.000001+00",NULL,"2024-05-01 01:40:00.000001+00","2024-05-01 01:41:00.000001+00","2024-05-01 01:42:00.000001+00","2024-05-01 01:43:00.000001+00","2024-05-01 01:44:00.000001+00","2024-05-01 01:45:00.000001+00","2024-05-01 01:46:00.000001+00","2024-05-01 01:47:00.000001+00","2024-05-01 01:48:00.000001+00","2024-05-01 01:49:00.000001+00","2024-05-01 01:50:00.000001+00","2024-05-01 01:51:00.000001+00","2024-05-01 01:52:00.000001+00","2024-05-01 01:53:00.000001+00","2024-05-01 01:54:00.000001+00","2024-05-01 01:55:00.000001+00","2024-05-01 01:56:00.000001+00","2024-05-01 01:57:00.000001+00","2024-05-01 01:58:00.000001+00","2024-05-01 01:59:00.000001+00","2024-05-01 02:00:00.000001+00","2024-05-01 02:01:00.000001+00","2024-05-01 02:02:00.000001+00","2024-05-01 02:03:00.000001+00","2024-05-01 02:04:00.000001+00","2024-05-01 02:05:00.000001+00","2024-05-01 02:06:00.000001+00"}'),
	(1, -1, -16, 6, '{1,1,3,2,2,2,1,3,1,1,1,1,2,2,2,2}', '{"2024-04-30 23:43:00.000004+00","2024-04-30 23:44:00.000004+00","2024-04-30 23:45:00.000004+00","2024-04-30 23:46:00.000004+00","2024-04-30 23:47:00.000004+00","2024-04-30 23:48:00.000004+00","2024-04-30 23:49:00.000004+00","2024-04-30 23:50:00.000004+00","2024-04-30 23:51:00.000004+00","2024-04-30 23:52:00.000004+00","2024-04-30 23:53:00.000004+00","2024-04-30 23:54:00.000004+00","2024-04-30 23:55:00.000004+00","2024-04-30 23:56:00.000004+00","2024-04-30 23:57:00.000004+00","2024-04-30 23:58:00.000004+00"}'),
	(2, 1, 132, 6, '{2,3,1,3,1,1,3,2,1}', '{"2024-05-01 02:11:00.000002+00","2024-05-01 02:12:00.000002+00","2024-05-01 02:13:00.000002+00","2024-05-01 02:14:00.000002+00","2024-05-01 02:15:00.000002+00","2024-05-01 02:16:00.000002+00","2024-05-01 02:17:00.000002+00","2024-05-01 02:18:00.000002+00","2024-05-01 02:19:00.000002+00"}'),
	(4, 0, 1, 6, '{1,3,2}', NULL),
	(1, 0, 1, 7, '{1,1,1,2,2,2,3,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00","2024-05-01 08:00:00+00"}'),
	(2, 0, 1, 7, '{2,2,1,3,1,1,2,3,2}', '{"2024-05-01 01:00:00+00","2024-05-01 01:00:00+00","2024-05-01 03:00:00+00","2024-05-01 05:00:00+00","2024-05-01 05:00:00+00","2024-05-01 07:00:00+00","2024-05-01 07:00:00+00","2024-05-01 09:00:00+00","2024-05-01 09:00:00+00"}'),
	(3, 0, 1, 7, '{3,1,3,1,3,1,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00"}'),
	(1, 0, 1, 8, '{1,1,1,2,2,2,3,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00","2024-05-01 08:00:00+00"}'),
	(2, 0, 1, 8, '{2,2,1,3,1,1,2,3,2}', '{"2024-05-01 01:00:00+00","2024-05-01 01:00:00+00","2024-05-01 03:00:00+00","2024-05-01 05:00:00+00","2024-05-01 05:00:00+00","2024-05-01 07:00:00+00","2024-05-01 07:00:00+00","2024-05-01 09:00:00+00","2024-05-01 09:00:00+00"}'),
	(3, 0, 1, 8, '{3,1,3,1,3,1,1,3}', '{"2024-05-01 00:00:00+00","2024-05-01 00:00:00+00","2024-05-01 02:00:00+00","2024-05-01 02:00:00+00","2024-05-01 04:00:00+00","2024-05-01 06:00:00+00","2024-05-01 06:00:00+00","2024-05-01 08:00:00+00"}'),
	(1, 0, 1, 9, '{1,2,1,3,3,2,3,1,3,1,2,2,3,1,1,3,1,2,1,2,3,1,3,1,1,2,1,3,2,2,2,2,2,1,2,1}', NULL);


INSERT INTO seqpat_store.datasets OVERRIDING SYSTEM VALUE VALUES
	(5, 'capped', 3, 'occurrences', 3, NULL, 0.9, 7, 47, 10, 8, 10, 1, 1, 11, 10, false, '2026-12-19 22:10:10.240254+00'),
	(2, 'empty', NULL, 'occurrences', 2, 0.001, 0.5, 0, 0, 1, 1, 1, 1, 1, 0, 0, false, '2026-12-19 22:10:10.141886+00'),
	(6, 'timed', NULL, 'occurrences', 1, 0.05, 0.5, 4, 182, 124, 5, 224, 117, 1, 3, 1, false, '2026-12-19 22:10:10.241121+00'),
	(3, 'emptied', NULL, 'occurrences', 2, 0.001, 0.5, 0, 0, 1, 2, 1, 1, 1, 0, 0, false, '2026-12-19 22:10:10.168972+00'),
	(8, 'parted', NULL, 'sequences', 2, 0.001, 0.5, 3, 26, 16, 4, 16, 1, 1, 3, 1, true, '2026-12-19 22:10:10.294539+00'),
	(7, 'followed', NULL, 'occurrences', 2, 0.001, 0.5, 3, 26, 16, 4, 16, 1, 1, 3, 1, true, '2026-12-19 22:10:10.266705+00'),
	(4, 'plain', NULL, 'sequences', 2, NULL, 0.5, 18, 68, 26, 20, 27, 1, 1, 11, 10, false, '2026-12-19 22:10:10.239171+00'),
	(9, 'whole', NULL, 'occurrences', 2, 0.001, 0.5, 1, 36, 24, 2, 24, 1, 1, 3, 1, true, '2026-12-19 22:10:10.313776+00');


INSERT INTO seqpat_store.event_data VALUES
	(1, 1, 6, '{"n": 0, "é": [null, 1.5]}'),
	(1, 8, 6, '"text"'),
	(1, 15, 6, '0'),
	(1, 22, 6, '{"n": 21, "é": [null, 1.5]}'),
	(1, 29, 6, '"text"'),
	(1, 36, 6, '0'),
	(1, 43, 6, '{"n": 42, "é": [null, 1.5]}'),
	(1, 50, 6, '"text"'),
	(1, 57, 6, '0'),
	(1, 64, 6, '{"n": 63, "é": [null, 1.5]}'),
	(1, 71, 6, '"text"'),
	(1, 78, 6, '0'),
	(1, 85, 6, '{"n": 84, "é": [null, 1.5]}'),
	(1, 92, 6, '"text"'),
	(1, 99, 6, '0'),
	(1, 106, 6, '{"n": 105, "é": [null, 1.5]}'),
	(1, 113, 6, '"text"'),
	(1, 120, 6, '0'),
	(1, 127, 6, '{"n": 126, "é": [null, 1.5]}'),
	(1, 134, 6, '"text"'),
	(1, 141, 6, '0'),
	(1, 148, 6, '{"n": 147, "é": [null, 1.5]}'),
	(2, 134, 6, '"text"'),
	(3, 1, 6, '{"n": 0, "é": [null, 1.5]}'),
	(1, -12, 6, '"text"'),
	(1, -5, 6, '0'),
	(1, 1, 7, '{"note": null}'),
	(1, 2, 7, '{"note": null}'),
	(1, 3, 7, '{"note": null}'),
	(1, 4, 7, '{"note": "note 36"}'),
	(1, 5, 7, '{"note": "note 12"}'),
	(1, 6, 7, '{"note": null}'),
	(1, 7, 7, '{"note": null}'),
	(1, 8, 7, '{"note": null}'),
	(1, 9, 7, '{"note": "note 24"}'),
	(2, 1, 7, '{"note": null}'),
	(2, 2, 7, '{"note": "note 33"}'),
	(2, 3, 7, '{"note": "note 9"}'),
	(2, 4, 7, '{"note": null}'),
	(2, 5, 7, '{"note": null}'),
	(2, 6, 7, '{"note": null}'),
	(2, 7, 7, '{"note": "note 21"}'),
	(2, 8, 7, '{"note": null}'),
	(2, 9, 7, '{"note": null}'),
	(3, 1, 7, '{"note": null}'),
	(3, 2, 7, '{"note": "note 30"}'),
	(3, 3, 7, '{"note": "note 6"}'),
	(3, 4, 7, '{"note": null}'),
	(3, 5, 7, '{"note": null}'),
	(3, 6, 7, '{"note": "note 18"}'),
	(3, 7, 7, '{"note": null}'),
	(3, 8, 7, '{"note": null}'),
	(1, 1, 8, '{"note": null}'),
	(1, 2, 8, '{"note": null}'),
	(1, 3, 8, '{"note": null}'),
	(1, 4, 8, '{"note": "note 36"}'),
	(1, 5, 8, '{"note": "note 12"}'),
	(1, 6, 8, '{"note": null}'),
	(1, 7, 8, '{"note": null}'),
	(1, 8, 8, '{"note": null}'),
	(1, 9, 8, '{"note": "note 24"}'),
	(2, 1, 8, '{"note": null}'),
	(2, 2, 8, '{"note": "note 33"}'),
	(2, 3, 8, '{"note": "note 9"}'),
	(2, 4, 8, '{"note": null}'),
	(2, 5, 8, '{"note": null}'),
	(2, 6, 8, '{"note": null}'),
	(2, 7, 8, '{"note": "note 21"}'),
	(2, 8, 8, '{"note": null}'),
	(2, 9, 8, '{"note": null}'),
	(3, 1, 8, '{"note": null}'),
	(3, 2, 8, '{"note": "note 30"}'),
	(3, 3, 8, '{"note": "note 6"}'),
	(3, 4, 8, '{"note": null}'),
	(3, 5, 8, '{"note": null}'),
	(3, 6, 8, '{"note": "note 18"}'),
	(3, 7, 8, '{"note": null}'),
	(3, 8, 8, '{"note": null}');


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
	(7, 1, 'b'),
	(7, 2, 'a'),
	(7, 3, 'c'),
	(8, 1, 'b'),
	(8, 2, 'a'),
	(8, 3, 'c'),
	(9, 1, 'b'),
	(9, 2, 'a'),
	(9, 3, 'c');


INSERT INTO seqpat_store.nodes VALUES
	(2, 0, 0, -1, 0, 0, 0, 0, 0, 0, DEFAULT, false),
	(3, 0, 0, -1, 0, 0, 0, 0, 0, 0, DEFAULT, false),
	(4, 1, 7, 9, 8, 5, 1, 2, 1, 16, DEFAULT, true),
	(4, 1, 8, 10, 9, 5, 2, 2, 1, 15, DEFAULT, true),
	(4, 1, 9, 11, 10, 5, 1, 3, 1, 14, DEFAULT, true),
	(4, 1, 10, 12, 11, 5, 2, 3, 1, 13, DEFAULT, true),
	(4, 1, 11, 13, 12, 5, 1, 4, 1, 12, DEFAULT, true),
	(4, 1, 12, 14, 13, 5, 2, 4, 1, 11, DEFAULT, true),
	(4, 1, 13, 15, 14, 5, 1, 5, 1, 10, DEFAULT, true),
	(4, 1, 14, 16, 15, 5, 2, 5, 1, 9, DEFAULT, true),
	(4, 1, 15, 17, 16, 5, 1, 6, 1, 8, DEFAULT, true),
	(4, 1, 16, 18, 17, 5, 2, 6, 1, 7, DEFAULT, true),
	(4, 1, 17, 19, 18, 5, 1, 7, 1, 6, DEFAULT, true),
	(4, 1, 18, 20, 19, 5, 2, 7, 1, 5, DEFAULT, true),
	(4, 1, 19, 1, 20, 5, 1, 8, 1, 4, DEFAULT, true),
	(4, 1, 20, 2, 1, 5, 2, 8, 1, 3, DEFAULT, true),
	(4, 2, 1, 6, 2, 1, 1, 15, 5, 2, DEFAULT, false),
	(4, 2, 2, 0, 0, 1, 2, 16, 5, 1, DEFAULT, false),
	(4, 1, 3, 22, 4, 1, 1, 2, 2, 5, DEFAULT, true),
	(4, 1, 4, 23, 5, 1, 2, 3, 3, 4, DEFAULT, true),
	(4, 3, 22, 1, 23, 1, 1, 3, 2, 3, DEFAULT, false),
	(4, 3, 23, 2, 24, 1, 2, 4, 3, 2, DEFAULT, false),
	(4, 4, 25, 0, 0, 3, 5, 2, 2, 1, DEFAULT, false),
	(4, 0, 0, -1, 0, 0, 0, 68, 18, 0, DEFAULT, false),
	(4, 2, 5, 26, 1, 1, 3, 3, 3, 3, DEFAULT, false),
	(4, 1, 6, 0, 0, 1, 1, 28, 18, 1, DEFAULT, false),
	(4, 3, 24, 0, 0, 1, 3, 16, 15, 1, DEFAULT, false),
	(4, 1, 26, 24, 6, 1, 3, 15, 15, 2, DEFAULT, false),
	(5, 3, 3, 1, -1, 1, 1, 2, 2, 3, DEFAULT, false),
	(5, 11, 9, 0, 0, 7, 3, 2, 1, 1, DEFAULT, false),
	(5, 2, 1, 6, 2, 1, 1, 17, 6, 2, DEFAULT, false),
	(5, 3, 5, 0, -1, 1, 3, 4, 3, 3, DEFAULT, true),
	(5, 1, 6, 0, 0, 1, 1, 18, 7, 1, DEFAULT, false),
	(5, 1, 7, 1, -1, 5, 1, 9, 2, 3, DEFAULT, false),
	(5, 1, 8, 2, -1, 5, 2, 9, 2, 3, DEFAULT, true),
	(5, 0, 0, -1, 0, 0, 0, 47, 7, 0, DEFAULT, false),
	(5, 2, 2, 0, 0, 1, 2, 17, 6, 1, DEFAULT, false),
	(5, 3, 4, 2, -1, 1, 2, 2, 2, 3, DEFAULT, true),
	(6, 3, 3, 4, 4, 1, 5, 25, 2, 2, DEFAULT, false),
	(6, 1, 5, 1, 2, 1, 3, 15, 2, 2, DEFAULT, false),
	(6, 0, 0, -1, 0, 0, 0, 182, 4, 0, DEFAULT, false),
	(6, 2, 1, 0, 0, 1, 2, 55, 3, 1, DEFAULT, false),
	(6, 1, 2, 0, 0, 1, 1, 63, 4, 1, DEFAULT, false),
	(6, 3, 4, 0, 0, 1, 5, 64, 4, 1, DEFAULT, false),
	(6, 1, 10, 29, 11, 1, 1, 4, 1, 4, DEFAULT, false),
	(6, 1, 25, 10, 26, 1, 17, 3, 1, 5, DEFAULT, false),
	(6, 3, 38, 51, 22, 1, 34, 4, 1, 5, DEFAULT, false),
	(6, 3, 41, 55, 42, 1, 51, 2, 1, 6, DEFAULT, false),
	(6, 2, 50, 37, 51, 1, 55, 3, 1, 5, DEFAULT, false),
	(6, 3, 55, 88, 56, 1, 51, 3, 1, 5, DEFAULT, false),
	(6, 3, 62, 36, 63, 1, 75, 2, 1, 6, DEFAULT, true),
	(6, 2, 65, 173, 66, 1, 14, 2, 1, 6, DEFAULT, true),
	(6, 2, 66, 7, 67, 1, 15, 2, 1, 5, DEFAULT, true),
	(6, 1, 73, 48, 74, 1, 68, 2, 1, 5, DEFAULT, false),
	(6, 2, 75, 24, 76, 1, 38, 2, 1, 4, DEFAULT, false),
	(6, 3, 9, 2, 4, 1, 4, 23, 4, 2, DEFAULT, false),
	(6, 3, 19, 9, 3, 1, 4, 6, 2, 3, DEFAULT, false),
	(6, 2, 14, 9, 15, 1, 14, 11, 3, 3, DEFAULT, false),
	(6, 2, 15, 4, 1, 1, 7, 16, 3, 2, DEFAULT, false),
	(6, 3, 22, 28, 23, 1, 9, 5, 1, 4, DEFAULT, false),
	(6, 3, 39, 150, 40, 1, 23, 5, 2, 4, DEFAULT, false),
	(6, 3, 77, 189, 39, 1, 58, 3, 1, 5, DEFAULT, false),
	(6, 2, 6, 2, 1, 1, 1, 15, 1, 2, DEFAULT, false),
	(6, 1, 7, 15, 5, 1, 7, 6, 2, 3, DEFAULT, false),
	(6, 3, 8, 5, 9, 1, 3, 5, 1, 3, DEFAULT, false),
	(6, 1, 11, 30, 5, 1, 2, 8, 1, 3, DEFAULT, false),
	(6, 1, 12, 5, 13, 1, 8, 6, 1, 3, DEFAULT, false),
	(6, 1, 13, 2, 2, 1, 9, 23, 2, 2, DEFAULT, false),
	(6, 3, 16, 1, 4, 1, 11, 16, 2, 2, DEFAULT, false),
	(6, 3, 23, 6, 16, 1, 10, 6, 1, 3, DEFAULT, false),
	(6, 1, 24, 3, 17, 1, 29, 10, 1, 3, DEFAULT, false),
	(6, 2, 31, 16, 15, 1, 11, 3, 1, 3, DEFAULT, false),
	(6, 2, 33, 8, 14, 1, 13, 3, 1, 4, DEFAULT, false),
	(6, 3, 35, 30, 16, 1, 46, 6, 1, 3, DEFAULT, false),
	(6, 1, 36, 44, 24, 1, 37, 4, 1, 4, DEFAULT, false),
	(6, 1, 37, 24, 20, 1, 29, 6, 1, 4, DEFAULT, false),
	(6, 3, 40, 17, 9, 1, 24, 8, 2, 3, DEFAULT, false),
	(6, 3, 42, 56, 43, 1, 52, 2, 1, 5, DEFAULT, false),
	(6, 3, 43, 35, 44, 1, 53, 4, 1, 4, DEFAULT, false),
	(6, 3, 79, 80, 80, 1, 105, 2, 1, 7, DEFAULT, false),
	(6, 3, 80, 81, 81, 1, 105, 3, 1, 6, DEFAULT, false),
	(6, 3, 81, 82, 82, 1, 105, 4, 1, 5, DEFAULT, false),
	(6, 1, 89, 67, 25, 1, 16, 2, 1, 6, DEFAULT, true),
	(6, 1, 93, 19, 37, 1, 28, 3, 1, 5, DEFAULT, true),
	(6, 1, 99, 39, 100, 1, 23, 3, 2, 5, DEFAULT, false),
	(6, 1, 100, 40, 101, 1, 24, 3, 2, 4, DEFAULT, false),
	(6, 1, 150, 16, 17, 1, 23, 6, 2, 3, DEFAULT, false),
	(6, 3, 97, 223, 98, 1, 56, 2, 1, 7, DEFAULT, false),
	(6, 3, 98, 188, 77, 1, 57, 2, 1, 6, DEFAULT, false),
	(6, 3, 82, 49, 49, 1, 105, 6, 2, 4, DEFAULT, false),
	(6, 1, 83, 74, 37, 1, 69, 2, 1, 5, DEFAULT, false),
	(6, 1, 84, 37, 85, 1, 29, 2, 1, 6, DEFAULT, true),
	(6, 3, 85, 128, 86, 1, 30, 2, 1, 5, DEFAULT, false),
	(6, 3, 86, 90, 18, 1, 31, 2, 1, 4, DEFAULT, false),
	(6, 2, 87, 18, 14, 1, 20, 4, 2, 4, DEFAULT, false),
	(6, 2, 88, 14, 34, 1, 51, 5, 1, 4, DEFAULT, false),
	(6, 1, 90, 13, 13, 1, 31, 5, 1, 3, DEFAULT, false),
	(6, 3, 91, 12, 18, 1, 19, 2, 1, 4, DEFAULT, false),
	(6, 3, 92, 18, 93, 1, 27, 2, 1, 6, DEFAULT, true),
	(6, 1, 204, 99, 205, 1, 23, 2, 2, 7, DEFAULT, true),
	(6, 1, 205, 100, 206, 1, 24, 2, 2, 6, DEFAULT, true),
	(6, 3, 208, 78, 82, 1, 104, 2, 2, 5, DEFAULT, false),
	(6, 1, 17, 4, 2, 1, 24, 22, 2, 2, DEFAULT, false),
	(6, 3, 18, 13, 9, 1, 20, 8, 2, 3, DEFAULT, false),
	(6, 3, 206, 21, 94, 1, 25, 2, 2, 5, DEFAULT, false),
	(6, 1, 20, 17, 13, 1, 26, 11, 2, 3, DEFAULT, false),
	(6, 1, 21, 101, 20, 1, 25, 5, 2, 4, DEFAULT, false),
	(6, 1, 26, 11, 12, 1, 18, 4, 1, 4, DEFAULT, false),
	(6, 2, 27, 12, 28, 1, 8, 3, 1, 4, DEFAULT, false),
	(6, 2, 28, 13, 6, 1, 9, 10, 1, 3, DEFAULT, false),
	(6, 2, 29, 6, 30, 1, 1, 8, 1, 3, DEFAULT, false),
	(6, 2, 217, 90, 28, 1, 124, 2, 1, 4, DEFAULT, false),
	(6, 1, 219, 70, 111, 1, 117, 2, 1, 5, DEFAULT, false),
	(6, 3, 222, 50, 223, 1, 55, 2, 1, 7, DEFAULT, true),
	(6, 1, 223, 38, 188, 1, 56, 3, 1, 6, DEFAULT, false),
	(6, 2, 30, 1, 1, 1, 2, 23, 1, 2, DEFAULT, false),
	(6, 3, 32, 11, 8, 1, 2, 3, 1, 4, DEFAULT, false),
	(6, 2, 34, 15, 30, 1, 48, 6, 1, 3, DEFAULT, false),
	(6, 3, 44, 16, 3, 1, 37, 7, 1, 3, DEFAULT, false),
	(6, 2, 45, 49, 46, 1, 5, 2, 1, 4, DEFAULT, false),
	(6, 2, 46, 3, 15, 1, 6, 2, 1, 3, DEFAULT, false),
	(6, 3, 47, 15, 16, 1, 22, 3, 1, 3, DEFAULT, false),
	(6, 3, 48, 44, 49, 1, 64, 3, 1, 4, DEFAULT, false),
	(6, 3, 49, 3, 3, 1, 5, 12, 2, 3, DEFAULT, false),
	(6, 2, 51, 20, 28, 1, 34, 5, 1, 4, DEFAULT, false),
	(6, 2, 52, 28, 29, 1, 43, 4, 1, 4, DEFAULT, false),
	(6, 1, 53, 43, 36, 1, 53, 2, 1, 5, DEFAULT, false),
	(6, 2, 54, 64, 55, 1, 60, 2, 1, 6, DEFAULT, true),
	(6, 3, 56, 34, 35, 1, 52, 3, 1, 4, DEFAULT, false),
	(6, 2, 57, 35, 31, 1, 46, 2, 1, 4, DEFAULT, false),
	(6, 1, 58, 31, 59, 1, 11, 2, 1, 6, DEFAULT, true),
	(6, 3, 59, 7, 33, 1, 12, 2, 1, 5, DEFAULT, true),
	(6, 3, 60, 14, 47, 1, 21, 2, 1, 4, DEFAULT, false),
	(6, 3, 61, 47, 44, 1, 67, 2, 1, 4, DEFAULT, false),
	(6, 3, 63, 24, 64, 1, 76, 2, 1, 5, DEFAULT, true),
	(6, 2, 64, 40, 14, 1, 60, 3, 1, 4, DEFAULT, false),
	(6, 2, 67, 5, 29, 1, 16, 3, 1, 4, DEFAULT, true),
	(6, 2, 68, 29, 69, 1, 44, 3, 1, 4, DEFAULT, false),
	(6, 2, 69, 30, 30, 1, 45, 9, 1, 3, DEFAULT, false),
	(6, 2, 70, 69, 69, 1, 93, 4, 1, 4, DEFAULT, false),
	(6, 3, 71, 69, 35, 1, 45, 2, 1, 4, DEFAULT, false),
	(6, 3, 72, 43, 48, 1, 63, 2, 1, 5, DEFAULT, false),
	(6, 1, 74, 49, 24, 1, 69, 3, 1, 4, DEFAULT, false),
	(6, 2, 76, 17, 6, 1, 39, 2, 1, 3, DEFAULT, false),
	(6, 3, 78, 19, 49, 1, 4, 3, 2, 4, DEFAULT, false),
	(6, 3, 94, 20, 18, 1, 26, 3, 2, 4, DEFAULT, false),
	(6, 1, 95, 18, 96, 1, 32, 2, 1, 7, DEFAULT, true),
	(6, 2, 96, 21, 38, 1, 33, 2, 1, 6, DEFAULT, true),
	(6, 1, 101, 9, 17, 1, 25, 6, 2, 3, DEFAULT, false),
	(6, 3, 102, 40, 19, 1, 103, 2, 1, 4, DEFAULT, false),
	(6, 2, 110, 52, 68, 1, 43, 2, 1, 5, DEFAULT, false),
	(6, 1, 111, 69, 11, 1, 118, 3, 1, 4, DEFAULT, false),
	(6, 2, 115, 34, 69, 1, 116, 2, 1, 4, DEFAULT, false),
	(6, 1, 128, 20, 90, 1, 30, 3, 1, 4, DEFAULT, false),
	(6, 1, 173, 14, 7, 1, 14, 3, 2, 4, DEFAULT, false),
	(6, 1, 188, 22, 189, 1, 57, 3, 1, 5, DEFAULT, false),
	(6, 1, 189, 23, 150, 1, 58, 4, 1, 4, DEFAULT, false),
	(6, 2, 211, 87, 212, 1, 114, 2, 1, 6, DEFAULT, true),
	(6, 2, 212, 88, 115, 1, 115, 2, 1, 5, DEFAULT, false),
	(6, 2, 218, 68, 70, 1, 92, 2, 1, 5, DEFAULT, false),
	(6, 2, 220, 26, 221, 1, 41, 2, 1, 6, DEFAULT, true),
	(6, 2, 221, 27, 52, 1, 42, 2, 1, 5, DEFAULT, false),
	(7, 1, 1, 2, 2, 1, 1, 4, 3, 2, DEFAULT, false),
	(7, 0, 0, -1, 0, 0, 0, 26, 3, 0, DEFAULT, false),
	(7, 1, 2, 0, 0, 1, 1, 11, 3, 1, DEFAULT, false),
	(7, 2, 3, 4, 4, 1, 4, 3, 2, 2, DEFAULT, false),
	(7, 2, 4, 0, 0, 1, 4, 7, 2, 1, DEFAULT, false),
	(7, 3, 5, 0, 0, 1, 7, 8, 3, 1, DEFAULT, false),
	(7, 3, 6, 2, 5, 1, 8, 5, 3, 2, DEFAULT, false),
	(7, 1, 7, 5, 2, 1, 7, 5, 3, 2, DEFAULT, false),
	(7, 2, 8, 1, 9, 1, 2, 2, 2, 3, DEFAULT, false),
	(7, 2, 9, 2, 4, 1, 3, 2, 2, 2, DEFAULT, false),
	(7, 3, 10, 4, 5, 1, 6, 2, 2, 2, DEFAULT, false),
	(7, 3, 11, 7, 6, 1, 7, 3, 2, 3, DEFAULT, false),
	(7, 1, 12, 6, 7, 2, 3, 3, 2, 3, DEFAULT, false),
	(7, 1, 13, 11, 12, 3, 1, 2, 1, 4, DEFAULT, false),
	(7, 1, 14, 12, 15, 2, 3, 2, 2, 4, DEFAULT, false),
	(7, 1, 15, 7, 1, 2, 4, 2, 2, 3, DEFAULT, false),
	(8, 1, 1, 2, 2, 1, 1, 4, 3, 2, DEFAULT, false),
	(8, 1, 2, 0, 0, 1, 1, 11, 3, 1, DEFAULT, false),
	(8, 2, 3, 4, 4, 1, 4, 3, 2, 2, DEFAULT, false),
	(8, 2, 4, 0, 0, 1, 4, 7, 2, 1, DEFAULT, false),
	(8, 3, 5, 0, 0, 1, 7, 8, 3, 1, DEFAULT, false),
	(8, 3, 6, 2, 5, 1, 8, 5, 3, 2, DEFAULT, false),
	(8, 1, 7, 5, 2, 1, 7, 5, 3, 2, DEFAULT, false),
	(8, 2, 8, 1, 9, 1, 2, 2, 2, 3, DEFAULT, false),
	(8, 2, 9, 2, 4, 1, 3, 2, 2, 2, DEFAULT, false),
	(8, 3, 10, 4, 5, 1, 6, 2, 2, 2, DEFAULT, false),
	(8, 3, 11, 7, 6, 1, 7, 3, 2, 3, DEFAULT, false),
	(8, 1, 12, 6, 7, 2, 3, 3, 2, 3, DEFAULT, false),
	(8, 1, 13, 11, 12, 3, 1, 2, 1, 4, DEFAULT, false),
	(8, 1, 14, 12, 15, 2, 3, 2, 2, 4, DEFAULT, false),
	(8, 1, 15, 7, 1, 2, 4, 2, 2, 3, DEFAULT, false),
	(8, 0, 0, -1, 0, 0, 0, 26, 3, 0, DEFAULT, false),
	(9, 1, 1, 0, 0, 1, 1, 14, 1, 1, DEFAULT, false),
	(9, 3, 2, 0, 0, 1, 4, 9, 1, 1, DEFAULT, false),
	(9, 2, 3, 0, 0, 1, 2, 13, 1, 1, DEFAULT, false),
	(9, 3, 4, 1, 2, 1, 3, 5, 1, 2, DEFAULT, false),
	(9, 1, 5, 2, 1, 1, 7, 6, 1, 2, DEFAULT, false),
	(9, 2, 6, 1, 3, 1, 1, 6, 1, 2, DEFAULT, false),
	(9, 3, 7, 3, 5, 1, 6, 3, 1, 3, DEFAULT, true),
	(9, 2, 8, 14, 9, 1, 8, 2, 1, 4, DEFAULT, false),
	(9, 2, 9, 5, 6, 1, 9, 2, 1, 3, DEFAULT, false),
	(9, 1, 10, 6, 11, 1, 1, 4, 1, 3, DEFAULT, false),
	(9, 1, 11, 3, 1, 1, 2, 5, 1, 2, DEFAULT, false),
	(9, 3, 12, 7, 13, 1, 6, 2, 1, 5, DEFAULT, true),
	(9, 3, 13, 5, 14, 1, 7, 2, 1, 4, DEFAULT, true),
	(9, 1, 14, 4, 5, 1, 8, 3, 1, 3, DEFAULT, false),
	(9, 1, 15, 5, 16, 1, 13, 2, 1, 3, DEFAULT, false),
	(9, 1, 16, 1, 1, 1, 14, 2, 1, 2, DEFAULT, false),
	(9, 3, 17, 10, 18, 1, 1, 2, 1, 4, DEFAULT, false),
	(9, 3, 18, 11, 4, 1, 2, 2, 1, 3, DEFAULT, false),
	(9, 2, 19, 2, 3, 1, 5, 2, 1, 2, DEFAULT, false),
	(9, 2, 20, 3, 3, 1, 11, 5, 1, 2, DEFAULT, false),
	(9, 2, 21, 22, 22, 1, 29, 2, 1, 4, DEFAULT, false),
	(9, 2, 22, 20, 20, 1, 29, 3, 1, 3, DEFAULT, false),
	(9, 2, 23, 11, 6, 1, 18, 2, 1, 3, DEFAULT, false),
	(9, 0, 0, -1, 0, 0, 0, 36, 1, 0, DEFAULT, false);


INSERT INTO seqpat_store.queue VALUES
	(7, 1, 1, '{0,a,"2024-05-02 00:00:00+00",last,41}'),
	(7, 1, 1, '{9,new,NULL,NULL,42}'),
	(7, 1, 1, '{1,b,"2024-05-01 04:30:00+00",NULL,0}'),
	(7, 1, 1, '{NULL,a,NULL,NULL,43}'),
	(9, 1, 1, '{a,41}'),
	(9, 1, 1, '{new,42}'),
	(9, 1, 1, '{b,0}'),
	(9, 1, 1, '{a,43}'),
	(7, 1, 1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,50}'),
	(7, 1, -1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,2}'),
	(9, 1, 1, '{NULL,50}'),
	(9, 1, -1, '{NULL,2}'),
	(7, 1, -1, '{2,c,"2024-05-01 00:00:00+00",NULL,10}'),
	(7, 1, -1, '{1,a,"2024-05-01 07:00:00+00","note 21",21}'),
	(9, 1, -1, '{c,10}'),
	(9, 1, -1, '{a,21}'),
	(8, 1, 1, '{0,a,"2024-05-02 00:00:00+00",last,41}'),
	(8, 1, 1, '{9,new,NULL,NULL,42}'),
	(8, 1, 1, '{1,b,"2024-05-01 04:30:00+00",NULL,0}'),
	(8, 1, 1, '{NULL,a,NULL,NULL,43}'),
	(8, 1, 1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,50}'),
	(8, 1, -1, '{2,NULL,"2024-05-01 04:00:00+00",NULL,2}'),
	(8, 1, -1, '{2,c,"2024-05-01 00:00:00+00",NULL,10}'),
	(8, 1, -1, '{1,a,"2024-05-01 07:00:00+00","note 21",21}');


INSERT INTO seqpat_store.sequences VALUES
	(1, 1, 5, NULL, 4, 'u1'),
	(3, 1, 5, NULL, 4, 'u3'),
	(4, 1, 1, NULL, 4, 'one'),
	(5, 1, 18, NULL, 4, 'periodic'),
	(6, 1, 8, NULL, 4, 'o''dd, "key"'),
	(2, 1, 7, NULL, 4, 'u2'),
	(8, 1, 2, NULL, 4, 'same 0'),
	(9, 1, 2, NULL, 4, 'same 1'),
	(10, 1, 2, NULL, 4, 'same 2'),
	(11, 1, 2, NULL, 4, 'same 3'),
	(12, 1, 2, NULL, 4, 'same 4'),
	(13, 1, 2, NULL, 4, 'same 5'),
	(14, 1, 2, NULL, 4, 'same 6'),
	(15, 1, 2, NULL, 4, 'same 7'),
	(16, 1, 2, NULL, 4, 'same 8'),
	(17, 1, 2, NULL, 4, 'same 9'),
	(18, 1, 2, NULL, 4, 'same 10'),
	(19, 1, 2, NULL, 4, 'same 11'),
	(2, 1, 5, NULL, 5, 'u2'),
	(4, 1, 1, NULL, 5, 'one'),
	(5, 1, 18, NULL, 5, 'periodic'),
	(6, 1, 8, NULL, 5, 'o''dd, "key"'),
	(7, 1, 4, NULL, 5, 'gone'),
	(1, -2, 8, NULL, 5, 'u1'),
	(3, 2, 3, NULL, 5, 'u3'),
	(3, 1, 5, '2024-05-01 01:30:00.000003+00', 6, 'short'),
	(1, -16, 165, '2024-04-30 23:43:00.000004+00', 6, 'long'),
	(2, 132, 9, '2024-05-01 02:11:00.000002+00', 6, 'slid'),
	(4, 1, 3, NULL, 6, 'untimed'),
	(1, 1, 9, '2024-05-01 00:00:00+00', 7, '0'),
	(2, 1, 9, '2024-05-01 01:00:00+00', 7, '1'),
	(3, 1, 8, '2024-05-01 00:00:00+00', 7, '2'),
	(1, 1, 9, '2024-05-01 00:00:00+00', 8, '0'),
	(2, 1, 9, '2024-05-01 01:00:00+00', 8, '1'),
	(3, 1, 8, '2024-05-01 00:00:00+00', 8, '2'),
	(1, 1, 36, NULL, 9, '1');


INSERT INTO seqpat_store.sort_keys VALUES
	(1, 1, 7, '["2024-05-01 00:00:00+00","20"]'),
	(1, 2, 7, '["2024-05-01 00:00:00+00","40"]'),
	(1, 3, 7, '["2024-05-01 02:00:00+00","16"]'),
	(1, 4, 7, '["2024-05-01 02:00:00+00","36"]'),
	(1, 5, 7, '["2024-05-01 04:00:00+00","12"]'),
	(1, 6, 7, '["2024-05-01 04:00:00+00","32"]'),
	(1, 7, 7, '["2024-05-01 06:00:00+00","8"]'),
	(1, 8, 7, '["2024-05-01 08:00:00+00","4"]'),
	(1, 9, 7, '["2024-05-01 08:00:00+00","24"]'),
	(2, 1, 7, '["2024-05-01 01:00:00+00","13"]'),
	(2, 2, 7, '["2024-05-01 01:00:00+00","33"]'),
	(2, 3, 7, '["2024-05-01 03:00:00+00","9"]'),
	(2, 4, 7, '["2024-05-01 05:00:00+00","5"]'),
	(2, 5, 7, '["2024-05-01 05:00:00+00","25"]'),
	(2, 6, 7, '["2024-05-01 07:00:00+00","1"]'),
	(2, 7, 7, '["2024-05-01 07:00:00+00","21"]'),
	(2, 8, 7, '["2024-05-01 09:00:00+00","17"]'),
	(2, 9, 7, '["2024-05-01 09:00:00+00","37"]'),
	(3, 1, 7, '["2024-05-01 00:00:00+00","10"]'),
	(3, 2, 7, '["2024-05-01 00:00:00+00","30"]'),
	(3, 3, 7, '["2024-05-01 02:00:00+00","6"]'),
	(3, 4, 7, '["2024-05-01 02:00:00+00","26"]'),
	(3, 5, 7, '["2024-05-01 04:00:00+00","22"]'),
	(3, 6, 7, '["2024-05-01 06:00:00+00","18"]'),
	(3, 7, 7, '["2024-05-01 06:00:00+00","38"]'),
	(3, 8, 7, '["2024-05-01 08:00:00+00","14"]'),
	(1, 1, 8, '["2024-05-01 00:00:00+00","20"]'),
	(1, 2, 8, '["2024-05-01 00:00:00+00","40"]'),
	(1, 3, 8, '["2024-05-01 02:00:00+00","16"]'),
	(1, 4, 8, '["2024-05-01 02:00:00+00","36"]'),
	(1, 5, 8, '["2024-05-01 04:00:00+00","12"]'),
	(1, 6, 8, '["2024-05-01 04:00:00+00","32"]'),
	(1, 7, 8, '["2024-05-01 06:00:00+00","8"]'),
	(1, 8, 8, '["2024-05-01 08:00:00+00","4"]'),
	(1, 9, 8, '["2024-05-01 08:00:00+00","24"]'),
	(2, 1, 8, '["2024-05-01 01:00:00+00","13"]'),
	(2, 2, 8, '["2024-05-01 01:00:00+00","33"]'),
	(2, 3, 8, '["2024-05-01 03:00:00+00","9"]'),
	(2, 4, 8, '["2024-05-01 05:00:00+00","5"]'),
	(2, 5, 8, '["2024-05-01 05:00:00+00","25"]'),
	(2, 6, 8, '["2024-05-01 07:00:00+00","1"]'),
	(2, 7, 8, '["2024-05-01 07:00:00+00","21"]'),
	(2, 8, 8, '["2024-05-01 09:00:00+00","17"]'),
	(2, 9, 8, '["2024-05-01 09:00:00+00","37"]'),
	(3, 1, 8, '["2024-05-01 00:00:00+00","10"]'),
	(3, 2, 8, '["2024-05-01 00:00:00+00","30"]'),
	(3, 3, 8, '["2024-05-01 02:00:00+00","6"]'),
	(3, 4, 8, '["2024-05-01 02:00:00+00","26"]'),
	(3, 5, 8, '["2024-05-01 04:00:00+00","22"]'),
	(3, 6, 8, '["2024-05-01 06:00:00+00","18"]'),
	(3, 7, 8, '["2024-05-01 06:00:00+00","38"]'),
	(3, 8, 8, '["2024-05-01 08:00:00+00","14"]'),
	(1, 1, 9, '["1"]'),
	(1, 2, 9, '["3"]'),
	(1, 3, 9, '["4"]'),
	(1, 4, 9, '["5"]'),
	(1, 5, 9, '["6"]'),
	(1, 6, 9, '["7"]'),
	(1, 7, 9, '["8"]'),
	(1, 8, 9, '["9"]'),
	(1, 9, 9, '["10"]'),
	(1, 10, 9, '["11"]'),
	(1, 11, 9, '["12"]'),
	(1, 12, 9, '["13"]'),
	(1, 13, 9, '["14"]'),
	(1, 14, 9, '["15"]'),
	(1, 15, 9, '["16"]'),
	(1, 16, 9, '["17"]'),
	(1, 17, 9, '["18"]'),
	(1, 18, 9, '["19"]'),
	(1, 19, 9, '["20"]'),
	(1, 20, 9, '["21"]'),
	(1, 21, 9, '["22"]'),
	(1, 22, 9, '["23"]'),
	(1, 23, 9, '["24"]'),
	(1, 24, 9, '["25"]'),
	(1, 25, 9, '["26"]'),
	(1, 26, 9, '["27"]'),
	(1, 27, 9, '["30"]'),
	(1, 28, 9, '["31"]'),
	(1, 29, 9, '["32"]'),
	(1, 30, 9, '["33"]'),
	(1, 31, 9, '["35"]'),
	(1, 32, 9, '["36"]'),
	(1, 33, 9, '["37"]'),
	(1, 34, 9, '["38"]'),
	(1, 35, 9, '["39"]'),
	(1, 36, 9, '["40"]');


INSERT INTO seqpat_store.terminals VALUES
	(4, 0, 1, 1, 3),
	(4, 0, 1, 2, 4),
	(4, 0, 1, 3, 5),
	(4, 0, 1, 4, 1),
	(4, 0, 1, 5, 2),
	(4, 4, 3, 1, 4),
	(4, 4, 3, 2, 5),
	(4, 4, 3, 3, 1),
	(4, 4, 3, 4, 2),
	(4, 0, 4, 1, 6),
	(4, 1, 5, 1, 7),
	(4, 1, 5, 2, 8),
	(4, 0, 5, 3, 7),
	(4, 0, 5, 4, 8),
	(4, 0, 5, 5, 9),
	(4, 0, 5, 6, 10),
	(4, 0, 5, 7, 11),
	(4, 0, 5, 8, 12),
	(4, 0, 5, 9, 13),
	(4, 0, 5, 10, 14),
	(4, 0, 5, 11, 15),
	(4, 0, 5, 12, 16),
	(4, 0, 5, 13, 17),
	(4, 0, 5, 14, 18),
	(4, 0, 5, 15, 19),
	(4, 0, 5, 16, 20),
	(4, 0, 5, 17, 1),
	(4, 0, 5, 18, 2),
	(4, 5, 6, 1, 0),
	(4, 6, 6, 2, 0),
	(4, 7, 6, 3, 1),
	(4, 7, 6, 4, 2),
	(4, 7, 6, 5, 0),
	(4, 8, 6, 6, 0),
	(4, 9, 6, 7, 0),
	(4, 10, 6, 8, 0),
	(4, 3, 2, 1, 3),
	(4, 3, 2, 2, 4),
	(4, 3, 2, 3, 5),
	(4, 4, 2, 4, 22),
	(4, 4, 2, 5, 23),
	(4, 0, 3, 5, 25),
	(4, 4, 2, 6, 24),
	(4, 0, 2, 7, 25),
	(4, 0, 8, 1, 26),
	(4, 0, 8, 2, 6),
	(4, 0, 9, 1, 26),
	(4, 0, 9, 2, 6),
	(4, 0, 10, 1, 26),
	(4, 0, 10, 2, 6),
	(4, 0, 11, 1, 26),
	(4, 0, 11, 2, 6),
	(4, 0, 12, 1, 26),
	(4, 0, 12, 2, 6),
	(4, 0, 13, 1, 26),
	(4, 0, 13, 2, 6),
	(4, 0, 14, 1, 26),
	(4, 0, 14, 2, 6),
	(4, 0, 15, 1, 26),
	(4, 0, 15, 2, 6),
	(4, 0, 16, 1, 26),
	(4, 0, 16, 2, 6),
	(4, 0, 17, 1, 26),
	(4, 0, 17, 2, 6),
	(4, 0, 18, 1, 26),
	(4, 0, 18, 2, 6),
	(4, 0, 19, 1, 26),
	(4, 0, 19, 2, 6),
	(5, 0, 1, 1, 3),
	(5, 0, 1, 2, 4),
	(5, 0, 1, 3, 5),
	(5, 0, 1, 4, 1),
	(5, 0, 1, 5, 2),
	(5, 0, 2, 1, 3),
	(5, 0, 2, 2, 4),
	(5, 0, 2, 3, 5),
	(5, 0, 2, 4, 1),
	(5, 0, 2, 5, 2),
	(5, 0, 3, 2, 5),
	(5, 0, 4, 1, 6),
	(5, 0, 5, 1, 7),
	(5, 0, 5, 2, 8),
	(5, 0, 5, 3, 7),
	(5, 0, 5, 4, 8),
	(5, 0, 5, 5, 7),
	(5, 0, 5, 6, 8),
	(5, 0, 5, 7, 7),
	(5, 0, 5, 8, 8),
	(5, 0, 5, 9, 7),
	(5, 0, 5, 10, 8),
	(5, 0, 5, 11, 7),
	(5, 0, 5, 12, 8),
	(5, 0, 5, 13, 7),
	(5, 0, 5, 14, 8),
	(5, 0, 5, 15, 7),
	(5, 0, 5, 16, 8),
	(5, 0, 5, 17, 1),
	(5, 0, 5, 18, 2),
	(5, 5, 6, 1, 0),
	(5, 6, 6, 2, 0),
	(5, 7, 6, 3, 1),
	(5, 7, 6, 4, 2),
	(5, 7, 6, 5, 0),
	(5, 8, 6, 6, 0),
	(5, 9, 6, 7, 0),
	(5, 10, 6, 8, 0),
	(5, 11, 7, 1, 1),
	(5, 11, 7, 2, 2),
	(5, 11, 7, 3, 9),
	(5, 0, 7, 4, 9),
	(5, 0, 1, -2, 5),
	(5, 0, 1, -1, 7),
	(5, 0, 1, 0, 8),
	(5, 0, 3, 3, 1),
	(5, 0, 3, 4, 2),
	(6, 3, 1, 1, 10),
	(6, 2, 1, 4, 78),
	(6, 1, 1, 5, 45),
	(6, 1, 1, 11, 58),
	(6, 1, 1, 12, 59),
	(6, 1, 1, 14, 65),
	(6, 1, 1, 15, 66),
	(6, 3, 1, 16, 89),
	(6, 3, 1, 2, 32),
	(6, 3, 1, 3, 8),
	(6, 1, 1, 6, 46),
	(6, 1, 1, 7, 7),
	(6, 3, 1, 17, 25),
	(6, 3, 1, 18, 26),
	(6, 2, 1, 19, 91),
	(6, 3, 1, 23, 204),
	(6, 3, 1, 24, 205),
	(6, 3, 1, 25, 206),
	(6, 3, 1, 26, 94),
	(6, 1, 1, 27, 92),
	(6, 1, 1, 28, 93),
	(6, 3, 1, 32, 95),
	(6, 3, 1, 33, 96),
	(6, 3, 1, 34, 38),
	(6, 3, 1, 35, 22),
	(6, 3, 1, 36, 23),
	(6, 2, 1, 37, 36),
	(6, 2, 1, 38, 75),
	(6, 2, 1, 40, 25),
	(6, 3, 1, 43, 110),
	(6, 3, 1, 44, 68),
	(6, 2, 1, 49, 32),
	(6, 2, 1, 50, 33),
	(6, 1, 1, 51, 41),
	(6, 1, 1, 52, 42),
	(6, 3, 1, 60, 54),
	(6, 3, 1, 61, 41),
	(6, 3, 1, 62, 42),
	(6, 3, 1, 67, 61),
	(6, 1, 1, 68, 73),
	(6, 2, 1, 69, 83),
	(6, 2, 1, 70, 50),
	(6, 2, 1, 71, 51),
	(6, 3, 1, 72, 52),
	(6, 3, 1, 74, 53),
	(6, 2, 1, 75, 62),
	(6, 2, 1, 76, 63),
	(6, 2, 1, 77, 54),
	(6, 2, 1, 78, 55),
	(6, 2, 1, 79, 56),
	(6, 1, 1, 80, 57),
	(6, 3, 1, 81, 58),
	(6, 3, 1, 82, 59),
	(6, 3, 1, 83, 33),
	(6, 1, 1, 86, 62),
	(6, 1, 1, 87, 63),
	(6, 1, 1, 88, 64),
	(6, 2, 1, 89, 65),
	(6, 2, 1, 90, 66),
	(6, 1, 1, 96, 72),
	(6, 2, 1, 97, 73),
	(6, 2, 1, 98, 74),
	(6, 3, 1, 99, 75),
	(6, 3, 1, 100, 76),
	(6, 3, 1, 101, 77),
	(6, 3, 1, 102, 39),
	(6, 3, 1, 103, 102),
	(6, 3, 1, 104, 208),
	(6, 3, 1, 105, 79),
	(6, 1, 1, 106, 79),
	(6, 1, 1, 107, 80),
	(6, 1, 1, 108, 81),
	(6, 1, 1, 110, 83),
	(6, 2, 1, 111, 84),
	(6, 2, 1, 112, 85),
	(6, 1, 1, 120, 89),
	(6, 1, 1, 121, 25),
	(6, 1, 1, 122, 26),
	(6, 1, 1, 123, 12),
	(6, 3, 1, 128, 92),
	(6, 3, 1, 129, 93),
	(6, 1, 1, 131, 94),
	(6, 1, 1, 132, 95),
	(6, 1, 1, 133, 96),
	(6, 1, 1, 134, 97),
	(6, 1, 1, 135, 98),
	(6, 1, 1, 136, 77),
	(6, 3, 1, 137, 99),
	(6, 3, 1, 138, 100),
	(6, 1, 1, 140, 102),
	(6, 2, 1, 141, 93),
	(6, 3, 1, 55, 222),
	(6, 2, 1, 56, 97),
	(6, 3, 1, 20, 87),
	(6, 1, 1, 21, 60),
	(6, 1, 1, 22, 47),
	(6, 1, 1, 29, 84),
	(6, 1, 1, 30, 85),
	(6, 1, 1, 31, 86),
	(6, 2, 1, 39, 76),
	(6, 2, 1, 41, 220),
	(6, 2, 1, 42, 221),
	(6, 2, 1, 45, 71),
	(6, 2, 1, 46, 57),
	(6, 2, 1, 47, 31),
	(6, 1, 1, 48, 34),
	(6, 1, 1, 53, 53),
	(6, 2, 2, 132, 204),
	(6, 2, 2, 133, 205),
	(6, 1, 2, 136, 87),
	(6, 0, 2, 137, 173),
	(6, 0, 2, 138, 7),
	(6, 2, 2, 135, 94),
	(6, 0, 2, 139, 5),
	(6, 0, 2, 140, 2),
	(6, 0, 3, 1, 208),
	(6, 0, 3, 2, 82),
	(6, 0, 3, 3, 49),
	(6, 0, 3, 4, 3),
	(6, 0, 3, 5, 4),
	(6, 2, 1, 114, 211),
	(6, 2, 1, 117, 219),
	(6, 1, 1, 124, 217),
	(6, 1, 1, -16, 211),
	(6, 1, 1, -15, 212),
	(6, 1, 1, -14, 115),
	(6, 1, 1, -12, 32),
	(6, 1, 1, -10, 21),
	(6, 2, 1, -7, 217),
	(6, 2, 1, -6, 110),
	(6, 1, 1, -5, 218),
	(6, 1, 1, -4, 219),
	(6, 1, 1, -3, 111),
	(6, 1, 1, -2, 220),
	(6, 1, 1, -1, 221),
	(6, 1, 1, 0, 52),
	(6, 2, 1, 57, 98),
	(6, 2, 1, 58, 77),
	(6, 2, 1, 59, 39),
	(6, 0, 1, 142, 222),
	(6, 0, 1, 143, 223),
	(6, 0, 1, 144, 188),
	(6, 0, 1, 145, 189),
	(6, 0, 1, 146, 150),
	(6, 0, 1, 147, 17),
	(6, 0, 1, 148, 2),
	(6, 2, 2, 134, 206),
	(6, 3, 1, -13, 111),
	(6, 1, 1, -11, 8),
	(6, 1, 1, -9, 128),
	(6, 1, 1, -8, 90),
	(6, 3, 1, 8, 27),
	(6, 2, 1, 9, 22),
	(6, 2, 1, 10, 23),
	(6, 1, 1, 13, 33),
	(6, 1, 1, 54, 36),
	(6, 2, 1, 63, 72),
	(6, 2, 1, 64, 48),
	(6, 3, 1, 65, 45),
	(6, 3, 1, 66, 46),
	(6, 3, 1, 73, 29),
	(6, 3, 1, 84, 60),
	(6, 1, 1, 85, 61),
	(6, 2, 1, 91, 67),
	(6, 2, 1, 92, 218),
	(6, 2, 1, 93, 70),
	(6, 3, 1, 94, 70),
	(6, 3, 1, 95, 71),
	(6, 1, 1, 109, 82),
	(6, 2, 1, 113, 86),
	(6, 2, 1, 115, 212),
	(6, 2, 1, 116, 115),
	(6, 2, 1, 118, 111),
	(6, 2, 1, 119, 11),
	(6, 1, 1, 125, 28),
	(6, 1, 1, 126, 6),
	(6, 3, 1, 127, 91),
	(6, 3, 1, 130, 37),
	(6, 3, 1, 139, 101),
	(6, 0, 4, 1, 14),
	(6, 0, 4, 2, 15),
	(6, 0, 4, 3, 1),
	(7, 1, 1, 1, 1),
	(7, 2, 1, 2, 8),
	(7, 2, 1, 3, 9),
	(7, 2, 1, 4, 3),
	(7, 3, 1, 5, 3),
	(7, 1, 1, 6, 10),
	(7, 0, 1, 7, 11),
	(7, 0, 1, 8, 6),
	(7, 0, 1, 9, 5),
	(7, 1, 2, 1, 3),
	(7, 1, 2, 2, 4),
	(7, 2, 2, 3, 14),
	(7, 2, 2, 4, 15),
	(7, 3, 2, 5, 8),
	(7, 3, 2, 6, 9),
	(7, 2, 2, 7, 10),
	(7, 2, 2, 8, 5),
	(7, 0, 2, 9, 4),
	(7, 3, 3, 1, 13),
	(7, 3, 3, 2, 12),
	(7, 1, 3, 3, 13),
	(7, 3, 3, 4, 14),
	(7, 3, 3, 5, 15),
	(7, 3, 3, 6, 1),
	(7, 0, 3, 7, 6),
	(7, 0, 3, 8, 5),
	(8, 1, 1, 1, 1),
	(8, 2, 1, 2, 8),
	(8, 2, 1, 3, 9),
	(8, 2, 1, 4, 3),
	(8, 3, 1, 5, 3),
	(8, 1, 1, 6, 10),
	(8, 0, 1, 7, 11),
	(8, 0, 1, 8, 6),
	(8, 0, 1, 9, 5),
	(8, 1, 2, 1, 3),
	(8, 1, 2, 2, 4),
	(8, 2, 2, 3, 14),
	(8, 2, 2, 4, 15),
	(8, 3, 2, 5, 8),
	(8, 3, 2, 6, 9),
	(8, 2, 2, 7, 10),
	(8, 2, 2, 8, 5),
	(8, 0, 2, 9, 4),
	(8, 3, 3, 1, 13),
	(8, 3, 3, 2, 12),
	(8, 1, 3, 3, 13),
	(8, 3, 3, 4, 14),
	(8, 3, 3, 5, 15),
	(8, 3, 3, 6, 1),
	(8, 0, 3, 7, 6),
	(8, 0, 3, 8, 5),
	(9, 3, 1, 1, 17),
	(9, 3, 1, 2, 18),
	(9, 3, 1, 3, 4),
	(9, 3, 1, 4, 2),
	(9, 3, 1, 5, 19),
	(9, 2, 1, 6, 12),
	(9, 2, 1, 7, 13),
	(9, 2, 1, 8, 8),
	(9, 2, 1, 9, 9),
	(9, 2, 1, 10, 6),
	(9, 3, 1, 11, 20),
	(9, 1, 1, 12, 7),
	(9, 3, 1, 13, 15),
	(9, 3, 1, 14, 16),
	(9, 1, 1, 15, 8),
	(9, 1, 1, 16, 9),
	(9, 2, 1, 17, 10),
	(9, 3, 1, 18, 23),
	(9, 3, 1, 19, 6),
	(9, 1, 1, 20, 12),
	(9, 1, 1, 21, 13),
	(9, 1, 1, 22, 14),
	(9, 2, 1, 23, 15),
	(9, 2, 1, 24, 16),
	(9, 2, 1, 25, 17),
	(9, 2, 1, 26, 18),
	(9, 2, 1, 27, 4),
	(9, 2, 1, 28, 19),
	(9, 2, 1, 29, 21),
	(9, 1, 1, 30, 21),
	(9, 1, 1, 31, 22),
	(9, 1, 1, 32, 20),
	(9, 1, 1, 33, 23),
	(9, 0, 1, 34, 10),
	(9, 0, 1, 35, 11),
	(9, 0, 1, 36, 1);


SELECT pg_catalog.setval('seqpat_store.datasets_id_seq', 9, true);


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
    ADD CONSTRAINT blocks_pkey PRIMARY KEY (dataset_id, sequence_id, number);


ALTER TABLE ONLY seqpat_store.datasets
    ADD CONSTRAINT datasets_name_key UNIQUE (name);


ALTER TABLE ONLY seqpat_store.datasets
    ADD CONSTRAINT datasets_pkey PRIMARY KEY (id);


ALTER TABLE ONLY seqpat_store.event_data
    ADD CONSTRAINT event_data_pkey PRIMARY KEY (dataset_id, sequence_id, "position");


ALTER TABLE ONLY seqpat_store.items
    ADD CONSTRAINT items_pkey PRIMARY KEY (dataset_id, code);


ALTER TABLE ONLY seqpat_store.nodes
    ADD CONSTRAINT nodes_pkey PRIMARY KEY (dataset_id, id);


ALTER TABLE ONLY seqpat_store.sequences
    ADD CONSTRAINT sequences_dataset_id_key_key UNIQUE (dataset_id, key);


ALTER TABLE ONLY seqpat_store.sequences
    ADD CONSTRAINT sequences_pkey PRIMARY KEY (dataset_id, id);


ALTER TABLE ONLY seqpat_store.sort_keys
    ADD CONSTRAINT sort_keys_pkey PRIMARY KEY (dataset_id, sequence_id, "position");


ALTER TABLE ONLY seqpat_store.terminals
    ADD CONSTRAINT terminals_pkey PRIMARY KEY (dataset_id, sequence_id, "position");


CREATE INDEX items_by_text ON seqpat_store.items USING btree (dataset_id, hashtextextended(item, (0)::bigint));


CREATE INDEX nodes_by_arc ON seqpat_store.nodes USING btree (dataset_id, parent, first_item);


CREATE INDEX nodes_by_tier ON seqpat_store.nodes USING btree (dataset_id, parent, tier) WHERE (tier >= 5);


CREATE INDEX nodes_with_long_arcs ON seqpat_store.nodes USING btree (dataset_id, tier) WHERE long_arc;


CREATE INDEX queue_by_dataset ON seqpat_store.queue USING btree (dataset_id);


CREATE INDEX sequences_by_first_time ON seqpat_store.sequences USING btree (dataset_id, first_time) WHERE (first_time IS NOT NULL);


CREATE INDEX terminals_by_arc ON seqpat_store.terminals USING btree (dataset_id, parent, first_item);


ALTER INDEX app.parted_pkey ATTACH PARTITION app.early_pkey;


ALTER INDEX app.parted_pkey ATTACH PARTITION app.late_pkey;


CREATE TRIGGER seqpat_7_delete AFTER DELETE ON app.events REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_7();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_7_delete;


CREATE TRIGGER seqpat_7_insert AFTER INSERT ON app.events REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_7();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_7_insert;


CREATE TRIGGER seqpat_7_truncate AFTER TRUNCATE ON app.events FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_7();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_7_truncate;


CREATE TRIGGER seqpat_7_update AFTER UPDATE ON app.events REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_7();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_7_update;


CREATE TRIGGER seqpat_8_delete AFTER DELETE ON app.early REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.early ENABLE ALWAYS TRIGGER seqpat_8_delete;


CREATE TRIGGER seqpat_8_delete AFTER DELETE ON app.late REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.late ENABLE ALWAYS TRIGGER seqpat_8_delete;


CREATE TRIGGER seqpat_8_delete AFTER DELETE ON app.parted REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_8_delete;


CREATE TRIGGER seqpat_8_insert AFTER INSERT ON app.early REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.early ENABLE ALWAYS TRIGGER seqpat_8_insert;


CREATE TRIGGER seqpat_8_insert AFTER INSERT ON app.late REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.late ENABLE ALWAYS TRIGGER seqpat_8_insert;


CREATE TRIGGER seqpat_8_insert AFTER INSERT ON app.parted REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_8_insert;


CREATE TRIGGER seqpat_8_merge BEFORE INSERT ON app.parted FOR EACH ROW WHEN (false) EXECUTE FUNCTION seqpat_store.queue_reload_8();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_8_merge;


CREATE TRIGGER seqpat_8_partition AFTER INSERT OR DELETE OR UPDATE ON app.parted FOR EACH ROW EXECUTE FUNCTION seqpat_store.queue_reload_8();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_8_partition;


CREATE TRIGGER seqpat_8_truncate AFTER TRUNCATE ON app.early FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_8();

ALTER TABLE app.early ENABLE ALWAYS TRIGGER seqpat_8_truncate;


CREATE TRIGGER seqpat_8_truncate AFTER TRUNCATE ON app.late FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_8();

ALTER TABLE app.late ENABLE ALWAYS TRIGGER seqpat_8_truncate;


CREATE TRIGGER seqpat_8_truncate AFTER TRUNCATE ON app.parted FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_8();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_8_truncate;


CREATE TRIGGER seqpat_8_update AFTER UPDATE ON app.early REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.early ENABLE ALWAYS TRIGGER seqpat_8_update;


CREATE TRIGGER seqpat_8_update AFTER UPDATE ON app.late REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.late ENABLE ALWAYS TRIGGER seqpat_8_update;


CREATE TRIGGER seqpat_8_update AFTER UPDATE ON app.parted REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_8();

ALTER TABLE app.parted ENABLE ALWAYS TRIGGER seqpat_8_update;


CREATE TRIGGER seqpat_9_delete AFTER DELETE ON app.events REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_9();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_9_delete;


CREATE TRIGGER seqpat_9_insert AFTER INSERT ON app.events REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_9();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_9_insert;


CREATE TRIGGER seqpat_9_truncate AFTER TRUNCATE ON app.events FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_reload_9();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_9_truncate;


CREATE TRIGGER seqpat_9_update AFTER UPDATE ON app.events REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION seqpat_store.queue_rows_9();

ALTER TABLE app.events ENABLE ALWAYS TRIGGER seqpat_9_update;


GRANT USAGE ON SCHEMA app TO released_writer;


GRANT USAGE ON SCHEMA mine TO released_reader;


GRANT USAGE ON SCHEMA seqpat TO released_reader;
GRANT USAGE ON SCHEMA seqpat TO released_writer;


GRANT USAGE ON SCHEMA seqpat_store TO released_writer;


REVOKE ALL ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.events(dataset text, sequence text, start bigint, count bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.find(dataset text, items text[], max_rows bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat.find_in_context(dataset text, items text[], context bigint, max_rows bigint) TO released_writer;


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


REVOKE ALL ON FUNCTION seqpat.support(dataset text, items text[], support_by text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.support(dataset text, items text[], support_by text) TO released_reader;
GRANT ALL ON FUNCTION seqpat.support(dataset text, items text[], support_by text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) TO released_reader;
GRANT ALL ON FUNCTION seqpat.tune(dataset text, support_by text, min_support bigint, min_support_ratio double precision, min_confidence double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.add_data(dataset integer, places seqpat_store.place[], documents text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.add_data(dataset integer, places seqpat_store.place[], documents text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.add_events(dataset integer, places seqpat_store.place[], piece_items text[], piece_times text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.add_events(dataset integer, places seqpat_store.place[], piece_items text[], piece_times text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.arcs_around(q seqpat_store.question, threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.arcs_around(q seqpat_store.question, threshold bigint, reach integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.arcs_below(q seqpat_store.question, seeds seqpat_store.arc[], threshold bigint, reach integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.arcs_below(q seqpat_store.question, seeds seqpat_store.arc[], threshold bigint, reach integer) TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.datasets TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.ask(d seqpat_store.datasets, support_by text, min_support bigint, ratio double precision, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.ask(d seqpat_store.datasets, support_by text, min_support bigint, ratio double precision, kind text, min_length bigint, max_length bigint, starts_with text[], ends_with text[], containing text[], top bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.attach(dataset integer, relation regclass, sequence_column text, item_columns text[], order_columns text[], time_column text, data_columns text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.attach(dataset integer, relation regclass, sequence_column text, item_columns text[], order_columns text[], time_column text, data_columns text[]) TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.attachments TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.attached_table(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.attached_table(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.attachment(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.attachment(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.capture_columns(dataset integer, columns text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.capture_columns(dataset integer, columns text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.cells_expression(columns text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.cells_expression(columns text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.certain_pairings(q seqpat_store.question) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.certain_pairings(q seqpat_store.question) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_length(d seqpat_store.datasets, parameter text, length bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_length(d seqpat_store.datasets, parameter text, length bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_size(q seqpat_store.question, candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_size(q seqpat_store.question, candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.check_thresholds(support_by text, min_support bigint, ratio double precision, confidence double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.check_thresholds(support_by text, min_support bigint, ratio double precision, confidence double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.child(dataset integer, node bigint, item integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.child(dataset integer, node bigint, item integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.clear_dataset(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.clear_dataset(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.clear_tree(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.clear_tree(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.code(dataset integer, wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.code(dataset integer, wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.codes_at(dataset integer, sequence bigint, first bigint, count bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.codes_at(dataset integer, sequence bigint, first bigint, count bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.columns_named(relation regclass, given text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.columns_named(relation regclass, given text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.dataset(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.dataset(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.decoded(dataset integer, codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.decoded(dataset integer, codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.define_trigger_functions(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.define_trigger_functions(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.detach(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.detach(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.drop_dataset(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.drop_dataset(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.encode_items(dataset integer, wanted text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.encode_items(dataset integer, wanted text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.encoded(dataset integer, parameter text, items text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.encoded(dataset integer, parameter text, items text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.events_between(dataset integer, sequence bigint, first bigint, stop bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.events_between(dataset integer, sequence bigint, first bigint, stop bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.exactly(number double precision) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.exactly(number double precision) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.excess(dataset integer, longest_item integer, candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.excess(dataset integer, longest_item integer, candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.family(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.family(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.finish_load(dataset integer, node_count bigint, sequence_count bigint, event_count bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.finish_load(dataset integer, node_count bigint, sequence_count bigint, event_count bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.followers(dataset integer, node bigint, depth integer, ref_sequence bigint, ref_position bigint, arc_occurrences bigint, arc_sequences bigint, length integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.followers(dataset integer, node bigint, depth integer, ref_sequence bigint, ref_position bigint, arc_occurrences bigint, arc_sequences bigint, length integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.frequent_children(dataset integer, cap integer, by_sequences boolean, node bigint, threshold bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.frequent_children(dataset integer, cap integer, by_sequences boolean, node bigint, threshold bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.grant_access(role_name text, writes boolean) FROM PUBLIC;


REVOKE ALL ON FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.keep_statistics_fresh(events bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.keep_statistics_fresh(events bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.known_support(dataset integer, by_sequences boolean, codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.known_support(dataset integer, by_sequences boolean, codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.label(dataset integer, sequence bigint, first bigint, length bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.label(dataset integer, sequence bigint, first bigint, length bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat_store.label(dataset integer, sequence bigint, first bigint, length bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.leading_pairings(q seqpat_store.question, pairings seqpat_store.pairing[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.leading_pairings(q seqpat_store.question, pairings seqpat_store.pairing[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.locate(d seqpat_store.datasets, items text[], support_by text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.locate(d seqpat_store.datasets, items text[], support_by text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.lock_dataset(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.lock_dataset(wanted text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.locus(dataset integer, cap integer, by_sequences boolean, codes integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.locus(dataset integer, cap integer, by_sequences boolean, codes integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.max_rows() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.max_rows() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.missing_triggers(dataset integer, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.missing_triggers(dataset integer, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.node(dataset integer, wanted bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.node(dataset integer, wanted bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.occurrences(d seqpat_store.datasets, items text[], max_rows bigint, context bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.occurrences(d seqpat_store.datasets, items text[], max_rows bigint, context bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_changes(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_changes(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.open_table(a seqpat_store.attachments, sort_columns text[], sort_types text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.open_table(a seqpat_store.attachments, sort_columns text[], sort_types text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.outwait_autovacuum(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.outwait_autovacuum(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.pairings(q seqpat_store.question, stretches seqpat_store.stretch[], min_confidence numeric) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.pairings(q seqpat_store.question, stretches seqpat_store.stretch[], min_confidence numeric) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.pieces(dataset integer, sequence bigint, first bigint, stop bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.pieces(dataset integer, sequence bigint, first bigint, stop bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.places_below(dataset integer, node bigint, ref_sequence bigint, ref_position bigint, max_rows bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.places_below(dataset integer, node bigint, ref_sequence bigint, ref_position bigint, max_rows bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_children(dataset integer, parents bigint[], counts integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_children(dataset integer, parents bigint[], counts integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_events(dataset integer, spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_events(dataset integer, spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_expired(dataset integer, before timestamp with time zone) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_expired(dataset integer, before timestamp with time zone) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_matches(dataset integer, cap integer, text integer[], runs seqpat_store.run[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_matches(dataset integer, cap integer, text integer[], runs seqpat_store.run[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_paths(dataset integer, lowest bigint[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_paths(dataset integer, lowest bigint[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_sequences(dataset integer, keys text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_sequences(dataset integer, keys text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_sort_keys(dataset integer, spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_sort_keys(dataset integer, spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_terminals(dataset integer, spans seqpat_store.span[], tails seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_terminals(dataset integer, spans seqpat_store.span[], tails seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.read_texts(dataset integer, spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.read_texts(dataset integer, spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.remove_claimed() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.remove_claimed() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.remove_events(dataset integer, cuts seqpat_store.cut[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.remove_events(dataset integer, cuts seqpat_store.cut[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.remove_sort_keys(dataset integer, spans seqpat_store.span[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.remove_sort_keys(dataset integer, spans seqpat_store.span[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.require(sound boolean, message text, hint text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.require(sound boolean, message text, hint text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.run_ends(dataset integer, sequence bigint, first bigint, shortest integer, longest integer, run integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.run_ends(dataset integer, sequence bigint, first bigint, shortest integer, longest integer, run integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.seeds(q seqpat_store.question, threshold bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sequence(dataset integer, wanted bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sequence(dataset integer, wanted bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.signature(a seqpat_store.attachments, relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.signature(a seqpat_store.attachments, relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.sorted_keys(sort_keys json, types text[], collations text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.sorted_keys(sort_keys json, types text[], collations text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.spelled(dataset integer, candidates seqpat_store.candidate[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.spelled(dataset integer, candidates seqpat_store.candidate[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.swap_settings(settings jsonb) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.swap_settings(settings jsonb) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.table_columns(relation regclass) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.table_columns(relation regclass) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.table_named(given text) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.table_named(given text) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.terminal(dataset integer, sequence bigint, at bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.terminal(dataset integer, sequence bigint, at bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.text_settings() FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.text_settings() TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) TO released_reader;
GRANT ALL ON FUNCTION seqpat_store.threshold(at_least bigint, ratio double precision, total bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.times_or_nulls(times timestamp with time zone[], items integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.times_or_nulls(times timestamp with time zone[], items integer[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.top_pairings(q seqpat_store.question, min_confidence numeric) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.top_pairings(q seqpat_store.question, min_confidence numeric) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.top_stretches(q seqpat_store.question) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.top_stretches(q seqpat_store.question) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.transitions(dataset integer, cap integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.transitions(dataset integer, cap integer) TO released_reader;
GRANT ALL ON FUNCTION seqpat_store.transitions(dataset integer, cap integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.triggers_of(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.triggers_of(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.undefine_trigger_functions(dataset integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.undefine_trigger_functions(dataset integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unextendable(q seqpat_store.question, arcs seqpat_store.arc[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unextendable(q seqpat_store.question, arcs seqpat_store.arc[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.uninstall_triggers(a seqpat_store.attachments) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.uninstall_triggers(a seqpat_store.attachments) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unused_keys(dataset integer, count bigint, taken text[]) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unused_keys(dataset integer, count bigint, taken text[]) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.unused_node_ids(dataset integer, wanted integer) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.unused_node_ids(dataset integer, wanted integer) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.walk(q seqpat_store.question, threshold bigint, reach integer, OUT stretches seqpat_store.stretch[], OUT beyond bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.walk(q seqpat_store.question, threshold bigint, reach integer, OUT stretches seqpat_store.stretch[], OUT beyond bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.write_sequences(dataset integer, spans seqpat_store.span[], keys text[], added_sequences bigint, added_events bigint, next_id bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.write_sequences(dataset integer, spans seqpat_store.span[], keys text[], added_sequences bigint, added_events bigint, next_id bigint) TO released_writer;


REVOKE ALL ON FUNCTION seqpat_store.write_tree(dataset integer, new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[], removed_nodes bigint[], new_terminals seqpat_store.terminal_row[], changed_terminals seqpat_store.terminal_row[], removed_terminals seqpat_store.place[], removed_items integer[], next_id bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION seqpat_store.write_tree(dataset integer, new_nodes seqpat_store.written_node[], changed_nodes seqpat_store.written_node[], removed_nodes bigint[], new_terminals seqpat_store.terminal_row[], changed_terminals seqpat_store.terminal_row[], removed_terminals seqpat_store.place[], removed_items integer[], next_id bigint) TO released_writer;


GRANT SELECT ON TABLE app.parted TO released_writer;


GRANT SELECT ON TABLE app.events TO released_writer;


GRANT SELECT ON TABLE mine.function_events TO released_reader;


GRANT SELECT ON TABLE mine.function_find TO released_reader;


GRANT SELECT ON TABLE mine.function_find_in_context TO released_reader;


GRANT SELECT ON TABLE mine.function_patterns TO released_reader;


GRANT SELECT ON TABLE mine.function_predict TO released_reader;


GRANT SELECT ON TABLE mine.function_rules TO released_reader;


GRANT SELECT ON TABLE mine.function_schema_version TO released_reader;


GRANT SELECT ON TABLE mine.function_support TO released_reader;


GRANT SELECT ON TABLE mine.function_tune TO released_reader;


GRANT SELECT,DELETE ON TABLE seqpat_store.queue TO released_writer;


GRANT SELECT ON TABLE seqpat.datasets TO released_reader;
GRANT SELECT ON TABLE seqpat.datasets TO released_writer;


GRANT SELECT ON TABLE mine.view_datasets TO released_reader;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.blocks TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.event_data TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.items TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.sequences TO released_writer;


GRANT SELECT ON TABLE seqpat.events TO released_reader;
GRANT SELECT ON TABLE seqpat.events TO released_writer;


GRANT SELECT ON TABLE mine.view_events TO released_reader;


GRANT SELECT ON TABLE seqpat.patterns TO released_reader;
GRANT SELECT ON TABLE seqpat.patterns TO released_writer;


GRANT SELECT ON TABLE mine.view_patterns TO released_reader;


GRANT SELECT ON TABLE seqpat.rules TO released_reader;
GRANT SELECT ON TABLE seqpat.rules TO released_writer;


GRANT SELECT ON TABLE mine.view_rules TO released_reader;


GRANT SELECT ON TABLE seqpat.sequences TO released_reader;
GRANT SELECT ON TABLE seqpat.sequences TO released_writer;


GRANT SELECT ON TABLE mine.view_sequences TO released_reader;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.nodes TO released_writer;


GRANT SELECT ON TABLE seqpat_store.dataset_nodes TO released_writer;


GRANT SELECT ON TABLE seqpat.suffix_links TO released_reader;
GRANT SELECT ON TABLE seqpat.suffix_links TO released_writer;


GRANT SELECT ON TABLE mine.view_suffix_links TO released_reader;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.terminals TO released_writer;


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


GRANT SELECT ON TABLE seqpat_store.alembic_version TO released_writer;


GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE seqpat_store.sort_keys TO released_writer;



