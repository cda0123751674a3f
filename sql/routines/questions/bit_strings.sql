-- A slice's events laid end to end, as a string for each frequent item with one bit for each event,
-- as in Ayres and others' SPAM (2002).

-- Where each item is among those sequences of one tree that hold all the `required` items, which
-- have `size` events. `lasts` has its last place in each. The row with no item has their first places.
-- All of them rise, since grouping by a hash keeps the order in which they come.
CREATE OR REPLACE FUNCTION seqpat_store.item_places_in(tree integer, cap integer, required text[])
RETURNS TABLE (item text, size integer, places integer[], lasts integer[])
LANGUAGE plpgsql STABLE SET enable_sort = off AS $$
#variable_conflict use_column
DECLARE
    codes integer[] := seqpat_store.encoded(tree, required);
    rarest seqpat_store.arc;
    common boolean;
BEGIN
    IF codes IS NOT NULL THEN
        SELECT l.* INTO rarest
        FROM unnest(codes) AS code, seqpat_store.locate(tree, cap, 'occurrences', ARRAY[code]) AS l
        ORDER BY l.occurrences NULLS FIRST LIMIT 1;
        IF rarest.tree IS NULL THEN
            RETURN;
        END IF;
        common := seqpat_store.is_common(tree, rarest.occurrences);
    END IF;
    RETURN QUERY
    WITH laid AS MATERIALIZED (
        SELECT *, (sum(cardinality(items)) OVER (ROWS UNBOUNDED PRECEDING))::integer AS stop FROM (
            SELECT sequence_id, items, opens FROM seqpat_store.linked_blocks(tree) WHERE codes IS NULL
            UNION ALL
            SELECT sequence_id, items, true FROM seqpat_store.sequences_having(tree, rarest, common)
            WHERE codes IS NOT NULL AND items @> codes
        ) AS read
    )
    SELECT (SELECT * FROM seqpat_store.item(tree, code)), (SELECT max(stop) FROM laid), places, ARRAY(
        SELECT place FROM (
            SELECT unnest(places) AS place, unnest(owners) AS owner, unnest(owners[2:]) AS next_owner
        ) AS each WHERE owner IS DISTINCT FROM next_owner)
    FROM (
        SELECT code, array_agg(place) AS places, array_agg(sequence_id) AS owners FROM (
            SELECT sequence_id, unnest(items) AS code, generate_series(stop - cardinality(items) + 1, stop) AS place
            FROM laid
        ) AS events GROUP BY code
    ) AS grouped
    UNION ALL
    SELECT NULL, max(stop), array_agg(stop - cardinality(items) + 1) FILTER (WHERE opens), NULL
    FROM laid HAVING count(*) > 0;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.item_places_in_each(trees integer[], cap integer, required text[])
RETURNS TABLE (tree integer, item text, size integer, places integer[], lasts integer[])
LANGUAGE sql STABLE AS $$
    SELECT tree, r.* FROM unnest(trees) AS tree, seqpat_store.item_places_in(tree, cap, required) AS r
$$;

-- A string of `size` bits, with those at some rising places set.
CREATE OR REPLACE FUNCTION seqpat_store.bits_at(places integer[], size integer) RETURNS varbit
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    zeros bytea := convert_to(repeat(repeat('0', 1000), size / 1000 + 1), 'UTF8');
BEGIN
    RETURN (
        SELECT encode(string_agg(substr(zeros, 1, place - previous - 1), '1'), 'escape')::varbit
        FROM (SELECT unnest(places || size + 1) AS place, unnest(0 || places) AS previous) AS each);
END $$;

-- The bits, each copied onwards by every sum of some of the `steps`. A mask has the places whose
-- sequence goes back as far as its step, so no bit passes into the next sequence. Without masks it does.
CREATE OR REPLACE FUNCTION seqpat_store.smeared(bits varbit, steps integer[], masks varbit[]) RETURNS varbit
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    FOR n IN 1 .. cardinality(steps) LOOP
        bits := bits | CASE WHEN masks IS NULL THEN bits >> steps[n] ELSE (bits >> steps[n]) & masks[n] END;
    END LOOP;
    RETURN bits;
