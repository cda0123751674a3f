-- The routines that only a cluster has came after the grants. Writers call one of them.
REVOKE ALL ON ALL FUNCTIONS IN SCHEMA seqpat_store FROM PUBLIC;

DO $$
DECLARE
    writer regrole;
BEGIN
    FOR writer IN
        SELECT grantee FROM pg_proc, aclexplode(proacl) WHERE oid = 'seqpat_store.clear_nodes'::regproc
    LOOP
        EXECUTE format('GRANT EXECUTE ON FUNCTION seqpat_store.add_built_rows TO %s', writer);
    END LOOP;
END $$;
