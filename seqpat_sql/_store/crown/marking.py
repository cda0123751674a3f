"""A writer's last step: store its marks, and run the upkeep if that is due."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records
from seqpat_sql._store.crown.marks import AT_ONCE, Mark

# Questions count the loose events one by one, and up to this many they hardly notice.
LOOSE_EVENTS = 1_000
_MOST_MARKS = 256
_EFFORT_AN_UPKEEP = 15_000
_LONGEST_WITH_ITEMS = 512
_MOST_WITH_ITEMS = 8_000
_MARKS_A_LOOK = 8


class _Looseness(NamedTuple):
    marks: int
    events: int
    effort: int

    def is_due(self) -> bool:
        is_paid_for = self.events >= LOOSE_EVENTS and self.effort >= self.events + _EFFORT_AN_UPKEEP
        return is_paid_for or self.effort >= AT_ONCE or self.marks >= _MOST_MARKS


def leave_marks(session: Session, dataset: int, marks: Sequence[Mark], *, alone: bool) -> None:
    """Call it when the trees are written. `alone` says that no other writer can be at work."""
    own = _Looseness(len(marks), sum(m.size for m in marks), sum(m.effort for m in marks))
    # Many are folded in at once, and their items would never be read.
    longest = _LONGEST_WITH_ITEMS if own.events <= _MOST_WITH_ITEMS else -1
    given = {"dataset": dataset, "marks": records(marks), "longest": longest}
    ((last_id, *seen),) = session.run("mark_loose", given)
    if None not in seen:
        _keep_up_if_due(session, dataset, _Looseness(*seen))
    elif alone:
        _keep_up_if_due(session, dataset, _looseness(session, dataset))
    elif own.is_due() or last_id % _MARKS_A_LOOK < len(marks):
        # Under SERIALIZABLE, reading the other trees would make their writers fail.
        session.when_idle(dataset, partial(_keep_up_when_idle, session, dataset))


def _looseness(session: Session, dataset: int) -> _Looseness:
    return _Looseness(*session.run("looseness", {"dataset": dataset})[0])


def _keep_up_if_due(session: Session, dataset: int, looseness: _Looseness) -> None:
    if looseness.is_due():
        from seqpat_sql._store.crown.upkeep import keep_up

        # A writer that came meanwhile has left its share to this one.
        if keep_up(session, dataset) and _looseness(session, dataset).is_due():
            keep_up(session, dataset)


def _keep_up_when_idle(session: Session, dataset: int) -> None:
    session.run("hold_off_upgrades")
    session.check_schema()
    _keep_up_if_due(session, dataset, _looseness(session, dataset))
