-- What writers and the upkeep read and write. Python does the counting.

-- Add marks, with their items if those are up to `longest`, and say how much is loose.
-- Under SERIALIZABLE that is null, since reading other writers' marks would conflict with them.
CREATE OR REPLACE FUNCTION seqpat_store.mark_loose(
    dataset integer, made seqpat_store.mark[], longest integer,
    OUT last_id bigint, OUT marks bigint, OUT events bigint, OUT weight bigint, OUT effort bigint,
    OUT has_no_crown boolean
) LANGUAGE plpgsql {planner} AS $$
DECLARE
    short seqpat_store.mark[] := ARRAY(
        SELECT m FROM unnest(made) AS m WHERE m.sequence > 0 AND m.size - m.kept <= longest);
BEGIN
    WITH added AS (
        INSERT INTO seqpat_store.loose (dataset_id, tree_id, sequence_id, size, kept, effort, items)
        SELECT dataset, m.* FROM seqpat_store.with_items(short) AS m
        UNION ALL
        SELECT dataset, m.*, NULL FROM unnest(made) AS m WHERE m.sequence = 0 OR m.size - m.kept > longest
        RETURNING id
    ) SELECT max(id) INTO last_id FROM added;
    IF current_setting('transaction_isolation') <> 'serializable' THEN
        SELECT * INTO marks, events, weight, effort, has_no_crown FROM seqpat_store.looseness(dataset);
    END IF;
END $$;

-- It stops at 2,000 marks, which make the upkeep due whatever they are.
CREATE OR REPLACE FUNCTION seqpat_store.looseness(dataset integer)
RETURNS TABLE (marks bigint, events bigint, weight bigint, effort bigint, has_no_crown boolean)
LANGUAGE sql STABLE AS $$
    SELECT coalesce(sum(marks), 0)::bigint, coalesce(sum(size), 0),
        coalesce(sum(seqpat_store.weight(size, kept)), 0), coalesce(sum(effort), 0)::bigint,
        coalesce(bool_or(tree_id = 0), false)
    FROM (
        SELECT tree_id, count(*) AS marks, max(size) AS size, min(kept) AS kept, sum(effort) AS effort
        FROM (SELECT * FROM seqpat_store.loose WHERE dataset_id = dataset LIMIT 2000) AS first_marks
        GROUP BY tree_id, sequence_id
    ) AS by_sequence
$$;

CREATE OR REPLACE FUNCTION seqpat_store.crown_locks() RETURNS integer
LANGUAGE sql IMMUTABLE AS 'SELECT 1936028018';

-- A dataset's crown, locked. No row if another has the lock, unless one `waits`, or if the dataset
-- has gone. It is a write, so a snapshot that is older than the last upkeep fails here.
CREATE OR REPLACE FUNCTION seqpat_store.lock_crown(dataset integer, waits boolean)
RETURNS SETOF seqpat_store.crowns LANGUAGE plpgsql AS $$
BEGIN
    IF waits THEN
        PERFORM pg_catalog.pg_advisory_xact_lock(seqpat_store.crown_locks(), dataset);
    ELSIF NOT pg_catalog.pg_try_advisory_xact_lock(seqpat_store.crown_locks(), dataset) THEN
        RETURN;
    END IF;
    RETURN QUERY
    INSERT INTO seqpat_store.crowns (dataset_id) SELECT id FROM seqpat_store.datasets WHERE id = dataset
    ON CONFLICT (dataset_id) DO UPDATE SET updated_at = clock_timestamp() RETURNING *;
END $$;

-- Remove the marks that can be seen, and give each sequence's as one. Whatever is read after this
-- has all that they stood for, and any later change leaves a mark that stays.
CREATE OR REPLACE FUNCTION seqpat_store.take_marks(dataset integer)
RETURNS TABLE (tree integer, sequence integer, size integer, kept integer, items text[]) LANGUAGE plpgsql {planner} AS $$
BEGIN
    RETURN QUERY
    WITH taken AS (DELETE FROM seqpat_store.loose WHERE dataset_id = dataset)
    SELECT * FROM seqpat_store.merged_marks(dataset);
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.read_marked(marks seqpat_store.mark[])
RETURNS TABLE (tree integer, sequence integer, items text[]) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY SELECT m.tree, m.sequence, m.items FROM seqpat_store.with_items(marks) AS m;
END $$;

