-- Paths: what comes after a run, before it, or from the start. They come from the tree. Where a
-- length_cap cuts it short, they are counted from the events beside each place instead.

-- Refuse a question, if there is a problem.
CREATE OR REPLACE FUNCTION seqpat_store.refuse_if(s seqpat_store.slice, problem text, hint text)
RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF problem IS NOT NULL THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('in dataset %s, %s', to_json(s.name), problem), HINT = hint;
    END IF;
END $$;

-- The paths that follow `starts_with`, from the trees.
CREATE OR REPLACE FUNCTION seqpat_store.paths_onwards(q seqpat_store.question)
RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    anchor integer := coalesce(cardinality(q.starts_with), 0);
BEGIN
    RETURN ARRAY(
        SELECT seqpat_store.new_candidate(label => '{}', length => 0, support => q.total, stopped => 0)
        WHERE anchor = 0
        UNION ALL
        SELECT seqpat_store.new_candidate(tree => m.tree, ref_sequence => m.ref_sequence,
            ref_position => m.ref_position + anchor, label => m.label[anchor + 1:], length => length - anchor,
            support => m.support, stopped => CASE WHEN length < m.depth THEN 0 ELSE m.stopped END)
        FROM seqpat_store.arcs_with_stops(q, q.min_support, q.max_length) AS m,
            LATERAL (SELECT generate_series(greatest(m.parent_depth + 1, anchor), m.depth))
                AS each (length)
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;

-- The paths that lead to `ends_with`, from the trees, or null if that takes too many arcs. Those
-- that stop are those that begin a sequence.
CREATE OR REPLACE FUNCTION seqpat_store.paths_backwards(q seqpat_store.question)
RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    anchor integer := cardinality(q.ends_with);
    seeds seqpat_store.arc[] :=
        CASE WHEN q.tree IS NOT NULL THEN seqpat_store.seeds(q, q.min_support) END;
    arcs seqpat_store.arc[] := ARRAY(
        SELECT a FROM seqpat_store.arcs_of(q, seeds, NULL, q.min_support, q.max_length) AS a
        LIMIT seqpat_store.max_rows() + 1);
    ends_with integer[] := seqpat_store.encoded(q.tree, q.ends_with);
BEGIN
    IF cardinality(arcs) > seqpat_store.max_rows() OR 50000000 < (
        SELECT sum(least(depth, q.max_length) - parent_depth + anchor) FROM unnest(arcs))
    THEN
        RETURN NULL;
    END IF;
    q.crown := NULL;  -- On a cluster, the question is sent to each tree.
    RETURN ARRAY(
        SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => ref_sequence,
            ref_position => ref_position, label => label, length => shortest - anchor,
            support => support, stopped => starts)
        FROM seqpat_store.stretches_of(q, arcs, ends_with, q.max_length)
    );
END $$;

-- In one tree, the distinct runs of up to `steps` items beside an anchor's places, or with no anchor
-- at the sequences' starts. `items` go outwards, from an `edge` that one of the places has.
CREATE OR REPLACE FUNCTION seqpat_store.runs_beside(
    tree integer, cap integer, anchor text[], backwards boolean, steps integer
) RETURNS TABLE (items text[], occurrences bigint, stopped bigint, sequence integer, edge bigint)
LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    locus seqpat_store.arc :=
        seqpat_store.locate(tree, cap, 'occurrences', seqpat_store.encoded(tree, anchor));
BEGIN
    RETURN QUERY
    WITH edges (sequence, edge, room) AS (
        SELECT id, start, length::bigint FROM seqpat_store.sequences
        WHERE tree_id = tree AND anchor IS NULL
        UNION ALL
        SELECT p.sequence_id, p.position + CASE WHEN backwards THEN 0 ELSE cardinality(anchor) END,
            CASE WHEN backwards THEN p.position - s.start
                ELSE s.stop - p.position - cardinality(anchor) END
        FROM seqpat_store.places_below(
                tree, locus.node, locus.ref_sequence, locus.ref_position, locus.occurrences) AS p,
            seqpat_store.sequence(tree, p.sequence_id) AS s
        WHERE anchor IS NOT NULL
    ), runs AS (
        SELECT run.codes, count(*) AS occurrences, count(*) FILTER (WHERE room <= steps) AS stopped,
            min(ARRAY[sequence, edge]) AS place
        FROM edges, seqpat_store.codes_at(
            tree, sequence, CASE WHEN backwards THEN edge - steps ELSE edge END, steps) AS run
        GROUP BY run.codes
    )
    SELECT text.items, occurrences, stopped, place[1]::integer, place[2]
    FROM runs, seqpat_store.decoded(tree, CASE WHEN NOT backwards THEN codes
        ELSE ARRAY(SELECT codes[at] FROM generate_subscripts(codes, 1, true) AS at) END) AS text;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.runs_beside_each(
    trees integer[], cap integer, anchor text[], backwards boolean, steps integer
) RETURNS TABLE (tree integer, items text[], occurrences bigint, stopped bigint, sequence integer, edge bigint)
LANGUAGE sql STABLE AS $$
    SELECT tree, r.* FROM unnest(trees) AS tree,
        seqpat_store.runs_beside(tree, cap, anchor, backwards, steps) AS r
$$;

