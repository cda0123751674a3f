-- The triggers on an attached table. Each dataset has its own trigger functions, so that their
-- plans are cached and so that dropping them removes the triggers wherever those have gone.

-- The settings under which a value has the same text for every writer and every sync.
CREATE OR REPLACE FUNCTION seqpat_store.text_settings() RETURNS jsonb LANGUAGE sql IMMUTABLE AS $$
    SELECT '{"timezone": "UTC", "datestyle": "ISO", "intervalstyle": "postgres",
        "extra_float_digits": "1", "bytea_output": "hex", "lc_monetary": "C"}'::jsonb
$$;

-- The names of those that the text of these columns can depend on. A trigger pays for each setting
-- at every call, so the common types are spared those that they do not need.
CREATE OR REPLACE FUNCTION seqpat_store.settings_needed(relation regclass, columns text[])
RETURNS text[] LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT ARRAY(
        SELECT DISTINCT setting
        FROM seqpat_store.table_columns(relation) AS c JOIN pg_type AS t ON t.oid = c.type_id,
            jsonb_object_keys(seqpat_store.text_settings()) AS setting
        WHERE c.name = ANY (columns) AND CASE
            WHEN t.typtype = 'e' OR t.oid = ANY ('{bool, int2, int4, int8, numeric, text, varchar,
                bpchar, uuid, json, jsonb}'::regtype[]) THEN false
            WHEN t.oid = ANY ('{date, timestamp}'::regtype[]) THEN setting = 'datestyle'
            WHEN t.oid = 'timestamptz'::regtype THEN setting IN ('datestyle', 'timezone')
            ELSE true END)
$$;

-- Expressions for a row's cells as text. `concat` takes any type and calls only its output
-- function, where a cast or to_json could run a function of the table's owner. A cell is cut just
-- past the largest size that can be stored, so no value is too big to queue.
CREATE OR REPLACE FUNCTION seqpat_store.cell_expressions(columns text[]) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT string_agg(format(
        'CASE WHEN num_nulls(%1$I) = 0 THEN left(concat(%1$I) COLLATE "C", 1048577) END', name),
        ', ' ORDER BY number)
    FROM unnest(columns) WITH ORDINALITY AS each (name, number)
$$;

-- The statements that queue the change of TG_OP, given where its new and old rows are.
CREATE OR REPLACE FUNCTION seqpat_store.queueing_code(
    a seqpat_store.attachments, new_rows text, old_rows text
) RETURNS text LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format($code$
        IF TG_OP = 'INSERT' THEN
            INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, 1, changed.cells FROM %3$s;
        ELSIF TG_OP = 'DELETE' THEN
            INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, -1, changed.cells FROM %4$s;
        ELSE
            INSERT INTO seqpat_store.queue SELECT %1$s, %2$s, sum(copies), cells
            FROM (SELECT 1, changed.cells FROM %3$s
                  UNION ALL SELECT -1, changed.cells FROM %4$s) AS versions (copies, cells)
            GROUP BY cells HAVING sum(copies) <> 0;
        END IF;$code$,
        a.dataset_id, a.layout,
        format(rows_of, nulls, cells, new_rows), format(rows_of, nulls, cells, old_rows))
    -- A column that was renamed or dropped is found in `absent` instead. So the write goes on,
    -- with no subtransaction to catch an error, and sync learns of it from the signature.
    FROM (VALUES ('(SELECT %s) AS absent, LATERAL (SELECT ARRAY[%s] FROM %s) AS changed (cells)'))
            AS template (rows_of),
        (SELECT string_agg(DISTINCT format('NULL AS %I', name), ', ')
         FROM unnest(a.captured_columns) AS name) AS absent (nulls),
        seqpat_store.cell_expressions(a.captured_columns) AS cells
$$;

