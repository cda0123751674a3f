"""Alembic's entry point.

`Database.upgrade` has Alembic write the revisions out as SQL, and runs that in its own or its
caller's transaction. So a revision is plain SQL, and never reads from the database in Python.
"""

from alembic import context

# Our history lives in our schema, clear of any that the application keeps.
context.configure(
    dialect_name="postgresql",
    dialect_opts={"paramstyle": "named"},
    version_table_schema="seqpat_store",
    transactional_ddl=False,
)
context.run_migrations()
