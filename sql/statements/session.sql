-- name: change_settings
-- Give settings these values until the transaction ends. Returns what they were, for those that
-- this server has and that differed.
SELECT name, before, pg_catalog.set_config(name, wanted, true)
FROM (SELECT key, pg_catalog.current_setting(key, true), value
      FROM pg_catalog.json_each_text({settings}) OFFSET 0) AS setting (name, before, wanted)
WHERE before <> wanted

-- name: for_updates
-- The same for the one setting that every update needs, at a fraction of the cost.
SET LOCAL array_nulls = on

-- name: has_written
-- Whether this transaction has changed any row.
SELECT pg_catalog.pg_current_xact_id_if_assigned() IS NOT NULL;

-- name: set_mark
-- Mark a transaction or savepoint of ours on a caller's connection. Whatever ends it clears this.
SET LOCAL seqpat.{name} = '{mark}'

-- name: read_mark
-- Whether it is still there.
SELECT pg_catalog.current_setting('seqpat.{name}', true)

-- name: begin_update
-- Have the database refuse a commit, whoever asks for it, until `end_update` or a rollback.
SET LOCAL seqpat_call.updating = on

-- name: end_update
-- The trees are whole again.
SET LOCAL seqpat_call.updating = off
