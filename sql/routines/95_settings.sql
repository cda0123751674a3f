-- Planner settings for the routines that clients call. They hold only during the call, and reach
-- the helpers that it calls in turn.
--
-- Every statement is a chain of index probes whose best plan is known, so plan it once. JIT would
-- spend 200 ms compiling a recursive query that runs in 10.
DO $$
DECLARE
    routine regprocedure;
BEGIN
    FOR routine IN
        SELECT p.oid FROM pg_catalog.pg_proc AS p
        WHERE p.pronamespace = 'seqpat'::regnamespace
            AND p.proname ~ '^(patterns|rules|support|find|find_in_context|predict|events)$'
        OR p.pronamespace = 'seqpat_store'::regnamespace AND p.proname ~
            '^(read_|write_|add_|remove_|clear_|drop_|encode_|unused_|finish_|transitions$|label$)'
    LOOP
        EXECUTE format('ALTER FUNCTION %s SET jit = off SET enable_seqscan = off'
            ' SET enable_bitmapscan = off SET enable_memoize = off'
            ' SET plan_cache_mode = force_generic_plan SET work_mem = ''64MB''', routine);
    END LOOP;
END $$;
