-- name: schema_version
-- The installed revision.
SELECT seqpat.schema_version();

-- name: lock_schema
-- One installer at a time. The lock ends with the transaction, so a pooler does not mind it.
SELECT pg_catalog.pg_advisory_xact_lock(8315177036103841140);

-- name: inspect_schema
-- The database's encoding, which of our schemas exist, and whether anything was installed in them.
SELECT pg_catalog.current_setting('server_encoding'),
    ARRAY(SELECT nspname::text FROM pg_catalog.pg_namespace
          WHERE nspname IN ('seqpat', 'seqpat_store')),
    EXISTS (SELECT FROM pg_catalog.pg_tables
            WHERE schemaname = 'seqpat_store' AND tablename = 'alembic_version');

-- name: installed_revision
-- Alembic's own record, for when the functions may be missing.
SELECT version_num FROM seqpat_store.alembic_version;

-- name: create_schema
-- IF NOT EXISTS would need the CREATE privilege even where the schema exists.
CREATE SCHEMA {schema};

-- name: grant_access
-- Let a role read, or read and write.
SELECT seqpat_store.grant_access(%s, %s);
