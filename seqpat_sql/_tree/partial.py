"""The part of a stored tree that one update touches."""

from collections.abc import Iterable

from seqpat_sql._tree.rows import END, NO_NODE, ROOT, UNCAPPED, NodeRow, Place, TerminalRow

_NO_TEXT: list[int] = []
_NO_CHILDREN: dict[int, "Node"] = {}


class Node:
    """A node or a terminal, with the arc that leads to it.

    `sequence` and `position` name a terminal below it, whose suffix spells its label. That label
    is the stored one for its first `trusted` items; past them it is `text[start:]`. `origin` is
    the stored node with the same stored terminals below it, if there is one.
    """

    __slots__ = (
        "children",
        "delta",
        "depth",
        "id",
        "item",
        "link",
        "occurrences",
        "origin",
        "parent",
        "position",
        "sequence",
        "sequences",
        "start",
        "starts",
        "starts_delta",
        "stored",
        "text",
        "trusted",
    )
    parent: "Node"

    def __init__(self, id: int, item: int, depth: int, sequence: int, position: int, support: int):
        self.id = id
        self.item = item
        self.depth = depth
        self.sequence = sequence
        self.position = position
        self.occurrences = self.sequences = support
        self.link = NO_NODE
        self.starts = self.delta = self.starts_delta = 0
        self.origin = id
        self.children = _NO_CHILDREN if id == NO_NODE else {}
        self.stored: tuple[int, ...] | None = None
        self.trusted = UNCAPPED
        self.text = _NO_TEXT
        self.start = 0

    def hang_from(self, parent: "Node") -> None:
        self.parent = parent
        if self.item != END:
            parent.children[self.item] = self

    def spell_from(self, text: list[int], start: int, trusted: int = 0) -> None:
        self.text, self.start, self.trusted = text, start, trusted

    def row(self) -> NodeRow:
        return (
            self.id,
            self.parent.id if self.id != ROOT else NO_NODE,
            self.item,
            self.depth,
            self.link,
            self.sequence,
            self.position,
            self.occurrences,
            self.sequences,
            self.starts,
        )


class PartialTree:
    """Whole paths from the root. A node's `children` are only those that were read or made."""

    def __init__(self, cap: int, next_node: int, spare_ids: Iterable[int]):
        self.cap = cap
        self.next_node = next_node
        self._spare_ids = iter(spare_ids)
        self.nodes: dict[int, Node] = {}
        self.stored_terminals: dict[Place, Node] = {}
        self.nodes_read = 0

    def add_nodes(self, rows: Iterable[NodeRow]) -> list[Node]:
        """Take in stored nodes. Those that were not here yet are returned."""
        added = []
        for row in rows:
            id, parent, item, depth, link, sequence, position, occurrences, sequences, starts = row
            if id not in self.nodes:
                node = self.nodes[id] = Node(id, item, depth, sequence, position, occurrences)
                node.sequences, node.starts, node.link, node.stored = sequences, starts, link, row
                added.append((node, parent))
        for node, parent in added:
            if parent == NO_NODE:
                node.parent = node
            else:
                node.hang_from(self.nodes[parent])
        self.nodes_read += len(added)
        return [node for node, _ in added]

    def add_terminals(self, rows: Iterable[TerminalRow]) -> list[Node]:
        """Take in stored terminals. Those that were not here yet are returned."""
        added = []
        for row in rows:
            sequence, position, parent, item, starts = row
            if (sequence, position) not in self.stored_terminals:
                terminal = Node(NO_NODE, item, self.cap, sequence, position, 1)
                terminal.starts, terminal.stored = starts, row
                terminal.hang_from(self.nodes[parent])
                self.stored_terminals[sequence, position] = terminal
                added.append(terminal)
        self.nodes_read += len(added)
        return added

    def split(self, child: Node, depth: int, next_item: int) -> Node:
        """Make a node inside the arc to `child`. It starts from the child's counts."""
        id = next(self._spare_ids, self.next_node)
        self.next_node = max(self.next_node, id + 1)
        node = Node(id, child.item, depth, child.sequence, child.position, child.occurrences)
        node.sequences, node.starts, node.origin = child.sequences, child.starts, child.origin
        self.nodes[node.id] = node
        node.hang_from(child.parent)
        child.item = next_item
        child.hang_from(node)
        return node


def nodes_above(starts: Iterable[Node], inclusive: bool = False) -> dict[Node, Node]:
    """Every node on the paths to `starts`, each with one of the starts below it."""
    above: dict[Node, Node] = {}
    for start in starts:
        node = start if inclusive else start.parent
        while node not in above:
            above[node] = start
            node = node.parent
    return above
