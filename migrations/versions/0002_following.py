"""Attached tables, their queued changes and the order of their rows."""

from alembic import op

revision = "0002"
down_revision = "0001"

TABLES = """
-- `captured_columns` are those that the triggers queue, and `layout` counts changes to that list.
-- `signature` digests the catalog as it was at the last load. It is null before the first.
CREATE TABLE seqpat_store.attachments (
    dataset_id integer PRIMARY KEY,
    layout integer NOT NULL DEFAULT 0,
    skipped bigint NOT NULL DEFAULT 0,
    table_schema text NOT NULL,
    table_name text NOT NULL,
    sequence_column text,
    item_columns text[] NOT NULL,
    order_columns text[] NOT NULL,
    time_column text,
    data_columns text[] NOT NULL,
    captured_columns text[] NOT NULL DEFAULT '{}',
    signature text
) WITH (fillfactor = 50);

-- The table gained `copies` rows with these cells, or lost them if that is negative. Sync takes
-- the sum, so the queue needs no order. A row in any layout but the current one asks for a reload.
CREATE TABLE seqpat_store.queue (
    dataset_id integer NOT NULL,
    layout integer NOT NULL DEFAULT -1,
    copies integer NOT NULL DEFAULT 0,
    cells text[] COLLATE "C"
) WITH (
    autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000,
    autovacuum_vacuum_cost_delay = 0,
    -- Truncating takes a lock that the application's writes would wait for.
    vacuum_truncate = false
);
CREATE INDEX queue_by_dataset ON seqpat_store.queue (dataset_id);
-- A publication of all tables would otherwise forbid deleting from it.
ALTER TABLE seqpat_store.queue REPLICA IDENTITY FULL;

-- What each event's row is sorted by, as a JSON array of texts. With it sync can place a change
-- without reading the application's table.
CREATE TABLE seqpat_store.sort_keys (
    sequence_id bigint NOT NULL,
    position bigint NOT NULL,
    dataset_id integer NOT NULL,
    sort_key text NOT NULL,
    PRIMARY KEY (dataset_id, sequence_id, position)
) WITH (autovacuum_vacuum_scale_factor = 0.05, autovacuum_vacuum_cost_delay = 0);
ALTER TABLE seqpat_store.sort_keys ALTER dataset_id SET (n_distinct = 1);
"""


def upgrade() -> None:
    op.execute(TABLES)
