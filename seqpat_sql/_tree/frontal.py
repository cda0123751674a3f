"""The frontal set update of a node's three counts."""

from collections.abc import Iterable, Mapping
from operator import attrgetter

from seqpat_sql._tree.doubts import Doubt, absent_from_kept
from seqpat_sql._tree.partial import Node, PartialTree, nodes_above
from seqpat_sql._tree.rows import StoredTree
from seqpat_sql._tree.splitters import Splitters

_by_depth = attrgetter("depth")


def update_counts(tree: PartialTree, by_sequence: Mapping[int, Splitters]) -> list[Node]:
    """Merge the terminals' increments of occurrences and starts upwards.

    Returns the nodes, deepest first.
    """
    for splitters in by_sequence.values():
        for terminals, increment in (splitters.inserted, 1), (splitters.deleted, -1):
            for terminal in terminals:
                terminal.occurrences += increment
                terminal.parent.delta += increment
        edit = splitters.edit
        ends = (
            tree.stored_terminals.get((edit.sequence, at)) for at in (edit.start, edit.new_start)
        )
        inserted = (each for each in splitters.inserted if each.position == edit.new_start)
        for terminal in (*filter(None, ends), *inserted):
            starts = terminal.occurrences if terminal.position == edit.new_start else 0
            terminal.parent.starts_delta += starts - terminal.starts
            terminal.starts = starts
    deepest_first = sorted(tree.nodes.values(), key=_by_depth, reverse=True)
    for node in deepest_first:
        node.occurrences += node.delta
        node.parent.delta += node.delta
        if node.starts_delta:
            node.starts += node.starts_delta
            node.parent.starts_delta += node.starts_delta
    return deepest_first


def update_sequence_supports(stored: StoredTree, all_splitters: Iterable[Splitters]) -> None:
    """Count each sequence in the nodes that it entered, and out of those that it left.

    This reads the supports from before the update, so it goes before `update_counts`.
    """
    certain: list[Doubt] = []
    unsettled: list[tuple[Splitters, list[Doubt]]] = []
    for splitters in all_splitters:
        entered, left = nodes_above(splitters.inserted), nodes_above(splitters.deleted)
        doubts = [Doubt(node, below, 1) for node, below in entered.items() if node not in left]
        doubts += [Doubt(node, below, -1) for node, below in left.items() if node not in entered]
        if splitters.kept_end == splitters.edit.keep_start:
            certain += doubts
            continue
        held = nodes_above((d.node for d in doubts if _refers_to_kept(d.node, splitters)), True)
        open_doubts = []
        for doubt in doubts:
            node = doubt.node
            if node in held or node.depth == 0:
                continue
            only_in_another = node.sequences == 1 and node.sequence != splitters.edit.sequence
            # With one occurrence, the node's reference was the only terminal that could be kept.
            if only_in_another or node.occurrences <= 1:
                certain.append(doubt)
            else:
                open_doubts.append(doubt)
        if open_doubts:
            unsettled.append((splitters, open_doubts))

    certain += absent_from_kept(stored, unsettled)
    for node, _, increment in certain:
        node.sequences += increment


def _refers_to_kept(node: Node, splitters: Splitters) -> bool:
    return node.occurrences > 0 and splitters.keeps(node.sequence, node.position)
