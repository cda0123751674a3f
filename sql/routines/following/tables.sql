-- What the catalog says about an attached table. It is known by name alone.

-- The table that a name means: as SQL reads it, or else exactly as it is written.
CREATE OR REPLACE FUNCTION seqpat_store.table_named(given text) RETURNS regclass
LANGUAGE plpgsql STABLE AS $$
DECLARE
    spelling text;
    relation regclass;
BEGIN
    FOREACH spelling IN ARRAY ARRAY[given, pg_catalog.quote_ident(given), pg_catalog.concat(
        pg_catalog.quote_ident(pg_catalog.split_part(given, '.', 1)), '.',
        pg_catalog.quote_ident(pg_catalog.substring(given, '[.](.*)')))]
    LOOP
        BEGIN
            relation := pg_catalog.to_regclass(spelling);
        EXCEPTION WHEN invalid_name OR syntax_error OR feature_not_supported THEN
            CONTINUE;
        END;
        IF relation IS NOT NULL THEN
            RETURN relation;
        END IF;
    END LOOP;
    RAISE undefined_object USING MESSAGE = pg_catalog.format('table %s does not exist', given),
        HINT = 'Give its schema too, as in app.events.';
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.is_member(relation regclass, wanted text) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM seqpat_store.table_columns(relation) AS c WHERE c.type IN ('json', 'jsonb')
            AND starts_with(wanted, c.name || '.') AND wanted <> c.name || '.');
END $$;

-- The columns that names mean: exactly as they are written, or else as SQL reads them. A name that
-- goes on from a JSON column's with a dot is a member of that column, and stays as it is.
CREATE OR REPLACE FUNCTION seqpat_store.columns_named(relation regclass, given text[])
RETURNS text[] LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    present text[] := ARRAY(
        SELECT attname::text FROM pg_attribute
        WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped ORDER BY attnum);
    wanted text;
    meant text;
    names text[] := '{}';
BEGIN
    FOREACH wanted IN ARRAY array_remove(given, NULL) LOOP
        meant := CASE WHEN wanted = ANY (present) THEN wanted
            WHEN seqpat_store.is_member(relation, wanted) THEN wanted
            WHEN wanted ~ '^("([^"]|"")+"|[A-Za-z_][A-Za-z_0-9]*)$' THEN (parse_ident(wanted))[1] END;
        IF (meant = ANY (present) OR seqpat_store.is_member(relation, wanted)) IS NOT TRUE THEN
            RAISE undefined_object USING
                MESSAGE = format('table %s has no column %s', relation, to_json(wanted)),
                HINT = format('Its columns are: %s.', array_to_string(present, ', '));
        END IF;
        names := names || meant;
    END LOOP;
    RETURN names;
END $$;

CREATE OR REPLACE FUNCTION seqpat_store.attachment(wanted text) RETURNS seqpat_store.attachments
LANGUAGE plpgsql STABLE AS $$
DECLARE
    dataset integer := (seqpat_store.dataset(wanted)).id;
    a seqpat_store.attachments;
BEGIN
    SELECT * INTO a FROM seqpat_store.attachments WHERE dataset_id = dataset;
    PERFORM seqpat_store.require(FOUND,
        format('dataset %s is not attached to a table', to_json(wanted)),
        'The column seqpat.datasets.attached_table shows those that are.');
    RETURN a;
END $$;

-- Null if there is none. Unlike to_regclass, it needs no privilege on the schema.
CREATE OR REPLACE FUNCTION seqpat_store.attached_table(a seqpat_store.attachments) RETURNS regclass
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT c.oid FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace
            WHERE n.nspname = a.table_schema::name AND c.relname = a.table_name::name);
END $$;

