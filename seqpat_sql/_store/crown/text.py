"""The sequences that a fold adds and takes away, as one array. It does no I/O."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from seqpat_sql._store.crown.lists import Codes, Numbers

_PLACES_A_PART = 2_000_000


class Copy(NamedTuple):
    """A sequence in the crown's codes."""

    tree: int
    sequence: int
    id: int
    slot: int
    codes: Codes


class Text:
    """Codes with 0 between sequences. A place is an index of them, and its owner is a sequence."""

    def __init__(self, added: Sequence[Copy], removed: Sequence[Copy]):
        self.codes = np.zeros(1, np.int32)
        self.owners = np.zeros(1, np.int32)
        self.copies = self.slots = self.signs = np.zeros(0, np.int64)
        self._starts: dict[int, tuple[int, int]] = {}
        self._append([*added, *removed], [1] * len(added) + [-1] * len(removed))
        self._folded = len(self.codes)
        self.changed: Numbers = self.copies
        """The ids of the copies that were given."""

    def _append(self, copies: Sequence[Copy], signs: Sequence[int]) -> None:
        end = np.zeros(1, np.int32)
        numbers = np.arange(len(self.signs), len(self.signs) + len(copies), dtype=np.int32)
        owners = np.repeat(numbers, [len(copy.codes) + 1 for copy in copies])
        self.owners = np.concatenate([self.owners, owners])
        del owners
        self.codes = np.concatenate([self.codes, *(x for c in copies for x in (c.codes, end))])
        self.copies = np.append(self.copies, np.array([copy.id for copy in copies], np.int64))
        self.slots = np.append(self.slots, np.array([copy.slot for copy in copies], np.int64))
        self.signs = np.append(self.signs, np.array(signs, np.int64))

    def parts(self) -> Iterator[Numbers]:
        """All places, a few first items at a time, so that the work on them fits in memory."""
        bounds = [1, 2**31 - 1]
        if self._folded > _PLACES_A_PART:
            # A prime stride does not fall in step with sequences of one length.
            sample = np.sort(self.codes[: self._folded : 97])
            bounds = sorted({*bounds, *sample[:: max(_PLACES_A_PART // 97, 1)].tolist()} - {0})
        for low, high in pairwise(bounds):
            codes = self.codes[: self._folded]
            yield np.flatnonzero((codes >= low) & (codes < high))

    def lacks(self, copy: int) -> bool:
        return copy not in self._starts

    def take_in(self, copies: Sequence[Copy]) -> None:
        """Have these unchanged copies at hand for `places_like`."""
        start = len(self.codes)
        for copy in copies:
            self._starts[copy.id] = start, start + len(copy.codes)
            start += len(copy.codes) + 1
        self._append(copies, [1] * len(copies))

    def places_like(self, place: int, length: int, copy: int) -> Iterator[int]:
        """Where a copy that was taken in has the same `length` codes as there are at `place`."""
        start, stop = self._starts[copy]
        run, within = self.codes[place : place + length].tobytes(), self.codes[start:stop].tobytes()
        at = -1
        while (at := within.find(run, at + 1)) >= 0:
            if at % 4 == 0:
                yield start + at // 4
