"""Derives the workers' routines from the installed ones.

Citus must never plan a routine's own SQL. So each shard gets a schema with copies that name that
shard's tables, which are ordinary tables on its worker. Every node has every copy, so a shard can
move. Row types, and routines that reach no table, are shared in `seqpat_worker`.
"""

import re
from collections.abc import Iterator

from seqpat_sql._citus.catalogue import COPIED, MOVED, Catalogue, Relation, Routine
from seqpat_sql._citus.declarations import SENT, Declarations
from seqpat_sql._citus.scripts import row_type, script, template
from seqpat_sql._citus.sql_text import NAME, STORE, is_call, with_qualifier

Shards = dict[int, dict[str, str]]
"""The name of each table's shard, by the id of the shard of `trees`."""

_FROM_CONTEXT = {"resolved"}
"""Routines of the coordinator's whose answer comes with the call."""


def worker_statements(declared: Declarations, shards: Shards) -> Iterator[str]:
    catalogue = declared.catalogue
    rows_of = _rows_of(catalogue)
    copied, stubs = needed(declared)
    shared = {each.name for each in stubs} | _FROM_CONTEXT
    shared |= {each.name for each in copied if not _reaches_a_table(declared, each)}

    def typed(text: str) -> str:
        return text.replace(STORE, "seqpat_worker.")

    def renamed(text: str, shard: int) -> str:
        def rename(match: re.Match[str]) -> str:
            name = match[0].partition(".")[2]
            if is_call(text, match):
                return f"seqpat_{'worker' if name in shared else f'shard_{shard}'}.{name}"
            if not match[0].startswith(STORE):
                return match[0]  # A message mentions it.
            if name in (*MOVED, *COPIED):
                return f"seqpat_shards.{shards[shard][name]}"
            return "seqpat_worker.sent_dataset()" if name == "datasets" else typed(match[0])

        return NAME.sub(rename, text)

    def copy(routine: Routine, shard: int = 0) -> str:
        # The owner makes every call, so no copy needs to lend its rights.
        start, bracket, rest = routine.header.replace(" SECURITY DEFINER", "").partition("(")
        header = renamed(start + bracket, shard) + typed(rest)
        body = routine.body
        for table in catalogue.tables(body) & {*MOVED, *COPIED}:
            body = with_qualifier(body, table, shards[shard][table])
        return routine._replace(header=header, body=renamed(body, shard)).definition

    yield "CREATE SCHEMA seqpat_worker"
    for key, each in catalogue.relations.items():
        if each.schema == "seqpat_store" and each.kind != "v":
            yield typed(row_type(STORE + key, each.columns))
    yield from script("worker").split("\n\n\n")
    yield from (typed(template("stub", **stub._asdict())) for stub in stubs)
    yield from (copy(each) for each in copied if each.name in shared)
    for shard in shards:
        yield f"CREATE SCHEMA seqpat_shard_{shard}"
        yield from (copy(each, shard) for each in copied if each.name not in shared)
        yield renamed(rows_of, shard)


def needed(declared: Declarations) -> tuple[list[Routine], list[Routine]]:
    """The routines that a worker gets copies of, and those of the coordinator's that they name."""
    first = [*declared.at(*SENT), *filter(declared.goes_whole, declared.at("question"))]
    reached = [each for each in declared.on_worker(first) if each.key not in _FROM_CONTEXT]
    copied = [each for each in reached if each in first or declared.is_portable(each)]
    return copied, [each for each in reached if each not in copied]


def _reaches_a_table(declared: Declarations, routine: Routine) -> bool:
    reached = declared.on_worker([routine])
    bodies = (each.body for each in reached if each == routine or declared.is_portable(each))
    return bool(declared.catalogue.tables(*bodies))


def _rows_of(catalogue: Catalogue) -> str:
    listings = {name: ("", template("table_of_tree", table=name, tree="tree_id")) for name in MOVED}
    for view in filter(catalogue.lists_by_tree, catalogue.views()):
        # A view that depended on a shard would go when the shard moved, so its parts become CTEs.
        parts = (f"{x.name} AS NOT MATERIALIZED ({_of_one_tree(x)})" for x in catalogue.parts(view))
        listings[view.name] = "WITH " + ", ".join(parts), _of_one_tree(view)
    cases = (
        template("rows_of_case", name=name, parts=parts, query=query)
        for name, (parts, query) in listings.items()
    )
    return template("rows_of", cases="\n".join(cases))


def _of_one_tree(part: Relation) -> str:
    if part.name == "datasets":
        return f"SELECT * FROM {STORE}datasets"
    if part.name in (*MOVED, *COPIED):
        tree = "id" if part.name == "trees" else "tree_id"
        return template("table_of_tree", table=part.name, tree=tree)
    query = part.query
    return NAME.sub(lambda x: x[0] if is_call(query, x) else x[0].partition(".")[2], query)
