-- The blocks of an attached dataset's raw rows. Only the client looks inside one.

-- The positions of each source key's rows, and the size of one, going by the blocks at its ends.
CREATE OR REPLACE FUNCTION seqpat_store.find_raw_rows(dataset integer, keys text[])
RETURNS TABLE (key text, start bigint, stop bigint, text_bytes integer) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT wanted.key, head.start, tail.start + tail.length,
        (head.text_bytes + tail.text_bytes) / (head.length + tail.length)
    FROM unnest(keys) AS wanted (key), LATERAL (
        SELECT * FROM seqpat_store.raw_rows AS r WHERE r.dataset_id = dataset AND r.key = wanted.key
        ORDER BY r.number LIMIT 1
    ) AS head, LATERAL (
        SELECT * FROM seqpat_store.raw_rows AS r WHERE r.dataset_id = dataset AND r.key = wanted.key
        ORDER BY r.number DESC LIMIT 1
    ) AS tail;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.read_raw_rows(dataset integer, keys text[], numbers bigint[])
RETURNS SETOF bytea LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT (SELECT packed FROM seqpat_store.raw_rows AS r
            WHERE r.dataset_id = dataset AND r.key = wanted.key AND r.number = wanted.number)
    FROM unnest(keys, numbers) AS wanted (key, number);
END $$;

-- The last block of each of the next 1,000 source keys, in code-point order.
CREATE OR REPLACE FUNCTION seqpat_store.last_raw_rows(dataset integer, after text)
RETURNS TABLE (key text, packed bytea) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT next.key COLLATE "default", (
        SELECT r.packed FROM seqpat_store.raw_rows AS r
        WHERE r.dataset_id = dataset AND r.key = next.key ORDER BY r.number DESC LIMIT 1)
    FROM (
        SELECT DISTINCT r.key FROM seqpat_store.raw_rows AS r
        WHERE r.dataset_id = dataset AND r.key > after ORDER BY r.key LIMIT 1000
    ) AS next;
END $$;

-- Open `seqpat_blocks`: those that hold rows of these members, by source key.
CREATE OR REPLACE FUNCTION seqpat_store.open_raw_rows_of(dataset integer, wanted oid[])
RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    blocks refcursor := 'seqpat_blocks';
BEGIN
    -- The fence keeps the planner from the primary key, by which it would read the whole dataset.
    OPEN blocks NO SCROLL FOR
        SELECT r.key, r.packed
        FROM (SELECT * FROM seqpat_store.raw_rows WHERE members && wanted OFFSET 0) AS r
        WHERE r.dataset_id = dataset ORDER BY r.key;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.remove_raw_rows(
    dataset integer, keys text[], numbers bigint[]
) RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.raw_rows WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM seqpat_store.raw_rows AS r
                WHERE r.dataset_id = dataset AND r.key = wanted.key AND r.number = wanted.number)
        FROM unnest(keys, numbers) AS wanted (key, number)));
END $$;
