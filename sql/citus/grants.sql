-- The routines that only a cluster has came after the grants, and are open to all until this.
-- Writers call one of them.
DO $$
DECLARE
    routine regprocedure;
    writer regrole;
BEGIN
    FOR routine IN
        SELECT oid FROM pg_proc WHERE pronamespace = 'seqpat_store'::regnamespace
            AND prorettype <> 'trigger'::regtype AND has_function_privilege('public', oid, 'EXECUTE')
    LOOP
        EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', routine);
    END LOOP;
    FOR writer IN
        SELECT grantee FROM pg_proc, aclexplode(proacl) WHERE oid = 'seqpat_store.clear_nodes'::regproc
    LOOP
        EXECUTE format('GRANT EXECUTE ON FUNCTION seqpat_store.add_built_rows TO %s', writer);
    END LOOP;
END $$;
