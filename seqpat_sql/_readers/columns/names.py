"""What columns are usually called."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from seqpat_sql._shaping.members import splits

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
_EVERYDAY_WORDS = re.compile(
    "user|visitor|customer|client|patient|session|trace|event|action|items?|task|page|url|screen"
    "|state|product|symbol|day|created|position|step|order"
)
_TIMELY = re.compile("time|date|datum|zeit|stamp|day|when|edat$")
_PLACEHOLDER = re.compile(
    r"[(<]?(#?n/?a|nan|null|none|nil|undefined|unknown|anonymous|guest|not set|missing)[)>]?"
    r"|-1|-|\?|\\N|00000000-[0-]+",
    re.IGNORECASE,
)

DATE_PARTS = ("year", "month", "week", "weekday", "day")
CLOCK_PARTS = ("hour", "minute", "second")


def role_of(name: str) -> str:
    """The role that a column of this name usually has, or ""."""
    return _ROLE_AND_RANK.get(plain(name), ("", 0))[0]


def is_distinctive(name: str) -> bool:
    """Whether this is a usual name that, unlike "page" or "user", is seldom a cell's value."""
    return bool(role_of(name)) and not _EVERYDAY_WORDS.fullmatch(plain(name))


def is_timely(name: str) -> bool:
    """Whether a column of this name may say something of when an event happened."""
    return (
        role_of(name) in ("time", "order")
        or plain(name) in DATE_PARTS + CLOCK_PARTS
        or bool(_TIMELY.search(plain(name)))
    )


def is_of_something_else(name: str) -> bool:
    """Whether this member's time is not the event's, as that of `product.created_at` is not."""
    return bool(role_of(last_parts([name.rpartition(".")[0]])[0]))


def is_placeholder(text: str) -> bool:
    """Whether a cell's text is one that programs write for "no value"."""
    return bool(_PLACEHOLDER.fullmatch(text))


def last_parts(names: Sequence[str]) -> list[str]:
    """Members' own names: `time` for `properties.time`, and `event` for `events.type`."""

    def last(path: list[str]) -> str:
        if path[1:] and path[-1] in ("name", "type") and role_of(path[-2]) == "item":
            return "event"
        return "_".join(path[-2:]) if path[-1] == "id" else path[-1]

    return [last(name.split(".")) for name in names]


def range_ends(text: str, names: Sequence[str]) -> list[str] | None:
    """The two names in FIRST:LAST, which may hold colons themselves. LAST may be empty."""
    for colon in re.finditer(":", text):
        first, last = text[: colon.start()], text[colon.end() :]
        if matches(first, names) and (not last or matches(last, names)):
            return [first, last]
    return None


def best_candidates(role: str, names: Sequence[str], places: Iterable[int]) -> list[int]:
    """Those of the places whose names have the earliest rank for a role."""
    by_rank: dict[int, list[int]] = {}
    for place in places:
        its_role, rank = _ROLE_AND_RANK.get(plain(names[place]), ("", 0))
        if its_role == role:
            by_rank.setdefault(rank, []).append(place)
    return by_rank[min(by_rank)] if by_rank else []


def matches(wanted: str, names: Sequence[str]) -> list[int]:
    """The columns of exactly this name, or else those that differ only in case or punctuation."""
    exact = [place for place, name in enumerate(names) if name == wanted.strip()]
    bare = plain(wanted)
    return exact or [place for place, name in enumerate(names) if bare and plain(name) == bare]


def holder_of(wanted: str, names: Sequence[str]) -> tuple[str, str] | None:
    """The column and the path in it that a name such as `properties.url` may stand for."""
    return next((split for split in splits(wanted.strip()) if matches(split[0], names)), None)


def plain(name: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())
