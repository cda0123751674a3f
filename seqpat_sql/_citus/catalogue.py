"""The installed routines, tables and views, and what each of them reaches."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from seqpat_sql._citus.sql_text import STORE, Usage, tidied, usage
from seqpat_sql._session.session import Session

MOVED = ("items", "blocks", "event_data", "nodes", "spilled_terminals", "chains")
"""The tables that only the workers have."""
COPIED = ("trees", "sequences")
"""Those that the coordinator has too."""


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
    header: str
    """Its definition, up to the body."""
    body: str
    inputs: list[Column]
    outputs: list[Column]
    signature: str
    result: str
    type: str
    returns_row: bool
    returns_set: bool
    volatile: bool
    strict: bool
    search_path: str | None

    @property
    def key(self) -> str:
        """What the declarations call it."""
        return f"{self.schema}.{self.name}".removeprefix(STORE)

    @property
    def definition(self) -> str:
        return f"{self.header}AS $function${self.body}$function$"

    @property
    def usage(self) -> Usage:
        return usage(self.body)


class Catalogue:
    """Read it with `search_path` set to `pg_catalog`, so that every name of ours is qualified.

    Names in `seqpat_store` lose their schema here.
    """

    def __init__(self, session: Session):
        self.routines: dict[str, Routine] = {}
        for row in session.run("installed_routines"):
            schema, name, definition, body, parameters, *rest = row
            header = definition.partition("\nAS $function")[0] + "\n"
            inputs = [Column(name, type) for name, type, mode in parameters if mode in "ibv"]
            outputs = [Column(name, type) for name, type, mode in parameters if mode in "obt"]
            routine = Routine(schema, name, header, tidied(body), inputs, outputs, *rest)
            self.routines[routine.key] = routine
        self.relations = {
            f"{schema}.{name}".removeprefix(STORE): Relation(
                schema, name, kind, [Column(*each) for each in columns], tidied(query)
            )
            for schema, name, kind, columns, query in session.run("installed_relations")
        }

    def called(self, text: str) -> list[Routine]:
        """The routines that some SQL calls by itself."""
        keys = dict.fromkeys(name.removeprefix(STORE) for name in usage(text).calls)
        return [self.routines[key] for key in keys if key in self.routines]

    def reached(
        self, first: Iterable[Routine], goes_on: Callable[[Routine], bool] = lambda routine: True
    ) -> list[Routine]:
        """These routines and all that they call, each after those that it calls."""
        entered: set[str] = set()
        found: list[Routine] = []

        def visit(routines: Iterable[Routine]) -> None:
            for routine in routines:
                if routine.key not in entered:
                    entered.add(routine.key)
                    visit(self.called(routine.body) if goes_on(routine) else ())
                    found.append(routine)

        visit(first)
        return found

    def tables(self, *texts: str) -> set[str]:
        """The tables and views that some SQL names by itself."""
        names = {name.removeprefix(STORE) for text in texts for name in usage(text).names}
        return {name for name in names & self.relations.keys() if self.relations[name].kind != "c"}

    def needs_workers(self, text: str) -> bool:
        bodies = (each.body for each in self.reached(self.called(text)))
        return not self.tables(text, *bodies).isdisjoint(MOVED)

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
        for name in sorted(self.tables(view.query)):
            part = self.relations[name]
            inner = [] if part.name in MOVED else self.parts(part)
            found += [each for each in (*inner, part) if each not in found]
        return found
