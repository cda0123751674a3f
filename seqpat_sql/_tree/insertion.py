"""McCreight's insertion of splitters into a part of a stored tree."""

from collections.abc import Container, Iterator

from seqpat_sql._tree.partial import Node, PartialTree
from seqpat_sql._tree.rows import END, NO_NODE, Match, Run


class WindowTooShortError(Exception):
    """A scan ran off a text that holds only the beginning of its sequence."""


def insert_run(
    tree: PartialTree,
    run: Run,
    matches: Iterator[Match],
    open_ends: Container[int],
    without_successor: Container[Node],
) -> list[Node]:
    """Insert a run's suffixes, longest first, and return their terminals.

    Stored labels are never read here: a suffix's match says how far they agree with it.
    A rescan relies on the next suffix of the terminal just matched being in the tree. After a
    terminal in `without_successor` that may not hold, so the arc is scanned again instead.
    """
    nodes, cap, text = tree.nodes, tree.cap, run.text
    terminals = []
    node, known = nodes[run.node], run.known
    unlinked: Node | None = None
    for start in range(run.suffixes):
        matched, stored_item, _, _ = next(matches)
        depth = node.depth
        rescan_is_safe = True
        while True:
            if unlinked and depth == unlinked.depth - 1:
                unlinked.link = node.id
            item = text[start + depth] if depth != cap else END
            child = node.children.get(item)
            if child is None:
                break
            end = child.depth
            if end <= known and child.id != NO_NODE:
                node, depth = child, end
                continue

            if child.trusted > matched:
                depth, next_item = min(matched, end), stored_item
            else:
                other, offset = child.text, child.start
                depth = max(depth + 1, known, child.trusted)
                while depth < end and text[start + depth] == other[offset + depth]:
                    depth += 1
                next_item = other[offset + depth] if depth < end else END
                if next_item in open_ends:
                    raise WindowTooShortError
            if depth == end and child.id != NO_NODE:
                node = child
                continue
            node = tree.split(child, depth, max(next_item, END) if depth != cap else END)
            node.spell_from(text, start)
            rescan_is_safe = child not in without_successor
        if item in open_ends:
            raise WindowTooShortError

        terminal = Node(NO_NODE, max(item, END), cap, run.sequence, run.position + start, 0)
        terminal.spell_from(text, start)
        terminal.hang_from(node)
        terminals.append(terminal)

        unlinked = node if node.link == NO_NODE and depth != cap else None
        known = (depth if rescan_is_safe else node.parent.depth) - 1
        while node.link == NO_NODE:
            node = node.parent
        node = nodes[node.link]
    return terminals


def complete_links(tree: PartialTree) -> None:
    """Link the new nodes that no later suffix linked, such as the last of a left insertion."""
    unlinked = [n for n in tree.nodes.values() if n.link == NO_NODE and n.depth != tree.cap]
    for node in sorted(unlinked, key=lambda node: node.depth):
        target = tree.nodes[node.parent.link]
        while target.depth < node.depth - 1:
            target = target.children[node.text[node.start + 1 + target.depth]]
        node.link = target.id
