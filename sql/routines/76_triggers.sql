-- The triggers on an attached table. Each dataset has its own trigger functions, so that their
-- plans are cached and so that dropping them removes the triggers wherever those have gone.

-- The settings under which a value has the same text for every writer and every sync.
CREATE OR REPLACE FUNCTION seqpat_store.text_settings() RETURNS jsonb LANGUAGE sql IMMUTABLE AS $$
    SELECT '{"timezone": "UTC", "datestyle": "ISO", "intervalstyle": "postgres",
        "extra_float_digits": "1", "bytea_output": "hex", "lc_monetary": "C"}'::jsonb
$$;

-- An expression for a row's cells as text. `concat` takes any type and calls only its output
-- function, where a cast or to_json could run a function of the table's owner. A cell is cut just
-- past the largest size that can be stored, so no value is too big to queue.
CREATE OR REPLACE FUNCTION seqpat_store.cells_expression(columns text[]) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format('ARRAY[%s]', string_agg(format(
        'CASE WHEN num_nulls(%1$I) = 0 THEN left(concat(%1$I) COLLATE "C", 1048577) END', name),
        ', ' ORDER BY number))
    FROM unnest(columns) WITH ORDINALITY AS each (name, number)
$$;

-- Write a dataset's two trigger functions.
CREATE OR REPLACE FUNCTION seqpat_store.define_trigger_functions(dataset integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $define$
DECLARE
    a seqpat_store.attachments;
    -- A column that was renamed or dropped is found in `absent` instead. So the write goes on,
    -- with no subtransaction to catch an error, and sync learns of it from the signature.
    rows_of constant text := '(SELECT %s) AS absent, LATERAL (SELECT %s FROM %s) AS changed (cells)';
    nulls text;
    cells text;
BEGIN
    SELECT * INTO STRICT a FROM seqpat_store.attachments WHERE dataset_id = dataset;
    nulls := (SELECT string_agg(format('NULL AS %I', name), ', ')
              FROM (SELECT DISTINCT unnest(a.captured_columns)) AS each (name));
    cells := seqpat_store.cells_expression(a.captured_columns);
    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off %s AS %L',
        'queue_rows_' || dataset,
        (SELECT string_agg(format('SET %I = %L', key, value), ' ')
         FROM jsonb_each_text(seqpat_store.text_settings())),
        format($body$
            #variable_conflict use_column
            BEGIN
                IF TG_OP = 'INSERT' THEN
                    INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, 1, changed.cells FROM %3$s;
                ELSIF TG_OP = 'DELETE' THEN
                    INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, -1, changed.cells FROM %4$s;
                ELSE
                    INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, sum(copies), cells
                    FROM (SELECT 1, changed.cells FROM %3$s
                          UNION ALL SELECT -1, changed.cells FROM %4$s) AS versions (copies, cells)
                    GROUP BY cells HAVING sum(copies) <> 0;
                END IF;
                RETURN NULL;
            END $body$,
            dataset, a.layout,
            format(rows_of, nulls, cells, 'new_rows'), format(rows_of, nulls, cells, 'old_rows')));

    -- For TRUNCATE, and for a row in a partition that is too new to have the other triggers.
    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L',
        'queue_reload_' || dataset,
        format($body$
            BEGIN
                IF TG_OP <> 'TRUNCATE' THEN
                    IF EXISTS (SELECT FROM pg_trigger
                               WHERE tgrelid = TG_RELID AND tgname = 'seqpat_%1$s_insert') THEN
                        RETURN NEW;
                    ELSIF current_setting('transaction_isolation') <> 'read committed' THEN
                        -- The snapshot may be older than the trigger. This lookup ignores it.
                        BEGIN
                            PERFORM pg_get_object_address('trigger',
                                ARRAY[TG_TABLE_SCHEMA, TG_TABLE_NAME, 'seqpat_%1$s_insert'], '{}');
                            RETURN NEW;
                        EXCEPTION WHEN OTHERS THEN  -- A reload is always safe.
                        END;
                    END IF;
                END IF;
                INSERT INTO seqpat_store.queue (dataset_id) VALUES (%1$s);
                RETURN NEW;
            END $body$, dataset));

    -- Whoever adds a partition copies a trigger, which takes this privilege. Naming the functions
    -- in a trigger of one's own takes the schema too, which only writers of datasets have.
    EXECUTE format('GRANT EXECUTE ON FUNCTION seqpat_store.%I, seqpat_store.%I TO PUBLIC',
        'queue_rows_' || dataset, 'queue_reload_' || dataset);
END $define$;

