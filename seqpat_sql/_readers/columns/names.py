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


def role_of(name: str) -> str:
    """The role that a column of this name usually has, or ""."""
    return _ROLE_AND_RANK.get(plain(name), ("", 0))[0]


def is_distinctive(name: str) -> bool:
    """Whether this is a usual name that, unlike "page" or "user", is seldom a cell's value."""
    return bool(role_of(name)) and not _EVERYDAY_WORDS.fullmatch(plain(name))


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
