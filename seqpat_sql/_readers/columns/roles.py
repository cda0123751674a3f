"""Decide which columns of a table hold the key, the item, the order, the time and the data."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.batches import Table
from seqpat_sql._readers.cells import spelled_list
from seqpat_sql._readers.columns.chronology import (
    Chronology,
    choose_chronology,
    date_and_clock,
    may_serve,
    step_column,
)
from seqpat_sql._readers.columns.names import (
    best_candidates,
    is_placeholder,
    last_parts,
    matches,
    range_ends,
    role_of,
)
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import Options

_OTHER_ANSWERS = {
    "sequence": ", repeat it to join several, or give --sequence '' to read one sequence",
    "time": ". For a date and a time of day, repeat --time. To sort by several other columns, "
    "repeat --order, the coarsest first. --time '' keeps the file's order",
    "order": ", or give --order '' to keep the file's order",
}


class Columns(NamedTuple):
    """The place of each role among a row's cells. With no `order`, the file's order stands."""

    names: Sequence[str]
    sequence: list[int]
    item: list[int]
    order: list[int]
    tie_breaker: int | None
    time: int | None
    time_of_day: int | None  # Where `time` holds only the date.
    data: list[int]
    segment: int | None
    spells_lists: bool  # Whether the item's cells are lists written as text.
    row_is_sequence: bool
    origin: int | None  # As in `Table`.

    def used(self) -> list[int]:
        """Every column that has a role."""
        places = {*self.sequence, *self.item, *self.order, *self.times(), *self.data}
        others = (self.tie_breaker, self.segment, self.origin)
        return sorted(places.union(place for place in others if place is not None))

    def times(self) -> list[int]:
        return [place for place in (self.time, self.time_of_day) if place is not None]

    def listed(self, places: Iterable[int]) -> str:
        return listed(self.names[place] for place in places)

    def describe(self) -> str:
        """The choice, for a note."""
        if self.sequence:
            parts = [f"sequence {self.listed(self.sequence)}"]
        elif self.row_is_sequence:
            parts = ["a sequence in each row"]
        else:
            parts = ["one sequence (no sequence column)"]
        parts.append(f"item {self.listed(self.item)}" + ", as lists" * self.spells_lists)
        if self.times():
            parts.append(f"time {self.listed(self.times())}")
        parts.append(
            f"ordered by {self.listed(self.order)}" if self.order else "in the file's order"
        )
        if self.tie_breaker is not None:
            parts.append(f"ties by {self.listed([self.tie_breaker])}")
        return "; ".join(parts)


def find_column(wanted: str, table: Table, notes: Notes) -> int:
    """The place of the column that an option names."""
    found = matches(wanted, table.names)
    if not found:
        raise notes.error(
            table.header_doubt
            or f"no column is called {quoted(wanted)}; there are {listed(table.names)}",
            table.header_line,
        )
    if len(found) > 1:
        numbers = " and ".join(str(place + 1) for place in found)
        raise notes.error(
            f"columns {numbers} are all called {quoted(wanted)}; rename one", table.header_line
        )
    return found[0]


def choose_columns(table: Table, options: Options, notes: Notes) -> Columns:
    """Find the columns that the options name, and detect the rest."""
    chooser = _Chooser(table, options, notes)
    item = chooser.item()
    sequence = chooser.sequence()
    when = chooser.chronology()
    order = chooser.order(when)
    sorted_by_time = order and order == [when.time, when.time_of_day][: len(order)]
    tie_breaker = step_column(table, chooser.free) if sorted_by_time and not options.order else None

    cells = table.sample.cells(item[0])
    is_one_cell = len(item) == 1 and not options.wide and options.split is None
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip()]
    spells_lists = is_one_cell and _are_lists(texts)
    has_lists = spells_lists or (is_one_cell and any(isinstance(cell, list) for cell in cells))
    # With a time and no key, rows of several items are the steps of one sequence.
    is_whole = bool(options.wide) or table.origin is not None
    is_whole |= (has_lists or options.split is not None) and not order
    return Columns(
        names=table.names,
        sequence=sequence,
        item=item,
        order=order,
        tie_breaker=tie_breaker,
        time=when.time,
        time_of_day=when.time_of_day,
        data=chooser.named(options.data),
        segment=find_column(options.segment, table, notes) if options.segment else None,
        spells_lists=spells_lists,
        row_is_sequence=is_whole and not (sequence or options.sequence),
        origin=table.origin,
    )


def _are_lists(texts: list[str]) -> bool:
    """Whether a column's texts spell lists. An odd cell among real ones is an error later."""
    lists = [elements for elements in map(spelled_list, texts) if elements is not None]
    has_several = any(len(elements) > 1 for elements in lists)
    return bool(lists) and len(lists) >= len(texts) / (2 if has_several else 1)


