-- Attaching and detaching, and what sync reads and writes. The caller holds the dataset's lock.

CREATE OR REPLACE FUNCTION seqpat_store.attach(
    dataset integer, relation regclass, sequence_column text, item_columns text[],
    order_columns text[], time_column text, data_columns text[], where_columns text[],
    where_tests text[]
) RETURNS void LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO seqpat_store.attachments (dataset_id, table_schema, table_name,
        sequence_column, item_columns, order_columns, time_column, data_columns, where_columns,
        where_tests)
    SELECT dataset, n.nspname, c.relname,
        (seqpat_store.columns_named(relation, ARRAY[sequence_column]))[1],
        seqpat_store.columns_named(relation, item_columns),
        seqpat_store.columns_named(relation, order_columns),
        (seqpat_store.columns_named(relation, ARRAY[time_column]))[1],
        seqpat_store.columns_named(relation, data_columns),
        seqpat_store.columns_named(relation, where_columns), where_tests
    FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace WHERE c.oid = relation;
    UPDATE seqpat_store.datasets SET attached = true,
        segment = (seqpat_store.columns_named(relation, ARRAY[segment]))[1]
    WHERE id = dataset;
END $$;

-- The members of a JSON column follow it, unless they are given new names themselves.
CREATE OR REPLACE FUNCTION seqpat_store.renamed(
    names text[], columns text[], old_names text[], new_names text[]
) RETURNS text[] LANGUAGE sql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT ARRAY(
        SELECT coalesce((
            SELECT new_name || substr(name, length(old_name) + 1)
            FROM unnest(old_names, new_names) AS change (old_name, new_name)
            WHERE name = old_name OR starts_with(name, old_name || '.') AND name <> ALL (columns)
            ORDER BY length(old_name) DESC LIMIT 1), name)
        FROM unnest(names) WITH ORDINALITY AS each (name, number) ORDER BY number)
$$;

-- Follow another table, if one is given, and the columns `new_names` in place of `old_names`.
-- The table's name is read with the caller's search_path.
CREATE OR REPLACE FUNCTION seqpat_store.reattach(
    a seqpat_store.attachments, new_table text, old_names text[], new_names text[]
) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    relation regclass := CASE WHEN new_table IS NULL THEN seqpat_store.checked_table(a)
        ELSE seqpat_store.table_named(new_table) END;
    segment_column text := (SELECT segment FROM seqpat_store.datasets WHERE id = a.dataset_id);
    followed text[] := pg_catalog.array_remove(a.sequence_column || a.item_columns || a.order_columns
        || a.time_column || a.data_columns || a.where_columns || segment_column, NULL);
    columns text[] := a.captured_columns;
    unknown text := (SELECT name FROM pg_catalog.unnest(old_names) AS name
                     WHERE NOT EXISTS (
                        SELECT FROM pg_catalog.unnest(followed) AS used
                        WHERE pg_catalog.starts_with(used || '.', name || '.')) LIMIT 1);
BEGIN
    IF unknown IS NOT NULL THEN
        RAISE undefined_object USING
            MESSAGE = pg_catalog.format('the dataset follows no column %s',
                pg_catalog.to_json(unknown)),
            HINT = pg_catalog.format('It follows: %s.', pg_catalog.array_to_string(followed, ', '));
    END IF;
    new_names := seqpat_store.columns_named(relation, new_names);
    -- With no captured columns, the next capture starts a layout that no queued row has.
    UPDATE seqpat_store.attachments SET table_schema = n.nspname, table_name = c.relname,
        sequence_column =
            (seqpat_store.renamed(ARRAY[a.sequence_column], columns, old_names, new_names))[1],
        item_columns = seqpat_store.renamed(a.item_columns, columns, old_names, new_names),
        order_columns = seqpat_store.renamed(a.order_columns, columns, old_names, new_names),
        time_column =
            (seqpat_store.renamed(ARRAY[a.time_column], columns, old_names, new_names))[1],
        data_columns = seqpat_store.renamed(a.data_columns, columns, old_names, new_names),
        where_columns = seqpat_store.renamed(a.where_columns, columns, old_names, new_names),
        captured_columns = '{}', signature = NULL
    FROM pg_catalog.pg_class AS c JOIN pg_catalog.pg_namespace AS n ON n.oid = c.relnamespace
    WHERE dataset_id = a.dataset_id AND c.oid = relation;
    UPDATE seqpat_store.datasets
    SET segment = (seqpat_store.renamed(ARRAY[segment], columns, old_names, new_names))[1]
    WHERE id = a.dataset_id;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.detach(a seqpat_store.attachments) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    -- The long part comes first, since dropping the triggers locks the table until the commit.
    DELETE FROM seqpat_store.raw_rows WHERE dataset_id = a.dataset_id;
    DELETE FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    DELETE FROM seqpat_store.attachments WHERE dataset_id = a.dataset_id;
    UPDATE seqpat_store.datasets SET attached = false WHERE id = a.dataset_id;
    PERFORM seqpat_store.uninstall_triggers(a);
    DELETE FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
