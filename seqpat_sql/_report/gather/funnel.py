"""Asks about the funnel that the caller chose: its steps, its conversion and its drivers."""

from datetime import date, timedelta

from seqpat_sql._questions.questions import Questions
from seqpat_sql._report.contents import Funnel, Scope
from seqpat_sql._report.unfinished import OPEN_SHARE

_DRIVERS = 8
_CLEAR_Z = 3


def funnel(
    dataset: Questions,
    scope: Scope,
    open_from: date | None,
    steps: list[str],
    within: timedelta | None,
) -> Funnel:
    split = scope.partitioning
    periods = dataset.conversion(steps, "period", within) if split.period else []
    periods = [row for row in periods if row.entered]
    if within is not None:
        # With a window, it is known exactly who can still convert.
        waiting = (row.period for row in periods if (row.open or 0) >= OPEN_SHARE * row.entered)
        open_from = next(waiting, None)
    closed = dataset._narrowed(until=open_from) if open_from else dataset
    segments = closed.conversion(steps, "segment", within) if split.segment else []
    drivers = closed.drivers(steps, within, top=_DRIVERS)
    return Funnel(
        steps=dataset.funnel(steps, within),
        within=within,
        open_from=open_from,
        periods=periods,
        segments=sorted((row for row in segments if row.entered), key=lambda row: -row.entered),
        drivers=[row for row in drivers if abs(row.z) >= _CLEAR_Z],
    )
