-- Questions about one pattern or one sequence.

CREATE OR REPLACE FUNCTION seqpat.support(dataset text, items text[], support_by text DEFAULT NULL)
RETURNS bigint LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN coalesce(
        (seqpat_store.locate(seqpat_store.dataset(dataset), items, support_by)).support, 0);
END $$;
COMMENT ON FUNCTION seqpat.support IS 'One pattern''s support, or 0 if it does not occur.';

-- The terminals below a locus, or any `max_rows` of them. Every node has a terminal somewhere
-- below it, so that many nodes of each level are enough, and the walk stops once it has them.
CREATE OR REPLACE FUNCTION seqpat_store.places_below(
    dataset integer, node bigint, ref_sequence bigint, ref_position bigint, max_rows bigint
) RETURNS SETOF seqpat_store.place LANGUAGE sql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat_store.occurrences(
    d seqpat_store.datasets, items text[], max_rows bigint, context bigint
) RETURNS TABLE (key text, at bigint, sequence_id bigint, stored bigint)
LANGUAGE plpgsql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat.find(dataset text, items text[], max_rows bigint DEFAULT NULL)
RETURNS TABLE (sequence text, "position" bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT key, at FROM seqpat_store.occurrences(seqpat_store.dataset(dataset), items, max_rows, 0);
END $$;
COMMENT ON FUNCTION seqpat.find IS
    'Each place where a pattern starts, by sequence and position. With max_rows, any that many.';

CREATE OR REPLACE FUNCTION seqpat.find_in_context(
    dataset text, items text[], context bigint DEFAULT 3, max_rows bigint DEFAULT NULL
) RETURNS TABLE (sequence text, "position" bigint, before text[], after text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
COMMENT ON FUNCTION seqpat.find_in_context IS
    'Like find, with up to `context` items from before and from after each place.';

-- The items that follow the first `length` items of an arc's label.
CREATE OR REPLACE FUNCTION seqpat_store.followers(
    dataset integer, node bigint, depth integer, ref_sequence bigint, ref_position bigint,
    arc_occurrences bigint, arc_sequences bigint, length integer
) RETURNS TABLE (code integer, occurrences bigint, sequences bigint, probability double precision)
LANGUAGE sql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat.predict(
    dataset text, context text[], top bigint DEFAULT 5, min_support bigint DEFAULT 1
) RETURNS TABLE (
    item text, probability double precision, occurrences bigint, context_length integer
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
COMMENT ON FUNCTION seqpat.predict IS
    'The likeliest next items, from the longest end of the context that some item follows at '
    'least min_support times. The probability is the item''s share of all that followed that end.';

CREATE OR REPLACE FUNCTION seqpat.events(
    dataset text, sequence text, start bigint DEFAULT 1, count bigint DEFAULT NULL
) RETURNS TABLE ("position" bigint, item text, occurred_at timestamptz, data jsonb)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
COMMENT ON FUNCTION seqpat.events IS 'A stretch of one sequence''s events, in order.';