-- A table and its partitions at every level, parents first. Unlike pg_partition_tree, it locks none.
-- A partition whose DETACH CONCURRENTLY has begun is left out, as it is from queries.
CREATE OR REPLACE FUNCTION seqpat_store.family(relation regclass) RETURNS oid[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE members (id) AS (
            SELECT relation::oid
            UNION SELECT i.inhrelid FROM members JOIN pg_inherits AS i ON i.inhparent = members.id
            WHERE NOT i.inhdetachpending
        ) SELECT id FROM members);
END $$;

-- Whether this role may alter a table and all its partitions.
CREATE OR REPLACE FUNCTION seqpat_store.owns_family(relation regclass) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT bool_and(pg_has_role(c.relowner, 'USAGE'))
            FROM unnest(seqpat_store.family(relation)) AS id JOIN pg_class AS c ON c.oid = id);
END $$;

-- The attached table, once it is clear that this role can follow it exactly.
CREATE OR REPLACE FUNCTION seqpat_store.checked_table(a seqpat_store.attachments) RETURNS regclass
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    relation regclass := seqpat_store.attached_table(a);
    problem text;
BEGIN
    IF relation IS NULL THEN
        RAISE undefined_object USING
            MESSAGE = format('the attached table %I.%I does not exist', a.table_schema, a.table_name),
            HINT = 'If it was renamed, give the new name to "seqpat reattach" or Dataset.reattach. '
                'If it was dropped, bring it back, or detach the dataset.';
    END IF;
    SELECT format('%s %s', c.oid::regclass, why) INTO problem
    FROM pg_class AS c, LATERAL (SELECT CASE
        WHEN c.relkind = 'f' THEN 'is a foreign table, which can change without firing a trigger'
        WHEN c.relkind NOT IN ('r', 'p') THEN 'is not a table'
        WHEN c.relnamespace = 'seqpat_store'::regnamespace THEN 'is one of seqpat-sql''s own'
        WHEN c.oid = seqpat_store.first_in_citus(ARRAY[c.oid])
            THEN 'is managed by Citus, so its writes fire no trigger here: attach an ordinary table'
        WHEN c.relpersistence <> 'p'
            THEN 'is temporary or unlogged, so it can be emptied without firing a trigger'
        WHEN c.oid = relation AND c.relispartition THEN 'is a partition: attach its parent'
        WHEN c.relkind = 'r' AND NOT c.relispartition
            AND EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent))
            THEN 'uses inheritance, which unlike partitioning is not supported'
        WHEN EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = c.oid)
            AND NOT EXISTS (
                SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgenabled IN ('A', 'R')
                    AND tgname ~ format('^seqpat_%s_(row|replica)$', a.dataset_id))
            AND NOT seqpat_store.owns_family(relation)
            THEN 'is written by logical replication, so its owner must attach it, or sync it once'
    END) AS fault (why)
    WHERE c.oid = ANY (seqpat_store.family(relation)) AND why IS NOT NULL LIMIT 1;
    IF FOUND THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('cannot follow %s: %s', relation, problem);
    END IF;
    IF NOT (has_table_privilege(relation, 'SELECT') AND has_schema_privilege(a.table_schema, 'USAGE'))
    THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('role %I may not read table %s', current_user, relation),
            HINT = 'It needs the SELECT privilege on the table, and USAGE on its schema.';
    END IF;
    IF row_security_active(relation) THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('row-level security hides rows of %s from role %I', relation, current_user),
            HINT = 'A dataset holds every row. Use a role that is exempt, such as one with BYPASSRLS.';
    END IF;
    RETURN relation;
END $$;

