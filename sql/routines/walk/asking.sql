-- What every question shares: its parameters, finding a locus, and the limits on an answer.

CREATE OR REPLACE FUNCTION seqpat_store.max_rows() RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT 1000000::bigint';

-- It returns a value only so that a query can call it from a CASE, and stop there.
CREATE OR REPLACE FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text)
RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    RAISE program_limit_exceeded USING
        MESSAGE = format('in dataset %s, %s', to_json(q.name), problem), HINT = CASE WHEN q.top IS NULL
        THEN 'Raise min_support or min_confidence, or give top, max_length or starts_with. '
            'A view uses the dataset''s defaults, which seqpat.tune changes.'
        ELSE 'Rows that tie count too. Lower top, raise min_support, or give max_length.' END;
END $$;

-- A double means the decimal that it prints as, so 0.07 of 100 is 7.
CREATE OR REPLACE FUNCTION seqpat_store.exactly(number double precision) RETURNS numeric
LANGUAGE sql IMMUTABLE SET extra_float_digits = 1 AS 'SELECT number::text::numeric';

-- The support that a dataset's defaults ask for, out of `total`.
CREATE OR REPLACE FUNCTION seqpat_store.threshold(
    at_least bigint, ratio double precision, total bigint
) RETURNS bigint LANGUAGE sql IMMUTABLE
AS 'SELECT greatest(at_least, ceil(seqpat_store.exactly(ratio) * total)::bigint)';

CREATE OR REPLACE FUNCTION seqpat_store.check_length(
    s seqpat_store.slice, parameter text, length bigint
) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF length > s.cap AND s.cap < seqpat_store.cap_of(NULL) THEN
        PERFORM seqpat_store.require(false,
            format('%s asks about %s items, but dataset %s has a length_cap of %s',
                parameter, length, to_json(s.name), s.cap),
            'Ask about a shorter pattern, or load the events into a dataset with a higher cap.');
    END IF;
END $$;

-- A list of items that the user gave, or null if it is empty.
CREATE OR REPLACE FUNCTION seqpat_store.checked_items(parameter text, items text[])
RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF coalesce(cardinality(items), 0) = 0 THEN
        RETURN NULL;
    END IF;
    IF (array_ndims(items) = 1 AND '' <> ALL (items)) IS NOT TRUE THEN
        PERFORM seqpat_store.require(false,
            format('%s must be a flat list with no null or empty item', parameter),
            'In SQL, for example: ARRAY[''home'', ''search''].');
    END IF;
    RETURN items[:];  -- Subscripts now count from 1.
END $$;

-- A pattern that the user gave.
CREATE OR REPLACE FUNCTION seqpat_store.checked_pattern(s seqpat_store.slice, items text[])
RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF (cardinality(items) BETWEEN 1 AND s.cap) IS NOT TRUE THEN
        PERFORM seqpat_store.check_length(s, 'items', cardinality(items)),
            seqpat_store.require(false, 'a pattern needs at least one item',
                'In SQL, for example: ARRAY[''home'', ''search''].');
    END IF;
    RETURN seqpat_store.checked_items('items', items);
END $$;

-- The paper's extended locus: the arc of one tree on which `codes` ends, or null. It descends by
-- first items alone, then compares the label once. With no codes it is the root.
CREATE OR REPLACE FUNCTION seqpat_store.locate(
    tree integer, cap integer, counted text, codes integer[]
) RETURNS seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
DECLARE
    above seqpat_store.node_row;
    n seqpat_store.node_row;
BEGIN
    IF -1 = ANY (codes) THEN
        RETURN NULL;
    END IF;
    SELECT * INTO n FROM seqpat_store.node(tree, 0);
    WHILE n.depth < cardinality(codes) LOOP
        above := n;
        SELECT * INTO n FROM seqpat_store.child(tree, above.id, codes[above.depth + 1]);
        IF NOT FOUND THEN
            RETURN NULL;
        END IF;
    END LOOP;
    IF codes IS NOT NULL AND codes <> (SELECT label.codes FROM seqpat_store.codes_at(
            tree, n.ref_sequence, n.ref_position, cardinality(locate.codes)) AS label) THEN
        RETURN NULL;
    END IF;
    IF n.id IS NULL THEN
        SELECT length INTO n.depth
        FROM seqpat_store.suffix_length(tree, cap, n.ref_sequence, n.ref_position);
    END IF;
    RETURN seqpat_store.new_arc(node => n.id, parent => n.parent, link => n.link, tree => tree,
        ref_sequence => n.ref_sequence, ref_position => n.ref_position,
        occurrences => n.occurrences, sequences => n.sequences, starts => n.starts,
        support => seqpat_store.support_of(counted, n.occurrences, n.sequences, n.starts),
        parent_support => seqpat_store.support_of(counted, above.occurrences, above.sequences, above.starts),
        parent_depth => coalesce(above.depth, 0), depth => n.depth, first_item => n.first_item,
        contained_at => 0, wanted => true);
