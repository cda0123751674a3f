"""Which of many short strings occur in one long text, in time linear in the text."""

import sys
from array import array
from collections.abc import Sequence

Needle = tuple[int, int]
"""A start in the source, and a length."""

_FEW_NEEDLES = 100


def packed(items: Sequence[int]) -> bytes:
    words = array("i", items)
    if sys.byteorder == "little":
        words.byteswap()  # `bytes.find` skips by the last byte, so make that the telling one.
    return words.tobytes()


def find_packed(needle: bytes, haystack: bytes) -> int:
    """The index of the first item of the first occurrence, or -1."""
    at = haystack.find(needle)
    while at > 0 and at % 4:
        at = haystack.find(needle, at + 1)
    return at // 4


def occurring(
    source: list[int], needles: Sequence[Needle], text: list[int], starts_before: int
) -> list[bool]:
    """For each needle, whether it occurs in `text` at an index below `starts_before`."""
    if len(needles) > _FEW_NEEDLES:
        longest = _longest_matches(source, text, starts_before)
        return [longest[start] >= length for start, length in needles]
    haystack, pieces = packed(text), packed(source)
    return [
        0 <= find_packed(pieces[4 * start : 4 * (start + length)], haystack) < starts_before
        for start, length in needles
    ]


def _longest_matches(source: list[int], text: list[int], starts_before: int) -> list[int]:
    """For each suffix of `source`, its longest prefix that starts early enough in `text`.

    The text runs backwards through the suffix automaton of the reversed source, so memory
    follows the source, which is the small one.
    """
    moves, shorter, lengths, suffix_states = _suffix_automaton(source[::-1])
    best = [0] * len(lengths)
    state = length = 0
    for index in range(len(text) - 1, -1, -1):
        item = text[index]
        while state and item not in moves[state]:
            state = shorter[state]
            length = lengths[state]
        if state := moves[state].get(item, 0):
            length += 1
            if length > best[state] and index < starts_before:
                best[state] = length
    by_length = sorted(range(1, len(lengths)), key=lengths.__getitem__)
    for state in reversed(by_length):
        if best[state]:
            best[shorter[state]] = lengths[shorter[state]]
    for state in by_length:
        best[state] = best[state] or best[shorter[state]]
    return [best[state] for state in reversed(suffix_states)]


def _suffix_automaton(
    items: list[int],
) -> tuple[list[dict[int, int]], list[int], list[int], list[int]]:
    """Each state's moves, suffix link and greatest length; and the state of each prefix."""
    moves: list[dict[int, int]] = [{}]
    shorter, lengths, prefix_states = [-1], [0], []
    last = 0
    for item in items:
        state, last = last, len(moves)
        prefix_states.append(last)
        moves.append({})
        shorter.append(0)
        lengths.append(lengths[state] + 1)
        while state >= 0 and item not in moves[state]:
            moves[state][item] = last
            state = shorter[state]
        if state < 0:
            continue
        target = moves[state][item]
        if lengths[target] == lengths[state] + 1:
            shorter[last] = target
            continue
        clone = len(moves)
        moves.append(dict(moves[target]))
        shorter.append(shorter[target])
        lengths.append(lengths[state] + 1)
        shorter[target] = shorter[last] = clone
        while state >= 0 and moves[state][item] == target:
            moves[state][item] = clone
            state = shorter[state]
    return moves, shorter, lengths, prefix_states
