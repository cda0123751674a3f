"""Decide which columns of a table hold the key, the item, the order, the time and the data."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.batches import SAMPLE_ROWS, Table
from seqpat_sql._readers.columns.chronology import (
    Chronology,
    choose_chronology,
    date_and_clock,
    may_serve,
    step_column,
)
from seqpat_sql._readers.columns.evidence import Evidence
from seqpat_sql._readers.columns.names import (
    best_candidates,
    is_of_something_else,
    is_timely,
    last_parts,
    matches,
    range_ends,
    role_of,
)
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import Options

_CONSTANT = "never changes within a sequence"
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


def choose_columns(table: Table, evidence: Evidence, options: Options, notes: Notes) -> Columns:
    """Find the columns that the options name, and detect the rest."""
    chooser = _Chooser(table, evidence, options, notes)
    sequence = chooser.sequence()
    item = chooser.item(sequence)
    when = chooser.chronology(sequence)
    order = chooser.order(when)
    sorted_by_time = order and order == [when.time, when.time_of_day][: len(order)]
    tie_breaker = step_column(table, chooser.free) if sorted_by_time and not options.order else None

    is_one_cell = len(item) == 1 and not options.wide and options.split is None
    spells_lists = is_one_cell and evidence.spells_lists(item[0])
    has_lists = is_one_cell and evidence.holds_lists(item[0])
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


class _Chooser:
    """Hands out the roles. A column may be data besides anything else, and a time and the order.

    An option comes first, then a usual name, and then the cells: where no name settles a role, or
    where the named column plainly does not fit it.
    """

    def __init__(self, table: Table, evidence: Evidence, options: Options, notes: Notes) -> None:
        self._table = table
        self._evidence = evidence
        self._options = options
        self._notes = notes
        self.named(options.named_columns())  # A slip in a name comes before any question.
        taken = self.named([*options.sequence, *options.item, *options.time])
        self.free = [place for place in range(len(table.names)) if place not in taken]
        if options.wide:
            self._items = self._take(self._wide(options.wide))
        else:
            simple = [place for place in self.free if not self._holds_objects(place)]
            self._items = (
                self.named(options.item)
                or self._candidates("item", simple)
                or self._candidates("item", self.free)
            )
        if not self._items and table.header_doubt:
            raise notes.error(table.header_doubt, table.header_line)
        self._rows_are_events = not (
            options.wide
            or options.split
            or table.origin is not None
            or any(map(evidence.holds_lists, self._items or self.free))
        )

    def named(self, names: Iterable[str]) -> list[int]:
        return [find_column(name, self._table, self._notes) for name in names if name]

    def sequence(self) -> list[int]:
        options, evidence = self._options, self._evidence
        if options.sequence:
            return self.named(options.sequence)
        found = self._candidates("sequence", self.free)
        if sparse := [place for place in found if evidence.filled_share(place) < 0.5]:
            full = [place for place in self.free if evidence.filled_share(place) >= 0.9]
            if others := self._candidates("sequence", full):
                found = others
                self._notes.tell(
                    f"passed over {self._listed(sparse)} as the key, since it is mostly empty"
                )
        misfit = ""
        if found and found == sparse:
            misfit = f"{self._listed(found)} is mostly empty"
        elif found and self._numbers_the_rows(found):
            misfit = f"no value of {self._listed(found)} comes twice"
        if self._rows_are_events and (misfit or not found):
            keys = evidence.likeliest_keys(self._unnamed([*self._items, *found], options.order))
            if len(keys) == 1 and (not sparse or evidence.filled_share(keys[0]) >= 0.9):
                return self._guess("sequence", keys, misfit)
        return self._take(self._only("sequence", found))

    def item(self, key: list[int]) -> list[int]:
        options, evidence, found = self._options, self._evidence, self._items
        if options.item or options.wide:
            return found
        runs = evidence.runs(key) if key or not found else []
        fitting = [p for p in found if not evidence.is_constant(p, runs)]
        if found and (fitting == found or not self._rows_are_events):
            return self._take(self._only("item", found))
        others = self._unnamed(found, options.order)
        if options.split:
            likely = [p for p in others if any(options.split in t for t in evidence.filled(p))]
        elif not self._rows_are_events:
            likely = [p for p in others if evidence.holds_lists(p) and not self._members(p)]
        else:
            likely = evidence.most_varied(
                (p for p in others if evidence.looks_like_items(p, key)), runs
            )
            likely = fitting or self._candidates("item", likely) or likely
        # Until the key is known, it may itself pass for the item.
        if len(likely) == 1 and (key or options.sequence or not evidence.likeliest_keys(others)):
            constant = self._listed(place for place in found if place not in fitting)
            return self._guess("item", likely, constant and f"{constant} {_CONSTANT}")
        if found:
            found = self._only("item", found)
            if others and len(set(evidence.filled(found[0]))) > 1:
                name = self._listed(found)
                self._notes.warn(
                    f"{name} {_CONSTANT}. If it is the item all the same, give --item {name}; "
                    "if not, name another column"
                )
            return self._take(found)
        raise self._notes.error(self._advice_on_items(likely, others), self._table.header_line)

    def _advice_on_items(self, likely: list[int], others: list[int]) -> str:
        names = self._table.names
        ways = [f"--item {quoted(names[place])}" for place in likely]
        for place in others:
            members = self._members(place)
            usual = [member for member in members if role_of(member) == "item"]
            ways += (f"--item {quoted(f'{names[place]}.{each}')}" for each in usual)
        if not self._options.split:
            marks = ((place, self._evidence.path_mark(place)) for place in others)
            ways += (f"--item {quoted(names[p])} --split {mark!r}" for p, mark in marks if mark)
        if ways:
            advice = f"give {' or '.join(ways[:5])}, or name another"
        elif self._options.split:
            advice = f"none has {self._options.split!r} in its first rows, so choose with --item"
        else:
            advice = (
                "choose with --item, and add --split if a cell holds several. If each has a "
                "column, give --wide. If the first row is no header, give --no-header, or "
                "--input-format lines and its --delimiter if there are only items"
            )
        return (
            f"cannot tell which column holds the items; {advice}. The columns are {listed(names)}"
        )

    def chronology(self, key: list[int]) -> Chronology:
        options, times = self._options, self.named(self._options.time)
        if not options.time:
            when = choose_chronology(self._table, self.free, options.date_order)
            return (self._rows_are_events and self._time_by_cells(when, key)) or when
        if len(times) < 2:
            return Chronology(times[0], order=tuple(times)) if times else Chronology()
        when = date_and_clock(self._table, times, options.date_order)
        if when.rivals:
            raise self._notes.error(
                "a repeated --time takes a date and a time of day, or a year, a month and a day, "
                f"which {listed(options.time)} are not; to sort by several, repeat --order",
                self._table.header_line,
            )
        return when

    def _time_by_cells(self, named: Chronology, key: list[int]) -> Chronology | None:
        """The only column of times that varies within a key, unless the names did better."""
        evidence, names = self._evidence, self._table.names
        runs = evidence.runs(key)
        doubted = named.rivals or [place for place in named[:2] if place is not None]
        constant = [place for place in doubted if evidence.is_constant(place, runs)]
        if doubted and len(doubted) - len(constant) > bool(named.rivals):
            return None
        times = [
            place
            for place in self._unnamed()
            if not is_of_something_else(names[place]) and evidence.holds_times(place)
        ]
        varied = evidence.most_varied(times, runs)
        when = date_and_clock(self._table, times, self._options.date_order)
        if when.rivals or when.time is None:
            if len(varied) != 1 or not evidence.profile(varied[0]).readings:
                return None
            when = Chronology(varied[0], order=tuple(varied))
        if not varied or when[:2] == named[:2] or set(doubted) - {*constant, *when.order}:
            return None
        if any(None in evidence.profile(place).values for place in when.order):
            return None
        chosen = f"took {self._listed(when.order)} for the time, as no other time varies"
        # Only their size says that numbers are times.
        if any(evidence.profile(p).is_numeric and not is_timely(names[p]) for p in when.order):
            flags = " ".join(f"--time {quoted(names[place])}" for place in when.order)
            self._notes.warn(f"{chosen}. If that is right, give {flags}; if not, give --time ''")
        else:
            self._notes.tell(chosen)
        # A column that numbers the events gave their order before, and still does.
        is_numbered = not doubted and self._candidates("order", self.free)
        return when._replace(order=()) if is_numbered else when

    def order(self, when: Chronology) -> list[int]:
        if self._options.order:
            return self.named(self._options.order)
        if when.rivals:
            raise self._question("time", sorted(when.rivals))
        if when.order or self._options.time:
            return list(when.order)
        return self._only("order", self._candidates("order", self.free))

    def _candidates(self, role: str, places: list[int]) -> list[int]:
        """The columns with a role's likeliest name, or else the one such member."""
        table = self._table

        def best(names: Sequence[str], among: list[int]) -> list[int]:
            serving = (
                place
                for place in among
                if role_of(names[place]) == role and may_serve(names[place], place, table.sample)
            )
            return best_candidates(role, names, serving)

        own = best(table.names, [place for place in places if place not in table.text_members])
        if own or (role == "order" and table.origin is None):
            return own
        inner = best(last_parts(table.names), places)
        return inner if len(inner) == 1 else []

    def _unnamed(self, places: Sequence[int] = (), names: Sequence[str] = ()) -> list[int]:
        """The free columns that the cells may give a role, less those at `places` or `names`."""
        busy = {*places, *self.named([*names, self._options.segment or ""])}
        # What only a doubtful header names, an option could not confirm.
        if self._table.header_doubt:
            return []
        return [place for place in self.free if self._table.names[place] and place not in busy]

    def _numbers_the_rows(self, keys: list[int]) -> bool:
        """Only a whole table can show it, since a large one may begin with many keys."""
        evidence = self._evidence
        return (
            len(evidence.sample) < SAMPLE_ROWS
            and not self._options.where
            and not any(evidence.runs([key]) for key in keys)
            and not any(map(evidence.path_mark, self._items))
        )

    def _guess(self, role: str, places: list[int], misfit: str) -> list[int]:
        name, what = self._listed(places), "key" if role == "sequence" else role
        none = ", or give --sequence '' if there is none" * (role == "sequence")
        self._notes.warn(
            f"{misfit and misfit + ', so '}the {what} was guessed from the cells to be {name}. "
            f"If that is right, give --{role} {name}; if not, name another column{none}"
        )
        return self._take(places)

    def _listed(self, places: Iterable[int]) -> str:
        return listed(self._table.names[place] for place in places)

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

    def _members(self, place: int) -> list[str]:
        """The names in the first object, of a column that holds lists of objects."""
        lists = (cell for cell in self._table.sample.cells(place) if isinstance(cell, list))
        return next((list(each) for cell in lists for each in cell if isinstance(each, dict)), [])

    def _holds_objects(self, place: int) -> bool:
        return any(isinstance(cell, dict) for cell in self._table.sample.cells(place))