END $$;

-- Have the triggers queue these columns, from the partitions that there are now. Rows queued in
-- the old layout will ask for a reload.
CREATE OR REPLACE FUNCTION seqpat_store.capture_columns(dataset integer, columns text[])
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE seqpat_store.attachments SET captured_columns = columns, layout = layout + 1
    WHERE dataset_id = dataset AND captured_columns <> columns;
    PERFORM seqpat_store.define_trigger_functions(dataset);
END $$;

-- Change settings until the transaction ends, and return what they were.
CREATE OR REPLACE FUNCTION seqpat_store.swap_settings(settings jsonb) RETURNS jsonb
LANGUAGE plpgsql AS $$
DECLARE
    before jsonb := (SELECT pg_catalog.jsonb_object_agg(key, pg_catalog.current_setting(key))
                     FROM pg_catalog.jsonb_each_text(settings));
BEGIN
    PERFORM pg_catalog.set_config(key, value, true) FROM pg_catalog.jsonb_each_text(settings);
    RETURN before;
END $$;

-- Keep the table's columns and storage as they are, and as this transaction's snapshot has them.
CREATE OR REPLACE FUNCTION seqpat_store.hold_table(a seqpat_store.attachments) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
BEGIN
    EXECUTE format('LOCK TABLE %I.%I IN ACCESS SHARE MODE', a.table_schema, a.table_name);
    relation := seqpat_store.checked_table(a);
    IF seqpat_store.rewritten_since_snapshot(seqpat_store.family(relation))
        OR relation <> to_regclass(format('%I.%I', a.table_schema, a.table_name))
    THEN
        RAISE serialization_failure USING
            MESSAGE = format('table %I.%I was rewritten after this transaction took its snapshot',
                a.table_schema, a.table_name),
            HINT = 'Try again in a new transaction.';
    END IF;
END $$;

