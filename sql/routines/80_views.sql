-- The views for BI tools. Each starts from the datasets and reaches the rest laterally, so a
-- condition on `dataset` is applied first. Users' views may depend on these: add columns only at
-- the end, and never change a type.

CREATE OR REPLACE VIEW seqpat.datasets AS
SELECT d.name AS dataset, d.sequences, d.events, d.support_by, d.min_support, d.min_support_ratio,
    d.min_confidence, d.length_cap,
    (SELECT count(*) FROM seqpat_store.queue AS q WHERE d.attached AND q.dataset_id = d.id)
        AS pending,
    d.updated_at, d.nodes,
    -- Measured bytes for each kind of row, with its index entries.
    150 * d.events + 195 * d.nodes + 250 * d.sequences AS approximate_bytes,
    seqpat_store.threshold(d.min_support, d.min_support_ratio,
        CASE WHEN d.support_by = 'sequences' THEN d.sequences ELSE d.events END)
        AS effective_min_support,
    quote_ident(a.table_schema) || '.' || quote_ident(a.table_name) AS attached_table,
    coalesce(a.skipped, 0) AS skipped
FROM seqpat_store.datasets AS d LEFT JOIN seqpat_store.attachments AS a ON a.dataset_id = d.id;
COMMENT ON COLUMN seqpat.datasets.attached_table IS 'The table that it follows, if any.';
COMMENT ON COLUMN seqpat.datasets.skipped IS
    'Rows of its attached table that gave no event, as of the last sync.';

CREATE OR REPLACE VIEW seqpat.sequences AS
SELECT d.name AS dataset, s.key AS sequence, s.length
FROM seqpat_store.datasets AS d JOIN seqpat_store.sequences AS s ON s.dataset_id = d.id;

CREATE OR REPLACE VIEW seqpat.events AS
SELECT d.name AS dataset, s.key AS sequence, b.start + event.number - s.start AS position,
    (SELECT i.item FROM seqpat_store.items AS i
     WHERE i.dataset_id = d.id AND i.code = event.code) AS item,
    event.occurred_at,
    (SELECT e.data FROM seqpat_store.event_data AS e
     WHERE e.dataset_id = d.id AND e.sequence_id = s.id
        AND e.position = b.start + event.number - 1) AS data
FROM seqpat_store.datasets AS d JOIN seqpat_store.sequences AS s ON s.dataset_id = d.id,
    LATERAL (
        SELECT start, items, times FROM seqpat_store.blocks
        WHERE dataset_id = d.id AND sequence_id = s.id
            AND number BETWEEN s.start >> 7 AND (s.start + s.length) >> 7 OFFSET 0
    ) AS b,
    unnest(b.items, b.times) WITH ORDINALITY AS event (code, occurred_at, number);

CREATE OR REPLACE VIEW seqpat.patterns AS
SELECT d.name AS dataset, p.items, p.pattern, p.length, p.support, p.occurrences, p.sequences
FROM seqpat_store.datasets AS d, seqpat.patterns(d.name) AS p;

CREATE OR REPLACE VIEW seqpat.rules AS
SELECT d.name AS dataset, r.antecedent, r.consequent, r.rule, r.support, r.confidence, r.lift,
    array_to_string(r.antecedent, ' → ') AS antecedent_text,
    array_to_string(r.consequent, ' → ') AS consequent_text
FROM seqpat_store.datasets AS d, seqpat.rules(d.name) AS r;

CREATE OR REPLACE FUNCTION seqpat_store.transitions(dataset integer, cap integer)
RETURNS TABLE (
    item text, next_item text, occurrences bigint, sequences bigint, probability double precision
) LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT pair.items[1], pair.items[2], f.occurrences, f.sequences, f.probability
    FROM seqpat_store.frequent_children(dataset, cap, false, 0, 1) AS c,
        seqpat_store.followers(dataset, c.id, c.depth, c.ref_sequence, c.ref_position,
            c.occurrences, c.sequences, 1) AS f,
        seqpat_store.decoded(dataset, ARRAY[c.first_item, f.code]) AS pair
    ORDER BY f.occurrences DESC, pair.items COLLATE "C";
END $$;

CREATE OR REPLACE VIEW seqpat.transitions AS
SELECT d.name AS dataset, t.item, t.next_item, t.occurrences, t.sequences, t.probability
FROM seqpat_store.datasets AS d, seqpat_store.transitions(d.id, d.length_cap) AS t;
