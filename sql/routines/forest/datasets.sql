-- The dataset: its name and defaults, and which tree each key is in. It knows nothing of nodes.

-- The first of these tables that Citus manages, if Citus is installed. Such a table is an empty
-- shell on this server, and its rows and their triggers are elsewhere.
CREATE OR REPLACE FUNCTION seqpat_store.first_in_citus(relations oid[]) RETURNS regclass
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF pg_catalog.to_regclass('pg_catalog.pg_dist_partition') IS NULL THEN
        RETURN NULL;
    END IF;
    RETURN (SELECT min(logicalrelid::oid) FROM pg_catalog.pg_dist_partition
            WHERE logicalrelid::oid = ANY (relations));
END $$;

-- Citus can plan a routine's query against the shell, and then finds no rows, with no error.
-- Callers look for Citus first, so that a server without it makes no call.
CREATE OR REPLACE FUNCTION seqpat_store.refuse_if_distributed_by_hand() RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    shell regclass := (
        SELECT min(logicalrelid::oid) FROM pg_catalog.pg_dist_partition,
            pg_catalog.pg_identify_object('pg_catalog.pg_class'::regclass, logicalrelid, 0) AS described
        WHERE described.schema = 'seqpat_store');
BEGIN
    IF shell IS NOT NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('table %s was handed to Citus by hand, which would give wrong answers',
                shell),
            HINT = format('Undo that with SELECT undistribute_table(%L).', shell);
    END IF;
END $$;

-- An upgrade runs this file.
SELECT seqpat_store.refuse_if_distributed_by_hand()
WHERE pg_catalog.to_regclass('pg_catalog.pg_dist_partition') IS NOT NULL;

-- VOLATILE, so that a writer who waited for an upgrade sees the revision that it left.
CREATE OR REPLACE FUNCTION seqpat.schema_version() RETURNS text
LANGUAGE plpgsql VOLATILE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF to_regclass('pg_catalog.pg_dist_partition') IS NOT NULL THEN
        PERFORM seqpat_store.refuse_if_distributed_by_hand();
    END IF;
    RETURN (SELECT version_num FROM seqpat_store.alembic_version);
END $$;
COMMENT ON FUNCTION seqpat.schema_version IS 'The revision of the installed schema.';

-- Refuse a parameter unless `sound`. An omitted one makes that null, and passes.
CREATE OR REPLACE FUNCTION seqpat_store.require(sound boolean, message text, hint text)
RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT sound THEN
        RAISE invalid_parameter_value USING MESSAGE = message, HINT = hint;
    END IF;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.dataset(wanted text) RETURNS seqpat_store.datasets
LANGUAGE plpgsql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat_store.check_thresholds(
    support_by text, min_support bigint, ratio double precision, confidence double precision
) RETURNS void LANGUAGE plpgsql STABLE AS $$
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

CREATE OR REPLACE FUNCTION seqpat_store.is_partitioned(d seqpat_store.datasets) RETURNS boolean
LANGUAGE sql IMMUTABLE AS 'SELECT d.segment IS NOT NULL OR d.period IS NOT NULL';

-- Where the sequence with a key stands, or no row.
CREATE OR REPLACE FUNCTION seqpat_store.sequence_with_key(dataset integer, wanted text)
RETURNS TABLE (tree integer, id integer, start bigint, stop bigint) LANGUAGE sql STABLE AS $$
    SELECT tree_id, id, start, start + length FROM seqpat_store.sequences
    WHERE dataset_id = dataset AND key = wanted COLLATE "default" LIMIT 1
$$;

CREATE OR REPLACE FUNCTION seqpat_store.read_sequences(dataset integer, keys text[])
RETURNS TABLE (key text, tree integer, id integer, start bigint, stop bigint)
LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT wanted.key, found.*
    FROM unnest(keys) AS wanted (key), seqpat_store.sequence_with_key(dataset, wanted.key) AS found;
END $$;

