"""The frontal set update of both supports."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from seqpat_sql._tree.partial import Node, PartialTree
from seqpat_sql._tree.rows import StoredTree
from seqpat_sql._tree.splitters import Splitters
from seqpat_sql._tree.substrings import occurring

_by_depth = attrgetter("depth")


def update_occurrences(tree: PartialTree, all_splitters: Iterable[Splitters]) -> list[Node]:
    """Merge the terminals' increments upwards. Returns the nodes, deepest first."""
    for splitters in all_splitters:
        for terminals, increment in (splitters.inserted, 1), (splitters.deleted, -1):
            for terminal in terminals:
                terminal.occurrences += increment
                terminal.parent.delta += increment
    deepest_first = sorted(tree.nodes.values(), key=_by_depth, reverse=True)
    for node in deepest_first:
        node.occurrences += node.delta
        node.parent.delta += node.delta
    return deepest_first


class _Doubt(NamedTuple):
    """A node that gains or loses a sequence, unless it has a kept terminal of it below."""

    node: Node
    terminal: Node
    increment: int


def update_sequence_supports(stored: StoredTree, all_splitters: Iterable[Splitters]) -> None:
    """Count each sequence in the nodes that it entered, and out of those that it left.

    This reads the supports from before the update, so it goes before `update_occurrences`.
    """
    certain: list[_Doubt] = []
    unsettled: list[tuple[Splitters, list[_Doubt]]] = []
    for splitters in all_splitters:
        entered, left = _nodes_above(splitters.inserted), _nodes_above(splitters.deleted)
        doubts = [_Doubt(node, below, 1) for node, below in entered.items() if node not in left]
        doubts += [_Doubt(node, below, -1) for node, below in left.items() if node not in entered]
        if splitters.kept_end == splitters.edit.keep_start:
            certain += doubts
            continue
        held = _nodes_above((d.node for d in doubts if _refers_to_kept(d.node, splitters)), True)
        open_doubts = []
        for doubt in doubts:
            node = doubt.node
            if node in held or node.depth == 0:
                continue
            only_in_another = node.sequences == 1 and node.sequence != splitters.edit.sequence
            if only_in_another or node.occurrences == 0:
                certain.append(doubt)
            else:
                open_doubts.append(doubt)
        if open_doubts:
            unsettled.append((splitters, open_doubts))

    old_texts = stored.texts([splitters.edit[:3] for splitters, _ in unsettled])
    for (splitters, doubts), old_text in zip(unsettled, old_texts, strict=True):
        certain += _absent_from_kept(splitters, doubts, old_text)
    for node, _, increment in certain:
        node.sequences += increment


def _refers_to_kept(node: Node, splitters: Splitters) -> bool:
    return node.occurrences > 0 and splitters.keeps(node.sequence, node.position)


def _nodes_above(starts: Iterable[Node], inclusive: bool = False) -> dict[Node, Node]:
    """Every node on the paths to `starts`, each with one of the starts below it."""
    above: dict[Node, Node] = {}
    for start in starts:
        node = start if inclusive else start.parent
        while node not in above:
            above[node] = start
            node = node.parent
    return above


def _absent_from_kept(
    splitters: Splitters, doubts: Sequence[_Doubt], old_text: list[int]
) -> list[_Doubt]:
    """The doubts whose label starts at no kept position of the sequence."""
    edit = splitters.edit
    kept = old_text[edit.keep_start - edit.start : edit.keep_end - edit.start] + edit.suffix
    new_text = edit.prefix + kept

    # Each label starts at its terminal's position, in the old text or the new. Copy each stretch
    # that holds labels once, however much they overlap.
    source: list[int] = []
    needles = []
    doubts = sorted(doubts, key=lambda doubt: (doubt.increment, doubt.terminal.position))
    copied_from, copied_to = None, 0
    for node, terminal, increment in doubts:
        text, first = (new_text, edit.new_start) if increment > 0 else (old_text, edit.start)
        start = terminal.position - first
        if text is not copied_from or start > copied_to:
            copied_from, copied_to = text, start
        if start + node.depth > copied_to:
            source += text[copied_to : start + node.depth]
            copied_to = start + node.depth
        needles.append((len(source) - (copied_to - start), node.depth))
    found = occurring(source, needles, kept, splitters.kept_end - edit.keep_start)
    return [doubt for doubt, present in zip(doubts, found, strict=True) if not present]
