"""Datasets, their events and their suffix trees."""

from alembic import op

revision = "0001"
down_revision = None

# Columns are ordered to leave no padding. There are no foreign keys and no unique index on arcs:
# one writer at a time keeps the tree sound, and `verify` checks it.
TABLES = """
CREATE TABLE seqpat_store.datasets (
    id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL UNIQUE,
    length_cap integer CHECK (length_cap >= 1),
    support_by text NOT NULL CHECK (support_by IN ('occurrences', 'sequences')),
    min_support bigint NOT NULL DEFAULT 2 CHECK (min_support >= 1),
    min_support_ratio double precision DEFAULT 0.001
        CHECK (min_support_ratio > 0 AND min_support_ratio <= 1),
    min_confidence double precision NOT NULL DEFAULT 0.5 CHECK (min_confidence BETWEEN 0 AND 1),
    sequences bigint NOT NULL DEFAULT 0,
    events bigint NOT NULL DEFAULT 0,
    nodes bigint NOT NULL DEFAULT 1,
    next_sequence bigint NOT NULL DEFAULT 1,
    next_node bigint NOT NULL DEFAULT 1,
    next_node_to_reuse bigint NOT NULL DEFAULT 1,
    next_key_number bigint NOT NULL DEFAULT 1,
    last_item_code integer NOT NULL DEFAULT 0,
    longest_item integer NOT NULL DEFAULT 0,
    attached boolean NOT NULL DEFAULT false,
    updated_at timestamptz NOT NULL DEFAULT clock_timestamp()
) WITH (fillfactor = 50);

CREATE TABLE seqpat_store.items (
    dataset_id integer NOT NULL,
    code integer NOT NULL,
    item text NOT NULL,
    PRIMARY KEY (dataset_id, code)
);
-- An item can be longer than a B-tree entry.
CREATE INDEX items_by_text ON seqpat_store.items (dataset_id, hashtextextended(item, 0));

-- `start` is the stored position of the first event. The paper's Count is 1 - start.
CREATE TABLE seqpat_store.sequences (
    id bigint NOT NULL,
    start bigint NOT NULL,
    length bigint NOT NULL,
    first_time timestamptz,
    dataset_id integer NOT NULL,
    key text NOT NULL,
    PRIMARY KEY (dataset_id, id),
    UNIQUE (dataset_id, key)
) WITH (fillfactor = 85);
CREATE INDEX sequences_by_first_time ON seqpat_store.sequences (dataset_id, first_time)
    WHERE first_time IS NOT NULL;

-- The events whose stored position, shifted right by 7 bits, is `number`. The first is at `start`.
CREATE TABLE seqpat_store.blocks (
    sequence_id bigint NOT NULL,
    number bigint NOT NULL,
    start bigint NOT NULL,
    dataset_id integer NOT NULL,
    items integer[] NOT NULL,
    times timestamptz[],
    PRIMARY KEY (dataset_id, sequence_id, number)
) WITH (fillfactor = 85);

CREATE TABLE seqpat_store.event_data (
    sequence_id bigint NOT NULL,
    position bigint NOT NULL,
    dataset_id integer NOT NULL,
    data jsonb NOT NULL,
    PRIMARY KEY (dataset_id, sequence_id, position)
);

-- A node with its arc and suffix link. The root is node 0, and -1 is no node. The label from the
-- root is the `depth` events at (ref_sequence, ref_position). An arc of several items is long,
-- and holds rules that never fail. `tier` is the bit length of a support that questions search by:
-- it lets them skip rare nodes, yet changes so seldom that updates stay HOT.
CREATE TABLE seqpat_store.nodes (
    dataset_id integer NOT NULL,
    first_item integer NOT NULL,
    id bigint NOT NULL,
    parent bigint NOT NULL,
    link bigint NOT NULL,
    ref_sequence bigint NOT NULL,
    ref_position bigint NOT NULL,
    occurrences bigint NOT NULL,
    sequences bigint NOT NULL,
    depth integer NOT NULL,
    tier smallint NOT NULL GENERATED ALWAYS AS (
        CASE WHEN long_arc OR occurrences >= 16
            THEN 65 - position(B'1' IN occurrences::bit(64)) ELSE 0 END
    ) STORED,
    long_arc boolean NOT NULL DEFAULT false,
    PRIMARY KEY (dataset_id, id)
) WITH (fillfactor = 90);
CREATE INDEX nodes_by_arc ON seqpat_store.nodes (dataset_id, parent, first_item);
CREATE INDEX nodes_by_tier ON seqpat_store.nodes (dataset_id, parent, tier) WHERE tier >= 5;
CREATE INDEX nodes_with_long_arcs ON seqpat_store.nodes (dataset_id, tier) WHERE long_arc;

-- One terminal for each event. The primary key is the paper's terminal chain and its B+-tree.
-- A first item of 0 is an arc that holds only the end of the suffix.
CREATE TABLE seqpat_store.terminals (
    dataset_id integer NOT NULL,
    first_item integer NOT NULL,
    sequence_id bigint NOT NULL,
    position bigint NOT NULL,
    parent bigint NOT NULL,
    PRIMARY KEY (dataset_id, sequence_id, position)
);
CREATE INDEX terminals_by_arc ON seqpat_store.terminals (dataset_id, parent, first_item);
"""

# Every read is a probe by a whole key, so coarse statistics do, and ANALYZE stays quick.
COLUMNS = {
    "items": "dataset_id code item",
    "sequences": "id start length first_time dataset_id key",
    "blocks": "sequence_id number start dataset_id items times",
    "event_data": "sequence_id position dataset_id data",
    "nodes": "dataset_id first_item id parent link ref_sequence ref_position occurrences"
    " sequences depth tier long_arc",
    "terminals": "dataset_id first_item sequence_id position parent",
}


def upgrade() -> None:
    op.execute(TABLES)
    for table, columns in COLUMNS.items():
        statistics = ", ".join(f"ALTER {column} SET STATISTICS 10" for column in columns.split())
        # One dataset may be a whole table, so the planner must never scan by dataset alone.
        # Views do list a dataset's sequences, and should use the index for that.
        datasets = 100 if table == "sequences" else 1
        op.execute(
            f"ALTER TABLE seqpat_store.{table} {statistics},"
            f" ALTER dataset_id SET (n_distinct = {datasets}),"
            " SET (autovacuum_vacuum_scale_factor = 0.05, autovacuum_vacuum_cost_delay = 0)"
        )
