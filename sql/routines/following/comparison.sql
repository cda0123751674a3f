-- Comparing an attached dataset with its table. Nothing here writes, so it works on a standby.

-- What a queued row is sorted by: one cell, read back as its type. A cast to a type of the table's
-- owner could be that owner's function, so such a cell goes through the type's input function.
CREATE OR REPLACE FUNCTION seqpat_store.sort_expression(cell integer, type text, collation_name text)
RETURNS text LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT concat(format(CASE
        WHEN type IS NULL THEN 'cells[%s]'
        WHEN starts_with(type, 'pg_catalog.') THEN 'cells[%s]::%s'
        ELSE '(SELECT part FROM json_to_record(json_build_object(''part'', cells[%s])) AS r (part %s))'
    END, cell, type), ' COLLATE ' || collation_name)
$$;

-- Open `seqpat_events`: a dataset's events, by source key and key in code-point order, and then by
-- position. A key is its source's with a suffix of so many characters.
CREATE OR REPLACE FUNCTION seqpat_store.open_stored_events(wanted text, suffix integer)
RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    stored refcursor := 'seqpat_events';
BEGIN
    OPEN stored NO SCROLL FOR
        SELECT left(e.sequence, length(e.sequence) - suffix) COLLATE "C" AS source, e.sequence,
            e.segment, coalesce(e.period, '0001-01-01'), e.item, e.occurred_at, e.data::text
        FROM seqpat.events AS e
        WHERE e.dataset = wanted ORDER BY source, e.sequence COLLATE "C", e.position;
END $$;

-- Open that, and `seqpat_rows`: the table's rows less the queue's net changes, in the same order.
-- It is STABLE, so both cursors see one moment even under READ COMMITTED. False, with nothing
-- opened, if the queue asks for a reload or the dataset has rows of a stale member, since the queue
-- then does not tell what changed.
CREATE OR REPLACE FUNCTION seqpat_store.open_comparison(
    wanted text, suffix integer, key_path text, sort_columns text[], sort_types text[],
    sort_collations text[]
) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    a seqpat_store.attachments := seqpat_store.attachment(wanted);
    relation regclass := seqpat_store.checked_table(a);
    table_rows refcursor := 'seqpat_rows';
    members jsonb := seqpat_store.member_signatures(a.dataset_id, relation);
    tables oid[] := seqpat_store.family(relation);
    width integer := cardinality(array_remove(a.captured_columns, 'tableoid'));
    of_known_members text;
    ordering text[];
BEGIN
    IF EXISTS (SELECT FROM seqpat_store.queue
               WHERE dataset_id = a.dataset_id AND (layout <> a.layout OR copies = 0)) THEN
        RETURN false;
    END IF;
    -- Under another signature the members' ids mean nothing, as after a restore.
    IF width < cardinality(a.captured_columns) AND a.signature = seqpat_store.signature(a, relation)
    THEN
        -- One that never had a signature is always stale, and is compared for as long as it stays.
        IF EXISTS (SELECT FROM unnest(seqpat_store.stale_members(a, members)) AS id
                   WHERE a.members ->> id IS NOT NULL OR NOT members ? id) THEN
            RETURN false;
        END IF;
        tables := ARRAY(SELECT jsonb_object_keys(a.members));
        of_known_members := format('AND cells[%s] = ANY (%L)', width + 1, tables);
    END IF;
    -- A key loses the padding of a char(n).
    ordering := ARRAY(
        SELECT CASE c.type WHEN 'character' THEN 'rtrim(cells[1])' ELSE 'cells[1]' END
        FROM seqpat_store.table_columns(relation) AS c WHERE c.name = a.sequence_column
    ) || ARRAY(
        SELECT seqpat_store.sort_expression(
            array_position(a.captured_columns, name), type, collation_name)
        FROM unnest(sort_columns, sort_types, sort_collations)
            WITH ORDINALITY AS each (name, type, collation_name, number) ORDER BY number);
    OPEN table_rows NO SCROLL FOR EXECUTE format(
        'SELECT %1$s FROM (SELECT cells[:%2$s], copies FROM (%3$s UNION ALL'
        ' SELECT cells, -copies FROM seqpat_store.queue WHERE dataset_id = %4$s %5$s'
        ') AS whole (cells, copies)) AS each GROUP BY cells HAVING sum(copies) <> 0 ORDER BY 2, %6$s',
        seqpat_store.net_change_columns(a, key_path), width,
        seqpat_store.table_query(a, relation, tables), a.dataset_id, of_known_members,
        array_to_string(ordering, ', '));
    PERFORM seqpat_store.open_stored_events(wanted, suffix);
    RETURN true;
END $$;
