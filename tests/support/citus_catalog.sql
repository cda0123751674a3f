-- The little of Citus that the derived routines use, for a plain PostgreSQL. A table's shards become
-- its hash partitions, so a routine that is derived for one shard sees only that shard's rows.
SET allow_system_table_mods = on;

CREATE TABLE pg_catalog.pg_dist_partition (logicalrelid regclass);
CREATE TABLE pg_catalog.pg_dist_shard (logicalrelid regclass, shardid bigint, shardminvalue integer);
CREATE VIEW pg_catalog.pg_dist_placement AS SELECT shardid, 1 AS groupid FROM pg_dist_shard;
CREATE VIEW pg_catalog.pg_dist_local_group AS SELECT 1 AS groupid;

CREATE FUNCTION pg_catalog.create_distributed_table(
    relation regclass, key text, colocate_with text, shard_count integer DEFAULT 2
) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    name text := relation;
    shard bigint;
BEGIN
    EXECUTE format('ALTER TABLE %s RENAME TO whole', name);
    EXECUTE format('CREATE TABLE %s (LIKE %s INCLUDING ALL) PARTITION BY HASH (%I)', name, relation, key);
    EXECUTE format('DROP TABLE %s', relation);
    INSERT INTO pg_dist_partition VALUES (name::regclass);
    FOR part IN 0 .. 1 LOOP
        shard := 100 + (SELECT count(*) FROM pg_dist_shard);
        EXECUTE format('CREATE TABLE %1$s_%2$s PARTITION OF %1$s FOR VALUES WITH (MODULUS 2, REMAINDER %3$s)',
            name, shard, part);
        INSERT INTO pg_dist_shard VALUES (name::regclass, shard, part);
    END LOOP;
END $$;

CREATE FUNCTION pg_catalog.get_shard_id_for_distribution_column(relation regclass, key integer)
RETURNS bigint LANGUAGE sql STABLE AS $$
    SELECT min(shardid) + satisfies_hash_partition(relation, 2, 1, key)::integer
    FROM pg_dist_shard WHERE logicalrelid = relation
$$;

CREATE FUNCTION pg_catalog.citus_add_local_table_to_metadata(regclass) RETURNS void
LANGUAGE sql AS '';
CREATE FUNCTION pg_catalog.truncate_local_data_after_distributing_table(regclass) RETURNS void
LANGUAGE sql AS '';
