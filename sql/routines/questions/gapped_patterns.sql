-- Patterns with gaps. The tree holds only neighbours, so the events are read as bit strings.
-- A pattern is the bits at which it can end, and it grows by operations on whole strings.

-- The work that a search may do, in bytes of bit strings handled. A second is roughly 1e9.
CREATE OR REPLACE FUNCTION seqpat_store.max_work() RETURNS double precision
LANGUAGE sql IMMUTABLE AS 'SELECT 3e10::double precision';

-- Refuse a search before it spends the last of `costs`, which has the work for each length so far,
-- if that is too much. So that an explosion is refused early, the costs are also carried on up to
-- `longest` items, with their growth slowing as it last did.
CREATE OR REPLACE FUNCTION seqpat_store.check_work(
    s seqpat_store.slice, costs double precision[], longest bigint
) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    length integer := cardinality(costs);
    total double precision := (SELECT sum(each) FROM unnest(costs) AS each);
    allowed double precision := seqpat_store.max_work();
    next_cost double precision := costs[length];
    growth double precision;
    slowing double precision;
    advised integer := length - 1;
BEGIN
    IF length > 3 AND total <= allowed THEN
        growth := next_cost / costs[length - 1];
        slowing := least(growth * costs[length - 2] / costs[length - 1], 0.95);
        allowed := 2 * allowed;
        advised := length;
        WHILE length < longest AND growth > 1 AND total <= allowed LOOP
            growth := growth * slowing;
            next_cost := next_cost * growth;
            total := total + next_cost;
            length := length + 1;
            -- The estimate tends to be low, and the advice should work.
            advised := CASE WHEN total < allowed / 30 THEN length ELSE advised END;
        END LOOP;
    END IF;
    PERFORM seqpat_store.refuse_if(s,
        format('too many patterns with gaps would have to be tried at %s items', length),
        format('Raise min_support, %sgive starts_with or ends_with, or ask about a slice.',
            CASE WHEN advised > 1 THEN format('lower max_length to %s, ', advised) END))
    WHERE total > allowed;
END $$;

-- For each item, the items that are in enough of the same sequences to come after it.
CREATE OR REPLACE FUNCTION seqpat_store.companions(holders varbit[], threshold bigint) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    held varbit[] := holders;  -- A variable's array has direct subscripts.
BEGIN
    RETURN (
        SELECT jsonb_object_agg(one, others) FROM (
            SELECT one, array_agg(DISTINCT other) AS others FROM (
                SELECT unnest(ARRAY[a, b]) AS one, unnest(ARRAY[b, a]) AS other FROM (
                    SELECT a, generate_series(a, cardinality(held)) AS b FROM generate_subscripts(held, 1) AS a
                ) AS pairs WHERE bit_count(held[a] & held[b]) >= threshold
            ) AS both_ways GROUP BY one
        ) AS listed);
END $$;

-- The items that may extend each frequent pattern of one length, in the patterns' order. Dropping a
-- pattern's first item never loses a sequence, and with no bound on gaps nor does dropping any other.
-- Only the patterns that begin with the `opening` have been counted, so that has to stay.
-- `followers` has the frequent last items for each shorter pattern.
CREATE OR REPLACE FUNCTION seqpat_store.gapped_trials(
    patterns text[], length integer, followers jsonb, companions jsonb,
    opening integer[], ending integer[], any_gap boolean
) RETURNS TABLE (pattern integer[], nexts jsonb, siblings jsonb) LANGUAGE sql STABLE AS $$
    SELECT p, CASE
            WHEN length < fixed THEN to_jsonb(opening[length + 1 : length + 1])
            WHEN cardinality(ending) > 0 THEN to_jsonb(ending[cardinality(ending):])
            WHEN length IN (1, fixed) OR fixed > 0 AND NOT any_gap THEN companions -> p[length]::text
            ELSE followers -> (p[:fixed] || p[fixed + 2:])::text END,
        CASE WHEN any_gap AND length > greatest(fixed, 1) THEN followers -> p[:length - 1]::text END
    FROM (SELECT unnest(patterns)::integer[] AS p ORDER BY 1 OFFSET 0) AS each,
        LATERAL (SELECT cardinality(opening)) AS given (fixed)
    WHERE p[length - cardinality(ending) + 2 : length] = ending[:cardinality(ending) - 1]
$$;

