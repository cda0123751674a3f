-- Index probes that the other routines are built from. Those in plain SQL are inlined by the
-- planner. OFFSET 0 and LIMIT 1 keep each a probe, whatever the statistics say.

-- One node.
CREATE OR REPLACE FUNCTION seqpat_store.node(dataset integer, wanted bigint)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes WHERE dataset_id = dataset AND id = wanted LIMIT 1
$$;

-- One terminal.
CREATE OR REPLACE FUNCTION seqpat_store.terminal(dataset integer, sequence bigint, at bigint)
RETURNS SETOF seqpat_store.terminal_row LANGUAGE sql STABLE AS $$
    SELECT sequence_id, position, parent, first_item FROM seqpat_store.terminals
    WHERE dataset_id = dataset AND sequence_id = sequence AND position = at LIMIT 1
$$;

-- One sequence.
CREATE OR REPLACE FUNCTION seqpat_store.sequence(dataset integer, wanted bigint)
RETURNS TABLE (key text, start bigint, stop bigint) LANGUAGE sql STABLE AS $$
    SELECT key, start, start + length FROM seqpat_store.sequences
    WHERE dataset_id = dataset AND id = wanted LIMIT 1
$$;

-- The child whose arc begins with an item. A terminal has no id and no depth, and refers to itself.
CREATE OR REPLACE FUNCTION seqpat_store.child(dataset integer, node bigint, item integer)
RETURNS SETOF seqpat_store.node_row LANGUAGE sql STABLE AS $$
    SELECT id, parent, first_item, depth, link, ref_sequence, ref_position, occurrences, sequences
    FROM seqpat_store.nodes WHERE dataset_id = dataset AND parent = node AND first_item = item
    UNION ALL
    SELECT NULL::bigint, parent, first_item, NULL::integer, NULL::bigint, sequence_id, position,
        1::bigint, 1::bigint
    FROM seqpat_store.terminals WHERE dataset_id = dataset AND parent = node AND first_item = item
    LIMIT 1
$$;

-- The blocks that hold the events from `first` up to, but not, `stop`, cut to those events.
CREATE OR REPLACE FUNCTION seqpat_store.pieces(
    dataset integer, sequence bigint, first bigint, stop bigint
) RETURNS TABLE (start bigint, items integer[], times timestamptz[]) LANGUAGE sql STABLE AS $$
    SELECT greatest(b.start, first),
        b.items[greatest(first - b.start + 1, 1) : least(stop - b.start, 128)],
        b.times[greatest(first - b.start + 1, 1) : least(stop - b.start, 128)]
    FROM seqpat_store.blocks AS b
    WHERE b.dataset_id = dataset AND b.sequence_id = sequence
        AND b.number BETWEEN first >> 7 AND (stop - 1) >> 7
    ORDER BY b.number OFFSET 0
$$;

-- The codes of `count` events, or of as many as there are.
CREATE OR REPLACE FUNCTION seqpat_store.codes_at(
    dataset integer, sequence bigint, first bigint, count bigint
) RETURNS TABLE (codes integer[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT unnest(items) FROM seqpat_store.pieces(dataset, sequence, first, first + count)
    ) OFFSET 0
$$;

-- The items that codes stand for.
CREATE OR REPLACE FUNCTION seqpat_store.decoded(dataset integer, codes integer[])
RETURNS TABLE (items text[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT (SELECT i.item FROM seqpat_store.items AS i
                WHERE i.dataset_id = dataset AND i.code = each.code)
        FROM (SELECT unnest(codes) AS code) AS each
    ) OFFSET 0
$$;

-- An item's code, or no row.
CREATE OR REPLACE FUNCTION seqpat_store.code(dataset integer, wanted text)
RETURNS TABLE (code integer) LANGUAGE sql STABLE AS $$
    SELECT code FROM seqpat_store.items
    WHERE dataset_id = dataset AND hashtextextended(item, 0) = hashtextextended(wanted, 0)
        AND item = wanted
    LIMIT 1
$$;

-- The events from `first` up to, but not, `stop`, by stored position.
CREATE OR REPLACE FUNCTION seqpat_store.events_between(
    dataset integer, sequence bigint, first bigint, stop bigint
) RETURNS TABLE (stored bigint, item text, occurred_at timestamptz, data jsonb)
LANGUAGE sql STABLE AS $$
    SELECT piece.start + event.number - 1,
        (SELECT i.item FROM seqpat_store.items AS i
         WHERE i.dataset_id = dataset AND i.code = event.code),
        event.occurred_at,
        (SELECT d.data FROM seqpat_store.event_data AS d
         WHERE d.dataset_id = dataset AND d.sequence_id = sequence
            AND d.position = piece.start + event.number - 1)
    FROM seqpat_store.pieces(dataset, sequence, first, stop) AS piece,
        unnest(piece.items, piece.times) WITH ORDINALITY AS event (code, occurred_at, number)
$$;
