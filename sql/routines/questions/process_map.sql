-- The process map and the counts of each item. The tree knows neither times nor which sequences
-- repeat an item, so both make one pass over the events. The planner cannot tell how many those
-- are, and has to be kept from sorting them.

-- One tree's blocks in order, each with whether it `opens` its sequence, and the code and time of the
-- event after it. That code is 0 at the sequence's end.
CREATE OR REPLACE FUNCTION seqpat_store.linked_blocks(tree integer)
RETURNS TABLE (
    sequence_id integer, items integer[], times timestamptz[], opens boolean,
    next_code integer, next_time timestamptz
) LANGUAGE sql STABLE AS $$
    SELECT b.sequence_id, b.items, b.times,
        b.start > seqpat_store.block_base(b.start)
            OR NOT EXISTS (SELECT FROM seqpat_store.code_at(tree, b.sequence_id, b.start - 1)),
        coalesce(CASE WHEN stop = seqpat_store.block_base(stop)
            THEN (SELECT * FROM seqpat_store.code_at(tree, b.sequence_id, stop)) END, 0),
        CASE WHEN stop = seqpat_store.block_base(stop)
            THEN (SELECT times[1] FROM seqpat_store.pieces(tree, b.sequence_id, stop, stop + 1)) END
    FROM seqpat_store.blocks AS b, LATERAL (SELECT b.start + cardinality(b.items)) AS past (stop)
    WHERE b.tree_id = tree ORDER BY b.sequence_id, b.number OFFSET 0
$$;

-- One tree's pairs of neighbours, each with the `seconds` that it took wherever both have a time.
CREATE OR REPLACE FUNCTION seqpat_store.moves_in(tree integer, name text, hint text)
RETURNS TABLE (item text, next_item text, occurrences bigint, sequences bigint, seconds double precision[])
LANGUAGE plpgsql STABLE SET enable_sort = off AS $$
#variable_conflict use_column
DECLARE
    names text[] := seqpat_store.dictionary(tree);
BEGIN
    RETURN QUERY
    WITH moves AS MATERIALIZED (
        SELECT code, next_code, array_agg(sequence_id) AS owners,
            array_agg(seqpat_store.seconds_between(time, next_time))
                FILTER (WHERE time IS NOT NULL AND next_time IS NOT NULL) AS seconds
        FROM (
            -- A block that opens its sequence gives one more pair, from code 0, after its own.
            SELECT sequence_id, unnest(CASE WHEN opens THEN items || 0 ELSE items END) AS code,
                unnest(items[2:] || CASE WHEN opens THEN ARRAY[next_code, items[1]] ELSE ARRAY[next_code] END)
                    AS next_code,
                unnest(times) AS time,
                unnest(CASE WHEN next_time IS NULL THEN times[2:] ELSE times[2:] || next_time END) AS next_time
            FROM seqpat_store.linked_blocks(tree)
        ) AS pairs GROUP BY code, next_code
    )
    SELECT nullif(names[code], ''), nullif(names[next_code], ''), cardinality(owners)::bigint,
        (SELECT count(DISTINCT owner) FROM (SELECT unnest(owners) AS owner) AS each), seconds
    FROM moves WHERE (
        SELECT seqpat_store.answer_fits(name, count(*), 0,
            sum(octet_length(names[code]) + octet_length(names[next_code])), hint)
        FROM moves);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.moves_in_each(trees integer[], name text, hint text)
RETURNS TABLE (item text, next_item text, occurrences bigint, sequences bigint, seconds double precision[])
LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.moves_in(tree, name, hint) AS r
$$;

CREATE OR REPLACE FUNCTION seqpat.process_map(dataset text)
RETURNS TABLE (
    item text, next_item text, occurrences bigint, sequences bigint, median interval, mean interval
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    hint CONSTANT text := 'Ask about a slice, or load the events with fewer distinct items. '
        'The view lists every pair, so leave this dataset out of it.';
BEGIN
    RETURN QUERY
    WITH merged AS MATERIALIZED (
        SELECT item, next_item, sum(occurrences)::bigint AS occurrences, sum(sequences)::bigint AS sequences,
            array_agg(ROW(seconds)) FILTER (WHERE seconds IS NOT NULL) AS shares
        FROM seqpat_store.moves_in_each(s.trees, s.name, hint) GROUP BY item, next_item
    )
    SELECT item, next_item, occurrences, sequences, seqpat_store.as_interval(median), seqpat_store.as_interval(mean)
    FROM merged, LATERAL (
        SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds), avg(seconds) FROM (
            SELECT unnest(seconds) AS seconds FROM unnest(shares) AS share (seconds double precision[])
        ) AS each
    ) AS measured (median, mean)
    WHERE (SELECT seqpat_store.answer_fits(s.name, count(*), 0,
        sum(coalesce(octet_length(item), 0) + coalesce(octet_length(next_item), 0)), hint) FROM merged)
    ORDER BY occurrences DESC, num_nonnulls(item, next_item), item COLLATE "C" NULLS FIRST, next_item COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.process_map IS
    'Each pair of neighbours, commonest first, with the time between them. A null item is the start '
    'of a sequence, and a null next_item its end.';

