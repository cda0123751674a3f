-- Row types of the private routines. No view depends on one, so each can be made afresh.

DROP TYPE IF EXISTS
    seqpat_store.node_row, seqpat_store.terminal_row, seqpat_store.place, seqpat_store.span,
    seqpat_store.run, seqpat_store.cut, seqpat_store.question, seqpat_store.arc,
    seqpat_store.stretch, seqpat_store.pairing, seqpat_store.candidate,
    seqpat_store.written_node
CASCADE;

-- What an update sends. Positions are stored positions, and `stop` is one past the last.
CREATE TYPE seqpat_store.node_row AS (
    id bigint, parent bigint, first_item integer, depth integer, link bigint,
    ref_sequence bigint, ref_position bigint, occurrences bigint, sequences bigint
);
CREATE TYPE seqpat_store.written_node AS (
    id bigint, parent bigint, first_item integer, depth integer, link bigint,
    ref_sequence bigint, ref_position bigint, occurrences bigint, sequences bigint, long_arc boolean
);
CREATE TYPE seqpat_store.terminal_row AS (
    sequence_id bigint, position bigint, parent bigint, first_item integer
);
CREATE TYPE seqpat_store.place AS (sequence_id bigint, position bigint);
CREATE TYPE seqpat_store.span AS (sequence_id bigint, start bigint, stop bigint);
CREATE TYPE seqpat_store.run AS (
    start integer, stop integer, node bigint, depth integer, known integer
);
CREATE TYPE seqpat_store.cut AS (
    sequence_id bigint, start bigint, stop bigint, keep_start bigint, keep_stop bigint
);

-- A question's parameters, checked, with the defaults filled in and the items as codes.
-- No pattern that passes the filters has a support above `ceiling`.
CREATE TYPE seqpat_store.question AS (
    dataset_id integer, cap integer, longest_item integer, by_sequences boolean, total bigint,
    min_support bigint, ceiling bigint, kind text, min_length integer, max_length integer,
    starts_with integer[], ends_with integer[], containing integer[], top bigint
);

-- An arc of the pattern tree. It spells the patterns of parent_depth + 1 up to depth items, which
-- share their supports. `node` is null at a terminal. The label holds the question's `containing`
-- from `contained_at` items on. An arc that is not `wanted` only shows that another is not closed.
CREATE TYPE seqpat_store.arc AS (
    node bigint, parent bigint, link bigint, ref_sequence bigint, ref_position bigint,
    occurrences bigint, sequences bigint, support bigint, parent_support bigint,
    parent_depth integer, depth integer, first_item integer, contained_at integer, wanted boolean
);

-- The patterns on one arc, from `shortest` to `longest` items, that pass the filters.
CREATE TYPE seqpat_store.stretch AS (
    ref_sequence bigint, ref_position bigint, occurrences bigint, sequences bigint, support bigint,
    parent bigint, parent_support bigint, parent_depth integer, shortest integer, longest integer
);

-- The `rules` that cut a stretch's patterns on one arc, after first_cut up to last_cut items.
CREATE TYPE seqpat_store.pairing AS (
    ref_sequence bigint, ref_position bigint, support bigint, antecedent_support bigint,
    rules bigint, shortest integer, longest integer, first_cut integer, last_cut integer
);

-- A row of an answer, not yet spelled out. `other` is a pattern's other support, or a rule's
-- antecedent's. `origin` is the index of a rule's pairing.
CREATE TYPE seqpat_store.candidate AS (
    ref_sequence bigint, ref_position bigint, support bigint, other bigint,
    length integer, cut integer, origin integer
);
