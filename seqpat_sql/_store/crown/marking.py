"""A writer's last step: store its marks, and run the upkeep if that is due."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records
from seqpat_sql._store.crown.marks import AT_ONCE, Mark

# Questions count the loose events one by one, and up to this many they hardly notice.
LOOSE_EVENTS = 1_000
_MANY_MARKS, _MOST_MARKS = 256, 2_000
_EFFORT_AN_UPKEEP = 5_000
_LONGEST_WITH_ITEMS = 512
_MOST_WITH_ITEMS = 8_000
_MARKS_A_LOOK = 8


class _Looseness(NamedTuple):
    marks: int
    events: int
    weight: int
    """What the loose sequences cost a question, in events."""
    effort: int
    has_no_crown: bool

    def is_due(self) -> bool:
        if self.effort >= AT_ONCE or self.marks >= _MOST_MARKS:
            return True
        if self.has_no_crown:
            return self.marks >= _MANY_MARKS
        is_paid_for = self.effort >= self.events + _EFFORT_AN_UPKEEP
        return is_paid_for and (self.weight >= LOOSE_EVENTS or self.marks >= _MANY_MARKS)


def leave_marks(session: Session, dataset: int, marks: Sequence[Mark], *, alone: bool) -> None:
    """Call it when the trees are written. `alone` says that no other writer can be at work."""
    changed = sum(mark.size - mark.kept for mark in marks)
    # Many are folded in at once, and their items would never be read.
    longest = _LONGEST_WITH_ITEMS if changed <= _MOST_WITH_ITEMS else -1
    given = {"dataset": dataset, "marks": records(marks), "longest": longest}
    ((last_id, *seen),) = session.run("mark_loose", given)
    if None in seen and not alone:
        # Under SERIALIZABLE, reading the other trees would make their writers fail.
        is_large = changed >= LOOSE_EVENTS or any(mark.effort >= AT_ONCE for mark in marks)
        looks_again = is_large or last_id % _MARKS_A_LOOK < len(marks)
    else:
        looseness = _looseness(session, dataset) if None in seen else _Looseness(*seen)
        if looks_again := looseness.is_due():
            _keep_up(session, dataset)
    if looks_again:
        # Of two writers side by side, only the later to commit can see all that both have done.
        session.when_idle(dataset, partial(_keep_up_if_due, session, dataset))


def _looseness(session: Session, dataset: int) -> _Looseness:
    return _Looseness(*session.run("looseness", {"dataset": dataset})[0])


def _keep_up(session: Session, dataset: int) -> bool:
    from seqpat_sql._store.crown.upkeep import keep_up

    return keep_up(session, dataset)


def _keep_up_if_due(session: Session, dataset: int) -> None:
    session.run("hold_off_upgrades")
    session.check_schema()
    # A writer that commits during the first finds it locked, and leaves its share to the second.
    for _ in range(2):
        if not (_looseness(session, dataset).is_due() and _keep_up(session, dataset)):
            return
