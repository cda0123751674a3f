-- The gate. Citus has no snapshot that spans servers, so a question holds its dataset's gate in share
-- mode, and an edit holds it alone from just before its commit until every worker has committed.
-- The stamps are what prevents a wrong answer. The gate spares questions the error that they give.

CREATE OR REPLACE FUNCTION seqpat_citus.gate() RETURNS integer
LANGUAGE sql IMMUTABLE AS 'SELECT 1936028016';

CREATE OR REPLACE FUNCTION seqpat_citus.close_gate() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(seqpat_citus.gate(), coalesce(NEW.dataset_id, OLD.dataset_id));
    RETURN NULL;
END $$;

-- An edit can commit between two questions of one statement, which on one server would both see the
-- same moment. So the statement remembers what it saw of each dataset, and fails if that changes.
CREATE OR REPLACE FUNCTION seqpat_citus.keep_to_one_moment(dataset integer) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    statement jsonb := jsonb_build_object('statement', extract(epoch FROM statement_timestamp()));
    seen jsonb := nullif(current_setting('seqpat_call.seen', true), '');
    moment jsonb := (
        SELECT jsonb_build_object(dataset, coalesce(sum(extract(epoch FROM updated_at)), 0))
        FROM seqpat_store.trees WHERE dataset_id = dataset);
BEGIN
    IF (seen @> statement) IS NOT TRUE THEN
        seen := statement;
    ELSIF seen ? dataset::text AND NOT seen @> moment THEN
        RAISE serialization_failure USING
            MESSAGE = 'the dataset was edited between two questions of this statement',
            HINT = 'Try again, or ask them in separate statements.';
    END IF;
    PERFORM set_config('seqpat_call.seen', (seen || moment)::text, true);
END $$;

-- Hold some datasets' gates. They are the session's locks, so that they need not last as long as the
-- transaction. The caller must let go of them even after an error.
CREATE OR REPLACE FUNCTION seqpat_citus.hold_gates(datasets integer[]) RETURNS void
LANGUAGE plpgsql {citus} AS $$
BEGIN
    PERFORM pg_advisory_lock_shared(seqpat_citus.gate(), id)
    FROM (SELECT DISTINCT unnest(datasets) AS id ORDER BY 1) AS each;
    IF current_setting('transaction_isolation') = 'read committed' THEN
        PERFORM seqpat_citus.keep_to_one_moment(id) FROM unnest(datasets) AS id WHERE id IS NOT NULL;
    ELSE
        -- Every worker takes its snapshot now, so that later questions see this moment too.
        PERFORM count(*) FROM seqpat_shards.trees;
    END IF;
END $$;

-- After an error some may not be held, which is worth no warning.
CREATE OR REPLACE FUNCTION seqpat_citus.let_go(datasets integer[]) RETURNS void
LANGUAGE plpgsql SET client_min_messages = error AS $$
BEGIN
    PERFORM pg_advisory_unlock_shared(seqpat_citus.gate(), id)
    FROM (SELECT DISTINCT unnest(datasets) AS id) AS each;
END $$;

-- The dataset of a name or a slice.
CREATE OR REPLACE FUNCTION seqpat_citus.dataset_id(given text) RETURNS integer
LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN ((seqpat_store.choice(given)).d).id;
END $$;

-- One dataset's rows of a view, all of one moment.
CREATE OR REPLACE FUNCTION seqpat_citus.view_rows(dataset integer, view text, by_tree boolean)
RETURNS SETOF text LANGUAGE plpgsql SECURITY DEFINER {text} SET jit = off AS $$
BEGIN
    PERFORM seqpat_citus.hold_gates(ARRAY[dataset]);
    IF by_tree THEN
        RETURN QUERY SELECT * FROM seqpat_citus.rows_by_tree(dataset, view);
    ELSE
        RETURN QUERY EXECUTE format(
            'SELECT r::text FROM seqpat_routes.%I AS r WHERE r.dataset = $1', view || '_view')
        USING (SELECT name FROM seqpat_store.datasets WHERE id = dataset);
    END IF;
    PERFORM seqpat_citus.let_go(ARRAY[dataset]);
EXCEPTION WHEN OTHERS OR query_canceled THEN
    PERFORM seqpat_citus.let_go(ARRAY[dataset]);
    RAISE;
END $$;

DROP TRIGGER IF EXISTS send_tree ON seqpat_store.trees;
DROP TRIGGER IF EXISTS send_change ON seqpat_store.trees;
DROP TRIGGER IF EXISTS close_gate ON seqpat_store.trees;
DROP TRIGGER IF EXISTS close_gate_on_change ON seqpat_store.trees;
CREATE TRIGGER send_tree AFTER INSERT OR DELETE ON seqpat_store.trees
    FOR EACH ROW EXECUTE FUNCTION seqpat_citus.send_tree();
CREATE TRIGGER send_change AFTER UPDATE ON seqpat_store.trees
    FOR EACH ROW WHEN (OLD IS DISTINCT FROM NEW) EXECUTE FUNCTION seqpat_citus.send_tree();
CREATE CONSTRAINT TRIGGER close_gate AFTER INSERT OR DELETE ON seqpat_store.trees
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION seqpat_citus.close_gate();
CREATE CONSTRAINT TRIGGER close_gate_on_change AFTER UPDATE ON seqpat_store.trees
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.updated_at <> NEW.updated_at)
    EXECUTE FUNCTION seqpat_citus.close_gate();
ALTER TABLE seqpat_store.trees ENABLE ALWAYS TRIGGER send_tree, ENABLE ALWAYS TRIGGER send_change,
    ENABLE ALWAYS TRIGGER close_gate, ENABLE ALWAYS TRIGGER close_gate_on_change;

-- A view's functions run with the reader's rights. Without the schema, nobody can name them.
REVOKE ALL ON ALL FUNCTIONS IN SCHEMA seqpat_citus FROM PUBLIC;
GRANT EXECUTE ON FUNCTION seqpat_citus.table_rows, seqpat_citus.rows_by_tree, seqpat_citus.view_rows
TO PUBLIC;
