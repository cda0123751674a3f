-- Questions about one pattern or one sequence.

CREATE OR REPLACE FUNCTION seqpat.support(dataset text, items text[], support_by text DEFAULT NULL)
RETURNS bigint LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    pattern text[] := seqpat_store.checked_pattern(s, items);
    v seqpat_store.crown_view;
BEGIN
    IF support_by IS NOT NULL THEN
        PERFORM seqpat_store.check_thresholds(support_by, NULL, NULL, NULL);
    END IF;
    v := seqpat_store.way_to(s, pattern);
    RETURN (SELECT * FROM seqpat_store.support_of_run(
        s.trees, s.cap, v, coalesce(support_by, s.support_by), pattern));
END $$;
COMMENT ON FUNCTION seqpat.support IS 'One pattern''s support, or 0 if it does not occur.';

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

-- The `top` items that follow a context in one tree, with their ties. `total` counts the rest too.
CREATE OR REPLACE FUNCTION seqpat_store.followers_in(tree integer, cap integer, context text[], top bigint)
RETURNS TABLE (item text, occurrences bigint, total numeric) LANGUAGE sql STABLE AS $$
    SELECT named.item, leading_items.occurrences, leading_items.total FROM (
        SELECT f.code, f.occurrences, sum(f.occurrences) OVER () AS total
        FROM seqpat_store.loci(ARRAY[tree], cap, 'occurrences', context) AS l,
            seqpat_store.followers(tree, l.node, l.depth, l.ref_sequence, l.ref_position,
                l.occurrences, l.sequences, coalesce(cardinality(context), 0)) AS f
        ORDER BY f.occurrences DESC FETCH FIRST (top) ROWS WITH TIES
    ) AS leading_items, seqpat_store.item(tree, leading_items.code) AS named
$$;

CREATE OR REPLACE FUNCTION seqpat_store.followers_in_each(
    trees integer[], cap integer, context text[], top bigint
) RETURNS TABLE (item text, occurrences bigint, total numeric) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.followers_in(tree, cap, context, top) AS r
$$;

-- The items that follow a context at least `threshold` times: the first `top`, or more. They are the
-- children of its arc, unless the trees must answer.
CREATE OR REPLACE FUNCTION seqpat_store.predictions(
    s seqpat_store.slice, v seqpat_store.crown_view, context text[], threshold bigint, top bigint
) RETURNS TABLE (item text, probability double precision, occurrences bigint)
LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    length integer := coalesce(cardinality(context), 0);
    places bigint := s.events;
    q seqpat_store.question;
    bar bigint;
    arcs seqpat_store.arc[];
BEGIN
    IF seqpat_store.crown_reaches(v, length + 1) THEN
        IF length > 0 THEN
            SELECT * INTO places FROM seqpat_store.support_of_run(s.trees, s.cap, v, 'occurrences', context);
        END IF;
        IF places < threshold THEN
            RETURN;
        END IF;
        q := seqpat_store.new_question(name => s.name, trees => s.trees, cap => s.cap, crown => v,
            longest_item => s.longest_item, counted => 'occurrences', total => s.events, kind => 'all',
            min_length => greatest(length, 1), starts_with => nullif(context, '{}'), with_stops => true);
        -- The followers that have nodes are often enough, and far quicker to count.
        FOREACH bar IN ARRAY CASE WHEN v.floors[length + 1] BETWEEN threshold + 1 AND places / greatest(top, 1)
            THEN ARRAY[v.floors[length + 1], threshold] ELSE ARRAY[threshold] END
        LOOP
            arcs := ARRAY(SELECT a FROM seqpat_store.forest_arcs(q, bar, length + 1) AS a);
            EXIT WHEN cardinality(arcs) - length >= top;
        END LOOP;
    END IF;
    IF cardinality(arcs) = 0 OR arcs[1].label IS NOT NULL THEN
        RETURN QUERY
        SELECT label[depth], support / coalesce(arcs[length].support - arcs[length].stopped, s.events)
            ::double precision, support
        FROM unnest(arcs) WHERE depth > length;
        RETURN;
    END IF;
    RETURN QUERY
    SELECT item, occurrences / total::double precision, occurrences::bigint FROM (
        SELECT f.item, sum(f.occurrences) AS occurrences,
            greatest(max(f.total), sum(sum(f.occurrences)) OVER ()) AS total
        -- One tree's counts are final, so the rest of its items need not be looked up.
        FROM seqpat_store.followers_in_each(s.trees, s.cap, context,
            CASE WHEN cardinality(s.trees) = 1 THEN top ELSE s.events END) AS f
        GROUP BY f.item
    ) AS counted WHERE occurrences >= threshold;
