"""Derives the workers' routines from the installed ones.

Citus must never plan a routine's own SQL. So each shard gets a schema with copies that name that
shard's tables, which are ordinary tables on its worker. Every node has every copy, so a shard can
move. Row types, and routines that reach no table, are shared in `seqpat_worker`.
"""

import re
from collections.abc import Iterator, Mapping

from seqpat_sql._citus.catalogue import (
    COPIED,
    MOVED,
    NAME,
    RESOLVING,
    STORE,
    Catalogue,
    Relation,
    Routine,
)
from seqpat_sql._citus.scripts import row_type, script

_CONTEXT = "pg_catalog.current_setting('seqpat_call.context')"
"""What the coordinator sends with a call: a question's slice, or else the row of a dataset."""
_DATASETS = f"unnest(ARRAY[{_CONTEXT}::seqpat_worker.datasets])"
_UNALIASED = re.compile(r"\b(?:FROM|JOIN|UPDATE|INTO)\s+seqpat_store\.(\w+)\b(?!\(|\s+AS\b)")
"""A table that a query may refer to by its own name."""


def worker_statements(
    catalogue: Catalogue, shards: Mapping[int, Mapping[str, str]]
) -> Iterator[str]:
    """`shards` gives the name of each table's shard, by the id of the shard of `trees`."""
    rows_of = _rows_of(catalogue)
    questions, helpers = _needed(catalogue, rows_of)
    shared = {each.name for each in helpers if not catalogue.tables(each.body)}

    def renamed(text: str, shard: int = 0) -> str:
        def rename(match: re.Match[str]) -> str:
            name = match[1].partition(".")[2]
            if match[2]:
                return f"seqpat_{'worker' if name in shared else f'shard_{shard}'}.{name}("
            if not match[1].startswith(STORE):
                return match[0]  # A message mentions it.
            if name in (*MOVED, *COPIED):
                return f"seqpat_shards.{shards[shard][name]}"
            return _DATASETS if name == "datasets" else f"seqpat_worker.{name}"

        # The owner makes every call, so no copy needs to lend its rights.
        text = text.replace(" SECURITY DEFINER", "", 1)
        text = _UNALIASED.sub(r"\g<0> AS \1", text)
        return NAME.sub(rename, text.replace(RESOLVING, f"{_CONTEXT}::{STORE}slice"))

    yield "CREATE SCHEMA seqpat_worker"
    yield row_type("seqpat_worker.datasets", catalogue.relations[f"{STORE}datasets"].columns)
    for each in catalogue.relations.values():
        if each.kind == "c":
            yield renamed(row_type(STORE + each.name, each.columns))
    yield script("worker", name="read", volatility="STABLE")
    yield script("worker", name="write", volatility="VOLATILE")
    yield from (renamed(each.definition) for each in helpers if each.name in shared)
    own = [each.definition for each in (*helpers, *questions) if each.name not in shared]
    for shard in shards:
        yield f"CREATE SCHEMA seqpat_shard_{shard}"
        yield from (renamed(definition, shard) for definition in (*own, rows_of))


def _needed(catalogue: Catalogue, rows_of: str) -> tuple[list[Routine], list[Routine]]:
    """The questions that a worker can answer whole, and all the private routines that it needs."""
    routines = catalogue.routines.values()
    questions = [q for q in routines if catalogue.is_question(q) and catalogue.can_go_whole(q)]
    calls = [
        f"{STORE}{each.name}()"
        for each in routines
        if catalogue.is_routed(each) or catalogue.is_split(each)
    ]
    bodies = [question.body.replace(RESOLVING, "") for question in questions]
    reached = catalogue.reached(" ".join([*calls, *bodies, rows_of]))
    return questions, reached


def _rows_of(catalogue: Catalogue) -> str:
    """The routine that lists one tree's rows of a table or a view, as text."""
    queries = {
        name: f"SELECT r::text FROM {STORE}{name} AS r WHERE r.tree_id = $1" for name in MOVED
    }
    for view in filter(catalogue.lists_by_tree, catalogue.views()):
        queries[view.name] = _of_one_tree(catalogue, view)
    cases = "".join(
        f"WHEN '{name}' THEN RETURN QUERY {query};\n" for name, query in queries.items()
    )
    return (
        f"CREATE FUNCTION {STORE}rows_of(integer, text) RETURNS SETOF text LANGUAGE plpgsql STABLE"
        f" AS $rows$ BEGIN CASE $2 {cases} END CASE; END $rows$"
    )


def _of_one_tree(catalogue: Catalogue, view: Relation) -> str:
    """A view that depended on a shard would go when the shard moved, so its parts become CTEs."""

    def unqualified(query: str) -> str:
        return NAME.sub(lambda name: name[0] if name[2] else name[1].partition(".")[2], query)

    def query_of(part: Relation) -> str:
        if part.kind == "v" and part.name not in MOVED:
            return unqualified(part.query)
        return f"SELECT * FROM {STORE}{part.name}" + " WHERE id = $1" * (part.name == "trees")

    parts = ", ".join(
        f"{part.name} AS NOT MATERIALIZED ({query_of(part)})" for part in catalogue.parts(view)
    )
    return f"WITH {parts} SELECT listed::text FROM ({unqualified(view.query)}) AS listed"
