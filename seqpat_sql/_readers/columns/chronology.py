"""Choose the columns that say when an event happened.

A name is not enough: "date" may hold whole days beside a finer "created_at", and "time" may hold
only the time of day. The first rows show which.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from seqpat_sql._readers.batches import Batch, Table
from seqpat_sql._readers.columns.names import (
    CLOCK_PARTS,
    DATE_PARTS,
    best_candidates,
    is_of_something_else,
    is_timely,
    last_parts,
    plain,
    role_of,
)
from seqpat_sql._readers.columns.profiles import Profile
from seqpat_sql._readers.times.spellings import respelled_clock, respelled_date

_ROWS_JUDGED = 50
_XES_TIME = "timetimestamp"


class Chronology(NamedTuple):
    """Places of columns. With `rivals`, the order is a question for the user."""

    time: int | None = None
    time_of_day: int | None = None  # Where `time` holds only the date.
    order: tuple[int, ...] = ()
    rivals: tuple[int, ...] = ()


def may_serve(name: str, place: int, sample: Batch) -> bool:
    """Names such as "step", "position" and "day" head words as often as numbers."""
    if plain(name) != "day" and role_of(name) != "order":
        return True
    return any(re.match(r"[+-]?\d", text) for text in sample.texts(place)[:_ROWS_JUDGED])


def choose_chronology(table: Table, places: Sequence[int], date_order: str | None) -> Chronology:
    """The time and the order, among the columns at `places`, or else among the members."""
    own = [place for place in places if place not in table.text_members]
    when = _choose(table.names, table.sample, own, date_order)
    if when != Chronology():
        return when
    inner = _choose(last_parts(table.names), table.sample, places, date_order)
    if inner.rivals or inner.time is None:
        return when
    if table.origin is not None:  # The members are those of events.
        return inner
    # A time of 30 may be a duration.
    is_time = _profile(table, inner.time, date_order).readings
    if not is_time or is_of_something_else(table.names[inner.time]):
        return when
    return inner._replace(order=tuple(p for p in inner.order if p in inner[:2]))


def date_and_clock(table: Table, places: Sequence[int], date_order: str | None) -> Chronology:
    """The time that several named columns spell together. They are rivals if they do not."""
    if len(places) == 2:
        one, other = (_profile(table, place, date_order) for place in places)
        for day, clock in (one, other), (other, one):
            if _is_day(day, date_order) and _is_clock(clock):
                return _together(day, clock)
    return Chronology(rivals=tuple(places))


def step_column(table: Table, places: Sequence[int]) -> int | None:
    """The one column with a name such as "step", if it holds numbers."""
    # Only in a list of events is a member called "position" likely to count them.
    names = table.names if table.origin is None else last_parts(table.names)
    steps = [
        p for p in best_candidates("order", names, places) if may_serve(names[p], p, table.sample)
    ]
    return steps[0] if len(steps) == 1 else None


def _profile(table: Table, place: int, date_order: str | None = None) -> Profile:
    return Profile(place, table.names[place], table.sample.texts(place)[:_ROWS_JUDGED], date_order)


def _choose(
    names: Sequence[str], sample: Batch, places: Sequence[int], date_order: str | None
) -> Chronology:
    serving = [place for place in places if may_serve(names[place], place, sample)]
    best = best_candidates("time", names, serving)
    if not best:
        return Chronology()
    columns = [
        Profile(place, names[place], sample.texts(place)[:_ROWS_JUDGED], date_order)
        for place in places
        if is_timely(names[place])
    ]
    leaders = [column for column in columns if column.place in best]
    first = leaders[0]
    if len(leaders) == 1 and (first.grain in ("instant", "unknown") or first.name == _XES_TIME):
        return Chronology(first.place, order=(first.place,))
    if finer := _finer_than(leaders, columns):
        if finer.grain == "instant":
            return Chronology(finer.place, order=(finer.place,))
        first, leaders = finer, [finer]
        columns = [column for column in columns if column.name not in DATE_PARTS]

    rivals = [column for column in columns if column in leaders or _adds_to(first, column)]
    if len(rivals) == 1:
        steps = [column for column in columns if column.role == "order" and column.place in serving]
        return _with_steps(first, steps)
    if len(rivals) == 2 and all(column.role == "time" for column in rivals):
        for day, clock in rivals, rivals[::-1]:
            # Bare digits could be anything, unless both names and all six digits say otherwise.
            is_compact = "date" in day.name and clock.name == "time" and _has_six_digits(clock)
            if (day.counts_days() and clock.grain == "time of day") or (
                is_compact and _is_day(day, date_order) and _is_clock(clock)
            ):
                return _together(day, clock)
    time = first.place if len(leaders) == 1 else None
    return Chronology(time, rivals=tuple(column.place for column in rivals))


def _together(day: Profile, clock: Profile) -> Chronology:
    return Chronology(day.place, clock.place, (day.place, clock.place))


def _is_day(column: Profile, date_order: str | None) -> bool:
    """Whether a column holds dates, perhaps as six digits."""
    texts = [str(respelled_date(text)) for text in column.texts]
    return Profile(column.place, "", texts, date_order).grain == "date" or column.counts_days()


def _is_clock(column: Profile) -> bool:
    """Whether a column holds times of day, perhaps as digits. 930 might be 9:30 or 0:09:30."""
    if column.is_numeric and not any(len(text) > 4 for text in column.texts):
        return False
    texts = [str(respelled_clock(text)) for text in column.texts]
    return Profile(column.place, "", texts, None).grain == "time of day"


def _has_six_digits(column: Profile) -> bool:
    return all(len(text) == 6 for text in column.texts if text)


def _finer_than(leaders: list[Profile], columns: list[Profile]) -> Profile | None:
    """The one column with a usual name that says all that the leaders do, and more."""
    agreeing = [
        column
        for column in columns
        if column.role == "time"
        and column.readings
        and all(column is leader or column.refines(leader) for leader in leaders)
    ]
    finest = [column for column in agreeing if column.grain == "instant"]
    if not finest and any(leader.name == "day" and leader.grain == "number" for leader in leaders):
        finest = agreeing
    return finest[0] if len(finest) == 1 else None


def _with_steps(time: Profile, steps: list[Profile]) -> Chronology:
    """Whole days tie too often to leave it to the file, if a column numbers the events."""
    if not steps or not (time.counts_days() or time.grain == "time of day"):
        return Chronology(time.place, order=(time.place,))
    places = (time.place, *(step.place for step in steps))
    if time.counts_days() and len(steps) == 1 and steps[0].grain == "number":
        return Chronology(time.place, order=places)
    return Chronology(time.place, rivals=places)


def _adds_to(chosen: Profile, other: Profile) -> bool:
    """Whether another column may know something of the order that the chosen one does not."""
    if other is chosen or other.role == "order" or not any(other.texts):
        return False
    if chosen.grain == "date":
        if other.grain == "instant":
            return other.role == "time" or other.refines(chosen)
        return other.grain == "time of day" or other.name in CLOCK_PARTS
    if chosen.name == "day":
        return other.grain not in ("number", "unknown") or other.name in DATE_PARTS + CLOCK_PARTS
    if chosen.grain == "time of day":
        return bool(other.readings) or other.name in DATE_PARTS
    # Small numbers and elapsed times may be durations.
    return chosen.grain != "instant" and bool(other.readings) and other.role == "time"
