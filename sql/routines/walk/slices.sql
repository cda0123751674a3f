-- Slices. `seqpat.slice` writes a choice of partitions as text, which every question takes in place
-- of a dataset's name. So a slice is never stale, and no question needs parameters for it.

-- What a name or a slice's text chooses. A null leaves that side open.
CREATE OR REPLACE FUNCTION seqpat_store.choice(
    given text, OUT d seqpat_store.datasets, OUT segments text[], OUT since date, OUT until date
) LANGUAGE plpgsql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat_store.check_choice(
    d seqpat_store.datasets, segments text[], since date, until date
) RETURNS void LANGUAGE plpgsql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat.slice(
    dataset text, segments text[] DEFAULT NULL, since date DEFAULT NULL, until date DEFAULT NULL
) RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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
COMMENT ON FUNCTION seqpat.slice IS
    'Some of a dataset''s partitions, to give to any question in place of the dataset''s name. '
    'since is included and until is not. Both must be the start of a period.';

-- The trees of a choice, the empty one included.
CREATE OR REPLACE FUNCTION seqpat_store.chosen_trees(
    dataset integer, segments text[], since date, until date
) RETURNS SETOF seqpat_store.trees LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.trees
    WHERE dataset_id = dataset AND (segments IS NULL OR segment = ANY (segments))
        AND (since IS NULL OR period >= since) AND (until IS NULL OR period < until)
$$;

CREATE OR REPLACE FUNCTION seqpat_store.trees_of(given text) RETURNS SETOF seqpat_store.trees
LANGUAGE plpgsql STABLE {planner} AS $$
DECLARE
    c record := seqpat_store.choice(given);
BEGIN
    RETURN QUERY
    SELECT * FROM seqpat_store.chosen_trees((c.d).id, c.segments, c.since, c.until)
    ORDER BY segment COLLATE "C", period, number;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.slice_of(
    wanted text, segments text[], since date, until date
) RETURNS SETOF seqpat_store.slice LANGUAGE sql STABLE AS $$
    SELECT d.id, d.name, seqpat_store.cap_of(d.length_cap), d.period, d.support_by, d.min_support,
        d.min_support_ratio, d.min_confidence, total.*, num_nonnulls(segments, since, until) = 0
    FROM seqpat_store.datasets AS d, LATERAL (
        SELECT coalesce(array_agg(id) FILTER (WHERE events > 0), '{}'), coalesce(sum(sequences), 0),
            coalesce(sum(events), 0), coalesce(sum(nodes), 0), coalesce(max(longest_item), 0)
        FROM seqpat_store.chosen_trees(d.id, segments, since, until)
    ) AS total
    WHERE d.name = wanted COLLATE "default"
$$;

-- Every question's first step. A whole dataset takes one statement.
CREATE OR REPLACE FUNCTION seqpat_store.resolved(given text) RETURNS seqpat_store.slice
LANGUAGE plpgsql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat.partitions(dataset text)
RETURNS TABLE (segment text, period date, sequences bigint, events bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    timed boolean := (seqpat_store.resolved(dataset)).period IS NOT NULL;
BEGIN
    RETURN QUERY
    SELECT t.segment, CASE WHEN timed THEN t.period END, sum(t.sequences), sum(t.events)
    FROM seqpat_store.trees_of(dataset) AS t WHERE t.events > 0
    GROUP BY t.segment, t.period ORDER BY t.segment COLLATE "C", t.period;
END $$;
COMMENT ON FUNCTION seqpat.partitions IS
    'The partitions of a dataset or a slice, by segment and then by period.';

CREATE OR REPLACE FUNCTION seqpat.sequences(dataset text)
RETURNS TABLE (sequence text, length bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT s.key, s.length::bigint FROM seqpat_store.trees_of(dataset) AS t,
        LATERAL (SELECT * FROM seqpat_store.sequences WHERE tree_id = t.id OFFSET 0) AS s
    ORDER BY s.key COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.sequences IS 'The keys and lengths in a dataset or a slice, by key.';

CREATE OR REPLACE FUNCTION seqpat.size(
    dataset text, OUT sequences bigint, OUT events bigint, OUT nodes bigint,
    OUT approximate_bytes bigint, OUT effective_min_support bigint
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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
COMMENT ON FUNCTION seqpat.size IS
    'The size of a dataset or a slice, and the count that the default support comes to in it.';
