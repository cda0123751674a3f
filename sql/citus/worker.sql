-- How a worker takes a call. Citus runs these beside the shard that holds the tree's row.

-- It gives each row as "tree=text", and then a "." to show that it has answered. It does so only if
-- the tree here is the one that the coordinator sees: `stamp` is its `updated_at`, which every edit
-- changes. `home` is the node that had the shard when the coordinator's snapshot was taken.
CREATE FUNCTION seqpat_worker.{name}(
    tree integer, stamp timestamptz, wanted timestamptz, home integer, call text, context text
) RETURNS SETOF text LANGUAGE plpgsql {volatility} {planner} {text} AS $$
BEGIN
    IF stamp IS DISTINCT FROM wanted THEN
        RETURN;
    ELSIF home IS NOT NULL THEN
        IF home <> (SELECT groupid FROM pg_dist_local_group) THEN
            RETURN;
        END IF;
    END IF;
    PERFORM set_config('seqpat_call.context', context, true);
    RETURN QUERY EXECUTE format(
        'SELECT concat(%s, ''='' || line) FROM (SELECT %s::text OFFSET 0) AS each (line)', tree, call);
    RETURN NEXT '.';
END $$;
