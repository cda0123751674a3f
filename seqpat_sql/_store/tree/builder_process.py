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
_READY = b"seqpat builder ready\n"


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
            # The terminal's signals are for the application, which may well handle them and go on.
            # If it dies, this process ends at its next use of the pipes.
            start_new_session=True,
        )
        self._orders = cast(IO[bytes], self._process.stdin)
        self._rows = cast(IO[bytes], self._process.stdout)
        self._is_ready = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        with suppress(BrokenPipeError), self._process:
            pass

    def start(self, source: Source) -> None:
        # Python's start-up may print first, as from `sitecustomize`.
        if not (self._is_ready or any(line.endswith(_READY) for line in self._rows)):
            raise self._ended()
        self._is_ready = True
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
        for pipe in self._orders, self._rows:  # If it is still running, this ends it.
            with suppress(BrokenPipeError):
                pipe.close()
        return SeqpatError(
            f"a process that was building a tree ended with status {self._process.wait()}. "
            "If memory ran out, lower SEQPAT_MEMORY_MB."
        )


def serve() -> None:
    with open(os.dup(1), "wb") as rows:
        os.dup2(2, 1)  # Whatever is printed from now on, or still waits in a buffer, is dropped.
        rows.write(_READY)
        while True:
            rows.flush()
            codes, source = pickle.load(sys.stdin.buffer)
            # One object for each code keeps the list small.
            source.text.extend(map({0: 0}.setdefault, codes, codes))
            del codes
            for piece in pieces(source):
                pickle.dump(piece, rows)
            del source
            pickle.dump(None, rows)
