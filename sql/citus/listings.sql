-- The rows of tables and views, as text.

-- One tree's rows of a table, for the view that stands in for it.
CREATE OR REPLACE FUNCTION seqpat_citus.table_rows(tree integer, name text) RETURNS SETOF text
LANGUAGE plpgsql STABLE SECURITY DEFINER {text} AS $$
BEGIN
    RETURN QUERY SELECT seqpat_citus.read(
        ARRAY[tree], ARRAY[format('rows_of(%s, %L, NULL)', tree, name)], NULL);
END $$;

-- One dataset's rows of a view that lists them tree by tree, as the caller's snapshot has them. If
-- the view has a row for each event, `most` can ask for only the first so many.
CREATE OR REPLACE FUNCTION seqpat_citus.rows_by_tree(dataset integer, name text, most bigint)
RETURNS SETOF text LANGUAGE plpgsql STABLE SECURITY DEFINER {text} AS $$
BEGIN
    RETURN QUERY SELECT seqpat_citus.read(trees, calls, seqpat_citus.dataset_of(trees[1])::text) FROM (
        SELECT array_agg(id) AS trees, array_agg(format('rows_of(%s, %L, %L)', id, name, room)) AS calls
        FROM (
            SELECT id, most + events - sum(events) OVER (ORDER BY id) AS room
            FROM seqpat_store.trees WHERE dataset_id = dataset
        ) AS each WHERE coalesce(room > 0, true)
    ) AS sent;
END $$;

-- One dataset's rows of any view, as the caller's snapshot has them.
CREATE OR REPLACE FUNCTION seqpat_citus.rows_now(dataset integer, view text, by_tree boolean, most bigint)
RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF by_tree THEN
        RETURN QUERY SELECT seqpat_citus.rows_by_tree(dataset, view, most);
    ELSE
        RETURN QUERY EXECUTE format(
            'SELECT r::text FROM seqpat_routes.%I AS r WHERE r.dataset = $1', view || '_view')
        USING (SELECT name FROM seqpat_store.datasets WHERE id = dataset);
    END IF;
END $$;

-- The same, asked as one question.
CREATE OR REPLACE FUNCTION seqpat_citus.view_rows(dataset integer, view text, by_tree boolean, most bigint)
RETURNS SETOF text LANGUAGE plpgsql STABLE SECURITY DEFINER {text} SET jit = off AS $$
BEGIN
    {view_question}
END $$;

-- The first rows of a view of events: enough for a BI tool's preview. Unless they are all, they do
-- not tie the statement to their moment, since `rows_after` checks them itself.
CREATE OR REPLACE FUNCTION seqpat_citus.preview(
    dataset integer, view text, OUT lines text[], OUT complete boolean
) LANGUAGE plpgsql STABLE SECURITY DEFINER {text} AS $$
DECLARE
    most CONSTANT bigint := 10001;
    seen text := current_setting('seqpat_call.seen', true);
BEGIN
    SELECT coalesce(array_agg(line) FILTER (WHERE fits), '{}'),
        count(*) < most AND coalesce(bool_and(fits), true)
    INTO lines, complete FROM (
        SELECT line, sum(octet_length(line)) OVER (ROWS UNBOUNDED PRECEDING) < 50000000 AS fits
        FROM seqpat_citus.view_rows(dataset, view, true, most) AS line
    ) AS measured;
    IF NOT complete THEN
        PERFORM set_config('seqpat_call.seen', seen, true);
    END IF;
END $$;

-- The view's other rows. They may be of a later moment, so the rows `shown` must be of that one too.
CREATE OR REPLACE FUNCTION seqpat_citus.rows_after(dataset integer, view text, shown text[])
RETURNS SETOF text LANGUAGE plpgsql STABLE SECURITY DEFINER {text} SET jit = off AS $$
DECLARE
    line text;
    was_shown boolean;
    missing integer := cardinality(shown);
BEGIN
    FOR line, was_shown IN
        SELECT each, each IN (SELECT unnest(shown))
        FROM (SELECT seqpat_citus.view_rows(dataset, view, true, NULL)) AS all_rows (each)
    LOOP
        IF was_shown THEN
            missing := missing - 1;
        ELSE
            RETURN NEXT line;
        END IF;
    END LOOP;
    IF missing > 0 THEN
        PERFORM seqpat_citus.give_way();
    END IF;
END $$;

-- A view's functions run with the reader's rights. Without the schema, nobody can name them.
REVOKE ALL ON ALL FUNCTIONS IN SCHEMA seqpat_citus FROM PUBLIC;
GRANT EXECUTE ON FUNCTION seqpat_citus.table_rows, seqpat_citus.rows_by_tree, seqpat_citus.view_rows,
    seqpat_citus.preview, seqpat_citus.rows_after
TO PUBLIC;
