"""Builds trees in another process, so that a load of several uses more than one core.

It is a fresh interpreter. A fork would be unsafe among the application's threads, and
`multiprocessing` would run the application's main module again.
"""

import os
import pickle
import subprocess
import sys
from array import array
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Self, cast

from seqpat_sql._errors import SeqpatError
from seqpat_sql._store.tree.tree_rows import Piece, Source, pieces

_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def available() -> int:
    """How many can run side by side. None can if this is not an ordinary Python."""
    if not Path(sys.executable or "").name.startswith("python") or hasattr(sys, "frozen"):
        return 0
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


class BuilderProcess:
    """Takes one tree at a time. It waits with the rows until they are read."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._orders = cast(IO[bytes], self._process.stdin)
        self._rows = cast(IO[bytes], self._process.stdout)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        with suppress(BrokenPipeError), self._process:
            pass

    def start(self, source: Source) -> None:
        try:
            pickle.dump((array("i", source.text), source._replace(text=[])), self._orders)
            self._orders.flush()
        except BrokenPipeError:
            raise self._ended() from None

    def pieces(self) -> Iterator[Piece]:
        try:
            while piece := pickle.load(self._rows):
                yield piece
        except (EOFError, pickle.UnpicklingError):
            raise self._ended() from None

    def _ended(self) -> SeqpatError:
        return SeqpatError(
            f"a process that was building a tree ended with status {self._process.wait()}. "
            "If memory ran out, lower SEQPAT_MEMORY_MB."
        )


def serve() -> None:
    while True:
        codes, source = pickle.load(sys.stdin.buffer)
        # One object for each code keeps the list small.
        source.text.extend(map({0: 0}.setdefault, codes, codes))
        del codes
        for piece in pieces(source):
            pickle.dump(piece, sys.stdout.buffer)
        del source
        pickle.dump(None, sys.stdout.buffer)
        sys.stdout.buffer.flush()
