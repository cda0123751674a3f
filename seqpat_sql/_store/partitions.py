"""Which partition a sequence belongs to. Its first event decides."""

from collections import Counter
from datetime import UTC, date, timedelta, tzinfo
from typing import NamedTuple, Self, get_args
from zoneinfo import ZoneInfo

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import MAX_SEGMENT_BYTES, check_text
from seqpat_sql._records import Period
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._shaping.members import member, member_text
from seqpat_sql._shaping.times import zone_named

PERIODS = get_args(Period)
_MANY_SEGMENTS = 100
_FEW_SEQUENCES = 10


class Partition(NamedTuple):
    """The defaults stand for no segment and no period."""

    segment: str = ""
    period: date = date.min


class Partitioning(NamedTuple):
    """How a dataset is split: by the value of a column or member, by period, or by both."""

    segment: str | None = None
    period: Period | None = None
    timezone: str = "UTC"

    def checked(self) -> Self:
        if self.period not in (None, *PERIODS):
            raise InvalidInputError(f"period must be day, week or month, not {self.period!r}")
        zone_named(self.timezone, "the timezone")
        if self.timezone != "UTC" and not self.period:
            raise InvalidInputError("timezone says where periods begin, so it needs a period")
        return self

    @property
    def splits(self) -> bool:
        return bool(self.segment or self.period)

    def of(self, events: EventList, key: str | None) -> Partition:
        """The partition of a sequence that begins with these events."""
        if not self.splits:
            return Partition()
        name = "a sequence with no key" if key is None else f"sequence {key!r}"
        return Partition(self._segment(events, name), self._period(events, name))

    def doubt(self, segments: Counter[str]) -> str | None:
        """What looks wrong with a load that gave its segments these numbers of sequences."""
        if self.segment and set(segments) == {""} and segments.total() > 1:
            return (
                f"no sequence of this load has a value for the segment {self.segment!r} at its "
                "first event, so all are in the segment ''. Check the name, and that it was read."
            )
        if len(segments) > _MANY_SEGMENTS and segments.total() < _FEW_SEQUENCES * len(segments):
            return (
                f"the segment {self.segment!r} has {len(segments):,} values for "
                f"{segments.total():,} sequences, as an id would. Each value is a tree of its own, "
                "which makes edits and funnels slow. Choose a column with few values."
            )
        return None

    def _segment(self, events: EventList, name: str) -> str:
        if not self.segment:
            return ""
        if events.segments:
            text = events.segments[0]
        else:
            data = events.data and events.data[0]
            text = member_text(member(data, self.segment))
        return text and check_text(text, f"the segment of {name}", MAX_SEGMENT_BYTES)

    def _period(self, events: EventList, name: str) -> date:
        if not self.period:
            return date.min
        if not events.times or not (time := events.times[0]):
            raise InvalidInputError(
                f"the first event of {name} has no time, and the dataset is split by {self.period}"
            )
        try:
            day = time.astimezone(self._zone()).date()
        except OverflowError:
            raise InvalidInputError(f"{name} begins outside the years 1 to 9999") from None
        if self.period == "week":
            return day - timedelta(days=day.weekday())
        return day.replace(day=1) if self.period == "month" else day

    def _zone(self) -> tzinfo:
        try:  # A dataset keeps its zone, even one that is no longer given to new ones.
            return UTC if self.timezone == "UTC" else ZoneInfo(self.timezone)
        except (KeyError, ValueError, OSError):
            return zone_named(self.timezone, "the timezone")