-- An array's elements as they travel in binary, each after its size.
CREATE OR REPLACE FUNCTION seqpat_store.elements(sent bytea) RETURNS bytea
LANGUAGE sql IMMUTABLE AS $$ SELECT coalesce(substr(sent, 21), '') $$;

-- A tree's dictionary, and then its blocks in order, at one moment.
CREATE OR REPLACE FUNCTION seqpat_store.read_codes(tree integer)
RETURNS TABLE (number integer, item text, codes bytea) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY SELECT i.code, i.item, NULL::bytea FROM seqpat_store.items AS i WHERE i.tree_id = tree;
    RETURN QUERY SELECT b.sequence_id, NULL::text, seqpat_store.elements(array_send(b.items))
    FROM seqpat_store.blocks AS b WHERE b.tree_id = tree ORDER BY b.sequence_id, b.number;
END $$;

-- The code of each of these distinct items, with a new one after `last` for each that has none.
CREATE OR REPLACE FUNCTION seqpat_store.encode_for_crown(dataset integer, wanted text[], last integer)
RETURNS integer[] LANGUAGE plpgsql {planner} AS $$
DECLARE
    codes integer[];
BEGIN
    WITH found AS MATERIALIZED (
        SELECT number, item, coalesce(code, last + count(*) FILTER (WHERE code IS NULL) OVER (ORDER BY number)) AS code
        FROM (
            SELECT *, (SELECT code FROM seqpat_store.crown_code(dataset, each.item))
            FROM unnest(wanted) WITH ORDINALITY AS each (item, number) OFFSET 0
        ) AS looked_up
    ), added AS (
        INSERT INTO seqpat_store.crown_items SELECT dataset, code, item FROM found WHERE code > last
    ) SELECT array_agg(code ORDER BY number) INTO codes FROM found;
    RETURN codes;
END $$;

-- The copies of these sequences, those with these ids, and all of these trees'.
CREATE OR REPLACE FUNCTION seqpat_store.read_copies(
    dataset integer, trees integer[], sequences integer[], ids integer[], whole_trees integer[]
) RETURNS TABLE (tree integer, sequence integer, id integer, slot integer, codes bytea)
LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT c.tree_id, c.sequence_id, c.id, c.slot, seqpat_store.elements(array_send(c.codes)) FROM (
        SELECT c.* FROM unnest(trees, sequences) AS s (tree, id), seqpat_store.copy_of(s.tree, s.id) AS c
        UNION ALL
        SELECT c.* FROM unnest(ids) AS each (id), seqpat_store.crown_copy(dataset, each.id) AS c
        UNION ALL
        SELECT c.* FROM unnest(whole_trees) AS each (tree),
            LATERAL (SELECT * FROM seqpat_store.crown_copies WHERE tree_id = each.tree OFFSET 0) AS c
    ) AS c;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.remove_copies(dataset integer, ids integer[])
RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.crown_copies WHERE dataset_id = dataset AND id = ANY (ids);
END $$;

-- The id of each parent's child by the code beside it, or 0.
CREATE OR REPLACE FUNCTION seqpat_store.find_crown_nodes(dataset integer, parents integer[], codes integer[])
RETURNS bytea LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN seqpat_store.elements(array_send(ARRAY(
        SELECT coalesce((SELECT id FROM seqpat_store.crown_child(dataset, each.parent, each.code)), 0)
        FROM unnest(parents, codes) AS each (parent, code))));
END $$;

