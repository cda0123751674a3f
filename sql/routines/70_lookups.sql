-- Questions about one pattern or one sequence.

CREATE OR REPLACE FUNCTION seqpat.support(dataset text, items text[], support_by text DEFAULT NULL)
RETURNS bigint LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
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
COMMENT ON FUNCTION seqpat.support IS 'One pattern''s support, or 0 if it does not occur.';

-- The places below some loci, or any `max_rows` of them.
CREATE OR REPLACE FUNCTION seqpat_store.places_of(loci seqpat_store.arc[], max_rows bigint)
RETURNS TABLE (tree integer, sequence_id integer, stored bigint) LANGUAGE sql STABLE AS $$
    SELECT l.tree, p.* FROM unnest(loci) AS l,
        seqpat_store.places_below(l.tree, l.node, l.ref_sequence, l.ref_position, max_rows) AS p
    LIMIT max_rows
$$;

CREATE OR REPLACE FUNCTION seqpat_store.occurrences(
    s seqpat_store.slice, items text[], max_rows bigint, context bigint
) RETURNS TABLE (key text, at bigint, tree integer, sequence_id integer, stored bigint)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    pattern text[] := seqpat_store.checked_pattern(s, items);
    loci seqpat_store.arc[] :=
        ARRAY(SELECT l FROM seqpat_store.loci(s.trees, s.cap, 'occurrences', pattern) AS l);
    count bigint := least((SELECT coalesce(sum(occurrences), 0) FROM unnest(loci)), max_rows);
    problem text;
BEGIN
    PERFORM seqpat_store.check_count('max_rows', max_rows, 0);
    IF count > seqpat_store.max_rows() THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('the answer has %s rows, which is more than 1,000,000', count),
            HINT = 'Give max_rows (limit in Python, --limit on the command line).';
    ELSIF count * 2 * least(context, s.events)
            > least(20000000, 500000000 / greatest(s.longest_item, 1)) THEN
        -- That supposes long sequences of the longest item, so measure the places themselves.
        problem := seqpat_store.excess(s.longest_item, ARRAY(
            SELECT ROW(p.tree, p.sequence_id, shown.first, NULL, NULL,
                least(each.stop, p.stored + cardinality(items) + context) - shown.first,
                NULL, NULL)::seqpat_store.candidate
            FROM seqpat_store.places_of(loci, count) AS p,
                seqpat_store.sequence(p.tree, p.sequence_id) AS each,
                LATERAL (SELECT greatest(each.start, p.stored - context)) AS shown (first)
        ));
    END IF;
    IF problem IS NOT NULL THEN
        RAISE program_limit_exceeded USING MESSAGE = problem,
            HINT = 'Lower context, or give max_rows (limit in Python, --limit on the command line).';
    END IF;
    RETURN QUERY
    SELECT each.key, p.stored - each.start + 1, p.tree, p.sequence_id, p.stored
    FROM seqpat_store.places_of(loci, count) AS p,
        seqpat_store.sequence(p.tree, p.sequence_id) AS each
    ORDER BY each.key COLLATE "C", p.stored;
END $$;

