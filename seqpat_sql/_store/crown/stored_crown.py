"""One crown in PostgreSQL, as a fold sees it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from struct import Struct
from typing import Any

import numpy as np

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import integers, statement
from seqpat_sql._store.crown import lists
from seqpat_sql._store.crown.fold import Contents, Nodes
from seqpat_sql._store.crown.lists import Codes, DamageError, Lists, Mask, Numbers
from seqpat_sql._store.crown.text import Copy
from seqpat_sql._store.tree.building import COPY_HEADER, COPY_TRAILER

FLOOR = 6
"""How often a short pattern must occur to have a node. Any single item has one."""
# The floor doubles ever sooner as patterns lengthen, so that no data makes a crown deep.
_DOUBLING = 512
_DEEPEST = 128

# In binary, each element of an array comes after its size.
_INTEGERS = np.dtype([("size", ">i4"), ("value", ">i4")])
_BIGINTS = np.dtype([("size", ">i4"), ("value", ">i8")])
_INTEGER_TYPE, _BIGINT_TYPE = 23, 20
_ARRAY = Struct(">i iiiii")
_NULL = b"\xff\xff\xff\xff"
_NODE = Struct(">h ii ii ii ii iq iq ii ii")
_COPY = Struct(">h ii ii ii ii ii")
_ROWS_A_COPY = 20_000
_TEXT_A_STATEMENT = 8_000_000


class TooRepetitiveError(Exception):
    """A crown would count each event too many times to be worth having."""


def _floors() -> list[int]:
    return [1, *(FLOOR << length * length // _DOUBLING for length in range(2, _DEEPEST + 1))]


@dataclass
class CrownRow:
    """The row of `crowns`. The defaults are an empty crown's."""

    last_code: int = 0
    last_node: int = 0
    last_copy: int = 0
    longest_copy: int = 0
    nodes: int = 0
    sequences: int = 0
    events: int = 0
    steps: int = 0
    given_up_at: int = 0
    floors: list[int] = field(default_factory=_floors)
    trees: list[int] = field(default_factory=list)
    slots: list[int] = field(default_factory=list)


