"""Stops a call that runs in another thread, as Ctrl-C stops one in the main thread."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from contextvars import ContextVar

import psycopg


class Cancelled(BaseException):
    """Raised once in the call, so that whatever cleans up after it runs to its end."""


class Cancellation:
    """One call's. The lock keeps an interrupt from hitting the rollback that follows."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._requested = False
        self._raised = False
        self._stop: Callable[[], object] | None = None

    def request(self) -> None:
        """Have the call stop before its next statement."""
        self._requested = True

    def interrupt(self) -> None:
        """End the wait that it is in. This blocks, and a server ignores it if it is too early."""
        with self._lock, suppress(psycopg.Error):
            if self._stop and not self._raised:
                self._stop()

    def check(self) -> None:
        if self._requested and not self._raised:
            self._raised = True
            raise Cancelled

    @contextmanager
    def waiting(self, stop: Callable[[], object]) -> Iterator[None]:
        with self._lock:
            outer, self._stop = self._stop, stop
        try:
            self.check()
            yield
        except Exception:
            self.check()
            raise
        finally:
            with self._lock:
                self._stop = outer


current: ContextVar[Cancellation | None] = ContextVar("cancellation", default=None)


def check() -> None:
    """Raise `Cancelled` if this call has been asked to stop."""
    if cancellation := current.get():
        cancellation.check()


def stoppable(stop: Callable[[], object]) -> AbstractContextManager[None]:
    """Around a wait that `stop`, called from another thread, makes fail."""
    cancellation = current.get()
    return cancellation.waiting(stop) if cancellation else nullcontext()