-- The counts of one tree's items.
CREATE OR REPLACE FUNCTION seqpat_store.item_counts_in(tree integer)
RETURNS TABLE (item text, occurrences bigint, sequences bigint, starts bigint, ends bigint, repeated bigint)
LANGUAGE plpgsql STABLE SET enable_sort = off AS $$
#variable_conflict use_column
BEGIN
    RETURN QUERY
    SELECT (SELECT * FROM seqpat_store.item(tree, code)), cardinality(owners)::bigint,
        sequences, starts, ends, repeated
    FROM (
        SELECT code, array_agg(sequence_id) AS owners,
            count(*) FILTER (WHERE at = first) AS starts, count(*) FILTER (WHERE at = last) AS ends
        FROM (
            SELECT sequence_id, unnest(items) AS code, generate_series(1, cardinality(items)) AS at,
                opens::integer AS first, CASE WHEN next_code = 0 THEN cardinality(items) END AS last
            FROM seqpat_store.linked_blocks(tree)
        ) AS events GROUP BY code
    ) AS grouped, LATERAL (
        SELECT count(*), count(*) FILTER (WHERE times > 1) FROM (
            SELECT count(*) AS times FROM (SELECT unnest(owners) AS owner ORDER BY 1) AS each GROUP BY owner
        ) AS owned
    ) AS counted (sequences, repeated);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.item_counts_in_each(trees integer[])
RETURNS TABLE (item text, occurrences bigint, sequences bigint, starts bigint, ends bigint, repeated bigint)
LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.item_counts_in(tree) AS r
$$;

CREATE OR REPLACE FUNCTION seqpat.item_counts(dataset text)
RETURNS TABLE (item text, occurrences bigint, sequences bigint, starts bigint, ends bigint, repeated bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
BEGIN
    RETURN QUERY
    WITH merged AS MATERIALIZED (
        SELECT item, sum(occurrences)::bigint AS occurrences, sum(sequences)::bigint, sum(starts)::bigint,
            sum(ends)::bigint, sum(repeated)::bigint
        FROM seqpat_store.item_counts_in_each(s.trees) GROUP BY item
    )
    SELECT * FROM merged WHERE (
        SELECT seqpat_store.answer_fits(s.name, count(*), 0, sum(octet_length(item)),
            'Ask about a slice, or load the events with fewer distinct items. '
            'The view lists every item, so leave this dataset out of it.')
        FROM merged)
    ORDER BY occurrences DESC, item COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.item_counts IS
    'Each item, commonest first, with the sequences that hold it, start with it, end with it and repeat it.';

CREATE OR REPLACE VIEW seqpat.process_map AS
SELECT d.name AS dataset, m.item, m.next_item, m.occurrences, m.sequences, m.median, m.mean
FROM seqpat_store.datasets AS d, seqpat.process_map(d.name) AS m;

CREATE OR REPLACE VIEW seqpat.item_counts AS
SELECT d.name AS dataset, c.item, c.occurrences, c.sequences, c.starts, c.ends, c.repeated
FROM seqpat_store.datasets AS d, seqpat.item_counts(d.name) AS c;

COMMENT ON VIEW seqpat.process_map IS 'Each pair of neighbouring items: the arrows of a process map.';
COMMENT ON COLUMN seqpat.process_map.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.process_map.item IS 'The first item, or null for the start of a sequence.';
COMMENT ON COLUMN seqpat.process_map.next_item IS 'The item right after it, or null for the end.';
COMMENT ON COLUMN seqpat.process_map.occurrences IS 'How many times the pair occurs.';
COMMENT ON COLUMN seqpat.process_map.sequences IS 'How many sequences hold the pair.';
COMMENT ON COLUMN seqpat.process_map.median IS 'The median time between the two, where both have a time.';
COMMENT ON COLUMN seqpat.process_map.mean IS 'The mean time between the two, where both have a time.';

COMMENT ON VIEW seqpat.item_counts IS 'Each item with its counts: the boxes of a process map.';
COMMENT ON COLUMN seqpat.item_counts.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.item_counts.item IS 'What happened.';
COMMENT ON COLUMN seqpat.item_counts.occurrences IS 'How many events have it.';
COMMENT ON COLUMN seqpat.item_counts.sequences IS 'How many sequences hold it.';
COMMENT ON COLUMN seqpat.item_counts.starts IS 'How many sequences begin with it.';
COMMENT ON COLUMN seqpat.item_counts.ends IS 'How many sequences end with it.';
COMMENT ON COLUMN seqpat.item_counts.repeated IS 'How many sequences hold it more than once: the rework.';
