"""Give the members of objects columns of their own, and the objects of a list rows of their own."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

from seqpat_sql._readers.batches import SAMPLE_ROWS, Batch, Table
from seqpat_sql._readers.columns.names import best_candidates, holder_of, matches
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import Options
from seqpat_sql._shaping.members import json_object, member

_MAX_MEMBERS_FOUND = 1000  # Some objects have ids for names. Others can still be named.


class _Member(NamedTuple):
    name: str
    column: int
    path: str


def unnested(table: Table, options: Options, notes: Notes) -> Table:
    """The table with a column for each member that the sample shows or an option names."""
    table = _with_found_members(table, range(len(table.names)))
    spread: list[int] = []
    while (place := _list_of_events(table, options, spread)) is not None:
        notes.tell(f"each object in {quoted(table.names[place])} is a row")
        table = _with_found_members(_with_row_for_each(table, place), [place])
        spread.append(place)
    return _with_named_members(table, options, notes)


def _with_found_members(table: Table, places: Sequence[int]) -> Table:
    found: dict[str, _Member] = {}
    in_text = set(table.text_members)
    for place in places:
        cells = table.sample.cells(place)
        for path in _paths(cells):
            name = f"{table.names[place]}.{'.'.join(map(str.strip, path))}"
            if name not in table.names and name not in found:
                if not any(isinstance(cell, dict) for cell in cells):
                    in_text.add(len(table.names) + len(found))
                found[name] = _Member(name, place, ".".join(path))
    return _with_members(table, list(found.values()))._replace(text_members=frozenset(in_text))


def _paths(cells: Sequence[object]) -> list[tuple[str, ...]]:
    paths: dict[tuple[str, ...], None] = {}
    objects: list[tuple[tuple[str, ...], dict[str, Any]]]
    objects = [((), members) for members in map(json_object, cells) if members]
    for above, members in objects:  # The list grows as the loop goes down.
        for name, value in members.items():
            paths[path := (*above, str(name))] = None
            if len(paths) == _MAX_MEMBERS_FOUND:
                return list(paths)
            if isinstance(value, dict):
                objects.append((path, value))
    return list(paths)


def _with_named_members(table: Table, options: Options, notes: Notes) -> Table:
    """A rare member may first appear below the sample, so only the end shows a slip."""
    named = [
        _Member(name, matches(holder[0], table.names)[0], holder[1])
        for name in options.named_columns()
        if not matches(name, table.names) and (holder := holder_of(name, table.names))
    ]
    wider = _with_members(table, named)

    def batches(places: list[int]) -> Iterator[Batch]:
        unseen = [place for place in places if place >= len(table.names)]
        for batch in wider.batches(places):
            unseen = [place for place in unseen if not any(batch.texts(place))]
            yield batch
        if unseen:
            _, column, path = named[unseen[0] - len(table.names)]
            raise notes.error(
                f"no row has a member {quoted(path)} in {quoted(table.names[column])}. "
                f"The columns are {listed(table.names)}"
            )

    return wider._replace(batches=batches)


def _with_members(table: Table, members: list[_Member]) -> Table:
    if not members:
        return table
    width = len(table.names)

    def widened(batch: Batch) -> Batch:
        parsed = Batch(batch.lines, lambda place: list(map(json_object, batch.cells(place))))

        def fetch(place: int) -> Sequence[object]:
            if place < width:
                return batch.cells(place)
            _, column, path = members[place - width]
            return [member(cell, path) for cell in parsed.cells(column)]

        return Batch(batch.lines, fetch)

    def batches(places: list[int]) -> Iterator[Batch]:
        stored = {place if place < width else members[place - width].column for place in places}
        return map(widened, table.batches(sorted(stored)))

    names = [*table.names, *(each.name for each in members)]
    return table._replace(names=names, sample=widened(table.sample), batches=batches)


def _list_of_events(table: Table, options: Options, done: list[int]) -> int | None:
    """The column whose cells are lists of objects, if the items are in those objects."""
    names = table.names
    places = [place for place in range(len(names)) if place not in done]
    if options.item:
        holders = (holder_of(name, names) for name in options.item if not matches(name, names))
        places = [p for holder in holders if holder for p in matches(holder[0], names)]
    elif options.wide:
        return None
    else:
        places = best_candidates("item", names, range(len(names))) or places
    lists = {
        place
        for place in places
        if place not in done
        and any(
            isinstance(element, dict)
            for cell in table.sample.cells(place)
            for element in _as_list(cell) or ()
        )
    }
    return lists.pop() if len(lists) == 1 else None


def _as_list(cell: object) -> list[object] | None:
    if isinstance(cell, str) and cell.lstrip().startswith("["):
        with suppress(ValueError, RecursionError):
            cell = json.loads(cell)
    return cell if isinstance(cell, list) else None


def _with_row_for_each(table: Table, column: int) -> Table:
    """The lists' objects as rows. A new, nameless column says which list each came of."""
    origin = len(table.names)
    numbers = count()

    def spread(batch: Batch) -> Batch:
        # A row with an empty list stays, and is reported as a row with no item.
        lists = [_as_list(cell) or [cell] for cell in batch.cells(column)]
        rows = batch.take([row for row, elements in enumerate(lists) for _ in elements])
        own: dict[int, Sequence[object]] = {
            column: [json_object(element) for elements in lists for element in elements],
            origin: [n for elements, n in zip(lists, numbers, strict=False) for _ in elements],
        }
        return Batch(rows.lines, lambda place: own[place] if place in own else rows.cells(place))

    return table._replace(
        names=[*table.names, ""],
        sample=spread(table.sample).first(SAMPLE_ROWS),
        batches=lambda places: map(spread, table.batches(sorted({*places, column} - {origin}))),
        origin=origin,
    )
