"""`verify` and `rebuild`: the two jobs that read whole trees, one at a time."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from itertools import islice

from seqpat_sql._errors import LimitExceededError, NotFoundError, SeqpatError
from seqpat_sql._records import UpdateStats
from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import integers
from seqpat_sql._store.forest.writer import Writer
from seqpat_sql._store.tree.tree_snapshot import TreeSnapshot
from seqpat_sql._store.tree.tree_writer import TreeRow, TreeWriter, tree_capacity

MAX_PROBLEMS = 1_000


def verify(session: Session, chosen: str) -> list[str]:
    """What is wrong with the trees of a slice, or with a dataset's trees and crown."""
    found = _problems(session, chosen)
    problems = list(islice(found, MAX_PROBLEMS))
    if next(found, None):
        problems.append(f"there are more problems than these {MAX_PROBLEMS:,}")
    return problems


def _problems(session: Session, chosen: str) -> Iterator[str]:
    trees = [TreeRow(*row) for row in session.ask("trees_of", {"dataset": chosen})]
    for tree in trees:
        where = f"{_named(tree)}: " if len(trees) > 1 else ""
        read = partial(TreeSnapshot, session, tree.id, with_nodes=True)
        for problem in session.call(read, single_statement=True).problems():
            yield where + problem
    if any(tree.crowned for tree in trees):
        from seqpat_sql._store.crown.checking import crown_problems

        yield from crown_problems(session, chosen)


def _named(tree: TreeRow) -> str:
    parts = [f"segment {tree.segment!r}"] * bool(tree.segment)
    parts += [f"period {tree.period}"] * (tree.period != date.min)
    return f"tree {tree.id}" + (f" ({', '.join(parts)})" if parts else "")


def rebuild(session: Session, name: str, chosen: str) -> UpdateStats:
    """Build the trees of a dataset or a slice afresh, splitting any that outgrew the budget."""
    writer = Writer(session, name)
    rows = session.run("trees_of", {"dataset": chosen})
    for tree in writer.lock(TreeRow(*row).id for row in rows):
        for part in _split_to_fit(writer, tree):
            _mend_bookkeeping(writer, part)
            part.stale = True
    if chosen != name:
        return writer.finish()
    writer.marks.take()  # The new crown needs none.
    stats = writer.finish()
    _keep_up(writer, afresh=True)
    return stats


def upkeep(session: Session, name: str) -> None:
    """Fold all that is loose into a dataset's crown now."""
    with session.long_work():
        session.update(lambda: _keep_up(Writer(session, name), afresh=False))


def crown_upgraded(session: Session, on_progress: Callable[[str], object] | None) -> None:
    """Give crowns to the datasets that an upgrade left without, each in a call of its own."""
    for (name,) in session.ask("datasets_without_crowns"):
        if on_progress:
            on_progress(f"indexing the partitions of dataset {name!r}")
        with suppress(NotFoundError):
            upkeep(session, name)


def _keep_up(writer: Writer, *, afresh: bool) -> None:
    if writer.session.run("has_crowned_trees", {"dataset": writer.id})[0][0]:
        from seqpat_sql._store.crown.upkeep import keep_up

        keep_up(writer.session, writer.id, waits=True, afresh=afresh)


def _split_to_fit(writer: Writer, tree: TreeWriter) -> list[TreeWriter]:
    # The tree's own count of events may be what a rebuild has to mend.
    given = {"tree": tree.id}
    ((events, longest),) = writer.session.run("count_events", given)
    capacity = tree_capacity()
    if longest > capacity:
        raise LimitExceededError(
            f"the memory budget holds a rebuild of {capacity:,} events, and dataset "
            f"{writer.name!r} has a sequence of {longest:,}. Raise SEQPAT_MEMORY_MB."
        )
    if events <= capacity:
        return [tree]
    groups: list[list[int]] = []
    room = 0
    for sequence, length in writer.session.run("sequence_lengths", given):
        if length > room:
            groups.append([sequence, sequence])
            room = capacity
        groups[-1][1] = sequence
        room -= length
    parts = [tree]
    for first, last in groups[1:]:
        parts.append(writer.plant_beside(tree))
        moved = {"target": parts[-1].id, "first": first, "last": last}
        writer.session.run("move_sequences", given | moved)
    for part in parts:
        writer.marks.add_whole(part.id, events // len(parts))
    return parts


def _mend_bookkeeping(writer: Writer, tree: TreeWriter) -> None:
    stored = TreeSnapshot(writer.session, tree.id, with_nodes=False)
    if stored.lost_events:
        raise SeqpatError(
            f"the events of dataset {writer.name!r} are damaged, so no tree can be built from "
            f"them: {stored.lost_events[0]}. Restore a backup, or load them again."
        )
    strays, wrong_times = integers(stored.stray_data), integers(stored.wrong_first_time)
    given = {"tree": tree.id, "strays": strays, "wrong_times": wrong_times}
    writer.session.run("mend_bookkeeping", given)
    tree.sequences, tree.events = len(stored.sequences), stored.events
