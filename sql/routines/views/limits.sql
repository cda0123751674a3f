-- Whether the views of patterns and rules would refuse a dataset at its defaults. No row is spelled
-- out, so this is quick however long they are.
CREATE OR REPLACE FUNCTION seqpat_store.overflows_views(dataset text) RETURNS boolean
LANGUAGE plpgsql STABLE {planner} AS $$
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    q seqpat_store.question := seqpat_store.ask(s);
    walked record;
BEGIN
    walked := seqpat_store.walk(q, q.min_support, q.max_length);
    PERFORM seqpat_store.check_size(q, seqpat_store.patterns_on(walked.stretches));
    PERFORM seqpat_store.check_size(q, seqpat_store.rules_of(seqpat_store.pairings(
        q, walked.stretches, walked.lineage, seqpat_store.exactly(s.min_confidence)), NULL));
    RETURN false;
EXCEPTION WHEN program_limit_exceeded THEN
    RETURN true;
END $$;
