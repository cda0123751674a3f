-- name: datasets
-- Every dataset, or the one with this name.
SELECT dataset, sequences, events, support_by, min_support, min_support_ratio, min_confidence,
    length_cap, pending, updated_at, nodes, approximate_bytes, effective_min_support,
    attached_table, skipped
FROM seqpat.datasets WHERE dataset = %(dataset)s OR %(dataset)s::text IS NULL
ORDER BY dataset COLLATE "C";

-- name: sequences
-- Each sequence's key and length.
SELECT sequence, length FROM seqpat.sequences WHERE dataset = %s ORDER BY sequence COLLATE "C";

-- name: patterns
-- The same function that a BI tool calls.
SELECT items, support, occurrences, sequences FROM seqpat.patterns(%(dataset)s,
    min_support => %(min_support)s, min_support_ratio => %(min_support_ratio)s,
    support_by => %(by)s, kind => %(kind)s,
    min_length => %(min_length)s, max_length => %(max_length)s, starts_with => %(starts_with)s,
    ends_with => %(ends_with)s, containing => %(containing)s, top => %(top)s);

-- name: rules
-- Likewise.
SELECT antecedent, consequent, support, confidence, lift FROM seqpat.rules(%(dataset)s,
    min_support => %(min_support)s, min_support_ratio => %(min_support_ratio)s,
    support_by => %(by)s, min_confidence => %(min_confidence)s,
    min_length => %(min_length)s, max_length => %(max_length)s, starts_with => %(starts_with)s,
    ends_with => %(ends_with)s, containing => %(containing)s, top => %(top)s);

-- name: support
-- One pattern's support.
SELECT seqpat.support(%s, %s, %s);

-- name: find
-- Where a pattern starts.
SELECT * FROM seqpat.find(%s, %s, %s);

-- name: find_in_context
-- Where a pattern starts, with the items around it.
SELECT * FROM seqpat.find_in_context(%s, %s, %s, %s);

-- name: predict
-- The likeliest next items.
SELECT * FROM seqpat.predict(%s, %s, %s, %s);

-- name: events
-- Data comes as text, whatever JSON loader the caller's connection has.
SELECT item, occurred_at, data::text FROM seqpat.events(%s, %s, %s, %s);
