"""Has a release write its dump, describe its surface and pin its SQL. Run it once for each release:

    PYTHONPATH=RELEASE_CHECKOUT python tests/promises/record.py SUPERUSER_URL PG_DUMP

Use the oldest supported server and its pg_dump, so that every server can restore the file.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

import contents
import psycopg
from contents import CAPS, DEFAULTS, EDITS, OWNER, READER, ROLES, WRITER
from pins import pins_of
from psycopg.conninfo import make_conninfo
from surface import describe

import seqpat_sql

TABLES = """
CREATE SCHEMA app;
CREATE TABLE app.events (id int PRIMARY KEY, visitor int, action text, at timestamptz, note text);
CREATE TABLE app.parted (LIKE app.events, PRIMARY KEY (id)) PARTITION BY RANGE (id);
CREATE TABLE app.early PARTITION OF app.parted FOR VALUES FROM (MINVALUE) TO (20);
CREATE TABLE app.late PARTITION OF app.parted FOR VALUES FROM (20) TO (MAXVALUE);
"""
# Times tie, and run against the ids. Some rows give no event.
ROWS = """
INSERT INTO {table}
SELECT n, nullif(n % 4, 3), nullif(substr('abcabbac ', n * n * n % 41 % 9 + 1, 1), ' '),
    timestamptz '2024-05-01 00:00Z' + n * 7 % 10 * interval '1 hour',
    CASE WHEN n % 3 = 0 THEN 'note ' || n END
FROM generate_series(1, 40) AS n
"""
QUEUED = """
INSERT INTO {table} VALUES (41, 0, 'a', '2024-05-02 00:00Z', 'last'), (42, 9, 'new', NULL, NULL),
    (0, 1, 'b', '2024-05-01 04:30Z', NULL), (43, NULL, 'a', NULL, NULL);
UPDATE {table} SET action = 'c' WHERE id = 8;
UPDATE {table} SET id = 50 WHERE id = 2;
DELETE FROM {table} WHERE id IN (10, 21)
"""


def fill(connection):
    db = seqpat_sql.connect(connection)
    db.upgrade()
    db.grant(READER)
    db.grant(WRITER, write=True)
    db.create_dataset("dropped")
    for name, edits in EDITS.items():
        dataset = db.create_dataset(name, length_cap=CAPS.get(name))
        for kind, *given in edits:
            getattr(dataset, kind)(*given)
    db.drop_dataset("dropped")
    for name, (by, min_support, min_confidence) in DEFAULTS.items():
        db.dataset(name).tune(by=by, min_support=min_support, min_confidence=min_confidence)
    db.dataset("timed").tune(min_support_ratio=0.05)
    split = db.create_dataset("split", **contents.SPLIT)
    for kind, *given in contents.SPLIT_EDITS:
        getattr(split, kind)(*given)
    db.create_dataset("shaped", **contents.SHAPING).insert_many(contents.RAW_CLICKS)

    def on_both_tables(statements):
        for table in "app.events", "app.parted":
            connection.execute(statements.format(table=table))

    connection.execute(TABLES)
    connection.execute(f"GRANT USAGE ON SCHEMA app TO {WRITER}")
    on_both_tables(f"{ROWS}; GRANT SELECT ON {{table}} TO {WRITER}")
    columns = {"sequence": "visitor", "item": "action", "time": "at", "data": "note"}
    db.attach("followed", table="app.events", **columns)
    db.attach("parted", table="app.parted", by="sequences", **columns)
    db.attach("whole", table="app.events", item="action")
    db.attach("sessions", table="app.events", **contents.FOLLOWED_SESSIONS)
    on_both_tables(QUEUED)
    (revision,) = connection.execute("SELECT seqpat.schema_version()").fetchone()

    connection.execute(f"CREATE SCHEMA mine; GRANT USAGE ON SCHEMA mine TO {READER}")
    views = connection.execute("SELECT viewname FROM pg_views WHERE schemaname = 'seqpat'")
    for (name,) in views.fetchall():
        connection.execute(f"CREATE VIEW mine.view_{name} AS SELECT * FROM seqpat.{name}")
    for name, call in contents.function_calls(revision).items():
        connection.execute(f"CREATE VIEW mine.function_{name} AS SELECT * FROM {call}")
    connection.execute(f"GRANT SELECT ON ALL TABLES IN SCHEMA mine TO {READER}")
    return revision


def main(server_url, pg_dump):
    url = make_conninfo(server_url, dbname="released")
    with psycopg.connect(server_url, autocommit=True) as admin:
        for role in ROLES:
            admin.execute(f"CREATE ROLE {role}")
        admin.execute(f"CREATE DATABASE released OWNER {OWNER} TEMPLATE template0 ENCODING 'UTF8'")
        try:
            with psycopg.connect(url, autocommit=True, options=f"-c role={OWNER}") as connection:
                revision = fill(connection)
            options = ["--no-owner", "--rows-per-insert=1000"]
            dump = subprocess.check_output([pg_dump, *options, url], encoding="utf-8")
        finally:
            admin.execute("DROP DATABASE released WITH (FORCE)")
            admin.execute(f"DROP ROLE {', '.join(ROLES)}")
    # Without psql's own commands, any client can run it.
    dump = re.sub(r"^\\(un)?restrict .*\n|^--\n-- .*\n--\n+", "", dump, flags=re.MULTILINE)
    folder = Path(__file__).parent / revision
    folder.mkdir(exist_ok=True)
    (folder / "dump.sql").write_text(dump, "utf-8")
    (folder / "surface.json").write_text(json.dumps(describe(), indent=1) + "\n")
    pins = pins_of(Path(seqpat_sql.__file__).parents[1], seqpat_sql.__version__)
    (folder / "pins.json").write_text(json.dumps(pins, indent=1) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
