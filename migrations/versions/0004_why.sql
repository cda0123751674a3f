-- Their results have changed, which CREATE OR REPLACE cannot do.
DROP FUNCTION IF EXISTS seqpat_store.searchable, seqpat_store.funnel_in, seqpat_store.funnel_in_each;
