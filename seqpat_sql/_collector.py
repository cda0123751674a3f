"""Keeps Python's search for cycles out of work that makes many short-lived objects."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from threading import get_ident

_pausing: dict[int, bool] = {}
"""The threads that have turned the collector off, and whether each keeps it off as it waits."""


@contextmanager
def collector_paused(*, only_reads: bool = False) -> Iterator[None]:
    """Let Python look for cycles once a batch. Every few hundred rows, it took half of the time.

    It runs during statements, which may wait for a lock, unless the block `only_reads`. Only a
    block that finds the collector on touches it, so threads never leave it off.
    """
    thread = get_ident()
    outer = _pausing.get(thread)
    try:
        if outer is None:
            _pause(only_reads)
        else:
            _pausing[thread] = only_reads
        yield
    finally:
        if outer is None:
            _resume()
        elif thread in _pausing:
            _pausing[thread] = outer


@contextmanager
def collector_resumed() -> Iterator[None]:
    """Around a wait that has no bound, so that the application's garbage does not pile up."""
    if _pausing.get(get_ident(), True):
        yield
        return
    _resume()
    try:
        yield
    finally:
        _pause(only_reads=False)


def _pause(only_reads: bool) -> None:
    if gc.isenabled():
        _pausing[get_ident()] = only_reads
        gc.disable()


def _resume() -> None:
    if get_ident() in _pausing:
        gc.enable()
        del _pausing[get_ident()]


def _resume_in_child() -> None:
    """The thread that would have turned it on again may not exist here."""
    if _pausing:
        gc.enable()
        _pausing.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume_in_child)
