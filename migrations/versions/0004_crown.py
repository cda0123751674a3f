"""Several trees get a crown, and no tree can be committed in the middle of an update."""

from alembic import op

revision = "0004"
down_revision = "0003"

CROWN = """
-- Every change to a `crowned` tree leaves a mark in `loose`.
ALTER TABLE seqpat_store.trees ADD crowned boolean NOT NULL DEFAULT false;
UPDATE seqpat_store.trees SET crowned = true WHERE dataset_id IN (
    SELECT id FROM seqpat_store.datasets WHERE segment IS NOT NULL OR period IS NOT NULL
    UNION ALL SELECT dataset_id FROM seqpat_store.trees WHERE number > 0);

-- A pattern of n items has a node once it occurs floors[n] times. Each tree has a slot, by which
-- the histories are sorted, and `trees` is in the order of `slots`. `steps` is the sum of the
-- nodes' occurrences. `given_up_at` is the number of events that proved too repetitive for a crown.
CREATE TABLE seqpat_store.crowns (
    dataset_id integer PRIMARY KEY REFERENCES seqpat_store.datasets,
    last_code integer NOT NULL DEFAULT 0,
    last_node integer NOT NULL DEFAULT 0,
    last_copy integer NOT NULL DEFAULT 0,
    longest_copy integer NOT NULL DEFAULT 0,
    nodes bigint NOT NULL DEFAULT 0,
    sequences bigint NOT NULL DEFAULT 0,
    events bigint NOT NULL DEFAULT 0,
    steps bigint NOT NULL DEFAULT 0,
    given_up_at bigint NOT NULL DEFAULT 0,
    updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    floors bigint[] NOT NULL DEFAULT '{}',
    trees integer[] NOT NULL DEFAULT '{}',
    slots integer[] NOT NULL DEFAULT '{}'
) WITH (fillfactor = 50);

CREATE TABLE seqpat_store.crown_items (
    dataset_id integer NOT NULL,
    code integer NOT NULL,
    item text NOT NULL,
    PRIMARY KEY (dataset_id, code)
);
CREATE INDEX crown_items_by_hash
    ON seqpat_store.crown_items (dataset_id, hashtextextended(item, 0));

-- A sequence as the crown counted it.
CREATE TABLE seqpat_store.crown_copies (
    dataset_id integer NOT NULL,
    id integer NOT NULL,
    tree_id integer NOT NULL,
    sequence_id integer NOT NULL,
    slot integer NOT NULL,
    codes integer[] NOT NULL,
    PRIMARY KEY (dataset_id, id)
);
CREATE INDEX crown_copies_by_sequence ON seqpat_store.crown_copies (tree_id, sequence_id);
CREATE INDEX crown_copies_by_hash ON seqpat_store.crown_copies (hash_array(codes));

-- The pattern of its parent, which is 0 at the top, and one more item. A history is a sorted array
-- of slot << 32 | running total, and null if empty. They count the sequences that have the pattern,
-- its further occurrences in them, and the sequences that begin with it, end with it, and are it.
-- `exits` has code << 32 | copy << 1 | whether it begins the copy, for each occurrence whose next
-- item leads to no child. `peak` is the most occurrences in the slots of any 31 days, so a short
-- slice can pass over the nodes that are frequent only in the long run. The arrays are not
-- compressed, since every question searches them.
CREATE TABLE seqpat_store.crown_nodes (
    occurrences bigint NOT NULL,
    peak bigint NOT NULL,
    dataset_id integer NOT NULL,
    parent integer NOT NULL,
    code integer NOT NULL,
    id integer NOT NULL,
    sequences integer NOT NULL,
    starts integer NOT NULL,
    sequence_history bigint[],
    repeat_history bigint[],
    start_history bigint[],
    end_history bigint[],
    whole_history bigint[],
    exits bigint[],
    PRIMARY KEY (dataset_id, parent, code)
) WITH (
    toast_tuple_target = 8160, autovacuum_vacuum_scale_factor = 0.05,
    autovacuum_vacuum_cost_delay = 0
);
-- Its first column is one expression, so that no query can be served by both indexes. PostgreSQL 18
-- overrates the cost of two ranges, and would rather read all of a node's children by the key.
CREATE INDEX frequent_crown_nodes
    ON seqpat_store.crown_nodes ((dataset_id::bigint << 32 | parent), occurrences, peak);
ALTER TABLE seqpat_store.crown_nodes
    ALTER sequence_history SET STORAGE EXTERNAL, ALTER sequence_history SET STATISTICS 0,
    ALTER repeat_history SET STORAGE EXTERNAL, ALTER repeat_history SET STATISTICS 0,
    ALTER start_history SET STORAGE EXTERNAL, ALTER start_history SET STATISTICS 0,
    ALTER end_history SET STORAGE EXTERNAL, ALTER end_history SET STATISTICS 0,
    ALTER whole_history SET STORAGE EXTERNAL, ALTER whole_history SET STATISTICS 0,
    ALTER exits SET STORAGE EXTERNAL, ALTER exits SET STATISTICS 0,
    ALTER dataset_id SET (n_distinct = 1);
ALTER TABLE seqpat_store.crown_copies ALTER codes SET STATISTICS 0,
    ALTER dataset_id SET (n_distinct = 1);
ALTER TABLE seqpat_store.crown_items ALTER dataset_id SET (n_distinct = 1);

-- A sequence that has changed since the crown counted it. Sequence 0 is a whole tree, and tree 0
-- the whole dataset. Writers only add rows, so they wait for nobody. `size` is the events that the
-- mark makes loose, `kept` how many at the start are as they were, and `effort` what the edit cost.
-- `items` are those after the kept ones, if they are few.
CREATE TABLE seqpat_store.loose (
    id bigint GENERATED ALWAYS AS IDENTITY,
    effort bigint NOT NULL,
    dataset_id integer NOT NULL,
    tree_id integer NOT NULL,
    sequence_id integer NOT NULL,
    size integer NOT NULL,
    kept integer NOT NULL DEFAULT 0,
    items text[],
    PRIMARY KEY (dataset_id, id)
) WITH (
    autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000,
    autovacuum_vacuum_cost_delay = 0, vacuum_truncate = false
);
INSERT INTO seqpat_store.loose (dataset_id, tree_id, sequence_id, size, effort)
SELECT DISTINCT dataset_id, 0, 0, 1000000, 1000000000000 FROM seqpat_store.trees WHERE crowned;
"""