-- Finds the patterns a length at a time, so that the work of each length is known before it is done.
-- Items are numbers here, and a pattern is kept as the text of its array.
CREATE OR REPLACE FUNCTION seqpat_store.gapped_search(
    s seqpat_store.slice, threshold bigint, shortest bigint, longest bigint, max_gap bigint,
    starts_with text[], ends_with text[], top bigint, OUT names text[], OUT kept text[], OUT kept_counts bigint[]
) LANGUAGE plpgsql STABLE AS $$
DECLARE
    places varbit[];
    lasts varbit[];
    holders varbit[];
    firsts varbit;
    longest_sequence integer;
    opening integer[];
    ending integer[];
    -- The frequent patterns of the present length, and the `shorter` ones that they grow from.
    patterns text[];
    counts bigint[];
    shorter text[];
    length integer := 1;
    companions jsonb;
    followers jsonb;
    any_gap boolean;
    -- From the places where a pattern ends to those where its next item may be, and to its sequences' ends.
    continuing varbit;
    gap_steps integer[];
    gap_masks varbit[];
    end_steps integer[];
    end_masks varbit[];
    finals varbit;
    -- reaches[n] is where an item may follow the first n of `previous`.
    reaches varbit[];
    previous integer[];
    trial record;
    costs double precision[] := '{0}';
    stems bigint := 0;
    stem_cost double precision;
    item_cost double precision;
    most bigint;
    shared integer;
    item integer;
    bits varbit;
    support bigint;
BEGIN
    SELECT * INTO names, counts, places, lasts, holders, firsts, longest_sequence
    FROM seqpat_store.item_bits(s, starts_with || ends_with, threshold,
        CASE WHEN shortest = 1 AND num_nonnulls(starts_with, ends_with) = 0 THEN top END, longest > 1);
    opening := ARRAY(SELECT array_position(names, unnest(starts_with)));
    ending := ARRAY(SELECT array_position(names, unnest(ends_with)));
    IF names IS NULL OR array_position(opening || ending, NULL) > 0 THEN
        RETURN;
    END IF;
    SELECT array_agg(ARRAY[n]::text), array_agg(counts[n]) INTO patterns, counts
    FROM generate_subscripts(names, 1) AS n WHERE n = coalesce(opening[1], n);
    LOOP
        SELECT kept || array_agg(pattern), kept_counts || array_agg(count) INTO kept, kept_counts
        FROM unnest(patterns, counts) AS each (pattern, count)
        WHERE length >= shortest AND (pattern::integer[])[length - cardinality(ending) + 1 :] = ending;
        EXIT WHEN length = longest;
        -- A longer pattern loses a tie, so it has to beat the last of the top.
        threshold := greatest(threshold, (
            SELECT count + 1 FROM unnest(kept_counts) AS count WHERE top > 0 ORDER BY 1 DESC
            OFFSET top - 1 LIMIT 1));
        shorter := ARRAY(
            SELECT pattern FROM unnest(patterns, counts) AS each (pattern, count) WHERE count >= threshold);
        EXIT WHEN cardinality(shorter) = 0;
        IF length = 1 THEN
            companions := seqpat_store.companions(holders, threshold);
            any_gap := (max_gap < longest_sequence - 2) IS NOT TRUE;
            continuing := ~firsts;
            gap_steps := seqpat_store.doublings(CASE WHEN any_gap THEN longest_sequence - 1 ELSE max_gap + 1 END);
            gap_masks := seqpat_store.masks_of(firsts, gap_steps);
            finals := ~(continuing << 1);
            end_steps := seqpat_store.doublings(CASE WHEN any_gap THEN 0 ELSE longest_sequence END);
            end_masks := seqpat_store.masks_of(firsts, end_steps);
            -- What it takes to find a pattern's reach, and to try one item there. Any step has an overhead.
            stem_cost := (length(firsts) / 8 + 1000) * 4.0 * (1 + cardinality(gap_steps));
            item_cost := (length(firsts) / 8 + 1000) * (1.0 + 2 * cardinality(end_steps));
        END IF;
        SELECT jsonb_object_agg(stem, nexts) INTO followers FROM (
            SELECT p[:length - 1]::text AS stem, array_agg(p[length]) AS nexts
            FROM (SELECT unnest(shorter)::integer[] AS p) AS each GROUP BY 1
        ) AS grouped;
        SELECT stems + count(*), costs || (1 + stem_cost * (stems + count(*))
            + item_cost * coalesce(sum(least(jsonb_array_length(nexts), jsonb_array_length(siblings))), 0))
        INTO stems, costs
        FROM seqpat_store.gapped_trials(shorter, length, followers, companions, opening,
            CASE WHEN length + 1 = longest THEN ending ELSE '{}' END, any_gap)
        WHERE nexts IS NOT NULL;
        PERFORM seqpat_store.check_work(s, costs, CASE WHEN top IS NULL THEN longest ELSE 0 END);
        -- If those found next will all be extended in turn, there is only time for so many.
        most := CASE WHEN top IS NULL AND length + 1 < longest - (cardinality(ending) > 1)::integer
            THEN (seqpat_store.max_work() - (SELECT sum(each) FROM unnest(costs) AS each)) / stem_cost END;

        patterns := '{}';
        counts := '{}';
        FOR trial IN
            SELECT pattern, translate(nexts::text, '[]', '{}')::integer[] AS nexts,
                translate(siblings::text, '[]', '{}')::integer[] AS siblings
            FROM seqpat_store.gapped_trials(shorter, length, followers, companions, opening,
                CASE WHEN length + 1 = longest THEN ending ELSE '{}' END, any_gap)
            WHERE nexts IS NOT NULL
        LOOP
            shared := 0;
            WHILE trial.pattern[shared + 1] = previous[shared + 1] LOOP
                shared := shared + 1;
            END LOOP;
            FOR n IN shared + 1 .. length LOOP
                bits := CASE WHEN n = 1 THEN places[trial.pattern[n]]
                    ELSE places[trial.pattern[n]] & reaches[n - 1] END;
                reaches[n] := seqpat_store.smeared((bits >> 1) & continuing, gap_steps, gap_masks);
            END LOOP;
            previous := trial.pattern;
            FOREACH item IN ARRAY trial.nexts LOOP
                CONTINUE WHEN item <> ALL (trial.siblings);
                IF any_gap THEN
                    -- If an item follows anywhere in a sequence, its last place there does.
                    support := bit_count(reaches[length] & lasts[item]);
                ELSE
                    bits := reaches[length] & places[item];
                    CONTINUE WHEN bit_count(bits) < threshold;
                    support := bit_count(seqpat_store.smeared(bits, end_steps, end_masks) & finals);
                END IF;
                CONTINUE WHEN support < threshold;
                patterns := array_append(patterns, (trial.pattern || item)::text);
                counts := array_append(counts, support);
            END LOOP;
            IF cardinality(counts) > most THEN
                PERFORM seqpat_store.check_work(s, costs || stem_cost * cardinality(counts), 0);
            ELSIF cardinality(counts) > seqpat_store.max_rows() THEN
                PERFORM seqpat_store.refuse_if(s,
                    format('more than 1,000,000 patterns of %s items reach the support', length + 1),
                    format('Raise min_support, or lower max_length to %s.', length));
            END IF;
        END LOOP;
        length := length + 1;
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION seqpat.gapped_patterns(
    dataset text,
    min_support bigint DEFAULT NULL,
    min_support_ratio double precision DEFAULT NULL,
    min_length bigint DEFAULT 1,
    max_length bigint DEFAULT 3,
    max_gap bigint DEFAULT NULL,
    starts_with text[] DEFAULT NULL,
    ends_with text[] DEFAULT NULL,
    top bigint DEFAULT NULL
) RETURNS TABLE (items text[], pattern text, length integer, sequences bigint, share double precision)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
#variable_conflict use_column
DECLARE
    s seqpat_store.slice := seqpat_store.resolved(dataset);
    opening text[] := seqpat_store.checked_items('starts_with', starts_with);
    ending text[] := seqpat_store.checked_items('ends_with', ends_with);
    shortest bigint := greatest(min_length, 1, cardinality(opening), cardinality(ending));
    longest bigint := coalesce(max_length, 3);
    threshold bigint;
    names text[];
    patterns text[];
    counts bigint[];
