"""McCreight's construction from an empty tree, over flat arrays, in linear time."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from mmap import ACCESS_COPY, mmap
from typing import NamedTuple

from seqpat_sql._tree.rows import NO_NODE, ROOT, UNCAPPED

_PROGRESS_STEP = 1 << 16
_WIDEST_TABLE = 64


class FlatTree(NamedTuple):
    """A whole tree. Nodes are indexes into the four node arrays; terminals, into `text`."""

    text: list[int]
    terminal_parent: "array[int]"
    parent: "array[int]"
    depth: list[int]
    link: "array[int]"
    reference: "array[int]"


def joined(sequences: Iterable[Iterable[int]]) -> list[int]:
    """The paper's S1 $1 ... Sk $k, with a negative number for each `$`."""
    text: list[int] = []
    for number, items in enumerate(sequences):
        text += items
        text.append(~number)
    return text


def has_small_alphabet(text: list[int]) -> bool:
    return max(text, default=0) < _WIDEST_TABLE


def _empty_arcs(most_nodes: int, width: int) -> "memoryview | defaultdict[int, int]":
    """At `node * width + first item`: the child, ~position for a terminal, or 0 for no arc."""
    if 0 < width <= _WIDEST_TABLE:
        # A table is quicker than a dictionary, and a mapping takes memory only where it is written.
        with suppress(OSError):  # The address space may be limited.
            return memoryview(mmap(-1, 4 * most_nodes * width, access=ACCESS_COPY)).cast("i")
    return defaultdict(int)


def build(
    text: list[int], cap: int = UNCAPPED, on_progress: Callable[[int], None] | None = None
) -> FlatTree:
    """The suffix tree of a `joined` text, with every suffix cut at `cap` items."""
    terminal_parent = array("i", [NO_NODE]) * len(text)
    parent, link, reference = array("i", [NO_NODE]), array("i", [ROOT]), array("i", [0])
    depths = [0]
    width = max(text, default=0) + 1
    arcs = _empty_arcs(len(text) + 1, width)

    node = depth = known = unlinked = 0
    for start, item in enumerate(text):
        if not start % _PROGRESS_STEP and on_progress:
            on_progress(start)
        if item < 0:
            continue
        terminal = ~start
        while depth != cap and (item := text[start + depth]) > 0:
            arc = node * width + item
            if not (child := arcs[arc]):
                arcs[arc] = terminal
                break
            if child > 0:
                end = depths[child]
                if end <= known or end == depth + 1:  # Rescan: no need to look at the label.
                    if unlinked and end == known:
                        link[unlinked] = child
                    node, depth = child, end
                    continue
                other = reference[child]
            else:
                end, other = cap, ~child
            depth = known if known > depth else depth + 1
            while depth < end and text[start + depth] == text[other + depth]:  # Scan.
                depth += 1
            if depth == end and child > 0:
                node = child
                continue

            head = arcs[arc] = len(depths)
            parent.append(node)
            depths.append(depth)
            reference.append(other)
            link.append(ROOT if depth == 1 != cap else NO_NODE)
            if child > 0:
                parent[child] = head
            else:
                terminal_parent[other] = head
            if depth != cap:
                arc = head * width
                if (item := text[other + depth]) > 0:
                    arcs[arc + item] = child
                if (item := text[start + depth]) > 0:
                    arcs[arc + item] = terminal
            if unlinked and depth == known:
                link[unlinked] = head
            node = head
            break
        terminal_parent[start] = node

        known = depth - 1 if depth else 0
        if link[node] == NO_NODE:
            unlinked = node if depth != cap else 0
            node = link[parent[node]]
        else:
            unlinked = 0
            node = link[node]
        depth = depths[node]
    return FlatTree(text, terminal_parent, parent, depths, link, reference)