-- The table's columns. A domain counts as its base type, so that sorting runs none of its checks.
-- `sort_type` is null for types whose input could run such code, or that cannot be unnested.
CREATE OR REPLACE FUNCTION seqpat_store.table_columns(relation regclass)
RETURNS TABLE (
    name text, type text, sort_type text, sort_collation text, key_position integer, virtual boolean,
    type_id oid
) LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE types (number, id, modifier) AS (
        SELECT attnum, atttypid, atttypmod FROM pg_attribute
        WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT types.number, t.typbasetype, t.typtypmod
        FROM types JOIN pg_type AS t ON t.oid = types.id AND t.typtype = 'd'
    )
    SELECT a.attname::text COLLATE "default",
        CASE WHEN t.oid = 'bpchar'::regtype AND types.modifier < 0 THEN 'text'
            ELSE format_type(t.oid, NULL) END,
        CASE WHEN t.typcategory <> 'A' AND t.typarray <> 0
            AND (t.typtype IN ('b', 'e') OR t.typnamespace = 'pg_catalog'::regnamespace)
            THEN format('%s.%I', t.typnamespace::regnamespace, t.typname) COLLATE "default" END,
        nullif(a.attcollation, 0)::regcollation::text,
        (SELECT array_position(k.conkey, a.attnum) FROM pg_constraint AS k
         WHERE k.conrelid = relation AND k.contype = 'p'),
        a.attgenerated = 'v', t.oid
    FROM types JOIN pg_type AS t ON t.oid = types.id AND t.typtype <> 'd'
    JOIN pg_attribute AS a ON a.attrelid = relation AND a.attnum = types.number;
END $$;

-- A dataset's triggers, on whatever tables they are. Those that a stranger put on a temporary table
-- do nothing, and must not make work for sync either.
CREATE OR REPLACE FUNCTION seqpat_store.triggers_of(dataset integer) RETURNS SETOF oid
LANGUAGE plpgsql STABLE ROWS 5 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    routines oid[] := ARRAY[to_regproc('seqpat_store.queue_rows_' || dataset),
        to_regproc('seqpat_store.queue_reload_' || dataset)];
BEGIN
    RETURN QUERY
    SELECT t.oid FROM pg_depend AS d JOIN pg_trigger AS t ON t.oid = d.objid
    WHERE d.refclassid = 'pg_proc'::regclass AND d.refobjid = ANY (routines)
        AND d.classid = 'pg_trigger'::regclass
        AND (SELECT relpersistence <> 't' FROM pg_class WHERE oid = t.tgrelid);
END $$;

-- These types, and all that their values are made of at any depth.
CREATE OR REPLACE FUNCTION seqpat_store.types_within(outermost oid[]) RETURNS oid[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE types (id) AS (
            SELECT unnest(outermost)
            UNION
            SELECT part.id FROM types, LATERAL (
                SELECT * FROM pg_type WHERE oid = types.id OFFSET 0
            ) AS t, LATERAL (
                VALUES (t.typbasetype), (t.typelem)
                UNION ALL SELECT atttypid FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0
                UNION ALL SELECT rngsubtype FROM pg_range WHERE t.oid IN (rngtypid, rngmultitypid)
            ) AS part (id) WHERE part.id <> 0
        ) SELECT id FROM types);
END $$;

-- The versions of the catalog rows that say where a table's rows are, and whether a dataset's
-- triggers see them. A rewrite, such as SET UNLOGGED, gives a table a new file and a new TOAST
-- table. VACUUM FULL and CLUSTER, which keep every row, keep the id of the TOAST table too.
CREATE OR REPLACE FUNCTION seqpat_store.table_versions(dataset integer, tables oid[])
RETURNS TABLE (id oid, version text) LANGUAGE plpgsql STABLE ROWS 5
SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT oid, concat('storage', coalesce(nullif(reltoastrelid, 0), relfilenode)) FROM pg_class
    WHERE oid = ANY (tables)
    UNION ALL
    SELECT tgrelid, concat('trigger', xmin, ctid) FROM pg_trigger
    WHERE tgrelid = ANY (tables) AND starts_with(tgname, format('seqpat_%s_', dataset));
END $$;

-- A digest that changes with all that can alter the whole table's rows, or their meaning, without a
-- trigger firing. It is made of the catalog rows' versions, so a change that was undone still shows.
CREATE OR REPLACE FUNCTION seqpat_store.signature(a seqpat_store.attachments, relation regclass)
RETURNS text LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    types oid[] := seqpat_store.types_within(ARRAY(
        SELECT atttypid FROM pg_attribute
        WHERE attrelid = relation AND attname = ANY (a.captured_columns::name[])));
