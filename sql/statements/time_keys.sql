-- name: keys_in_use
-- Those of these keys that a dataset's sequences have.
SELECT sequence FROM seqpat.sequences WHERE dataset = %(dataset)s AND sequence = ANY(%(keys)s::text[]);

-- name: segments_in_use
-- The segments that a dataset has.
SELECT DISTINCT segment FROM seqpat.partitions(%(dataset)s);
