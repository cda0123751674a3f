"""Check a table's reading against its data, and warn where the evidence is against it.

The whole table gives the counts. The sample gives the evidence of the columns that were not used.
Each warning names a column and an option. An option that settles a doubt also silences it.
"""

import re
import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from seqpat_sql._readers.columns.evidence import DURATION_NAME, Evidence
from seqpat_sql._readers.columns.names import (
    is_placeholder,
    is_timely,
    plain,
    role_of,
)
from seqpat_sql._readers.columns.profiles import Profile
from seqpat_sql._readers.columns.roles import Columns
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import Options
from seqpat_sql._shaping.members import json_object

_COUNTER_NAME = re.compile("seq|step|index|idx|order|offset|counter|rank|frame|tick")
_LIST_TEXT = re.compile(r"[\[{].*[, ].*[\]}]", re.DOTALL)
_TRANSITIONS = (("start", "complete"), ("started", "completed"))


@dataclass
class Census:
    """Counts over the whole table. Neighbours are events next to each other in a sequence."""

    rows: int = 0
    empty_keys: int = 0
    sequences: int = 0
    events: int = 0
    falls: int = 0  # Neighbours that the file had in the wrong order.
    ties: int = 0
    telling_ties: int = 0  # Those whose items differ.
    newest_first: bool = False  # Then ties were reversed.
    placeholders: dict[str, int] = field(default_factory=dict)  # Such keys, with their events.

    def count_sequences(self, keys: Sequence[object], lengths: Sequence[int]) -> None:
        self.sequences += len(keys)
        self.events += sum(lengths)
        for key, length in zip(keys, lengths, strict=True):
            if length > 1 and isinstance(key, str) and (key == "0" or is_placeholder(key)):
                self.placeholders[key] = length


class _Moves(NamedTuple):
    """How a column's value moves from an event to the next, over some pairs of neighbours."""

    pairs: int
    rises: int
    falls: int


