"""Which suffixes an edit deletes and inserts: the paper's β-splitters and δ-splitters."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from seqpat_sql._tree.partial import Node
from seqpat_sql._tree.rows import CodedEdit, Run, Span, Splitter, StoredTree, TerminalRow


@dataclass(slots=True)
class Splitters:
    """One edit's splitters. Terminals from `edit.keep_start` up to `kept_end` stay as they are."""

    edit: CodedEdit
    kept_end: int
    """Where α* starts."""
    longest: Splitter | None = None
    """The terminal at `kept_end`, if α* is not empty."""
    left_run: Run | None = None
    right_run: Run | None = None
    deleted: list[Node] = field(default_factory=list)
    inserted: list[Node] = field(default_factory=list)

    def keeps(self, sequence: int, position: int) -> bool:
        return sequence == self.edit.sequence and self.edit.keep_start <= position < self.kept_end


def read_splitters(
    stored: StoredTree, edits: Sequence[CodedEdit]
) -> tuple[dict[int, Splitters], list[TerminalRow]]:
    """Each sequence's splitters, and the rows of the terminals that the update starts from."""
    spans: list[Span] = []
    tails: list[Span] = []
    for edit in edits:
        # The first kept terminal becomes the whole sequence, or stops being it. A left insertion's
        # last suffix link also leads onto its path.
        first_kept = bool(edit.kept) and edit.changes_left_end
        spans.append((edit.sequence, edit.start, edit.keep_start + first_kept))
        spans.append((edit.sequence, edit.keep_end, edit.end))
        if edit.kept and edit.changes_right_end:
            tails.append((edit.sequence, edit.keep_start, edit.keep_end))
    spans = [span for span in spans if span[1] < span[2]]
    found = stored.terminals(spans, tails) if spans or tails else []

    by_sequence = {edit.sequence: Splitters(edit, edit.keep_end) for edit in edits}
    for splitter in found:
        sequence, position, _, _, _ = splitter.terminal
        splitters = by_sequence[sequence]
        if splitter.head and position < splitters.kept_end:
            splitters.kept_end, splitters.longest = position, splitter
    return by_sequence, [splitter.terminal for splitter in found]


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
            if splitters.longest and splitters.longest.head == run.known:
                _, _, parent, _, _ = splitters.longest.terminal
                run = run._replace(node=parent, depth=run.known)
            splitters.right_run = run
            runs.append(run)
        if edit.prefix:
            if len(beginning) == edit.kept:
                beginning += edit.suffix
            else:
                open_ends.add(~len(runs))
            text = [*edit.prefix, *beginning, ~len(runs)]
            splitters.left_run = Run(edit.sequence, edit.new_start, text, len(edit.prefix))
            runs.append(splitters.left_run)
    return runs, open_ends
