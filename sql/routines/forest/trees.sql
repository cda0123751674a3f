-- A dataset's trees: planting and felling them, and the writers' locks.

-- An upgrade runs this file. It must fail every writer whose snapshot is older than that.
UPDATE seqpat_store.trees SET updated_at = updated_at;

-- Leave a tree with its events and no node, not even a root.
CREATE OR REPLACE FUNCTION seqpat_store.clear_nodes(tree integer) RETURNS void
LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.chains WHERE tree_id = tree;
    DELETE FROM seqpat_store.spilled_terminals WHERE tree_id = tree;
    DELETE FROM seqpat_store.nodes WHERE tree_id = tree;
END $$;

-- Leave a tree with nothing but its own row.
CREATE OR REPLACE FUNCTION seqpat_store.clear_rows(tree integer) RETURNS void
LANGUAGE plpgsql {planner} AS $$
BEGIN
    PERFORM seqpat_store.clear_nodes(tree);
    DELETE FROM seqpat_store.event_data WHERE tree_id = tree;
    DELETE FROM seqpat_store.blocks WHERE tree_id = tree;
    DELETE FROM seqpat_store.sequences WHERE tree_id = tree;
    DELETE FROM seqpat_store.items WHERE tree_id = tree;
END $$;

-- Leave a tree with no events and a bare root.
CREATE OR REPLACE FUNCTION seqpat_store.clear_tree(tree integer) RETURNS void
LANGUAGE plpgsql {planner} AS $$
BEGIN
    PERFORM seqpat_store.clear_rows(tree);
    INSERT INTO seqpat_store.nodes (tree_id, id, parent, first_item, depth, link,
        ref_sequence, ref_position, occurrences, sequences, starts)
    VALUES (tree, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0);
    UPDATE seqpat_store.trees SET sequences = 0, events = 0, nodes = 1, next_node = 1,
        next_sequence = 1, last_item_code = 0, longest_item = 0, latest_time = '-infinity'
    WHERE id = tree;
END $$;

-- A new, empty tree, which is locked. No row if another writer planted it first, or if the dataset
-- has gone.
CREATE OR REPLACE FUNCTION seqpat_store.plant_tree(
    dataset integer, its_segment text, its_period date, its_number integer
) RETURNS SETOF seqpat_store.trees LANGUAGE plpgsql {planner} AS $$
DECLARE
    planted seqpat_store.trees;
BEGIN
    INSERT INTO seqpat_store.trees (dataset_id, segment, period, number, crowned)
    SELECT id, its_segment, its_period, its_number, its_number > 0 OR seqpat_store.is_partitioned(d)
    FROM seqpat_store.datasets AS d WHERE id = dataset FOR KEY SHARE
    ON CONFLICT DO NOTHING RETURNING * INTO planted;
    IF FOUND THEN
        PERFORM seqpat_store.clear_tree(planted.id);
        RETURN NEXT planted;
    END IF;
END $$;

-- A further tree, for a partition whose newest tree is locked and full.
CREATE OR REPLACE FUNCTION seqpat_store.plant_next_tree(full_tree integer)
RETURNS seqpat_store.trees LANGUAGE plpgsql {planner} AS $$
DECLARE
    planted seqpat_store.trees;
BEGIN
    SELECT next.* INTO planted FROM seqpat_store.trees AS t,
        seqpat_store.newest_tree(t.dataset_id, t.segment, t.period) AS newest,
        seqpat_store.plant_tree(t.dataset_id, t.segment, t.period, newest.number + 1) AS next
    WHERE t.id = full_tree;
    IF NOT FOUND THEN
        RAISE serialization_failure USING MESSAGE = 'another transaction added the same tree';
    END IF;
    UPDATE seqpat_store.trees SET crowned = true WHERE id = full_tree AND NOT crowned;
    RETURN planted;
END $$;

-- Remove a tree and all that it holds.
CREATE OR REPLACE FUNCTION seqpat_store.fell_tree(tree integer) RETURNS void
LANGUAGE plpgsql {planner} AS $$
DECLARE
    dataset integer;
BEGIN
    PERFORM seqpat_store.clear_rows(id) FROM seqpat_store.lock_tree(tree);
    DELETE FROM seqpat_store.trees WHERE id = tree RETURNING dataset_id INTO dataset;
    -- The tree's row held the time of this write. Whoever holds the dataset's is writing too.
    UPDATE seqpat_store.datasets SET updated_at = clock_timestamp() WHERE id = (
        SELECT id FROM seqpat_store.datasets
        WHERE id = dataset AND updated_at < transaction_timestamp() FOR NO KEY UPDATE SKIP LOCKED);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.newest_tree(
    dataset integer, its_segment text, its_period date
) RETURNS SETOF seqpat_store.trees LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.trees
    WHERE dataset_id = dataset AND segment = its_segment AND period = its_period
    ORDER BY number DESC LIMIT 1
