-- Funnels. They allow gaps and need times, and the tree holds neither. So it says where to look, and
-- the events are read there.

-- Whether to pass over all of a tree's blocks, testing each, rather than go to so many places.
CREATE OR REPLACE FUNCTION seqpat_store.is_common(tree integer, places bigint) RETURNS boolean
LANGUAGE sql STABLE AS $$
    SELECT 16 * places > sequences + events / seqpat_store.block_size()
    FROM seqpat_store.trees WHERE id = tree
$$;

-- Whether a block holds a whole sequence, as it must if it touches neither of its own ends.
CREATE OR REPLACE FUNCTION seqpat_store.is_alone(start bigint, items integer[]) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$
    SELECT start > seqpat_store.block_base(start)
        AND start + cardinality(items) < seqpat_store.block_base(start) + seqpat_store.block_size()
$$;

-- The blocks that hold an item, with those of one sequence together.
CREATE OR REPLACE FUNCTION seqpat_store.blocks_having(tree integer, locus seqpat_store.arc, common boolean)
RETURNS TABLE (sequence_id integer, start bigint, items integer[], times timestamptz[])
LANGUAGE sql STABLE AS $$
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

-- The same sequences, each whole in one row.
CREATE OR REPLACE FUNCTION seqpat_store.sequences_having(tree integer, locus seqpat_store.arc, common boolean)
RETURNS TABLE (sequence_id integer, items integer[], times timestamptz[]) LANGUAGE sql STABLE AS $$
    SELECT b.sequence_id,
        CASE WHEN seqpat_store.is_alone(b.start, b.items) THEN b.items ELSE ARRAY(
            SELECT unnest(items) FROM (
                SELECT items FROM seqpat_store.blocks
                WHERE tree_id = tree AND sequence_id = b.sequence_id ORDER BY number
            ) AS each) END,
        CASE WHEN seqpat_store.is_alone(b.start, b.items) THEN b.times ELSE ARRAY(
            SELECT unnest(seqpat_store.times_or_nulls(times, items)) FROM (
                SELECT items, times FROM seqpat_store.blocks
                WHERE tree_id = tree AND sequence_id = b.sequence_id ORDER BY number
            ) AS each) END
    FROM seqpat_store.blocks_having(tree, locus, common) AS b
    WHERE seqpat_store.is_alone(b.start, b.items) OR NOT EXISTS (
        SELECT FROM (
            SELECT items FROM seqpat_store.blocks
            WHERE tree_id = tree AND sequence_id = b.sequence_id AND number < seqpat_store.block_number(b.start)
            ORDER BY number DESC OFFSET 0
        ) AS earlier WHERE locus.first_item = ANY (items) OFFSET 0)
$$;

-- The positions at which an array has any of some codes, or null if there are none.
CREATE OR REPLACE FUNCTION seqpat_store.positions_of(items integer[], codes integer[])
RETURNS TABLE (positions integer[]) LANGUAGE sql IMMUTABLE AS $$
    SELECT array_agg(at) FROM (SELECT generate_subscripts(items, 1) AS at) AS each
    WHERE items[at] = ANY (codes)
$$;

