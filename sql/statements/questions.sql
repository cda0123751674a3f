-- name: datasets
-- Every dataset.
SELECT dataset, sequences, events, support_by, min_support, min_support_ratio, min_confidence,
    length_cap, pending, updated_at, nodes, approximate_bytes, effective_min_support,
    attached_table, skipped
FROM seqpat.datasets ORDER BY dataset COLLATE "C";

-- name: info
-- One dataset, with the size of a slice of it.
SELECT d.dataset, s.sequences, s.events, support_by, min_support, min_support_ratio, min_confidence,
    length_cap, pending, updated_at, s.nodes, s.approximate_bytes, s.effective_min_support,
    attached_table, skipped
FROM (SELECT * FROM seqpat.datasets WHERE dataset = %(dataset)s OFFSET 0) AS d,
    seqpat.size(CASE WHEN d.dataset IS NOT NULL THEN %(chosen)s END) AS s;

-- name: database
-- What tells this database from any other.
SELECT pg_catalog.current_database(), system_identifier FROM pg_catalog.pg_control_system();

-- name: partitioning
-- How a dataset is split.
SELECT segment_by, period_by, timezone FROM seqpat.datasets WHERE dataset = %(dataset)s;

-- name: slice
-- The text that stands for a slice.
SELECT seqpat.slice(%(dataset)s, %(segments)s::text[], %(since)s, %(until)s);

-- name: partitions
-- Each partition's size.
SELECT segment, period, sequences, events FROM seqpat.partitions(%(dataset)s);

-- name: sequences
-- Each sequence's key and length.
SELECT sequence, length FROM seqpat.sequences(%(dataset)s);

-- name: search
-- The arguments that the next three share.
%(dataset)s, min_support => %(min_support)s, min_support_ratio => %(min_support_ratio)s,
    support_by => %(by)s, min_length => %(min_length)s, max_length => %(max_length)s, top => %(top)s,
    starts_with => %(starts_with)s, ends_with => %(ends_with)s, containing => %(containing)s

-- name: patterns
-- The same function that a BI tool calls.
SELECT items, support, occurrences, sequences FROM seqpat.patterns(
    :search
    , kind => %(kind)s);

-- name: rules
-- Likewise.
SELECT antecedent, consequent, support, confidence, lift FROM seqpat.rules(
    :search
    , min_confidence => %(min_confidence)s);

-- name: concise_rules
-- The rules that no shorter rule explains.
SELECT antecedent, consequent, support, confidence, lift FROM seqpat.concise_rules(
    :search
    , min_confidence => %(min_confidence)s, min_improvement => %(min_improvement)s);

-- name: support
-- One pattern's support.
SELECT seqpat.support(%(dataset)s, %(items)s, %(by)s);

-- name: find
-- Where a pattern starts.
SELECT * FROM seqpat.find(%(dataset)s, %(items)s, %(limit)s);

-- name: find_in_context
-- Where a pattern starts, with the items around it.
SELECT * FROM seqpat.find_in_context(%(dataset)s, %(items)s, %(context)s, %(limit)s);

-- name: find_events
-- Where a pattern starts, with the time and data there. Data comes as text, as for `events`.
SELECT sequence, position, occurred_at, data::text
FROM seqpat.find_events(%(dataset)s, %(items)s, %(limit)s);

-- name: predict
-- The likeliest next items.
SELECT * FROM seqpat.predict(%(dataset)s, %(context)s, %(top)s, %(min_support)s);

-- name: events
-- Data comes as text, whatever JSON loader the caller's connection has.
SELECT item, occurred_at, data::text FROM seqpat.events(%(dataset)s, %(key)s, %(start)s, %(count)s);

-- name: compare
-- What differs most between two sides.
SELECT items, sequences, other_sequences, share, other_share, z FROM seqpat.compare(%(dataset)s,
    other => %(other)s, min_support => %(min_support)s, min_support_ratio => %(min_support_ratio)s,
    max_length => %(max_length)s, top => %(top)s);

-- name: trend
-- One pattern in each period.
SELECT period, sequences, support, share FROM seqpat.trend(%(dataset)s, %(items)s);
