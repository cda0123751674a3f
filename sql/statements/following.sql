-- name: attach
-- Record which table and columns a locked dataset follows.
SELECT seqpat_store.attach(%(id)s, seqpat_store.table_named(%(table)s), %(sequence)s,
    %(items)s::text[], %(order)s::text[], %(time)s, %(data)s::text[], %(where)s::text[],
    %(where_tests)s::text[]);

-- name: detach
-- Remove the triggers, the queue and the raw rows of a locked dataset.
SELECT seqpat_store.detach(seqpat_store.attachment(%(dataset)s));

-- name: attachments
-- The datasets that follow a table.
SELECT dataset, attached_table, pending, skipped FROM seqpat.datasets
WHERE attached_table IS NOT NULL ORDER BY dataset COLLATE "C";

-- name: attached_columns
-- The part that each column plays, and what becomes of the rows.
SELECT table_schema || '.' || table_name,
    sequence_column, item_columns, order_columns, time_column, data_columns, where_columns,
    where_tests, captured_columns, d.segment, d.period, d.timezone, d.shaping::text,
    (SELECT relkind = 'p' FROM pg_catalog.pg_class WHERE oid = seqpat_store.attached_table(a)::oid)
FROM seqpat_store.attachment(%(dataset)s) AS a, seqpat_store.dataset(%(dataset)s) AS d;

-- name: table_columns
-- The attached table's columns as they are now.
SELECT name, type, sort_type, sort_collation, key_position, virtual
FROM seqpat_store.table_columns(seqpat_store.checked_table(seqpat_store.attachment(%(dataset)s)));

-- name: sync_state
-- Whether the triggers are in place on the table itself and on its partitions, whether any are left
-- on former ones, whether there is work, and the count of skipped rows.
SELECT NOT (faulty.itself OR seqpat_store.has_stray_triggers(a.dataset_id, relation)),
    NOT faulty.partitions,
    EXISTS (SELECT FROM seqpat_store.former_partitions(a.dataset_id, relation)),
    EXISTS (SELECT FROM seqpat_store.queue AS q WHERE q.dataset_id = a.dataset_id)
        OR a.signature IS DISTINCT FROM seqpat_store.signature(a, relation)
        OR a.members <> seqpat_store.member_signatures(a.dataset_id, relation),
    a.skipped
FROM seqpat_store.attachment(%(dataset)s) AS a, seqpat_store.checked_table(a) AS relation, LATERAL (
    SELECT count(*) FILTER (WHERE member = relation) > 0, count(*) FILTER (WHERE member <> relation) > 0
    FROM seqpat_store.triggers_to_mend(a.dataset_id, relation)
) AS faulty (itself, partitions);

-- name: release_former_partitions
-- Take the triggers off partitions that were detached.
SELECT seqpat_store.release_former_partitions(seqpat_store.attachment(%(dataset)s));

-- name: capture_columns
-- Choose the columns that the triggers queue.
SELECT seqpat_store.capture_columns(%(id)s, %(columns)s::text[]);

-- name: install_triggers
-- Put the triggers in place.
SELECT seqpat_store.install_triggers(seqpat_store.attachment(%(dataset)s));

-- name: pin_settings
-- Read and write values as the triggers do. Returns the settings to restore.
SELECT seqpat_store.swap_settings(seqpat_store.text_settings() || pg_catalog.jsonb_strip_nulls(
    pg_catalog.jsonb_build_object('search_path', 'pg_catalog, pg_temp', 'row_security', 'off',
        'array_nulls', 'on', 'jit', 'off', 'cursor_tuple_fraction', '1',
        'quote_all_identifiers', 'off', 'lock_timeout', %(lock_timeout)s::bigint)))::text;

-- name: restore_settings
-- Leave a caller's transaction with the settings that it had.
SELECT seqpat_store.swap_settings(%(settings)s::text::jsonb)::text;

-- name: hold_table
-- Keep the table's definition still while it is read.
SELECT seqpat_store.hold_table(seqpat_store.attachment(%(dataset)s));

-- name: open_changes
-- Claim the queue and open the net changes. Returns how many rows are queued, or null if nothing was
-- opened; the stale members; the members' signatures, if they have changed; and their skipped rows.
SELECT seqpat_store.open_changes(a, %(key_path)s, signatures, stale), stale,
    nullif(signatures, a.members)::text, a.skipped_by_member::text