END $$;

-- The steps by which one place doubles until it covers `width`.
CREATE OR REPLACE FUNCTION seqpat_store.doublings(width bigint) RETURNS integer[]
LANGUAGE sql IMMUTABLE AS $$
    SELECT ARRAY(
        SELECT least(1 << power, width - (1 << power))::integer FROM generate_series(0, 30) AS power
        WHERE 1 << power < width)
$$;

CREATE OR REPLACE FUNCTION seqpat_store.masks_of(firsts varbit, steps integer[]) RETURNS varbit[]
LANGUAGE sql IMMUTABLE AS $$
    SELECT ARRAY(
        SELECT ~seqpat_store.smeared(firsts, seqpat_store.doublings(step), NULL) FROM unnest(steps) AS step)
$$;

-- The items that reach a support, or the first `top` of them, in the sequences that hold all the
-- `required` ones. An item's `holders` have a bit for each sequence. `firsts` marks where those begin.
CREATE OR REPLACE FUNCTION seqpat_store.item_bits(
    s seqpat_store.slice, required text[], threshold bigint, top bigint, wanted boolean,
    OUT names text[], OUT supports bigint[], OUT places varbit[], OUT lasts varbit[],
    OUT holders varbit[], OUT firsts varbit, OUT longest_sequence integer
) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    each record;
    starts integer[];
    n integer := 0;
BEGIN
    FOR each IN
        WITH shares AS (
            SELECT *, sum(size) FILTER (WHERE item IS NULL) OVER (ORDER BY tree) - size AS before
            FROM seqpat_store.item_places_in_each(s.trees, s.cap, required)
        ), frequent AS MATERIALIZED (
            SELECT item, sum(cardinality(lasts)) AS support, sum(size)::integer AS size,
                array_agg(ROW(before::integer, places, lasts) ORDER BY before) AS shares
            FROM shares GROUP BY item HAVING item IS NULL OR sum(cardinality(lasts)) >= threshold
            ORDER BY 2 DESC NULLS FIRST, item COLLATE "C" LIMIT top + 1
        )
        SELECT item, support, (SELECT size FROM frequent WHERE item IS NULL),
            (SELECT count(*) - 1 FROM frequent) AS items,
            ARRAY(SELECT before + unnest(places)
                  FROM unnest(shares) AS share (before integer, places integer[], lasts integer[])
                  WHERE wanted) AS places,
            ARRAY(SELECT before + unnest(lasts)
                  FROM unnest(shares) AS share (before integer, places integer[], lasts integer[])
                  WHERE wanted) AS lasts
        FROM frequent
    LOOP
        IF each.item IS NOT NULL THEN
            n := n + 1;
            names[n] := each.item;
            supports[n] := each.support;
        END IF;
        CONTINUE WHEN NOT wanted;
        IF each.item IS NULL THEN
            starts := each.places;
            -- Spelling a bit out costs a byte, and each pair of items will be tried on the sequences.
            PERFORM seqpat_store.check_work(s, ARRAY[16.0 * each.items * each.size,
                each.items ^ 2 * (cardinality(starts) / 16 + 1000)], 2);
            firsts := seqpat_store.bits_at(starts, each.size);
            longest_sequence := (
                SELECT max(stop - start) FROM unnest(starts, starts[2:] || each.size + 1) AS bounds (start, stop));
        ELSE
            places[n] := seqpat_store.bits_at(each.places, each.size);
            lasts[n] := seqpat_store.bits_at(each.lasts, each.size);
            -- The subquery makes a plain array once, where each search would make its own.
            holders[n] := seqpat_store.bits_at(
                ARRAY(SELECT width_bucket(unnest(each.lasts), (SELECT starts[:]))), cardinality(starts));
        END IF;
    END LOOP;
END $$;
