"""Finds where added and removed rows lie in a sequence, by looking in from its two ends."""

from collections import Counter
from dataclasses import dataclass, field

from seqpat_sql._follow.rows import ROW_BYTES, Row
from seqpat_sql._follow.splices import Span, Splice

_WIDENING = 8


class ReloadNeededError(Exception):
    """The queue cannot bring the dataset up to date, but reading the table again will."""


@dataclass(slots=True)
class Placement:
    """One sequence's changes, and the sort keys of up to `reach` events at each of its ends."""

    key: str
    added: list[Row] = field(default_factory=list)
    removed: Counter[str] = field(default_factory=Counter)
    row_bytes: int = 0
    tree: int = 0
    span: Span = (0, 1, 1)
    reach: int = 1
    seen: list[str] = field(default_factory=list)

    def take(self, row: Row, copies: int) -> None:
        self.row_bytes += row.size() * abs(copies)
        if copies > 0:
            self.added += [row] * copies
        else:
            self.removed[row.sort_key] -= copies
            self.reach -= copies

    def length(self) -> int:
        return self.span[2] - self.span[1]

    def unseen(self) -> int:
        """How many events lie between the two ends."""
        return max(self.length() - 2 * self.reach, 0)

    def size(self) -> int:
        return self.row_bytes + ROW_BYTES * (self.length() - self.unseen())

    def ends(self) -> tuple[Span, Span]:
        id, start, stop = self.span
        head_stop = min(start + self.reach, stop)
        return (id, start, head_stop), (id, head_stop + self.unseen(), stop)

    def widen(self) -> None:
        self.reach *= _WIDENING
        self.seen = []

    def sort_keys(self) -> list[str]:
        """What must be sorted to place the added rows."""
        return self.seen + [row.sort_key for row in self.added] if self.added else []

    def merged(self, order: list[int]) -> tuple[Splice, list[int], list[int]] | None:
        """A splice that lacks its rows, and the rows for its two ends; None to look further in.

        Rows are numbered as in `sort_keys`, and `order` is those numbers sorted.
        """
        seen, unseen = len(self.seen), self.unseen()
        order = order or list(range(seen))
        if [each for each in order if each < seen] != list(range(self.length() - unseen)):
            raise ReloadNeededError
        gone = self._gone()
        if len(gone) < self.removed.total():
            if unseen:
                return None
            raise ReloadNeededError

        if unseen:
            middle = order.index(self.reach)
            if order[middle - 1] != self.reach - 1:
                return None
            left, right = self._run_around(order, gone, middle)
        else:
            left, right = self._longest_run(order, gone)
        first = sum(each < seen for each in order[:left])
        last = sum(each < seen for each in order[right:])
        return (
            Splice(self.key, self.span, first, last),
            [each for each in order[:left] if each not in gone],
            [each for each in order[right:] if each not in gone],
        )

    def _gone(self) -> set[int]:
        """The seen events that were removed. Of equal ones, those nearest an end go."""
        if not self.removed:
            return set()
        wanted, gone, seen = self.removed.copy(), set(), len(self.seen)
        for each in *range(min(self.reach, seen)), *range(seen - 1, self.reach - 1, -1):
            if wanted[self.seen[each]]:
                wanted[self.seen[each]] -= 1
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
