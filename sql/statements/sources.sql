-- name: shaping
-- What a dataset does to raw events.
SELECT shaping::text FROM seqpat.datasets WHERE dataset = %(dataset)s;

-- name: read_sources
-- Where these source keys stand. A time in UTC is in Python's range, whatever the session's zone.
SELECT key, sequence, last_item, last_time AT TIME ZONE 'UTC'
FROM seqpat_store.read_sources(%(dataset)s, %(sources)s::text[], %(lock)s);

-- name: write_sources
-- Where they stand after an update.
SELECT seqpat_store.write_sources(%(dataset)s, %(gone)s::text[], %(sources)s::text[],
    %(sequences)s::text[], %(items)s::text[], %(times)s::timestamptz[], %(stored)s::boolean[]);

-- name: forget_empty_sources
-- Remove the sources that an expiry left with no events.
SELECT seqpat_store.forget_empty_sources(%(dataset)s);

-- name: read_sessions
-- The keys of all the sessions of each source.
SELECT source, keys FROM seqpat_store.read_sessions(%(dataset)s, %(sources)s::text[]);

-- name: sessions_at
-- The key of the session that each source is in at a time, which is given as a key too.
SELECT seqpat_store.sessions_at(%(dataset)s, %(sources)s::text[], %(bounds)s::text[]);
