-- The views for BI tools. Each starts from the datasets and reaches the rest laterally, so a
-- condition on `dataset` is applied first. Users' views may depend on these: add columns only at
-- the end, and never change a type.

CREATE OR REPLACE VIEW seqpat.datasets AS
SELECT d.name AS dataset, size.sequences, size.events, d.support_by, d.min_support,
    d.min_support_ratio, d.min_confidence, d.length_cap,
    (SELECT count(*) FROM seqpat_store.queue AS q WHERE d.attached AND q.dataset_id = d.id)
        AS pending,
    greatest(d.updated_at, (SELECT max(t.updated_at) FROM seqpat_store.trees AS t
                            WHERE t.dataset_id = d.id)) AS updated_at,
    size.nodes, size.approximate_bytes, size.effective_min_support,
    quote_ident(a.table_schema) || '.' || quote_ident(a.table_name) AS attached_table,
    coalesce(a.skipped, 0) AS skipped,
    d.segment AS segment_by, d.period AS period_by, d.timezone,
    (SELECT count(*) FROM seqpat_store.trees AS t WHERE t.dataset_id = d.id) AS trees,
    d.shaping,
    ARRAY(SELECT name || test FROM unnest(a.where_columns, a.where_tests) AS each (name, test))
        AS conditions
FROM seqpat_store.datasets AS d LEFT JOIN seqpat_store.attachments AS a ON a.dataset_id = d.id,
    seqpat.size(d.name) AS size;
COMMENT ON COLUMN seqpat.datasets.attached_table IS 'The table that it follows, if any.';
COMMENT ON COLUMN seqpat.datasets.skipped IS
    'Rows of its attached table that gave no event, as of the last sync.';

CREATE OR REPLACE VIEW seqpat.partitions AS
SELECT d.name AS dataset, p.segment, p.period, p.sequences, p.events
FROM seqpat_store.datasets AS d, seqpat.partitions(d.name) AS p;

CREATE OR REPLACE VIEW seqpat_store.dataset_sequences AS
SELECT d.name AS dataset, d.length_cap, t.segment,
    CASE WHEN d.period IS NOT NULL THEN t.period END AS period,
    s.tree_id, s.id, s.key, s.start, s.length::bigint,
    CASE WHEN d.shaping ->> 'session_gap' IS NULL THEN s.key
        ELSE left(s.key, -strpos(reverse(s.key), '@')) END AS source_key
FROM seqpat_store.datasets AS d JOIN seqpat_store.trees AS t ON t.dataset_id = d.id
JOIN seqpat_store.sequences AS s ON s.dataset_id = d.id AND s.tree_id = t.id;

CREATE OR REPLACE VIEW seqpat.sequences AS
SELECT dataset, key AS sequence, length, source_key, segment, period
FROM seqpat_store.dataset_sequences;

-- The range on numbers is always true. It tells the planner to use the index.
CREATE OR REPLACE VIEW seqpat.events AS
SELECT s.dataset, s.key AS sequence, b.start + event.number - s.start AS position,
    (SELECT i.item FROM seqpat_store.items AS i
     WHERE i.tree_id = s.tree_id AND i.code = event.code) AS item,
    event.occurred_at,
    (SELECT e.data FROM seqpat_store.event_data AS e
     WHERE e.tree_id = s.tree_id AND e.sequence_id = s.id
        AND e.position = b.start + event.number - 1) AS data,
    s.segment, s.period
FROM seqpat_store.dataset_sequences AS s,
    LATERAL (
        SELECT start, items, times FROM seqpat_store.blocks
        WHERE tree_id = s.tree_id AND sequence_id = s.id
            AND number BETWEEN least(s.start, 0) AND greatest(s.start + s.length, 0) OFFSET 0
    ) AS b,
    unnest(b.items, b.times) WITH ORDINALITY AS event (code, occurred_at, number);

-- Each dataset's N.
CREATE OR REPLACE VIEW seqpat_store.dataset_totals AS
SELECT d.name, CASE WHEN d.support_by = 'sequences' THEN size.sequences ELSE size.events
    END::double precision AS total
FROM seqpat_store.datasets AS d, seqpat.size(d.name) AS size;

CREATE OR REPLACE VIEW seqpat.patterns AS
SELECT d.name AS dataset, p.items, p.pattern, p.length, p.support, p.occurrences, p.sequences,
    p.support / d.total AS share
FROM seqpat_store.dataset_totals AS d, seqpat.patterns(d.name) AS p;

CREATE OR REPLACE VIEW seqpat.rules AS
SELECT d.name AS dataset, r.antecedent, r.consequent, r.rule, r.support, r.confidence, r.lift,
    array_to_string(r.antecedent, ' → ') AS antecedent_text,
    array_to_string(r.consequent, ' → ') AS consequent_text, r.support / d.total AS share
FROM seqpat_store.dataset_totals AS d, seqpat.rules(d.name) AS r;

CREATE OR REPLACE VIEW seqpat.transitions AS
SELECT d.name AS dataset, t.item, t.next_item, t.occurrences, t.sequences, t.probability, t.share
FROM seqpat_store.datasets AS d, seqpat.transitions(d.name) AS t;
