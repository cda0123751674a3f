-- Run once: move the trees' rows to the workers. The catalogue stays on the coordinator, and so does
-- `sequences`, whose index says which tree a key is in. The workers get a copy of it, and of `trees`.

CREATE SCHEMA seqpat_citus;

-- Citus commits in two phases only if it sees writes on two servers, and it does not see ours to
-- the catalogue. So each edit deletes from this table, which it does see, and which is always empty.
CREATE TABLE seqpat_citus.two_phase (nothing boolean);

CREATE SCHEMA seqpat_shards;
CREATE TABLE seqpat_shards.trees (LIKE seqpat_store.trees, PRIMARY KEY (id)) WITH (fillfactor = 50);
CREATE TABLE seqpat_shards.sequences (LIKE seqpat_store.sequences, PRIMARY KEY (tree_id, id))
    WITH (fillfactor = 85);
CREATE INDEX ON seqpat_shards.sequences (tree_id, first_time) WHERE first_time IS NOT NULL;

DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY {tables}::text[] LOOP
        EXECUTE format('CREATE TABLE seqpat_shards.%1$I (LIKE seqpat_store.%1$I INCLUDING ALL) %2$s',
            name, (SELECT 'WITH (' || array_to_string(reloptions, ', ') || ')' FROM pg_class
                   WHERE oid = format('seqpat_store.%I', name)::regclass));
    END LOOP;
END $$;

{sharding}

-- The columns that an INSERT gives.
CREATE FUNCTION seqpat_citus.columns_of(name text) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute
    WHERE attrelid = format('seqpat_shards.%I', name)::regclass
        AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
$$;

-- The old tables are set aside until no view depends on them.
CREATE SCHEMA seqpat_moved;
DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY {tables}::text[] LOOP
        EXECUTE format('ALTER TABLE seqpat_store.%I SET SCHEMA seqpat_moved', name);
    END LOOP;
    FOREACH name IN ARRAY {tables}::text[] || '{sequences, trees}'::text[] LOOP
        EXECUTE format('INSERT INTO seqpat_shards.%1$I (%2$s) SELECT %2$s FROM %3$I.%1$I',
            name, seqpat_citus.columns_of(name),
            CASE WHEN name = ANY ({tables}::text[]) THEN 'seqpat_moved' ELSE 'seqpat_store' END);
    END LOOP;
END $$;