$$;

-- Queue behind a tree's other writers. It is an UPDATE so that a writer whose snapshot is older
-- than the tree gets a serialization failure, where any other lock would let it corrupt the tree.
CREATE OR REPLACE FUNCTION seqpat_store.lock_tree(tree integer) RETURNS SETOF seqpat_store.trees
LANGUAGE plpgsql AS $$
DECLARE
    queues integer;
BEGIN
    RETURN QUERY
    UPDATE seqpat_store.trees SET updated_at = clock_timestamp()
    WHERE id = (SELECT id FROM seqpat_store.trees WHERE id = tree FOR NO KEY UPDATE SKIP LOCKED)
    RETURNING *;
    IF FOUND THEN
        RETURN;
    END IF;
    -- Those who wait for a row lose their order each time that it is updated. Some then wait for
    -- minutes, and their snapshots keep every dead row. An advisory lock is granted in turn. The
    -- server has room for only so many, so a transaction takes no more than its share.
    queues := coalesce(nullif(pg_catalog.current_setting('seqpat_call.queues', true), ''), '0');
    IF queues < 32 THEN
        PERFORM pg_catalog.set_config('seqpat_call.queues', (queues + 1)::text, true),
            pg_catalog.pg_advisory_xact_lock(1936028017, tree);
    END IF;
    RETURN QUERY
    UPDATE seqpat_store.trees SET updated_at = clock_timestamp() WHERE id = tree RETURNING *;
END $$;

-- Those of these trees that still exist, locked. Every writer goes in this order.
CREATE OR REPLACE FUNCTION seqpat_store.lock_trees(wanted integer[])
RETURNS SETOF seqpat_store.trees LANGUAGE plpgsql {planner} AS $$
DECLARE
    tree integer;
BEGIN
    FOR tree IN
        SELECT id FROM seqpat_store.trees WHERE id = ANY (wanted)
        ORDER BY segment COLLATE "C", period, number
    LOOP
        RETURN QUERY SELECT * FROM seqpat_store.lock_tree(tree);
    END LOOP;
END $$;