-- The same paths, from the events. Once the runs are sorted, those that begin alike are neighbours.
-- So a path of some length goes on until a run shares less than that with the one before it.
CREATE OR REPLACE FUNCTION seqpat_store.paths_read(
    q seqpat_store.question, anchor text[], backwards boolean, steps integer
) RETURNS seqpat_store.candidate[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- A crown's paths are spelled out before their size is checked, so they must be small.
    from_crown boolean := backwards AND seqpat_store.has_small_trees(q.crown, q.trees)
        AND q.ceiling::numeric * steps * steps * (q.longest_item + 4) < 100000000;
BEGIN
    RETURN ARRAY(
        WITH sorted AS (
            SELECT r.*, row_number() OVER by_items AS rank, lag(items) OVER by_items AS previous FROM (
                SELECT * FROM seqpat_store.runs_beside_each(q.trees, q.cap, anchor, backwards, steps)
                WHERE NOT from_crown
                UNION ALL
                SELECT NULL, c.*, NULL, NULL FROM seqpat_store.crown_runs_before(q.crown, q.trees, anchor, steps) AS c
                WHERE from_crown
            ) AS r WINDOW by_items AS (ORDER BY items COLLATE "C")
        ), compared AS MATERIALIZED (
            SELECT ARRAY[tree, sequence, edge] AS place, occurrences, stopped, rank,
                cardinality(items) AS longest, CASE WHEN from_crown THEN items END AS outwards,
                (SELECT min(at) FROM unnest(items, previous) WITH ORDINALITY AS each (a, b, at)
                 WHERE a IS DISTINCT FROM b) AS differs_at
            FROM sorted
        ), numbered AS (
            SELECT *, count(*) FILTER (WHERE differs_at <= length)
                OVER (PARTITION BY length ORDER BY rank) AS path
            FROM compared, generate_series(0, longest) AS length
        )
        SELECT seqpat_store.new_candidate(tree => (min(place))[1], ref_sequence => (min(place))[2],
            ref_position => (min(place))[3] - length * backwards::integer, length => length,
            label => CASE WHEN from_crown THEN ARRAY(
                SELECT (min(outwards))[at] FROM generate_series(length, 1, -1) AS at) END,
            support => sum(occurrences)::bigint,
            stopped => coalesce(sum(stopped) FILTER (WHERE length = longest), 0)::bigint)
        FROM numbered GROUP BY length, path HAVING sum(occurrences) >= q.min_support
        LIMIT seqpat_store.max_rows() + 1
    );
END $$;

-- Whether to look back from an anchor's places. The tree has no way back, so it would have to walk
-- every pattern that is as frequent and as long, and for a rare anchor those are far more.
CREATE OR REPLACE FUNCTION seqpat_store.is_rare(
    s seqpat_store.slice, places bigint, threshold bigint, reach integer
) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT 10 * places <= s.events / threshold AND ln(10 * places) <= reach * ln(max(last_item_code))
    FROM seqpat_store.trees WHERE id = ANY (s.trees)
$$;

CREATE OR REPLACE FUNCTION seqpat.paths(
    dataset text,
    after text[] DEFAULT NULL,
    before text[] DEFAULT NULL,
    steps bigint DEFAULT 5,
    min_support bigint DEFAULT NULL
) RETURNS TABLE (items text[], path text, occurrences bigint, stopped bigint, share double precision)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    backwards boolean := cardinality(before) > 0 IS TRUE;
    parameter text := CASE WHEN backwards THEN 'before' ELSE 'after' END;
    anchor text[] := seqpat_store.checked_items(parameter, CASE WHEN backwards THEN before ELSE after END);
    width integer := greatest(least(coalesce(steps, 5), s.events, 1000000000), 0);
    reach integer := coalesce(cardinality(anchor), 0) + width;
    places bigint;
    q seqpat_store.question;
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.require(NOT (backwards AND cardinality(after) > 0),
            'after and before cannot both be given', 'Give one of them, or neither for the start.'),
        seqpat_store.check_length(s, parameter, cardinality(anchor)),
        seqpat_store.check_count('steps', steps, 0),
        seqpat_store.check_count('min_support', min_support, 1);
    q := seqpat_store.ask(s, 'occurrences', 1, starts_with => CASE WHEN NOT backwards THEN anchor END,
        ends_with => CASE WHEN backwards THEN anchor END);
    IF anchor IS NULL THEN
        q.counted := 'starts';
        q.total := s.sequences;
    END IF;
    places := least(q.ceiling, q.total);
    q.min_support := coalesce(min_support, greatest((places + 99) / 100, 1));
    q.max_length := reach;
    q.with_stops := true;

    IF places < q.min_support THEN
        RETURN;
    -- To know what stops, the tree must hold one item more.
    ELSIF NOT backwards AND reach < s.cap THEN
        candidates := seqpat_store.paths_onwards(q);
    ELSIF backwards AND reach <= s.cap AND NOT seqpat_store.is_rare(s, places, q.min_support, reach) THEN
        candidates := seqpat_store.paths_backwards(q);
    END IF;
    IF candidates IS NULL THEN
        PERFORM seqpat_store.refuse_if(s, 'the question searches more than 50,000,000 items',
            'Lower steps, or ask about a slice.')
        WHERE places * width > 50000000 AND (anchor IS NOT NULL OR s.events > 50000000);
        candidates := seqpat_store.paths_read(q, anchor, backwards, width);
    END IF;
    PERFORM seqpat_store.refuse_if(s, seqpat_store.excess(s.longest_item, candidates),
        'Lower steps, or raise min_support.');
    RETURN QUERY
    SELECT c.items, array_to_string(c.items, ' → '), c.support, c.stopped,
        c.support / places::double precision
    FROM seqpat_store.spelled(candidates) AS c ORDER BY c.support DESC, c.length, c.items COLLATE "C";
END $$;
COMMENT ON FUNCTION seqpat.paths IS
    'What comes in the steps after a run of items, before one, or from the start, and how often '
    'the sequence stops there. The row with no items is that anchor itself. Most frequent first.';
