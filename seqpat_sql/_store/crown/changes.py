"""Reads what the loose sequences are now, and pairs them with the copies that they replace."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records
from seqpat_sql._store.crown.lists import Codes, DamageError
from seqpat_sql._store.crown.stored_crown import PostgresCrown, codes_in
from seqpat_sql._store.crown.text import Copy

_SEQUENCES_A_READ = 2_000
# Peak memory in a fold, measured: for each event, each place of its commonest item, each sequence.
_EVENT_BYTES, _PLACE_BYTES, _SEQUENCE_BYTES = 16, 110, 400


class Loose(NamedTuple):
    """A marked sequence. `items` follow the `kept` ones, and are None if its tree must say."""

    tree: int
    sequence: int
    size: int
    kept: int
    items: list[str] | None


class Portion(NamedTuple):
    added: list[Copy]
    removed: list[Copy]


class _Batch(NamedTuple):
    """The codes of those of some sequences that exist, by (tree, sequence), and their copies."""

    current: dict[tuple[int, int], Codes]
    copies: list[Copy]


def portions(
    session: Session,
    crown: PostgresCrown,
    trees: Sequence[int],
    sequences: Sequence[Loose],
    rooms: Iterator[int],
) -> Iterator[Portion]:
    """The changes in whole `trees` and in other `sequences`, in as many bytes as each room has."""
    slots = dict(zip(crown.row.trees, crown.row.slots, strict=True))
    batches = chain(
        (_read_tree(session, crown, tree) for tree in trees),
        (
            _read_sequences(session, crown, sequences[first : first + _SEQUENCES_A_READ])
            for first in range(0, len(sequences), _SEQUENCES_A_READ)
        ),
    )
    portion, room = Portion([], []), float(next(rooms))
    for batch in batches:
        event_bytes = _event_bytes(batch.current.values() or [each.codes for each in batch.copies])
        for new, old in _differences(crown, batch, slots):
            for copy, copies in (new, portion.added), (old, portion.removed):
                if copy:
                    copies.append(copy)
                    room -= _SEQUENCE_BYTES + event_bytes * len(copy.codes)
            if room <= 0:
                yield portion
                portion, room = Portion([], []), next(rooms)
    if portion.added or portion.removed:
        yield portion


def _differences(
    crown: PostgresCrown, batch: _Batch, slots: Mapping[int, int]
) -> Iterator[tuple[Copy | None, Copy | None]]:
    """A changed sequence keeps its copy's id, so that most of its exits stay as they are."""
    copies = {(copy.tree, copy.sequence): copy for copy in batch.copies}
    for (tree, sequence), codes in batch.current.items():
        if not (old := copies.pop((tree, sequence), None)):
            crown.row.last_copy += 1
            yield Copy(tree, sequence, crown.row.last_copy, slots[tree], codes), None
        elif not np.array_equal(old.codes, codes):
            yield old._replace(codes=codes), old
    yield from ((None, old) for old in copies.values())


def _event_bytes(sequences: Iterable[Codes]) -> float:
    sample = np.concatenate([*sequences, [0]])[:1_000_000]
    commonest = np.unique(sample, return_counts=True)[1].max()
    return float(_EVENT_BYTES + _PLACE_BYTES * commonest / len(sample))


def _read_tree(session: Session, crown: PostgresCrown, tree: int) -> _Batch:
    copies = crown.copies(trees=[tree]) if crown.row.sequences else []
    if tree not in crown.row.trees:
        return _Batch({}, copies)
    rows = session.run("read_codes", {"tree": tree})
    items = sorted((code, item) for code, item, _ in rows if item)
    blocks = [(sequence, codes) for sequence, item, codes in rows if not item]
    del rows
    in_crown = crown.encode(item for _, item in items)
    own_codes = np.array([code for code, _ in items], np.int32)
    crown_codes = np.array([in_crown[item] for _, item in items], np.int32)
    codes = codes_in(b"".join(block for _, block in blocks))
    codes = crown_codes[np.searchsorted(own_codes, codes)]
    current, start = {}, 0
    for sequence, its_blocks in groupby(blocks, itemgetter(0)):
        stop = start + sum(len(block) for _, block in its_blocks) // 8
        current[tree, sequence], start = codes[start:stop], stop
    return _Batch(current, copies)


def _read_sequences(session: Session, crown: PostgresCrown, marks: Sequence[Loose]) -> _Batch:
    texts = {(mark.tree, mark.sequence): mark.items or [] for mark in marks}
    if unread := [(*mark[:-1], 0) for mark in marks if mark.items is None]:
        rows = session.run("read_marked", {"marks": records(unread)})
        texts.update(((tree, sequence), items) for tree, sequence, items in rows)
    code = crown.encode(chain.from_iterable(texts.values())).__getitem__
    copies = crown.copies(sequences=list(texts))
    old, current = {(copy.tree, copy.sequence): copy.codes for copy in copies}, {}
    for mark in marks:
        key = mark.tree, mark.sequence
        codes = np.fromiter(map(code, texts[key]), np.int32)
        if mark.kept:
            if key not in old:
                raise DamageError("a sequence's copy is missing")
            codes = np.concatenate([old[key][: mark.kept], codes])
        if len(codes):
            current[key] = codes
    return _Batch(current, copies)
