"""`verify` and `rebuild`: the two jobs that read a whole dataset."""

from array import array
from collections.abc import Iterator
from itertools import chain, islice

from seqpat_sql._errors import LimitExceededError, SeqpatError
from seqpat_sql._records import UpdateStats
from seqpat_sql._store.first_load import load_tree
from seqpat_sql._store.session import Session
from seqpat_sql._store.statements import integers, records, statement
from seqpat_sql._store.writer import Writer, first_load_capacity
from seqpat_sql._tree import soundness
from seqpat_sql._tree.construction import joined
from seqpat_sql._tree.rows import UNCAPPED

MAX_PROBLEMS = 1_000


class _Snapshot:
    """All of a dataset's rows at one moment. The blocks are the truth about its events."""

    def __init__(self, session: Session, name: str, *, with_tree: bool):
        self.nodes, self.terminals = soundness.Rows(soundness.NODE_WIDTH), soundness.Rows(4)
        self.codes: dict[int, int] = {}
        """For each code in the dictionary, the lowest one that has the same item."""
        self.listed: dict[int, tuple[str, int, int]] = {}
        self.wrong_first_time: list[int] = []
        self.stray_data: list[int] = []
        blocks: dict[int, list[tuple[int, array[int]]]] = {}
        malformed: set[int] = set()
        data_ranges: list[list[int]] = []
        arguments = name, with_tree, with_tree
        with (
            session.cursor() as cursor,
            cursor.copy(statement("read_everything"), arguments) as copy,
        ):
            copy.set_types(["text", "int8[]", "text"])
            for kind, values, key in copy.rows():
                if kind == "terminal":
                    self.terminals.values.extend(values)
                elif kind == "node":
                    self.nodes.values.extend(values)
                elif kind in ("block", "malformed block"):
                    blocks.setdefault(values[0], []).append((values[1], array("i", values[2:])))
                    if kind != "block":
                        malformed.add(values[0])
                elif kind == "sequence":
                    self.listed[values[0]] = key, values[1], values[2]
                    if values[3]:
                        self.wrong_first_time.append(values[0])
                elif kind == "item":
                    self.codes[values[0]] = values[1]
                elif kind == "data":
                    data_ranges.append(values)
                else:
                    self.cap: int = values[0] or UNCAPPED
                    self.counters: list[int] = values[1:]

        self.sequences: dict[int, soundness.StoredSequence] = {}
        self.lost_events = [
            f"{self._name(id)}: a block of its events is malformed" for id in sorted(malformed)
        ]
        for id in sorted(blocks.keys() | self.listed.keys()):
            self._join_blocks(id, sorted(blocks.pop(id, ())))
        self.used = set(chain.from_iterable(each.items for each in self.sequences.values()))
        self.lost_events += self._dictionary_problems()
        for id, first, last in data_ranges:
            _, start, length = self.listed.get(id, ("", 0, 0))
            if not start <= first <= last < start + length:
                self.stray_data.append(id)

    def _name(self, id: int) -> str:
        return f"sequence {self.listed[id][0]!r}" if id in self.listed else f"sequence id {id}"

    def _dictionary_problems(self) -> Iterator[str]:
        items: set[int] = set()
        for code in sorted(self.used):
            if code not in self.codes:
                yield f"item code {code}: events have it, but the dictionary does not"
            elif self.codes[code] in items:
                yield f"item code {code}: the dictionary has its item more than once"
            else:
                items.add(self.codes[code])

    def _join_blocks(self, id: int, blocks: list[tuple[int, "array[int]"]]) -> None:
        if id not in self.listed:
            self.lost_events.append(f"sequence id {id}: it has events, but no key")
            return
        key, start, length = self.listed[id]
        items = array("i")
        for block_start, block in blocks:
            if block_start != start + len(items):
                break
            items += block
        if len(items) != length or length != sum(len(block) for _, block in blocks):
            self.lost_events.append(
                f"sequence {key!r}: it should have {length} events, but its blocks differ "
                f"from position {min(len(items), length) + 1} on"
            )
        self.sequences[id] = soundness.StoredSequence(key, start, items)

    def bookkeeping_problems(self) -> Iterator[str]:
        node_ids = self.nodes.values[:: soundness.NODE_WIDTH]
        events = sum(len(sequence.items) for sequence in self.sequences.values())
        counts = {"sequences": len(self.sequences), "events": events, "nodes": len(node_ids)}
        for (what, count), kept in zip(counts.items(), self.counters, strict=False):
            if kept != count:
                yield f"the dataset's count of {what} is {kept}, not {count}"
        ids = {"node": node_ids, "sequence": array("q", self.sequences)}
        for (what, in_use), upcoming in zip(ids.items(), self.counters[3:], strict=True):
            if upcoming <= max(in_use, default=0):
                yield f"the dataset's next {what} id, {upcoming}, is not above those in use"
        for code in sorted(self.codes.keys() - self.used):
            yield f"item code {code}: the dictionary has it, but no event does"
        for id in sorted(self.wrong_first_time):
            yield f"{self._name(id)}: its first time is not that of its first event"
        for id in sorted(self.stray_data):
            yield f"{self._name(id)}: it has data for events that it does not have"


def verify(session: Session, name: str) -> list[str]:
    data = session.call(lambda: _Snapshot(session, name, with_tree=True), single_statement=True)
    found = chain(
        data.lost_events,
        soundness.problems(data.sequences, data.nodes, data.terminals, data.cap),
        data.bookkeeping_problems(),
    )
    problems = list(islice(found, MAX_PROBLEMS))
    if next(found, None):
        problems.append(f"there are more problems than these {MAX_PROBLEMS:,}")
    return problems


def rebuild(writer: Writer) -> UpdateStats:
    session, events, capacity = writer.session, writer.events, first_load_capacity()
    if events > capacity:
        ((events,),) = session.run("count_events", (writer.id,))
    if events > capacity:
        raise LimitExceededError(
            f"the memory budget holds a rebuild of {capacity:,} events, and dataset "
            f"{writer.name!r} has {events:,}. Raise SEQPAT_MEMORY_MB."
        )
    data = _Snapshot(session, writer.name, with_tree=False)
    if data.lost_events:
        raise SeqpatError(
            f"the events of dataset {writer.name!r} are damaged, so no tree can be built from "
            f"them: {data.lost_events[0]}. Restore a backup, or load them again."
        )
    session.run("clear_tree", (writer.id,))
    codes, strays = integers(data.codes.keys() - data.used), integers(data.stray_data)
    session.run("remove_leftovers", {"dataset": writer.id, "codes": codes, "sequences": strays})
    spans = [(id, each.start, each.start + len(each.items)) for id, each in data.sequences.items()]
    # Writing a sequence's row again gives it its first time.
    stale = set(data.wrong_first_time)
    rewritten = [span for span in spans if span[0] in stale]
    keys = [data.sequences[id].key for id, _, _ in rewritten]
    next_sequence = max(data.counters[-1], max(data.sequences, default=0) + 1)
    session.run("write_sequences", (writer.id, records(rewritten), keys, 0, 0, next_sequence))
    text = joined(sequence.items for sequence in data.sequences.values())
    nodes = load_tree(session, writer.id, writer.cap, spans, text)
    return UpdateStats(nodes_written=nodes + len(text) - len(spans))
