-- Who may do what. Readers reach the tables only through views and SECURITY DEFINER functions.

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA seqpat, seqpat_store FROM PUBLIC;

-- Attached tables get today's trigger functions, with the one grant that those need.
SELECT seqpat_store.define_trigger_functions(dataset_id) FROM seqpat_store.attachments;

CREATE OR REPLACE FUNCTION seqpat_store.grant_access(role_name text, writes boolean) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    statement text;
BEGIN
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = role_name) THEN
        RAISE undefined_object USING MESSAGE = format('role %s does not exist', to_json(role_name)),
            HINT = 'Create it first, with CREATE ROLE.';
    END IF;
    -- The owner has everything, and the last REVOKE below would take this function from it.
    IF role_name = (SELECT pg_get_userbyid(relowner) FROM pg_class
                    WHERE oid = 'seqpat_store.datasets'::regclass) THEN
        RETURN;
    END IF;
    FOREACH statement IN ARRAY ARRAY[
        'GRANT USAGE ON SCHEMA seqpat TO %I',
        'GRANT SELECT ON ALL TABLES IN SCHEMA seqpat TO %I',
        'GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA seqpat TO %I',
        -- A view's functions run with the reader's rights. Without the schema it cannot name them.
        'GRANT EXECUTE ON FUNCTION seqpat_store.label, seqpat_store.openings TO %I'
    ] LOOP
        EXECUTE format(statement, role_name);
    END LOOP;
    IF NOT writes THEN
        RETURN;
    END IF;
    FOREACH statement IN ARRAY ARRAY[
        'GRANT USAGE ON SCHEMA seqpat_store TO %I',
        'GRANT SELECT ON ALL TABLES IN SCHEMA seqpat_store TO %I',
        'GRANT INSERT, UPDATE, DELETE ON seqpat_store.datasets, seqpat_store.items,
            seqpat_store.sequences, seqpat_store.blocks, seqpat_store.event_data,
            seqpat_store.trees, seqpat_store.nodes, seqpat_store.spilled_terminals,
            seqpat_store.chains, seqpat_store.attachments, seqpat_store.raw_rows,
            seqpat_store.sources, seqpat_store.crowns, seqpat_store.crown_items,
            seqpat_store.crown_copies, seqpat_store.crown_nodes, seqpat_store.loose TO %I',
        'GRANT DELETE ON seqpat_store.queue TO %I',
        'GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA seqpat_store TO %I',
        'REVOKE EXECUTE ON FUNCTION seqpat_store.grant_access FROM %I'
    ] LOOP
        EXECUTE format(statement, role_name);
    END LOOP;
END $$;
REVOKE ALL ON FUNCTION seqpat_store.grant_access FROM PUBLIC;

-- An upgrade may have added objects, so give each role again what it was given before.
SELECT seqpat_store.grant_access(r.rolname::text, bool_or(n.nspname = 'seqpat_store'))
FROM pg_catalog.pg_namespace AS n, pg_catalog.aclexplode(n.nspacl) AS given
JOIN pg_catalog.pg_roles AS r ON r.oid = given.grantee
WHERE given.privilege_type = 'USAGE' AND r.oid <> n.nspowner
    AND (n.nspname = 'seqpat'
        AND pg_catalog.has_function_privilege(r.oid, 'seqpat.schema_version()', 'EXECUTE')
    OR n.nspname = 'seqpat_store'
        AND pg_catalog.has_table_privilege(r.oid, 'seqpat_store.datasets', 'UPDATE'))
GROUP BY r.rolname;
