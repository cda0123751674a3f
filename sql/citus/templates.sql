-- The statements that are derived for each routine, table or view. Names in braces are blanks.

-- name: row_type
CREATE TYPE {name} AS ({fields})

-- name: stand_in
-- The view that takes the name of a table that has moved. The plain routines and views need it to
-- be installed, and any that reads it is slow, but never wrong.
CREATE VIEW seqpat_store.{table} AS SELECT {columns}
FROM seqpat_store.trees AS t, seqpat_citus.table_rows(t.id, '{table}') AS line,
    unnest(ARRAY[line::seqpat_shards.{table}]) AS r

-- name: route
-- What takes a routine's place on the coordinator.
CREATE OR REPLACE FUNCTION {schema}.{name}({signature}) RETURNS {result}
LANGUAGE plpgsql {attributes} SECURITY DEFINER {text} {planner} AS $route$
#variable_conflict use_column
DECLARE
    {variable}
BEGIN
    {body}
    {ending}
END $route$

-- name: reads_tree
-- With no such tree there is no worker, and the routine as it was written finds no rows.
IF seqpat_citus.has_tree($1) THEN
    {from_worker}
ELSE
    {as_written}
END IF;

-- name: writes_tree
DECLARE
    lines text[] := seqpat_citus.write($1, {call}, {bytes});
BEGIN
    {fetch_sequences}
    {from_worker}
END;

-- name: fetch_sequences
PERFORM seqpat_citus.fetch_sequences($1, NULL);

-- name: fetch_named_sequences
PERFORM seqpat_citus.fetch_sequences($1, ARRAY(SELECT sequence_id FROM unnest({argument})));

-- name: split
-- Members that are in no tree, or in one that has gone, have no worker, and can give rows too.
DECLARE
    planted integer[] := ARRAY(
        SELECT id FROM seqpat_store.trees WHERE id = ANY (ARRAY(
            SELECT DISTINCT {tree} FROM unnest({argument}) AS member)));
    share {type} := CASE WHEN cardinality(planted) = 0 THEN {argument} ELSE ARRAY(
        SELECT member FROM unnest({argument}) AS member
        WHERE ({tree} IN (SELECT unnest(planted))) IS NOT TRUE) END;
BEGIN
    IF cardinality(share) > 0 THEN
        {as_written}
    END IF;
    IF cardinality(planted) > 0 THEN
        {from_workers}
    END IF;
END;

-- name: shares
-- The lines of each tree's answer for its share.
(
    SELECT array_agg(tree) AS trees, array_agg({call}) AS calls FROM (
        SELECT {tree} AS tree, array_agg(member) AS share FROM unnest({argument}) AS member GROUP BY 1
    ) AS shares WHERE (tree IN (SELECT unnest(planted))) IS TRUE
) AS sent, seqpat_citus.read(sent.trees, sent.calls, NULL) AS line

-- name: one_call
seqpat_citus.read(ARRAY[{tree}], ARRAY[{call}], {context}) AS line

-- name: whole
DECLARE
    chosen seqpat_store.slice := seqpat_store.resolved($1);
BEGIN
    IF cardinality(chosen.trees) = 1 THEN
        {from_worker}
    ELSE
        {as_written}
    END IF;
END;

-- name: asking
-- The block is always rolled back, which ends all that the question holds, on every server. An
-- answer's rows come only once it is complete, so a failure leaves none behind. Within another
-- question there is no block: a cancel that came while Citus began one there would end the session.
IF seqpat_citus.is_on('asking') THEN
    {answer}
ELSE
    DECLARE
        asked integer[] := ARRAY[{datasets}];
        seen text := seqpat_citus.take_snapshots(asked);
    BEGIN
        PERFORM set_config('seqpat_call.asking', 'on', true);
        seen := coalesce(seen, seqpat_citus.seen_with(asked, pg_current_snapshot()));
        {answer}
        RAISE SQLSTATE 'SP000';
    EXCEPTION WHEN SQLSTATE 'SP000' THEN
        PERFORM set_config('seqpat_call.seen', seen, true);
    WHEN serialization_failure THEN
        IF seqpat_citus.has_snapshot() THEN
            RAISE;
        END IF;
        {answer_again}
    END;
END IF;

-- name: again
seqpat_citus.ask_again(asked, pg_current_snapshot(), '{schema}.' || {call}) AS line

-- name: as_owner
ALTER FUNCTION {schema}.{name} SECURITY DEFINER {text}

-- name: on_this_server
-- What a routine creates or drops belongs to the coordinator alone.
ALTER FUNCTION {schema}.{name} SET citus.enable_ddl_propagation = off

-- name: own_view
-- A view as the caller's snapshot has it, for a routine whose queries must all see one moment.
CREATE VIEW seqpat_routes.{view}_view AS {query}

-- name: public_view
CREATE OR REPLACE VIEW seqpat.{view} AS {query}

-- name: view_of_lines
SELECT d.name AS dataset, {columns} FROM seqpat_store.datasets AS d, {lines} AS each (line),
    unnest(ARRAY[line::seqpat_routes.{view}_view_row]) AS r

-- name: lines_by_tree
seqpat_citus.rows_by_tree(d.id, '{view}', NULL)

-- name: lines_at_once
seqpat_citus.view_rows(d.id, '{view}', {by_tree}, NULL)

-- name: lines_after_preview
-- The second arm runs only if the reader wants more rows than the first has.
seqpat_citus.preview(d.id, '{view}') AS head, LATERAL (
    SELECT unnest(head.lines)
    UNION ALL
    SELECT * FROM seqpat_citus.rows_after(d.id, '{view}', head.lines) WHERE NOT head.complete
)

-- name: stub
-- What a worker has in place of a routine that needs the coordinator's tables.
CREATE FUNCTION seqpat_worker.{name}({signature}) RETURNS {result} LANGUAGE plpgsql STABLE AS $$
BEGIN
    RAISE EXCEPTION '{name} was called on a worker, and runs only on the coordinator';
END $$

-- name: rows_of
-- One tree's rows of a table or a view, as text: all, or the first so many.
CREATE FUNCTION seqpat_store.rows_of(integer, text, bigint) RETURNS SETOF text
LANGUAGE plpgsql STABLE AS $rows$
BEGIN
    CASE $2 {cases} END CASE;
END $rows$

-- name: rows_of_case
WHEN '{name}' THEN RETURN QUERY {parts} SELECT listed::text FROM ({query}) AS listed LIMIT $3;

-- name: table_of_tree
SELECT * FROM seqpat_store.{table} WHERE {tree} = $1

-- name: view_answer
RETURN QUERY SELECT seqpat_citus.rows_now(dataset, view, by_tree, most);

-- name: view_answer_again
RETURN QUERY SELECT seqpat_citus.ask_again(asked, pg_current_snapshot(),
    format('seqpat_citus.view_rows(%s, %L, %L, %L)', dataset, view, by_tree, most));

-- name: add_tree_column
ALTER TABLE seqpat_shards.trees ADD COLUMN {column} {type}

-- name: send_tree_column
-- A revision may have filled it in on the coordinator.
DO $$
DECLARE
    tree record;
BEGIN
    FOR tree IN SELECT id, {column} AS value FROM seqpat_store.trees LOOP
        UPDATE seqpat_shards.trees SET {column} = tree.value WHERE id = tree.id;
    END LOOP;
END $$