-- Lock the trees that have events to expire, but for those `done`. A `whole` one has no other events.
CREATE OR REPLACE FUNCTION seqpat_store.lock_expiring(
    dataset integer, before timestamptz, done integer[]
) RETURNS TABLE (tree seqpat_store.trees, whole boolean) LANGUAGE plpgsql {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT locked, locked.latest_time < before FROM seqpat_store.lock_trees(ARRAY(
        SELECT t.id FROM seqpat_store.trees AS t
        WHERE t.dataset_id = dataset AND t.id NOT IN (SELECT unnest(done)) AND EXISTS (
            SELECT FROM seqpat_store.sequences AS s
            WHERE s.tree_id = t.id AND s.first_time < before OFFSET 0)
    )) AS locked;
END $$;

-- Refuse to add these partitions if the dataset would then have too many.
CREATE OR REPLACE FUNCTION seqpat_store.check_partitions(
    d seqpat_store.datasets, segments text[], periods date[]
) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    counted record;
BEGIN
    SELECT count(*) AS partitions, count(DISTINCT segment) AS segments,
        count(DISTINCT period) AS periods
    INTO counted FROM (
        SELECT segment, period FROM seqpat_store.trees WHERE dataset_id = d.id
        UNION SELECT * FROM unnest(segments, periods)
    ) AS each;
    IF counted.partitions > 10000 THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('dataset %s would have %s partitions (%s), and the limit is 10,000',
                to_json(d.name), to_char(counted.partitions, 'FM999,999,999'), concat_ws(' and ',
                    to_char(counted.segments, 'FM999,999,999') || ' values of ' || to_json(d.segment),
                    to_char(counted.periods, 'FM999,999,999') || ' ' || d.period || 's')),
            HINT = CASE WHEN counted.segments > counted.periods
                THEN 'A segment should have few values, as a platform does and a user id does not.'
                ELSE 'Choose a longer period, or expire old events.' END;
    END IF;
END $$;

-- Lock the tree that each key is in. For a key that is in none, lock the newest tree of the
-- partition given beside it, planting one if need be. Waiting for a lock can change the answer, so
-- it looks again until it finds nothing more to lock. `open` marks the trees that take new
-- sequences. The arrays say where the keys in each tree stand. A key that has just come to another
-- tree counts as new, and writing it is a serialization failure. There are no rows if the dataset
-- has gone.
CREATE OR REPLACE FUNCTION seqpat_store.lock_homes(
    dataset integer, keys text[], segments text[], periods date[]
) RETURNS TABLE (
    tree seqpat_store.trees, open boolean,
    its_keys text[], sequence_ids integer[], starts bigint[], stops bigint[]
) LANGUAGE plpgsql {planner} AS $$
DECLARE
    home record;
    held seqpat_store.trees;
    locked seqpat_store.trees[] := '{}';
    ids integer[] := '{}';
    open_ids integer[];
    settled boolean := false;
    d seqpat_store.datasets;
BEGIN
    -- Most edits are of one sequence that exists, and is still in its tree once that is locked.
    IF cardinality(keys) = 1 THEN
        SELECT t.* INTO held FROM seqpat_store.sequence_with_key(dataset, keys[1]) AS s,
            seqpat_store.lock_tree(s.tree) AS t;
        IF FOUND THEN
            RETURN QUERY SELECT held, false, keys, ARRAY[s.id], ARRAY[s.start], ARRAY[s.stop]
            FROM seqpat_store.sequence_with_key(dataset, keys[1]) AS s WHERE s.tree = held.id;
            IF FOUND THEN
                RETURN;
            END IF;
        END IF;
    END IF;
    WHILE NOT settled LOOP
        settled := true;
        open_ids := '{}';
        d := NULL;
        FOR home IN
            WITH wanted AS MATERIALIZED (
                SELECT DISTINCT s.tree, CASE WHEN s.tree IS NULL THEN given.segment END AS segment,
                    CASE WHEN s.tree IS NULL THEN given.period END AS period
                FROM unnest(keys, segments, periods) AS given (key, segment, period)
                LEFT JOIN seqpat_store.sequence_with_key(dataset, given.key) AS s ON true
            )
            SELECT t.id, w.tree IS NULL AS open, coalesce(t.segment, w.segment) AS segment,
                coalesce(t.period, w.period) AS period
            FROM wanted AS w LEFT JOIN LATERAL (
                SELECT * FROM seqpat_store.trees WHERE id = w.tree
                UNION ALL
                SELECT * FROM seqpat_store.newest_tree(dataset, w.segment, w.period)
                LIMIT 1
            ) AS t ON true
            WHERE t.id IS NOT NULL OR w.segment IS NOT NULL
            ORDER BY coalesce(t.segment, w.segment) COLLATE "C", 4, t.number
        LOOP
            IF home.open THEN
                open_ids := open_ids || home.id;
            END IF;
            CONTINUE WHEN home.id = ANY (ids);
            settled := false;
            IF home.id IS NOT NULL THEN
                SELECT * INTO held FROM seqpat_store.lock_tree(home.id);
            ELSE
                IF d.id IS NULL THEN
                    SELECT * INTO d FROM seqpat_store.datasets WHERE id = dataset;
                    IF NOT FOUND THEN
                        RETURN;
                    END IF;
                    PERFORM seqpat_store.check_partitions(d, array_agg(segment), array_agg(period))
                    FROM unnest(keys, segments, periods) AS given (key, segment, period)
                    WHERE segment IS NOT NULL AND NOT EXISTS (
                        SELECT FROM seqpat_store.sequence_with_key(dataset, key) OFFSET 0);
                END IF;
                SELECT * INTO held
                FROM seqpat_store.plant_tree(dataset, home.segment, home.period, 0);
            END IF;
            IF held.id IS NOT NULL THEN
                locked := locked || held;
                ids := ids || held.id;
            END IF;
        END LOOP;
    END LOOP;
    RETURN QUERY
    SELECT t, t.id IN (SELECT unnest(open_ids)), coalesce(found.keys, '{}'),
        coalesce(found.ids, '{}'), coalesce(found.starts, '{}'), coalesce(found.stops, '{}')
    FROM unnest(locked) AS t LEFT JOIN (
        SELECT s.tree, array_agg(given.key), array_agg(s.id), array_agg(s.start), array_agg(s.stop)
        FROM unnest(keys) AS given (key), seqpat_store.sequence_with_key(dataset, given.key) AS s
        GROUP BY s.tree
    ) AS found (id, keys, ids, starts, stops) ON found.id = t.id;
END $$;

-- Plans are cached, and one made for a near-empty table is ruinous on a full one. So analyse a
-- table as soon as it outgrows its statistics, without waiting for autovacuum or for anyone else.
CREATE OR REPLACE FUNCTION seqpat_store.keep_statistics_fresh() RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET client_min_messages = error AS $$
DECLARE
    outgrown regclass;
BEGIN
    FOR outgrown IN
        SELECT oid FROM pg_class
        WHERE oid = ANY ('{seqpat_store.nodes, seqpat_store.spilled_terminals, seqpat_store.chains,
                seqpat_store.blocks, seqpat_store.sequences, seqpat_store.items,
                seqpat_store.event_data, seqpat_store.trees, seqpat_store.crown_nodes,
                seqpat_store.crown_copies, seqpat_store.crown_items}'::regclass[])
            AND pg_relation_size(oid) > 8192 * (2::bigint * relpages + 2)
    LOOP
        EXECUTE format('ANALYZE (SKIP_LOCKED) %s', outgrown);
    END LOOP;
END $$;
