"""Which suffixes an edit deletes and inserts: the paper's β-splitters and δ-splitters."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from seqpat_sql._tree.partial import Node
from seqpat_sql._tree.rows import Edit, Run, Span, StoredTree


@dataclass(slots=True)
class Splitters:
    """One edit's splitters. Terminals from `edit.keep_start` up to `kept_end` stay as they are."""

    edit: Edit
    kept_end: int
    """Where α* starts."""
    longest: Sequence[int] | None = None
    """The row of the terminal at `kept_end`, if α* is not empty."""
    left_run: Run | None = None
    right_run: Run | None = None
    deleted: list[Node] = field(default_factory=list)
    inserted: list[Node] = field(default_factory=list)

    def keeps(self, sequence: int, position: int) -> bool:
        return sequence == self.edit.sequence and self.edit.keep_start <= position < self.kept_end


def read_splitters(
    stored: StoredTree, edits: Sequence[Edit]
) -> tuple[dict[int, Splitters], list[Sequence[int]]]:
    """Each sequence's splitters, and the rows of the terminals that the update starts from."""
    spans: list[Span] = []
    tails: list[Span] = []
    for edit in edits:
        # A left insertion's last suffix link leads onto the path of the first kept terminal.
        spans.append((edit.sequence, edit.start, edit.keep_start + bool(edit.prefix)))
        spans.append((edit.sequence, edit.keep_end, edit.end))
        if edit.keeps_events and edit.changes_right_end:
            tails.append((edit.sequence, edit.keep_start, edit.keep_end))
    spans = [span for span in spans if span[1] < span[2]]
    rows = list(stored.terminals(spans, tails)) if spans or tails else []

    by_sequence = {edit.sequence: Splitters(edit, edit.keep_end) for edit in edits}
    for row in rows:
        splitters = by_sequence[row[0]]
        if row[4] and row[1] < splitters.kept_end:
            splitters.kept_end, splitters.longest = row[1], row
    return by_sequence, rows


def plan_runs(
    stored: StoredTree, all_splitters: Sequence[Splitters], window: int
) -> tuple[list[Run], set[int]]:
    """Give each edit its runs. Returns them all, and the closing values of those cut short.

    Suffixes inserted at the left go on into the kept events, of which `window` are read.
    """
    spans: list[Span] = []
    for splitters in all_splitters:
        edit = splitters.edit
        left_end = min(edit.keep_end, edit.keep_start + window) if edit.prefix else edit.keep_start
        spans.append((edit.sequence, edit.keep_start, left_end))
        spans.append((edit.sequence, splitters.kept_end, edit.keep_end))
    texts = iter(stored.texts(spans))

    runs: list[Run] = []
    open_ends = set()
    for splitters in all_splitters:
        edit = splitters.edit
        beginning, alpha_star = next(texts), next(texts)
        if edit.changes_right_end:
            text = [*alpha_star, *edit.suffix, ~len(runs)]
            run = Run(edit.sequence, splitters.kept_end, text, len(text) - 1, known=len(alpha_star))
            if splitters.longest and splitters.longest[4] == run.known:
                run = run._replace(node=splitters.longest[2], depth=run.known)
            splitters.right_run = run
            runs.append(run)
        if edit.prefix:
            if len(beginning) == edit.keep_end - edit.keep_start:
                beginning += edit.suffix
            else:
                open_ends.add(~len(runs))
            text = [*edit.prefix, *beginning, ~len(runs)]
            splitters.left_run = Run(edit.sequence, edit.new_start, text, len(edit.prefix))
            runs.append(splitters.left_run)
    return runs, open_ends
