"""Where each routine runs, as `sql/citus/routines.toml` declares it, checked against its body."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from seqpat_sql._citus.catalogue import COPIED, MOVED, Catalogue, Routine
from seqpat_sql._citus.scripts import FOLDER
from seqpat_sql._citus.sql_text import STORE
from seqpat_sql._errors import SeqpatError

PLACES = (
    "coordinator",
    "anywhere",
    "beside_tree",
    "reads_tree",
    "writes_tree",
    "split",
    "question",
)
SENT = ("reads_tree", "writes_tree", "split")
"""The places of the routines that the coordinator sends to workers."""

_TREE_TABLES = {*MOVED, *COPIED}
_UNREADABLE = {"execute", "truncate", "copy"}
"""Statements whose tables or writes cannot be told from a routine's text."""


class Declarations:
    def __init__(self, catalogue: Catalogue):
        self.catalogue = catalogue
        self._declared: dict[str, Any] = tomllib.loads(
            (FOLDER / "routines.toml").read_text("utf-8")
        )
        self._places = {key: place for place in PLACES for key in self._declared[place]}

    def place(self, routine: Routine) -> str | None:
        return self._places.get(routine.key)

    def at(self, *places: str) -> list[Routine]:
        return [each for each in self.catalogue.routines.values() if self.place(each) in places]

    def details(self, routine: Routine) -> Any:
        """What is declared of a question, or of a routine that writes or is split."""
        return self._declared[self._places[routine.key]][routine.key]

    def datasets(self, question: Routine) -> list[str]:
        """The parameters that name a dataset or a slice."""
        return list(self.details(question).get("datasets", ["dataset"]))

    def goes_whole(self, question: Routine) -> bool:
        return self.place(question) == "question" and bool(self.details(question).get("whole"))

    def has(self, routine: Routine, exception: str) -> bool:
        return routine.key in self._declared["exceptions"][exception]

    def on_worker(self, first: list[Routine]) -> list[Routine]:
        """What these reach on a worker. The coordinator's routines only raise an error there."""
        return self.catalogue.reached(first, lambda each: each in first or self.is_portable(each))

    def is_portable(self, routine: Routine) -> bool:
        return self.place(routine) not in ("coordinator", "question")

    def check(self, defined: set[str]) -> None:
        """Refuse a routine among those `defined` that is undeclared, or is not as declared."""
        routines = self.catalogue.routines
        listed = Counter(key for place in PLACES for key in self._declared[place])
        names = Counter(each.name for each in self.at(*PLACES) if self.place(each) != "coordinator")
        faults = [
            *(f"{key} is declared twice" for key, count in listed.items() if count > 1),
            *(f"{key} is declared, but does not exist" for key in listed if key not in routines),
            *(f"{name} is in both schemas" for name, count in names.items() if count > 1),
            *(f"{key} is not declared" for key in routines if key in defined - listed.keys()),
            *(f"{each.key} {fault}" for each in self.at(*PLACES) for fault in self._faults(each)),
        ]
        if faults:
            raise SeqpatError(
                "the routines cannot be spread over a cluster as sql/citus/routines.toml declares "
                f"them: {'; '.join(faults)}"
            )

    def _faults(self, routine: Routine) -> Iterator[str]:
        if self.has(routine, "upkeep"):
            return
        place, tables = self.place(routine), self.catalogue.tables(routine.body)
        if routine.search_path not in (None, "pg_catalog, pg_temp"):
            yield "has a search_path that could hide the tables that it uses"
        if place in ("coordinator", "question", "anywhere"):
            yield from (f"names {name}, which only workers have" for name in tables & {*MOVED})
        if place != "writes_tree":
            # A trigger sends the coordinator's changes of `trees` on to the workers.
            allowed = _own_writes(routine) - {*MOVED, "sequences"} if place == "coordinator" else ()
            yield from (f"writes {name}" for name in _own_writes(routine).difference(allowed))
        if self.is_portable(routine) or self.goes_whole(routine):
            yield from self._faults_on_worker(routine, tables)
        if place in SENT:
            yield from self._faults_in_sending(routine)
        elif place == "question":
            yield from self._faults_in_asking(routine)
        elif routine.schema == "seqpat" and self.catalogue.needs_workers(routine.body):
            yield "reads from the workers, so it must be declared as a question"

    def _faults_on_worker(self, routine: Routine, tables: set[str]) -> Iterator[str]:
        words, knows_dataset = routine.usage.words, self.has(routine, "own_dataset")
        for name in sorted(tables - _TREE_TABLES - ({"datasets"} if knows_dataset else set())):
            yield f"names {name}, which only the coordinator has"
        if tables & {*COPIED} and "dataset_id" in words and not knows_dataset:
            yield "uses dataset_id, but a worker has only some of a dataset's rows"
        for word in sorted(words & _UNREADABLE):
            yield f"uses {word.upper()}, which hides what it does"

    def _faults_in_sending(self, routine: Routine) -> Iterator[str]:
        place = self.place(routine)
        if routine.volatile != (place == "writes_tree"):
            yield "must be VOLATILE if it writes, and otherwise must not be"
        if place == "split":
            if not any(map(self._holds_trees, self._types(routine, self.details(routine)))):
                yield f"has no array of trees or of their rows called {self.details(routine)}"
        elif routine.inputs[:1] != [("tree", "integer")]:
            yield "does not take a tree first"
        if place == "writes_tree":
            reached = self.on_worker([routine])
            written = {name for each in reached for name in _own_writes(each)}
            if written != {*self.details(routine)["tables"]}:
                yield f"writes {', '.join(sorted(written)) or 'nothing'}"

    def _faults_in_asking(self, question: Routine) -> Iterator[str]:
        datasets = self.datasets(question)
        yield from (f"has no parameter {x}" for x in datasets if not self._types(question, x))
        if question.volatile:
            yield "is VOLATILE, so it would not keep to one moment"
        if question.usage.calls.count(f"{STORE}resolved") > len(datasets):
            yield f"resolves more datasets than {' and '.join(datasets)}"
        if self.goes_whole(question) and len(datasets) > 1:
            yield "has two datasets, so it cannot go to one worker"

    def _types(self, routine: Routine, parameter: str) -> list[str]:
        return [type for name, type in routine.inputs if name == parameter]

    def _holds_trees(self, type: str) -> bool:
        row = self.catalogue.relations.get(type.removeprefix(STORE).removesuffix("[]"))
        if row is None:
            return type == "integer[]"
        return type.endswith("[]") and ("tree", "integer") in row.columns


def _own_writes(routine: Routine) -> set[str]:
    return {name.removeprefix(STORE) for name in routine.usage.writes}
