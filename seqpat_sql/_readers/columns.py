"""Decide which columns of a table hold the key, the item, the order, the time and the data."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import Options

# Each role's usual names, without case or punctuation, in ranks. A name of an earlier rank
# wins; two of one rank are a question for the user.
_USUAL_NAMES = {
    "sequence": (
        "caseconceptname",
        "caseid case casekey casenumber caseno casename traceid trace sequenceid sequencekey"
        " sessionid session userid visitid visitorid",
        "sequence seqid user username visitor customerid customer clientid patientid patient"
        " userpseudoid anonymousid distinctid accountid deviceid orderid ticketid incidentid"
        " processid instanceid blockid studentid playerid entityid",
    ),
    "item": (
        "conceptname",
        "activity activityname event eventname eventtype action item",
        "items events activities actionname activitytype itemid itemname task taskname page"
        " pagename pagepath url screen screenname state product productid symbol",
    ),
    "time": (
        "timetimestamp",
        "timestamp completetimestamp completetime time datetime date day ts occurredat eventtime"
        " eventtimestamp timestamputc timestampms epoch unixtime",
        "starttimestamp starttime startdate startedat endtimestamp endtime enddate completedat"
        " createdat created eventdate activitydate activitytime loggedat receivedat",
    ),
    "order": (
        "position seq seqno seqnum sequenceno sequencenumber step stepno stepnumber order"
        " eventindex eventorder eventnumber",
    ),
}
_ROLE_AND_RANK = {
    name: (role, rank)
    for role, ranks in _USUAL_NAMES.items()
    for rank, names in enumerate(ranks)
    for name in names.split()
}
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
    data: list[int]

    def used(self) -> list[int]:
        """Every column that has a role."""
        places = {self.sequence, *self.item, *self.order, self.time, *self.data}
        return sorted(place for place in places if place is not None)

    def describe(self) -> str:
        """The choice, for a note."""
        parts = [
            "one sequence (no sequence column)"
            if self.sequence is None
            else f"sequence {quoted(self.names[self.sequence])}",
            f"item {listed(self.names[place] for place in self.item)}",
        ]
        if self.time is not None:
            parts.append(f"time {quoted(self.names[self.time])}")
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
    named = {name: _find(name, names, notes, line) for name in options.named_columns()}
    # A column may be data besides anything else, and a time besides the order.
    taken = {named[name] for name in (options.sequence, *options.item, options.time) if name}
    places = [p for p, name in enumerate(names) if p not in taken and _may_serve(name, p, sample)]

    def detect(role: str, *, needed: bool = True) -> int | None:
        found = _best_candidates(role, names, places)
        if len(found) > 1 and needed:
            raise notes.error(
                f"the {role} could be any of {listed(names[place] for place in found)}; "
                f"choose with --{role}{_OTHER_ANSWERS.get(role, '')}. "
                f"The columns are {listed(names)}",
                line,
            )
        return found[0] if len(found) == 1 else None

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
        time = detect("time", needed=not options.order)
    else:
        time = named.get(options.time)
    order = [named[name] for name in options.order if name]
    if not options.order:
        place = detect("order") if time is None and options.time is None else time
        order = [] if place is None else [place]
    return Columns(names, sequence, item, order, time, [named[name] for name in options.data])


def recognised(names: Sequence[str], options: Options) -> int:
    """How much a row looks like the header: one for each role, two for each column asked for."""
    plain = {_plain(name) for name in names}
    roles = {_ROLE_AND_RANK[name][0] for name in plain if name in _ROLE_AND_RANK}
    return len(roles) + 2 * sum(bool(matches(name, names)) for name in options.named_columns())


def matches(wanted: str, names: Sequence[str]) -> list[int]:
    """The columns of exactly this name, or else those that differ only in case or punctuation."""
    exact = [place for place, name in enumerate(names) if name == wanted.strip()]
    plain = _plain(wanted)
    return exact or [place for place, name in enumerate(names) if plain and _plain(name) == plain]


def _find(wanted: str, names: Sequence[str], notes: Notes, line: int | None) -> int:
    found = matches(wanted, names)
    if not found:
        raise notes.error(f"no column is called {quoted(wanted)}; there are {listed(names)}", line)
    if len(found) > 1:
        numbers = " and ".join(str(place + 1) for place in found)
        raise notes.error(f"columns {numbers} are all called {quoted(wanted)}; rename one", line)
    return found[0]


def _may_serve(name: str, place: int, sample: Sequence[Sequence[str]]) -> bool:
    """Names such as "step", "position" and "day" head words as often as numbers."""
    plain = _plain(name)
    if plain != "day" and _ROLE_AND_RANK.get(plain, ("", 0))[0] != "order":
        return True
    return any(place < len(row) and re.match(r"[+-]?\d", row[place]) for row in sample)


def _best_candidates(role: str, names: Sequence[str], places: list[int]) -> list[int]:
    by_rank: dict[int, list[int]] = {}
    for place in places:
        its_role, rank = _ROLE_AND_RANK.get(_plain(names[place]), ("", 0))
        if its_role == role:
            by_rank.setdefault(rank, []).append(place)
    return by_rank[min(by_rank)] if by_rank else []


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())
