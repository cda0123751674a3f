-- A partitioned table's members are the partitions that hold its rows. `members` has the signature
-- of each by its id, as of the last sync, and `skipped_by_member` their shares of `skipped`.
ALTER TABLE seqpat_store.attachments
    ADD members jsonb NOT NULL DEFAULT '{}',
    ADD skipped_by_member jsonb NOT NULL DEFAULT '{}';

-- The members that a block's rows came from, so that they can be found once a member is gone.
ALTER TABLE seqpat_store.raw_rows ADD members oid[];
CREATE INDEX raw_rows_by_member ON seqpat_store.raw_rows USING gin (members)
WHERE members IS NOT NULL;

-- The rows that are stored and queued do not name their members, so they are loaded once more.
UPDATE seqpat_store.attachments AS a
SET captured_columns = captured_columns || 'tableoid'::text, layout = layout + 1, signature = NULL
FROM pg_catalog.pg_class AS c JOIN pg_catalog.pg_namespace AS n ON n.oid = c.relnamespace
WHERE n.nspname = a.table_schema::name AND c.relname = a.table_name::name AND c.relkind = 'p';

DROP FUNCTION IF EXISTS seqpat_store.open_changes;
