"""One update of a stored tree: any number of sequences, each edited at one or both ends.

The δ-splitters go in before the β-splitters come out. A node that survives the update is then
never merged away and made again, so it keeps its id and every suffix link to it stays right.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import cast

from seqpat_sql._tree import frontal
from seqpat_sql._tree.deletion import restore_shape
from seqpat_sql._tree.insertion import WindowTooShortError, complete_links, insert_run
from seqpat_sql._tree.partial import Node, PartialTree
from seqpat_sql._tree.rows import ROOT, CodedEdit, Outcome, StoredTree, TerminalRow
from seqpat_sql._tree.splitters import Splitters, plan_runs, read_splitters

FIRST_WINDOW = 256


def update(
    stored: StoredTree,
    edits: Sequence[CodedEdit],
    cap: int,
    next_node: int,
    spare_ids: Sequence[int],
) -> Outcome:
    """The rows that change when `edits`, each of a different sequence, are applied.

    New nodes take the `spare_ids` first, then those from `next_node` on.
    """
    window = FIRST_WINDOW
    while True:
        tree = PartialTree(cap, next_node, spare_ids)
        try:
            by_sequence = _insert_splitters(tree, stored, edits, window)
            break
        except WindowTooShortError:
            window *= 8

    all_splitters = by_sequence.values()
    root = tree.nodes[ROOT]
    if root.sequences == 1 and len(edits) == 1 and edits[0].kept:
        for node in tree.nodes.values():
            node.sequences = 1
    else:
        frontal.update_sequence_supports(stored, all_splitters)
    deepest_first = frontal.update_counts(tree, by_sequence)
    removed_items = [item for item, child in root.children.items() if not child.occurrences]
    if any(splitters.deleted for splitters in all_splitters):
        restore_shape(tree, stored, deepest_first, by_sequence)
    complete_links(tree)

    outcome = Outcome(
        removed_nodes=[n.id for n in deepest_first if n.stored and n.id not in tree.nodes],
        removed_items=removed_items,
        next_node=tree.next_node,
        nodes_read=tree.nodes_read,
    )
    _collect_terminals(tree, all_splitters, outcome)
    _collect_nodes(tree, outcome)
    return outcome


def _insert_splitters(
    tree: PartialTree, stored: StoredTree, edits: Sequence[CodedEdit], window: int
) -> dict[int, Splitters]:
    """Read the affected paths into `tree`, insert the δ-splitters and list the β-splitters."""
    by_sequence, terminal_rows = read_splitters(stored, edits)
    runs, open_ends = plan_runs(stored, list(by_sequence.values()), window)
    matches = stored.matches(runs)
    terminal_rows += [match.terminal for match in matches if match.terminal]
    parents = (parent for _, _, parent, _, _ in terminal_rows)
    lowest = {ROOT, *(match.node for match in matches), *parents}
    tree.add_nodes(stored.paths(lowest))
    without_successor = _sort_terminals(tree.add_terminals(terminal_rows), by_sequence)

    next_match = iter(matches)
    for run in runs:
        inserted = insert_run(tree, run, next_match, open_ends, without_successor)
        by_sequence[run.sequence].inserted += inserted
    return by_sequence


def _sort_terminals(terminals: Iterable[Node], by_sequence: Mapping[int, Splitters]) -> set[Node]:
    """Mark the stored terminals of edited sequences as deleted, or as ending in the new text.

    Returns those whose next suffix is, for now, spelled with another ending than they are.
    """
    without_successor = set()
    for terminal in terminals:
        splitters = by_sequence.get(terminal.sequence)
        if splitters is None:
            continue
        run, position = splitters.right_run, terminal.position
        if not splitters.keeps(terminal.sequence, position):
            splitters.deleted.append(terminal)
        elif run:
            terminal.spell_from(
                run.text, position - run.position, trusted=splitters.edit.keep_end - position
            )
        if run and position + 1 in (splitters.edit.keep_start, splitters.kept_end):
            without_successor.add(terminal)
    return without_successor


def _collect_nodes(tree: PartialTree, outcome: Outcome) -> None:
    parents = {row[2] for both in outcome.terminals for row in both if row}
    for node in tree.nodes.values():
        row = node.row()
        if row != node.stored or node.id in parents:
            written = outcome.changed_nodes if node.stored else outcome.new_nodes
            written.append((*row, node.depth > node.parent.depth + 1))


def _collect_terminals(
    tree: PartialTree, all_splitters: Iterable[Splitters], outcome: Outcome
) -> None:
    final = tree.stored_terminals.copy()
    for splitters in all_splitters:
        for terminal in splitters.inserted:
            place = terminal.sequence, terminal.position
            if place in final:
                terminal.stored = final[place].stored
            final[place] = terminal
    for place, terminal in final.items():
        old, new = cast(TerminalRow | None, terminal.stored), None
        if terminal.occurrences:
            new = (*place, terminal.parent.id, terminal.item, terminal.starts)
        if new != old:
            outcome.terminals.append((old, new))
