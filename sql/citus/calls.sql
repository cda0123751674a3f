-- How the coordinator calls a routine on a tree's worker. These are the only routines that name a
-- distributed table, and they do so only in plain statements, which Citus plans soundly.
--
-- All calls run as the owner, over one connection to each worker. A transaction could not see its
-- own writes over a second one.

CREATE OR REPLACE FUNCTION seqpat_citus.has_tree(tree integer) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM seqpat_store.trees WHERE id = tree);
END $$;

-- A tree's dataset, for the routines that read its row.
CREATE OR REPLACE FUNCTION seqpat_citus.dataset_of(tree integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT d::text FROM seqpat_store.trees AS t
            JOIN seqpat_store.datasets AS d ON d.id = t.dataset_id WHERE t.id = tree);
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.out_of_step() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE serialization_failure USING
        MESSAGE = 'a worker does not hold the version of a tree that this transaction sees',
        HINT = 'Try again in a new transaction. If a worker has just restarted, Citus may still '
            'have a commit to finish there: SELECT recover_prepared_transactions() does so at once.';
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.shard_of(tree integer) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM pg_dist_partition WHERE logicalrelid = 'seqpat_shards.trees'::regclass) THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = 'this database was restored from a Citus cluster, and its trees are on no worker',
            HINT = 'Add the workers, and run "seqpat db distribute".';
    END IF;
    RETURN get_shard_id_for_distribution_column('seqpat_shards.trees', tree);
END $$;

-- What a line of a worker's answer holds. One with no "=" is a null.
CREATE OR REPLACE FUNCTION seqpat_citus.value_in(line text) RETURNS text
LANGUAGE sql IMMUTABLE AS $$ SELECT substr(line, nullif(strpos(line, '='), 0) + 1) $$;

-- The rows, as text, of one call in each of these trees, on all their workers at once. Each call is
-- written out with its arguments. Unless every tree answers, it is an error.
CREATE OR REPLACE FUNCTION seqpat_citus.read(trees integer[], calls text[], context text)
RETURNS TABLE (of_tree integer, line text) LANGUAGE plpgsql STABLE {citus} AS $$
DECLARE
    stamps timestamptz[];
    homes integer[];
    answers refcursor;
    answered integer := 0;
BEGIN
    IF trees IS NULL THEN
        RETURN;
    END IF;
    SELECT array_agg((SELECT updated_at FROM seqpat_store.trees WHERE id = each.tree) ORDER BY number),
        array_agg(format('seqpat_shard_%s.%s', shard, each.call) ORDER BY number),
        -- A worker's snapshot may be from the middle of a shard's move to it.
        array_agg((SELECT groupid FROM pg_dist_placement WHERE shardid = shard
            AND current_setting('transaction_isolation') <> 'read committed') ORDER BY number)
    INTO stamps, calls, homes
    FROM unnest(trees, calls) WITH ORDINALITY AS each (tree, call, number),
        seqpat_citus.shard_of(each.tree) AS shard;
    IF cardinality(trees) = 1 THEN
        DECLARE
            tree integer := trees[1];
        BEGIN
            OPEN answers NO SCROLL FOR
            SELECT seqpat_worker.read(id, updated_at, stamps[1], homes[1], calls[1], context)
            FROM seqpat_shards.trees WHERE id = tree;
        END;
    ELSE
        OPEN answers NO SCROLL FOR EXECUTE
            'SELECT seqpat_worker.read(id, updated_at, $2[array_position($1, id)],'
            ' $3[array_position($1, id)], $4[array_position($1, id)], $5)'
            ' FROM seqpat_shards.trees WHERE id = ANY ($1)' USING trees, stamps, homes, calls, context;
    END IF;
    LOOP
        FETCH answers INTO line;
        EXIT WHEN NOT FOUND;
        IF line = '.' THEN
            answered := answered + 1;
        ELSE
            of_tree := split_part(line, '=', 1);
            line := seqpat_citus.value_in(line);
            RETURN NEXT;
        END IF;
    END LOOP;
    CLOSE answers;
    IF answered <> cardinality(trees) THEN
        PERFORM seqpat_citus.out_of_step();
    END IF;
END $$;

-- The same for a call that writes to one tree, which must be locked.
CREATE OR REPLACE FUNCTION seqpat_citus.write(tree integer, call text, context text)
RETURNS text[] LANGUAGE plpgsql {citus} AS $$
DECLARE
    stamp timestamptz := (SELECT updated_at FROM seqpat_store.trees WHERE id = tree);
    line text;
    lines text[] := '{}';
BEGIN
    call := format('seqpat_shard_%s.%s', seqpat_citus.shard_of(tree), call);
    FOR line IN
        SELECT seqpat_worker.write(id, updated_at, stamp, NULL, call, context)
        FROM seqpat_shards.trees WHERE id = tree
    LOOP
        lines := array_append(lines, seqpat_citus.value_in(line));
    END LOOP;
    IF line IS DISTINCT FROM '.' THEN
        PERFORM seqpat_citus.out_of_step();
    END IF;
    RETURN trim_array(lines, 1);
END $$;

