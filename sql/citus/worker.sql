-- How a worker takes a call. Citus runs these beside the shard that holds the tree's row.
-- Two empty lines part the statements, which Citus must be given one at a time.

-- A tree as the coordinator sees it. `stamp` is its `updated_at`, which every edit changes. `home` is
-- the node that had the shard, since a worker's snapshot may be from the middle of a move to it.
CREATE TYPE seqpat_worker.version AS (tree integer, shard bigint, stamp timestamptz, home integer);


CREATE FUNCTION seqpat_worker.holds(wanted seqpat_worker.version) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    stamp timestamptz;
BEGIN
    EXECUTE format('SELECT updated_at FROM seqpat_shards.trees_%s WHERE id = $1', wanted.shard)
    INTO stamp USING wanted.tree;
    RETURN coalesce(stamp = wanted.stamp, false) AND (wanted.home IS NULL
        OR wanted.home = (SELECT groupid FROM pg_dist_local_group));
END $$;


-- Each of a call's rows as "=" and its text, or as null, and then "." to show that it has answered.
-- If the tree here is another, there is only a "!".
CREATE FUNCTION seqpat_worker.answer(wanted seqpat_worker.version, call text) RETURNS SETOF text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF seqpat_worker.holds(wanted) THEN
        RETURN QUERY EXECUTE format('SELECT ''='' || seqpat_shard_%s.%s::text', wanted.shard, call);
        RETURN NEXT '.';
    ELSE
        RETURN NEXT '!';
    END IF;
END $$;


-- A question's calls must all see one moment, so that edits can commit while it runs. A cursor keeps
-- its snapshot, so the first call opens one that answers whatever call is set, again and again. It
-- goes when the question's block is rolled back. The coordinator's own shards need none.
CREATE FUNCTION seqpat_worker.read(wanted text, call text, context text, asking boolean)
RETURNS SETOF text LANGUAGE plpgsql STABLE {planner} {text} AS $$
DECLARE
    answers refcursor := 'seqpat_answers';
    line text;
BEGIN
    PERFORM set_config('seqpat_call.context', context, true);
    IF NOT asking OR (SELECT groupid = 0 FROM pg_dist_local_group) THEN
        RETURN QUERY SELECT seqpat_worker.answer(wanted::seqpat_worker.version, call);
        RETURN;
    END IF;
    PERFORM set_config('seqpat_call.wanted', wanted, true), set_config('seqpat_call.call', call, true);
    IF current_setting('seqpat_call.answering', true) IS DISTINCT FROM 'on' THEN
        PERFORM set_config('seqpat_call.answering', 'on', true);
        OPEN answers NO SCROLL FOR
        SELECT seqpat_worker.answer(current_setting('seqpat_call.wanted')::seqpat_worker.version,
            current_setting('seqpat_call.call'))
        FROM (SELECT generate_series(1, 2147483647)) AS turns;
    END IF;
    LOOP
        FETCH answers INTO line;
        RETURN NEXT line;
        EXIT WHEN line IN ('.', '!');
    END LOOP;
END $$;


-- The tree's row after a call that writes, and then the call's rows. Null if the tree here is another.
-- $1 in the call stands for `bytes`.
CREATE FUNCTION seqpat_worker.write(wanted text, call text, bytes bytea) RETURNS text[]
LANGUAGE plpgsql {planner} {text} AS $$
DECLARE
    version seqpat_worker.version := wanted::seqpat_worker.version;
    lines text[];
    tree text;
BEGIN
    IF NOT seqpat_worker.holds(version) THEN
        RETURN NULL;
    END IF;
    EXECUTE format('SELECT ARRAY(SELECT seqpat_shard_%s.%s::text)', version.shard, call)
    INTO lines USING bytes;
    EXECUTE format('SELECT t::text FROM seqpat_shards.trees_%s AS t WHERE id = $1', version.shard)
    INTO STRICT tree USING version.tree;
    RETURN array_prepend(tree, lines);
END $$;


-- The slice that came with a whole question.
CREATE FUNCTION seqpat_worker.resolved(given text) RETURNS seqpat_worker.slice
LANGUAGE sql STABLE AS $$ SELECT current_setting('seqpat_call.context')::seqpat_worker.slice $$;


-- What stands for the table of datasets: the one row that came with the call.
CREATE FUNCTION seqpat_worker.sent_dataset() RETURNS SETOF seqpat_worker.datasets
LANGUAGE sql STABLE AS $$
    SELECT * FROM unnest(ARRAY[current_setting('seqpat_call.context')::seqpat_worker.datasets])
$$;
