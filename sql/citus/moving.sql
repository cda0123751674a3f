-- Splitting a tree, where the two parts may be on different workers.
CREATE OR REPLACE FUNCTION seqpat_store.move_sequences(
    source integer, target integer, first integer, last integer
) RETURNS void LANGUAGE plpgsql SECURITY DEFINER {citus} {text} AS $$
DECLARE
    name text;
    chosen text;
BEGIN
    FOR name, chosen IN VALUES
        ('items', NULL), ('sequences', 'id'), ('blocks', 'sequence_id'), ('event_data', 'sequence_id')
    LOOP
        chosen := format('seqpat_shards.%I WHERE tree_id = %s', name, source)
            || coalesce(' AND ' || chosen || format(' BETWEEN %s AND %s', first, last), '');
        EXECUTE format('INSERT INTO seqpat_shards.%I (%s) SELECT %s FROM (SELECT * FROM %s OFFSET 0) AS r',
            name, seqpat_citus.columns_of(name),
            replace(seqpat_citus.columns_of(name), 'tree_id', target::text), chosen);
        IF name <> 'items' THEN
            EXECUTE 'DELETE FROM ' || chosen;
        END IF;
    END LOOP;
    PERFORM seqpat_citus.fetch_sequences(source, ARRAY(
        SELECT id FROM seqpat_store.sequences WHERE tree_id = source AND id BETWEEN first AND last));
    PERFORM seqpat_citus.fetch_sequences(target, NULL);
    UPDATE seqpat_store.trees AS t
    SET next_sequence = last + 1, last_item_code = s.last_item_code, longest_item = s.longest_item,
        latest_time = s.latest_time
    FROM seqpat_store.trees AS s WHERE s.id = source AND t.id = target;
END $$;
