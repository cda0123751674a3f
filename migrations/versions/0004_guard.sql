-- The routines give the function its body. The setting is on while a call of the library's edits.
CREATE FUNCTION seqpat_store.refuse_half_an_update() RETURNS trigger
LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';

CREATE CONSTRAINT TRIGGER whole_update AFTER INSERT OR UPDATE OF updated_at ON seqpat_store.trees
INITIALLY DEFERRED FOR EACH ROW
WHEN (pg_catalog.current_setting('seqpat_call.updating', true) = 'on')
EXECUTE FUNCTION seqpat_store.refuse_half_an_update();

CREATE CONSTRAINT TRIGGER whole_update AFTER UPDATE OF updated_at ON seqpat_store.datasets
INITIALLY DEFERRED FOR EACH ROW
WHEN (pg_catalog.current_setting('seqpat_call.updating', true) = 'on')
EXECUTE FUNCTION seqpat_store.refuse_half_an_update();

ALTER TABLE seqpat_store.trees ENABLE ALWAYS TRIGGER whole_update;
ALTER TABLE seqpat_store.datasets ENABLE ALWAYS TRIGGER whole_update;
