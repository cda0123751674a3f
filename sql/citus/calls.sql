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
CREATE OR REPLACE FUNCTION seqpat_citus.dataset_of(tree integer) RETURNS seqpat_store.datasets
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT d FROM seqpat_store.trees AS t
            JOIN seqpat_store.datasets AS d ON d.id = t.dataset_id WHERE t.id = tree);
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.out_of_step() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE serialization_failure USING
        MESSAGE = 'a worker does not hold the version of a tree that this transaction sees',
        HINT = 'Try again in a new transaction. If a worker has just restarted, Citus may still '
            'have a commit to finish there: SELECT recover_prepared_transactions() does so at once.';
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.check_distributed() RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM pg_dist_partition WHERE logicalrelid = 'seqpat_shards.trees'::regclass) THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = 'this database was restored from a Citus cluster, and its trees are on no worker',
            HINT = 'Add the workers, and run "seqpat db distribute".';
    END IF;
END $$;

-- A tree as this snapshot has it, as the text of a `seqpat_worker.version`. A shard can move between
-- two calls that each take a snapshot of their own, so only one that is `kept` needs its home.
CREATE OR REPLACE FUNCTION seqpat_citus.version_of(tree integer, kept boolean) RETURNS text
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    shard bigint := get_shard_id_for_distribution_column('seqpat_shards.trees', tree);
BEGIN
    RETURN ROW(tree, shard, (SELECT updated_at FROM seqpat_store.trees WHERE id = tree),
        (SELECT groupid FROM pg_dist_placement WHERE kept AND shardid = shard))::text;
END $$;

-- The rows, as text, of one call in each of these trees, on all their workers at once. Each call is
-- written out with its arguments. Unless every tree answers, it is an error.
CREATE OR REPLACE FUNCTION seqpat_citus.read(trees integer[], calls text[], context text)
RETURNS SETOF text LANGUAGE plpgsql STABLE {citus} AS $$
DECLARE
    asking boolean := seqpat_citus.is_on('asking');
    versions text[];
    tree integer := trees[1];
    line text;
    answered integer := 0;
BEGIN
    IF trees IS NULL THEN
        RETURN;
    END IF;
    PERFORM seqpat_citus.check_distributed();
    versions := ARRAY(
        SELECT seqpat_citus.version_of(each, asking OR seqpat_citus.has_snapshot())
        FROM unnest(trees) AS each);
    -- Most calls are for one tree, and that form is quicker to plan.
    IF cardinality(trees) = 1 THEN
        FOR line IN
            SELECT seqpat_worker.read(versions[1], calls[1], context, asking)
            FROM seqpat_shards.trees WHERE id = tree
        LOOP
            answered := answered + (line IS NOT DISTINCT FROM '.')::integer;
            CONTINUE WHEN line IN ('.', '!');
            RETURN NEXT substr(line, 2);
        END LOOP;
    ELSE
        FOR line IN EXECUTE
            'SELECT seqpat_worker.read($2[array_position($1, id)], $3[array_position($1, id)], $4, $5)'
            ' FROM seqpat_shards.trees WHERE id = ANY ($1)' USING trees, versions, calls, context, asking
        LOOP
            answered := answered + (line IS NOT DISTINCT FROM '.')::integer;
            CONTINUE WHEN line IN ('.', '!');
            RETURN NEXT substr(line, 2);
        END LOOP;
    END IF;
    IF answered <> cardinality(trees) THEN
        PERFORM seqpat_citus.out_of_step();
    END IF;
END $$;

-- The same for a call that writes to one tree, which must be locked. Whatever the call does, the
-- tree's row comes back with it. With a generic plan, Citus sends the arguments on as they are.
CREATE OR REPLACE FUNCTION seqpat_citus.write(tree integer, call text, bytes bytea)
RETURNS text[] LANGUAGE plpgsql {citus} SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    version text;
    lines text[];
    new seqpat_shards.trees;
BEGIN
    PERFORM seqpat_citus.check_distributed();
    version := seqpat_citus.version_of(tree, false);
    SELECT seqpat_worker.write(version, call, bytes) INTO lines FROM seqpat_shards.trees WHERE id = tree;
    IF lines IS NULL THEN
        PERFORM seqpat_citus.out_of_step();
    END IF;
    new := lines[1]::seqpat_shards.trees;
    PERFORM set_config('seqpat_call.fetching', 'on', true);
    UPDATE seqpat_store.trees SET ({tree_columns}) = ({new_tree})
    WHERE id = tree AND ({tree_columns}) IS DISTINCT FROM ({new_tree});
    PERFORM set_config('seqpat_call.fetching', '', true);
    RETURN lines[2:];
END $$;

-- Every change to a tree's row goes to its worker's copy. Taking the lock is such a change, so it
-- also brings that worker into the commit, and keeps the shard from moving until then.
CREATE OR REPLACE FUNCTION seqpat_citus.send_tree() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER {citus} {text} AS $$
BEGIN
    IF seqpat_citus.is_on('fetching') THEN
        RETURN NULL;
    END IF;
    PERFORM seqpat_citus.note_edit(coalesce(NEW.dataset_id, OLD.dataset_id));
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

CREATE OR REPLACE TRIGGER send_tree AFTER INSERT OR DELETE ON seqpat_store.trees
    FOR EACH ROW EXECUTE FUNCTION seqpat_citus.send_tree();
CREATE OR REPLACE TRIGGER send_change AFTER UPDATE ON seqpat_store.trees
    FOR EACH ROW WHEN (OLD IS DISTINCT FROM NEW) EXECUTE FUNCTION seqpat_citus.send_tree();
ALTER TABLE seqpat_store.trees ENABLE ALWAYS TRIGGER send_tree, ENABLE ALWAYS TRIGGER send_change;

-- After a routine has changed the worker's rows of these sequences of a tree, or of any.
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