-- Write a dataset's two trigger functions. Any role that can name them can put them on a table of
-- its own, so they hold the ids of the tables whose rows they accept.
CREATE OR REPLACE FUNCTION seqpat_store.define_trigger_functions(dataset integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $define$
DECLARE
    a seqpat_store.attachments;
    relation oid;
    known oid[];
    settings text[];
    one_row text;
    ask_for_reload text;
    has_children text;
BEGIN
    SELECT * INTO STRICT a FROM seqpat_store.attachments WHERE dataset_id = dataset;
    relation := coalesce(seqpat_store.attached_table(a), 0);
    known := ARRAY(
        SELECT id FROM unnest(seqpat_store.family(relation)) AS id
        JOIN pg_trigger AS t ON t.tgrelid = id AND t.tgname = format('seqpat_%s_truncate', dataset));
    IF known = '{}' THEN
        -- The table may be away under another name, and what is written there will go unseen.
        UPDATE seqpat_store.attachments SET signature = NULL WHERE dataset_id = dataset;
    END IF;
    settings := seqpat_store.settings_needed(relation, a.captured_columns);
    IF NOT settings <@ ARRAY(
        SELECT lower(split_part(setting, '=', 1)) FROM pg_proc, unnest(proconfig) AS setting
        WHERE oid = to_regproc('seqpat_store.queue_rows_' || dataset))
    THEN
        -- A column has changed its type, so rows are being queued in each writer's own style.
        UPDATE seqpat_store.attachments SET layout = layout + 1 WHERE dataset_id = dataset
        RETURNING * INTO a;
    END IF;
    -- The table's id, as a constant, has the statement planned again when its columns change.
    one_row := format(
        '(SELECT %%s.*, %I.tg_relid AS tableoid WHERE %L::regclass IS NOT NULL) AS one_row',
        'queue_rows_' || dataset, relation);
    -- The name serves after a restore, which gives tables new ids.
    ask_for_reload := format($code$
        INSERT INTO seqpat_store.queue (dataset_id)
        SELECT %s FROM coalesce(pg_partition_root(TG_RELID), TG_RELID::regclass) AS root
        WHERE root = %L::regclass OR root::text = format('%%I.%%I', %L, %L);$code$,
        dataset, relation, a.table_schema, a.table_name);
    -- A statement's old rows include those of inheritance children, which may be gone by the next
    -- sync. An older snapshot does not show a new child. It does show that the table has had one,
    -- or else that the table's own row in the catalog is being replaced.
    has_children := $code$(
        SELECT CASE current_setting('transaction_isolation')
            WHEN 'read committed'
            THEN relhassubclass AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = TG_RELID)
            ELSE relhassubclass OR age(xmax) <= age(pg_snapshot_xmin(pg_current_snapshot())::xid) END
        FROM pg_class WHERE oid = TG_RELID)$code$;

    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp %s %s AS %L',
        'queue_rows_' || dataset,
        CASE WHEN seqpat_store.statement_triggers_suffice(relation) THEN 'SET jit = off' END,
        (SELECT string_agg(format('SET %I = %L', key, value), ' ')
         FROM jsonb_each_text(seqpat_store.text_settings()) WHERE key = ANY (settings)),
        format($code$
            #variable_conflict use_column
            BEGIN
                IF TG_RELID <> ALL (%1$L::oid[])
                    AND pg_partition_root(TG_RELID) IS DISTINCT FROM %2$L::oid THEN %3$s
                ELSIF TG_LEVEL = 'ROW' THEN %4$s
                ELSE
                    IF TG_OP <> 'INSERT' THEN
                        IF %5$s THEN %3$s
                        END IF;
                    END IF; %6$s
                END IF;
                RETURN NULL;
            END $code$,
            known, relation, ask_for_reload,
            seqpat_store.queueing_code(a, format(one_row, 'NEW'), format(one_row, 'OLD')),
            has_children, seqpat_store.queueing_code(a, 'new_rows', 'old_rows')));
    EXECUTE format(
        'CREATE OR REPLACE FUNCTION seqpat_store.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L',
        'queue_reload_' || dataset,
        -- A row of no copies, whose only cell is a partition, asks to read just that one again.
        format($code$
            BEGIN
                IF TG_RELID <> %1$L::oid AND pg_partition_root(TG_RELID) = %1$L::oid THEN
                    INSERT INTO seqpat_store.queue VALUES (%2$s, %3$s, 0, ARRAY[TG_RELID::text]);
                ELSE %4$s
                END IF;
                RETURN NEW;
            END $code$,
            relation, dataset, a.layout, ask_for_reload));

    -- Whoever adds a partition copies a trigger, which takes this privilege.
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