-- The keys of a source's sessions, latest first, from the key `bound` back. A session's key is its
-- source's, an @ and a time of fixed width. The pattern is that of the index on such keys.
CREATE OR REPLACE FUNCTION seqpat_store.sessions_of(dataset integer, source text, bound text)
RETURNS SETOF text LANGUAGE sql STABLE AS $$
    SELECT key FROM seqpat_store.sequences
    WHERE dataset_id = dataset AND key LIKE '%@%Z'
        AND key COLLATE "C" BETWEEN source || '@0' AND bound
        AND strpos(substr(key, length(source) + 2), '@') = 0
    ORDER BY key COLLATE "C" DESC
$$;

CREATE OR REPLACE FUNCTION seqpat_store.read_sessions(dataset integer, sources text[])
RETURNS TABLE (source text, keys text[]) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT s.key, ARRAY(SELECT * FROM seqpat_store.sessions_of(dataset, s.key, s.key || '@:'))
    FROM unnest(sources) AS s (key);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.sessions_at(dataset integer, sources text[], bounds text[])
RETURNS text[] LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN ARRAY(
        SELECT (SELECT * FROM seqpat_store.sessions_of(dataset, s.key, s.bound) LIMIT 1)
        FROM unnest(sources, bounds) AS s (key, bound));
END $$;

-- The next `count` numbers that are nobody's key, and not among `taken`. Writers that need numbers
-- take turns, whatever their trees.
CREATE OR REPLACE FUNCTION seqpat_store.unused_keys(dataset integer, count bigint, taken text[])
RETURNS text[] LANGUAGE plpgsql {planner} AS $$
DECLARE
    first bigint;
    keys text[];
BEGIN
    SELECT next_key_number INTO first FROM seqpat_store.datasets WHERE id = dataset
    FOR NO KEY UPDATE;
    keys := ARRAY(
        SELECT number::text
        FROM (SELECT generate_series(first, 9223372036854775807) AS number) AS numbers
        WHERE number::text NOT IN (SELECT unnest(taken))
            AND NOT EXISTS (SELECT FROM seqpat_store.sequence_with_key(dataset, number::text) OFFSET 0)
        LIMIT count
    );
    UPDATE seqpat_store.datasets SET next_key_number = keys[count]::bigint + 1 WHERE id = dataset;
    RETURN keys;
END $$;

-- False if the name is in use. A dataset with no partitions has its first tree from the start.
CREATE OR REPLACE FUNCTION seqpat_store.create_dataset(
    new_name text, counted_by text, cap bigint, segment_by text, period_by text, zone text,
    rules jsonb
) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    d seqpat_store.datasets;
BEGIN
    PERFORM seqpat_store.check_thresholds(counted_by, NULL, NULL, NULL),
        seqpat_store.require(cap BETWEEN 1 AND 1000000000,
            format('length_cap must be from 1 to 1,000,000,000, not %s', cap),
            'Leave it out to track patterns of any length.');
    PERFORM seqpat_store.defer_the_guard();
    INSERT INTO seqpat_store.datasets (
        name, support_by, length_cap, segment, period, timezone, shaping)
    VALUES (new_name, counted_by, cap, segment_by, period_by, zone, rules)
    ON CONFLICT (name) DO NOTHING RETURNING * INTO d;
    IF d.id IS NOT NULL AND NOT seqpat_store.is_partitioned(d) THEN
        PERFORM seqpat_store.plant_tree(d.id, '', '0001-01-01', 0);
    END IF;
    RETURN d.id IS NOT NULL;
END $$;

-- A writer's first call. It waits for an upgrade, and keeps one out, but lets other writers by.
CREATE OR REPLACE FUNCTION seqpat_store.open_dataset(wanted text) RETURNS seqpat_store.datasets
LANGUAGE plpgsql AS $$
BEGIN
    LOCK seqpat_store.datasets IN ROW EXCLUSIVE MODE;
    PERFORM seqpat_store.defer_the_guard();
    RETURN seqpat_store.dataset(wanted);
END $$;