-- Those children's totals, histories and exits.
CREATE OR REPLACE FUNCTION seqpat_store.read_crown_nodes(dataset integer, parents integer[], codes integer[])
RETURNS TABLE (
    occurrences bigint, peak bigint, sequences integer, starts integer, sequence_history bytea,
    repeat_history bytea, start_history bytea, end_history bytea, whole_history bytea, exits bytea
) LANGUAGE plpgsql STABLE {planner} AS $$
BEGIN
    RETURN QUERY
    SELECT n.occurrences, n.peak, n.sequences, n.starts,
        seqpat_store.elements(array_send(n.sequence_history)), seqpat_store.elements(array_send(n.repeat_history)),
        seqpat_store.elements(array_send(n.start_history)), seqpat_store.elements(array_send(n.end_history)),
        seqpat_store.elements(array_send(n.whole_history)), seqpat_store.elements(array_send(n.exits))
    FROM unnest(parents, codes) AS each (parent, code),
        seqpat_store.crown_child(dataset, each.parent, each.code) AS n;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.remove_crown_nodes(dataset integer, parents integer[], codes integer[])
RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.crown_nodes WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM seqpat_store.crown_nodes AS n
                WHERE n.dataset_id = dataset AND n.parent = each.parent AND n.code = each.code)
        FROM unnest(parents, codes) AS each (parent, code)));
END $$;

-- An item that occurs has a node at the top, so these are removed if they have none.
CREATE OR REPLACE FUNCTION seqpat_store.remove_crown_items(dataset integer, codes integer[])
RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.crown_items WHERE dataset_id = dataset AND code = ANY (ARRAY(
        SELECT each.code FROM unnest(codes) AS each (code)
        WHERE NOT EXISTS (SELECT FROM seqpat_store.crown_child(dataset, 0, each.code) OFFSET 0)));
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.clear_crown(dataset integer) RETURNS void LANGUAGE plpgsql {planner} AS $$
BEGIN
    DELETE FROM seqpat_store.crown_nodes WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.crown_copies WHERE dataset_id = dataset;
    DELETE FROM seqpat_store.crown_items WHERE dataset_id = dataset;
END $$;

-- It keeps the lock, so no upkeep makes the crown again.
CREATE OR REPLACE FUNCTION seqpat_store.drop_crown(dataset integer) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_catalog.pg_advisory_xact_lock(seqpat_store.crown_locks(), dataset);
    DELETE FROM seqpat_store.crowns WHERE dataset_id = dataset;
    PERFORM seqpat_store.clear_crown(dataset);
END $$;

-- Those of a tree's sequences and copies that differ, though no mark says so.
CREATE OR REPLACE FUNCTION seqpat_store.unmarked_changes(dataset integer, tree integer)
RETURNS SETOF integer LANGUAGE plpgsql STABLE {planner} AS $$
DECLARE
    marked integer[] := ARRAY(
        SELECT sequence_id FROM seqpat_store.loose WHERE dataset_id = dataset AND tree_id IN (tree, 0));
    stored seqpat_store.mark[] := ARRAY(
        SELECT ROW(tree, id, length, 0, 0)::seqpat_store.mark FROM seqpat_store.sequences WHERE tree_id = tree);
BEGIN
    IF 0 = ANY (marked) THEN
        RETURN;
    END IF;
    RETURN QUERY
    SELECT sequence FROM (
        SELECT m.sequence, m.items FROM seqpat_store.with_items(stored) AS m
        UNION ALL
        SELECT sequence, items FROM (
            SELECT DISTINCT ON (sequence) * FROM (
                -- As a question does, it takes what was kept from the copy.
                SELECT m.sequence, CASE WHEN m.items IS NOT NULL THEN text.label || m.items END, 1
                FROM seqpat_store.merged_marks(dataset) AS m
                LEFT JOIN seqpat_store.copy_of(m.tree, m.sequence) AS c ON true,
                    seqpat_store.crown_label(dataset, NULL, c.codes[:m.kept]) AS text
                WHERE m.tree = unmarked_changes.tree
                UNION ALL
                SELECT c.sequence_id, text.label, 2 FROM seqpat_store.crown_copies AS c,
                    seqpat_store.crown_label(dataset, NULL, c.codes) AS text
                WHERE c.tree_id = tree
            ) AS versions (sequence, items, age) ORDER BY sequence, age
        ) AS counted WHERE items IS DISTINCT FROM '{}'
    ) AS both_sides
    GROUP BY sequence HAVING count(items) = count(*) AND (count(*) = 1 OR min(items) <> max(items));
END $$;
