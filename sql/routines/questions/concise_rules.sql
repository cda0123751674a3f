-- Concise rules: one item follows, and every item of the antecedent earns its place.

-- A run's support and occurrences. `known` has them for the runs that a walk found, by their text.
CREATE OR REPLACE FUNCTION seqpat_store.counts_of(q seqpat_store.question, known jsonb, run text[])
RETURNS TABLE (support bigint, occurrences bigint) LANGUAGE sql STABLE AS $$
    SELECT (counts -> 0)::bigint, (counts -> 1)::bigint FROM (
        SELECT coalesce(known -> run::text, (
            SELECT jsonb_build_array(
                sum(CASE WHEN q.counted = 'sequences' THEN c.sequences ELSE c.occurrences END), sum(c.occurrences))
            FROM seqpat_store.counts_of_run(q.trees, q.cap, q.crown, run, false) AS c)) OFFSET 0
    ) AS found (counts)
$$;

-- Whether the confidence part/whole is `margin` above that of each rule that the last two or more of
-- `items` make, up to `longest` of them. The short ones come first, and most often settle it.
CREATE OR REPLACE FUNCTION seqpat_store.improves(
    q seqpat_store.question, known jsonb, items text[], longest integer,
    part numeric, whole numeric, margin numeric
) RETURNS TABLE (improves boolean) LANGUAGE sql STABLE AS $$
    SELECT NOT EXISTS (
        SELECT FROM (SELECT cardinality(items) + 1 - generate_series(2, longest)) AS each (first),
            seqpat_store.counts_of(q, known, items[first:]) AS both_sides,
            seqpat_store.counts_of(q, known, items[first:cardinality(items) - 1]) AS antecedent
        WHERE (part - margin * whole) * antecedent.support < whole * both_sides.support)
$$;

-- The concise rules of up to `reach` items that have a support. A row with no items says that a
-- longer one may exist: the last items of such a rule make one of `reach` items that leaves room for
-- improvement. So repetitive data, whose long rules all say the same, is not walked to its depth.
CREATE OR REPLACE FUNCTION seqpat_store.concise_rules_within(
    q seqpat_store.question, threshold bigint, reach integer, min_confidence numeric, margin numeric,
    events bigint
) RETURNS SETOF seqpat_store.concise_rule LANGUAGE plpgsql STABLE AS $$
DECLARE
    candidates seqpat_store.candidate[] :=
        seqpat_store.patterns_on((seqpat_store.walk(q, threshold, reach)).stretches);
BEGIN
    PERFORM seqpat_store.check_size(q, candidates);
    RETURN QUERY
    WITH frequent AS MATERIALIZED (
        SELECT items, length, support, antecedent_support, occurrences
        FROM seqpat_store.spelled(candidates)
    ), known AS MATERIALIZED (
        -- One jsonb holds only so much. What is left out is looked up in the trees.
        SELECT jsonb_object_agg(run, jsonb_build_array(support, kept.occurrences)) AS runs FROM (
            SELECT items::text AS run, support, frequent.occurrences,
                sum(octet_length(items::text) + 50) OVER (ROWS UNBOUNDED PRECEDING) AS bytes
            FROM frequent
        ) AS kept WHERE bytes < 100000000
    )
    SELECT f.items, f.support, f.support / f.antecedent_support::double precision, (
        SELECT f.occurrences::double precision * events
            / (antecedent.occurrences::double precision * consequent.occurrences)
        FROM seqpat_store.counts_of(q, (SELECT runs FROM known), f.items[:f.length - 1]) AS antecedent,
            seqpat_store.counts_of(q, (SELECT runs FROM known), f.items[f.length:]) AS consequent)
    FROM frequent AS f
    WHERE CASE WHEN f.length > 1 AND f.support >= min_confidence * f.antecedent_support THEN (
        SELECT * FROM seqpat_store.improves(
            q, (SELECT runs FROM known), f.items, f.length - 1, f.support, f.antecedent_support, margin)) END
    UNION ALL
    SELECT NULL::text[], NULL, NULL, NULL WHERE reach < q.max_length AND EXISTS (
        SELECT FROM frequent AS f WHERE CASE WHEN f.length = reach THEN (
            SELECT * FROM seqpat_store.improves(
                q, (SELECT runs FROM known), f.items, f.length, 1, 1, margin)) END);
END $$;

CREATE OR REPLACE FUNCTION seqpat.concise_rules(
    dataset text,
    min_support bigint DEFAULT NULL,
    min_confidence double precision DEFAULT NULL,
    min_improvement double precision DEFAULT 0.05,
    min_support_ratio double precision DEFAULT NULL,
    support_by text DEFAULT NULL,
    min_length bigint DEFAULT NULL,
    max_length bigint DEFAULT NULL,
    starts_with text[] DEFAULT NULL,
    ends_with text[] DEFAULT NULL,
    containing text[] DEFAULT NULL,
    top bigint DEFAULT NULL
) RETURNS TABLE (
    antecedent text[], consequent text[], rule text, support bigint,
    confidence double precision, lift double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question := seqpat_store.ask(s, support_by, min_support, min_support_ratio,
        'all', min_length, max_length, starts_with, ends_with, containing, top, for_rules => true);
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
            threshold := seqpat_store.lowered(q, threshold);
        END IF;
    END LOOP;
    RETURN QUERY
    SELECT items[:cut], items[cut + 1:], array_to_string(items[:cut], ' → ') || ' ⇒ ' || items[cut + 1],
        support, confidence, lift
    FROM unnest(rules), LATERAL (SELECT cardinality(items) - 1) AS each (cut)
    ORDER BY support DESC, cut, items COLLATE "C" LIMIT top;
END $$;
COMMENT ON FUNCTION seqpat.concise_rules IS
    'The rules with one item after them that are surer, by min_improvement, than every rule with a '
    'shorter end of the same antecedent. Most frequent first. Lift is by occurrences.';
