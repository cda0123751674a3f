-- name: sample
-- The beginnings of some sequences. Their keys' hashes choose them, so a report repeats.
SELECT chosen.sequence, chosen.length, beginning.items, beginning.is_timed
FROM (
    SELECT sequence, length FROM seqpat.sequences(%(dataset)s)
    ORDER BY hashtextextended(sequence, 0) LIMIT %(sequences)s
) AS chosen, LATERAL (
    SELECT array_agg(item ORDER BY position) AS items, count(occurred_at) > 0 AS is_timed
    FROM seqpat.events(%(name)s, chosen.sequence, 1, %(events)s)
) AS beginning
WHERE chosen.length > 0;

-- name: sampled_spans
-- When some sequences began and ended, in seconds since 1970. As joins, the two calls would seem so
-- costly that the server would spend longer compiling the statement than running it.
SELECT (SELECT extract(epoch FROM occurred_at)::float8 FROM seqpat.events(%(name)s, sequence, 1, 1)),
    (SELECT extract(epoch FROM occurred_at)::float8 FROM seqpat.events(%(name)s, sequence, length, 1))
FROM (
    SELECT sequence, length FROM seqpat.sequences(%(dataset)s) WHERE length > 0
    ORDER BY hashtextextended(sequence, 0) LIMIT %(sequences)s
) AS chosen;

-- name: trend_in_stretches
-- A trend's periods that have sequences. What lies between the stretches is never listed.
SELECT point.period, point.sequences, point.support, point.share
FROM unnest(%(since)s::date[], %(until)s::date[]) AS stretch (since, until),
    seqpat.trend(seqpat.slice(%(dataset)s, NULL, stretch.since, stretch.until), %(items)s) AS point
WHERE point.sequences > 0 ORDER BY point.period;

-- name: moves_among
-- The arrows of the process map between some items, the start and the end. The commonest come first.
SELECT item, next_item, occurrences, sequences, (extract(epoch FROM median) * 1000000)::bigint,
    (extract(epoch FROM mean) * 1000000)::bigint
FROM seqpat.process_map(%(dataset)s) WITH ORDINALITY
WHERE coalesce(item = ANY (%(items)s), true) AND coalesce(next_item = ANY (%(items)s), true)
ORDER BY ordinality;

-- name: outcomes
-- How many sequences have each beginning and each of some last items. Any other last item is null.
SELECT items[:%(steps)s::integer],
    CASE WHEN items[cardinality(items)] = ANY (%(items)s) THEN items[cardinality(items)] END,
    sum(sequences)::bigint
FROM seqpat.variants(%(dataset)s) GROUP BY 1, 2;
