-- What every question shares: its parameters, finding a locus, and the limits on an answer.

CREATE OR REPLACE FUNCTION seqpat_store.max_rows() RETURNS bigint
LANGUAGE sql IMMUTABLE AS 'SELECT 1000000::bigint';

-- It returns a value only so that a query can call it from a CASE, and stop there.
CREATE OR REPLACE FUNCTION seqpat_store.refuse(q seqpat_store.question, problem text)
RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    RAISE program_limit_exceeded USING MESSAGE = problem, HINT = CASE WHEN q.top IS NULL
        THEN 'Raise min_support or min_confidence, or give top, max_length or starts_with.'
        ELSE 'Rows that tie count too. Lower top, raise min_support, or give max_length.' END;
END $$;

-- A double means the decimal that it prints as, so 0.07 of 100 is 7.
CREATE OR REPLACE FUNCTION seqpat_store.exactly(number double precision) RETURNS numeric
LANGUAGE sql IMMUTABLE SET extra_float_digits = 1 AS 'SELECT number::text::numeric';

-- The support that a dataset's defaults ask for, out of `total`.
CREATE OR REPLACE FUNCTION seqpat_store.threshold(
    at_least bigint, ratio double precision, total bigint
) RETURNS bigint LANGUAGE sql IMMUTABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
AS 'SELECT greatest(at_least, ceil(seqpat_store.exactly(ratio) * total)::bigint)';

CREATE OR REPLACE FUNCTION seqpat_store.check_length(
    d seqpat_store.datasets, parameter text, length bigint
) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF length > d.length_cap THEN
        PERFORM seqpat_store.require(false,
            format('%s asks about %s items, but dataset %s has a length_cap of %s',
                parameter, length, to_json(d.name), d.length_cap),
            'Ask about a shorter pattern, or load the events into a dataset with a higher cap.');
    END IF;
END $$;