-- The key that a member of a JSON cell gives, or null if there is no such member. It finds and
-- spells a member as the client does. An object or an array is no key.
CREATE OR REPLACE FUNCTION seqpat_store.member_key(cell text, path text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    members jsonb;
    key text;
BEGIN
    members := cell::jsonb;
    IF members -> path IS NOT NULL THEN
        RETURN CASE jsonb_typeof(members -> path)
            WHEN 'string' THEN btrim(replace(members ->> path, chr(160), ' '), E' \t\n\r')
            WHEN 'number' THEN trim_scale((members -> path)::numeric)::text
            WHEN 'boolean' THEN members ->> path END;
    END IF;
    FOR dot IN REVERSE length(path) - 1 .. 2 LOOP
        CONTINUE WHEN substr(path, dot, 1) <> '.';
        key := seqpat_store.member_key(members ->> left(path, dot - 1), substr(path, dot + 1));
        EXIT WHEN key IS NOT NULL;
    END LOOP;
    RETURN key;
EXCEPTION WHEN data_exception OR statement_too_complex THEN
    RETURN NULL;
END $$;

-- The columns of the cursor `seqpat_rows`, for a query that groups by `cells`: a number of copies,
-- any key that is a member, and then each cell. A client reads those quicker than an array.
CREATE OR REPLACE FUNCTION seqpat_store.net_change_columns(a seqpat_store.attachments, key_path text)
RETURNS text LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format('sum(copies), seqpat_store.member_key(cells[1], %L) COLLATE "C", %s',
        key_path, string_agg(format('cells[%s]', number), ', ' ORDER BY number))
    FROM generate_subscripts(a.captured_columns, 1) AS number
$$;

-- A query for the cells of these tables' rows, read through the attached table. It names them since
-- the server would also read a partition or a child that is newer than the snapshot.
CREATE OR REPLACE FUNCTION seqpat_store.table_query(
    a seqpat_store.attachments, relation regclass, tables oid[]
) RETURNS text LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format('SELECT ARRAY[%s], 1 FROM %s WHERE tableoid = ANY (%L::oid[])',
        seqpat_store.cell_expressions(a.captured_columns), relation, tables)
$$;

-- The same for a few members, or null if they are empty. Through the attached table the server
-- scans every partition, so that is only for those that this role cannot read by their own names.
CREATE OR REPLACE FUNCTION seqpat_store.members_query(
    a seqpat_store.attachments, relation regclass, members oid[]
) RETURNS text LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT string_agg(seqpat_store.table_query(a, source, ids), ' UNION ALL ') FROM (
        SELECT CASE WHEN has_table_privilege(oid, 'SELECT') AND NOT row_security_active(oid)
            AND has_schema_privilege(relnamespace, 'USAGE') THEN oid::regclass ELSE relation END,
            array_agg(oid)
        FROM (SELECT oid, relnamespace FROM pg_class WHERE oid = ANY (members) OFFSET 0) AS member
        WHERE pg_relation_size(oid) > 0 GROUP BY 1
    ) AS sources (source, ids)
$$;

-- The next two are STABLE, so all their cursors and queries share the caller's one snapshot, even
-- under READ COMMITTED. `seqpat_claimed` holds the queued rows that `seqpat_rows` accounts for.

-- Open the net changes, by source key: the queue's, but for the stale members, which come with all
-- the rows that they have now. Returns the number of queued rows. It is null, with nothing opened,
-- if a reload is due, or if one of those members changed before it could be locked.
CREATE OR REPLACE FUNCTION seqpat_store.open_changes(
    a seqpat_store.attachments, key_path text, members jsonb, stale text[]
) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    claimed refcursor := 'seqpat_claimed';
    changes refcursor := 'seqpat_rows';
    kept text[] := ARRAY(SELECT jsonb_object_keys(members - stale));
    unread oid[] := ARRAY(SELECT jsonb_object_keys(members - kept));
    names text := unread::regclass[]::text;
    queued bigint;
    sound boolean;
BEGIN
    SELECT count(*), bool_and(layout = a.layout) INTO queued, sound
    FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    IF NOT sound OR a.signature IS DISTINCT FROM seqpat_store.signature(a, relation)
        OR a.members <> '{}' AND kept = '{}'
    THEN
        RETURN NULL;
    END IF;
    OPEN claimed NO SCROLL FOR SELECT ctid FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    OPEN changes NO SCROLL FOR EXECUTE format(
        'SELECT %s FROM (SELECT cells, copies FROM seqpat_store.queue WHERE dataset_id = %s %s %s)'
        ' AS each GROUP BY cells HAVING sum(copies) <> 0 ORDER BY 2, each.cells',
        seqpat_store.net_change_columns(a, key_path), a.dataset_id,
        CASE WHEN 'tableoid' = ANY (a.captured_columns)
            THEN format('AND cells[%s] = ANY (%L)', cardinality(a.captured_columns), kept) END,
        'UNION ALL ' || seqpat_store.members_query(a, relation, unread));
    IF seqpat_store.rewritten_since_snapshot(unread) OR names <> unread::regclass[]::text THEN
        RAISE undefined_table;
    END IF;
    RETURN queued;
EXCEPTION WHEN undefined_table OR undefined_column THEN
    RETURN NULL;
END $$;

-- Open the whole table, by source key and in order. A column with no sort type is sorted as text,
-- and so is the key, unless its equal values are sure to have equal texts and are quicker to sort.
CREATE OR REPLACE FUNCTION seqpat_store.open_table(
    a seqpat_store.attachments, key_path text, sort_columns text[], sort_types text[]
) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    relation regclass := seqpat_store.checked_table(a);
    claimed refcursor := 'seqpat_claimed';
    table_rows refcursor := 'seqpat_rows';
    key_type text := (
        SELECT c.sort_type FROM seqpat_store.table_columns(relation) AS c
        WHERE c.name = a.sequence_column AND c.type IN ('smallint', 'integer', 'bigint', 'uuid'));
    -- These are short, and their casts are the server's own and give what `concat` does, sooner.
    cells text := (
        SELECT string_agg(CASE WHEN c.type IN ('smallint', 'integer', 'bigint', 'uuid', 'date',
                'timestamp with time zone', 'timestamp without time zone')
            THEN format('%I::text', each.name)
            ELSE seqpat_store.cell_expressions(ARRAY[each.name]) END, ', ' ORDER BY number)
        FROM unnest(a.captured_columns) WITH ORDINALITY AS each (name, number)
        LEFT JOIN seqpat_store.table_columns(relation) AS c USING (name));
BEGIN
    OPEN claimed NO SCROLL FOR SELECT ctid FROM seqpat_store.queue WHERE dataset_id = a.dataset_id;
    OPEN table_rows NO SCROLL FOR EXECUTE format(
        'SELECT 1, seqpat_store.member_key(%s, %L) COLLATE "C", %s FROM %s AS source'
        ' WHERE tableoid = ANY (%L::oid[]) ORDER BY 2, %s',
        seqpat_store.cell_expressions(a.captured_columns[1:1]), key_path,
        cells, relation, seqpat_store.family(relation), (
            SELECT string_agg(format(CASE WHEN type IS NULL
                THEN 'CASE WHEN num_nulls(source.%1$I) = 0 THEN concat(source.%1$I) END COLLATE "C"'
                ELSE 'source.%I' END, name), ', ' ORDER BY number)
            FROM unnest(CASE WHEN key_path IS NULL THEN a.sequence_column END || sort_columns,
                key_type || sort_types)
                WITH ORDINALITY AS each (name, type, number)
            WHERE name IS NOT NULL));
    RETURN seqpat_store.signature(a, relation);
END $$;

-- Delete the claimed rows, close both cursors and count the rows.
CREATE OR REPLACE FUNCTION seqpat_store.remove_claimed() RETURNS bigint LANGUAGE plpgsql {planner} AS $$
DECLARE
    claimed refcursor := 'seqpat_claimed';
    finished refcursor := 'seqpat_rows';
    row_id tid;
    removed bigint := 0;
BEGIN
    LOOP
        FETCH claimed INTO row_id;
        EXIT WHEN NOT FOUND;
        DELETE FROM seqpat_store.queue WHERE ctid = row_id;
        removed := removed + 1;
    END LOOP;
    CLOSE claimed;
    CLOSE finished;
    RETURN removed;
END $$;

-- The indexes of sort keys, from 0, in the order that the table's types and collations give them.
-- They become literals because a cast from text could be a function of the table's owner.
CREATE OR REPLACE FUNCTION seqpat_store.sorted_keys(sort_keys json, types text[], collations text[])
RETURNS integer[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    arrays text;
    names text;
    ordering text;
    sorted integer[];
BEGIN
    SELECT
        string_agg(format('%L::%s[]', ARRAY(
            SELECT each ->> number::integer - 1 FROM json_array_elements(sort_keys) AS each
        ), coalesce(type, 'text')), ', ' ORDER BY number),
        string_agg('part' || number, ', ' ORDER BY number),
        string_agg(concat('part', number, ' COLLATE ' || collation_name), ', ' ORDER BY number)
    INTO arrays, names, ordering
    FROM unnest(types, collations) WITH ORDINALITY AS part (type, collation_name, number);
    EXECUTE format('SELECT ARRAY(SELECT number - 1 FROM unnest(%s) WITH ORDINALITY AS k (%s, number)'
        ' ORDER BY %s, number)', arrays, names, ordering) INTO sorted;
    RETURN sorted;
END $$;