CREATE OR REPLACE FUNCTION seqpat.find(dataset text, items text[], max_rows bigint DEFAULT NULL)
RETURNS TABLE (sequence text, "position" bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
BEGIN
    RETURN QUERY
    SELECT key, at FROM seqpat_store.occurrences(seqpat_store.resolved(dataset), items, max_rows, 0);
END $$;
COMMENT ON FUNCTION seqpat.find IS
    'Each place where a pattern starts, by sequence and position. With max_rows, any that many.';

CREATE OR REPLACE FUNCTION seqpat.find_in_context(
    dataset text, items text[], context bigint DEFAULT 3, max_rows bigint DEFAULT NULL
) RETURNS TABLE (sequence text, "position" bigint, before text[], after text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    width bigint := least(coalesce(context, 3), s.events);
BEGIN
    PERFORM seqpat_store.check_count('context', context, 0);
    RETURN QUERY
    SELECT o.key, o.at,
        (SELECT t.items FROM seqpat_store.codes_at(o.tree, o.sequence_id, o.stored - width, width),
            seqpat_store.decoded(o.tree, codes) AS t),
        (SELECT t.items FROM seqpat_store.codes_at(
                o.tree, o.sequence_id, o.stored + cardinality(find_in_context.items), width),
            seqpat_store.decoded(o.tree, codes) AS t)
    FROM seqpat_store.occurrences(s, find_in_context.items, max_rows, width) AS o;
END $$;
COMMENT ON FUNCTION seqpat.find_in_context IS
    'Like find, with up to `context` items from before and from after each place.';

CREATE OR REPLACE FUNCTION seqpat.find_events(dataset text, items text[], max_rows bigint DEFAULT NULL)
RETURNS TABLE (sequence text, "position" bigint, occurred_at timestamptz, data jsonb)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    bytes bigint := 0;
BEGIN
    FOR sequence, "position", occurred_at, data IN
        SELECT o.key, o.at, e.occurred_at, e.data
        FROM seqpat_store.occurrences(s, items, max_rows, 0) AS o, LATERAL (
            SELECT * FROM seqpat_store.events_between(o.tree, o.sequence_id, o.stored, o.stored + 1)
            LIMIT 1
        ) AS e
    LOOP
        bytes := bytes + coalesce(octet_length(data::text), 0);
        IF bytes > 500000000 THEN
            RAISE program_limit_exceeded USING MESSAGE = 'the answer has more than 500 MB of text',
                HINT = 'Give max_rows (limit in Python, --limit on the command line).';
        END IF;
        RETURN NEXT;
    END LOOP;
END $$;
COMMENT ON FUNCTION seqpat.find_events IS
    'Like find, with the time and data of the event at each place.';

-- The items that follow the first `length` items of an arc's label, in its own tree.
CREATE OR REPLACE FUNCTION seqpat_store.followers(
    tree integer, node integer, depth integer, ref_sequence integer, ref_position bigint,
    arc_occurrences bigint, arc_sequences bigint, length integer
) RETURNS TABLE (code integer, occurrences bigint, sequences bigint) LANGUAGE sql STABLE AS $$
    SELECT code, arc_occurrences, arc_sequences
    FROM seqpat_store.code_at(tree, ref_sequence, ref_position + length)
    WHERE length < followers.depth
    UNION ALL
    SELECT first_item, c.occurrences, c.sequences
    FROM seqpat_store.frequent_children(tree, 'occurrences', node, 1) AS c
    WHERE length = followers.depth
$$;

-- The items that follow a context at least `threshold` times: the first `top`, with their ties.
CREATE OR REPLACE FUNCTION seqpat_store.predictions(
    s seqpat_store.slice, context text[], threshold bigint, top bigint
) RETURNS TABLE (item text, probability double precision, occurrences bigint)
LANGUAGE sql STABLE AS $$
    WITH following AS (
        SELECT l.tree, f.code, f.occurrences, sum(f.occurrences) OVER () AS total
        FROM seqpat_store.loci(s.trees, s.cap, 'occurrences', context) AS l,
            seqpat_store.followers(l.tree, l.node, l.depth, l.ref_sequence, l.ref_position,
                l.occurrences, l.sequences, coalesce(cardinality(context), 0)) AS f
        -- One tree's counts are final, so the rest of its items need not be looked up.
        ORDER BY f.occurrences DESC
        FETCH FIRST (CASE WHEN cardinality(s.trees) = 1 THEN top ELSE s.events END) ROWS WITH TIES
    )
    SELECT named.item, sum(f.occurrences) / f.total::double precision, sum(f.occurrences)::bigint
    FROM following AS f, seqpat_store.item(f.tree, f.code) AS named
    GROUP BY named.item, f.total HAVING sum(f.occurrences) >= threshold
$$;

CREATE OR REPLACE FUNCTION seqpat.predict(
    dataset text, context text[], top bigint DEFAULT 5, min_support bigint DEFAULT 1
) RETURNS TABLE (
    item text, probability double precision, occurrences bigint, context_length integer
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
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
            SELECT FROM seqpat_store.loci(s.trees, s.cap, 'occurrences', ending) AS l
            WHERE l.support >= threshold AND (l.depth > middle OR EXISTS (
                SELECT FROM seqpat_store.frequent_children(l.tree, 'occurrences', l.node, threshold))));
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
COMMENT ON FUNCTION seqpat.predict IS
    'The likeliest next items, from the longest end of the context that some item follows at '
    'least min_support times. The probability is the item''s share of all that followed that end.';

CREATE OR REPLACE FUNCTION seqpat.events(
    dataset text, sequence text, start bigint DEFAULT 1, count bigint DEFAULT NULL
) RETURNS TABLE ("position" bigint, item text, occurred_at timestamptz, data jsonb)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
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
COMMENT ON FUNCTION seqpat.events IS 'A stretch of one sequence''s events, in order.';

-- One tree's pairs of neighbouring items. A row with no next item counts the item by itself.
CREATE OR REPLACE FUNCTION seqpat_store.pairs_in(tree integer, cap integer)
RETURNS TABLE (item text, next_item text, occurrences bigint, sequences bigint)
LANGUAGE sql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat.transitions(dataset text)
RETURNS TABLE (
    item text, next_item text, occurrences bigint, sequences bigint, probability double precision,
    share double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off
SET plan_cache_mode = force_generic_plan SET work_mem = '64MB' AS $$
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
COMMENT ON FUNCTION seqpat.transitions IS
    'Every pair of neighbouring items in a dataset or a slice, most frequent first.';
