"""Whether a node's label also occurs in the part of a sequence that an edit keeps.

Two searches race, with an allowance that grows each round. The terminals below the node are few if
the label is rare. The sequence's first events soon show it if it is common.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from seqpat_sql._tree.partial import Node, nodes_above
from seqpat_sql._tree.rows import Span, StoredTree
from seqpat_sql._tree.splitters import Splitters
from seqpat_sql._tree.substrings import Needle, occurring

FIRST_ALLOWANCE = 4096
"""In events read."""
_GROWTH = 16
_EVENTS_A_TERMINAL = 32
"""How many events can be read for the cost of looking at one terminal."""


class Doubt(NamedTuple):
    """A node that gains or loses a sequence, unless it has a kept terminal of it below."""

    node: Node
    terminal: Node
    increment: int


Unsettled = list[tuple[Splitters, list[Doubt]]]


def absent_from_kept(stored: StoredTree, unsettled: Unsettled) -> list[Doubt]:
    """The doubts whose label starts at no kept position of their sequence."""
    absent: list[Doubt] = []
    allowance = FIRST_ALLOWANCE
    while unsettled:
        unsettled = _search_terminals(stored, unsettled, allowance, absent)
        unsettled = _search_events(stored, unsettled, allowance, absent)
        allowance *= _GROWTH
    return absent


def _search_terminals(
    stored: StoredTree, unsettled: Unsettled, allowance: int, absent: list[Doubt]
) -> Unsettled:
    asked: list[tuple[Splitters, Doubt]] = []
    for splitters, doubts in unsettled:
        rare = [d for d in doubts if d.node.occurrences * _EVENTS_A_TERMINAL <= allowance]
        if allowance < splitters.edit.kept > len(rare) * _EVENTS_A_TERMINAL:
            asked += ((splitters, doubt) for doubt in rare)
    if not asked:
        return unsettled
    answers = stored.holders(
        [(d.node.origin, (s.edit.sequence, s.edit.keep_start, s.kept_end)) for s, d in asked]
    )
    holds = dict(zip((doubt for _, doubt in asked), answers, strict=True))
    absent += (doubt for doubt, held in holds.items() if not held)
    remaining = []
    for splitters, doubts in unsettled:
        held = nodes_above((doubt.node for doubt in doubts if holds.get(doubt)), True)
        if doubts := [doubt for doubt in doubts if doubt not in holds and doubt.node not in held]:
            remaining.append((splitters, doubts))
    return remaining


def _search_events(
    stored: StoredTree, unsettled: Unsettled, allowance: int, absent: list[Doubt]
) -> Unsettled:
    spans: list[Span] = []
    for splitters, doubts in unsettled:
        edit = splitters.edit
        spans.append(
            (edit.sequence, edit.keep_start, min(edit.keep_end, edit.keep_start + allowance))
        )
        doubts.sort(key=lambda doubt: (doubt.increment, doubt.terminal.position))
        spans += ((edit.sequence, start, end) for start, end, _ in _stretches(doubts, -1))
    texts = iter(stored.texts(spans))

    remaining = []
    for splitters, doubts in unsettled:
        edit, kept = splitters.edit, next(texts)
        whole = len(kept) == edit.kept
        source, needles = _labels(doubts, texts)
        kept += edit.suffix if whole else []
        found = occurring(source, needles, kept, splitters.kept_end - edit.keep_start)
        unfound = [doubt for doubt, present in zip(doubts, found, strict=True) if not present]
        if whole:
            absent += unfound
        elif unfound:
            remaining.append((splitters, unfound))
    return remaining


def _stretches(doubts: Sequence[Doubt], increment: int) -> list[tuple[int, int, list[Doubt]]]:
    """The ranges of positions that hold these sorted doubts' labels, however much they overlap."""
    stretches: list[tuple[int, int, list[Doubt]]] = []
    for doubt in doubts:
        if doubt.increment != increment:
            continue
        start = doubt.terminal.position
        end = start + doubt.node.depth
        # Inserted terminals share a stretch only if the same run spells them.
        if (
            stretches
            and start <= stretches[-1][1]
            and (increment < 0 or doubt.terminal.text is stretches[-1][2][0].terminal.text)
        ):
            start, reached, members = stretches.pop()
            end = max(end, reached)
        else:
            members = []
        members.append(doubt)
        stretches.append((start, end, members))
    return stretches


def _labels(
    doubts: Sequence[Doubt], old_texts: Iterator[list[int]]
) -> tuple[list[int], list[Needle]]:
    """One text that holds every label, and where each is. A deleted terminal's is an old text."""
    source: list[int] = []
    needles = []
    for increment in -1, 1:
        for start, end, members in _stretches(doubts, increment):
            shift = len(source) - start
            needles += [(each.terminal.position + shift, each.node.depth) for each in members]
            first = members[0].terminal
            inserted = first.text[first.start : first.start + end - start]
            source += next(old_texts) if increment < 0 else inserted
    return source, needles