END $$;

CREATE OR REPLACE FUNCTION seqpat.predict(
    dataset text, context text[], top bigint DEFAULT 5, min_support bigint DEFAULT 1
) RETURNS TABLE (
    item text, probability double precision, occurrences bigint, context_length integer
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_items('context', context);
    threshold bigint := coalesce(min_support, 1);
    low integer := 0;
    high integer := least(coalesce(cardinality(given), 0), s.cap - 1);
    middle integer;
    ending text[];
    best text[];
    v seqpat_store.crown_view;
BEGIN
    IF min_support < 1 OR top < 0 THEN
        PERFORM seqpat_store.check_thresholds(NULL, min_support, NULL, NULL),
            seqpat_store.check_count('top', top, 0);
    END IF;
    v := seqpat_store.way_to(s, CASE WHEN high > 0 THEN given[cardinality(given):] END);
    -- Usually something follows the whole context.
    RETURN QUERY
    SELECT p.*, high FROM seqpat_store.predictions(
        s, v, given[cardinality(given) - high + 1:], threshold, coalesce(top, s.events)) AS p
    ORDER BY p.occurrences DESC, p.item COLLATE "C" LIMIT top;
    IF FOUND OR high = 0 THEN
        RETURN;
    END IF;
    high := high - 1;
    -- Whatever follows an end of the context follows each shorter end too, so bisect.
    WHILE low < high LOOP
        middle := (low + high + 1) / 2;
        ending := given[cardinality(given) - middle + 1:];
        IF EXISTS (SELECT FROM seqpat_store.predictions(s, v, ending, threshold, 1)) THEN
            low := middle;
            best := ending;
        ELSE
            high := middle - 1;
        END IF;
    END LOOP;
    IF low = 0 THEN
        v := seqpat_store.way_to(s, NULL);
    END IF;
    RETURN QUERY
    SELECT p.*, low FROM seqpat_store.predictions(s, v, best, threshold, coalesce(top, s.events)) AS p
    ORDER BY p.occurrences DESC, p.item COLLATE "C" LIMIT top;
END $$;
COMMENT ON FUNCTION seqpat.predict IS
    'The likeliest next items, from the longest end of the context that some item follows at '
    'least min_support times. The probability is the item''s share of all that followed that end.';

CREATE OR REPLACE FUNCTION seqpat.events(
    dataset text, sequence text, start bigint DEFAULT 1, count bigint DEFAULT NULL
) RETURNS TABLE ("position" bigint, item text, occurred_at timestamptz, data jsonb)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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

CREATE OR REPLACE FUNCTION seqpat_store.pairs_in_each(trees integer[], cap integer)
RETURNS TABLE (item text, next_item text, occurrences bigint, sequences bigint)
LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.pairs_in(tree, cap) AS r
$$;

CREATE OR REPLACE FUNCTION seqpat.transitions(dataset text)
RETURNS TABLE (
    item text, next_item text, occurrences bigint, sequences bigint, probability double precision,
    share double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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
        FROM seqpat_store.pairs_in_each(s.trees, s.cap)
        GROUP BY item, next_item WINDOW by_item AS (PARTITION BY item)
    ) AS counted WHERE next_item IS NOT NULL
    ORDER BY 3 DESC, item COLLATE "C", next_item COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.transitions IS
    'Every pair of neighbouring items in a dataset or a slice, most frequent first.';