class Doubts:
    """The checks on one table. Call `report` once the census is complete."""

    def __init__(
        self, evidence: Evidence, columns: Columns, census: Census, options: Options, notes: Notes
    ) -> None:
        self._evidence = evidence
        self._sample = evidence.sample
        self._profile = evidence.profile
        self._columns = columns
        self._census = census
        self._options = options
        self._notes = notes
        self._short_names = evidence.names
        # A column that gives only data, segments or times has had no say in the sequences.
        busy = columns._replace(data=[], segment=None, time=None, time_of_day=None).used()
        self._unused = [p for p, name in enumerate(columns.names) if name and p not in busy]

    def report(self) -> None:
        columns, options = self._columns, self._options
        if columns.sequence:
            self._check_missing_keys()
            self._check_reused_numbers()
        elif not (options.sequence or columns.row_is_sequence):
            self._check_unused_keys()
        self._check_items()
        self._check_lifecycle()
        if columns.order:
            self._check_partial_time()
            self._check_ties()
        elif not (options.time or options.order or columns.row_is_sequence or options.wide):
            self._check_unused_times()

    def _check_missing_keys(self) -> None:
        census, key = self._census, self._columns.listed(self._columns.sequence)
        if census.empty_keys >= 0.2 * census.rows:
            self._notes.warn(
                f"the key {key} is empty in {_percent(census.empty_keys, census.rows)} of the "
                f"rows; {self.other_keys()}"
            )
        for text, events in census.placeholders.items():
            others = (census.events - events) / max(census.sequences - 1, 1)
            stands_out = events > 10 * others > 0 and events >= 0.01 * census.events
            if stands_out or (text != "0" and events >= 0.2 * census.events):
                condition = f"{self._columns.names[self._columns.sequence[0]]}!={text}"
                self._notes.warn(
                    f"the key {quoted(text)} holds {_percent(events, census.events)} of the "
                    f"events, as one sequence. If it stands for no key, give "
                    f"--where {quoted(condition)}, or {self.other_keys()}"
                )

    def other_keys(self) -> str:
        """Advice for a table whose key is of no use."""
        full = [place for place in self._likely_keys() if all(self._sample.texts(place))]
        examples = f", such as {self._columns.listed(full)}," if full else ""
        return f"choose another column{examples} with --sequence"

    def _check_reused_numbers(self) -> None:
        """Each user may have a session 1."""
        place, *others = self._columns.sequence
        keys = self._sample.texts(place)
        if others or not re.search("session|visit(?!or)", plain(self._columns.names[place])):
            return
        if not all(key.isdecimal() and len(key) < 5 for key in keys if key):
            return
        for other in self._unused:
            if role_of(self._short_names[other]) == "sequence":
                owners = set(zip(keys, self._sample.texts(other), strict=True))
                counts = Counter(
                    key for key, owner in owners if owner and not is_placeholder(owner)
                )
                if sum(count > 1 for count in counts.values()) > len(counts) / 2:
                    owner, key = (quoted(self._columns.names[p]) for p in (other, place))
                    self._notes.warn(
                        f"one {key} takes in several values of {owner}; to keep them apart, "
                        f"give --sequence {owner} --sequence {key}"
                    )
                    return

    def _check_unused_keys(self) -> None:
        if keys := self._likely_keys():
            self._notes.warn(
                f"all rows were read as one sequence, but {self._columns.listed(keys)} "
                f"{'looks like a key' if len(keys) == 1 else 'look like keys'}; "
                "name the key with --sequence, or give --sequence '' if there is none"
            )

    def _likely_keys(self) -> list[int]:
        return list(filter(self._evidence.looks_like_key, self._unused))

    def _check_lifecycle(self) -> None:
        """Each activity then follows itself, which crowds out the real patterns."""
        for place in self._unused:
            spelling = {text.lower(): text for text in self._sample.texts(place)}
            for start, complete in _TRANSITIONS:
                if start in spelling and complete in spelling:
                    name = self._columns.names[place]
                    self._notes.warn(
                        f"{quoted(name)} has both {start} and {complete} events, so an activity "
                        f"counts twice. To count it once, give --where "
                        f"{shlex.quote(f'{name}={spelling[complete]}')}; to tell the two apart, "
                        "name that column too, with a second --item"
                    )
                    return

    def _check_items(self) -> None:
        columns, census = self._columns, self._census
        texts = [text for text in self._sample.texts(columns.item[0]) if text]
        cells = self._sample.cells(columns.item[0])
        name = columns.names[columns.item[0]]
        is_one_cell = len(columns.item) == 1 and not (self._options.split or columns.spells_lists)
        objects = [members for members in map(json_object, texts) if members]
        if is_one_cell and len(objects) > len(texts) / 2:
            example = f"{name}.{next(iter(objects[0]))}"
            self._notes.warn(
                f"the items in {quoted(name)} are whole objects; to take one member, "
                f"name it, as in --item {quoted(example)}"
            )
            return
        lists = [text for text in texts if _LIST_TEXT.fullmatch(text)]
        if is_one_cell and len(lists) > len(texts) / 5 and list not in map(type, cells):
            self._notes.warn(
                f"the items in {quoted(name)} look like lists, such as {quoted(lists[0])}; "
                "to make each element an event, say what separates them with --split"
            )
        elif is_one_cell and (mark := self._mark_of_paths()):
            self._notes.warn(
                f"each cell of {quoted(name)} was read as one item of one long sequence; if each "
                f"is a whole sequence, give --split {mark!r}, and otherwise --sequence ''"
            )
        elif census.events == census.sequences > 1:
            key = columns.listed(columns.sequence)
            self._notes.warn(
                "every sequence has just one event, so no item follows another. "
                + (f"If {key} is not the key, choose another with --sequence. " if key else "")
                + f"If a row holds several events, give --split for those in {quoted(name)}, "
                "or --wide"
            )

    def _mark_of_paths(self) -> str | None:
        """What divides most items, in a table with nothing else to say that its rows are events."""
        columns = self._columns
        if columns.sequence or columns.order or columns.row_is_sequence or self._options.sequence:
            return None
        return self._evidence.path_mark(columns.item[0])

    def _check_unused_times(self) -> None:
        pairs = self._neighbours[0] + self._neighbours[1]
        times = [
            profile.place
            for profile in self._profiles
            # One value for a whole sequence, such as a date of birth, is not its events' time.
            if self._evidence.holds_times(profile.place)
            and (not pairs or any(_moves(profile, pairs)[1:]))
        ]
        if times and self._census.events > self._census.sequences:
            self._notes.warn(
                f"events keep the file's order and have no time, but {self._columns.listed(times)} "
                f"{'holds' if len(times) == 1 else 'hold'} times; name the events' time with "
                "--time, or give --time '' if there is none"
            )

    def _check_partial_time(self) -> None:
        """A time of day, or a day of the month, puts events of different dates out of order."""
        columns = self._columns
        first = self._profile(columns.order[0])
        if first.grain not in ("time of day", "number") or first.role == "order":
            return
        if first.grain == "number" and not is_timely(columns.names[first.place]):
            return
        for other in self._profiles:
            is_coarser = other.name in ("year", "month", "day") or "date" in other.name
            if (other.readings or is_coarser) and _moves(other, self._neighbours[1]).falls:
                date, time = (quoted(columns.names[each.place]) for each in (other, first))
                option = "--time" if other.readings and first.grain != "number" else "--order"
                advice = f"{option} {date}" + f" {option} {time}" * (other.grain != "instant")
                self._notes.warn(
                    f"ordered by {time}, the events go back in {date}; if that is wrong, "
                    f"give {advice}"
                )
                return

    def _check_ties(self) -> None:
        census, columns = self._census, self._columns
        self._check_tie_breaker()
        if not census.telling_ties:
            return
        neighbours = census.events - census.sequences
        fate = "were reversed" if census.newest_first else "keep the file's order"
        finding = (
            f"{_percent(census.ties, neighbours)} of neighbouring events tie on "
            f"{columns.listed(columns.order)}, and {fate}"
        )
        order = self._order_options()
        # A file that is not in order of time gives no reason to trust its order of ties.
        is_shuffled = census.falls > 0.1 * neighbours and census.ties >= 0.05 * neighbours
        if witnesses := [p.place for p in self._profiles if self._orders_ties_otherwise(p)]:
            self._notes.warn(
                f"{finding}, but {columns.listed(witnesses)} would order them otherwise; "
                f"to use that, give {order} --order {quoted(columns.names[witnesses[0]])}"
            )
        elif census.newest_first:
            # With no fall inside a sequence, only the order of the sequences speaks for it.
            say = self._notes.tell if census.falls else self._notes.warn
            say(
                f"{finding}, since the file runs newest first; "
                f"to keep the file's order of ties, give {order} --order ''"
            )
        elif (census.ties > neighbours / 2 or is_shuffled) and not self._options.order:
            self._notes.warn(
                f"{finding}{', though the file is not in order of time' * is_shuffled}. "
                f"To accept that, give {order}; to break the ties, add another --order"
            )
        elif census.ties >= 0.05 * neighbours:
            self._notes.tell(finding)

    def _check_tie_breaker(self) -> None:
        """A `position` may be a place in a list of results, and no count of events."""
        columns = self._columns
        if columns.tie_breaker is None:
            return
        step = self._profile(columns.tie_breaker)
        tied, untied = (_moves(step, pairs) for pairs in self._neighbours)
        if tied.falls and untied.falls > max(1, untied.pairs / 4):
            self._notes.warn(
                f"ties were broken by {columns.listed([step.place])}, which does not rise with "
                f"time; to leave them as in the file, give {self._order_options()}"
            )

    def _order_options(self) -> str:
        names = self._columns.names
        return " ".join(f"--order {quoted(names[place])}" for place in self._columns.order)

    def _orders_ties_otherwise(self, column: Profile) -> bool:
        tied, untied = (_moves(column, pairs) for pairs in self._neighbours)
        if tied.falls <= tied.pairs / 10 or DURATION_NAME.search(column.name):
            return False
        if column.grain == "time of day":
            return True
        name = self._short_names[column.place]
        if (
            self._evidence.holds_times(column.place)
            or is_timely(name)
            or _COUNTER_NAME.search(column.name)
        ):
            return untied.falls <= untied.pairs / 10
        return untied.pairs >= 10 and untied.rises >= 0.95 * untied.pairs

    @cached_property
    def _profiles(self) -> list[Profile]:
        """The unused columns that hold times or numbers."""
        return [
            profile for profile in map(self._profile, self._unused) if profile.grain != "unknown"
        ]

    @cached_property
    def _neighbours(self) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """The sample's pairs of rows that become neighbours: those that tie, and the others."""
        columns, sample = self._columns, self._sample
        places = [columns.origin] if columns.row_is_sequence else columns.sequence
        keys = [sample.texts(place) for place in places if place is not None]
        values = [self._profile(place).values or [None] * len(sample) for place in columns.order]
        sign = -1 if self._census.newest_first else 1
        ranks = [
            (tuple(key[row] for key in keys), tuple(value[row] for value in values), sign * row)
            for row in range(len(sample))
        ]
        tied, untied = list[tuple[int, int]](), list[tuple[int, int]]()
        usable = (rank for rank in ranks if all(rank[0]) and None not in rank[1])
        for one, other in pairwise(sorted(usable)):
            if one[0] == other[0]:
                (tied if one[1] == other[1] else untied).append((abs(one[2]), abs(other[2])))
        return tied, untied


def _moves(column: Profile, pairs: list[tuple[int, int]]) -> _Moves:
    values = column.values or [None] * len(column.texts)
    steps = [(values[one], values[other]) for one, other in pairs]
    changes = [
        after - before for before, after in steps if before is not None and after is not None
    ]
    return _Moves(len(pairs), sum(each > 0 for each in changes), sum(each < 0 for each in changes))


def _percent(part: int, whole: int) -> str:
    return f"{part / whole:.0%}" if part * 100 >= whole else "under 1%"
