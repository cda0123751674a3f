-- The source keys of a dataset that has a session gap or collapses repeats, and where each stands.

-- With `locked`, queue behind these sources' other writers. Every writer goes in this order.
CREATE OR REPLACE FUNCTION seqpat_store.read_sources(dataset integer, keys text[], locked boolean)
RETURNS SETOF seqpat_store.sources LANGUAGE plpgsql {planner} AS $$
BEGIN
    IF locked THEN
        RETURN QUERY
        SELECT found.* FROM (SELECT unnest(keys) COLLATE "C" ORDER BY 1) AS wanted (key), LATERAL (
            SELECT * FROM seqpat_store.sources AS s
            WHERE s.dataset_id = dataset AND s.key = wanted.key FOR UPDATE
        ) AS found;
    ELSE
        RETURN QUERY
        SELECT found.* FROM unnest(keys) AS wanted (key), LATERAL (
            SELECT * FROM seqpat_store.sources AS s
            WHERE s.dataset_id = dataset AND s.key = wanted.key OFFSET 0
        ) AS found;
    END IF;
END $$;

-- A source that is not `stored` had no row to lock, so two writers may both have begun it.
CREATE OR REPLACE FUNCTION seqpat_store.write_sources(
    dataset integer, gone text[], keys text[], sequences text[], items text[],
    times timestamptz[], stored boolean[]
) RETURNS void LANGUAGE plpgsql {planner} AS $$
DECLARE
    written bigint;
BEGIN
    DELETE FROM seqpat_store.sources WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM seqpat_store.sources AS s
                WHERE s.dataset_id = dataset AND s.key = wanted.key)
        FROM unnest(gone) AS wanted (key)));
    INSERT INTO seqpat_store.sources (dataset_id, key, sequence, last_item, last_time)
    SELECT dataset, key, sequence, item, time
    FROM unnest(keys, sequences, items, times, stored) AS given (key, sequence, item, time, known)
    WHERE NOT known ORDER BY key COLLATE "C" ON CONFLICT DO NOTHING;
    GET DIAGNOSTICS written = ROW_COUNT;
    IF written < cardinality(array_remove(stored, true)) THEN
        RAISE serialization_failure USING MESSAGE = 'another transaction added the same key';
    END IF;
    INSERT INTO seqpat_store.sources (dataset_id, key, sequence, last_item, last_time)
    SELECT dataset, key, sequence, item, time
    FROM unnest(keys, sequences, items, times, stored) AS given (key, sequence, item, time, known)
    WHERE known ON CONFLICT (dataset_id, key) DO UPDATE
    SET sequence = excluded.sequence, last_item = excluded.last_item, last_time = excluded.last_time;
END $$;

-- After an expiry. A source's last sequence is the last to expire. One that another writer has
-- meanwhile given a new sequence no longer matches, and stays.
CREATE OR REPLACE FUNCTION seqpat_store.forget_empty_sources(dataset integer) RETURNS void
LANGUAGE plpgsql {planner} AS $$
DECLARE
    empty record;
BEGIN
    FOR empty IN
        SELECT key, sequence FROM seqpat_store.sources AS s WHERE dataset_id = dataset
            AND NOT EXISTS (SELECT FROM seqpat_store.sequence_with_key(dataset, s.sequence) OFFSET 0)
        ORDER BY key
    LOOP
        DELETE FROM seqpat_store.sources
        WHERE dataset_id = dataset AND key = empty.key AND sequence = empty.sequence;
    END LOOP;
END $$;