-- Drop them, and with them every trigger, which needs no privilege on the tables.
CREATE OR REPLACE FUNCTION seqpat_store.undefine_trigger_functions(dataset integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET client_min_messages = error AS $$
BEGIN
    EXECUTE format('DROP FUNCTION IF EXISTS seqpat_store.%I, seqpat_store.%I CASCADE',
        'queue_rows_' || dataset, 'queue_reload_' || dataset);
END $$;

-- The triggers that are absent or disabled, parents first, with the statements that make them.
CREATE OR REPLACE FUNCTION seqpat_store.missing_triggers(dataset integer, relation regclass)
RETURNS TABLE (member regclass, trigger_name text, definition text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    RETURN QUERY
    SELECT m.id::regclass, named.name, format(
        'CREATE OR REPLACE TRIGGER %I %s ON %s %s EXECUTE FUNCTION seqpat_store.%I()',
        named.name, kind.events, m.id::regclass, kind.clause, kind.routine || dataset)
    FROM unnest(members) WITH ORDINALITY AS m (id, number), (VALUES
        ('insert', 'AFTER INSERT', 'REFERENCING NEW TABLE new_rows', 'queue_rows_'),
        ('update', 'AFTER UPDATE', 'REFERENCING OLD TABLE old_rows NEW TABLE new_rows', 'queue_rows_'),
        ('delete', 'AFTER DELETE', 'REFERENCING OLD TABLE old_rows', 'queue_rows_'),
        ('truncate', 'AFTER TRUNCATE', '', 'queue_reload_'),
        -- Only a row trigger passes to later partitions by itself.
        ('partition', 'AFTER INSERT OR UPDATE OR DELETE', 'FOR EACH ROW', 'queue_reload_'),
        -- It never fires. Without such a trigger, when a MERGE inserts through a partitioned table
        -- and then updates, PostgreSQL puts the inserted row in `new_rows` for the updated one.
        ('merge', 'BEFORE INSERT', 'FOR EACH ROW WHEN (false)', 'queue_reload_')
    ) AS kind (suffix, events, clause, routine),
        format('seqpat_%s_%s', dataset, kind.suffix) AS named (name)
    WHERE (kind.suffix NOT IN ('partition', 'merge')
            OR m.id = relation AND (SELECT relkind = 'p' FROM pg_class WHERE oid = relation))
        AND NOT EXISTS (
            SELECT FROM pg_trigger AS t
            WHERE t.tgrelid = m.id AND t.tgname = named.name::name AND t.tgenabled IN ('O', 'A'))
    ORDER BY m.number;
END $$;

-- Whether a table that was renamed away, or a partition that was detached, still has triggers.
CREATE OR REPLACE FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass)
RETURNS boolean LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    RETURN EXISTS (
        SELECT FROM seqpat_store.triggers_of(dataset) AS id JOIN pg_trigger AS t ON t.oid = id
        WHERE t.tgrelid <> ALL (members));
END $$;

-- Autovacuum gives way only to those who wait for a whole deadlock_timeout. So wait that long if it
-- may be at work on the table. The setting ends with the caller, which has a SET clause for it.
CREATE OR REPLACE FUNCTION seqpat_store.outwait_autovacuum(relation regclass) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
BEGIN
    IF EXISTS (SELECT FROM pg_locks AS l WHERE l.relation = ANY (members) AND l.granted
               AND l.mode = 'ShareUpdateExclusiveLock' AND l.pid <> pg_backend_pid()) THEN
        PERFORM set_config('lock_timeout', (setting::bigint + 400)::text, true)
        FROM pg_settings WHERE name = 'deadlock_timeout';
    END IF;
END $$;

-- The application's writes queue behind a lock that is waited for. So these two give up soon, and
-- before a deadlock could be resolved against the application.
CREATE OR REPLACE FUNCTION seqpat_store.uninstall_triggers(a seqpat_store.attachments) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET lock_timeout = '400ms' AS $$
BEGIN
    PERFORM seqpat_store.outwait_autovacuum(seqpat_store.attached_table(a));
    BEGIN
        -- Parents first, as writers lock them, where the role may. The drop goes in any order.
        EXECUTE format('LOCK TABLE %I.%I', a.table_schema, a.table_name);
    EXCEPTION WHEN insufficient_privilege OR undefined_table OR invalid_schema_name
        OR wrong_object_type THEN
    END;
    PERFORM seqpat_store.undefine_trigger_functions(a.dataset_id);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET lock_timeout = '400ms' AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    barred regclass;
    missing record;
BEGIN
    SELECT id INTO barred FROM unnest(seqpat_store.family(relation)) AS id
    WHERE NOT has_table_privilege(id, 'TRIGGER') LIMIT 1;
    IF FOUND THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('role %I may not create triggers on table %s', current_user, barred),
            HINT = 'It needs the TRIGGER privilege on the table and on each of its partitions.';
    END IF;
    IF seqpat_store.has_stray_triggers(a.dataset_id, relation) THEN
        PERFORM seqpat_store.uninstall_triggers(a);
    END IF;
    PERFORM seqpat_store.define_trigger_functions(a.dataset_id),
        seqpat_store.outwait_autovacuum(relation);
    FOR missing IN SELECT * FROM seqpat_store.missing_triggers(a.dataset_id, relation) LOOP
        EXECUTE missing.definition;
        BEGIN
            -- Fire under session_replication_role = replica too. Only an owner can ask for that.
            EXECUTE format('ALTER TABLE %s ENABLE ALWAYS TRIGGER %I',
                missing.member, missing.trigger_name);
        EXCEPTION WHEN insufficient_privilege THEN
        END;
    END LOOP;
    UPDATE seqpat_store.attachments SET signature = NULL WHERE dataset_id = a.dataset_id;
END $$;
