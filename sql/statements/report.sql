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
