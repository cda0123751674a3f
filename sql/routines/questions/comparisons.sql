-- What differs between two slices, and how a pattern moves over periods. Both count by sequences.

CREATE OR REPLACE FUNCTION seqpat.compare(
    dataset text,
    other text DEFAULT NULL,
    min_support bigint DEFAULT NULL,
    max_length bigint DEFAULT NULL,
    top bigint DEFAULT NULL,
    min_support_ratio double precision DEFAULT NULL
) RETURNS TABLE (
    items text[], pattern text, sequences bigint, other_sequences bigint,
    share double precision, other_share double precision, z double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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
        two.events := two.events - one.events;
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
    pooled.whole := other IS NULL;
    pooled.dataset_id := CASE WHEN one.dataset_id = two.dataset_id THEN one.dataset_id END;
    pooled.events := one.events + two.events;
    pooled.sequences := one.sequences + two.sequences;
    pooled.longest_item := greatest(one.longest_item, two.longest_item);
    q := seqpat_store.ask(pooled, 'sequences', min_support, min_support_ratio,
        max_length => max_length, top => top);
    q.side := one.trees;
    IF q.total < q.min_support OR top = 0 THEN
        RETURN;
    END IF;

    -- Arcs are ranked by z², in decimals, so that equal differences tie exactly. An arc gives a row
    -- for each of its lengths, and no more than are needed after the rows of higher ranks.
    candidates := ARRAY(
        WITH counted AS (
            SELECT *, on_side AS a, support - on_side AS b
            FROM seqpat_store.forest_arcs(q, q.min_support, q.max_length)
        ), ranked AS (
            SELECT *, dense_rank() OVER by_z AS rank,
                coalesce(sum(depth - parent_depth) OVER (
                    by_z GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0) AS ahead
            FROM counted
            WINDOW by_z AS (ORDER BY coalesce(
                ((a::numeric * two.sequences - b::numeric * one.sequences) ^ 2)::numeric(100, 30)
                    / nullif((a + b)::numeric * (q.total - a - b), 0), 0)::numeric(100, 24) DESC)
        )
        SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => ref_sequence,
            ref_position => ref_position, label => label, sequences => a, other_sequences => b, origin => rank,
            length => generate_series(parent_depth + 1, least(depth, parent_depth + top - ahead)))
        FROM ranked LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    SELECT c.items, array_to_string(c.items, ' → '), c.sequences, c.other_sequences, shares.own, shares.other,
        coalesce((shares.own - shares.other) / nullif(sqrt(shares.pooled * (1 - shares.pooled)
            * q.total / nullif(one.sequences::double precision * two.sequences, 0)), 0), 0)
    FROM seqpat_store.spelled(candidates) AS c, LATERAL (
        SELECT c.sequences / greatest(one.sequences, 1)::double precision,
            c.other_sequences / greatest(two.sequences, 1)::double precision,
            (c.sequences + c.other_sequences) / q.total::double precision
    ) AS shares (own, other, pooled)
    ORDER BY c.origin, c.length, c.items COLLATE "C" LIMIT top;
END $$;
COMMENT ON FUNCTION seqpat.compare IS
    'The patterns whose share of sequences differs most between a slice and another slice or '
    'dataset, or else the rest of its own. z is the pooled two-proportion statistic.';

CREATE OR REPLACE FUNCTION seqpat.trend(dataset text, items text[])
RETURNS TABLE (period date, sequences bigint, support bigint, share double precision)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    pattern text[] := seqpat_store.checked_pattern(s, items);
    v seqpat_store.crown_view := seqpat_store.way_to(s, pattern);
BEGIN
    PERFORM seqpat_store.require(s.period IS NOT NULL,
        format('dataset %s is not split into periods, so it has no trend', to_json(s.name)),
        'A period is chosen when a dataset is made.');
    -- Only days can be so many.
    PERFORM seqpat_store.refuse_if(s,
        format('the days from %s to %s are more than 1,000,000 rows',
            to_char(min(period), 'YYYY-MM-DD'), to_char(max(period), 'YYYY-MM-DD')),
        'One of those may stand for a missing date. Ask about a slice without it.')
    FROM seqpat_store.trees_of(dataset) WHERE s.period = 'day'
    HAVING max(period) - min(period) >= seqpat_store.max_rows();
    RETURN QUERY
    WITH counted AS (
        SELECT max(period) AS period, max(sequences) AS sequences, sum(support) AS support FROM (
            SELECT id, period, sequences, 0 AS support FROM seqpat_store.trees_of(dataset) WHERE events > 0
            UNION ALL
            SELECT tree, NULL, NULL, c.sequences
            FROM seqpat_store.counts_of_run(s.trees, s.cap, v, pattern, true) AS c
        ) AS parts GROUP BY id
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
COMMENT ON FUNCTION seqpat.trend IS
    'The share of sequences that hold a pattern, in every period from the first to the last.';
