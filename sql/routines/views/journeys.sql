-- The views about journeys. As in the other views, add columns only at the end.

-- How one tree's sequences begin: up to six items.
CREATE OR REPLACE FUNCTION seqpat_store.openings(tree integer)
RETURNS TABLE (steps text[], sequences bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp {planner} AS $$
BEGIN
    RETURN QUERY SELECT items, occurrences FROM seqpat_store.runs_beside(tree, NULL, NULL, false, 6);
END $$;

-- A condition on the dataset, the segment or the period leaves the other trees unread.
CREATE OR REPLACE VIEW seqpat_store.dataset_openings AS
SELECT t.dataset, t.segment, t.period, o.steps, o.sequences
FROM (
    SELECT d.name AS dataset, t.segment, CASE WHEN d.period IS NOT NULL THEN t.period END AS period,
        t.id
    FROM seqpat_store.datasets AS d JOIN seqpat_store.trees AS t ON t.dataset_id = d.id OFFSET 0
) AS t, seqpat_store.openings(t.id) AS o;

CREATE OR REPLACE VIEW seqpat.journeys AS
SELECT dataset, segment, period, steps[1] AS step_1, steps[2] AS step_2, steps[3] AS step_3,
    steps[4] AS step_4, steps[5] AS step_5, steps[6] AS step_6, sum(sequences)::bigint AS sequences
FROM seqpat_store.dataset_openings GROUP BY dataset, segment, period, steps;

-- An item's label begins with a number, so none can be taken for the end.
CREATE OR REPLACE VIEW seqpat.flows AS
SELECT dataset, segment, period, step, step || '. ' || steps[step] AS source,
    coalesce(step + 1 || '. ' || steps[step + 1], '(end)') AS target,
    sum(sequences)::bigint AS sequences
FROM seqpat_store.dataset_openings, generate_series(1, least(cardinality(steps), 5)) AS step
GROUP BY dataset, segment, period, step, steps[step], steps[step + 1];

CREATE OR REPLACE VIEW seqpat.variants AS
SELECT d.name AS dataset, v.items, v.variant, v.sequences, v.share, v.example
FROM seqpat_store.datasets AS d, seqpat.variants(d.name) AS v;

CREATE OR REPLACE VIEW seqpat.concise_rules AS
SELECT d.name AS dataset, r.antecedent, r.consequent, r.rule, r.support, r.confidence, r.lift,
    array_to_string(r.antecedent, ' → ') AS antecedent_text, r.consequent[1] AS consequent_text,
    r.support / d.total AS share
FROM seqpat_store.dataset_totals AS d, seqpat.concise_rules(d.name) AS r;

COMMENT ON VIEW seqpat.journeys IS
    'The first six steps of the sequences in each partition: the input of a sunburst.';
COMMENT ON COLUMN seqpat.journeys.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.journeys.segment IS 'The segment, or empty text for none.';
COMMENT ON COLUMN seqpat.journeys.period IS 'The period''s first day, or null for none.';
COMMENT ON COLUMN seqpat.journeys.step_1 IS 'The first item.';
COMMENT ON COLUMN seqpat.journeys.step_2 IS 'The second item, or null after the end.';
COMMENT ON COLUMN seqpat.journeys.step_3 IS 'The third item, or null after the end.';
COMMENT ON COLUMN seqpat.journeys.step_4 IS 'The fourth item, or null after the end.';
COMMENT ON COLUMN seqpat.journeys.step_5 IS 'The fifth item, or null after the end.';
COMMENT ON COLUMN seqpat.journeys.step_6 IS 'The sixth item, or null after the end.';
COMMENT ON COLUMN seqpat.journeys.sequences IS 'How many sequences begin with these steps. Rows can be added up.';

COMMENT ON VIEW seqpat.flows IS
    'The moves between the first six steps in each partition: the input of a Sankey diagram.';
COMMENT ON COLUMN seqpat.flows.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.flows.segment IS 'The segment, or empty text for none.';
COMMENT ON COLUMN seqpat.flows.period IS 'The period''s first day, or null for none.';
COMMENT ON COLUMN seqpat.flows.step IS 'The step that the move leaves, from 1 to 5.';
COMMENT ON COLUMN seqpat.flows.source IS 'That step''s number and item, such as "1. home".';
COMMENT ON COLUMN seqpat.flows.target IS 'The next step''s number and item, or "(end)".';
COMMENT ON COLUMN seqpat.flows.sequences IS 'How many sequences make this move. Rows of one step can be added up.';

COMMENT ON VIEW seqpat.variants IS 'The distinct whole sequences of each dataset.';
COMMENT ON COLUMN seqpat.variants.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.variants.items IS 'The items, from the start to the end.';
COMMENT ON COLUMN seqpat.variants.variant IS 'The items as text.';
COMMENT ON COLUMN seqpat.variants.sequences IS 'How many sequences have just these items.';
COMMENT ON COLUMN seqpat.variants.share IS 'Their share of all the dataset''s sequences.';
COMMENT ON COLUMN seqpat.variants.example IS 'The key of one of them.';

COMMENT ON VIEW seqpat.concise_rules IS
    'The rules that no shorter rule explains, at each dataset''s default support and confidence.';
COMMENT ON COLUMN seqpat.concise_rules.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.concise_rules.antecedent IS 'The items that come first.';
COMMENT ON COLUMN seqpat.concise_rules.consequent IS 'The one item that comes right after.';
COMMENT ON COLUMN seqpat.concise_rules.rule IS 'Both sides as text.';
COMMENT ON COLUMN seqpat.concise_rules.support IS 'The support of both sides together.';
COMMENT ON COLUMN seqpat.concise_rules.confidence IS
    'How often the consequent follows, from 0 to 1.';
COMMENT ON COLUMN seqpat.concise_rules.lift IS
    'How many times likelier the consequent is here than at any event, by occurrences.';
COMMENT ON COLUMN seqpat.concise_rules.antecedent_text IS 'The antecedent as text.';
COMMENT ON COLUMN seqpat.concise_rules.consequent_text IS 'The consequent as text.';
COMMENT ON COLUMN seqpat.concise_rules.share IS 'Its support as a share of all events or sequences.';
