-- Row types of the private routines. No view depends on one, so each can be made afresh.

DROP TYPE IF EXISTS
    seqpat_store.node_row, seqpat_store.written_node, seqpat_store.terminal_row,
    seqpat_store.place, seqpat_store.span, seqpat_store.run, seqpat_store.cut,
    seqpat_store.chain_patch, seqpat_store.slice, seqpat_store.question, seqpat_store.arc,
    seqpat_store.locus, seqpat_store.merged_arc, seqpat_store.arc_in_tree, seqpat_store.stretch,
    seqpat_store.pairing, seqpat_store.candidate, seqpat_store.concise_rule, seqpat_store.mark,
    seqpat_store.signed_sequence, seqpat_store.crown_view, seqpat_store.crown_step
CASCADE;

-- What an update reads and sends. Positions are stored positions, and `stop` is one past the last.
CREATE TYPE seqpat_store.node_row AS (
    id integer, parent integer, first_item integer, depth integer, link integer,
    ref_sequence integer, ref_position bigint, occurrences integer, sequences integer,
    starts integer, terminals bytea
);
-- Its packed terminals are a piece of one string that all the written nodes share.
CREATE TYPE seqpat_store.written_node AS (
    id integer, parent integer, first_item integer, depth integer, link integer,
    ref_sequence integer, ref_position bigint, occurrences integer, sequences integer,
    starts integer, long_arc boolean, packed_from integer, packed_bytes integer
);
CREATE TYPE seqpat_store.terminal_row AS (
    sequence_id integer, position bigint, parent integer, first_item integer, starts integer
);
CREATE TYPE seqpat_store.place AS (sequence_id integer, position bigint);
CREATE TYPE seqpat_store.span AS (sequence_id integer, start bigint, stop bigint);
CREATE TYPE seqpat_store.run AS (
    start integer, stop integer, node integer, depth integer, known integer
);
CREATE TYPE seqpat_store.cut AS (
    sequence_id integer, start bigint, stop bigint, keep_start bigint, keep_stop bigint
);
-- One row of the terminal chain, and where its changes lie in an array that all rows share.
CREATE TYPE seqpat_store.chain_patch AS (
    sequence_id integer, base bigint, first integer, last integer
);

-- What a question is asked of: a dataset, or some of its partitions. `trees` has no empty one.
CREATE TYPE seqpat_store.slice AS (
    dataset_id integer, name text, cap integer, period text, support_by text, min_support bigint,
    min_support_ratio double precision, min_confidence double precision,
    trees integer[], sequences bigint, events bigint, nodes bigint, longest_item integer, whole boolean
);

-- A loose sequence, or a whole tree if `sequence` is 0. The table `loose` explains the rest.
CREATE TYPE seqpat_store.mark AS (tree integer, sequence integer, size integer, kept integer, effort bigint);
-- A sequence in the crown's codes. Its sign is -1 if it is a copy that no longer counts. A loose
-- sequence and its copy agree in their first `kept` codes, and both go on after those.
CREATE TYPE seqpat_store.signed_sequence AS (
    tree integer, id integer, sign integer, kept integer, codes integer[]
);

-- A slice as the crown has it: the ranges of its slots, and its loose sequences. It is `whole` if the
-- crown counts nothing else. `new_items` are those of the negative codes.
CREATE TYPE seqpat_store.crown_view AS (
    dataset integer, whole boolean, events bigint, edges bigint[], months integer, floors bigint[],
    longest_copy integer, needed integer[], new_items text[], loose seqpat_store.signed_sequence[]
);

-- A pattern that the walk over a crown has reached. `parent` numbers the arc before it, and `repeats`
-- is its occurrences less its sequences. `wanted` and `shifted` are as in a merged arc, and while they
-- leave one choice of next item, that is `pinned`. It `is_plain` if its node's children say it all.
CREATE TYPE seqpat_store.crown_step AS (
    parent integer, parent_node integer, node integer, contained_at integer, parent_support bigint,
    support bigint, repeats bigint, starts bigint, stopped bigint, on_side bigint,
    wanted boolean, shifted boolean, is_plain boolean, pinned integer,
    codes integer[], label text[], places bigint[]
);

-- A question's parameters, checked, with the defaults filled in. `tree` is null unless there is
-- exactly one. `counted` is 'occurrences', 'sequences' or 'starts'. No pattern that passes the
-- filters has a support above `ceiling`. A comparison also counts the sequences in the trees of `side`.
CREATE TYPE seqpat_store.question AS (
    name text, trees integer[], tree integer, cap integer, longest_item integer, counted text,
    total bigint, min_support bigint, ceiling bigint, kind text,
    min_length integer, max_length integer,
    starts_with text[], ends_with text[], containing text[], top bigint,
    with_stops boolean, side integer[], crown seqpat_store.crown_view
);

