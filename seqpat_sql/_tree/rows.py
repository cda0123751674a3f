"""What the tree's algorithms and its storage say to each other.

Items are codes above 0. Positions are stored positions, which an edit at the left never renumbers.
Ranges are half-open.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

ROOT = 0
NO_NODE = -1
"""The root's parent, and the suffix link of a node at the length cap."""
END = 0
"""The first item of an arc that holds only the paper's `$`."""
UNCAPPED = 2**31 - 1

NodeRow = tuple[int, int, int, int, int, int, int, int, int]
"""id, parent, first item, depth, link, reference's sequence and position, the two supports."""
WrittenNode = tuple[*NodeRow, bool]
"""A node, and whether its arc has more than one item."""
TerminalRow = tuple[int, int, int, int]
"""Sequence, position, parent, first item."""
Place = tuple[int, int]
"""Sequence, position."""
Span = tuple[int, int, int]
"""Sequence, start, end."""


class Edit(NamedTuple):
    """A sequence at `start:end` becomes `prefix`, its events `keep_start:keep_end`, `suffix`.

    If no event is kept, the sequence is either new, and all in `suffix`, or removed.
    """

    sequence: int
    start: int
    end: int
    keep_start: int
    keep_end: int
    prefix: list[int]
    suffix: list[int]

    @property
    def keeps_events(self) -> bool:
        return self.keep_start < self.keep_end

    @property
    def changes_right_end(self) -> bool:
        return bool(self.suffix) or self.keep_end < self.end

    @property
    def new_start(self) -> int:
        return self.keep_start - len(self.prefix)

    @property
    def new_end(self) -> int:
        return self.keep_end + len(self.suffix)


class Run(NamedTuple):
    """Splitters to insert: the first `suffixes` suffixes of `text`, which starts at `position`.

    The text's last value is negative and unique to the run. Its first `known` items are in the
    stored tree, at or below `node`, whose depth is `depth`.
    """

    sequence: int
    position: int
    text: list[int]
    suffixes: int
    node: int = ROOT
    depth: int = 0
    known: int = 0


Match = tuple[int, int, int, int | None, int | None, int | None]
"""How one suffix lies in the stored tree.

The number of items that match; the arc's next item if they end inside an arc; the locus, or its
parent if that is a terminal; and then that terminal's sequence, position and first item.
"""


class StoredTree(Protocol):
    """The tree as it stood before the update. Each call is one round trip."""

    def terminals(self, spans: Sequence[Span], tails: Sequence[Span]) -> Iterable[Sequence[int]]:
        """The terminals in `spans`, and those whose head reaches the end of one of `tails`.

        Each is a `TerminalRow` followed by the depth of its parent, which is 0 for `spans`.
        """

    def texts(self, spans: Sequence[Span]) -> list[list[int]]:
        """The items in each span."""

    def matches(self, runs: Sequence[Run]) -> list[Match]:
        """A match for each suffix of each run, in order."""

    def paths(self, nodes: Iterable[int]) -> Iterable[NodeRow]:
        """These nodes and all their ancestors."""

    def children(self, wanted: Mapping[int, int]) -> tuple[list[NodeRow], list[TerminalRow]]:
        """For each node, any of its children, up to the number given."""


@dataclass
class Changes:
    """The rows to write. Every node and terminal appears at most once."""

    new_nodes: list[WrittenNode] = field(default_factory=list)
    changed_nodes: list[WrittenNode] = field(default_factory=list)
    removed_nodes: list[int] = field(default_factory=list)
    new_terminals: list[TerminalRow] = field(default_factory=list)
    changed_terminals: list[TerminalRow] = field(default_factory=list)
    removed_terminals: list[Place] = field(default_factory=list)
    removed_items: list[int] = field(default_factory=list)
    next_node: int = 0
    nodes_read: int = 0

    @property
    def nodes_written(self) -> int:
        nodes = len(self.new_nodes) + len(self.changed_nodes) + len(self.removed_nodes)
        terminals = len(self.new_terminals) + len(self.changed_terminals)
        return nodes + terminals + len(self.removed_terminals)
