-- name: paths
-- What comes after a run, before one, or from the start.
SELECT items, occurrences, stopped, share FROM seqpat.paths(%(dataset)s,
    after => %(after)s, before => %(before)s, steps => %(steps)s, min_support => %(min_support)s);

-- name: variants
-- The distinct whole sequences.
SELECT items, sequences, share, example FROM seqpat.variants(%(dataset)s, %(top)s);

-- name: funnel
-- Durations travel as microseconds, whatever IntervalStyle the caller's connection has.
SELECT step, item, sequences, share, share_of_previous,
    (extract(epoch FROM median_time) * 1000000)::bigint
FROM seqpat.funnel(%(dataset)s, %(steps)s, %(within)s::interval, %(without)s);

-- name: funnel_sequences
-- How far each sequence gets.
SELECT sequence, reached
FROM seqpat.funnel_sequences(%(dataset)s, %(steps)s, %(within)s::interval, %(without)s);

-- name: durations
-- The time that each step of a pattern takes, in microseconds.
SELECT step, item, next_item, occurrences, (extract(epoch FROM median) * 1000000)::bigint,
    (extract(epoch FROM mean) * 1000000)::bigint, (extract(epoch FROM p95) * 1000000)::bigint
FROM seqpat.durations(%(dataset)s, %(items)s);

-- name: unusual
-- The sequences with runs that a reference lacks.
SELECT sequence, unseen, position, items
FROM seqpat.unusual(%(dataset)s, %(reference)s, %(length)s, %(top)s);

-- name: overflows_views
-- Whether the views would refuse a dataset.
SELECT seqpat_store.overflows_views(%(dataset)s);

-- name: has_whole_days
-- Whether the times are too coarse to measure anything within a day.
SELECT seqpat.has_whole_days(%(dataset)s);

-- name: conversion
-- A funnel's first and last steps in each group.
SELECT segment, period, entered, converted, share,
    (extract(epoch FROM median_time) * 1000000)::bigint, open
FROM seqpat.conversion(%(dataset)s, %(steps)s, %(per)s, %(within)s::interval, %(without)s);

-- name: drivers
-- The items that go with converting.
SELECT item, sequences, converted, share, other_share, z
FROM seqpat.drivers(%(dataset)s, %(steps)s, %(within)s::interval, %(min_support)s, %(top)s);

-- name: process_map
-- Each pair of neighbours, with its times in microseconds.
SELECT item, next_item, occurrences, sequences, (extract(epoch FROM median) * 1000000)::bigint,
    (extract(epoch FROM mean) * 1000000)::bigint
FROM seqpat.process_map(%(dataset)s);

-- name: item_counts
-- Each item's counts.
SELECT item, occurrences, sequences, starts, ends, repeated FROM seqpat.item_counts(%(dataset)s);

-- name: gapped_patterns
-- The items that come in order, with other events between.
SELECT items, length, sequences, share FROM seqpat.gapped_patterns(%(dataset)s,
    min_support => %(min_support)s, min_support_ratio => %(min_support_ratio)s,
    min_length => %(min_length)s, max_length => %(max_length)s, max_gap => %(max_gap)s,
    starts_with => %(starts_with)s, ends_with => %(ends_with)s, top => %(top)s);