-- An arc of the pattern tree. It spells the patterns of parent_depth + 1 up to depth items, which
-- share their counts. Its label and first item are read in `tree`. `node` is null at a stored
-- terminal. The label holds the question's `containing` from `contained_at` items on. An arc that
-- is not `wanted` only shows that another is not closed. A crown's arc has no tree, and carries its
-- `label` instead, as do the rows that are made from it. If any of it has `stopped`, it did so in
-- `tree`, at `stop_node`.
CREATE TYPE seqpat_store.arc AS (
    node integer, parent integer, link integer,
    tree integer, ref_sequence integer, ref_position bigint,
    occurrences bigint, sequences bigint, starts bigint, support bigint, parent_support bigint,
    parent_depth integer, depth integer, first_item integer, contained_at integer, wanted boolean,
    label text[], stopped bigint, on_side bigint, stop_node integer
);

-- The arc of one tree on which a pattern ends. A terminal has no node and no depth.
CREATE TYPE seqpat_store.locus AS (
    tree integer, node integer, depth integer, first_item integer,
    ref_sequence integer, ref_position bigint,
    occurrences integer, sequences integer, starts integer, support integer
);

-- An arc of the tree that several trees would make together, with its locus in each that has it.
-- It is `wanted` while its label agrees with `starts_with`, and `shifted` while all of its label
-- but the first item does.
CREATE TYPE seqpat_store.merged_arc AS (
    node integer, parent integer, parent_depth integer, depth integer,
    parent_support bigint, support bigint, occurrences bigint, sequences bigint, starts bigint,
    contained_at integer, wanted boolean, shifted boolean, may_go_on boolean,
    loci seqpat_store.locus[]
);

-- The merged arc numbered `arc`, as one of its trees has it.
CREATE TYPE seqpat_store.arc_in_tree AS (
    tree integer, arc integer, parent_depth integer, depth integer, locus seqpat_store.locus
);

-- The patterns on one arc, from `shortest` to `longest` items, that pass the filters.
CREATE TYPE seqpat_store.stretch AS (
    tree integer, ref_sequence integer, ref_position bigint,
    occurrences bigint, sequences bigint, starts bigint, support bigint,
    parent integer, parent_support bigint, parent_depth integer, shortest integer, longest integer,
    label text[]
);

-- The `rules` that cut a stretch's patterns on one arc, after first_cut up to last_cut items.
CREATE TYPE seqpat_store.pairing AS (
    tree integer, ref_sequence integer, ref_position bigint,
    support bigint, antecedent_support bigint,
    rules bigint, shortest integer, longest integer, first_cut integer, last_cut integer, label text[]
);

-- A row of an answer, not yet spelled out: `length` items from a place, and the counts that its
-- question needs. A rule's antecedent has `cut` items. `origin` says what the row was made from.
CREATE TYPE seqpat_store.candidate AS (
    tree integer, ref_sequence integer, ref_position bigint, length integer, support bigint,
    occurrences bigint, sequences bigint, antecedent_support bigint, stopped bigint,
    other_sequences bigint, cut integer, origin integer, node integer, label text[], example text
);

-- A rule whose consequent is the last of its items.
CREATE TYPE seqpat_store.concise_rule AS (
    items text[], support bigint, confidence double precision, lift double precision
);

-- Each long row type has a constructor, such as new_arc(depth => 3), whose fields are given by name
-- and are otherwise null. The planner inlines it, so it costs no more than ROW(...).
DO $$
DECLARE
    made record;
BEGIN
    FOR made IN
        SELECT name, string_agg('$' || attnum, ', ' ORDER BY attnum) AS fields,
            -- A count is a bigint, which would not pass for an integer.
            string_agg(format('%I %s DEFAULT NULL', attname,
                CASE WHEN atttypid = 'integer'::regtype THEN 'bigint' ELSE atttypid::regtype END),
                ', ' ORDER BY attnum) AS parameters
        FROM unnest('{question, crown_step, arc, locus, merged_arc, arc_in_tree, stretch, pairing,
            candidate}'::text[]) AS name
        JOIN pg_catalog.pg_attribute ON attrelid = ('seqpat_store.' || name)::regclass
        GROUP BY name
    LOOP
        EXECUTE format('CREATE FUNCTION seqpat_store.new_%1$s(%2$s) RETURNS seqpat_store.%1$s '
            'LANGUAGE sql IMMUTABLE AS $body$ SELECT ROW(%3$s)::seqpat_store.%1$s $body$',
            made.name, made.parameters, made.fields);
    END LOOP;
END $$;
