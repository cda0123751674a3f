-- The crown is an index over a dataset's trees: the top of the pattern tree that they would make
-- together, with each node's counts by tree. These are the probes that read it.

CREATE OR REPLACE FUNCTION seqpat_store.crown_child(dataset integer, node integer, item integer)
RETURNS SETOF seqpat_store.crown_nodes LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.crown_nodes WHERE dataset_id = dataset AND parent = node AND code = item
    OFFSET 0
$$;

CREATE OR REPLACE FUNCTION seqpat_store.crown_item(dataset integer, wanted integer)
RETURNS TABLE (item text) LANGUAGE sql STABLE AS $$
    SELECT item FROM seqpat_store.crown_items WHERE dataset_id = dataset AND code = wanted OFFSET 0
$$;

CREATE OR REPLACE FUNCTION seqpat_store.crown_code(dataset integer, wanted text)
RETURNS TABLE (code integer) LANGUAGE sql STABLE AS $$
    SELECT code FROM seqpat_store.crown_items
    WHERE dataset_id = dataset
        AND hashtextextended(item, 0) = hashtextextended(wanted COLLATE "default", 0)
        AND item = wanted COLLATE "default"
    LIMIT 1
$$;

CREATE OR REPLACE FUNCTION seqpat_store.crown_copy(dataset integer, wanted bigint)
RETURNS SETOF seqpat_store.crown_copies LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.crown_copies WHERE dataset_id = dataset AND id = wanted::integer OFFSET 0
$$;

CREATE OR REPLACE FUNCTION seqpat_store.copy_of(tree integer, sequence integer)
RETURNS SETOF seqpat_store.crown_copies LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.crown_copies WHERE tree_id = tree AND sequence_id = sequence OFFSET 0
$$;

