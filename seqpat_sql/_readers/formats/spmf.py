"""SPMF's sequence format: -1 ends an itemset, and -2 a sequence."""

import re
from collections.abc import Iterator

from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source
from seqpat_sql._records import record_item

_LABEL = re.compile(r"@ITEM\s*=\s*([^=\s]+)\s*=(.*)", re.IGNORECASE)
_TIME_MARK = re.compile(r"<\d+>")


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each sequence with no key, its items under their labels."""
    notes = source.notes
    shared = SharedItems(notes)
    names = _Names(notes)
    for number, padded in enumerate(text_lines(source, options.encoding), 1):
        line = padded.strip()
        if line.startswith(("#", "%", "@")):
            if label := _LABEL.match(line):
                names.label(label[1], label[2].strip(), number)
        elif line:
            for texts in _sequences(line.split(), names, notes, number):
                if texts:
                    yield None, shared.of(texts, number)
                else:
                    notes.tally("skipped {count} sequence{s} with no items", number)


class _Names(dict[str, str]):
    """The name of each id in use. Two ids never share one, since that would merge their counts."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._labels: dict[str, tuple[str, int]] = {}
        self._taken: set[str] = set()

    def label(self, item_id: str, label: str, line: int) -> None:
        if not label or self._labels.get(item_id, ("", 0))[0] == label:
            return
        if item_id in self or item_id in self._labels:
            raise self._notes.error(
                f"item {quoted(item_id)} was already used or labelled; "
                "each item takes one @ITEM line, above the sequences",
                line,
            )
        self._labels[item_id] = (label, line)

    def __missing__(self, item_id: str) -> str:
        name = wanted = self._labels.get(item_id, (item_id, 0))[0]
        while name in self._taken:
            name = f"{name} #{item_id}"
        if name != wanted:
            self._notes.warn(f"two items are called {quoted(wanted)}, so one became {quoted(name)}")
        self._taken.add(name)
        self[item_id] = name
        return name


def _sequences(tokens: list[str], names: _Names, notes: Notes, line: int) -> Iterator[list[str]]:
    if tokens[-1] not in ("-1", "-2"):
        raise notes.error(
            "the sequence does not end with -2; "
            "if each line is a plain list of items, give --input-format lines",
            line,
        )
    items: list[str] = []
    itemset: list[str] = []
    for token in tokens:
        if token not in ("-1", "-2"):
            if token[0] == "<" and _TIME_MARK.fullmatch(token):
                notes.tally("ignored {count} time mark{s} such as <1>", line)
            else:
                itemset.append(token)
            continue
        if len(itemset) > 1:
            # Shorter first puts numbers in order, so that a set has one spelling.
            itemset = sorted(set(itemset), key=lambda item_id: (len(item_id), item_id))
        if len(itemset) > 1:
            notes.tally("read {count} itemset{s} of several items as one item each", line)
            items.append(record_item(names[item_id] for item_id in itemset))
        elif itemset:
            items.append(names[itemset[0]])
        itemset = []
        if token == "-2":
            yield items
            items = []
    if items:
        yield items
