"""`verify` for a crown: its copies are the trees' sequences, and its nodes count just those."""

from collections.abc import Iterator

import numpy as np

from seqpat_sql._errors import warn_caller
from seqpat_sql._limits import memory_budget
from seqpat_sql._session.session import SNAPSHOT, Session
from seqpat_sql._store.crown import lists
from seqpat_sql._store.crown.fold import Contents, Nodes, fold
from seqpat_sql._store.crown.lists import DamageError, Mask
from seqpat_sql._store.crown.stored_crown import CrownRow, PostgresCrown
from seqpat_sql._store.crown.text import Text

_ATTEMPTS = 3
_BYTES_AN_EVENT = 20


class _Emptied(PostgresCrown):
    """Writes nothing. With every copy folded out, no node should have anything left."""

    def read(self, nodes: Nodes, wanted: Mask, depth: int) -> Contents:
        contents, stored = self._read(nodes, wanted)
        for each in *contents.histories, contents.exits:
            if ((np.diff(each.entries) < 0) & (np.diff(each.nodes) == 0)).any():
                raise DamageError("a node's array is out of order")
        summaries = np.array(lists.summaries(contents.histories, len(wanted)))
        if stored and not np.array_equal(summaries.T[wanted], stored):
            raise DamageError("a node's totals are not those of its histories")
        ways = np.unique(lists.ways_of(contents.exits), return_counts=True)[1]
        if (ways >= self.floor(depth + 1)).any():
            raise DamageError("a pattern that reaches the floor has no node")
        return contents

    def write(self, nodes: Nodes, changed: Mask, contents: Contents) -> None:
        for left in *contents.histories, contents.exits:
            if len(left.nodes):
                raise DamageError(
                    f"node {nodes.ids[left.nodes[0]]} counts more than the copies have"
                )
        self.row.nodes -= int(np.count_nonzero(changed))


def crown_problems(session: Session, name: str) -> list[str]:
    def look() -> list[str] | None:
        """None if an upkeep came in between, as one can in a transaction with no snapshot."""
        rows = session.run("read_crown", {"name": name})
        if not rows:  # It is a slice.
            return []
        dataset, updated_at, *row = rows[0]
        problems: list[str] = []
        try:
            problems += _problems(session, dataset, CrownRow(*row) if updated_at else CrownRow())
        except DamageError as damage:
            problems.append(str(damage))
        return problems if session.run("read_crown", {"name": name}) == rows else None

    for _ in range(_ATTEMPTS):
        if (problems := session.call(look, SNAPSHOT)) is not None:
            return [f"the crown: {problem}" for problem in problems]
    warn_caller("the crown kept changing, so it was not checked. Verify outside a transaction.")
    return []


def _problems(session: Session, dataset: int, row: CrownRow) -> Iterator[str]:
    given = {"dataset": dataset}
    for tree, *_ in session.run("crowned_trees", given):
        for (sequence,) in session.run("unmarked_changes", given | {"tree": tree}):
            yield f"its copy of sequence {sequence} in tree {tree} is wrong or missing"
    ((nodes, copy_count, spare_items, lost_trees),) = session.run("count_crown_rows", given)
    if spare_items:
        yield "its items are not those that have nodes"
    yield from (f"it still counts tree {tree}, which has gone" for tree in lost_trees)
    if _BYTES_AN_EVENT * row.events > memory_budget():
        warn_caller(
            "the crown's nodes were not checked, for want of memory. Raise SEQPAT_MEMORY_MB."
        )
        return
    crown = _Emptied(session, dataset, row)
    copies = [copy for tree in row.trees for copy in crown.copies(trees=[tree])]
    sizes = nodes, copy_count, len(copies), sum(len(copy.codes) for copy in copies)
    if sizes != (row.nodes, row.sequences, row.sequences, row.events):
        yield "its own counts of nodes, sequences and events are wrong"
    slots = dict(zip(row.trees, row.slots, strict=True))
    if row.slots != sorted(set(row.slots)) or any(c.slot != slots[c.tree] for c in copies):
        yield "its slots are not those of its copies"
    text, row.nodes = Text([], copies), nodes
    del copies
    fold(crown, text)
    if row.nodes:
        yield f"{row.nodes:,} of its nodes are of no pattern in the copies"
