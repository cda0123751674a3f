"""After splitters are deleted: drop empty nodes, merge arcs (T2) and repair references."""

from collections import Counter
from collections.abc import Iterable, Mapping

from seqpat_sql._tree.partial import Node, PartialTree
from seqpat_sql._tree.rows import NO_NODE, ROOT, StoredTree
from seqpat_sql._tree.splitters import Splitters


def restore_shape(
    tree: PartialTree,
    stored: StoredTree,
    deepest_first: list[Node],
    by_sequence: Mapping[int, Splitters],
) -> None:
    """Leave in `tree.nodes` only the nodes that still branch, with sound references.

    One surviving child tells all there is to know: it is the only child if it has all of its
    parent's occurrences, and its reference serves the parent too.
    """
    survivor: dict[Node, Node] = {}
    inserted = (terminal for each in by_sequence.values() for terminal in each.inserted)
    for children in deepest_first[:-1], tree.stored_terminals.values(), inserted:
        _note_survivors(children, survivor)
    _note_survivors(_read_missing_survivors(tree, stored, deepest_first, survivor), survivor)

    stands_for: dict[Node, Node] = {}
    for node in deepest_first[:-1]:
        if not node.occurrences:
            del tree.nodes[node.id]
        elif child := survivor.get(node):
            child = stands_for.get(child, child)
            if child.occurrences == node.occurrences:
                del tree.nodes[node.id]
                stands_for[node] = child
                child.item = node.item
                child.hang_from(node.parent)
            elif _reference_is_lost(node, by_sequence):
                node.sequence, node.position = child.sequence, child.position


def _note_survivors(children: Iterable[Node], survivor: dict[Node, Node]) -> None:
    for child in children:
        if child.occurrences:
            survivor.setdefault(child.parent, child)


def _read_missing_survivors(
    tree: PartialTree, stored: StoredTree, nodes: list[Node], survivor: Mapping[Node, Node]
) -> list[Node]:
    """Read a child of each node that lost every child in memory, but not all that it has."""
    bereft = [
        node.id
        for node in nodes
        if node.delta < 0 and node.occurrences and node.id != ROOT and node not in survivor
    ]
    if not bereft:
        return []
    # How many stored children of each node are in memory, by the parent in their stored rows.
    in_memory = Counter(node.stored[1] if node.stored else NO_NODE for node in nodes)
    in_memory.update(t.stored[2] for t in tree.stored_terminals.values() if t.stored)
    node_rows, terminal_rows = stored.children({id: in_memory[id] + 1 for id in bereft})
    return tree.add_nodes(node_rows) + tree.add_terminals(terminal_rows)


def _reference_is_lost(node: Node, by_sequence: Mapping[int, Splitters]) -> bool:
    splitters = by_sequence.get(node.sequence)
    if splitters is None:
        return False
    edit = splitters.edit
    # A splitter that was inserted again is still below the node if the whole label was kept.
    return node.position < edit.keep_start or node.position + node.depth > edit.keep_end
