-- A built tree's rows, in the form of a binary COPY with no header: the number of fields, then each
-- field's size and value. The coordinator would spend more on reading them than a single server does
-- on storing them, so they go to the worker as they are, and are read there.

CREATE OR REPLACE FUNCTION seqpat_store.bigint_at(packed bytea, at integer) RETURNS bigint
LANGUAGE sql IMMUTABLE AS $$
    SELECT seqpat_store.integer_at(packed, at)::bigint << 32
        | (seqpat_store.integer_at(packed, at + 4)::bigint & 4294967295)
$$;

-- Where each row starts and stops. The size of its last field comes after `fixed` bytes.
CREATE OR REPLACE FUNCTION seqpat_store.row_bounds(packed bytea, fixed integer)
RETURNS TABLE (at integer, stop integer) LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    at := 0;
    WHILE at < length(packed) LOOP
        stop := at + fixed + 4 + seqpat_store.integer_at(packed, at + fixed);
        RETURN NEXT;
        at := stop;
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.add_built_rows(tree integer, name text, packed bytea)
RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    CASE name
    WHEN 'nodes' THEN
        INSERT INTO seqpat_store.nodes (tree_id, id, parent, first_item, depth, link, ref_sequence,
            ref_position, occurrences, sequences, starts, long_arc, terminals)
        SELECT tree, seqpat_store.integer_at(packed, at + 14), seqpat_store.integer_at(packed, at + 22),
            seqpat_store.integer_at(packed, at + 30), seqpat_store.integer_at(packed, at + 38),
            seqpat_store.integer_at(packed, at + 46), seqpat_store.integer_at(packed, at + 54),
            seqpat_store.bigint_at(packed, at + 62), seqpat_store.integer_at(packed, at + 74),
            seqpat_store.integer_at(packed, at + 82), seqpat_store.integer_at(packed, at + 90),
            get_byte(packed, at + 98) = 1, substr(packed, at + 104, stop - at - 103)
        FROM seqpat_store.row_bounds(packed, 99);
    WHEN 'spilled_terminals' THEN
        INSERT INTO seqpat_store.spilled_terminals (tree_id, sequence_id, position, parent, first_item, starts)
        SELECT tree, seqpat_store.integer_at(packed, at + 14), seqpat_store.bigint_at(packed, at + 22),
            seqpat_store.integer_at(packed, at + 34), seqpat_store.integer_at(packed, at + 42),
            seqpat_store.integer_at(packed, at + 50)
        FROM seqpat_store.row_bounds(packed, 46);
    WHEN 'chains' THEN
        -- An array has its first subscript at byte 16, and from 20 on each element's size and value.
        INSERT INTO seqpat_store.chains (tree_id, sequence_id, base, parents)
        SELECT tree, seqpat_store.integer_at(packed, at + 14), seqpat_store.bigint_at(packed, at + 22),
            array_fill(seqpat_store.integer_at(packed, at + 58), ARRAY[1],
                ARRAY[seqpat_store.integer_at(packed, at + 50)])
            || ARRAY(SELECT seqpat_store.integer_at(packed, element)
                     FROM (SELECT generate_series(at + 66, stop - 4, 8)) AS each (element))
        FROM seqpat_store.row_bounds(packed, 30);
    END CASE;
END $$;
