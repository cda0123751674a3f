"""Turn a batch of rows into events, under their keys."""

import math
from collections.abc import Sequence
from datetime import datetime
from itertools import chain, islice
from typing import Any

from seqpat_sql._errors import SeqpatError
from seqpat_sql._limits import MAX_KEY_BYTES
from seqpat_sql._readers.batches import Batch
from seqpat_sql._readers.cells import (
    Unnamed,
    cell_text,
    cell_texts,
    check_exact,
    event_data,
    spelled_list,
)
from seqpat_sql._readers.columns.roles import Columns
from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import Options
from seqpat_sql._readers.tables.grouping import Field, Groups, Key, picked
from seqpat_sql._readers.times.ordering import OrderedColumn
from seqpat_sql._records import record_item
from seqpat_sql._shaping.time_keys import TimeKey, TimeText

# The fields of an event, besides its value in each ordered column. Unused ones are left out.
LINE, ITEM, DATA, SEGMENT, STEP = "line", "item", "data", "segment", "step"


class Gatherer:
    """Adds events to `groups`, while the ordered columns, given by place, learn their spelling."""

    def __init__(
        self,
        columns: Columns,
        ordered: dict[int, OrderedColumn],
        groups: Groups,
        options: Options,
        notes: Notes,
    ) -> None:
        self.shared = SharedItems(notes)
        self.rows = self.empty_keys = 0
        self.has_lists = columns.origin is not None
        self._columns = columns
        self._ordered = ordered
        self._groups = groups
        self._options = options
        self._notes = notes

    def add(self, batch: Batch) -> None:
        self.rows += len(batch)
        for places, what in (self._columns.sequence, "the key"), (self._columns.item, "the item"):
            for place in places:
                if batch.kinds(place) != {str}:
                    check_exact(batch.cells(place), batch.lines, what, self._notes)
        keys = self._keys(batch)
        lists = self._item_lists(batch)
        items: Sequence[Any] = self._single_items(batch) if lists is None else lists
        if "" in keys or not all(items):
            rows = self._filled_rows(batch.lines, keys, items)
            batch, keys, items = batch.take(rows), picked(keys, rows), picked(items, rows)
        if not batch:
            return
        self._check_keys(keys, batch.lines)
        fields, size = self._fields(batch)
        if lists is not None:
            self.has_lists = True
            rows = [row for row, its_items in enumerate(items) for _ in its_items]
            keys, items = picked(keys, rows), list(chain.from_iterable(items))
            fields = {field: picked(values, rows) for field, values in fields.items()}
        known = len(self.shared)
        fields[ITEM] = self.shared.of_rows(items, fields[LINE])
        size += sum(
            60 + len(item)
            for item in islice(reversed(self.shared), max(len(self.shared) - known, 0))
        )
        self._groups.add(keys, fields, size)

    def _fields(self, batch: Batch) -> tuple[dict[Field, Sequence[Any]], int]:
        """Each row's fields but the item, and about how many bytes their objects take."""
        columns, size = self._columns, 0
        fields: dict[Field, Sequence[Any]] = {LINE: batch.lines}
        for place, column in self._ordered.items():
            fields[place] = column.read_all(batch.cells(place), batch.lines)
        if columns.data:
            fields[DATA], size = self._data(batch)
        if columns.segment is not None:
            texts = _with_time_keys(batch, [columns.segment]) or batch.texts(columns.segment)
            fields[SEGMENT] = list(map({text: text for text in texts}.__getitem__, texts))
        if columns.tie_breaker is not None:
            fields[STEP] = _steps(batch.texts(columns.tie_breaker))
        return fields, size

    def _keys(self, batch: Batch) -> Sequence[Key]:
        places = self._columns.sequence
        if self._columns.row_is_sequence:
            if self._columns.origin is None:
                return range(self.rows - len(batch), self.rows)
            return list(map(int, batch.texts(self._columns.origin)))
        if not places:
            return [0] * len(batch)
        if timed := _with_time_keys(batch, places):
            return timed
        if len(places) > 1:
            rows = list(zip(*map(batch.texts, places), strict=True))
            joined = {parts: record_item(parts) if all(parts) else "" for parts in set(rows)}
            return list(map(joined.__getitem__, rows))
        texts = batch.texts(places[0])
        if all(texts):
            return texts
        cells = zip(batch.cells(places[0]), texts, strict=True)
        return [cell.number if isinstance(cell, Unnamed) else text for cell, text in cells]

    def _single_items(self, batch: Batch) -> list[str]:
        if len(self._columns.item) == 1:
            return batch.texts(self._columns.item[0])
        rows = list(zip(*map(batch.texts, self._columns.item), strict=True))
        joined = {parts: record_item(parts) if any(parts) else "" for parts in set(rows)}
        return list(map(joined.__getitem__, rows))

    def _item_lists(self, batch: Batch) -> list[list[str]] | None:
        """Each row's items, or None if each row has just one."""
        places = self._columns.item
        if self._options.wide:
            rows = [_without_padding(row) for row in zip(*map(batch.texts, places), strict=True)]
        elif len(places) > 1:
            return None
        elif (
            self._options.split is not None
            or self._columns.spells_lists
            or list in batch.kinds(places[0])
        ):
            rows = list(map(self._elements, batch.cells(places[0]), batch.lines))
        else:
            return None
        for line, texts in zip(batch.lines, rows, strict=True):
            if "" in texts:
                gaps = texts.count("")
                texts[:] = filter(None, texts)
                for _ in range(gaps if texts else 0):
                    self._notes.tally("skipped {count} empty item{s}", line)
        return rows

    def _elements(self, cell: object, line: int) -> list[str]:
        if isinstance(cell, list):
            if any(isinstance(element, dict) for element in cell):
                name = self._columns.names[self._columns.item[0]]
                raise self._notes.error(
                    "the item is a list of objects; name their member, "
                    f"as in --item {quoted(name + '.type')}",
                    line,
                )
            check_exact(cell, [line] * len(cell), "an item", self._notes)
            return cell_texts(cell)
        text, split = cell_text(cell), self._options.split
        if split is not None:
            return _split(text, split)
        if not self._columns.spells_lists or not text:
            return [text]
        if (elements := spelled_list(text)) is None:
            raise self._notes.error(
                f"the other items are lists, but {quoted(text)} is not; correct it, "
                "or say what separates the items with --split",
                line,
            )
        return cell_texts(elements)

    def _filled_rows(
        self, lines: Sequence[int], keys: Sequence[Key], items: Sequence[Any]
    ) -> list[int]:
        rows = []
        for row, (line, key, item) in enumerate(zip(lines, keys, items, strict=True)):
            if key == "":
                self.empty_keys += 1
                self._notes.tally("skipped {count} row{s} with an empty key", line)
            elif not item:
                self._notes.tally("skipped {count} row{s} with an empty item", line)
            else:
                rows.append(row)
        return rows

    def _check_keys(self, keys: Sequence[Key], lines: Sequence[int]) -> None:
        texts = list(map(str, set(keys)))
        if 4 * max(map(len, texts)) > MAX_KEY_BYTES or not "".join(texts).isprintable():
            for key, line in zip(keys, lines, strict=True):
                if isinstance(key, str):
                    self._notes.check_key(key, line)

    def _data(self, batch: Batch) -> tuple[list[object], int]:
        """Each row's data, and about how many bytes of memory all of it takes."""
        names = [self._columns.names[place] for place in self._columns.data]
        rows = zip(*map(batch.cells, self._columns.data), strict=True)
        every, size = list[object](), len(batch) * (200 + 60 * len(names))
        for line, cells in zip(batch.lines, rows, strict=True):
            try:
                data, written = event_data(names, cells)
            except SeqpatError as error:
                raise self._notes.error(error, line, type(error)) from None
            every.append(written if self._options.dataset_timezone else data)
            size += len(written)
        return every, size