BEGIN
    PERFORM seqpat_store.check_thresholds(NULL, min_support, min_support_ratio, NULL),
        seqpat_store.check_count('min_length', min_length, 1),
        seqpat_store.require(longest >= greatest(min_length, 1),
            format('max_length must be at least %s, not %s', greatest(min_length, 1), longest),
            'It is 3 if it is left out.'),
        seqpat_store.check_count('max_gap', max_gap, 0),
        seqpat_store.check_count('top', top, 0);
    threshold := coalesce(min_support, seqpat_store.threshold(1, coalesce(min_support_ratio, 0.05), s.sequences));
    IF top = 0 OR shortest > longest OR threshold > s.sequences THEN
        RETURN;
    END IF;
    PERFORM seqpat_store.refuse_if(s, 'the question searches more than 50,000,000 items', 'Ask about a slice.')
    WHERE s.events > 50000000;
    SELECT * INTO names, patterns, counts FROM seqpat_store.gapped_search(
        s, threshold, shortest, longest, max_gap, opening COLLATE "default", ending COLLATE "default",
        CASE WHEN top < 2147483647 THEN top END);
    RETURN QUERY
    WITH chosen AS MATERIALIZED (
        SELECT codes, count FROM (SELECT unnest(patterns)::integer[] AS codes, unnest(counts) AS count) AS each
        ORDER BY count DESC, cardinality(codes) FETCH FIRST (coalesce(top, cardinality(counts), 0)) ROWS WITH TIES
    ), spelled AS (
        SELECT ARRAY(SELECT names[unnest(codes)]) AS items, count FROM chosen WHERE (
            SELECT seqpat_store.answer_fits(s.name, (SELECT count(*) FROM chosen), count(*),
                sum(octet_length(names[code])), 'Raise min_support, lower max_length, or give a low top.')
            FROM (SELECT unnest(codes) AS code FROM chosen) AS each)
        OFFSET 0
    )
    SELECT items, array_to_string(items, ' → '), cardinality(items), count, count / s.sequences::double precision
    FROM spelled ORDER BY count DESC, cardinality(items), items COLLATE "C" LIMIT top;
END $$;
COMMENT ON FUNCTION seqpat.gapped_patterns IS
    'The items that come in order in enough sequences, with up to max_gap other events between '
    'neighbours. It reads the events. Most frequent first.';
