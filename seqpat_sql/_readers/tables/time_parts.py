"""Join a year, a month and a day, and any hour, minute and second, into one column."""

from collections.abc import Iterator, Sequence

from seqpat_sql._readers.batches import Batch, Table
from seqpat_sql._readers.columns.evidence import Evidence
from seqpat_sql._readers.columns.names import CLOCK_PARTS, is_timely, plain
from seqpat_sql._readers.columns.profiles import Profile
from seqpat_sql._readers.columns.roles import find_column
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import Options

_PARTS = ("year", "month", "day", *CLOCK_PARTS)
_ROWS_JUDGED = 10


def with_joined_time(table: Table, options: Options, notes: Notes) -> tuple[Table, Options]:
    """The table with that column, and options that name it, if the time is in parts."""
    named = [find_column(name, table, notes) for name in options.time if name]
    if options.time and len(named) < 3:
        return table, options
    places = named or range(len(table.names))
    by_name = {plain(table.names[place]): place for place in places}
    parts = []
    for part in _PARTS:
        if part not in by_name:
            break
        parts.append(by_name[part])
    if len(parts) < 3 and not named:
        return table, options

    evidence = Evidence(table, options.date_order)
    others = [place for place in places if place not in parts] if len(parts) >= 3 else named
    clocks = [place for place in others if evidence.profile(place).grain == "time of day"]
    if named:  # Columns of other names are taken in the order given.
        parts = parts if len(parts) >= 3 else []
        parts += (place for place in others if place not in clocks)
    else:
        clocks = [place for place in clocks if is_timely(table.names[place])]
        if any(evidence.holds_times(place) for place in others if place not in clocks):
            return table, options
    if len(parts) not in ((3,) if clocks else (3, 4, 5, 6)) or len(clocks) > 1:
        return table, options
    joined = _with_column(table, parts)
    # One date is enough, so that a bad cell among the rest is refused with its line.
    texts = joined.sample.texts(len(table.names))[:_ROWS_JUDGED]
    if not named and not any(Profile(0, "", [text], None).readings for text in texts):
        return table, options
    return joined, options._replace(time=(joined.names[-1], *(table.names[p] for p in clocks)))


def _with_column(table: Table, parts: list[int]) -> Table:
    width = len(table.names)

    def widened(batch: Batch) -> Batch:
        def fetch(place: int) -> Sequence[object]:
            if place < width:
                return batch.cells(place)
            return list(map(_time_text, *map(batch.texts, parts)))

        return Batch(batch.lines, fetch)

    def batches(places: list[int]) -> Iterator[Batch]:
        return map(widened, table.batches(sorted({*places, *parts} - {width})))

    names = [*table.names, " + ".join(table.names[place] for place in parts)]
    return table._replace(names=names, sample=widened(table.sample), batches=batches)


def _time_text(*texts: str) -> str:
    # pandas writes 2024.0 in a column that has a gap.
    year, month, day, *clock = (text.removesuffix(".0") for text in texts)
    if not (year or month or day):
        return ""
    if len(year) <= 2 and year.isdecimal():
        year = str(int(year) + (2000 if int(year) < 69 else 1900))
    # A part that is missing must spoil the text, or another would be read in its place.
    parts = [part.zfill(2) if part else "?" for part in (year, month, day, *clock)]
    return f"{'-'.join(parts[:3])} {':'.join([*parts[3:], '00', '00', '00'][:3])}"
