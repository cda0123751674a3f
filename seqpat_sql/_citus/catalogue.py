"""The installed routines and views, and where each of them can run."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from seqpat_sql._session.session import Session

STORE = "seqpat_store."
MOVED = ("items", "blocks", "event_data", "nodes", "spilled_terminals", "chains")
"""The tables that only the workers have."""
COPIED = ("trees", "sequences")
"""Those that the coordinator has too."""
SPLIT = {
    **dict.fromkeys(["loci", "supports_of"], "trees"),
    **dict.fromkeys(["stretches_of", "first_run_ends", "stops_on"], "arcs"),
    **dict.fromkeys(["places_of", "contexts_of", "events_of"], "loci"),
    **dict.fromkeys(["spelled", "spelled_in_place", "in_whole_sequences"], "candidates"),
    "findings": "inquiries",
}
"""Routines whose rows are those of each tree's share of one argument, in no order."""
RESOLVING = f"{STORE}resolved(dataset)"

NAME = re.compile(r"\b(seqpat(?:_store)?\.\w+)(\(?)")
"""A name of ours, and the bracket that makes it a routine's."""
_WRITE = re.compile(r"\b(INSERT INTO|UPDATE|DELETE FROM)\s+seqpat_store\.(\w+)")


class Column(NamedTuple):
    name: str
    type: str


class Relation(NamedTuple):
    schema: str
    name: str
    kind: str
    columns: list[Column]
    query: str


class Routine(NamedTuple):
    schema: str
    name: str
    definition: str
    body: str
    signature: str
    result: str
    inputs: list[Column]
    outputs: list[Column]
    type: str
    returns_row: bool
    returns_set: bool
    volatile: bool
    strict: bool


@cache
def called(text: str) -> frozenset[str]:
    return frozenset(name for name, bracket in NAME.findall(text) if bracket)


@cache
def named(text: str) -> frozenset[str]:
    """The tables, views and types in some SQL."""
    return frozenset(name for name, bracket in NAME.findall(text) if not bracket)


class Catalogue:
    """Read it with `search_path` set to `pg_catalog`, so that every name of ours is qualified."""

    def __init__(self, session: Session):
        self.routines: dict[str, Routine] = {}
        for row in session.run("installed_routines"):
            schema, name, definition, body, signature, result, parameters, *rest = row
            inputs = [Column(name, type) for name, type, mode in parameters if mode == "i"]
            outputs = [Column(name, type) for name, type, mode in parameters if mode != "i"]
            self.routines[f"{schema}.{name}"] = Routine(
                schema, name, definition, body, signature, result, inputs, outputs, *rest
            )
        self.relations = {
            f"{schema}.{name}": Relation(schema, name, kind, [Column(*c) for c in columns], query)
            for schema, name, kind, columns, query in session.run("installed_relations")
        }

    def reached(self, text: str) -> list[Routine]:
        """Every routine that some SQL calls, directly or not."""
        found: set[str] = set()
        waiting = list(called(text))
        while waiting:
            if (name := waiting.pop()) not in found and name in self.routines:
                found.add(name)
                waiting += called(self.routines[name].body)
        return [routine for name, routine in self.routines.items() if name in found]

    def tables(self, text: str) -> set[str]:
        """The tables and views that some SQL reaches through routines. Ours lose their schema."""
        names = named(text).union(*(named(each.definition) for each in self.reached(text)))
        return {
            name.removeprefix(STORE)
            for name in names & self.relations.keys()
            if self.relations[name].kind != "c"
        }

    def writes(self, routine: Routine) -> set[tuple[str, str]]:
        """Each kind of write that a routine reaches, with its table."""
        bodies = [routine.body, *(each.body for each in self.reached(routine.body))]
        return set(_WRITE.findall(" ".join(bodies)))

    def needs_workers(self, text: str) -> bool:
        return not self.tables(text).isdisjoint(MOVED)

    def is_routed(self, routine: Routine) -> bool:
        """Whether a routine does all its work in the tree that it is given, and on its worker."""
        writes = self.writes(routine)
        return (
            self._is_of_one_tree(routine)
            and (
                self.needs_workers(routine.body) or any(table == "sequences" for _, table in writes)
            )
            and self.tables(routine.body) <= {*MOVED, *COPIED, "datasets"}
            and all(
                table in (*MOVED, "sequences") or (verb, table) == ("UPDATE", "trees")
                for verb, table in writes
            )
            and self._stays_in_its_trees(self.reached(routine.body))
        )

    def is_split(self, routine: Routine) -> bool:
        return routine.schema == "seqpat_store" and routine.name in SPLIT

    def is_question(self, routine: Routine) -> bool:
        """Whether a routine is given a dataset or a slice, and reads from the workers."""
        return routine.inputs[:1] == [("dataset", "text")] and self.needs_workers(routine.body)

    def can_go_whole(self, question: Routine) -> bool:
        """Whether one tree's worker can answer a question alone, given the slice."""
        rest = question.body.replace(RESOLVING, "")
        return self.tables(rest) <= {*MOVED, "sequences"} and self._stays_in_its_trees(
            self.reached(rest)
        )

    def views(self) -> list[Relation]:
        """The public views that read from the workers."""
        return [
            view
            for view in self.relations.values()
            if (view.schema, view.kind) == ("seqpat", "v")
            and any(self.needs_workers(each.query) for each in (view, *self.parts(view)))
        ]

    def lists_by_tree(self, view: Relation) -> bool:
        """Whether a view names the workers' tables itself. Such a one never combines trees."""
        return any(part.name in MOVED for part in self.parts(view))

    def parts(self, view: Relation) -> list[Relation]:
        """The tables and views that a view is made of, each after its own parts."""
        found: list[Relation] = []
        for name in sorted(named(view.query) & self.relations.keys()):
            part = self.relations[name]
            inner = [] if part.name in MOVED else self.parts(part)
            found += [each for each in (*inner, part) if each not in found]
        return found

    def _is_of_one_tree(self, routine: Routine) -> bool:
        first, others = routine.inputs[:1], routine.inputs[1:]
        return first == [("tree", "integer")] and not any(map(self._names_a_tree, others))

    def _names_a_tree(self, column: Column) -> bool:
        row = self.relations.get(column.type.removesuffix("[]"))
        return bool(re.search(r"(^|_)trees?(_id)?$", column.name)) or any(
            map(self._names_a_tree, row.columns if row else ())
        )

    def _stays_in_its_trees(self, routines: Iterable[Routine]) -> bool:
        """A worker has only some of a dataset, so nothing there may search by dataset."""
        return all(
            each.schema == "seqpat_store" and ("dataset", "integer") not in each.inputs
            for each in routines
        )