MEMBERS = """
-- A partitioned table's members are the partitions that hold its rows. `members` has the signature
-- of each by its id, as of the last sync, and `skipped_by_member` their shares of `skipped`.
ALTER TABLE seqpat_store.attachments
    ADD members jsonb NOT NULL DEFAULT '{}',
    ADD skipped_by_member jsonb NOT NULL DEFAULT '{}';

-- The members that a block's rows came from, so that they can be found once a member is gone.
ALTER TABLE seqpat_store.raw_rows ADD members oid[];
CREATE INDEX raw_rows_by_member ON seqpat_store.raw_rows USING gin (members)
WHERE members IS NOT NULL;

-- The rows that are stored and queued do not name their members, so they are loaded once more.
UPDATE seqpat_store.attachments AS a
SET captured_columns = captured_columns || 'tableoid'::text, layout = layout + 1, signature = NULL
FROM pg_catalog.pg_class AS c JOIN pg_catalog.pg_namespace AS n ON n.oid = c.relnamespace
WHERE n.nspname = a.table_schema::name AND c.relname = a.table_name::name AND c.relkind = 'p';
"""

# The routines give the function its body.
REFUSAL = """
CREATE FUNCTION seqpat_store.refuse_half_an_update() RETURNS trigger
LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'
"""

# The setting is on while a call of the library's edits.
GUARD = """
CREATE CONSTRAINT TRIGGER whole_update AFTER {writes} OF updated_at ON seqpat_store.{table}
INITIALLY DEFERRED FOR EACH ROW
WHEN (pg_catalog.current_setting('seqpat_call.updating', true) = 'on')
EXECUTE FUNCTION seqpat_store.refuse_half_an_update();
ALTER TABLE seqpat_store.{table} ENABLE ALWAYS TRIGGER whole_update
"""
GUARDED = {"datasets": "UPDATE", "trees": "INSERT OR UPDATE", "crowns": "INSERT OR UPDATE"}

# One has gone, and the others' results have changed, which CREATE OR REPLACE cannot do.
OLD_ROUTINES = """
DROP FUNCTION IF EXISTS seqpat_store.followed_in, seqpat_store.open_changes,
    seqpat_store.searchable, seqpat_store.funnel_in
"""


def upgrade() -> None:
    for statements in CROWN, MEMBERS, REFUSAL, OLD_ROUTINES:
        op.execute(statements)
    for table, writes in GUARDED.items():
        op.execute(GUARD.format(table=table, writes=writes))
