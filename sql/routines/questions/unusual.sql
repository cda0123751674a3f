-- Unusual sequences: those with runs that a reference lacks. In a run, empty text stands for the
-- sequence's start if it comes first, and for its end if it comes last.

-- One tree's distinct runs of up to `length` places. With `placed`, each comes with the sequences
-- that have it, and the stored positions at which it ends there.
CREATE OR REPLACE FUNCTION seqpat_store.runs_in(tree integer, length integer, placed boolean)
RETURNS TABLE (run text[], sequences integer[], lasts bigint[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    names text[] := seqpat_store.dictionary(tree);
BEGIN
    RETURN QUERY
    SELECT ARRAY(SELECT names[unnest(codes)]), array_agg(id) FILTER (WHERE placed),
        array_agg(last) FILTER (WHERE placed)
    FROM (
        SELECT id, start + at - 2 AS last, padded[at - runs_in.length + 1 : at] AS codes FROM (
            SELECT *, generate_series(2, cardinality(padded)) AS at FROM (
                SELECT s.id, s.start, 0 || whole.codes || 0 AS padded FROM seqpat_store.sequences AS s,
                    seqpat_store.codes_at(tree, s.id, s.start, s.length) AS whole
                WHERE s.tree_id = tree OFFSET 0
            ) AS each
        ) AS ends
    ) AS runs GROUP BY codes;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.runs_in_each(trees integer[], length integer, placed boolean)
RETURNS TABLE (tree integer, run text[], sequences integer[], lasts bigint[])
LANGUAGE sql STABLE AS $$
    SELECT tree, r.* FROM unnest(trees) AS tree, seqpat_store.runs_in(tree, length, placed) AS r
$$;

-- Whether one tree has a run, which must be no longer than its cap.
CREATE OR REPLACE FUNCTION seqpat_store.has_run(tree integer, cap integer, run text[])
RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    items text[] := array_remove(run, '');
    counted text := CASE WHEN run[1] = '' THEN 'starts' ELSE 'occurrences' END;
    l seqpat_store.arc;
BEGIN
    IF cardinality(items) = 0 THEN
        RETURN true;
    END IF;
    l := seqpat_store.locate(tree, cap, counted, seqpat_store.encoded(tree, items));
    IF run[cardinality(run)] <> '' OR l.tree IS NULL THEN
        RETURN coalesce(l.support > 0, false);
    END IF;
    RETURN (SELECT stopped > 0 FROM seqpat_store.stopping(
        tree, counted, l.node, l.depth, l.ref_sequence, l.ref_position, l.support, cardinality(items)));
END $$;

CREATE OR REPLACE FUNCTION seqpat.unusual(
    dataset text, reference text, length bigint DEFAULT 4, top bigint DEFAULT NULL
) RETURNS TABLE (sequence text, unseen bigint, "position" bigint, items text[], run text)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    known seqpat_store.slice := seqpat_store.resolved(reference);
    width integer := least(greatest(coalesce(length, 4), 1), 100);
    -- Looking a run up in a tree costs as much as reading some tens of events.
    looks_up boolean := width <= known.cap AND 10 * s.events * cardinality(known.trees) < known.events;
    candidates seqpat_store.candidate[];
BEGIN
    PERFORM seqpat_store.check_count('top', top, 0),
        seqpat_store.require(length = width, format('length must be from 1 to 100, not %s', length),
            'Leave it out for 4.');
    candidates := ARRAY(
        WITH runs AS (
            SELECT *, bool_or(tree IS NULL) OVER (PARTITION BY run COLLATE "C") AS seen FROM (
                SELECT * FROM seqpat_store.runs_in_each(s.trees, width, true)
                UNION ALL
                SELECT NULL, run, sequences, lasts
                FROM seqpat_store.runs_in_each(known.trees, width, false) WHERE NOT looks_up
            ) AS both_sides
        ), places AS (
            SELECT tree, unnest(sequences) AS sequence, unnest(lasts) AS last,
                cardinality(array_remove(run, '')) AS count, (run[cardinality(run)] = '')::integer AS ends
            FROM runs WHERE CASE WHEN seen THEN false WHEN looks_up THEN NOT EXISTS (
                SELECT FROM unnest(known.trees) AS other WHERE seqpat_store.has_run(other, known.cap, run)
            ) ELSE true END
        )
        SELECT seqpat_store.new_candidate(tree => tree, ref_sequence => sequence,
            ref_position => first[2], length => first[3], support => unseen)
        FROM (
            SELECT tree, sequence, count(*) AS unseen,
                min(ARRAY[last, last - ends - count + 1, count]) AS first
            FROM places GROUP BY tree, sequence ORDER BY unseen DESC
            FETCH FIRST (coalesce(top, s.sequences)) ROWS WITH TIES
        ) AS ranked LIMIT seqpat_store.max_rows() + 1
    );
    PERFORM seqpat_store.refuse_if(s, seqpat_store.excess(s.longest_item, candidates),
        'Give a low top, in which rows that tie count too, or ask about a slice.');
    RETURN QUERY
    SELECT c.key, c.support, c.at, c.items, array_to_string(c.items, ' → ')
    FROM seqpat_store.spelled_in_place(candidates) AS c
    ORDER BY c.support DESC, cardinality(c.items), c.items COLLATE "C", c.key COLLATE "C" LIMIT top;
END $$;
COMMENT ON FUNCTION seqpat.unusual IS
    'The sequences with runs of `length` places that a reference lacks, where the start and the end '
    'count as places. Most unseen first, each with the first such run.';