END $$;

-- A pattern's locus in each of the trees that has it. Trees hold whole sequences, so counts add up.
CREATE OR REPLACE FUNCTION seqpat_store.loci(trees integer[], cap integer, counted text, items text[])
RETURNS SETOF seqpat_store.arc LANGUAGE sql STABLE AS $$
    SELECT found.* FROM unnest(trees) AS each (tree),
        seqpat_store.locate(each.tree, cap, counted, seqpat_store.encoded(each.tree, items)) AS found
    WHERE found.tree IS NOT NULL
$$;

CREATE OR REPLACE FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint)
RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF count < lowest THEN
        PERFORM seqpat_store.require(false,
            format('%s must be at least %s, not %s', parameter, lowest, count),
            'Leave it out for the default.');
    END IF;
END $$;

-- A rule's measures need the counts of its parts too, which need not pass the filters.
CREATE OR REPLACE FUNCTION seqpat_store.ask(
    s seqpat_store.slice, support_by text DEFAULT NULL, min_support bigint DEFAULT NULL,
    ratio double precision DEFAULT NULL, kind text DEFAULT NULL, min_length bigint DEFAULT NULL,
    max_length bigint DEFAULT NULL, starts_with text[] DEFAULT NULL, ends_with text[] DEFAULT NULL,
    containing text[] DEFAULT NULL, top bigint DEFAULT NULL, for_rules boolean DEFAULT false
) RETURNS seqpat_store.question LANGUAGE plpgsql STABLE AS $$
DECLARE
    q seqpat_store.question;
BEGIN
    PERFORM seqpat_store.check_thresholds(support_by, min_support, ratio, NULL),
        seqpat_store.require(kind IN ('all', 'closed', 'maximal'),
            format('there is no kind %s', to_json(kind)),
            'The kinds are ''all'', ''closed'' and ''maximal''.'),
        seqpat_store.check_count('top', top, 0),
        seqpat_store.check_count('min_length', min_length, 1),
        seqpat_store.check_count('max_length', max_length, greatest(min_length, 1)),
        seqpat_store.check_length(s, 'min_length', min_length),
        seqpat_store.check_length(s, 'max_length', max_length);

    q.name := s.name;
    q.trees := s.trees;
    q.tree := CASE WHEN cardinality(s.trees) = 1 THEN s.trees[1] END;
    q.cap := s.cap;
    q.longest_item := s.longest_item;
    q.counted := coalesce(support_by, s.support_by);
    q.total := CASE WHEN q.counted = 'sequences' THEN s.sequences ELSE s.events END;
    q.min_support := coalesce(min_support, CASE WHEN ratio IS NULL
        THEN seqpat_store.threshold(s.min_support, s.min_support_ratio, q.total)
        ELSE seqpat_store.threshold(1, ratio, q.total) END);
    q.kind := coalesce(kind, 'all');
    q.min_length := least(q.cap, greatest(1, min_length,
        cardinality(starts_with), cardinality(ends_with), cardinality(containing)));
    q.max_length := least(q.cap, max_length);
    q.top := top;
    q.with_stops := false;
    q.ceiling := q.total;
    IF num_nonnulls(starts_with, ends_with, containing) > 0 THEN
        PERFORM seqpat_store.check_length(s, 'starts_with', cardinality(starts_with)),
            seqpat_store.check_length(s, 'ends_with', cardinality(ends_with)),
            seqpat_store.check_length(s, 'containing', cardinality(containing));
        q.starts_with := seqpat_store.checked_items('starts_with', starts_with);
        q.ends_with := seqpat_store.checked_items('ends_with', ends_with);
        q.containing := seqpat_store.checked_items('containing', containing);
    END IF;
    q.crown := seqpat_store.way_to(
        s, CASE WHEN NOT for_rules THEN q.starts_with || q.ends_with || q.containing END);
    IF num_nonnulls(q.starts_with, q.ends_with, q.containing) > 0 THEN
        SELECT min((SELECT * FROM seqpat_store.support_of_run(q.trees, q.cap, q.crown, q.counted, items)))
        INTO q.ceiling FROM (VALUES (q.starts_with), (q.ends_with), (q.containing)) AS filter (items)
        WHERE items IS NOT NULL;
    END IF;
    RETURN q;