FROM seqpat_store.attachment(%(dataset)s) AS a,
    seqpat_store.member_signatures(a.dataset_id, seqpat_store.attached_table(a)) AS signatures,
    seqpat_store.stale_members(a, signatures) AS stale;

-- name: open_table
-- Claim the queue and open the table. Returns its signature at that moment, and its members'.
SELECT seqpat_store.open_table(a, %(key_path)s, %(columns)s::text[], %(types)s::text[]),
    seqpat_store.member_signatures(a.dataset_id, seqpat_store.attached_table(a))::text
FROM seqpat_store.attachment(%(dataset)s) AS a;

-- name: fetch_rows
-- More of the rows that were opened, each with its number of copies and any key that is a member.
FETCH 2000 FROM seqpat_rows;

-- name: remove_claimed
-- Delete the queued rows that the opened rows accounted for.
SELECT seqpat_store.remove_claimed();

-- name: record_changes
-- Keep the count of skipped rows, and any members' signatures, in step with the changes applied.
UPDATE seqpat_store.attachments SET skipped = skipped + %(more)s,
    skipped_by_member = %(skipped_by_member)s::text::jsonb,
    members = coalesce(%(members)s::text::jsonb, members)
WHERE dataset_id = %(id)s RETURNING skipped;

-- name: record_load
-- What a load found.
UPDATE seqpat_store.attachments SET skipped = %(skipped)s,
    skipped_by_member = %(skipped_by_member)s::text::jsonb, members = %(members)s::text::jsonb,
    signature = CASE WHEN signature = seqpat_store.old_snapshot_mark() THEN signature
        ELSE %(signature)s END
WHERE dataset_id = %(id)s;

-- name: sorted_keys
-- Sort as the table would.
SELECT seqpat_store.sorted_keys(
    %(sort_keys)s::text::json, %(types)s::text[], %(collations)s::text[]);

-- name: find_raw_rows
-- Where these source keys' raw rows lie, and how large they are.
SELECT key, start, stop, text_bytes FROM seqpat_store.find_raw_rows(%(id)s, %(keys)s::text[]);

-- name: read_raw_rows
-- These blocks of them, in this order.
SELECT * FROM seqpat_store.read_raw_rows(%(id)s, %(keys)s::text[], %(numbers)s::bigint[]);

-- name: last_raw_rows
-- The last block of each of the next source keys.
SELECT key, packed FROM seqpat_store.last_raw_rows(%(id)s, %(after)s);

-- name: open_raw_rows_of
-- Open the blocks that hold rows of these members.
SELECT seqpat_store.open_raw_rows_of(%(id)s, %(members)s::text[]::oid[]);

-- name: fetch_blocks
-- More of those, by source key.
FETCH 200 FROM seqpat_blocks;

-- name: close_blocks
-- A caller's transaction would keep them open.
CLOSE seqpat_blocks;

-- name: remove_raw_rows
-- The blocks that were cut, or are to be written again.
SELECT seqpat_store.remove_raw_rows(%(id)s, %(keys)s::text[], %(numbers)s::bigint[]);

-- name: clear_raw_rows
-- All of a dataset's, before a reload.
DELETE FROM seqpat_store.raw_rows WHERE dataset_id = %(id)s;

-- name: copy_raw_rows
-- New blocks.
COPY seqpat_store.raw_rows (dataset_id, key, number, start, length, text_bytes, packed, members)
FROM STDIN (FORMAT binary);

-- name: open_comparison
-- Open the stored events and the rows that they should be made of, unless the queue asks for a
-- reload. Also the count of skipped rows at that moment.
SELECT seqpat_store.open_comparison(%(dataset)s, %(suffix)s, %(key_path)s,
        %(columns)s::text[], %(types)s::text[], %(collations)s::text[]),
    skipped
FROM seqpat_store.attachment(%(dataset)s);

-- name: fetch_events
-- More of the stored events that were opened.
FETCH 2000 FROM seqpat_events;

-- name: close_events
-- A caller's transaction would keep this cursor, and the next, open.
CLOSE seqpat_events;

-- name: close_rows
-- The other cursor of a comparison.
CLOSE seqpat_rows;

-- name: is_attached
-- Whether a dataset follows a table.
SELECT attached FROM seqpat_store.dataset(%(dataset)s);

-- name: reattach
-- Record the new names of a locked dataset's table, if one is given, and of its columns.
SELECT seqpat_store.reattach(
    seqpat_store.attachment(%(dataset)s), %(table)s, %(old_names)s::text[], %(new_names)s::text[]);