class _Chooser:
    """Hands out the roles. A column may be data besides anything else, and a time and the order."""

    def __init__(self, table: Table, options: Options, notes: Notes) -> None:
        self._table = table
        self._options = options
        self._notes = notes
        self.named(options.named_columns())  # A slip in a name comes before any question.
        taken = self.named([*options.sequence, *options.item, *options.time])
        self.free = [place for place in range(len(table.names)) if place not in taken]

    def named(self, names: Iterable[str]) -> list[int]:
        return [find_column(name, self._table, self._notes) for name in names if name]

    def item(self) -> list[int]:
        if self._options.item:
            return self.named(self._options.item)
        if self._options.wide:
            return self._take(self._wide(self._options.wide))
        table = self._table
        simple = [place for place in self.free if not self._holds_objects(place)]
        found = self._candidates("item", simple) or self._candidates("item", self.free)
        if not found:
            raise self._notes.error(
                table.header_doubt
                or "cannot tell which column holds the items; choose with --item. "
                f"The columns are {listed(table.names)}. If a row holds a whole sequence, give "
                "--split or --wide. If the first row is no header, give --no-header, or "
                "--input-format lines and its --delimiter if there are only items",
                table.header_line,
            )
        return self._take(self._only("item", found))

    def sequence(self) -> list[int]:
        if self._options.sequence:
            return self.named(self._options.sequence)
        found = self._candidates("sequence", self.free)
        sparse = [place for place in found if self._filled_share(place) < 0.5]
        if sparse:
            full = self._candidates("sequence", self.free, min_filled=0.9)
            if full:
                found = full
                names = listed(self._table.names[place] for place in sparse)
                self._notes.tell(f"passed over {names} as the key, since it is mostly empty")
        return self._take(self._only("sequence", found))

    def chronology(self) -> Chronology:
        options, times = self._options, self.named(self._options.time)
        if not options.time:
            return choose_chronology(self._table, self.free, options.date_order)
        if len(times) < 2:
            return Chronology(times[0], order=tuple(times)) if times else Chronology()
        when = date_and_clock(self._table, times, options.date_order)
        if when.rivals:
            raise self._notes.error(
                "a repeated --time takes a date and a time of day, which "
                f"{listed(options.time)} are not; to sort by several columns, repeat --order",
                self._table.header_line,
            )
        return when

    def order(self, when: Chronology) -> list[int]:
        if self._options.order:
            return self.named(self._options.order)
        if when.rivals:
            raise self._question("time", sorted(when.rivals))
        if when.order or self._options.time:
            return list(when.order)
        return self._only("order", self._candidates("order", self.free))

    def _candidates(self, role: str, places: list[int], min_filled: float = 0) -> list[int]:
        """The columns with a role's likeliest name, or else the one such member."""
        table = self._table

        def best(names: Sequence[str], among: list[int]) -> list[int]:
            serving = (
                place
                for place in among
                if role_of(names[place]) == role
                and may_serve(names[place], place, table.sample)
                and (not min_filled or self._filled_share(place) >= min_filled)
            )
            return best_candidates(role, names, serving)

        own = best(table.names, [place for place in places if place not in table.text_members])
        if own or (role == "order" and table.origin is None):
            return own
        inner = best(last_parts(table.names), places)
        return inner if len(inner) == 1 else []

    def _only(self, role: str, found: list[int]) -> list[int]:
        if len(found) > 1:
            raise self._question(role, found)
        return found

    def _take(self, places: list[int]) -> list[int]:
        self.free = [place for place in self.free if place not in places]
        return places

    def _question(self, role: str, found: list[int]) -> SeqpatError:
        names = self._table.names
        return self._notes.error(
            f"the {role} could be any of {listed(names[place] for place in found)}; "
            f"choose with --{role}{_OTHER_ANSWERS.get(role, '')}. "
            f"The columns are {listed(names)}",
            self._table.header_line,
        )

    def _wide(self, wide: str) -> list[int]:
        names = self._table.names
        ends = range_ends(wide, names) or wide.split(":", 1)
        first = find_column(ends[0], self._table, self._notes)
        stored = len(names) - len(self._table.text_members)
        last = find_column(ends[1], self._table, self._notes) if ends[1] else stored - 1
        if last < first:
            raise self._notes.error(f"in --wide, {quoted(ends[1])} comes before {quoted(ends[0])}")
        if inside := [place for place in range(first, last + 1) if place not in self.free]:
            raise self._notes.error(
                f"--wide takes in {quoted(names[inside[0]])}, which has another role"
            )
        return list(range(first, last + 1))

    def _holds_objects(self, place: int) -> bool:
        return any(isinstance(cell, dict) for cell in self._table.sample.cells(place))

    def _filled_share(self, place: int) -> float:
        texts = self._table.sample.texts(place)
        return sum(bool(text) and not is_placeholder(text) for text in texts) / max(len(texts), 1)
