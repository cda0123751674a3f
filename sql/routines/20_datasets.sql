-- A dataset's life, and the writer's lock.

-- VOLATILE, so that a writer who waited for an upgrade sees the revision that it left.
CREATE OR REPLACE FUNCTION seqpat.schema_version() RETURNS text
LANGUAGE plpgsql VOLATILE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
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

-- Leave a dataset with its events and a bare root.
CREATE OR REPLACE FUNCTION seqpat_store.clear_tree(dataset integer) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM seqpat_store.terminals WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.nodes WHERE dataset_id = dataset;
    INSERT INTO seqpat_store.nodes (dataset_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences)
    VALUES (dataset, 0, -1, 0, 0, 0, 0, 0, 0, 0);
    UPDATE seqpat_store.datasets SET nodes = 1, next_node = 1 WHERE id = dataset;
END $$;

-- Leave a dataset with no events.
CREATE OR REPLACE FUNCTION seqpat_store.clear_dataset(dataset integer) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM seqpat_store.clear_tree(dataset);
    DELETE FROM seqpat_store.event_data WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.blocks WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.sequences WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.items WHERE dataset_id = dataset;
    UPDATE seqpat_store.datasets
    SET sequences = 0, events = 0, last_item_code = 0, longest_item = 0 WHERE id = dataset;
END $$;

-- False if the name is in use.
CREATE OR REPLACE FUNCTION seqpat_store.create_dataset(new_name text, counted_by text, cap bigint)
RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    created integer;
BEGIN
    PERFORM seqpat_store.check_thresholds(counted_by, NULL, NULL, NULL),
        seqpat_store.require(cap BETWEEN 1 AND 1000000000,
            format('length_cap must be from 1 to 1,000,000,000, not %s', cap),
            'Leave it out to track patterns of any length.');
    INSERT INTO seqpat_store.datasets (name, support_by, length_cap) VALUES (new_name, counted_by, cap)
    ON CONFLICT (name) DO NOTHING RETURNING id INTO created;
    IF created IS NOT NULL THEN
        PERFORM seqpat_store.clear_tree(created);
    END IF;
    RETURN created IS NOT NULL;
END $$;

-- Queue behind other writers. It is an UPDATE so that a writer whose snapshot is older than the
-- tree gets a serialization failure, where any other lock would let it corrupt the tree.
CREATE OR REPLACE FUNCTION seqpat_store.lock_dataset(wanted text) RETURNS seqpat_store.datasets
LANGUAGE plpgsql AS $$
DECLARE
    d seqpat_store.datasets;
BEGIN
    LOOP
        UPDATE seqpat_store.datasets SET updated_at = clock_timestamp() WHERE name = wanted
        RETURNING * INTO d;
        EXIT WHEN FOUND;
        -- This raises, unless the name was dropped and taken again while we waited.
        PERFORM seqpat_store.dataset(wanted);
    END LOOP;
    RETURN d;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.drop_dataset(dataset integer) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM seqpat_store.clear_dataset(dataset);
    DELETE FROM seqpat_store.nodes WHERE dataset_id = dataset AND id = 0;
    DELETE FROM seqpat_store.datasets WHERE id = dataset;
    PERFORM seqpat_store.detach(a) FROM seqpat_store.attachments AS a WHERE a.dataset_id = dataset;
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
    locked := seqpat_store.lock_dataset(dataset);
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

-- Plans are cached, and one made for a near-empty table is ruinous on a full one. So analyse as
-- soon as a dataset outgrows the statistics, without waiting for autovacuum or for anyone else.
CREATE OR REPLACE FUNCTION seqpat_store.keep_statistics_fresh(events bigint) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET client_min_messages = error AS $$
BEGIN
    IF events > (SELECT 2 * reltuples + 500 FROM pg_class
                 WHERE oid = 'seqpat_store.terminals'::regclass) THEN
        ANALYZE (SKIP_LOCKED) seqpat_store.terminals, seqpat_store.nodes, seqpat_store.blocks,
            seqpat_store.sequences, seqpat_store.items, seqpat_store.event_data;
    END IF;
END $$;
