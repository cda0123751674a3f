-- The gate. Citus has no snapshot that spans servers, so a question can find that an edit has reached
-- a worker between the coordinator's snapshot and the worker's. If that keeps happening, it holds its
-- dataset's gate, which every commit closes. The stamps are what prevents a wrong answer, so nobody
-- needs to wait long here, and whoever has waited enough goes on without.
--
-- There is a gate for each turn of 0.4 seconds. A question holds that of the turn in which it begins,
-- and a commit closes only the recent and the coming ones. So a slow question soon delays nobody.

CREATE OR REPLACE FUNCTION seqpat_citus.turn() RETURNS bigint
LANGUAGE sql AS $$ SELECT floor(extract(epoch FROM clock_timestamp()) / 0.4)::bigint $$;

-- Take the gates of these datasets for these turns, or as many as can be had before the turn after
-- next begins. All take them in one order. They are held until the transaction or block ends.
CREATE OR REPLACE FUNCTION seqpat_citus.take_gates(datasets integer[], closing boolean) RETURNS void
LANGUAGE plpgsql SET lock_timeout = 0 AS $$
DECLARE
    turn bigint := seqpat_citus.turn();
    dataset integer;
    gate integer;
    patience integer;
BEGIN
    FOR dataset, gate IN
        SELECT id, 1936029000 + (turn + ahead) % 250
        FROM (SELECT DISTINCT unnest(datasets) AS id) AS each, generate_series(-1, 3) AS ahead
        WHERE id IS NOT NULL AND (closing OR ahead = 0) ORDER BY id, ahead DESC
    LOOP
        CONTINUE WHEN CASE WHEN closing THEN pg_try_advisory_xact_lock(gate, dataset)
            ELSE pg_try_advisory_xact_lock_shared(gate, dataset) END;
        patience := least(800, 1000 * ((turn + 2) * 0.4 - extract(epoch FROM clock_timestamp())));
        CONTINUE WHEN patience <= 0;
        BEGIN
            PERFORM set_config('lock_timeout', patience::text, true);
            PERFORM CASE WHEN closing THEN pg_advisory_xact_lock(gate, dataset)
                ELSE pg_advisory_xact_lock_shared(gate, dataset) END;
        EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
            NULL;
        END;
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.edited() RETURNS integer[] LANGUAGE sql STABLE AS $$
    SELECT nullif(current_setting('seqpat_call.edited', true), '')::integer[]
$$;

-- Later questions of this transaction see its edit, and rightly so.
CREATE OR REPLACE FUNCTION seqpat_citus.note_edit(dataset integer) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('seqpat_call.seen', '', true), set_config('seqpat_call.edited',
        (array_remove(seqpat_citus.edited(), dataset) || dataset)::text, true);
END $$;

-- The first tree to come up at a commit closes the gates of all the datasets that were edited.
CREATE OR REPLACE FUNCTION seqpat_citus.close_gate() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF seqpat_citus.edited() IS NOT NULL THEN
        PERFORM seqpat_citus.take_gates(seqpat_citus.edited(), true);
        PERFORM set_config('seqpat_call.edited', '', true);
    END IF;
    RETURN NULL;
END $$;

DROP TRIGGER IF EXISTS close_gate ON seqpat_store.trees;
DROP TRIGGER IF EXISTS close_gate_on_change ON seqpat_store.trees;
CREATE CONSTRAINT TRIGGER close_gate AFTER INSERT OR DELETE ON seqpat_store.trees
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION seqpat_citus.close_gate();
CREATE CONSTRAINT TRIGGER close_gate_on_change AFTER UPDATE ON seqpat_store.trees
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.updated_at <> NEW.updated_at)
    EXECUTE FUNCTION seqpat_citus.close_gate();
ALTER TABLE seqpat_store.trees
    ENABLE ALWAYS TRIGGER close_gate, ENABLE ALWAYS TRIGGER close_gate_on_change;