CREATE OR REPLACE FUNCTION seqpat_store.low_half(packed bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT packed & 4294967295';

-- Some trees as ranges of slots: each range's first slot and the one after it, shifted as in a
-- history. A slot's low 17 bits are its day, and `months` runs of 31 days cover all of them.
CREATE OR REPLACE FUNCTION seqpat_store.slots_of(
    dataset integer, wanted integer[], OUT edges bigint[], OUT months integer
) LANGUAGE plpgsql STABLE AS $$
BEGIN
    SELECT coalesce(array_agg(slot::bigint << 32) FILTER (WHERE inside <> was_inside), '{}'),
        coalesce(max(slot & 131071) FILTER (WHERE inside) - min(slot & 131071) FILTER (WHERE inside), 0) / 31 + 1
    INTO edges, months FROM (
        SELECT slot, inside, lag(inside, 1, false) OVER () AS was_inside FROM (
            SELECT slot, tree IN (SELECT unnest(wanted)) AS inside FROM (
                SELECT unnest(trees || 0) AS tree, unnest(slots || 2147483647) AS slot
                FROM seqpat_store.crowns WHERE dataset_id = dataset
            ) AS each OFFSET 0
        ) AS tested
    ) AS neighbours;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.is_within(slot bigint, edges bigint[]) RETURNS boolean
LANGUAGE sql IMMUTABLE AS 'SELECT width_bucket(slot << 32, edges) & 1 = 1';

-- A history's total in the slots before an edge. width_bucket is a binary search.
CREATE OR REPLACE FUNCTION seqpat_store.total_before(history bigint[], edge bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT coalesce(seqpat_store.low_half(history[width_bucket(edge, history)]), 0)';

-- Its total in some ranges.
CREATE OR REPLACE FUNCTION seqpat_store.total_within(history bigint[], edges bigint[]) RETURNS bigint
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    total bigint := 0;
BEGIN
    FOR at IN 1 .. CASE WHEN history IS NULL THEN 0 ELSE cardinality(edges) END BY 2 LOOP
        total := total + seqpat_store.total_before(history, edges[at + 1])
            - seqpat_store.total_before(history, edges[at]);
    END LOOP;
    RETURN total;
END $$;

-- The same with no call, for the usual case: up to three ranges, and a node of so few `occurrences`
-- that its history lies in its row.
CREATE OR REPLACE FUNCTION seqpat_store.quick_total(history bigint[], edges bigint[], occurrences bigint)
RETURNS bigint LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN history IS NULL THEN 0
        WHEN occurrences > 500 OR edges[7] IS NOT NULL THEN seqpat_store.total_within(history, edges)
        ELSE seqpat_store.total_before(history, edges[2]) - seqpat_store.total_before(history, edges[1])
            + CASE WHEN edges[3] IS NULL THEN 0 ELSE
                seqpat_store.total_before(history, edges[4]) - seqpat_store.total_before(history, edges[3])
                + seqpat_store.total_before(history, edges[6]) - seqpat_store.total_before(history, edges[5])
            END
    END
$$;

-- A node's exits by one item, or by all.
CREATE OR REPLACE FUNCTION seqpat_store.exits_by(exits bigint[], code integer) RETURNS bigint[]
LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN code IS NULL THEN exits
        ELSE exits[width_bucket(code::bigint << 32, exits) + 1 : width_bucket(code::bigint + 1 << 32, exits)] END
$$;

-- The copies that some exits name, if they are in these ranges.
CREATE OR REPLACE FUNCTION seqpat_store.copies_behind(dataset integer, exits bigint[], edges bigint[])
RETURNS TABLE (id integer, tree integer, codes integer[]) LANGUAGE sql STABLE AS $$
    SELECT c.id, c.tree_id, c.codes || '{}'::integer[]
    FROM (SELECT DISTINCT seqpat_store.low_half(unnest(exits)) >> 1 AS id) AS named,
        seqpat_store.crown_copy(dataset, named.id) AS c
    WHERE seqpat_store.is_within(c.slot, edges) OFFSET 0
$$;

-- Where a run begins among some codes.
CREATE OR REPLACE FUNCTION seqpat_store.beginnings_of(run integer[], codes integer[])
RETURNS TABLE (at integer) LANGUAGE sql IMMUTABLE AS $$
    SELECT at FROM (SELECT unnest(array_positions(codes, run[1])) AS at) AS each
    WHERE codes[at : at + cardinality(run) - 1] = run
$$;

-- A node's children that reach `bar` in the slice: all, or the one by the item `pinned`.
CREATE OR REPLACE FUNCTION seqpat_store.crown_children(
    dataset integer, whole boolean, edges bigint[], months integer, side_edges bigint[], counted text,
    with_stops boolean, node integer, pinned integer, bar bigint
) RETURNS TABLE (
    code integer, node integer, support bigint, repeats bigint, starts bigint, stopped bigint, on_side bigint
) LANGUAGE sql STABLE AS $$
    SELECT code, id, firsts + CASE WHEN counted = 'occurrences' THEN repeats ELSE 0 END, repeats,
        CASE WHEN whole THEN starts WHEN with_stops THEN seqpat_store.quick_total(start_history, edges, starts) END,
        CASE WHEN with_stops THEN seqpat_store.total_within(
            CASE WHEN counted = 'starts' THEN whole_history ELSE end_history END, edges) END,
        CASE WHEN side_edges IS NOT NULL THEN seqpat_store.total_within(sequence_history, side_edges) END
    FROM (
        SELECT *, CASE WHEN whole THEN occurrences - sequences
            ELSE seqpat_store.quick_total(repeat_history, edges, occurrences) END AS repeats
        FROM (
            -- The sequences that have the child, or that begin with it.
            SELECT *, CASE
                WHEN counted = 'starts' THEN CASE WHEN whole THEN starts
                    ELSE seqpat_store.total_within(start_history, edges) END
                WHEN whole THEN sequences
                ELSE seqpat_store.quick_total(sequence_history, edges, occurrences) END AS firsts
            FROM (
                SELECT * FROM seqpat_store.crown_nodes
                WHERE pinned IS NULL AND dataset_id::bigint << 32 | parent = dataset::bigint << 32 | node
                    AND occurrences >= bar AND peak >= (bar + months - 1) / months
                    AND (counted <> 'starts' OR starts >= bar)
                UNION ALL
                SELECT * FROM seqpat_store.crown_child(dataset, node, pinned) WHERE pinned IS NOT NULL
            ) AS n OFFSET 0
        ) AS with_firsts
        WHERE firsts + CASE WHEN counted = 'occurrences' THEN occurrences - sequences ELSE 0 END >= bar OFFSET 0
    ) AS with_repeats WHERE counted <> 'occurrences' OR firsts + repeats >= bar
$$;
