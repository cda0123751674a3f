"""The longest run that two sequences share, which is what a replacement can keep."""

from seqpat_sql._tree.construction import build, joined
from seqpat_sql._tree.substrings import find_packed, packed


def longest_common_run(old: list[int], new: list[int]) -> tuple[int, int, int]:
    """Its start in `old`, its start in `new` and its length, in linear time."""
    old_bytes, new_bytes = packed(old), packed(new)
    if (start := find_packed(old_bytes, new_bytes)) >= 0:
        return 0, start, len(old)
    if (start := find_packed(new_bytes, old_bytes)) >= 0:
        return start, 0, len(new)

    tree = build(joined([old, new]))
    # A node's reference is its left-most occurrence, so it lies in `old` if the label does.
    shared = [reference < len(old) for reference in tree.reference]
    best = 0, 0, 0
    seen = bytearray(len(shared))
    for start, node in enumerate(tree.terminal_parent[len(old) + 1 : -1]):
        while not seen[node] and not shared[node]:
            seen[node] = True
            node = tree.parent[node]
        if shared[node] and tree.depth[node] > best[2]:
            best = tree.reference[node], start, tree.depth[node]
    return best
