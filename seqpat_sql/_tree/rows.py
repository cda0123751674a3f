"""What the tree's algorithms and its storage say to each other.

Items are codes above 0. Positions are stored positions, which an edit at the left never renumbers.
Ranges are half-open.
"""

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, Protocol, TypeVar

ROOT = 0
NO_NODE = -1
"""The root's parent, and the suffix link of a node at the length cap."""
END = 0
"""The first item of an arc that holds only the paper's `$`."""
UNCAPPED = 2_000_000_000
"""The cap of a tree that has none: longer than any sequence."""

# These three stay bare tuples, as an update makes thousands of each.
NodeRow = tuple[int, int, int, int, int, int, int, int, int, int]
"""id, parent, first item, depth, link, reference's sequence and position, and the three counts."""
WrittenNode = tuple[*NodeRow, bool]
"""A node, and whether its arc has more than one item."""
TerminalRow = tuple[int, int, int, int, int]
"""Sequence, position, parent, first item, and 1 if the suffix is the whole sequence."""
Place = tuple[int, int]
"""Sequence, position."""
Span = tuple[int, int, int]
"""Sequence, start, end."""


Events = TypeVar("Events", bound=Sized)


@dataclass(slots=True)
class Edit(Generic[Events]):
    """A sequence at `start:end` becomes `prefix`, its events `keep_start:keep_end`, `suffix`.

    If no event is kept, the sequence is either new, and all in `suffix`, or removed.
    """

    sequence: int
    start: int
    end: int
    keep_start: int
    keep_end: int
    prefix: Events
    suffix: Events

    @property
    def kept(self) -> int:
        return self.keep_end - self.keep_start

    @property
    def added(self) -> int:
        return len(self.prefix) + len(self.suffix)

    @property
    def removed(self) -> int:
        return self.end - self.start - self.kept

    @property
    def changes_left_end(self) -> bool:
        return bool(self.prefix) or self.keep_start > self.start

    @property
    def changes_right_end(self) -> bool:
        return bool(self.suffix) or self.keep_end < self.end

    @property
    def new_start(self) -> int:
        return self.keep_start - len(self.prefix)

    @property
    def new_end(self) -> int:
        return self.keep_end + len(self.suffix)


CodedEdit = Edit[list[int]]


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


class Match(NamedTuple):
    """How one suffix lies in the stored tree."""

    length: int
    next_item: int
    """The arc's, if the match ends inside one."""
    node: int
    """The locus, or its parent if that is a terminal."""
    terminal: TerminalRow | None


class Splitter(NamedTuple):
    """A stored terminal that an edit reaches."""

    terminal: TerminalRow
    head: int
    """The depth of its parent if that reaches the end of the kept events, and otherwise 0."""


class StoredTree(Protocol):
    """The tree as it stood before the update. Each call is one round trip."""

    def terminals(self, spans: Sequence[Span], tails: Sequence[Span]) -> list[Splitter]:
        """The terminals in `spans`, and those whose head reaches the end of one of `tails`."""

    def texts(self, spans: Sequence[Span]) -> list[list[int]]:
        """The items in each span."""

    def matches(self, runs: Sequence[Run]) -> list[Match]:
        """A match for each suffix of each run, in order."""

    def paths(self, nodes: Iterable[int]) -> Iterable[NodeRow]:
        """These nodes and all their ancestors."""

    def children(self, wanted: Mapping[int, int]) -> tuple[list[NodeRow], list[TerminalRow]]:
        """For each node, any of its children, up to the number given."""

    def holders(self, wanted: Sequence[tuple[int, Span]]) -> list[bool]:
        """For each node, whether a terminal in the span beside it lies below it."""


@dataclass
class Outcome:
    """What an update writes. Every node and terminal appears at most once.

    The parents of the terminals, old and new, are among the nodes.
    """

    new_nodes: list[WrittenNode] = field(default_factory=list)
    changed_nodes: list[WrittenNode] = field(default_factory=list)
    removed_nodes: list[int] = field(default_factory=list)
    terminals: list[tuple[TerminalRow | None, TerminalRow | None]] = field(default_factory=list)
    """Each as it was and as it will be."""
    removed_items: list[int] = field(default_factory=list)
    next_node: int = 0
    nodes_read: int = 0

    @property
    def nodes_written(self) -> int:
        nodes = len(self.new_nodes) + len(self.changed_nodes) + len(self.removed_nodes)
        return nodes + len(self.terminals)
