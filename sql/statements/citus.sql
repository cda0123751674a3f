-- name: is_distributed
-- Whether the schema is that of a Citus cluster.
SELECT pg_catalog.to_regnamespace('seqpat_shards') IS NOT NULL;

-- name: has_shards
-- Whether the trees are on the workers. In a restored dump they are not.
SELECT EXISTS (SELECT FROM pg_catalog.pg_dist_partition
               WHERE logicalrelid = pg_catalog.to_regclass('seqpat_shards.trees'));

-- name: has_citus
-- Whether this database has the extension.
SELECT EXISTS (SELECT FROM pg_catalog.pg_extension WHERE extname = 'citus');

-- name: inspect_cluster
-- Whether this is the coordinator, whether the cluster lists it, and how many workers take shards.
SELECT (SELECT groupid = 0 FROM pg_catalog.pg_dist_local_group), count(*) FILTER (WHERE groupid = 0) > 0,
    count(*) FILTER (WHERE groupid > 0 AND isactive AND shouldhaveshards AND noderole = 'primary'),
    pg_catalog.current_setting('citus.shard_count')::integer
FROM pg_catalog.pg_dist_node;

-- name: inspect_workers
-- Each worker's address, and either why this role cannot ask it, or what it says of itself.
SELECT nodename || ':' || nodeport, success, result FROM pg_catalog.run_command_on_workers($$
    SELECT pg_catalog.json_build_array(
        pg_catalog.has_database_privilege(pg_catalog.current_database(), 'CREATE'),
        pg_catalog.current_setting('wal_level'))
$$) ORDER BY 1;

-- name: inspect_role
-- Who this is, in which database, and whether they can make schemas in it.
SELECT pg_catalog.quote_ident(current_user), pg_catalog.quote_ident(pg_catalog.current_database()),
    pg_catalog.has_database_privilege(pg_catalog.current_database(), 'CREATE');

-- name: new_tree_columns
-- The columns that a revision has added to `trees`, and that the workers' copy lacks.
SELECT pg_catalog.quote_ident(attname), pg_catalog.format_type(atttypid, atttypmod)
FROM pg_catalog.pg_attribute
WHERE attrelid = 'seqpat_store.trees'::regclass AND attnum > 0 AND NOT attisdropped AND attname NOT IN (
    SELECT attname FROM pg_catalog.pg_attribute WHERE attrelid = 'seqpat_shards.trees'::regclass)
ORDER BY attnum;

-- name: foreign_dependents
-- Objects of users' that would be lost with the tables that were moved.
SELECT DISTINCT r.ev_class::regclass::text FROM pg_catalog.pg_depend AS d
JOIN pg_catalog.pg_rewrite AS r ON (d.classid, d.objid) = (r.tableoid, r.oid)
JOIN pg_catalog.pg_class AS c ON (d.refclassid, d.refobjid) = (c.tableoid, c.oid)
WHERE c.relnamespace = 'seqpat_moved'::regnamespace ORDER BY 1;

-- name: installed_routines
-- Every routine, as the catalog has it.
SELECT p.pronamespace::regnamespace::text, p.proname::text, pg_catalog.pg_get_functiondef(p.oid),
    p.prosrc,
    ARRAY(SELECT ARRAY[name, pg_catalog.format_type(type, NULL), coalesce(mode::text, 'i')]
          FROM unnest(p.proargnames, coalesce(p.proallargtypes, p.proargtypes::oid[]), p.proargmodes)
            AS each (name, type, mode)),
    pg_catalog.pg_get_function_arguments(p.oid), pg_catalog.pg_get_function_result(p.oid),
    pg_catalog.format_type(p.prorettype, NULL), t.typtype = 'c', p.proretset, p.provolatile = 'v',
    p.proisstrict,
    (SELECT substr(each, 13) FROM unnest(p.proconfig) AS each WHERE starts_with(each, 'search_path='))
FROM pg_catalog.pg_proc AS p JOIN pg_catalog.pg_type AS t ON t.oid = p.prorettype
WHERE p.pronamespace IN ('seqpat'::regnamespace, 'seqpat_store'::regnamespace)
    AND p.prorettype <> 'trigger'::regtype
ORDER BY p.oid;

-- name: installed_relations
-- Every table, view and row type, each after those that its columns are made of.
SELECT c.relnamespace::regnamespace::text, c.relname::text, c.relkind::text,
    ARRAY(SELECT ARRAY[pg_catalog.quote_ident(attname), pg_catalog.format_type(atttypid, atttypmod)]
          FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped
          ORDER BY attnum),
    CASE WHEN c.relkind = 'v' THEN pg_catalog.rtrim(pg_catalog.pg_get_viewdef(c.oid), ';') ELSE '' END
FROM pg_catalog.pg_class AS c
WHERE c.relnamespace IN ('seqpat'::regnamespace, 'seqpat_store'::regnamespace)
    AND c.relkind IN ('r', 'v', 'c')
ORDER BY c.oid;

-- name: shards
-- The id of each shard of `trees`, with the names of all the shards that lie beside it.
SELECT anchor.shardid, pg_catalog.json_object_agg(c.relname, c.relname || '_' || s.shardid)::text
FROM pg_catalog.pg_dist_shard AS anchor JOIN pg_catalog.pg_dist_shard AS s USING (shardminvalue)
JOIN pg_catalog.pg_class AS c ON c.oid = s.logicalrelid
WHERE anchor.logicalrelid = 'seqpat_shards.trees'::regclass
    AND c.relnamespace = 'seqpat_shards'::regnamespace
GROUP BY 1 ORDER BY 1;

-- name: derived_schemas
-- The workers' schemas that an earlier installation derived.
SELECT nspname::text FROM pg_catalog.pg_namespace WHERE nspname ~ '^seqpat_(worker|shard_\d+)$';

-- name: add_built_rows
-- Rows for one of a tree's tables, as a binary COPY has them. Only a cluster has this routine.
SELECT seqpat_store.add_built_rows(%(tree)s, %(table)s, %(rows)b);
