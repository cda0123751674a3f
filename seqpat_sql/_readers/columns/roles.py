"""Decide which columns of a table hold the key, the item, the order, the time and the data."""

from collections.abc import Sequence
from typing import NamedTuple

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.columns.chronology import Chronology, choose_chronology, may_serve
from seqpat_sql._readers.columns.names import best_candidates, holder_of, matches
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import Options

_OTHER_ANSWERS = {
    "sequence": ", or give --sequence '' to read the table as one sequence",
    "time": ", sort by several with a repeated --order, or give --time '' to keep the file's order",
    "order": ", or give --order '' to keep the file's order",
}


class Columns(NamedTuple):
    """The place of each role among a row's cells. With no `order`, the file's order stands."""

    names: Sequence[str]
    sequence: int | None
    item: list[int]
    order: list[int]
    time: int | None
    time_of_day: int | None  # Where `time` holds only the date.
    data: list[int]
    segment: int | None
    where: dict[str, int]  # By the name that a condition gives.
    members: dict[int, tuple[int, str]]  # For each member of a JSON column, its column and path.

    def used(self) -> list[int]:
        """Every column of the file that has a role, or a member that has one."""
        places = {self.sequence, *self.item, *self.order, self.time, self.time_of_day, *self.data}
        places |= {self.segment, *self.where.values()}
        places |= {column for column, _ in self.members.values()}
        return sorted(place for place in places - self.members.keys() if place is not None)

    def describe(self) -> str:
        """The choice, for a note."""
        parts = [
            "one sequence (no sequence column)"
            if self.sequence is None
            else f"sequence {quoted(self.names[self.sequence])}",
            f"item {listed(self.names[place] for place in self.item)}",
        ]
        if times := [place for place in (self.time, self.time_of_day) if place is not None]:
            parts.append(f"time {listed(self.names[place] for place in times)}")
        order = listed(self.names[place] for place in self.order)
        return "; ".join([*parts, f"ordered by {order}" if order else "in the file's order"])


def choose_columns(
    names: Sequence[str],
    sample: Sequence[Sequence[str]],
    options: Options,
    notes: Notes,
    line: int | None,
) -> Columns:
    """Find the columns that the options name, and detect the rest.

    `sample` is the text of the first rows, and `line` is the header's.
    """
    names, members = list(names), {}
    for name in options.named_columns():
        if not matches(name, names) and (holder := holder_of(name, names)):
            members[len(names)] = (_find(holder[0], names, notes, line), holder[1])
            names.append(name)
    named = {name: _find(name, names, notes, line) for name in options.named_columns()}
    # A column may be data besides anything else, and a time besides the order.
    taken = {named[name] for name in (options.sequence, *options.item, options.time) if name}
    places = [place for place in range(len(names)) if place not in taken]

    def question(role: str, found: list[int]) -> SeqpatError:
        return notes.error(
            f"the {role} could be any of {listed(names[place] for place in found)}; "
            f"choose with --{role}{_OTHER_ANSWERS.get(role, '')}. "
            f"The columns are {listed(names)}",
            line,
        )

    def detect(role: str) -> int | None:
        found = best_candidates(role, names, (p for p in places if may_serve(names, p, sample)))
        if len(found) > 1:
            raise question(role, found)
        return found[0] if found else None

    item = [named[name] for name in options.item]
    if not item:
        if (place := detect("item")) is None:
            raise notes.error(
                f"cannot tell which column holds the items; choose with --item. "
                f"The columns are {listed(names)}. "
                "If each line of a text file is a whole sequence, "
                "give --input-format lines and its --delimiter",
                line,
            )
        item = [place]
    sequence = detect("sequence") if options.sequence is None else named.get(options.sequence)
    if options.time is None:
        free = [place for place in places if place not in (sequence, *item)]
        when = choose_chronology(names, sample, free, options.date_order)
    else:
        time = named.get(options.time)
        when = Chronology(time, order=() if time is None else (time,))
    if options.order:
        order = [named[name] for name in options.order if name]
    elif when.rivals:
        raise question("time", sorted(when.rivals))
    elif when.order or options.time is not None:
        order = list(when.order)
    else:
        order = [] if (place := detect("order")) is None else [place]
    data = [named[name] for name in options.data]
    segment = named.get(options.segment or "")
    where = {condition.column: named[condition.column] for condition in options.where}
    return Columns(
        names, sequence, item, order, when.time, when.time_of_day, data, segment, where, members
    )


def _find(wanted: str, names: Sequence[str], notes: Notes, line: int | None) -> int:
    found = matches(wanted, names)
    if not found:
        raise notes.error(f"no column is called {quoted(wanted)}; there are {listed(names)}", line)
    if len(found) > 1:
        numbers = " and ".join(str(place + 1) for place in found)
        raise notes.error(f"columns {numbers} are all called {quoted(wanted)}; rename one", line)
    return found[0]