-- Whether statement triggers see exactly what is written to a table. They miss the rows that MERGE
-- moves between partitions, and in older minor versions some that it writes beside a WITH clause.
CREATE OR REPLACE FUNCTION seqpat_store.statement_triggers_suffice(relation regclass)
RETURNS boolean LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT relkind = 'r' AND version >= CASE version / 10000
        WHEN 15 THEN 150018 WHEN 16 THEN 160015 WHEN 17 THEN 170011 ELSE 180006 END
    FROM pg_class, CAST(current_setting('server_version_num') AS integer) AS version
    WHERE oid = relation
$$;

-- The triggers that a table should have, parents first. One row trigger sees every change, and
-- passes to partitions by itself. Statement triggers are several times cheaper for many rows, so
-- they take its place where they can: in any session but a replica's, if they suffice.
-- `firing` is as in pg_trigger.tgenabled. Only an owner can choose it; others get 'O'.
CREATE OR REPLACE FUNCTION seqpat_store.wanted_triggers(dataset integer, relation regclass)
RETURNS TABLE (member regclass, trigger_name text, definition text, firing "char")
LANGUAGE plpgsql STABLE ROWS 5 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    members oid[] := seqpat_store.family(relation);
    unwanted_way text := CASE WHEN seqpat_store.statement_triggers_suffice(relation)
        THEN 'by row' ELSE 'by statement' END;
BEGIN
    RETURN QUERY
    SELECT m.id::regclass, named.name,
        format('CREATE OR REPLACE TRIGGER %I AFTER %s ON %s %s EXECUTE FUNCTION seqpat_store.%I()',
            named.name, kind.events,
            CASE kind.suffix WHEN 'row' THEN relation ELSE m.id::regclass END,
            kind.clause, kind.routine || dataset),
        kind.fires::"char"
    FROM unnest(members) WITH ORDINALITY AS m (id, number), (VALUES
        ('always', 'truncate', 'TRUNCATE', '', 'queue_reload_', 'A'),
        ('by row', 'row', 'INSERT OR UPDATE OR DELETE', 'FOR EACH ROW', 'queue_rows_', 'A'),
        ('by statement', 'insert', 'INSERT', 'REFERENCING NEW TABLE new_rows', 'queue_rows_', 'O'),
        ('by statement', 'update', 'UPDATE', 'REFERENCING OLD TABLE old_rows NEW TABLE new_rows',
            'queue_rows_', 'O'),
        ('by statement', 'delete', 'DELETE', 'REFERENCING OLD TABLE old_rows', 'queue_rows_', 'O'),
        -- The condition keeps it from counting rows twice after an ENABLE TRIGGER ALL.
        ('by statement', 'replica', 'INSERT OR UPDATE OR DELETE',
            $when$FOR EACH ROW WHEN (current_setting('session_replication_role') = 'replica')$when$,
            'queue_rows_', 'R')
    ) AS kind (way, suffix, events, clause, routine, fires),
        format('seqpat_%s_%s', dataset, kind.suffix) AS named (name)
    WHERE kind.way <> unwanted_way ORDER BY m.number;
END $$;

-- The wanted triggers that are absent or fire at the wrong times. A role that is not the owner
-- settles for those that see each write of an ordinary session, and no write twice.
CREATE OR REPLACE FUNCTION seqpat_store.triggers_to_mend(dataset integer, relation regclass)
RETURNS TABLE (member regclass, trigger_name text, definition text, firing "char")
LANGUAGE plpgsql STABLE ROWS 5 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    owned boolean := seqpat_store.owns_family(relation);
    has_replica_trigger boolean := EXISTS (
        SELECT FROM pg_trigger WHERE tgrelid = relation AND tgenabled IN ('R', 'A')
            AND tgname = format('seqpat_%s_replica', dataset));
BEGIN
    RETURN QUERY
    SELECT w.* FROM seqpat_store.wanted_triggers(dataset, relation) AS w, LATERAL (SELECT (
        SELECT tgenabled FROM pg_trigger WHERE tgrelid = w.member AND tgname = w.trigger_name::name
    )) AS t (firing)
    WHERE t.firing IS DISTINCT FROM w.firing AND (owned OR (
        w.firing = 'R' OR t.firing = 'O' OR t.firing = 'A' AND NOT has_replica_trigger) IS NOT TRUE);
END $$;
DROP FUNCTION IF EXISTS seqpat_store.missing_triggers;

