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
-- opened, if the queue asks for a reload, since it then does not tell what changed.
CREATE OR REPLACE FUNCTION seqpat_store.open_comparison(
    wanted text, suffix integer, key_path text, sort_columns text[], sort_types text[],
    sort_collations text[]
) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    a seqpat_store.attachments := seqpat_store.attachment(wanted);
    relation regclass := seqpat_store.checked_table(a);
    table_rows refcursor := 'seqpat_rows';
    ordering text[];
BEGIN
    IF EXISTS (SELECT FROM seqpat_store.queue WHERE dataset_id = a.dataset_id AND layout <> a.layout)
    THEN
        RETURN false;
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
        'SELECT %s FROM (SELECT ARRAY[%s], 1 FROM %s UNION ALL'
        ' SELECT cells, -copies FROM seqpat_store.queue WHERE dataset_id = %s) AS each (cells, copies)'
        ' GROUP BY cells HAVING sum(copies) <> 0 ORDER BY 2, %s',
        seqpat_store.net_change_columns(a, key_path),
        seqpat_store.cell_expressions(a.captured_columns), relation, a.dataset_id,
        array_to_string(ordering, ', '));
    PERFORM seqpat_store.open_stored_events(wanted, suffix);
    RETURN true;
END $$;
