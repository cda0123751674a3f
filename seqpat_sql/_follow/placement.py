"""Finds where added and removed rows lie among a source key's, by looking in from its two ends."""

from collections import Counter
from dataclasses import dataclass, field

from seqpat_sql._follow.blocks import BLOCK_ROWS, RowEdit, StoredRows
from seqpat_sql._follow.rows import SORT_KEY, Row

_WIDENING = 8
# Peak memory for a row, apart from its texts: on its way into a tree, and while it is only read.
_MOVED_BYTES = 800
_READ_BYTES = 250


class ReloadNeededError(Exception):
    """The queue cannot bring the dataset up to date, but reading the table again will."""


@dataclass(slots=True)
class Placement:
    """One source key's changes, and up to `reach` of its stored rows at each end."""

    stored: StoredRows
    added: list[Row] = field(default_factory=list)
    removed: Counter[Row] = field(default_factory=Counter)
    """By sort key."""
    change_bytes: int = 0
    reach: int = 1
    seen: list[Row] = field(default_factory=list)

    def take(self, row: Row, copies: int) -> None:
        self.change_bytes += (_MOVED_BYTES + 2 * sum(map(len, filter(None, row)))) * abs(copies)
        if copies > 0:
            self.added += [row] * copies
        else:
            self.removed[row[SORT_KEY]] -= copies
            self.reach -= copies

    def unseen(self) -> int:
        """How many rows lie between the two ends."""
        return max(len(self.stored) - 2 * self.reach, 0)

    def size(self) -> int:
        seen = len(self.stored) - self.unseen()
        read = min(seen + BLOCK_ROWS, len(self.stored))
        return (
            self.change_bytes
            + seen * (_MOVED_BYTES - _READ_BYTES)
            + read * (_READ_BYTES + self.stored.text_bytes)
        )

    def look(self) -> None:
        """Take the rows within reach, whose blocks were read."""
        stored, unseen = self.stored, self.unseen()
        head_stop = min(stored.start + self.reach, stored.stop)
        self.seen = stored.between(stored.start, head_stop)
        self.seen += stored.between(head_stop + unseen, stored.stop)
        if len(self.seen) != len(stored) - unseen:
            raise ReloadNeededError

    def widen(self) -> None:
        self.reach *= _WIDENING
        self.seen, self.stored.blocks = [], {}

    def sort_keys(self) -> list[Row]:
        """What must be sorted to place the added rows."""
        if not self.added:
            return []
        return [row[SORT_KEY] for row in self.seen + self.added]

    def edit(self, order: list[int]) -> RowEdit | None:
        """The edit at the ends that makes these changes, or None to look further in.

        Rows are numbered as in `sort_keys`, and `order` is those numbers sorted. The first and
        the last row that the edit keeps are among those seen.
        """
        seen, unseen = len(self.seen), self.unseen()
        order = order or list(range(seen))
        if [each for each in order if each < seen] != list(range(seen)):
            raise ReloadNeededError
        gone = self._gone()
        if len(gone) < self.removed.total():
            if unseen:
                return None
            raise ReloadNeededError

        if unseen:
            middle = order.index(self.reach)
            left, right = self._run_around(order, gone, middle)
            if not left < middle < right:
                return None
        else:
            left, right = self._longest_run(order, gone)
        rows = self.seen + self.added
        return RowEdit(
            self.stored,
            first=sum(each < seen for each in order[:left]),
            last=sum(each < seen for each in order[right:]),
            prefix=[rows[each] for each in order[:left] if each not in gone],
            suffix=[rows[each] for each in order[right:] if each not in gone],
        )

    def first_kept(self, edit: RowEdit) -> list[Row]:
        """As many of the first rows that the edit keeps as were seen."""
        return self.seen[edit.first : self.reach if self.unseen() else len(self.seen) - edit.last]

    def _gone(self) -> set[int]:
        """The seen rows that were removed. Of equal ones, those nearest an end go."""
        if not self.removed:
            return set()
        wanted, gone, seen = self.removed.copy(), set(), len(self.seen)
        for each in *range(min(self.reach, seen)), *range(seen - 1, self.reach - 1, -1):
            if wanted[sort_key := self.seen[each][SORT_KEY]]:
                wanted[sort_key] -= 1
                gone.add(each)
        return gone

    def _stays(self, number: int, gone: set[int]) -> bool:
        return number < len(self.seen) and number not in gone

    def _run_around(self, order: list[int], gone: set[int], middle: int) -> tuple[int, int]:
        left = right = middle
        while left and self._stays(order[left - 1], gone):
            left -= 1
        while right < len(order) and self._stays(order[right], gone):
            right += 1
        return left, right

    def _longest_run(self, order: list[int], gone: set[int]) -> tuple[int, int]:
        best, left = (0, 0), 0
        for right, number in enumerate(order, 1):
            if not self._stays(number, gone):
                left = right
            elif right - left > best[1] - best[0]:
                best = left, right
        return best
