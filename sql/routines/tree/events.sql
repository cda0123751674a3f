-- The events' side of an update to one tree: the dictionary of items, blocks, data and sequences.

-- The code of each of these distinct items, adding the new ones. Codes wrap around and skip those
-- in use, so a sliding window of ever new items never runs out.
CREATE OR REPLACE FUNCTION seqpat_store.encode_items(tree integer, wanted text[])
RETURNS integer[] LANGUAGE plpgsql {planner} AS $$
DECLARE
    codes integer[] := ARRAY(
        SELECT (SELECT code FROM seqpat_store.code(tree, item)) FROM unnest(wanted) AS item);
    missing integer[] := array_positions(codes, NULL);
    last bigint;
    fresh integer[];
BEGIN
    IF cardinality(missing) = 0 THEN
        RETURN codes;
    END IF;
    SELECT last_item_code INTO last FROM seqpat_store.trees WHERE id = tree;
    fresh := ARRAY(
        SELECT next.code
        FROM (SELECT (generate_series(last, last + 2147483646) % 2147483647 + 1)::integer AS code)
            AS next
        WHERE NOT EXISTS (SELECT FROM seqpat_store.items AS i
                          WHERE i.tree_id = tree AND i.code = next.code OFFSET 0)
        LIMIT cardinality(missing)
    );
    FOR n IN 1 .. cardinality(missing) LOOP
        codes[missing[n]] := fresh[n];
    END LOOP;
    WITH added AS (
        INSERT INTO seqpat_store.items (tree_id, code, item)
        SELECT tree, each.code, each.item
        FROM unnest(codes, wanted) WITH ORDINALITY AS each (code, item, number)
        WHERE each.number IN (SELECT unnest(missing))
        RETURNING octet_length(item) AS size
    )
    UPDATE seqpat_store.trees SET last_item_code = fresh[cardinality(fresh)],
        longest_item = greatest(longest_item, (SELECT max(size) FROM added))
    WHERE id = tree;
    RETURN codes;
END $$;

-- The codes in each span.
CREATE OR REPLACE FUNCTION seqpat_store.read_texts(tree integer, spans seqpat_store.span[])
RETURNS SETOF integer[] LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT text.codes FROM unnest(spans) AS s,
        seqpat_store.codes_at(tree, s.sequence_id, s.start, s.stop - s.start) AS text;
END $$;

-- The codes that a tree is built from, in order.
CREATE OR REPLACE FUNCTION seqpat_store.read_blocks(tree integer)
RETURNS TABLE (sequence integer, first bigint, codes integer[]) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY SELECT sequence_id, start, items FROM seqpat_store.blocks WHERE tree_id = tree
    ORDER BY sequence_id, number;
END $$;

-- The events in each span, in order. Times are microseconds since 1970, in no time zone's terms.
CREATE OR REPLACE FUNCTION seqpat_store.read_events(tree integer, spans seqpat_store.span[])
RETURNS TABLE (item text, microseconds bigint, data text) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT e.item, (extract(epoch FROM e.occurred_at) * 1000000)::bigint, e.data::text
    FROM unnest(spans) WITH ORDINALITY AS s,
        seqpat_store.events_between(tree, s.sequence_id, s.start, s.stop) AS e
    ORDER BY s.ordinality, e.stored;
END $$;

-- How many events at the start of each sequence are older than a time. Reads only those.
CREATE OR REPLACE FUNCTION seqpat_store.read_expired(tree integer, before timestamptz)
RETURNS TABLE (key text, id integer, first bigint, stop bigint, events bigint)
LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT s.key, s.id, s.start, s.start + s.length, coalesce((
        SELECT piece.start + event.number - 1 - s.start
        FROM seqpat_store.pieces(tree, s.id, s.start, s.start + s.length) AS piece, LATERAL (
            SELECT min(number) AS number
            FROM unnest(piece.items, piece.times) WITH ORDINALITY AS each (code, time, number)
            WHERE each.time IS NULL OR each.time >= before
        ) AS event
        WHERE event.number IS NOT NULL LIMIT 1
    ), s.length)
    FROM seqpat_store.sequences AS s WHERE s.tree_id = tree AND s.first_time < before;
END $$;

-- Remove the events outside each cut's kept range.
CREATE OR REPLACE FUNCTION seqpat_store.remove_events(tree integer, cuts seqpat_store.cut[])
RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.event_data WHERE ctid = ANY (ARRAY(
        SELECT found.ctid FROM unnest(cuts) AS c,
            LATERAL (VALUES (c.start, c.keep_start), (c.keep_stop, c.stop)) AS gone (start, stop),
            LATERAL (
                SELECT ctid FROM seqpat_store.event_data
                WHERE tree_id = tree AND sequence_id = c.sequence_id
                    AND position >= gone.start AND position < gone.stop OFFSET 0
            ) AS found
        WHERE gone.start < gone.stop
    ));
    WITH touched AS (
        SELECT DISTINCT found.ctid AS row_id, greatest(found.start, c.keep_start) AS first,
            least(found.stop, c.keep_stop) AS stop
        FROM unnest(cuts) AS c,
            LATERAL (VALUES (c.start, c.keep_start), (c.keep_stop, c.stop)) AS gone (start, stop),
            LATERAL (
                SELECT ctid, start, start + cardinality(items) AS stop FROM seqpat_store.blocks
                WHERE tree_id = tree AND sequence_id = c.sequence_id
                    AND number BETWEEN seqpat_store.block_number(gone.start)
                        AND seqpat_store.block_number(gone.stop - 1) OFFSET 0
            ) AS found
        WHERE gone.start < gone.stop
    ), emptied AS (
        DELETE FROM seqpat_store.blocks
        WHERE ctid = ANY (ARRAY(SELECT row_id FROM touched WHERE first >= stop))
    )
    UPDATE seqpat_store.blocks AS b SET start = t.first,
        items = b.items[t.first - b.start + 1 : t.stop - b.start],
        times = b.times[t.first - b.start + 1 : t.stop - b.start]
    FROM touched AS t WHERE b.ctid = t.row_id AND t.first < t.stop;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.times_or_nulls(times timestamptz[], items integer[])
