-- Patterns.

-- The stretches that hold the first `top` patterns, and those that tie with the last of them.
-- The walk starts high and shallow. It halves the support or doubles the length until nothing
-- outside it can come earlier, so all rounds together cost a small multiple of the last.
CREATE OR REPLACE FUNCTION seqpat_store.top_stretches(q seqpat_store.question)
RETURNS seqpat_store.stretch[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- What is maximal depends on the minimum support, so only a walk down to it can tell.
    threshold bigint := CASE WHEN q.kind = 'maximal' THEN q.min_support
        ELSE seqpat_store.lowered(q, q.ceiling) END;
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
                SELECT seqpat_store.new_stretch(tree => tree, ref_sequence => ref_sequence,
                    ref_position => ref_position, occurrences => occurrences, sequences => sequences,
                    label => label, support => support, shortest => shortest, longest => CASE
                        WHEN support = last_support THEN least(longest, last_length) ELSE longest END)
                FROM unnest(walked.stretches)
                WHERE support > last_support OR support = last_support AND shortest <= last_length
            );
        ELSIF threshold > q.min_support THEN
            threshold := seqpat_store.lowered(q, threshold);
        ELSE
            RETURN walked.stretches;
        END IF;
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION seqpat.patterns(
    dataset text,
    min_support bigint DEFAULT NULL,
    min_support_ratio double precision DEFAULT NULL,
    support_by text DEFAULT NULL,
    kind text DEFAULT 'all',
    min_length bigint DEFAULT NULL,
    max_length bigint DEFAULT NULL,
    starts_with text[] DEFAULT NULL,
    ends_with text[] DEFAULT NULL,
    containing text[] DEFAULT NULL,
    top bigint DEFAULT NULL
) RETURNS TABLE (
    items text[], pattern text, length integer, support bigint, occurrences bigint, sequences bigint
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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
    candidates := seqpat_store.patterns_on(stretches);
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    SELECT items, array_to_string(items, ' → '), length, support, occurrences, sequences FROM (
        SELECT items, length, support, occurrences, sequences FROM seqpat_store.spelled(candidates)
        ORDER BY support DESC, length, items COLLATE "C" LIMIT top
    ) AS answer;
END $$;
COMMENT ON FUNCTION seqpat.patterns IS
    'The runs of items that reach a support, by support descending, then length, then items. '
    'Thresholds that are left out are the dataset''s.';
