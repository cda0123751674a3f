-- Hand the tables to Citus. They are empty, unless they were restored from a dump.

-- Citus sends a schema to the workers when a table needs it, and then the owner's role with it.
-- Were the schema sent first, the role would be sent with the owner's own rights, and refused.
SET LOCAL citus.enable_ddl_propagation = on;
SELECT pg_catalog.citus_add_local_table_to_metadata('seqpat_citus.two_phase');
SELECT pg_catalog.create_distributed_table(
    'seqpat_shards.trees', 'id', colocate_with => 'none', shard_count => {shards});

DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY {tables}::text[] || 'sequences'::text LOOP
        PERFORM create_distributed_table(format('seqpat_shards.%I', name)::regclass, 'tree_id',
            colocate_with => 'seqpat_shards.trees');
    END LOOP;
    FOREACH name IN ARRAY {tables}::text[] || '{sequences, trees}'::text[] LOOP
        PERFORM truncate_local_data_after_distributing_table(format('seqpat_shards.%I', name)::regclass);
    END LOOP;
END $$;
SET LOCAL citus.enable_ddl_propagation = off;
