-- How one tree is read: the index probes that the other routines are built from. Those in plain SQL
-- are inlined by the planner. OFFSET 0 and LIMIT 1 keep each a probe, whatever the statistics say.
--
-- Each routine that a client calls states the settings in planner.txt, by that name in braces. They
-- hold only during the call, and reach the helpers that it calls in turn. Every statement is a
-- chain of probes whose best plan is known, so it is planned once. JIT would spend 200 ms compiling
-- a query that runs in 10.

CREATE OR REPLACE FUNCTION seqpat_store.block_size() RETURNS integer
LANGUAGE sql IMMUTABLE AS 'SELECT 128';

-- The first position of the block that holds a position.
CREATE OR REPLACE FUNCTION seqpat_store.block_base(at bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT at & -seqpat_store.block_size()::bigint';

CREATE OR REPLACE FUNCTION seqpat_store.block_number(at bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT seqpat_store.block_base(at) / seqpat_store.block_size()';

-- The longest pattern that a dataset tracks. With no length_cap it is longer than any sequence.
CREATE OR REPLACE FUNCTION seqpat_store.cap_of(length_cap integer) RETURNS integer
LANGUAGE sql IMMUTABLE AS 'SELECT coalesce(length_cap, 2000000000)';

CREATE OR REPLACE FUNCTION seqpat_store.tier_of(count bigint) RETURNS integer
LANGUAGE sql IMMUTABLE AS $$ SELECT 65 - position(B'1' IN count::bit(64)) $$;

CREATE OR REPLACE FUNCTION seqpat_store.support_of(
    counted text, occurrences integer, sequences integer, starts integer
) RETURNS integer LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE counted
        WHEN 'occurrences' THEN occurrences WHEN 'sequences' THEN sequences ELSE starts END
$$;

-- One node.
CREATE OR REPLACE FUNCTION seqpat_store.node(tree integer, wanted integer)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences,
        starts, terminals
    FROM seqpat_store.nodes WHERE tree_id = tree AND id = wanted OFFSET 0
$$;

-- The integer in four bytes, counting from 0.
CREATE OR REPLACE FUNCTION seqpat_store.integer_at(packed bytea, at integer) RETURNS integer
LANGUAGE sql IMMUTABLE AS $$
    SELECT get_byte(packed, at) << 24 | (get_byte(packed, at + 1) << 16)
        | (get_byte(packed, at + 2) << 8) | get_byte(packed, at + 3)
$$;

-- The terminals that are packed into a node's row.
CREATE OR REPLACE FUNCTION seqpat_store.unpacked(node integer, packed bytea)
RETURNS SETOF seqpat_store.terminal_row LANGUAGE sql IMMUTABLE AS $$
    SELECT abs(seqpat_store.integer_at(packed, at + 4)),
        seqpat_store.integer_at(packed, at + 8)::bigint << 32
            | (seqpat_store.integer_at(packed, at + 12)::bigint & 4294967295),
        node, seqpat_store.integer_at(packed, at), get_byte(packed, at + 4) >> 7
    FROM (SELECT generate_series(0, length(packed) - 16, 16) AS at) AS each
$$;

-- All of a node's own terminals, given the packed ones.
CREATE OR REPLACE FUNCTION seqpat_store.terminals_of(tree integer, node integer, packed bytea)
RETURNS SETOF seqpat_store.terminal_row LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.unpacked(node, packed)
    UNION ALL
    SELECT sequence_id, position, parent, first_item, starts FROM seqpat_store.spilled_terminals
    WHERE tree_id = tree AND parent = node
$$;

-- The node that one terminal hangs from, by the terminal chain.
CREATE OR REPLACE FUNCTION seqpat_store.parent_of(tree integer, sequence integer, at bigint)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT n.* FROM (
        SELECT parents[at - base + 1] AS parent FROM seqpat_store.chains
        WHERE tree_id = tree AND sequence_id = sequence AND base = seqpat_store.block_base(at)
        OFFSET 0
    ) AS link, seqpat_store.node(tree, link.parent) AS n
$$;

-- One terminal, given its parent.
CREATE OR REPLACE FUNCTION seqpat_store.terminal(
    tree integer, node integer, packed bytea, sequence integer, at bigint
) RETURNS SETOF seqpat_store.terminal_row LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.unpacked(node, packed) WHERE position = at AND sequence_id = sequence
    UNION ALL
    SELECT sequence_id, position, parent, first_item, starts FROM seqpat_store.spilled_terminals
    WHERE tree_id = tree AND sequence_id = sequence AND position = at
    LIMIT 1
$$;

-- A node's terminals as children. A terminal has no id and no depth, and refers to itself.
CREATE OR REPLACE FUNCTION seqpat_store.terminal_children(tree integer, node integer)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT NULL::integer, t.parent, t.first_item, NULL::integer, NULL::integer, t.sequence_id,
        t.position, 1, 1, t.starts, NULL::bytea
    FROM seqpat_store.node(tree, node) AS n, seqpat_store.terminals_of(tree, n.id, n.terminals) AS t
$$;

-- A node's children that are nodes.
CREATE OR REPLACE FUNCTION seqpat_store.node_children(tree integer, node integer)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences,
        starts, terminals
    FROM seqpat_store.nodes WHERE tree_id = tree AND parent = node
$$;

-- The child whose arc begins with an item.
CREATE OR REPLACE FUNCTION seqpat_store.child(tree integer, node integer, item integer)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.node_children(tree, node) WHERE first_item = item
    UNION ALL
    SELECT * FROM seqpat_store.terminal_children(tree, node) WHERE first_item = item
    LIMIT 1
$$;

-- The children of a node that reach a support. A terminal's support is at most 1.
CREATE OR REPLACE FUNCTION seqpat_store.frequent_children(
    tree integer, counted text, node integer, threshold bigint
) RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences,
        starts, terminals
    FROM seqpat_store.nodes
    WHERE threshold >= 16 AND tree_id = tree AND parent = node
        AND tier >= 5 AND tier >= (SELECT seqpat_store.tier_of(threshold))
        AND seqpat_store.support_of(counted, occurrences, sequences, starts) >= threshold
    UNION ALL
    SELECT * FROM seqpat_store.node_children(tree, node)
    WHERE threshold < 16
        AND seqpat_store.support_of(counted, occurrences, sequences, starts) >= threshold
    UNION ALL
    SELECT * FROM seqpat_store.terminal_children(tree, node)
    WHERE threshold = 1 AND first_item > 0 AND (counted <> 'starts' OR starts = 1)
    OFFSET 0
$$;

-- The terminals below a node, or any `max_rows` of them. Every node has a terminal somewhere below
-- it, so that many nodes of each level are enough, and the walk stops once it has them. With no
-- node, the reference is the one terminal.
CREATE OR REPLACE FUNCTION seqpat_store.places_below(
    tree integer, node integer, ref_sequence integer, ref_position bigint, max_rows bigint
) RETURNS SETOF seqpat_store.place LANGUAGE sql STABLE AS $$
    WITH RECURSIVE subtree (id, terminals) AS (
        SELECT id, terminals FROM seqpat_store.node(tree, node)
        UNION ALL (
            SELECT child.* FROM subtree, LATERAL (
                SELECT id, terminals FROM seqpat_store.node_children(tree, subtree.id) OFFSET 0
            ) AS child LIMIT max_rows
        )
    )
    SELECT found.* FROM subtree, LATERAL (
        SELECT sequence_id, position
        FROM seqpat_store.terminals_of(tree, subtree.id, subtree.terminals) OFFSET 0
    ) AS found
    UNION ALL
    SELECT ref_sequence, ref_position WHERE node IS NULL AND ref_sequence IS NOT NULL
    LIMIT max_rows
$$;

-- One sequence.
CREATE OR REPLACE FUNCTION seqpat_store.sequence(tree integer, wanted integer)
RETURNS TABLE (key text, start bigint, stop bigint) LANGUAGE sql STABLE AS $$
    SELECT key, start, start + length FROM seqpat_store.sequences
    WHERE tree_id = tree AND id = wanted LIMIT 1
$$;

-- The depth of the terminal at a place.
CREATE OR REPLACE FUNCTION seqpat_store.suffix_length(
    tree integer, cap integer, sequence integer, at bigint
) RETURNS TABLE (length integer) LANGUAGE sql STABLE AS $$
    SELECT least(cap, s.stop - at)::integer FROM seqpat_store.sequence(tree, sequence) AS s
$$;

-- The blocks that hold the events from `first` up to, but not, `stop`, cut to those events.
CREATE OR REPLACE FUNCTION seqpat_store.pieces(
    tree integer, sequence integer, first bigint, stop bigint
) RETURNS TABLE (start bigint, items integer[], times timestamptz[]) LANGUAGE sql STABLE AS $$
    SELECT greatest(b.start, first),
        b.items[greatest(first - b.start + 1, 1) : least(stop - b.start, seqpat_store.block_size())],
        b.times[greatest(first - b.start + 1, 1) : least(stop - b.start, seqpat_store.block_size())]
    FROM seqpat_store.blocks AS b
    WHERE b.tree_id = tree AND b.sequence_id = sequence
        AND b.number BETWEEN seqpat_store.block_number(first) AND seqpat_store.block_number(stop - 1)
    ORDER BY b.number OFFSET 0
$$;

-- The codes of `count` events, or of as many as there are.
CREATE OR REPLACE FUNCTION seqpat_store.codes_at(
    tree integer, sequence integer, first bigint, count bigint
) RETURNS TABLE (codes integer[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT unnest(items) FROM seqpat_store.pieces(tree, sequence, first, first + count)
    ) OFFSET 0
$$;

-- One event's code, or no row past the sequence's end.
CREATE OR REPLACE FUNCTION seqpat_store.code_at(tree integer, sequence integer, at bigint)
RETURNS TABLE (code integer) LANGUAGE sql STABLE AS $$
    SELECT b.items[at - b.start + 1] FROM seqpat_store.blocks AS b
    WHERE b.tree_id = tree AND b.sequence_id = sequence
        AND b.number = seqpat_store.block_number(at) AND b.items[at - b.start + 1] IS NOT NULL
    OFFSET 0
$$;

-- The item that a code stands for. Each tree has its own codes, so that it needs nothing else.
CREATE OR REPLACE FUNCTION seqpat_store.item(tree integer, wanted integer)
RETURNS TABLE (item text) LANGUAGE sql STABLE AS $$
    SELECT item FROM seqpat_store.items WHERE tree_id = tree AND code = wanted OFFSET 0
$$;

-- The items that codes stand for.
CREATE OR REPLACE FUNCTION seqpat_store.decoded(tree integer, codes integer[])
RETURNS TABLE (items text[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT (SELECT i.item FROM seqpat_store.items AS i
                WHERE i.tree_id = tree AND i.code = each.code)
        FROM (SELECT unnest(codes) AS code) AS each
    ) OFFSET 0
$$;

-- An item's code, or no row.
CREATE OR REPLACE FUNCTION seqpat_store.code(tree integer, wanted text)
RETURNS TABLE (code integer) LANGUAGE sql STABLE AS $$
    SELECT code FROM seqpat_store.items
    WHERE tree_id = tree
        AND hashtextextended(item, 0) = hashtextextended(wanted COLLATE "default", 0)
        AND item = wanted COLLATE "default"
    LIMIT 1
$$;

-- The codes of a list of items, with -1 for an item that the tree lacks. Null for a null list.
CREATE OR REPLACE FUNCTION seqpat_store.encoded(tree integer, items text[])
RETURNS integer[] LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN ARRAY(
        SELECT coalesce((SELECT code FROM seqpat_store.code(tree, item)), -1)
        FROM unnest(items) AS item);
END $$;

-- The events from `first` up to, but not, `stop`, by stored position.
CREATE OR REPLACE FUNCTION seqpat_store.events_between(
    tree integer, sequence integer, first bigint, stop bigint
) RETURNS TABLE (stored bigint, item text, occurred_at timestamptz, data jsonb)
LANGUAGE sql STABLE AS $$
    SELECT piece.start + event.number - 1,
        (SELECT i.item FROM seqpat_store.item(tree, event.code) AS i),
        event.occurred_at,
        (SELECT d.data FROM seqpat_store.event_data AS d
         WHERE d.tree_id = tree AND d.sequence_id = sequence
            AND d.position = piece.start + event.number - 1)
    FROM seqpat_store.pieces(tree, sequence, first, stop) AS piece,
        unnest(piece.items, piece.times) WITH ORDINALITY AS event (code, occurred_at, number)
$$;