class PostgresCrown:
    """It keeps `row` up to date as it writes, and `save` stores that."""

    def __init__(self, session: Session, dataset: int, row: CrownRow, most_steps: int = 2**62):
        self.row = row
        self._session, self._dataset, self._most_steps = session, dataset, most_steps
        self._codes: dict[str, int] = {}
        self._emptied_items: list[int] = []

    def _run(self, name: str, **parameters: object) -> list[tuple[Any, ...]]:
        return self._session.run(name, {"dataset": self._dataset, **parameters})

    def floor(self, length: int) -> int:
        return self.row.floors[min(length, len(self.row.floors)) - 1]

    def count_steps(self, steps: int) -> None:
        self.row.steps += steps
        if self.row.steps > self._most_steps:
            raise TooRepetitiveError

    def new_ids(self, count: int) -> Numbers:
        self.row.last_node += count
        return np.arange(self.row.last_node - count, self.row.last_node, dtype=np.int64) + 1

    def find(self, parents: Numbers, codes: Numbers) -> Numbers:
        ((ids,),) = self._run("find_crown_nodes", **_keys(parents, codes))
        return codes_in(ids).astype(np.int64)

    def read(self, nodes: Nodes, wanted: Mask, depth: int) -> Contents:
        return self._read(nodes, wanted)[0]

    def _read(self, nodes: Nodes, wanted: Mask) -> tuple[Contents, list[tuple[int, ...]]]:
        """The wanted nodes' arrays, and their summaries as they are stored."""
        numbers = np.flatnonzero(wanted)
        keys = _keys(nodes.parents[wanted], nodes.codes[wanted])
        rows = self._run("read_crown_nodes", **keys) if len(numbers) else []
        if len(rows) < len(numbers):  # Only a reader with neither a snapshot nor the lock sees it.
            raise DamageError("a node went while it was being read")
        *histories, exits = (_lists_in([row[at] for row in rows], numbers) for at in range(4, 10))
        return Contents(histories, exits), [row[:4] for row in rows]

    def write(self, nodes: Nodes, changed: Mask, contents: Contents) -> None:
        if (replaced := changed & nodes.stored).any():
            self._run("remove_crown_nodes", **_keys(nodes.parents[replaced], nodes.codes[replaced]))
        summaries = lists.summaries(contents.histories, len(changed))
        written = np.flatnonzero(summaries[0])
        self.row.nodes += len(written) - int(replaced.sum())
        emptied = replaced & (summaries[0] == 0) & (nodes.parents == 0)
        self._emptied_items += nodes.codes[emptied].tolist()
        columns = (each[written].tolist() for each in (*nodes[:3], *summaries))
        pack, dataset = _NODE.pack, self._dataset
        heads = (
            pack(14, 4, dataset, 4, parent, 4, code, 4, id, 8, total, 8, peak, 4, held, 4, starts)
            for parent, code, id, total, peak, held, starts in zip(*columns, strict=True)
        )
        arrays = (_arrays(each, written) for each in (*contents.histories, contents.exits))
        self._copy("copy_crown_nodes", map(b"".join, zip(heads, *arrays, strict=True)))

    def copies(
        self,
        ids: Sequence[int] = (),
        *,
        sequences: Sequence[tuple[int, int]] = (),
        trees: Sequence[int] = (),
    ) -> list[Copy]:
        """Those with these ids, of these (tree, sequence) pairs, and in these trees."""
        rows = self._run(
            "read_copies",
            ids=integers(ids),
            trees=integers(tree for tree, _ in sequences),
            sequences=integers(sequence for _, sequence in sequences),
            whole_trees=integers(trees),
        )
        return [
            Copy(tree, number, id, slot, codes_in(sent)) for tree, number, id, slot, sent in rows
        ]

    def replace_copies(self, added: Sequence[Copy], removed: Sequence[Copy]) -> None:
        if removed:
            self._run("remove_copies", ids=integers(copy.id for copy in removed))
        self.row.longest_copy = max([self.row.longest_copy, *(len(c.codes) for c in added)])
        for copies, sign in (added, 1), (removed, -1):
            self.row.sequences += sign * len(copies)
            self.row.events += sign * sum(len(copy.codes) for copy in copies)
        rows = (
            _COPY.pack(6, 4, self._dataset, 4, id, 4, tree, 4, sequence, 4, slot)
            + _array(_elements(codes, _INTEGERS), len(codes), _INTEGER_TYPE)
            for tree, sequence, id, slot, codes in added
        )
        self._copy("copy_copies", rows)

    def encode(self, items: Iterable[str]) -> dict[str, int]:
        """The codes of at least these items. New ones go into the dictionary."""
        waiting = [item for item in dict.fromkeys(items) if item not in self._codes]
        while waiting:
            count = max(_TEXT_A_STATEMENT // (max(map(len, waiting)) + 20), 1)
            some, waiting = waiting[:count], waiting[count:]
            ((codes,),) = self._run("encode_for_crown", items=some, last=self.row.last_code)
            self._codes.update(zip(some, codes, strict=True))
            self.row.last_code = max(self.row.last_code, *codes)
        return self._codes

    def save(self) -> None:
        if self._emptied_items:
            self._run("remove_crown_items", codes=integers(self._emptied_items))
        arrays = {name: integers(getattr(self.row, name)) for name in ("floors", "trees", "slots")}
        self._run("save_crown", **vars(self.row) | arrays)

    def _copy(self, name: str, rows: Iterator[bytes]) -> None:
        while some := list(islice(rows, _ROWS_A_COPY)):
            with self._session.cursor() as cursor, cursor.copy(statement(name)) as copy:
                copy.write(b"".join([COPY_HEADER, *some, COPY_TRAILER]))


def codes_in(elements: bytes) -> Codes:
    return np.frombuffer(elements, _INTEGERS)["value"].astype(np.int32)


def _keys(parents: Numbers, codes: Numbers) -> dict[str, str]:
    return {"parents": integers(parents.tolist()), "codes": integers(codes.tolist())}


def _lists_in(column: Sequence[bytes], nodes: Numbers) -> Lists:
    sizes = np.fromiter(map(len, column), np.int64, len(column)) // _BIGINTS.itemsize
    entries = np.frombuffer(b"".join(column), _BIGINTS)["value"].astype(np.int64)
    return Lists(np.repeat(nodes, sizes), entries)


def _elements(values: Numbers | Codes, kind: np.dtype[np.void]) -> bytes:
    elements = np.empty(len(values), kind)
    elements["size"], elements["value"] = kind["value"].itemsize, values
    return elements.tobytes()


def _array(elements: bytes, count: int, kind: int) -> bytes:
    """A field: its size, then one dimension, no nulls, the type, the length and first subscript."""
    return _ARRAY.pack(20 + len(elements), 1, 0, kind, count, 1) + elements


def _arrays(each: Lists, nodes: Numbers) -> Iterator[bytes]:
    """The field of each of these nodes, which must include all that have entries."""
    elements, size = _elements(each.entries, _BIGINTS), _BIGINTS.itemsize
    bounds = [*np.searchsorted(each.nodes, nodes).tolist(), len(each.nodes)]
    for start, stop in pairwise(bounds):
        if start == stop:
            yield _NULL
        else:
            yield _array(elements[start * size : stop * size], stop - start, _BIGINT_TYPE)