END $$;

-- What makes an answer too large, if anything, found before any of it is spelled out.
CREATE OR REPLACE FUNCTION seqpat_store.excess(
    longest_item integer, candidates seqpat_store.candidate[]
) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    max_bytes CONSTANT bigint := 500000000;
    items bigint := (SELECT sum(length) FROM unnest(candidates));
BEGIN
    IF cardinality(candidates) > seqpat_store.max_rows() THEN
        RETURN 'the answer has more than 1,000,000 rows';
    ELSIF items > 20000000 THEN
        RETURN 'the answer has more than 20,000,000 items in all';
    ELSIF items * longest_item > max_bytes THEN
        RETURN (
            SELECT 'the answer has more than 500 MB of text' FROM (
                SELECT used.times * (SELECT octet_length(item) FROM seqpat_store.item(used.tree, used.code))
                FROM (
                    SELECT c.tree, code, count(*) AS times
                    FROM unnest(candidates) AS c,
                        seqpat_store.codes_at(c.tree, c.ref_sequence, c.ref_position, c.length),
                        unnest(codes) AS code
                    WHERE c.label IS NULL GROUP BY c.tree, code
                ) AS used
                UNION ALL
                SELECT octet_length(unnest(label[:length])) FROM unnest(candidates)
            ) AS each (bytes) HAVING sum(bytes) > max_bytes
        );
    END IF;
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.check_size(
    q seqpat_store.question, candidates seqpat_store.candidate[]
) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    problem text := seqpat_store.excess(q.longest_item, candidates);
BEGIN
    IF problem IS NOT NULL THEN
        PERFORM seqpat_store.refuse(q, problem);
    END IF;
END $$;

-- The candidates with their items. Those that start at one place share one read, except the short
-- ones, which are quicker to read than to group.
CREATE OR REPLACE FUNCTION seqpat_store.spelled(candidates seqpat_store.candidate[])
RETURNS TABLE (
    items text[], codes integer[], length integer, support bigint, occurrences bigint,
    sequences bigint, antecedent_support bigint, stopped bigint, other_sequences bigint,
    cut integer, origin integer
) LANGUAGE sql STABLE AS $$
    SELECT label[:length], NULL::integer[], length, support, occurrences, sequences,
        antecedent_support, stopped, other_sequences, cut, origin
    FROM unnest(candidates) WHERE label IS NOT NULL
    UNION ALL
    SELECT text.items, label.codes, c.length, c.support, c.occurrences, c.sequences,
        c.antecedent_support, c.stopped, c.other_sequences, c.cut, c.origin
    FROM unnest(candidates) AS c,
        seqpat_store.codes_at(c.tree, c.ref_sequence, c.ref_position, c.length) AS label,
        seqpat_store.decoded(c.tree, label.codes) AS text
    WHERE c.length <= 3 AND c.label IS NULL
    UNION ALL
    SELECT text.items[:c.length], label.codes[:c.length], c.length, c.support, c.occurrences,
        c.sequences, c.antecedent_support, c.stopped, c.other_sequences, c.cut, c.origin
    FROM (
        SELECT tree, ref_sequence, ref_position, max(length) AS length, array_agg(each) AS members
        FROM unnest(candidates) AS each WHERE each.length > 3 AND each.label IS NULL
        GROUP BY tree, ref_sequence, ref_position
    ) AS place,
        seqpat_store.codes_at(place.tree, place.ref_sequence, place.ref_position, place.length)
            AS label,
        seqpat_store.decoded(place.tree, label.codes) AS text,
        unnest(place.members) AS c
$$;
