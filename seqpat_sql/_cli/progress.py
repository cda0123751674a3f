"""A load's progress bar, shown only on a terminal."""

import sys
from typing import TYPE_CHECKING, NoReturn, Self

from seqpat_sql._cli.output import note

if TYPE_CHECKING:
    from tqdm import tqdm


class Progress:
    def __init__(self) -> None:
        self._bar: tqdm[NoReturn] | None = None
        self._stage = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._close()

    def note(self, text: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        note(text)

    def reading(self, done: int, total: int | None) -> None:
        self._show("reading", "B", done, total)

    def storing(self, done: int, total: int) -> None:
        # Events count as stored only once they are in a tree, which is most of the work.
        self._show("building" if done else "storing", " events", done, total)

    def _show(self, stage: str, unit: str, done: int, total: int | None) -> None:
        if not sys.stderr.isatty():
            return
        if self._bar is None or stage != self._stage or total != self._bar.total:
            from tqdm import tqdm

            self._close()
            self._stage = stage
            self._bar = tqdm(desc=stage, unit=unit, unit_scale=True, total=total, leave=False)
        self._bar.update(done - self._bar.n)

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