BEGIN
    RETURN (
        SELECT encode(sha256(convert_to(string_agg(version, ' ' ORDER BY version), 'UTF8')), 'hex')
        FROM (
            SELECT concat('column', xmin, ctid) FROM pg_attribute
            WHERE attrelid = relation AND attname = ANY (a.captured_columns::name[])
            UNION ALL
            SELECT concat('key', xmin, ctid) FROM pg_constraint
            WHERE conrelid = relation AND contype = 'p'
            UNION ALL
            SELECT v.version FROM seqpat_store.table_versions(a.dataset_id, ARRAY[relation::oid]) AS v
            UNION ALL
            SELECT concat('label', xmin, ctid) FROM pg_enum WHERE enumtypid = ANY (types)
            UNION ALL
            SELECT concat('field', xmin, ctid) FROM pg_attribute WHERE attnum > 0
                AND attrelid = ANY (ARRAY(SELECT typrelid FROM pg_type WHERE oid = ANY (types)))
        ) AS versions (version));
END $$;

-- A partitioned table's members are the partitions that hold its rows. This is the signature of
-- each, by its id. While that stays the same, the queue has every change to the member's rows. It
-- is null for one whose triggers are not in order, which vouches for nothing.
CREATE OR REPLACE FUNCTION seqpat_store.member_signatures(dataset integer, relation regclass)
RETURNS jsonb LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp {planner} AS $$
BEGIN
    IF (SELECT relkind <> 'p' FROM pg_class WHERE oid = relation) THEN
        RETURN '{}';
    END IF;
    RETURN (
        WITH RECURSIVE lineages (id, version) AS (
            SELECT relation::oid, ''
            UNION ALL
            SELECT i.inhrelid, concat(above.version, i.xmin, i.ctid)
            FROM lineages AS above JOIN pg_inherits AS i ON i.inhparent = above.id
            WHERE NOT i.inhdetachpending
        )
        SELECT coalesce(jsonb_object_agg(id, signature), '{}') FROM (
            SELECT id, CASE WHEN every(version IS NOT NULL)
                THEN string_agg(version, ' ' ORDER BY version COLLATE "C") END
            FROM (
                TABLE lineages
                UNION ALL
                SELECT * FROM seqpat_store.table_versions(dataset, ARRAY(SELECT id FROM lineages))
                UNION ALL
                SELECT member, NULL FROM seqpat_store.triggers_to_mend(dataset, relation)
            ) AS versions GROUP BY id
        ) AS signed (id, signature)
        WHERE (SELECT relkind = 'r' FROM pg_class WHERE oid = id));
END $$;

-- The members whose stored and queued rows no longer tell what they hold, given their signatures of
-- now: those that have come, gone or changed since the last sync, and those that were truncated.
CREATE OR REPLACE FUNCTION seqpat_store.stale_members(a seqpat_store.attachments, members jsonb)
RETURNS text[] LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        SELECT id FROM jsonb_object_keys(a.members || members) AS id
        WHERE (a.members ->> id = members ->> id) IS NOT TRUE
        UNION
        SELECT q.cells[1] COLLATE "default" FROM seqpat_store.queue AS q
        WHERE a.members <> '{}' AND q.dataset_id = a.dataset_id AND q.copies = 0
            AND a.members ? q.cells[1]);
END $$;

-- A TRUNCATE or a rewrite makes a table look empty to an older snapshot. So the files that ours
-- shows for these tables must be those of the present.
CREATE OR REPLACE FUNCTION seqpat_store.rewritten_since_snapshot(tables oid[]) RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT EXISTS (SELECT FROM pg_class WHERE oid = ANY (tables) AND relkind = 'r'
                   AND relfilenode IS DISTINCT FROM pg_relation_filenode(oid))
$$;