-- The codes of a list of items, with -1 for an item that the dataset lacks. Null if it is empty.
CREATE OR REPLACE FUNCTION seqpat_store.encoded(dataset integer, parameter text, items text[])
RETURNS integer[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF coalesce(cardinality(items), 0) = 0 THEN
        RETURN NULL;
    END IF;
    PERFORM seqpat_store.require(array_ndims(items) = 1 AND coalesce('' <> ALL (items), false),
        format('%s must be a flat list with no null or empty item', parameter),
        'In SQL, for example: ARRAY[''home'', ''search''].');
    RETURN ARRAY(
        SELECT coalesce((SELECT code FROM seqpat_store.code(dataset, item COLLATE "default")), -1)
        FROM unnest(items) AS item);
END $$;

-- The paper's extended locus: the arc on which `codes` ends, or all nulls. It descends by first
-- items alone, then compares the label once.
CREATE OR REPLACE FUNCTION seqpat_store.locus(
    dataset integer, cap integer, by_sequences boolean, codes integer[]
) RETURNS seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
DECLARE
    above seqpat_store.node_row;
    n seqpat_store.node_row;
BEGIN
    SELECT * INTO n FROM seqpat_store.node(dataset, 0);
    WHILE n.depth < cardinality(codes) LOOP
        above := n;
        SELECT * INTO n FROM seqpat_store.child(dataset, above.id, codes[above.depth + 1]);
        IF NOT FOUND THEN
            RETURN NULL;
        END IF;
    END LOOP;
    IF codes IS NOT NULL AND codes <> (SELECT label.codes FROM seqpat_store.codes_at(
            dataset, n.ref_sequence, n.ref_position, cardinality(locus.codes)) AS label) THEN
        RETURN NULL;
    END IF;
    IF n.id IS NULL THEN
        SELECT least(cap, s.stop - n.ref_position) INTO n.depth
        FROM seqpat_store.sequence(dataset, n.ref_sequence) AS s;
    END IF;
    RETURN ROW(n.id, n.parent, n.link, n.ref_sequence, n.ref_position, n.occurrences, n.sequences,
        CASE WHEN by_sequences THEN n.sequences ELSE n.occurrences END,
        CASE WHEN by_sequences THEN above.sequences ELSE above.occurrences END,
        coalesce(above.depth, 0), n.depth, n.first_item, 0, true)::seqpat_store.arc;
END $$;

-- The locus of a pattern that the user gave.
CREATE OR REPLACE FUNCTION seqpat_store.locate(
    d seqpat_store.datasets, items text[], support_by text
) RETURNS seqpat_store.arc LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM seqpat_store.check_thresholds(support_by, NULL, NULL, NULL),
        seqpat_store.check_length(d, 'items', cardinality(items)),
        seqpat_store.require(coalesce(cardinality(items), 0) > 0,
            'a pattern needs at least one item', 'In SQL, for example: ARRAY[''home'', ''search''].');
    RETURN seqpat_store.locus(d.id, d.length_cap, coalesce(support_by, d.support_by) = 'sequences',
        seqpat_store.encoded(d.id, 'items', items));
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.check_count(parameter text, count bigint, lowest bigint)
RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF count < lowest THEN
        PERFORM seqpat_store.require(false,
            format('%s must be at least %s, not %s', parameter, lowest, count),
            'Leave it out for the default.');
    END IF;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.ask(
    d seqpat_store.datasets, support_by text, min_support bigint, ratio double precision,
    kind text, min_length bigint, max_length bigint,
    starts_with text[], ends_with text[], containing text[], top bigint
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
        seqpat_store.check_length(d, 'min_length', min_length),
        seqpat_store.check_length(d, 'max_length', max_length);

    q.dataset_id := d.id;
    q.cap := coalesce(d.length_cap, 2000000000);
    q.longest_item := d.longest_item;
    q.by_sequences := coalesce(support_by, d.support_by) = 'sequences';
    q.total := CASE WHEN q.by_sequences THEN d.sequences ELSE d.events END;
    q.min_support := coalesce(min_support, CASE WHEN ratio IS NULL
        THEN seqpat_store.threshold(d.min_support, d.min_support_ratio, q.total)
        ELSE seqpat_store.threshold(1, ratio, q.total) END);
    q.kind := coalesce(kind, 'all');
    q.min_length := least(q.cap, greatest(1, min_length,
        cardinality(starts_with), cardinality(ends_with), cardinality(containing)));
    q.max_length := least(q.cap, max_length);
    q.top := top;
    q.ceiling := q.total;
    IF num_nonnulls(starts_with, ends_with, containing) > 0 THEN
        PERFORM seqpat_store.check_length(d, 'starts_with', cardinality(starts_with)),
            seqpat_store.check_length(d, 'ends_with', cardinality(ends_with)),
            seqpat_store.check_length(d, 'containing', cardinality(containing));
        q.starts_with := seqpat_store.encoded(d.id, 'starts_with', starts_with);
        q.ends_with := seqpat_store.encoded(d.id, 'ends_with', ends_with);
        q.containing := seqpat_store.encoded(d.id, 'containing', containing);
        SELECT min(coalesce(found.support, 0)) INTO q.ceiling
        FROM (VALUES (q.starts_with), (q.ends_with), (q.containing)) AS filter (codes),
            seqpat_store.locus(d.id, q.cap, q.by_sequences, filter.codes) AS found;
    END IF;
    RETURN q;
END $$;

-- What makes an answer too large, if anything, found before any of it is spelled out.
CREATE OR REPLACE FUNCTION seqpat_store.excess(
    dataset integer, longest_item integer, candidates seqpat_store.candidate[]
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
                SELECT code, count(*) AS times
                FROM unnest(candidates) AS c,
                    seqpat_store.codes_at(dataset, c.ref_sequence, c.ref_position, c.length),
                    unnest(codes) AS code
                GROUP BY code
            ) AS used
            HAVING sum(used.times * (SELECT octet_length(i.item) FROM seqpat_store.items AS i
                                     WHERE i.dataset_id = dataset AND i.code = used.code)) > max_bytes
        );
    END IF;
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.check_size(
    q seqpat_store.question, candidates seqpat_store.candidate[]
) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    problem text := seqpat_store.excess(q.dataset_id, q.longest_item, candidates);
BEGIN
    IF problem IS NOT NULL THEN
        PERFORM seqpat_store.refuse(q, problem);
    END IF;
END $$;

-- The candidates with their items. Those that start at one place share one read, except the short
-- ones, which are quicker to read than to group.
CREATE OR REPLACE FUNCTION seqpat_store.spelled(
    dataset integer, candidates seqpat_store.candidate[]
) RETURNS TABLE (
    items text[], codes integer[], support bigint, other bigint,
    length integer, cut integer, origin integer
) LANGUAGE sql STABLE AS $$
    SELECT text.items, label.codes, c.support, c.other, c.length, c.cut, c.origin
    FROM unnest(candidates) AS c,
        seqpat_store.codes_at(dataset, c.ref_sequence, c.ref_position, c.length) AS label,
        seqpat_store.decoded(dataset, label.codes) AS text
    WHERE c.length <= 3
    UNION ALL
    SELECT text.items[:c.length], label.codes[:c.length], c.support, c.other,
        c.length, c.cut, c.origin
    FROM (
        SELECT ref_sequence, ref_position, max(length) AS length, array_agg(each) AS members
        FROM unnest(candidates) AS each WHERE each.length > 3 GROUP BY ref_sequence, ref_position
    ) AS place,
        seqpat_store.codes_at(dataset, place.ref_sequence, place.ref_position, place.length)
            AS label,
        seqpat_store.decoded(dataset, label.codes) AS text,
        unnest(place.members) AS c
$$;