RETURNS timestamptz[] LANGUAGE sql IMMUTABLE AS $$
    SELECT coalesce(times, array_fill(NULL::timestamptz, ARRAY[cardinality(items)]))
$$;

-- Add pieces of blocks, each next to what its block already holds. A block gets one piece a call.
-- Arrays of arrays must be rectangular, so items and times come as array literals.
CREATE OR REPLACE FUNCTION seqpat_store.add_events(
    tree integer, places seqpat_store.place[], piece_items text[], piece_times text[]
) RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    INSERT INTO seqpat_store.blocks AS b (tree_id, sequence_id, number, start, items, times)
    SELECT tree, p.sequence_id, seqpat_store.block_number(p.start), p.start,
        p.items::integer[], p.times::timestamptz[]
    FROM unnest(places, piece_items, piece_times) AS p (sequence_id, start, items, times)
    ON CONFLICT (tree_id, sequence_id, number) DO UPDATE SET
        start = least(b.start, excluded.start),
        items = CASE WHEN b.start < excluded.start
            THEN b.items || excluded.items ELSE excluded.items || b.items END,
        times = CASE
            WHEN b.times IS NULL AND excluded.times IS NULL THEN NULL
            WHEN b.start < excluded.start THEN seqpat_store.times_or_nulls(b.times, b.items)
                || seqpat_store.times_or_nulls(excluded.times, excluded.items)
            ELSE seqpat_store.times_or_nulls(excluded.times, excluded.items)
                || seqpat_store.times_or_nulls(b.times, b.items) END;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.add_data(
    tree integer, places seqpat_store.place[], documents text[]
) RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    INSERT INTO seqpat_store.event_data (tree_id, sequence_id, position, data)
    SELECT tree, d.sequence_id, d.at, d.document::jsonb
    FROM unnest(places, documents) AS d (sequence_id, at, document);
END $$;

-- Record where sequences now start and stop, once their blocks are written. Empty ones go. A key is
-- given only for a new one. `latest` is the time of the latest event added.
CREATE OR REPLACE FUNCTION seqpat_store.write_sequences(
    tree integer, spans seqpat_store.span[], keys text[], added_sequences integer,
    added_events integer, next_id integer, latest timestamptz
) RETURNS void LANGUAGE plpgsql {planner} AS $$
DECLARE
    dataset integer;
    new_keys integer := cardinality(array_remove(keys, NULL));
    emptied integer := new_keys - added_sequences;
    made bigint;
BEGIN
    UPDATE seqpat_store.trees SET sequences = sequences + added_sequences,
        events = events + added_events, next_sequence = next_id,
        latest_time = greatest(latest_time, latest)
    WHERE id = tree RETURNING dataset_id INTO dataset;

    IF emptied > 0 THEN
        DELETE FROM seqpat_store.sequences WHERE ctid = ANY (ARRAY(
            SELECT (SELECT ctid FROM seqpat_store.sequences WHERE tree_id = tree AND id = s.sequence_id)
            FROM unnest(spans) AS s WHERE s.start = s.stop
        ));
    END IF;
    IF cardinality(keys) > new_keys + emptied THEN
        UPDATE seqpat_store.sequences AS old SET start = s.start, length = s.stop - s.start,
            first_time = (SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1))
        FROM unnest(spans, keys) AS s (id, start, stop, key)
        WHERE s.key IS NULL AND s.start < s.stop AND old.tree_id = tree AND old.id = s.id;
    END IF;
    IF new_keys = 0 THEN
        RETURN;
    END IF;

    INSERT INTO seqpat_store.sequences (tree_id, id, dataset_id, key, start, length, first_time)
    SELECT tree, s.id, dataset, s.key, s.start, s.stop - s.start,
        (SELECT times[1] FROM seqpat_store.pieces(tree, s.id, s.start, s.start + 1))
    FROM unnest(spans, keys) AS s (id, start, stop, key) WHERE s.key IS NOT NULL
    ON CONFLICT DO NOTHING;
    GET DIAGNOSTICS made = ROW_COUNT;
    IF made < new_keys THEN
        RAISE serialization_failure USING
            MESSAGE = 'another transaction has just given the same key to a sequence in another tree',
            HINT = 'The transaction might succeed if retried.';
    END IF;
END $$;
