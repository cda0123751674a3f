"""A dataset's tree in PostgreSQL, as the update algorithm sees it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import cast

from seqpat_sql._store.session import Session
from seqpat_sql._store.statements import integers, records
from seqpat_sql._tree.rows import END, Changes, Match, NodeRow, Run, Span, TerminalRow


class PostgresTree:
    """The `StoredTree` of a locked dataset."""

    def __init__(self, session: Session, dataset: int, cap: int):
        self._run, self._dataset, self._cap = session.run, dataset, cap

    def terminals(self, spans: Sequence[Span], tails: Sequence[Span]) -> Iterable[Sequence[int]]:
        return self._run("read_terminals", (self._dataset, records(spans), records(tails)))

    def texts(self, spans: Sequence[Span]) -> list[list[int]]:
        wanted = [span for span in spans if span[1] < span[2]]
        rows = iter(self._run("read_texts", (self._dataset, records(wanted))) if wanted else ())
        return [next(rows)[0] if start < end else [] for _, start, end in spans]

    def matches(self, runs: Sequence[Run]) -> list[Match]:
        if not runs:
            return []
        text: list[int] = []
        starts = []
        for run in runs:
            starts.append((len(text), len(text) + run.suffixes, run.node, run.depth, run.known))
            text += run.text
            text[-1] = END
        arguments = self._dataset, self._cap, integers(text), records(starts)
        return cast(list[Match], self._run("read_matches", arguments))

    def paths(self, nodes: Iterable[int]) -> Iterable[NodeRow]:
        return cast(list[NodeRow], self._run("read_paths", (self._dataset, integers(nodes))))

    def children(self, wanted: Mapping[int, int]) -> tuple[list[NodeRow], list[TerminalRow]]:
        arguments = self._dataset, integers(wanted), integers(wanted.values())
        rows = self._run("read_children", arguments)
        nodes = [cast(NodeRow, row) for row in rows if row[0] is not None]
        return nodes, [(row[5], row[6], row[1], row[2]) for row in rows if row[0] is None]

    def write(self, changes: Changes) -> None:
        self._run(
            "write_tree",
            (
                self._dataset,
                records(changes.new_nodes),
                records(changes.changed_nodes),
                integers(changes.removed_nodes),
                records(changes.new_terminals),
                records(changes.changed_terminals),
                records(changes.removed_terminals),
                integers(changes.removed_items),
                changes.next_node,
            ),
        )