-- The same, for those who must take turns over a whole dataset, as syncs do. It is an UPDATE so
-- that one whose snapshot is older than the last turn gets a serialization failure.
CREATE OR REPLACE FUNCTION seqpat_store.hold_dataset(wanted text) RETURNS seqpat_store.datasets
LANGUAGE plpgsql AS $$
DECLARE
    d seqpat_store.datasets;
BEGIN
    PERFORM seqpat_store.defer_the_guard();
    LOOP
        UPDATE seqpat_store.datasets SET updated_at = clock_timestamp() WHERE name = wanted
        RETURNING * INTO d;
        EXIT WHEN FOUND;
        -- This raises, unless the name was dropped and taken again while we waited.
        PERFORM seqpat_store.dataset(wanted);
    END LOOP;
    RETURN d;
END $$;

-- A process written for revision 0002 begins each update with this call. Given a row, it goes on to
-- check the revision, and says that it is too old.
CREATE OR REPLACE FUNCTION seqpat_store.lock_dataset(
    wanted text, OUT id integer, OUT length_cap integer, OUT sequences bigint, OUT events bigint,
    OUT next_sequence bigint, OUT nodes bigint, OUT next_node bigint, OUT attached boolean
) LANGUAGE plpgsql AS 'BEGIN END';

-- Locks go in the order that the dataset's writers take them: a sync holds the dataset before any
-- tree, and a direct edit holds its trees before it asks the dataset for anything. The crown is last.
CREATE OR REPLACE FUNCTION seqpat_store.drop_dataset(wanted text) RETURNS void
LANGUAGE plpgsql {planner} AS $$
DECLARE
    d seqpat_store.datasets := seqpat_store.open_dataset(wanted);
BEGIN
    IF d.attached THEN
        d := seqpat_store.hold_dataset(wanted);
    END IF;
    PERFORM seqpat_store.lock_trees(ARRAY(SELECT id FROM seqpat_store.trees WHERE dataset_id = d.id));
    d := seqpat_store.hold_dataset(wanted);
    PERFORM seqpat_store.drop_crown(d.id);
    -- This waits for those who are planting trees, and keeps others from it.
    PERFORM FROM seqpat_store.datasets WHERE id = d.id FOR UPDATE;
    PERFORM seqpat_store.fell_tree(t.id) FROM seqpat_store.trees AS t WHERE t.dataset_id = d.id;
    BEGIN
        DELETE FROM seqpat_store.datasets WHERE id = d.id;
    EXCEPTION WHEN foreign_key_violation THEN
        RAISE serialization_failure USING MESSAGE = 'the dataset has grown since this snapshot';
    END;
    DELETE FROM seqpat_store.sources WHERE dataset_id = d.id;
    DELETE FROM seqpat_store.loose WHERE dataset_id = d.id;
    PERFORM seqpat_store.detach(a) FROM seqpat_store.attachments AS a WHERE a.dataset_id = d.id;
END $$;

CREATE OR REPLACE FUNCTION seqpat.tune(
    dataset text,
    support_by text DEFAULT NULL,
    min_support bigint DEFAULT NULL,
    min_support_ratio double precision DEFAULT NULL,
    min_confidence double precision DEFAULT NULL
) RETURNS void LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    locked seqpat_store.datasets;
BEGIN
    PERFORM seqpat_store.check_thresholds(
        support_by, min_support, min_support_ratio, min_confidence);
    locked := seqpat_store.hold_dataset(dataset);
    UPDATE seqpat_store.datasets AS d SET
        support_by = coalesce(tune.support_by, d.support_by),
        min_support = CASE WHEN tune.min_support_ratio IS NOT NULL THEN 1
            ELSE coalesce(tune.min_support, d.min_support) END,
        min_support_ratio = CASE WHEN tune.min_support IS NULL
            THEN coalesce(tune.min_support_ratio, d.min_support_ratio) END,
        min_confidence = coalesce(tune.min_confidence, d.min_confidence)
    WHERE d.id = locked.id;
END $$;
COMMENT ON FUNCTION seqpat.tune IS
    'Change a dataset''s default thresholds, which the views use. Needs the write grant.';
