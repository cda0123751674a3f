-- How a question keeps to one moment. It is asked in its statement's snapshot, as on one server. Only
-- if a worker has moved on from there is it asked again, in a newer one. The template `asking` is the
-- block that calls these.

CREATE OR REPLACE FUNCTION seqpat_citus.is_on(flag text) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT coalesce(current_setting('seqpat_call.' || flag, true) = 'on', false)
$$;

CREATE OR REPLACE FUNCTION seqpat_citus.has_snapshot() RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT current_setting('transaction_isolation') IN ('repeatable read', 'serializable')
$$;

-- The dataset of a name or a slice.
CREATE OR REPLACE FUNCTION seqpat_citus.dataset_id(given text) RETURNS integer
LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN ((seqpat_store.choice(given)).d).id;
END $$;

-- For each dataset, a number that every edit changes.
CREATE OR REPLACE FUNCTION seqpat_citus.moments(datasets integer[]) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT coalesce(jsonb_object_agg(dataset, (
            SELECT coalesce(sum(extract(epoch FROM updated_at)), 0)
            FROM seqpat_store.trees WHERE dataset_id = dataset)), '{}')
        FROM unnest(datasets) AS dataset WHERE dataset IS NOT NULL);
END $$;

-- What a statement, known by its snapshot, will have seen once it has these datasets as they are now.
-- On one server all its questions would see one moment, so it fails if an earlier one saw another.
CREATE OR REPLACE FUNCTION seqpat_citus.seen_with(datasets integer[], statement pg_snapshot)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    earlier jsonb := nullif(current_setting('seqpat_call.seen', true), '')::jsonb -> statement::text;
    seen jsonb := coalesce(earlier, '{}') || seqpat_citus.moments(datasets);
BEGIN
    IF NOT seen @> earlier THEN
        RAISE serialization_failure USING
            MESSAGE = 'the dataset was edited between two questions of this statement',
            HINT = 'Try again, ask them in separate statements, or use REPEATABLE READ.';
    END IF;
    RETURN jsonb_build_object(statement::text, seen);
END $$;

-- If the transaction keeps one snapshot, every worker takes its own at the first question, so that
-- later ones see this moment too. It then gives what `seqpat_call.seen` has to say from now on.
CREATE OR REPLACE FUNCTION seqpat_citus.take_snapshots(datasets integer[]) RETURNS text
LANGUAGE plpgsql {citus} AS $$
BEGIN
    IF NOT seqpat_citus.has_snapshot() THEN
        RETURN NULL;
    ELSIF NOT seqpat_citus.is_on('seen') THEN
        BEGIN
            PERFORM seqpat_citus.take_gates(datasets, false);
            PERFORM count(*) FROM seqpat_shards.trees;
            RAISE SQLSTATE 'SP000';
        EXCEPTION WHEN SQLSTATE 'SP000' THEN
            NULL;
        END;
    END IF;
    RETURN 'on';
END $$;

CREATE OR REPLACE FUNCTION seqpat_citus.give_way() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE serialization_failure USING
        MESSAGE = 'the question gave way to an edit of its dataset, which committed while it ran',
        HINT = 'Try again, or ask it under REPEATABLE READ, where later edits do not disturb it.';
END $$;

-- The rows of a call, as text, in a newer snapshot than its statement's. The first tries hold up
-- nobody, and the later ones hold the gate. One that was slow to fail is not repeated.
CREATE OR REPLACE FUNCTION seqpat_citus.ask_again(datasets integer[], statement pg_snapshot, call text)
RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    began timestamptz;
    seen text;
BEGIN
    FOR try IN 1 .. 8 LOOP
        seen := seqpat_citus.seen_with(datasets, statement);
        BEGIN
            PERFORM set_config('seqpat_call.asking', 'on', true);
            PERFORM seqpat_citus.take_gates(datasets, false) WHERE try > 2;
            began := clock_timestamp();
            -- One query, so that what it notes as seen is of the call's own snapshot.
            RETURN QUERY EXECUTE format('SELECT %s::text WHERE set_config(''seqpat_call.seen'','
                ' seqpat_citus.seen_with($1, $2), true) IS NOT NULL', call) USING datasets, statement;
            seen := current_setting('seqpat_call.seen');
            RAISE SQLSTATE 'SP000';
        EXCEPTION WHEN SQLSTATE 'SP000' THEN
            PERFORM set_config('seqpat_call.seen', seen, true);
            RETURN;
        WHEN serialization_failure THEN
            IF try = 8 OR clock_timestamp() > began + '2 s' THEN
                IF seen <> seqpat_citus.seen_with(datasets, statement) THEN
                    PERFORM seqpat_citus.give_way();
                END IF;
                RAISE;
            END IF;
        END;
    END LOOP;
END $$;
