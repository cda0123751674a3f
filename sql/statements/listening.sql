-- name: reader_is_foreign
-- A row, if someone else made a role of this name.
SELECT oid FROM pg_catalog.pg_roles WHERE rolname = 'seqpat_reader'
    AND pg_catalog.shobj_description(oid, 'pg_authid') IS DISTINCT FROM 'seqpat db listen';

-- name: admit_reader
-- The one role that may log in on the embedded server's port. A session can turn its read-only
-- default off, so the role also loses each way of writing that PUBLIC has. Other roles keep those.
DO $$
DECLARE
    keepers text;
    routine regprocedure;
BEGIN
    IF to_regrole('seqpat_reader') IS NULL THEN
        CREATE ROLE seqpat_reader;
        COMMENT ON ROLE seqpat_reader IS 'seqpat db listen';
    END IF;
    SELECT string_agg(quote_ident(rolname), ', ') INTO keepers FROM pg_roles
    WHERE rolname <> 'seqpat_reader' AND NOT starts_with(rolname, 'pg_');
    IF has_database_privilege('public', 'postgres', 'TEMPORARY') THEN
        REVOKE TEMPORARY ON DATABASE postgres FROM PUBLIC;
        EXECUTE format('GRANT TEMPORARY ON DATABASE postgres TO %s', keepers);
    END IF;
    FOR routine IN
        SELECT oid FROM pg_proc
        WHERE pronamespace = 'pg_catalog'::regnamespace
            AND proname IN ('lo_creat', 'lo_create', 'lo_from_bytea', 'pg_logical_emit_message')
            AND has_function_privilege('public', oid, 'EXECUTE')
    LOOP
        EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', routine);
        EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO %s', routine, keepers);
    END LOOP;
END $$;
-- The limit leaves half of the server's connections to its owner.
ALTER ROLE seqpat_reader LOGIN CONNECTION LIMIT 50 PASSWORD {hash};
ALTER ROLE seqpat_reader SET default_transaction_read_only = on;
SELECT seqpat_store.grant_access('seqpat_reader', false);

-- name: bar_reader
-- The role stays, with whatever else it has been granted.
DO $$
BEGIN
    IF shobj_description(to_regrole('seqpat_reader'), 'pg_authid') = 'seqpat db listen' THEN
        ALTER ROLE seqpat_reader NOLOGIN PASSWORD NULL;
    END IF;
END $$;