-- An item and a position as one number, which sorts by both.
CREATE OR REPLACE FUNCTION seqpat_store.posting(code integer, at bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT (code::bigint << 32) + at';

-- Those events of a sequence that have a `kept` item, made quick to search however many they are.
-- A missing time is infinite, since an array with nulls has no direct subscripts. Times need not
-- rise, so `earliest` has the earliest from each event on. `places` are among all its events.
CREATE OR REPLACE FUNCTION seqpat_store.searchable(tree integer, sequence integer, kept integer[])
RETURNS TABLE (
    items integer[], times timestamptz[], postings bigint[], earliest timestamptz[], places integer[]
) LANGUAGE sql STABLE AS $$
    SELECT array_agg(code ORDER BY at), array_agg(time ORDER BY at),
        array_agg(seqpat_store.posting(code, at) ORDER BY code, at), array_agg(earliest ORDER BY at),
        array_agg(place ORDER BY at)
    FROM (
        SELECT *, min(time) OVER (ORDER BY at DESC) AS earliest FROM (
            SELECT code, coalesce(time, 'infinity') AS time, place, row_number() OVER () AS at FROM (
                SELECT unnest(items) AS code, unnest(times) AS time,
                    generate_series(before + 1, before + cardinality(items)) AS place
                FROM (
                    SELECT items, times, (start - first_value(start) OVER (ORDER BY number))::integer AS before
                    FROM seqpat_store.blocks
                    WHERE tree_id = tree AND sequence_id = sequence ORDER BY number
                ) AS b
            ) AS event WHERE code = ANY (kept)
        ) AS numbered
    ) AS events
$$;

-- An item's next position in a sequence, or null. A long sequence has its `postings`, sorted, and
-- width_bucket is a binary search.
CREATE OR REPLACE FUNCTION seqpat_store.next_position(
    items integer[], postings bigint[], code integer, at integer
) RETURNS integer LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN postings IS NULL THEN array_position(items, code, at + 1)
        ELSE nullif(least(postings[width_bucket(seqpat_store.posting(code, at), postings) + 1]
            - seqpat_store.posting(code, 0), 2147483647), 2147483647)::integer END
$$;

-- How far each sequence of one tree gets, if it has the first `needed` steps at all. `times` are
-- those of the steps, of which the first is at `began` and the last at `ended`. From a given start,
-- taking the first event that fits a step never loses.
CREATE OR REPLACE FUNCTION seqpat_store.funnel_in(
    tree integer, cap integer, steps text[], within interval, without text[], needed integer
) RETURNS TABLE (sequence integer, reached integer, times timestamptz[], began integer, ended integer)
LANGUAGE plpgsql STABLE AS $$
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
            NULL::timestamptz[] AS earliest, NULL::integer[] AS places,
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
                began := coalesce(s.places[first], first);
                ended := coalesce(s.places[filled], filled);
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

CREATE OR REPLACE FUNCTION seqpat_store.funnel_in_each(
    trees integer[], cap integer, steps text[], within interval, without text[], needed integer
) RETURNS TABLE (tree integer, reached integer, times timestamptz[]) LANGUAGE sql STABLE AS $$
    SELECT tree, r.reached, r.times FROM unnest(trees) AS tree,
        seqpat_store.funnel_in(tree, cap, steps, within, without, needed) AS r
$$;

-- A row if a sequence of a tree begins with a time, or with `anywhere`, has one at all.
CREATE OR REPLACE FUNCTION seqpat_store.timed_in(tree integer, anywhere boolean)
RETURNS TABLE (timed boolean) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY SELECT true
    WHERE (SELECT min(first_time) FROM seqpat_store.sequences WHERE tree_id = tree) IS NOT NULL
        OR anywhere AND EXISTS (
            SELECT FROM seqpat_store.blocks, unnest(times) AS time
            WHERE tree_id = tree AND times IS NOT NULL AND time IS NOT NULL);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.timed_in_each(trees integer[], anywhere boolean)
RETURNS TABLE (timed boolean) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree, seqpat_store.timed_in(tree, anywhere) AS r
$$;

-- A funnel's steps, once all its parameters have passed.
CREATE OR REPLACE FUNCTION seqpat_store.checked_steps(
    s seqpat_store.slice, steps text[], within interval, without text[]
) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM seqpat_store.checked_items('without', without),
        seqpat_store.require(coalesce(cardinality(steps), 0) > 0,
            'a funnel needs at least one step', 'In SQL, for example: ARRAY[''cart'', ''pay''].'),
        seqpat_store.require(within >= '0',
            format('within cannot be negative, as %s is', within), 'Leave it out for no bound.'),
        seqpat_store.require(within IS NULL OR s.events = 0
                OR EXISTS (SELECT FROM seqpat_store.timed_in_each(s.trees, true)),
            format('within needs times, and these events of dataset %s have none', to_json(s.name)),
            'Leave it out, or load the events with their times.');
    RETURN seqpat_store.checked_items('steps', steps);
END $$;

-- The length that an interval has when it is compared, in hours and less. A month is 30 days, and
-- adding it to a time does not depend on the time zone. Past 20,000 years all windows are alike.
CREATE OR REPLACE FUNCTION seqpat_store.in_hours(within interval) RETURNS interval
LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN within > '20000 years' THEN '200000000 hours'
        ELSE within - date_trunc('day', within) + interval '24 hours' * (360 * date_part('year', within)
            + 30 * date_part('month', within) + date_part('day', within)) END
$$;

-- Seconds sort far quicker than intervals do.
CREATE OR REPLACE FUNCTION seqpat_store.seconds_between(first timestamptz, last timestamptz)
RETURNS double precision LANGUAGE sql IMMUTABLE AS $$ SELECT date_part('epoch', last - first) $$;

CREATE OR REPLACE FUNCTION seqpat_store.as_interval(seconds double precision) RETURNS interval
LANGUAGE sql IMMUTABLE AS 'SELECT justify_hours(make_interval(secs => seconds))';

CREATE OR REPLACE FUNCTION seqpat.funnel(
    dataset text, steps text[], within interval DEFAULT NULL, without text[] DEFAULT NULL
) RETURNS TABLE (
    step integer, item text, sequences bigint, share double precision,
    share_of_previous double precision, median_time interval
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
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
            FROM seqpat_store.funnel_in_each(s.trees, s.cap, given, within, without, 2) AS f
            WHERE cardinality(given) > 1
        ) AS filled GROUP BY step
    ), counted AS (
        SELECT 1 AS step, entered AS sequences, CASE WHEN entered > 0 AND (
                EXISTS (SELECT FROM later WHERE median IS NOT NULL)
                OR EXISTS (SELECT FROM seqpat_store.timed_in_each(s.trees, false))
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
COMMENT ON FUNCTION seqpat.funnel IS
    'How many sequences reach each step in order, with any events between but those in `without`, '
    'and at most `within` after step 1. Times run from step 1.';

-- The same with keys, for every sequence of one tree that has step 1.
CREATE OR REPLACE FUNCTION seqpat_store.funnel_sequences_in(
    tree integer, cap integer, steps text[], within interval, without text[]
) RETURNS TABLE (key text, reached integer) LANGUAGE sql STABLE AS $$
    SELECT s.key, f.reached FROM seqpat_store.funnel_in(tree, cap, steps, within, without, 1) AS f,
        seqpat_store.sequence(tree, f.sequence) AS s
$$;

CREATE OR REPLACE FUNCTION seqpat_store.funnel_sequences_in_each(
    trees integer[], cap integer, steps text[], within interval, without text[]
) RETURNS TABLE (key text, reached integer) LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(trees) AS tree,
        seqpat_store.funnel_sequences_in(tree, cap, steps, within, without) AS r
$$;

CREATE OR REPLACE FUNCTION seqpat.funnel_sequences(
    dataset text, steps text[], within interval DEFAULT NULL, without text[] DEFAULT NULL
) RETURNS TABLE (sequence text, reached integer)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    given text[] := seqpat_store.checked_steps(s, steps, within, without);
BEGIN
    PERFORM seqpat_store.refuse_if(s, 'the answer has more than 1,000,000 rows', 'Ask about a slice.')
    FROM seqpat_store.loci(s.trees, s.cap, 'sequences', given[:1]) AS l
    HAVING sum(l.support) > seqpat_store.max_rows();
    RETURN QUERY
    SELECT f.key, f.reached
    FROM seqpat_store.funnel_sequences_in_each(s.trees, s.cap, given, within, without) AS f
    ORDER BY f.key COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.funnel_sequences IS
    'Each sequence that has a funnel''s first step, by key, with the last step that it reaches.';
