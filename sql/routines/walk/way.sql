-- Which way a question goes. This file alone decides, and each way gives the same rows.
--   - A slice of one tree is read in that tree.
--   - A slice of several is read in the dataset's crown.
--   - The trees are walked in step, or asked one by one, for what the crown cannot do: a dataset that
--     has none, too many loose events, two datasets at once, and very long patterns.

-- The crown's view of a slice, or null if the trees must answer. See `crown_for` for `needed`.
CREATE OR REPLACE FUNCTION seqpat_store.way_to(s seqpat_store.slice, needed text[])
RETURNS seqpat_store.crown_view LANGUAGE sql STABLE AS $$
    SELECT CASE WHEN cardinality(s.trees) > 1 AND s.dataset_id IS NOT NULL
        THEN seqpat_store.crown_for(s, needed) END
$$;

-- The next support to try in a search for the top rows. Over several trees each try costs more, so
-- the steps are longer, but not near the crown's floor: a step too far there would cost the most.
CREATE OR REPLACE FUNCTION seqpat_store.lowered(q seqpat_store.question, threshold bigint) RETURNS bigint
LANGUAGE sql IMMUTABLE AS $$
    SELECT greatest(q.min_support, threshold
        / CASE WHEN q.tree IS NULL AND threshold >= 8 * coalesce(((q.crown).floors)[2], 0) THEN 4 ELSE 2 END)
$$;

-- Parts of a run's counts, which add up. With `by_tree`, each says its tree.
CREATE OR REPLACE FUNCTION seqpat_store.counts_of_run(
    trees integer[], cap integer, v seqpat_store.crown_view, run text[], by_tree boolean
) RETURNS TABLE (tree integer, occurrences bigint, sequences bigint) LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.crown_counts(v, run, by_tree)
    WHERE seqpat_store.crown_reaches(v, cardinality(run))
    UNION ALL
    SELECT tree, occurrences, sequences FROM seqpat_store.loci(trees, cap, 'occurrences', run)
    WHERE NOT seqpat_store.crown_reaches(v, cardinality(run))
$$;

CREATE OR REPLACE FUNCTION seqpat_store.support_of_run(
    trees integer[], cap integer, v seqpat_store.crown_view, counted text, run text[]
) RETURNS TABLE (support bigint) LANGUAGE sql STABLE AS $$
    SELECT coalesce(sum(CASE WHEN counted = 'sequences' THEN sequences ELSE occurrences END), 0)::bigint
    FROM seqpat_store.counts_of_run(trees, cap, v, run, false)
$$;

-- Parts of the supports of some runs, which add up over the rows. Arrays of arrays must be
-- rectangular, so the runs come as array literals.
CREATE OR REPLACE FUNCTION seqpat_store.supports_of(
    trees integer[], cap integer, counted text, runs text[]
) RETURNS TABLE (items text[], support bigint) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT each.items,
        (SELECT sum(l.support)::bigint FROM seqpat_store.loci(trees, cap, counted, each.items) AS l)
    FROM (SELECT unnest(runs)::text[] AS items) AS each;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.supports_of_runs(q seqpat_store.question, runs text[])
RETURNS TABLE (items text[], support bigint) LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF (q.crown).dataset IS NULL THEN
        RETURN QUERY SELECT * FROM seqpat_store.supports_of(q.trees, q.cap, q.counted, runs);
    ELSE
        RETURN QUERY SELECT each.items, s.support FROM (SELECT unnest(runs)::text[] AS items) AS each,
            seqpat_store.support_of_run(q.trees, q.cap, q.crown, q.counted, each.items) AS s;
    END IF;
END $$;

-- The arcs of the tree that several trees would make together, cut at `reach` items, parents first.
-- They are numbered from 1 in that order. With `starts_with` they include the path down to it.
CREATE OR REPLACE FUNCTION seqpat_store.forest_arcs(q seqpat_store.question, threshold bigint, reach integer)
RETURNS SETOF seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF (q.crown).dataset IS NOT NULL THEN
        BEGIN
            RETURN QUERY SELECT * FROM seqpat_store.crown_arcs(q, threshold, reach);
            RETURN;
        EXCEPTION WHEN SQLSTATE 'SP001' THEN
        END;
    END IF;
    RETURN QUERY SELECT * FROM seqpat_store.arcs_in_step(q, threshold, reach);
END $$;

-- The arcs that reach a support and begin within `reach` items. `seeds` and `containing` are for
-- one tree, whose walk stops as soon as its caller has enough.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_of(
    q seqpat_store.question, seeds seqpat_store.arc[], containing integer[], threshold bigint, reach integer
) RETURNS SETOF seqpat_store.arc LANGUAGE sql STABLE AS $$
    SELECT * FROM seqpat_store.arcs_below(q, seeds, containing, threshold, reach)
    UNION ALL
    SELECT * FROM seqpat_store.forest_arcs(q, threshold, reach) WHERE q.tree IS NULL
$$;

-- The same arcs cut at `reach`, each with how much of its support meets a sequence's end there.
CREATE OR REPLACE FUNCTION seqpat_store.arcs_with_stops(q seqpat_store.question, threshold bigint, reach integer)
RETURNS SETOF seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
BEGIN
    q.with_stops := true;
    IF q.tree IS NULL THEN
        RETURN QUERY SELECT * FROM seqpat_store.forest_arcs(q, threshold, reach);
    ELSE
        RETURN QUERY SELECT * FROM unnest(seqpat_store.stored_arcs_with_stops(q, threshold, reach));
    END IF;
END $$;

-- The arcs of one walk, each with its suffix link.
CREATE OR REPLACE FUNCTION seqpat_store.with_links(q seqpat_store.question, arcs seqpat_store.arc[])
RETURNS seqpat_store.arc[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE WHEN q.tree IS NOT NULL THEN seqpat_store.with_stored_links(q, arcs)
        WHEN arcs[1].label IS NOT NULL THEN seqpat_store.with_links_by_label(arcs)
        ELSE seqpat_store.with_rescanned_links(arcs) END;
END $$;