-- Whether any of a dataset's triggers is not wanted: one on a table that was renamed away, or one of
-- a kind that the table no longer needs. What a detached partition keeps does no harm.
CREATE OR REPLACE FUNCTION seqpat_store.has_stray_triggers(dataset integer, relation regclass)
RETURNS boolean LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (
        SELECT t.tgrelid, t.tgname
        FROM seqpat_store.triggers_of(dataset) AS id JOIN pg_trigger AS t ON t.oid = id
        WHERE t.tgparentid = 0 AND t.tgname <> format('seqpat_%s_truncate', dataset)
        EXCEPT SELECT member::oid, trigger_name::name
        FROM seqpat_store.wanted_triggers(dataset, relation));
END $$;

-- The detached partitions that still have a dataset's TRUNCATE trigger, and that this role owns.
CREATE OR REPLACE FUNCTION seqpat_store.former_partitions(dataset integer, relation regclass)
RETURNS SETOF regclass LANGUAGE plpgsql STABLE ROWS 1 SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT c.oid::regclass FROM (
        SELECT t.tgrelid
        FROM seqpat_store.triggers_of(dataset) AS id JOIN pg_trigger AS t ON t.oid = id
        WHERE t.tgname = format('seqpat_%s_truncate', dataset)
        EXCEPT SELECT unnest(seqpat_store.family(relation))
    ) AS former (id) JOIN pg_class AS c ON c.oid = former.id
    WHERE pg_has_role(c.relowner, 'USAGE') AND has_schema_privilege(c.relnamespace, 'USAGE');
END $$;

-- Take it off them, so that their dumps do not need our schema. One that is in use can wait.
CREATE OR REPLACE FUNCTION seqpat_store.release_former_partitions(a seqpat_store.attachments)
RETURNS void LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    former text;
BEGIN
    FOR former IN
        SELECT seqpat_store.former_partitions(a.dataset_id, seqpat_store.checked_table(a))
    LOOP
        BEGIN
            EXECUTE format('LOCK TABLE ONLY %s NOWAIT', former);
            EXECUTE format('DROP TRIGGER %I ON %s', format('seqpat_%s_truncate', a.dataset_id), former);
        EXCEPTION WHEN lock_not_available OR syntax_error_or_access_rule_violation THEN
        END;
    END LOOP;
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

-- A transaction with one snapshot may miss writes from just before it made the triggers. It leaves
-- this in place of a signature, whatever it loads, so that a later transaction loads again.
CREATE OR REPLACE FUNCTION seqpat_store.old_snapshot_mark() RETURNS text LANGUAGE sql AS $$
    SELECT pg_catalog.concat('transaction ', pg_catalog.pg_current_xact_id())
    WHERE pg_catalog.current_setting('transaction_isolation') <> 'read committed'
$$;

-- The application's writes queue behind a lock that is waited for. So these two give up soon, and
-- before a deadlock could be resolved against the application. Their error then names the table,
-- which tells the client that it may try again.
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
EXCEPTION WHEN lock_not_available THEN
    RAISE lock_not_available USING MESSAGE = SQLERRM, TABLE = a.table_name;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.install_triggers(a seqpat_store.attachments) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET lock_timeout = '400ms' AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    barred regclass;
    wanted record;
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
    FOR wanted IN
        SELECT definition FROM seqpat_store.triggers_to_mend(a.dataset_id, relation) WITH ORDINALITY
        GROUP BY definition ORDER BY min(ordinality)
    LOOP
        EXECUTE wanted.definition;
    END LOOP;
    -- What is left is when they fire, if this role may choose that.
    FOR wanted IN SELECT * FROM seqpat_store.triggers_to_mend(a.dataset_id, relation) LOOP
        EXECUTE format('ALTER TABLE %s ENABLE %s TRIGGER %I', wanted.member,
            CASE wanted.firing WHEN 'A' THEN 'ALWAYS' ELSE 'REPLICA' END, wanted.trigger_name);
    END LOOP;
    -- Now they can name the tables that have triggers.
    PERFORM seqpat_store.define_trigger_functions(a.dataset_id);
    UPDATE seqpat_store.attachments
    SET signature = coalesce(seqpat_store.old_snapshot_mark(), signature)
    WHERE dataset_id = a.dataset_id;
EXCEPTION WHEN lock_not_available THEN
    RAISE lock_not_available USING MESSAGE = SQLERRM, TABLE = a.table_name;
END $$;
