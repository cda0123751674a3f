-- name: schema_version
-- The installed revision.
SELECT seqpat.schema_version();

-- name: describe_server
-- What is known even where nothing is installed.
SELECT pg_catalog.current_database()::text, pg_catalog.current_setting('server_version');

-- name: lock_schema
-- One installer at a time. The lock ends with the transaction, so a pooler does not mind it.
SELECT pg_catalog.pg_advisory_xact_lock(8315177036103841140);

-- name: inspect_schema
-- The encoding, which of our schemas exist, who owns what is installed, and whether we act as them.
SELECT pg_catalog.current_setting('server_encoding'),
    ARRAY(SELECT nspname::text FROM pg_catalog.pg_namespace
          WHERE nspname IN ('seqpat', 'seqpat_store')),
    t.tableowner::text, pg_catalog.pg_has_role(t.tableowner, 'USAGE')
FROM (SELECT) AS always LEFT JOIN pg_catalog.pg_tables AS t
    ON t.schemaname = 'seqpat_store' AND t.tablename = 'alembic_version';

-- name: installed_revision
-- Alembic's own record, for when the functions may be missing.
SELECT version_num FROM seqpat_store.alembic_version;

-- name: create_schema
-- IF NOT EXISTS would need the CREATE privilege even where the schema exists.
CREATE SCHEMA {schema};

-- name: hold_writers
-- No update may straddle an upgrade: wait for those under way, queue new ones, and fail those whose
-- snapshot is older. The lock mode lets readers by.
LOCK seqpat_store.datasets IN SHARE ROW EXCLUSIVE MODE;
UPDATE seqpat_store.datasets SET updated_at = updated_at;

-- name: hand_over_to_owner
-- What an administrator's upgrade creates would be the administrator's, and closed to the owner's
-- functions.
DO $$
DECLARE
    owner regrole := (SELECT relowner FROM pg_catalog.pg_class
                      WHERE oid = 'seqpat_store.alembic_version'::regclass);
    made record;
BEGIN
    FOR made IN
        SELECT each.kind, described.identity FROM (
            SELECT CASE relkind WHEN 'c' THEN 'TYPE' ELSE 'TABLE' END, tableoid, oid, relnamespace,
                relowner
            FROM pg_catalog.pg_class WHERE relkind IN ('r', 'v', 'c')
            UNION ALL
            SELECT 'ROUTINE', tableoid, oid, pronamespace, proowner FROM pg_catalog.pg_proc
        ) AS each (kind, catalog, id, schema, owned_by),
            pg_catalog.pg_identify_object(each.catalog, each.id, 0) AS described
        WHERE each.schema IN ('seqpat'::regnamespace, 'seqpat_store'::regnamespace)
            AND each.owned_by <> owner AND pg_catalog.pg_get_userbyid(each.owned_by) = current_user
    LOOP
        EXECUTE pg_catalog.format('ALTER %s %s OWNER TO %s', made.kind, made.identity, owner);
    END LOOP;
END $$;

-- name: grant_access
-- Let a role read, or read and write.
SELECT seqpat_store.grant_access(%s, %s);