def _with_time_keys(batch: Batch, places: list[int]) -> list[str] | None:
    """The keys or segments that these columns give, if any holds typed times."""
    kinds = {kind for place in places for kind in batch.kinds(place)}
    if not any(issubclass(kind, TimeText | datetime) for kind in kinds):
        return None
    rows = list(zip(*map(batch.texts, places), strict=True))
    cells = dict(zip(rows, zip(*map(batch.cells, places), strict=True), strict=True))
    keys = {texts: TimeKey.of(cells[texts], texts) if all(texts) else "" for texts in cells}
    return list(map(keys.__getitem__, rows))


def _steps(texts: list[str]) -> Sequence[float | None]:
    """The numbers that break ties. The column was not asked for, so a bad cell is no error."""
    try:
        return list(map(int, texts))
    except ValueError:
        return list(map(_number, texts))


def _without_padding(texts: Sequence[str]) -> list[str]:
    """A wide row's cells from its first item to its last."""
    filled = [place for place, text in enumerate(texts) if text]
    return list(texts[filled[0] : filled[-1] + 1]) if filled else []


def _split(text: str, mark: str) -> list[str]:
    if text[:1] + text[-1:] in ("[]", "{}") and text[0] not in text[1:]:
        if (elements := spelled_list(text)) is not None:
            return cell_texts(elements)
        text = text[1:-1]
    return text.split() if mark == " " else _without_padding(cell_texts(text.split(mark)))


def _number(text: str) -> float | None:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