-- Every change to a tree's row goes to its worker's copy. Taking the lock is such a change, so it
-- also brings that worker into the commit, and keeps the shard from moving until then.
CREATE OR REPLACE FUNCTION seqpat_citus.send_tree() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER {citus} {text} AS $$
BEGIN
    IF current_setting('seqpat_call.fetching', true) = 'on' THEN
        RETURN NULL;
    END IF;
    DELETE FROM seqpat_citus.two_phase;
    IF TG_OP = 'INSERT' THEN
        INSERT INTO seqpat_shards.trees (id, {tree_columns}) VALUES (NEW.id, {new_tree});
        RETURN NULL;
    END IF;
    -- This waits for the last writer's commit to reach the worker, whatever stamp the row shows.
    DECLARE
        tree integer := OLD.id;
        stamp timestamptz;
    BEGIN
        SELECT updated_at INTO stamp FROM seqpat_shards.trees WHERE id = tree FOR UPDATE;
        IF stamp IS DISTINCT FROM OLD.updated_at THEN
            PERFORM seqpat_citus.out_of_step();
        ELSIF TG_OP = 'UPDATE' THEN
            UPDATE seqpat_shards.trees SET ({tree_columns}) = ({new_tree}) WHERE id = tree;
        ELSE
            DELETE FROM seqpat_shards.trees WHERE id = tree;
        END IF;
    END;
    RETURN NULL;
END $$;

-- After a routine has changed the worker's copy of a tree's row.
CREATE OR REPLACE FUNCTION seqpat_citus.fetch_tree(tree integer) RETURNS void
LANGUAGE plpgsql {citus} AS $$
DECLARE
    new seqpat_shards.trees;
BEGIN
    SELECT * INTO STRICT new FROM seqpat_shards.trees WHERE id = tree;
    PERFORM set_config('seqpat_call.fetching', 'on', true);
    UPDATE seqpat_store.trees SET ({tree_columns}) = ({new_tree}) WHERE id = tree;
    PERFORM set_config('seqpat_call.fetching', '', true);
END $$;

-- Likewise for these of its sequences, or for all.
CREATE OR REPLACE FUNCTION seqpat_citus.fetch_sequences(tree integer, ids integer[]) RETURNS void
LANGUAGE plpgsql {citus} AS $$
DECLARE
    fetched seqpat_shards.sequences[];
    made bigint;
BEGIN
    IF ids IS NULL THEN
        SELECT array_agg(s::text)::seqpat_shards.sequences[] INTO fetched
        FROM seqpat_shards.sequences AS s WHERE tree_id = tree;
        DELETE FROM seqpat_store.sequences WHERE tree_id = tree;
    ELSE
        SELECT array_agg(s::text)::seqpat_shards.sequences[] INTO fetched
        FROM seqpat_shards.sequences AS s WHERE tree_id = tree AND id = ANY (ids);
        DELETE FROM seqpat_store.sequences WHERE tree_id = tree AND id = ANY (ids);
    END IF;
    INSERT INTO seqpat_store.sequences SELECT * FROM unnest(fetched) ON CONFLICT DO NOTHING;
    GET DIAGNOSTICS made = ROW_COUNT;
    IF made < cardinality(fetched) THEN
        RAISE serialization_failure USING
            MESSAGE = 'another transaction has just given the same key to a sequence in another tree',
            HINT = 'The transaction might succeed if retried.';
    END IF;
    PERFORM seqpat_store.keep_statistics_fresh();
END $$;

-- A COPY into a table's stand-in: its rows are gathered, and then sent together.
CREATE OR REPLACE FUNCTION seqpat_citus.gather_row() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER {text} AS $$
BEGIN
    INSERT INTO seqpat_citus.arrivals VALUES (statement_timestamp(), NEW::text);
    RETURN NEW;
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.send_rows() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER {citus} {text} AS $$
BEGIN
    DELETE FROM seqpat_citus.two_phase;
    EXECUTE format('INSERT INTO seqpat_shards.%1$I (%2$s) SELECT %3$s FROM ('
        ' SELECT line::seqpat_store.%1$I AS r FROM seqpat_citus.arrivals WHERE statement = %4$L'
        ' OFFSET 0) AS arrived', TG_TABLE_NAME, seqpat_citus.columns_of(TG_TABLE_NAME),
        '(r).' || replace(seqpat_citus.columns_of(TG_TABLE_NAME), ', ', ', (r).'),
        statement_timestamp());
    DELETE FROM seqpat_citus.arrivals WHERE statement = statement_timestamp();
    RETURN NULL;
END $$;

-- One tree's rows of a table, for the view that stands in for it.
CREATE OR REPLACE FUNCTION seqpat_citus.table_rows(tree integer, name text) RETURNS SETOF text
LANGUAGE plpgsql STABLE SECURITY DEFINER {text} AS $$
BEGIN
    RETURN QUERY SELECT line FROM seqpat_citus.read(
        ARRAY[tree], ARRAY[format('rows_of(%s, %L)', tree, name)], NULL);
END $$;

-- One dataset's rows of a view that lists them tree by tree, as the caller's snapshot has them.
CREATE OR REPLACE FUNCTION seqpat_citus.rows_by_tree(dataset integer, name text) RETURNS SETOF text
LANGUAGE plpgsql STABLE SECURITY DEFINER {text} AS $$
BEGIN
    RETURN QUERY SELECT line FROM (
        SELECT array_agg(id) AS trees, array_agg(format('rows_of(%s, %L)', id, name)) AS calls
        FROM seqpat_store.trees WHERE dataset_id = dataset
    ) AS each, seqpat_citus.read(trees, calls, seqpat_citus.dataset_of(trees[1]));
END $$;
